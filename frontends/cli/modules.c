/*
 * Stands in for the functions that need libxml2 or libzip, and loads their module when one is
 * called. Those libraries and theirs would cost every run a millisecond and some megabytes.
 */
#include "frontends/cli/program.h"
#include "frontends/report/xml_module.h"
#include "frontends/xlsx/xlsx.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

/* NULL with an error, which begins with `trouble`. The module stays loaded. */
static void *module_symbol(const char *module, const char *name, const char *trouble,
                           struct error *error)
{
    char *path = companion_find(module);
    void *library = path ? dlopen(path, RTLD_LAZY) : NULL;
    void *symbol = library ? dlsym(library, name) : NULL;
    if (!path)
        error_set(error, "%s: %s is not installed", trouble, module);
    else if (!symbol)
        error_set(error, "%s: %s", trouble, dlerror());
    free(path);
    return symbol;
}

int segsim_convert_xlsx(void *context, const char *path, segsim_text_writer *write, void *sink)
{
    struct error error;
    void *symbol =
        module_symbol("libsegsim-xlsx.so", "segsim_convert_xlsx",
                      "cannot load the module that reads workbooks, so save it as CSV", &error);
    if (!symbol) {
        write(sink, error.text);
        return SEGSIM_ERROR;
    }
    segsim_converter *convert = NULL;
    /* C has no cast from an object to a function. */
    memcpy(&convert, &symbol, sizeof symbol);
    return convert(context, path, write, sink);
}

static const struct xml_module *load_xml(struct error *error)
{
    return module_symbol("libsegsim-xml.so", "segsim_xml_module",
                         "cannot load the module that writes XML", error);
}

/* If the module is missing, junit_write() says so. */
json_t *junit_part(const struct run *run)
{
    struct error ignored;
    const struct xml_module *xml = load_xml(&ignored);
    return xml ? xml->junit_part(run) : json_null();
}

bool junit_write(FILE *stream, const struct gathered_runs *runs, struct error *error)
{
    const struct xml_module *xml = load_xml(error);
    return xml && xml->junit_write(stream, runs, error);
}

bool rms_write_junit(FILE *stream, const segsim_sweep *sweep, struct error *error)
{
    const struct xml_module *xml = load_xml(error);
    return xml && xml->rms_write_junit(stream, sweep, error);
}

json_t *viewer_artwork(segsim_board *board, struct drawing *drawing, bool *has_links,
                       struct error *error)
{
    const struct xml_module *xml = load_xml(error);
    return xml ? xml->viewer_artwork(board, drawing, has_links, error) : NULL;
}
