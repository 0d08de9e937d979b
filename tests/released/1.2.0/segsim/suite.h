/*
 * What several runs have in common: the coverage of the glass, and the screens and images to
 * update. Each run has its own board, and may be in another process.
 */
#ifndef SEGSIM_SUITE_H
#define SEGSIM_SUITE_H

#include <segsim/scenario.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The coverage and the updated pictures of several runs. */
typedef struct segsim_suite segsim_suite;

/* Returns an empty suite, or NULL without memory. It keeps no pointer to a board or a scenario. */
SEGSIM_API segsim_suite *segsim_suite_new(void);
/* Frees a suite. */
SEGSIM_API void segsim_suite_free(segsim_suite *suite);
/* Why the last call returned SEGSIM_ERROR or NULL. */
SEGSIM_API const char *segsim_suite_error(const segsim_suite *suite);
/* Whether that message begins with the name of a file. */
SEGSIM_API int segsim_suite_error_names_file(const segsim_suite *suite);

/*
 * All that the suite holds, as ASCII text for segsim_suite_import(). It lasts until the next call.
 */
SEGSIM_API const char *segsim_suite_export(segsim_suite *suite);
/* Adds what another suite held, as from another process with the same release of the library. */
SEGSIM_API int segsim_suite_import(segsim_suite *suite, const char *exported);

/* Adds what a board has shown so far. Elements of different boards are matched by their names. */
SEGSIM_API int segsim_suite_add_coverage(segsim_suite *suite, const segsim_board *board);

/* The lists of elements that coverage keeps. */
enum segsim_coverage {
    SEGSIM_COVERAGE_ALL,
    SEGSIM_COVERAGE_NEVER_LIT,
    SEGSIM_COVERAGE_NEVER_OFF /* lit, and never off while its chip drove the glass */
};

/* The nth name in one of those lists, in the order of the glass's table; NULL past the last. */
SEGSIM_API const char *segsim_coverage_label(const segsim_suite *suite, enum segsim_coverage list,
                                             size_t nth);
/*
 * For people: "50 of 52 elements were both lit and off; never lit: BAT; ...". It lasts until the
 * next call.
 */
SEGSIM_API const char *segsim_coverage_summary(segsim_suite *suite);

/*
 * Adds the pictures of a scenario that has run with segsim_scenario_set_updating(). It is an error,
 * here or in an import, if two expectations need different pictures in one file. NULL is passed
 * over.
 */
SEGSIM_API int segsim_suite_add_updates(segsim_suite *suite, const segsim_scenario *scenario);
/* The path of the nth file that is missing or differs; NULL past the last. */
SEGSIM_API const char *segsim_suite_update(const segsim_suite *suite, size_t nth);
/* Writes those files. None is replaced until all are complete. */
SEGSIM_API int segsim_suite_write_updates(segsim_suite *suite);

#ifdef __cplusplus
}
#endif

#endif
