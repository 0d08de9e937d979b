/* What a fault does to the run. test_witness.c compares what the firmware sees of it with QEMU. */
#include "tests/frontends/stm32/build.h"

/* Assembly, with the label `culprit` at the instruction that should fault. */
#define CODE(text)                                                                                 \
    "__asm volatile(\".syntax unified; " text "\" ::: \"r0\", \"r1\", \"r2\", \"r3\", \"memory\")"
#define RAM_AT(offset) "ldr r0, =0x20001000 + " offset "; "
#define CCR "ldr r3, =0xE000ED14; "

static void assert_crash(struct outcome outcome, const char *cause)
{
    assert_int_equal(outcome.status, 1);
    assert_contains(outcome.out, cause);
    const char *out = text_of("%s", strstr(outcome.out, "crashed at"));
    assert_contains(
        out,
        text_of("0x%s in main()",
                run("arm-none-eabi-nm f.elf | awk '$3 == \"culprit\" { print toupper($1) }'")));
}

static void assert_no_fault(struct outcome outcome)
{
    assert_lacks(outcome.out, "fault");
    assert_int_equal(outcome.status, 0);
}

TEST(a_fault_whose_handler_loops_is_a_crash_at_its_instruction)
{
    static const char *const cases[][3] = {
        {"F4", CODE("ldr r0, =0x30000000; nop; culprit: str r0, [r0]"), "wrote to 0x30000000"},
        {"F1", CODE("ldr r0, =0x23000000; nop; culprit: ldr r0, [r0]"),
         "bit-band alias with no memory"},
        {"F0", CODE(RAM_AT("1") "culprit: ldr r0, [r0]"), "unaligned"},
        {"F1", CODE(RAM_AT("2") "culprit: ldrd r2, r3, [r0]"), "unaligned access to 0x20001002"},
        {"F1", CODE(RAM_AT("2") "culprit: strex r1, r2, [r0]"), "unaligned access to 0x20001002"},
        {"F1",
         CODE("ldr r0, 1f; culprit: ldm r0, {r1, r2}; b 2f; .balign 4; 1: .word 0x20001002; 2:"),
         "unaligned"},
        {"L4", CODE("nop; culprit: vmov s0, r0"), "CPACR"},
        {"F1", CODE("nop; culprit: udf 0"), "no instruction"},
        {"G0", CODE("nop; culprit: .inst.n 0xB100"), "no instruction"},
        {"G0", CODE("nop; culprit: .inst.n 0xBF08; nop"), "no instruction"},
        {"F1", CODE("movs r0, #0; culprit: blx r0"), "0x00000000, an even address"},
        {"F1", CODE("ldr r0, =0x40000001; culprit: blx r0"), "0x40000000, where there is no code"},
        {"F1", CODE(CCR "movs r0, #1; msr control, r0; isb; nop; culprit: ldr r0, [r3]"),
         "unprivileged"},
        {"F1", CODE("ldr r0, =0x20000000; mov sp, r0; culprit: push {r0}"), "wrote to 0x1FFFFFFC"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_crash(run_snippet(cases[i][0], "", cases[i][1], "--json r.json"), cases[i][2]);
        assert_true(number_from(run("jq .time_s r.json")) < 0.001);
    }
}

TEST(a_trap_holds_from_the_next_instruction_on)
{
    static const char unaligned[] =
        CODE(CCR RAM_AT("1") "movs r1, #%d; str r1, [r3]; culprit: ldrh r1, [r0]");
    static const char divides[] =
        CODE(CCR "movs r0, #0; str r0, [r3]; movs r1, #%d; str r1, [r3]; culprit: udiv r1, r1, r0");
    assert_crash(run_snippet("F1", "", text_of(unaligned, 8), ""), "UNALIGN_TRP");
    assert_no_fault(run_snippet("F1", "", text_of(unaligned, 16), ""));
    assert_crash(run_snippet("F1", "", text_of(divides, 16), ""), "DIV_0_TRP");
    assert_no_fault(run_snippet("F1", "", text_of(divides, 8), ""));
}

TEST(a_base_that_goes_wrong_in_a_loop_is_noticed)
{
    /* Before the access and after it, and by each kind of instruction. r1 is 1 in the last rounds.
     */
    static const char *const changes[] = {
        "adds r0, r0, r1",
        "add r0, r1",
        "orrs r0, r1",
        "eor r0, r0, r1",
        "mla r0, r1, r1, r0",
        "umlal r0, r12, r1, r1",
        "adds r3, r0, r1; push {r3}; pop {r0}",
        "adds r3, r0, r1; str r3, [sp, #-8]; ldrd r0, r3, [sp, #-8]"};
    static const char loop[] =
        CODE(RAM_AT("0") "movs r2, #0; b 1f; 1: adds r2, #1; lsrs r1, r2, #7; %s;"
                         "culprit: ldrd r3, r12, [r0]; %s; cmp r2, #%d; bne 1b");
    for (size_t i = 0; i < COUNT_OF(changes); i++)
        assert_crash(
            run_snippet("F1", "",
                        text_of(loop, i % 2 ? changes[i] : "", i % 2 ? "" : changes[i], 130), ""),
            "0x20001001");
    assert_no_fault(run_snippet("F1", "", text_of(loop, changes[0], "", 127), ""));
}

TEST(faults_are_still_seen_among_very_many_checks)
{
    /* More than there are hooks, and than the table of hooked instructions holds. */
    static const char body[] = "R(0xE000ED14) |= 8; for (volatile int i = 0; i < 3; i++) "
                               "__asm volatile(\"culprit: ldr r1, [%%0]; .rept 14000; ldrh r1, "
                               "[%%0]; .endr\" :: \"l\"(0x20001000 + i / 2 * %d) : \"r1\")";
    assert_crash(run_snippet("F1", "", text_of(body, 2), ""), "0x20001002");
    assert_no_fault(run_snippet("F1", "", text_of(body, 4), ""));
}

TEST(a_handler_that_never_returns_is_a_crash_whatever_it_does)
{
    static const char *const handlers[] = {
        "for (volatile int i = 0;; i++)",
        "for (;;) __asm(\"wfi\")",
        "__asm(\"bkpt 0\")",
        "__asm(\"udf 0\")",
        "R(0x40003000) = 0xCCCC; for (;;)",
        "R(0x40003000) = 0xCCCC; while (!R(GPIOA + 8))",
        "__asm(\"movs r0, #0x18; ldr r1, =0x20026; bkpt 0xAB\")"};
    for (size_t i = 0; i < COUNT_OF(handlers); i++)
        assert_crash(
            run_snippet("F1", text_of("void on_fault(void) { say(\"taken\"); %s; }", handlers[i]),
                        "if (!R(0x20002000)++) " CODE(RAM_AT("1") "culprit: ldm r0, {r1, r2}"),
                        i ? "" : "--for 10ms"),
            "unaligned");
}

TEST(a_fault_that_the_firmware_gets_over_is_a_warning)
{
    static const char *const cases[][2] = {
        {"__attribute__((naked)) void on_fault(void) { __asm(\"ldr r0, [sp, #24]; adds r0, #2; str "
         "r0, [sp, #24]; bx lr\"); }",
         "handler returned"},
        {"void on_fault(void) { R(0xE000ED0C) = 0x05FA0004; for (;;); }",
         "handler reset the chip"}};
    static const char body[] = "if (!R(0x20002000)++) __asm(\"udf 0\"); say(\"went on\")";
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const struct outcome outcome = run_snippet("F1", cases[i][0], body, "--json r.json");
        assert_contains(outcome.out, "went on");
        assert_int_equal(outcome.status, 0);
        const char *finding =
            run("jq -r '.findings[] | select(.id == \"fault\") | .severity + .message' r.json");
        assert_contains(finding, "warningthe CPU faulted at 0x");
        assert_contains(finding, "in main()");
        assert_contains(finding, cases[i][1]);
    }
}

TEST(a_vector_that_is_no_handler_is_named)
{
    const struct outcome outcome =
        run_snippet("F1", "", "R(0xE000ED08) = 0x20002000; R(0xE000ED04) = 1 << 26; for (;;)", "");
    assert_contains(outcome.out, "the vector of SysTick is 0x00000000");
    assert_int_equal(outcome.status, 1);
}

TEST(bfhfnmign_lets_code_under_faultmask_probe_for_memory)
{
    static const char body[] = "R(0xE000ED14) |= %d; __asm(\"cpsid f\");" CODE(
        "ldr r0, =0x30000000; culprit: ldr r0, [r0]") "; if (R(0xE000ED28) == 0x8200) "
                                                      "say(\"absent\")";
    const struct outcome outcome = run_snippet("F1", "", text_of(body, 0x100), "");
    assert_contains(outcome.out, "absent");
    assert_no_fault(outcome);
    assert_crash(run_snippet("F1", "", text_of(body, 0), ""), "read 0x30000000");
}

RUN_TESTS(T(a_fault_whose_handler_loops_is_a_crash_at_its_instruction),
          T(a_trap_holds_from_the_next_instruction_on),
          T(a_base_that_goes_wrong_in_a_loop_is_noticed),
          T(faults_are_still_seen_among_very_many_checks),
          T(a_handler_that_never_returns_is_a_crash_whatever_it_does),
          T(a_fault_that_the_firmware_gets_over_is_a_warning),
          T(a_vector_that_is_no_handler_is_named),
          T(bfhfnmign_lets_code_under_faultmask_probe_for_memory))
