/*
 * Scenarios, from a file or a string. Errors are those of the board.
 *
 *     segsim_scenario *scenario = segsim_scenario_new(board);
 *     segsim_scenario_read(scenario, "test", "wait end\nexpect text \"1234\"");
 *     int failures = segsim_scenario_run(scenario);
 *     segsim_scenario_free(scenario);
 */
#ifndef SEGSIM_SCENARIO_H
#define SEGSIM_SCENARIO_H

#include <segsim/segsim.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A scenario, with its place in its statements and the results of its expectations. */
typedef struct segsim_scenario segsim_scenario;

/* Returns an empty scenario, or NULL without memory. Free it before the board. */
SEGSIM_API segsim_scenario *segsim_scenario_new(segsim_board *board);
/* Frees a scenario. */
SEGSIM_API void segsim_scenario_free(segsim_scenario *scenario);

/* What a scenario may ask of the program that runs it. */
enum segsim_request {
    SEGSIM_NEEDS_CHIPS, /* it names none, and the board has none */
    SEGSIM_NEEDS_GLASS, /* it names none */
    SEGSIM_SAVE_PICTURE,
    SEGSIM_COMPARE_PICTURE, /* SEGSIM_DIFFERENT says how, as the board's error */
    SEGSIM_MATCH_PICTURE    /* the same, but one of many tries, so it saves nothing */
};

/* Answers such a request. `tolerance` is the share of pixels that may differ. */
typedef int segsim_host(void *context, enum segsim_request request, const char *path,
                        double tolerance);
/* Sets the host, before the scenario is read. With no host, pictures are an error. */
SEGSIM_API void segsim_scenario_set_host(segsim_scenario *scenario, segsim_host *host,
                                         void *context);

/*
 * Call it before the scenario is read. With 1, a screen or an image that is missing or differs
 * meets its expectation, and segsim_suite_add_updates() takes the picture that the glass showed.
 */
SEGSIM_API void segsim_scenario_set_updating(segsim_scenario *scenario, int is_updating);

/*
 * Reads a whole file, and builds the board that it describes. "-" is standard input. A scenario can
 * be read only once.
 */
SEGSIM_API int segsim_scenario_load(segsim_scenario *scenario, const char *path);
/*
 * The same from a string. Its paths are relative to `name`. If the name begins with "--", findings
 * do not name its lines.
 */
SEGSIM_API int segsim_scenario_read(segsim_scenario *scenario, const char *name, const char *text);
/* The same from the values of --expect, in a list that ends with NULL. Each becomes a line. */
SEGSIM_API int segsim_scenario_read_checks(segsim_scenario *scenario,
                                           const char *const *expectations);
/* The path or the name that it was read by. */
SEGSIM_API const char *segsim_scenario_name(const segsim_scenario *scenario);
/*
 * The path of the nth picture that it saves or compares, with what it does and on which line; NULL
 * past the last.
 */
SEGSIM_API const char *segsim_scenario_picture(const segsim_scenario *scenario, size_t index,
                                               enum segsim_request *request, size_t *line);
/* The file in which that line is: the scenario's own, or one that it includes. */
SEGSIM_API const char *segsim_scenario_picture_file(const segsim_scenario *scenario, size_t index);
/* The included file that a finding's SEGSIM_FINDING_LINE is in; NULL for the scenario's own. */
SEGSIM_API const char *segsim_finding_file(const segsim_board *board, size_t index);

/* The nanoseconds of a duration as a scenario spells it, such as "2.5s"; or SEGSIM_ERROR. */
SEGSIM_API int64_t segsim_parse_duration(segsim_board *board, const char *text);

/* Runs a scenario to its end. Returns how many expectations failed, or SEGSIM_ERROR. */
SEGSIM_API int segsim_scenario_run(segsim_scenario *scenario);

/* Step by step. Beside firmware or a window, the caller lets the time of each wait pass. */

enum segsim_scenario_number {
    SEGSIM_SCENARIO_HAS_STATEMENT,
    SEGSIM_SCENARIO_NEXT_ACTS, /* on the board, rather than waiting or looking */
    SEGSIM_SCENARIO_WAITS_NS   /* segsim_scenario_waits() is exact */
};

SEGSIM_API double segsim_scenario_number(const segsim_scenario *scenario,
                                         enum segsim_scenario_number which);
/* The sum of its timed waits, as far as they are known by now. */
SEGSIM_API int64_t segsim_scenario_waits(const segsim_scenario *scenario);
/* When its present wait is over; SEGSIM_NEVER while it waits for the end of the traffic. */
SEGSIM_API int64_t segsim_scenario_due(const segsim_scenario *scenario);
/* Ends that wait now. */
SEGSIM_API void segsim_scenario_resume(segsim_scenario *scenario);
/* Runs the next statement. */
SEGSIM_API int segsim_scenario_step(segsim_scenario *scenario);
/* Ends the scenario. The expectations that it has not come to fail. */
SEGSIM_API void segsim_scenario_end(segsim_scenario *scenario);

/* Expectations. They are counted in the order of their lines. */

enum segsim_expectation_number {
    SEGSIM_EXPECTATION_LINE,
    SEGSIM_EXPECTATION_RUNS,
    SEGSIM_EXPECTATION_FAILURES
};

enum segsim_expectation_string {
    SEGSIM_EXPECTATION_SOURCE,
    SEGSIM_EXPECTATION_MESSAGE, /* of its first failure */
    SEGSIM_EXPECTATION_FILE /* that its line is in: the scenario's own, or one that it includes */
};

/* How many expectations the scenario has. */
SEGSIM_API size_t segsim_expectation_count(const segsim_scenario *scenario);
SEGSIM_API double segsim_expectation_number(const segsim_scenario *scenario, size_t index,
                                            enum segsim_expectation_number which);
/*
 * When an expectation was first met, and when it first failed; SEGSIM_ERROR if that has not
 * happened. A `for` fails at the moment that breaks it. One that has failed has no time at which it
 * was met.
 */
SEGSIM_API int64_t segsim_expectation_met_at(const segsim_scenario *scenario, size_t index);
SEGSIM_API int64_t segsim_expectation_failed_at(const segsim_scenario *scenario, size_t index);
SEGSIM_API const char *segsim_expectation_string(const segsim_scenario *scenario, size_t index,
                                                 enum segsim_expectation_string which);
/* The index of the expectation that was the nth to fail, or SEGSIM_ERROR past the last. */
SEGSIM_API int segsim_scenario_failure(const segsim_scenario *scenario, size_t nth);

#ifdef __cplusplus
}
#endif

#endif
