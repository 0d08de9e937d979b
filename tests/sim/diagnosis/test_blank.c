/* Why the glass is blank: each link of the chain. */
#include "tests/kit/kit.h"
#include "tests/sim/diagnosis/boards.h"

#include <segsim/why.h>

static const struct {
    const char *cause, *scenario, *message;
    double since_ms;
} cases[] = {
    {"no-power", QUAD SHOW_1234 "wait 100ms\n supply vlcd off\n", "lost its V_LCD at 101.", 101.3},
    {"no-power", "chip pca8561a vdd=0 vlcd=0\n", "has no V_DD", 0},
    {"in-reset", QUAD SHOW_1234 "wait 50ms\n pin rst 0\n", "RST went low at 51.", 51.3},
    {"not-addressed", QUAD "i2c write 70 02 01\n", "the firmware called 70h", 0},
    {"not-addressed", "chip pcf8562\n i2c write 38 48\n", "is not ready yet", 0},
    {"not-addressed",
     "chip pca8561b\n repeat 8\n pin sck 1\n wait 1us\n pin sck 0\n wait 1us\n end\n",
     "CE is active low", 0},
    {"no-data", STATIC "i2c write 38\n i2c write 38\n", "no byte ever followed", 0},
    {"disabled", QUAD "i2c write 38 04 " QUAD_1234 "\n", "never had its display enabled; set DE",
     0},
    {"disabled", QUAD SHOW_1234 "wait 100ms\n i2c write 38 02 10\n",
     "by 10h in the transfer 02 10 at 101.", 101.6},
    {"disabled", QUAD "i2c write 38 02 01\n i2c write 38 00 2C\n i2c write 38 04 " QUAD_1234 "\n",
     "by a software reset, 2Ch", 0.6},
    {"disabled", QUAD SHOW_1234 "wait 9ms\n pin rst 0\n wait 20us\n pin rst 1\n",
     "by a pulse on RST", 10.3},
    {"disabled", QUAD SHOW_1234 "wait 9ms\n supply vdd off\n wait 1ms\n supply vdd 3.3V\n",
     "by a loss of power", 10.3},
    {"no-clock", QUAD "wait 5ms\n i2c write 38 01 06 01\n", "CLK has stood still", 5.4},
    {"other-bank",
     STATIC "i2c write 38 C9 E0 00 00 00 00 00 00\n i2c write 38 FA E0 00 " STATIC_1234 "\n",
     "picture is in bank 1, with the banks chosen by FAh", 3},
    {"ram-empty", STATIC "i2c write 38 C9 E0 00 00 00 00 00\n", "only zeros", 0},
    {"ram-empty", QUAD "i2c write 38 02 01\n", "never written", 0},
    {"ram-empty", QUAD SHOW_1234 "i2c write 38 04 " QUAD_ZEROS "\n", "held a picture for 1.285 ms",
     2.6},
    {"off-glass", QUAD "i2c write 38 02 01 00 00 10\n", "such as COM0/SEG12", 0.6},
    {"off-glass", "chip pca8561a\n i2c write 38 02 0D\n i2c write 38 07 FF\n",
     "rows that it does not show in static", 0.6},
    {"blinking", QUAD SHOW_1234 "i2c write 38 03 02\n wait 1s\n", "switched on by 02h", 1.6},
    {"too-faint", "chip pca8561a vlcd=1.8V\n glass lcd-s401m16kr voltage=5V\n" SHOW_1234,
     "1.0392 V RMS", 1.3},
};

TEST(the_first_broken_link_is_named_with_what_broke_it_and_when)
{
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        play("%s wait 200ms\n", cases[i].scenario);
        assert_non_null(segsim_why(board));
        assert_contains(segsim_why(board), cases[i].message);
        assert_string_equal(segsim_blank_cause(board), cases[i].cause);
        assert_near((double)segsim_blank_since(board) / 1e6, cases[i].since_ms, 0.11);
    }
}

TEST(no_reason_is_given_once_the_glass_shows_the_picture)
{
    play(QUAD SHOW_1234);
    assert_string_equal(segsim_blank_cause(board), "too-early");
    segsim_settle(board);
    assert_null(segsim_blank_cause(board));
    assert_null(segsim_why(board));
    assert_int_equal(segsim_blank_since(board), SEGSIM_ERROR);
}

TEST(of_several_chips_the_one_with_the_first_broken_link_is_named)
{
    play("chip pca8561a\n chip pca8561a name=b a0=1\n i2c write 38 02 01\n i2c write 39 04 01\n "
         "wait 1s\n");
    assert_contains(segsim_why(board), "b has never had its display enabled");
    play_on("i2c write 39 02 0D 00 00 00 00 01\n wait 1s\n");
    assert_string_equal(segsim_blank_cause(board), "off-glass");
}

TEST(unwritten_ram_that_the_glass_does_not_show_is_no_mistake)
{
    play(STATIC "i2c write 38 C9 E0 00 00 00 00 00\n wait 200ms\n expect no-findings\n");
    assert_string_equal(findings(), "");
}

TEST(the_outlook_has_the_findings_of_the_end_and_raises_none)
{
    play(QUAD "i2c write 38 04 01\n");
    for (int i = 0; i < 2; i++) {
        assert_int_equal(segsim_outlook_count(board), 1);
        assert_string_equal(segsim_outlook_id(board, 0), "never-enabled");
        assert_true(segsim_outlook_is_warning(board, 0));
        assert_contains(segsim_outlook_message(board, 0), "set DE");
    }
    play_on("i2c write 38 02 01\n");
    assert_int_equal(segsim_outlook_count(board), 0);
    assert_string_equal(findings(), "");
}

TEST(a_finding_holds_until_it_is_mended_or_long_past)
{
    play(QUAD SHOW_1234 "i2c write 70\n supply vlcd 5.5V\n wait 1s\n");
    assert_string_equal(segsim_finding_id(board, 1), "ghosting");
    assert_true(segsim_finding_number(board, 0, SEGSIM_FINDING_HOLDS) == 1);
    segsim_advance(board, SECONDS(10));
    assert_true(segsim_finding_number(board, 0, SEGSIM_FINDING_HOLDS) == 0);
    assert_true(segsim_finding_number(board, 1, SEGSIM_FINDING_HOLDS) == 1);
    play_on("supply vlcd 3.3V\n wait 1s\n");
    assert_true(segsim_finding_number(board, 1, SEGSIM_FINDING_HOLDS) == 0);
}

TEST(a_capture_that_begins_in_mid_run_is_pointed_to_preset)
{
    write_file("t.scn", STATIC "i2c write 38 E0 00 " STATIC_1234 "\n");
    assert_lacks(run("segsim run t.scn --vcd w.vcd 2>&1"), "--preset");
    const char *out = run("segsim replay w.vcd --chip pcf8576d --strict 2>&1");
    assert_contains(out, "--preset");
    assert_lacks(out, "never-enabled");
    write_file("t.scn", "chip ht1621\n bits 101 000000 0110\n");
    assert_contains(
        run("segsim run t.scn --vcd w.vcd >&2; segsim replay w.vcd --chip ht1621 --strict"),
        "--preset");
}

TEST(a_capture_with_a_set_up_that_leaves_the_display_off_is_blamed)
{
    static const char *const captures[][2] = {
        {"pcf8576d", "i2c write 38 C0 E0 00 60"},
        {"pca8561a", "i2c write 38 00 2C\n i2c write 38 04 14"},
        {"ht1621", "bits 100 00101001 0 00000001 0\n bits 101 000000 0110"},
    };
    for (size_t i = 0; i < COUNT_OF(captures); i++) {
        write_file("t.scn", text_of("chip %s\n wait 2ms\n %s\n", captures[i][0], captures[i][1]));
        const char *out =
            run("segsim run t.scn --quiet --vcd w.vcd 2>log; segsim replay w.vcd --chip %s 2>&1",
                captures[i][0]);
        assert_contains(out, "[never-enabled]");
        assert_lacks(out, "--preset");
    }
}

TEST(the_command_prints_and_reports_it)
{
    write_file("t.scn", QUAD SHOW_1234 "wait 100ms\n i2c write 38 02 10\n wait 200ms\n");
    assert_contains(run("segsim run t.scn --json r.json"), "\nwhy: lcd had its display disabled");
    assert_string_equal(run("jq -c '.blank | [.cause, (.since_s * 1000 | floor), (.message | "
                            "length > 20)]' r.json"),
                        "[\"disabled\",101,true]");
    assert_string_equal(run("segsim run t.scn --quiet 2>&1"), "");
    assert_contains(shell("segsim run t.scn --quiet --expect 'text 1234'").err, "\nwhy: ");
    write_file("t.scn", TEST_SCENARIO);
    assert_lacks(run("segsim run t.scn --json r.json"), "why:");
    assert_string_equal(run("jq -c '[has(\"blank\"), .blank]' r.json"), "[true,null]");
}

/* Bank-select has I in bit 1 and O in bit 0, and no effect in 1:3 and 1:4. */
TEST(only_static_and_two_backplanes_have_another_bank)
{
    for (unsigned mux = 1; mux <= 4; mux++) {
        for (unsigned banks = 0; banks < 4; banks++) {
            play("chip pcf8562\n wait 2ms\n i2c write 38 %02X %02X\n", 0xC8 + mux % 4,
                 0x78 + banks);
            const struct drive *drive = &board->chips.at[0]->drive;
            assert_int_equal(drive->has_banks, mux <= 2);
            assert_int_equal(drive->fills_other_bank, mux <= 2 && (banks == 1 || banks == 2));
        }
    }
}

TEST(the_finding_about_lost_bytes_is_cited)
{
    static const char *const lost[][2] = {
        {ROHM "i2c write 00 00 " FOUR_1234 "\n",
         "the finding no-ack: nothing acknowledged address 00h"},
        {STATIC "i2c write 38 C9 E0 00 00 00 00 00\n i2c write 70 E0 00 60\n",
         "the finding no-ack"},
        {ROHM "i2c write 48 00\n i2c write 7C 00 06\n", "address 7Ch"},
        {QUAD "i2c write 39 02 01\n i2c write 38 04 14\n", "the finding no-ack"},
        {QUAD "i2c write 38 02 01\n i2c write 38 30 14\n", "the finding pointer-range"},
        {"chip pca8561b\n pin rst 0\n spi write 02 01\n pin rst 1\n wait 1ms\n spi write 04 14\n",
         "the finding held-in-reset"},
    };
    write_four_digits("four.glass", 0);
    for (size_t i = 0; i < COUNT_OF(lost); i++) {
        play("%s wait 200ms\n", lost[i][0]);
        assert_contains(segsim_why(board), lost[i][1]);
        assert_lacks(segsim_why(board), "segsim encode");
        assert_lacks(findings(), "octal");
    }
    /* One from before the picture has nothing to do with its end. */
    play(QUAD "i2c write 39 00\n" SHOW_1234 "wait 1s\n i2c write 38 02 00\n wait 1s\n");
    assert_lacks(segsim_why(board), "finding");
}

TEST(a_byte_that_only_switches_off_is_not_taken_for_a_mistake)
{
    play(QUAD SHOW_1234 "wait 1s\n i2c write 38 02 00\n wait 1s\n");
    assert_contains(segsim_why(board), "to switch it on again");
    play(STATIC "i2c write 38 C9 E0 00 " STATIC_1234 "\n wait 1s\n i2c write 38 41\n wait 1s\n");
    assert_contains(segsim_why(board), "to switch it on again");
    play(QUAD SHOW_1234 "wait 1s\n i2c write 38 02 10\n wait 1s\n");
    assert_contains(segsim_why(board), "sets all its bits");
}

TEST(a_glass_that_is_blank_as_expected_needs_no_reason)
{
    static const struct {
        const char *scenario;
        bool is_meant;
    } runs[] = {
        {SHOW_1234 "wait 1s\n i2c write 38 02 00\n wait 1s\n expect lit none\n", true},
        {SHOW_1234 "i2c write 38 04 " QUAD_ZEROS "\n within 1s expect text \"\"\n", true},
        {"wait 1s\n expect lit none\n", true},
        {"wait 1s\n expect off 1A\n", false},
        {"expect lit none\n i2c write 70 02 01\n", false},
        {"wait 1s\n expect lit none\n expect on 1A\n", false},
        {"expect lit none\n" SHOW_1234 "wait 1s\n i2c write 38 02 10\n wait 1s\n", false},
    };
    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        failures_of(text_of(QUAD "%s", runs[i].scenario));
        assert_non_null(segsim_blank_cause(board));
        assert_int_equal(segsim_blank_is_meant(board), runs[i].is_meant);
    }
    write_file("t.scn", text_of(QUAD "%s", runs[0].scenario));
    assert_lacks(run("segsim run t.scn"), "why:");
}

TEST(off_glass_speaks_of_what_was_written_while_unwritten_ram_lights_the_glass)
{
    play("chip pcf8562\n glass lcd-s401m16kr\n wait 2ms\n i2c write 38 C8 E0 0C FF\n wait 300ms\n");
    segsim_finish(board);
    assert_string_not_equal(segsim_text(board), "");
    assert_contains(findings(), "lcd was told to switch on only elements that the glass lacks");
}

RUN_TESTS(T(off_glass_speaks_of_what_was_written_while_unwritten_ram_lights_the_glass),
          T(the_finding_about_lost_bytes_is_cited),
          T(a_byte_that_only_switches_off_is_not_taken_for_a_mistake),
          T(a_glass_that_is_blank_as_expected_needs_no_reason),
          T(a_capture_with_a_set_up_that_leaves_the_display_off_is_blamed),
          T(only_static_and_two_backplanes_have_another_bank),
          T(the_first_broken_link_is_named_with_what_broke_it_and_when),
          T(no_reason_is_given_once_the_glass_shows_the_picture),
          T(of_several_chips_the_one_with_the_first_broken_link_is_named),
          T(unwritten_ram_that_the_glass_does_not_show_is_no_mistake),
          T(the_outlook_has_the_findings_of_the_end_and_raises_none),
          T(a_finding_holds_until_it_is_mended_or_long_past),
          T(a_capture_that_begins_in_mid_run_is_pointed_to_preset),
          T(the_command_prints_and_reports_it))
