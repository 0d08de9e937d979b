#include "frontends/linux/server/gpio_chip.h"

#include "frontends/linux/server/gpio_info.h"
#include "support/units.h"
#include "support/wall_clock.h"

#include <errno.h>
#include <string.h>

/* Twice this is about what an ioctl takes on a small ARM board. */
#define HALF_CALL_NS MICROSECONDS(1)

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
static void set_up(struct gpio_file *file, unsigned index, struct line_settings settings,
                   uint32_t change)
{
    struct gpio_chip *chip = file->chip;
    apply(chip, file->offsets[index], settings);
    gpio_info_notify(chip, file->offsets[index], change, stamp(chip, now_ns(chip)));
    gpio_chip_pause(chip);
}

void gpio_file_configure(struct gpio_file *file, unsigned index, struct line_settings settings)
{
    set_up(file, index, settings, GPIO_V2_LINE_CHANGED_CONFIG);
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
    set_up(file, file->count - 1, settings, GPIO_V2_LINE_CHANGED_REQUESTED);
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
    gpio_info_notify(chip, offset, GPIO_V2_LINE_CHANGED_RELEASED, stamp(chip, now_ns(chip)));
}

void gpio_file_close(struct gpio_file *file)
{
    if (file->watch_version)
        gpio_info_end_watches(file);
    for (unsigned i = 0; i < file->count; i++)
        release(file->chip, file->offsets[i]);
    event_queue_free(&file->queue);
    *file = (struct gpio_file){.chip = file->chip, .queue = file->queue};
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
        values |= (uint64_t)is_active(&file->chip->lines[file->offsets[i]]) << i;
    }
    return values;
}
