/* What a run prints. Findings and failures go to standard error, as a compiler's do. */
#ifndef FRONTENDS_REPORT_CONSOLE_H
#define FRONTENDS_REPORT_CONSOLE_H

#include "frontends/report/run.h"

struct console {
    const struct run *run;
    FILE *stream; /* for the panel, the log and the verdict */
    bool quiet, shows_panel, shows_progress;
    bool lets_program_finish; /* a short one prints its own output first */

    const char *progress_remark; /* or NULL */
    size_t findings_printed, failures_printed[SCRIPT_COUNT];
    int64_t began_wall_ns, progress_wall_ns;
};

/* Prints the findings and failed expectations that have come since the last call. */
void console_update(struct console *console);
/* The same, unless it would break into a short program's output. */
void console_update_midway(struct console *console);
void console_log(struct console *console, const char *line);
/* `share` is from 0 to 1, or negative if unknown. */
void console_progress(struct console *console, double share);
void console_clear_progress(struct console *console);
void console_verdict(struct console *console);
void console_note(const struct console *console, const char *text);
/* A new picture in the history. */
void console_change(struct console *console, size_t index);

#endif
