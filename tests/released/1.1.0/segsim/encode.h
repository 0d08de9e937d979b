/* What to send. Both come from the chips' decoders, for a board that has its chips and glass. */
#ifndef SEGSIM_ENCODE_H
#define SEGSIM_ENCODE_H

#include <segsim/segsim.h>

#ifdef __cplusplus
extern "C" {
#endif

/*
 * A whole scenario that starts the chips, and shows the text and the elements. `elements` ends with
 * NULL, or is NULL. Both functions return NULL with an error, or a string that lasts until the next
 * call on the board.
 */
SEGSIM_API const char *segsim_encode(segsim_board *board, const char *text,
                                     const char *const *elements);
/* A C header with the transfers, each element's byte and bit, and a font. */
SEGSIM_API const char *segsim_encode_header(segsim_board *board);

#ifdef __cplusplus
}
#endif

#endif
