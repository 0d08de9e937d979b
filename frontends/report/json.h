/* The JSON report. docs/reports.md lists its fields. */
#ifndef FRONTENDS_REPORT_JSON_H
#define FRONTENDS_REPORT_JSON_H

#include "frontends/report/run.h"

#include <jansson.h>

#define REPORT_FORMAT 1

/* Writes a document and frees it. NULL, from a failed allocation, gives an error. */
bool json_write(FILE *stream, json_t *document, struct error *error);
json_t *json_rounded(double value, int decimals);

#endif
