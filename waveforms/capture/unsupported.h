/* Errors that name a format that segsim cannot read, and the export to make. True if one is set. */
#ifndef WAVEFORMS_CAPTURE_UNSUPPORTED_H
#define WAVEFORMS_CAPTURE_UNSUPPORTED_H

#include "waveforms/capture/reader.h"

/* For a file that no reader has taken: by its first bytes, or else by its name. */
bool unsupported_explain(const struct capture *capture, struct error *error);
/* For a ZIP file that has this member. */
bool unsupported_explain_member(const char *member, struct error *error);

#endif
