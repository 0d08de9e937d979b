/*
 * `within` and `for`. The expectation is checked at each event that could change it, so no drive
 * period is missed and quiet time is skipped as in any wait. Besides, the scenario is due every few
 * milliseconds, so that it goes on soon after a `within` has held.
 */
#ifndef SIM_SCENARIO_WATCH_H
#define SIM_SCENARIO_WATCH_H

#include "sim/scenario/scenario.h"

bool watch_begin(struct segsim_scenario *scenario, const struct statement *statement,
                 int64_t from_ns);
/* Checks it now, and unless it is over, sets when the scenario is next due. False with an error. */
bool watch_look(struct segsim_scenario *scenario, bool *is_over);
/* Hands over the failure, if there was one by the last look. */
struct text watch_end(struct segsim_scenario *scenario);
/* Adds the last few pictures to a failure. */
void watch_add_history(const struct segsim_scenario *scenario, struct text *failure);

#endif
