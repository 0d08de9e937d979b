/*
 * Uses /dev/gpiochip0 by its ioctls, and prints what each returns. The argument picks a group of
 * calls. OUT is to be wired to IN.
 */
#include "tell.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <poll.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/ioctl.h>
#include <sys/select.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

#define F(name) ((uint64_t)GPIO_V2_LINE_FLAG_##name)
#define H(name) ((uint32_t)GPIOHANDLE_REQUEST_##name)
#define BOTH_EDGES (F(INPUT) | F(EDGE_RISING) | F(EDGE_FALLING))

enum {
    READY = 5,
    BUTTON = 6,
    IN = 9,
    OUT = 10,
    FREE = 20
};

static int chip;

static int submit(struct gpio_v2_line_request *request)
{
    return ioctl(chip, GPIO_V2_GET_LINE_IOCTL, request) < 0 ? -1 : request->fd;
}

static struct gpio_v2_line_request request_for(uint32_t offset, uint64_t flags)
{
    return (struct gpio_v2_line_request){
        .offsets = {offset}, .consumer = "client", .config.flags = flags, .num_lines = 1};
}

static int hold(uint32_t offset, uint64_t flags)
{
    struct gpio_v2_line_request request = request_for(offset, flags);
    return submit(&request);
}

static void add_attribute(struct gpio_v2_line_config *config, uint32_t id, uint64_t value,
                          uint64_t mask)
{
    struct gpio_v2_line_config_attribute *added = &config->attrs[config->num_attrs++];
    added->attr.id = id;
    added->mask = mask;
    if (id == GPIO_V2_LINE_ATTR_ID_DEBOUNCE)
        added->attr.debounce_period_us = (uint32_t)value;
    else
        added->attr.values = value;
}

static int hold_debounced(uint32_t offset, uint64_t flags, uint32_t period_us)
{
    struct gpio_v2_line_request request = request_for(offset, flags);
    add_attribute(&request.config, GPIO_V2_LINE_ATTR_ID_DEBOUNCE, period_us, 1);
    return submit(&request);
}

static int set(int lines, uint64_t mask, uint64_t bits)
{
    return ioctl(lines, GPIO_V2_LINE_SET_VALUES_IOCTL, &(struct gpio_v2_line_values){bits, mask});
}

static long get(int lines, uint64_t mask)
{
    struct gpio_v2_line_values values = {UINT64_MAX, mask};
    return ioctl(lines, GPIO_V2_LINE_GET_VALUES_IOCTL, &values) < 0 ? -1 : (long)values.bits;
}

static int configure(int lines, uint64_t flags)
{
    return ioctl(lines, GPIO_V2_LINE_SET_CONFIG_IOCTL,
                 &(struct gpio_v2_line_config){.flags = flags});
}

static void describe(uint32_t offset)
{
    struct gpio_v2_line_info info = {.offset = offset};
    ioctl(chip, GPIO_V2_GET_LINEINFO_IOCTL, &info);
    printf("%s '%s' %#llx %u\n", info.name, info.consumer, (unsigned long long)info.flags,
           info.num_attrs ? info.attrs[0].debounce_period_us : 0);
}

static int is_readable(int file)
{
    return poll(&(struct pollfd){file, POLLIN, 0}, 1, 0);
}

static void toggle(int out, unsigned edges)
{
    for (unsigned i = 0; i < edges; i++)
        set(out, 1, ~i);
}

static uint64_t clock_ns(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec;
}

static void refusals(void)
{
    struct gpio_v2_line_request request = request_for(FREE, F(INPUT));
    tell("past the end", hold(64, F(INPUT)));
    tell("both ways", hold(FREE, F(INPUT) | F(OUTPUT)));
    tell("edge of an output", hold(FREE, F(OUTPUT) | F(EDGE_RISING)));
    tell("open-drain input", hold(FREE, F(INPUT) | F(OPEN_DRAIN)));
    tell("drain and source", hold(FREE, F(OUTPUT) | F(OPEN_DRAIN) | F(OPEN_SOURCE)));
    tell("bias alone", hold(FREE, F(BIAS_PULL_UP)));
    tell("two biases", hold(FREE, F(INPUT) | F(BIAS_PULL_UP) | F(BIAS_DISABLED)));
    tell("unknown flag", hold(FREE, F(INPUT) | F(USED)));
    tell("hardware clock", hold(FREE, F(INPUT) | 1 << 12));
    tell("debounced output", hold_debounced(FREE, F(OUTPUT), 0));
    request.padding[4] = 1;
    tell("padding", submit(&request));
    request.padding[4] = request.num_lines = 0;
    tell("no lines", submit(&request));
    request.num_lines = 1;
    request.config.attrs[9].mask = 1;
    tell("unused attribute", submit(&request));
    request.config.num_attrs = 10;
    tell("all in use", close(submit(&request)));
    request.config = (struct gpio_v2_line_config){.flags = F(INPUT) | F(EDGE_RISING)};
    request.event_buffer_size = 1;
    tell("queue of one", submit(&request));
    request.config.flags = F(INPUT);
    tell("but no edges", close(submit(&request)));
    request.offsets[1] = FREE;
    request.num_lines = 2;
    tell("one line twice", submit(&request));
    request.config.num_attrs = 11;
    tell("11 attributes", submit(&request));
    tell("no argument", ioctl(chip, GPIO_V2_GET_LINE_IOCTL, NULL));
    const int lines = hold(FREE, F(INPUT));
    tell("close on exec", fcntl(lines, F_GETFD));
    tell("held", hold(FREE, F(INPUT)));
    tell("set an input", set(lines, 1, 1));
    tell("empty mask", get(lines, 2));
    tell("other version", ioctl(lines, GPIOHANDLE_GET_LINE_VALUES_IOCTL, &request));
    tell("not of a chip", get(chip, 1));
    tell("write lines", write(lines, "1", 1));
    tell("write chip", write(chip, "1", 1));
    const int copy = dup(lines);
    close(lines);
    tell("held by a copy", hold(FREE, F(INPUT)));
    close(copy);
    tell("free again", hold(FREE, F(INPUT)) >= 0);
}

static void values(void)
{
    struct gpio_v2_line_request request = {
        .offsets = {OUT, IN, FREE}, .config.flags = F(INPUT), .num_lines = 3};
    add_attribute(&request.config, GPIO_V2_LINE_ATTR_ID_FLAGS, F(OUTPUT), 1);
    add_attribute(&request.config, GPIO_V2_LINE_ATTR_ID_FLAGS, F(INPUT) | F(ACTIVE_LOW), 3);
    add_attribute(&request.config, GPIO_V2_LINE_ATTR_ID_FLAGS, F(INPUT) | F(BIAS_PULL_UP), 4);
    add_attribute(&request.config, GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, 1, 1);
    const int lines = submit(&request);
    tell("first", get(lines, 7));
    set(lines, 1, 6);
    tell("then", get(lines, 7));
    tell("masked", get(lines, 3));
    configure(lines, 0);
    describe(IN);
    close(lines);
    describe(IN);
    describe(OUT);

    const int line = hold(FREE, F(OUTPUT) | F(OPEN_DRAIN) | F(BIAS_PULL_DOWN));
    set(line, 1, 1);
    tell("open drain lets go", get(line, 1));
    configure(line, F(OUTPUT) | F(OPEN_SOURCE) | F(BIAS_PULL_UP));
    tell("open source lets go", get(line, 1));
    configure(line, F(OUTPUT) | F(BIAS_PULL_UP));
    tell("push-pull", get(line, 1));
    set(line, 1, 1);
    close(line);
    tell("as it is", get(hold(FREE, F(ACTIVE_LOW)), 1));
    describe(FREE);
}

static uint64_t print_edges(int lines, size_t room)
{
    struct gpio_v2_line_event events[8] = {0};
    const ssize_t length = read(lines, events, room * sizeof *events);
    for (ssize_t i = 0; i < length / (ssize_t)sizeof *events; i++)
        printf("%s%u:%s#%u/%u", i ? " " : "", events[i].offset,
               events[i].id == GPIO_V2_LINE_EVENT_RISING_EDGE ? "rise" : "fall", events[i].seqno,
               events[i].line_seqno);
    puts(length < 0 ? strerrorname_np(errno) : "");
    return events[0].timestamp_ns;
}

static void print_readiness(int lines, int watch)
{
    struct epoll_event event;
    fd_set files;
    FD_ZERO(&files);
    FD_SET(lines, &files);
    printf("ready %d %d %d\n", is_readable(lines),
           select(lines + 1, &files, NULL, NULL, &(struct timeval){0}),
           epoll_wait(watch, &event, 1, 0));
}

static void ignore(int signal)
{
    (void)signal;
}

/* A minute's slack, as the point is which clock it is. */
static int is_by(clockid_t clock, uint64_t stamp_ns)
{
    return stamp_ns - (clock_ns(clock) - 60000000000) < 120000000000;
}

static void edges(void)
{
    struct gpio_v2_line_request request = request_for(IN, BOTH_EDGES);
    request.offsets[request.num_lines++] = FREE;
    request.event_buffer_size = 4;
    const int out = hold(OUT, F(OUTPUT));
    const int lines = submit(&request);
    const int watch = epoll_create1(0);
    epoll_ctl(watch, EPOLL_CTL_ADD, lines, &(struct epoll_event){.events = EPOLLIN});
    print_readiness(lines, watch);
    tell("short", read(lines, &request, sizeof(struct gpio_v2_line_event) - 1));
    toggle(out, 2);
    print_readiness(lines, watch);
    tell("monotonic", is_by(CLOCK_MONOTONIC, print_edges(lines, 1)));
    print_readiness(lines, watch);
    print_edges(lines, 8);
    print_readiness(lines, watch);
    toggle(out, 6);
    print_edges(lines, 8);
    configure(lines, BOTH_EDGES | F(BIAS_PULL_UP));
    print_edges(lines, 8);
    configure(lines, F(INPUT) | F(EDGE_RISING) | F(ACTIVE_LOW) | F(EVENT_CLOCK_REALTIME));
    toggle(out, 3);
    tell("real time", is_by(CLOCK_REALTIME, print_edges(lines, 8)));

    sigaction(SIGALRM, &(struct sigaction){.sa_handler = ignore}, NULL);
    setitimer(ITIMER_REAL, &(struct itimerval){{0, 10000}, {0, 10000}}, NULL);
    print_edges(lines, 8);
    setitimer(ITIMER_REAL, &(struct itimerval){0}, NULL);
    fcntl(lines, F_SETFL, O_NONBLOCK);
    print_edges(lines, 8);
}

static void debounce(void)
{
    const int out = hold(OUT, F(OUTPUT));
    const int slow = hold_debounced(IN, BOTH_EDGES, 4000000000);
    toggle(out, 1);
    printf("unsteady %ld %d\n", get(slow, 1), is_readable(slow));
    describe(IN);

    const int button = hold_debounced(BUTTON, BOTH_EDGES, 20000);
    set(hold(READY, F(OUTPUT)), 1, 1);
    print_edges(button, 1);
    print_edges(button, 1);
    tell("more", is_readable(button));
}

static void watches(void)
{
    struct gpio_v2_line_info info = {.offset = FREE};
    struct gpio_v2_line_info_changed changes[40];
    tell("watch", ioctl(chip, GPIO_V2_GET_LINEINFO_WATCH_IOCTL, &info));
    tell("again", ioctl(chip, GPIO_V2_GET_LINEINFO_WATCH_IOCTL, &info));
    tell("other version", ioctl(chip, GPIO_GET_LINEINFO_WATCH_IOCTL, &(struct gpioline_info){0}));
    close(hold(IN, F(INPUT)));
    tell("ready", is_readable(chip));
    const int line = hold(FREE, F(OUTPUT));
    configure(line, F(INPUT));
    close(line);
    tell("short", read(chip, changes, 8));
    const ssize_t length = read(chip, changes, sizeof changes);
    for (ssize_t i = 0; i < length / (ssize_t)sizeof *changes; i++)
        printf("%u '%s' %#llx\n", changes[i].event_type, changes[i].info.consumer,
               (unsigned long long)changes[i].info.flags);
    for (int i = 0; i < 20; i++)
        close(hold(FREE, F(INPUT)));
    tell("kept", read(chip, changes, sizeof changes) / (ssize_t)sizeof *changes);
    tell("unwatch", ioctl(chip, GPIO_GET_LINEINFO_UNWATCH_IOCTL, &info.offset));
    tell("again", ioctl(chip, GPIO_GET_LINEINFO_UNWATCH_IOCTL, &info.offset));
    hold(FREE, F(INPUT));
    tell("ready", is_readable(chip));
}

static int hold_v1(uint32_t offset, uint32_t flags)
{
    struct gpiohandle_request request = {.lineoffsets = {offset}, .flags = flags, .lines = 1};
    return ioctl(chip, GPIO_GET_LINEHANDLE_IOCTL, &request) < 0 ? -1 : request.fd;
}

static void first_version(void)
{
    struct gpioevent_request request = {IN, H(OUTPUT), GPIOEVENT_REQUEST_BOTH_EDGES, "", 0};
    struct gpioevent_data events[20];
    struct gpiohandle_data data = {{1}};
    struct gpioline_info_changed change;
    ioctl(chip, GPIO_GET_LINEINFO_WATCH_IOCTL, &(struct gpioline_info){.line_offset = OUT});
    tell("both ways", hold_v1(OUT, H(INPUT) | H(OUTPUT)));
    tell("unknown flag", hold_v1(OUT, 1 << 8));
    tell("events of an output", ioctl(chip, GPIO_GET_LINEEVENT_IOCTL, &request));
    const int out = hold_v1(OUT, H(INPUT) | H(BIAS_PULL_UP));
    tell("change", read(chip, &change, sizeof change));
    printf("%u %s %#x\n", change.event_type, change.info.name, change.info.flags);
    tell("held", hold(OUT, F(INPUT)));
    tell("set an input", ioctl(out, GPIOHANDLE_SET_LINE_VALUES_IOCTL, &data));
    tell("read a handle", read(out, events, sizeof events));
    tell("configure",
         ioctl(out, GPIOHANDLE_SET_CONFIG_IOCTL, &(struct gpiohandle_config){.flags = H(OUTPUT)}));
    request.handleflags = 0;
    ioctl(chip, GPIO_GET_LINEEVENT_IOCTL, &request);
    tell("set events", ioctl(request.fd, GPIOHANDLE_SET_LINE_VALUES_IOCTL, &data));
    for (int i = 0; i < 19; i++)
        ioctl(out, GPIOHANDLE_SET_LINE_VALUES_IOCTL, &(struct gpiohandle_data){{i % 2 == 0}});
    tell("kept", read(request.fd, events, sizeof events) / (ssize_t)sizeof *events);
    tell("first rises", events[0].id == GPIOEVENT_EVENT_RISING_EDGE);
    tell("in order", events[1].timestamp >= events[0].timestamp);
}

int main(int count, char **arguments)
{
    static const struct {
        const char *name;
        void (*run)(void);
    } groups[] = {{"refusals", refusals}, {"values", values},   {"edges", edges},
                  {"debounce", debounce}, {"watches", watches}, {"v1", first_version}};
    chip = open("/dev/gpiochip0", O_RDWR);
    for (size_t i = 0; count == 2 && i < sizeof groups / sizeof *groups; i++)
        if (strcmp(arguments[1], groups[i].name) == 0)
            groups[i].run();
    return chip < 0;
}
