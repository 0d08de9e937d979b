segsim_layer(segsim-sim FOLDERS . USES segsim-waveforms)

# libsegsim itself.
set(layers segsim-sim segsim-waveforms segsim-support segsim-core)
list(TRANSFORM layers APPEND -objects)
list(TRANSFORM layers REPLACE ".+" "$<TARGET_OBJECTS:\\0>" OUTPUT_VARIABLE objects)

add_library(segsim-shared SHARED ${objects})
set_target_properties(segsim-shared PROPERTIES EXPORT_NAME segsim
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
target_link_options(segsim-shared PRIVATE ${segsim_instrument})
if(WIN32)
    target_compile_definitions(segsim-sim-objects PRIVATE SEGSIM_BUILDING)
endif()
if(MINGW)
    target_link_options(segsim-shared PRIVATE -static-libgcc)
endif()

segsim_archive(segsim-static LAYERS ${layers} OBJECTS ${objects})
set_target_properties(segsim-static PROPERTIES EXPORT_NAME static)

foreach(library segsim-shared segsim-static)
    set_target_properties(${library} PROPERTIES OUTPUT_NAME segsim LINKER_LANGUAGE C
        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
        LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
    target_link_libraries(${library} PRIVATE ${segsim_math})
    target_include_directories(${library} INTERFACE
        $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
        $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
endforeach()
if(MSVC) # segsim.lib is the DLL's import library
    set_target_properties(segsim-static PROPERTIES OUTPUT_NAME segsim-static)
endif()
add_library(segsim::segsim ALIAS segsim-shared)
add_library(segsim::static ALIAS segsim-static)
