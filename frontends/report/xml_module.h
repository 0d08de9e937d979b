/* libsegsim-xml.so has the reports' functions that need libxml2: junit.c and viewer/artwork.c. */
#ifndef FRONTENDS_REPORT_XML_MODULE_H
#define FRONTENDS_REPORT_XML_MODULE_H

#include "frontends/report/reports.h"
#include "frontends/report/rms_verdict.h"
#include "frontends/report/viewer/parts.h"

struct xml_module {
    json_t *(*junit_part)(const struct run *run);
    bool (*junit_write)(FILE *stream, const struct gathered_runs *runs, struct error *error);
    bool (*rms_write_junit)(FILE *stream, const segsim_sweep *sweep, struct error *error);
    json_t *(*viewer_artwork)(segsim_board *board, struct drawing *drawing, bool *has_links,
                              struct error *error);
};

/* All that the module exports. */
SEGSIM_API extern const struct xml_module segsim_xml_module;

#endif
