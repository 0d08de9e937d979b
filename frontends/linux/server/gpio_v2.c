/* The second version of the GPIO interface: requests with attributes for each line. */
#include "frontends/linux/server/gpio_info.h"
#include "frontends/linux/server/gpio_versions.h"
#include "support/units.h"

#include <errno.h>

#define EVENTS_PER_LINE 16

static bool is_zero(const uint32_t *padding, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (padding[i])
            return false;
    return true;
}

/* Of several for one line, the first counts. NULL if there is none. */
static const struct gpio_v2_line_attribute *attribute_of(const struct gpio_v2_line_config *config,
                                                         unsigned index, uint32_t id)
{
    for (unsigned i = 0; i < config->num_attrs; i++)
        if (config->attrs[i].attr.id == id && (config->attrs[i].mask >> index & 1))
            return &config->attrs[i].attr;
    return NULL;
}

static struct line_settings settings_of(const struct gpio_v2_line_config *config, unsigned index)
{
    const struct gpio_v2_line_attribute *flags =
        attribute_of(config, index, GPIO_V2_LINE_ATTR_ID_FLAGS);
    const struct gpio_v2_line_attribute *values =
        attribute_of(config, index, GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES);
    const struct gpio_v2_line_attribute *debounce =
        attribute_of(config, index, GPIO_V2_LINE_ATTR_ID_DEBOUNCE);
    return (struct line_settings){flags ? flags->flags : config->flags,
                                  values && (values->values >> index & 1),
                                  debounce ? debounce->debounce_period_us : 0};
}

static int check_config(const struct gpio_v2_line_config *config, unsigned count)
{
    if (config->num_attrs > GPIO_V2_LINE_NUM_ATTRS_MAX ||
        !is_zero(config->padding, COUNT_OF(config->padding)))
        return -EINVAL;
    for (unsigned i = 0; i < config->num_attrs; i++)
        if (config->attrs[i].attr.padding)
            return -EINVAL;
    for (unsigned i = 0; i < count; i++) {
        const uint64_t flags = settings_of(config, i).flags;
        const int cause = gpio_check_flags(flags);
        if (cause)
            return cause;
        if (attribute_of(config, i, GPIO_V2_LINE_ATTR_ID_DEBOUNCE) && !(flags & LINE_FLAG(INPUT)))
            return -EINVAL;
    }
    return 0;
}

int gpio_v2_get_info(struct gpio_file *file, union gpio_argument *argument)
{
    struct gpio_v2_line_info *info = &argument->v2_info;
    if (!is_zero(info->padding, COUNT_OF(info->padding)) || info->offset >= file->chip->pins.count)
        return -EINVAL;
    *info = gpio_info_v2(file->chip, info->offset);
    return 0;
}

int gpio_v2_watch(struct gpio_file *file, union gpio_argument *argument)
{
    const int cause = gpio_v2_get_info(file, argument);
    return cause ? cause : gpio_info_watch(file, argument->v2_info.offset, 2);
}

/* The kernel's queues hold a power of two. */
static size_t events_kept(const struct gpio_v2_line_request *request)
{
    const uint32_t wanted = request->event_buffer_size ? request->event_buffer_size
                                                       : request->num_lines * EVENTS_PER_LINE;
    uint32_t capacity = 2;
    while (capacity < wanted && capacity < GPIO_V2_LINES_MAX * EVENTS_PER_LINE)
        capacity *= 2;
    return capacity;
}

int gpio_v2_request(struct gpio_file *file, union gpio_argument *argument)
{
    const struct gpio_v2_line_request *request = &argument->v2_request;
    if (request->num_lines == 0 || request->num_lines > GPIO_V2_LINES_MAX ||
        !is_zero(request->padding, COUNT_OF(request->padding)))
        return -EINVAL;
    int cause = check_config(&request->config, request->num_lines);
    if (cause)
        return cause;
    if (!event_queue_allocate(&file->queue, sizeof(struct gpio_v2_line_event),
                              events_kept(request)))
        return -ENOMEM;
    file->role = GPIO_V2_LINES;
    for (unsigned i = 0; !cause && i < request->num_lines; i++)
        cause = gpio_file_hold(file, request->offsets[i], request->consumer,
                               settings_of(&request->config, i));
    return cause;
}

/* A line that is given no direction is left alone. */
int gpio_v2_configure(struct gpio_file *file, union gpio_argument *argument)
{
    const int cause = check_config(&argument->v2_config, file->count);
    for (unsigned i = 0; !cause && i < file->count; i++) {
        const struct line_settings settings = settings_of(&argument->v2_config, i);
        if (settings.flags & DIRECTION_FLAGS)
            gpio_file_configure(file, i, settings);
    }
    return cause;
}

static bool names_a_line(const struct gpio_file *file, uint64_t mask)
{
    return mask << (GPIO_V2_LINES_MAX - file->count) != 0;
}

int gpio_v2_get_values(struct gpio_file *file, union gpio_argument *argument)
{
    if (!names_a_line(file, argument->v2_values.mask))
        return -EINVAL;
    argument->v2_values.bits = gpio_file_get(file, argument->v2_values.mask);
    return 0;
}

int gpio_v2_set_values(struct gpio_file *file, union gpio_argument *argument)
{
    const struct gpio_v2_line_values *values = &argument->v2_values;
    return names_a_line(file, values->mask) ? gpio_file_set(file, values->mask, values->bits)
                                            : -EINVAL;
}
