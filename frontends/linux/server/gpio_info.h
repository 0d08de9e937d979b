/* What the chip tells about its lines, when asked or to a watcher, in both versions. */
#ifndef FRONTENDS_LINUX_SERVER_GPIO_INFO_H
#define FRONTENDS_LINUX_SERVER_GPIO_INFO_H

#include "frontends/linux/server/gpio_state.h"

struct gpio_v2_line_info gpio_info_v2(const struct gpio_chip *chip, uint32_t offset);
struct gpioline_info gpio_info_v1(const struct gpio_chip *chip, uint32_t offset);

/* These return 0 or minus an errno. */
int gpio_info_watch(struct gpio_file *file, uint32_t offset, unsigned version);
int gpio_info_unwatch(struct gpio_file *file, uint32_t offset);
void gpio_info_end_watches(struct gpio_file *file);

/* `change` is an enum gpio_v2_line_changed_type. */
void gpio_info_tell(struct gpio_chip *chip, uint32_t offset, uint32_t change, uint64_t stamp_ns);

#endif
