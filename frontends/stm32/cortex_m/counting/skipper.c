#include "frontends/stm32/cortex_m/counting/skipper.h"

/* These affect only the speed. A cost counts instructions of a proof, and the rest are cycles. */
enum {
    SEARCH_BLOCKS = 24,
    MIN_SEARCH_INTERVAL = 64,
    MAX_SEARCH_INTERVAL = 16384,
    SHORTEST_WAIT = 128,
    MIN_GAIN_PER_COST = 16,
    /* A loop that has counted before may soon count for longer. */
    SHORT_BACKOFF_PER_COST = 2000,
    LONG_BACKOFF_PER_COST = 200000
};

/* A shorter iteration that changes nothing is left to idle.h, which can end the firmware. */
#define LONGEST_IDLE_CYCLES 4000

void counting_note_stop(struct counting_skipper *skipper)
{
    for (unsigned i = 0; i < skipper->proven_count; i++)
        skipper->proven[i].was_stopped = true;
}

void counting_lose_track(struct counting_skipper *skipper)
{
    skipper->proven_count = 0;
    skipper->runs_until = 0;
}

/* The cycles that may pass with no event, and within the iteration that is being confirmed. */
static uint32_t free_cycles(const struct counting_skipper *skipper)
{
    const struct stm32_schedule *schedule = &skipper->core->soc->schedule;
    int64_t end = (int64_t)schedule->due_cycle;
    if (skipper->proven_count)
        end = earlier(end, (int64_t)skipper->proven[skipper->proven_count - 1].ends_at);
    return (uint32_t)earlier(later(end - (int64_t)schedule->cycles - 1, 0), UINT32_MAX);
}

static bool counts(const struct iteration *iteration)
{
    for (unsigned i = 0; i < iteration->cell_count; i++)
        if (iteration->cells[i].now.step)
            return true;
    return iteration->cycles > LONGEST_IDLE_CYCLES;
}

static void search_from(struct counting_skipper *skipper, uint64_t cycle)
{
    skipper->search_at = cycle;
    skipper->blocks_searched = 0;
}

static void back_off(struct loop_history *history, uint64_t now, int64_t cost)
{
    backoff_note_failure(
        &history->backoff, now, MIN_GAIN_PER_COST * cost,
        cost * (history->has_counted ? SHORT_BACKOFF_PER_COST : LONG_BACKOFF_PER_COST));
}

/*
 * The search goes on where a proven loop ends, since that is where the loop around it is found.
 * However short a loop is, it is worth its cost inside one that is being confirmed.
 */
static void attempt(struct counting_skipper *skipper, struct loop_ends ends,
                    struct loop_history *history)
{
    struct proven_loop *loop = &skipper->proven[skipper->proven_count];
    struct iteration *iteration = &loop->iteration;
    const uint64_t now = skipper->core->soc->schedule.cycles;
    const uint32_t cycles = free_cycles(skipper);
    struct proof proof = {.most_cycles = cycles / 2, .reset_handler = *skipper->reset_handler};
    iteration_open(iteration, skipper->core, NULL, ends);
    if (!proof_make(&proof, iteration) || !counts(iteration)) {
        back_off(history, now, proof.cost + 1);
        return;
    }
    const uint64_t gain = (uint64_t)earlier(iteration->count * (int64_t)iteration->cycles, cycles);
    history->has_counted = true;
    if (skipper->proven_count || gain > (uint64_t)MIN_GAIN_PER_COST * proof.cost) {
        history->backoff = (struct backoff){0};
        skipper->search_interval = 0;
    } else {
        back_off(history, now, proof.cost);
    }
    loop->ends_at = now + iteration->cycles;
    loop->was_stopped = false;
    skipper->proven_count++;
    search_from(skipper, iteration->has_inner_loop ? now : loop->ends_at);
}

static void try_loop(struct counting_skipper *skipper, struct loop_ends ends)
{
    struct loop_history *history = &skipper->histories[ends.branch / 2 % HISTORY_SLOTS];
    const struct soc *soc = skipper->core->soc;
    if ((!backoff_is_over(&history->backoff, soc->schedule.cycles) && !skipper->proven_count) ||
        skipper->proven_count == MAX_NESTING || free_cycles(skipper) < SHORTEST_WAIT)
        return;
    const struct thumb_instruction branch = thumb_decode(&soc->memory, ends.branch);
    if (thumb_is_branch(&branch) && !core_it_state(skipper->core))
        attempt(skipper, ends, history);
}

/* Searches become rarer while they find nothing. */
static void search(struct counting_skipper *skipper, uint32_t came_from)
{
    if (skipper->core->pc <= came_from)
        try_loop(skipper, (struct loop_ends){skipper->core->pc, came_from});
    if (++skipper->blocks_searched < SEARCH_BLOCKS)
        return;
    skipper->search_interval = (uint64_t)earlier(
        2 * (int64_t)skipper->search_interval + MIN_SEARCH_INTERVAL, MAX_SEARCH_INTERVAL);
    search_from(skipper, skipper->core->soc->schedule.cycles + skipper->search_interval);
}

static bool is_confirmed(const struct arm_core *core, const struct proven_loop *loop)
{
    const struct iteration *iteration = &loop->iteration;
    if (core->soc->schedule.cycles != loop->ends_at || core->pc != iteration->ends.head)
        return false;
    for (unsigned i = 0; i < iteration->cell_count; i++)
        if (place_read(core, iteration->cells[i].place) != iteration->cells[i].now.value)
            return false;
    return true;
}

static void skip(struct counting_skipper *skipper, const struct proven_loop *loop)
{
    struct stm32_schedule *schedule = &skipper->core->soc->schedule;
    const struct iteration *iteration = &loop->iteration;
    const uint32_t skipped =
        (uint32_t)earlier(iteration->count - 1, free_cycles(skipper) / (uint32_t)iteration->cycles);
    const uint64_t cycles = skipped * iteration->cycles;
    skipper->runs_until = schedule->cycles + cycles;
    /* Otherwise a long loop would look short to the search for idle loops. */
    if (cycles > LONGEST_IDLE_CYCLES)
        idle_check_soon(skipper->idle);
    if (!skipper->may_skip || loop->was_stopped)
        return;
    for (unsigned i = 0; i < iteration->cell_count; i++) {
        const struct loop_cell *cell = &iteration->cells[i];
        if (cell->now.step)
            place_write(skipper->core, cell->place, linear_at(cell->now, skipped));
    }
    schedule->cycles += cycles;
    skipper->skipped_cycles += cycles;
}

bool counting_look(struct counting_skipper *skipper, uint32_t came_from)
{
    const struct stm32_schedule *schedule = &skipper->core->soc->schedule;
    const struct proven_loop *proven = skipper->proven;
    if (skipper->proven_count && schedule->cycles >= proven[skipper->proven_count - 1].ends_at) {
        const struct proven_loop *loop = &proven[--skipper->proven_count];
        search_from(skipper, schedule->cycles);
        if (is_confirmed(skipper->core, loop))
            skip(skipper, loop);
        else
            skipper->unconfirmed++;
    } else if (schedule->cycles > skipper->runs_until && schedule->cycles >= skipper->search_at) {
        search(skipper, came_from);
    }
    const bool is_running = schedule->cycles < skipper->runs_until;
    skipper->next_look = is_running ? 0 : skipper->search_at;
    if (skipper->proven_count && proven[skipper->proven_count - 1].ends_at < skipper->next_look)
        skipper->next_look = proven[skipper->proven_count - 1].ends_at;
    return is_running;
}
