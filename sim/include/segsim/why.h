/* Why the glass is blank or wrong, and what the end of the run would say. Ask at any time. */
#ifndef SEGSIM_WHY_H
#define SEGSIM_WHY_H

#include <segsim/segsim.h>

#ifdef __cplusplus
extern "C" {
#endif

/*
 * The first reason, on the way from the supplies to the liquid, why the glass is blank: "no-power",
 * "in-reset", "not-addressed", "no-data", "disabled", "no-clock", "no-pins", "no-update",
 * "other-bank", "ram-empty", "off-glass", "blinking", "too-faint", or "too-early" if the glass has
 * yet to follow the chips. It is NULL while anything is lit.
 */
SEGSIM_API const char *segsim_blank_cause(segsim_board *board);
/*
 * For people: what caused that, when, and what to do; or NULL. It lasts until the next call of this
 * function, segsim_blank_cause() or segsim_blank_since().
 */
SEGSIM_API const char *segsim_why(segsim_board *board);
/* Since when that reason has held, or SEGSIM_ERROR. */
SEGSIM_API int64_t segsim_blank_since(segsim_board *board);
/*
 * Returns 1 if the latest expectation asked for a blank glass, so that the reason need not be
 * shown.
 */
SEGSIM_API int segsim_blank_is_meant(segsim_board *board);

/*
 * Why the glass does not show a text, as segsim_shows() reads it; or does not have exactly these
 * elements lit. The answer names the write that spoilt it, or a mistake that would explain it. It
 * is empty if the glass is right or no reason is known, NULL with an error, and lasts until the
 * board's next string. SEGSIM_ELEMENT_LAST_WRITE in <segsim/glass.h> is for one element.
 */
SEGSIM_API const char *segsim_why_not_text(segsim_board *board, const char *text);
SEGSIM_API const char *segsim_why_not_lit(segsim_board *board, const int *elements, size_t count);

/*
 * Looks for the findings that only the end of a run raises, as if it ended now, and returns how
 * many there are.
 */
SEGSIM_API size_t segsim_outlook_count(segsim_board *board);
/* One of the findings of that look. The strings are NULL past the last. */
SEGSIM_API const char *segsim_outlook_id(const segsim_board *board, size_t index);
SEGSIM_API const char *segsim_outlook_message(const segsim_board *board, size_t index);
SEGSIM_API int segsim_outlook_is_warning(const segsim_board *board, size_t index);

#ifdef __cplusplus
}
#endif

#endif
