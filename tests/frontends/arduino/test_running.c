/* What a sketch can do under `segsim sketch`, and how its runs end. */
#include "tests/kit/kit.h"

#define SKETCHES "$SOURCE/tests/firmware/sketches/"
#define LIT " --expect 'lit COM0/SEG0' "
#define ON_I2C "--chip pca8561a "

/* The report is r.json. */
static struct outcome run_case(char choice, const char *options)
{
    return shell("printf %c >choice; segsim sketch " SKETCHES "cases.ino --json r.json %s <choice",
                 choice, options);
}

static const char *output_of(char choice, const char *options)
{
    const struct outcome outcome = run_case(choice, options);
    if (outcome.status != 0)
        fail_msg("case %c exited %d:\n%s", choice, outcome.status, outcome.err);
    return text_of("%s", outcome.out);
}

static const char *finding(const char *id, const char *field)
{
    return run("jq -r '[.findings[] | select(.id == \"%s\")][0] | .%s' r.json", id, field);
}

static void assert_origin(const char *id, const char *comment)
{
    const char *line =
        text_of("%s", run("grep -nF '/* %s */' " SKETCHES "cases.ino | cut -d: -f1", comment));
    assert_string_equal(finding(id, "origin.line"), line);
    assert_contains(finding(id, "origin.file"), "cases.ino");
}

TEST(the_api_gives_what_arduinos_own_core_gives_on_an_uno)
{
    write_file("t.scn", "chip pca8561a\n device 48\n analog A1 1.3V\n serial \"x-12,3.5 go to "
                        "bed;now\"\n wait 500ms\n");
    run("cp " SKETCHES "api.ino . && $SOURCE/examples/build-sketch.sh api.ino atmega328p standard "
        "-I/usr/share/arduino/hardware/arduino/avr/libraries/EEPROM/src && "
        "segsim avr api.elf --scenario t.scn --quiet >real && "
        "segsim sketch " SKETCHES "api.ino --scenario t.scn --quiet >ours");
    run("grep -q 'in flash' real && diff <(head -n -1 real) <(head -n -1 ours) >&2");
    const double real_us = number_from(run("tail -n 1 real | tr -d '\\r'"));
    /* The IDE optimizes as it links, and so makes a pin write quicker than the script does. */
    assert_near(number_from(run("tail -n 1 ours | tr -d '\\r'")), real_us - 0.75, 0.75);
}

TEST(wire_and_spi_light_the_glass_on_every_board)
{
    static const char *const boards[] = {"uno", "esp32", "esp8266", "pico"};
    for (size_t i = 0; i < COUNT_OF(boards); i++) {
        output_of('w', text_of("--board %s --strict " ON_I2C LIT, boards[i]));
        assert_string_equal(
            output_of('s', text_of("--board %s --strict --chip pca8561b" LIT, boards[i])), "1\r\n");
    }
}

TEST(wires_buffer_is_the_boards)
{
    assert_contains(run_case('W', ON_I2C "--log").err, "cases.ino:");
    assert_contains(finding("cut-transfer", "message"), "holds 32 bytes");
    assert_origin("cut-transfer", "the transfer");
    run_case('W', ON_I2C "--board esp32");
    assert_string_equal(finding("cut-transfer", "id"), "null");
}

TEST(unknown_pins_are_advised_and_found)
{
    assert_contains(run_case('h', "--chip ht1621").err, "--wire wr=4,data=12,cs=5");
    assert_contains(finding("wrong-pins", "message"), "that pin 5 selects");
    write_file("t.scn", "serial \"h\"\n wait 500ms\n");
    output_of('-', "--chip ht1621 --wire auto --scenario t.scn --strict" LIT);
    output_of('w', "--chip ht1621 --wire cs=5,wr=4,data=3 --button B,12");
    assert_contains(finding("no-ack", "message"), "--device 38");
    output_of('h', "--chip ht1621 --board esp8266 --wire cs=D1,wr=GPIO4,data=12" LIT);
    assert_contains(run_case('w', ON_I2C "--board esp32 --wire scl=4,sda=5").err, "scl=22");
    assert_contains(run_case('x', "--chip ht1621").err,
                    "pin 27 an output, which --board uno lacks");
    refused("'49' is no digital pin of --board esp32",
            "segsim sketch " SKETCHES "cases.ino --board esp32 --chip ht1621 --wire cs=49");
}

TEST(a_forgotten_pin_mode_is_named)
{
    assert_int_equal(run_case('F', "--chip ht1621 --wire cs=5,wr=4,data=12" LIT).status, 1);
    assert_contains(finding("bus-setup", "message"), "call pinMode(4, OUTPUT)");
    assert_contains(finding("bus-setup", "origin.file"), "cases.ino");
    run_case('h', "--chip ht1621");
    assert_string_equal(finding("bus-setup", "id"), "null");
}

TEST(no_write_to_a_port_register_is_lost)
{
    static const char *const boards[] = {"uno", "esp32", "esp8266"};
    for (size_t i = 0; i < COUNT_OF(boards); i++)
        output_of('R', text_of("--board %s --chip ht1621 --wire cs=5,wr=4,data=12" LIT, boards[i]));
    output_of('L', ON_I2C "--expect 'pin 8 1'");
    assert_int_equal(run_case('B', ON_I2C "--strict").status, 1);
    assert_contains(finding("not-modelled", "message"), "which pin a `PINx |= bit` toggles");
}

TEST(an_uno_hangs_where_its_core_needs_an_interrupt_that_cannot_come)
{
    run_case('D', ON_I2C);
    assert_origin("stalled", "the early delay");
    for (const char *choice = "TI"; *choice; choice++) {
        assert_int_equal(run_case(*choice, ON_I2C LIT).status, 1);
        assert_origin("stalled", "the transfer");
    }
    output_of('J', ON_I2C "--strict" LIT);
}

TEST(a_further_serial_port_prints_and_says_that_it_gets_no_input)
{
    assert_string_equal(output_of('u', ON_I2C), "-1");
    assert_contains(finding("not-modelled", "message"), "gets no input");
}

TEST(a_timing_finding_says_when_it_rests_on_the_cost_of_a_pin_write)
{
    output_of('h', "--chip ht1621 --board esp32 --wire cs=5,wr=4,data=12" LIT);
    assert_contains(finding("bus-timing", "message"),
                    "150 ns for a digitalWrite() on --board esp32");
    output_of('S', "--chip pca8561b");
    assert_contains(finding("bus-timing", "message"), "125 ns");
    assert_lacks(finding("bus-timing", "message"), "digitalWrite");
}

TEST(a_crash_is_reported_by_line_and_the_outputs_are_written)
{
    static const char *const cases[][3] = {{"i", "wrote outside 'digits'", "the index"},
                                           {"n", "null pointer", "the overrun"},
                                           {"d", "divided an integer by zero", NULL},
                                           {"r", "stack overflowed", NULL},
                                           {"o", "wrote outside 'digits'", "the overrun"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_int_equal(run_case(*cases[i][0], ON_I2C "--junit r.xml").status, 1);
        assert_contains(finding("crash", "message"), cases[i][1]);
        if (cases[i][2])
            assert_origin("crash", cases[i][2]);
    }
    assert_contains(run("cat r.xml"), "backtrace: clear() at ");
    assert_string_equal(finding("never-addressed", "id"), "null");
}

TEST(a_read_past_the_end_fails_the_run_unless_it_is_allowed)
{
    assert_int_equal(run_case('b', ON_I2C).status, 1);
    assert_contains(finding("overrun", "message"), "read outside 'digits'");
    assert_origin("overrun", "the write");
    output_of('b', ON_I2C "--allow overrun" LIT);
}

TEST(an_endless_loop_is_a_stall_and_a_long_computation_is_not)
{
    run_case('e', ON_I2C "--for 1h");
    assert_string_equal(finding("stalled", "severity"), "warning");
    assert_origin("stalled", "the empty loop");
    run_case('f', ON_I2C "--for 1h");
    assert_contains(finding("stalled", "origin.file"), "cases.ino");
    output_of('E', ON_I2C "--strict" LIT);
    assert_string_equal(finding("stalled", "severity"), "note");
    run_case('p', ON_I2C "--for 1h");
    assert_origin("stalled", "the wait");
    run_case('z', ON_I2C);
    assert_origin("stalled", "the nap");
    assert_string_equal(output_of('c', ON_I2C "--for 1s"), "4224304\r\n"); /* 2^22 + 30000 */
    assert_string_equal(finding("stalled", "id"), "null");
}

TEST(skipping_misses_no_millisecond_and_no_pass_that_counts)
{
    assert_string_equal(output_of('m', ON_I2C "--for 121s"), "60\r\n120\r\n");
    assert_string_equal(output_of('l', ON_I2C "--for 1s"), "counted\r\n");
}

TEST(pins_and_their_interrupts_follow_the_scenario)
{
    write_file("t.scn", "serial \"p\"\n wait 1h\n pin 2 0\n wait 1h\n pin 2 z\n wait 1s\n pin 2 "
                        "0\n wait 250.5ms\n pin 2 z\n"
                        "within 1ms expect pin A0 1\n wait 600ms\n expect pin 14 0\n wait 500ms\n "
                        "expect pin D14 1\n");
    assert_string_equal(output_of('-', ON_I2C "--scenario t.scn"), "3600\r\n7200\r\n250\r\n");
}

TEST(the_clocks_wrap_at_32_bits)
{
    const char *output = output_of('t', ON_I2C "--for 1200h");
    if (strcmp(finding("not-modelled", "id"), "null") == 0)
        assert_string_equal(output, "2000\r\n3600\r\n");
    else /* where GCC cannot build 32-bit programs */
        assert_contains(finding("not-modelled", "message"), "micros() has wrapped");
}

TEST(the_watchdog_restarts_a_sleeping_uno_and_the_eeprom_lasts)
{
    write_file("t.scn",
               "serial \"g\"\n wait 2s\n serial \"g\"\n wait 500ms\n expect awake below 2%\n");
    assert_string_equal(output_of('-', ON_I2C "--scenario t.scn"), "0\r\n1\r\n");
    assert_contains(finding("restart", "message"), "watchdog");
    output_of('0', ON_I2C);
    assert_contains(finding("restart", "message"), "reset vector");
    assert_int_equal(run_case('0', ON_I2C "--board pico").status, 1);
}

TEST(an_esp32_runs_tasks_and_timers_and_wakes_from_deep_sleep)
{
    write_file(
        "t.scn",
        "chip pca8561a\n pin 33 1\n wait 4000s\n expect lit COM0/SEG1\n pin 33 0\n wait 10ms\n"
        "pin 33 1\n wait 1s\n expect lit COM0/SEG0 COM0/SEG1\n");
    assert_string_equal(
        run("segsim sketch " SKETCHES "esp32.ino --board esp32 --scenario t.scn --strict"),
        "1 1 0: k5 t10 a15 t20 0\r\n12 1 4: k5 t10 a15 t20 3601\r\n123 1 2: k5 t10 a15 t20 4000\r");
}

/* 2048 longs fill the RTC memory of an ESP32. */
TEST(all_that_fits_an_esp32s_rtc_memory_outlasts_deep_sleep)
{
    static const char sketch[] = "RTC_DATA_ATTR long kept[%d];\n"
                                 "void setup() { Serial.begin(9600); Serial.print(++kept[2047]);\n"
                                 "    esp_deep_sleep(1000000); }\n"
                                 "void loop() {}\n";
    static const char command[] = "segsim sketch rtc.ino --board esp32 " ON_I2C "--for 2s";
    write_file("rtc.ino", text_of(sketch, 2048));
    assert_string_equal(run("%s", command), "12");
    write_file("rtc.ino", text_of(sketch, 4097));
    const struct outcome outcome = shell("%s", command);
    assert_int_equal(outcome.status, 1);
    assert_contains(outcome.err, "past the limit of 16 KiB");
}

TEST(several_scenarios_run_in_parallel)
{
    write_file("a.scn", "chip pca8561a\n serial \"w\"\n wait 300ms\n expect lit COM0/SEG0\n");
    write_file("b.scn", "chip pca8561a\n serial \"n\"\n wait 300ms\n");
    assert_int_equal(run_case('-', "--scenario a.scn --scenario b.scn --jobs 2").status, 1);
    assert_string_equal(run("jq -c '[.runs[].passed]' r.json"), "[true,false]");
}

RUN_TESTS(T(the_api_gives_what_arduinos_own_core_gives_on_an_uno),
          T(wire_and_spi_light_the_glass_on_every_board), T(wires_buffer_is_the_boards),
          T(unknown_pins_are_advised_and_found), T(a_forgotten_pin_mode_is_named),
          T(no_write_to_a_port_register_is_lost),
          T(an_uno_hangs_where_its_core_needs_an_interrupt_that_cannot_come),
          T(a_further_serial_port_prints_and_says_that_it_gets_no_input),
          T(a_timing_finding_says_when_it_rests_on_the_cost_of_a_pin_write),
          T(a_crash_is_reported_by_line_and_the_outputs_are_written),
          T(a_read_past_the_end_fails_the_run_unless_it_is_allowed),
          T(an_endless_loop_is_a_stall_and_a_long_computation_is_not),
          T(skipping_misses_no_millisecond_and_no_pass_that_counts),
          T(pins_and_their_interrupts_follow_the_scenario), T(the_clocks_wrap_at_32_bits),
          T(the_watchdog_restarts_a_sleeping_uno_and_the_eeprom_lasts),
          T(an_esp32_runs_tasks_and_timers_and_wakes_from_deep_sleep),
          T(all_that_fits_an_esp32s_rtc_memory_outlasts_deep_sleep),
          T(several_scenarios_run_in_parallel))
