/* What both versions of the GPIO interface do with lines: request, configure, read and write. */
#ifndef FRONTENDS_LINUX_SERVER_GPIO_CHIP_H
#define FRONTENDS_LINUX_SERVER_GPIO_CHIP_H

#include "frontends/linux/server/gpio_state.h"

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

/* These three return 0 or minus an errno. */
int gpio_check_flags(uint64_t flags);
/* Adds a line to a file. The consumer need not be terminated. */
int gpio_file_hold(struct gpio_file *file, uint32_t offset, const char *consumer,
                   struct line_settings settings);
/* A bit for each of the file's lines, in its order. */
int gpio_file_set(struct gpio_file *file, uint64_t mask, uint64_t values);
uint64_t gpio_file_get(struct gpio_file *file, uint64_t mask);
void gpio_file_configure(struct gpio_file *file, unsigned index, struct line_settings settings);
/* Lets go of its lines and its watches, and leaves it unused. */
void gpio_file_close(struct gpio_file *file);

#endif
