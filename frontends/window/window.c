/* The window's input, and its pacing of the board to real time. */
#include "frontends/window/window.h"

#include "frontends/panel/picture.h"
#include "frontends/window/bench_view.h"
#include "frontends/window/notices.h"
#include "frontends/window/pointer.h"
#include "frontends/window/screen.h"
#include "support/wall_clock.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Between looks at the board: short while the picture moves, longer once it has come to rest. */
#define BUSY_TICK_NS MILLISECONDS(16)
#define IDLE_TICK_NS MILLISECONDS(50)
#define PAUSED_TICK_MS 200
#define POLL_MS 16
/* Between inquiries into what is wrong, which replay the traffic. */
#define NOTICE_TICK_NS MILLISECONDS(250)
/* A board that falls further behind real time than this is not asked to catch up. */
#define MAX_LAG_NS MILLISECONDS(250)
#define VLCD_STEP 0.1
#define MAX_VLCD 12.0
#define SPEED_STEP 4.0
#define MAX_SPEED 4096.0

struct window {
    struct bench bench;
    struct screen screen;
    struct window_host host;
    struct pointer pointer;
    struct watched watched;
    struct segsim_panel *given; /* what pictures are of */
    struct segsim_panel *tiled; /* shown in its place, or NULL */
    bool closed;
    bool needs_painting;
    bool moving;
    struct error failed_save; /* the first, or empty */
    struct text shown;        /* the instruments' summary, as last painted */

    /* At speed 1, board time is real time from this pair on. */
    int64_t anchor_wall_ns, anchor_ns;
    int64_t until_ns;
    int64_t tended_wall_ns, noticed_wall_ns;
};

static void anchor(struct window *window)
{
    window->anchor_wall_ns = wall_clock_ns();
    window->anchor_ns = window->until_ns = segsim_now(window->bench.board);
}

static void tell(struct window *window, const char *line)
{
    if (window->host.tell)
        window->host.tell(window->host.context, line);
}

/* Input. */

static void step(struct window *window, bool whole_frame)
{
    struct bench *bench = &window->bench;
    const size_t chip = bench->is_probing ? bench_chip_of(bench, bench->probed) : 0;
    /* From where an earlier step will end, so that none is lost when keys come quickly. */
    const int64_t from_ns = later(segsim_now(bench->board), bench->paused ? window->until_ns : 0);

    const int64_t to_ns = segsim_next_slot(bench->board, chip, from_ns, whole_frame);
    bench->paused = true;
    /*
     * Without a clock there are no slots, but firmware can still be stepped towards starting one.
     */
    window->until_ns = to_ns != NEVER ? to_ns : from_ns + MILLISECONDS(whole_frame ? 16 : 2);
}

static void change_speed(struct window *window, double factor)
{
    window->bench.speed = fmin(fmax(window->bench.speed * factor, 1 / MAX_SPEED), MAX_SPEED);
    anchor(window);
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

static void take_screenshot(struct window *window)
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
    snprintf(window->bench.reply, sizeof window->bench.reply, "%s%.100s", saved ? "Saved " : "",
             saved ? path : error.text);
    tell(window, window->bench.reply);
}

static void take_key(struct window *window, SDL_Keycode key)
{
    window->bench.reply[0] = '\0';
    if (key == SDLK_SPACE || key == SDLK_p) {
        window->bench.paused = !window->bench.paused;
        anchor(window);
    } else if (key == SDLK_RIGHT || key == SDLK_f) {
        step(window, key == SDLK_f);
    } else if (key == SDLK_MINUS || key == SDLK_KP_MINUS) {
        change_speed(window, 1 / SPEED_STEP);
    } else if (key == SDLK_PLUS || key == SDLK_EQUALS || key == SDLK_KP_PLUS) {
        change_speed(window, SPEED_STEP);
    } else if (key == SDLK_UP || key == SDLK_DOWN) {
        change_vlcd(window->bench.board, key == SDLK_UP ? VLCD_STEP : -VLCD_STEP);
    } else if (key == SDLK_s) {
        take_screenshot(window);
    } else if (key == SDLK_0 || key == SDLK_KP_0 || key == SDLK_HOME) {
        viewport_zoom(&window->bench.viewport, 0, 0, 0);
        window->bench.is_pointing = false;
    }
    window->closed |= key == SDLK_q || key == SDLK_ESCAPE;
    window->needs_painting = true;
}

static bool release(struct window *window)
{
    struct bench *bench = &window->bench;
    struct text caption = {0};
    const bool clicked = pointer_release(&window->pointer, bench);
    if (clicked && bench->is_probing) {
        scope_caption(bench->board, bench->probed, false, &caption);
        tell(window, text_chars(&caption));
    }
    text_free(&caption);
    return clicked;
}

/* Says whether to paint again. */
static bool take_mouse(struct window *window, const SDL_Event *event)
{
    const double scale = window->screen.pointer_scale;
    struct pointer *pointer = &window->pointer;
    if (event->type == SDL_MOUSEMOTION)
        return pointer_move(pointer, &window->bench, (int)(event->motion.x * scale),
                            (int)(event->motion.y * scale));
    if (event->type == SDL_MOUSEWHEEL)
        return pointer_turn_wheel(pointer, &window->bench, event->wheel.y);
    if (event->type == SDL_MOUSEBUTTONDOWN && event->button.button == SDL_BUTTON_LEFT)
        return pointer_press(pointer, &window->bench, (int)(event->button.x * scale),
                             (int)(event->button.y * scale));
    return event->type == SDL_MOUSEBUTTONUP && event->button.button == SDL_BUTTON_LEFT &&
           release(window);
}

/* A button's key comes before the window's own. */
static void take_keyboard(struct window *window, const SDL_KeyboardEvent *event)
{
    const int button = buttons_of_key(window->bench.board, event->keysym.sym);
    if (button >= 0 && event->type == SDL_KEYDOWN)
        buttons_hold(&window->bench.buttons, button, HAND_KEY);
    else if (button >= 0)
        buttons_let_go(&window->bench.buttons, button, HAND_KEY);
    else if (event->type == SDL_KEYDOWN)
        take_key(window, event->keysym.sym);
}

static void take_event(struct window *window, const SDL_Event *event)
{
    if (event->type == SDL_QUIT) {
        window->closed = true;
    } else if (event->type == SDL_KEYDOWN || event->type == SDL_KEYUP) {
        take_keyboard(window, &event->key);
    } else if (event->type == SDL_WINDOWEVENT) {
        window->bench.is_pointing &= event->window.event != SDL_WINDOWEVENT_LEAVE;
        window->needs_painting = true;
    } else {
        window->needs_painting |= take_mouse(window, event);
    }
}

/* Output. */

static void set_title(struct window *window)
{
    struct text title = {0};
    const char *text = segsim_text(window->bench.board);
    text_add(&title, "segsim%s%s%s", *text ? ": " : "", text,
             window->bench.paused ? " (paused)" : "");
    for (char *c = title.chars; c && *c; c++)
        *c = (char)(*c == '\n' ? '/' : *c);
    if (strcmp(text_chars(&title), SDL_GetWindowTitle(window->screen.window)) != 0)
        SDL_SetWindowTitle(window->screen.window, text_chars(&title));
    text_free(&title);
}

static void renew_notices(struct window *window)
{
    struct text lines = {0};
    if (window->bench.notices.lines.length &&
        wall_clock_ns() - window->noticed_wall_ns < NOTICE_TICK_NS)
        return;
    notices_gather(window->bench.board, &window->watched, &lines);
    notice_board_post(&window->bench.notices, &lines);
    window->noticed_wall_ns = wall_clock_ns();
}

static void paint(struct window *window)
{
    struct screen *screen = &window->screen;
    struct text summary = {0};
    renew_notices(window);
    bench_summarise(&window->bench, &summary);
    window->moving = panel_has_changed(window->bench.panel);
    bool whole = screen_fit(screen) || window->needs_painting || window->moving;
    if (whole || strcmp(text_chars(&summary), text_chars(&window->shown)) != 0) {
        cairo_t *cr = cairo_create(screen->canvas);
        whole |= bench_lay_out(&window->bench, cr, screen->width, screen->height, screen->density);
        if (whole)
            bench_paint_panel(&window->bench, cr);
        bench_paint_instruments(&window->bench, cr, screen->width, screen->height, screen->density);
        cairo_destroy(cr);
        screen_present(screen, whole ? 0 : window->bench.bands.controls);
        set_title(window);
    }
    text_free(&window->shown);
    window->shown = summary;
    window->needs_painting = false;
}

/* Pacing. */

/*
 * SDL_WaitEventTimeout() wakes itself over a second X connection, and if that message arrives after
 * the window has closed, Xlib ends the program.
 */
static void wait_for_input(struct window *window, int milliseconds)
{
    SDL_Event event;
    int got = SDL_PollEvent(&event);
    for (int left = milliseconds; !got && left > 0; left -= POLL_MS) {
        SDL_Delay((Uint32)earlier(left, POLL_MS));
        got = SDL_PollEvent(&event);
    }
    for (; got; got = SDL_PollEvent(&event))
        take_event(window, &event);
    buttons_tend(&window->bench.buttons, window->bench.board);
    window->closed |= segsim_must_stop(window->bench.board) == 1;
}

/* How far the board is ahead of real time, in real time. */
static int64_t lead_ns(const struct window *window)
{
    const double due_ns =
        (double)(segsim_now(window->bench.board) - window->anchor_ns) / window->bench.speed;
    return (int64_t)fmin(due_ns, 1e18) - (wall_clock_ns() - window->anchor_wall_ns);
}

static void tend(struct window *window)
{
    const struct bench *bench = &window->bench;
    const bool stepping = bench->paused && segsim_now(bench->board) < window->until_ns;
    paint(window);
    const int64_t ahead_ms = earlier(lead_ns(window) / MILLISECONDS(1), PAUSED_TICK_MS);
    wait_for_input(window, stepping ? 0 : bench->paused ? PAUSED_TICK_MS : (int)later(0, ahead_ms));
    window->tended_wall_ns = wall_clock_ns();
    if (bench->paused)
        return;
    if (lead_ns(window) < -MAX_LAG_NS)
        anchor(window);
    const int64_t tick_ns = window->moving || bench_is_slow(bench) ? BUSY_TICK_NS : IDLE_TICK_NS;
    window->until_ns =
        window->anchor_ns +
        (int64_t)((double)(wall_clock_ns() + tick_ns - window->anchor_wall_ns) * bench->speed);
}

bool window_pace(struct window *window, int64_t *until_ns)
{
    if (wall_clock_ns() - window->tended_wall_ns >= BUSY_TICK_NS)
        tend(window);
    while (!window->closed && segsim_now(window->bench.board) >= window->until_ns)
        tend(window);
    *until_ns = window->until_ns;
    return !window->closed;
}

struct window *window_open(struct segsim_panel *panel, const struct window_host *host,
                           struct error *error)
{
    struct window *window = calloc(1, sizeof *window);
    double width = 0;
    double height = 0;
    if (!window) {
        error_set(error, "out of memory");
        return NULL;
    }
    window->given = panel;
    window->tiled = panel_new_tiled(panel_board(panel));
    panel = window->tiled ? window->tiled : panel;
    panel_size(panel, &width, &height);
    const double points = fmin(fmax(width + 16, 900), 1300);
    /* Tall enough that the panel is still of use once the scope has opened under it. */
    const double panel_points = fmin(fmax(height * points / width, SCOPE_HEIGHT + 240), 640);
    const int foot = BENCH_CONTROLS_HEIGHT + BENCH_TEXT_HEIGHT;
    if (!screen_open(&window->screen, (int)points, (int)panel_points + foot, BENCH_MIN_WIDTH,
                     SCOPE_HEIGHT + foot + 80, error)) {
        panel_free(window->tiled);
        free(window);
        return NULL;
    }
    window->bench = (struct bench){
        .board = panel_board(panel), .panel = panel, .viewport = {.zoom = 1}, .speed = 1};
    window->host = *host;
    anchor(window);
    return window;
}

bool window_watch(struct window *window, const segsim_scenario *scenario, struct error *error)
{
    if (!scenario)
        return FAIL(error, "the scenario is NULL");
    if (window->watched.count == MAX_WATCHED_SCENARIOS)
        return FAIL(error, "a window watches at most %d scenarios", MAX_WATCHED_SCENARIOS);
    window->watched.scenarios[window->watched.count++] = scenario;
    return true;
}

const struct error *window_failed_save(const struct window *window)
{
    return window && *window->failed_save.text ? &window->failed_save : NULL;
}

void window_close(struct window *window)
{
    if (!window)
        return;
    screen_close(&window->screen);
    notice_board_free(&window->bench.notices);
    panel_free(window->tiled);
    text_free(&window->shown);
    free(window);
}
