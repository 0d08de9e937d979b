#include "frontends/cli/outputs.h"

#include "frontends/report/json.h"
#include "frontends/report/junit.h"

#include <segsim/records.h>

#include <errno.h>
#include <string.h>

bool outputs_flush_stdout(struct error *error)
{
    errno = 0;
    if (fflush(stdout) == 0 && !ferror(stdout))
        return true;
    return FAIL(error, "cannot write standard output%s%s", errno ? ": " : "",
                errno ? strerror(errno) : "");
}

FILE *outputs_stream(const struct outputs *outputs, enum flag flag)
{
    return segsim_outputs_stream(outputs->files, flags[flag].name);
}

/* Inputs. */

static bool protect(const struct outputs *outputs, const char *path, struct error *error)
{
    return worked(segsim_outputs_protect(outputs->files, path), outputs->board, error);
}

static bool protect_glass(const struct outputs *outputs, segsim_board *board, struct error *error)
{
    return worked(segsim_outputs_protect_glass(outputs->files, board), outputs->board, error) &&
           pictures_protect_links(outputs->files, board, error);
}

static bool is_built_in(const char *glass)
{
    for (size_t i = 0; glass && segsim_list_name(SEGSIM_LIST_GLASSES, i); i++)
        if (text_equal(glass, segsim_list_name(SEGSIM_LIST_GLASSES, i)))
            return true;
    return false;
}

/* A program may read any file that it is told of. --glass is the user's file even if it is unused.
 */
static bool protect_arguments(const struct outputs *outputs, const struct job *job,
                              struct error *error)
{
    const struct options *options = job->options;
    const char *glass = option(options, FLAG_GLASS);
    const char *const paths[] = {"/dev/stdin", job->program, option(options, FLAG_SCENARIO),
                                 option(options, FLAG_PRESET), is_built_in(glass) ? NULL : glass};
    bool good = true;
    for (size_t i = 0; good && i < COUNT_OF(paths); i++)
        good = protect(outputs, paths[i], error);
    for (char **operand = options->operands; good && *operand; operand++) {
        const char *equals = job->program ? strchr(*operand, '=') : NULL;
        good = protect(outputs, *operand, error) &&
               protect(outputs, equals ? equals + 1 : NULL, error);
    }
    return good;
}

static bool protect_inputs(const struct outputs *outputs, struct job *jobs, size_t count,
                           struct error *error)
{
    bool good = protect_arguments(outputs, jobs, error);
    for (size_t i = 0; good && i < count; i++)
        good = protect_glass(outputs, jobs[i].session.run.board, error);
    for (size_t i = 0; good && i < count; i++)
        for (unsigned n = 0; good && n < SCRIPT_COUNT; n++)
            good = worked(
                segsim_outputs_protect_pictures(outputs->files, jobs[i].session.run.scripts[n]),
                outputs->board, error);
    return good;
}

/* Opening. */

static bool begin(struct outputs *outputs, segsim_board *board, struct error *error)
{
    outputs->board = board;
    outputs->files = segsim_outputs_new(board);
    return outputs->files || FAIL_MEMORY(error);
}

static bool open_files(const struct outputs *outputs, const struct options *options,
                       struct error *error)
{
    int result = SEGSIM_OK;
    for (unsigned flag = 0; result == SEGSIM_OK && flag < FLAG_COUNT; flag++)
        if (flags[flag].kind == OUTPUT && flag != FLAG_VCD)
            result = segsim_outputs_add(outputs->files, flags[flag].name, option(options, flag));
    return worked(result == SEGSIM_OK ? segsim_outputs_open(outputs->files) : result,
                  outputs->board, error);
}

bool outputs_open_for_board(struct outputs *outputs, const struct options *options,
                            segsim_board *board, struct error *error)
{
    return begin(outputs, board, error) && protect_glass(outputs, board, error) &&
           open_files(outputs, options, error);
}

static bool shape_dump(const struct options *options, segsim_board *board, struct error *error)
{
    static const enum flag need_a_dump[] = {FLAG_TIMESCALE, FLAG_VCD_INTERNALS};
    int64_t step_ns = 1;
    if (option(options, FLAG_PROBE) && !option(options, FLAG_VCD) && !option(options, FLAG_SCOPE))
        return FAIL(error, "--probe shapes a dump, so it needs --vcd; or --scope, for a picture");
    for (size_t i = 0; i < COUNT_OF(need_a_dump) && !option(options, FLAG_VCD); i++)
        if (option(options, need_a_dump[i]))
            return FAIL(error, "%s shapes a dump, so it needs --vcd", flags[need_a_dump[i]].name);
    return option_quantity(options, FLAG_TIMESCALE,
                           (struct range){QUANTITY_DURATION, 1, SECONDS(1)}, &step_ns, error) &&
           (worked(segsim_shape_dump(board, step_ns, option(options, FLAG_VCD_INTERNALS) != NULL),
                   board, error) ||
            option_blame(FLAG_TIMESCALE, error));
}

static bool add_dump(struct outputs *outputs, const struct job *job, struct error *error)
{
    const struct options *options = job->options;
    outputs->dump_from_ns = outputs->dump_to_ns = -1;
    return shape_dump(options, outputs->board, error) &&
           option_quantity(options, FLAG_VCD_FROM, DURATION_RANGE, &outputs->dump_from_ns, error) &&
           option_quantity(options, FLAG_VCD_TO, DURATION_RANGE, &outputs->dump_to_ns, error) &&
           worked(segsim_outputs_add_dump(outputs->files, option(options, FLAG_VCD),
                                          outputs->dump_from_ns, outputs->dump_to_ns,
                                          job->session.end_ns),
                  outputs->board, error);
}

/* The dump was added first, so it is output 0. */
static bool attach_streams(struct outputs *outputs, struct job *job, struct error *error)
{
    const char *path = option(job->options, FLAG_VCD);
    FILE *transcript = outputs_stream(outputs, FLAG_TO_SCENARIO);
    outputs->dump = outputs_stream(outputs, FLAG_VCD);
    if (path && text_ends_with(path, ".fst")) {
        outputs->fst = (struct fst_converter){path, segsim_outputs_temporary(outputs->files, 0),
                                              .placeholder = outputs->dump};
        if (!fst_start(&outputs->fst, error))
            return false;
        outputs->dump = outputs->fst.input;
        job->console.progress_remark = "vcd2fst is converting it, which is slow";
    }
    return worked(segsim_outputs_start_dump(outputs->files, outputs->fst.input), outputs->board,
                  error) &&
           (!transcript ||
            worked(segsim_attach_stream(outputs->board, SEGSIM_RECORD_SCENARIO, transcript,
                                        option(job->options, FLAG_TO_SCENARIO)),
                   outputs->board, error));
}

bool outputs_open_for_jobs(struct outputs *outputs, struct job *jobs, size_t count,
                           struct error *error)
{
    return begin(outputs, jobs->session.run.board, error) &&
           protect_inputs(outputs, jobs, count, error) && add_dump(outputs, jobs, error) &&
           open_files(outputs, jobs->options, error) && attach_streams(outputs, jobs, error);
}

/* Completing. */

static void show_packing(void *context)
{
    struct console *console = context;
    console->progress_remark = "vcd2fst is packing the file";
    if (console->shows_progress)
        console_progress(console, -1);
}

static bool complete_fst(struct outputs *outputs, struct console *console, struct error *error)
{
    segsim_detach_streams(outputs->board);
    const bool good = fst_finish(&outputs->fst, show_packing, console, error);
    console_clear_progress(console);
    return good;
}

bool outputs_write(struct outputs *outputs, struct job *jobs, struct error *error)
{
    FILE *scope = outputs_stream(outputs, FLAG_SCOPE);
    FILE *json = outputs_stream(outputs, FLAG_JSON);
    FILE *junit = outputs_stream(outputs, FLAG_JUNIT);
    if (segsim_now(outputs->board) < outputs->dump_from_ns)
        session_note(&jobs->session,
                     "the run ended at %s, before --vcd-from, so the dump has only its last moment",
                     duration_name(segsim_now(outputs->board)).text);
    outputs->dump = NULL;
    return (!outputs->fst.input || complete_fst(outputs, &jobs->console, error)) &&
           pictures_write(&jobs->pictures, outputs_stream(outputs, FLAG_PNG),
                          outputs_stream(outputs, FLAG_SVG), error) &&
           (!scope || pictures_write_scope(&jobs->pictures, jobs->options, scope, error)) &&
           (!json || report_write(json, &jobs->session.run, error)) &&
           (!junit || junit_write(junit, &jobs->session.run, error));
}

bool outputs_close(struct outputs *outputs, struct error *error)
{
    return worked(segsim_outputs_close(outputs->files), outputs->board, error);
}

bool outputs_commit(struct outputs *outputs, struct error *error)
{
    return outputs_flush_stdout(error) &&
           worked(segsim_outputs_commit(outputs->files), outputs->board, error);
}

void outputs_free(struct outputs *outputs)
{
    segsim_detach_streams(outputs->board);
    fst_abandon(&outputs->fst);
    segsim_outputs_free(outputs->files);
}
