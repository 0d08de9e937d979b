/* Turns a sanitizer's report or a signal into one sentence for segsim, with the calls behind it. */
#include <runtime/machine.h>

#include <ctype.h>
#include <sanitizer/asan_interface.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>
#include <unwind.h>

extern "C" {
extern char __executable_start[], etext[];
void __ubsan_get_current_report_data(const char **kind, const char **message, const char **file,
                                     unsigned *line, unsigned *column, char **address);
}

namespace machine
{

struct Unwinding {
    sketch_calls calls;
    unsigned count;
    bool was_in_program; /* when a signal came, and not in a shared library */
};

static _Unwind_Reason_Code take_frame(_Unwind_Context *context, void *argument)
{
    auto &unwinding = *static_cast<Unwinding *>(argument);
    int is_interrupted = 0;
    const uintptr_t address = _Unwind_GetIPInfo(context, &is_interrupted);
    const bool is_in_program = address >= reinterpret_cast<uintptr_t>(__executable_start) &&
                               address < reinterpret_cast<uintptr_t>(etext);
    unwinding.was_in_program |= is_interrupted && is_in_program;
    /* segsim takes each address for that of the instruction after a call. */
    if (is_in_program)
        unwinding.calls.addresses[unwinding.count++] = uint32_t(address) + (is_interrupted != 0);
    return unwinding.count < CALL_DEPTH ? _URC_NO_REASON : _URC_END_OF_STACK;
}

/* Unlike frame pointers, the unwinding tables lead through signals and the C library. */
static Unwinding unwind()
{
    Unwinding unwinding = {};
    _Unwind_Backtrace(take_frame, &unwinding);
    return unwinding;
}

[[noreturn]] static void crash(const char *message)
{
    const Unwinding unwinding = unwind();
    stop(REQUEST_CRASH, true, message, &unwinding.calls);
}

/* The name in quotes that AddressSanitizer's report gives for the variable, or "". */
static void find_variable(const char *report, char *name, size_t size)
{
    const char *found = strstr(report, "<== Memory access");
    while (found && found > report && found[-1] != '\n')
        found--;
    found = found ? found : strstr(report, "global variable '");
    found = found ? strchr(found, '\'') : nullptr;
    const bool is_named = found && !strchr("*<", found[1]);
    snprintf(name, size, "%.*s", is_named ? int(strcspn(found + 1, "'")) + 2 : 0,
             is_named ? found : "");
}

/* When an index was last out of bounds. The read that follows is no news. */
static int64_t bad_index_ns = -1;

/* A read does no harm to the sketch's memory, so the sketch goes on, as it would on the board. */
static void take_address_report(const char *report)
{
    const char *kind = __asan_get_report_description();
    const size_t size = __asan_get_report_access_size();
    const bool is_read = size > 0 && !__asan_get_report_access_type();
    char name[80];
    char message[300];
    find_variable(report, name, sizeof name);
    const char *target = strstr(kind, "use-after") ? "memory that is no longer its own"
                         : *name                   ? name
                                                   : "its buffer";
    if (size)
        snprintf(message, sizeof message, "it %s %s %s (%s, %zu byte%s)",
                 is_read ? "read" : "wrote", strstr(kind, "use-after") ? "in" : "outside", target,
                 kind, size, size == 1 ? "" : "s");
    else
        snprintf(message, sizeof message, "it misused memory (%s)", kind);
    /* sprintf(text, "%s.", text) and the like work on the boards. */
    if (strstr(kind, "param-overlap"))
        return;
    if (!is_read)
        crash(message);
    if (now_ns != bad_index_ns)
        tell(REQUEST_OVERRUN, message, unwind().calls);
}

static bool is_at_address_0(const void *context)
{
    const mcontext_t &registers = static_cast<const ucontext_t *>(context)->uc_mcontext;
#if defined(__i386__)
    return registers.gregs[REG_EIP] == 0;
#elif defined(__x86_64__)
    return registers.gregs[REG_RIP] == 0;
#elif defined(__aarch64__)
    return registers.pc == 0;
#else
    return (void)registers, false;
#endif
}

/* The unwinding tables have nothing for that address. */
[[noreturn]] static void take_jump_to_0()
{
#ifdef __AVR__ /* for which it is the usual way to start again */
    report("restart", false,
           "the sketch jumped to the reset vector; if that is not meant, look for a call through a "
           "null pointer");
    restart(RESET_BY_SOFTWARE);
#else
    stop(REQUEST_CRASH, true, "it called a function through a null pointer");
#endif
}

static void take_signal(int number, siginfo_t *info, void *context)
{
    if (number == SIGSEGV && registers_take_fault && registers_take_fault(info->si_addr, context))
        return;
    if (is_at_address_0(context))
        take_jump_to_0();
    const auto address = reinterpret_cast<uintptr_t>(info->si_addr);
    const auto top = reinterpret_cast<uintptr_t>(stack_top());
    if (number == SIGFPE)
        crash("it divided an integer by zero");
    if (number == SIGABRT)
        crash("it called abort(), failed an assertion or threw an exception that nothing caught");
    if (number == SIGILL || number == SIGTRAP)
        crash("it ran an illegal instruction");
    if (address < 4096)
        crash("it used a null pointer");
    crash(address < top && top - address < 16U << 20 ? "its stack overflowed"
                                                     : "it used a wild pointer");
}

/*
 * GCC puts no call into a loop as empty as `while (1);`, so this looks for one in each hundredth of
 * a second of computing. Such a loop changes nothing, so it does not matter when it is found.
 */
static void look_for_empty_loop(int)
{
    IDLE_STATE static uint32_t last_progress, ticks_without;
    ticks_without = progress() == last_progress ? ticks_without + 1 : 0;
    last_progress = progress();
    if (ticks_without < 4)
        return;
    const Unwinding unwinding = unwind();
    while (unwinding.was_in_program)
        wait_in_endless_loop(&unwinding.calls);
}

static void end_by_exit()
{
    enter();
    stop(REQUEST_END, false, "");
}

void catch_faults()
{
    /* A handler needs a stack of its own when the sketch's has overflowed. */
    const size_t size = 256U << 10;
    const stack_t stack = {malloc(size), 0, size};
    sigaltstack(&stack, nullptr);
    struct sigaction action = {};
    action.sa_sigaction = take_signal;
    action.sa_flags = SA_SIGINFO | SA_ONSTACK | SA_NODEFER;
    static const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT};
    for (const int number : faults)
        sigaction(number, &action, nullptr);

    const itimerval interval = {{0, 10000}, {0, 10000}};
    action.sa_handler = look_for_empty_loop;
    action.sa_flags = SA_RESTART | SA_NODEFER;
    sigaction(SIGVTALRM, &action, nullptr);
    setitimer(ITIMER_VIRTUAL, &interval, nullptr);

    /* Standard output leads nowhere, and so do the sanitizers' own reports from here on. */
    dup2(STDOUT_FILENO, STDERR_FILENO);
    __asan_set_error_report_callback(take_address_report);
    atexit(end_by_exit);
}

void stop_catching_faults()
{
    const itimerval never = {};
    setitimer(ITIMER_VIRTUAL, &never, nullptr);
}

} // namespace machine

extern "C" __attribute__((visibility("default"))) void __ubsan_on_report()
{
    const char *kind = nullptr;
    const char *message = nullptr;
    const char *file = nullptr;
    unsigned line = 0;
    unsigned column = 0;
    char *address = nullptr;
    __ubsan_get_current_report_data(&kind, &message, &file, &line, &column, &address);
    machine::bad_index_ns = machine::now_ns;
    char text[300];
    snprintf(text, sizeof text, "it has an %c%s", tolower(*message), message + 1);
    machine::tell(REQUEST_OVERRUN, text, machine::unwind().calls);
}
