/* What the reports tell of: one board, its scenarios, and the verdict. */
#ifndef FRONTENDS_REPORT_RUN_H
#define FRONTENDS_REPORT_RUN_H

#include "frontends/common/board_error.h"

#include <segsim/scenario.h>

enum {
    SCRIPT_FILE,
    SCRIPT_EXPECT_FLAGS,
    SCRIPT_COUNT,
};

struct run {
    const char *name; /* of the scenario, or else of the traffic */
    segsim_board *board;
    segsim_scenario *scripts[SCRIPT_COUNT]; /* or NULL */
    bool strict, has_history;
    const struct run *next; /* of the same command */

    /* Set by traffic that failed in a way of its own: a crash, or an exit status. */
    int traffic_status;
    struct error traffic_failure;
    struct error art_warning; /* not a finding, since the firmware is not to blame */
    bool interrupted, passed;
    size_t checks, failures, skipped;
};

static inline size_t run_warnings(const struct run *run)
{
    return segsim_warning_count(run->board) + (*run->art_warning.text != '\0');
}

static inline bool finding_is_warning(const segsim_board *board, size_t index)
{
    return segsim_finding_number(board, index, SEGSIM_FINDING_IS_WARNING) == 1;
}

static inline const char *finding_severity(const segsim_board *board, size_t index)
{
    return finding_is_warning(board, index) ? "warning" : "note";
}

static inline uint64_t expectation_whole(const segsim_scenario *script, size_t index,
                                         enum segsim_expectation_number which)
{
    return (uint64_t)segsim_expectation_number(script, index, which);
}

#endif
