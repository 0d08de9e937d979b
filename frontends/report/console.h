/* What a run prints. Findings and failures go to standard error, as a compiler's do. */
#ifndef FRONTENDS_REPORT_CONSOLE_H
#define FRONTENDS_REPORT_CONSOLE_H

#include "frontends/report/run.h"

struct console {
    const struct run *run;
    FILE *stream; /* for the panel, the log and the verdict */
    bool quiet, shows_panel, shows_progress;
    bool lets_program_finish; /* hold messages back at first, to keep a short program's output whole
                               */

    const char *progress_remark; /* or NULL */
    size_t findings_printed, failures_printed[SCRIPT_COUNT];
    int64_t began_wall_ns, progress_wall_ns;
};

/* Prints the findings and failed expectations that have come since the last call. */
void console_update(struct console *console);
/* The same while the run goes on, unless `lets_program_finish` holds them back. */
void console_update_midway(struct console *console);
/* `share` is from 0 to 1, or negative if unknown. */
void console_progress(struct console *console, double share);
void console_clear_progress(struct console *console);
void console_verdict(struct console *console);

/* Callbacks for a session, with a console as their context. */
void console_note(void *context, const char *text);
void console_log(void *context, const char *line);
void console_change(void *context, size_t index);

/* terminal_panel.c: draws the glass with characters. */
void terminal_panel_print(FILE *stream, segsim_board *board);

#endif
