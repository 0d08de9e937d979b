/* The AVR's instructions, as its instruction set manual has them, and its crashes. */
#include "tests/frontends/avr/probe.h"

/* Each of these skips when R16 and GPIOR0 are 1 and R17 is 0. Its opposite is next to it. */
static const char *const skips[][2] = {
    {"cpse r17, r1", "cpse r16, r1"}, {"sbrc r16, 1", "sbrc r16, 0"},
    {"sbrs r16, 0", "sbrs r16, 1"},   {"sbic 0x1E, 1", "sbic 0x1E, 0"},
    {"sbis 0x1E, 0", "sbis 0x1E, 1"},
};

/* Puts ADIW and SBIW on each register with each constant behind the skip, and counts in R18. */
static const char *behind(const char *skip, const char *registers)
{
    return text_of(
        "register uint8_t count __asm__(\"r18\") = 0; GPIOR0 = 1; TCCR1B = 1;"
        "__asm__ volatile(\"ldi r16, 1\\n ldi r17, 0\\n"
        ".irp op, adiw, sbiw\\n .irp r, %s\\n .set k, 0\\n .rept 64\\n"
        "%s\\n \\\\op \\\\r, k\\n inc r18\\n .set k, k + 1\\n .endr\\n .endr\\n .endr\\n\""
        ": \"+r\"(count) :: \"r16\", \"r17\", \"r24\", \"r25\", \"r26\", \"r27\", \"r30\", "
        "\"r31\");",
        registers, skip);
}

TEST(a_skip_passes_over_just_the_one_word_of_adiw_and_sbiw)
{
    for (size_t i = 0; i < COUNT_OF(skips); i++) {
        /* Each of the 512 takes 3 cycles with its INC; or 4 when it is not skipped. */
        assert_result(UNO, "", text_of("%s RESULT(count);", behind(skips[i][0], "24")), 128);
        assert_near(
            (double)probe(UNO, "", text_of("%s RESULT(TCNT1);", behind(skips[i][0], "24,26,28,30")))
                .result,
            3 * 512 + 3, 2);
        assert_near(
            (double)probe(UNO, "", text_of("%s RESULT(TCNT1);", behind(skips[i][1], "24"))).result,
            4 * 128 + 3, 2);
    }
}

TEST(ordinary_c_that_adds_12_on_a_condition_computes_right)
{
    /* The second is what avr-gcc 5 makes of the first. Newer compilers use other instructions. */
    static const char *const additions[] = {
        "if (when & 4) to += 12;",
        "__asm__(\"sbrc %1, 2\\n adiw %0, 12\" : \"+w\"(to) : \"r\"(when));"};
    for (size_t i = 0; i < COUNT_OF(additions); i++) {
        const char *add =
            text_of("__attribute__((noinline)) unsigned add(unsigned to, uint8_t when) "
                    "{ %s return to + 7; }",
                    additions[i]);
        assert_result(UNO, add, "RESULT(add(n + 50, n));", 57);
        assert_result(UNO, add, "RESULT(add(n + 50, n + 4));", 69);
    }
    assert_contains(run("avr-objdump -d f.elf | grep -A1 sbrc"), "adiw");
}

TEST(data_and_operands_that_look_like_such_a_skip_stay_as_they_are)
{
    /* SBRC, ADIW 12, LPM and SPM. */
    static const char table[] = "const uint16_t t[] PROGMEM = {0xFD00, 0x960C, 0x9004, 0x95E8};";
    static const char sum[] = "uint16_t s = 0; for (n = 0; n < 4; n++) s += "
                              "pgm_read_word%s((uint16_t)(t + n)); RESULT(s);";
    const long expected = (0xFD00 + 0x960C + 0x9004 + 0x95E8) & 0xFFFF;
    assert_result(UNO, table, text_of(sum, ""), expected);
    assert_result("atmega2560", table, text_of(sum, "_far"), expected);
    /* The address 1000h is a CPSE. The first STS is skipped, whole. */
    assert_result(
        "atmega2560", "",
        "__asm__ volatile(\"ldi r24, 5\\n cpse r1, r1\\n sts 0x1000, r24\\n adiw r24, 12\\n"
        "sts 0x1001, r24\\n adiw r24, 12\" ::: \"r24\", \"r25\", \"memory\");"
        "RESULT(*(volatile uint16_t *)0x1000);",
        17 << 8);
}

TEST(spm_changes_the_flash_that_lpm_reads)
{
    static const char body[] =
        "boot_page_erase(0x200); boot_page_fill(0x200, 0x9004); %s boot_rww_enable();"
        "RESULT(pgm_read_word(0x200));";
    /* Room for the page, behind the program. */
    static const char room[] = "#include <avr/boot.h>\n"
                               "__asm__(\".section .fini0, \\\"ax\\\"\\n .skip 0x300\\n .text\");";
    assert_result(UNO, room, text_of(body, "boot_page_write(0x200);"), 0x9004);
    assert_result(UNO, room, text_of(body, ""), 0xFFFF);
}

TEST(sbi_on_pinx_toggles_one_pin_and_cbi_none)
{
    assert_result(UNO, "", "DDRD = 0xFF; PORTD = 0x5A; PIND |= 1; RESULT(PORTD);", 0x5B);
    assert_result(UNO, "", "DDRD = 0xFF; PORTD = 0x5A; PIND |= 2; RESULT(PORTD);", 0x58);
    assert_result(UNO, "", "DDRD = 0xFF; PORTD = 0x5A; PIND &= ~2; RESULT(PORTD);", 0x5A);
    assert_result("attiny85", "", "DDRB = 0x1F; PORTB = 0x1A; PINB |= 1; RESULT(PORTB);", 0x1B);
    /* With two bits it is no SBI, and does write back the ones that it read. */
    assert_result(UNO, "", "DDRD = 0xFF; PORTD = 0x5A; PIND |= 5; RESULT(PORTD);", 0x05);
    assert_result("atmega8", "", "DDRD = 0xFF; PORTD = 0x5A; PIND = 1; RESULT(PORTD);", 0x5A);
}

TEST(a_written_one_clears_just_its_own_flag)
{
    static const char *const flags[][2] = {
        {"TIFR0", "TCCR0B = 1; CYCLES(300); TCCR0B = 0;"},
        {"EIFR", "EICRA = 5; DDRD = PORTD = 0x0C;"},
        {"PCIFR", "PCMSK0 = PCMSK1 = 1; PORTB = PORTC = 1;"},
    };
    static const struct {
        const char *write;
        long left;
    } writes[] = {{"|= 1", 2}, {"&= ~1", 3}, {"= 2", 1}, {"= 0", 3}, {"|= 0x30", 0}};
    for (size_t i = 0; i < COUNT_OF(flags); i++)
        for (size_t j = 0; j < COUNT_OF(writes); j++)
            assert_result(UNO, "",
                          text_of("%s %s %s; RESULT(%s & 3);", flags[i][1], flags[i][0],
                                  writes[j].write, flags[i][0]),
                          writes[j].left);
}

TEST(sbi_clears_the_other_flags_of_a_register_only_in_the_classic_parts)
{
    static const char convert[] = "ADCSRA = _BV(ADEN) | _BV(ADSC); CYCLES(999); ADCSRA |= 1; "
                                  "RESULT(ADCSRA >> ADIF & 1);";
    assert_result("attiny85", "", convert, 1);
    assert_result("atmega8", "", convert, 0);
}

TEST(a_wild_access_is_a_crash_and_the_last_byte_of_ram_is_none)
{
    static const char *const mcus[] = {UNO, "atmega32u4", "attiny13", "attiny2313"};
    static const char *const accesses[] = {"*(volatile char *)(RAMEND + %d) = 1;",
                                           "n = *(volatile char *)(RAMEND + %d);"};
    for (size_t i = 0; i < COUNT_OF(mcus); i++) {
        for (size_t j = 0; j < COUNT_OF(accesses); j++) {
            build_probe(mcus[i], "", text_of(accesses[j], 1));
            assert_contains(shell("segsim avr f.elf --chip pcf8562").err, "outside its RAM");
            assert_result(mcus[i], "", text_of("%s RESULT(7);", text_of(accesses[j], 0)), 7);
        }
    }
}

static double end_time_s(const char *flags, int status)
{
    const struct outcome outcome = shell(RUN_PROBE "%s --json - | jq .time_s", flags);
    assert_int_equal(outcome.status, status);
    return number_from(outcome.out);
}

TEST(time_stops_at_a_crash_and_goes_on_after_a_return)
{
    build_probe(UNO, "", "CYCLES(49000); *(volatile char *)0x7000 = 1;");
    assert_near(end_time_s("--for 2s", 1), 0.05, 0.0001);
    assert_near(end_time_s("", 1), 0.05, 0.0001);
    build_probe(UNO, "", "CYCLES(49000);");
    assert_near(end_time_s("--for 2s", 0), 2, 0);
}

TEST(a_relative_jump_out_of_the_program_is_a_crash_where_it_lands)
{
    static const char *const jumps[] = {"0xC400", "0xD400", "0xC800"}; /* RJMP, RCALL, RJMP back */
    for (size_t i = 0; i < COUNT_OF(jumps); i++) {
        build_probe(UNO, "", text_of("__asm__ volatile(\".word %s\");", jumps[i]));
        assert_contains(shell(RUN_PROBE "--for 10ms").err, "there is no code there");
    }
}

RUN_TESTS(T(a_relative_jump_out_of_the_program_is_a_crash_where_it_lands),
          T(a_skip_passes_over_just_the_one_word_of_adiw_and_sbiw),
          T(ordinary_c_that_adds_12_on_a_condition_computes_right),
          T(data_and_operands_that_look_like_such_a_skip_stay_as_they_are),
          T(spm_changes_the_flash_that_lpm_reads), T(sbi_on_pinx_toggles_one_pin_and_cbi_none),
          T(a_written_one_clears_just_its_own_flag),
          T(sbi_clears_the_other_flags_of_a_register_only_in_the_classic_parts),
          T(a_wild_access_is_a_crash_and_the_last_byte_of_ram_is_none),
          T(time_stops_at_a_crash_and_goes_on_after_a_return))
