/*
 * A report is made in two steps, since a run may be in another process. As soon as a run is over,
 * its part of each report is taken as a JSON value. The report is then written from all the parts.
 */
#ifndef FRONTENDS_REPORT_REPORTS_H
#define FRONTENDS_REPORT_REPORTS_H

#include "frontends/report/run.h"

#include <jansson.h>
#include <segsim/suite.h>

/* What a report is written from. */
struct gathered_runs {
    json_t *parts; /* an array, in the order in which the runs were given */
    bool passed;
    segsim_suite *suite; /* the coverage of all runs; NULL if no report shows it */
    bool wants_coverage; /* by --coverage */
    const char *traffic; /* the name of the firmware, program or capture; or NULL */
};

/* Each returns NULL without memory. */
json_t *report_part(const struct run *run);
json_t *junit_part(const struct run *run);

bool report_write(FILE *stream, const struct gathered_runs *runs, struct error *error);
bool junit_write(FILE *stream, const struct gathered_runs *runs, struct error *error);
/* Its parts are those of viewer_run(). */
bool html_write(FILE *stream, const struct gathered_runs *runs, struct error *error);

/* {never_lit, never_off} */
json_t *report_coverage(const segsim_suite *suite);

#endif
