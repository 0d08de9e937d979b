/* Chooses the COM and SEG channels of an oscilloscope's files, and gives them to a measurement. */
#ifndef FRONTENDS_MEASURE_SCOPE_FILES_H
#define FRONTENDS_MEASURE_SCOPE_FILES_H

#include "frontends/common/board_error.h"

#include <segsim/measure.h>

struct scope_files {
    const char *const *paths; /* these three end with NULL */
    const char *const *coms;  /* as the user has named them */
    const char *const *segs;
    int64_t sample_millihz; /* other than 0, it overrides the files' */
};

/* Adds a line to `notes` for each thing that was assumed or left out. */
bool scope_files_read(const struct scope_files *files, segsim_capture *capture, struct text *notes,
                      struct error *error);

#endif
