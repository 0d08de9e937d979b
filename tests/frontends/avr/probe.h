/* Builds and runs a scrap of AVR firmware, which ends with the RESULT() of firmware/probe.h. */
#ifndef TESTS_FRONTENDS_AVR_PROBE_H
#define TESTS_FRONTENDS_AVR_PROBE_H

#include "tests/kit/kit.h"

#include <stdlib.h>

#define UNO "atmega328p"

struct probe {
    long result;
    double ms; /* from the first instruction */
};

/* `handlers` stands before main(), and `body` in it. Makes f.elf. */
static inline void build_probe(const char *mcu, const char *handlers, const char *body)
{
    write_file("f.c", text_of("%s\nint main(void) { %s }\n", handlers, body));
    run("avr-gcc -mmcu=%s -std=gnu11 -Os -include $SOURCE/tests/firmware/probe.h f.c -o f.elf",
        mcu);
}

/* The number in `text` that follows `words`. */
static inline double number_after(const char *text, const char *words)
{
    assert_contains(text, words);
    return number_from(strstr(text, words) + strlen(words));
}

/* The RESULT() of a run, from the message about its crash. */
static inline long result_of(struct outcome outcome)
{
    assert_int_equal(outcome.status, 1);
    assert_contains(outcome.err, "that is no instruction");
    assert_contains(outcome.err, "with SP at ");
    return strtol(strstr(outcome.err, "with SP at ") + strlen("with SP at "), NULL, 16);
}

/*
 * At 1 MHz, so that a cycle is a microsecond. `segsim avr` would only start this program, at the
 * cost of a second start of the sanitizers for each of several hundred probes.
 */
#define RUN_PROBE "segsim-avr f.elf --chip pcf8562 --freq 1MHz "

static inline struct probe probe(const char *mcu, const char *handlers, const char *body)
{
    /* The firmware starts after the chip's power-on wait. */
    const double start_ms = 1;
    build_probe(mcu, handlers, body);
    const struct outcome outcome = shell(RUN_PROBE "--for 5s --json -");
    return (struct probe){result_of(outcome),
                          number_after(outcome.out, "\"time_s\":") * 1000 - start_ms};
}

#define assert_result(mcu, handlers, body, expected)                                               \
    assert_int_equal(probe(mcu, handlers, body).result, expected)
#define assert_ms(mcu, handlers, body, expected, tolerance)                                        \
    assert_near(probe(mcu, handlers, body).ms, expected, tolerance)

/* Runs f.elf beside a scenario, whose expectations must all be met. Returns all that is printed. */
static inline const char *beside(const char *scenario)
{
    write_file("t.scn", scenario);
    return run(RUN_PROBE "--scenario t.scn 2>&1");
}

/* The RESULT() of f.elf beside a scenario. */
static inline long result_beside(const char *scenario)
{
    write_file("t.scn", scenario);
    return result_of(shell(RUN_PROBE "--scenario t.scn --for 1s"));
}

/* The commonest time from one rise of the bus clock to the next, in the dump w.vcd. */
static inline const char *bit_time(void)
{
    return run("awk '/^#/ {t = substr($1, 2)} /^1!$/ {print t - p; p = t}' w.vcd | sort | "
               "uniq -c | sort -rn | awk 'NR == 1 {print $2}'");
}

#endif
