#include "frontends/window/buttons.h"

#include <segsim/mcu.h>

/* The least time between changes, so that firmware that debounces sees even a quick click. */
#define SHORTEST_NS MILLISECONDS(80)
#define MAX_QUEUED_PRESSES 8
#define WIDEST 124.0
#define GAP 6.0

enum {
    FACE = 0x3A4048,
    PRESSED_FACE = 0x4CC38A,
    INK = 0xE6E9EC,
    PRESSED_INK = 0x10261B,
};

static size_t count_of(const segsim_board *board)
{
    return (size_t)earlier((int64_t)segsim_button_count(board), MAX_SHOWN_BUTTONS);
}

static struct box box_of(const struct buttons *buttons, const segsim_board *board, size_t index)
{
    const struct box row = buttons->row;
    const double pitch = fmin(WIDEST, (row.right - row.left + GAP) / (double)count_of(board));
    const double left = row.left + (double)index * pitch;
    return (struct box){left, row.top, left + pitch - GAP, row.bottom};
}

int buttons_at(const struct buttons *buttons, const segsim_board *board, double x, double y)
{
    for (size_t i = 0; i < count_of(board); i++) {
        const struct box box = box_of(buttons, board, i);
        if (x >= box.left && x <= box.right && y >= box.top && y <= box.bottom)
            return (int)i;
    }
    return -1;
}

static int named_for_key(const segsim_board *board, int key)
{
    for (size_t i = 0; i < count_of(board); i++) {
        const char *own = segsim_button_string(board, i, SEGSIM_BUTTON_KEY);
        if (own && *own == key)
            return (int)i;
    }
    return -1;
}

/* 0 if it has none. */
static int key_of(const segsim_board *board, size_t index)
{
    const char *own = segsim_button_string(board, index, SEGSIM_BUTTON_KEY);
    const int number = '1' + (int)index;
    return own ? *own : number <= '9' && named_for_key(board, number) < 0 ? number : 0;
}

int buttons_of_key(const segsim_board *board, int key)
{
    for (size_t i = 0; i < count_of(board) && key; i++)
        if (key_of(board, i) == key)
            return (int)i;
    return -1;
}

void buttons_press(struct buttons *buttons, int button, enum button_holder holder)
{
    struct button_state *state = &buttons->at[button];
    state->queued += !state->holders && state->queued < MAX_QUEUED_PRESSES;
    state->holders |= holder;
}

void buttons_release(struct buttons *buttons, int button, enum button_holder holder)
{
    for (int i = 0; i < MAX_SHOWN_BUTTONS; i++)
        if (button < 0 || button == i)
            buttons->at[i].holders &= ~(unsigned)holder;
}

void buttons_update(struct buttons *buttons, segsim_board *board)
{
    const int64_t now_ns = segsim_now(board);
    for (size_t i = 0; i < count_of(board); i++) {
        struct button_state *state = &buttons->at[i];
        const bool changes = state->is_pressed ? !state->holders || state->queued : state->queued;
        if (!changes || (state->changed_ns && now_ns - state->changed_ns < SHORTEST_NS))
            continue;
        state->is_pressed = !state->is_pressed;
        state->queued -= state->is_pressed;
        state->changed_ns = later(now_ns, 1);
        segsim_press(board, segsim_button_string(board, i, SEGSIM_BUTTON_NAME), state->is_pressed);
    }
}

static void paint_button(const segsim_board *board, size_t index, struct box box, cairo_t *cr)
{
    const bool is_pressed = segsim_is_pressed(board, index) == 1;
    const int key = key_of(board, index);
    const double y = (box.top + box.bottom) / 2 + 4.5;
    const bool shows_key = key && box.right - box.left > 70;
    struct path outline = {0};
    path_add_rounded_rectangle(&outline, box.left, box.top, box.right - box.left,
                               box.bottom - box.top, 5);
    cairo_save(cr);
    append_path(cr, &outline);
    path_free(&outline);
    set_source_rgb(cr, is_pressed ? PRESSED_FACE : FACE, 1);
    cairo_fill_preserve(cr);
    cairo_clip(cr);
    set_font(cr, 12, true);
    set_source_rgb(cr, is_pressed ? PRESSED_INK : INK, 1);
    draw_text(cr, box.left + (shows_key ? 10 : 4), y, 0, "%s",
              segsim_button_string(board, index, SEGSIM_BUTTON_NAME));
    set_font(cr, 12, false);
    set_source_rgb(cr, is_pressed ? PRESSED_INK : INK, 0.55);
    if (shows_key)
        draw_text(cr, box.right - 10, y, 1, "%c", is_letter((char)key) ? key - 'a' + 'A' : key);
    cairo_restore(cr);
    cairo_new_path(cr);
}

double buttons_paint(const struct buttons *buttons, const segsim_board *board, cairo_t *cr)
{
    for (size_t i = 0; i < count_of(board); i++)
        paint_button(board, i, box_of(buttons, board, i), cr);
    return count_of(board) ? box_of(buttons, board, count_of(board) - 1).right : buttons->row.left;
}
