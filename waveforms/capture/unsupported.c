/* Errors that name a format that segsim cannot read, and the export to make. */
#include "waveforms/capture/reader.h"

#include <string.h>

#define LOGIC_2_EXPORT "in Logic 2, choose File > Export Raw Data, and CSV"
#define SCOPE_EXPORT "save the channels as one CSV file"

static const struct format {
    const char *extension, *magic, *member; /* any may be NULL */
    const char *what, *advice;
} formats[] = {
    {".sal", NULL, "meta.json", "a Saleae Logic 2 session", LOGIC_2_EXPORT},
    {NULL, "<SALEAE>", NULL, "a binary export of Saleae Logic 2", LOGIC_2_EXPORT},
    {".logicdata", "Data save", NULL, "a Saleae Logic 1 session",
     "in Logic 1, choose Options > Export Data, and CSV or VCD"},
    {".dsl", NULL, "header", "a DSView session", "in DSView, choose File > Export, and CSV or VCD"},
    {".kvdat", NULL, NULL, "a KingstVIS session", "in KingstVIS, choose Export Data, and CSV"},
    {".dwf3work", NULL, NULL, "a WaveForms workspace",
     "in its Logic window, choose File > Export, and CSV"},
    {".psdata", NULL, NULL, "a PicoScope session", SCOPE_EXPORT},
    {".wfm", NULL, NULL, "an oscilloscope's own waveform file", SCOPE_EXPORT},
    {".isf", ":WFMP", NULL, "a Tektronix waveform file", SCOPE_EXPORT},
    {".trc", "WAVEDESC", NULL, "a LeCroy waveform file", SCOPE_EXPORT},
    {".ghw", "GHDLwave", NULL, "a GHDL waveform file", "run GHDL with --vcd or --fst"},
    {".wlf", NULL, NULL, "a ModelSim or Questa log", "convert it with wlf2vcd"},
    {".fsdb", NULL, NULL, "a Verdi dump", "convert it with fsdb2vcd"},
    {".xlsx", NULL, "xl/workbook.xml", "an Excel workbook", "save it as CSV, with all decimals"},
    {".ods", NULL, "content.xml", "a spreadsheet", "save it as CSV, with all decimals"},
};

static bool explain(const struct format *format, struct error *error)
{
    error_set(error, "this is %s, which segsim cannot read; %s", format->what, format->advice);
    return true;
}

bool unsupported_explain(const struct capture *capture, struct error *error)
{
    const struct capture_input *input = capture->input;
    for (const struct format *format = formats; format < formats + COUNT_OF(formats); format++)
        if (format->magic &&
            memmem(input->magic, input->magic_count, format->magic, strlen(format->magic)))
            return explain(format, error);
    for (const struct format *format = formats; format < formats + COUNT_OF(formats); format++)
        if (format->extension && text_ends_with(capture->name, format->extension))
            return explain(format, error);
    return false;
}

bool unsupported_explain_member(const char *member, struct error *error)
{
    for (const struct format *format = formats; format < formats + COUNT_OF(formats); format++)
        if (format->member && strcmp(member, format->member) == 0)
            return explain(format, error);
    return false;
}
