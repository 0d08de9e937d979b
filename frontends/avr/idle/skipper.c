#include "frontends/avr/idle/skipper.h"

/* These affect only the speed. They count cycles unless they say otherwise. */
#define LONGEST_SEARCH 200     /* bursts */
#define LONGEST_ITERATION 1000 /* instructions */
#define SHORTEST_WAIT 128
#define LONGEST_HANDLER 256
#define LONGEST_GAP 40 /* between two polls, as for two bytes on a bus */
#define SEARCH_COST 5
#define TRACE_COST 10
#define CHECK_COST 1
/* An attempt is worth it if it saves this many times its cost. */
#define MIN_GAIN_PER_COST 2
#define MAX_SURPLUS 4000
#define MAX_DEFICIT 250000
#define MAX_BACKOFF_PER_COST 1000
/* A loop is traced again after this many, since its path may have changed for good. */
#define MAX_FAILED_REPLAYS 3

void skipper_attach(struct skipper *skipper, const struct code *code, const struct timers *timers,
                    bool may_skip)
{
    skipper->core = code->core;
    skipper->code = code;
    for (unsigned i = 0; i < KEPT_LOOPS; i++) {
        skipper->loops[i].trace.code = code;
        skipper->loops[i].trace.timers = timers;
    }
    skipper->next_step = may_skip ? 0 : NO_CYCLE;
}

void skipper_lose_track(struct skipper *skipper)
{
    skipper->phase = BACKING_OFF;
}

static struct loop_statistics *statistics_at(struct skipper *skipper, uint32_t pc)
{
    return &skipper->statistics[pc / 2 % LOOP_SLOTS];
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

static void give_up_on_loop(struct skipper *skipper)
{
    backoff_note_failure(&statistics_at(skipper, skipper->loop->trace.head.pc)->backoff,
                         skipper->core->avr->cycle, skipper->cost,
                         MAX_BACKOFF_PER_COST * skipper->cost);
    give_up(skipper);
}

/* The cycle up to which nothing but the CPU can change what the loop reads. */
static avr_cycle_count_t quiet_until(const struct skipper *skipper)
{
    const avr_cycle_count_t steady_until = skipper->loop->trace.steady_until;
    return skipper->event < steady_until ? skipper->event : steady_until;
}

/* Returns the cycles that it has passed over. */
static int64_t skip_to(struct skipper *skipper, uint32_t iteration)
{
    struct traced_loop *loop = skipper->loop;
    const avr_t *avr = skipper->core->avr;
    const avr_cycle_count_t from = avr->cycle;
    if (loop->trace.began + iteration * loop->trace.cycles <= from)
        return 0;
    loop_bound_skip_to(&loop->bound, iteration);
    loop->last_skipped = loop->trace.calls_peripheral ? 0 : avr->cycle;
    skipper->skipped_cycles += avr->cycle - from;
    skipper->next_step = avr->cycle + 1;
    return (int64_t)(avr->cycle - from);
}

/* The iterations are numbered from the trace's, which has run unless it was replayed. */
static void prove_and_skip(struct skipper *skipper)
{
    const struct loop_trace *trace = &skipper->loop->trace;
    struct loop_bound *bound = &skipper->loop->bound;
    const uint32_t most = (uint32_t)((quiet_until(skipper) - trace->began) / trace->cycles) - 1;
    const uint32_t proven = loop_bound_prove(bound, most);
    const avr_cycle_count_t end =
        proven == most ? quiet_until(skipper) : trace->began + (proven + 2) * trace->cycles;
    const int64_t gain = proven >= bound->last_iterations
                             ? skip_to(skipper, proven + 1 - bound->last_iterations)
                             : 0;
    skipper->cost += CHECK_COST * (int64_t)(trace->operation_count + bound->cost);
    skipper->has_polled = trace->reads_register && gain > 0 && proven == most;
    if (gain > MIN_GAIN_PER_COST * skipper->cost) {
        *statistics_at(skipper, trace->head.pc) = (struct loop_statistics){
            .head = trace->head.pc, .cost = (avr_cycle_count_t)skipper->cost};
        /* A loop that pays may well come again, as it does for each byte of a transfer. */
        skipper->deficit = earlier(skipper->deficit, skipper->deficit / 2);
        update_deficit(skipper, gain);
    } else {
        give_up_on_loop(skipper);
    }
    pause_until(skipper, end);
}

static bool has_interrupt_pending(const struct skipper *skipper)
{
    return interrupts_wake(&skipper->core->interrupts, DEPTH_AWAKE);
}

/* Whether no event or interrupt has come since the trace began, or is about to. */
static bool is_undisturbed(const struct skipper *skipper)
{
    const avr_t *avr = skipper->core->avr;
    return avr->cycle < quiet_until(skipper) && core_next_event(skipper->core) == skipper->event &&
           !(skipper->had_interrupt_pending && avr->sreg[S_I]);
}

static void end_trace(struct skipper *skipper)
{
    struct traced_loop *loop = skipper->loop;
    loop_trace_end(&loop->trace);
    if (loop_bound_analyse(&loop->bound, &loop->trace))
        prove_and_skip(skipper);
    else
        give_up_on_loop(skipper);
}

static void trace_step(struct skipper *skipper)
{
    struct loop_trace *trace = &skipper->loop->trace;
    if (skipper->steps > 0 && loop_trace_is_at_head(trace) && is_undisturbed(skipper)) {
        end_trace(skipper);
        return;
    }
    skipper->cost += TRACE_COST;
    dataflow_record(trace);
    if (trace->is_refused || !is_undisturbed(skipper) || ++skipper->steps > LONGEST_ITERATION)
        give_up_on_loop(skipper);
}

/* It takes the place of the trace that has been of no use for longest. */
static void begin_trace(struct skipper *skipper)
{
    struct traced_loop *oldest = skipper->loops;
    for (struct traced_loop *loop = oldest + 1; loop < skipper->loops + KEPT_LOOPS; loop++)
        if (loop->last_skipped < oldest->last_skipped)
            oldest = loop;
    oldest->last_skipped = oldest->failed_replays = 0;
    skipper->loop = oldest;
    skipper->had_interrupt_pending = has_interrupt_pending(skipper);
    skipper->phase = TRACING;
    skipper->steps = 0;
    loop_trace_begin(&oldest->trace);
    trace_step(skipper);
}

/* If it fails, the search goes on, since the next iteration may take the traced path again. */
static void replay(struct skipper *skipper, struct traced_loop *loop)
{
    struct loop_trace *trace = &loop->trace;
    skipper->loop = loop;
    if (skipper->core->avr->cycle + trace->cycles >= skipper->event) {
        await_event(skipper);
    } else if (!(trace->allows_interrupts && has_interrupt_pending(skipper)) &&
               loop_trace_replay(trace) && loop_bound_renew(&loop->bound)) {
        loop->failed_replays = 0;
        skipper->replays++;
        prove_and_skip(skipper);
    } else if (++loop->failed_replays == MAX_FAILED_REPLAYS) {
        loop->last_skipped = 0;
    }
}

/* Under a debugger an iteration must really run before a skip, to meet any breakpoint in it. */
static void try_loop(struct skipper *skipper)
{
    struct avr_core *core = skipper->core;
    skipper->event = core_next_event(core);
    for (struct traced_loop *loop = skipper->loops; loop < skipper->loops + KEPT_LOOPS; loop++) {
        if (loop->last_skipped && loop_trace_is_at_head(&loop->trace) && !core->cpu->debugger) {
            replay(skipper, loop);
            return;
        }
    }
    begin_trace(skipper);
}

/* Code that is not known to loop must show that it does, by coming back within one search. */
static bool has_found_loop(struct skipper *skipper)
{
    const avr_t *avr = skipper->core->avr;
    if (!code_is_loop_head(skipper->code, avr->pc))
        return false;
    struct loop_statistics *loop = statistics_at(skipper, avr->pc);
    const bool repeats = loop->head == avr->pc || loop->last_search == skipper->searches;
    loop->last_search = skipper->searches;
    return repeats && backoff_is_over(&loop->backoff, avr->cycle);
}

static void search_step(struct skipper *skipper)
{
    const avr_t *avr = skipper->core->avr;
    const bool is_at_head = has_found_loop(skipper);
    skipper->cost += SEARCH_COST;
    if (is_at_head &&
        core_next_event(skipper->core) <= avr->cycle + statistics_at(skipper, avr->pc)->cost)
        await_event(skipper);
    else if (is_at_head)
        try_loop(skipper);
    else if (++skipper->steps > LONGEST_SEARCH)
        give_up(skipper);
    if (skipper->phase == SEARCHING)
        skipper->burst_end = avr->cycle + CYCLES_PER_BURST;
}

static void begin_search(struct skipper *skipper)
{
    skipper->phase = SEARCHING;
    skipper->steps = 0;
    skipper->searches++;
    search_step(skipper);
}

static avr_cycle_count_t handler_end(const struct skipper *skipper)
{
    return skipper->core->interrupts.entered + LONGEST_HANDLER;
}

/* A handler seldom waits, so it is not searched. Its RETI ends the burst. */
static void run_handler(struct skipper *skipper)
{
    skipper->phase = BACKING_OFF;
    skipper->has_polled = false;
    skipper->burst_end = handler_end(skipper);
}

/* The same goes for the code between two polls. Its write of the next byte ends the burst. */
static void run_to_next_poll(struct skipper *skipper)
{
    skipper->phase = APPROACHING;
    skipper->has_polled = false;
    skipper->burst_end = skipper->core->avr->cycle + LONGEST_GAP;
}

void skipper_step(struct skipper *skipper)
{
    const avr_t *avr = skipper->core->avr;
    skipper->next_step = skipper->burst_end = avr->cycle + 1;
    if (skipper->core->depth != DEPTH_AWAKE)
        give_up(skipper);
    else if (skipper->phase == TRACING)
        trace_step(skipper);
    else if (!avr->sreg[S_I] && avr->cycle < handler_end(skipper))
        run_handler(skipper);
    else if (skipper->phase == SEARCHING)
        search_step(skipper);
    else if (skipper->phase == BACKING_OFF &&
             core_next_event(skipper->core) <= avr->cycle + SHORTEST_WAIT)
        await_event(skipper);
    else if (skipper->has_polled)
        run_to_next_poll(skipper);
    else
        begin_search(skipper);
}
