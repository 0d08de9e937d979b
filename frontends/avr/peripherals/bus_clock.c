#include "frontends/avr/peripherals/bus_clock.h"

static int64_t now_ns(const void *clock)
{
    return timebase_now_ns(clock);
}

static int64_t edge_ns(const void *clock, const struct edges *edges, int64_t offset_ns)
{
    const struct timebase *time = clock;
    return timebase_ns_at(time, edges->began) + offset_ns * time->division / edges->division;
}

void bus_clock_attach(struct player *player, struct avr_core *core)
{
    player->clock = &core->time;
    player->now_ns = now_ns;
    player->edge_ns = edge_ns;
    listeners_add(&core->before_clock_change, player_catch_up, player);
}

void bus_clock_begin(struct edges *edges, const struct avr_core *core, enum segsim_pin data,
                     bool connected)
{
    edges_drop(edges);
    edges->began = core->avr->cycle;
    edges->division = core->time.division;
    edges->sampled = 0;
    edges->data = data;
    edges->connected = connected;
}

void bus_clock_await(const struct edges *edges, const struct avr_core *core,
                     avr_cycle_timer_t complete, void *context)
{
    const int64_t end_ns = edge_ns(&core->time, edges, edges->list[edges->count - 1].offset_ns);
    avr_cycle_timer_register(core->avr, timebase_cycles_until(&core->time, end_ns), complete,
                             context);
}
