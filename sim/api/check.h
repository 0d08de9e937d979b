/* What the public functions share: checks of their arguments. Errors are left in the board. */
#ifndef SIM_API_CHECK_H
#define SIM_API_CHECK_H

#include "sim/board/board.h"

static inline int status(bool worked)
{
    return worked ? SEGSIM_OK : SEGSIM_ERROR;
}

static inline const char *or_empty(const char *string)
{
    return string ? string : "";
}

/* A property as a count. One that is not there, or is no count, is 0. */
static inline unsigned to_uint(double number)
{
    return number >= 0 && number <= UINT32_MAX ? (unsigned)number : 0;
}

/* NULL if there is no such board or chip. */
static inline struct chip *chip_at(const segsim_board *board, size_t index)
{
    return board && index < board->chips.count ? board->chips.at[index] : NULL;
}

/* `value` times `scale`, which is to lie in the range. */
bool to_whole(segsim_board *board, double value, double scale, struct range range, int64_t *whole);
bool is_level(segsim_board *board, int level);
/* The public number of an element, and back; false if the board has none of that number. */
int element_number(struct element element);
bool element_numbered(const segsim_board *board, int number, struct element *element);

#endif
