#include "sim/files/file_set.h"

#include "support/text.h"
#include "waveforms/gtkw.h"

#include <stdlib.h>
#include <string.h>

bool is_standard_output(const char *path)
{
    return path &&
           text_find(path, (const char *const[]){"-", "/dev/stdout", "/dev/fd/1", NULL}) >= 0;
}

static bool check_path(struct file_set *set, const char *name, const char *path,
                       struct error *error)
{
    if (!is_standard_output(path))
        return conflicts_add(&set->conflicts, path, USE_OUTPUT, name, error);
    for (size_t i = 0; i < set->count; i++)
        if (is_standard_output(set->outputs[i].path))
            return FAIL(error, "%s is also the file of %s", path, set->outputs[i].name);
    /* The shell may have sent it to one of the inputs. */
    return conflicts_add(&set->conflicts, "/dev/stdout", USE_OUTPUT, name, error);
}

bool file_set_add(struct file_set *set, const char *name, const char *path, bool is_dump,
                  struct error *error)
{
    struct named_output *output = set->outputs + set->count;
    if (set->count == MAX_OUTPUTS)
        return FAIL(error, "a run has at most %d outputs", MAX_OUTPUTS);
    if (!text_copy(output->name, sizeof output->name, name))
        return FAIL(error, "an output's name has at most %zu bytes", sizeof output->name - 1);
    if (is_dump && set->dump)
        return FAIL(error, "a run has one dump");
    if (!check_path(set, output->name, path, error))
        return FAIL(error, "%s: %s", name, error->text);
    output->path = strdup(path);
    if (!output->path)
        return FAIL_MEMORY(error);
    set->dump = is_dump ? output : set->dump;
    set->count++;
    return true;
}

static bool add_view(struct file_set *set, struct error *error)
{
    char *path = gtkw_path_for(set->dump->path);
    const bool added =
        path ? file_set_add(set, set->dump->name, path, false, error) : FAIL_MEMORY(error);
    set->view = added ? &set->outputs[set->count - 1] : NULL;
    free(path);
    return added;
}

bool file_set_open(struct file_set *set, struct error *error)
{
    for (struct named_output *output = set->outputs; output < set->outputs + set->count; output++) {
        if (output->file.path)
            continue;
        /* A pipe or a device has nothing beside it. */
        if (!output_open(&output->file, output->path, error) ||
            (output == set->dump && output->file.temporary && !add_view(set, error)))
            return false;
    }
    return true;
}

/* A file that has failed is gone, so from then on the set can only be freed. */
static bool finish_each(struct file_set *set, bool (*finish)(struct output_file *, struct error *),
                        struct error *error)
{
    for (size_t i = 0; i < set->count; i++)
        if (!set->outputs[i].file.path)
            return FAIL(error, "%s is not open", set->outputs[i].name);
    for (size_t i = 0; i < set->count; i++)
        if (!finish(&set->outputs[i].file, error))
            return false;
    return true;
}

bool file_set_close(struct file_set *set, struct error *error)
{
    return finish_each(set, output_close, error);
}

bool file_set_commit(struct file_set *set, struct error *error)
{
    set->is_committed =
        set->is_committed || (file_set_close(set, error) && finish_each(set, output_commit, error));
    return set->is_committed;
}

void file_set_free(struct file_set *set)
{
    for (size_t i = 0; i < set->count; i++) {
        output_discard(&set->outputs[i].file);
        free(set->outputs[i].path);
    }
    conflicts_free(&set->conflicts, !set->is_committed);
    *set = (struct file_set){0};
}
