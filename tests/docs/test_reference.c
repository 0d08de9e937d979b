/* The pages that ./dev docs makes from the public headers. Lint builds the whole reference. */
#include "tests/kit/kit.h"

#define MAKE_PAGES "$SOURCE/docs/reference/headers.py pages "

TEST(every_exported_function_and_every_constant_has_an_entry)
{
    run(MAKE_PAGES "$SOURCE/sim/include/segsim/*.h $SOURCE/frontends/window/include/segsim/*.h");
    assert_string_equal(
        run("nm -D --defined-only $BUILD/libsegsim.so $BUILD/libsegsim-window.so | "
            "grep -o 'segsim_.*' | tee names | while read -r name; do "
            "grep -qE \"^(.. c:function::|     ) .*\\b$name\\(\" pages/* || echo $name; done; "
            "test -s names"),
        "");
    assert_string_equal(run("grep -ohP '^ +\\KSEGSIM_\\w+' $SOURCE/sim/include/segsim/*.h | "
                            "while read -r name; do "
                            "grep -qw \"c:enumerator:: $name\" pages/* || echo $name; done"),
                        "");
}

TEST(a_comment_describes_the_functions_up_to_the_next_empty_line)
{
    write_file("a.h", "/* About it. */\n\n/* Pins. More on them. */\n\n/* Both *do* this. */\n"
                      "SEGSIM_API int segsim_a(void);\nSEGSIM_API int segsim_b(int first,\n"
                      "                        int second);\n");
    assert_string_equal(run(MAKE_PAGES "a.h && tail -n +4 pages/a.rst"),
                        "About it.\n\nPins\n----\n\nMore on them.\n\n"
                        ".. c:function:: int segsim_a(void)\n"
                        "      int segsim_b(int first, int second)\n\n   Both \\*do\\* this.");
}

TEST(a_function_without_a_comment_is_an_error)
{
    write_file("a.h", "/* About it. */\n\nSEGSIM_API int segsim_a(void);\n");
    const struct outcome outcome = shell(MAKE_PAGES "a.h");
    assert_int_equal(outcome.status, 1);
    assert_contains(outcome.err, "a.h: no comment describes int segsim_a(void)");
}

RUN_TESTS(T(every_exported_function_and_every_constant_has_an_entry),
          T(a_comment_describes_the_functions_up_to_the_next_empty_line),
          T(a_function_without_a_comment_is_an_error))
