/* The command line, the report and the JUnit file. */
#include "tests/kit/kit.h"

#define TEST_BOARD "--chip pca8561a --glass pca8561-ard"

static const char *reported(const char *scenario, const char *filter)
{
    write_file("t.scn", scenario);
    return run("segsim run t.scn --json - | jq -c '%s'", filter);
}

TEST(the_report_reads_test_for_the_traffic_of_nxps_driver)
{
    assert_string_equal(reported(TEST_SCENARIO, "[.format, .passed, .text, .bus, .findings]"),
                        "[1,true,\"TEST\",{\"transfers\":2,\"bytes\":17,\"nacks\":0},[]]");
    assert_string_equal(
        reported(TEST_SCENARIO,
                 ".chips[0] | "
                 "[.name, .part, .enabled, .mux, .bias, .inversion, .frame_hz, .vlcd, .ram[0]]"),
        "[\"lcd\",\"pca8561a\",true,4,\"1/3\",\"line\",64,3.3,\"011000100010011000\"]");
    assert_string_equal(
        reported(
            TEST_SCENARIO,
            ".chips[0].elements | [length, (.[1] | .com, .seg, (.rms * 1e4 | round), .dc, .lit)]"),
        "[72,0,1,19053,0,true]");
    assert_near(number_from(reported(TEST_SCENARIO, ".time_s")), 0.3 + 17 * 90e-6, 1e-4);
}

TEST(a_finding_is_printed_once_and_counted)
{
    assert_string_equal(reported("chip pca8561a\n repeat 3\n i2c write 70 00\n end\n",
                                 ".findings[] | [.id, .severity, .count, .chip, .time_s > 0]"),
                        "[\"no-ack\",\"warning\",3,\"lcd\",true]");
    assert_contains(shell("segsim run t.scn").err,
                    "t.scn:3: warning: nothing acknowledged address 70h");
    assert_string_equal(run("segsim run t.scn 2>&1 | grep -c 'warning:'"), "1");
}

TEST(the_report_has_the_pwm_channels_and_the_package_pins)
{
    assert_string_equal(run("segsim run $SOURCE/examples/pca8536.scn --json - | jq -c '.chips[0] | "
                            "[.gpo[0].mode, .gpo[0].duty, .gpo[1].mode, .package_pins[\"12\"]]'"),
                        "[\"pwm\",0.25,\"lcd\",\"BP0\"]");
}

TEST(the_exit_status_tells_passed_from_failed_from_trouble)
{
    write_file("t.scn", TEST_SCENARIO "i2c write 3F 00\n");
    assert_int_equal(shell("segsim run t.scn --expect 'text \"TEST\"'").status, 0);
    assert_int_equal(shell("segsim run t.scn --strict").status, 1);
    const struct outcome failed =
        shell("segsim run t.scn --expect 'text \"BEST\"' --expect 'on 1A'");
    assert_int_equal(failed.status, 1);
    assert_contains(failed.err, "--expect:1: failed: ");
    assert_contains(failed.out, "FAILED; 1 of 2 expectations met");
    refused("--expect:1: ", "segsim run t.scn --expect 'txet TEST'");
}

TEST(newcomers_slips_get_a_hint)
{
    assert_contains(shell("echo 'i2c write 56 00' | segsim run - --chip pca8561a").err,
                    "38h, which is 56 only in decimal");
    write_file("g.glass", "SEG0 SEG1\nCOM0 A1 G1\n");
    assert_contains(shell("segsim run --chip pca8561a --glass g.glass").err,
                    "a character's strokes are 1A to 1G");
    refused("the capture is empty", "touch w.fst; segsim replay w.fst --chip pca8561a");
    assert_int_equal(shell("segsim exec --chip pca8561a --junit j.xml -- false").status, 1);
    assert_contains(run("cat j.xml"), "message=\"the program exited with status 1\"");
}

TEST(quiet_prints_only_failures)
{
    write_file("t.scn", TEST_SCENARIO "i2c write 3F 00\n");
    assert_string_equal(run("segsim run t.scn --quiet 2>&1"), "");
    const struct outcome failed =
        shell("segsim run t.scn --quiet --expect 'lit none' 2>&1 | wc -l");
    assert_int_equal(failed.status, 1);
    assert_string_equal(failed.out, "1\n");
}

TEST(the_terminal_shows_the_panel_and_the_log)
{
    write_file("t.scn", TEST_SCENARIO);
    const char *out = run("segsim run t.scn --log");
    assert_contains(out, "Display_ctrl_1");
    assert_contains(out, "\"TEST\"");
    assert_contains(out, "lcd (pca8561a): 1:4, 1/3 bias, line inversion, 64 Hz, V_LCD 3.3 V");
}

TEST(each_scenario_has_a_new_board_and_a_dash_is_standard_input)
{
    write_file("a.scn", TEST_TRAFFIC);
    const struct outcome both =
        shell("echo 'expect text TEST' | segsim run a.scn - " TEST_BOARD
              " --json - | jq -c '[.passed, (.runs[] | .source, .passed)]'");
    assert_int_equal(both.status, 1);
    assert_string_equal(both.out, "[false,\"a.scn\",true,\"<stdin>\",false]\n");
}

TEST(for_cuts_a_run_short_or_draws_it_out)
{
    write_file("t.scn", TEST_SCENARIO "expect text TEST\n");
    assert_string_equal(run("segsim run t.scn --for 2h --json - | jq .time_s"), "7200");
    const struct outcome early = shell("segsim run t.scn --for 100ms");
    assert_int_equal(early.status, 1);
    assert_contains(early.err, "t.scn:6: failed: ");
}

TEST(junit_has_a_case_for_each_expectation)
{
    write_file("t.scn", TEST_SCENARIO "expect text TEST\n expect text BEST\n");
    assert_int_equal(shell("segsim run t.scn t.scn --junit j.xml").status, 1);
    assert_string_equal(run("xmllint --xpath 'concat(count(//testsuite), \" \", "
                            "//testsuite/@failures, \" \", count(//testcase[failure]))' j.xml"),
                        "2 1 2");
    assert_contains(run("xmllint --xpath 'string(//failure/@message)' j.xml"), "BEST");
}

TEST(only_xml_needs_its_module)
{
    write_file("t.scn", TEST_SCENARIO);
    run("mkdir alone && cp $BUILD/segsim alone/ && alone/segsim run t.scn --json r.json");
    refused("libsegsim-xml.so is not installed", "alone/segsim run t.scn --junit alone.xml");
    refused("libsegsim-xml.so is not installed", "alone/segsim run t.scn t.scn --junit alone.xml");
    run("test ! -e alone.xml");
}

TEST(users_text_stays_text_in_json_and_xml)
{
    static const char name[] = "a <&\"$(touch x)\001\xFF>.scn";
    write_file("g.glass", "SEG0 SEG1\nCOM0 <b>&amp; ]]>\\\n");
    write_file(name, "chip pca8561a\n glass g.glass\n expect on \"<b>&amp;\"\n");
    assert_int_equal(
        shell("segsim run a\\ *.scn --junit j.xml --json r.json --vcd '$(touch x).fst'").status, 1);
    assert_contains(run("xmllint --xpath 'string(//failure/@message)' j.xml"), "<b>&amp;");
    assert_string_equal(run("jq -r '.chips[0].elements[0, 1].label' r.json"), "<b>&amp;\n]]>\\");
    assert_contains(run("jq -r .source r.json"), "a <&\"$(touch x)");
    run("test ! -e x");
}

TEST(a_wrong_command_line_says_what_is_wrong)
{
    static const char *const cases[][2] = {
        {"", "Usage: segsim COMMAND"},
        {"walk", "unknown command 'walk'"},
        {"run", "run needs a scenario"},
        {"run t.scn --colour", "unknown option '--colour'"},
        {"run t.scn --mcu x", "this command has no option '--mcu'"},
        {"run t.scn --json", "--json needs a value"},
        {"run t.scn --log=1", "--log takes no value"},
        {"run t.scn --for 1s --for 2s", "given twice"},
        {"run t.scn --for soon", "--for: "},
        {"run t.scn --seed -1", "--seed: "},
        {"run t.scn t.scn --vcd w.vcd", "takes one scenario"},
        {"run --chip pca9999", "pca8561a"},
        {"run absent.scn", "absent.scn: cannot open"},
        {"run .", "Is a directory"},
        {"run t.scn --vcd w.vcd --probe COM9/SEG0", "--probe: "},
        {"replay --chip pca8561a", "needs one capture"},
        {"replay t.scn", "the board has no chip"},
        {"list chips", "parts"},
    };
    write_file("t.scn", TEST_SCENARIO);
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        refused(cases[i][1], "segsim %s", cases[i][0]);
}

TEST(help_version_and_list_answer)
{
    assert_string_equal(run("segsim --version"), "segsim " SEGSIM_RELEASE);
    assert_contains(run("segsim --help"), "Examples:\n  segsim run ");
    assert_contains(run("segsim replay --help"), "--to-scenario FILE");
    assert_string_equal(
        run("segsim list parts | awk '/^  / {print $1}' | sed -n 1,8p | sort | xargs"),
        "pca8536at pca8536bt pca8553 pca8561a pca8561b pcf8553 pcf8562 pcf8576d");
    assert_contains(run("segsim list"), "  lcd-s401m16kr ");
    assert_contains(run("segsim list"), "  replay-mismatch ");
}

TEST(an_input_is_taken_under_any_name)
{
    write_file("t", TEST_SCENARIO "expect text TEST\n");
    run("for e in bin vcd hex elf ino sr fst; do cp t x.$e; done; segsim run x.*");
    run("segsim run t --vcd w.vcd && cp w.vcd w.sal && echo 'expect lit none' >p.elf && "
        "segsim replay w.sal --chip pca8561a --preset p.elf --scenario p.elf");
    write_file("g,voltage=3V.csv", "SEG0 SEG1\nCOM0 BAT LOW\n");
    run("segsim run --chip pca8561a --glass g,voltage=3V.csv --expect 'off BAT'");
    run("segsim run --chip pca8561a --glass pca8561-ard,voltage=3V");
}

TEST(a_file_that_is_no_scenario_is_known_by_its_content)
{
    static const char *const cases[][3] = {
        {"a", "\\177ELF\\1\\1\\1\\0", "firmware"},
        {"b.scn", ":00000001FF\\n", "firmware"},
        {"c.bin", "\\0\\120\\0\\40\\1\\1\\0\\10", "firmware"},
        {"d", "void setup() {}\\n", "firmware"},
        {"e.hex", "$timescale 1 ns $end\\n", "a capture"},
        {"f", "Time [s],SCL,SDA\\n", "a capture"},
        {"g.sr", "PK\\3\\4\\0", "a capture"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        refused(text_of("this looks like %s, which is for 'segsim", cases[i][2]),
                "printf '%s' >%s; segsim run %s", cases[i][1], cases[i][0], cases[i][0]);
    write_file("typo.bin", "chip pca8561a\n wiat 1s\n");
    const struct outcome typo = shell("segsim run typo.bin");
    assert_contains(typo.err, "typo.bin:2: expected a statement");
    assert_lacks(typo.err, "looks like");
}

RUN_TESTS(T(an_input_is_taken_under_any_name),
          T(a_file_that_is_no_scenario_is_known_by_its_content),
          T(the_report_reads_test_for_the_traffic_of_nxps_driver),
          T(a_finding_is_printed_once_and_counted),
          T(the_report_has_the_pwm_channels_and_the_package_pins),
          T(the_exit_status_tells_passed_from_failed_from_trouble), T(newcomers_slips_get_a_hint),
          T(quiet_prints_only_failures), T(the_terminal_shows_the_panel_and_the_log),
          T(each_scenario_has_a_new_board_and_a_dash_is_standard_input),
          T(for_cuts_a_run_short_or_draws_it_out), T(junit_has_a_case_for_each_expectation),
          T(only_xml_needs_its_module), T(users_text_stays_text_in_json_and_xml),
          T(a_wrong_command_line_says_what_is_wrong), T(help_version_and_list_answer))
