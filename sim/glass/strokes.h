/* Sets of strokes, with a bit for each enum segsim_stroke. */
#ifndef SIM_GLASS_STROKES_H
#define SIM_GLASS_STROKES_H

#include <segsim/glass.h>

#define STROKE(name) (1U << SEGSIM_STROKE_##name)

#define STROKES_G (1U << SEGSIM_STROKE_G1 | 1U << SEGSIM_STROKE_G2)
#define STROKES_A_HALVES (STROKE(A1) | STROKE(A2))
#define STROKES_D_HALVES (STROKE(D1) | STROKE(D2))
#define STROKES_INNER (STROKE(H) | STROKE(J) | STROKE(K) | STROKE(L) | STROKE(M) | STROKE(N))
#define STROKES_OF_DIGIT (STROKE(H) - 1)
#define STROKES_OF_LETTER (STROKES_OF_DIGIT | STROKES_INNER | STROKES_A_HALVES | STROKES_D_HALVES)

/* With both halves of the top or the bottom as the whole bar that they look like. */
static inline unsigned strokes_joined(unsigned strokes)
{
    if ((strokes & STROKES_A_HALVES) == STROKES_A_HALVES)
        strokes = (strokes & ~STROKES_A_HALVES) | STROKE(A);
    if ((strokes & STROKES_D_HALVES) == STROKES_D_HALVES)
        strokes = (strokes & ~STROKES_D_HALVES) | STROKE(D);
    return strokes;
}

/*
 * With the top and bottom bars as their halves, so that overlapping strokes have a bit in common.
 */
static inline unsigned strokes_halved(unsigned strokes)
{
    return (strokes & ~(STROKE(A) | STROKE(D))) | (strokes & STROKE(A) ? STROKES_A_HALVES : 0) |
           (strokes & STROKE(D) ? STROKES_D_HALVES : 0);
}

#endif
