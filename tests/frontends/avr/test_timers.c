/* The AVR's Timer/Counters, against the formulas of the data sheets. */
#include "tests/frontends/avr/probe.h"

/* The time of ten periods of a flag, from the second time that it is set. */
static double ten_periods_ms(const char *mcu, const char *setup, const char *tifr, const char *flag)
{
    static const char body[] =
        "%s for (n = 0; n < %d; n++) { WAIT_FOR(%s & _BV(%s)) %s = _BV(%s); } "
        "RESULT(0);";
    return probe(mcu, "", text_of(body, setup, 12, tifr, flag, tifr, flag)).ms -
           probe(mcu, "", text_of(body, setup, 2, tifr, flag, tifr, flag)).ms;
}

TEST(each_waveform_mode_has_the_period_of_its_formula)
{
    /* By WGM, with OCR1A = 300 and ICR1 = 400. Mode 13 is reserved. */
    static const int ticks[] = {65536, 510, 1022, 2046, 301, 256, 512, 1024,
                                800,   600, 800,  600,  401, 0,   401, 301};
    for (int wgm = 0; wgm < 16; wgm++) {
        const char *setup = text_of("OCR1A = 300; ICR1 = 400; TCCR1A = %d; TCCR1B = %d;", wgm & 3,
                                    (wgm >> 2) << 3 | 1);
        const char *flag = wgm == 4 ? "OCF1A" : wgm == 12 ? "ICF1" : "TOV1";
        if (ticks[wgm])
            assert_near(ten_periods_ms(UNO, setup, "TIFR1", flag), ticks[wgm] * 0.01, 0.006);
    }
    assert_near(ten_periods_ms(UNO, "TCCR2A = 1; TCCR2B = 3;", "TIFR2", "TOV2"), 5.1 * 32, 0.006);
    assert_result(UNO, "", "OCR0A = 9; TCCR0A = 2; TCCR0B = 1; CYCLES(999); RESULT(TIFR0 & 3);", 2);
}

TEST(timers_that_simavr_describes_wrongly_or_not_at_all_count_right)
{
    static const struct {
        const char *mcu, *setup, *tifr, *flag;
        int cycles;
    } cases[] = {
        {"attiny85", "TCCR1 = 7;", "TIFR", "TOV1", 256 * 64},
        {"attiny85", "OCR1A = OCR1C = 99; TCCR1 = _BV(CTC1) | 4;", "TIFR", "OCF1A", 100 * 8},
        {"attiny85", "OCR1C = 49; TCCR1 = _BV(PWM1A) | 3;", "TIFR", "TOV1", 50 * 4},
        {"attiny13", "TCCR0B = 2;", "TIFR0", "TOV0", 256 * 8},
        {"atmega16", "OCR0 = 99; TCCR0 = _BV(WGM01) | 2;", "TIFR", "OCF0", 100 * 8},
        {"atmega8", "TCCR2 = 3;", "TIFR", "TOV2", 256 * 32},
        {"atmega2560", "OCR2B = 9; TCCR2B = 1;", "TIFR2", "OCF2B", 256},
        {"atmega1281", "TCCR4B = 1;", "TIFR4", "TOV4", 65536},
        {"atmega1281", "OCR5C = 9; ICR5 = 99; TCCR5B = 0x1A;", "TIFR5", "OCF5C", 100 * 8},
        {"atmega128rfa1", "OCR4A = 299; TCCR4B = 9;", "TIFR4", "OCF4A", 300},
        {"atmega128rfr2", "OCR2B = 9; TCCR2B = 1;", "TIFR2", "OCF2B", 256},
        {"at90usb162", "OCR1C = 9; TCCR1A = 1; TCCR1B = 9;", "TIFR1", "OCF1C", 256},
        {"atmega32u4", "OCR1C = 9; TCCR1A = 1; TCCR1B = 9;", "TIFR1", "OCF1C", 256},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_near(ten_periods_ms(cases[i].mcu, cases[i].setup, cases[i].tifr, cases[i].flag),
                    cases[i].cycles * 0.01, 0.006);
}

TEST(the_count_outlasts_a_stop_and_a_change_of_clock)
{
    assert_result(UNO, "", "TCCR1B = 3; CYCLES(64 * 300L); TCCR1B = 0; CYCLES(999); RESULT(TCNT1);",
                  300);
    assert_result(UNO, "",
                  "TCNT1 = 1000; TCCR1B = 3; CYCLES(640); TCCR1B = 4; CYCLES(512); RESULT(TCNT1);",
                  1012);
}

TEST(a_new_top_takes_effect_at_once_in_ctc_and_late_in_pwm)
{
    static const char body[] = "OCR0A = 200; TCCR0A = %d; TCCR0B = %d; CYCLES(64 * 100); "
                               "OCR0A = 50; WAIT_FOR(TIFR0 & 2) RESULT(0);";
    /* The count is past the new top, and goes round by MAX. */
    assert_ms(UNO, "", text_of(body, 2, 3), (256 + 51) * 0.064, 0.06);
    assert_ms(UNO, "", text_of(body, 3, 11), 201 * 0.064, 0.06);
}

TEST(the_high_byte_of_a_word_goes_through_temp)
{
    assert_result(UNO, "", "OCR1AH = 1; OCR1AL = 2; RESULT(OCR1A);", 0x102);
    assert_result(UNO, "", "OCR1AL = 2; OCR1AH = 1; RESULT(OCR1A);", 2);
}

TEST(a_compare_output_moves_its_pin_and_leaves_port_alone)
{
    /* The pulse on OC1A, as timer 0 measures it. */
    static const char pulse[] =
        "DDRB = 2; OCR1A = 39; TCCR1A = %d; TCCR1B = %d; for (n = 0; n < 2; n++) "
        "{ WAIT_FOR(!(PINB & 2)) WAIT_FOR(PINB & 2) } TCCR0B = 3; WAIT_FOR(!(PINB & 2)) CYCLES(32);"
        "RESULT(PORTB << 8 | TCNT0);";
    assert_result(UNO, "", text_of(pulse, 0x81, 11), 40);
    assert_result(UNO, "", text_of(pulse, 0xC1, 11), 256 - 40);
    assert_result(UNO, "", text_of(pulse, 0x81, 3), 2 * 39);
    assert_result(UNO, "", text_of(pulse, 0x40, 11), 40);
    /* Outside the PWM modes an overflow does not undo a match. */
    assert_result(UNO, "",
                  "DDRD = 0x40; OCR0A = 200; TCCR0A = 0xC0; TCCR0B = 1; CYCLES(300); "
                  "RESULT(PIND >> 6 & 1);",
                  1);
}

TEST(a_forced_match_moves_the_pin_and_sets_no_flag)
{
    static const char body[] =
        "DDRB = 2; TCCR1A = %d; TCCR1C = _BV(FOC1A); RESULT((TCCR1C | TIFR1) << 8 | (PINB & 2));";
    assert_result(UNO, "", text_of(body, 0x40), 2);
    assert_result(UNO, "", text_of(body, 0xC1), 0);
    assert_result("attiny84", "",
                  "DDRA = 0x80; TCCR0A = _BV(COM0B0); TCCR0B = _BV(FOC0B); RESULT(PINA & 0x80);",
                  0x80);
}

TEST(a_timer_counts_and_captures_edges_on_its_pins)
{
    assert_result(UNO, "",
                  "DDRD = 0x20; DDRB = 1; TCCR1B = _BV(ICES1) | 7; for (n = 0; n < 9; n++) "
                  "{ PIND = 0x20; PORTB = n == 4; } RESULT(ICR1 << 8 | TCNT1);",
                  3 << 8 | 5);
}

TEST(an_added_timer_interrupts_through_its_own_vectors)
{
    assert_result("atmega1281",
                  "ISR(TIMER4_OVF_vect) { n = 4; } ISR(TIMER5_COMPB_vect) { RESULT(n); }",
                  "TIMSK4 = _BV(TOIE4); TIMSK5 = _BV(OCIE5B); OCR5B = 9000; TCCR4B = 1; TCCR5B = "
                  "2; sei(); for (;;);",
                  4);
}

TEST(timer_0_counts_the_edges_on_t0)
{
    static const char body[] =
        "DDR%s = %d; TCCR0B = 7; for (n = 0; n < 6; n++) PORT%s ^= %d; RESULT(TCNT0);";
    assert_result("attiny85", "", text_of(body, "B", 4, "B", 4), 3);
    assert_result("attiny85", "", text_of(body, "B", 2, "B", 2), 0);
    assert_result("attiny13", "", text_of(body, "B", 4, "B", 4), 3);
    assert_result("atmega32u4", "", text_of(body, "D", 0x80, "D", 0x80), 3);
}

/* By each data sheet's tables of the compare output modes. The result has a bit for each WGM. */
TEST(oc1a_toggles_only_in_some_pwm_modes)
{
    static const char body[] =
        "static const uint8_t modes[] = {1, 5, 8, 9, 10, 11, 14, 15}; uint16_t toggling = 0; DDRB "
        "= %d;"
        "for (n = 0; n < 8; n++) { TCCR1B = TCCR1A = 0; TCNT1 = 0; OCR1A = 50; ICR1 = 80;"
        "TCCR1A = 0x40 | (modes[n] & 3); TCCR1B = modes[n] >> 2 << 3 | 1;"
        "for (uint8_t i = 0; i < 200; i++) if (PINB & DDRB) toggling |= 1U << modes[n]; } "
        "RESULT(toggling);";
    assert_result(UNO, "", text_of(body, 0x02), 1 << 9 | 1 << 11 | 1 << 14 | 1 << 15);
    assert_result("atmega8", "", text_of(body, 0x02), 1 << 9 | 1 << 11 | 1 << 15);
    assert_result("atmega32u4", "", text_of(body, 0x20), 0xF << 8 | 1 << 14 | 1 << 15);
}

RUN_TESTS(T(an_added_timer_interrupts_through_its_own_vectors), T(timer_0_counts_the_edges_on_t0),
          T(oc1a_toggles_only_in_some_pwm_modes),
          T(each_waveform_mode_has_the_period_of_its_formula),
          T(timers_that_simavr_describes_wrongly_or_not_at_all_count_right),
          T(the_count_outlasts_a_stop_and_a_change_of_clock),
          T(a_new_top_takes_effect_at_once_in_ctc_and_late_in_pwm),
          T(the_high_byte_of_a_word_goes_through_temp),
          T(a_compare_output_moves_its_pin_and_leaves_port_alone),
          T(a_forced_match_moves_the_pin_and_sets_no_flag),
          T(a_timer_counts_and_captures_edges_on_its_pins))
