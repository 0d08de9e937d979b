#include "sim/files/file_set.h"

#include "support/output_file.h"
#include "support/system.h"
#include "support/text.h"

#include <stdlib.h>
#include <string.h>

/* A scenario may take many thousands of screenshots. */
#define BUCKET_COUNT 4096

struct used_file {
    char *identity;
    bool is_input, is_screenshot, is_evidence;
    bool is_updated, must_stay; /* two kinds of input */
    const char *output;
    struct output_file earlier;
    struct used_file *next;
};

/*
 * A file is known by its inode, or else by where it is going to be. NULL for what cannot be
 * overwritten; a missing folder is reported when the file is opened.
 */
static char *identify(const char *path, enum file_use use, bool *exists)
{
    struct file_status status;
    struct text identity = {0};
    *exists = system_status(path, &status);
    if (*exists ? !status.is_regular : use == USE_INPUT)
        return NULL;
    if (!*exists || !status.inode)
        return output_target(path);
    text_add(&identity, "%jx:%jx", status.device, status.inode);
    return identity.chars;
}

/* Takes over the identity. NULL without memory. */
static struct used_file *find_or_add(struct file_conflicts *conflicts, char *identity)
{
    struct used_file **link = &conflicts->buckets[text_hash(identity) % BUCKET_COUNT];
    while (*link && strcmp((*link)->identity, identity) != 0)
        link = &(*link)->next;
    if (!*link && (*link = calloc(1, sizeof **link)))
        (*link)->identity = identity;
    else
        free(identity);
    return *link;
}

static bool is_read(const struct used_file *file, enum file_use use)
{
    return use == USE_INPUT || use == USE_SCREEN || use == USE_UPDATED ||
           (use == USE_REFERENCE && !file->is_screenshot);
}

/* Pictures may replace one another, and evidence any output: `--png ref.actual.png` is harmless. */
static bool check(const struct used_file *file, const char *path, enum file_use use,
                  struct error *error)
{
    const bool is_written = file->is_screenshot || file->is_evidence || file->output;
    const bool updates_an_input =
        (use == USE_UPDATED && file->must_stay) || (use == USE_INPUT && file->is_updated);
    if (updates_an_input || (is_read(file, use) ? is_written : file->is_input))
        return FAIL(error, "%s is an input of this run, and would be overwritten", path);
    if (file->output && use != USE_EVIDENCE)
        return FAIL(error, "%s is also the file of %s", path, file->output);
    if (file->is_screenshot && use == USE_OUTPUT)
        return FAIL(error, "%s is also the file of a screenshot", path);
    return true;
}

static bool list_input(struct file_conflicts *conflicts, const char *path)
{
    struct text copy = {0};
    char **longer = realloc(conflicts->inputs, (conflicts->input_count + 1) * sizeof *longer);
    if (!longer)
        return false;
    conflicts->inputs = longer;
    text_add(&copy, "%s", path);
    longer[conflicts->input_count++] = copy.chars;
    return !copy.failed;
}

bool conflicts_add(struct file_conflicts *conflicts, const char *path, enum file_use use,
                   const char *output, struct error *error)
{
    bool exists = false;
    if (!conflicts->buckets)
        conflicts->buckets = calloc(BUCKET_COUNT, sizeof(struct used_file *));
    if (!conflicts->buckets)
        return FAIL_MEMORY(error);
    char *identity = identify(path, use, &exists);
    if (!identity)
        return true;
    struct used_file *file = find_or_add(conflicts, identity);
    if (!file)
        return FAIL_MEMORY(error);
    if (!check(file, path, use, error))
        return false;
    if (is_read(file, use) && !file->is_input && !list_input(conflicts, path))
        return FAIL_MEMORY(error);
    file->is_input |= is_read(file, use);
    file->is_updated |= use == USE_UPDATED;
    file->must_stay |= use == USE_INPUT;
    file->is_screenshot |= use == USE_SCREENSHOT;
    file->is_evidence |= use == USE_EVIDENCE;
    file->output = output ? output : file->output;
    if ((use == USE_SCREENSHOT || use == USE_EVIDENCE) && exists && !file->earlier.target)
        output_keep_earlier(&file->earlier, path);
    return true;
}

void conflicts_free(struct file_conflicts *conflicts, bool undo)
{
    for (size_t i = 0; conflicts->buckets && i < BUCKET_COUNT; i++) {
        while (conflicts->buckets[i]) {
            struct used_file *file = conflicts->buckets[i];
            conflicts->buckets[i] = file->next;
            (undo ? output_restore : output_discard)(&file->earlier);
            free(file->identity);
            free(file);
        }
    }
    for (size_t i = 0; i < conflicts->input_count; i++)
        free(conflicts->inputs[i]);
    free(conflicts->inputs);
    free(conflicts->buckets);
    *conflicts = (struct file_conflicts){0};
}
