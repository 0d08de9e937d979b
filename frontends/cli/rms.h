/* A sweep's rows as a table, as CSV and as JSON. */
#ifndef FRONTENDS_CLI_RMS_H
#define FRONTENDS_CLI_RMS_H

#include "sim/sweep.h"

#include <stdio.h>

void rms_print_table(FILE *stream, const struct sweep *sweep);
void rms_write_csv(FILE *stream, const struct sweep *sweep);
bool rms_write_json(FILE *stream, const struct sweep *sweep, struct error *error);

#endif
