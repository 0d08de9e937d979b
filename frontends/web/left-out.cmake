# The page's engine is built from every C file of core/, support/, waveforms/, sim/ and frontends/,
# except these. They need processes, signals, sockets or a library that WebAssembly lacks.
# engine/command/left_out.c stands in for the functions of theirs that the rest calls.
# Each is a file, a folder or a pattern, and the build stops at one that matches nothing.

set(left_out
    frontends/arduino
    frontends/cli/commands/exec.c
    frontends/cli/commands/main.c
    frontends/cli/commands/measure.c
    frontends/cli/commands/sketch.c
    frontends/cli/fst.c
    frontends/cli/gdb_link.c
    frontends/cli/modules.c
    frontends/cli/parallel.c
    frontends/cli/pictures.c
    frontends/cli/signals.c
    frontends/cli/standard_input.c
    frontends/cli/worker.c
    frontends/linux
    frontends/mcu/debug/dwarf*.c
    frontends/mcu/debug/gdb*.c
    frontends/measure
    frontends/panel/*.c
    frontends/panel/artwork/art.c
    frontends/panel/artwork/regroup.c
    frontends/panel/charts
    frontends/report/junit.c
    frontends/report/xml_module.c
    frontends/stm32
    frontends/window
    waveforms/capture/fst.c)

set(needs_simavr
    frontends/avr
    frontends/cli/commands/firmware.c
    frontends/mcu
    frontends/web/engine/libraries/simavr_gdb.c)

set(needs_xml2
    frontends/panel/artwork
    frontends/report/viewer/artwork.c
    frontends/xlsx)
