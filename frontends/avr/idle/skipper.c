#include "frontends/avr/idle/skipper.h"

/* These affect only the speed. The first two count instructions, and the others cycles. */
#define LONGEST_SEARCH 200
#define LONGEST_ITERATION 1000
#define SHORTEST_WAIT 128
#define SEARCH_COST 3
#define TRACE_COST 10
#define CHECK_COST 1
/* An attempt is worth it if it saves this many times its cost. */
#define MIN_GAIN_PER_COST 2
#define MAX_SURPLUS 4000
#define MAX_DEFICIT 250000
#define MAX_BACKOFF_PER_COST 1000

void skipper_attach(struct skipper *skipper, const struct code *code, const struct timers *timers,
                    bool may_skip)
{
    skipper->core = code->core;
    skipper->trace.code = code;
    skipper->trace.timers = timers;
    skipper->next_step = may_skip ? 0 : NO_CYCLE;
}

void skipper_lose_track(struct skipper *skipper)
{
    skipper->phase = BACKING_OFF;
}

static struct loop_statistics *statistics_at(struct skipper *skipper, uint32_t pc)
{
    return &skipper->loops[pc / 2 % LOOP_SLOTS];
}

static void pause_until(struct skipper *skipper, avr_cycle_count_t cycle)
{
    skipper->phase = BACKING_OFF;
    if (cycle > skipper->next_step)
        skipper->next_step = cycle;
}

static void update_deficit(struct skipper *skipper, int64_t gain)
{
    skipper->deficit =
        later(-MAX_SURPLUS,
              earlier(skipper->deficit + MIN_GAIN_PER_COST * skipper->cost - gain, MAX_DEFICIT));
    skipper->cost = 0;
}

static void give_up(struct skipper *skipper)
{
    update_deficit(skipper, 0);
    pause_until(skipper, skipper->core->avr->cycle + (avr_cycle_count_t)later(skipper->deficit, 0));
}

/* For when the next event is too near for a skip to be worth it. */
static void await_event(struct skipper *skipper)
{
    give_up(skipper);
    pause_until(skipper, core_next_event(skipper->core));
}

/* The first failure has no back-off, since the loop may just have come to its end. */
static void back_off_from_loop(struct skipper *skipper)
{
    struct loop_statistics *loop = statistics_at(skipper, skipper->pc);
    loop->backoff_until = skipper->core->avr->cycle + loop->backoff;
    loop->backoff = (avr_cycle_count_t)earlier(4 * (int64_t)loop->backoff + skipper->cost,
                                               MAX_BACKOFF_PER_COST * skipper->cost);
}

/* By a branch, RJMP or JMP, and not by a call, a return or an interrupt. */
static bool has_jumped_back(const struct skipper *skipper)
{
    if (skipper->core->avr->pc > skipper->last_pc)
        return false;
    const unsigned word = code_word(skipper->trace.code, skipper->last_pc);
    return (word & 0xF800) == 0xF000 || (word & 0xF000) == 0xC000 || (word & 0xFE0E) == 0x940C;
}

/* The cycle up to which nothing but the CPU can change what the loop reads. */
static avr_cycle_count_t quiet_until(const struct skipper *skipper)
{
    return skipper->event < skipper->trace.steady_until ? skipper->event
                                                        : skipper->trace.steady_until;
}

static void skip(struct skipper *skipper)
{
    const avr_t *avr = skipper->core->avr;
    struct loop_bound *bound = &skipper->bound;
    const avr_cycle_count_t cycles = avr->cycle - skipper->trace.began;
    const uint32_t most = (uint32_t)((quiet_until(skipper) - avr->cycle) / cycles);
    const uint32_t proven = loop_bound_make(bound, &skipper->trace, most);
    const uint32_t iterations =
        proven > bound->last_iterations ? proven - bound->last_iterations : 0;
    const int64_t gain = (int64_t)(iterations * cycles);
    const avr_cycle_count_t end =
        proven == most ? quiet_until(skipper) : avr->cycle + (proven + 1) * cycles;
    skipper->cost += CHECK_COST * (int64_t)bound->cost;
    if (iterations > 0) {
        loop_bound_skip(bound, iterations);
        skipper->skipped_cycles += iterations * cycles;
        skipper->next_step = avr->cycle + 1;
    }
    if (gain > MIN_GAIN_PER_COST * skipper->cost) {
        *statistics_at(skipper, skipper->pc) =
            (struct loop_statistics){.cost = (avr_cycle_count_t)skipper->cost};
        update_deficit(skipper, gain);
    } else {
        back_off_from_loop(skipper);
        give_up(skipper);
    }
    pause_until(skipper, end);
}

/* Whether no event or interrupt has come since the trace began, or is about to. */
static bool is_undisturbed(const struct skipper *skipper)
{
    const avr_t *avr = skipper->core->avr;
    return avr->cycle < quiet_until(skipper) && core_next_event(skipper->core) == skipper->event &&
           !(skipper->had_interrupt_pending && avr->sreg[S_I]);
}

static void trace_step(struct skipper *skipper)
{
    const avr_t *avr = skipper->core->avr;
    const bool is_whole = skipper->steps > 0 && avr->pc == skipper->pc &&
                          simavr_stack_pointer(avr) == skipper->stack_pointer &&
                          avr->sreg[S_I] == skipper->had_interrupts_on;
    if (is_whole && is_undisturbed(skipper)) {
        skip(skipper);
        return;
    }
    skipper->cost += TRACE_COST;
    dataflow_record(&skipper->trace);
    if (skipper->trace.is_refused || !is_undisturbed(skipper) ||
        ++skipper->steps > LONGEST_ITERATION) {
        back_off_from_loop(skipper);
        give_up(skipper);
    }
}

static void begin_trace(struct skipper *skipper)
{
    struct avr_core *core = skipper->core;
    const avr_t *avr = core->avr;
    skipper->phase = TRACING;
    skipper->steps = 0;
    skipper->pc = avr->pc;
    skipper->stack_pointer = simavr_stack_pointer(avr);
    skipper->had_interrupts_on = avr->sreg[S_I];
    skipper->had_interrupt_pending = interrupts_wake(&core->interrupts, DEPTH_AWAKE);
    skipper->event = core_next_event(skipper->core);
    loop_trace_begin(&skipper->trace);
    trace_step(skipper);
}

static void search_step(struct skipper *skipper)
{
    const avr_t *avr = skipper->core->avr;
    const struct loop_statistics *loop = statistics_at(skipper, avr->pc);
    const bool is_at_head = has_jumped_back(skipper) && avr->cycle >= loop->backoff_until;
    skipper->cost += SEARCH_COST;
    skipper->last_pc = avr->pc;
    if (is_at_head && core_next_event(skipper->core) <= avr->cycle + loop->cost)
        await_event(skipper);
    else if (is_at_head)
        begin_trace(skipper);
    else if (++skipper->steps > LONGEST_SEARCH)
        give_up(skipper);
}

void skipper_step(struct skipper *skipper)
{
    const avr_t *avr = skipper->core->avr;
    skipper->next_step = avr->cycle + 1;
    if (skipper->core->depth != DEPTH_AWAKE) {
        give_up(skipper);
    } else if (skipper->phase == TRACING) {
        trace_step(skipper);
    } else if (skipper->phase == SEARCHING) {
        search_step(skipper);
    } else if (core_next_event(skipper->core) <= avr->cycle + SHORTEST_WAIT) {
        await_event(skipper);
    } else {
        skipper->phase = SEARCHING;
        skipper->steps = 0;
        skipper->last_pc = avr->pc;
    }
}
