/* What the tests share. Each test program runs in an empty folder of its own. */
#ifndef TESTS_KIT_KIT_H
#define TESTS_KIT_KIT_H

#include "sim/board/state.h"

#include <segsim/chips.h>
#include <segsim/glass.h>
#include <segsim/records.h>
#include <segsim/scenario.h>

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include <cmocka.h>

#define TEST(name) static void name(void **state __attribute__((unused)))

#define RUN_TESTS(...)                                                                             \
    int main(void)                                                                                 \
    {                                                                                              \
        const struct CMUnitTest tests[] = {__VA_ARGS__};                                           \
        return cmocka_run_group_tests(tests, kit_set_up, kit_tear_down);                           \
    }
#define T cmocka_unit_test

int kit_set_up(void **state);
int kit_tear_down(void **state);

/* NXP's driver showing TEST on the pca8561-ard glass. */
#define TEST_RAM "46 64 00 90 09 00 30 06 00 18 81 00"
#define TEST_TRAFFIC "i2c write 38 02 01\n i2c write 38 04 " TEST_RAM "\n wait 300ms\n"
#define TEST_SCENARIO "chip pca8561a\n glass pca8561-ard\n" TEST_TRAFFIC

#ifdef _WIN32
#define NULL_DEVICE "NUL"
#else
#define NULL_DEVICE "/dev/null"
#endif

/* Assertions that show both sides when they fail. */
#define assert_near(actual, expected, tolerance)                                                   \
    check_near(actual, expected, tolerance, __FILE__, __LINE__)
#define assert_contains(text, part) check_contains(text, part, true, __FILE__, __LINE__)
#define assert_lacks(text, part) check_contains(text, part, false, __FILE__, __LINE__)
void check_near(double actual, double expected, double tolerance, const char *file, int line);
void check_contains(const char *text, const char *part, bool wanted, const char *file, int line);

/* A formatted string that lasts for the next 32 calls. */
const char *text_of(const char *format, ...) PRINTF_LIKE(1);
const char *repeated(const char *piece, unsigned count);
/* The same numbers on every machine. */
unsigned random_below(unsigned limit);
void random_seed(uint64_t seed);

/* Boards: play.c. There is one at a time, and it lasts until the next. */

extern segsim_board *board;

/* Runs a scenario on a new board, and fails the test if it is bad or an expectation is not met. */
void play(const char *format, ...) PRINTF_LIKE(1);
/* The same, on the board as it stands. */
void play_on(const char *format, ...) PRINTF_LIKE(1);
/* These return the failed expectations' messages, or the error; "" if there was none. */
const char *failures_of(const char *scenario);
const char *error_of(const char *scenario);
/* Each finding so far as "severity id: message", a line for each. It does not end the run. */
const char *findings(void);
/* The RAM as rows of 0 and 1, separated by spaces, up to `columns`. */
const char *ram_of(unsigned chip, unsigned columns);

/* Bit-banged pieces of I2C at legal timing, as scenario text. SCL is low after all but the last. */
#define BANG_START                                                                                 \
    "pin sda 1\n wait 2us\n pin scl 1\n wait 2us\n pin sda 0\n wait 2us\n pin scl 0\n wait 1us\n"
#define BANG_STOP "pin sda 0\n wait 2us\n pin scl 1\n wait 2us\n pin sda 1\n wait 2us\n"
/* Clocks the 0s and 1s in `bits`, passing over anything else. */
const char *bang(const char *bits);

/* An oscilloscope on the pins, which owes nothing to the meter. */
double volts_on(const char *output);
struct scope_reading {
    double rms, dc;
};
struct scope_reading scope_across(const char *com, const char *seg, double seconds);
/* How often `is_high` rises, and for what share of the time it holds. */
struct pulse_train {
    double hertz, duty;
};
struct pulse_train scope_pulses(bool (*is_high)(const char *name), const char *name,
                                int64_t step_ns, unsigned periods);
bool pin_is_high(const char *pin);
/* In line inversion COM0 is at 0 V once in each frame. */
bool output_is_at_vss(const char *output);

/* Programs and files: shell.c. */

/* Begins a command whose files can have only so many KiB. That would cut gcov's own files short. */
#define FILE_LIMIT(kib)                                                                            \
    "export GCOV_PREFIX=/dev/null GCOV_ERROR_FILE=/dev/null; ulimit -f " #kib "; "

struct outcome {
    int status;
    const char *out, *err;
};

/*
 * Runs a command in bash, with pipefail, segsim on the PATH, and $SOURCE and $BUILD set. It fails
 * the test if a sanitizer reports on any process. The outcome lasts until the next.
 *
 * A reader that stops early, such as `head` or `grep -q`, may kill its writer and so fail the
 * pipeline. Write `head -n 1 <(writer)` where the writer's status is of no interest.
 */
struct outcome shell(const char *format, ...) PRINTF_LIKE(1);
/* Fails the test unless it exits 0. Returns its output without the last newline. */
const char *run(const char *format, ...) PRINTF_LIKE(1);
/* Fails the test unless it exits 2 with `message` on standard error. */
void refused(const char *message, const char *format, ...) PRINTF_LIKE(2);
void write_file(const char *name, const char *content);
double number_from(const char *text);

#endif
