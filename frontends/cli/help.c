#include "frontends/cli/options.h"

#include <string.h>

enum {
    FLAG_COLUMNS = 30,
    HELP_COLUMNS = 100,
};

#define TROUBLE "  2  an option or input was bad, or an output could not be written\n"
#define RUN_STATUSES(failures) "  0  the run passed\n  1  " failures "\n" TROUBLE
#define TRAFFIC_STATUSES                                                                           \
    RUN_STATUSES("an expectation failed, or there was a warning under --strict")
#define FIRMWARE_STATUSES                                                                          \
    RUN_STATUSES(                                                                                  \
        "an expectation failed, the firmware crashed, or there was a warning under --strict")

static const char *const exit_statuses[COMMAND_COUNT] = {
    [COMMAND_RUN] = TRAFFIC_STATUSES,
    [COMMAND_SKETCH] = RUN_STATUSES("an expectation failed, the sketch crashed or overran its "
                                    "memory, or --strict met a warning"),
    [COMMAND_AVR] = FIRMWARE_STATUSES,
    [COMMAND_STM32] = FIRMWARE_STATUSES,
    [COMMAND_EXEC] =
        TRAFFIC_STATUSES "  N  the program failed with status N, or was ended by signal N - 128\n",
    [COMMAND_REPLAY] = TRAFFIC_STATUSES,
    [COMMAND_RMS] = "  0  the modes were measured, and --check passed if it was given\n"
                    "  1  --check failed\n" TROUBLE,
    [COMMAND_ENCODE] = "  0  the output was printed\n" TROUBLE,
    [COMMAND_MEASURE] = "  0  the capture was measured, and agrees with any --scenario\n"
                        "  1  the capture differs from the model\n" TROUBLE,
    [COMMAND_LIST] = "  0  the output was printed\n" TROUBLE,
};

static const struct {
    const char *operands, *summary, *examples;
} commands[COMMAND_COUNT] = {
    [COMMAND_RUN] = {"SCENARIO...",
                     "Run scenarios: files of bus traffic and expectations (- is standard input)",
                     "  segsim run test.scn --png panel.png --vcd waves.vcd\n"
                     "  segsim run test.scn --spice glass.cir --probe 1A\n"
                     "  segsim run tests/*.scn --strict --junit results.xml\n"},
    [COMMAND_SKETCH] =
        {"FILE.ino|FOLDER",
         "Build an Arduino sketch for this computer, and run it against a virtual LCD",
         "  segsim sketch clock.ino --chip ht1621 --wire auto --window\n"
         "  segsim sketch meter --board esp32 --library ../lcd --scenario meter.scn\n"},
    [COMMAND_AVR] = {"FIRMWARE", "Run AVR firmware (.elf or .hex) against a virtual LCD",
                     "  segsim avr clock.elf --chip pca8561a --glass lcd-s401m16kr --window\n"
                     "  segsim avr sketch.hex --chip pca8561b --wire ce=D9 --for 2s --log\n"},
    [COMMAND_STM32] =
        {"FIRMWARE", "Run STM32 firmware (.elf, .hex or .bin) against a virtual LCD",
         "  segsim stm32 meter.elf --mcu stm32l452 --chip pca8561a --window\n"
         "  segsim stm32 meter.bin --mcu stm32f4 --hse 25MHz --chip pca8561b --wire ce=PB6\n"},
    [COMMAND_EXEC] =
        {"-- PROGRAM...",
         "Run a Linux program that uses i2c-dev, spidev or gpiochip against a virtual LCD",
         "  segsim exec --chip pca8561a -- i2cdetect -y 1\n"
         "  segsim exec --chip pcf8562 --window -- python3 driver.py\n"},
    [COMMAND_REPLAY] =
        {"CAPTURE", "Play a logic analyser's capture into a virtual LCD",
         "  segsim replay boot.sr --chip pca8561a --log\n"
         "  segsim replay boot.csv --chip pcf8562 --map scl=D0,sda=D1 --to-scenario boot.scn\n"},
    [COMMAND_ENCODE] =
        {"[TEXT]", "Print the bytes that show a text, or a C header, or a sketch that maps a glass",
         "  segsim encode 12.5 --chip pca8561a --glass lcd-s401m16kr\n"
         "  segsim encode --header --chip pcf8576d --glass my.glass\n"
         "  segsim encode --walk --chip ht1621 >walk/walk.ino\n"},
    [COMMAND_RMS] =
        {"", "Measure each drive mode's RMS voltages, and find the V_LCD that suits a glass",
         "  segsim rms --chip pca8561a,vlcd=3V --vth-off 1.1V --vth-on 1.7V\n"
         "  segsim rms --chip pca8536at --mux 8 --vlcd 4:6:0.1 --glass my.glass --csv sweep.csv\n"
         "  segsim rms --chip pca8561a --mux 4 --bias 1/3 --glass my.glass --vlcd 2.9:3.1:0.1 \\\n"
         "      --temperature 0:40:10 --worst-case --check --junit rms.xml\n"},
    [COMMAND_MEASURE] =
        {"FILE...",
         "Find the RMS voltages and drive mode in an oscilloscope's CSV file of COM and SEG pins",
         "  segsim measure board.csv --com CH1 --seg CH2 --scope board.png\n"
         "  segsim measure com0.csv seg3.csv --chip pcf8576d --scenario start.scn\n"},
    [COMMAND_LIST] =
        {"[parts|glasses|findings|mcus|PART|FINDING|GLASS|GLASS-FILE]",
         "List the parts, glasses, findings or MCUs, or explain a part, finding or glass",
         "  segsim list parts\n  segsim list pcf8562\n  segsim list no-ack\n"
         "  segsim list pca8561-ard\n  segsim list my.glass\n"},
};

const char *print_wrapped(FILE *stream, const char *text, int indent, int width)
{
    int column = indent;
    while (*text && *text != '\n') {
        const int length = (int)strcspn(text, " \n");
        if (column > indent && column + 1 + length > width) {
            fprintf(stream, "\n%*s", indent, "");
            column = indent;
        }
        fprintf(stream, "%s%.*s", column > indent ? " " : "", length, text);
        column += length + (column > indent);
        text += length + (int)strspn(text + length, " ");
    }
    fputc('\n', stream);
    return text + (*text == '\n');
}

void help_overview(FILE *stream)
{
    fputs("segsim simulates segment-LCD drivers cycle by cycle: NXP's PCA8561, PCA8553, PCF8562\n"
          "and PCA8536, and relatives from NXP, Holtek, Rohm and ST. Use it to run your firmware\n"
          "against a virtual LCD, to see the COM and SEG waveforms in GTKWave, and to test RMS\n"
          "voltages in CI.\n\n"
          "Usage: segsim COMMAND [OPTION...]\n       segsim --version\n\nCommands:\n",
          stream);
    for (unsigned i = 0; i < COMMAND_COUNT; i++)
        fprintf(stream, "  %-7s %s\n", command_names[i], commands[i].summary);
    fputs("\nExamples:\n"
          "  segsim run test.scn --png panel.png --vcd waves.vcd\n"
          "  segsim sketch clock.ino --chip pca8561a --glass lcd-s401m16kr --window\n"
          "  segsim avr clock.elf --scenario clock.scn --strict --junit results.xml\n"
          "  segsim rms --chip pca8561a,vlcd=3V\n\n"
          "A glass is an LCD panel, and an element is one of its segments or icons. A finding is\n"
          "a mistake that segsim has noticed, and is either a warning or a note.\n\n"
          "'segsim COMMAND --help' gives a command's options, examples and exit statuses.\n",
          stream);
}

/* A flag that is too long for its column gets a line of its own. */
static void print_flag(FILE *stream, const struct flag *flag)
{
    char help[256];
    int length = fprintf(stream, "  %s%s%s", flag->name, flag->argument ? " " : "",
                         flag->argument ? flag->argument : "");
    if (length + 2 > FLAG_COLUMNS) {
        fputc('\n', stream);
        length = 0;
    }
    fprintf(stream, "%*s", FLAG_COLUMNS - length, "");
    snprintf(help, sizeof help, "%s%s", flag->help, flag->kind == REPEATS ? "; repeatable" : "");
    print_wrapped(stream, help, FLAG_COLUMNS, HELP_COLUMNS);
}

void help_command(FILE *stream, enum command command)
{
    const char *operands = commands[command].operands;
    fprintf(stream, "Usage: segsim %s [OPTION...]%s%s\n\n%s.\n\nOptions:\n", command_names[command],
            *operands ? " " : "", operands, commands[command].summary);
    for (const struct flag *flag = flags; flag->name; flag++)
        if (bit(flag->commands, command))
            print_flag(stream, flag);
    fprintf(stream, "\nExamples:\n%s\nExit status:\n%s", commands[command].examples,
            exit_statuses[command]);
}
