#include "frontends/session/pictures.h"

#include "frontends/session/painter.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Whoever has a panel has loaded it. */
static const struct painter *painter(void)
{
    struct error ignored;
    return painter_load(&ignored);
}

/* Made when first needed, since most runs draw nothing. */
static segsim_panel *panel_of(struct session *session, struct error *error)
{
    if (session->panel || !painter_load(error))
        return session->panel;
    session->panel = painter()->panel_open(session->run.board);
    if (!session->panel)
        worked(SEGSIM_ERROR, session->run.board, error);
    return session->panel;
}

/* The pictures that a failed `expect image` leaves beside its reference. */
struct evidence {
    struct text difference, actual;
};

static struct evidence evidence_for(const char *reference)
{
    struct evidence evidence = {{0}, {0}};
    const int stem = (int)strlen(reference) - (text_ends_with(reference, ".png") ? 4 : 0);
    text_add(&evidence.difference, "%.*s.diff.png", stem, reference);
    text_add(&evidence.actual, "%.*s.actual.png", stem, reference);
    return evidence;
}

static void evidence_free(struct evidence *evidence)
{
    text_free(&evidence->difference);
    text_free(&evidence->actual);
}

static int compare(segsim_panel *panel, const char *path, double tolerance)
{
    struct evidence evidence = evidence_for(path);
    const int result = painter()->panel_compare(panel, path, tolerance, evidence.difference.chars,
                                                evidence.actual.chars);
    evidence_free(&evidence);
    return result;
}

int pictures_serve(struct session *session, enum segsim_request request, const char *path,
                   double tolerance)
{
    segsim_board *board = session->run.board;
    struct error error;
    segsim_panel *panel = panel_of(session, &error);
    const int result = !panel                           ? result_of(false, board, &error)
                       : request == SEGSIM_SAVE_PICTURE ? painter()->panel_save(panel, path)
                       : request == SEGSIM_MATCH_PICTURE
                           ? painter()->panel_compare(panel, path, tolerance, NULL, NULL)
                           : compare(panel, path, tolerance);
    /* As if it named no file, so that the scenario's line goes in front. */
    return result == SEGSIM_ERROR ? segsim_set_error(board, segsim_error(board), 0) : result;
}

static struct error last_words;
static size_t last_words_length;

static void give_up(int number)
{
    (void)number;
    const ssize_t written = write(STDERR_FILENO, last_words.text, last_words_length);
    (void)written;
    _exit(EXIT_TROUBLE);
}

/*
 * The artwork's limits cannot foresee every style sheet or embedded picture, and librsvg aborts, or
 * GLib traps, when memory runs out. Loading draws everything once, before any output is open.
 */
static bool load_artwork(struct session *session, const char *art, struct error *error)
{
    const struct sigaction guard = {.sa_handler = give_up};
    struct sigaction on_abort;
    struct sigaction on_trap;
    error_set(&last_words,
              "%.800s: drawing the artwork takes more memory than the limit of this process", art);
    last_words_length = strlen(last_words.text);
    last_words.text[last_words_length++] = '\n';
    sigaction(SIGABRT, &guard, &on_abort);
    sigaction(SIGTRAP, &guard, &on_trap);
    const bool loaded = panel_of(session, error) != NULL;
    sigaction(SIGABRT, &on_abort, NULL);
    sigaction(SIGTRAP, &on_trap, NULL);
    return loaded;
}

static bool can_paint(const struct session *session, struct error *error)
{
    const struct options *options = session->options;
    for (unsigned n = 0; n < SCRIPT_COUNT; n++) {
        const segsim_scenario *script = session->run.scripts[n];
        size_t line = 0;
        if (segsim_scenario_picture(script, 0, NULL, &line) && !painter_load(error))
            return error_locate(error, segsim_scenario_name(script), line), false;
    }
    return !(option(options, FLAG_PNG) || option(options, FLAG_SVG) ||
             option(options, FLAG_SCOPE) || option(options, FLAG_WINDOW)) ||
           painter_load(error);
}

/* A name with no extension, such as that of a pipe, gets PNG. */
static bool check_scope_name(const char *path, struct error *error)
{
    const char *dot = path ? strrchr(path, '.') : NULL;
    return !dot || strchr(dot, '/') || text_equal(dot, ".png") || text_equal(dot, ".svg") ||
           FAIL(error, "--scope writes .png or .svg, not %.40s", dot);
}

bool pictures_prepare(struct session *session, struct error *error)
{
    const segsim_board *board = session->run.board;
    const char *art = segsim_glass_string(board, SEGSIM_GLASS_ART);
    const char *png = option(session->options, FLAG_PNG);
    if (!can_paint(session, error) ||
        !check_scope_name(option(session->options, FLAG_SCOPE), error))
        return false;
    if (png && text_ends_with(png, ".svg"))
        return FAIL(error, "--png writes PNG; --svg writes SVG");
    if (!art || !painter_is_installed())
        return true;
    if (!load_artwork(session, art, error))
        return false;
    const char *unshaped = painter()->panel_unshaped(session->panel);
    if (*unshaped) {
        struct error *warning = &session->run.art_warning;
        error_set(warning, "warning: %s has no visible shape for %s", art, unshaped);
        error_locate(warning, segsim_glass_string(board, SEGSIM_GLASS_NAME),
                     segsim_glass_uint(board, SEGSIM_GLASS_ART_LINE));
        fprintf(stderr, "%s\n", warning->text);
    }
    return true;
}

struct claimer {
    struct claims *claims;
    struct error *error;
    bool good;
};

static void claim_link(void *context, const char *path)
{
    struct claimer *claimer = context;
    claimer->good = claimer->good && claims_add(claimer->claims, path, USE_INPUT, claimer->error);
}

bool pictures_claim_links(struct claims *claims, segsim_board *board, struct error *error)
{
    struct claimer claimer = {claims, error, true};
    /* Where nothing can follow the links, they are no inputs. */
    return !painter_is_installed() ||
           (painter_load(error) &&
            worked(painter()->art_links(board, claim_link, &claimer), board, error) &&
            claimer.good);
}

bool pictures_claim_evidence(struct claims *claims, const char *reference, struct error *error)
{
    struct evidence evidence = evidence_for(reference);
    const bool good = claims_add(claims, text_chars(&evidence.difference), USE_EVIDENCE, error) &&
                      claims_add(claims, text_chars(&evidence.actual), USE_EVIDENCE, error);
    evidence_free(&evidence);
    return good;
}

void pictures_free(struct session *session)
{
    pictures_close_window(session);
    if (session->panel)
        painter()->panel_close(session->panel);
}

bool pictures_write(struct session *session, FILE *png, FILE *svg, struct error *error)
{
    segsim_board *board = session->run.board;
    if (*session->failed_save.text)
        return *error = session->failed_save, false;
    return (!png || (panel_of(session, error) &&
                     worked(painter()->panel_write(session->panel, png), board, error))) &&
           (!svg || worked(painter()->write_drawing(board, svg), board, error));
}

bool pictures_write_scope(struct session *session, FILE *stream, struct error *error)
{
    const struct options *options = session->options;
    segsim_board *board = session->run.board;
    int *elements = calloc(options->given_count, sizeof *elements);
    size_t count = 0;
    if (!elements)
        return FAIL_MEMORY(error);
    for (size_t i = 0; option_at(options, FLAG_PROBE, i); i++) {
        size_t first = 0;
        elements[count] = segsim_find_element(board, option_at(options, FLAG_PROBE, i));
        while (elements[first] != elements[count])
            first++;
        count += first == count;
    }
    const int result = painter()->write_scope(board, elements, count, stream,
                                              text_ends_with(option(options, FLAG_SCOPE), ".svg"));
    free(elements);
    return worked(result, board, error);
}

static void tell(void *stream, const char *line)
{
    fprintf(stream, "%s\n", line);
    fflush(stream);
}

bool pictures_open_window(struct session *session, struct error *error)
{
    if (!panel_of(session, error))
        return false;
    session->window = painter()->window_show(session->panel, tell, session->console.stream);
    if (!session->window)
        return worked(SEGSIM_ERROR, session->run.board, error);
    const segsim_scenario *script = session->run.scripts[SCRIPT_FILE];
    return !script ||
           worked(painter()->window_watch(session->window, script), session->run.board, error);
}

bool pictures_pace_window(struct session *session, int64_t *until_ns)
{
    return painter()->window_pace(session->window, until_ns) == 1;
}

void pictures_close_window(struct session *session)
{
    if (!session->window)
        return;
    if (painter()->window_failure(session->window)) {
        error_set(&session->failed_save, "%s", painter()->window_failure(session->window));
        session->failed_save.located = true;
    }
    painter()->window_close(session->window);
    session->window = NULL;
}
