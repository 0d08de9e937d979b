/* What the rows of a sweep come to: the V_LCD that suits a mode, and whether a row passes. */
#ifndef SIM_SWEEP_JUDGE_H
#define SIM_SWEEP_JUDGE_H

#include "sim/sweep/table.h"

/* From the rows of one mode, which begin at `first`. */
struct sweep_design design_of(const struct sweep_row *rows, size_t first, size_t count);
/* Adds each reason why the row fails to `reasons`. */
bool row_passes(const struct sweep_row *row, struct text *reasons);

#endif
