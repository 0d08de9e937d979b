#include "sim/glass/load.h"

#include "sim/glass/builtin.h"
#include "sim/glass/classify.h"
#include "sim/glass/labels.h"
#include "sim/glass/table.h"
#include "support/quantity.h"
#include "support/text.h"

#include <stdlib.h>
#include <string.h>

#define MAX_GLASS_BYTES (16 << 20)

struct glass *glass_read(struct source source, const char *name, struct error *error)
{
    struct glass *glass = glass_new(name, error);
    struct line_reader *reader =
        glass ? line_reader_new(source, name, MAX_GLASS_BYTES, error) : NULL;
    const bool read = reader && table_read(glass, reader, error) && classify_labels(glass, error) &&
                      labels_form_characters(glass, error);
    line_reader_free(reader);
    if (read)
        return glass;
    glass_free(glass);
    return NULL;
}

static struct glass *load_file(const char *path, struct error *error)
{
    FILE *file = file_open(strcmp(path, "-") == 0 ? "./-" : path, error);
    if (!file) {
        /* The error gets no location here, so that the caller can add the scenario's line. */
        error_set(error, "glass %s; 'segsim list' has the built-in ones", error->text);
        return NULL;
    }
    struct glass *glass = glass_read(source_of_file(file), path, error);
    file_close(file);
    if (glass)
        glass->is_file = true;
    return glass;
}

static struct glass *load_named(const char *name_or_path, const char *beside, struct error *error)
{
    if (text_equal(name_or_path, "grid"))
        return glass_new_grid(error);
    for (size_t i = 0; i < builtin_glass_count; i++) {
        const char *table = builtin_glasses[i].table;
        if (!text_equal(name_or_path, builtin_glasses[i].name))
            continue;
        return glass_read(source_of_string(&table), builtin_glasses[i].name, error);
    }
    char *path = path_beside(beside, name_or_path);
    struct glass *glass = path ? load_file(path, error) : NULL;
    if (!path)
        error_set(error, "out of memory");
    free(path);
    return glass;
}

/* Where a "voltage=" setting begins, with the separators before it; or the end. */
static size_t find_voltage(const char *description, const char **value)
{
    for (size_t i = 1; description[i - 1]; i++) {
        const size_t gap = strspn(description + i, " \t,;");
        const char *rest = gap ? text_after(description + i + gap, "voltage") : NULL;
        if (rest && rest[strspn(rest, " \t")] == '=' && !strchr(rest, '/')) {
            *value = strchr(rest, '=') + 1;
            return i;
        }
    }
    return strlen(description);
}

struct glass *glass_load(const char *description, const char *beside, struct error *error)
{
    const char *value = NULL;
    int64_t rated_uv = 0;
    char *name = strndup(description, find_voltage(description, &value));
    const bool good =
        name ? !value || quantity_parse(value, RATED_RANGE, &rated_uv, error) : FAIL_MEMORY(error);
    struct glass *glass = good ? load_named(name, beside, error) : NULL;
    if (glass && rated_uv)
        glass->liquid.rated_uv = rated_uv;
    free(name);
    return glass;
}
