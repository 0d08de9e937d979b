/* <segsim/why.h> */
#include "sim/api/check.h"
#include "sim/findings/kinds.h"

#include <segsim/why.h>

const char *segsim_blank_cause(segsim_board *board)
{
    if (!board)
        return NULL;
    blank_explain(&board->blank, &board->blank_history, &board->monitor);
    return board->blank.cause;
}

const char *segsim_why(segsim_board *board)
{
    return segsim_blank_cause(board) ? text_chars(&board->blank.message) : NULL;
}

int64_t segsim_blank_since(segsim_board *board)
{
    return segsim_blank_cause(board) ? board->blank.since_ns : SEGSIM_ERROR;
}

size_t segsim_outlook_count(segsim_board *board)
{
    if (!board)
        return 0;
    board_make_outlook(board);
    return board->outlook.count;
}

static const struct finding_entry *outlook_at(const segsim_board *board, size_t index)
{
    return board && index < board->outlook.count ? &board->outlook.entries[index] : NULL;
}

const char *segsim_outlook_id(const segsim_board *board, size_t index)
{
    const struct finding_entry *entry = outlook_at(board, index);
    return entry ? finding_kinds[entry->key.id].id : NULL;
}

const char *segsim_outlook_message(const segsim_board *board, size_t index)
{
    const struct finding_entry *entry = outlook_at(board, index);
    return entry ? entry->message : NULL;
}

int segsim_outlook_is_warning(const segsim_board *board, size_t index)
{
    const struct finding_entry *entry = outlook_at(board, index);
    return entry && entry->severity == SEVERITY_WARNING;
}
