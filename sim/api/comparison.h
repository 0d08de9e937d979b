/* Compares a measurement with what a board drives. */
#ifndef SIM_API_COMPARISON_H
#define SIM_API_COMPARISON_H

#include "sim/measure/measurement.h"

/* As segsim_capture_compare(). It adds a line to the measurement for each difference. */
bool measurement_compare(struct measurement *measurement, segsim_board *board,
                         const char *const *elements, size_t count, struct error *error);

#endif
