# Nothing here is skipped for want of a tool: a missing one stops the configuration or fails a test.

if(SEGSIM_BENCHMARKS OR SEGSIM_TESTS)
    enable_language(CXX)
    find_package(verilator REQUIRED)
endif()

# Adds the Verilog model, as the class `prefix`, to a C++ program.
function(segsim_verilate target prefix)
    add_library(${prefix} STATIC)
    verilate(${prefix} SOURCES verilog/pca8561.v PREFIX ${prefix} ${ARGN}
        VERILATOR_ARGS -O3 --x-assign fast --x-initial fast --noassert)
    get_target_property(headers ${prefix} INTERFACE_INCLUDE_DIRECTORIES)
    target_include_directories(${target} SYSTEM PRIVATE ${headers})
    target_link_libraries(${target} PRIVATE ${prefix})
    set_target_properties(${target} PROPERTIES CXX_STANDARD 17)
endfunction()

string(REGEX MATCH "sanitize=.*address" has_sanitizers "${SEGSIM_INSTRUMENT}")
if(has_sanitizers)
    set(launcher ${CMAKE_CURRENT_SOURCE_DIR}/kit/sanitized.sh)
endif()
if(has_sanitizers AND SEGSIM_STM32)
    target_sources(segsim-stm32-machine INTERFACE kit/unicorn_leak.c)
    target_link_options(segsim-stm32-machine INTERFACE LINKER:--wrap=g_array_new)
endif()

# `./dev test quick` leaves these out. They take seconds to build or to run.
set(slow_tests
    kit/ lint/ packaging/ verilog/ .*/skipping
    frontends/arduino/ sim/encode/walk
    frontends/avr/firmware frontends/avr/serial frontends/cli/rms frontends/panel/large_art
    frontends/panel/pictures frontends/report/ frontends/cli/faults frontends/stm32/buses
    frontends/stm32/witness frontends/window/ hosts/gdb sim/board/properties sim/display/meter
    waveforms/capture/capture waveforms/capture/samples)
list(JOIN slow_tests "|" slow_tests)

function(segsim_test_program target source)
    add_executable(${target} ${source})
    segsim_compile(${target})
    target_compile_options(${target} PRIVATE -O0) # it takes longer to optimize than to run
    if(SEGSIM_HAS_GOLD AND NOT CMAKE_EXE_LINKER_FLAGS MATCHES "fuse-ld")
        target_link_options(${target} PRIVATE -fuse-ld=gold)
    endif()
    target_link_libraries(${target} PRIVATE ${ARGN})
endfunction()

function(segsim_test name source)
    string(REPLACE "/" "-" target test-${name})
    segsim_test_program(${target} ${source} ${ARGN})
    add_test(NAME ${name} COMMAND ${launcher} $<TARGET_FILE:${target}>)
    if(NOT name MATCHES "^(${slow_tests})")
        set_tests_properties(${name} PROPERTIES LABELS quick)
        add_dependencies(quick-tests ${target})
    endif()
endfunction()

if(SEGSIM_AVR AND (SEGSIM_TESTS OR SEGSIM_FUZZERS))
    add_library(avr-twins STATIC frontends/avr/scribble.c frontends/avr/twins.c)
    segsim_compile(avr-twins)
    target_link_libraries(avr-twins PRIVATE segsim-avr-machine)
endif()

if(SEGSIM_TESTS)
    segsim_find(cmocka libcmocka-dev SEGSIM_TESTS)
    # Each test links the whole simulator, which gold does several times as fast as the default.
    include(CheckLinkerFlag)
    check_linker_flag(C -fuse-ld=gold SEGSIM_HAS_GOLD)
    add_custom_target(quick-tests)
    foreach(program segsim segsim-avr segsim-stm32)
        if(TARGET ${program})
            add_dependencies(quick-tests ${program})
        endif()
    endforeach()

    add_library(test-kit STATIC kit/dump_meter.c kit/kit.c kit/play.c kit/random_traffic.c kit/shell.c)
    segsim_compile(test-kit)
    target_link_libraries(test-kit PUBLIC segsim-sim PkgConfig::cmocka)

    # Every test_*.c is a test, so none can be forgotten. sim/api/test_board.c is sim/api/board.
    file(GLOB_RECURSE sources RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS test_*.c)
    if(NOT SEGSIM_PICTURES)
        list(FILTER sources EXCLUDE REGEX "^frontends/(panel/test_|window/)|test_window")
    endif()
    if(NOT SEGSIM_AVR)
        list(FILTER sources EXCLUDE REGEX "^frontends/avr/")
    endif()
    if(NOT (SEGSIM_SKETCH AND SEGSIM_AVR))
        list(FILTER sources EXCLUDE REGEX "^frontends/arduino/|^sim/encode/test_walk")
    endif()
    if(NOT SEGSIM_STM32)
        list(FILTER sources EXCLUDE REGEX "^frontends/stm32/")
    endif()
    if(SEGSIM_PICTURES OR SEGSIM_AVR OR SEGSIM_STM32)
        list(REMOVE_ITEM sources frontends/cli/test_absent.c)
    endif()
    if(NOT (SEGSIM_PICTURES AND SEGSIM_AVR AND SEGSIM_STM32))
        list(FILTER sources EXCLUDE REGEX "^(packaging|docs|hosts)/")
        message(STATUS "The tests of what is switched off are left out, and so are packaging/, docs/ and hosts/")
    endif()
    foreach(source ${sources})
        string(REGEX REPLACE "test_(.*)\\.c$" "\\1" test ${source})
        segsim_test(${test} ${source} test-kit)
    endforeach()
    target_link_libraries(test-waveforms-capture-logs PRIVATE segsim-player)
    target_sources(test-frontends-xlsx-xlsx PRIVATE ../frontends/xlsx/xlsx.c)
    target_link_libraries(test-frontends-xlsx-xlsx PRIVATE PkgConfig::libzip PkgConfig::libxml-2.0)
    target_sources(test-frontends-panel-drawing-svg PRIVATE $<TARGET_OBJECTS:segsim-drawing-objects>)
    if(SEGSIM_PICTURES)
        target_link_libraries(test-frontends-panel-picture_files PRIVATE segsim::window)
        target_link_libraries(test-frontends-panel-reference_images PRIVATE segsim::window)
    endif()
    if(SEGSIM_AVR)
        target_link_libraries(test-frontends-avr-skipping PRIVATE avr-twins)
    endif()
    if(SEGSIM_STM32)
        foreach(name gaps lcd parts serial system timers transfers)
            target_link_libraries(test-frontends-stm32-peripherals-${name} PRIVATE segsim-stm32-machine)
        endforeach()
        target_link_libraries(test-frontends-stm32-counting PRIVATE segsim-stm32-machine)
    endif()
    if(SEGSIM_PICTURES AND SEGSIM_AVR AND SEGSIM_STM32)
        target_link_libraries(test-hosts-debug_info PRIVATE segsim-mcu)
        target_link_libraries(test-hosts-cpus PRIVATE segsim-avr-machine segsim-stm32-machine)
        segsim_test_program(test-frontends-cli-absent frontends/cli/test_absent.c test-kit)
        add_dependencies(test-packaging-minimal test-frontends-cli-absent
            test-frontends-cli-commands test-frontends-cli-list test-released-released)
        set_tests_properties(packaging/install docs/manual PROPERTIES COST 1000) # the longest first
    endif()

    # Every test_*.js is a test too. It drives Chromium, with the packages that ./dev installs
    # and the page that it builds.
    if(SEGSIM_AVR)
        add_custom_target(web-tests DEPENDS segsim segsim-avr)
        file(GLOB_RECURSE scripts RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS test_*.js)
        foreach(script ${scripts})
            string(REGEX REPLACE "test_(.*)\\.js$" "\\1" test ${script})
            add_test(NAME ${test} COMMAND ${launcher} node ${CMAKE_CURRENT_SOURCE_DIR}/${script})
            set_tests_properties(${test} PROPERTIES LABELS web)
        endforeach()
    endif()

    segsim_test(verilog/lockstep verilog/test_lockstep.cpp segsim::segsim PkgConfig::cmocka)
    segsim_verilate(test-verilog-lockstep Vpca8561)
    # One file, not optimized: Verilator's headers take far longer to compile than the test to run.
    set_target_properties(Vpca8561 PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
    target_compile_options(Vpca8561 PRIVATE -O0)

    # The test of the kit needs a program with sanitizers, also in a build without them.
    set(sanitizers -g -fsanitize=address,undefined -fno-sanitize-recover=all)
    if(has_sanitizers)
        set(sanitizers ${segsim_instrument})
    endif()
    add_executable(planted-fault programs/planted_fault.c)
    segsim_compile(planted-fault UNINSTRUMENTED)
    target_compile_options(planted-fault PRIVATE ${sanitizers} -O0)
    target_link_options(planted-fault PRIVATE ${sanitizers})
    add_executable(one-command kit/one_command.c)
    segsim_compile(one-command)
    target_link_libraries(one-command PRIVATE test-kit)
    add_dependencies(test-kit-kit planted-fault one-command)

    # The tests build these themselves, as users would. This shows them to the linters.
    add_library(test-programs OBJECT programs/host.c programs/kernel_client.c
        programs/device_calls.c programs/go_marks.c programs/gpio_client.c
        released/1.0.0/program.c released/1.1.0/program.c released/1.1.0/pictures/program.c
        released/1.2.0/program.c
        portability/runner.c portability/results.c portability/durations.c kit/unicorn_leak.c)
    segsim_compile(test-programs)
    if(NOT SEGSIM_WERROR)
        set_target_properties(test-programs PROPERTIES EXCLUDE_FROM_ALL ON)
    endif()

    # The preset `web` builds the page's engine. This shows its own files to the linters.
    if(SEGSIM_AVR AND SEGSIM_WERROR)
        file(GLOB_RECURSE files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/frontends/web/engine/*.c)
        add_library(web-engine OBJECT ${files})
        segsim_compile(web-engine UNINSTRUMENTED)
        target_compile_definitions(web-engine PRIVATE SEGSIM_HAS_AVR=1 SEGSIM_HAS_XML=0)
        target_compile_options(web-engine PRIVATE -O0)
        target_link_libraries(web-engine PRIVATE PkgConfig::simavr)
    endif()

    # Users' compilers build the Arduino core. This shows it to the linters, for two of the boards.
    function(segsim_lint_arduino_core board)
        cmake_parse_arguments(ARG "" "" "FOLDERS;DEFINITIONS" ${ARGN})
        set(core ${PROJECT_SOURCE_DIR}/frontends/arduino/core)
        add_library(arduino-core-${board} OBJECT)
        foreach(folder runtime common ${ARG_FOLDERS})
            file(GLOB files CONFIGURE_DEPENDS ${core}/${folder}/*.cpp)
            target_sources(arduino-core-${board} PRIVATE ${files})
            target_include_directories(arduino-core-${board} PRIVATE ${core} ${core}/${folder})
        endforeach()
        segsim_compile(arduino-core-${board} UNINSTRUMENTED)
        target_compile_definitions(arduino-core-${board} PRIVATE SEGSIM_CORE ${ARG_DEFINITIONS})
        target_compile_options(arduino-core-${board} PRIVATE -O0)
        set_target_properties(arduino-core-${board} PROPERTIES CXX_STANDARD 11)
        if(NOT SEGSIM_WERROR)
            set_target_properties(arduino-core-${board} PROPERTIES EXCLUDE_FROM_ALL ON)
        endif()
    endfunction()
    segsim_lint_arduino_core(uno FOLDERS uno DEFINITIONS __AVR__ F_CPU=16000000L)
    segsim_lint_arduino_core(esp32 FOLDERS esp esp32 DEFINITIONS ESP32 F_CPU=240000000L)

    add_subdirectory(../examples/hal hal)
    segsim_compile(test-lcd)

    get_property(all_tests DIRECTORY PROPERTY TESTS)
    set_tests_properties(${all_tests} PROPERTIES TIMEOUT 900 ENVIRONMENT
        "SOURCE=${PROJECT_SOURCE_DIR};BUILD=${PROJECT_BINARY_DIR};INSTRUMENT=${SEGSIM_INSTRUMENT}")
endif()

if(SEGSIM_BENCHMARKS)
    add_executable(against-verilator bench/against_verilator.cpp)
    segsim_compile(against-verilator)
    segsim_verilate(against-verilator Vplain OPT_FAST -O3 OPT_GLOBAL -O3)
    segsim_verilate(against-verilator Vtraced TRACE OPT_FAST -O3 OPT_GLOBAL -O3)
    target_link_libraries(against-verilator PRIVATE segsim::static)

    add_executable(bare-simavr bench/bare_simavr.c)
    segsim_compile(bare-simavr)
    target_link_libraries(bare-simavr PRIVATE PkgConfig::simavr PkgConfig::libelf)
endif()

if(SEGSIM_FUZZERS)
    foreach(name art avr capture debug_info descriptions gdb glass image kernel mailbox measure options
            pins prototypes scenario screen sketch_build stand_ins stm32 suite wiring xlsx)
        add_executable(fuzz-${name} fuzz/${name}.c fuzz/fuzz.c)
        segsim_compile(fuzz-${name})
        target_link_options(fuzz-${name} PRIVATE -fsanitize=fuzzer)
        target_link_libraries(fuzz-${name} PRIVATE segsim-cli segsim-player segsim-linux
            segsim-avr-machine segsim-stm32-machine segsim-panel)
        set_target_properties(fuzz-${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
    endforeach()
    target_sources(fuzz-options PRIVATE ../frontends/cli/commands/encode.c ../frontends/cli/commands/rms.c)
    target_sources(fuzz-xlsx PRIVATE ../frontends/xlsx/xlsx.c)
    target_link_libraries(fuzz-measure PRIVATE segsim-scope-files)
    target_link_libraries(fuzz-avr PRIVATE avr-twins)
    foreach(name mailbox prototypes sketch_build)
        target_link_libraries(fuzz-${name} PRIVATE segsim-arduino)
    endforeach()

    # The page's stand-ins have the names of the real functions, so a shared library hides them.
    file(GLOB stand_ins CONFIGURE_DEPENDS ../frontends/web/engine/libraries/*.c)
    list(FILTER stand_ins EXCLUDE REGEX simavr)
    add_library(stand-ins STATIC ${stand_ins} ../frontends/mcu/image/elf.c ../frontends/mcu/image/symbols.c)
    add_library(page-readers SHARED fuzz/readers.c)
    segsim_compile(stand-ins)
    segsim_compile(page-readers)
    set_target_properties(page-readers PROPERTIES C_VISIBILITY_PRESET default)
    target_compile_definitions(page-readers PRIVATE READERS=page_readers)
    target_link_libraries(page-readers PRIVATE stand-ins segsim-support stdc++)
    target_link_options(page-readers PRIVATE LINKER:--exclude-libs,ALL)
    target_sources(fuzz-stand_ins PRIVATE fuzz/readers.c)
    target_compile_definitions(fuzz-stand_ins PRIVATE READERS=real_readers)
    target_link_libraries(fuzz-stand_ins PRIVATE page-readers)
endif()
