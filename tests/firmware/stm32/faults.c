/* Each cause of a fault, and its near misses, for comparison with QEMU. */
#include "witness.h"

enum {
    UNALIGN_TRP = 1 << 3,
    DIV_0_TRP = 1 << 4,
    ALL_FAULTS = 7 << 16,
    BFARVALID = 1 << 15,
    IT_BITS = 0x0600FC00,
    THUMB = 1 << 24
};

static uint32_t words[16];
static volatile int resumes; /* a fault handler skips the instruction, or else ends the case */
static uint32_t (*volatile inside)(uint32_t exc_return, struct frame *frame);

static void skip_instruction(struct frame *frame)
{
    frame->pc += R8(frame->pc + 1) >= 0xE8 ? 4 : 2;
    frame->xpsr &= ~IT_BITS;
}

uint32_t handle(uint32_t exc_return, struct frame *frame)
{
    uint32_t (*const action)(uint32_t, struct frame *) = inside;
    if (is_last_svc(frame))
        end_case();
    inside = 0;
    say(" (");
    show_entry(exc_return, frame);
#if !IS_V6
    show("cfsr", CFSR);
    show("hfsr", HFSR);
    show("shcsr", SHCSR);
    if (CFSR & BFARVALID)
        show("bfar", BFAR);
    CFSR = CFSR;
    HFSR = HFSR;
#endif
    say(" )");
    if (action)
        return action(exc_return, frame);
    if (GET("ipsr") <= 6 && !resumes)
        end_case();
    if (GET("ipsr") <= 6)
        skip_instruction(frame);
    return exc_return;
}

/* Runs the code with r0 at each of the four alignments, and shows what it has written. */
#define AT_EACH_ALIGNMENT(code)                                                                    \
    for (unsigned offset = 0; offset < 4; offset++) {                                              \
        resumes = 1;                                                                               \
        ASM_WITH((uint32_t)&words[8] + offset, "movs r1, #1; movs r2, #2; movs r3, #3;" code);     \
        show("sum", sum_of_words());                                                               \
    }

static uint32_t sum_of_words(void)
{
    uint32_t sum = 0;
    for (unsigned i = 0; i < 16; i++)
        sum = 3 * sum + words[i];
    return sum;
}

static void single_accesses(void)
{
    AT_EACH_ALIGNMENT(
        "str r2, [r0]; strh r3, [r0, #6]; strb r3, [r0, #9]; ldr r3, [r0, #4]; ldrh r3, [r0]");
    AT_EACH_ALIGNMENT("str r2, [r0, r1]; strh r3, [r0, r2]; ldrsh r3, [r0, r1]; ldrsb r3, [r0, "
                      "r1]; ldr r3, [r0, r2]");
}

static void multiple_accesses(void)
{
    AT_EACH_ALIGNMENT("stm r0!, {r1, r2}; ldm r0!, {r2, r3}");
}

static void sp_has_no_low_bits(void)
{
    static uint32_t seen;
    ASM_WITH(&seen, "mov r2, sp; subs r1, r2, #7; mov sp, r1; push {r0, r2}; pop {r0, r2}; mov r1, "
                    "sp; mov sp, r2; str r1, [r0]");
    show("sp", seen);
    ASM_WITH(&seen, "mov r2, sp; subs r1, r2, #6; msr msp, r1; push {r0, r2}; pop {r0, r2}; mov "
                    "r1, sp; mov sp, r2; str r1, [r0]");
    show("sp", seen);
}

static void accesses_to_no_memory(void)
{
    resumes = 1;
    ASM_WITH(NO_MEMORY, "movs r1, #8; ldr r2, [sp]; ldr r2, [r0, #4]; adds r1, #4; str r1, [r0, "
                        "r1]; ldrb r3, [r0, #3]");
    ASM_WITH(NO_MEMORY, "nop; stm r0!, {r1, r2}; nop; ldm r0!, {r1, r2}");
}

static void instructions_of_larger_cores(void)
{
    resumes = 1;
    /* UDF; then UDIV, MOVW and LDRD; SMULBB and UADD8; and ARMv8-M's LDA. */
    ASM("udf 1");
    ASM_WITH(words, "movs r1, #1; .inst.w 0xFBB1F2F1; .inst.w 0xF2400200; .inst.w 0xE9D02300");
    ASM_WITH(words, ".inst.w 0xFB11F201; .inst.w 0xFA81F241; .inst.w 0xE8D02FAF");
}

static void an_fpu_that_is_off_or_absent(void)
{
    resumes = 1;
    /* VMOV r0, s0; then MRC of coprocessor 5. */
    ASM("movs r1, #1; .inst.w 0xEE100A10; .inst.w 0xEE100510");
}

/* QEMU 7 takes INVSTATE for UNALIGNED unless PC is a multiple of 4, so these cases see to that. */
static void a_jump_to_an_even_address(void)
{
    ASM_WITH((uint32_t)on_irq - 1, "blx r0");
}

static void a_jump_to_no_memory(void)
{
    ASM_WITH(NO_MEMORY + 1, "blx r0");
}

static void a_jump_to_the_system_region(void)
{
    ASM_WITH(0xE0100001, "blx r0");
}

static void svc_under_primask(void)
{
    ASM("cpsid i; svc 1");
}

static uint32_t call_svc(uint32_t exc_return, struct frame *frame)
{
    (void)frame;
    ASM("svc 2");
    return exc_return;
}

static void svc_in_its_own_handler(void)
{
    inside = call_svc;
    ASM("svc 1");
}

static uint32_t clear_thumb_bit(uint32_t exc_return, struct frame *frame)
{
    frame->xpsr &= ~THUMB;
    return exc_return;
}

static void a_frame_without_the_thumb_bit(void)
{
    inside = clear_thumb_bit;
    ASM(".balign 4; nop; svc 1");
}

static void a_full_main_stack(void)
{
    ASM_WITH(NO_MEMORY, "mov sp, r0; push {r0}");
}

static void stacking_into_no_memory(void)
{
    SET("psp", NO_MEMORY);
    ASM("movs r0, #2; msr control, r0; isb; svc 1");
}

static uint32_t lose_process_stack(uint32_t exc_return, struct frame *frame)
{
    (void)frame;
    SET("psp", NO_MEMORY);
    return exc_return | 4;
}

static void unstacking_from_no_memory(void)
{
    inside = lose_process_stack;
    ASM("svc 1");
}

#if !IS_V6
/* QEMU's Cortex-M0 would run what it finds at these two addresses. */
static void a_jump_to_a_peripheral(void)
{
    ASM_WITH(0x40000001, "blx r0");
}

static void an_exc_return_in_a_thread(void)
{
    ASM_WITH(0xFFFFFFF9, "bx r0");
}

static void dual_and_exclusive_accesses(void)
{
    AT_EACH_ALIGNMENT(
        "strd r1, r2, [r0, #-8]; ldrd r2, r3, [r0], #4; stmdb r0, {r1, r2}; ldm r0, {r1-r3}");
    AT_EACH_ALIGNMENT("ldrex r2, [r0, #4]; ldrexh r2, [r0]; ldrexb r2, [r0]; clrex");
}

static void wide_single_accesses(void)
{
    AT_EACH_ALIGNMENT("str r2, [r0, #-3]; strh.w r3, [r0, #5]; ldr r2, [r0, r1, lsl #1]; pld [r0]\n"
                      "ldr r2, [sp, #1]; ldrsh r2, [r0, #-1]!; str r3, [r0], #1");
}

static void unalign_trp(void)
{
    CCR |= UNALIGN_TRP;
    SYNC();
    single_accesses();
    wide_single_accesses();
}

static void div_0_trp(void)
{
    resumes = 1;
    for (unsigned i = 0; i < 3; i++) {
        ASM("movs r0, #0; movs r1, #5; udiv r2, r1, r0; sdiv r2, r0, r1; sdiv r2, r1, r0");
        CCR ^= DIV_0_TRP;
        SYNC();
    }
}

static void faults_in_it_blocks(void)
{
    AT_EACH_ALIGNMENT("cmp r1, #1; ite ne; strdne r2, r3, [r0]; strdeq r1, r3, [r0, #8]");
    resumes = 0;
    ASM_WITH(NO_MEMORY, "cmp r0, r0; ittt eq; addeq r0, #4; streq r0, [r0]; addeq r0, #4");
}

static uint32_t show_words(uint32_t exc_return, struct frame *frame)
{
    show("r1", frame->r1);
    show("sum", sum_of_words());
    end_case();
    return exc_return;
}

static void the_rest_of_an_it_block_does_not_run(void)
{
    inside = show_words;
    ASM_WITH((uint32_t)words + 1, "movs r1, #1; cmp r1, #1; itttt eq; addeq r1, #1; strdeq r1, r1, "
                                  "[r0]; addeq r1, #1; streq r1, [r0, #3]");
}

static void an_unprivileged_thread(void)
{
    resumes = 1;
    SET("control", 1);
    ASM_WITH(&ISER, "movs r1, #1; str r1, [r0]; ldr r1, [r0]");
    ASM_WITH(0xE000E010, "ldr r1, [r0]");
    ASM_WITH(&STIR, "movs r1, #1; str r1, [r0]");
}

static void a_masked_fault_escalates(void)
{
    resumes = 1;
    SHPR1 = 0x800000;
    SET("basepri", 0xC0);
    ASM("udf 1");
    SET("basepri", 0x80);
    ASM("udf 2");
    SET("basepri", 0);
    ASM("cpsid i; udf 3");
}

static uint32_t fault_again(uint32_t exc_return, struct frame *frame)
{
    (void)frame;
    ASM_WITH(NO_MEMORY, "ldr r0, [r0]");
    return exc_return;
}

static void a_fault_in_a_handler_of_the_same_priority(void)
{
    inside = fault_again;
    ASM("svc 1");
}

static void a_fault_in_a_lower_handler(void)
{
    SHPR2 = 0x80000000;
    a_fault_in_a_handler_of_the_same_priority();
}

static void a_vector_without_the_thumb_bit(void)
{
    for (unsigned i = 0; i < 16; i++)
        R(0x20002400 + 4 * i) = (uint32_t)on_irq - (i == 11);
    VTOR = 0x20002400;
    ASM("dsb; svc 1");
}

static uint32_t set_ipsr(uint32_t exc_return, struct frame *frame)
{
    frame->xpsr |= 15;
    return exc_return;
}

static void a_threads_frame_with_an_exception_number(void)
{
    inside = set_ipsr;
    ASM("svc 1");
}
#endif

#if __ARM_ARCH == 7
static uint32_t flip_bits;

static uint32_t spoil_exc_return(uint32_t exc_return, struct frame *frame)
{
    (void)frame;
    return exc_return ^ flip_bits;
}

static void a_reserved_exc_return(void)
{
    flip_bits = 2;
    inside = spoil_exc_return;
    ASM("svc 1");
}

static void a_return_to_a_handler_that_is_not_there(void)
{
    flip_bits = 8;
    inside = spoil_exc_return;
    ASM("svc 1");
}

static uint32_t nest_and_return_to_thread(uint32_t exc_return, struct frame *frame)
{
    (void)frame;
    a_return_to_a_handler_that_is_not_there();
    return exc_return;
}

static void a_return_to_the_thread_from_a_nested_handler(void)
{
    IPR0 = 0x80;
    inside = nest_and_return_to_thread;
    ISER = 1;
    pend_by(&ISPR, 1);
}
#endif

#ifdef __ARM_FP
static void fpu_accesses(void)
{
    CPACR = 15 << 20;
    ASM("isb; movs r0, #9; vmov s0, r0; vmov s1, r0");
    AT_EACH_ALIGNMENT("vstr s0, [r0, #-4]; vldr s2, [r0]; vstr d0, [r0, #8]; vldm r0, {s2-s4}; "
                      "vstmdb r0!, {s0-s1}");
    /* VADD.F64, which needs double precision. */
    ASM(".inst.w 0xEE300B00");
}

static void an_fpu_for_privileged_code_only(void)
{
    CPACR = 5 << 20;
    ASM("isb; vmov r0, s0");
    say(" allowed");
    SET("control", 1);
    ASM("vmov r0, s0");
}
#endif

#if IS_V8
static void a_stack_limit(void)
{
    SET("psp", PROCESS_STACK);
    SET("psplim", PROCESS_STACK - 64);
    ASM("movs r0, #2; msr control, r0; isb; sub sp, #16; sub sp, #64");
}
#endif

static const struct witness_case cases[] = {
    CASE(single_accesses),
    CASE(multiple_accesses),
    CASE(sp_has_no_low_bits),
    CASE(accesses_to_no_memory),
    CASE(instructions_of_larger_cores),
    CASE(an_fpu_that_is_off_or_absent),
    CASE(a_jump_to_an_even_address),
    CASE(a_jump_to_no_memory),
    CASE(a_jump_to_the_system_region),
    CASE(svc_under_primask),
    CASE(svc_in_its_own_handler),
    CASE(a_frame_without_the_thumb_bit),
    CASE(a_full_main_stack),
    CASE(stacking_into_no_memory),
    CASE(unstacking_from_no_memory),
#if !IS_V6
    CASE(a_jump_to_a_peripheral),
    CASE(an_exc_return_in_a_thread),
    CASE(dual_and_exclusive_accesses),
    CASE(wide_single_accesses),
    CASE(unalign_trp),
    CASE(div_0_trp),
    CASE(faults_in_it_blocks),
    CASE(the_rest_of_an_it_block_does_not_run),
    CASE(an_unprivileged_thread),
    CASE(a_masked_fault_escalates),
    CASE(a_fault_in_a_handler_of_the_same_priority),
    CASE(a_fault_in_a_lower_handler),
    CASE(a_vector_without_the_thumb_bit),
    CASE(a_threads_frame_with_an_exception_number),
#endif
#if __ARM_ARCH == 7
    CASE(a_reserved_exc_return),
    CASE(a_return_to_a_handler_that_is_not_there),
    CASE(a_return_to_the_thread_from_a_nested_handler),
#endif
#ifdef __ARM_FP
    CASE(fpu_accesses),
    CASE(an_fpu_for_privileged_code_only),
#endif
#if IS_V8
    CASE(a_stack_limit),
#endif
};

/* All cases run with HardFault alone, and then with the other fault handlers enabled. */
int main(void)
{
    const unsigned count = sizeof cases / sizeof *cases;
    if (!IS_V6 && NEXT_CASE >= count)
        SHCSR = ALL_FAULTS;
    run_next_case(cases, count, IS_V6 ? 1 : 2);
}
