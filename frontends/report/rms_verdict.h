/* What a sweep comes to: the V_LCD that suits each mode, and the result of --check. */
#ifndef FRONTENDS_REPORT_RMS_VERDICT_H
#define FRONTENDS_REPORT_RMS_VERDICT_H

#include "support/error.h"

#include <segsim/sweep.h>

#include <stdio.h>

/* Such as "pca8561a, 1:4, 1/3 bias, line inversion, at 3 V and 25 °C". */
struct row_name {
    char text[128];
};

struct row_name rms_row_name(const segsim_sweep *sweep, size_t row);
void rms_print_notes(FILE *stream, const segsim_sweep *sweep);
void rms_print_designs(FILE *stream, const segsim_sweep *sweep);
/* The rows that fail, and a last line that counts them. */
void rms_print_verdict(FILE *stream, const segsim_sweep *sweep);
/* A case for each row. It is in junit.c. */
bool rms_write_junit(FILE *stream, const segsim_sweep *sweep, struct error *error);

#endif
