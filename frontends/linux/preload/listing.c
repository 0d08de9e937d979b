/* Wraps readdir() and scandir(), since programs find GPIO chips by listing /dev. */
#include "frontends/linux/preload/preload.h"

#include <dirent.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#define CHIP_ENTRY                                                                                 \
    {                                                                                              \
        .d_ino = 1, .d_reclen = sizeof(struct dirent), .d_type = DT_CHR, .d_name = "gpiochip0"     \
    }
#define MAX_LISTINGS 32

/* The open listings of /dev that have already returned the added entry. */
static DIR *_Atomic listings[MAX_LISTINGS];

static bool replace(DIR *old, DIR *new)
{
    for (size_t i = 0; i < MAX_LISTINGS; i++) {
        DIR *expected = old;
        if (listings[i] == old && atomic_compare_exchange_strong(&listings[i], &expected, new))
            return true;
    }
    return false;
}

static bool should_add_chip(DIR *listing)
{
    for (size_t i = 0; i < MAX_LISTINGS; i++)
        if (listings[i] == listing)
            return false;
    return is_dev_without_chip(dirfd(listing), ".") && replace(NULL, listing);
}

#define INTERPOSE_READDIR(name, type)                                                              \
    INTERPOSE struct type *name(DIR *listing)                                                      \
    {                                                                                              \
        FIND_REAL(name);                                                                           \
        static struct type chip = CHIP_ENTRY;                                                      \
        struct type *entry = real(listing);                                                        \
        return entry || !should_add_chip(listing) ? entry : &chip;                                 \
    }

INTERPOSE_READDIR(readdir, dirent)
INTERPOSE_READDIR(readdir64, dirent64)

INTERPOSE void rewinddir(DIR *listing)
{
    FIND_REAL(rewinddir);
    replace(listing, NULL);
    real(listing);
}

INTERPOSE int closedir(DIR *listing)
{
    FIND_REAL(closedir);
    replace(listing, NULL);
    return real(listing);
}

/* Without memory the list stays as it is. */
#define INTERPOSE_SCANDIR(name, type)                                                              \
    INTERPOSE int name(const char *path, struct type ***list, int (*keeps)(const struct type *),   \
                       int (*compare)(const struct type **, const struct type **))                 \
    {                                                                                              \
        FIND_REAL(name);                                                                           \
        static const struct type chip = CHIP_ENTRY;                                                \
        const int count = real(path, list, keeps, compare);                                        \
        if (count < 0 || !is_dev_without_chip(AT_FDCWD, path) || (keeps && !keeps(&chip)))         \
            return count;                                                                          \
        struct type **longer = realloc(*list, ((size_t)count + 1) * sizeof(struct type *));        \
        *list = longer ? longer : *list;                                                           \
        struct type *added = longer ? malloc(sizeof chip) : NULL;                                  \
        if (!added)                                                                                \
            return count;                                                                          \
        const struct type *key = memcpy(added, &chip, sizeof chip);                                \
        int place = count;                                                                         \
        for (; place > 0 && compare && compare((void *)&longer[place - 1], &key) > 0; place--)     \
            longer[place] = longer[place - 1];                                                     \
        longer[place] = added;                                                                     \
        return count + 1;                                                                          \
    }

INTERPOSE_SCANDIR(scandir, dirent)
INTERPOSE_SCANDIR(scandir64, dirent64)
