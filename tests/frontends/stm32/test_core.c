/* Exceptions, clocks, sleeps, inputs, restarts and stalls. */
#include "tests/frontends/stm32/build.h"

#define ONE_IRQ "volatile int count; void on_irq(void) { count++; %s; }"

/* When firmware reaches its breakpoint. */
static double ms_of(const char *family, const char *handlers, const char *body)
{
    assert_contains(
        run_snippet(family, handlers, text_of("%s; __asm(\"bkpt 0\")", body), "--json r.json").out,
        "breakpoint");
    return number_from(run("jq .time_s r.json")) * 1000;
}

TEST(a_scheduler_keeps_each_tasks_floats)
{
    static const char *const families[] = {"F4", "U5"};
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        build(families[i], FIRMWARE "/scheduler.c");
        assert_contains(
            shell("segsim stm32 f.elf --mcu stm32%s --chip pca8561a 2>&1", families[i]).out,
            "sums right");
    }
}

TEST(priorities_and_basepri_decide_what_runs)
{
    assert_contains(
        run_snippet("F1",
                    "void on_irq(void) { if (R8(0xE000ED04) == 17) { say(\"<\"); "
                    "R(0xE000E200) = 4; __asm(\"isb\"); say(\">\"); } else say(\"2\"); }",
                    "R8(0xE000E401) = 0x80; R8(0xE000E402) = 0x40; R(0xE000E100) = 6; "
                    "__asm(\"msr basepri, %0\" :: \"r\"(0x80)); R(0xE000E200) = 2;"
                    "__asm(\"isb\"); say(\"masked\"); __asm(\"msr basepri, %0; isb\" :: "
                    "\"r\"(0)); say(\"end\")",
                    "")
            .out,
        "masked<2>end");
}

TEST(the_pll_is_switched_on_by_bit_band_and_drives_systick)
{
    /* 16 MHz / 16 * 336 / 2 */
    assert_near(ms_of("F4", "volatile int ticks; void on_systick(void) { ticks++; }",
                      "R(RCC + 4) = 336 << 6 | 16; R(0x42470060) = 1; while (!(R(RCC) >> 25 & 1)); "
                      "R(RCC + 8) = 2;"
                      "R(0xE000E014) = 167999; R(0xE000E010) = 7; while (ticks < 2000)"),
                2000, 0.1);
}

/*
 * The code is MOVS R0, #i and BX LR. After ten stores to its page, Unicorn keeps a bitmap of where
 * the code is. It would leak that at the end, if the last store did not discard the code.
 */
TEST(code_in_ram_runs_as_it_was_last_written)
{
    assert_contains(run_snippet("F4", "volatile uint16_t code[2] = {0, 0x4770}, sum;",
                                "for (int i = 1; i <= 100; i++) {"
                                "  code[0] = 0x2000 | i; __asm(\"dsb; isb\");"
                                "  for (int k = 0; k < i; k++)"
                                "    sum += ((int (*)(void))((uint32_t)code | 1))() == i;"
                                "} code[0] = 0; say(sum == 5050 ? \"all fresh\" : \"stale\")",
                                "")
                        .out,
                    "all fresh");
}

TEST(a_timer_ticks)
{
    assert_near(
        ms_of("G0", text_of(ONE_IRQ, "R(0x40001010) = 0"),
              "R(RCC + APB1) = 16; R(0x40001028) = 15; R(0x4000102C) = 999; R(0x40001014) = 1;"
              "R(0x40001010) = 0; R(0x4000100C) = 1; R(0x40001000) = 1; enable_irq(17); while "
              "(count < 50) __asm(\"wfi\")"),
        50, 0.1);
}

TEST(the_rtc_and_lptim_end_a_stop_mode_in_which_systick_stands_still)
{
    assert_near(ms_of("L4", text_of(ONE_IRQ, "R(0x40010414) = 1 << 20"),
                      "R(RCC + 0x90) = 0x8101; R(0x40002824) = 0xCA; R(0x40002824) = 0x53;"
                      "R(0x40002814) = 1023; R(0x40002808) = 0x4400; R(0x40010400) = R(0x40010408) "
                      "= 1 << 20; enable_irq(3);"
                      "R(0xE000E014) = 3999; R(0xE000E010) = 7; R(0xE000ED10) = 4; __asm(\"wfi\")"),
                500, 0.2);
    assert_near(ms_of("U5", text_of(ONE_IRQ, "R(0x46004404) = 1"),
                      "R(RCC + 0xF0) = 1; R(RCC + 0xE8) = 3 << 10; R(RCC + 0xA8) = 1 << 11; "
                      "R(0x46004410) = 1;"
                      "R(0x46004408) = 1; R(0x46004418) = 65535; R(0x46004414) = 8192; "
                      "R(0x46004410) = 5; enable_irq(67); R(0xE000ED10) = 4; __asm(\"wfi\")"),
                250, 0.2);
}

TEST(only_the_u5_sets_its_wake_up_timer_without_the_key)
{
    /* 1024 counts of 32768 Hz / 16 */
    assert_near(ms_of("U5", text_of(ONE_IRQ, "R(0x4600785C) = 4"),
                      "R(RCC + 0xA8) = 1 << 21;"
                      "R(RCC + 0xF0) = 0x8101; R(0x46007814) = 1023; R(0x46007818) = 0x4400;"
                      "enable_irq(2); R(0xE000ED10) = 4; __asm(\"wfi\")"),
                500, 0.2);
    assert_contains(
        run_snippet("G0", text_of(ONE_IRQ, "R(0x4000285C) = 4"),
                    "R(RCC + 0x3C) = 1 << 10;"
                    "R(RCC + 0x5C) = 0x8101; R(0x40002814) = 1023; R(0x40002818) = 0x4400;"
                    "enable_irq(2); R(0xE000ED10) = 4; __asm(\"wfi; bkpt 0\")",
                    "")
            .out,
        "it has not set the display up yet, so see what should wake it");
}

TEST(the_watchdog_and_software_reset_and_say_so)
{
    /* 4096 counts of 40 kHz / 4 */
    assert_near(
        ms_of("F0", "", "if (!(R(RCC + 0x24) >> 29 & 1)) { R(0x40003000) = 0xCCCC; for (;;); }"),
        409.6, 0.5);
    assert_contains(
        run_snippet("L1", "",
                    "if (!(R(RCC + 0x34) >> 28 & 1)) { R(0xE000ED0C) = 0x05FA0004; for (;;); }", "")
            .out,
        "the firmware reset the CPU at");
}

TEST(a_scenario_reaches_exti_the_adc_and_the_uart)
{
    write_file("s.scn", "button B PA0\n analog PA1 1.65V\n wait 5ms\n press B 5ms\n within 1s "
                        "expect serial \"h\"\n serial \"a\"\n within 1s expect serial \"b\"\n");
    const struct outcome outcome = run_snippet(
        "F4",
        "void on_irq(void) { R(0x40013C14) = 1; R(0x40012034) = 1; R(0x40012008) = 0x40000001;"
        "while (!(R(0x40012000) & 2)); R(USART2 + 4) = R(0x4001204C) / 2 - 1023 < 2 ? 'h' : '?'; }",
        "set_mode(GPIOA, 0, 0, 0); R(RCC + APB1) = 1 << 17; R(RCC + APB2) = 1 << 8; R(USART2 + 8) "
        "= 139; R(USART2 + 12) = 0x200C;"
        "R(0x40013C00) = R(0x40013C0C) = 1; enable_irq(6); for (;;) if (R(USART2) & 0x20) R(USART2 "
        "+ 4) = R(USART2 + 4) + 1",
        "--scenario s.scn");
    assert_contains(outcome.out, "hb");
    assert_int_equal(outcome.status, 0);
}

TEST(flash_is_programmed_only_when_unlocked)
{
    const char *out =
        run_snippet("F1", "",
                    "R(0x08004000) = 1; R(0x40022004) = 0x45670123; R(0x40022004) = 0xCDEF89AB; "
                    "R(0x40022010) = 1; R(0x08004004) = 2;"
                    "R(0xE0000000) = R(0x08004000) == ~0U && R(0x08004004) == 2 ? 0x0A4B4F : '?'",
                    "")
            .out;
    assert_contains(out, "OK\n");
    assert_contains(out, "wrote to 08004000h");
}

TEST(a_stall_gives_the_stub_that_gets_past_it)
{
    static const char body[] = "while (!(R(0x40006404) & 0x400)); say(\"got through\")";
    const char *out = run_snippet("F1", "", body, "--for 100ms").out;
    assert_contains(out, "in main() waits for the register at 40006404h");
    assert_contains(out, "'stub 40006404 00000400'");
    write_file("s.scn", "stub 40006404 00000400\n");
    assert_contains(run_snippet("F1", "", body, "--scenario s.scn").out, "got through");
    assert_contains(run_snippet("G0", "", "enable_irq(5); R(0xE000E200) = 32; for (;;)", "").out,
                    "in the handler of IRQ 5");
}

TEST(a_wait_that_was_just_timing_out_is_still_reported)
{
    /* The first wait to seem long has only two reads left. */
    assert_contains(
        run_snippet("F1",
                    "__attribute__((noipa)) void await(int n) { while (!(R(0x40006404) & 4) "
                    "&& --n); }",
                    "await(8); for (volatile int i = 0; i < 2000; i++); await(2); await(5000)", "")
            .out,
        "'stub 40006404 00000004'");
}

TEST(no_firmware_makes_a_time_slice_endless)
{
    /* A looping DMA list that needs no request feeds a UART, whose every frame sets it off again.
     */
    run_snippet(
        "U5", "",
        "R(RCC + AHB) = 1; R(RCC + APB1) = 1 << 17; R(USART2 + 12) = 35; R(USART2 + 8) = 0x80;"
        "R(USART2) = 9; R(0x20001000) = R(0x400200CC) = 0x00011000; R(0x40020050) = 0x20000000;"
        "R(0x40020094) = 0x200; R(0x40020098) = 100; R(0x4002009C) = 0x20001800;"
        "R(0x400200A0) = USART2 + 0x28; R(0x40020064) = 1; for (;;) __asm(\"wfi\")",
        "--for 100ms --quiet >bytes");
    /* Each byte takes at least 2 of the 400000 cycles. */
    assert_in_range(number_from(run("wc -c <bytes")), 10000, 200000);
    /* The longest blocks of instructions that there are, all waiting for what is not modelled. */
    assert_contains(
        run_snippet("F4", "",
                    "for (;;) __asm volatile(\".rept 500; ldm %0, {r1-r6}; .endr\" :: "
                    "\"r\"(0x5FFF0000) : \"r1\", \"r2\", \"r3\", \"r4\", \"r5\", \"r6\")",
                    "--for 5ms")
            .out,
        "5 ms simulated");
}

TEST(a_loop_that_lifts_its_mask_for_a_moment_is_interrupted)
{
    assert_near(ms_of("L4", "volatile int ticks; void on_systick(void) { ticks++; }",
                      "R(0xE000E014) = 39999; R(0xE000E010) = 7; __asm(\"cpsid i\"); while (ticks "
                      "< 20) __asm volatile(\"cpsie i; isb; cpsid i\")"),
                200, 0.1);
}

TEST(only_the_larger_cores_count_cycles)
{
    static const char body[] =
        "R(0xE000EDFC) = 1 << 24; R(0xE0001000) = 1; __asm(\"isb\"); __asm(\"isb\");"
        "say(R(0xE0001004) ? \"counts\" : \"stands\")";
    assert_contains(run_snippet("F1", "", body, "").out, "counts");
    const char *out = run_snippet("G0", "", body, "").out;
    assert_contains(out, "stands");
    assert_contains(out, "starts CYCCNT, which a Cortex-M0 or M0+ lacks");
}

TEST(calib_is_the_reference_manuals)
{
    /* RM0091, RM0008 and RM0090, each under "SysTick calibration value register". */
    static const char *const cases[][2] = {{"F0", "6000"}, {"F1", "9000"}, {"F4", "18750"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(
            run_snippet(
                cases[i][0], "",
                text_of(
                    "R(0xE000E01C) = 1; if ((R(0xE000E01C) & 0xFFFFFF) == %s) say(\"as given\")",
                    cases[i][1]),
                "")
                .out,
            "as given");
}

TEST(an_enabled_mpu_is_not_modelled)
{
    assert_contains(run_snippet("F4", "", "R(0xE000ED94) = 5", "--json r.json").out,
                    "uses the MPU, which segsim does not model");
    assert_contains(run("jq -r .findings[].id r.json"), "not-modelled");
    assert_lacks(run_snippet("F4", "", "R(0xE000ED94) = 4", "").out, "MPU");
}

#define RESTARTS                                                                                   \
    "jq -r '.findings[] | select(.id == \"restart\") | .severity + \": \" + .message' r.json"
#define JUMP_ONCE "if (!R(0x20002000)++) ((void (*)(void))R(0x08000004))()"

TEST(a_jump_to_the_reset_handler_is_a_restart)
{
    run_snippet("F1", "", JUMP_ONCE "; say(\"twice\")", "--json r.json");
    assert_contains(run(RESTARTS), "note: the code at 0x");
    assert_contains(run(RESTARTS), "in main() jumped to the reset handler");
    /* A reset handler may well begin with its main loop. */
    write_file("f.s",
               ".syntax unified; .section .vectors; .word 0x20001000, start; .text; .thumb_func\n"
               "start: adds r0, #1; cmp r0, #9; bne start; b .\n");
    run("arm-none-eabi-gcc -mcpu=cortex-m3 -nostdlib -T" FIRMWARE "/flash.ld f.s -o f.elf && "
        "segsim stm32 f.elf --mcu stm32f1 --chip pca8561a --json r.json");
    assert_string_equal(run(RESTARTS), "");
}

TEST(an_interrupt_without_a_handler_is_a_warning)
{
    static const char timer[] = "R(RCC + APB1) = 1; R(0x4000002C) = 999; R(0x4000000C) = 1; "
                                "R(0x40000000) = 1; enable_irq(28);";
    static const char watchdog[] = "if (!R(0x20002000)++) { R(0x40003000) = 0xCCCC; %s for (;;); }";
    run_snippet("F1", "void on_irq(void) { " JUMP_ONCE "; }", text_of("%s for (;;)", timer),
                "--for 5ms --json r.json");
    assert_contains(run(RESTARTS), "warning: IRQ 28 (TIM2) restarted the firmware");
    assert_contains(run_snippet("F1", "", text_of("%s for (;;)", timer), "").out,
                    "in the handler of IRQ 28 (TIM2)");
    run_snippet("F1", "", text_of(watchdog, timer), "--json r.json");
    assert_contains(run(RESTARTS), "warning: the watchdog reset a CPU that had stalled at");
    run_snippet("F1", "void on_irq(void) { say(\"I give up\"); for (;;); }",
                text_of(watchdog, timer), "--json r.json");
    assert_lacks(run(RESTARTS), "warning");
}

/* Each has DMA1 put something into `value`, and raises PB0 once that is above 100. */
#define ON_VALUE "set_mode(GPIOB, 0, OUTPUT, 0); while (value <= 100); set_pin(GPIOB, 0, 1)"
#define FROM_ADC(ccr)                                                                              \
    "R(RCC + AHB) |= 1; R(RCC + APB2) = 1 << 9; R(0x40020010) = 0x4001244C; R(0x40020014) = "      \
    "(uint32_t)&value;"                                                                            \
    "R(0x4002000C) = 1; R(0x40020008) = " ccr                                                      \
    "; R(0x40012434) = 1; R(0x40012408) = 0x103; R(0x40012408) = 0x103;"
#define FROM_UART                                                                                  \
    "R(RCC + AHB) |= 1; R(RCC + APB1) = 1 << 17; R(0x40020074) = USART2 + 4; R(0x40020078) = "     \
    "(uint32_t)&value;"                                                                            \
    "R(0x40020070) = 1; R(0x4002006C) = 1; R(USART2 + 8) = 69; R(USART2 + 0x14) = 0x40; R(USART2 " \
    "+ 12) = 0x2004;"

TEST(firmware_has_not_ended_while_dma_can_change_its_ram)
{
    static const char *const cases[][3] = {
        {FROM_ADC("0x521") ON_VALUE, "analog PA1 3V", "analog PA1 0.05V"},
        {FROM_UART ON_VALUE, "serial \"z\"", "serial \"A\""}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        for (unsigned is_low = 0; is_low < 2; is_low++) {
            write_file("s.scn",
                       text_of("analog PA1 0V\n wait 20ms\n %s\n for 20ms expect pin PB0 0\n",
                               cases[i][1 + is_low]));
            const struct outcome outcome =
                run_snippet("F1", "volatile uint16_t value;", cases[i][0], "--scenario s.scn");
            assert_int_equal(outcome.status, !is_low);
        }
}

TEST(firmware_has_ended_once_its_dma_is_over)
{
    run_snippet("F1", "volatile uint16_t value;", FROM_ADC("0x501") ON_VALUE, "--json r.json");
    assert_true(number_from(run("jq .time_s r.json")) < 1);
}

RUN_TESTS(T(a_loop_that_lifts_its_mask_for_a_moment_is_interrupted),
          T(a_scheduler_keeps_each_tasks_floats), T(priorities_and_basepri_decide_what_runs),
          T(the_pll_is_switched_on_by_bit_band_and_drives_systick),
          T(code_in_ram_runs_as_it_was_last_written), T(a_timer_ticks),
          T(the_rtc_and_lptim_end_a_stop_mode_in_which_systick_stands_still),
          T(the_watchdog_and_software_reset_and_say_so),
          T(a_scenario_reaches_exti_the_adc_and_the_uart),
          T(flash_is_programmed_only_when_unlocked), T(only_the_larger_cores_count_cycles),
          T(calib_is_the_reference_manuals), T(an_enabled_mpu_is_not_modelled),
          T(a_jump_to_the_reset_handler_is_a_restart),
          T(an_interrupt_without_a_handler_is_a_warning),
          T(firmware_has_not_ended_while_dma_can_change_its_ram),
          T(firmware_has_ended_once_its_dma_is_over), T(a_stall_gives_the_stub_that_gets_past_it),
          T(only_the_u5_sets_its_wake_up_timer_without_the_key),
          T(a_wait_that_was_just_timing_out_is_still_reported),
          T(no_firmware_makes_a_time_slice_endless))
