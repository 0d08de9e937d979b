/* <segsim/origin.h>. */
#include "sim/api/check.h"

const segsim_origin *segsim_finding_origin(const segsim_board *board, size_t index)
{
    return index < segsim_finding_count(board) ? board->findings.entries[index].origin : NULL;
}

const char *segsim_origin_file(const segsim_origin *origin)
{
    return origin ? origin->file : NULL;
}

unsigned segsim_origin_line(const segsim_origin *origin)
{
    return origin ? origin->line : 0;
}

const char *segsim_origin_function(const segsim_origin *origin)
{
    return origin ? origin->function : NULL;
}

const segsim_origin *segsim_origin_caller(const segsim_origin *origin)
{
    return origin ? origin->caller : NULL;
}

const char *segsim_origin_text(const segsim_origin *origin)
{
    return origin ? origin->text : NULL;
}

int segsim_set_locator(segsim_board *board, segsim_locator *locate, segsim_describer *describe,
                       void *context)
{
    if (!board)
        return SEGSIM_ERROR;
    if (!locate != !describe)
        return status(FAIL(&board->error, "give both a locator and a describer, or neither"));
    board->origins.locate = locate;
    board->origins.describe = describe;
    board->origins.context = context;
    return SEGSIM_OK;
}

int segsim_add_frame(segsim_board *board, const char *file, unsigned line, const char *function)
{
    if (!board)
        return SEGSIM_ERROR;
    if (!board->origins.next_frame)
        return status(FAIL(&board->error, "only a describer adds frames"));
    if (!*or_empty(file) && !*or_empty(function))
        return status(FAIL(&board->error, "a frame needs a file or a function"));
    return status(origins_add_frame(&board->origins, file, line, function) ||
                  FAIL_MEMORY(&board->error));
}

int segsim_wants_sample(const segsim_board *board)
{
    return board && board->origins.describe && board_now_ns(board) >= board->profile.due_ns;
}

int segsim_add_sample(segsim_board *board, uint32_t place)
{
    if (!board)
        return SEGSIM_ERROR;
    return status(
        profile_add(&board->profile, board_now_ns(board), place, board->usage.is_asleep) ||
        FAIL_MEMORY(&board->error));
}
