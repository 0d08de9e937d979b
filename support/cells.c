#include "support/cells.h"

#include <string.h>

static bool separates(char c, char separator)
{
    return c == separator || (separator == ' ' && c == '\t');
}

static char *skip_padding(char *at, char separator)
{
    while (is_blank(*at) && (separator == ' ' || *at != separator))
        at++;
    return at;
}

/* Takes the quotes off in place, and returns what follows the closing one; NULL if none comes. */
static char *unquote(char *cell, char **end)
{
    char *out = cell;
    for (char *at = cell + 1; *at; at++) {
        if (*at == '"' && *++at != '"') {
            *end = out;
            return at;
        }
        *out++ = *at;
    }
    return NULL;
}

/* With tab stops every eight columns, and a UTF-8 sequence as one column. */
static size_t advance_column(size_t column, const char *from, const char *to)
{
    for (; from < to; from++)
        column = *from == '\t' ? column / 8 * 8 + 8 : column + ((*from & 0xC0) != 0x80);
    return column;
}

bool cells_split(struct cells *cells, const char *line, char separator, struct error *error)
{
    text_clear(&cells->storage);
    text_add_bytes(&cells->storage, line, strlen(line));
    if (cells->storage.failed)
        return FAIL_MEMORY(error);
    char *const copy = cells->storage.chars;
    const char *measured = line;
    size_t column = 0;
    cells->count = 0;
    char *next = copy;
    for (size_t index = 0; next; index++) {
        char *cell = skip_padding(next, separator);
        const char *original = line + (cell - copy);
        char *end = cell;
        char *at = *cell == '"' ? unquote(cell, &end) : cell;
        if (!at)
            return FAIL(error, "a quote is not closed");
        while (*at && !separates(*at, separator))
            *end++ = *at++;
        next = *at ? at + 1 : NULL;
        *end = '\0';
        cell = text_trim(cell);
        if (index >= MAX_CELLS && *cell)
            return FAIL(error, "the row has more than the limit of %d cells", MAX_CELLS);
        if (index >= MAX_CELLS)
            continue;
        cells->text[index] = cell;
        cells->left[index] = advance_column(column, measured, original);
        measured = line + (at - copy);
        cells->right[index] = column = advance_column(cells->left[index], original, measured);
        if (*cell)
            cells->count = index + 1;
    }
    return true;
}

void cells_free(struct cells *cells)
{
    text_free(&cells->storage);
}
