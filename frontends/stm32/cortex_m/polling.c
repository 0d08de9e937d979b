#include "frontends/stm32/cortex_m/polling.h"

/* The HAL's shortest timeout is 2 ms. Loops that count instead go by the number of reads. */
#define LONG_NS MICROSECONDS(900)
enum {
    FEWEST_READS = 6,
    MANY_READS = 900,
    /* A try shows nothing if the loop was about to time out. */
    MAX_TRIES = 3
};

static struct polled_register *find(struct polling *waits, uint32_t block, uint32_t address)
{
    struct polled_register *oldest = NULL;
    for (struct polled_register *wait = waits->list; wait < waits->list + MAX_WAITS; wait++) {
        if (wait->block == block && wait->address == address)
            return wait;
        if (!wait->tries && wait != waits->to_try && (!oldest || wait->last_ns < oldest->last_ns))
            oldest = wait;
    }
    if (oldest)
        *oldest = (struct polled_register){.block = block, .address = address};
    return oldest;
}

void polling_note_read(struct polling *waits, struct soc *soc, uint32_t block, uint32_t address,
                       uint32_t value)
{
    struct polled_register *wait = find(waits, block, address);
    if (!wait)
        return;
    wait->last_ns = soc_now(soc);
    wait->is_long &= value == wait->value;
    if (value != wait->value || wait->count == 0) {
        wait->since_ns = wait->last_ns;
        wait->count = 0;
    }
    wait->value = value;
    wait->exception = soc->nvic.current;
    wait->count += wait->count < MANY_READS;
    waits->are_counting = true;
    wait->is_long |= wait->count >= MANY_READS ||
                     (wait->count >= FEWEST_READS && wait->last_ns - wait->since_ns >= LONG_NS);
    if (wait->is_long && !wait->has_exit_value && wait->tries < MAX_TRIES)
        waits->to_try = wait;
}

void polling_note_write(struct polling *waits, const struct soc *soc)
{
    if (!waits->are_counting)
        return;
    waits->are_counting = false;
    for (struct polled_register *wait = waits->list; wait < waits->list + MAX_WAITS; wait++) {
        wait->count = wait->exception == soc->nvic.current ? 0 : wait->count;
        waits->are_counting |= wait->count > 0;
    }
}

const struct polled_register *polling_find_stall(const struct polling *waits, struct soc *soc)
{
    const struct polled_register *last = NULL;
    for (const struct polled_register *wait = waits->list; wait < waits->list + MAX_WAITS; wait++) {
        const struct peripheral *peripheral = soc_peripheral_at(soc, wait->address);
        const bool has_pending_event =
            peripheral && (peripheral->events[0].is_set || peripheral->events[1].is_set);
        if (wait->is_long && wait->has_exit_value && !has_pending_event &&
            (!last || wait->last_ns > last->last_ns))
            last = wait;
    }
    return last;
}
