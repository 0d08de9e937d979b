#include "sim/events/events.h"

/* Takes the listener out of the list, and if `wanted` puts it back at the front. */
static void enter(const struct listener **list, const struct listener *listener, bool wanted)
{
    size_t count = 0;
    for (size_t i = 0; list[i]; i++)
        if (list[i] != listener)
            list[count++] = list[i];
    list[count] = NULL;
    if (!wanted || count == MAX_LISTENERS)
        return;
    for (size_t i = count + 1; i > 0; i--)
        list[i] = list[i - 1];
    list[0] = listener;
}

static void enter_all(struct events *events, const struct listener *listener, bool listens)
{
    enter(events->bus_event, listener, listens && listener->bus_event);
    enter(events->transfer_ended, listener, listens && listener->transfer_ended);
    enter(events->register_written, listener, listens && listener->register_written);
    enter(events->explained, listener, listens && listener->explained);
    enter(events->i2c_changed, listener, listens && listener->i2c_changed);
    enter(events->i2c_clocked, listener, listens && listener->i2c_clocked);
    enter(events->each_i2c_edge, listener,
          listens && listener->i2c_changed && !listener->i2c_clocked);
    enter(events->bus_changed, listener, listens && listener->bus_changed);
    enter(events->pins_changed, listener, listens && listener->pins_changed);
    enter(events->chips_changed, listener, listens && listener->chips_changed);
    enter(events->scene_measured, listener, listens && listener->scene_measured);
    enter(events->mcu_changed, listener, listens && listener->mcu_changed);
    enter(events->pin_driven, listener, listens && listener->pin_driven);
    enter(events->sampled, listener, listens && listener->sampled);
    enter(events->repeated, listener, listens && listener->repeated);
    enter(events->measured, listener, listens && listener->measured);
    enter(events->stressed, listener, listens && listener->stressed);
}

void events_listen(struct events *events, const struct listener *listener)
{
    enter_all(events, listener, true);
}

void events_leave(struct events *events, const struct listener *listener)
{
    enter_all(events, listener, false);
}
