/* The .gtkw beside a dump. */
#include "tests/kit/kit.h"

static void view(const char *scenario, const char *flags)
{
    write_file("t.scn", scenario);
    run("segsim run t.scn --vcd w.vcd %s", flags);
}

static double start_ms(void)
{
    return number_from(run("awk '/timestart/ {print $2 / 1e6}' w.gtkw"));
}

static double marker_ms(void)
{
    return number_from(run("awk '/^[*]/ {print $2 / 1e6}' w.gtkw"));
}

/* At 100 kHz the first acknowledge comes about 0.09 ms after START. */
TEST(a_display_that_never_came_on_opens_on_the_first_refused_transfer)
{
    view("chip pca8561a\n i2c write 38 04 FF\n wait 50ms\n i2c write 70 02 01\n wait 50ms\n i2c "
         "write 71 02 01\n wait 1s\n",
         "");
    assert_near(start_ms(), 50.29, 0.05);
    assert_near(marker_ms() - start_ms(), 0.1, 0.02);
    assert_contains(run("cat w.gtkw"), "-Bus: failed");
}

TEST(a_scan_is_no_failure_so_the_first_data_is_shown)
{
    view(
        "chip pca8561a\n i2c write 35\n i2c write 36\n i2c write 37\n i2c write 38\n i2c write 39\n"
        "wait 50ms\n i2c write 38 04 FF\n wait 1s\n",
        "");
    assert_near(start_ms(), 50.5, 0.2);
    assert_lacks(run("cat w.gtkw"), "failed");
}

TEST(spi_fails_while_the_chip_is_in_reset)
{
    view("chip pca8561b\n spi write 04 FF\n wait 50ms\n pin rst 0\n wait 1ms\n spi write 02 01\n "
         "wait 1s\n",
         "");
    assert_near(start_ms(), 51, 0.1);
}

TEST(a_display_that_came_on_opens_on_its_first_frames)
{
    view("chip pca8561a\n i2c write 70 02 01\n wait 500ms\n" TEST_TRAFFIC, "");
    assert_near(start_ms(), 500, 16);
}

/* GTKWave itself lists the traces that it has made of the save file. */
TEST(gtkwave_shows_the_bytes_and_each_probe_under_its_label_with_its_rms)
{
    write_file("g.glass", ",SEG0,SEG1\nCOM0,LOW BATT,x}y\nCOM3,B,C\n");
    write_file("list.tcl", "for {set i 0} {$i < [gtkwave::getTotalNumTraces]} {incr i} {\n"
                           "    set name [gtkwave::getTraceNameFromIndex $i]\n"
                           "    puts \"<$name=[gtkwave::getTraceValueAtMarkerFromIndex $i]>\"\n"
                           "}\n"
                           "gtkwave::/File/Quit\n");
    view("chip pca8561a\n glass g.glass\n i2c write 38 02 01 00 01\n wait 200ms\n",
         "--probe 'LOW BATT' --probe 'x}y' --probe COM1/SEG5");
    const char *traces =
        run(". $SOURCE/tests/kit/screen.sh; gtkwave -S list.tcl w.vcd w.gtkw 2>&1");
    assert_contains(traces, "<i2c_byte=");
    assert_contains(traces, "<LOW BATT=");
    assert_contains(traces, "<LOW BATT RMS=1.905>");
    assert_contains(traces, "<x_y RMS=1.1>");
    assert_contains(traces, "<COM1/SEG5 RMS=1.1>");
}

/* GTKWave 3.3 has rows of 21 pixels, and takes 161 for its bars. */
TEST(the_window_and_all_its_rows_fit_a_small_screen)
{
    static const char *const boards[] = {"pca8561.scn",
                                         "climate/climate.scn --probe 1A --probe 2A --probe 3A"};
    for (size_t i = 0; i < COUNT_OF(boards); i++) {
        run("segsim run $SOURCE/examples/%s --vcd w.vcd", boards[i]);
        assert_true(number_from(run("grep -cE '^(board|[-+#])' w.gtkw")) * 21 + 161 <= 716);
    }
    assert_string_equal(run(". $SOURCE/tests/kit/screen.sh; gtkwave w.gtkw >/dev/null 2>&1 & "
                            "await_title 'GTKWave.*w.vcd'; "
                            "eval $(xdotool getwindowgeometry --shell $window); echo $((WIDTH <= "
                            "1366 && HEIGHT <= 740))"),
                        "1");
}

RUN_TESTS(T(gtkwave_shows_the_bytes_and_each_probe_under_its_label_with_its_rms),
          T(a_display_that_never_came_on_opens_on_the_first_refused_transfer),
          T(a_scan_is_no_failure_so_the_first_data_is_shown),
          T(spi_fails_while_the_chip_is_in_reset),
          T(a_display_that_came_on_opens_on_its_first_frames),
          T(the_window_and_all_its_rows_fit_a_small_screen))
