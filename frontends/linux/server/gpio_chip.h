/*
 * A GPIO chip, its lines and their open files, as the kernel keeps them. Flags are those of the
 * interface's second version, which has all of the first's.
 */
#ifndef FRONTENDS_LINUX_SERVER_GPIO_CHIP_H
#define FRONTENDS_LINUX_SERVER_GPIO_CHIP_H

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

/* What a request asks of one line. With no direction, it keeps the one that it has. */
struct line_settings {
    uint64_t flags;
    bool value;
    uint32_t debounce_us;
};

/* Starts the pins too. */
void gpio_chip_start(struct gpio_chip *chip);
/* Call whenever time has passed or a pin may have changed. Edges become events here. */
void gpio_chip_update(struct gpio_chip *chip);
/* Advances the board by half of the time that an ioctl takes. */
void gpio_chip_pause(struct gpio_chip *chip);

struct gpio_v2_line_info gpio_info_v2(const struct gpio_chip *chip, uint32_t offset);
struct gpioline_info gpio_info_v1(const struct gpio_chip *chip, uint32_t offset);

/* Each int is 0 or minus an errno. */
int gpio_info_watch(struct gpio_file *file, uint32_t offset, unsigned version);
int gpio_check_flags(uint64_t flags);
/* Translates the flags of a request of version 1, and checks them. */
int gpio_flags_from_v1(uint32_t request_flags, uint64_t *flags);
/* Adds a line to a file. The consumer need not be terminated. */
int gpio_file_hold(struct gpio_file *file, uint32_t offset, const char *consumer,
                   struct line_settings settings);
/* A bit for each of the file's lines, in its order. */
int gpio_file_set(struct gpio_file *file, uint64_t mask, uint64_t values);
uint64_t gpio_file_get(struct gpio_file *file, uint64_t mask);
/* `change` is the enum gpio_v2_line_changed_type that watchers are told. */
void gpio_file_set_up(struct gpio_file *file, unsigned index, struct line_settings settings,
                      uint32_t change);
/* Lets go of its lines and its watches, and leaves it unused. */
void gpio_file_close(struct gpio_file *file);

#endif
