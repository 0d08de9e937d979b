/*
 * libsegsim-window, which is loaded only once a picture is wanted: it brings some eighty shared
 * libraries with it.
 */
#ifndef FRONTENDS_CLI_PAINTER_H
#define FRONTENDS_CLI_PAINTER_H

#include "support/error.h"

#include <segsim/picture.h>
#include <segsim/window.h>

#define PAINTER_FUNCTIONS(X)                                                                       \
    X(panel_open);                                                                                 \
    X(panel_close);                                                                                \
    X(panel_unshaped);                                                                             \
    X(panel_write);                                                                                \
    X(panel_serve);                                                                                \
    X(write_drawing);                                                                              \
    X(art_links);                                                                                  \
    X(write_plot);                                                                                 \
    X(window_show);                                                                                \
    X(window_pace);                                                                                \
    X(write_scope);                                                                                \
    X(window_watch);                                                                               \
    X(window_failure);                                                                             \
    X(window_close)

struct painter {
/* NOLINTNEXTLINE(bugprone-macro-parentheses) */
#define DECLARE(name) __typeof__(segsim_##name) *(name)
    PAINTER_FUNCTIONS(DECLARE);
#undef DECLARE
};

/* NULL, with an error that says what to install, if it is not there. */
const struct painter *painter_load(struct error *error);
/* Whether it was built and installed at all. */
bool painter_is_installed(void);

#endif
