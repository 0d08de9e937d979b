/* Opens the outputs, steps each job to its verdict, and then writes the outputs. */
#include "frontends/cli/outputs.h"
#include "frontends/cli/parallel.h"
#include "frontends/cli/restart.h"
#include "frontends/cli/signals.h"
#include "support/wall_clock.h"

#include <string.h>
#include <unistd.h>

/* A dump makes time slow, so it passes in slices, between which Ctrl-C is noticed. */
#define DUMP_SLICE_NS SECONDS(1)
/* A transfer of ordinary length is finished first: it may be a program's answer to Ctrl-C. */
#define TRANSFER_GRACE_NS MILLISECONDS(100)

struct runner {
    const struct job_kind *kind;
    struct outputs outputs;
    struct results results;
    struct job *job; /* the one that is running */
    int64_t stopped_wall_ns;
    bool window_is_closed;
};

/* Whether what the job prints is being lost, as to a closed pipe or a full disk. */
static bool has_lost_output(const struct job *job)
{
    return ferror(stdout) || ferror(job->console.stream);
}

static bool check_console(const struct job *job, struct error *error)
{
    return outputs_flush_stdout(error) &&
           (!has_lost_output(job) || FAIL(error, "cannot write standard error"));
}

static bool must_stop(const struct runner *runner)
{
    return signals_interruption() || (runner->outputs.dump && ferror(runner->outputs.dump)) ||
           has_lost_output(runner->job);
}

static int must_stop_at_once(void *context)
{
    struct runner *runner = context;
    if (!must_stop(runner))
        return false;
    if (!runner->stopped_wall_ns)
        runner->stopped_wall_ns = wall_clock_ns();
    return wall_clock_ns() - runner->stopped_wall_ns > TRANSFER_GRACE_NS;
}

static int64_t end_of_slice_ns(const struct outputs *outputs)
{
    const int64_t now_ns = segsim_now(outputs->board);
    if (!outputs->dump || (outputs->dump_to_ns >= 0 && now_ns >= outputs->dump_to_ns))
        return NEVER;
    return later(now_ns, outputs->dump_from_ns) + DUMP_SLICE_NS;
}

/* Serves the window. False if its user, or a file that has changed, ends the run. */
static bool serve_window(struct runner *runner, int64_t *limit_ns)
{
    const enum segsim_window_state state = pictures_poll_window(&runner->job->pictures, limit_ns);
    if (state == SEGSIM_WINDOW_RESTARTS)
        restart_request();
    runner->window_is_closed = state == SEGSIM_WINDOW_CLOSED;
    return !runner->window_is_closed && !restart_is_due();
}

static void serve_debugger(const struct job *job, bool is_over)
{
    if (job->between_steps)
        job->between_steps(job->between_steps_context, is_over);
}

static bool step_until_over(struct runner *runner, struct error *error)
{
    struct job *job = runner->job;
    const bool steps_are_slow = job->session.traffic || runner->outputs.dump;
    bool is_over = false;
    for (uint64_t steps = 0; !is_over && !must_stop(runner); steps++) {
        int64_t limit_ns = NEVER;
        console_update_midway(&job->console);
        serve_debugger(job, false);
        if (job->pictures.window && !serve_window(runner, &limit_ns))
            break;
        if (job->pictures.window && segsim_now(job->session.run.board) >= limit_ns)
            continue;
        if (!session_step(&job->session, earlier(limit_ns, end_of_slice_ns(&runner->outputs)),
                          &is_over, error))
            return false;
        if (job->console.shows_progress && (steps_are_slow || steps % 256 == 0))
            console_progress(&job->console, session_progress(&job->session));
    }
    return true;
}

static bool begin(struct job *job, struct error *error)
{
    const struct options *options = job->options;
    /* After Ctrl-C the remaining scenarios get their verdicts, but no program is started. */
    const bool is_left_out = signals_interruption() && jobs_are_several(options);
    const struct traffic *traffic = is_left_out ? NULL : job->traffic;
    if (is_left_out)
        segsim_set_traffic(job->session.run.board, SEGSIM_TRAFFIC_NONE);
    /* One of several jobs may be in a process of its own, so it has drawn nothing so far. */
    if (jobs_are_several(options) && !pictures_load_artwork(&job->pictures, error))
        return false;
    /* A program's own output would run into the progress line. */
    job->console.shows_progress = isatty(STDERR_FILENO) && !option(options, "--quiet") &&
                                  !option(options, "--window") && !job->program &&
                                  !job->between_steps;
    job->console.began_wall_ns = wall_clock_ns();
    return (!option(options, "--window") || signals_interruption() ||
            pictures_open_window(&job->pictures, job->console.stream, restart_is_possible(options),
                                 error)) &&
           session_begin(&job->session, traffic, error);
}

static bool run_one(struct runner *runner, struct error *error)
{
    struct job *job = runner->job;
    struct session *session = &job->session;
    struct error later_error;
    if (!begin(job, error))
        return false;
    segsim_set_cancel(session->run.board, must_stop_at_once, runner);
    bool good = step_until_over(runner, error);
    segsim_set_cancel(session->run.board, NULL, NULL);
    good &= session_end(session, good ? error : &later_error);
    console_clear_progress(&job->console);
    console_update_midway(&job->console);
    serve_debugger(job, true);
    const bool has_window = job->pictures.window && !runner->window_is_closed;
    const bool restarts = has_window && restart_is_due();
    pictures_close_window(
        &job->pictures,
        restarts || (has_window && option(job->options, "--watch") && !signals_interruption()));
    good &= session_release_traffic(session, good ? error : &later_error);
    /* A run that is given up has no verdict and no outputs. */
    if (!good || restarts || !check_console(job, error))
        return false;
    good = session_conclude(session, signals_interruption(), error);
    console_update(&job->console);
    return good;
}

/* The verdict of a single job is printed later, once its reports have been written too. */
static json_t *run_to_result(struct runner *runner, struct job *job, struct error *error)
{
    runner->job = job;
    if (!run_one(runner, error) || !outputs_write(&runner->outputs, job, error))
        return NULL;
    json_t *result = job_result(job, error);
    if (result && jobs_are_several(job->options))
        console_verdict(&job->console);
    return result;
}

static bool run_in_turn(struct runner *runner, struct job *const *jobs, size_t first, size_t count,
                        struct error *error)
{
    for (size_t i = first; i < count; i++) {
        json_t *result = run_to_result(runner, jobs[i], error);
        if (!result || !results_add(&runner->results, result, error))
            return false;
        /* The first job's board and console serve the outputs to the end. */
        if (i > 0) {
            runner->kind->close(jobs[i]);
            memset(jobs[i], 0, runner->kind->size);
        }
    }
    return true;
}

static json_t *run_in_worker(void *context, struct job *job, struct error *error)
{
    struct runner *runner = context;
    json_t *result = run_to_result(runner, job, error);
    runner->kind->close(job);
    return result;
}

static bool run_all(struct runner *runner, struct job *const *jobs, size_t count, size_t at_once,
                    struct error *error)
{
    const struct parallel_plan plan = {jobs, count, at_once, run_in_worker, runner};
    struct results *results = &runner->results;
    struct console *console = &jobs[0]->console;
    size_t done = 0;
    if (!results_open(results, jobs[0]->options, error) ||
        (count > 1 && at_once > 1 && !parallel_run(&plan, results, &done, error)) ||
        !run_in_turn(runner, jobs, done, count, error) ||
        !results_write(results, runner->outputs.files, error) ||
        !outputs_close(&runner->outputs, error))
        return false;
    if (count == 1)
        console_verdict(console);
    /* No file is replaced if the verdict cannot be printed. */
    if (!check_console(jobs[0], error) ||
        (!signals_interruption() && !results_update(results, console->stream, error)))
        return false;
    results_print(results, console->stream);
    return check_console(jobs[0], error);
}

/* Opening a named pipe waits for its reader, and Ctrl-C must end that. */
static bool open_outputs(struct outputs *outputs, struct job *const *jobs, size_t count,
                         struct error *error)
{
    signals_catch(BLOCKED_CALLS_FAIL);
    const bool opened = outputs_open_for_jobs(outputs, jobs, count, error);
    signals_catch(BLOCKED_CALLS_RESUME);
    signals_remove_on_death(outputs->files);
    restart_watch(jobs[0]->options, outputs->files);
    return opened;
}

int jobs_run(const struct job_kind *kind, struct job *const *jobs, size_t count, size_t at_once,
             struct error *error)
{
    struct runner runner = {.kind = kind};
    const bool opened = open_outputs(&runner.outputs, jobs, count, error);
    bool good = opened && run_all(&runner, jobs, count, at_once, error);
    signals_remove_on_death(NULL);
    good = good && outputs_commit(&runner.outputs, error);
    const int status = good ? results_status(&runner.results) : EXIT_TROUBLE;
    results_free(&runner.results);
    outputs_free(&runner.outputs);
    if (signals_interruption() && (good || !opened))
        return EXIT_SIGNALLED + signals_interruption();
    return status;
}
