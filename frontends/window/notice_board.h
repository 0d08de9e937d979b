/* The notices as rows of text that wrap and scroll. Sizes are in points. */
#ifndef FRONTENDS_WINDOW_NOTICE_BOARD_H
#define FRONTENDS_WINDOW_NOTICE_BOARD_H

#include "frontends/panel/face.h"

enum {
    TEXT_ROW = 19,
    TEXT_SIZE = 13,
};

/* All zero is empty. */
struct notice_board {
    struct text lines; /* from notices_gather() */
    struct text rows;  /* the same, wrapped */
    double width;      /* that they were wrapped to, or 0 */
    size_t row_count;
    size_t shown_rows, first_row;
};

/* Takes the lines over. */
void notice_board_post(struct notice_board *board, struct text *lines);
/* Wraps them, and makes room for up to `most_rows`. */
void notice_board_fit(struct notice_board *board, cairo_t *cr, double width, size_t most_rows);
void notice_board_scroll(struct notice_board *board, int rows);
/* `y` is the baseline of the first row. */
void notice_board_paint(const struct notice_board *board, cairo_t *cr, double x, double y);
void notice_board_free(struct notice_board *board);

#endif
