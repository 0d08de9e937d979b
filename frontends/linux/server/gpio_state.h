/*
 * What the kernel keeps about a GPIO chip, its lines and their open files. Flags are those of the
 * interface's second version, which has all of the first's.
 */
#ifndef FRONTENDS_LINUX_SERVER_GPIO_STATE_H
#define FRONTENDS_LINUX_SERVER_GPIO_STATE_H

#include "frontends/linux/server/event_queue.h"
#include "frontends/linux/server/gpio_pins.h"

#include <linux/gpio.h>

#define LINE_FLAG(name) ((uint64_t)GPIO_V2_LINE_FLAG_##name)
#define DIRECTION_FLAGS (LINE_FLAG(INPUT) | LINE_FLAG(OUTPUT))
#define EDGE_FLAGS (LINE_FLAG(EDGE_RISING) | LINE_FLAG(EDGE_FALLING))

enum gpio_role {
    GPIO_UNUSED, /* no GPIO file, or one that a request is yet to fill */
    GPIO_CHIP,
    GPIO_V1_HANDLE,
    GPIO_V1_EVENTS,
    GPIO_V2_LINES,
};

struct gpio_file {
    struct gpio_chip *chip;
    enum gpio_role role;
    struct event_queue queue;

    /* For the role GPIO_CHIP. */
    unsigned number, watch_version;
    bool watches[MAX_GPIO_PINS];
    struct gpio_file *next_watcher;

    /* For the roles that hold lines. */
    unsigned count;
    uint32_t offsets[GPIO_V2_LINES_MAX];
    uint32_t seqno;
};

struct gpio_chip_line {
    struct gpio_file *holder;
    char consumer[GPIO_MAX_NAME_SIZE];
    uint64_t flags;
    uint32_t debounce_us, seqno;
    bool is_high, was_steady_high; /* before and after debouncing */
    int64_t steady_ns;             /* when the debounce period ends; or SEGSIM_NEVER */
};

struct gpio_chip {
    struct gpio_pins pins;
    struct gpio_chip_line lines[MAX_GPIO_PINS];
    struct gpio_file *watchers;
    int64_t clock_offset_ns; /* the program's CLOCK_MONOTONIC, less the board's time */
    int64_t last_stamp_ns;
};

#endif
