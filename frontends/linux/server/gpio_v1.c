/* The first version of the GPIO interface: handles, and events of one line each. */
#include "frontends/linux/server/gpio_info.h"
#include "frontends/linux/server/gpio_versions.h"

#include <errno.h>

#define EVENTS_KEPT 16

/* Returns 0 or minus an errno. */
static int translate(uint32_t handle_flags, uint64_t *flags)
{
    return gpio_flags_from_v1(handle_flags, flags) ? gpio_check_flags(*flags) : -EINVAL;
}

int gpio_v1_get_info(struct gpio_file *file, union gpio_argument *argument)
{
    if (argument->v1_info.line_offset >= file->chip->pins.count)
        return -EINVAL;
    argument->v1_info = gpio_info_v1(file->chip, argument->v1_info.line_offset);
    return 0;
}

int gpio_v1_watch(struct gpio_file *file, union gpio_argument *argument)
{
    const int cause = gpio_v1_get_info(file, argument);
    return cause ? cause : gpio_info_watch(file, argument->v1_info.line_offset, 1);
}

int gpio_v1_request_handle(struct gpio_file *file, union gpio_argument *argument)
{
    const struct gpiohandle_request *request = &argument->v1_handle;
    struct line_settings settings = {0};
    if (request->lines == 0 || request->lines > GPIOHANDLES_MAX)
        return -EINVAL;
    int cause = translate(request->flags, &settings.flags);
    file->role = GPIO_V1_HANDLE;
    for (unsigned i = 0; !cause && i < request->lines; i++) {
        settings.value = request->default_values[i] != 0;
        cause = gpio_file_hold(file, request->lineoffsets[i], request->consumer_label, settings);
    }
    return cause;
}

/* The line becomes an input whether or not the flags say so. */
int gpio_v1_request_events(struct gpio_file *file, union gpio_argument *argument)
{
    const struct gpioevent_request *request = &argument->v1_events;
    struct line_settings settings = {0};
    if (translate(request->handleflags | (uint32_t)GPIOHANDLE_REQUEST_INPUT, &settings.flags) ||
        (request->eventflags & ~(uint32_t)GPIOEVENT_REQUEST_BOTH_EDGES))
        return -EINVAL;
    if (!event_queue_allocate(&file->queue, sizeof(struct gpioevent_data), EVENTS_KEPT))
        return -ENOMEM;
    if (request->eventflags & GPIOEVENT_REQUEST_RISING_EDGE)
        settings.flags |= LINE_FLAG(EDGE_RISING);
    if (request->eventflags & GPIOEVENT_REQUEST_FALLING_EDGE)
        settings.flags |= LINE_FLAG(EDGE_FALLING);
    file->role = GPIO_V1_EVENTS;
    return gpio_file_hold(file, request->lineoffset, request->consumer_label, settings);
}

int gpio_v1_configure(struct gpio_file *file, union gpio_argument *argument)
{
    const struct gpiohandle_config *config = &argument->v1_config;
    struct line_settings settings = {0};
    if (translate(config->flags, &settings.flags) || !(settings.flags & DIRECTION_FLAGS))
        return -EINVAL;
    for (unsigned i = 0; i < file->count; i++) {
        settings.value = config->default_values[i] != 0;
        gpio_file_configure(file, i, settings);
    }
    return 0;
}

int gpio_v1_get_values(struct gpio_file *file, union gpio_argument *argument)
{
    const uint64_t values = gpio_file_get(file, UINT64_MAX);
    for (unsigned i = 0; i < GPIOHANDLES_MAX; i++)
        argument->v1_values.values[i] = values >> i & 1;
    return 0;
}

int gpio_v1_set_values(struct gpio_file *file, union gpio_argument *argument)
{
    uint64_t values = 0;
    for (unsigned i = 0; i < file->count; i++)
        values |= (uint64_t)(argument->v1_values.values[i] != 0) << i;
    return gpio_file_set(file, UINT64_MAX, values);
}
