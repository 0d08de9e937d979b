/* How runs end: cut short, interrupted, or with nowhere to print. None of those is a pass. */
#include "tests/kit/random_traffic.h"

#define DIGITS "chip pca8561a\n glass lcd-s401m16kr\n"
#define SHOW_1234 "i2c write 38 04 14 00 00 A6 00 00 FE 00 00 68\n i2c write 38 02 01\n"

TEST(an_expectation_whose_rounds_are_cut_short_fails)
{
    write_file("rounds.scn", DIGITS SHOW_1234 "repeat 3\n wait 100ms\n expect text \"1234\"\n end\n"
                                              "repeat 0\n expect lit none\n end\n");
    const struct outcome cut = shell("segsim run rounds.scn --for 250ms");
    assert_int_equal(cut.status, 1);
    assert_contains(cut.err, "rounds.scn:7: failed: the run was cut short, with this expectation "
                             "checked 2 of 3 times");
    assert_contains(cut.out, "FAILED; 0 of 1 expectation met, 1 skipped");
    assert_contains(run("segsim run rounds.scn --for 350ms"), "passed; 1 of 1");
    assert_contains(
        run("echo 'repeat 100\nwait 1s\nend' | segsim run - --chip pca8561a --for 1s 2>&1"),
        "note: --for ended the run before the end of the scenario");
    assert_lacks(run("segsim run rounds.scn --for 350ms 2>&1"), "--for ended");
}

TEST(beside_a_program_the_last_expectations_see_the_findings_of_the_end)
{
    write_file("beside.scn", DIGITS "wait end\n expect no-findings\n");
    const struct outcome unlit =
        shell("segsim exec --scenario beside.scn -- i2ctransfer -y 1 w2@0x38 0x04 0x14");
    assert_int_equal(unlit.status, 1);
    assert_contains(unlit.err, "the run has raised never-enabled");
    run("segsim exec --scenario beside.scn -- i2ctransfer -y 1 w4@0x38 2 1 0 0x14");
    run("segsim exec --chip pca8561a --expect 'finding never-addressed' -- true");
}

TEST(an_expectation_before_the_traffic_is_too_early)
{
    const char *command =
        "segsim exec --strict --scenario %s -- i2ctransfer -y 1 w4@0x38 2 1 0 0x14";
    write_file("first.scn", DIGITS "expect lit none\n");
    write_file("later.scn", DIGITS "wait end\n expect on 2D\n");
    const struct outcome early = shell("%s", text_of(command, "first.scn"));
    assert_int_equal(early.status, 1);
    assert_contains(early.err,
                    "first.scn:3: warning: 'expect lit none' was checked before the firmware");
    run("%s", text_of(command, "later.scn"));
    run("%s", text_of(command, "first.scn --allow too-early"));
    refused("--allow: unknown finding 'early'", "segsim run first.scn --allow early");
}

TEST(strict_sees_the_end_in_a_flags_expectation_too)
{
    write_file("unseen.scn", DIGITS SHOW_1234);
    assert_int_equal(shell("segsim run unseen.scn --strict --expect 'lit none'").status, 1);
    assert_contains(shell("segsim run unseen.scn --expect 'lit none'").err, "[too-early]");
    run("segsim run unseen.scn --strict --for 1s --expect 'text 1234'");
}

TEST(a_run_whose_text_is_lost_leaves_earlier_reports_alone)
{
    static const char *const ways[] = {"--log | head -n 1", "--log >/dev/full", ">/dev/full",
                                       "--log --junit - 2>/dev/full"};
    write_file("late.scn", DIGITS "repeat 5000\n i2c write 38 02 01\n end\n expect on 1A\n");
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        write_file("r.json", "earlier");
        assert_int_equal(shell("segsim run late.scn --json r.json %s", ways[i]).status, 2);
        assert_string_equal(run("cat r.json; ls -A | grep part || true"), "earlier");
    }
    assert_int_equal(shell("segsim run late.scn --json r.json --log | tail -n 1").status, 1);
    assert_string_equal(run("jq .passed r.json"), "false");
}

/* Job control gives a background command its SIGINT back. */
static int status_after_ctrl_c(const char *command, const char *ready)
{
    return shell("set -m; %s & until %s; do sleep 0.05; done; sleep 0.2; kill -INT $!; wait $!",
                 command, ready)
        .status;
}

#define HAS_OPENED "ls -A | grep part >/dev/null"

TEST(ctrl_c_ends_a_wait_for_a_pipe)
{
    write_file("short.scn", DIGITS SHOW_1234 "repeat 300\n i2c write 38 02 01\n end\n");
    run("segsim run short.scn --vcd long.vcd; mkfifo quiet unread");
    assert_int_equal(
        status_after_ctrl_c("exec 3<>quiet; cat long.vcd >quiet & segsim replay - --chip "
                            "pca8561a --json r.json <quiet",
                            HAS_OPENED),
        130);
    assert_string_equal(run("jq -c '[.passed, .interrupted, .bus.transfers > 100]' r.json"),
                        "[false,true,true]");
    assert_int_equal(
        status_after_ctrl_c("segsim run short.scn --json unread --vcd new.vcd", HAS_OPENED), 130);
    assert_string_equal(run("ls -A | grep -E 'part|new' || true"), "");
}

TEST(ctrl_c_ends_a_transfer_of_days_and_a_wait_that_cannot_be_skipped)
{
    write_file("slow.scn", "chip pca8561a\n i2c write 38 01 1D 01\n i2c speed 1Hz\n"
                           "i2c write 38 01 read 65536\n");
    assert_int_equal(
        status_after_ctrl_c("segsim run slow.scn --vcd /dev/null --json r.json", HAS_OPENED), 130);
    assert_string_equal(run("jq -c '[.passed, .bus.bytes < 60000]' r.json"), "[false,true]");
    rig_for(0);
    write_file("beat.scn", "chip pcf8562\n chip pcf8562 name=b a0=1 osc=1\n glass across.glass\n"
                           "clock 1536.001Hz\n wait 1ms\n i2c write 38 48\n wait 365d\n");
    assert_int_equal(status_after_ctrl_c("segsim run beat.scn --json r.json", HAS_OPENED), 130);
    assert_string_equal(run("jq '.time_s < 1e6' r.json"), "true");
}

TEST(a_second_ctrl_c_ends_even_a_write_that_nobody_reads)
{
    write_file("long.scn", DIGITS SHOW_1234 "wait 1h\n");
    write_file("r.json", "earlier");
    assert_int_equal(
        shell("mkfifo stuck; exec 3<>stuck; set -m; segsim run long.scn --vcd stuck --json "
              "r.json & until " HAS_OPENED "; do sleep 0.05; done; sleep 1; "
              "while kill -INT $! 2>/dev/null; do sleep 0.2; done; wait $!")
            .status,
        130);
    assert_string_equal(run("cat r.json; ls -A | grep part || true"), "earlier");
}

TEST(a_junit_class_is_the_scenarios_name)
{
    run("mkdir -p suite; echo 'expect lit none' >suite/v1.2.scn");
    assert_string_equal(
        run("segsim run ./suite/v1.2.scn --chip pca8561a --expect no-findings --junit - | "
            "xmllint --xpath '//@classname' - | sort -u"),
        " classname=\"suite.v1_2\"");
}

RUN_TESTS(T(an_expectation_whose_rounds_are_cut_short_fails),
          T(beside_a_program_the_last_expectations_see_the_findings_of_the_end),
          T(an_expectation_before_the_traffic_is_too_early),
          T(strict_sees_the_end_in_a_flags_expectation_too),
          T(a_run_whose_text_is_lost_leaves_earlier_reports_alone),
          T(ctrl_c_ends_a_wait_for_a_pipe),
          T(ctrl_c_ends_a_transfer_of_days_and_a_wait_that_cannot_be_skipped),
          T(a_second_ctrl_c_ends_even_a_write_that_nobody_reads),
          T(a_junit_class_is_the_scenarios_name))
