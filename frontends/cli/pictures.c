#include "frontends/cli/pictures.h"

#include "frontends/cli/program.h"
#include "frontends/panel/picture.h"
#include "frontends/panel/plot.h"
#include "frontends/sdl/window.h"
#include "sim/glass/glass.h"

/* Made when first needed, since most runs draw nothing. */
static struct panel *panel_of(struct session *session, struct error *error)
{
    if (!session->panel)
        session->panel = panel_new(session->board, error);
    return session->panel;
}

static bool take_screenshot(void *session, const char *path, struct error *error)
{
    struct panel *panel = panel_of(session, error);
    if (panel && picture_save(panel, path, error))
        return true;
    /* So that the scenario's line goes in front. */
    error->located = false;
    return false;
}

static bool compare(void *session, const char *path, double tolerance, struct text *difference,
                    struct error *error)
{
    struct panel *panel = panel_of(session, error);
    if (panel && picture_compare(panel, path, tolerance, difference, error))
        return true;
    error->located = false;
    return false;
}

void pictures_serve(struct scenario_host *host)
{
    host->screenshot = take_screenshot;
    host->compare = compare;
}

bool pictures_prepare(struct session *session, struct error *error)
{
    const struct glass *glass = session->board->glass;
    const char *png = option(session->options, FLAG_PNG);
    if (png && text_ends_with(png, ".svg"))
        return FAIL(error, "--png writes PNG; --svg writes SVG");
    if (!glass->art)
        return true;
    if (!panel_of(session, error))
        return false;
    const char *unshaped = panel_unshaped_labels(session->panel);
    if (*unshaped) {
        struct error *warning = &session->art_warning;
        error_set(warning, "warning: %s has no visible shape for %s", glass->art, unshaped);
        error_locate(warning, glass->name, glass->art_line);
        fprintf(stderr, "%s\n", warning->text);
    }
    return true;
}

void pictures_free(struct session *session)
{
    pictures_close_window(session);
    panel_free(session->panel);
}

bool pictures_write(struct session *session, FILE *png, FILE *svg, struct error *error)
{
    return (!png || (panel_of(session, error) && picture_write(session->panel, png, error))) &&
           (!svg || drawing_export(session->board, svg, error));
}

bool pictures_plot(const struct sweep *sweep, FILE *stream, bool as_svg, struct error *error)
{
    return plot_write(sweep, stream, as_svg, error);
}

static bool is_interrupted(void)
{
    return program_interruption() != 0;
}

static void tell(void *context, const char *line)
{
    const struct session *session = context;
    fprintf(session->console, "%s\n", line);
    fflush(session->console);
}

bool pictures_open_window(struct session *session, struct error *error)
{
    const struct window_host host = {session, tell, is_interrupted};
    if (panel_of(session, error))
        session->window = window_open(session->board, session->panel, &host, error);
    return session->window != NULL;
}

bool pictures_pace_window(struct session *session, int64_t *until_ns)
{
    return window_pace(session->window, until_ns);
}

void pictures_close_window(struct session *session)
{
    window_close(session->window);
    session->window = NULL;
}
