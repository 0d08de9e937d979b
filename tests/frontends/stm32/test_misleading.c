/* Firmware on an F1 that invites a wrong diagnosis. */
#include "tests/frontends/stm32/build.h"

#define HT1621 "segsim stm32 f.elf --mcu stm32f103 --chip ht1621 --for 100ms </dev/null "
#define WIRES "--wire cs=PB0,wr=PB1,rd=PB2,data=PB3 "
#define SET_UP_UART "R(RCC + APB2) |= 1 << 14; R(0x40013808) = 833; R(0x4001380C) = 0x2008;"
/* HSE times the PLL's factor, with those bits of CFGR. */
#define USE_PLL(cfgr)                                                                              \
    "R(RCC) |= 1 << 16; R(RCC + 4) = 1 << 16 | " cfgr "; R(RCC) |= 1 << 24; R(RCC + 4) |= 2;"

TEST(pins_that_jtag_has_do_not_drive)
{
    build("F1", FIRMWARE "/ht1621.c -DKEEPS_JTAG");
    const char *said = shell(HT1621 WIRES "--expect 'lit none'").err;
    assert_contains(said, "warning: the firmware drives PB3 to no effect");
    assert_contains(said, "1 of 1 expectation met");
    assert_lacks(shell(HT1621).err, "give --wire");
    build("F1", FIRMWARE "/ht1621.c");
    assert_lacks(shell(HT1621 WIRES).err, "bus-setup");
}

TEST(another_devices_bytes_under_the_default_chip_select_get_one_finding)
{
    /* A flash on SPI1 and PA4 is read, long before the display is set up. */
    write_file("f.c", "#include \"chip.h\"\nint display(void);\n#undef main\n"
                      "int main(void) { R(RCC + APB2) = 0x1004; set_pin(GPIOA, 4, 1);"
                      "R(GPIOA) = 0xA4A24444; R(0x40013000) = 0x35C; set_pin(GPIOA, 4, 0);"
                      "for (int i = 0; i < 4; i++) { R(0x4001300C) = i ? 0xFF : 3;"
                      "while (!(R(0x40013008) & 1)) {} (void)R(0x4001300C); }"
                      "set_pin(GPIOA, 4, 1); for (volatile int i = 0; i < 100000; i++) {}"
                      "if (DRAWS) display(); for (;;) R(GPIOA + 0x10) = 1; }\n");
    run("{ echo '#define main display'; cat " FIRMWARE "/ht1621.c; } >d.c");
    for (int draws = 0; draws < 2; draws++) {
        build("F1", text_of("-DDRAWS=%d f.c d.c", draws));
        const char *said = shell("segsim stm32 f.elf --mcu stm32f103 --chip ht1621 --for 700ms "
                                 "--strict </dev/null")
                               .err;
        check_contains(said, "--wire wr=PB1,data=PB3,cs=PB0,rd=PB2 [wrong-pins]", draws, __FILE__,
                       __LINE__);
        check_contains(said, "[unknown-command]", !draws, __FILE__, __LINE__);
        assert_contains(said, "f.elf: FAILED");
    }
}

TEST(a_uart_that_sends_all_the_time_is_no_stall)
{
    static const char sends[] = "R(0x40013804) = 'a'; while (!(R(0x40013800) & 0x40)) {}";
    assert_lacks(
        run_snippet("F1", "", text_of(SET_UP_UART "for (;;) { %s }", sends), "--for 100ms").out,
        "[stalled]");
    /* This waits for a byte that never comes. */
    assert_contains(run_snippet("F1", "",
                                text_of(SET_UP_UART "%s while (!(R(0x40013800) & 0x20)) {}", sends),
                                "--for 100ms")
                        .out,
                    "[stalled]");
}

TEST(the_cpus_speed_is_given_after_the_ahb_prescaler)
{
    assert_contains(run_snippet("F1", "", USE_PLL("7 << 18 | 8 << 4"), "").out, "ran at 36 MHz");
    assert_contains(run_snippet("F1", "", USE_PLL("7 << 18"), "").out, "ran at 72 MHz");
}

/* gd32f10x_rcu.h: RCU_PLL_MUL27 is bit 27 and 10 in PLLMF, and bit 17 halves the crystal. */
TEST(a_gd32f103_has_the_larger_factors_of_its_pll)
{
    assert_contains(run_snippet("F1", "", USE_PLL("1 << 27 | 10 << 18 | 1 << 17"), "").out,
                    "ran at 48 MHz");
    assert_contains(shell("segsim stm32 f.elf --mcu gd32f103c8 --chip ht1621 </dev/null").err,
                    "ran at 108 MHz");
    assert_contains(run("segsim list mcus"), "\n  gd32f103 ");
    refused("is not modelled", "segsim stm32 f.elf --mcu gd32f130c8 --chip ht1621");
}

RUN_TESTS(T(pins_that_jtag_has_do_not_drive),
          T(another_devices_bytes_under_the_default_chip_select_get_one_finding),
          T(a_uart_that_sends_all_the_time_is_no_stall),
          T(the_cpus_speed_is_given_after_the_ahb_prescaler),
          T(a_gd32f103_has_the_larger_factors_of_its_pll))
