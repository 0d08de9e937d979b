/* What the keys do. */
#include "frontends/panel/picture.h"
#include "frontends/window/state.h"

#include <unistd.h>

#define VLCD_STEP 0.1
#define MAX_VLCD 12.0
#define SPEED_STEP 4.0
#define MAX_SPEED 4096.0

static void step(segsim_window *window, bool whole_frame)
{
    struct window_view *view = &window->view;
    const size_t chip = view->is_probing ? view_chip_of(view, view->probed) : 0;
    /* From where an earlier step will end, so that none is lost when keys come quickly. */
    const int64_t from_ns = later(segsim_now(view->board), view->paused ? window->until_ns : 0);

    const int64_t to_ns = segsim_next_slot(view->board, chip, from_ns, whole_frame);
    view->paused = true;
    /* Without a clock there are no slots, so the firmware is stepped by a fixed time. */
    window->until_ns = to_ns != NEVER ? to_ns : from_ns + MILLISECONDS(whole_frame ? 16 : 2);
}

static void change_speed(segsim_window *window, double factor)
{
    window->view.speed = fmin(fmax(window->view.speed * factor, 1 / MAX_SPEED), MAX_SPEED);
    window_restart_pace(window);
}

static void change_vlcd(segsim_board *board, double step)
{
    for (size_t chip = 0; chip < segsim_chip_count(board); chip++) {
        const double volts =
            round((segsim_chip_number(board, chip, SEGSIM_CHIP_VLCD) + step) * 1e6) / 1e6;
        char supply[64];
        snprintf(supply, sizeof supply, "%s.vlcd",
                 segsim_chip_string(board, chip, SEGSIM_CHIP_NAME));
        if (volts > 0 && (volts <= MAX_VLCD || step < 0))
            segsim_set_supply(board, supply, volts);
    }
}

static void take_screenshot(segsim_window *window)
{
    struct error error;
    char path[32];
    unsigned number = 0;
    do
        snprintf(path, sizeof path, "segsim-%u.png", ++number);
    while (access(path, F_OK) == 0);
    const bool saved = picture_save(window->given, path, &error);
    if (!saved && !*window->failed_save.text)
        window->failed_save = error;
    snprintf(window->view.reply, sizeof window->view.reply, "%s%.100s", saved ? "Saved " : "",
             saved ? path : error.text);
    if (window->tell)
        window->tell(window->tell_context, window->view.reply);
}

static void take_key(segsim_window *window, SDL_Keycode key)
{
    window->view.reply[0] = '\0';
    if (key == SDLK_SPACE || key == SDLK_p) {
        window->view.paused = !window->view.paused;
        window_restart_pace(window);
    } else if (key == SDLK_RIGHT || key == SDLK_f) {
        step(window, key == SDLK_f);
    } else if (key == SDLK_MINUS || key == SDLK_KP_MINUS) {
        change_speed(window, 1 / SPEED_STEP);
    } else if (key == SDLK_PLUS || key == SDLK_EQUALS || key == SDLK_KP_PLUS) {
        change_speed(window, SPEED_STEP);
    } else if (key == SDLK_UP || key == SDLK_DOWN) {
        change_vlcd(window->view.board, key == SDLK_UP ? VLCD_STEP : -VLCD_STEP);
    } else if (key == SDLK_s) {
        take_screenshot(window);
    } else if (key == SDLK_0 || key == SDLK_KP_0 || key == SDLK_HOME) {
        viewport_zoom(&window->view.viewport, 0, 0, 0);
        window->view.is_pointing = false;
    }
    window->closed |= key == SDLK_q || key == SDLK_ESCAPE;
    window->needs_painting = true;
}

/* A button's key comes before the window's own. */
void keyboard_take_event(segsim_window *window, const SDL_KeyboardEvent *event)
{
    const int button = buttons_of_key(window->view.board, event->keysym.sym);
    if (button >= 0 && event->type == SDL_KEYDOWN)
        buttons_press(&window->view.buttons, button, HELD_BY_KEY);
    else if (button >= 0)
        buttons_release(&window->view.buttons, button, HELD_BY_KEY);
    else if (event->type == SDL_KEYDOWN)
        take_key(window, event->keysym.sym);
}
