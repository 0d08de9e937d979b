# Programs and libraries lie side by side in the build folder, where the programs look for each other.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# It needs no graphics library. Whoever takes its objects also links libsegsim, shared or static.
if(SEGSIM_PICTURES OR SEGSIM_COMMAND OR SEGSIM_TESTS)
    segsim_layer(segsim-drawing FOLDERS panel/drawing USES segsim-support)
endif()

# These read artwork and bind its shapes, for pictures and for the HTML report. The rest paints it.
file(GLOB artwork_painters CONFIGURE_DEPENDS panel/artwork/art.c panel/artwork/regroup.c)
file(GLOB artwork_readers CONFIGURE_DEPENDS panel/artwork/*.c)
list(REMOVE_ITEM artwork_readers ${artwork_painters})
if(SEGSIM_PICTURES OR SEGSIM_COMMAND)
    segsim_find(libxml-2.0 libxml2-dev "SEGSIM_PICTURES=OFF -DSEGSIM_COMMAND")
    segsim_layer(segsim-artwork SOURCES ${artwork_readers} USES segsim-drawing PkgConfig::libxml-2.0)
endif()

if(SEGSIM_PICTURES)
    segsim_find(cairo libcairo2-dev SEGSIM_PICTURES)
    segsim_find(librsvg-2.0 librsvg2-dev SEGSIM_PICTURES)
    segsim_find(sdl2 libsdl2-dev SEGSIM_PICTURES)
    file(GLOB panel_sources CONFIGURE_DEPENDS panel/*.c)
    segsim_layer(segsim-panel FOLDERS panel/charts SOURCES ${panel_sources} ${artwork_painters}
        USES segsim-artwork segsim-shared segsim-support PkgConfig::cairo PkgConfig::librsvg-2.0)

    file(GLOB window_sources CONFIGURE_DEPENDS window/*.c)
    add_library(segsim-window SHARED ${window_sources} $<TARGET_OBJECTS:segsim-panel-objects>)
    segsim_compile(segsim-window)
    target_link_libraries(segsim-window PUBLIC segsim-shared PRIVATE segsim-panel PkgConfig::sdl2)
    target_link_options(segsim-window PRIVATE
        LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/window/exports.map)
    target_include_directories(segsim-window INTERFACE
        $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/window/include>)
    set_target_properties(segsim-window PROPERTIES EXPORT_NAME window
        INSTALL_RPATH $ORIGIN
        VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
    add_library(segsim::window ALIAS segsim-window)
endif()

if(NOT SEGSIM_COMMAND)
    return()
endif()

segsim_find(jansson libjansson-dev SEGSIM_COMMAND)
file(GLOB viewer_files CONFIGURE_DEPENDS web/viewer/*.js web/viewer/*.css)
add_custom_command(OUTPUT viewer_files.c
    COMMAND ${CMAKE_COMMAND} -DFOLDER=${CMAKE_CURRENT_SOURCE_DIR}/web/viewer -DOUTPUT=viewer_files.c
        -P ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
    DEPENDS ${viewer_files} ${PROJECT_SOURCE_DIR}/cmake/embed.cmake VERBATIM)
file(GLOB xml_sources report/junit.c report/viewer/artwork.c report/xml_module.c)
file(GLOB_RECURSE report_sources CONFIGURE_DEPENDS report/*.c)
list(REMOVE_ITEM report_sources ${xml_sources})
segsim_layer(segsim-report SOURCES ${report_sources} ${CMAKE_CURRENT_BINARY_DIR}/viewer_files.c
    USES segsim-drawing segsim-shared segsim-support PkgConfig::jansson)
segsim_layer(segsim-session FOLDERS session USES segsim-report)
file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.c)
segsim_layer(segsim-cli SOURCES ${cli_sources} USES segsim-session PkgConfig::zlib ${CMAKE_DL_LIBS})
file(RELATIVE_PATH libdir ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
target_compile_definitions(segsim-cli-objects PRIVATE SEGSIM_PRIVATE_LIBDIR="${libdir}/segsim"
    SEGSIM_WINDOW_LIBRARY="libsegsim-window.so.${PROJECT_VERSION_MAJOR}")

# Loaded for JUnit, and for artwork in the HTML report.
add_library(segsim-xml MODULE ${xml_sources})
segsim_compile(segsim-xml)
target_link_libraries(segsim-xml PRIVATE segsim-report segsim-artwork)
set_target_properties(segsim-xml PROPERTIES INSTALL_RPATH $ORIGIN/..)

# Loaded when a glass is a workbook.
add_library(segsim-xlsx MODULE xlsx/xlsx.c)
segsim_compile(segsim-xlsx)
target_link_libraries(segsim-xlsx PRIVATE segsim-support PkgConfig::libzip PkgConfig::libxml-2.0)

segsim_layer(segsim-linux FOLDERS linux/server SOURCES linux/preload_check.c
    USES segsim-shared segsim-support)

# It runs inside users' programs, which have no sanitizer runtime, and defines both open and open64.
file(GLOB preload_sources CONFIGURE_DEPENDS linux/preload/*.c)
add_library(segsim-preload MODULE ${preload_sources} linux/preload_check.c)
segsim_compile(segsim-preload UNINSTRUMENTED)
target_compile_options(segsim-preload PRIVATE -U_FORTIFY_SOURCE -U_FILE_OFFSET_BITS -U_TIME_BITS
    -fno-delete-null-pointer-checks)
target_link_libraries(segsim-preload PRIVATE ${CMAKE_DL_LIBS})
# Binding a function at its first call takes kilobytes of a stack that may have few.
target_link_options(segsim-preload PRIVATE LINKER:-z,now)

segsim_layer(segsim-player FOLDERS replay USES segsim-shared segsim-capture)
add_executable(segsim-replay cli/commands/replay.c)
segsim_compile(segsim-replay)
target_link_libraries(segsim-replay PRIVATE segsim-cli segsim-player)
set_target_properties(segsim-replay PROPERTIES INSTALL_RPATH $ORIGIN/..)

segsim_layer(segsim-scope-files FOLDERS measure USES segsim-shared segsim-capture)
add_executable(segsim-measure cli/commands/measure.c)
segsim_compile(segsim-measure)
target_link_libraries(segsim-measure PRIVATE segsim-cli segsim-scope-files)
set_target_properties(segsim-measure PROPERTIES INSTALL_RPATH $ORIGIN/..)

add_executable(segsim cli/commands/encode.c cli/commands/exec.c cli/commands/list.c
    cli/commands/main.c cli/commands/rms.c cli/commands/run.c)
segsim_compile(segsim)
target_link_libraries(segsim PRIVATE segsim-cli segsim-linux)
set_target_properties(segsim PROPERTIES INSTALL_RPATH $ORIGIN/${libdir})
add_dependencies(segsim segsim-xml segsim-xlsx segsim-preload segsim-replay segsim-measure)
if(SEGSIM_PICTURES)
    add_dependencies(segsim segsim-window)
endif()

if(SEGSIM_AVR OR SEGSIM_STM32 OR SEGSIM_SKETCH)
    segsim_find(libelf libelf-dev "SEGSIM_AVR=OFF -DSEGSIM_STM32")
    segsim_find(libdw libdw-dev "SEGSIM_AVR=OFF -DSEGSIM_STM32")
    # The demangler comes from GCC's archive where there is one. To load libstdc++ costs a megabyte.
    include(CheckLibraryExists)
    check_library_exists(supc++ __cxa_demangle "" SEGSIM_HAS_SUPCXX)
    segsim_layer(segsim-mcu FOLDERS mcu USES segsim-session PkgConfig::libelf PkgConfig::libdw
        $<IF:$<BOOL:${SEGSIM_HAS_SUPCXX}>,supc++,stdc++>)
endif()

if(SEGSIM_SKETCH)
    segsim_layer(segsim-arduino FOLDERS arduino USES segsim-mcu)
    add_executable(segsim-sketch cli/commands/sketch.c)
    segsim_compile(segsim-sketch)
    target_link_libraries(segsim-sketch PRIVATE segsim-arduino segsim-cli)
    set_target_properties(segsim-sketch PROPERTIES INSTALL_RPATH $ORIGIN/..)
    add_dependencies(segsim segsim-sketch)
    # The core stays source, which the user's compiler builds together with the sketch.
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/arduino/core ${PROJECT_BINARY_DIR}/arduino SYMBOLIC)
endif()

# The program of one CPU, from the one command file.
function(segsim_cpu_program cpu)
    add_executable(segsim-${cpu} cli/commands/firmware.c)
    segsim_compile(segsim-${cpu})
    target_compile_definitions(segsim-${cpu} PRIVATE CPU_MODEL=${cpu}_model)
    target_link_libraries(segsim-${cpu} PRIVATE segsim-${cpu}-machine segsim-cli)
    set_target_properties(segsim-${cpu} PROPERTIES INSTALL_RPATH $ORIGIN/..)
endfunction()

if(SEGSIM_STM32)
    segsim_find(unicorn libunicorn-dev SEGSIM_STM32)
    # The shared library exports its own g_malloc() and the like, which would stand in for GLib's
    # once the window is loaded. Those of the archive stay inside the program.
    find_library(UNICORN_ARCHIVE libunicorn.a HINTS ${unicorn_LIBRARY_DIRS} REQUIRED)
    segsim_layer(segsim-stm32-machine FOLDERS stm32 USES segsim-mcu ${UNICORN_ARCHIVE} pthread m)
    target_include_directories(segsim-stm32-machine-objects SYSTEM PRIVATE ${unicorn_INCLUDE_DIRS})
    target_include_directories(segsim-stm32-machine SYSTEM INTERFACE ${unicorn_INCLUDE_DIRS})
    target_link_options(segsim-stm32-machine INTERFACE LINKER:--exclude-libs,libunicorn.a)
    if(unicorn_VERSION VERSION_LESS 2.1) # See stm32/cortex_m/page_locks.c.
        target_link_options(segsim-stm32-machine INTERFACE
            LINKER:--undefined=__wrap_page_collection_lock_arm
            LINKER:--wrap=page_collection_lock_arm,--wrap=page_collection_unlock_arm)
    endif()
    segsim_cpu_program(stm32)
endif()

if(SEGSIM_AVR)
    segsim_find(simavr libsimavr-dev SEGSIM_AVR)
    segsim_layer(segsim-avr-machine FOLDERS avr USES segsim-mcu PkgConfig::simavr)
    segsim_cpu_program(avr)

    # No header gives the version, but this member came with 1.8.
    include(CheckStructHasMember)
    set(CMAKE_REQUIRED_INCLUDES ${simavr_INCLUDE_DIRS})
    check_struct_has_member(avr_t bit_io sim_avr.h SIMAVR_FROM_1_8)
    unset(CMAKE_REQUIRED_INCLUDES)
    if(SIMAVR_FROM_1_8)
        target_compile_definitions(segsim-avr-machine-objects PRIVATE SIMAVR_FROM_1_8)
    endif()
endif()
