#include "frontends/window/bench_view.h"

#include "frontends/panel/charts/chart.h"
#include "support/quantity.h"

#include <segsim/mcu.h>

#include <string.h>

enum {
    DESK = SCOPE_GROUND,
    STRIP = 0x1F2226,
    BRIGHT = 0xE6E9EC,
    DIM = 0x8E969E,
    ACCENT = 0xFF7A2E,
    /* Of the text band: what is pointed at and the status above the notices, and the keys below. */
    ABOVE_NOTICES = 47,
    BELOW_NOTICES = 28,
    MOST_NOTICE_ROWS = 10,
    LEAST_GLASS_HEIGHT = 220,
    INSET = 14,
    ZOOM_HINT_WIDTH = 270,
};

bool bench_lay_out(struct bench *bench, cairo_t *cr, int width, int height, double density)
{
    const struct bands before = bench->bands;
    const int scope = bench->is_probing ? SCOPE_HEIGHT : 0;
    const double spare = height / density - LEAST_GLASS_HEIGHT - BENCH_CONTROLS_HEIGHT - scope -
                         ABOVE_NOTICES - BELOW_NOTICES;
    notice_board_fit(&bench->notices, cr, width / density - 2 * INSET,
                     (size_t)fmin(fmax(spare / TEXT_ROW, 0), MOST_NOTICE_ROWS));
    const double text =
        ABOVE_NOTICES + (double)bench->notices.shown_rows * TEXT_ROW + BELOW_NOTICES;
    bench->bands = (struct bands){
        .controls = (int)fmax(0, height - round((text + scope + BENCH_CONTROLS_HEIGHT) * density)),
        .text = (int)fmax(0, height - round(text * density)),
    };
    const double top = bench->bands.controls / density;
    bench->buttons.row =
        (struct box){INSET, top + 2, width / density - INSET, top + BENCH_CONTROLS_HEIGHT - 4};
    bench->viewport.x.room = width;
    bench->viewport.y.room = bench->bands.controls;
    bench->viewport.density = density;
    return before.controls != bench->bands.controls;
}

void bench_paint_panel(struct bench *bench, cairo_t *cr)
{
    struct viewport *viewport = &bench->viewport;
    panel_size(bench->panel, &viewport->x.own, &viewport->y.own);
    bench->panel_x = viewport_origin(viewport, &viewport->x);
    bench->panel_y = viewport_origin(viewport, &viewport->y);

    cairo_save(cr);
    cairo_rectangle(cr, 0, 0, viewport->x.room, viewport->y.room);
    cairo_clip(cr);
    set_source_rgb(cr, DESK, 1);
    cairo_paint(cr);
    cairo_translate(cr, bench->panel_x, bench->panel_y);
    panel_paint(bench->panel, cr, viewport_scale(viewport));
    set_source_rgb(cr, ACCENT, 0.6);
    if (bench->is_probing)
        panel_mark(bench->panel, cr, bench->probed);
    set_source_rgb(cr, ACCENT, 0.35);
    if (bench->is_pointing)
        panel_mark(bench->panel, cr, bench->pointed);
    cairo_restore(cr);
}

static size_t chip_in_focus(const struct bench *bench)
{
    if (!bench->is_pointing && !bench->is_probing)
        return 0;
    return bench_chip_of(bench, bench->is_pointing ? bench->pointed : bench->probed);
}

static void describe_status(const struct bench *bench, struct text *text)
{
    const segsim_board *board = bench->board;
    const size_t chip = chip_in_focus(bench);
    const double seconds = (double)segsim_now(board) / 1e9;
    const double frame_hz = segsim_chip_number(board, chip, SEGSIM_CHIP_FRAME_HZ);
    /* Whole seconds at full speed, so that a steady display is not drawn again for its clock. */
    const int decimals = bench_is_slow(bench) ? 6 : bench->speed < 1 ? 1 : 0;
    const char *sheet = segsim_chip_string(board, chip, SEGSIM_CHIP_STANDS_IN_FOR);
    text_add(text, "%.*f s    %s %s", decimals, decimals ? seconds : floor(seconds),
             segsim_chip_string(board, chip, SEGSIM_CHIP_NAME),
             segsim_chip_string(board, chip, SEGSIM_CHIP_PART));
    if (sheet)
        text_add(text, " (as %s)", sheet);
    text_add(text, "    %s", segsim_chip_string(board, chip, SEGSIM_CHIP_MODE));
    if (segsim_chip_uint(board, chip, SEGSIM_CHIP_MUX) > 1)
        text_add(text, "    %s bias", segsim_chip_string(board, chip, SEGSIM_CHIP_BIAS));
    if (frame_hz > 0)
        text_add(text, "    %.1f Hz", frame_hz);
    else
        text_add(text, "    %s",
                 segsim_chip_uint(board, chip, SEGSIM_CHIP_IS_ENABLED) ? "no frames"
                                                                       : "display off");
    text_add(text, "    V_LCD %s    %.0f °C",
             volts_name(segsim_chip_number(board, chip, SEGSIM_CHIP_VLCD)).text,
             segsim_board_number(board, SEGSIM_BOARD_CELSIUS));
    if (bench->speed != 1)
        text_add(text, bench->speed < 1 ? "    speed 1/%.0f" : "    speed ×%.0f",
                 bench->speed < 1 ? 1 / bench->speed : bench->speed);
    text_add(text, "%s", bench->paused ? "    PAUSED" : "");
}

static void describe_focus(const struct bench *bench, struct text *text)
{
    if (*bench->reply)
        text_add(text, "%s", bench->reply);
    else if (bench->is_pointing || bench->is_probing)
        scope_caption(bench->board, bench->is_pointing ? bench->pointed : bench->probed, true,
                      text);
    else
        text_add(text, "Point at an element to measure it; click to put it on the scope.");
}

static struct scope scope_of(const struct bench *bench)
{
    return (struct scope){bench->board, bench->probed, bench_is_slow(bench)};
}

void bench_summarise(const struct bench *bench, struct text *text)
{
    const struct scope scope = scope_of(bench);
    describe_status(bench, text);
    describe_focus(bench, text);
    for (size_t i = 0; i < segsim_button_count(bench->board); i++)
        text_add(text, "%d", segsim_is_pressed(bench->board, i));
    text_add(text, "%s", text_chars(&bench->notices.lines));
    if (bench->is_probing)
        scope_summarise(&scope, text);
}

/* A line that is too long for the window is set smaller, up to a point. */
static void paint_row(cairo_t *cr, double width, double y, uint32_t rgb, bool bold,
                      struct text *text)
{
    cairo_text_extents_t extents;
    set_font(cr, TEXT_SIZE, bold);
    cairo_text_extents(cr, text_chars(text), &extents);
    set_font(
        cr,
        fmax(9.5, fmin(TEXT_SIZE, TEXT_SIZE * (width - 2 * INSET) / fmax(extents.x_advance, 1))),
        bold);
    set_source_rgb(cr, rgb, 1);
    draw_text(cr, INSET, y, 0, "%s", text_chars(text));
    text_clear(text);
}

static void paint_keys(cairo_t *cr, double y)
{
    static const char *const keys[][2] = {
        {"Space", "pause"}, {"→", "slot"},       {"F", "frame"}, {"− +", "slower, faster"},
        {"↑ ↓", "V_LCD"},   {"S", "screenshot"}, {"Q", "quit"},
    };
    double x = INSET;
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        set_font(cr, 12, true);
        set_source_rgb(cr, BRIGHT, 1);
        x += draw_text(cr, x, y, 0, "%s", keys[i][0]) + 6;
        set_font(cr, 12, false);
        set_source_rgb(cr, DIM, 1);
        x += draw_text(cr, x, y, 0, "%s", keys[i][1]) + 20;
    }
}

static void paint_text(const struct bench *bench, cairo_t *cr, double width, double top)
{
    struct text text = {0};
    describe_focus(bench, &text);
    paint_row(cr, width, top + 21, bench->is_pointing || bench->is_probing ? ACCENT : DIM, false,
              &text);
    describe_status(bench, &text);
    paint_row(cr, width, top + 22 + TEXT_ROW, BRIGHT, true, &text);
    notice_board_paint(&bench->notices, cr, INSET, top + ABOVE_NOTICES + TEXT_SIZE + 1);
    text_free(&text);
}

/* The zoom keeps to the right, which leaves the row to the board's own controls. */
static void paint_controls(const struct bench *bench, cairo_t *cr, double width, double top)
{
    const double y = top + BENCH_CONTROLS_HEIGHT / 2.0 + 4;
    if (buttons_paint(&bench->buttons, bench->board, cr) > width - ZOOM_HINT_WIDTH)
        return;
    set_font(cr, 12, false);
    set_source_rgb(cr, DIM, 1);
    if (bench->viewport.zoom > 1)
        draw_text(cr, width - INSET, y, 1, "Zoom ×%.1f    Drag to pan    0 shows all",
                  bench->viewport.zoom);
    else
        draw_text(cr, width - INSET, y, 1, "The wheel zooms");
}

void bench_paint_instruments(const struct bench *bench, cairo_t *cr, int width, int height,
                             double density)
{
    const struct bands *bands = &bench->bands;
    const struct scope scope = scope_of(bench);
    const struct box text = {0, bands->text / density, width / density, height / density};
    cairo_save(cr);
    cairo_rectangle(cr, 0, bands->controls, width, height - bands->controls);
    cairo_clip(cr);
    set_source_rgb(cr, DESK, 1);
    cairo_paint(cr);
    cairo_scale(cr, density, density);
    paint_controls(bench, cr, text.right, bands->controls / density);
    if (bench->is_probing)
        scope_paint(&scope, cr, (struct box){0, text.top - SCOPE_HEIGHT, text.right, text.top});
    set_source_rgb(cr, STRIP, 1);
    cairo_rectangle(cr, 0, text.top, text.right, text.bottom - text.top);
    cairo_fill(cr);
    paint_text(bench, cr, text.right, text.top);
    paint_keys(cr, text.bottom - 10);
    cairo_restore(cr);
}
