/* The history of the picture. */
#include "sim/api/check.h"
#include "sim/display/readout.h"

#include <segsim/records.h>

int segsim_keep_history(segsim_board *board, size_t count,
                        void (*changed)(void *context, size_t index), void *context)
{
    if (!board || (count > MAX_HISTORY &&
                   !FAIL(&board->error, "a history holds at most %d changes", MAX_HISTORY)))
        return SEGSIM_ERROR;
    struct history *history = &board->records.history;
    history_keep(history, count, changed, context);
    events_listen(&board->events, &history->listener);
    board_refresh(board);
    return SEGSIM_OK;
}

size_t segsim_history_count(const segsim_board *board)
{
    return board ? board->records.history.count : 0;
}

int64_t segsim_history_time(const segsim_board *board, size_t index)
{
    return index < segsim_history_count(board) ? history_time_ns(&board->records.history, index)
                                               : SEGSIM_ERROR;
}

const char *segsim_history_string(segsim_board *board, size_t index,
                                  enum segsim_history_string which)
{
    if (index >= segsim_history_count(board) || (unsigned)which > SEGSIM_HISTORY_SUMMARY)
        return NULL;
    struct lit_set lit;
    history_picture(&board->records.history, index, &lit);
    const struct scene supposed = scene_supposing(&board->scene, &lit);
    text_clear(&board->answer);
    if (which == SEGSIM_HISTORY_TEXT)
        readout_text(&supposed, &board->answer);
    else
        history_describe(&board->records.history, index, &board->answer);
    return text_chars(&board->answer);
}

int segsim_history_is_lit(const segsim_board *board, size_t index, int number)
{
    struct element element;
    if (index >= segsim_history_count(board) || !element_numbered(board, number, &element))
        return SEGSIM_ERROR;
    return bit(history_row(&board->records.history, index, element.chip, element.com), element.seg);
}
