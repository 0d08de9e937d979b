/*
 * A scenario that stands for what happened before the analyser was attached. It may be one that
 * --to-scenario made from a capture of the start, so its `chip` and `glass` lines are ignored. An
 * expectation in it that fails, or that the run does not reach, is an error.
 */
#include "frontends/replay/replay.h"
#include "support/line_reader.h"

#include <string.h>

#define MAX_PRESET_BYTES (16 << 20)
#define STATEMENTS_PER_TURN 256

static bool is_statement(const char *line, const char *keyword)
{
    const char *rest = text_after(line + strspn(line, " \t"), keyword);
    return rest && is_blank(*rest);
}

/* A whole scenario will do, such as one made from a capture of the start, but the board stands. */
static bool read_lines(struct capture_replay *replay, struct line_reader *reader, struct text *text,
                       struct error *error)
{
    bool has_board = false;
    for (;;) {
        char *line = NULL;
        if (!line_reader_next(reader, &line, error))
            return false;
        if (!line)
            break;
        const bool is_board = is_statement(line, "chip") || is_statement(line, "glass");
        has_board |= is_board;
        text_add(text, "%s\n", is_board ? "" : line);
    }
    if (has_board)
        capture_note(replay->capture, "the board is that of --chip and --glass or --scenario, so "
                                      "the preset's own chips and glass are not used");
    return !text->failed || FAIL_MEMORY(error);
}

static bool parse(struct capture_replay *replay, const char *path, const char *text,
                  struct error *error)
{
    /* Findings are shown under the capture's name, so they must not have the preset's lines. */
    char name[512];
    snprintf(name, sizeof name, "--preset %s", path);
    replay->preset = segsim_scenario_new(replay->board);
    if (!replay->preset)
        return FAIL_MEMORY(error);
    /* Unlike a scenario beside the capture, it may drive the bus. */
    segsim_set_traffic(replay->board, SEGSIM_TRAFFIC_NONE);
    const int result = segsim_scenario_read(replay->preset, name, text);
    segsim_set_traffic(replay->board, SEGSIM_TRAFFIC_RUNNING);
    return worked(result, replay->board, error);
}

bool preset_load(struct capture_replay *replay, const char *path, struct error *error)
{
    struct text text = {0};
    FILE *file = file_open(path, error);
    if (!file)
        return false;
    struct line_reader *reader =
        line_reader_new(source_of_file(file), path, MAX_PRESET_BYTES, error);
    const bool good = reader && read_lines(replay, reader, &text, error) &&
                      parse(replay, path, text_chars(&text), error);
    line_reader_free(reader);
    file_close(file);
    text_free(&text);
    return good;
}

static bool check_expectations(const segsim_scenario *preset, struct error *error)
{
    const int failed = segsim_scenario_failure(preset, 0);
    if (failed < 0)
        return true;
    return FAIL_AT(
        error, segsim_expectation_string(preset, (size_t)failed, SEGSIM_EXPECTATION_FILE),
        (unsigned)segsim_expectation_number(preset, (size_t)failed, SEGSIM_EXPECTATION_LINE), "%s",
        segsim_expectation_string(preset, (size_t)failed, SEGSIM_EXPECTATION_MESSAGE));
}

bool preset_end(const struct capture_replay *replay, struct error *error)
{
    segsim_scenario_end(replay->preset);
    return check_expectations(replay->preset, error);
}

bool preset_run(const struct capture_replay *replay, int64_t until_ns, bool *ended,
                struct error *error)
{
    segsim_board *board = replay->board;
    for (unsigned count = 0; count < STATEMENTS_PER_TURN && segsim_now(board) < until_ns; count++) {
        const int64_t due_ns = segsim_scenario_due(replay->preset);
        if (due_ns > segsim_now(board)) {
            segsim_advance_to(board, earlier(due_ns, until_ns));
            continue;
        }
        *ended = segsim_scenario_number(replay->preset, SEGSIM_SCENARIO_HAS_STATEMENT) != 1;
        if (*ended)
            break;
        if (!worked(segsim_scenario_step(replay->preset), board, error) ||
            !check_expectations(replay->preset, error))
            return false;
    }
    return true;
}
