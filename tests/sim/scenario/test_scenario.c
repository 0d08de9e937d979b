#include "tests/kit/kit.h"

TEST(every_kind_of_expectation_can_fail_and_says_both_sides)
{
    static const char *const cases[][2] = {
        {"i2c write 38 04 read 2 expect 46 65", "expected 46 65, but read 46 64"},
        {"i2c read 38 1 expect 01", "expected 01, but read 00"},
        {"i2c write 39 04 expect ack", "expected an ACK, but the address got a NACK"},
        {"i2c write 38 04 expect nack", "expected a NACK, but every byte was acknowledged"},
        {"i2c read 38 1 expect nack", "expected a NACK"},
        {"i2c read 39 1 expect FF", "the address got a NACK"},
        {"expect lit none", "expected off, but lit: 1J (1.9053 V)"},
        {"expect lit 1A 1B", "expected lit, but off: 1B (1.1 V); expected off, but lit: 1J"},
        {"expect on 1A COM0/SEG0", "expected lit, but off: 1AP (1.1 V)"},
        {"expect off 1A", "expected off, but lit: 1A (1.9053 V)"},
        {"expect text \"TEXT\"", "expected text \"TEXT\", but the glass shows \"TEST\""},
        {"expect rms 1A 1.9V within 5mV",
         "expected an RMS of 1.9 V within 5 mV, but measured 1.9053 V across 1A"},
        {"expect dc 1A -0.1V within 0.09V",
         "expected a DC of -0.1 V within 0.09 V, but measured 0 V"},
        {"expect frame 65Hz within 0.9Hz",
         "expected a frame rate of 65 Hz within 0.9 Hz, but measured 64 Hz"},
        {"expect finding no-ack", "expected the finding no-ack, but the run has raised none"},
        {"i2c write 70 00\n expect no-findings",
         "expected no findings, but the run has raised no-ack"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(failures_of(text_of(TEST_SCENARIO "%s\n", cases[i][0])), cases[i][1]);
    assert_contains(failures_of("chip pca8561b\n spi write 81 read 1 expect 05\n"),
                    "test.scn:2: expected 05, but read 04");
    assert_contains(
        failures_of("chip pca8536at\n i2c write 38 00 C2\n expect duty GP0 1% within 0.5%\n"),
        "but measured 0 %");
}

TEST(a_failure_on_a_dark_panel_says_why_it_is_dark)
{
    assert_contains(failures_of("chip pca8561a\n expect on COM0/SEG0\n"),
                    "the display is disabled");
    assert_contains(failures_of("chip pca8561a\n i2c write 38 02 01 00 01\n expect on COM0/SEG0\n"),
                    "wait longer");
    assert_contains(failures_of("chip pca8561a\n" TEST_TRAFFIC "expect text \"TEST\"\n"),
                    "need a glass table");
}

TEST(the_run_goes_on_after_a_failure_which_is_reported_once)
{
    assert_string_equal(
        failures_of(
            "chip pca8561a\n repeat 3\n expect finding busy\n end\n expect finding spike\n"),
        "test.scn:3: expected the finding busy, but the run has raised none\n"
        "test.scn:5: expected the finding spike, but the run has raised none\n");
}

TEST(findings_of_the_end_are_seen_by_the_last_expectations_only)
{
    play("chip pca8561a\n i2c write 38 04 01\n expect finding never-enabled\n");
    play("chip pca8561a\n i2c write 38 04 01\n expect no-findings\n i2c write 38 02 01\n"
         "expect no-findings\n");
}

TEST(bytes_keywords_and_units_may_be_typed_many_ways)
{
    play("  CHIP  PCA8561AHN , VLCD = 3300 mV, Name=Main  # a comment\n\n"
         "I2C Speed 0.4 MHZ\n i2c WRITE 0x38, 02h, 0b00000001, 0, 0B, 0Xff // another\n"
         "WAIT 0,5 S\n wait 1e3 µs\n i2c write 38h 4 READ 2 Expect 0b1011 FFH\n"
         "Expect RMS main.bp0/s1 1,905 v Within 1 MV\n expect on com0/seg0, SEG1/COM0\n");
}

TEST(an_ambiguous_number_needs_a_unit)
{
    assert_contains(error_of(TEST_SCENARIO "expect rms 1A 0.5V within 10\n"),
                    "test.scn:6: that number needs a unit");
    assert_contains(error_of("chip pca8561a\n i2c speed 400\n"), "as in 400kHz");
    play(TEST_SCENARIO "i2c speed 400000\n i2c speed 400 Hz\n expect rms 1A 1.9 within 0.01\n "
                       "expect rms 1A 1V within 1 V\n");
}

TEST(durations_have_all_their_units)
{
    play("chip pca8561a\n wait 1ns\n wait 2us\n wait 3ms\n wait 4s\n wait 5min\n wait 6h\n"
         "wait 7d\n");
    assert_int_equal(segsim_now(board), SECONDS(7 * 86400 + 6 * 3600 + 5 * 60 + 4) + 3002001);
}

TEST(repeats_nest_and_may_be_empty)
{
    play("chip pca8561a\n repeat 3\n wait 1ms\n repeat 0\n wait 1s\n end\n repeat 1000\n"
         "wait 1ns\n end\n end\n");
    assert_int_equal(segsim_now(board), 3003000);
}

TEST(wait_end_lets_the_display_settle_in_the_visible_half_of_a_blink)
{
    play("chip pca8561a\n i2c write 38 02 01 06 01\n wait 130ms\n wait end\n"
         "expect lit COM0/SEG0\n");
}

TEST(bad_statements_are_refused_with_line_and_cause)
{
    static const char *const cases[][2] = {
        {"frobnicate", "expected a statement"},
        {"wait 10", "expected a duration such as 100ms"},
        {"wait -1ms", "outside the range"},
        {"wait 1,500ms", "decimal comma or group thousands"},
        {"wait 1ms 2ms", "expected the end of the line, not '2ms'"},
        {"wait 36526d", "outside the range"},
        {"i2c write 80 00", "80h is not a 7-bit address; as one, it would be 40h"},
        {"i2c write 38 100", "expected a hexadecimal byte, 00 to FF, not '100'"},
        {"i2c write 38 00101100", "expected a hexadecimal byte"},
        {"i2c write 38 0G", "not '0G'"},
        {"i2c write", "expected a hexadecimal 7-bit address"},
        {"i2c read 38 0", "is from 1 to 65536"},
        {"i2c read 38 0x10", "expected a decimal count"},
        {"i2c read 38 2 expect 00", "2 bytes are read, but 1 are expected"},
        {"i2c write 38 00 expect 00", "ack or nack, since nothing is read"},
        {"i2c speed 0Hz", "outside the range"},
        {"i2c poke", "write, read or speed"},
        {"spi write 00", "lcd is on I2C, not SPI"},
        {"pin foo 1", "unknown pin 'foo'"},
        {"pin rst 2", "expected 0, 1 or z"},
        {"pin ce 0", "this board has no pin ce"},
        {"pin right.rst 0", "no chip is named 'right'; the board has lcd"},
        {"supply vcc 3V", "the supplies are vdd and vlcd"},
        {"temperature 900C", "outside the range"},
        {"end", "'end' without 'repeat'"},
        {"repeat 2", "this 'repeat' has no 'end'"},
        {"repeat many", "expected a count of repeats"},
        {"expect lit", "expected an element"},
        {"expect on COM4/SEG0", "has no COM4; its backplanes are COM0 to COM3"},
        {"expect on COM0/SEG18", "has no SEG18"},
        {"expect on BAT", "'BAT' is not an element"},
        {"expect text \"open", "a quote is not closed"},
        {"expect rms COM0/SEG0 1V", "'within' and a tolerance"},
        {"expect duty rst 5% within 1%", "only GP0 to GP5"},
        {"expect finding nope", "unknown finding 'nope'"},
        {"expect miracles", "expected lit, on, off"},
        {"chip pca8562", "unknown part 'pca8562'"},
        {"chip pca8561a sa0=1", "has no key 'sa0'"},
        {"chip pca8561a a0=2", "a0 is 0 or 1"},
        {"chip pca8561a corner=hot", "corner is typical, slow or fast"},
        {"chip pca8561a name=lcd", "two chips are named 'lcd'"},
        {"chip pca8561a name=a$b", "letters, digits"},
        {"chip pca8561a vlcd", "expected key=value"},
        {"glass nowhere.glass", "nowhere.glass: cannot open"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *error = error_of(text_of("chip pca8561a\n%s\n", cases[i][0]));
        assert_contains(error, "test.scn:2: ");
        assert_contains(error, cases[i][1]);
        assert_int_equal(segsim_now(board), 0);
    }
    assert_contains(error_of("chip pca8561a\nwait 1ms\nchip pca8561a\n"),
                    "test.scn:3: 'chip' describes the board");
}

TEST(limits_are_refused_before_anything_runs)
{
    assert_contains(error_of(text_of("chip pca8561a\n%s", repeated("repeat 1\n", 101))),
                    "test.scn:102: repeats nest deeper");
    assert_contains(error_of("chip pca8561a\nrepeat 1000000\nrepeat 1000000\nend\nend\n"),
                    "test.scn:3: the repeats come to more");
    assert_contains(error_of("chip pca8561a\nrepeat 101\nwait 365d\nend\n"),
                    "test.scn:3: the waits add up");
    assert_contains(error_of(repeated("chip pcf8562\n", 33)),
                    "test.scn:33: a board holds at most 32 chips");
    assert_contains(error_of(repeated("################", 65537)),
                    "test.scn:1: the line is longer");
}

/* Pairs of digits are read in runs of up to 64, and any other spelling ends a run. */
TEST(a_long_list_of_bytes_may_mix_all_spellings)
{
    play("device 48\n chip pca8561a\n i2c write 48 00 %s0b,0b11\t7 c3 0x1F 2Dh Ee read 1\n"
         "expect registers device48 44 A5 A5 0B 03 07 C3 1F 2D EE 00\n",
         repeated("a5 ", 70));
    assert_contains(error_of("chip pca8561a\n i2c write 38 04 1G 05"), "not '1G'");
    assert_contains(error_of("chip pca8561a\n i2c write 38 04 123 05"), "not '123'");
}

RUN_TESTS(T(a_long_list_of_bytes_may_mix_all_spellings),
          T(every_kind_of_expectation_can_fail_and_says_both_sides),
          T(a_failure_on_a_dark_panel_says_why_it_is_dark),
          T(the_run_goes_on_after_a_failure_which_is_reported_once),
          T(findings_of_the_end_are_seen_by_the_last_expectations_only),
          T(bytes_keywords_and_units_may_be_typed_many_ways), T(an_ambiguous_number_needs_a_unit),
          T(durations_have_all_their_units), T(repeats_nest_and_may_be_empty),
          T(wait_end_lets_the_display_settle_in_the_visible_half_of_a_blink),
          T(bad_statements_are_refused_with_line_and_cause),
          T(limits_are_refused_before_anything_runs))
