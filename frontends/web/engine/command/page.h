/*
 * The page and its engine. The engine is the segsim command, on files in the page's memory, and the
 * page takes the place of the window: the command pauses now and then, and the page looks at the
 * board and presses its buttons. page/engine/ has the other side.
 */
#ifndef FRONTENDS_WEB_ENGINE_COMMAND_PAGE_H
#define FRONTENDS_WEB_ENGINE_COMMAND_PAGE_H

#include "frontends/session/session.h"

#include <jansson.h>

#define PAGE_API __attribute__((visibility("default")))

/* Provided by the page. */

/* A run that ends in an error does not reach PAGE_OVER. */
enum page_phase {
    PAGE_RUNNING,
    PAGE_OVER, /* the outputs are written, and the board stays until the pause ends */
};

/* Returns the time up to which the board may run, in seconds; or a negative one to end the run. */
double page_pause(enum page_phase phase);

/* Called by the page. */

/* Runs a command line, without the program's name, and returns the exit status. */
PAGE_API int page_command(int count, char **arguments);
/* Acts as Ctrl-C does. */
PAGE_API void page_interrupt(void);

/* Each of these returns JSON, which page/engine/replies.js describes; or NULL if there is none. */

/* The parts and the built-in glasses. */
PAGE_API const char *page_catalog(void);
/* A text file as segsim reads it, whatever it was saved as. */
PAGE_API const char *page_text(const char *path);

/* The rest are for a pause. */
PAGE_API const char *page_board(void);
/* All that the viewer shows. The command needs --html, which has it recorded. */
PAGE_API const char *page_view(void);
/* The time and the picture alone. */
PAGE_API const char *page_now(void);
/* By its index in the viewer's glass. */
PAGE_API const char *page_element(size_t index);
PAGE_API const char *page_press(const char *button, int is_pressed);
PAGE_API const char *page_send(const char *text);
/* Once the run is over, it also lets the glass settle. A V_LCD of 0 leaves the supply as it is. */
PAGE_API const char *page_set_conditions(double vlcd, double celsius);

/* For those functions. */

/* During a pause, the session that has paused; else NULL. */
struct session *paused_session(void);
/* Takes the value over, and returns it as text that lasts until the next call. NULL without memory.
 */
const char *reply_to_page(json_t *value);

#endif
