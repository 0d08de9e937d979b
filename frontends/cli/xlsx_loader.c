/* Stands in for the converter, since loading libzip's libraries would slow every start. */
#include "frontends/cli/program.h"
#include "frontends/xlsx/xlsx.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

int segsim_convert_xlsx(void *context, const char *path, segsim_text_writer *write, void *sink)
{
    char *library_path = companion_find("libsegsim-xlsx.so");
    void *library = library_path ? dlopen(library_path, RTLD_LAZY) : NULL;
    void *symbol = library ? dlsym(library, "segsim_convert_xlsx") : NULL;
    segsim_converter *convert = NULL;
    /* C has no cast from an object to a function. */
    memcpy(&convert, &symbol, sizeof symbol);
    if (!convert) {
        write(sink, "cannot load the module that reads workbooks, so save it as CSV: ");
        write(sink, library_path ? dlerror() : "libsegsim-xlsx.so is not installed");
    }
    free(library_path);
    return convert ? convert(context, path, write, sink) : SEGSIM_ERROR;
}
