#include "frontends/linux/server/gpio_chip.h"

#include "support/units.h"
#include "support/wall_clock.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* Twice this is about what an ioctl takes on a small ARM board. */
#define HALF_CALL_NS MICROSECONDS(1)

#define CHANGES_KEPT 32

#define DRIVE_FLAGS (LINE_FLAG(OPEN_DRAIN) | LINE_FLAG(OPEN_SOURCE))
#define BIAS_FLAGS (LINE_FLAG(BIAS_PULL_UP) | LINE_FLAG(BIAS_PULL_DOWN) | LINE_FLAG(BIAS_DISABLED))
/* GPIO_V2_LINE_FLAG_EVENT_CLOCK_HTE, which headers before Linux 5.19 lack. */
#define HARDWARE_CLOCK_FLAG (UINT64_C(1) << 12)
#define KNOWN_FLAGS                                                                                \
    (LINE_FLAG(ACTIVE_LOW) | DIRECTION_FLAGS | EDGE_FLAGS | DRIVE_FLAGS | BIAS_FLAGS |             \
     LINE_FLAG(EVENT_CLOCK_REALTIME) | HARDWARE_CLOCK_FLAG)

static int64_t now_ns(const struct gpio_chip *chip)
{
    return segsim_now(chip->pins.board);
}

/* The offset between the clocks changes with each call, but time stamps must never decrease. */
static uint64_t stamp(struct gpio_chip *chip, int64_t time_ns)
{
    chip->last_stamp_ns = later(chip->last_stamp_ns, time_ns + chip->clock_offset_ns);
    return (uint64_t)chip->last_stamp_ns;
}

static uint64_t as_real_time(uint64_t stamp_ns)
{
    struct timespec real;
    clock_gettime(CLOCK_REALTIME, &real);
    return stamp_ns + (uint64_t)(SECONDS(real.tv_sec) + real.tv_nsec - wall_clock_ns());
}

/* The info about a line, as the reply to an ioctl or as an event for a watch. */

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

int gpio_flags_from_v1(uint32_t request_flags, uint64_t *flags)
{
    uint32_t unknown = request_flags;
    *flags = 0;
    for (size_t i = 0; i < COUNT_OF(v1_flags); i++) {
        *flags |= request_flags & v1_flags[i].request ? v1_flags[i].v2 : 0;
        unknown &= ~v1_flags[i].request;
    }
    return unknown ? -EINVAL : gpio_check_flags(*flags);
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

static void end_watches(struct gpio_file *file)
{
    struct gpio_file **link = &file->chip->watchers;
    while (*link != file)
        link = &(*link)->next_watcher;
    *link = file->next_watcher;
}

static void notify_watchers(struct gpio_chip *chip, uint32_t offset, uint32_t change)
{
    const uint64_t stamp_ns = stamp(chip, now_ns(chip));
    const struct gpioline_info_changed v1 = {gpio_info_v1(chip, offset), stamp_ns, change, {0}};
    const struct gpio_v2_line_info_changed v2 = {gpio_info_v2(chip, offset), stamp_ns, change, {0}};
    for (struct gpio_file *file = chip->watchers; file; file = file->next_watcher)
        if (file->watches[offset])
            event_queue_add_if_room(&file->queue,
                                    file->watch_version == 1 ? (const void *)&v1 : &v2);
}

/* Edges. */

static bool is_active(const struct gpio_chip_line *line)
{
    return line->was_steady_high != ((line->flags & LINE_FLAG(ACTIVE_LOW)) != 0);
}

static void send_edge(struct gpio_chip *chip, uint32_t offset, int64_t time_ns)
{
    struct gpio_chip_line *line = &chip->lines[offset];
    struct gpio_file *file = line->holder;
    const uint64_t stamp_ns = stamp(chip, time_ns);
    if (file->role == GPIO_V1_EVENTS) {
        struct gpioevent_data event;
        memset(&event, 0, sizeof event);
        event.timestamp = stamp_ns;
        event.id = is_active(line) ? GPIOEVENT_EVENT_RISING_EDGE : GPIOEVENT_EVENT_FALLING_EDGE;
        event_queue_add_if_room(&file->queue, &event);
        return;
    }
    const struct gpio_v2_line_event event = {
        .timestamp_ns =
            line->flags & LINE_FLAG(EVENT_CLOCK_REALTIME) ? as_real_time(stamp_ns) : stamp_ns,
        .id = is_active(line) ? GPIO_V2_LINE_EVENT_RISING_EDGE : GPIO_V2_LINE_EVENT_FALLING_EDGE,
        .offset = offset,
        .seqno = ++file->seqno,
        .line_seqno = ++line->seqno};
    event_queue_add(&file->queue, &event);
}

/* Takes the levels that have stood for their debounce period by now, earliest first. */
static void take_steady_levels(struct gpio_chip *chip)
{
    for (;;) {
        struct gpio_chip_line *line = chip->lines;
        for (unsigned i = 1; i < chip->pins.count; i++)
            line = chip->lines[i].steady_ns < line->steady_ns ? &chip->lines[i] : line;
        const int64_t time_ns = line->steady_ns;
        if (time_ns > now_ns(chip))
            return;
        line->steady_ns = SEGSIM_NEVER;
        if (line->was_steady_high == line->is_high)
            continue;
        line->was_steady_high = line->is_high;
        if (line->flags & (is_active(line) ? LINE_FLAG(EDGE_RISING) : LINE_FLAG(EDGE_FALLING)))
            send_edge(chip, (uint32_t)(line - chip->lines), time_ns);
    }
}

void gpio_chip_update(struct gpio_chip *chip)
{
    take_steady_levels(chip);
    gpio_pins_settle(&chip->pins);
    for (unsigned i = 0; i < chip->pins.count; i++) {
        struct gpio_chip_line *line = &chip->lines[i];
        if (line->is_high == (chip->pins.at[i].level == SEGSIM_HIGH))
            continue;
        line->is_high = !line->is_high;
        line->steady_ns = now_ns(chip) + MICROSECONDS(line->debounce_us);
    }
    take_steady_levels(chip);
}

void gpio_chip_start(struct gpio_chip *chip)
{
    for (unsigned i = 0; i < MAX_GPIO_PINS; i++)
        chip->lines[i] =
            (struct gpio_chip_line){.flags = LINE_FLAG(INPUT), .steady_ns = SEGSIM_NEVER};
    gpio_pins_start(&chip->pins);
    gpio_chip_update(chip);
}

void gpio_chip_pause(struct gpio_chip *chip)
{
    segsim_advance(chip->pins.board, HALF_CALL_NS);
    gpio_chip_update(chip);
}

/* Settings. */

static bool has_several(uint64_t flags)
{
    return (flags & (flags - 1)) != 0;
}

int gpio_check_flags(uint64_t flags)
{
    if (flags & ~KNOWN_FLAGS)
        return -EINVAL;
    if (flags & HARDWARE_CLOCK_FLAG)
        return -EOPNOTSUPP;
    const bool contradict = has_several(flags & DIRECTION_FLAGS) ||
                            has_several(flags & DRIVE_FLAGS) || has_several(flags & BIAS_FLAGS);
    const bool lack_direction = ((flags & EDGE_FLAGS) && !(flags & LINE_FLAG(INPUT))) ||
                                ((flags & DRIVE_FLAGS) && !(flags & LINE_FLAG(OUTPUT))) ||
                                ((flags & BIAS_FLAGS) && !(flags & DIRECTION_FLAGS));
    return contradict || lack_direction ? -EINVAL : 0;
}

static int drive_for(uint64_t flags, bool value)
{
    if (value != ((flags & LINE_FLAG(ACTIVE_LOW)) != 0))
        return flags & LINE_FLAG(OPEN_DRAIN) ? SEGSIM_FLOATING : SEGSIM_HIGH;
    return flags & LINE_FLAG(OPEN_SOURCE) ? SEGSIM_FLOATING : SEGSIM_LOW;
}

/* The pin changes before the flags, so that a new bias gives no event to this request. */
static void apply(struct gpio_chip *chip, uint32_t offset, struct line_settings settings)
{
    struct gpio_chip_line *line = &chip->lines[offset];
    struct gpio_pin *pin = &chip->pins.at[offset];
    const uint64_t flags = settings.flags;
    if (flags & BIAS_FLAGS)
        pin->bias = flags & LINE_FLAG(BIAS_PULL_UP)     ? SEGSIM_HIGH
                    : flags & LINE_FLAG(BIAS_PULL_DOWN) ? SEGSIM_LOW
                                                        : SEGSIM_FLOATING;
    if (flags & LINE_FLAG(OUTPUT)) {
        line->flags &= ~EDGE_FLAGS;
        pin->drive = drive_for(flags, settings.value);
        gpio_pins_note_output(&chip->pins, offset);
    } else if (flags & LINE_FLAG(INPUT)) {
        pin->drive = SEGSIM_FLOATING;
    }
    gpio_chip_update(chip);
    line->flags = flags & DIRECTION_FLAGS ? flags : flags | (line->flags & DIRECTION_FLAGS);
    line->debounce_us = settings.debounce_us;
    if (!line->debounce_us)
        line->was_steady_high = line->is_high;
    if (flags & EDGE_FLAGS)
        gpio_pins_note_input(&chip->pins, offset);
}

/* The kernel sets lines up one after another. */
void gpio_file_set_up(struct gpio_file *file, unsigned index, struct line_settings settings,
                      uint32_t change)
{
    struct gpio_chip *chip = file->chip;
    apply(chip, file->offsets[index], settings);
    notify_watchers(chip, file->offsets[index], change);
    gpio_chip_pause(chip);
}

int gpio_file_hold(struct gpio_file *file, uint32_t offset, const char *consumer,
                   struct line_settings settings)
{
    if (offset >= file->chip->pins.count)
        return -EINVAL;
    struct gpio_chip_line *line = &file->chip->lines[offset];
    if (line->holder)
        return -EBUSY;
    line->holder = file;
    snprintf(line->consumer, sizeof line->consumer, "%.*s", GPIO_MAX_NAME_SIZE - 1,
             *consumer ? consumer : "?");
    file->offsets[file->count++] = offset;
    gpio_file_set_up(file, file->count - 1, settings, GPIO_V2_LINE_CHANGED_REQUESTED);
    return 0;
}

/* The pin stays as it is: the kernel leaves that to the driver, and most do nothing. */
static void release(struct gpio_chip *chip, uint32_t offset)
{
    struct gpio_chip_line *line = &chip->lines[offset];
    const bool drives = chip->pins.at[offset].drive != SEGSIM_FLOATING;
    *line = (struct gpio_chip_line){.flags = drives ? LINE_FLAG(OUTPUT) : LINE_FLAG(INPUT),
                                    .is_high = line->is_high,
                                    .was_steady_high = line->is_high,
                                    .steady_ns = SEGSIM_NEVER};
    notify_watchers(chip, offset, GPIO_V2_LINE_CHANGED_RELEASED);
}

void gpio_file_close(struct gpio_file *file)
{
    if (file->watch_version)
        end_watches(file);
    for (unsigned i = 0; i < file->count; i++)
        release(file->chip, file->offsets[i]);
    free(file->queue.events);
    *file = (struct gpio_file){.chip = file->chip, .queue.connection = file->queue.connection};
}

/* Values. */

int gpio_file_set(struct gpio_file *file, uint64_t mask, uint64_t values)
{
    struct gpio_chip *chip = file->chip;
    for (unsigned i = 0; i < file->count; i++)
        if ((mask >> i & 1) && !(chip->lines[file->offsets[i]].flags & LINE_FLAG(OUTPUT)))
            return -EPERM;
    for (unsigned i = 0; i < file->count; i++)
        if (mask >> i & 1)
            chip->pins.at[file->offsets[i]].drive =
                drive_for(chip->lines[file->offsets[i]].flags, values >> i & 1);
    gpio_chip_update(chip);
    return 0;
}

uint64_t gpio_file_get(struct gpio_file *file, uint64_t mask)
{
    uint64_t values = 0;
    for (unsigned i = 0; i < file->count; i++) {
        if (!(mask >> i & 1))
            continue;
        gpio_pins_note_input(&file->chip->pins, file->offsets[i]);
        gpio_pins_report_read(&file->chip->pins, file->offsets[i]);
        values |= (uint64_t)is_active(&file->chip->lines[file->offsets[i]]) << i;
    }
    return values;
}
