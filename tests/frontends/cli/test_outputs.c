/* No output is left half written, and none replaces an input. */
#include "tests/kit/kit.h"

#include <unistd.h>

#define INPUT "is an input of this run, and would be overwritten"
/* Standard output becomes a pipe whose reader has gone. */
#define CLOSED_PIPE "exec > >(:); wait $!; "

static void put_earlier(const char *names)
{
    run("rm -rf o; mkdir o; cd o; for f in %s; do echo earlier >$f; done", names);
    write_file("t.scn", TEST_SCENARIO);
}

static void assert_earlier(const char *names)
{
    assert_string_equal(run("LC_ALL=C ls -A o | xargs"), names);
    assert_string_equal(run("cat o/* | sort -u"), "earlier");
}

/* As on a full disk, the converter's writes fail past $ROOM bytes, and it is not told to stop. */
static void cramp_the_converter(void)
{
    write_file("vcd2fst",
               text_of("#!/bin/bash\ntrap '' XFSZ\nexec prlimit --fsize=$ROOM %s \"$@\"\n",
                       run("command -v vcd2fst")));
    run("mkdir -p cramped; chmod +x vcd2fst; mv vcd2fst cramped");
}

static void assert_fst_needs_room(const char *scenario, unsigned needed)
{
    static const char command[] = "ROOM=%u PATH=$PWD/cramped:$PATH segsim run t.scn --vcd o/w.fst";
    put_earlier("w.fst w.gtkw");
    write_file("t.scn", scenario);
    for (unsigned lack = 1; lack <= needed; lack += lack < needed / 8 ? 3 * lack : needed / 8)
        refused("o/w.fst: vcd2fst could not write the file", command, needed - lack);
    assert_earlier("w.fst w.gtkw");
    run(command, needed);
    assert_string_equal(run("ls -A o | xargs"), "w.fst w.gtkw");
    assert_string_equal(run("fst2vcd o/w.fst | grep '^#' | cksum"),
                        run("segsim run t.scn --quiet --vcd - | grep '^#' | cksum"));
}

static unsigned size_of_fst(const char *scenario)
{
    write_file("t.scn", scenario);
    return (unsigned)number_from(run("segsim run t.scn --quiet --vcd a.fst && stat -c %%s a.fst"));
}

TEST(an_fst_that_is_cut_anywhere_exits_2_and_leaves_nothing)
{
    cramp_the_converter();
    assert_fst_needs_room(TEST_SCENARIO, size_of_fst(TEST_SCENARIO));
}

/* Times pack so well that their own temporary file is the first to be cut. */
TEST(an_fst_that_has_lost_times_on_the_way_is_refused)
{
    static const char scenario[] = "chip pca8561a\n i2c write 38 02 01\n wait 20s\n";
    const unsigned size = size_of_fst(scenario);
    const unsigned times = (unsigned)number_from(run("fst2vcd a.fst | grep -c '^#'"));
    cramp_the_converter();
    put_earlier("w.fst");
    write_file("t.scn", scenario);
    assert_true(size < 2 * times);
    refused("vcd2fst could not write",
            "ROOM=%u PATH=$PWD/cramped:$PATH segsim run t.scn --vcd o/w.fst", 2 * times);
    assert_earlier("w.fst");
}

TEST(a_converter_that_is_killed_or_abandoned_leaves_nothing)
{
    put_earlier("w.fst");
    write_file("t.scn", TEST_SCENARIO "wait 20s\n");
    refused("vcd2fst could not write", FILE_LIMIT(2) "segsim run t.scn --quiet --vcd o/w.fst");
    refused("cannot write", "segsim run t.scn --vcd o/w.fst --json /dev/full");
    refused("standard output", "segsim run t.scn --vcd o/w.fst --log >/dev/full");
    assert_earlier("w.fst");
    assert_string_equal(
        run("chmod 600 o/w.fst; segsim run t.scn --quiet --vcd o/w.fst && stat -c %%a o/w.fst"),
        "600");
}

TEST(each_text_output_on_a_full_disk_keeps_the_earlier_file)
{
    static const char *const commands[] = {"rms --csv", "rms --json", "run t.scn --json",
                                           "run t.scn --junit",
                                           "replay w.vcd --chip pca8561a --to-scenario"};
    put_earlier("f");
    run("segsim run t.scn --vcd w.vcd");
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        refused("o/f: cannot write: File too large", "prlimit --fsize=64 segsim %s o/f --quiet",
                commands[i]);
        assert_earlier("f");
        run("prlimit --fsize=99999 segsim %s f --quiet && test -s f", commands[i]);
    }
}

TEST(a_save_file_that_cannot_be_written_keeps_the_earlier_dump)
{
    put_earlier("w.vcd");
    refused("o/w.gtkw: cannot write: No space",
            "ln -s /dev/full o/w.gtkw; segsim run t.scn --vcd o/w.vcd");
    run("rm o/w.gtkw");
    assert_earlier("w.vcd");
}

TEST(a_link_that_dangles_gets_a_whole_file_or_none)
{
    put_earlier("f");
    run("ln -s o/new dangling");
    refused("File too large", FILE_LIMIT(1) "segsim run t.scn --quiet --json dangling");
    refused("is also the file of --json", "segsim run t.scn --json dangling --junit o/new");
    assert_earlier("f");
    assert_string_equal(
        run("segsim run t.scn --quiet --json dangling && test -L dangling && jq -r .text o/new"),
        "TEST");
}

TEST(standard_output_that_is_full_or_closed_exits_2)
{
    static const char *const commands[] = {"rms --csv o/c --json o/j",
                                           "list",
                                           "list pca8561-ard",
                                           "--help",
                                           "help run",
                                           "rms --help",
                                           "--version"};
    put_earlier("c j");
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        refused("cannot write standard output", "segsim %s >/dev/full", commands[i]);
        refused("cannot write standard output", CLOSED_PIPE "segsim %s", commands[i]);
    }
    refused("standard output: cannot write", CLOSED_PIPE "segsim rms --csv - --json o/j");
    assert_earlier("c j");
    assert_string_equal(run("segsim rms --quiet --csv o/c >/dev/full && head -c 4 o/c"), "part");
}

TEST(rms_prints_no_table_if_a_file_fails)
{
    assert_string_equal(shell("segsim rms --csv /dev/full").out, "");
    assert_contains(run("segsim rms --csv /dev/null"), "V_on");
}

TEST(an_input_is_known_under_any_name)
{
    static const char *const names[] = {"./t.scn", "o/../t.scn", "$PWD/t.scn",
                                        "soft",    "hard",       "here/t.scn"};
    put_earlier("t.scn");
    run("cp t.scn copy; ln -s t.scn soft; ln t.scn hard; ln -s . here");
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        refused(INPUT, "segsim run t.scn --json %s", names[i]);
        refused(INPUT, "segsim run %s --junit t.scn", names[i]);
    }
    run("cmp t.scn copy && rm soft hard here && segsim run t.scn --json o/t.scn");
}

TEST(redirected_input_and_output_count_as_their_files)
{
    write_file("t.scn", TEST_SCENARIO);
    run("cp t.scn copy");
    refused(INPUT, "segsim run - --json t.scn <t.scn");
    refused(INPUT, "segsim run - --json /dev/stdin <t.scn");
    refused(INPUT, "segsim run t.scn --json - >>t.scn");
    refused(INPUT, "segsim exec --chip pca8561a --json t.scn -- cat <t.scn");
    run("cmp t.scn copy && segsim run - --json copy --vcd - <t.scn >w.vcd");
}

TEST(the_glass_and_the_capture_are_inputs)
{
    write_file("t.scn", TEST_SCENARIO);
    write_file("g.gtkw", "art = a.svg\nSEG0\nCOM0 BAT\n");
    write_file("a.svg", "<svg/>");
    run("segsim run t.scn --vcd w.vcd");
    refused(INPUT, "segsim rms --glass g.gtkw --csv g.gtkw");
    refused(INPUT, "segsim rms --glass g.gtkw --plot a.svg");
    refused("g.gtkw " INPUT, "segsim run t.scn --glass g.gtkw --vcd g.vcd");
    refused(INPUT, "segsim replay w.vcd --chip pca8561a --to-scenario w.vcd");
    assert_string_equal(run("cat a.svg; wc -l <g.gtkw; ls -A | grep -c 'g.vcd\\|part' || true"),
                        "<svg/>3\n0");
    run("touch pca8561-ard; segsim rms --glass pca8561-ard --csv pca8561-ard");
}

TEST(a_program_and_the_files_that_it_is_given_are_inputs)
{
    static const char exec[] = "PATH=$PWD/bin:$PATH segsim exec --chip pca8561a --json %s";
    run("mkdir bin; printf '#!/bin/sh\\ntouch ran\\n' >bin/drv; chmod +x bin/drv; cp bin/drv d.sh");
    refused(INPUT, exec, "d.sh -- sh d.sh");
    refused(INPUT, exec, "d.sh -- drv --config=./d.sh");
    refused(INPUT, exec, "bin/drv -- drv");
    run("cmp bin/drv d.sh && test ! -e ran");
    run(exec, "new.json -- drv new.json d.sh && test -e ran");
}

TEST(the_library_keeps_a_dump_when_the_program_changes_folder)
{
    segsim_board *own = segsim_new(0);
    run("mkdir away");
    assert_int_equal(segsim_attach_dump(NULL, "kept.vcd"), SEGSIM_ERROR);
    assert_int_equal(segsim_add_chip(own, "pca8561a"), SEGSIM_OK);
    assert_int_equal(segsim_attach_dump(own, "kept.vcd"), SEGSIM_OK);
    assert_int_equal(chdir("away"), 0);
    segsim_advance(own, MILLISECONDS(5));
    segsim_free(own);
    assert_int_equal(chdir(".."), 0);
    assert_string_equal(run("tail -n 1 kept.vcd; ls kept.gtkw; ls -A away"), "#5000000\nkept.gtkw");
}

TEST(a_character_number_past_999_is_refused)
{
    static const char glass[] =
        "printf 'SEG0 SEG1\\nCOM0 BAT %s\\n' >n.glass; segsim run --chip pca8561a --glass n.glass";
    static const char *const past[] = {"1000A", "1000DP", "1000R1C1", "4294967297A"};
    static const char *const within[] = {"999A", "999R1C1", "1000", "1000RPM"};
    for (size_t i = 0; i < COUNT_OF(past); i++) {
        refused(text_of("n.glass:2: the character number of %s is past the limit of 999", past[i]),
                glass, past[i]);
        run(glass, within[i]);
    }
}

RUN_TESTS(T(an_fst_that_is_cut_anywhere_exits_2_and_leaves_nothing),
          T(an_fst_that_has_lost_times_on_the_way_is_refused),
          T(a_converter_that_is_killed_or_abandoned_leaves_nothing),
          T(each_text_output_on_a_full_disk_keeps_the_earlier_file),
          T(a_save_file_that_cannot_be_written_keeps_the_earlier_dump),
          T(a_link_that_dangles_gets_a_whole_file_or_none),
          T(standard_output_that_is_full_or_closed_exits_2), T(rms_prints_no_table_if_a_file_fails),
          T(an_input_is_known_under_any_name), T(redirected_input_and_output_count_as_their_files),
          T(the_glass_and_the_capture_are_inputs),
          T(a_program_and_the_files_that_it_is_given_are_inputs),
          T(the_library_keeps_a_dump_when_the_program_changes_folder),
          T(a_character_number_past_999_is_refused))
