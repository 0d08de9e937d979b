/* <segsim/encode.h> */
#include "sim/api/check.h"
#include "sim/encode/header.h"
#include "sim/encode/scenario.h"
#include "sim/encode/text_layout.h"

#include <segsim/encode.h>

#include <stdlib.h>

static struct plan *begin(segsim_board *board)
{
    if (!board || !chips_find(&board->chips, NULL, &board->error))
        return NULL;
    text_clear(&board->answer);
    return plan_make(&board->scene, &board->error);
}

static const char *finish(segsim_board *board, struct plan *plan, bool written)
{
    free(plan);
    return written && (!board->answer.failed || FAIL_MEMORY(&board->error))
               ? text_chars(&board->answer)
               : NULL;
}

const char *segsim_encode(segsim_board *board, const char *text, const char *const *elements)
{
    struct lit_set lit;
    struct plan *plan = begin(board);
    return finish(
        board, plan,
        plan && text_layout_make(&board->scene, or_empty(text), elements, &lit, &board->error) &&
            encode_scenario(plan, &lit, or_empty(text), &board->answer, &board->error));
}

const char *segsim_encode_header(segsim_board *board)
{
    struct plan *plan = begin(board);
    if (plan)
        encode_header(plan, &board->answer);
    return finish(board, plan, plan != NULL);
}
