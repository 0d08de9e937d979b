/* Passes errors between a board and a front end's own struct error. */
#ifndef FRONTENDS_COMMON_BOARD_ERROR_H
#define FRONTENDS_COMMON_BOARD_ERROR_H

#include "support/error.h"
#include "support/text.h"
#include "support/units.h"

#include <segsim/chips.h>
#include <segsim/glass.h>

#include <math.h>

/* Whether a call worked. If not, the board's error becomes ours. */
static inline bool worked(int result, const segsim_board *board, struct error *error)
{
    if (result != SEGSIM_ERROR)
        return true;
    error_set(error, "%s", segsim_error(board));
    error->located = segsim_error_names_file(board);
    return false;
}

/* The other way: our error becomes the board's. */
static inline int result_of(bool good, segsim_board *board, const struct error *error)
{
    return good ? SEGSIM_OK : segsim_set_error(board, error->text, error->located);
}

#endif
