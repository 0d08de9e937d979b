/* What the mouse does. Each function returns whether to paint again. */
#include "frontends/window/state.h"

/* A movement of less than this during a click is no drag. */
#define DRAG_POINTS 4.0
#define NOTCHES_TO_DOUBLE 3.0

static bool point_at(segsim_window *window, int x, int y)
{
    struct window_view *view = &window->view;
    int element = 0;
    const bool found = y < view->bands.controls && panel_element_at(view->panel, x - view->panel_x,
                                                                    y - view->panel_y, &element);
    window->mouse_x = x;
    window->mouse_y = y;
    if (found == view->is_pointing && (!found || element == view->pointed))
        return false;
    view->is_pointing = found;
    view->pointed = element;
    view->reply[0] = '\0';
    return true;
}

static bool move(segsim_window *window, int x, int y)
{
    struct viewport *viewport = &window->view.viewport;
    const int dx = x - window->mouse_x;
    const int dy = y - window->mouse_y;
    if (!window->mouse_is_down || viewport->zoom <= 1)
        return point_at(window, x, y);
    if (!window->has_dragged && hypot(dx, dy) < DRAG_POINTS * viewport->density)
        return false;
    window->mouse_x = x;
    window->mouse_y = y;
    window->has_dragged = true;
    viewport_pan(viewport, dx, dy);
    return true;
}

static bool press(segsim_window *window, int x, int y)
{
    struct window_view *view = &window->view;
    const double density = view->viewport.density;
    const int button = buttons_at(&view->buttons, view->board, x / density, y / density);
    if (button >= 0)
        buttons_press(&view->buttons, button, HELD_BY_MOUSE);
    window->mouse_is_down = y < view->bands.text && button < 0;
    window->has_dragged = false;
    return point_at(window, x, y);
}

/* A press that was no drag is a click: it puts an element on the scope, or closes the scope. */
static bool release(segsim_window *window)
{
    struct window_view *view = &window->view;
    const bool clicked = window->mouse_is_down && !window->has_dragged;
    window->mouse_is_down = window->has_dragged = false;
    buttons_release(&view->buttons, -1, HELD_BY_MOUSE);
    if (!clicked)
        return false;
    view->is_probing = view->is_pointing;
    view->probed = view->pointed;
    /* The scope moves the panel, so the mouse is no longer over that element. */
    view->is_pointing = false;
    if (view->is_probing && window->tell) {
        struct text caption = {0};
        scope_caption(view->board, view->probed, false, &caption);
        window->tell(window->tell_context, text_chars(&caption));
        text_free(&caption);
    }
    return true;
}

/* It zooms the glass, or scrolls the notices. Away from the user is positive. */
static bool turn_wheel(segsim_window *window, int notches)
{
    struct window_view *view = &window->view;
    if (window->mouse_y >= view->bands.text)
        notice_list_scroll(&view->notices, -notches);
    else if (window->mouse_y < view->bands.controls)
        viewport_zoom(&view->viewport, exp2(notches / NOTCHES_TO_DOUBLE), window->mouse_x,
                      window->mouse_y);
    return notches != 0;
}

bool mouse_take_event(segsim_window *window, const SDL_Event *event)
{
    const double scale = window->screen.pointer_scale;
    if (event->type == SDL_MOUSEMOTION)
        return move(window, (int)(event->motion.x * scale), (int)(event->motion.y * scale));
    if (event->type == SDL_MOUSEWHEEL)
        return turn_wheel(window, event->wheel.y);
    if (event->type == SDL_MOUSEBUTTONDOWN && event->button.button == SDL_BUTTON_LEFT)
        return press(window, (int)(event->button.x * scale), (int)(event->button.y * scale));
    return event->type == SDL_MOUSEBUTTONUP && event->button.button == SDL_BUTTON_LEFT &&
           release(window);
}
