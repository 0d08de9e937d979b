#include "frontends/session/loop.h"

#include "frontends/session/pictures.h"
#include "frontends/session/signals.h"
#include "support/wall_clock.h"

/* A dump makes time slow, so it passes in slices, between which Ctrl-C is noticed. */
#define DUMP_SLICE_NS SECONDS(1)

struct loop {
    struct session *session;
    const struct traffic *traffic;
    segsim_scenario *scenario; /* or NULL */
    bool traffic_runs;
    int64_t cutoff_ns;  /* when traffic that has not ended is stopped */
    int64_t settled_ns; /* when the display has settled after it */
    bool traffic_was_stopped;
    bool has_waits;
};

static int64_t now_ns(const struct loop *loop)
{
    return segsim_now(loop->session->run.board);
}

static bool has_statement(const struct loop *loop)
{
    return segsim_scenario_number(loop->scenario, SEGSIM_SCENARIO_HAS_STATEMENT) == 1;
}

static double waits_ns_of(const struct loop *loop)
{
    return loop->scenario ? segsim_scenario_number(loop->scenario, SEGSIM_SCENARIO_WAITS_NS) : 0;
}

static bool scenario_has_more(const struct loop *loop)
{
    return has_statement(loop) || segsim_scenario_due(loop->scenario) > now_ns(loop);
}

static bool waits_for_end(const struct loop *loop)
{
    return segsim_scenario_due(loop->scenario) == SEGSIM_NEVER;
}

/* Endless firmware runs for as long as its scenario waits, or else for its default time. */
static int64_t choose_cutoff(const struct loop *loop)
{
    const struct session *session = loop->session;
    if (!loop->traffic || !loop->traffic->default_ns || session->end_ns != NEVER || session->window)
        return NEVER;
    return loop->has_waits ? (int64_t)waits_ns_of(loop) : loop->traffic->default_ns;
}

static void end_traffic(struct loop *loop, bool ended)
{
    if (loop->traffic && loop->traffic->explain)
        loop->traffic->explain(loop->traffic->context);
    loop->traffic_runs = false;
    loop->traffic_was_stopped = !ended;
    segsim_set_traffic(loop->session->run.board,
                       ended ? SEGSIM_TRAFFIC_ENDED : SEGSIM_TRAFFIC_STOPPED);
    loop->settled_ns = ended ? segsim_settled_at(loop->session->run.board) : now_ns(loop);
}

static int64_t end_of_slice_ns(const struct loop *loop)
{
    const struct session *session = loop->session;
    if (!session->dump || now_ns(loop) >= session->dump_to_ns)
        return NEVER;
    return later(now_ns(loop), session->dump_from_ns) + DUMP_SLICE_NS;
}

/* The next time at which the loop has something to decide. */
static int64_t horizon_ns(const struct loop *loop)
{
    int64_t until_ns = earlier(loop->session->end_ns, MAX_DURATION_NS);
    if (scenario_has_more(loop))
        until_ns = earlier(until_ns, segsim_scenario_due(loop->scenario));
    if (loop->traffic_runs)
        until_ns = earlier(until_ns, loop->cutoff_ns);
    else if (loop->settled_ns > now_ns(loop))
        until_ns = earlier(until_ns, loop->settled_ns);
    return earlier(until_ns, end_of_slice_ns(loop));
}

static bool pass_time(struct loop *loop, int64_t until_ns, struct error *error)
{
    segsim_board *board = loop->session->run.board;
    const int64_t ready_ns = segsim_ready_at(board);
    bool ended = false;
    if (!loop->traffic_runs || now_ns(loop) < ready_ns) {
        segsim_advance_to(board, loop->traffic_runs ? earlier(until_ns, ready_ns) : until_ns);
        return true;
    }
    if (!loop->traffic->run(loop->traffic->context, until_ns, &ended, error))
        return false;
    if (!ended && now_ns(loop) >= loop->cutoff_ns && !loop->has_waits)
        console_note(&loop->session->console,
                     "stopped after %s of simulated time; --for sets another",
                     duration_name(loop->cutoff_ns).text);
    if (ended || now_ns(loop) >= earlier(loop->cutoff_ns, loop->session->end_ns))
        end_traffic(loop, ended);
    return true;
}

static bool is_over(const struct loop *loop)
{
    const struct session *session = loop->session;
    if (now_ns(loop) >= earlier(session->end_ns, MAX_DURATION_NS))
        return true;
    return session->end_ns == NEVER && !session->window && !loop->traffic_runs &&
           now_ns(loop) >= loop->settled_ns && !scenario_has_more(loop);
}

static double progress_of(const struct loop *loop)
{
    const int64_t end_ns = earlier(loop->session->end_ns, loop->cutoff_ns);
    if (end_ns != NEVER)
        return (double)now_ns(loop) / (double)later(end_ns, 1);
    if (loop->traffic)
        return loop->traffic->progress ? loop->traffic->progress(loop->traffic->context) : -1;
    return waits_ns_of(loop) > (double)now_ns(loop) ? (double)now_ns(loop) / waits_ns_of(loop) : -1;
}

static bool statement_is_due(struct loop *loop)
{
    const bool all_quiet = !loop->traffic_runs && now_ns(loop) >= loop->settled_ns;
    if (waits_for_end(loop) && (all_quiet || now_ns(loop) >= loop->session->end_ns))
        segsim_scenario_resume(loop->scenario);
    if (!has_statement(loop) || segsim_scenario_due(loop->scenario) > now_ns(loop))
        return false;
    /* At the very end of --for, expectations still run; nothing else does. */
    return now_ns(loop) < loop->session->end_ns ||
           segsim_scenario_number(loop->scenario, SEGSIM_SCENARIO_NEXT_ACTS) == 0;
}

bool session_has_lost_output(const struct session *session)
{
    return ferror(stdout) || ferror(session->console.stream);
}

static bool must_stop(const struct session *session)
{
    return signals_interruption() || (session->dump && ferror(session->dump)) ||
           session_has_lost_output(session);
}

/* A transfer of ordinary length is finished first: it may be a program's answer to Ctrl-C. */
static int must_stop_at_once(void *context)
{
    struct session *session = context;
    if (!must_stop(session))
        return false;
    if (!session->interrupted_wall_ns)
        session->interrupted_wall_ns = wall_clock_ns();
    return wall_clock_ns() - session->interrupted_wall_ns > MILLISECONDS(100);
}

static bool take_turns(struct loop *loop, struct error *error)
{
    struct session *session = loop->session;
    for (uint64_t steps = 0; !must_stop(session); steps++) {
        int64_t allowed_ns = NEVER;
        /* A `within` that has held takes the rest of its time off. */
        loop->cutoff_ns = choose_cutoff(loop);
        if (loop->traffic_runs && now_ns(loop) >= loop->cutoff_ns &&
            segsim_scenario_due(loop->scenario) <= now_ns(loop))
            end_traffic(loop, false);
        console_news_in_passing(&session->console);
        if (!scenario_has_more(loop))
            segsim_scenario_end(loop->scenario);
        if (session->window && !pictures_pace_window(session, &allowed_ns))
            break;
        if (statement_is_due(loop)) {
            if (!worked(segsim_scenario_step(loop->scenario), session->run.board, error))
                return false;
        } else if (is_over(loop)) {
            break;
        } else if (!pass_time(loop, earlier(horizon_ns(loop), allowed_ns), error)) {
            return false;
        }
        if (session->console.shows_progress && (loop->traffic || session->dump || steps % 256 == 0))
            console_progress(&session->console, progress_of(loop));
    }
    return true;
}

bool session_loop(struct session *session, const struct traffic *traffic, struct error *error)
{
    segsim_board *board = session->run.board;
    struct loop loop = {session,         traffic, session->run.scripts[SCRIPT_FILE],
                        traffic != NULL, NEVER,   0,
                        false,           false};
    loop.has_waits = waits_ns_of(&loop) > 0;

    segsim_set_cancel(board, must_stop_at_once, session);
    const bool good = take_turns(&loop, error);
    segsim_set_cancel(board, NULL, NULL);
    if (loop.traffic_runs)
        end_traffic(&loop, false);
    if (now_ns(&loop) >= session->end_ns && has_statement(&loop))
        console_note(&session->console, "--for ended the run before the end of the scenario");
    const bool out_of_time = now_ns(&loop) >= MAX_DURATION_NS && session->end_ns == NEVER &&
                             (scenario_has_more(&loop) || loop.traffic_was_stopped);
    if (good && out_of_time)
        return FAIL_AT(error, session->run.name, 0,
                       "simulated time would pass its limit of 100 years");
    return good;
}
