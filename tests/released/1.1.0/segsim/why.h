/* Why the glass is blank, and what the end of the run would have to say. Both may be asked at any
 * time. */
#ifndef SEGSIM_WHY_H
#define SEGSIM_WHY_H

#include <segsim/segsim.h>

#ifdef __cplusplus
extern "C" {
#endif

/*
 * The first broken link on the way from the supplies to the liquid, or NULL while something is lit:
 * "no-power", "in-reset", "not-addressed", "no-data", "disabled", "no-clock", "other-bank",
 * "ram-empty", "off-glass", "blinking", "too-faint", or "too-early" if the glass has yet to follow.
 */
SEGSIM_API const char *segsim_blank_cause(segsim_board *board);
/* What broke it, when, and what to do; or NULL. It lasts until one of these three is called again.
 */
SEGSIM_API const char *segsim_why(segsim_board *board);
/* Since when that link has been broken, or SEGSIM_ERROR. */
SEGSIM_API int64_t segsim_blank_since(segsim_board *board);

/*
 * Findings that only the end of a run raises, as they would be if it came now. The count looks
 * afresh, and the others answer from that look. Strings are NULL past the last.
 */
SEGSIM_API size_t segsim_outlook_count(segsim_board *board);
SEGSIM_API const char *segsim_outlook_id(const segsim_board *board, size_t index);
SEGSIM_API const char *segsim_outlook_message(const segsim_board *board, size_t index);
SEGSIM_API int segsim_outlook_is_warning(const segsim_board *board, size_t index);

#ifdef __cplusplus
}
#endif

#endif
