#include "sim/record/first_failure.h"

enum {
    /* More would make single bits too narrow to read. */
    SHOWN_BYTES = 8,
    /* Calls to so many addresses in a row are a bus scan, whose refusals are no failures. */
    SCAN_CALLS = 4,
};

static bool has_failed(const struct bus_event *event)
{
    if (event->kind == BUS_START || event->kind == BUS_STOP)
        return event->stray_bits > 0;
    if (event->spi)
        return event->chip && (!event->chip->powered || event->chip->in_reset);
    return event->kind != BUS_READ && !event->acknowledged;
}

static void follow_bus_scan(struct first_failure *first_failure, const struct bus_event *event)
{
    const unsigned address = event->byte >> 1U;
    const bool rises = address == first_failure->next_address;
    first_failure->rising_calls = rises ? first_failure->rising_calls + 1 : 1;
    first_failure->failed_in_calls &= rises;
    first_failure->next_address = address + 1;
}

static void close_transfer(struct first_failure *first_failure)
{
    const struct transfer_span *open = &first_failure->open;
    if (!open->is_seen)
        return;
    if (!first_failure->first.is_seen)
        first_failure->first = *open;
    if (!first_failure->first_with_data.is_seen && first_failure->bytes > 0)
        first_failure->first_with_data = *open;
    if (!first_failure->first_failed.is_seen && open->failed_ns != NEVER) {
        first_failure->first_failed = *open;
        first_failure->failed_in_calls = true;
    }
    if (first_failure->failed_in_calls && first_failure->rising_calls >= SCAN_CALLS)
        first_failure->first_failed.is_seen = false;
    first_failure->open.is_seen = false;
}

void first_failure_follow(struct first_failure *first_failure, const struct bus_event *event)
{
    struct transfer_span *open = &first_failure->open;
    const bool fails_now = open->is_seen && open->failed_ns == NEVER && has_failed(event);
    if (fails_now)
        open->failed_ns = event->time_ns;
    if (fails_now || first_failure->bytes < SHOWN_BYTES)
        open->to_ns = event->time_ns;
    if (event->kind == BUS_ADDRESS) {
        follow_bus_scan(first_failure, event);
    } else if (event->kind == BUS_WRITE) {
        first_failure->bytes += first_failure->bytes < SHOWN_BYTES;
        first_failure->rising_calls = 0;
    } else if (event->kind != BUS_READ) {
        close_transfer(first_failure);
    }
    if (event->kind == BUS_START) {
        *open = (struct transfer_span){true, event->time_ns, event->time_ns, NEVER};
        first_failure->bytes = 0;
    }
}

struct transfer_span first_failure_transfer(const struct first_failure *first_failure)
{
    struct first_failure ended = *first_failure;
    close_transfer(&ended);
    if (ended.first_failed.is_seen)
        return ended.first_failed;
    return ended.first_with_data.is_seen ? ended.first_with_data : ended.first;
}
