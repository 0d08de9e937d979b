/* A sweep's rows as a table, as CSV and as JSON. */
#ifndef FRONTENDS_REPORT_RMS_TABLE_H
#define FRONTENDS_REPORT_RMS_TABLE_H

#include "support/error.h"

#include <segsim/sweep.h>

#include <stdio.h>

#define ROOM_CELSIUS 25

void rms_print_table(FILE *stream, const segsim_sweep *sweep);
void rms_write_csv(FILE *stream, const segsim_sweep *sweep);
bool rms_write_json(FILE *stream, const segsim_sweep *sweep, struct error *error);

#endif
