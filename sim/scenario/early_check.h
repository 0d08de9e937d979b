/* Finds expectations that hold only because of the moment at which they are checked. */
#ifndef SIM_SCENARIO_EARLY_CHECK_H
#define SIM_SCENARIO_EARLY_CHECK_H

#include "sim/scenario/scenario.h"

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
/* Raises too-early if one that has just held would have held whatever the firmware does. */
void early_check_success(struct segsim_scenario *scenario, const struct statement *statement);

#endif
