/* Paints the bench: the panel, and the instruments under it. */
#ifndef FRONTENDS_WINDOW_BENCH_VIEW_H
#define FRONTENDS_WINDOW_BENCH_VIEW_H

#include "frontends/window/bench.h"

/* Comes first. `density` is pixels to a point. Says whether the glass has another room than before.
 */
bool bench_lay_out(struct bench *bench, cairo_t *cr, int width, int height, double density);
void bench_paint_panel(struct bench *bench, cairo_t *cr);
/* All that is under the glass. */
void bench_paint_instruments(const struct bench *bench, cairo_t *cr, int width, int height,
                             double density);
/* All that those show, as a string, to tell whether they need painting again. */
void bench_summarise(const struct bench *bench, struct text *text);

#endif
