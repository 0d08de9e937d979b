#include "frontends/window/pointer.h"

/* A hand that clicks moves a little too. */
#define DRAG_POINTS 4.0
#define NOTCHES_TO_DOUBLE 3.0

static bool point(const struct pointer *pointer, struct bench *bench)
{
    int element = 0;
    const bool found = pointer->y < bench->bands.controls &&
                       panel_element_at(bench->panel, pointer->x - bench->panel_x,
                                        pointer->y - bench->panel_y, &element);
    if (found == bench->is_pointing && (!found || element == bench->pointed))
        return false;
    bench->is_pointing = found;
    bench->pointed = element;
    bench->reply[0] = '\0';
    return true;
}

bool pointer_move(struct pointer *pointer, struct bench *bench, int x, int y)
{
    const int dx = x - pointer->x;
    const int dy = y - pointer->y;
    const bool pans = pointer->is_down && bench->viewport.zoom > 1;
    if (pans && !pointer->has_dragged && hypot(dx, dy) < DRAG_POINTS * bench->viewport.density)
        return false;
    pointer->x = x;
    pointer->y = y;
    if (!pans)
        return point(pointer, bench);
    pointer->has_dragged = true;
    viewport_pan(&bench->viewport, dx, dy);
    return true;
}

bool pointer_press(struct pointer *pointer, struct bench *bench, int x, int y)
{
    const double density = bench->viewport.density;
    const int button = buttons_at(&bench->buttons, bench->board, x / density, y / density);
    if (button >= 0)
        buttons_hold(&bench->buttons, button, HAND_MOUSE);
    *pointer = (struct pointer){x, y, y < bench->bands.text && button < 0, false};
    return point(pointer, bench);
}

bool pointer_release(struct pointer *pointer, struct bench *bench)
{
    const bool clicked = pointer->is_down && !pointer->has_dragged;
    pointer->is_down = pointer->has_dragged = false;
    buttons_let_go(&bench->buttons, -1, HAND_MOUSE);
    if (!clicked)
        return false;
    bench->is_probing = bench->is_pointing;
    bench->probed = bench->pointed;
    /* The scope moves the panel, so the pointer is no longer on what it was. */
    bench->is_pointing = false;
    return true;
}

bool pointer_turn_wheel(const struct pointer *pointer, struct bench *bench, int notches)
{
    if (pointer->y >= bench->bands.text)
        notice_board_scroll(&bench->notices, -notches);
    else if (pointer->y < bench->bands.controls)
        viewport_zoom(&bench->viewport, exp2(notches / NOTCHES_TO_DOUBLE), pointer->x, pointer->y);
    return notches != 0;
}
