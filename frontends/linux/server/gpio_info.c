#include "frontends/linux/server/gpio_info.h"

#include "support/units.h"

#include <errno.h>
#include <string.h>

#define CHANGES_KEPT 32

struct gpio_v2_line_info gpio_info_v2(const struct gpio_chip *chip, uint32_t offset)
{
    const struct gpio_chip_line *line = &chip->lines[offset];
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

/* Each flag of version 2, and what version 1 calls it in a request and in a line's info. */
static const struct {
    uint64_t v2;
    uint32_t request, info;
} v1_flags[] = {
    {LINE_FLAG(USED), 0, GPIOLINE_FLAG_KERNEL},
    {LINE_FLAG(INPUT), GPIOHANDLE_REQUEST_INPUT, 0},
    {LINE_FLAG(OUTPUT), GPIOHANDLE_REQUEST_OUTPUT, GPIOLINE_FLAG_IS_OUT},
    {LINE_FLAG(ACTIVE_LOW), GPIOHANDLE_REQUEST_ACTIVE_LOW, GPIOLINE_FLAG_ACTIVE_LOW},
    {LINE_FLAG(OPEN_DRAIN), GPIOHANDLE_REQUEST_OPEN_DRAIN, GPIOLINE_FLAG_OPEN_DRAIN},
    {LINE_FLAG(OPEN_SOURCE), GPIOHANDLE_REQUEST_OPEN_SOURCE, GPIOLINE_FLAG_OPEN_SOURCE},
    {LINE_FLAG(BIAS_PULL_UP), GPIOHANDLE_REQUEST_BIAS_PULL_UP, GPIOLINE_FLAG_BIAS_PULL_UP},
    {LINE_FLAG(BIAS_PULL_DOWN), GPIOHANDLE_REQUEST_BIAS_PULL_DOWN, GPIOLINE_FLAG_BIAS_PULL_DOWN},
    {LINE_FLAG(BIAS_DISABLED), GPIOHANDLE_REQUEST_BIAS_DISABLE, GPIOLINE_FLAG_BIAS_DISABLE},
};

bool gpio_flags_from_v1(uint32_t request_flags, uint64_t *flags)
{
    uint32_t unknown = request_flags;
    *flags = 0;
    for (size_t i = 0; i < COUNT_OF(v1_flags); i++) {
        *flags |= request_flags & v1_flags[i].request ? v1_flags[i].v2 : 0;
        unknown &= ~v1_flags[i].request;
    }
    return unknown == 0;
}

struct gpioline_info gpio_info_v1(const struct gpio_chip *chip, uint32_t offset)
{
    const struct gpio_v2_line_info full = gpio_info_v2(chip, offset);
    struct gpioline_info info = {.line_offset = offset};
    memcpy(info.name, full.name, sizeof info.name);
    memcpy(info.consumer, full.consumer, sizeof info.consumer);
    for (size_t i = 0; i < COUNT_OF(v1_flags); i++)
        info.flags |= full.flags & v1_flags[i].v2 ? v1_flags[i].info : 0;
    return info;
}

/* A file's first watch fixes the version of all its events. */
int gpio_info_watch(struct gpio_file *file, uint32_t offset, unsigned version)
{
    if (!file->watch_version) {
        const size_t size = version == 1 ? sizeof(struct gpioline_info_changed)
                                         : sizeof(struct gpio_v2_line_info_changed);
        if (!event_queue_allocate(&file->queue, size, CHANGES_KEPT))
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

void gpio_info_end_watches(struct gpio_file *file)
{
    struct gpio_file **link = &file->chip->watchers;
    while (*link && *link != file)
        link = &(*link)->next_watcher;
    if (*link)
        *link = file->next_watcher;
}

void gpio_info_notify(struct gpio_chip *chip, uint32_t offset, uint32_t change, uint64_t stamp_ns)
{
    const struct gpioline_info_changed v1 = {gpio_info_v1(chip, offset), stamp_ns, change, {0}};
    const struct gpio_v2_line_info_changed v2 = {gpio_info_v2(chip, offset), stamp_ns, change, {0}};
    for (struct gpio_file *file = chip->watchers; file; file = file->next_watcher)
        if (file->watches[offset])
            event_queue_add_if_room(&file->queue,
                                    file->watch_version == 1 ? (const void *)&v1 : &v2);
}
