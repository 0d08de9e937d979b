#include "support/error.h"

#include "support/text.h"

#include <stdarg.h>
#include <stdio.h>

void error_set(struct error *error, const char *format, ...)
{
    /* The old text may be among the arguments. */
    struct error fresh = {0};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fresh.text, sizeof fresh.text, format, arguments);
    va_end(arguments);
    text_make_printable(fresh.text);
    *error = fresh;
}

void error_locate(struct error *error, const char *file, size_t line)
{
    if (error->located)
        return;
    if (line)
        error_set(error, "%s:%zu: %s", file, line, error->text);
    else
        error_set(error, "%s: %s", file, error->text);
    error->located = true;
}
