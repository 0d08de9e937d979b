/* What is kept of each run once it is over, and the reports that are written from that. */
#ifndef FRONTENDS_CLI_RESULTS_H
#define FRONTENDS_CLI_RESULTS_H

#include "frontends/cli/job.h"
#include "frontends/report/reports.h"

#include <segsim/outputs.h>

/* All zero until it is opened. */
struct results {
    const struct options *options;
    json_t *runs;        /* an array of what job_result() gave */
    segsim_suite *suite; /* NULL unless a flag needs it */
};

/* All that is needed of a job that has its verdict. It can pass between processes as text. */
json_t *job_result(struct job *job, struct error *error);

bool results_open(struct results *results, const struct options *options, struct error *error);
/* Call in the order in which the jobs were given. It takes the result over. */
bool results_add(struct results *results, json_t *result, struct error *error);
/* That of the first run that has not passed, or else 0. */
int results_status(const struct results *results);
/* Writes each report for which an output is open. */
bool results_write(const struct results *results, const segsim_outputs *files, struct error *error);
/* Writes the screens and images of --update, and lists them. */
bool results_update(const struct results *results, FILE *stream, struct error *error);
/* The lines about all runs together, which follow the last verdict. */
void results_print(const struct results *results, FILE *stream);
void results_free(struct results *results);

#endif
