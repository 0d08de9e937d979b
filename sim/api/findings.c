/* The findings. */
#include "sim/api/check.h"
#include "sim/findings/kinds.h"

#include <math.h>

size_t segsim_finding_count(const segsim_board *board)
{
    return board ? board->findings.count : 0;
}

size_t segsim_warning_count(const segsim_board *board)
{
    return board ? findings_warnings(&board->findings) : 0;
}

const char *segsim_finding_id(const segsim_board *board, size_t index)
{
    return index < segsim_finding_count(board)
               ? finding_kinds[board->findings.entries[index].key.id].id
               : NULL;
}

const char *segsim_finding_message(const segsim_board *board, size_t index)
{
    return index < segsim_finding_count(board) ? board->findings.entries[index].message : NULL;
}

int64_t segsim_finding_time(const segsim_board *board, size_t index)
{
    return index < segsim_finding_count(board) ? board->findings.entries[index].time_ns
                                               : SEGSIM_ERROR;
}

double segsim_finding_number(const segsim_board *board, size_t index,
                             enum segsim_finding_number which)
{
    if (index >= segsim_finding_count(board))
        return NAN;
    const struct finding_entry *entry = &board->findings.entries[index];
    switch (which) {
    case SEGSIM_FINDING_IS_WARNING:
        return entry->severity == SEVERITY_WARNING;
    case SEGSIM_FINDING_TIME_NS:
        return (double)entry->time_ns;
    case SEGSIM_FINDING_COUNT:
        return (double)entry->count;
    case SEGSIM_FINDING_CHIP:
        return entry->key.chip ? (double)entry->key.chip->index : NAN;
    case SEGSIM_FINDING_LINE:
        return (double)entry->line;
    case SEGSIM_FINDING_IS_SETTLED:
        return index < findings_settled(&board->findings);
    case SEGSIM_FINDING_HOLDS:
        return board_finding_holds(board, entry);
    }
    return NAN;
}

int segsim_allow(segsim_board *board, const char *id)
{
    return status(board && board_allow(board, or_empty(id)));
}

int segsim_raise(segsim_board *board, const char *id, int is_warning, const char *message)
{
    struct cause cause = {.severity = is_warning ? SEVERITY_WARNING : SEVERITY_NOTE};
    if (!board || !finding_named(or_empty(id), &cause.id, &board->error))
        return SEGSIM_ERROR;
    cause.time_ns = board_now_ns(board);
    findings_raise_cause(&board->findings, &cause, board->findings.count, "%s", or_empty(message));
    return SEGSIM_OK;
}
