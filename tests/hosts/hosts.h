/* Runs the steps of tests/firmware/pin_script.c on any host that has GPIOs. */
#ifndef TESTS_HOSTS_HOSTS_H
#define TESTS_HOSTS_HOSTS_H

#include "tests/frontends/stm32/build.h"

enum host {
    AVR,
    STM32,
    LINUX,
    PYTHON,
    HOST_COUNT
};

#define PIN_SCRIPT "$SOURCE/tests/firmware/pin_script.c"

/* Python can load a library with sanitizers only if ASan is there first. */
#define WITH_THE_PACKAGE                                                                           \
    "SEGSIM_LIBRARY=$BUILD/libsegsim.so PYTHONPATH=$SOURCE/frontends/python "                      \
    "PYTHONDONTWRITEBYTECODE= PYTHONPYCACHEPREFIX=$BUILD/tests/pycache "                           \
    "LD_PRELOAD=$(ldd $BUILD/libsegsim.so | awk '/libasan/ { print $3 }') "                        \
    "ASAN_OPTIONS=$ASAN_OPTIONS:detect_leaks=0 /usr/bin/python3"

/* The file that the host runs. */
static inline const char *program_of(enum host host)
{
    return (const char *[]){"f.elf", "f.elf", "./f", "f.py"}[host];
}

static inline void load_script(enum host host, const char *script)
{
    const char *source = text_of("'-DSCRIPT=\"%s\"' " PIN_SCRIPT, script);
    if (host == AVR)
        run("avr-gcc -mmcu=atmega32u4 -DF_CPU=16000000UL -Os %s -o f.elf", source);
    else if (host == STM32)
        build("F4", source);
    else if (host == LINUX)
        run("cc %s -o f", source);
    else
        run("{ echo 'import os; os.environ[\"SCRIPT\"] = \"%s\"'; cat "
            "$SOURCE/tests/programs/pin_script.py; } >f.py",
            script);
}

/* In `options`, $P stands for the host's port, as in ${P}4. */
static inline struct outcome run_on(enum host host, const char *options)
{
    static const char *const commands[] = {
        "P=PD; segsim avr f.elf", "P=PB; segsim stm32 f.elf --mcu stm32f4", "P=GPIO; segsim exec",
        "P=GPIO; " WITH_THE_PACKAGE " -m segsim f.py"};
    return shell("%s %s %s </dev/null", commands[host], options, host == LINUX ? "-- ./f" : "");
}

static inline void assert_status(enum host host, const char *options, int status)
{
    const struct outcome outcome = run_on(host, options);
    if (outcome.status != status)
        fail_msg("host %d with %s exited %d, not %d:\n%s%s", (int)host, options, outcome.status,
                 status, outcome.out, outcome.err);
}

#endif
