/* The info about a line in both versions, as the reply to an ioctl or as an event for a watch. */
#ifndef FRONTENDS_LINUX_SERVER_GPIO_INFO_H
#define FRONTENDS_LINUX_SERVER_GPIO_INFO_H

#include "frontends/linux/server/gpio_state.h"

struct gpio_v2_line_info gpio_info_v2(const struct gpio_chip *chip, uint32_t offset);
struct gpioline_info gpio_info_v1(const struct gpio_chip *chip, uint32_t offset);
/* Translates the flags of a request of version 1. False if one of them is unknown. */
bool gpio_flags_from_v1(uint32_t request_flags, uint64_t *flags);

/* Returns 0 or minus an errno. */
int gpio_info_watch(struct gpio_file *file, uint32_t offset, unsigned version);
void gpio_info_end_watches(struct gpio_file *file);

/* `change` is an enum gpio_v2_line_changed_type. */
void gpio_info_notify(struct gpio_chip *chip, uint32_t offset, uint32_t change, uint64_t stamp_ns);

#endif
