/* The share of time that each CPU is awake, with and without skipping. */
#include "tests/hosts/hosts.h"

/* Both wake every 10 ms, and are then busy for 1 ms. With NEVER_SLEEPS they wait in a loop. */
static const char avr_source[] =
    "#include <avr/interrupt.h>\n#include <avr/sleep.h>\n#include <util/delay.h>\n"
    "ISR(TIMER1_COMPA_vect) { _delay_ms(1); }\n"
    "int main(void) { OCR1A = 19999; TCCR1B = 0x0A; TIMSK1 = 2; sei();\n"
    "#ifdef NEVER_SLEEPS\n for (;;);\n#endif\n for (;;) sleep_mode(); }\n";
static const char stm32_source[] =
    "#include \"chip.h\"\n"
    "int main(void) { __asm(\"cpsid i\"); R(0xE000E014) = 159999; R(0xE000E010) = 7;\n"
    "#ifdef NEVER_SLEEPS\n __asm(\"cpsie i\"); R(0xE000E010) = 0; for (;;) (void)R(0xE000E010);\n"
    "#endif\n for (;;) { __asm(\"wfi\"); R(0xE000ED04) = 1 << 25;\n"
    "while (R(0xE000E018) == 0 || R(0xE000E018) > 144000); } }\n";

static void load(enum host host, const char *flags)
{
    write_file("f.c", host == AVR ? avr_source : stm32_source);
    if (host == AVR)
        run("avr-gcc -mmcu=atmega32u4 -DF_CPU=16000000UL -Os %s f.c -o f.elf", flags);
    else
        build("F4", text_of("%s f.c", flags));
}

TEST(a_cpu_is_awake_between_its_sleeps_and_in_a_loop_that_is_skipped)
{
    write_file("s.scn", "chip pca8561a\n wait 105ms\n wait 100ms\n"
                        "expect awake above 9.9%\n expect awake below 10.1%\n");
    for (enum host host = AVR; host <= STM32; host++) {
        load(host, "");
        assert_status(host, "--scenario s.scn --json a.json", 0);
        assert_status(host, "--scenario s.scn --json b.json --no-skip", 0);
        run("cmp a.json b.json && jq -e '.cpu.awake | . > 0.097 and . < 0.1' a.json");
        load(host, "-DNEVER_SLEEPS");
        assert_contains(run_on(host, "--scenario s.scn --json a.json").err,
                        "expected a share awake below 10.1 %, but measured 100 %");
        run("jq -e '.cpu.awake == 1' a.json");
    }
}

TEST(a_wait_that_outlasts_the_firmware_cannot_be_judged)
{
    write_file("s.scn", "chip pca8561a\n wait end\n wait 50ms\n expect awake above 0%\n");
    load(AVR, "");
    assert_contains(run_on(AVR, "--scenario s.scn").err, "the firmware was stopped at 50 ms");
}

RUN_TESTS(T(a_cpu_is_awake_between_its_sleeps_and_in_a_loop_that_is_skipped),
          T(a_wait_that_outlasts_the_firmware_cannot_be_judged))
