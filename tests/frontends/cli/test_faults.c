/* Limits, unwritable outputs and interruptions. */
#include "tests/kit/kit.h"

#define OUTPUTS "--vcd o/w.vcd --json o/r.json --junit o/j.xml"

static void put_earlier_outputs(void)
{
    run("rm -rf o; mkdir o; for f in w.vcd w.gtkw r.json j.xml; do echo earlier >o/$f; done");
}

static void assert_outputs_untouched(void)
{
    assert_string_equal(run("find o -type f -exec cat {} + | xargs"),
                        "earlier earlier earlier earlier");
}

TEST(a_bad_scenario_or_glass_touches_no_output)
{
    put_earlier_outputs();
    write_file("t.scn", TEST_SCENARIO "wiat 1s\n");
    refused("t.scn:6: ", "segsim run t.scn " OUTPUTS);
    write_file("g.glass", "SEG0 SEG1\nCOM0 A A\n");
    refused("g.glass:2: ", "segsim run --chip pca8561a --glass g.glass " OUTPUTS);
    assert_outputs_untouched();
}

TEST(a_full_disk_exits_2_and_keeps_the_earlier_outputs)
{
    put_earlier_outputs();
    write_file("t.scn", TEST_SCENARIO "wait 300d\n");
    refused("o/w.vcd: cannot write: File too large", FILE_LIMIT(200) "segsim run t.scn " OUTPUTS);
    refused("No space left on device", "segsim run t.scn --vcd /dev/full --json o/r.json");
    refused("No space left on device", "segsim run t.scn --json /dev/full --junit o/j.xml");
    refused("No space left on device", "segsim run t.scn --json - --junit o/j.xml >/dev/full");
    refused("absent/r.json: cannot write", "segsim run t.scn --vcd o/w.vcd --json absent/r.json");
    assert_outputs_untouched();
    refused("No space left on device", "segsim run t.scn >/dev/full");
}

TEST(an_output_never_replaces_an_input_or_another_output)
{
    write_file("t.scn", TEST_SCENARIO);
    refused("is an input of this run", "segsim run t.scn --json ./t.scn");
    refused("is also the file of --json", "segsim run t.scn --json r --junit r");
    refused("is also the file of --vcd", "segsim run t.scn --json - --vcd -");
}

TEST(pipes_devices_and_links_work_as_outputs)
{
    write_file("t.scn", TEST_SCENARIO);
    assert_string_equal(
        run("mkfifo p; jq -r .text <p & segsim run t.scn --quiet --json p --vcd /dev/null; "
            "wait; test -p p"),
        "TEST");
    assert_string_equal(run("segsim run t.scn --vcd /dev/stdout | cat >piped && head -c 8 piped"),
                        "$version");
    assert_string_equal(
        run("touch real; chmod 640 real; ln -s real link; "
            "segsim run t.scn --quiet --json link; test -L link && stat -c %%a real && "
            "jq -r .text real"),
        "640\nTEST");
}

TEST(ctrl_c_leaves_a_valid_dump_and_report)
{
    write_file("t.scn", TEST_SCENARIO "i2c write 3F 00\n wait 300d\n");
    /* The warning is the sign that the run is under way. */
    assert_int_equal(shell("set -m; segsim run t.scn --vcd i.vcd --json i.json 2>i.err & until "
                           "grep -q no-ack i.err; do sleep 0.01; done; kill -INT $!; wait $!")
                         .status,
                     130);
    assert_string_equal(run("jq -c '[.passed, .interrupted, .text]' i.json"),
                        "[false,true,\"TEST\"]");
    assert_string_equal(run("vcd2fst i.vcd i.fst >&2 && tail -n 99 i.vcd | grep '^#' | tail -n 1"),
                        run("jq -r '\"#\\(.time_s * 1e9 | round)\"' i.json"));
}

TEST(a_scenario_of_half_a_million_lines_is_ordinary)
{
    assert_string_equal(
        run("{ echo 'chip pca8561a'; head -n 500000 <(yes $'i2c write 38 04 01\\nwait 1us'); "
            "} | segsim run - --json - | jq .bus.transfers"),
        "250000");
}

TEST(endless_input_is_refused)
{
    refused("/dev/zero:1: ", "segsim run /dev/zero");
    refused("<stdin>:1: the line is longer than the limit of 1 MiB",
            "yes | tr -d '\\n' | segsim run -");
    refused("limit", "yes '# nothing' | segsim run - --chip pca8561a");
    refused("limit", "yes '' | segsim run --chip pca8561a --glass /dev/stdin");
    refused("empty lines", "yes '' | segsim replay - --chip pca8561a");
    refused("no samples found", "yes | segsim replay - --chip pca8561a");
}

TEST(a_long_run_shows_progress_on_a_terminal_only)
{
    /* Progress begins after a second. The reader of the dump holds the run up for longer. */
    static const char slow_run[] =
        "segsim run t.scn --vcd - | { head -c 1; sleep 1.2; head -c 4M; } >/dev/null";
    write_file("t.scn", "chip pca8561a\n i2c write 38 02 01\n wait 300d\n");
    assert_contains(shell("script -qec '%s' /dev/null", slow_run).out, " simulated, 0%");
    assert_lacks(shell("%s", slow_run).err, " simulated");
}

TEST(a_slow_converter_is_named_in_the_progress)
{
    write_file("t.scn", TEST_SCENARIO);
    run("mkdir slow && printf '#!/bin/sh\\nsleep 1.5\\n%%s \"$@\"\\n' \"$(command -v vcd2fst)\" "
        ">slow/vcd2fst && chmod +x slow/vcd2fst");
    assert_contains(
        run("PATH=$PWD/slow:$PATH script -qec 'segsim run t.scn --vcd w.fst' /dev/null"),
        " simulated; vcd2fst is packing the file");
}

RUN_TESTS(T(a_slow_converter_is_named_in_the_progress),
          T(a_bad_scenario_or_glass_touches_no_output),
          T(a_full_disk_exits_2_and_keeps_the_earlier_outputs),
          T(an_output_never_replaces_an_input_or_another_output),
          T(pipes_devices_and_links_work_as_outputs), T(ctrl_c_leaves_a_valid_dump_and_report),
          T(a_scenario_of_half_a_million_lines_is_ordinary), T(endless_input_is_refused),
          T(a_long_run_shows_progress_on_a_terminal_only))
