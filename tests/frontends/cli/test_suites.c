/* Several scenarios in one command: --jobs, --update and --coverage. */
#include "tests/kit/kit.h"

#define SHOW(ram) "include board.scn\ni2c write 38 04 " ram "\n"

static void write_board(void)
{
    run("rm -rf ./*");
    write_file("g.glass",
               "bars = B1-B3\nSEG0 SEG1 SEG2\nCOM0 B1 B2 B3\nCOM1 - - -\nCOM2 - - -\nCOM3 - - -\n");
    write_file("board.scn", "chip pca8561a\nglass g.glass\nwait 2ms\ni2c write 38 02 01\n");
}

TEST(the_console_and_the_reports_are_the_same_for_any_number_of_jobs)
{
    write_board();
    write_file("check.scn", "wait end\nexpect on B3\ni2c write 50 00\n");
    write_file("slow.scn", SHOW("01") "repeat 20000\ni2c write 38 04 03\nend\ninclude check.scn\n");
    write_file("quick.scn", SHOW("01") "wait end\nexpect lit B1\n");
    run("for n in 1 3; do set -- run slow.scn quick.scn quick.scn --history --coverage --jobs $n; "
        "segsim $@ --json $n.json --junit $n.xml >$n.both 2>&1; echo $? >>$n.both; "
        "segsim $@ >$n.out 2>$n.err; done; for e in json xml both out err; do cmp 1.$e 3.$e || "
        "exit; done");
    assert_string_equal(run("jq -c '.coverage, [.runs[] | .source, .passed], "
                            "(.runs[0].failures[0] | [.file, .line])' 3.json"),
                        "{\"never_lit\":[\"B3\"],\"never_off\":[\"B1\"]}\n"
                        "[\"slow.scn\",false,\"quick.scn\",true,\"quick.scn\",true]\n"
                        "[\"check.scn\",2]");
    assert_contains(run("xmllint --xpath '//testcase/@name' 3.xml"), "check.scn, line 2: expect");
    assert_contains(run("cat 3.err"), "check.scn:2: failed");
    assert_contains(run("cat 3.err"), "check.scn:3: warning");
    assert_contains(run("cat 3.both"), "never lit: B3; never off: B1\n1");
    refused("--jobs: expected a whole number", "segsim run quick.scn --jobs 0");
}

TEST(an_update_writes_screens_and_settled_images_once)
{
    write_board();
    write_file("a.scn", SHOW("01") "within 1s expect image a.png\nexpect screen a\n");
    write_file("b.scn", SHOW("03") "wait end\nexpect image b.png\ni2c write 38 04 01\n"
                                   "wait end\nexpect image a.png\n");
    assert_contains(run("segsim run a.scn b.scn --update --jobs 2 --strict"),
                    "updated a.png\nupdated a.screen\nupdated b.png");
    run("segsim run a.scn b.scn --strict");
    assert_lacks(run("segsim run a.scn b.scn --update"), "updated");
    run("cp b.png a.png; segsim run a.scn --update | grep 'updated a.png' && segsim run a.scn");

    write_file("fading.scn", SHOW("01") "wait 80ms\nexpect image fading.png\nexpect screen c\n");
    const struct outcome fading = shell("segsim run fading.scn --update");
    assert_int_equal(fading.status, 1);
    assert_contains(fading.err, "fading.png is not updated, since the liquid was still fading");
    assert_string_equal(run("ls -A | grep -v 'scn$' | xargs"),
                        "a.png a.screen b.png c.screen g.glass");
}

TEST(scenarios_that_disagree_about_a_file_update_nothing)
{
    static const char *const kinds[] = {"screen same", "image same.png"};
    write_board();
    for (size_t i = 0; i < 2 * COUNT_OF(kinds); i++) {
        write_file("a.scn",
                   text_of(SHOW("01") "wait end\nexpect %s\nexpect screen a\n", kinds[i / 2]));
        write_file("b.scn", text_of(SHOW("02") "wait end\nexpect %s\n", kinds[i / 2]));
        refused("b.scn:4: this needs another picture in same.",
                "segsim run a.scn b.scn --update --jobs %zu", 1 + i % 2);
        assert_string_equal(run("ls -A | xargs"), "a.scn b.scn board.scn g.glass");
    }
}

TEST(no_output_overwrites_an_included_file_or_a_screen)
{
    write_board();
    write_file("a.screen", "B1\n");
    write_file("a.scn", SHOW("01") "wait end\nexpect screen a\nexpect screen missing\n");
    write_file("b.scn", SHOW("01") "wait end\nexpect image board.scn\n");
    refused("board.scn is an input", "segsim run a.scn --json board.scn");
    refused("a.screen is an input", "segsim run a.scn --junit ./a.screen");
    refused("missing.screen is an input", "segsim run a.scn --update --json missing.screen");
    refused("board.scn is an input", "segsim run b.scn --update");
}

TEST(several_scenarios_cannot_share_a_capture_from_a_stream)
{
    static const char *const streams[] = {"-", "<(true)", "/dev/zero"};
    write_file("a.scn", "chip pca8561a\n");
    for (size_t i = 0; i < COUNT_OF(streams); i++)
        refused("anew, so it must be a regular file",
                "segsim replay %s --scenario a.scn --scenario a.scn </dev/null", streams[i]);
}

TEST(a_scenario_waits_for_the_screenshot_of_an_earlier_one)
{
    write_board();
    write_file("a.scn",
               SHOW("01") "repeat 30000\ni2c write 38 04 01\nend\nwait end\nscreenshot s.png\n");
    write_file("b.scn", SHOW("02") "wait end\nscreenshot s.png\n");
    run("segsim run b.scn && mv s.png b.png && segsim run a.scn b.scn --jobs 2 && cmp s.png b.png");
}

TEST(each_scenario_gets_a_program_of_its_own)
{
    write_board();
    write_file("a.scn", "chip pca8561a\ndevice 48 fill=11\nwait end\nexpect registers 48 01 22\n");
    write_file("b.scn", "chip pca8561a\ndevice 48 fill=33\nwait end\nexpect registers 48 01 22\n");
    for (int jobs = 1; jobs <= 2; jobs++)
        assert_string_equal(
            run("segsim exec --scenario a.scn --scenario b.scn --jobs %d --quiet -- "
                "sh -c 'i2cget -y 1 0x48 1; i2cset -y 1 0x48 1 0x22'",
                jobs),
            "0x11\n0x33");
    refused("takes one scenario", "segsim exec --scenario a.scn --scenario b.scn --vcd a.vcd true");
}

TEST(a_signal_ends_every_job_and_starts_no_further_program)
{
    write_board();
    write_file("a.scn", "chip pca8561a\nwait end\nexpect screen a\n");
    assert_int_equal(
        shell("segsim exec $(printf -- '--scenario a.scn %%.0s' 1 2 3) --jobs 2 --update "
              "--json r.json -- sh -c 'echo $$ $PPID >>started; exec sleep 100' & "
              "until [ \"$(cat started | wc -l)\" = 2 ]; do sleep 0.05; done; "
              "kill -TERM $!; wait $!")
            .status,
        143);
    assert_string_equal(
        run("for id in $(cat started); do test ! -e /proc/$id || exit; done; "
            "wc -l <started; jq -c '[.runs[].interrupted]' r.json; test ! -e a.screen"),
        "2\n[true,true,true]");
}

RUN_TESTS(T(the_console_and_the_reports_are_the_same_for_any_number_of_jobs),
          T(an_update_writes_screens_and_settled_images_once),
          T(scenarios_that_disagree_about_a_file_update_nothing),
          T(no_output_overwrites_an_included_file_or_a_screen),
          T(several_scenarios_cannot_share_a_capture_from_a_stream),
          T(a_scenario_waits_for_the_screenshot_of_an_earlier_one),
          T(each_scenario_gets_a_program_of_its_own),
          T(a_signal_ends_every_job_and_starts_no_further_program))
