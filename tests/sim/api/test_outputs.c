/* <segsim/outputs.h> */
#include "tests/kit/kit.h"

#include <segsim/outputs.h>

static const char *content_of(const char *path)
{
    static char content[64];
    FILE *file = fopen(path, "rb");
    if (!file)
        return "no file";
    content[fread(content, 1, sizeof content - 1, file)] = '\0';
    fclose(file);
    return content;
}

static segsim_outputs *begin(void)
{
    play("chip pca8561a\n");
    write_file("a.txt", "old");
    return segsim_outputs_new(board);
}

static void assert_refused(int status, const char *message)
{
    assert_int_equal(status, SEGSIM_ERROR);
    assert_contains(segsim_error(board), message);
}

TEST(an_earlier_file_stays_until_the_commit)
{
    for (int commits = 0; commits <= 1; commits++) {
        segsim_outputs *outputs = begin();
        assert_int_equal(segsim_outputs_add(outputs, "--json", "a.txt"), SEGSIM_OK);
        assert_null(segsim_outputs_stream(outputs, "--json"));
        assert_int_equal(segsim_outputs_open(outputs), SEGSIM_OK);
        fputs("new", segsim_outputs_stream(outputs, "--json"));
        assert_int_equal(segsim_outputs_close(outputs), SEGSIM_OK);
        const char *temporary = text_of("%s", segsim_outputs_temporary(outputs, 0));
        assert_null(segsim_outputs_temporary(outputs, 1));
        assert_string_equal(content_of(temporary), "new");
        assert_string_equal(content_of("a.txt"), "old");
        if (commits)
            assert_int_equal(segsim_outputs_commit(outputs), SEGSIM_OK);
        segsim_outputs_free(outputs);
        assert_string_equal(content_of("a.txt"), commits ? "new" : "old");
        assert_string_equal(content_of(temporary), "no file");
    }
}

TEST(no_output_is_an_input_or_another_output)
{
    segsim_outputs *outputs = begin();
    assert_int_equal(segsim_outputs_protect(outputs, "a.txt"), SEGSIM_OK);
    assert_refused(segsim_outputs_add(outputs, "--png", "./a.txt"), "--png: ./a.txt is an input");
    assert_int_equal(segsim_outputs_add(outputs, "--png", "b.txt"), SEGSIM_OK);
    assert_refused(segsim_outputs_add(outputs, "--svg", "./b.txt"), "also the file of --png");
    assert_int_equal(segsim_outputs_add(outputs, "--json", "-"), SEGSIM_OK);
    assert_refused(segsim_outputs_add(outputs, "--junit", "-"), "also the file of --json");
    assert_true(segsim_is_standard_output("/dev/stdout"));
    assert_false(segsim_is_standard_output("stdout"));
    segsim_outputs_free(outputs);
}

static int accept_request(void *context, enum segsim_request request, const char *path,
                          double tolerance)
{
    (void)context, (void)request, (void)path, (void)tolerance;
    return SEGSIM_OK;
}

TEST(a_glass_and_a_scenarios_pictures_are_guarded)
{
    segsim_outputs *outputs = begin();
    write_file("my.glass", "SEG0\nCOM0 X\n");
    segsim_set_glass(board, "my.glass");
    segsim_scenario *scenario = segsim_scenario_new(board);
    segsim_scenario_set_host(scenario, accept_request, NULL);
    segsim_scenario_read(scenario, "t", "expect image a.txt\n screenshot shot.png\n");
    assert_int_equal(segsim_outputs_protect_glass(outputs, board), SEGSIM_OK);
    assert_int_equal(segsim_outputs_protect_pictures(outputs, scenario), SEGSIM_OK);
    assert_refused(segsim_outputs_add(outputs, "--png", "my.glass"), "is an input");
    assert_refused(segsim_outputs_add(outputs, "--png", "a.txt"), "is an input");
    assert_refused(segsim_outputs_add(outputs, "--png", "shot.png"), "file of a screenshot");
    segsim_scenario_free(scenario);
    segsim_outputs_free(outputs);
}

TEST(a_dump_has_its_view_beside_it)
{
    segsim_outputs *outputs = begin();
    assert_refused(segsim_outputs_add_dump(outputs, NULL, 5, -1, SEGSIM_NEVER), "needs --vcd");
    assert_refused(segsim_outputs_add_dump(outputs, "w.vcd", 5, 5, SEGSIM_NEVER), "must be later");
    assert_refused(segsim_outputs_add_dump(outputs, "w.vcd", 5, -1, 5), "must be earlier");
    assert_int_equal(segsim_outputs_add_dump(outputs, "w.vcd", -1, -1, SEGSIM_NEVER), SEGSIM_OK);
    assert_refused(segsim_outputs_add_dump(outputs, "x.vcd", -1, -1, SEGSIM_NEVER), "one dump");
    assert_refused(segsim_outputs_start_dump(outputs, NULL), "is not open");
    assert_int_equal(segsim_outputs_open(outputs), SEGSIM_OK);
    assert_int_equal(segsim_outputs_start_dump(outputs, NULL), SEGSIM_OK);
    play_on(TEST_TRAFFIC);
    assert_int_equal(segsim_outputs_commit(outputs), SEGSIM_OK);
    segsim_outputs_free(outputs);
    assert_contains(content_of("w.vcd"), "$version");
    assert_lacks(content_of("w.gtkw"), "no file");
}

/* If it were cut short, segsim_outputs_stream() would not find it. */
TEST(a_long_name_is_refused)
{
    segsim_outputs *outputs = begin();
    assert_int_equal(segsim_outputs_add(outputs, repeated("n", 31), "b.txt"), SEGSIM_OK);
    assert_refused(segsim_outputs_add(outputs, repeated("n", 32), "c.txt"), "at most 31 bytes");
    segsim_outputs_free(outputs);
}

RUN_TESTS(T(an_earlier_file_stays_until_the_commit), T(no_output_is_an_input_or_another_output),
          T(a_glass_and_a_scenarios_pictures_are_guarded), T(a_dump_has_its_view_beside_it),
          T(a_long_name_is_refused))
