/* When an AVR's interrupts are taken, by the ATmega328P's data sheet. */
#include "tests/frontends/avr/probe.h"

#define START "TWCR = _BV(TWINT) | _BV(TWSTA) | _BV(TWEN);"

static const struct {
    const char *vector, *cause, *enable, *clear;
} sources[] = {
    {"SPI_STC", "SPCR = _BV(SPE) | _BV(MSTR); SPDR = 1;", "SPCR ^= _BV(SPIE);", "SPSR; SPDR;"},
    {"TWI", START, "TWCR = (TWCR ^ _BV(TWIE)) & ~_BV(TWINT);",
     "TWCR = _BV(TWINT) | _BV(TWSTO) | _BV(TWEN);"},
    {"TIMER0_OVF", "TCCR0B = 1; CYCLES(300); TCCR0B = 0;", "TIMSK0 ^= 1;", "TIFR0 = 1;"},
    {"TIMER1_COMPB", "OCR1B = 9; TCCR1B = 1;", "TIMSK1 ^= 4;", "TIFR1 = 4;"},
    {"TIMER1_CAPT", "DDRB = PORTB = 1; PORTB = 0;", "TIMSK1 ^= _BV(ICIE1);", "TIFR1 = _BV(ICF1);"},
    {"INT1", "EICRA = 0x0C; PORTD = 8;", "EIMSK ^= 2;", "EIFR = 2;"},
    {"INT0", "DDRD = 4;", "EIMSK ^= 1;", "PORTD = 4;"},
    {"PCINT2", "PCMSK2 = 8; PORTD = 8;", "PCICR ^= 4;", "PCIFR = 4;"},
    {"ADC", "ADCSRA = _BV(ADEN) | _BV(ADSC);", "ADCSRA = (ADCSRA ^ _BV(ADIE)) & ~_BV(ADIF);",
     "ADCSRA |= _BV(ADIF);"},
    {"USART_TX", "UDR0 = ' ';", "UCSR0B ^= _BV(TXCIE0);", "UCSR0A = _BV(TXC0);"},
    {"USART_UDRE", "", "UCSR0B ^= _BV(UDRIE0);", "UBRR0 = 999; UDR0 = ' '; UDR0 = ' ';"},
    {"EE_READY", "", "EECR ^= _BV(EERIE);", "eeprom_write_byte(0, 1);"},
    {"WDT", "WDTCSR = _BV(WDIE); CYCLES(17000); WDTCSR = 0;", "WDTCSR = ~WDTCSR & _BV(WDIE);",
     "WDTCSR = _BV(WDIF);"},
};

TEST(an_interrupt_that_is_enabled_late_is_taken_unless_its_cause_is_gone)
{
    static const char body[] = "%s CYCLES(500); sei(); %s CYCLES(9); %s CYCLES(200); RESULT(n);";
    for (size_t i = 0; i < COUNT_OF(sources); i++) {
        const char *handler =
            text_of("ISR(%s_vect) { n++; %s }", sources[i].vector, sources[i].enable);
        assert_result(UNO, handler, text_of(body, sources[i].cause, "", sources[i].enable), 1);
        assert_result(UNO, handler,
                      text_of(body, sources[i].cause, sources[i].clear, sources[i].enable), 0);
    }
}

TEST(twint_asks_until_it_is_cleared_and_spif_only_once)
{
    assert_result(UNO,
                  "ISR(TWI_vect) { if (++n == 5) TWCR = _BV(TWINT) | _BV(TWSTO) | _BV(TWEN); }",
                  "sei(); " START " TWCR = _BV(TWEN) | _BV(TWIE); CYCLES(999); RESULT(n);", 5);
    assert_result(
        UNO, "ISR(SPI_STC_vect) { n++; }",
        "sei(); SPCR = _BV(SPIE) | _BV(SPE) | _BV(MSTR); SPDR = 1; CYCLES(999); RESULT(n);", 1);
}

TEST(spif_is_cleared_by_spdr_only_after_spsr_was_read)
{
    static const char body[] =
        "SPCR = _BV(SPE) | _BV(MSTR); SPDR = 1; CYCLES(99); %s SPDR; RESULT(SPSR);";
    assert_result(UNO, "", text_of(body, ""), 0x80);
    assert_result(UNO, "", text_of(body, "SPSR;"), 0);
}

TEST(interrupts_that_wait_together_are_all_taken_in_the_order_of_their_vectors)
{
    assert_result(UNO,
                  "ISR(TIMER2_OVF_vect) { n = n * 4 + 1; } ISR(TIMER1_OVF_vect) { n = n * 4 + 2; }"
                  "ISR(TIMER0_OVF_vect) { n = n * 4 + 3; }",
                  "TIMSK0 = TIMSK1 = TIMSK2 = 1; TCNT1 = -300; TCCR0B = 1; TCCR1B = 1; TCCR2B = 1;"
                  "CYCLES(400); TCCR0B = TCCR1B = TCCR2B = 0; sei(); CYCLES(99); RESULT(n);",
                  16 * 1 + 4 * 2 + 3);
}

TEST(one_instruction_runs_after_sei_and_after_reti)
{
    static const char handler[] = "ISR(EE_READY_vect) { n++; }";
    static const char body[] = "EECR = _BV(EERIE); __asm__ volatile(\"sei\\n %s cli\"); RESULT(n);";
    assert_result(UNO, handler, text_of(body, ""), 0);
    assert_result(UNO, handler, text_of(body, "nop\\n"), 1);
    assert_result(UNO, handler, text_of(body, "nop\\n nop\\n nop\\n"), 3);
}

TEST(an_interrupt_costs_its_response_its_jump_and_its_return)
{
    static const char handler[] = "EMPTY_INTERRUPT(EE_READY_vect)";
    static const char body[] = "EECR = %d << EERIE; TCCR1B = 1; "
                               "__asm__ volatile(\"sei\\n nop\\n cli\"); RESULT(TCNT1);";
    const long without = probe(UNO, handler, text_of(body, 0)).result;
    assert_result(UNO, handler, text_of(body, 1), without + 4 + 3 + 4);
    assert_result("atmega2560", handler, text_of(body, 1), without + 5 + 3 + 5);
}

TEST(a_low_level_on_a_pin_that_nothing_drives_asks_for_nothing)
{
    assert_result(UNO, "ISR(INT0_vect) { RESULT(1); }", "EIMSK = 1; sei(); CYCLES(99); RESULT(0);",
                  0);
}

TEST(the_uart_has_a_buffer_and_frames_as_long_as_its_format)
{
    /* Each bit is 16 * 10 cycles, or half that with U2X. */
    static const char body[] = "UBRR0 = 9; %s for (n = 0; n < 10; n++) "
                               "{ WAIT_FOR(UCSR0A & _BV(UDRE0)) UDR0 = ' '; } %s RESULT(0);";
    static const char drain[] = "WAIT_FOR(UCSR0A & _BV(TXC0))";
    assert_ms(UNO, "", text_of(body, "", drain), 10 * 10 * 0.16, 0.1);
    assert_ms(UNO, "", text_of(body, "", ""), 8 * 10 * 0.16, 0.1);
    assert_ms(UNO, "", text_of(body, "UCSR0A = _BV(U2X0);", drain), 10 * 10 * 0.08, 0.1);
    assert_ms(UNO, "", text_of(body, "UCSR0C = 0x2E;", drain), 10 * 12 * 0.16, 0.1);
    assert_ms(UNO, "", text_of(body, "UCSR0B = 0; UCSR0B = _BV(TXEN0);", drain), 16, 0.1);
    assert_ms("atmega8", "",
              "UBRRL = 9; UCSRC = _BV(URSEL) | 6; UDR = ' '; WAIT_FOR(UCSRA & _BV(TXC)) RESULT(0);",
              1.6, 0.1);
}

TEST(a_pin_that_a_reset_has_released_raises_no_pin_change_later)
{
    assert_result(UNO, "",
                  "if (MCUSR & _BV(WDRF)) { PCMSK0 = 1; DDRD = 4; RESULT(PCIFR); }"
                  "PORTB = DDRB = 1; WDTCSR = _BV(WDE); for (;;);",
                  0);
}

RUN_TESTS(T(a_pin_that_a_reset_has_released_raises_no_pin_change_later),
          T(an_interrupt_that_is_enabled_late_is_taken_unless_its_cause_is_gone),
          T(twint_asks_until_it_is_cleared_and_spif_only_once),
          T(spif_is_cleared_by_spdr_only_after_spsr_was_read),
          T(interrupts_that_wait_together_are_all_taken_in_the_order_of_their_vectors),
          T(one_instruction_runs_after_sei_and_after_reti),
          T(an_interrupt_costs_its_response_its_jump_and_its_return),
          T(a_low_level_on_a_pin_that_nothing_drives_asks_for_nothing),
          T(the_uart_has_a_buffer_and_frames_as_long_as_its_format))
