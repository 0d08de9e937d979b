/* The vector table, and what comes before and after main(). */
#include "chip.h"

extern uint32_t data_image[], data_begin[], data_end[], bss_end[], stack_top[];

static void unhandled(void)
{
    for (;;) {
    }
}

void on_nmi(void) __attribute__((weak, alias("unhandled")));
void on_fault(void) __attribute__((weak, alias("unhandled")));
void on_irq(void) __attribute__((weak, alias("unhandled")));
void on_systick(void) __attribute__((weak, alias("unhandled")));
void on_pendsv(void) __attribute__((weak, alias("unhandled")));
void on_svc(void) __attribute__((weak, alias("unhandled")));

static void on_reset(void)
{
    const uint32_t *from = data_image;
    for (volatile uint32_t *to = data_begin; to != bss_end; to++)
        *to = (uintptr_t)to < (uintptr_t)data_end ? *from++ : 0;
    main();
    __asm volatile("cpsid i");
    for (;;) {
    }
}

__attribute__((section(".vectors"), used)) static const void *const vectors[] = {
    stack_top,     on_reset,         on_nmi,     [3 ... 6] = on_fault,
    [11] = on_svc, [14] = on_pendsv, on_systick, [16 ... 99] = on_irq};
