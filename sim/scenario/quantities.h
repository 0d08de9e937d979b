/* Expectations of a measured quantity. Each adds to `failure` if it does not hold. */
#ifndef SIM_SCENARIO_QUANTITIES_H
#define SIM_SCENARIO_QUANTITIES_H

#include "sim/scenario/scenario.h"

/* The keyword of each enum element_set. */
extern const char *const element_set_names[];

/* Against the statement's bound. `actual` times `scale` is in the unit of the quantity. */
void expect_quantity(const struct statement *statement, enum quantity quantity, double scale,
                     double actual, const char *what, struct text *failure);
/* A pin that is no LCD output in this mode has no voltage to measure. */
bool expect_is_undriven(const struct scene *scene, struct element element, struct text *failure);
void expect_voltage(const struct segsim_scenario *scenario, const struct statement *statement,
                    const struct scene *scene, struct text *failure);
/* Both are means over the last `wait`. */
void expect_current(const struct segsim_board *board, const struct statement *statement,
                    struct text *failure);
void expect_awake(const struct segsim_board *board, const struct statement *statement,
                  struct text *failure);
/* The scene that an expectation reads. It lasts until the board is next asked for one. */
const struct scene *expect_scene_for(struct segsim_board *board, const struct statement *statement);

#endif
