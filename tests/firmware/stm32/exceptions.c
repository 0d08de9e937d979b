/* Priorities, masks, stacking and the NVIC's registers, for comparison with QEMU. */
#include "witness.h"

enum {
    PENDSTSET = 1 << 26,
    PENDSVSET = 1 << 28,
    RETTOBASE = 1 << 11
};

/* What the next handler does before it returns. */
static void (*volatile inside)(void);

static void show_nvic(void)
{
    /* ARMv6-M has no RETTOBASE, but QEMU shows one. */
    show("icsr", IS_V6 ? ICSR & ~RETTOBASE : ICSR);
    show("pending", ISPR);
#if !IS_V6
    show("active", IABR);
    show("shcsr", SHCSR);
#endif
}

uint32_t handle(uint32_t exc_return, struct frame *frame)
{
    void (*const action)(void) = inside;
    if (is_last_svc(frame) || GET("ipsr") == 3)
        end_case();
    inside = 0;
    say(" (");
    show_entry(exc_return, frame);
    show_nvic();
    if (action)
        action();
    say(" )");
    return exc_return;
}

static void pend(uint32_t irqs)
{
    ISER = 7;
    pend_by(&ISPR, irqs);
}

static void pend_irq_1(void)
{
    pend(2);
}

static void equal_priorities_go_by_number(void)
{
    ASM("cpsid i");
    pend(7);
    ICSR = PENDSVSET | PENDSTSET;
    show_nvic();
    ASM("cpsie i; isb");
}

static void tail_chaining_goes_by_priority(void)
{
    IPR0 = 0x004080C0;
    SHPR3 = 0x80C00000;
    equal_priorities_go_by_number();
}

static void an_equal_one_waits(void)
{
    inside = pend_irq_1;
    pend(1);
}

static void a_higher_one_preempts(void)
{
    IPR0 = 0x4080;
    an_equal_one_waits();
}

static void a_lower_one_waits(void)
{
    IPR0 = 0x8040;
    an_equal_one_waits();
}

static void one_that_pends_itself_runs_again(void)
{
    inside = pend_irq_1;
    pend(2);
}

static void a_disabled_one_stays_pending(void)
{
    pend_by(&ISPR, 4);
    show_nvic();
    ICPR = 4;
    show_nvic();
    pend(0);
}

static void pend_nmi(void)
{
    pend_by(&ICSR, 1U << 31);
    show_nvic();
}

static void nmi_ignores_primask_and_waits_for_itself(void)
{
    ASM("cpsid i");
    inside = pend_nmi;
    pend_nmi();
}

static void wfi_ends_under_primask(void)
{
    ASM("cpsid i");
    pend(1);
    ASM("wfi");
    say(" awake");
    ASM("cpsie i; isb");
}

static void pend_sv(void)
{
    pend_by(&ICSR, PENDSVSET);
}

static void svc_then_pendsv(void)
{
    SHPR3 = 0xC00000;
    inside = pend_sv;
    ASM("svc 1");
}

static void call_svc(void)
{
    ASM("svc 2");
}

static void svc_from_a_lower_handler(void)
{
    IPR0 = 0x80;
    SHPR2 = 0x40000000;
    inside = call_svc;
    pend(1);
}

static void the_frame_is_aligned_to_eight(void)
{
    ASM("svc 3; sub sp, #4; svc 3; add sp, #4");
    show("sp", GET("msp"));
}

static void registers_and_flags_come_back(void)
{
    static uint32_t after[4];
    ASM_WITH(after, "movs r1, #11; movs r2, #22; mov r12, r2; movs r2, #33; cmp r1, r2; svc 4\n"
                    "mrs r3, apsr; stm r0!, {r1-r3}; mov r1, r12; str r1, [r0]");
    for (unsigned i = 0; i < 4; i++)
        show("r", after[i]);
}

static void a_thread_on_the_process_stack(void)
{
    IPR0 = 0x80;
    SET("psp", PROCESS_STACK - 4);
    inside = pend_nmi;
    ASM("movs r0, #2; msr control, r0; isb; svc 5; mrs r1, control; movs r0, #0; msr control, r0; "
        "isb");
    show("psp", GET("psp"));
}

static void ccr_after_a_reset(void)
{
    show("ccr", CCR);
}

static void aircr_needs_its_key(void)
{
    show("aircr", AIRCR & 0xFFFF0700);
    AIRCR = 0x12340004;
    SYNC();
}

#if !IS_V6
static void basepri_masks_its_own_level(void)
{
    IPR0 = 0x004080C0;
    SET("basepri", 0x80);
    pend(7);
    SET("basepri_max", 0xC0);
    say(" still");
    SET("basepri", 0xC0);
    say(" lower");
    SET("basepri", 0);
}

static void a_subpriority_orders_but_does_not_preempt(void)
{
    AIRCR = 0x05FA0600;
    IPR0 = 0x002040;
    an_equal_one_waits();
    ASM("cpsid i");
    pend(3);
    ASM("cpsie i; isb");
}

static void basepri_goes_by_group(void)
{
    AIRCR = 0x05FA0600;
    IPR0 = 0x408000;
    SET("basepri", 0xC0);
    pend(6);
}

static void set_faultmask(void)
{
    ASM("cpsid f");
}

static void faultmask_ends_with_a_handler_but_not_with_nmi(void)
{
    inside = set_faultmask;
    pend(1);
    show("faultmask", GET("faultmask"));
    set_faultmask();
    pend(1);
    pend_by(&ICSR, 1U << 31);
    show("faultmask", GET("faultmask"));
    ASM("cpsie f; isb");
}

static void an_unprivileged_thread_cannot_mask(void)
{
    CCR |= 2;
    ISER = 7;
    SET("control", 1);
    ASM("cpsid i");
    pend_by(&STIR, 2);
    SET("control", 0);
    show("control", GET("control") & 7);
}

static void an_it_block_goes_on_after_svc(void)
{
    static uint32_t result;
    ASM_WITH(&result,
             "movs r1, #0; cmp r1, #0; itet eq; svceq 6; addne r1, #1; addeq r1, #2; str r1, [r0]");
    show("r1", result);
}

static void vtor_moves_the_table(void)
{
    for (unsigned i = 0; i < 20; i++)
        R(0x20002400 + 4 * i) = i == 17 ? (uint32_t)on_irq : 0;
    VTOR = 0x20002400;
    pend(2);
}

static void shcsr_pends_a_handler(void)
{
    pend_by(&SHCSR, 1 << 15);
}
#endif

#ifdef __ARM_FP
static void spoil_fpu(void)
{
    ASM("movs r0, #0; vmov s0, r0; vmov s15, r0; vmsr fpscr, r0");
}

static void the_fpu_is_stacked_once_it_is_used(void)
{
    static uint32_t after[3];
    CPACR = 15 << 20;
    ASM("isb; svc 7");
    inside = spoil_fpu;
    ASM_WITH(after,
             "movs r1, #7; vmov s0, r1; vmov s15, r1; mov r1, #0x80000000; vmsr fpscr, r1; svc 7\n"
             "vmov r1, s0; vmov r2, s15; vmrs r3, fpscr; stm r0, {r1-r3}");
    for (unsigned i = 0; i < 3; i++)
        show("fpu", after[i]);
    show("control", GET("control") & 7);
}
#endif

int main(void)
{
    static const struct witness_case cases[] = {
        CASE(equal_priorities_go_by_number),
        CASE(tail_chaining_goes_by_priority),
        CASE(an_equal_one_waits),
        CASE(a_higher_one_preempts),
        CASE(a_lower_one_waits),
        CASE(one_that_pends_itself_runs_again),
        CASE(a_disabled_one_stays_pending),
        CASE(nmi_ignores_primask_and_waits_for_itself),
        CASE(wfi_ends_under_primask),
        CASE(svc_then_pendsv),
        CASE(svc_from_a_lower_handler),
        CASE(the_frame_is_aligned_to_eight),
        CASE(registers_and_flags_come_back),
        CASE(a_thread_on_the_process_stack),
        CASE(ccr_after_a_reset),
        CASE(aircr_needs_its_key),
#if !IS_V6
        CASE(basepri_masks_its_own_level),
        CASE(a_subpriority_orders_but_does_not_preempt),
        CASE(basepri_goes_by_group),
        CASE(faultmask_ends_with_a_handler_but_not_with_nmi),
        CASE(an_unprivileged_thread_cannot_mask),
        CASE(an_it_block_goes_on_after_svc),
        CASE(vtor_moves_the_table),
        CASE(shcsr_pends_a_handler),
#endif
#ifdef __ARM_FP
        CASE(the_fpu_is_stacked_once_it_is_used),
#endif
    };
    run_next_case(cases, sizeof cases / sizeof *cases, 1);
}
