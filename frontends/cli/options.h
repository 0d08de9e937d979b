/* What the user has asked for. One table of flags serves the parser and --help. */
#ifndef FRONTENDS_CLI_OPTIONS_H
#define FRONTENDS_CLI_OPTIONS_H

#include "support/quantity.h"
#include "support/text.h"

enum exit_status {
    EXIT_PASSED = 0,
    EXIT_FAILED = 1,
    EXIT_TROUBLE = 2,
    EXIT_SIGNALLED = 128, /* plus the signal's number */
};

enum command {
    COMMAND_RUN,
    COMMAND_AVR,
    COMMAND_STM32,
    COMMAND_EXEC,
    COMMAND_REPLAY,
    COMMAND_RMS,
    COMMAND_ENCODE,
    COMMAND_LIST,
    COMMAND_COUNT,
};

enum flag {
    FLAG_CHIP,
    FLAG_GLASS,
    FLAG_DEVICE,
    FLAG_BUTTON,
    FLAG_SCENARIO,
    FLAG_FOR,
    FLAG_EXPECT,
    FLAG_TEMPERATURE,
    FLAG_MCU,
    FLAG_FREQ,
    FLAG_STM32_MCU,
    FLAG_HSE,
    FLAG_WIRE,
    FLAG_I2C_SPEED,
    FLAG_MAP,
    FLAG_SAMPLERATE,
    FLAG_ADDRESS_BITS,
    FLAG_PRESET,
    FLAG_TO_SCENARIO,
    FLAG_ON,
    FLAG_HEADER,
    FLAG_VLCD,
    FLAG_TEMPERATURES,
    FLAG_MUX,
    FLAG_BIAS,
    FLAG_INVERSION,
    FLAG_VTH_OFF,
    FLAG_VTH_ON,
    FLAG_CAPACITANCE,
    FLAG_CSV,
    FLAG_PLOT,
    FLAG_WINDOW,
    FLAG_VCD,
    FLAG_VCD_FROM,
    FLAG_VCD_TO,
    FLAG_PROBE,
    FLAG_TIMESCALE,
    FLAG_VCD_INTERNALS,
    FLAG_PNG,
    FLAG_SVG,
    FLAG_SCOPE,
    FLAG_JSON,
    FLAG_JUNIT,
    FLAG_LOG,
    FLAG_HISTORY,
    FLAG_STRICT,
    FLAG_ALLOW,
    FLAG_QUIET,
    FLAG_SEED,
    FLAG_NO_SKIP,
    FLAG_HELP,
    FLAG_COUNT,
};

enum flag_kind {
    ONCE,
    REPEATS,
    OUTPUT, /* once, and its value is a file to write */
};

struct flag_info {
    const char *name;     /* with its dashes */
    const char *argument; /* NULL for a switch */
    unsigned commands;
    enum flag_kind kind;
    const char *help;
};

extern const struct flag_info flags[FLAG_COUNT];
extern const char *const command_names[COMMAND_COUNT + 1];

struct options {
    enum command command;
    const char **values[FLAG_COUNT]; /* each ends with NULL, or is NULL; a switch has "" */
    char **operands;                 /* ends with NULL */
    size_t operand_count;
};

/* The first value of a flag, or NULL. */
static inline const char *option(const struct options *options, enum flag flag)
{
    return options->values[flag] ? options->values[flag][0] : NULL;
}

/* Whether one of the files is to be written to standard output. */
bool options_use_stdout(const struct options *options);
/* Leaves *value alone if the flag was not given. */
bool option_quantity(const struct options *options, enum flag flag, struct range range,
                     int64_t *value, struct error *error);
/* Puts the flag's name in front of an error. Returns false. */
bool option_blame(enum flag flag, struct error *error);

#endif
