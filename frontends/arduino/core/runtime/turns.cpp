/* The sketch's side of the mailbox, and the start and end of its process. */
#include <runtime/machine.h>

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

/* The linker makes these, if any variable has RTC_DATA_ATTR. */
extern "C" __attribute__((weak)) char __start_segsim_rtc[], __stop_segsim_rtc[];

namespace machine
{

/* From a reset to the first constructor. */
constexpr int64_t RESTART_NS = 30 * MILLISECOND;

mailbox *box;

/* Every function of the sketch and the core keeps a frame pointer. */
static void take_calls(sketch_calls &calls)
{
    struct Frame {
        const Frame *outer;
        uintptr_t return_address;
    };
    const auto *frame = static_cast<const Frame *>(__builtin_frame_address(0));
    const auto *last = reinterpret_cast<const Frame *>(stack_top()) - 1;
    for (uint32_t &address : calls.addresses) {
        address = uint32_t(frame->return_address);
        if (frame->outer <= frame || frame->outer > last)
            return;
        frame = frame->outer;
    }
}

sketch_request &request(sketch_request_kind kind, unsigned pin, unsigned value)
{
    if (box->request_count == MAILBOX_REQUESTS)
        end_turn();
    sketch_request &made = box->requests[box->request_count++];
    made = {now_ns, uint8_t(kind), uint8_t(pin), uint8_t(value), 0, {}};
    if (kind != REQUEST_PRINT)
        take_calls(made.calls);
    if (kind != REQUEST_READ) {
        changes++;
        box->waits_since_ns = NEVER;
    }
    return made;
}

/* A sketch may well have a variable called read or write, so the system is called by number. */
static void pass_token(long call)
{
    char token = 0;
    long result = 0;
    do {
        result = syscall(call, TURN_DESCRIPTOR, &token, 1);
    } while (result < 0 && errno == EINTR);
    if (result != 1)
        _exit(EXIT_FAILURE);
}

void end_turn()
{
    box->now_ns = now_ns;
    pass_token(SYS_write);
    pass_token(SYS_read);
    now_ns = box->now_ns;
    pins_take_inputs();
    if (serial_take_input)
        serial_take_input();
    reschedule();
}

void end_turn_soon()
{
    box->horizon_ns = now_ns;
    reschedule();
}

void report(const char *id, bool is_warning, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(box->message, sizeof box->message, format, arguments);
    va_end(arguments);
    snprintf(box->finding_id, sizeof box->finding_id, "%s", id);
    request(REQUEST_FINDING, 0, is_warning);
    end_turn();
}

void tell(sketch_request_kind kind, const char *message, const sketch_calls &calls)
{
    request(kind).calls = calls;
    snprintf(box->message, sizeof box->message, "%s", message);
    end_turn();
}

void stop(sketch_request_kind kind, bool is_warning, const char *message, const sketch_calls *calls)
{
    sketch_request &last = request(kind, 0, is_warning);
    if (calls)
        last.calls = *calls;
    snprintf(box->message, sizeof box->message, "%s", message);
    box->now_ns = now_ns;
    pass_token(SYS_write);
    _exit(EXIT_SUCCESS);
}

void hang(const char *message)
{
    report("stalled", true, "%s", message);
    set_interrupts(false);
    while (can_be_interrupted())
        step_towards(NEVER);
    stop(REQUEST_END, false, "");
}

static size_t rtc_size()
{
    return size_t(__stop_segsim_rtc - __start_segsim_rtc);
}

void restart(ResetReason reason)
{
    pins_release();
    box->storage.reset_reason = uint8_t(reason);
    if (rtc_size())
        memcpy(box->storage.rtc_memory, __start_segsim_rtc, rtc_size());
    box->serial_is_open = box->serial_is_read = false;
    for (const int64_t until_ns = now_ns + RESTART_NS; now_ns < until_ns; end_turn())
        now_ns = later(now_ns, earlier(until_ns, box->horizon_ns));
    stop_catching_faults();
    execl("/proc/self/exe", "sketch", nullptr);
    stop(REQUEST_CRASH, true, "it could not be started again");
}

void begin_deep_sleep()
{
    set_interrupts(false);
    watchdog_set(0);
    pins_release();
    box->serial_is_open = false;
    request(REQUEST_SLEEP, 0, true);
}

void end_deep_sleep()
{
    request(REQUEST_SLEEP, 0, false);
    report("restart", false, "the CPU began again after a deep sleep");
    restart(RESET_BY_WAKING);
}

/* This comes before the sketch's own constructors, which often set up pins. */
__attribute__((constructor(101))) static void begin()
{
    void *shared =
        mmap(nullptr, sizeof *box, PROT_READ | PROT_WRITE, MAP_SHARED, MAILBOX_DESCRIPTOR, 0);
    if (shared == MAP_FAILED) {
        fputs("This program is for 'segsim sketch' to run.\n", stderr);
        _exit(EXIT_FAILURE);
    }
    box = static_cast<mailbox *>(shared);
    now_ns = box->now_ns;
    catch_faults();
    end_turn();
    boot_ns = now_ns;
    if (rtc_size() > sizeof box->storage.rtc_memory)
        stop(REQUEST_CRASH, true,
             "its RTC_DATA_ATTR variables are past the limit of 16 KiB, and an ESP32 has 8 KiB");
    if (box->storage.reset_reason == RESET_BY_WAKING && rtc_size())
        memcpy(__start_segsim_rtc, box->storage.rtc_memory, rtc_size());
    if (board_begin)
        board_begin();
}

} // namespace machine
