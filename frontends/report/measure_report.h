/* The results of <segsim/measure.h>, for people and as JSON. */
#ifndef FRONTENDS_REPORT_MEASURE_REPORT_H
#define FRONTENDS_REPORT_MEASURE_REPORT_H

#include "support/error.h"

#include <segsim/measure.h>

#include <stdio.h>

/* `notes` has a line for each. */
void measure_print(FILE *stream, const segsim_capture *capture, const char *notes);
void measure_print_differences(FILE *stream, const segsim_capture *capture);
bool measure_write_json(FILE *stream, const segsim_capture *capture, const char *notes,
                        struct error *error);

#endif
