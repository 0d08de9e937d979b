#include "frontends/cli/options.h"

#include <segsim/outputs.h>

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#define ON(command) (1U << COMMAND_##command)
#define FIRMWARE (ON(SKETCH) | ON(AVR) | ON(STM32) | ON(EXEC))
#define TRAFFIC (FIRMWARE | ON(REPLAY))
#define SESSIONS (ON(RUN) | TRAFFIC)

const char *const command_names[COMMAND_COUNT + 1] = {
    "run", "sketch", "avr", "stm32", "exec", "replay", "rms", "encode", "measure", "list"};

const struct flag flags[] = {
    {"--chip", "PART[,key=value...]", SESSIONS | ON(ENCODE), REPEATS,
     "add a driver chip, such as pca8561a,vlcd=3V; see 'segsim list parts'"},
    {"--chip", "PART[,key=value...]", ON(RMS), REPEATS,
     "measure this chip (default: one part of each design)"},
    {"--glass", "NAME|FILE[,voltage=3V]", SESSIONS | ON(ENCODE), ONCE,
     "the LCD panel: a name from 'segsim list glasses' or a glass file, with its rated voltage "
     "(default: a grid of every COM and SEG)"},
    {"--glass", "NAME|FILE[,voltage=3V]", ON(RMS), ONCE,
     "find the V_LCD that suits this LCD panel: a name from 'segsim list glasses' or a glass file, "
     "with its rated voltage"},
    {"--device", "ADDR[,key=value...]", SESSIONS, REPEATS,
     "add a plain I2C device with registers, to stand in for a sensor; ADDR is hexadecimal, and "
     "the keys are name, fill and pointer"},
    {"--button", "NAME,PIN[,key=value...]", FIRMWARE, REPEATS,
     "add a button on a GPIO; key=m presses it with M in the window, and the other keys are "
     "pressed and resistor"},
    {"--scenario", "FILE", TRAFFIC, REPEATS,
     "take the board, inputs and expectations from this scenario; each scenario gets a run of its "
     "own"},
    {"--jobs", "N", ON(RUN) | FIRMWARE, ONCE, "run N scenarios at a time (default: 1)"},
    {"--update", NULL, SESSIONS, ONCE,
     "write the reference files of 'expect screen' and 'expect image' that are missing or differ"},
    {"--coverage", NULL, SESSIONS, ONCE, "list the elements that were never lit or never off"},
    {"--for", "DURATION", ON(RUN), ONCE,
     "end after this much simulated time, such as 2.5s (default: at the end of the scenario)"},
    {"--for", "DURATION", ON(SKETCH) | ON(AVR) | ON(STM32), ONCE,
     "end after this much simulated time, such as 2.5s (default: when the firmware or the "
     "scenario's last wait ends, or else 10s)"},
    {"--for", "DURATION", ON(EXEC) | ON(REPLAY), ONCE,
     "end after this much simulated time, such as 2.5s (default: when the traffic has ended)"},
    {"--expect", "'text \"TEST\"'", SESSIONS, REPEATS,
     "check this expectation at the end of the run"},
    {"--temperature", "CELSIUS", SESSIONS, ONCE,
     "the temperature of the glass and the chips (default: 25C)"},
    {"--board", "NAME", ON(SKETCH), ONCE, "build for uno, esp32, esp8266 or pico (default: uno)"},
    {"--library", "FOLDER", ON(SKETCH), REPEATS,
     "use this Arduino library, or this folder of libraries"},
    {"--mcu", "NAME", ON(AVR), ONCE,
     "the microcontroller, from 'segsim list mcus' (default: the one that the ELF file names, or "
     "else atmega328p)"},
    {"--freq", "FREQUENCY", ON(AVR), ONCE, "the CPU's clock at reset (default: 16MHz)"},
    {"--mcu", "NAME", ON(STM32), ONCE,
     "the microcontroller (required): a family from 'segsim list mcus', or an order code such as "
     "stm32l452re"},
    {"--hse", "FREQUENCY", ON(STM32), ONCE, "the frequency of the HSE crystal (default: 8MHz)"},
    {"--wire", "PIN=GPIO,...", FIRMWARE, REPEATS,
     "connect a pin of the chip to a GPIO, as in ce=D9, ce=PB6 or rst=GPIO17; --wire auto finds "
     "the pins of the bus"},
    {"--i2c-speed", "FREQUENCY", ON(EXEC), ONCE, "the I2C clock (default: 100kHz)"},
    {"--map", "PIN=CHANNEL,...", ON(REPLAY), REPEATS,
     "say which channel carries each pin, as in scl=D0,sda=D1 (default: found from the channels' "
     "names or traffic)"},
    {"--samplerate", "FREQUENCY", ON(REPLAY) | ON(MEASURE), ONCE,
     "the sample rate, for a file that has no times"},
    {"--address-bits", "7|8|none", ON(REPLAY), ONCE,
     "whether a decoded table or log has 7-bit, 8-bit or no I2C addresses (default: found from the "
     "bytes)"},
    {"--word-bits", "N", ON(REPLAY), ONCE,
     "the bits in each word of a decoded SPI table or log (default: found from the words, usually "
     "8)"},
    {"--preset", "FILE", ON(REPLAY), ONCE,
     "run this scenario first, to send the set-up that the capture missed"},
    {"--to-scenario", "FILE", ON(REPLAY), OUTPUT, "write the traffic as a scenario"},
    {"--com", "CHANNEL", ON(MEASURE), REPEATS,
     "a channel that is on a COM pin, such as CH1 (default: those with names like COM0)"},
    {"--seg", "CHANNEL", ON(MEASURE), REPEATS,
     "a channel that is on a SEG pin (default: those with names like SEG3)"},
    {"--scenario", "FILE", ON(MEASURE), ONCE,
     "set the simulated chip up with this scenario, and compare the capture with it"},
    {"--chip", "PART[,key=value...]", ON(MEASURE), REPEATS, "the chip for --scenario"},
    {"--glass", "NAME|FILE", ON(MEASURE), ONCE, "the LCD panel for --scenario"},
    {"--probe", "ELEMENT", ON(MEASURE), REPEATS,
     "the element, such as COM0/SEG3, that a pair of channels is on (default: the one that fits "
     "best)"},
    {"--on", "ELEMENT", ON(ENCODE), REPEATS, "light this element too, such as BAT or COM0/SEG3"},
    {"--header", NULL, ON(ENCODE), ONCE,
     "print a C header with the transfers, each element's bit and a font"},
    {"--walk", NULL, ON(ENCODE), ONCE,
     "print an Arduino sketch that lights one element at a time, to map a glass that has no data "
     "sheet"},
    {"--notes", NULL, ON(ENCODE), ONCE, "print that sketch's steps, as a glass file to fill in"},
    {"--mux", "1|2|3|4|6|8", ON(ENCODE), ONCE,
     "drive this many backplanes (default: as many as the glass has, or else the chip)"},
    {"--bias", "static|1/2|1/3|1/4", ON(ENCODE), ONCE,
     "use this bias (default: static for one backplane, 1/3 for up to four, and else 1/4)"},
    {"--vlcd", "VOLTS|FROM:TO:STEP", ON(RMS), ONCE,
     "V_LCD, or a sweep of it (default: the chip's vlcd key)"},
    {"--temperature", "CELSIUS|FROM:TO:STEP", ON(RMS), ONCE,
     "the temperature, or a sweep of it (default: 25C)"},
    {"--mux", "1|2|3|4|6|8", ON(RMS), ONCE, "measure only the modes with this many backplanes"},
    {"--bias", "static|1/2|1/3|1/4", ON(RMS), ONCE, "measure only the modes with this bias"},
    {"--inversion", "line|frame", ON(RMS), ONCE, "measure only the modes with this inversion"},
    {"--frame", "FREQUENCY", ON(RMS), ONCE, "set this frame rate, which the part must offer"},
    {"--contrast", "0..7|all", ON(RMS), ONCE,
     "take V_LCD from this contrast step of the stm32lcd, in place of --vlcd"},
    {"--dead-time", "0..7", ON(RMS), ONCE, "the stm32lcd's dead time, in phases (default: 0)"},
    {"--vth-off", "VOLTS", ON(RMS), ONCE,
     "the liquid's threshold voltage, at which it is 10 % dark (default: from --glass)"},
    {"--vth-on", "VOLTS", ON(RMS), ONCE,
     "the liquid's saturation voltage, at which it is 90 % dark (default: from --glass)"},
    {"--tempco", "PERCENT", ON(RMS), ONCE,
     "how those two change for each degree warmer (default: from --glass, or else -0.33%)"},
    {"--capacitance", "FARADS", ON(RMS), ONCE,
     "the capacitance of the whole glass, such as 0.72nF (default: from --glass, or else 10pF for "
     "each element)"},
    {"--worst-case", NULL, ON(RMS), ONCE,
     "allow for the tolerance of the bias levels: use the lowest V_on and the highest V_off that "
     "any picture can have"},
    {"--level-error", "VOLTS|PERCENT", ON(RMS), ONCE,
     "the tolerance of each bias level, such as 50mV or 2% of V_LCD; implies --worst-case "
     "(default: from the data sheet)"},
    {"--check", NULL, ON(RMS), ONCE,
     "fail unless every row meets both thresholds, with a V_LCD in the part's range"},
    {"--csv", "FILE", ON(RMS), OUTPUT, "write the table as CSV"},
    {"--plot", "FILE", ON(RMS), OUTPUT,
     "plot the liquid's curve and the V_LCD that suits, as PNG or SVG"},
    {"--window", NULL, SESSIONS, ONCE,
     "show the glass in real time; the window stays open unless --for is given"},
    {"--watch", NULL, SESSIONS, ONCE, "with --window, start again when an input file changes"},
    {"--gdb", "PORT|-", ON(AVR) | ON(STM32), ONCE,
     "wait for GDB on this TCP port of 127.0.0.1, or with - on standard input and output"},
    {"--vcd", "FILE", SESSIONS, OUTPUT,
     "dump the waveforms as VCD, or as FST if FILE ends in .fst, with a view for GTKWave (.gtkw) "
     "beside it"},
    {"--vcd-from", "TIME", SESSIONS, ONCE, "start the dump at this simulated time (default: 0s)"},
    {"--vcd-to", "TIME", SESSIONS, ONCE,
     "end the dump at this simulated time (default: with the run)"},
    {"--probe", "ELEMENT", SESSIONS, REPEATS,
     "show the voltage across this element, such as 1A or COM0/SEG3, in --vcd, --scope and "
     "--spice"},
    {"--timescale", "DURATION", SESSIONS, ONCE, "the dump's time step (default: 1ns)"},
    {"--vcd-internals", NULL, SESSIONS, ONCE, "add the chips' registers to the dump"},
    {"--png", "FILE", SESSIONS, OUTPUT, "save the final picture of the glass as PNG"},
    {"--svg", "FILE", SESSIONS, OUTPUT,
     "save segsim's drawing of the glass as SVG, to edit into artwork"},
    {"--scope", "FILE", SESSIONS | ON(MEASURE), OUTPUT,
     "plot the waveforms of each probed COM and SEG, as PNG or SVG"},
    {"--spice", "FILE", SESSIONS, OUTPUT,
     "write the final waveforms and the glass as a circuit for ngspice"},
    {"--json", "FILE", SESSIONS | ON(RMS) | ON(MEASURE), OUTPUT,
     "write the report as JSON; - is standard output"},
    {"--junit", "FILE", SESSIONS | ON(RMS), OUTPUT, "write the results as JUnit XML, for CI"},
    {"--html", "FILE", SESSIONS, OUTPUT, "write the report as one self-contained HTML file"},
    {"--log", NULL, SESSIONS, ONCE,
     "print each transfer, and explain its bytes in the data sheet's names"},
    {"--history", NULL, SESSIONS, ONCE,
     "print each change of the picture, and add it to the report"},
    {"--strict", NULL, SESSIONS, ONCE, "fail the run on any warning"},
    {"--allow", "ID", SESSIONS, REPEATS,
     "turn this warning into a note; see 'segsim list findings'"},
    {"--quiet", NULL, SESSIONS | ON(RMS) | ON(MEASURE), ONCE, "print only failures"},
    {"--seed", "N", SESSIONS, ONCE,
     "seed the random contents of undefined RAM and registers (default: 0)"},
    {"--no-skip", NULL, SESSIONS & ~ON(SKETCH), ONCE,
     "simulate idle time step by step; slower, with the same results"},
    {"--no-skip", NULL, ON(SKETCH), ONCE,
     "simulate idle time step by step; slower, and the sketch's events may move by some "
     "microseconds"},
    {"--help", NULL, SESSIONS | ON(RMS) | ON(ENCODE) | ON(LIST) | ON(MEASURE), ONCE,
     "print this help"},
    {0},
};

_Static_assert(COUNT_OF(flags) <= MAX_FLAGS, "struct options has too few lists of values");

/* A flag that has several rows, for different commands, keeps its values under the first. */
static size_t index_of(const char *flag)
{
    size_t index = 0;
    while (flags[index].name && strcmp(flags[index].name, flag) != 0)
        index++;
    assert(flags[index].name);
    return index;
}

const char *const *option_list(const struct options *options, const char *flag)
{
    static const char *const none[] = {NULL};
    const char *const *values = options->values[index_of(flag)];
    return values ? values : none;
}

bool option_mode(const struct options *options, unsigned *mux, unsigned *bias, struct error *error)
{
    static const char *const muxes[] = {"1", "2", "3", "4", "5", "6", "7", "8", NULL};
    static const char *const biases[] = {"static", "1/2", "1/3", "1/4", NULL};
    const char *mux_word = option(options, "--mux");
    const char *bias_word = option(options, "--bias");
    if (mux_word && text_after(mux_word, "1:"))
        mux_word += 2;
    *mux = !mux_word                        ? 0
           : text_equal(mux_word, "static") ? 1
                                            : (unsigned)(text_find(mux_word, muxes) + 1);
    *bias = bias_word ? (unsigned)(text_find(bias_word, biases) + 1) : 0;
    if (mux_word && !*mux)
        return FAIL(error, "--mux is one of 1|2|3|4|6|8, not '%.40s'", mux_word);
    return !bias_word || *bias ||
           FAIL(error, "--bias is one of static|1/2|1/3|1/4, not '%.40s'", bias_word);
}

bool option_blame(const char *flag, struct error *error)
{
    if (!error->located)
        error_set(error, "%s: %s", flag, error->text);
    return false;
}

bool option_quantity(const struct options *options, const char *flag, struct range range,
                     int64_t *value, struct error *error)
{
    const char *text = option(options, flag);
    return !text || quantity_parse(text, range, value, error) || option_blame(flag, error);
}

bool options_use_stdout(const struct options *options)
{
    for (const struct flag *flag = flags; flag->name; flag++)
        if (flag->kind == OUTPUT && segsim_is_standard_output(option(options, flag->name)))
            return true;
    return false;
}

/* Names match whole. An abbreviation that works today would break when a flag is added. */
static const struct flag *find_flag(enum command command, const char *argument, struct error *error)
{
    const size_t length = strcspn(argument, "=");
    bool exists = false;
    for (const struct flag *flag = flags; flag->name; flag++) {
        if (strlen(flag->name) != length || strncmp(argument, flag->name, length) != 0)
            continue;
        exists = true;
        if (bit(flag->commands, command))
            return flag;
    }
    error_set(error, "%s '%.*s'; 'segsim %s --help' lists the options",
              exists ? "this command has no option" : "unknown option", (int)length, argument,
              command_names[command]);
    return NULL;
}

static bool add_value(const char ***list, const char *value)
{
    size_t count = 0;
    while (*list && (*list)[count])
        count++;
    const char **longer = realloc((void *)*list, (count + 2) * sizeof *longer);
    if (!longer)
        return false;
    longer[count] = value;
    longer[count + 1] = NULL;
    *list = longer;
    return true;
}

static bool take_flag(struct options *options, char ***cursor, struct error *error)
{
    const char *argument = strcmp(**cursor, "-h") == 0 ? "--help" : **cursor;
    const char *equals = strchr(argument, '=');
    const struct flag *flag = find_flag(options->command, argument, error);
    if (!flag)
        return false;
    const char *value = equals ? equals + 1 : flag->argument ? *++*cursor : "";
    if (!flag->argument && equals)
        return FAIL(error, "%s takes no value", flag->name);
    if (flag->argument && (!value || !*value || (!equals && strncmp(value, "--", 2) == 0)))
        return FAIL(error, "%s needs a value: %s", flag->name, flag->argument);
    if (flag->argument && flag->kind != REPEATS && option(options, flag->name))
        return FAIL(error, "%s is given twice", flag->name);
    return add_value(&options->values[index_of(flag->name)], value) || FAIL_MEMORY(error);
}

/* As -12.5 or --:--, which no flag looks like. */
static bool is_signed_text(enum command command, const char *argument)
{
    return command == COMMAND_ENCODE && strcmp(argument, "--") != 0 &&
           !is_letter(argument[strspn(argument, "-")]);
}

static bool take_operand(struct options *options, char *word, struct error *error)
{
    const enum command command = options->command;
    options->operands[options->operand_count++] = word;
    return options->operand_count == 1 ||
           !bit(ON(SKETCH) | ON(AVR) | ON(STM32) | ON(REPLAY), command) ||
           FAIL(
               error,
               "%s takes one file, not both '%.60s' and '%.60s'; a scenario goes after --scenario, "
               "a chip's keys after commas, and an expectation in quotes",
               command_names[command], options->operands[0], word);
}

bool options_parse(struct options *options, enum command command, char **arguments,
                   struct error *error)
{
    size_t count = 0;
    while (arguments[count])
        count++;
    *options = (struct options){command, .operands = calloc(count + 1, sizeof *options->operands)};
    if (!options->operands)
        return FAIL_MEMORY(error);
    bool only_operands = false;
    for (char **cursor = arguments; *cursor; cursor++) {
        const bool is_flag = !only_operands && (*cursor)[0] == '-' && (*cursor)[1] &&
                             !is_signed_text(command, *cursor);
        if (is_flag && strcmp(*cursor, "--") == 0) {
            only_operands = true;
        } else if (!is_flag) {
            if (!take_operand(options, *cursor, error))
                return false;
            /* What follows the program's name is the program's. */
            only_operands |= command == COMMAND_EXEC;
        } else if (!take_flag(options, &cursor, error)) {
            return false;
        }
    }
    return true;
}

void options_free(struct options *options)
{
    for (size_t i = 0; i < MAX_FLAGS; i++)
        free((void *)options->values[i]);
    free(options->operands);
}

bool list_find(enum segsim_list list, const char *name, size_t *index)
{
    for (*index = 0; segsim_list_name(list, *index); ++*index)
        if (text_equal(name, segsim_list_name(list, *index)))
            return true;
    return false;
}
