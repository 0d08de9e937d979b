# The library and its tests for one target, as a user's project would take it. run.sh drives this.
cmake_minimum_required(VERSION 3.21)
project(portability C)

get_filename_component(root ../.. ABSOLUTE)
set(SEGSIM_WERROR ON CACHE BOOL "")
add_subdirectory(${root} segsim)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${segsim_BINARY_DIR}) # beside the DLL

foreach(library segsim static)
    add_executable(results-${library} results.c)
    target_link_libraries(results-${library} PRIVATE segsim::${library})
endforeach()

get_directory_property(options DIRECTORY ${root} DEFINITION segsim_platform_options)
add_compile_options(${options} -O0)
add_compile_definitions(_GNU_SOURCE)
include_directories(. ${root} ${root}/sim/include)
find_package(Threads REQUIRED)

file(GLOB kit CONFIGURE_DEPENDS ../kit/*.c)
list(FILTER kit EXCLUDE REGEX "/(shell|one_command|test_kit|unicorn_leak)\\.c$")
add_library(kit STATIC runner.c ${kit})
target_link_libraries(kit PUBLIC segsim-sim Threads::Threads $<$<BOOL:${MINGW}>:-static>)

file(GLOB_RECURSE sources RELATIVE ${root}/tests CONFIGURE_DEPENDS ${root}/tests/test_*.c)
list(FILTER sources INCLUDE REGEX "^(core|support|sim|waveforms)/")
list(FILTER sources EXCLUDE REGEX "^waveforms/capture/") # the command's
foreach(source ${sources})
    string(REGEX REPLACE "test_(.*)\\.c$" "\\1" name test-${source})
    string(REPLACE "/" "-" name ${name})
    add_executable(${name} ../${source})
    target_link_libraries(${name} PRIVATE kit)
endforeach()
