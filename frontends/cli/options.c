#include "frontends/cli/options.h"

#include <segsim/outputs.h>

#define ON(command) (1U << COMMAND_##command)
#define FIRMWARE (ON(AVR) | ON(STM32) | ON(EXEC))
#define TRAFFIC (FIRMWARE | ON(REPLAY))
#define SESSIONS (ON(RUN) | TRAFFIC)

const char *const command_names[COMMAND_COUNT + 1] = {"run",    "avr", "stm32",  "exec",
                                                      "replay", "rms", "encode", "list"};

const struct flag_info flags[FLAG_COUNT] = {
    [FLAG_CHIP] = {"--chip", "PART[,key=value...]", SESSIONS | ON(RMS) | ON(ENCODE), REPEATS,
                   "a chip on the board; repeats"},
    [FLAG_GLASS] = {"--glass", "NAME|FILE[,voltage=3V]", SESSIONS | ON(RMS) | ON(ENCODE), ONCE,
                    "a built-in glass, or a glass table"},
    [FLAG_DEVICE] = {"--device", "ADDR[,key=value...]", SESSIONS, REPEATS,
                     "a file of registers on I2C; repeats"},
    [FLAG_BUTTON] = {"--button", "NAME,PIN[,key=m]", FIRMWARE, REPEATS,
                     "a button on a GPIO; repeats"},
    [FLAG_SCENARIO] = {"--scenario", "FILE", TRAFFIC, ONCE,
                       "the board, and waits and expectations to run alongside"},
    [FLAG_FOR] = {"--for", "DURATION", SESSIONS, ONCE, "simulated time to run"},
    [FLAG_EXPECT] = {"--expect", "'text \"TEST\"'", SESSIONS, REPEATS,
                     "an expectation to check at the end; repeats"},
    [FLAG_TEMPERATURE] = {"--temperature", "CELSIUS", SESSIONS, ONCE, "of the liquid (25C)"},
    [FLAG_MCU] = {"--mcu", "NAME", ON(AVR), ONCE,
                  "the microcontroller (from the ELF file, or atmega328p)"},
    [FLAG_FREQ] = {"--freq", "FREQUENCY", ON(AVR), ONCE, "its clock (16MHz)"},
    [FLAG_STM32_MCU] = {"--mcu", "NAME", ON(STM32), ONCE,
                        "a family such as stm32f4, or an order code"},
    [FLAG_HSE] = {"--hse", "FREQUENCY", ON(STM32), ONCE, "its crystal (8MHz)"},
    [FLAG_WIRE] = {"--wire", "PIN=PORT,...", FIRMWARE, REPEATS,
                   "GPIO wiring, such as rst=PD2, ce=D9 or rst=GPIO17; repeats"},
    [FLAG_I2C_SPEED] = {"--i2c-speed", "FREQUENCY", ON(EXEC), ONCE, "the I2C clock (100kHz)"},
    [FLAG_MAP] = {"--map", "PIN=CHANNEL,...", ON(REPLAY), REPEATS,
                  "which channel is which, such as scl=D0,sda=D1"},
    [FLAG_SAMPLERATE] = {"--samplerate", "FREQUENCY", ON(REPLAY), ONCE,
                         "where the capture does not say"},
    [FLAG_ADDRESS_BITS] = {"--address-bits", "7|8", ON(REPLAY), ONCE,
                           "how an analyser's table writes addresses"},
    [FLAG_PRESET] = {"--preset", "FILE", ON(REPLAY), ONCE,
                     "a scenario whose traffic runs before the capture"},
    [FLAG_TO_SCENARIO] = {"--to-scenario", "FILE", ON(REPLAY), OUTPUT,
                          "write the traffic as a scenario"},
    [FLAG_ON] = {"--on", "ELEMENT", ON(ENCODE), REPEATS, "light this too; repeats"},
    [FLAG_HEADER] = {"--header", NULL, ON(ENCODE), ONCE,
                     "print a C header with the map and a font"},
    [FLAG_VLCD] = {"--vlcd", "VOLTS|FROM:TO:STEP", ON(RMS), ONCE, "V_LCD, or a sweep of it"},
    [FLAG_TEMPERATURES] = {"--temperature", "CELSIUS|FROM:TO:STEP", ON(RMS), ONCE,
                           "of the liquid, or a sweep of it"},
    [FLAG_MUX] = {"--mux", "1|2|3|4|6|8", ON(RMS), ONCE, "only modes with this many backplanes"},
    [FLAG_BIAS] = {"--bias", "static|1/2|1/3|1/4", ON(RMS), ONCE, "only this bias"},
    [FLAG_INVERSION] = {"--inversion", "line|frame", ON(RMS), ONCE, "only this inversion"},
    [FLAG_VTH_OFF] = {"--vth-off", "VOLTS", ON(RMS), ONCE, "the liquid's 10 % threshold"},
    [FLAG_VTH_ON] = {"--vth-on", "VOLTS", ON(RMS), ONCE, "the liquid's 90 % threshold"},
    [FLAG_CAPACITANCE] = {"--capacitance", "FARADS", ON(RMS), ONCE,
                          "of the whole glass, such as 0.72nF"},
    [FLAG_CSV] = {"--csv", "FILE", ON(RMS), OUTPUT, "the table as CSV"},
    [FLAG_PLOT] = {"--plot", "FILE", ON(RMS), OUTPUT, "the liquid's curve, as PNG or SVG"},
    [FLAG_WINDOW] = {"--window", NULL, SESSIONS, ONCE,
                     "a live panel in real time; stays open unless --for is given"},
    [FLAG_VCD] = {"--vcd", "FILE", SESSIONS, OUTPUT,
                  "waveforms, with a .gtkw beside them; .fst writes FST"},
    [FLAG_VCD_FROM] = {"--vcd-from", "TIME", SESSIONS, ONCE, "dump only from then on"},
    [FLAG_VCD_TO] = {"--vcd-to", "TIME", SESSIONS, ONCE, "dump only until then"},
    [FLAG_PROBE] = {"--probe", "ELEMENT", SESSIONS, REPEATS,
                    "an element for the dump and --scope; repeats"},
    [FLAG_TIMESCALE] = {"--timescale", "DURATION", SESSIONS, ONCE, "the dump's time step (1ns)"},
    [FLAG_VCD_INTERNALS] = {"--vcd-internals", NULL, SESSIONS, ONCE,
                            "add the decoders' registers to the dump"},
    [FLAG_PNG] = {"--png", "FILE", SESSIONS, OUTPUT, "the final picture"},
    [FLAG_SVG] = {"--svg", "FILE", SESSIONS, OUTPUT, "the automatic drawing, as artwork to edit"},
    [FLAG_SCOPE] = {"--scope", "FILE", SESSIONS, OUTPUT,
                    "the scope for each --probe at the end, as PNG or SVG"},
    [FLAG_JSON] = {"--json", "FILE", SESSIONS | ON(RMS), OUTPUT,
                   "the report; - is standard output"},
    [FLAG_JUNIT] = {"--junit", "FILE", SESSIONS, OUTPUT, "test results for CI"},
    [FLAG_LOG] = {"--log", NULL, SESSIONS, ONCE, "print each transfer in the data sheet's names"},
    [FLAG_HISTORY] = {"--history", NULL, SESSIONS, ONCE,
                      "print and report each change of the picture"},
    [FLAG_STRICT] = {"--strict", NULL, SESSIONS, ONCE, "warnings fail the run"},
    [FLAG_ALLOW] = {"--allow", "ID", SESSIONS, REPEATS, "make notes of these findings; repeats"},
    [FLAG_QUIET] = {"--quiet", NULL, SESSIONS | ON(RMS), ONCE, "print only failures"},
    [FLAG_SEED] = {"--seed", "N", SESSIONS, ONCE, "for undefined state (0)"},
    [FLAG_NO_SKIP] = {"--no-skip", NULL, SESSIONS, ONCE,
                      "step through idle time too; slower, with the same results"},
    [FLAG_HELP] = {"--help", NULL, SESSIONS | ON(RMS) | ON(ENCODE) | ON(LIST), ONCE, "this text"},
};

bool option_blame(enum flag flag, struct error *error)
{
    if (!error->located)
        error_set(error, "%s: %s", flags[flag].name, error->text);
    return false;
}

bool option_quantity(const struct options *options, enum flag flag, struct range range,
                     int64_t *value, struct error *error)
{
    const char *text = option(options, flag);
    return !text || quantity_parse(text, range, value, error) || option_blame(flag, error);
}

bool options_use_stdout(const struct options *options)
{
    for (unsigned flag = 0; flag < FLAG_COUNT; flag++)
        if (flags[flag].kind == OUTPUT && segsim_is_standard_output(option(options, flag)))
            return true;
    return false;
}
