/* What to send. It comes from the chips' decoders, for a board that has its chips and glass. */
#ifndef SEGSIM_ENCODE_H
#define SEGSIM_ENCODE_H

#include <segsim/segsim.h>

#ifdef __cplusplus
extern "C" {
#endif

/*
 * Returns a whole scenario that starts the chips and shows the text and the elements. `elements` is
 * NULL, or a list that ends with NULL. This function and the next three return NULL after an error,
 * and otherwise a string that lasts until the next call on the board.
 */
SEGSIM_API const char *segsim_encode(segsim_board *board, const char *text,
                                     const char *const *elements);
/* Returns a C header with the transfers, each element's byte and bit, and a font. */
SEGSIM_API const char *segsim_encode_header(segsim_board *board);
/*
 * Returns an Arduino sketch that lights one element at a time and names it on the serial port. It
 * covers every output of the chips, whatever the glass.
 */
SEGSIM_API const char *segsim_encode_walk(segsim_board *board);
/* Returns that sketch's steps in order, as a glass file of unknown elements: "COM0/SEG0 ?". */
SEGSIM_API const char *segsim_encode_walk_notes(segsim_board *board);

/*
 * Sets the drive mode for those four functions: 4 and 3 are 1:4 with 1/3 bias. A value of 0, as at
 * first, is chosen to suit the glass, and a walk then uses every backplane of the chip.
 */
SEGSIM_API int segsim_set_encode_mode(segsim_board *board, unsigned mux, unsigned bias);

#ifdef __cplusplus
}
#endif

#endif
