/* Pictures as outputs: on a full disk, beside inputs, and from libsegsim-window. */
#include "tests/kit/kit.h"

#include <segsim/window.h>

#define INPUT "is an input of this run, and would be overwritten"
#define CHANGE "i2c write 38 04 47\n wait 300ms\n"

/* In a folder of its own, with a reference picture. */
static void start(const char *statements)
{
    write_file("t.scn", TEST_SCENARIO);
    run("rm -rf o; mkdir o; segsim run t.scn --png o/ref.png");
    write_file("o/t.scn", text_of(TEST_SCENARIO "%s", statements));
}

static const char *folder(void)
{
    return run("find o -type f | sort | xargs cksum");
}

/* Exits 2, and the folder is as it was. */
static void harmless(const char *message, const char *command)
{
    const char *before = folder();
    refused(message, "cd o; %s", command);
    assert_string_equal(folder(), before);
}

TEST(a_reference_picture_is_an_input)
{
    start("expect image ref.png\n");
    harmless(INPUT, "segsim run t.scn --png ref.png");
    harmless(INPUT, "segsim run ../t.scn --expect 'image ref.png' --png ./ref.png");
    run("cd o; segsim run t.scn --png ref.actual.png");
    start("expect image ref.png\n" CHANGE "screenshot ref.png\n");
    harmless("t.scn:9: ref.png " INPUT, "segsim run t.scn");
}

TEST(a_screenshot_may_make_a_reference_again_and_again)
{
    start(CHANGE "repeat 2\n screenshot ref.png\n expect image ./ref.png\n end\n"
                 "screenshot ref.png\n");
    run("cd o; cp ref.png ../old.png; segsim run t.scn t.scn --expect 'image ref.png'");
    assert_int_equal(shell("cmp o/ref.png old.png").status, 1);
    assert_string_equal(run("ls -A o | xargs"), "ref.png t.scn");
    harmless("is also the file of a screenshot", "segsim run t.scn --json ref.png");
}

TEST(a_screenshot_replaces_no_input)
{
    static const char *const inputs[] = {"s.scn", "t.scn",           "g.glass",
                                         "a.svg", "back%20drop.png", "link"};
    start("");
    write_file("o/g.glass", "art = a.svg\n");
    write_file("o/a.svg", "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 9 9'><image "
                          "href='back%2520drop.png'/><rect id='COM0_SEG0' width='9' height='9'/>"
                          "<a href='page.png'/></svg>");
    run("cd o; cp ref.png back%%20drop.png; cp ref.png page.png; ln -s t.scn link");
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        write_file("o/s.scn", text_of("chip pca8561a\n glass g.glass\n screenshot first.png\n"
                                      "screenshot %s\n",
                                      inputs[i]));
        harmless(text_of("s.scn:4: %s " INPUT, inputs[i]), "segsim run s.scn t.scn");
    }
    run("cd o; sed -i s/link/page.png/ s.scn; segsim run s.scn t.scn; segsim run t.scn --vcd "
        "w.vcd");
    write_file("o/s.scn", "chip pca8561a\n screenshot w.vcd\n");
    harmless(INPUT, "segsim replay w.vcd --scenario s.scn");
}

TEST(the_pictures_of_a_failure_replace_no_input)
{
    start(CHANGE "expect image ref.png\n");
    run("cd o; cp ref.png ref.actual.png; cp t.scn ref.diff.png");
    harmless("ref.diff.png " INPUT, "segsim run ref.diff.png");
    harmless("ref.actual.png " INPUT, "segsim run t.scn --expect 'image ref.actual.png'");
    assert_int_equal(shell("cd o; segsim run t.scn").status, 1);
    assert_string_equal(run("identify -format %%m o/ref.diff.png; ls -A o | wc -l"), "PNG4");
}

TEST(each_picture_on_a_full_disk_keeps_the_earlier_file)
{
    static const char *const commands[] = {"run t.scn", "run ../t.scn --png ref.png",
                                           "run ../t.scn --svg ref.svg", "rms --plot ref.png",
                                           "rms --plot ref.svg"};
    start("screenshot ref.png\n");
    run("echo earlier >o/ref.svg");
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        harmless("cannot write: File too large",
                 text_of(FILE_LIMIT(1) "segsim %s --quiet", commands[i]));
        run(FILE_LIMIT(1000) "cd o; segsim %s", commands[i]);
    }
}

TEST(a_run_that_exits_2_brings_back_the_pictures_that_it_replaced)
{
    start(CHANGE "screenshot shot.png\n expect image ref.png\n");
    run("cd o; for f in shot ref.diff ref.actual; do echo earlier >$f.png; done");
    harmless("No space", "segsim run t.scn --json /dev/full");
    run("ln -sf /dev/full o/ref.actual.png");
    harmless("ref.actual.png: cannot write: No space", "segsim run t.scn");
    assert_int_equal(shell("cd o; rm ref.actual.png; segsim run t.scn").status, 1);
    assert_string_equal(run("identify -format %%m o/shot.png"), "PNG");
}

TEST(the_window_library_returns_an_error_for_null)
{
    play(TEST_SCENARIO);
    assert_null(segsim_window_open(NULL));
    assert_int_equal(segsim_window_advance(NULL, 1), SEGSIM_ERROR);
    segsim_window_close(NULL);
    assert_int_equal(segsim_save_png(NULL, "p.png"), SEGSIM_ERROR);
    assert_int_equal(segsim_save_png(board, NULL), SEGSIM_ERROR);
    assert_contains(segsim_error(board), "NULL");
    assert_int_equal(segsim_save_png(board, "p.png"), SEGSIM_OK);
    assert_string_equal(run("identify -format %%m p.png"), "PNG");
}

TEST(a_capture_is_drawn_over_its_model)
{
    run("awk 'BEGIN { print \"Time (ms),COM,SEG\"; for (i = 0; i < 200; i++) "
        "print i / 4 \",\" int(i / 32) %% 2 * 3 \",\" 3 - int(i / 32) %% 2 * 3 }' >static.csv");
    run("segsim measure static.csv --scope a.svg --quiet");
    assert_contains(run("cat a.svg"), "</svg>");
    /* A pair has three charts, and a COM alone has one. */
    run("segsim measure static.csv --scope pair.png --quiet");
    run("cut -d, -f1,2 static.csv | segsim measure - --scope com.png --quiet");
    assert_string_equal(run("od -An -j22 -N2 -tu2 --endian=big pair.png | tr -d ' '"), "394");
    assert_string_equal(run("od -An -j22 -N2 -tu2 --endian=big com.png | tr -d ' '"), "224");
    refused("--scope writes .png or .svg", "segsim measure static.csv --scope a.jpg");
    assert_int_equal(segsim_write_overlay(NULL, stdout, 0), SEGSIM_ERROR);
}

RUN_TESTS(T(a_capture_is_drawn_over_its_model), T(a_reference_picture_is_an_input),
          T(a_screenshot_may_make_a_reference_again_and_again), T(a_screenshot_replaces_no_input),
          T(the_pictures_of_a_failure_replace_no_input),
          T(each_picture_on_a_full_disk_keeps_the_earlier_file),
          T(a_run_that_exits_2_brings_back_the_pictures_that_it_replaced),
          T(the_window_library_returns_an_error_for_null))
