#include "frontends/window/notice_board.h"

#include "frontends/panel/charts/chart.h"
#include "frontends/window/notices.h"

#include <string.h>

enum {
    LEAST_ROWS = 3,
    MAX_ROW_BYTES = 400, /* within what draw_text() takes */
    SCROLL_BAR = 4,
    SCROLL_GAP = 8,
};

#define INDENT "    "

static uint32_t colour_of(char kind)
{
    switch (kind) {
    case NOTICE_WHY:
        return 0x6CB6FF;
    case NOTICE_FAILURE:
        return 0xFF6B8B;
    case NOTICE_WARNING:
        return 0xF2B23C;
    case NOTICE_PAST:
        return 0x687078;
    default:
        return 0xA4ACB4;
    }
}

void notice_board_post(struct notice_board *board, struct text *lines)
{
    if (strcmp(text_chars(lines), text_chars(&board->lines)) != 0)
        board->width = 0;
    text_free(&board->lines);
    board->lines = *lines;
    *lines = (struct text){0};
}

static double advance_of(cairo_t *cr, const char *text, size_t length)
{
    char piece[8];
    cairo_text_extents_t extents;
    snprintf(piece, sizeof piece, "%.*s", (int)length, text);
    cairo_text_extents(cr, piece, &extents);
    return extents.x_advance;
}

/* How much of a line goes in a row: whole words if it can, and one letter at the least. */
static size_t fitting_length(cairo_t *cr, const char *line, double width)
{
    size_t length = 0;
    size_t words = 0;
    while (line[length] && line[length] != '\n') {
        const size_t letter = (size_t)later(1, (int64_t)utf8_length(line + length));
        words = line[length] == ' ' ? length : words;
        width -= advance_of(cr, line + length, letter);
        if (length > 0 && (width < 0 || length > MAX_ROW_BYTES))
            return words ? words : length;
        length += letter;
    }
    return length;
}

static void wrap(struct notice_board *board, cairo_t *cr, double width)
{
    set_font(cr, TEXT_SIZE, false);
    text_clear(&board->rows);
    board->row_count = 0;
    for (const char *at = text_chars(&board->lines); *at; at += *at == '\n') {
        const char kind = *at++;
        for (const char *indent = ""; *at && *at != '\n'; indent = INDENT) {
            const size_t length =
                fitting_length(cr, at, width - advance_of(cr, indent, strlen(indent)));
            text_add(&board->rows, "%c%s%.*s\n", kind, indent, (int)length, at);
            board->row_count++;
            at += length + strspn(at + length, " ");
        }
    }
}

void notice_board_fit(struct notice_board *board, cairo_t *cr, double width, size_t most_rows)
{
    if (width != board->width)
        wrap(board, cr, width - SCROLL_BAR - SCROLL_GAP);
    board->width = width;
    /* It gives no room back, or the glass would jump with each blink. */
    const int64_t wanted = later((int64_t)board->shown_rows, (int64_t)board->row_count);
    board->shown_rows = (size_t)later(LEAST_ROWS, earlier(wanted, (int64_t)most_rows));
    notice_board_scroll(board, 0);
}

void notice_board_scroll(struct notice_board *board, int rows)
{
    const int64_t last = (int64_t)board->row_count - (int64_t)board->shown_rows;
    board->first_row = (size_t)later(0, earlier((int64_t)board->first_row + rows, last));
}

static void paint_scroll_bar(const struct notice_board *board, cairo_t *cr, double x, double top)
{
    const double height = (double)board->shown_rows * TEXT_ROW;
    const double per_row = height / (double)board->row_count;
    set_source_rgb(cr, colour_of(NOTICE_NOTE), 0.2);
    cairo_rectangle(cr, x, top, SCROLL_BAR, height);
    cairo_fill(cr);
    set_source_rgb(cr, colour_of(NOTICE_NOTE), 1);
    cairo_rectangle(cr, x, top + (double)board->first_row * per_row, SCROLL_BAR,
                    (double)board->shown_rows * per_row);
    cairo_fill(cr);
}

void notice_board_paint(const struct notice_board *board, cairo_t *cr, double x, double y)
{
    const char *at = text_chars(&board->rows);
    set_font(cr, TEXT_SIZE, false);
    for (size_t row = 0; *at && row < board->first_row + board->shown_rows; row++) {
        const size_t length = strcspn(at + 1, "\n");
        set_source_rgb(cr, colour_of(*at), 1);
        if (row >= board->first_row)
            draw_text(cr, x, y + (double)(row - board->first_row) * TEXT_ROW, 0, "%.*s",
                      (int)length, at + 1);
        at += 1 + length;
        at += *at == '\n';
    }
    if (board->row_count > board->shown_rows)
        paint_scroll_bar(board, cr, x + board->width - SCROLL_BAR, y - TEXT_SIZE);
}

void notice_board_free(struct notice_board *board)
{
    text_free(&board->lines);
    text_free(&board->rows);
}
