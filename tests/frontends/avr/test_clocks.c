/* Which of an AVR's clocks the prescaler and the sleep modes touch, by the data sheets. */
#include "tests/frontends/avr/probe.h"

#define WAKE_IN_16_MS "WDTCSR = _BV(WDIE); sei();"
#define WAKER "EMPTY_INTERRUPT(WDT_vect)"
#define CRYSTAL "ASSR = _BV(AS2); TCCR2B = 1;"
#define TWI "static void go(uint8_t c) { TWCR = c | _BV(TWINT) | _BV(TWEN); }"
#define DONE "WAIT_FOR(TWCR & _BV(TWINT))"
/* Display on, for a PCA8561B, up to the beginning of its last byte. */
#define SPI_ON                                                                                     \
    "PORTB = 4; DDRB = 0x2C; SPCR = _BV(SPE) | _BV(MSTR) | 3; PORTB = 0; SPDR = 2; "               \
    "WAIT_FOR(SPSR & _BV(SPIF)) SPDR = 1;"

static const char *rising_edges(const char *chip)
{
    return run("segsim avr f.elf --chip %s --for 50ms --quiet --vcd w.vcd && "
               "awk '/^0!$/ {low = 1} /^1!$/ {n += low} END {print n}' w.vcd",
               chip);
}

TEST(clkpr_changes_only_by_its_timed_sequence)
{
    static const char body[] = "%s CYCLES(10000); RESULT(0);";
    static const char *const mcus[] = {UNO, "atmega2560", "attiny85", "attiny2313", "attiny13"};
    for (size_t i = 0; i < COUNT_OF(mcus); i++)
        assert_ms(mcus[i], "", text_of(body, "DIVIDE(3);"), 80, 0.2);
    assert_ms(UNO, "", text_of(body, "DIVIDE(3); DIVIDE(1);"), 20, 0.2);
    assert_ms(UNO, "", text_of(body, "CLKPR = 3;"), 10, 0.2);
    assert_ms(UNO, "", text_of(body, "SEQUENCE(CLKPR, 0x83, 3);"), 10, 0.2);
    assert_ms(UNO, "", text_of(body, "CLKPR = 0x80; CYCLES(4); CLKPR = 3;"), 10, 0.2);
    assert_result(UNO, "", "DIVIDE(5); CYCLES(9); RESULT(CLKPR);", 5);
}

TEST(the_prescaler_slows_what_runs_on_clk_io_and_nothing_else)
{
    static const struct {
        const char *body;
        double ms, divided_ms;
    } waits[] = {
        {"TCCR0B = 3; WAIT_FOR(TIFR0 & 1)", 16.384, 4 * 16.384},
        {"UBRR0 = 99; UDR0 = ' '; WAIT_FOR(UCSR0A & _BV(TXC0))", 16, 4 * 16},
        {"SPCR = 0x53; SPDR = 0; WAIT_FOR(SPSR & _BV(SPIF))", 1.024, 4 * 1.024},
        {"WDTCSR = _BV(WDIE); WAIT_FOR(WDTCSR & _BV(WDIF))", 16, 16},
        {CRYSTAL "WAIT_FOR(TIFR2 & 1)", 7.8125, 7.8125},
        {"eeprom_write_byte(0, 1); eeprom_busy_wait();", 3.4, 3.4},
    };
    for (size_t i = 0; i < COUNT_OF(waits); i++) {
        assert_ms(UNO, "", text_of("DIVIDE(0); %s RESULT(0);", waits[i].body), waits[i].ms, 0.1);
        assert_ms(UNO, "", text_of("DIVIDE(2); %s RESULT(0);", waits[i].body), waits[i].divided_ms,
                  0.3);
    }
}

TEST(what_is_under_way_follows_a_change_of_the_prescaler)
{
    assert_ms(UNO, "", "TCCR0B = 3; CYCLES(8192); DIVIDE(1); WAIT_FOR(TIFR0 & 1) RESULT(0);",
              3 * 8.192, 0.1);
    assert_ms(
        UNO, "",
        "WDTCSR = _BV(WDIE); CYCLES(8000); DIVIDE(2); WAIT_FOR(WDTCSR & _BV(WDIF)) RESULT(0);", 16,
        0.1);
    /* Seven periods of the second byte are four times as long as those of the first. */
    build_probe(UNO, "", SPI_ON "DIVIDE(2); WAIT_FOR(SPSR & _BV(SPIF)) PORTB = 4;");
    assert_string_equal(rising_edges("pca8561b"), "16");
    assert_string_equal(run("awk '/^#/ {t = substr($1, 2)} /^1!$/ {n += t - p == 32000; p = t} "
                            "END {print n}' w.vcd"),
                        "7");
}

TEST(the_twi_and_a_compare_output_follow_the_prescaler)
{
    static const char body[] =
        "DIVIDE(%d); TWBR = 32; go(_BV(TWSTA)); " DONE " TWDR = 0x70; go(0);" DONE
        " TWDR = 1; go(0); " DONE " TWDR = 2; go(0); " DONE " TWDR = 1; go(0); " DONE
        " go(_BV(TWSTO)); "
        "DDRB = 2; OCR1A = 2499; TCCR1A = 0x40; TCCR1B = 9; DIVIDE(%d);";
    static const char command[] = "segsim avr f.elf --chip pca8561a --wire clk=PB1 --for 200ms "
                                  "--quiet --vcd w.vcd --expect 'frame %s within 0.01Hz'";
    build_probe(UNO, TWI, text_of(body, 0, 2));
    run(command, "100Hz");
    assert_string_equal(bit_time(), "5000");
    build_probe(UNO, TWI, text_of(body, 4, 3));
    run(command, "50Hz");
    assert_string_equal(bit_time(), "80000");
}

TEST(a_sleep_that_stops_clk_io_stops_the_spi_and_the_twi)
{
    static const char *const modes[] = {"ADC", "PWR_DOWN", "PWR_SAVE", "STANDBY", "IDLE"};
    static const char address[] = "TWBR = 72; go(_BV(TWSTA)); " DONE " TWDR = 0x70; go(0);";
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        const bool is_idle = i == COUNT_OF(modes) - 1;
        const char *sleep = text_of("%s SLEEP(SLEEP_MODE_%s);", i % 2 ? "sei();" : "", modes[i]);
        build_probe(UNO, "", text_of(SPI_ON "%s", sleep));
        assert_string_equal(rising_edges("pca8561b"), is_idle ? "16" : "8");
        build_probe(UNO, TWI, text_of("%s %s", address, sleep));
        assert_string_equal(rising_edges("pca8561a"), is_idle ? "9" : "0");
    }
}

TEST(a_byte_goes_on_when_the_cpu_wakes)
{
    static const char body[] =
        WAKE_IN_16_MS "%s SLEEP(SLEEP_MODE_PWR_DOWN); WAIT_FOR(%s) RESULT(0);";
    assert_ms(UNO, WAKER, text_of(body, "SPCR = 0x53; SPDR = 0;", "SPSR & 0x80"), 16 + 1.024, 0.1);
    assert_ms(UNO, WAKER, text_of(body, "UBRR0 = 9; UDR0 = ' ';", "UCSR0A & 0x40"), 16 + 1.6, 0.1);
    build_probe(UNO, WAKER,
                WAKE_IN_16_MS SPI_ON
                "SLEEP(SLEEP_MODE_PWR_DOWN); WAIT_FOR(SPSR & 0x80) PORTB = 4;");
    assert_string_equal(rising_edges("pca8561b"), "16");
    assert_string_equal(bit_time(), "8000");
}

TEST(each_family_has_its_sleep_bits_where_its_data_sheet_says)
{
    static const char *const mcus[] = {"atmega8",  "atmega16",   "atmega32", "atmega128",
                                       "attiny84", "attiny2313", "atmega644"};
    static const char handler[] = "#ifdef TIM1_OVF_vect\n#define TIMER1_OVF_vect TIM1_OVF_vect\n"
                                  "#endif\n#ifndef TIMSK\n#define TIMSK TIMSK1\n#endif\n"
                                  "ISR(TIMER1_OVF_vect) { RESULT(1); }";
    static const char body[] = "TIMSK = _BV(TOIE1); TCCR1B = 1; sei(); %s RESULT(0);";
    for (size_t i = 0; i < COUNT_OF(mcus); i++) {
        assert_result(mcus[i], handler, text_of(body, "sleep_cpu();"), 0);
        assert_result(mcus[i], handler, text_of(body, "SLEEP(SLEEP_MODE_IDLE);"), 1);
        build_probe(mcus[i], handler, text_of(body, "SLEEP(SLEEP_MODE_PWR_DOWN);"));
        run("segsim avr f.elf --chip pcf8562 --for 1s");
    }
}

TEST(the_crystal_and_the_adc_run_on_in_their_own_sleep_modes)
{
    static const char count[] = CRYSTAL "TCCR2B = 3;" WAKE_IN_16_MS "SLEEP(%s); RESULT(TCNT2);";
    static const char handlers[] = WAKER "ISR(ADC_vect) { RESULT(0); }";
    static const char convert[] = WAKE_IN_16_MS "ADCSRA = _BV(ADEN) | _BV(ADIE) | 5; %s RESULT(0);";
    assert_result(UNO, WAKER, text_of(count, "SLEEP_MODE_PWR_SAVE"), 16);
    assert_result(UNO, WAKER, text_of(count, "SLEEP_MODE_PWR_DOWN"), 0);
    assert_ms(UNO, "ISR(TIMER2_OVF_vect) { n++; }",
              CRYSTAL "TCCR2B = 5; TIMSK2 = 1; sei(); while (n < 3) SLEEP(SLEEP_MODE_PWR_SAVE); "
                      "RESULT(0);",
              3000, 0.2);
    /* As long as with the CPU awake, which depends on the version of simavr. */
    const double ms = probe(UNO, handlers, text_of(convert, "ADCSRA |= _BV(ADSC); for (;;);")).ms;
    assert_ms(UNO, handlers, text_of(convert, "SLEEP(SLEEP_MODE_ADC);"), ms, 0.05);
    assert_ms(UNO, handlers, text_of(convert, "SLEEP(SLEEP_MODE_PWR_DOWN);"), 16, 0.1);
}

TEST(an_enabled_interrupt_ends_a_sleep_also_with_interrupts_off)
{
    assert_ms(UNO, "", "WDTCSR = _BV(WDIE); SLEEP(SLEEP_MODE_PWR_DOWN); RESULT(0);", 16, 0.1);
    build_probe(UNO, "", "TCCR0B = TIMSK0 = 1; SLEEP(SLEEP_MODE_PWR_DOWN); RESULT(0);");
    assert_lacks(run("segsim avr f.elf --chip pcf8562 2>&1"), "stopped after");
}

TEST(the_watchdog_interrupts_for_good_or_once_before_it_resets)
{
    static const char handler[] = "ISR(WDT_vect) { if (++n == 4) RESULT(0); }";
    static const char body[] = "if (MCUSR & _BV(WDRF)) RESULT(0); WDTCSR = %s; sei(); for (;;) %s;";
    assert_ms(UNO, handler, text_of(body, "_BV(WDIE)", ""), 4 * 16, 0.2);
    assert_ms(UNO, handler, text_of(body, "_BV(WDIE) | _BV(WDE)", ""), 2 * 16, 0.2);
    assert_ms(UNO, handler, text_of(body, "_BV(WDE)", "SLEEP(SLEEP_MODE_PWR_DOWN)"), 16, 0.2);
    assert_ms(UNO, "",
              "wdt_enable(0); for (n = 0; n < 5; n++) { CYCLES(15000); wdt_reset(); } RESULT(0);",
              75, 0.2);
    /* Only some parts take a new time-out without the timed sequence. */
    assert_ms(UNO, handler, "WDTCSR = _BV(WDIE) | 1; sei(); for (;;);", 4 * 16, 0.2);
    assert_ms("attiny85", handler, "WDTCR = _BV(WDIE) | 1; sei(); for (;;);", 4 * 32, 0.2);
}

TEST(a_watchdog_reset_restores_the_clock_and_keeps_the_time)
{
    assert_ms(
        UNO, "",
        "if (MCUSR & _BV(WDRF)) { CYCLES(5000); RESULT(0); } DIVIDE(2); wdt_enable(1); for (;;);",
        32 + 5, 0.3);
    build_probe(UNO, "", "wdt_enable(WDTO_15MS); for (;;);");
    assert_contains(run("segsim avr f.elf --chip pcf8562 --for 170ms 2>&1"),
                    "[restart] was raised 9 more times");
}

TEST(the_eeprom_keeps_what_was_written_in_time)
{
    assert_result(UNO, "uint8_t e[] EEMEM = {3, 4};",
                  "eeprom_write_byte(e, 9); RESULT(eeprom_read_word((uint16_t *)e));", 0x409);
    assert_result(UNO, "",
                  "EECR = _BV(EEMPE); CYCLES(5); EECR |= _BV(EEPE); RESULT(eeprom_read_byte(0));",
                  0xFF);
}

RUN_TESTS(T(clkpr_changes_only_by_its_timed_sequence),
          T(the_prescaler_slows_what_runs_on_clk_io_and_nothing_else),
          T(what_is_under_way_follows_a_change_of_the_prescaler),
          T(the_twi_and_a_compare_output_follow_the_prescaler),
          T(a_sleep_that_stops_clk_io_stops_the_spi_and_the_twi),
          T(a_byte_goes_on_when_the_cpu_wakes),
          T(each_family_has_its_sleep_bits_where_its_data_sheet_says),
          T(the_crystal_and_the_adc_run_on_in_their_own_sleep_modes),
          T(an_enabled_interrupt_ends_a_sleep_also_with_interrupts_off),
          T(the_watchdog_interrupts_for_good_or_once_before_it_resets),
          T(a_watchdog_reset_restores_the_clock_and_keeps_the_time),
          T(the_eeprom_keeps_what_was_written_in_time))
