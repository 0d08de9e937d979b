#include "frontends/report/xml_module.h"

const struct xml_module segsim_xml_module = {junit_part, junit_write, rms_write_junit,
                                             viewer_artwork};
