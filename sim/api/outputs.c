/* <segsim/outputs.h> */
#include "sim/api/check.h"
#include "sim/board/records.h"
#include "sim/scenario/stored.h"

#include <segsim/glass.h>
#include <segsim/outputs.h>

#include <errno.h>
#include <stdlib.h>
#include <string.h>

struct segsim_outputs {
    segsim_board *board;
    struct file_set files;
};

segsim_outputs *segsim_outputs_new(segsim_board *board)
{
    segsim_outputs *outputs = allocate(board, sizeof *outputs);
    if (outputs)
        outputs->board = board;
    return outputs;
}

void segsim_outputs_free(segsim_outputs *outputs)
{
    if (!outputs)
        return;
    records_detach_streams(outputs->board);
    file_set_free(&outputs->files);
    free(outputs);
}

static bool add_use(segsim_outputs *outputs, const char *path, enum file_use use)
{
    return !path ||
           conflicts_add(&outputs->files.conflicts, path, use, NULL, &outputs->board->error);
}

int segsim_outputs_protect(segsim_outputs *outputs, const char *path)
{
    return status(outputs &&
                  (strcmp(or_empty(path), "-") == 0 || add_use(outputs, path, USE_INPUT)));
}

int segsim_outputs_protect_glass(segsim_outputs *outputs, const segsim_board *board)
{
    return status(outputs &&
                  add_use(outputs, segsim_glass_string(board, SEGSIM_GLASS_FILE), USE_INPUT) &&
                  add_use(outputs, segsim_glass_string(board, SEGSIM_GLASS_ART), USE_INPUT));
}

static bool add_reference(segsim_outputs *outputs, const char *path)
{
    char *difference = path_of_evidence(path, true);
    char *actual = path_of_evidence(path, false);
    const bool good = ((difference && actual) || FAIL_MEMORY(&outputs->board->error)) &&
                      add_use(outputs, path, USE_REFERENCE) &&
                      add_use(outputs, difference, USE_EVIDENCE) &&
                      add_use(outputs, actual, USE_EVIDENCE);
    free(difference);
    free(actual);
    return good;
}

static bool add_includes_and_stored(segsim_outputs *outputs, const segsim_scenario *scenario)
{
    bool good = true;
    for (size_t i = 0; good && i < scenario->includes.count; i++)
        good = add_use(outputs, scenario_file_of(scenario, scenario->includes.at[i]), USE_INPUT);
    for (size_t i = 0; good && i < scenario->stored_count; i++)
        good = add_use(outputs, scenario->stored[i].path,
                       scenario->is_updating ? USE_UPDATED : USE_SCREEN);
    return good;
}

int segsim_outputs_protect_pictures(segsim_outputs *outputs, const segsim_scenario *scenario)
{
    enum segsim_request request = SEGSIM_SAVE_PICTURE;
    const char *path = NULL;
    size_t line = 0;
    if (outputs && scenario && !add_includes_and_stored(outputs, scenario))
        return SEGSIM_ERROR;
    for (size_t i = 0; outputs && (path = segsim_scenario_picture(scenario, i, &request, &line));
         i++) {
        if (request == SEGSIM_SAVE_PICTURE ? add_use(outputs, path, USE_SCREENSHOT)
                                           : add_reference(outputs, path))
            continue;
        error_locate(&outputs->board->error, segsim_scenario_picture_file(scenario, i), line);
        return SEGSIM_ERROR;
    }
    return status(outputs != NULL);
}

const char *segsim_outputs_input(const segsim_outputs *outputs, size_t index)
{
    return outputs && index < outputs->files.conflicts.input_count
               ? outputs->files.conflicts.inputs[index]
               : NULL;
}

int segsim_outputs_add(segsim_outputs *outputs, const char *name, const char *path)
{
    return status(outputs && (!path || file_set_add(&outputs->files, or_empty(name), path, false,
                                                    &outputs->board->error)));
}

static bool set_span(segsim_board *board, int64_t from_ns, int64_t to_ns, int64_t end_ns)
{
    if (to_ns >= 0 && to_ns <= later(from_ns, 0))
        return FAIL(&board->error,
                    "--vcd-to is the time at which the dump ends, so it must be later than %s",
                    from_ns >= 0 ? "--vcd-from" : "0");
    if (from_ns > 0 && from_ns >= end_ns)
        return FAIL(&board->error, "--vcd-from must be earlier than --for, which ends the run");
    return segsim_set_dump_span(board, later(from_ns, 0), to_ns >= 0 ? to_ns : NEVER) == SEGSIM_OK;
}

int segsim_outputs_add_dump(segsim_outputs *outputs, const char *path, int64_t from_ns,
                            int64_t to_ns, int64_t end_ns)
{
    if (!outputs)
        return SEGSIM_ERROR;
    struct error *error = &outputs->board->error;
    if (!path)
        return status((from_ns < 0 && to_ns < 0) ||
                      FAIL(error, "--vcd-%s applies to a dump, so it needs --vcd",
                           from_ns >= 0 ? "from" : "to"));
    return status(set_span(outputs->board, from_ns, to_ns, end_ns) &&
                  file_set_add(&outputs->files, "--vcd", path, true, error));
}

int segsim_outputs_open(segsim_outputs *outputs)
{
    return status(outputs && file_set_open(&outputs->files, &outputs->board->error));
}

int segsim_outputs_start_dump(segsim_outputs *outputs, FILE *converter)
{
    if (!outputs || !outputs->files.dump)
        return status(outputs != NULL);
    return status(
        (outputs->files.dump->file.stream || FAIL(&outputs->board->error, "--vcd is not open")) &&
        records_attach_files(outputs->board, &outputs->files, converter));
}

FILE *segsim_outputs_stream(const segsim_outputs *outputs, const char *name)
{
    for (size_t i = 0; outputs && i < outputs->files.count; i++)
        if (strcmp(outputs->files.outputs[i].name, or_empty(name)) == 0)
            return outputs->files.outputs[i].file.stream;
    return NULL;
}

const char *segsim_outputs_temporary(const segsim_outputs *outputs, size_t index)
{
    return outputs && index < outputs->files.count
               ? or_empty(outputs->files.outputs[index].file.temporary)
               : NULL;
}

int segsim_is_standard_output(const char *path)
{
    return is_standard_output(path);
}

int segsim_outputs_close(segsim_outputs *outputs)
{
    if (!outputs)
        return SEGSIM_ERROR;
    /* A failed write of the dump is reported with its own cause. */
    const int cause = records_detach_streams(outputs->board);
    errno = cause ? cause : errno;
    return status(file_set_close(&outputs->files, &outputs->board->error));
}

int segsim_outputs_commit(segsim_outputs *outputs)
{
    return status(segsim_outputs_close(outputs) == SEGSIM_OK &&
                  file_set_commit(&outputs->files, &outputs->board->error));
}
