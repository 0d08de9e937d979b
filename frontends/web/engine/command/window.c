/* cli/pictures.h for the page, which draws the glass itself and is the window of every run. */
#include "frontends/cli/job.h"
#include "frontends/web/engine/command/page.h"
#include "support/wall_clock.h"

/* The page gets a turn this often, to draw and to take clicks. */
#define TURN_NS MILLISECONDS(16)

struct segsim_window {
    int64_t until_ns, paused_wall_ns;
    bool has_run;
};

static segsim_window the_window;
static struct session *paused;

struct session *paused_session(void)
{
    return paused;
}

static double pause_for_page(struct pictures *pictures, enum page_phase phase)
{
    fflush(NULL);
    paused = &pictures->job->session;
    const double until_s = page_pause(phase);
    paused = NULL;
    return until_s;
}

bool pictures_prepare(struct pictures *pictures, const struct options *options, struct error *error)
{
    (void)options;
    for (unsigned n = 0; n < SCRIPT_COUNT; n++) {
        const segsim_scenario *script = pictures->run->scripts[n];
        size_t line = 0;
        if (segsim_scenario_picture(script, 0, NULL, &line))
            return FAIL_AT(error, segsim_scenario_name(script), line,
                           "this page neither saves nor compares images; the segsim command does");
    }
    pictures->window = &the_window;
    return true;
}

enum segsim_window_state pictures_poll_window(struct pictures *pictures, int64_t *until_ns)
{
    segsim_window *window = pictures->window;
    window->has_run = true;
    if (segsim_now(pictures->run->board) >= window->until_ns ||
        wall_clock_ns() - window->paused_wall_ns >= TURN_NS) {
        const double until_s = pause_for_page(pictures, PAGE_RUNNING);
        if (until_s < 0)
            return SEGSIM_WINDOW_CLOSED;
        window->until_ns = until_s * 1e9 < (double)NEVER ? (int64_t)(until_s * 1e9) : NEVER;
        window->paused_wall_ns = wall_clock_ns();
    }
    *until_ns = earlier(*until_ns, window->until_ns);
    return SEGSIM_WINDOW_OPEN;
}

void pictures_free(struct pictures *pictures)
{
    if (pictures->window && pictures->window->has_run && pictures->job->exit_status != EXIT_TROUBLE)
        pause_for_page(pictures, PAGE_OVER);
}

bool pictures_open_window(struct pictures *pictures, FILE *console, bool offers_restart,
                          struct error *error)
{
    (void)pictures, (void)console, (void)offers_restart, (void)error;
    return true;
}

void pictures_close_window(struct pictures *pictures, bool keeps_it)
{
    (void)pictures, (void)keeps_it;
}
