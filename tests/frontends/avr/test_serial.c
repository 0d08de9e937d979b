/* At 1 MHz and UBRR 24, a bit takes 400 us and a frame of 8N1 4 ms. */
#include "tests/frontends/avr/probe.h"

#define LISTEN "UBRR0 = 24; UCSR0B = _BV(RXEN0) | _BV(TXEN0);"
#define NEXT "WAIT_FOR(UCSR0A & _BV(RXC0));"
#define ECHO RUN_PROBE "--quiet "

static void build_echo(void)
{
    build_probe(
        UNO, "ISR(USART_RX_vect) { UDR0 = UDR0; }",
        "UCSR0B = _BV(RXCIE0) | _BV(RXEN0) | _BV(TXEN0); sei(); for (;;) SLEEP(SLEEP_MODE_IDLE);");
}

TEST(bytes_arrive_in_the_middle_of_their_stop_bits)
{
    static const char body[] = LISTEN "%s DDRB = 1; for (;;) {" NEXT "PINB = 1; n = UDR0; }";
    static const char scenario[] =
        "wait 5ms\n serial \"ab\"\n for %uus expect pin PB0 0\n within 30us expect pin PB0 1\n"
        "for %uus expect pin PB0 1\n within 30us expect pin PB0 0\n";
    build_probe(UNO, "", text_of(body, ""));
    beside(text_of(scenario, 3795, 3985));
    /* 8E2 at double speed: 12 bits of 200 us. */
    build_probe(UNO, "", text_of(body, "UCSR0A = _BV(U2X0); UCSR0C = 0x2E;"));
    beside(text_of(scenario, 2095, 2385));
}

TEST(an_overrun_keeps_two_bytes_and_the_last)
{
    build_probe(UNO, "",
                LISTEN
                "CYCLES(50000); while (UCSR0A & _BV(RXC0)) { if (UCSR0A & _BV(DOR0)) UDR0 = '!'; "
                "UDR0 = UDR0; } UDR0 = '.';");
    assert_lacks(beside("serial \"abc\"\n within 1s expect serial \"abc.\"\n"), "lost");
    assert_contains(beside("serial \"abcde\"\n within 1s expect serial \"ab!e.\"\n"),
                    "[lost-input] was raised 1 more time");
}

TEST(disabling_the_receiver_empties_it)
{
    build_probe(UNO, "", LISTEN NEXT "UCSR0B = 0; RESULT(UCSR0A & _BV(RXC0));");
    assert_int_equal(result_beside("serial \"a\"\n"), 0);
}

TEST(the_uart_that_listens_gets_the_bytes)
{
    build_probe("atmega2560", "ISR(USART2_RX_vect) { RESULT(UDR2); }",
                "UCSR2B = _BV(RXCIE2) | _BV(RXEN2); sei(); for (;;);");
    assert_int_equal(result_beside("serial \"Z\"\n"), 'Z');
    build_probe("atmega8", "",
                "UCSRB = _BV(RXEN); UCSRC = 0x80; WAIT_FOR(UCSRA & _BV(RXC)); RESULT(UDR);");
    assert_int_equal(result_beside("serial \"Z\"\n"), 'Z' & 0x1F);
    build_probe(UNO, "", "for (;;);");
    assert_contains(beside("serial \"a\"\n wait 5ms\n"), "no UART's receiver was enabled");
}

TEST(a_byte_ends_idle_and_is_lost_in_power_down_unless_its_edge_wakes_the_cpu)
{
    static const char later[] = "wait 200ms\n serial \"U\"\n wait 20ms\n";
    build_probe(UNO, "", LISTEN "UCSR0B |= _BV(RXCIE0); SLEEP(SLEEP_MODE_IDLE); RESULT(UDR0);");
    assert_int_equal(result_beside(later), 'U');
    build_probe(UNO, "", LISTEN "sei(); SLEEP(SLEEP_MODE_PWR_DOWN); RESULT(0);");
    assert_contains(beside(later), "lost a byte of input in a sleep at 200 ms");
    build_probe(UNO, "",
                LISTEN "PCMSK2 = 1; PCICR = 4; SLEEP(SLEEP_MODE_PWR_DOWN);" NEXT "RESULT(UDR0);");
    assert_int_equal(result_beside(later), 'U');
}

TEST(standard_input_arrives_and_is_left_for_the_next_reader)
{
    build_echo();
    write_file("list", "a\nb\nc\n");
    assert_string_equal(run("while read -r f; do echo $f:; " ECHO "--for 20ms; done <list | xargs"),
                        "a: b c b: c c:");
    assert_string_equal(
        run("cat list | while read -r f; do echo $f:; " ECHO "--for 20ms; done | xargs"),
        "a: b c b: c c:");
    run("printf hello | " ECHO "--for 20ms --expect 'serial \"hello\"'");
}

TEST(more_than_a_pipe_holds_arrives_whole)
{
    build_echo();
    run("seq 1500 >numbers; " ECHO "--for 1.1s <numbers | cmp - numbers");
    /* How much simulated time a slow writer costs is open, so the firmware's output ends the run.
     */
    write_file("t.scn", "within 100000s expect serial \"15000\\n\"\n");
    run("seq 15000 >numbers; cat numbers | " ECHO "--scenario t.scn | cmp - numbers");
}

TEST(an_idle_pipe_and_a_terminal_in_the_background_hold_nothing_up)
{
    build_echo();
    run("mkfifo idle; " ECHO "--for 1s <>idle");
    write_file("job.sh", "set -m; " ECHO "--for 1s & wait $!; echo status $?\n");
    assert_contains(run("echo typed | script -qec 'bash job.sh' /dev/null"), "status 0");
}

TEST(a_scenario_that_sends_takes_the_place_of_standard_input)
{
    build_echo();
    write_file("t.scn", "wait 10ms\n serial \"own\"\n within 1s expect serial \"own\"\n");
    assert_string_equal(run("echo other | " ECHO "--scenario t.scn"), "own");
    write_file("t.scn", "within 1s expect serial \"other\"\n");
    assert_string_equal(run("echo other | " ECHO "--scenario t.scn"), "other");
    write_file("t.scn", "wait 10ms\n");
    assert_string_equal(run(ECHO "--scenario /dev/stdin <t.scn"), "");
}

RUN_TESTS(T(bytes_arrive_in_the_middle_of_their_stop_bits),
          T(an_overrun_keeps_two_bytes_and_the_last), T(disabling_the_receiver_empties_it),
          T(the_uart_that_listens_gets_the_bytes),
          T(a_byte_ends_idle_and_is_lost_in_power_down_unless_its_edge_wakes_the_cpu),
          T(standard_input_arrives_and_is_left_for_the_next_reader),
          T(more_than_a_pipe_holds_arrives_whole),
          T(an_idle_pipe_and_a_terminal_in_the_background_hold_nothing_up),
          T(a_scenario_that_sends_takes_the_place_of_standard_input))
