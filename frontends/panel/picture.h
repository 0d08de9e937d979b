/* The panel as a PNG file, and compared with one. */
#ifndef FRONTENDS_PANEL_PICTURE_H
#define FRONTENDS_PANEL_PICTURE_H

#include "frontends/panel/panel.h"

bool picture_write(struct segsim_panel *panel, FILE *stream, struct error *error);
bool picture_save(struct segsim_panel *panel, const char *path, struct error *error);

struct picture_difference {
    const char *path;
    double tolerance; /* the share of pixels that may differ */
    const char *difference_path, *actual_path;
};

/* If more pixels differ, it says so in `difference`, and saves the two other pictures. */
bool picture_compare(struct segsim_panel *panel, const struct picture_difference *comparison,
                     struct text *difference, struct error *error);

#endif
