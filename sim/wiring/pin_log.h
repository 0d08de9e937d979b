/*
 * What the microcontroller's pins have done, in order. Each write to a port is one step. Each pin
 * has room of its own, so a busy LED or a software UART cannot crowd the display's pins out.
 */
#ifndef SIM_WIRING_PIN_LOG_H
#define SIM_WIRING_PIN_LOG_H

#include "core/chip.h"

#include <stddef.h>

enum {
    MAX_TRACKS = 256,
    MAX_TRACK_EDGES = 1 << 16,
    NO_TRACK = -1,
};

/* One pin. It begins high, as a pull-up leaves it, so its even edges fall and its odd ones rise. */
struct pin_track {
    char name[CHIP_NAME_SIZE];
    uint32_t *edges; /* the step of each */
    size_t count, capacity;
    uint32_t known_until; /* the step at which it ran out of room, or UINT32_MAX */
    enum logic drive;
    bool was_released; /* after it had driven */
    bool is_by_controller;
    bool is_boards_own; /* a wire of the board's own SPI controller, which is on no GPIO */
};

/* All zero at first. */
struct pin_log {
    struct pin_track *tracks;
    size_t count, capacity;
    uint32_t step;
    bool step_has_edge;
};

void pin_log_free(struct pin_log *log);
/* The same, but a new name is added if there is room. */
int pin_log_watch(struct pin_log *log, const char *name);
/* Ends a write, so that the next edge comes after all that are there. */
void pin_log_next_step(struct pin_log *log);
/* Returns whether it was an edge. Floating counts as high. */
bool pin_log_put(struct pin_log *log, int track, enum logic drive);
/* A byte that the board's own SPI controller sends. */
void pin_log_put_spi_byte(struct pin_log *log, uint8_t byte);

/* How many edges there are up to and including that step. At least `from` of them must be. */
size_t track_seek(const struct pin_track *track, size_t from, uint32_t step);

static inline bool track_is_high(const struct pin_track *track, uint32_t step)
{
    return track_seek(track, 0, step) % 2 == 0;
}

static inline uint32_t earlier_step(uint32_t a, uint32_t b)
{
    return a < b ? a : b;
}

#endif
