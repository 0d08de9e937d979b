/* Compares what a scenario expects with what the board shows, and words the difference. */
#ifndef SIM_SCENARIO_EXPECT_H
#define SIM_SCENARIO_EXPECT_H

#include "sim/scenario/scenario.h"

/* Adds to `failure` if it does not hold. A try saves no pictures. False with an error. */
bool expect_check(struct segsim_scenario *scenario, const struct statement *statement,
                  bool is_a_try, struct text *failure);
bool expect_reads_the_meter(const struct statement *statement);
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

#endif
