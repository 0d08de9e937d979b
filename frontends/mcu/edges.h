/*
 * The edges of one START, byte or STOP of a bus peripheral. The CPU runs ahead of the board.
 * Whenever it drives or reads a pin, the board first catches up, and the player plays the edges on
 * the way.
 */
#ifndef FRONTENDS_MCU_EDGES_H
#define FRONTENDS_MCU_EDGES_H

#include "support/units.h"

#include <segsim/traffic.h>

enum {
    MAX_EDGES = 100 /* an SPI frame of 32 bits */
};

struct edges {
    struct edge {
        int64_t offset_ns; /* from the beginning, had the clock stayed as it was then */
        enum segsim_pin pin;
        bool high;
        bool samples; /* the data line is read at this edge */
    } list[MAX_EDGES];
    size_t count, played;
    uint64_t began;   /* a cycle of the CPU */
    int64_t division; /* of its clock, then */
    unsigned sampled;
    enum segsim_pin data;
    bool connected; /* the peripheral's pins are on the board's bus */
};

struct player {
    segsim_board *board;
    /* The CPU's time. An edge's goes by the clock as it is now, so it moves with a sleep. */
    const void *clock;
    int64_t (*now_ns)(const void *clock);
    int64_t (*edge_ns)(const void *clock, const struct edges *edges, int64_t offset_ns);
    struct edges i2c, spi;
};

void edges_add(struct edges *edges, int64_t offset_ns, enum segsim_pin pin, bool high,
               bool samples);
void edges_drop(struct edges *edges);

/* NEVER if no edge is left to be played. */
int64_t player_next_edge_ns(const struct player *player);
/* Plays the edges that are due by then. NEVER plays all. */
void player_play(struct player *player, int64_t until_ns);
/* Brings the board up to the CPU's time. The context is the player. */
void player_catch_up(void *context);
/* The same, at the time of the last of these edges. */
void player_finish(struct player *player, struct edges *edges);

#endif
