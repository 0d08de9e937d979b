/* The program's end of GPIO files: their ioctls, which may make a new file, and their events. */
#include "frontends/linux/preload/preload.h"

#include <linux/gpio.h>
#include <string.h>
#include <sys/socket.h>

/* The most that a queue holds. */
#define MAX_EVENT_BYTES (sizeof(struct gpio_v2_line_event) * GPIO_V2_LINES_MAX * 16)

struct argument {
    uint32_t request;
    void *bytes;
};

static void lay_out_argument(struct carrier *carrier, const void *context)
{
    const struct argument *argument = context;
    if (_IOC_DIR(argument->request) & _IOC_WRITE)
        carry(carrier, TO_SEGSIM, argument->bytes, _IOC_SIZE(argument->request));
    carry(carrier, FROM_SEGSIM, argument->bytes, _IOC_SIZE(argument->request));
}

/* Where a request for lines has its descriptor; 0 for any other ioctl. */
static size_t descriptor_offset(uint32_t request)
{
    switch (request) {
    case GPIO_GET_LINEHANDLE_IOCTL:
        return offsetof(struct gpiohandle_request, fd);
    case GPIO_GET_LINEEVENT_IOCTL:
        return offsetof(struct gpioevent_request, fd);
    case GPIO_V2_GET_LINE_IOCTL:
        return offsetof(struct gpio_v2_line_request, fd);
    default:
        return 0;
    }
}

static int request_lines(const struct open_request *file, struct call call,
                         const struct argument *argument)
{
    const struct device_name name = {.kind = DEVICE_GPIO_LINES, .bus = file->device.bus};
    struct open_request lines = {0};
    const int descriptor = client_open(name, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return -1;
    client_owns(descriptor, &lines);
    call.value = lines.handle;
    if (client_call(file, call, lay_out_argument, argument) < 0)
        return close_keeping_errno(descriptor, -1);
    memcpy((char *)argument->bytes + descriptor_offset(argument->request), &descriptor,
           sizeof descriptor);
    return 0;
}

int gpio_control(const struct open_request *file, struct call call, void *bytes)
{
    const struct argument argument = {(uint32_t)call.request, bytes};
    if (_IOC_TYPE(call.request) != _IOC_TYPE(GPIO_GET_CHIPINFO_IOCTL))
        return fail(EINVAL);
    return descriptor_offset(argument.request)
               ? request_lines(file, call, &argument)
               : client_call(file, call, lay_out_argument, &argument);
}

/* The wait is the socket's own, so O_NONBLOCK, signals and cancellation are as on a real file. */
ssize_t gpio_read(int descriptor, const struct open_request *file, void *buffer, size_t count)
{
    const int cause = errno;
    struct call call = {.kind = CALL_READ,
                        .value = count < MAX_EVENT_BYTES ? count : MAX_EVENT_BYTES};
    /* A call that never reached segsim would lose the bell. */
    if (!buffer && count > 0)
        return fail(EFAULT);
    for (;;) {
        char bell = 0;
        call.request = recv(descriptor, &bell, 1, MSG_DONTWAIT) == 1;
        errno = cause;
        const int result = client_call_with(file, call, NULL, buffer, (size_t)call.value);
        if (result >= 0 || errno != EAGAIN)
            return result;
        const ssize_t rung = recv(descriptor, &bell, 1, MSG_PEEK);
        if (rung <= 0)
            return rung < 0 && (errno == EAGAIN || errno == EINTR) ? -1 : fail(ENODEV);
    }
}
