/* The buses' interface to the board: they advance time, and say when they have changed a chip. */
#ifndef SIM_BUS_TIMELINE_H
#define SIM_BUS_TIMELINE_H

#include "sim/events/events.h"
#include "sim/findings/findings.h"
#include "support/quantity.h"

struct timeline {
    struct observer observer; /* which has the time */
    int64_t due_ns;           /* the next event, apart from those of the I2C bus */
    const int64_t *i2c_due_ns;
    int64_t dump_due_ns; /* when a dump next begins or ends */
    bool steps;          /* disables the fast paths, so every edge is simulated */
    struct events *events;
    struct findings *findings;

    void *owner;
    /* Runs every event up to and including `until_ns`. */
    void (*run)(void *owner, int64_t until_ns);
    /* Updates the displays after a chip's pins, supplies or settings have changed. */
    void (*refresh)(void *owner);

    /* Optional. Polled during long work, which ends early if it returns nonzero. */
    int (*must_stop)(void *context);
    void *must_stop_context;
};

static inline int64_t timeline_now_ns(const struct timeline *time)
{
    return time->observer.now_ns;
}

/* Call after the chips have taken an edge. */
static inline void timeline_follow_chips(struct timeline *time)
{
    if (time->observer.outputs_changed)
        time->refresh(time->owner);
}

/* Whether no event is due up to and including that time. */
static inline bool timeline_is_quiet_until(const struct timeline *time, int64_t until_ns)
{
    return time->due_ns > until_ns && *time->i2c_due_ns > until_ns;
}

static inline void timeline_pause(struct timeline *time, int64_t duration_ns)
{
    const int64_t until_ns = timeline_now_ns(time) + duration_ns;
    if (timeline_is_quiet_until(time, until_ns))
        time->observer.now_ns = until_ns;
    else
        time->run(time->owner, until_ns);
}

static inline bool timeline_must_stop(const struct timeline *time)
{
    return time->must_stop && time->must_stop(time->must_stop_context);
}

/* Checked before each byte of a transfer, which at 1 Hz could take years. */
static inline bool timeline_may_go_on(const struct timeline *time, size_t bytes_done)
{
    enum {
        BYTES_BETWEEN_POLLS = 16
    };
    return timeline_now_ns(time) <= MAX_DURATION_NS &&
           (bytes_done % BYTES_BETWEEN_POLLS != 0 || !timeline_must_stop(time));
}

#endif
