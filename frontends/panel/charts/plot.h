/* The liquid's curve with V_on and V_off marked on it, and beside it any sweep of V_LCD. */
#ifndef FRONTENDS_PANEL_CHARTS_PLOT_H
#define FRONTENDS_PANEL_CHARTS_PLOT_H

#include "support/error.h"

#include <segsim/sweep.h>

#include <stdio.h>

/* One mode is plotted: the glass's, or else the part's default, or else the first of the sweep. */
bool plot_write(const segsim_sweep *sweep, FILE *stream, bool as_svg, struct error *error);

#endif
