/* The real SDL2 window under Xvfb, driven by xdotool. Its title has the text on the glass. */
#include "tests/kit/kit.h"

#include <math.h>

#define ACCENT "'#FF7A2E'"
#define WARNING "'#F2B23C'"
#define WHY "'#6CB6FF'"
#define FAILURE "'#FF6B8B'"
#define WAIT_FOR_NO(colour) "gone() { ! shows_colour " colour " 10; }; await gone"
/* Clicks, and waits for the nth line that a click has printed. */
#define PROBE "probe() { xdotool click 1; await awk \"/RMS/ {n++} END {exit n < $1}\" out; }; "
/* One element that fills the panel, so that the pointer cannot miss. */
#define BIG_ELEMENT "chip pca8561a\n glass big.glass\n i2c write 38 02 01\n i2c write 38 07 08\n"

/*
 * Opens the window on a scenario, does `actions`, quits with Q, and returns all that was printed.
 */
static const char *use_window(const char *scenario, const char *actions)
{
    write_file(
        "big.svg",
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 90 40'><rect width='90' height='40' "
        "fill='#CCC'/><rect id='BAT' x='5' y='5' width='80' height='30'/></svg>");
    write_file("big.glass", "art = big.svg\nSEG3\nCOM0 -\nCOM1 BAT\nCOM2 -\nCOM3 -\n");
    write_file("t.scn", scenario);
    return run("set -e; . $SOURCE/tests/kit/screen.sh; rm -f segsim-*.png; "
               "segsim run t.scn --window --json r.json >out & await_title '^segsim'; %s; "
               "xdotool key q; wait $!; cat out",
               actions);
}

static double reported(const char *filter)
{
    return number_from(run("jq '%s' r.json", filter));
}

TEST(the_window_reads_test_and_follows_a_resize)
{
    static const char dark_share[] = "convert %s -crop 100%%x60%%+0+0 -colorspace gray -threshold "
                                     "50%% -format '%%[fx:mean * w * h]' info:";
    use_window(TEST_SCENARIO, "await_title '^segsim: TEST$'; photograph a.png; "
                              "xdotool windowmove $window 0 0 windowsize --sync $window 1300 800; "
                              "lit() { photograph b.png; "
                              "(( $(convert b.png -crop 1x1+1100+300 -format '%[fx:round(100 * "
                              "g)]' info:) > 50 )); }; await lit");
    assert_string_equal(run("identify -format %%wx%%h b.png"), "1300x800");
    assert_true(number_from(run(dark_share, "b.png")) >
                1.5 * number_from(run(dark_share, "a.png")));
}

TEST(pointing_describes_an_element_and_clicking_puts_it_on_the_scope)
{
    const char *out =
        use_window(BIG_ELEMENT, "xdotool mousemove 0 0; sleep 0.5; ! shows_colour " ACCENT
                                " 20 || exit 1; point_at 50 40; await shows_colour " ACCENT
                                " 20; photograph a.png; xdotool click 1; await grep -q RMS out; "
                                "await shows_colour " ACCENT " 600");
    assert_contains(out, "BAT    COM1/SEG3    register 07h, bit 3 = 1    RMS 1.905 V    DC 0 mV");
    assert_contains(out, "Its bit has been on since the write 07 08 at 565.1 us (line 4)");
}

TEST(a_paused_board_steps_by_slots_and_frames)
{
    use_window(TEST_SCENARIO, "await_title TEST; xdotool key space; await_title 'TEST .paused.'; "
                              "xdotool key f Right Right Right; sleep 1");
    const double slots = reported(".time_s") * 512;
    assert_near(fmod(slots, 8), 3, 0.2);
}

TEST(the_scope_moves_on_with_each_step)
{
    use_window(
        BIG_ELEMENT,
        "sleep 0.5; point_at 50 40; xdotool click 1 key space; await_title paused; "
        "scope() { photograph miff:- | convert - -gravity south -crop 100%x200+0+150 -format %# "
        "info:; }; "
        "sleep 0.3; before=$(scope); sleep 0.3; echo $before $(scope) >paused; xdotool key Right; "
        "moved() { test $(scope) != $before; }; await moved");
    assert_string_equal(run("xargs -n 1 <paused | uniq | wc -l"), "1");
}

TEST(pause_stops_time_and_plus_speeds_it_up)
{
    static const char dark_after_an_hour[] = TEST_SCENARIO "wait 1h\n i2c write 38 02 00\n";
    use_window(dark_after_an_hour, "await_title TEST; xdotool key space; await_title paused; "
                                   "xdotool key plus plus plus plus plus plus; sleep 1.5");
    assert_true(reported(".time_s") < 3600);
    use_window(
        dark_after_an_hour,
        "await_title TEST; xdotool key plus plus plus plus plus plus; await_title '^segsim[: ]*$'");
    assert_true(reported(".time_s") > 3600);
}

TEST(the_arrows_change_vlcd_and_a_finding_appears)
{
    use_window(
        TEST_SCENARIO,
        "await_title TEST; ! shows_colour " WARNING
        " 60 || exit 1; xdotool key --repeat 13 Up; xdotool key Down; await shows_colour " WARNING
        " 60");
    assert_near(reported(".chips[0].vlcd"), 4.5, 1e-6);
    assert_contains(run("jq '.findings[].id' r.json"), "ghosting");
}

TEST(a_blank_glass_has_its_reason_until_it_lights)
{
    use_window("chip pca8561a\n glass pca8561-ard\n wait 1h\n" TEST_TRAFFIC,
               "await shows_colour " WHY
               " 60; xdotool key --repeat 6 plus; await_title TEST; " WAIT_FOR_NO(WHY));
    assert_string_equal(run("jq '.findings | length' r.json"), "0");
}

TEST(what_the_end_would_find_shows_before_it_and_is_not_kept)
{
    use_window("chip pca8561a\n glass pca8561-ard\n i2c write 38 04 " TEST_RAM
               "\n wait 1h\n i2c write 38 02 01\n",
               "await shows_colour " WARNING
               " 60; xdotool key --repeat 6 plus; await_title TEST; " WAIT_FOR_NO(WARNING));
    assert_string_equal(run("jq '.findings | length' r.json"), "0");
}

TEST(a_finding_is_longer_by_its_line_in_the_firmware)
{
    write_file("f.c",
               "#include <avr/io.h>\n"
               "void put(char byte) { TWDR = byte; TWCR = 0x84; while (!(TWCR & 0x80)) {} }\n"
               "int main(void) {\n"
               "    TWBR = 72; TWCR = 0xA4; while (!(TWCR & 0x80)) {}\n"
               "    put(0x70); put(0); put(0x11); TWCR = 0x94; for (;;) {}\n"
               "}\n");
    run("set -e; avr-gcc -mmcu=atmega328p -Os -gdwarf-2 f.c -o f.elf; avr-strip f.elf -o bare.elf; "
        ". $SOURCE/tests/kit/screen.sh; "
        "pixels() { segsim avr $1 --chip pca8561a --window >out 2>&1 & await_title '^segsim'; "
        "await shows_colour " WARNING " 100; photograph $1.png; xdotool key q; wait $!; "
        "convert $1.png -fuzz 6%% -fill black +opaque " WARNING " -fill white +opaque black "
        "-format '%%[fx:round(mean * w * h)]' info: >$1.count; }; "
        "pixels bare.elf; pixels f.elf; (($(<f.elf.count) > $(<bare.elf.count) + 20))");
}

TEST(a_finding_that_no_longer_holds_fades)
{
    use_window(TEST_SCENARIO,
               "await_title TEST; xdotool key --repeat 13 Up; await shows_colour " WARNING
               " 60; xdotool key --repeat 13 Down; " WAIT_FOR_NO(WARNING));
    assert_contains(run("jq '.findings[].id' r.json"), "ghosting");
}

TEST(a_failed_expectation_shows_at_once_and_wraps_and_scrolls)
{
    write_file("t.scn", text_of(TEST_SCENARIO "%s",
                                repeated("expect text \"0123 0123 0123 0123 0123 0123 0123 0123 "
                                         "0123 0123 0123 0123 0123 0123 0123 0123\"\n",
                                         6)));
    /* Six lines would be 114 pixels high at the most. One turn of the wheel is sometimes lost. */
    assert_true(number_from(run(
                    ". $SOURCE/tests/kit/screen.sh; segsim run t.scn --window >out 2>&1 & "
                    "await_title TEST; "
                    "await shows_colour " FAILURE " 600; "
                    "text() { photograph miff:- | convert - -fuzz 6%% -fill black +opaque " FAILURE
                    " -trim -format $1 info:; }; "
                    "tall() { (($(text %%h) > 150)); }; await tall; before=$(text %%#); "
                    "scrolls() { point_at 50 89; point_at 50 90; xdotool click 5; "
                    "test $(text %%#) != $before; }; await scrolls; "
                    "text %%h; xdotool key q; wait $!; test $? = 1")) > 150);
}

/* A cascade of eight with only the first element of the second chip on. */
static const char *eight_chips(void)
{
    const char *chips = "";
    for (unsigned i = 0; i < 8; i++)
        chips = text_of("%schip pcf8576d name=c%u a0=%u a1=%u a2=%u osc=%d\n", chips, i, i & 1,
                        i >> 1 & 1, i >> 2, i > 0);
    return text_of("%swait 2ms\n i2c write 38 C8 E0 00 %s 80 %s\n wait 300ms\n", chips,
                   repeated("00 ", 20), repeated("00 ", 139));
}

TEST(many_chips_are_tiled_in_the_window_but_not_in_pictures)
{
    const char *out = use_window(
        eight_chips(), PROBE "await shows_colour '#BEC8B0' 100000; " WAIT_FOR_NO(
                           WHY) "; "
                                "point_at 75 20; probe 1; xdotool key s; await grep -q Saved out");
    /* In one column the first chip would be at the top. */
    assert_contains(out, "c1.COM");
    assert_contains(out, "(byte ");
    assert_true(number_from(run("identify -format '%%[fx:h / w]' segsim-1.png")) > 1);
}

TEST(the_wheel_zooms_about_the_pointer_a_drag_pans_and_0_goes_back)
{
    write_file("two.svg", "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 90 40'><rect "
                          "width='90' height='40' fill='#0F0'/>"
                          "<rect id='LEFT' x='20' y='5' width='10' height='30'/><rect id='RIGHT' "
                          "x='32' y='5' width='30' height='30'/>"
                          "<rect x='80' width='10' height='40' fill='#F0F'/></svg>");
    write_file("two.glass", "art = two.svg\nSEG3\nCOM0 LEFT\nCOM1 RIGHT\nCOM2 -\nCOM3 -\n");
    use_window(
        "chip pca8561a\n glass two.glass\n i2c write 38 02 01\n i2c write 38 07 08\n", PROBE
        "await shows_colour '#F0F' 1000; point_at 28 35; xdotool click --repeat 6 4; " WAIT_FOR_NO(
            "'#F0F'") "; "
                      "probe 1; point_at 90 15; xdotool mousedown 1; point_at 28 15; xdotool "
                      "mouseup 1; sleep 1; probe 2; "
                      "xdotool key 0; await shows_colour '#F0F' 1000");
    assert_string_equal(run("awk '/RMS/ {print $1}' out | xargs"), "LEFT RIGHT");
}

TEST(the_screenshot_key_saves_the_panel)
{
    assert_contains(
        use_window(TEST_SCENARIO,
                   "await_title TEST; sleep 0.5; xdotool key s s; await test -e segsim-2.png"),
        "Saved segsim-1.png");
    run("segsim run t.scn --expect 'image segsim-1.png'");
}

TEST(a_save_that_fails_makes_the_run_exit_2)
{
    write_file("t.scn", TEST_SCENARIO);
    refused("segsim-1.png: cannot write: File too large",
            ". $SOURCE/tests/kit/screen.sh; mkdir full; cd full; echo earlier >j.xml; "
            "prlimit --fsize=1000 segsim run ../t.scn --window --junit j.xml >../out & "
            "await_title TEST; xdotool key s; await grep -q large ../out; xdotool key q; wait $!");
    assert_string_equal(run("ls -A full; cat full/j.xml"), "j.xml\nearlier");
}

TEST(a_dense_screen_gets_more_pixels)
{
    write_file("t.scn", TEST_SCENARIO);
    assert_string_equal(
        run("SCREEN=2600x1600; . $SOURCE/tests/kit/screen.sh; for scale in 1 2; "
            "do GDK_SCALE=$scale segsim run t.scn --window --quiet & await_title TEST; "
            "photograph $scale.png; xdotool key q; wait $!; done; "
            "identify -format '%%w ' 2.png 1.png | awk '{print $1 / $2}'"),
        "2");
}

TEST(every_source_of_traffic_can_have_the_window)
{
    write_file("t.scn", TEST_SCENARIO);
    run("segsim run t.scn --vcd w.vcd; . $SOURCE/tests/kit/screen.sh; set -e; "
        "board='--chip pca8561a --glass pca8561-ard --window';segsim replay w.vcd $board --for "
        "0.5s --expect 'text TEST';segsim exec $board -- i2ctransfer -y 1 w15@0x38 2 1 0 0x46 0x64 "
        "0 0x90 9 0 0x30 6 0 0x18 0x81 0 & await_title TEST; xdotool key q; wait $!");
}

TEST(quitting_right_after_other_events_keeps_the_outputs)
{
    write_file("t.scn", TEST_SCENARIO);
    assert_string_equal(run("set -e; . $SOURCE/tests/kit/screen.sh; for n in $(seq 12); do segsim "
                            "run t.scn --window --quiet --json quit$n.json & "
                            "await_title TEST; photograph z.png; xdotool key q; wait $!; done; ls "
                            "quit*.json | wc -l"),
                        "12");
}

TEST(with_no_display_it_suggests_png)
{
    refused("there is no display to open a window on; --png",
            "segsim run --chip pca8561a --window");
    refused("--png", "DISPLAY= segsim run --chip pca8561a --window");
}

RUN_TESTS(T(the_window_reads_test_and_follows_a_resize),
          T(pointing_describes_an_element_and_clicking_puts_it_on_the_scope),
          T(a_paused_board_steps_by_slots_and_frames), T(the_scope_moves_on_with_each_step),
          T(pause_stops_time_and_plus_speeds_it_up),
          T(the_arrows_change_vlcd_and_a_finding_appears), T(the_screenshot_key_saves_the_panel),
          T(a_blank_glass_has_its_reason_until_it_lights),
          T(what_the_end_would_find_shows_before_it_and_is_not_kept),
          T(a_finding_is_longer_by_its_line_in_the_firmware),
          T(a_finding_that_no_longer_holds_fades),
          T(a_failed_expectation_shows_at_once_and_wraps_and_scrolls),
          T(many_chips_are_tiled_in_the_window_but_not_in_pictures),
          T(the_wheel_zooms_about_the_pointer_a_drag_pans_and_0_goes_back),
          T(a_save_that_fails_makes_the_run_exit_2), T(a_dense_screen_gets_more_pixels),
          T(every_source_of_traffic_can_have_the_window),
          T(quitting_right_after_other_events_keeps_the_outputs),
          T(with_no_display_it_suggests_png))
