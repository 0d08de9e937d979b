#include "frontends/mcu/edges.h"

void edges_remove(struct edges *edges, enum segsim_pin pin)
{
    size_t kept = 0;
    for (size_t i = 0; i < edges->count; i++)
        if (edges->list[i].pin != pin)
            edges->list[kept++] = edges->list[i];
    edges->count = kept;
}

void edges_drop(struct edges *edges)
{
    edges->count = edges->played = 0;
}

static int64_t next_edge_ns(const struct player *player, const struct edges *edges)
{
    return edges->played < edges->count
               ? player->edge_ns(player->clock, edges, edges->list[edges->played].offset_ns)
               : NEVER;
}

int64_t player_next_edge_ns(const struct player *player)
{
    return earlier(next_edge_ns(player, &player->i2c), next_edge_ns(player, &player->spi));
}

/* Plays so many edges, the first at that time and the others as far apart as they are listed. */
static void play(struct player *player, struct edges *edges, int64_t first_ns, size_t count)
{
    const struct segsim_edge *first = &edges->list[edges->played];
    const int64_t from_ns = first_ns - first->offset_ns;
    edges->played += count;
    if (edges->connected) {
        player->playing = edges;
        segsim_play_edges(player->board, from_ns, first, count, &edges->sampled);
        player->playing = NULL;
        return;
    }
    segsim_advance_to(player->board, from_ns + first[count - 1].offset_ns);
    for (size_t i = 0; i < count; i++)
        if (first[i].samples)
            edges->sampled = edges->sampled << 1 | 1;
}

/* All that are left, if they are due by then and no change of the clock has moved them. Else 1. */
static size_t count_to_play(const struct player *player, const struct edges *edges,
                            int64_t first_ns, int64_t until_ns)
{
    const int64_t offset_ns = edges->list[edges->count - 1].offset_ns;
    const int64_t last_ns = first_ns + offset_ns - edges->list[edges->played].offset_ns;
    return last_ns <= until_ns && last_ns == player->edge_ns(player->clock, edges, offset_ns)
               ? edges->count - edges->played
               : 1;
}

void player_play(struct player *player, int64_t until_ns)
{
    for (;;) {
        const int64_t i2c_ns = next_edge_ns(player, &player->i2c);
        const int64_t spi_ns = next_edge_ns(player, &player->spi);
        const int64_t next_ns = earlier(i2c_ns, spi_ns);
        if (next_ns == NEVER || next_ns > until_ns)
            return;
        struct edges *edges = i2c_ns <= spi_ns ? &player->i2c : &player->spi;
        const int64_t alone_until_ns = earlier(until_ns, later(i2c_ns, spi_ns) - 1);
        play(player, edges, next_ns, count_to_play(player, edges, next_ns, alone_until_ns));
    }
}

void player_catch_up(void *context)
{
    struct player *player = context;
    const int64_t now_ns = player->now_ns(player->clock);
    player_play(player, now_ns);
    segsim_advance_to(player->board, now_ns);
}

void player_finish(struct player *player, struct edges *edges)
{
    player_catch_up(player);
    /* After a change of the prescaler, rounding can leave the last edge just ahead. */
    while (edges->played < edges->count)
        play(player, edges, segsim_now(player->board), 1);
}

/* Sets SDA while SCL is low, and then raises SCL. Returns the time of that rising edge. */
static int64_t add_clock(struct edges *edges, struct bit_time timing, int64_t fell_ns, bool sda,
                         bool samples)
{
    edges_add(edges, fell_ns + bit_time_hold_ns(timing), SEGSIM_PIN_SDA, sda, false);
    edges_add(edges, fell_ns + timing.low_ns, SEGSIM_PIN_SCL, true, samples);
    return fell_ns + timing.low_ns;
}

void i2c_edges_start(struct edges *edges, struct bit_time timing, bool repeated)
{
    const int64_t time_ns =
        (repeated ? add_clock(edges, timing, 0, true, false) : 0) + timing.low_ns;
    edges_add(edges, time_ns, SEGSIM_PIN_SDA, false, false);
    edges_add(edges, time_ns + timing.high_ns, SEGSIM_PIN_SCL, false, false);
}

void i2c_edges_frame(struct edges *edges, struct bit_time timing, unsigned frame)
{
    int64_t time_ns = 0;
    for (unsigned i = 9; i-- > 0;) {
        time_ns = add_clock(edges, timing, time_ns, frame >> i & 1, true) + timing.high_ns;
        edges_add(edges, time_ns, SEGSIM_PIN_SCL, false, false);
    }
}

void i2c_edges_stop(struct edges *edges, struct bit_time timing)
{
    edges_add(edges, add_clock(edges, timing, 0, false, false) + timing.high_ns, SEGSIM_PIN_SDA,
              true, false);
}
