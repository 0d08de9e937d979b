#include "frontends/session/session.h"

#include "frontends/session/loop.h"
#include "frontends/session/outputs.h"
#include "frontends/session/pictures.h"
#include "frontends/session/signals.h"
#include "support/wall_clock.h"

#include <unistd.h>

static bool check_at_end(struct session *session, struct error *error)
{
    struct run *run = &session->run;
    segsim_scenario *flags_script = run->scripts[SCRIPT_EXPECT_FLAGS];
    segsim_scenario_end(run->scripts[SCRIPT_FILE]);
    bool good = worked(segsim_finish(run->board), run->board, error);
    console_news(&session->console);
    while (good && segsim_scenario_number(flags_script, SEGSIM_SCENARIO_HAS_STATEMENT) == 1) {
        good = worked(segsim_scenario_step(flags_script), run->board, error);
        console_news(&session->console);
    }
    return good;
}

static void judge(struct run *run)
{
    for (unsigned n = 0; n < SCRIPT_COUNT; n++) {
        const segsim_scenario *script = run->scripts[n];
        for (size_t i = 0; i < segsim_expectation_count(script); i++) {
            const bool ran = expectation_whole(script, i, SEGSIM_EXPECTATION_RUNS) > 0;
            run->checks += ran;
            run->skipped += !ran;
            run->failures += expectation_whole(script, i, SEGSIM_EXPECTATION_FAILURES) > 0;
        }
    }
    run->interrupted = signals_interruption() != 0;
    run->passed = run->failures == 0 && run->traffic_status == 0 && !run->interrupted &&
                  !(run->strict && run_warnings(run) > 0);
}

static bool check_console(const struct session *session, struct error *error)
{
    return outputs_flush_stdout(error) &&
           (!session_has_lost_output(session) || FAIL(error, "cannot write standard error"));
}

static bool run_one(struct session *session, const struct traffic *traffic, struct error *error)
{
    const struct options *options = session->options;
    /* A program's or firmware's own output would run into the progress line. */
    session->console.shows_progress = isatty(STDERR_FILENO) && !option(options, FLAG_QUIET) &&
                                      !option(options, FLAG_WINDOW) &&
                                      options->command != COMMAND_EXEC;
    session->console.began_wall_ns = wall_clock_ns();
    if (option(options, FLAG_WINDOW) && !signals_interruption() &&
        !pictures_open_window(session, error))
        return false;
    if (traffic && traffic->begin && !traffic->begin(traffic->context, error))
        return false;

    struct error later_error;
    bool good = session_loop(session, traffic, error);
    console_clear_progress(&session->console);
    console_news_in_passing(&session->console);
    pictures_close_window(session);
    if (traffic && traffic->end)
        good = traffic->end(traffic->context, good ? error : &later_error) && good;
    if (!good || !check_console(session, error) || !check_at_end(session, error))
        return false;
    judge(&session->run);
    return true;
}

static int exit_status(const struct session *sessions, size_t count)
{
    if (signals_interruption())
        return EXIT_SIGNALLED + signals_interruption();
    if (sessions[0].run.traffic_status)
        return sessions[0].run.traffic_status;
    for (size_t i = 0; i < count; i++)
        if (!sessions[i].run.passed)
            return EXIT_FAILED;
    return EXIT_PASSED;
}

/* Opening a named pipe waits for its reader, and Ctrl-C must end that. */
static bool open_outputs(struct outputs *outputs, struct session *sessions, size_t count,
                         struct error *error)
{
    signals_catch(BLOCKED_CALLS_FAIL);
    const bool opened = outputs_open(outputs, sessions, count, error);
    signals_catch(BLOCKED_CALLS_RESUME);
    for (size_t i = 0; i < FLAG_COUNT; i++)
        signals_note_unfinished(i, outputs->files[i].temporary);
    signals_note_unfinished(FLAG_COUNT, outputs->gtkw.temporary);
    return opened;
}

static bool run_all(struct outputs *outputs, struct session *sessions, size_t count,
                    const struct traffic *traffic, struct error *error)
{
    for (size_t i = 0; i < count; i++) {
        if (!run_one(&sessions[i], traffic, error))
            return false;
        if (i + 1 == count)
            break;
        sessions[i].run.next = &sessions[i + 1].run;
        console_verdict(&sessions[i].console);
    }
    if (!outputs_complete(outputs, sessions, error))
        return false;
    /* The verdict is an output too, so no file is replaced unless it arrives. */
    console_verdict(&sessions[count - 1].console);
    return check_console(&sessions[count - 1], error);
}

int sessions_run(struct session *sessions, size_t count, const struct traffic *traffic,
                 struct error *error)
{
    struct outputs outputs = {0};
    const bool opened = open_outputs(&outputs, sessions, count, error);
    bool good = opened && run_all(&outputs, sessions, count, traffic, error);
    for (size_t i = 0; i < MAX_UNFINISHED; i++)
        signals_note_unfinished(i, NULL);
    good = good && outputs_commit_files(&outputs, error);
    outputs_discard(&outputs, sessions[0].run.board);
    if (!opened && signals_interruption())
        return EXIT_SIGNALLED + signals_interruption();
    return good ? exit_status(sessions, count) : EXIT_TROUBLE;
}
