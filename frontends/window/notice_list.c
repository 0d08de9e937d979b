#include "frontends/window/notice_list.h"

#include "frontends/common/outlook.h"

#include <segsim/origin.h>
#include <segsim/why.h>

#include <stdarg.h>
#include <string.h>

/* In the order in which they are shown. They are digits, since each begins a line of a string. */
enum notice_kind {
    NOTICE_BLANK_GLASS = '0',
    NOTICE_FAILURE,
    NOTICE_WARNING,
    NOTICE_NOTE,
    NOTICE_PAST, /* a finding that no longer holds */
};

enum {
    MAX_NOTICES = 40,
    MAX_NOTICE_BYTES = 2000,
    LEAST_ROWS = 3,
    MAX_ROW_BYTES = 400, /* within what draw_text() takes */
    SCROLL_BAR = 4,
    SCROLL_GAP = 8,
};

#define INDENT "    "

struct collector {
    segsim_board *board;
    struct text lines;
    size_t count; /* including those beyond MAX_NOTICES */
};

PRINTF_LIKE(3)
static void add(struct collector *collector, enum notice_kind kind, const char *format, ...)
{
    char line[MAX_NOTICE_BYTES];
    va_list arguments;
    if (collector->count++ >= MAX_NOTICES)
        return;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    for (char *end = strchr(line, '\n'); end; end = strchr(end, '\n'))
        *end = ' ';
    text_make_printable(line);
    text_add(&collector->lines, "%c%s\n", (char)kind, line);
}

static void add_failures(struct collector *collector, const segsim_scenario *scenario)
{
    int failed = 0;
    for (size_t nth = 0; (failed = segsim_scenario_failure(scenario, nth)) >= 0; nth++) {
        const char *name =
            segsim_expectation_string(scenario, (size_t)failed, SEGSIM_EXPECTATION_FILE);
        add(collector, NOTICE_FAILURE, "%s:%u: failed: %s",
            strrchr(name, '/') ? strrchr(name, '/') + 1 : name,
            (unsigned)segsim_expectation_number(scenario, (size_t)failed, SEGSIM_EXPECTATION_LINE),
            segsim_expectation_string(scenario, (size_t)failed, SEGSIM_EXPECTATION_MESSAGE));
    }
}

static enum notice_kind kind_of(const segsim_board *board, size_t finding)
{
    if (segsim_finding_number(board, finding, SEGSIM_FINDING_HOLDS) == 0)
        return NOTICE_PAST;
    return segsim_finding_number(board, finding, SEGSIM_FINDING_IS_WARNING) == 1 ? NOTICE_WARNING
                                                                                 : NOTICE_NOTE;
}

/* The latest first. */
static void add_findings(struct collector *collector, enum notice_kind kind)
{
    const segsim_board *board = collector->board;
    for (size_t i = segsim_finding_count(board); i-- > 0;) {
        const double count = segsim_finding_number(board, i, SEGSIM_FINDING_COUNT);
        const char *origin = segsim_origin_text(segsim_finding_origin(board, i));
        char times[32] = "";
        if (segsim_finding_number(board, i, SEGSIM_FINDING_IS_SETTLED) == 0 ||
            kind_of(board, i) != kind)
            continue;
        if (count > 1)
            snprintf(times, sizeof times, "×%.0f ", count);
        add(collector, kind, "[%s] %s%s%s%s%s", segsim_finding_id(board, i), times,
            kind == NOTICE_PAST ? "earlier: " : "", segsim_finding_message(board, i),
            origin ? " — " : "", origin ? origin : "");
    }
}

static void add_outlook(struct collector *collector, size_t count, enum notice_kind kind)
{
    const segsim_board *board = collector->board;
    for (size_t i = 0; i < count; i++)
        if (kind == (segsim_outlook_is_warning(board, i) ? NOTICE_WARNING : NOTICE_NOTE))
            add(collector, kind, "[%s] " OUTLOOK_PREFIX "%s", segsim_outlook_id(board, i),
                segsim_outlook_message(board, i));
}

static void take_lines(struct notice_list *list, struct text lines)
{
    if (strcmp(text_chars(&lines), text_chars(&list->lines)) != 0)
        list->width = 0;
    text_free(&list->lines);
    list->lines = lines;
}

void notice_list_collect(struct notice_list *list, segsim_board *board)
{
    struct collector collector = {.board = board};
    const char *why = segsim_why(board);
    if (why && !segsim_blank_is_meant(board))
        add(&collector, NOTICE_BLANK_GLASS, "The glass is blank: %s", why);
    for (size_t i = 0; i < list->watched_count; i++)
        add_failures(&collector, list->watched[i]);
    const size_t outlook_count = segsim_outlook_count(board);
    for (enum notice_kind kind = NOTICE_WARNING; kind <= NOTICE_PAST; kind++) {
        add_findings(&collector, kind);
        add_outlook(&collector, outlook_count, kind);
    }
    if (collector.count == 0)
        add(&collector, NOTICE_NOTE, "No findings.");
    if (collector.count > MAX_NOTICES)
        text_add(&collector.lines, "%cThe terminal will have %zu more when the run ends.\n",
                 NOTICE_NOTE, collector.count - MAX_NOTICES);
    take_lines(list, collector.lines);
}

void notice_list_show(struct notice_list *list, const char *message)
{
    struct collector collector = {0};
    while (*message) {
        char line[MAX_NOTICE_BYTES];
        text_take_field(&message, '\n', line, sizeof line);
        add(&collector, collector.count == 0 ? NOTICE_WARNING : NOTICE_NOTE, "%s", line);
    }
    take_lines(list, collector.lines);
}

static uint32_t colour_of(char kind)
{
    static const uint32_t colours[] = {0x6CB6FF, 0xFF6B8B, 0xF2B23C, 0xA4ACB4, 0x687078};
    return colours[kind - NOTICE_BLANK_GLASS];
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
