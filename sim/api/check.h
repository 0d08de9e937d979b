/* What the public functions share: checks of their arguments. Errors are left in the board. */
#ifndef SIM_API_CHECK_H
#define SIM_API_CHECK_H

#include "sim/board/board.h"
#include "sim/scenario/scenario.h"

static inline int status(bool worked)
{
    return worked ? SEGSIM_OK : SEGSIM_ERROR;
}

static inline const char *or_empty(const char *string)
{
    return string ? string : "";
}

/* The entry of an array of properties, or `none` for one that a later release has added. */
#define PROPERTY(array, which, none) ((size_t)(which) < COUNT_OF(array) ? (array)[which] : (none))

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

/* All zero. NULL without a board, or with an error. */
void *allocate(segsim_board *board, size_t size);
/* `value` times `scale`, which is to lie in the range. */
bool to_whole(segsim_board *board, double value, double scale, struct range range, int64_t *whole);
/* Lets time pass until the scenario is due. Its wait for the end is one for the glass to settle. */
bool wait_for(struct segsim_scenario *scenario);
bool is_level(segsim_board *board, int level);
/* The public number of an element, and back; false if the board has none of that number. */
int element_number(struct element element);
bool element_numbered(const segsim_board *board, int number, struct element *element);

/* Empties the string that the board answers with. */
static inline struct text *new_answer(segsim_board *board)
{
    text_clear(&board->answer);
    return &board->answer;
}

/* What has been written there, or NULL with an error. */
static inline const char *answer_of(segsim_board *board)
{
    return !board->answer.failed || FAIL_MEMORY(&board->error) ? text_chars(&board->answer) : NULL;
}

#endif
