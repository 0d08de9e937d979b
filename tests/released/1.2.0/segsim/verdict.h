/* Whether a run has passed, by the same rule in every host. Errors are those of the board. */
#ifndef SEGSIM_VERDICT_H
#define SEGSIM_VERDICT_H

#include <segsim/scenario.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The result of one run. */
typedef struct segsim_verdict segsim_verdict;

/*
 * Returns a verdict that is not yet concluded, or NULL without memory. With `strict`, a warning
 * fails the run. Free it before the board.
 */
SEGSIM_API segsim_verdict *segsim_verdict_new(segsim_board *board, int strict);
/* Frees a verdict. */
SEGSIM_API void segsim_verdict_free(segsim_verdict *verdict);

/*
 * Says that the traffic has failed, as by a crash. Call it before the verdict is concluded.
 * `status` is from 1 to 255.
 */
SEGSIM_API int segsim_verdict_fail(segsim_verdict *verdict, int status, const char *message);
/* Adds a warning that is no finding, since the firmware is not its cause. */
SEGSIM_API int segsim_verdict_warn(segsim_verdict *verdict, const char *message);

/*
 * Ends the scenario that ran beside the traffic, calls segsim_finish(), runs the last checks, and
 * judges the run. Either scenario may be NULL. `signal` is the number of the signal that
 * interrupted the run, or 0.
 */
SEGSIM_API int segsim_verdict_conclude(segsim_verdict *verdict, segsim_scenario *scenario,
                                       segsim_scenario *last_checks, int signal);

enum segsim_verdict_number {
    SEGSIM_VERDICT_STATUS, /* to exit with; 0 if it has passed */
    SEGSIM_VERDICT_WAS_INTERRUPTED,
    SEGSIM_VERDICT_IS_STRICT,
    SEGSIM_VERDICT_CHECKS, /* the expectations that were checked */
    SEGSIM_VERDICT_FAILURES,
    SEGSIM_VERDICT_SKIPPED,
    SEGSIM_VERDICT_WARNINGS
};

enum segsim_verdict_string {
    SEGSIM_VERDICT_SUMMARY, /* "passed; 2 of 2 expectations met, 0 warnings, 1 s simulated" */
    SEGSIM_VERDICT_FAILURE, /* of segsim_verdict_fail(), or NULL */
    SEGSIM_VERDICT_WARNING, /* of segsim_verdict_warn(), or NULL */
    SEGSIM_VERDICT_CAVEAT   /* of a pass with no expectation, as "nothing was checked"; or NULL */
};

/* A run has not passed until its verdict is concluded. */
SEGSIM_API unsigned segsim_verdict_uint(const segsim_verdict *verdict,
                                        enum segsim_verdict_number which);
SEGSIM_API const char *segsim_verdict_string(const segsim_verdict *verdict,
                                             enum segsim_verdict_string which);

#ifdef __cplusplus
}
#endif

#endif
