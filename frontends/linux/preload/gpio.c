/* The program's end of GPIO files: their ioctls, which may make a new file, and their events. */
#include "frontends/linux/preload/preload.h"

#include <linux/gpio.h>
#include <string.h>
#include <sys/socket.h>

/* The most that a queue holds. */
#define MAX_EVENT_BYTES (sizeof(struct gpio_v2_line_event) * GPIO_V2_LINES_MAX * 16)

static int call_ioctl(const struct open_request *file, struct call call, void *bytes)
{
    const enum direction direction = _IOC_DIR(call.request) & _IOC_WRITE ? BOTH_WAYS : FROM_SEGSIM;
    return client_call_with(file, call, direction, bytes, _IOC_SIZE(call.request));
}

/* Where a request for lines has its descriptor; 0 for any other ioctl. */
static size_t descriptor_offset(uint64_t request)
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

static int request_lines(const struct open_request *file, struct call call, char *bytes)
{
    const struct device_name name = {.kind = DEVICE_GPIO_LINES, .bus = file->device.bus};
    struct open_request lines = {0};
    const int descriptor = client_open(name, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return -1;
    client_owns(descriptor, &lines);
    call.value = lines.handle;
    if (call_ioctl(file, call, bytes) < 0)
        return close_keeping_errno(descriptor, -1);
    memcpy(bytes + descriptor_offset(call.request), &descriptor, sizeof descriptor);
    return 0;
}

int gpio_control(const struct open_request *file, struct call call, void *bytes)
{
    if (_IOC_TYPE(call.request) != _IOC_TYPE(GPIO_GET_CHIPINFO_IOCTL))
        return fail(EINVAL);
    return descriptor_offset(call.request) ? request_lines(file, call, bytes)
                                           : call_ioctl(file, call, bytes);
}

/*
 * Waits on the socket for the wake-up byte (see server/event_queue.h), so O_NONBLOCK, signals and
 * cancellation work as on a real file.
 */
ssize_t gpio_read(int descriptor, const struct open_request *file, void *buffer, size_t count)
{
    const int cause = errno;
    struct call call = {.kind = CALL_READ,
                        .value = count < MAX_EVENT_BYTES ? count : MAX_EVENT_BYTES};
    /* Checked before the wake-up byte is taken, since only a call that reaches segsim renews it. */
    if (!buffer && count > 0)
        return fail(EFAULT);
    for (;;) {
        char wakeup = 0;
        call.request = recv(descriptor, &wakeup, 1, MSG_DONTWAIT) == 1;
        errno = cause;
        const int result = client_call_with(file, call, FROM_SEGSIM, buffer, (size_t)call.value);
        if (result >= 0 || errno != EAGAIN)
            return result;
        const ssize_t waiting = recv(descriptor, &wakeup, 1, MSG_PEEK);
        if (waiting <= 0)
            return waiting < 0 && (errno == EAGAIN || errno == EINTR) ? -1 : fail(ENODEV);
    }
}
