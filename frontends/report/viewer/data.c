#include "frontends/report/viewer/data.h"

#include "frontends/report/viewer/parts.h"
#include "frontends/report/viewer/recording.h"

#include <segsim/why.h>

#include <inttypes.h>
#include <string.h>

/* Tracks. */

static json_t *gap_of(const struct track_entry *entry)
{
    return entry->gap_ns == NEVER ? NULL
                                  : json_pack("{so sI}", "from_s", viewer_seconds(entry->gap_ns),
                                              "count", (json_int_t)entry->left_out);
}

static json_t *picture_of(const segsim_board *board, const struct track_entry *entry)
{
    const size_t count = segsim_element_count(board) + segsim_light_count(board);
    const char *states = entry->text.chars + PICTURE_COLOUR_DIGITS;
    return json_pack("{so so ss% so so*}", "time_s", viewer_seconds(entry->time_ns), "backlight",
                     json_sprintf("#%.*s", PICTURE_COLOUR_DIGITS, entry->text.chars), "states",
                     states, count, "text", viewer_string(states + count), "gap", gap_of(entry));
}

json_t *viewer_last_picture(const struct run *run)
{
    const struct track_entry *last = track_last(&run->recording->pictures);
    return last ? picture_of(run->board, last) : NULL;
}

static json_t *passage_of(const segsim_board *board, const struct track_entry *entry)
{
    (void)board;
    return json_pack("{so so so*}", "time_s", viewer_seconds(entry->time_ns), "text",
                     viewer_bytes(text_chars(&entry->text), entry->text.length), "gap",
                     gap_of(entry));
}

static json_t *entries_of(const segsim_board *board, const struct track *track,
                          json_t *(*entry_of)(const segsim_board *, const struct track_entry *))
{
    json_t *list = track->out_of_memory ? NULL : json_array();
    for (size_t i = 0; list && i < track->count; i++)
        viewer_append(&list, entry_of(board, &track->entries[i]));
    return list;
}

static void note_thinning(const struct track *track, const char *what, json_t **left_out)
{
    if (track->left_out > 0)
        viewer_append(left_out,
                      json_sprintf("Of %" PRIu64 " %s, %zu are kept: the first, the last, those "
                                   "around each failure and finding, and samples of the rest.",
                                   track->left_out + track->count, what, track->count));
}

static void note_gaps(const struct recording *recording, json_t **left_out)
{
    const struct track *pictures = &recording->pictures;
    bool has_skipped = false;
    for (size_t i = 0; i < pictures->count; i++)
        has_skipped |= pictures->entries[i].gap_ns != NEVER && pictures->entries[i].left_out == 0;
    if (has_skipped)
        viewer_append(left_out, json_string("The blinks in the middle of a long wait are left out. "
                                            "They repeat those before and after."));
    note_thinning(pictures, "pictures", left_out);
    note_thinning(&recording->log, "entries of the log", left_out);
    note_thinning(&recording->serial, "lines of serial output", left_out);
}

/* The run. */

static const char *outcome_of(const struct run *run)
{
    if (!segsim_verdict_string(run->verdict, SEGSIM_VERDICT_SUMMARY))
        return "unfinished";
    if (segsim_verdict_uint(run->verdict, SEGSIM_VERDICT_WAS_INTERRUPTED))
        return "interrupted";
    return run_has_passed(run) ? "passed" : "failed";
}

static json_t *verdict_of(const struct run *run)
{
    const segsim_verdict *verdict = run->verdict;
    return json_pack("{ss so si si si si sb}", "outcome", outcome_of(run), "caveat",
                     viewer_string(segsim_verdict_string(verdict, SEGSIM_VERDICT_CAVEAT)), "checks",
                     (int)segsim_verdict_uint(verdict, SEGSIM_VERDICT_CHECKS), "failures",
                     (int)segsim_verdict_uint(verdict, SEGSIM_VERDICT_FAILURES), "skipped",
                     (int)segsim_verdict_uint(verdict, SEGSIM_VERDICT_SKIPPED), "warnings",
                     (int)segsim_verdict_uint(verdict, SEGSIM_VERDICT_WARNINGS), "is_strict",
                     (int)segsim_verdict_uint(verdict, SEGSIM_VERDICT_IS_STRICT));
}

static json_t *parts_of(const segsim_board *board)
{
    json_t *parts = json_array();
    for (size_t i = 0; i < segsim_chip_count(board); i++)
        viewer_append(&parts, json_string(segsim_chip_string(board, i, SEGSIM_CHIP_PART)));
    return parts;
}

static json_t *scopes_of(const struct run *run)
{
    json_t *scopes = json_copy(run->recording->scopes);
    viewer_append(&scopes, viewer_scope(run->board));
    return scopes;
}

json_t *viewer_run(const struct run *run)
{
    const struct recording *recording = run->recording;
    segsim_board *board = run->board;
    json_t *left_out = json_array();
    json_t *glass = viewer_glass(board, &left_out);
    json_t *events = viewer_events(run, &left_out);
    json_t *why = viewer_string(segsim_why(board));
    note_gaps(recording, &left_out);
    return json_pack("{so so so so sf so so so so so so so so so}", "name",
                     viewer_string(run->name), "scenario",
                     viewer_string(segsim_scenario_name(run->scripts[SCRIPT_FILE])), "verdict",
                     verdict_of(run), "time_s", viewer_seconds(segsim_now(board)), "celsius",
                     segsim_board_number(board, SEGSIM_BOARD_CELSIUS), "parts", parts_of(board),
                     "why_blank", why, "glass", glass, "events", events, "pictures",
                     entries_of(board, &recording->pictures, picture_of), "log",
                     entries_of(board, &recording->log, passage_of), "serial",
                     entries_of(board, &recording->serial, passage_of), "scopes", scopes_of(run),
                     "left_out", left_out);
}

/* The report. */

/* A copy of a part with the index of its glass, which it adds unless an equal one is there. */
static json_t *with_shared_glass(json_t *part, json_t **glasses)
{
    json_t *glass = json_object_get(part, "glass");
    size_t index = 0;
    while (index < json_array_size(*glasses) && !json_equal(json_array_get(*glasses, index), glass))
        index++;
    if (index == json_array_size(*glasses))
        viewer_append(glasses, json_incref(glass));
    json_t *run = json_copy(part);
    if (json_object_set_new(run, "glass", json_integer((json_int_t)index)) == 0)
        return run;
    json_decref(run);
    return NULL;
}

/* That of the first run that has not passed, as for the exit status. */
static const char *outcome_of_all(const struct gathered_runs *runs)
{
    for (size_t i = 0; i < json_array_size(runs->parts); i++) {
        const json_t *verdict = json_object_get(json_array_get(runs->parts, i), "verdict");
        const char *outcome = json_string_value(json_object_get(verdict, "outcome"));
        if (strcmp(outcome, "passed") != 0)
            return outcome;
    }
    return "passed";
}

static json_t *coverage_of(const segsim_suite *suite)
{
    json_t *coverage = report_coverage(suite);
    size_t count = 0;
    while (segsim_coverage_label(suite, SEGSIM_COVERAGE_ALL, count))
        count++;
    if (json_object_set_new(coverage, "count", json_integer((json_int_t)count)) == 0)
        return coverage;
    json_decref(coverage);
    return NULL;
}

json_t *viewer_report(const struct gathered_runs *runs)
{
    json_t *list = json_array();
    json_t *glasses = json_array();
    for (size_t i = 0; i < json_array_size(runs->parts); i++)
        viewer_append(&list, with_shared_glass(json_array_get(runs->parts, i), &glasses));
    return json_pack("{ss so ss so so so}", "version", segsim_version(), "traffic",
                     viewer_string(runs->traffic), "outcome", outcome_of_all(runs), "runs", list,
                     "glasses", glasses, "coverage", coverage_of(runs->suite));
}
