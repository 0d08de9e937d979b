/* <segsim/encode.h> */
#include "sim/encode/encode.h"
#include "sim/api/check.h"

#include <segsim/encode.h>

#include <stdlib.h>

int segsim_set_encode_mode(segsim_board *board, unsigned mux, unsigned bias)
{
    if (!board)
        return SEGSIM_ERROR;
    if (mux > MAX_COMS || bias > BIAS_QUARTER)
        return status(FAIL(&board->error,
                           "a mode has at most %d backplanes, and a bias of static to 1/%d",
                           MAX_COMS, BIAS_QUARTER));
    board->encode_mode = (struct mode){mux, (enum bias)bias, false};
    return SEGSIM_OK;
}

static struct plan *plan_for(segsim_board *board, enum plan_reach reach)
{
    const bool has_chips = board && chips_find(&board->chips, NULL, &board->error);
    return has_chips ? plan_make(&board->scene, board->encode_mode, reach, &board->error) : NULL;
}

const char *segsim_encode(segsim_board *board, const char *text, const char *const *elements)
{
    struct lit_set lit;
    if (board && board->chips.count == 1 && chip_is_on_chip(board->chips.at[0])) {
        const bool written =
            text_layout_make(&board->scene, or_empty(text), elements, &lit, &board->error) &&
            encode_registers(&board->scene, board->encode_mode, &lit, or_empty(text),
                             new_answer(board), &board->error);
        return written ? answer_of(board) : NULL;
    }
    struct plan *plan = plan_for(board, REACH_GLASS);
    const bool written =
        plan && text_layout_make(&board->scene, or_empty(text), elements, &lit, &board->error) &&
        encode_scenario(plan, &lit, or_empty(text), new_answer(board), &board->error);
    free(plan);
    return written ? answer_of(board) : NULL;
}

static const char *answer_with(segsim_board *board, enum plan_reach reach,
                               bool (*write)(const struct plan *, struct text *, struct error *))
{
    struct plan *plan = plan_for(board, reach);
    const bool written = plan && write(plan, new_answer(board), &board->error);
    free(plan);
    return written ? answer_of(board) : NULL;
}

const char *segsim_encode_header(segsim_board *board)
{
    return answer_with(board, REACH_GLASS, encode_header);
}

const char *segsim_encode_walk(segsim_board *board)
{
    return answer_with(board, REACH_ALL_OUTPUTS, encode_walk);
}

const char *segsim_encode_walk_notes(segsim_board *board)
{
    return answer_with(board, REACH_ALL_OUTPUTS, encode_walk_notes);
}
