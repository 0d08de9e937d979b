/* The notices as rows of text that wrap and scroll. Sizes are in points. */
#ifndef FRONTENDS_WINDOW_NOTICE_LIST_H
#define FRONTENDS_WINDOW_NOTICE_LIST_H

#include "frontends/panel/paint.h"

enum {
    TEXT_ROW = 19,
    TEXT_SIZE = 13,
};

/* All zero is empty. */
struct notice_list {
    struct text lines; /* from notices_collect() */
    struct text rows;  /* the same, wrapped */
    double width;      /* that they were wrapped to, or 0 */
    size_t row_count;
    size_t shown_rows, first_row;
};

/* Takes the lines over. */
void notice_list_replace(struct notice_list *list, struct text *lines);
/* Wraps them, and shows up to `most_rows`. */
void notice_list_fit(struct notice_list *list, cairo_t *cr, double width, size_t most_rows);
void notice_list_scroll(struct notice_list *list, int rows);
/* `y` is the baseline of the first row. */
void notice_list_paint(const struct notice_list *list, cairo_t *cr, double x, double y);
void notice_list_free(struct notice_list *list);

#endif
