# How every target of the project is compiled, and how its packages are found.

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
separate_arguments(segsim_instrument UNIX_COMMAND "${SEGSIM_INSTRUMENT}")
include(${CMAKE_CURRENT_LIST_DIR}/platform.cmake)

# Includes name their folder, as "core/chip.h", so the layering shows in every file.
function(segsim_compile target)
    cmake_parse_arguments(ARG "UNINSTRUMENTED" "" "" ${ARGN})
    target_include_directories(${target} PRIVATE
        ${segsim_SOURCE_DIR} ${segsim_SOURCE_DIR}/sim/include
        ${segsim_SOURCE_DIR}/frontends/window/include)
    target_compile_definitions(${target} PRIVATE _GNU_SOURCE SEGSIM_RELEASE="${segsim_VERSION}")
    target_compile_definitions(${target} PRIVATE ${segsim_platform_definitions})
    target_compile_options(${target} PRIVATE ${segsim_platform_options})
    if(NOT MSVC)
        target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wconversion -Wshadow
            $<$<BOOL:${SEGSIM_WERROR}>:-Werror> -fmacro-prefix-map=${segsim_SOURCE_DIR}/=)
    endif()
    # In C an enumerator is an int, and names a constant. Newer versions of clang warn all the same.
    if(CMAKE_C_COMPILER_ID STREQUAL Clang AND CMAKE_C_COMPILER_VERSION VERSION_GREATER_EQUAL 15)
        target_compile_options(${target} PRIVATE $<$<COMPILE_LANGUAGE:C>:-Wno-enum-float-conversion>)
    endif()
    if(NOT ARG_UNINSTRUMENTED)
        target_compile_options(${target} PRIVATE ${segsim_instrument})
        target_link_options(${target} PRIVATE ${segsim_instrument})
    endif()
endfunction()

# The folders in which a run spends its time. To optimize the others takes longer than it saves
# the tests.
set(segsim_inner_loops "core|support|waveforms|sim/(board|bus|chips|display|record)|cortex_m|avr/cpu")

# A byte of traffic passes through small functions in many files, which gcc can inline as it links.
# A build for warnings does without that, since gcc then finds many of them only at the link.
if(PROJECT_IS_TOP_LEVEL AND CMAKE_BUILD_TYPE STREQUAL Release AND CMAKE_C_COMPILER_ID STREQUAL GNU
        AND CMAKE_SYSTEM_NAME STREQUAL Linux AND NOT SEGSIM_WERROR)
    include(CheckIPOSupported)
    check_ipo_supported(RESULT segsim_lto)
endif()
set(segsim_lto_layers "^segsim-(core|support|waveforms|sim|mcu|avr-machine)$")

# A part of the tree, as a private static library. It has every source file in and below its FOLDERS,
# and any other SOURCES: segsim_layer(NAME FOLDERS ... SOURCES ... USES ...).
function(segsim_layer target)
    cmake_parse_arguments(ARG "" "" "FOLDERS;SOURCES;USES" ${ARGN})
    foreach(folder ${ARG_FOLDERS})
        file(GLOB_RECURSE files CONFIGURE_DEPENDS ${folder}/*.c)
        list(APPEND ARG_SOURCES ${files})
    endforeach()
    foreach(source ${ARG_SOURCES})
        cmake_path(NORMAL_PATH source OUTPUT_VARIABLE path)
        if(SEGSIM_OPTIMIZE_INNER_LOOPS AND path MATCHES "/(${segsim_inner_loops})/[^/]*$")
            set_property(SOURCE ${source} APPEND PROPERTY COMPILE_OPTIONS -O2)
        endif()
    endforeach()
    add_library(${target}-objects OBJECT ${ARG_SOURCES})
    segsim_compile(${target}-objects)
    target_link_libraries(${target}-objects PRIVATE ${ARG_USES})
    add_library(${target} STATIC EXCLUDE_FROM_ALL $<TARGET_OBJECTS:${target}-objects>)
    target_link_libraries(${target} PUBLIC ${ARG_USES})
    if(segsim_lto AND target MATCHES ${segsim_lto_layers})
        set_target_properties(${target} ${target}-objects PROPERTIES INTERPROCEDURAL_OPTIMIZATION ON)
        target_compile_options(${target}-objects PRIVATE -fno-semantic-interposition)
    endif()
endfunction()

# Makes PkgConfig::<module>, or stops with what to install or to switch off.
function(segsim_find module debian_package switch)
    find_package(PkgConfig QUIET)
    if(PkgConfig_FOUND)
        pkg_check_modules(${module} QUIET IMPORTED_TARGET GLOBAL ${module})
    endif()
    if(NOT ${module}_FOUND)
        message(FATAL_ERROR "${module} was not found. Install pkg-config and ${debian_package} "
            "(./dev build does), or configure with -D${switch}=OFF.")
    endif()
endfunction()
