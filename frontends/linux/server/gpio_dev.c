/* /dev/gpiochipN and the files of its lines: the calls of both versions of the interface. */
#include "frontends/linux/server/kernel.h"

#include <errno.h>
#include <string.h>

#define EVENTS_PER_LINE 16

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

/* Version 1: handles, and events of one line each. */

static int v1_get_info(struct gpio_file *file, union gpio_argument *argument)
{
    if (argument->v1_info.line_offset >= file->chip->pins.count)
        return -EINVAL;
    argument->v1_info = gpio_info_v1(file->chip, argument->v1_info.line_offset);
    return 0;
}

static int v1_watch(struct gpio_file *file, union gpio_argument *argument)
{
    const int cause = v1_get_info(file, argument);
    return cause ? cause : gpio_info_watch(file, argument->v1_info.line_offset, 1);
}

static int v1_request_handle(struct gpio_file *file, union gpio_argument *argument)
{
    const struct gpiohandle_request *request = &argument->v1_handle;
    struct line_settings settings = {0};
    if (request->lines == 0 || request->lines > GPIOHANDLES_MAX)
        return -EINVAL;
    int cause = gpio_flags_from_v1(request->flags, &settings.flags);
    file->role = GPIO_V1_HANDLE;
    for (unsigned i = 0; !cause && i < request->lines; i++) {
        settings.value = request->default_values[i] != 0;
        cause = gpio_file_hold(file, request->lineoffsets[i], request->consumer_label, settings);
    }
    return cause;
}

/* The line becomes an input whether or not the flags say so. */
static int v1_request_events(struct gpio_file *file, union gpio_argument *argument)
{
    const struct gpioevent_request *request = &argument->v1_events;
    struct line_settings settings = {0};
    if (gpio_flags_from_v1(request->handleflags | (uint32_t)GPIOHANDLE_REQUEST_INPUT,
                           &settings.flags) ||
        (request->eventflags & ~(uint32_t)GPIOEVENT_REQUEST_BOTH_EDGES))
        return -EINVAL;
    if (!event_queue_allocate(&file->queue, sizeof(struct gpioevent_data), EVENTS_PER_LINE))
        return -ENOMEM;
    if (request->eventflags & GPIOEVENT_REQUEST_RISING_EDGE)
        settings.flags |= LINE_FLAG(EDGE_RISING);
    if (request->eventflags & GPIOEVENT_REQUEST_FALLING_EDGE)
        settings.flags |= LINE_FLAG(EDGE_FALLING);
    file->role = GPIO_V1_EVENTS;
    return gpio_file_hold(file, request->lineoffset, request->consumer_label, settings);
}

static int v1_configure(struct gpio_file *file, union gpio_argument *argument)
{
    const struct gpiohandle_config *config = &argument->v1_config;
    struct line_settings settings = {0};
    if (gpio_flags_from_v1(config->flags, &settings.flags) || !(settings.flags & DIRECTION_FLAGS))
        return -EINVAL;
    for (unsigned i = 0; i < file->count; i++) {
        settings.value = config->default_values[i] != 0;
        gpio_file_set_up(file, i, settings, GPIO_V2_LINE_CHANGED_CONFIG);
    }
    return 0;
}

static int v1_get_values(struct gpio_file *file, union gpio_argument *argument)
{
    const uint64_t values = gpio_file_get(file, UINT64_MAX);
    for (unsigned i = 0; i < GPIOHANDLES_MAX; i++)
        argument->v1_values.values[i] = values >> i & 1;
    return 0;
}

static int v1_set_values(struct gpio_file *file, union gpio_argument *argument)
{
    uint64_t values = 0;
    for (unsigned i = 0; i < file->count; i++)
        values |= (uint64_t)(argument->v1_values.values[i] != 0) << i;
    return gpio_file_set(file, UINT64_MAX, values);
}

/* Version 2: requests with attributes for each line. */

static bool is_zero(const void *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        if (((const uint8_t *)bytes)[i])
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

static int check_config(const struct gpio_file *file, const struct gpio_v2_line_config *config,
                        unsigned count)
{
    if (config->num_attrs > GPIO_V2_LINE_NUM_ATTRS_MAX ||
        !is_zero(config->padding, sizeof config->padding))
        return -EINVAL;
    for (unsigned i = 0; i < GPIO_V2_LINE_NUM_ATTRS_MAX; i++)
        if (config->attrs[i].attr.padding ||
            (i >= config->num_attrs && !is_zero(&config->attrs[i], sizeof config->attrs[i])))
            return -EINVAL;
    for (unsigned i = 0; i < count; i++) {
        const uint64_t flags = settings_of(config, i).flags;
        const int cause = gpio_check_flags(flags);
        if (cause)
            return cause;
        if (attribute_of(config, i, GPIO_V2_LINE_ATTR_ID_DEBOUNCE) && !(flags & LINE_FLAG(INPUT)))
            return -EINVAL;
        /* The kernel makes its queue for the first line with edges, and none holds only one. */
        if ((flags & EDGE_FLAGS) && file->queue.capacity < 2)
            return -EINVAL;
    }
    return 0;
}

static int v2_get_info(struct gpio_file *file, union gpio_argument *argument)
{
    struct gpio_v2_line_info *info = &argument->v2_info;
    if (!is_zero(info->padding, sizeof info->padding) || info->offset >= file->chip->pins.count)
        return -EINVAL;
    *info = gpio_info_v2(file->chip, info->offset);
    return 0;
}

static int v2_watch(struct gpio_file *file, union gpio_argument *argument)
{
    const int cause = v2_get_info(file, argument);
    return cause ? cause : gpio_info_watch(file, argument->v2_info.offset, 2);
}

/* The kernel's queues hold a power of two. */
static size_t events_kept(const struct gpio_v2_line_request *request)
{
    const uint32_t wanted = request->event_buffer_size ? request->event_buffer_size
                                                       : request->num_lines * EVENTS_PER_LINE;
    uint32_t capacity = 1;
    while (capacity < wanted && capacity < GPIO_V2_LINES_MAX * EVENTS_PER_LINE)
        capacity *= 2;
    return capacity;
}

static int v2_request(struct gpio_file *file, union gpio_argument *argument)
{
    const struct gpio_v2_line_request *request = &argument->v2_request;
    if (request->num_lines == 0 || request->num_lines > GPIO_V2_LINES_MAX ||
        !is_zero(request->padding, sizeof request->padding))
        return -EINVAL;
    if (!event_queue_allocate(&file->queue, sizeof(struct gpio_v2_line_event),
                              events_kept(request)))
        return -ENOMEM;
    int cause = check_config(file, &request->config, request->num_lines);
    file->role = GPIO_V2_LINES;
    for (unsigned i = 0; !cause && i < request->num_lines; i++)
        cause = gpio_file_hold(file, request->offsets[i], request->consumer,
                               settings_of(&request->config, i));
    return cause;
}

/* A line that is given no direction is left alone. */
static int v2_configure(struct gpio_file *file, union gpio_argument *argument)
{
    const int cause = check_config(file, &argument->v2_config, file->count);
    for (unsigned i = 0; !cause && i < file->count; i++) {
        const struct line_settings settings = settings_of(&argument->v2_config, i);
        if (settings.flags & DIRECTION_FLAGS)
            gpio_file_set_up(file, i, settings, GPIO_V2_LINE_CHANGED_CONFIG);
    }
    return cause;
}

static bool names_a_line(const struct gpio_file *file, uint64_t mask)
{
    return mask << (GPIO_V2_LINES_MAX - file->count) != 0;
}

static int v2_get_values(struct gpio_file *file, union gpio_argument *argument)
{
    if (!names_a_line(file, argument->v2_values.mask))
        return -EINVAL;
    argument->v2_values.bits = gpio_file_get(file, argument->v2_values.mask);
    return 0;
}

static int v2_set_values(struct gpio_file *file, union gpio_argument *argument)
{
    const struct gpio_v2_line_values *values = &argument->v2_values;
    return names_a_line(file, values->mask) ? gpio_file_set(file, values->mask, values->bits)
                                            : -EINVAL;
}

/* Both versions. */

static int get_chip_info(struct gpio_file *file, union gpio_argument *argument)
{
    argument->chip = (struct gpiochip_info){.label = "segsim", .lines = file->chip->pins.count};
    snprintf(argument->chip.name, sizeof argument->chip.name, "gpiochip%u", file->number);
    return 0;
}

static int unwatch(struct gpio_file *file, union gpio_argument *argument)
{
    if (argument->offset >= file->chip->pins.count)
        return -EINVAL;
    if (!file->watches[argument->offset])
        return -EBUSY;
    file->watches[argument->offset] = false;
    return 0;
}

enum outcome {
    NO_OUTPUT, /* the argument is not written, whatever the request's number says */
    OUTPUT,
    NEW_FILE,
};

static const struct handler {
    enum gpio_role role;
    uint32_t request;
    gpio_ioctl *run;
    enum outcome outcome;
} handlers[] = {
    {GPIO_CHIP, GPIO_GET_CHIPINFO_IOCTL, get_chip_info, OUTPUT},
    {GPIO_CHIP, GPIO_GET_LINEINFO_UNWATCH_IOCTL, unwatch, NO_OUTPUT},
    {GPIO_CHIP, GPIO_GET_LINEINFO_IOCTL, v1_get_info, OUTPUT},
    {GPIO_CHIP, GPIO_GET_LINEINFO_WATCH_IOCTL, v1_watch, OUTPUT},
    {GPIO_CHIP, GPIO_GET_LINEHANDLE_IOCTL, v1_request_handle, NEW_FILE},
    {GPIO_CHIP, GPIO_GET_LINEEVENT_IOCTL, v1_request_events, NEW_FILE},
    {GPIO_CHIP, GPIO_V2_GET_LINEINFO_IOCTL, v2_get_info, OUTPUT},
    {GPIO_CHIP, GPIO_V2_GET_LINEINFO_WATCH_IOCTL, v2_watch, OUTPUT},
    {GPIO_CHIP, GPIO_V2_GET_LINE_IOCTL, v2_request, NEW_FILE},
    {GPIO_V1_HANDLE, GPIOHANDLE_GET_LINE_VALUES_IOCTL, v1_get_values, OUTPUT},
    {GPIO_V1_HANDLE, GPIOHANDLE_SET_LINE_VALUES_IOCTL, v1_set_values, NO_OUTPUT},
    {GPIO_V1_HANDLE, GPIOHANDLE_SET_CONFIG_IOCTL, v1_configure, NO_OUTPUT},
    {GPIO_V1_EVENTS, GPIOHANDLE_GET_LINE_VALUES_IOCTL, v1_get_values, OUTPUT},
    {GPIO_V2_LINES, GPIO_V2_LINE_GET_VALUES_IOCTL, v2_get_values, OUTPUT},
    {GPIO_V2_LINES, GPIO_V2_LINE_SET_VALUES_IOCTL, v2_set_values, NO_OUTPUT},
    {GPIO_V2_LINES, GPIO_V2_LINE_SET_CONFIG_IOCTL, v2_configure, NO_OUTPUT},
};

static int run_handler(const struct handler *handler, struct gpio_file *file,
                       struct exchange *exchange)
{
    const uint32_t size = _IOC_SIZE(handler->request);
    union gpio_argument argument;
    memset(&argument, 0, sizeof argument);
    if (exchange->call.length != (_IOC_DIR(handler->request) & _IOC_WRITE ? size : 0))
        return -EFAULT;
    memcpy(&argument, exchange->in, exchange->call.length);
    const int cause = handler->run(file, &argument);
    if (cause && handler->outcome == NEW_FILE)
        gpio_file_close(file);
    memcpy(exchange->out, &argument, size);
    exchange->out_length = handler->outcome == NO_OUTPUT ? 0 : size;
    return cause;
}

static int call_ioctl(struct gpio_file *file, struct gpio_file *unused, struct exchange *exchange)
{
    for (const struct handler *handler = handlers; handler < handlers + COUNT_OF(handlers);
         handler++) {
        if (handler->role != file->role || handler->request != exchange->call.request)
            continue;
        if (handler->outcome != NEW_FILE)
            return run_handler(handler, file, exchange);
        return unused && unused->chip && unused->role == GPIO_UNUSED
                   ? run_handler(handler, unused, exchange)
                   : -EBADF;
    }
    return -EINVAL;
}

/* Only the reader that took the wake-up byte gets events, so an empty queue never leaves one. */
static int call_read(struct gpio_file *file, struct exchange *exchange)
{
    const size_t room =
        exchange->call.value < CALL_MAX_BYTES ? (size_t)exchange->call.value : CALL_MAX_BYTES;
    const bool took_wakeup = exchange->call.request != 0;
    if (took_wakeup)
        exchange->out_length = (uint32_t)event_queue_take(&file->queue, exchange->out, room);
    if (exchange->out_length)
        return (int)exchange->out_length;
    if (file->role == GPIO_V1_HANDLE)
        return -EINVAL;
    /* On a chip's file a short buffer is an error only once there is an event. */
    return room < file->queue.event_size && (file->role != GPIO_CHIP || took_wakeup) ? -EINVAL
                                                                                     : -EAGAIN;
}

int gpio_dev_call(struct gpio_file *file, struct gpio_file *unused, struct exchange *exchange)
{
    if (exchange->call.kind != CALL_IOCTL)
        return exchange->call.kind == CALL_READ ? call_read(file, exchange) : -EINVAL;
    gpio_chip_pause(file->chip);
    const int result = call_ioctl(file, unused, exchange);
    gpio_chip_pause(file->chip);
    return result;
}
