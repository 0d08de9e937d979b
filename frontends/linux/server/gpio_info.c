#include "frontends/linux/server/gpio_info.h"

#include "support/units.h"

#include <errno.h>
#include <string.h>

#define CHANGES_KEPT 32

struct gpio_v2_line_info gpio_info_v2(const struct gpio_chip *chip, uint32_t offset)
{
    const struct gpio_line *line = &chip->lines[offset];
    struct gpio_v2_line_info info = {.offset = offset,
                                     .flags = line->flags | (line->holder ? LINE_FLAG(USED) : 0)};
    snprintf(info.name, sizeof info.name, "GPIO%u", offset);
    memcpy(info.consumer, line->consumer, sizeof info.consumer);
    if (line->debounce_us) {
        info.num_attrs = 1;
        info.attrs[0].id = GPIO_V2_LINE_ATTR_ID_DEBOUNCE;
        info.attrs[0].debounce_period_us = line->debounce_us;
    }
    return info;
}

struct gpioline_info gpio_info_v1(const struct gpio_chip *chip, uint32_t offset)
{
    static const uint64_t flags[][2] = {
        {LINE_FLAG(USED), GPIOLINE_FLAG_KERNEL},
        {LINE_FLAG(OUTPUT), GPIOLINE_FLAG_IS_OUT},
        {LINE_FLAG(ACTIVE_LOW), GPIOLINE_FLAG_ACTIVE_LOW},
        {LINE_FLAG(OPEN_DRAIN), GPIOLINE_FLAG_OPEN_DRAIN},
        {LINE_FLAG(OPEN_SOURCE), GPIOLINE_FLAG_OPEN_SOURCE},
        {LINE_FLAG(BIAS_PULL_UP), GPIOLINE_FLAG_BIAS_PULL_UP},
        {LINE_FLAG(BIAS_PULL_DOWN), GPIOLINE_FLAG_BIAS_PULL_DOWN},
        {LINE_FLAG(BIAS_DISABLED), GPIOLINE_FLAG_BIAS_DISABLE},
    };
    const struct gpio_v2_line_info full = gpio_info_v2(chip, offset);
    struct gpioline_info info = {.line_offset = offset};
    memcpy(info.name, full.name, sizeof info.name);
    memcpy(info.consumer, full.consumer, sizeof info.consumer);
    for (size_t i = 0; i < COUNT_OF(flags); i++)
        info.flags |= full.flags & flags[i][0] ? (uint32_t)flags[i][1] : 0;
    return info;
}

/* A file's first watch decides for good in which version it is told. */
int gpio_info_watch(struct gpio_file *file, uint32_t offset, unsigned version)
{
    if (!file->watch_version) {
        const size_t size = version == 1 ? sizeof(struct gpioline_info_changed)
                                         : sizeof(struct gpio_v2_line_info_changed);
        if (!event_queue_make_room(&file->queue, size, CHANGES_KEPT))
            return -ENOMEM;
        file->watch_version = version;
        file->next_watcher = file->chip->watchers;
        file->chip->watchers = file;
    }
    if (file->watch_version != version)
        return -EPERM;
    if (file->watches[offset])
        return -EBUSY;
    file->watches[offset] = true;
    return 0;
}

int gpio_info_unwatch(struct gpio_file *file, uint32_t offset)
{
    if (offset >= file->chip->pins.count)
        return -EINVAL;
    if (!file->watches[offset])
        return -EBUSY;
    file->watches[offset] = false;
    return 0;
}

void gpio_info_end_watches(struct gpio_file *file)
{
    struct gpio_file **link = &file->chip->watchers;
    while (*link && *link != file)
        link = &(*link)->next_watcher;
    if (*link)
        *link = file->next_watcher;
}

void gpio_info_tell(struct gpio_chip *chip, uint32_t offset, uint32_t change, uint64_t stamp_ns)
{
    const struct gpioline_info_changed v1 = {gpio_info_v1(chip, offset), stamp_ns, change, {0}};
    const struct gpio_v2_line_info_changed v2 = {gpio_info_v2(chip, offset), stamp_ns, change, {0}};
    for (struct gpio_file *file = chip->watchers; file; file = file->next_watcher)
        if (file->watches[offset])
            event_queue_offer(&file->queue, file->watch_version == 1 ? (const void *)&v1 : &v2);
}
