/* /dev/gpiochipN and the files of its lines: which calls each takes. */
#include "frontends/linux/server/gpio_versions.h"
#include "frontends/linux/server/kernel.h"

#include <errno.h>
#include <string.h>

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
    {GPIO_CHIP, GPIO_GET_LINEINFO_IOCTL, gpio_v1_get_info, OUTPUT},
    {GPIO_CHIP, GPIO_GET_LINEINFO_WATCH_IOCTL, gpio_v1_watch, OUTPUT},
    {GPIO_CHIP, GPIO_GET_LINEHANDLE_IOCTL, gpio_v1_request_handle, NEW_FILE},
    {GPIO_CHIP, GPIO_GET_LINEEVENT_IOCTL, gpio_v1_request_events, NEW_FILE},
    {GPIO_CHIP, GPIO_V2_GET_LINEINFO_IOCTL, gpio_v2_get_info, OUTPUT},
    {GPIO_CHIP, GPIO_V2_GET_LINEINFO_WATCH_IOCTL, gpio_v2_watch, OUTPUT},
    {GPIO_CHIP, GPIO_V2_GET_LINE_IOCTL, gpio_v2_request, NEW_FILE},
    {GPIO_V1_HANDLE, GPIOHANDLE_GET_LINE_VALUES_IOCTL, gpio_v1_get_values, OUTPUT},
    {GPIO_V1_HANDLE, GPIOHANDLE_SET_LINE_VALUES_IOCTL, gpio_v1_set_values, NO_OUTPUT},
    {GPIO_V1_HANDLE, GPIOHANDLE_SET_CONFIG_IOCTL, gpio_v1_configure, NO_OUTPUT},
    {GPIO_V1_EVENTS, GPIOHANDLE_GET_LINE_VALUES_IOCTL, gpio_v1_get_values, OUTPUT},
    {GPIO_V2_LINES, GPIO_V2_LINE_GET_VALUES_IOCTL, gpio_v2_get_values, OUTPUT},
    {GPIO_V2_LINES, GPIO_V2_LINE_SET_VALUES_IOCTL, gpio_v2_set_values, NO_OUTPUT},
    {GPIO_V2_LINES, GPIO_V2_LINE_SET_CONFIG_IOCTL, gpio_v2_configure, NO_OUTPUT},
};

static int run_handler(const struct handler *handler, struct gpio_file *file,
                       struct exchange *exchange)
{
    const uint32_t size = _IOC_SIZE(handler->request);
    union gpio_argument argument;
    memset(&argument, 0, sizeof argument);
    if (_IOC_DIR(handler->request) & _IOC_WRITE) {
        if (exchange->call.length != size)
            return -EFAULT;
        memcpy(&argument, exchange->in, size);
    }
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
