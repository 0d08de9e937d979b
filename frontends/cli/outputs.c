#include "frontends/cli/outputs.h"

#include "frontends/cli/pictures.h"
#include "sim/dump.h"
#include "sim/glass/glass.h"
#include "sim/scenario/transcript.h"

#include <errno.h>
#include <stdlib.h>

static const enum flag file_flags[] = {FLAG_VCD,   FLAG_PNG, FLAG_SVG,  FLAG_JSON,
                                       FLAG_JUNIT, FLAG_CSV, FLAG_PLOT, FLAG_TO_SCENARIO};

static bool is_stdout(const char *path)
{
    return path &&
           text_find(path, (const char *const[]){"-", "/dev/stdout", "/dev/fd/1", NULL}) >= 0;
}

bool outputs_use_stdout(const struct options *options)
{
    for (size_t i = 0; i < COUNT_OF(file_flags); i++)
        if (is_stdout(option(options, file_flags[i])))
            return true;
    return false;
}

static bool check_clash(const struct options *options, const char *path, size_t earlier_flags,
                        const char *const *inputs, struct error *error)
{
    for (size_t i = 0; i < earlier_flags; i++) {
        const char *other = option(options, file_flags[i]);
        if (other && (is_stdout(path) ? is_stdout(other) : paths_collide(path, other)))
            return FAIL(error, "%s is also the file of --%s", path, flags[file_flags[i]].name);
    }
    for (; *inputs && !is_stdout(path); inputs++)
        if (paths_collide(*inputs, path))
            return FAIL(error, "%s is an input of this run, and would be overwritten", path);
    return true;
}

static bool open_gtkw(struct outputs *outputs, const struct options *options,
                      const char *const *inputs, struct error *error)
{
    /* A pipe or a device has nothing beside it. */
    if (!outputs->files[FLAG_VCD].temporary)
        return true;
    char *path = dump_gtkw_path(outputs->files[FLAG_VCD].path);
    const bool opened = path ? check_clash(options, path, COUNT_OF(file_flags), inputs, error) &&
                                   output_open(&outputs->gtkw, path, error)
                             : FAIL_MEMORY(error);
    free(path);
    return opened;
}

bool outputs_open_files(struct outputs *outputs, const struct options *options,
                        const char *const *inputs, struct error *error)
{
    for (size_t i = 0; i < COUNT_OF(file_flags); i++) {
        const enum flag flag = file_flags[i];
        const char *path = option(options, flag);
        if (path && !check_clash(options, path, i, inputs, error))
            return option_blame(flag, error);
        if (path && !output_open(&outputs->files[flag], path, error))
            return false;
    }
    return open_gtkw(outputs, options, inputs, error);
}

bool outputs_commit_files(struct outputs *outputs, struct error *error)
{
    bool good = output_flush(&outputs->gtkw, error);
    for (size_t i = 0; good && i < COUNT_OF(file_flags); i++)
        good = output_flush(&outputs->files[file_flags[i]], error);
    for (size_t i = 0; good && i < COUNT_OF(file_flags); i++)
        good = output_commit(&outputs->files[file_flags[i]], error);
    return good && output_commit(&outputs->gtkw, error);
}

static bool read_dump_options(const struct options *options, struct dump_options *dump,
                              struct error *error)
{
    static const enum flag need_a_dump[] = {FLAG_PROBE, FLAG_TIMESCALE, FLAG_VCD_INTERNALS};
    *dump = (struct dump_options){1, option(options, FLAG_VCD_INTERNALS) != NULL};
    for (size_t i = 0; i < COUNT_OF(need_a_dump) && !option(options, FLAG_VCD); i++)
        if (option(options, need_a_dump[i]))
            return FAIL(error, "--%s shapes a dump, so it needs --vcd", flags[need_a_dump[i]].name);
    if (!option_quantity(options, FLAG_TIMESCALE, (struct range){QUANTITY_DURATION, 1, SECONDS(1)},
                         &dump->tick_ns, error))
        return false;
    int64_t rest = dump->tick_ns;
    while (rest % 10 == 0)
        rest /= 10;
    return rest == 1 || FAIL(error, "--timescale: VCD allows 1, 10 or 100 of ns, us or ms, or 1s");
}

static bool attach_dump(struct outputs *outputs, struct segsim_board *board,
                        const struct dump_options *options, struct error *error)
{
    const struct output_file *file = &outputs->files[FLAG_VCD];
    if (!file->stream)
        return true;
    if (text_ends_with(file->path, ".fst") && !fst_start(&outputs->fst, file, error))
        return false;
    if (!dump_attach(board, outputs->fst.input ? outputs->fst.input : file->stream, options))
        return *error = board->error, false;
    return true;
}

static bool open_beside_inputs(struct outputs *outputs, const struct session *sessions,
                               size_t count, struct error *error)
{
    const struct options *options = sessions[0].options;
    const char **inputs = calloc(4 * count + 1, sizeof *inputs);
    size_t used = 0;
    if (!inputs)
        return FAIL_MEMORY(error);
    for (size_t i = 0; i < count; i++) {
        const struct glass *glass = sessions[i].board->glass;
        const char *const candidates[] = {options->operands[i], option(options, FLAG_SCENARIO),
                                          glass->name, glass->art};
        for (size_t n = 0; n < COUNT_OF(candidates); n++)
            if (candidates[n])
                inputs[used++] = candidates[n];
    }
    const bool opened = outputs_open_files(outputs, options, inputs, error);
    free(inputs);
    return opened;
}

bool outputs_open(struct outputs *outputs, struct session *sessions, size_t count,
                  struct error *error)
{
    struct segsim_board *board = sessions[0].board;
    const struct output_file *transcript = &outputs->files[FLAG_TO_SCENARIO];
    struct dump_options dump;
    if (!read_dump_options(sessions[0].options, &dump, error) ||
        !open_beside_inputs(outputs, sessions, count, error) ||
        !attach_dump(outputs, board, &dump, error))
        return false;
    if (transcript->stream)
        outputs->transcript = transcript_begin(board, transcript->stream, transcript->path);
    return !transcript->stream || outputs->transcript || FAIL_MEMORY(error);
}

static bool complete_dump(struct outputs *outputs, struct segsim_board *board, struct error *error)
{
    struct output_file *file = &outputs->files[FLAG_VCD];
    if (outputs->gtkw.stream)
        dump_write_gtkw(board, outputs->gtkw.stream, file->path);
    errno = dump_detach(board);
    return outputs->fst.input ? fst_finish(&outputs->fst, file, error) : output_flush(file, error);
}

bool outputs_complete(struct outputs *outputs, struct session *sessions, size_t count,
                      struct error *error)
{
    const struct output_file *files = outputs->files;
    if (outputs->transcript)
        transcript_end(outputs->transcript);
    return complete_dump(outputs, sessions[0].board, error) &&
           pictures_write(&sessions[0], files[FLAG_PNG].stream, files[FLAG_SVG].stream, error) &&
           (!files[FLAG_JSON].stream ||
            report_write(files[FLAG_JSON].stream, sessions, count, error)) &&
           (!files[FLAG_JUNIT].stream ||
            junit_write(files[FLAG_JUNIT].stream, sessions, count, error)) &&
           outputs_commit_files(outputs, error);
}

void outputs_discard(struct outputs *outputs, struct segsim_board *board)
{
    struct error ignored;
    if (board)
        dump_detach(board);
    if (outputs->fst.input)
        fst_finish(&outputs->fst, &outputs->files[FLAG_VCD], &ignored);
    transcript_free(outputs->transcript);
    for (size_t i = 0; i < COUNT_OF(file_flags); i++)
        output_discard(&outputs->files[file_flags[i]]);
    output_discard(&outputs->gtkw);
}
