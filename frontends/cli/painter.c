#include "frontends/cli/painter.h"

#include "support/text.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* It lies beside libsegsim, in a build folder as under any prefix. The caller frees the path. */
static char *library_path(void)
{
    Dl_info library;
    /* The string lies in the library, wherever the address of a function may seem to. */
    return dladdr(segsim_version(), &library)
               ? path_beside(library.dli_fname, SEGSIM_WINDOW_LIBRARY)
               : NULL;
}

bool painter_is_installed(void)
{
    char *path = library_path();
    const bool exists = path && access(path, F_OK) == 0;
    free(path);
    return exists;
}

static bool find(void *library, const char *name, void *function)
{
    void *symbol = dlsym(library, name);
    /* C has no cast from an object to a function. */
    memcpy(function, &symbol, sizeof symbol);
    return symbol != NULL;
}

static bool load(struct painter *painter, struct error *error)
{
    if (!painter_is_installed())
        return FAIL(
            error,
            "this segsim was built without pictures; install libcairo2-dev, librsvg2-dev and "
            "libsdl2-dev, and build it again with SEGSIM_PICTURES on");
    char *path = library_path();
    void *library = path ? dlopen(path, RTLD_LAZY) : NULL;
    bool found = library != NULL;
    free(path);
#define FIND(name) found = found && find(library, "segsim_" #name, &painter->name)
    PAINTER_FUNCTIONS(FIND);
#undef FIND
    return found || FAIL(error, "cannot load what draws pictures: %s", dlerror());
}

const struct painter *painter_load(struct error *error)
{
    static struct painter painter;
    static bool loaded;
    loaded = loaded || load(&painter, error);
    return loaded ? &painter : NULL;
}
