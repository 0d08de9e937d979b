/* libsegsim-window is loaded only once a picture is wanted, as it loads some 80 libraries. */
#include "frontends/cli/pictures.h"

#include <dlfcn.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define PAINTER_FUNCTIONS(X)                                                                       \
    X(panel_open);                                                                                 \
    X(panel_close);                                                                                \
    X(panel_unshaped);                                                                             \
    X(panel_write);                                                                                \
    X(panel_serve);                                                                                \
    X(write_drawing);                                                                              \
    X(art_links);                                                                                  \
    X(write_plot);                                                                                 \
    X(write_overlay);                                                                              \
    X(window_show);                                                                                \
    X(window_poll);                                                                                \
    X(window_hold);                                                                                \
    X(window_offer_restart);                                                                       \
    X(window_set_panel);                                                                           \
    X(write_scope);                                                                                \
    X(window_watch);                                                                               \
    X(window_failure);                                                                             \
    X(window_close)

static struct {
/* NOLINTNEXTLINE(bugprone-macro-parentheses) */
#define DECLARE(name) __typeof__(segsim_##name) *(name)
    PAINTER_FUNCTIONS(DECLARE);
#undef DECLARE
} painter;

/* The library lies beside libsegsim, whether built or installed. The caller frees the path. */
static char *library_path(void)
{
    Dl_info library;
    /* A function's address may be that of a stub in the program, but this string is in libsegsim.
     */
    return dladdr(segsim_version(), &library)
               ? path_beside(library.dli_fname, SEGSIM_WINDOW_LIBRARY)
               : NULL;
}

static bool painter_is_installed(void)
{
    char *path = library_path();
    const bool exists = path && access(path, F_OK) == 0;
    free(path);
    return exists;
}

static bool find(void *library, const char *name, void *function)
{
    void *symbol = dlsym(library, name);
    /* C has no cast from an object to a function. */
    memcpy(function, &symbol, sizeof symbol);
    return symbol != NULL;
}

static bool painter_load(struct error *error)
{
    static bool found;
    if (found)
        return true;
    if (!painter_is_installed())
        return FAIL(
            error,
            "this segsim was built without pictures; install libcairo2-dev, librsvg2-dev and "
            "libsdl2-dev, and build it again with SEGSIM_PICTURES on");
    char *path = library_path();
    void *library = path ? dlopen(path, RTLD_LAZY) : NULL;
    found = library != NULL;
    free(path);
#define FIND(name) found = found && find(library, "segsim_" #name, &painter.name)
    PAINTER_FUNCTIONS(FIND);
#undef FIND
    return found || FAIL(error, "cannot load the module that draws pictures: %s", dlerror());
}

/* One more than this makes segsim_write_scope() say what its limit is. */
#define MAX_SCOPE_ELEMENTS 64

/* Made when first needed, since most runs draw nothing. */
static segsim_panel *panel_of(struct pictures *pictures, struct error *error)
{
    if (pictures->panel || !painter_load(error))
        return pictures->panel;
    pictures->panel = painter.panel_open(pictures->run->board);
    if (!pictures->panel)
        worked(SEGSIM_ERROR, pictures->run->board, error);
    return pictures->panel;
}

int pictures_serve(void *context, enum segsim_request request, const char *path, double tolerance)
{
    struct pictures *pictures = context;
    segsim_board *board = pictures->run->board;
    struct error error;
    segsim_panel *panel = panel_of(pictures, &error);
    const int result = panel ? painter.panel_serve(panel, request, path, tolerance)
                             : result_of(false, board, &error);
    /* Marks the error as naming no file, so that the scenario puts its own line in front. */
    return result == SEGSIM_ERROR ? segsim_set_error(board, segsim_error(board), 0) : result;
}

static struct error fatal_message;
static size_t fatal_message_length;

static void exit_for_lack_of_memory(int number)
{
    (void)number;
    const ssize_t written = write(STDERR_FILENO, fatal_message.text, fatal_message_length);
    (void)written;
    _exit(EXIT_TROUBLE);
}

/*
 * The artwork's limits cannot foresee every style sheet or embedded picture, and librsvg aborts, or
 * GLib traps, when memory runs out. Loading draws everything once, before any output is open.
 */
static bool load_artwork(struct pictures *pictures, const char *art, struct error *error)
{
    const struct sigaction guard = {.sa_handler = exit_for_lack_of_memory};
    struct sigaction on_abort;
    struct sigaction on_trap;
    error_set(&fatal_message,
              "%.800s: drawing the artwork takes more memory than the limit of this process", art);
    fatal_message_length = strlen(fatal_message.text);
    fatal_message.text[fatal_message_length++] = '\n';
    sigaction(SIGABRT, &guard, &on_abort);
    sigaction(SIGTRAP, &guard, &on_trap);
    const bool loaded = panel_of(pictures, error) != NULL;
    sigaction(SIGABRT, &on_abort, NULL);
    sigaction(SIGTRAP, &on_trap, NULL);
    return loaded;
}

static bool can_paint(const struct pictures *pictures, const struct options *options,
                      struct error *error)
{
    for (unsigned n = 0; n < SCRIPT_COUNT; n++) {
        const segsim_scenario *script = pictures->run->scripts[n];
        size_t line = 0;
        if (segsim_scenario_picture(script, 0, NULL, &line) && !painter_load(error))
            return error_locate(error, segsim_scenario_picture_file(script, 0), line), false;
    }
    return !(option(options, "--png") || option(options, "--svg") || option(options, "--scope") ||
             option(options, "--window")) ||
           painter_load(error);
}

/* A name with no extension, such as that of a pipe, gets PNG. */
static bool check_scope_name(const char *path, struct error *error)
{
    const char *dot = path ? strrchr(path, '.') : NULL;
    return !dot || strchr(dot, '/') || text_equal(dot, ".png") || text_equal(dot, ".svg") ||
           FAIL(error, "--scope writes .png or .svg, not %.40s", dot);
}

bool pictures_prepare(struct pictures *pictures, const struct options *options, struct error *error)
{
    const char *png = option(options, "--png");
    if (!can_paint(pictures, options, error) ||
        !check_scope_name(option(options, "--scope"), error))
        return false;
    return !png || !text_ends_with(png, ".svg") ||
           FAIL(error, "--png writes PNG; --svg writes SVG");
}

bool pictures_load_artwork(struct pictures *pictures, struct error *error)
{
    const segsim_board *board = pictures->run->board;
    const char *art = segsim_glass_string(board, SEGSIM_GLASS_ART);
    if (!art || !painter_is_installed())
        return true;
    if (!load_artwork(pictures, art, error))
        return false;
    const char *unshaped = painter.panel_unshaped(pictures->panel);
    if (*unshaped) {
        struct error warning;
        error_set(&warning, "warning: %s has no visible shape for %s", art, unshaped);
        error_locate(&warning, segsim_glass_string(board, SEGSIM_GLASS_NAME),
                     segsim_glass_uint(board, SEGSIM_GLASS_ART_LINE));
        segsim_verdict_warn(pictures->run->verdict, warning.text);
        fprintf(stderr, "%s\n", warning.text);
    }
    return true;
}

/* No output has been added yet, so this cannot find a conflict. */
static void protect_link(void *outputs, const char *path)
{
    segsim_outputs_protect(outputs, path);
}

bool pictures_protect_links(segsim_outputs *outputs, segsim_board *board, struct error *error)
{
    /* Without the library the artwork is never drawn, so the linked files are not read. */
    return !segsim_glass_string(board, SEGSIM_GLASS_ART) || !painter_is_installed() ||
           (painter_load(error) &&
            worked(painter.art_links(board, protect_link, outputs), board, error));
}

void pictures_free(struct pictures *pictures)
{
    pictures_close_window(pictures, false);
    if (pictures->panel)
        painter.panel_close(pictures->panel);
}

bool pictures_write(struct pictures *pictures, FILE *png, FILE *svg, struct error *error)
{
    segsim_board *board = pictures->run->board;
    if (*pictures->failed_save.text)
        return *error = pictures->failed_save, false;
    return (!png || (panel_of(pictures, error) &&
                     worked(painter.panel_write(pictures->panel, png), board, error))) &&
           (!svg || worked(painter.write_drawing(board, svg), board, error));
}

bool pictures_write_scope(struct pictures *pictures, const struct options *options, FILE *stream,
                          struct error *error)
{
    segsim_board *board = pictures->run->board;
    const char *const *probes = option_list(options, "--probe");
    int elements[MAX_SCOPE_ELEMENTS + 1];
    size_t count = 0;
    for (; *probes; probes++) {
        int found[COUNT_OF(elements)];
        const int found_count = segsim_find_elements(board, *probes, found, COUNT_OF(found));
        for (int i = 0; i < found_count && i <= MAX_SCOPE_ELEMENTS && count <= MAX_SCOPE_ELEMENTS;
             i++) {
            size_t first = 0;
            elements[count] = found[i];
            while (elements[first] != elements[count])
                first++;
            count += first == count;
        }
    }
    const int result = painter.write_scope(board, elements, count, stream,
                                           text_ends_with(option(options, "--scope"), ".svg"));
    return worked(result, board, error);
}

bool pictures_write_plot(const segsim_sweep *sweep, FILE *stream, const char *path,
                         struct error *error)
{
    return painter_load(error) &&
           worked(painter.write_plot(sweep, stream, text_ends_with(path, ".svg")),
                  segsim_sweep_board(sweep), error);
}

bool pictures_write_overlay(const segsim_capture *capture, FILE *stream, const char *path,
                            struct error *error)
{
    return check_scope_name(path, error) && painter_load(error) &&
           worked(painter.write_overlay(capture, stream, text_ends_with(path, ".svg")),
                  segsim_capture_board(capture), error);
}

static void print_line(void *stream, const char *line)
{
    fprintf(stream, "%s\n", line);
    fflush(stream);
}

/* Between two runs of a command that starts again. It has no board. */
static segsim_window *kept_window;

bool pictures_open_window(struct pictures *pictures, FILE *console, bool offers_restart,
                          struct error *error)
{
    if (!panel_of(pictures, error))
        return false;
    pictures->window =
        kept_window ? kept_window : painter.window_show(pictures->panel, print_line, console);
    kept_window = NULL;
    if (!pictures->window)
        return worked(SEGSIM_ERROR, pictures->run->board, error);
    painter.window_set_panel(pictures->window, pictures->panel);
    if (offers_restart)
        painter.window_offer_restart(pictures->window);
    const segsim_scenario *script = pictures->run->scripts[SCRIPT_FILE];
    return !script ||
           worked(painter.window_watch(pictures->window, script), pictures->run->board, error);
}

enum segsim_window_state pictures_poll_window(struct pictures *pictures, int64_t *until_ns)
{
    return pictures->window
               ? (enum segsim_window_state)painter.window_poll(pictures->window, until_ns)
               : SEGSIM_WINDOW_OPEN;
}

enum segsim_window_state pictures_hold_window(struct pictures *pictures, const char *message)
{
    return (enum segsim_window_state)painter.window_hold(pictures->window, message);
}

void pictures_close_window(struct pictures *pictures, bool keeps_it)
{
    if (!pictures->window)
        return;
    if (painter.window_failure(pictures->window)) {
        error_set(&pictures->failed_save, "%s", painter.window_failure(pictures->window));
        pictures->failed_save.located = true;
    }
    if (keeps_it) {
        painter.window_set_panel(pictures->window, NULL);
        kept_window = pictures->window;
    } else {
        painter.window_close(pictures->window);
    }
    pictures->window = NULL;
}

bool kept_window_is_open(void)
{
    return kept_window != NULL;
}

enum segsim_window_state kept_window_hold(const char *message)
{
    return (enum segsim_window_state)painter.window_hold(kept_window, message);
}

void kept_window_close(void)
{
    if (kept_window)
        painter.window_close(kept_window);
    kept_window = NULL;
}
