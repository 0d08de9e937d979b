#include "frontends/session/file_conflicts.h"

#include "support/output_file.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

struct claim {
    /* A file that exists is known by these two, and one that does not by where it will be. */
    dev_t device;
    ino_t inode;
    char *target;

    bool is_input, is_screenshot, is_evidence;
    const char *flag;
    struct output_file earlier;
    struct claim *previous;
};

static int compare(const void *first, const void *second)
{
    const struct claim *a = first;
    const struct claim *b = second;
    if (a->device != b->device)
        return a->device < b->device ? -1 : 1;
    if (a->inode != b->inode)
        return a->inode < b->inode ? -1 : 1;
    return strcmp(a->target ? a->target : "", b->target ? b->target : "");
}

/* False for what cannot be overwritten. A missing folder is reported when the file is opened. */
static bool identify(struct claim *claim, const char *path, enum use use)
{
    struct stat status;
    if (stat(path, &status) == 0) {
        claim->device = status.st_dev;
        claim->inode = status.st_ino;
        return S_ISREG(status.st_mode);
    }
    claim->target = use == USE_INPUT ? NULL : output_target(path);
    return claim->target != NULL;
}

/* The claim on the same file as `key`, which is new if need be. It takes the key's target. */
static struct claim *find_or_add(struct claims *claims, const struct claim *key)
{
    struct claim *const *found = tfind(key, &claims->tree, compare);
    struct claim *claim = found ? NULL : malloc(sizeof *claim);
    if (claim) {
        *claim = *key;
        claim->previous = claims->latest;
        if (tsearch(claim, &claims->tree, compare))
            return claims->latest = claim;
    }
    free(claim);
    free(key->target);
    return found ? *found : NULL;
}

static bool is_read(const struct claim *claim, enum use use)
{
    return use == USE_INPUT || (use == USE_REFERENCE && !claim->is_screenshot);
}

/* Pictures may replace one another, and evidence any output: `--png ref.actual.png` is harmless. */
static bool check(const struct claim *claim, const char *path, enum use use, struct error *error)
{
    const bool is_output = claim->is_screenshot || claim->is_evidence || claim->flag;
    if (is_read(claim, use) ? is_output : claim->is_input)
        return FAIL(error, "%s is an input of this run, and would be overwritten", path);
    if (claim->flag && use != USE_EVIDENCE)
        return FAIL(error, "%s is also the file of --%s", path, claim->flag);
    if (claim->is_screenshot && use == USE_FLAG)
        return FAIL(error, "%s is also the file of a screenshot", path);
    return true;
}

static bool add(struct claims *claims, const char *path, enum use use, const char *flag,
                struct error *error)
{
    struct claim key = {0};
    if (!identify(&key, path, use))
        return true;
    struct claim *claim = find_or_add(claims, &key);
    if (!claim)
        return FAIL_MEMORY(error);
    if (!check(claim, path, use, error))
        return false;
    claim->is_input |= is_read(claim, use);
    claim->is_screenshot |= use == USE_SCREENSHOT;
    claim->is_evidence |= use == USE_EVIDENCE;
    claim->flag = flag ? flag : claim->flag;
    if ((use == USE_SCREENSHOT || use == USE_EVIDENCE) && !claim->target && !claim->earlier.target)
        output_keep_earlier(&claim->earlier, path);
    return true;
}

bool claims_add(struct claims *claims, const char *path, enum use use, struct error *error)
{
    return add(claims, path, use, NULL, error);
}

bool claims_add_flag(struct claims *claims, const char *path, const char *flag, struct error *error)
{
    return add(claims, path, USE_FLAG, flag, error);
}

void claims_release(struct claims *claims, bool undo)
{
    while (claims->latest) {
        struct claim *claim = claims->latest;
        claims->latest = claim->previous;
        tdelete(claim, &claims->tree, compare);
        if (undo)
            output_restore(&claim->earlier);
        output_discard(&claim->earlier);
        free(claim->target);
        free(claim);
    }
}
