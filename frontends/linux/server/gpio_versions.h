/* The ioctls of the two versions of the GPIO interface, each in a file of its own. */
#ifndef FRONTENDS_LINUX_SERVER_GPIO_VERSIONS_H
#define FRONTENDS_LINUX_SERVER_GPIO_VERSIONS_H

#include "frontends/linux/server/gpio_chip.h"

union gpio_argument {
    struct gpiochip_info chip;
    uint32_t offset;
    struct gpioline_info v1_info;
    struct gpiohandle_request v1_handle;
    struct gpioevent_request v1_events;
    struct gpiohandle_config v1_config;
    struct gpiohandle_data v1_values;
    struct gpio_v2_line_info v2_info;
    struct gpio_v2_line_request v2_request;
    struct gpio_v2_line_config v2_config;
    struct gpio_v2_line_values v2_values;
};

/*
 * Each returns 0 or minus an errno, and leaves its answer in the argument. The file is the one that
 * was called, except that a request for lines gets the unused file that is to hold them.
 */
typedef int gpio_ioctl(struct gpio_file *file, union gpio_argument *argument);

gpio_ioctl gpio_v1_get_info, gpio_v1_watch, gpio_v1_request_handle, gpio_v1_request_events,
    gpio_v1_configure, gpio_v1_get_values, gpio_v1_set_values;
gpio_ioctl gpio_v2_get_info, gpio_v2_watch, gpio_v2_request, gpio_v2_configure, gpio_v2_get_values,
    gpio_v2_set_values;

#endif
