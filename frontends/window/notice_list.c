#include "frontends/window/notice_list.h"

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
    case NOTICE_BLANK_GLASS:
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

void notice_list_replace(struct notice_list *list, struct text *lines)
{
    if (strcmp(text_chars(lines), text_chars(&list->lines)) != 0)
        list->width = 0;
    text_free(&list->lines);
    list->lines = *lines;
    *lines = (struct text){0};
}

static double advance_of(cairo_t *cr, const char *text, size_t length)
{
    char piece[8];
    snprintf(piece, sizeof piece, "%.*s", (int)length, text);
    return text_width(cr, piece);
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

static void wrap(struct notice_list *list, cairo_t *cr, double width)
{
    set_font(cr, TEXT_SIZE, false);
    text_clear(&list->rows);
    list->row_count = 0;
    for (const char *at = text_chars(&list->lines); *at; at += *at == '\n') {
        const char kind = *at++;
        for (const char *indent = ""; *at && *at != '\n'; indent = INDENT) {
            const size_t length =
                fitting_length(cr, at, width - advance_of(cr, indent, strlen(indent)));
            text_add(&list->rows, "%c%s%.*s\n", kind, indent, (int)length, at);
            list->row_count++;
            at += length + strspn(at + length, " ");
        }
    }
}

void notice_list_fit(struct notice_list *list, cairo_t *cr, double width, size_t most_rows)
{
    if (width != list->width)
        wrap(list, cr, width - SCROLL_BAR - SCROLL_GAP);
    list->width = width;
    /* The list does not shrink again, or a blinking finding would make the glass jump. */
    const int64_t wanted = later((int64_t)list->shown_rows, (int64_t)list->row_count);
    list->shown_rows = (size_t)later(LEAST_ROWS, earlier(wanted, (int64_t)most_rows));
    notice_list_scroll(list, 0);
}

void notice_list_scroll(struct notice_list *list, int rows)
{
    const int64_t last = (int64_t)list->row_count - (int64_t)list->shown_rows;
    list->first_row = (size_t)later(0, earlier((int64_t)list->first_row + rows, last));
}

static void paint_scroll_bar(const struct notice_list *list, cairo_t *cr, double x, double top)
{
    const double height = (double)list->shown_rows * TEXT_ROW;
    const double per_row = height / (double)list->row_count;
    set_source_rgb(cr, colour_of(NOTICE_NOTE), 0.2);
    cairo_rectangle(cr, x, top, SCROLL_BAR, height);
    cairo_fill(cr);
    set_source_rgb(cr, colour_of(NOTICE_NOTE), 1);
    cairo_rectangle(cr, x, top + (double)list->first_row * per_row, SCROLL_BAR,
                    (double)list->shown_rows * per_row);
    cairo_fill(cr);
}

void notice_list_paint(const struct notice_list *list, cairo_t *cr, double x, double y)
{
    const char *at = text_chars(&list->rows);
    set_font(cr, TEXT_SIZE, false);
    for (size_t row = 0; *at && row < list->first_row + list->shown_rows; row++) {
        const size_t length = strcspn(at + 1, "\n");
        set_source_rgb(cr, colour_of(*at), 1);
        if (row >= list->first_row)
            draw_text(cr, x, y + (double)(row - list->first_row) * TEXT_ROW, 0, "%.*s", (int)length,
                      at + 1);
        at += 1 + length;
        at += *at == '\n';
    }
    if (list->row_count > list->shown_rows)
        paint_scroll_bar(list, cr, x + list->width - SCROLL_BAR, y - TEXT_SIZE);
}

void notice_list_free(struct notice_list *list)
{
    text_free(&list->lines);
    text_free(&list->rows);
}
