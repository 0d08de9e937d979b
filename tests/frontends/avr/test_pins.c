/* Pins and buttons beside firmware. At 1 MHz a cycle is 1 us, and the first is at 1 ms. */
#include "tests/frontends/avr/probe.h"

#define COPY_PD2_TO_PB5 "DDRB = 0x20; for (;;) PORTB = PIND & 4 ? 0x20 : 0;"
#define TOGGLE "{ PINB = 0x20; }"

TEST(a_pin_is_driven_and_checked_by_any_of_its_names)
{
    build_probe(UNO, "", COPY_PD2_TO_PB5);
    beside("expect pin PB5 z\n pin D2 1\n within 2ms expect pin 13 1\n for 5ms expect pin pb5 1\n"
           "pin PD2 0\n within 20us expect pin D13 0\n expect pin A0 z\n");
}

TEST(the_strongest_source_gives_the_level)
{
    build_probe(UNO, "", "PORTD = 0x1C; DDRD = 0x80; for (;;);");
    beside("button A PD2 resistor=0\n button B PD3 pressed=1\n button C PD5\n wait 2ms\n"
           "expect pin PD2 1\n expect pin PD3 0\n expect pin PD4 1\n expect pin PD5 1\n"
           "pin PD4 0\n expect pin PD4 0\n pin PD4 z\n expect pin PD4 1\n"
           "pin PD7 1\n for 1ms expect pin PD7 0\n");
}

TEST(a_pulse_of_two_cycles_is_seen_at_its_time)
{
    build_probe(UNO, "", "DDRB = 1; CYCLES(7000); PORTB |= 1; PORTB &= ~1; for (;;);");
    write_file("t.scn", "wait 2ms\n for 20ms expect pin PB0 0\n");
    const struct outcome outcome = shell(RUN_PROBE "--scenario t.scn");
    assert_int_equal(outcome.status, 1);
    assert_contains(outcome.err, ", at 8.0");
}

/* CTC toggles each OCR + 1 cycles. The main() that has returned does not stop that. */
TEST(a_timer_output_is_followed_and_within_ends_at_its_edge)
{
    build_probe(UNO, "", "DDRB = 2; OCR1A = 2999; TCCR1A = 0x40; TCCR1B = 9;");
    beside(
        "within 1s expect pin PB1 1\n for 2990us expect pin PB1 1\n within 20us expect pin PB1 0\n"
        "for 2990us expect pin PB1 0\n within 20us expect pin PB1 1\n");
}

TEST(a_watchdog_reset_lets_the_pins_go_and_keeps_the_inputs)
{
    build_probe(
        UNO, "",
        "if (MCUSR & _BV(WDRF)) RESULT(PIND); DDRB = PORTB = 1; wdt_enable(WDTO_15MS); for (;;);");
    assert_int_equal(result_beside("pin PD6 1\n"), 0x40);
    build_probe(UNO, "",
                "if (!(MCUSR & _BV(WDRF))) DDRB = PORTB = 1; wdt_enable(WDTO_15MS); for (;;);");
    beside("within 2ms expect pin PB0 1\n within 20ms expect pin PB0 z\n");
}

TEST(a_button_ends_every_sleep)
{
    static const char *const modes[] = {"IDLE",     "ADC",     "PWR_DOWN",
                                        "PWR_SAVE", "STANDBY", "EXT_STANDBY"};
    static const char handlers[] = "ISR(PCINT2_vect) { PORTB = PIND & 0x10 ? 0 : 0x20; } "
                                   "ISR(INT0_vect) { PORTB = 0x20; EIMSK = 0; }";
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        build_probe(
            UNO, handlers,
            text_of("DDRB = 0x20; PORTD = 0x14; PCMSK2 = 0x10; PCICR = 4; EIMSK = 1; sei(); "
                    "for (;;) SLEEP(SLEEP_MODE_%s);",
                    modes[i]));
        beside("button A PD2 resistor=0\n wait 50ms\n pin PD4 0\n within 50us expect pin PB5 1\n"
               "wait 1ms\n pin PD4 z\n within 50us expect pin PB5 0\n wait 1ms\n press A\n expect "
               "pin PB5 1\n");
    }
}

TEST(an_edge_ends_a_deep_sleep_only_on_an_asynchronous_interrupt)
{
    static const char body[] =
        "DDRB = 0x20; EICRA = 2; EIMSK = 1; sei(); for (;;) SLEEP(SLEEP_MODE_%s);";
    static const char press[] = "button A PD%u\n wait 5ms\n press A\n expect pin PB5 %u\n";
    build_probe(UNO, "ISR(INT0_vect)" TOGGLE, text_of(body, "IDLE"));
    assert_lacks(beside(text_of(press, 2, 1)), "an edge came");
    build_probe(UNO, "ISR(INT0_vect)" TOGGLE, text_of(body, "PWR_DOWN"));
    assert_contains(beside(text_of(press, 2, 0)), "an edge came on INT0");
    build_probe(
        "atmega2560", "ISR(INT2_vect)" TOGGLE,
        "DDRB = 0x20; EICRA = 0x20; EIMSK = 4; sei(); for (;;) SLEEP(SLEEP_MODE_PWR_DOWN);");
    beside(text_of(press, 2, 1));
}

TEST(a_sleep_with_interrupts_off_is_no_end_while_an_input_can_wake_it)
{
    build_probe("attiny85", "",
                "PCMSK = 8; GIMSK = _BV(PCIE); SLEEP(SLEEP_MODE_PWR_DOWN); RESULT(7);");
    assert_int_equal(result_beside("button A PB3\n wait 500ms\n press A\n"), 7);
    assert_lacks(run(RUN_PROBE "2>&1"), "stopped after");
}

TEST(a_pin_that_cannot_be_used_is_refused_with_its_line)
{
    static const char *const cases[][3] = {
        {"wait 1ms\n pin A4 0", "", "t.scn:2: PC4 is wired to the display's sda"},
        {"button A PC5\n wait 1ms", "", "t.scn:1: PC5 is wired to the display's scl"},
        {"button A D10\n chip pca8561b", "", "t.scn:1: PB2 is wired to the display's ce"},
        {"analog ADC5 1V", "", "t.scn:1: PC5 is wired"},
        {"analog A0 1V", "--wire vlcd=PC0", "t.scn:1: PC0 is wired to the display's vlcd"},
        {"wait 1ms", "--button A,PC4", "PC4 is wired"},
        {"pin PF0 1", "", "t.scn:1: the atmega328 has no pin 'PF0'"},
        {"analog PD2 1V", "", "t.scn:1: the atmega328 has no analog input 'PD2'"},
        {"analog ADC8 1V", "", "no analog input"},
        {"analog A0 1V", "--mcu attiny4313", "has no ADC"},
        {"serial \"x\"", "--mcu attiny85", "t.scn:1: the attiny85 has no UART"},
        {"stub 40 1", "", "t.scn:1: an AVR's registers cannot be stubbed"},
        {"", "--wire vdd=PD4,ce=PD4 --chip pca8561b,name=b", "PD4 is wired to two pins"},
        {"", "--wire vdd=PD4,lcd.vdd=PD5", "lcd.vdd is wired twice"},
        {"", "--wire left.vdd=PD4", "no chip is named 'left'"},
    };
    build_probe(UNO, "", "");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_file("t.scn", cases[i][0]);
        refused(cases[i][2], RUN_PROBE "--scenario t.scn %s", cases[i][1]);
    }
}

/* A PCA8561 has no power-on wait, so the firmware starts at 0. */
TEST(a_supply_is_on_only_while_its_pin_drives_high)
{
    static const char supplies[] =
        "segsim avr f.elf --freq 1MHz --chip pca8561a,vdd=3V,vlcd=4V --wire %s --for %s --json - "
        "2>/dev/null | jq -c '[.chips[0].vdd, .chips[0].vlcd]'";
    build_probe(UNO, "",
                "PORTD = 0x10; CYCLES(5000); DDRD = 0x10; CYCLES(5000); PORTD = 0; for (;;);");
    assert_string_equal(run(supplies, "vdd=PD4,vlcd=D4", "4.9ms"), "[0,0]");
    assert_string_equal(run(supplies, "vdd=PD4,vlcd=D4", "5.1ms"), "[3,4]");
    assert_string_equal(run(supplies, "vdd=PD4,vlcd=D4", "10.1ms"), "[0,0]");
    assert_string_equal(run(supplies, "lcd.vlcd=PD4", "2ms"), "[3,0]");
}

TEST(a_switched_supply_raises_nothing_at_the_start)
{
    build_probe(UNO, "", "CYCLES(5000); DDRD = PORTD = 0x10;");
    assert_string_equal(
        run("for part in $(segsim list parts | awk '/^  / {print $1}'); do segsim "
            "avr f.elf --chip "
            "$part --wire vdd=PD4,vlcd=PD4 --json - 2>/dev/null; done | jq -r '.findings[].id' | "
            "sort -u"),
        "never-addressed");
}

RUN_TESTS(T(a_pin_is_driven_and_checked_by_any_of_its_names),
          T(the_strongest_source_gives_the_level), T(a_pulse_of_two_cycles_is_seen_at_its_time),
          T(a_timer_output_is_followed_and_within_ends_at_its_edge),
          T(a_watchdog_reset_lets_the_pins_go_and_keeps_the_inputs), T(a_button_ends_every_sleep),
          T(an_edge_ends_a_deep_sleep_only_on_an_asynchronous_interrupt),
          T(a_sleep_with_interrupts_off_is_no_end_while_an_input_can_wake_it),
          T(a_pin_that_cannot_be_used_is_refused_with_its_line),
          T(a_supply_is_on_only_while_its_pin_drives_high),
          T(a_switched_supply_raises_nothing_at_the_start))
