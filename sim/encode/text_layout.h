/* The elements to light for a text and some labels. */
#ifndef SIM_ENCODE_TEXT_LAYOUT_H
#define SIM_ENCODE_TEXT_LAYOUT_H

#include "sim/display/scene.h"

/* A line begins as far left as the glass can show it. `labels` ends with NULL. */
bool text_layout_make(const struct scene *scene, const char *text, const char *const *labels,
                      struct lit_set *lit, struct error *error);

#endif
