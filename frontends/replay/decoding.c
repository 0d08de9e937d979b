/* Finds the bus among channels whose names say nothing, with the board's search for wires. */
#include "frontends/replay/replay.h"
#include "support/line_reader.h"

#include <segsim/wiring.h>

/* The search is made after this many steps, and again each time that their number has doubled. */
#define FIRST_STEPS (1 << 16)
#define MOST_STEPS (1 << 20)

/* The board knows each by its index among the channels. */
static void select_all(struct capture *capture, segsim_board *board,
                       int watched[CAPTURE_MAX_SELECTED])
{
    capture->selected_count = 0;
    for (size_t i = 0; i < capture->channel_count && capture->selected_count < CAPTURE_MAX_SELECTED;
         i++) {
        char name[24];
        if (capture->channels[i].width != 1)
            continue;
        snprintf(name, sizeof name, "%zu", i);
        watched[capture->selected_count] = segsim_watch_pin(board, name);
        capture->selected[capture->selected_count++] = (struct capture_wire){i, 0};
    }
}

/* Returns the channels that are low after the step. */
static uint64_t record_step(segsim_board *board, const int *watched, size_t count,
                            const struct capture_step *step, uint64_t were_low)
{
    const uint64_t are_low =
        (~(step->high | step->floating) & ~step->unknown) | (were_low & step->unknown);
    enum segsim_pin_change change = SEGSIM_CHANGE_ALONE;
    for (unsigned i = 0; i < count; i++) {
        if (!bit(are_low ^ were_low, i))
            continue;
        segsim_record_pin(board, watched[i], bit(are_low, i) ? SEGSIM_LOW : SEGSIM_HIGH, change);
        change = SEGSIM_CHANGE_WITH_LAST;
    }
    return are_low;
}

/* A fault in the file only ends the search. The replay reports it, if it gets that far. */
static int search(struct capture *capture, segsim_board *board)
{
    int watched[CAPTURE_MAX_SELECTED] = {0};
    const struct capture_step *step = NULL;
    struct error ignored;
    uint64_t are_low = 0;
    select_all(capture, board, watched);
    if (capture->selected_count < 2 || !capture_begin(capture, &ignored))
        return SEGSIM_WIRING_NO_BUS;
    for (size_t count = 1, check = FIRST_STEPS;
         count <= MOST_STEPS && capture_next(capture, &step, &ignored) && step; count++) {
        are_low = record_step(board, watched, capture->selected_count, step, are_low);
        if (count == check && segsim_find_wires(board) >= SEGSIM_WIRING_FOUND)
            break;
        check *= count == check ? 2 : 1;
    }
    return segsim_find_wires(board);
}

int decoding_find_wires(struct capture_replay *replay, const char *path,
                        const struct replay_options *options, bool *is_used_up)
{
    struct error ignored;
    *is_used_up = file_is_stream(path);
    if (*is_used_up)
        return search(replay->capture, replay->board);
    struct capture *capture = capture_open(
        path, (struct capture_options){.sample_millihz = options->sample_millihz}, &ignored);
    const int outcome = capture ? search(capture, replay->board) : SEGSIM_WIRING_NO_BUS;
    capture_close(capture);
    return outcome;
}
