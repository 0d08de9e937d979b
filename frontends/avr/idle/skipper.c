#include "frontends/avr/idle/skipper.h"

#include "frontends/avr/idle/dataflow.h"

/* These decide only what is tried, and so the speed. */
#define LONGEST_SEARCH 200
#define LONGEST_ROUND 1000
#define SHORTEST_WAIT 128
#define SEEKING_EFFORT 3
#define NOTING_EFFORT 10
#define CHECKING_EFFORT 1
/* A look has to gain so many times its effort. */
#define THRIFT 2
#define MOST_CREDIT 4000
#define MOST_DEBT 250000
#define REST_PER_EFFORT 1000

void skipper_attach(struct skipper *skipper, const struct code *code, const struct timers *timers,
                    bool may_skip)
{
    skipper->core = code->core;
    skipper->round.code = code;
    skipper->round.timers = timers;
    skipper->next_look = may_skip ? 0 : NO_CYCLE;
}

void skipper_lose_track(struct skipper *skipper)
{
    skipper->phase = RESTING;
}

static struct head *head_at(struct skipper *skipper, uint32_t pc)
{
    return &skipper->heads[pc / 2 % HEAD_COUNT];
}

static void rest_until(struct skipper *skipper, avr_cycle_count_t cycle)
{
    skipper->phase = RESTING;
    if (cycle > skipper->next_look)
        skipper->next_look = cycle;
}

static void settle_accounts(struct skipper *skipper, int64_t gain)
{
    skipper->debt =
        later(-MOST_CREDIT, earlier(skipper->debt + THRIFT * skipper->effort - gain, MOST_DEBT));
    skipper->effort = 0;
}

static void give_up(struct skipper *skipper)
{
    settle_accounts(skipper, 0);
    rest_until(skipper, skipper->core->avr->cycle + (avr_cycle_count_t)later(skipper->debt, 0));
}

/* It is too near for a skip to pay. */
static void await_event(struct skipper *skipper)
{
    give_up(skipper);
    rest_until(skipper, core_next_event(skipper->core));
}

/* The first disappointment costs nothing, since the loop may just have come to its end. */
static void rest_head(struct skipper *skipper)
{
    struct head *head = head_at(skipper, skipper->pc);
    head->resting_until = skipper->core->avr->cycle + head->rest;
    head->rest = (avr_cycle_count_t)earlier(4 * (int64_t)head->rest + skipper->effort,
                                            REST_PER_EFFORT * skipper->effort);
}

/* By a branch, RJMP or JMP, and not by a call, a return or an interrupt. */
static bool has_jumped_back(const struct skipper *skipper)
{
    if (skipper->core->avr->pc > skipper->last_pc)
        return false;
    const unsigned word = code_word(skipper->round.code, skipper->last_pc);
    return (word & 0xF800) == 0xF000 || (word & 0xF000) == 0xC000 || (word & 0xFE0E) == 0x940C;
}

static avr_cycle_count_t horizon(const struct skipper *skipper)
{
    return skipper->event < skipper->round.steady_until ? skipper->event
                                                        : skipper->round.steady_until;
}

static void skip(struct skipper *skipper)
{
    const avr_t *avr = skipper->core->avr;
    struct loop_bound *forecast = &skipper->forecast;
    const avr_cycle_count_t cycles = avr->cycle - skipper->round.began;
    const uint32_t most = (uint32_t)((horizon(skipper) - avr->cycle) / cycles);
    const uint32_t proven = loop_bound_make(forecast, &skipper->round, most);
    const uint32_t rounds = proven > forecast->last_rounds ? proven - forecast->last_rounds : 0;
    const int64_t gain = (int64_t)(rounds * cycles);
    const avr_cycle_count_t end =
        proven == most ? horizon(skipper) : avr->cycle + (proven + 1) * cycles;
    skipper->effort += CHECKING_EFFORT * (int64_t)forecast->effort;
    if (rounds > 0) {
        loop_bound_skip(forecast, rounds);
        skipper->skipped_cycles += rounds * cycles;
        skipper->next_look = avr->cycle + 1;
    }
    if (gain > THRIFT * skipper->effort) {
        *head_at(skipper, skipper->pc) =
            (struct head){.effort = (avr_cycle_count_t)skipper->effort};
        settle_accounts(skipper, gain);
    } else {
        rest_head(skipper);
        give_up(skipper);
    }
    rest_until(skipper, end);
}

/* Whether nothing but the noted instructions has acted since the round began, or is about to. */
static bool is_undisturbed(const struct skipper *skipper)
{
    const avr_t *avr = skipper->core->avr;
    return avr->cycle < horizon(skipper) && core_next_event(skipper->core) == skipper->event &&
           !(skipper->is_asked && avr->sreg[S_I]);
}

static void note(struct skipper *skipper)
{
    const avr_t *avr = skipper->core->avr;
    const bool is_whole = skipper->steps > 0 && avr->pc == skipper->pc &&
                          simavr_stack_pointer(avr) == skipper->stack_pointer &&
                          avr->sreg[S_I] == skipper->had_interrupts_on;
    if (is_whole && is_undisturbed(skipper)) {
        skip(skipper);
        return;
    }
    skipper->effort += NOTING_EFFORT;
    dataflow_note(&skipper->round);
    if (skipper->round.is_refused || !is_undisturbed(skipper) || ++skipper->steps > LONGEST_ROUND) {
        rest_head(skipper);
        give_up(skipper);
    }
}

static void begin_round(struct skipper *skipper)
{
    struct avr_core *core = skipper->core;
    const avr_t *avr = core->avr;
    skipper->phase = NOTING;
    skipper->steps = 0;
    skipper->pc = avr->pc;
    skipper->stack_pointer = simavr_stack_pointer(avr);
    skipper->had_interrupts_on = avr->sreg[S_I];
    skipper->is_asked = interrupts_wake(&core->interrupts, DEPTH_AWAKE);
    skipper->event = core_next_event(skipper->core);
    loop_trace_begin(&skipper->round);
    note(skipper);
}

static void seek(struct skipper *skipper)
{
    const avr_t *avr = skipper->core->avr;
    const struct head *head = head_at(skipper, avr->pc);
    const bool is_at_head = has_jumped_back(skipper) && avr->cycle >= head->resting_until;
    skipper->effort += SEEKING_EFFORT;
    skipper->last_pc = avr->pc;
    if (is_at_head && core_next_event(skipper->core) <= avr->cycle + head->effort)
        await_event(skipper);
    else if (is_at_head)
        begin_round(skipper);
    else if (++skipper->steps > LONGEST_SEARCH)
        give_up(skipper);
}

void skipper_look(struct skipper *skipper)
{
    const avr_t *avr = skipper->core->avr;
    skipper->next_look = avr->cycle + 1;
    if (skipper->core->depth != DEPTH_AWAKE) {
        give_up(skipper);
    } else if (skipper->phase == NOTING) {
        note(skipper);
    } else if (skipper->phase == SEEKING) {
        seek(skipper);
    } else if (core_next_event(skipper->core) <= avr->cycle + SHORTEST_WAIT) {
        await_event(skipper);
    } else {
        skipper->phase = SEEKING;
        skipper->steps = 0;
        skipper->last_pc = avr->pc;
    }
}
