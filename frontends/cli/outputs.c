#include "frontends/cli/outputs.h"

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

/* Any argument of a program may be a file that it reads. An unused --glass is protected too. */
static bool protect_arguments(const struct outputs *outputs, const struct options *options,
                              const char *program, struct error *error)
{
    const char *glass = option(options, "--glass");
    size_t index = 0;
    const bool is_file = glass && !list_find(SEGSIM_LIST_GLASSES, glass, &index);
    const char *const paths[] = {"/dev/stdin", program, option(options, "--preset"),
                                 is_file ? glass : NULL};
    bool good = true;
    for (size_t i = 0; good && i < COUNT_OF(paths); i++)
        good = protect(outputs, paths[i], error);
    for (const char *const *path = option_list(options, "--scenario"); good && *path; path++)
        good = protect(outputs, *path, error);
    for (char **operand = options->operands; good && *operand; operand++) {
        const char *equals = program ? strchr(*operand, '=') : NULL;
        good = protect(outputs, *operand, error) &&
               protect(outputs, equals ? equals + 1 : NULL, error);
    }
    return good;
}

static bool protect_inputs(const struct outputs *outputs, struct job *const *jobs, size_t count,
                           struct error *error)
{
    bool good = protect_arguments(outputs, jobs[0]->options, jobs[0]->program, error) &&
                worked(segsim_outputs_protect_pictures(outputs->files, jobs[0]->preset),
                       outputs->board, error);
    for (const char *const *source = jobs[0]->sources; good && source && *source; source++)
        good = protect(outputs, *source, error);
    for (size_t i = 0; good && i < count; i++)
        good = protect_glass(outputs, jobs[i]->session.run.board, error);
    for (size_t i = 0; good && i < count; i++)
        for (unsigned n = 0; good && n < SCRIPT_COUNT; n++)
            good = worked(
                segsim_outputs_protect_pictures(outputs->files, jobs[i]->session.run.scripts[n]),
                outputs->board, error);
    return good;
}

/* Opening. */

static bool open_files(const struct outputs *outputs, const struct options *options,
                       struct error *error)
{
    for (const struct flag *flag = flags; flag->name; flag++)
        if (flag->kind == OUTPUT && strcmp(flag->name, "--vcd") != 0 &&
            segsim_outputs_add(outputs->files, flag->name, option(options, flag->name)) !=
                SEGSIM_OK)
            return worked(SEGSIM_ERROR, outputs->board, error);
    return worked(segsim_outputs_open(outputs->files), outputs->board, error);
}

static bool begin(struct outputs *outputs, segsim_board *board, struct error *error)
{
    outputs->board = board;
    outputs->files = segsim_outputs_new(board);
    return outputs->files || FAIL_MEMORY(error);
}

bool outputs_open_for_board(struct outputs *outputs, const struct options *options,
                            segsim_board *board, struct error *error)
{
    return begin(outputs, board, error) && protect_arguments(outputs, options, NULL, error) &&
           protect_glass(outputs, board, error) && open_files(outputs, options, error);
}

static bool shape_dump(const struct options *options, segsim_board *board, struct error *error)
{
    static const char *const need_a_dump[] = {"--timescale", "--vcd-internals"};
    int64_t step_ns = 1;
    if (option(options, "--probe") && !option(options, "--vcd") && !option(options, "--scope") &&
        !option(options, "--spice"))
        return FAIL(error, "--probe needs --vcd, --scope or --spice to show its element in");
    for (size_t i = 0; i < COUNT_OF(need_a_dump) && !option(options, "--vcd"); i++)
        if (option(options, need_a_dump[i]))
            return FAIL(error, "%s applies to a dump, so it needs --vcd", need_a_dump[i]);
    return option_quantity(options, "--timescale", (struct range){QUANTITY_DURATION, 1, SECONDS(1)},
                           &step_ns, error) &&
           (worked(segsim_shape_dump(board, step_ns, option(options, "--vcd-internals") != NULL),
                   board, error) ||
            option_blame("--timescale", error));
}

static bool add_dump(struct outputs *outputs, const struct job *job, struct error *error)
{
    const struct options *options = job->options;
    outputs->dump_from_ns = outputs->dump_to_ns = -1;
    return shape_dump(options, outputs->board, error) &&
           option_quantity(options, "--vcd-from", DURATION_RANGE, &outputs->dump_from_ns, error) &&
           option_quantity(options, "--vcd-to", DURATION_RANGE, &outputs->dump_to_ns, error) &&
           worked(segsim_outputs_add_dump(outputs->files, option(options, "--vcd"),
                                          outputs->dump_from_ns, outputs->dump_to_ns,
                                          job->session.end_ns),
                  outputs->board, error);
}

/* The dump was added first, so it is output 0. */
static bool attach_streams(struct outputs *outputs, struct job *job, struct error *error)
{
    const char *path = option(job->options, "--vcd");
    FILE *transcript = segsim_outputs_stream(outputs->files, "--to-scenario");
    outputs->dump = segsim_outputs_stream(outputs->files, "--vcd");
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
                                        option(job->options, "--to-scenario")),
                   outputs->board, error));
}

bool outputs_open_for_jobs(struct outputs *outputs, struct job *const *jobs, size_t count,
                           struct error *error)
{
    return begin(outputs, jobs[0]->session.run.board, error) &&
           protect_inputs(outputs, jobs, count, error) && add_dump(outputs, jobs[0], error) &&
           open_files(outputs, jobs[0]->options, error) && attach_streams(outputs, jobs[0], error);
}

/* Completing. */

static bool complete_fst(struct outputs *outputs, struct console *console, struct error *error)
{
    segsim_detach_streams(outputs->board);
    console->progress_remark = "vcd2fst is packing the file";
    const bool good = fst_finish(&outputs->fst, console, error);
    console_clear_progress(console);
    return good;
}

static bool write_deck(segsim_board *board, const struct options *options, FILE *stream,
                       struct error *error)
{
    return worked(segsim_write_spice(board, option_list(options, "--probe"), stream), board,
                  error) ||
           option_blame("--spice", error);
}

bool outputs_write(struct outputs *outputs, struct job *job, struct error *error)
{
    FILE *scope = segsim_outputs_stream(outputs->files, "--scope");
    FILE *deck = segsim_outputs_stream(outputs->files, "--spice");
    if (segsim_now(outputs->board) < outputs->dump_from_ns)
        session_note(&job->session,
                     "the run ended at %s, before --vcd-from, so the dump has only its last moment",
                     duration_name(segsim_now(outputs->board)).text);
    outputs->dump = NULL;
    return (!outputs->fst.input || complete_fst(outputs, &job->console, error)) &&
           pictures_write(&job->pictures, segsim_outputs_stream(outputs->files, "--png"),
                          segsim_outputs_stream(outputs->files, "--svg"), error) &&
           (!scope || pictures_write_scope(&job->pictures, job->options, scope, error)) &&
           (!deck || write_deck(outputs->board, job->options, deck, error));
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
