/*
 * The waveform of one START, byte or STOP of an I2C or SPI controller, as a list of timed edges.
 *
 * The CPU runs ahead of the board's time. Before it drives or reads a pin, the player advances the
 * board to the CPU's time, and puts each edge on the bus when its time is reached.
 */
#ifndef FRONTENDS_MCU_EDGES_H
#define FRONTENDS_MCU_EDGES_H

#include "support/bit_time.h"

#include <segsim/traffic.h>

#define MAX_EDGES 100 /* an SPI frame of 32 bits */

struct edges {
    /* Their offsets count from `began`, at the clock rate of that moment. */
    struct segsim_edge list[MAX_EDGES];
    size_t count, played;
    uint64_t began;   /* the CPU's cycle at which the list was begun */
    int64_t division; /* the factor of its clock prescaler at that cycle */
    uint32_t sampled; /* the bits that have been read, the last in bit 0 */
    bool connected;   /* the peripheral's pins are on the board's bus */
    uint32_t origin;  /* of the code that asked for them */
};

struct player {
    segsim_board *board;
    /* The CPU's time, and an edge's. A sleep or a slower clock delays the edges that are left. */
    const void *clock;
    int64_t (*now_ns)(const void *clock);
    int64_t (*edge_ns)(const void *clock, const struct edges *edges, int64_t offset_ns);
    struct edges i2c, spi;
    const struct edges *playing; /* while its edges are put on the bus; else NULL */
};

static inline void edges_add(struct edges *edges, int64_t offset_ns, enum segsim_pin pin, bool high,
                             bool samples)
{
    edges->list[edges->count++] = (struct segsim_edge){offset_ns, pin, high, samples};
}

/* Takes out those of one pin, before any is played. */
void edges_remove(struct edges *edges, enum segsim_pin pin);
void edges_drop(struct edges *edges);

/* These add the edges of I2C. Each but the first START begins with SCL low. */
void i2c_edges_start(struct edges *edges, struct bit_time timing, bool repeated);
/* Nine bits: a byte and its acknowledge. A 1 leaves SDA to the target. */
void i2c_edges_frame(struct edges *edges, struct bit_time timing, unsigned frame);
void i2c_edges_stop(struct edges *edges, struct bit_time timing);

/* NEVER if no edge is left to be played. */
int64_t player_next_edge_ns(const struct player *player);
/* Plays the edges that are due by then. NEVER plays all. */
void player_play(struct player *player, int64_t until_ns);
/* Brings the board up to the CPU's time. The context is the player. */
void player_catch_up(void *context);
/* Call when the last of these edges is due. Catches up, and leaves none of them unplayed. */
void player_finish(struct player *player, struct edges *edges);

#endif
