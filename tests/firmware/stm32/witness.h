/*
 * The frame of firmware that runs both on segsim and on QEMU, and prints what the core does. Each
 * case begins from a reset. The lines to compare begin with '>'.
 */
#ifndef TESTS_FIRMWARE_STM32_WITNESS_H
#define TESTS_FIRMWARE_STM32_WITNESS_H

#include "chip.h"

#define ISER R(0xE000E100)
#define ICER R(0xE000E180)
#define ISPR R(0xE000E200)
#define ICPR R(0xE000E280)
#define IABR R(0xE000E300)
#define IPR0 R(0xE000E400)
#define ICSR R(0xE000ED04)
#define VTOR R(0xE000ED08)
#define AIRCR R(0xE000ED0C)
#define CCR R(0xE000ED14)
#define SHPR1 R(0xE000ED18)
#define SHPR2 R(0xE000ED1C)
#define SHPR3 R(0xE000ED20)
#define SHCSR R(0xE000ED24)
#define CFSR R(0xE000ED28)
#define HFSR R(0xE000ED2C)
#define BFAR R(0xE000ED38)
#define CPACR R(0xE000ED88)
#define STIR R(0xE000EF00)

/* Above the stack, where the start-up code leaves the RAM alone. */
#define NEXT_CASE R(0x20002000)
#define PROCESS_STACK 0x20002800
#define NO_MEMORY 0x70000000

#define IS_V6 (__ARM_ARCH == 6)
#define IS_V8 (__ARM_ARCH == 8)

#define ASM(code)                                                                                  \
    __asm volatile(".syntax unified\n" code ::: "r0", "r1", "r2", "r3", "cc", "memory")
/* The same, with a value in r0. */
#define ASM_WITH(value, code)                                                                      \
    __asm volatile(".syntax unified\n mov r0, %0\n" code ::"l"(value)                              \
                   : "r0", "r1", "r2", "r3", "cc", "memory")
#define SET(special, value) ASM_WITH(value, "msr " special ", r0; isb")
#define GET(special)                                                                               \
    ({                                                                                             \
        uint32_t value_;                                                                           \
        __asm volatile("mrs %0, " special : "=l"(value_));                                         \
        value_;                                                                                    \
    })
#define SYNC() ASM("dsb; isb")
#define CASE(name)                                                                                 \
    {                                                                                              \
#name, name                                                                                \
    }

struct witness_case {
    const char *name;
    void (*run)(void);
};

struct frame {
    uint32_t r0, r1, r2, r3, r12, lr, pc, xpsr;
};

/* Every exception comes here. It returns the EXC_RETURN to leave by. */
uint32_t handle(uint32_t exc_return, struct frame *frame);

/* It runs on a stack of its own, so that it also works when the main stack is lost. */
__attribute__((naked, aligned(4))) void on_irq(void)
{
    __asm volatile(".syntax unified\n"
                   "mov r0, lr; mov r2, sp; mov r1, sp; lsls r3, r0, #29; bpl 1f; mrs r1, psp\n"
                   "1: lsrs r3, r2, #28; cmp r3, #2; beq 2f; ldr r3, =0x20003000; mov sp, r3\n"
                   "2: push {r2, r3}; bl handle; pop {r2, r3}; mov sp, r2; bx r0; .ltorg");
}
void on_nmi(void) __attribute__((alias("on_irq")));
void on_fault(void) __attribute__((alias("on_irq")));
void on_svc(void) __attribute__((alias("on_irq")));
void on_pendsv(void) __attribute__((alias("on_irq")));
void on_systick(void) __attribute__((alias("on_irq")));

/* Writes a register that pends an exception. A core may take that anywhere up to the ISB. */
void pend_by(volatile uint32_t *address, uint32_t value);
__asm(".text; .thumb_func; pend_by: str r1, [r0]; dsb; isb; bx lr");
#define PEND_BY_BYTES 12

static void show(const char *name, uint32_t value)
{
    static char digits[] = "=00000000";
    for (unsigned i = 0; i < 8; i++)
        digits[8 - i] = "0123456789ABCDEF"[value >> 4 * i & 15];
    say(" ");
    say(name);
    say(digits);
}

/* QEMU's Cortex-M33 runs in the secure state, which two bits of EXC_RETURN and one of xPSR show. */
static void show_entry(uint32_t exc_return, const struct frame *frame)
{
    show("ipsr", GET("ipsr"));
    show("exc_return", IS_V8 ? exc_return & ~0x41U : exc_return);
    show("frame", (uint32_t)frame);
    show("control", GET("control") & 7);
    if ((uint32_t)frame >> 28 == 2) {
        show("pc", frame->pc - (uint32_t)pend_by < PEND_BY_BYTES ? (uint32_t)pend_by : frame->pc);
        show("xpsr", frame->xpsr & ~(1U << 20));
    }
}

__attribute__((noreturn)) static void end_case(void)
{
    say("\n");
    AIRCR = 0x05FA0004;
    for (;;) {
    }
}

__attribute__((noreturn)) static void run_next_case(const struct witness_case *cases,
                                                    unsigned count, unsigned rounds)
{
    const uint32_t index = NEXT_CASE % count;
    if (NEXT_CASE++ == count * rounds) {
        say(">end\n");
        ASM_WITH(0x20026, "mov r1, r0; movs r0, #0x18; bkpt 0xAB");
    }
    say(">");
    say(cases[index].name);
    say(":");
    cases[index].run();
    say(" done");
    /* Only a handler can reset the chip for an unprivileged thread. */
    if (GET("control") & 1)
        ASM("svc 255");
    end_case();
}

static int is_last_svc(const struct frame *frame)
{
    return GET("ipsr") == 11 && R8(frame->pc - 2) == 255;
}

#endif
