/* Writes a GTKWave save file, so that a dump opens with its signals chosen and zoomed. */
#ifndef WAVEFORMS_GTKW_H
#define WAVEFORMS_GTKW_H

#include <stdint.h>
#include <stdio.h>

enum {
    GTKW_ROWS = 26 /* that the window shows without scrolling */
};

enum gtkw_colour {
    GTKW_ORANGE = 2,
    GTKW_YELLOW = 3,
    GTKW_GREEN = 4,
};

/* `dump_path` with .gtkw for its extension. The caller frees it. */
char *gtkw_path_for(const char *dump_path);

/* Shows `span` ticks from `start`, with the marker at `mark`. The dump is looked for beside the
 * save file. */
void gtkw_begin(FILE *stream, const char *dump_path, int64_t start, int64_t span, int64_t mark);
void gtkw_heading(FILE *stream, const char *text);
/* `scope` may be NULL for a signal of the board itself. */
void gtkw_bit(FILE *stream, const char *scope, const char *name);
/* The board's wires NAME7 to NAME0, as one number in hexadecimal. */
void gtkw_byte(FILE *stream, const char *name);

struct gtkw_real {
    const char *scope, *name;
    const char *label; /* any text, shown in place of the name; or NULL */
    enum gtkw_colour colour;
};

void gtkw_analog(FILE *stream, const struct gtkw_real *real, unsigned rows);
/* One row, with the value in figures. */
void gtkw_number(FILE *stream, const struct gtkw_real *real);

#endif
