/* Imports a suite, as from another process. Its own export must then come back unchanged. */
#include "tests/fuzz/fuzz.h"

#include <segsim/suite.h>

#include <string.h>

static void export_and_import(segsim_suite *suite)
{
    segsim_suite *copy = segsim_suite_new();
    const char *exported = segsim_suite_export(suite);
    if (segsim_suite_import(copy, exported) != SEGSIM_OK ||
        strcmp(segsim_suite_export(copy), exported) != 0)
        abort();
    segsim_suite_free(copy);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = fuzz_take_text(&data, &size);
    segsim_suite *suite = segsim_suite_new();
    if (segsim_suite_import(suite, text) != SEGSIM_OK)
        fuzz_require_message(segsim_suite_error(suite));
    segsim_coverage_summary(suite);
    segsim_suite_update(suite, 1);
    export_and_import(suite);
    segsim_suite_free(suite);
    free(text);
    return 0;
}
