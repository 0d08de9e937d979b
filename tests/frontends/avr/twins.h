/* Runs the same firmware on two AVRs, of which only the first may skip, and compares them. */
#ifndef TESTS_FRONTENDS_AVR_TWINS_H
#define TESTS_FRONTENDS_AVR_TWINS_H

#include <stddef.h>
#include <stdint.h>

struct likeness {
    const char *difference; /* or NULL */
    uint64_t cycles, skipped_cycles, replays;
    unsigned unwatched_turns; /* at whose end some timer is unwatched */
};

/* They run at 8 MHz, and are compared after each turn, which lasts up to 16 ms. */
struct likeness twins_run_file(const char *path, unsigned turns);
/* Here a turn lasts up to 2 ms. The bytes choose the part, the inputs and the firmware. */
struct likeness twins_run_scribble(const uint8_t *data, size_t size, unsigned turns);

#endif
