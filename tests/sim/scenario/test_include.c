/* The statement `include`. */
#include "tests/kit/kit.h"

#include "support/system.h"

TEST(paths_in_an_included_file_are_relative_to_that_file)
{
    system_make_folder("common");
    write_file("common/tiny.glass", "SEG0 SEG1\nCOM0 BAT BELL\n");
    write_file("common/chip.scn", "\xEF\xBB\xBF"
                                  "chip pca8561a\r\n");
    write_file("common/board.scn", "include chip.scn # beside this file\nglass tiny.glass");
    write_file("common/bat.screen", "BAT\n");
    write_file("common/check.scn", "wait end\nexpect screen bat\n");
    play("include common/board.scn\n device 48\n i2c write 38 02 01\n i2c write 38 04 01\n"
         "repeat 2\n include \"common/check.scn\"\n end\n include common/check.scn\n");
}

TEST(failures_findings_and_errors_name_the_file_that_has_their_line)
{
    write_file("inner.scn", "\n\nexpect on 1A\ni2c write 50 00\n");
    const char *failures = failures_of("chip pca8561a\nglass pca8561-ard\nwait 2ms\n"
                                       "include inner.scn\nexpect on 1B\ni2c write 38 7F 00\n");
    assert_contains(failures, "inner.scn:3: expected lit, but off: 1A");
    assert_contains(failures, "test.scn:5: expected lit, but off: 1B");
    assert_string_equal(segsim_finding_id(board, 0), "no-ack");
    assert_string_equal(segsim_finding_file(board, 0), "inner.scn");
    assert_near(segsim_finding_number(board, 0, SEGSIM_FINDING_LINE), 4, 0);
    assert_null(segsim_finding_file(board, 1));
    assert_near(segsim_finding_number(board, 1, SEGSIM_FINDING_LINE), 6, 0);

    write_file("inner.scn", TEST_SCENARIO);
    assert_contains(failures_of("include inner.scn\nexpect lit none\n"), "(inner.scn:4)");

    write_file("inner.scn", "\nwiat 1s\n");
    assert_contains(error_of("chip pca8561a\ninclude inner.scn\n"), "inner.scn:2: expected a");
    write_file("inner.scn", "wait 1s\n");
    assert_contains(error_of("chip pca8561a\ninclude inner.scn\nwiat\n"), "test.scn:3: expected a");
}

TEST(a_bad_include_is_refused_with_its_file_and_line)
{
    static const char *const rows[][2] = {
        {"include gone.scn", "a.scn:2: cannot open gone.scn"},
        {"include", "a.scn:2: expected a scenario file"},
        {"include .", "a.scn:2: . is not a regular file"},
        {"include ./a.scn", "a.scn:2: ./a.scn is being read already"},
        {"include b.scn", "b.scn:1: a.scn is being read already"},
        {"repeat 2", "a.scn:2: this 'repeat' has no 'end'"},
        {"end", "a.scn:2: 'end' without 'repeat'"},
    };
    write_file("b.scn", "include a.scn\n");
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        write_file("a.scn", text_of("\n%s\n", rows[i][0]));
        assert_contains(error_of("chip pca8561a\nrepeat 1\ninclude a.scn\nend\n"), rows[i][1]);
    }
}

TEST(includes_are_limited_in_depth_and_number)
{
    for (int i = 1; i <= 16; i++)
        write_file(text_of("%d.scn", i), text_of("include %d.scn\n", i + 1));
    write_file("17.scn", "");
    play("chip pca8561a\ninclude 2.scn\n");
    assert_contains(error_of("chip pca8561a\ninclude 1.scn\n"),
                    "16.scn:1: includes nest deeper than the limit of 16");
    write_file("hundred.scn", repeated("include 17.scn\n", 100));
    assert_contains(error_of(repeated("include hundred.scn\n", 100)), "limit of 10000 times");
    const char *many = "chip pca8561a\n";
    for (int i = 1; i <= 501; i++) {
        write_file(text_of("%d.scn", i), "");
        many = text_of("%sinclude %d.scn\n", many, i);
    }
    assert_contains(error_of(many), "test.scn:502: more files are included than the limit of 500");
}

RUN_TESTS(T(paths_in_an_included_file_are_relative_to_that_file),
          T(failures_findings_and_errors_name_the_file_that_has_their_line),
          T(a_bad_include_is_refused_with_its_file_and_line),
          T(includes_are_limited_in_depth_and_number))
