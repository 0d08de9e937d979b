/* Undoes what drawing programs do to a shape's name when they make an id of it, or a copy. */
#ifndef FRONTENDS_PANEL_ARTWORK_NAMES_H
#define FRONTENDS_PANEL_ARTWORK_NAMES_H

#include <stdbool.h>

struct name {
    char text[128];
};

/* Illustrator writes 1A as _x31_A, and its second copy as _x31_A_1_. */
struct name name_unescaped(struct name id);
/* Figma writes each byte of UTF-8 as a character, and others put _ before a leading digit. */
struct name name_decoded(struct name name);
/* These say whether they changed the name. A copy's mark is _2, -7 or " copy 2". */
bool name_drop_copy_mark(struct name *name);
bool name_restore_spaces(struct name *name);

#endif
