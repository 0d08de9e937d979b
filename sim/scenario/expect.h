/* Compares what a scenario expects with what the board shows, and words the difference. */
#ifndef SIM_SCENARIO_EXPECT_H
#define SIM_SCENARIO_EXPECT_H

#include "sim/scenario/scenario.h"

/* Adds to `failure` if it does not hold. A try saves no pictures. False with an error. */
bool expect_check(struct segsim_scenario *scenario, const struct statement *statement,
                  bool is_a_try, struct text *failure);
/* Adds to a failure what may be behind it. That takes long, so it is for the first failure only. */
void expect_add_hints(const struct segsim_scenario *scenario, const struct statement *statement,
                      struct text *failure);
/* Call after each check, so that a glass that is blank as expected needs no explanation. */
void expect_note_result(const struct segsim_scenario *scenario, const struct statement *statement,
                        bool has_held);
bool expect_is_about_the_glass(const struct statement *statement);
/* A result of the transfer that only SPI has: nothing drove the line that was read. */
#define RESULT_FLOATING (SEGSIM_DIFFERENT + 1)
void expect_answer(const struct segsim_scenario *scenario, const struct statement *statement,
                   int result, struct text *failure);

struct expectation {
    const struct segsim_scenario *scenario;
    const struct statement *statement;
};

/* Whether a struct expectation that reads the meter holds on a scene, which may be a copy. */
bool expect_holds_on(const void *expectation, const struct scene *scene);

/* early_check.c finds expectations that hold only because of the moment of the check. */

/* What the chips' present state will make of an expectation that holds now. */
enum prospect {
    PROSPECT_STANDS,   /* nothing: the glass has caught up with them */
    PROSPECT_SETTLING, /* it will still hold, in a picture that is yet to be complete */
    PROSPECT_FLEETING, /* it will cease to hold, but the glass has shown it */
    PROSPECT_FALSE,    /* it holds on a picture that is out of date, or half old and half new */
};

/* For the `within` that is under way. */
enum prospect early_check_prospect(const struct segsim_scenario *scenario,
                                   const struct statement *statement);
/* Why the picture that the meters read is not one to store, or NULL if it is. */
const char *early_check_picture(const struct segsim_scenario *scenario,
                                const struct statement *statement);
/* Raises too-early if one that has just held would have held whatever the firmware does. */
void early_check_success(struct segsim_scenario *scenario, const struct statement *statement);

#endif
