/* The check that no two headers define the same type name. */
#include "tests/kit/kit.h"

static const char *clashes_of(const char *first, const char *second)
{
    run("mkdir -p tree/core tree/sim && printf '%%b\\n' '%s' >tree/core/a.h && "
        "printf '%%b\\n' '%s' >tree/sim/b.h",
        first, second);
    const struct outcome outcome = shell("python3 -B $SOURCE/tests/lint/type_names.py tree");
    assert_int_equal(outcome.status, *outcome.err != '\0');
    return outcome.err;
}

TEST(a_tag_in_two_headers_fails)
{
    assert_string_equal(clashes_of("struct part {", "/* A\\n part. */\\nenum part {"),
                        "sim/b.h:3: part is also a type in core/a.h\n");
}

TEST(so_does_a_typedef_of_any_form)
{
    static const char *const typedefs[] = {
        "typedef unsigned part;",
        "typedef char part[4];",
        "typedef const char *part(int index);",
        "typedef void (*part)(int index);",
        "typedef struct { int index; } part;",
        "typedef struct {\\n    int index;\\n} part;",
    };
    for (size_t i = 0; i < sizeof typedefs / sizeof *typedefs; i++)
        assert_contains(clashes_of("union part {", typedefs[i]), "part is also a type");
}

TEST(uses_declarations_and_comments_define_nothing)
{
    assert_string_equal(clashes_of("struct part {", "struct part;\\nstruct part *find(void);"), "");
    assert_string_equal(clashes_of("struct part {", "typedef struct part part;"), "");
    assert_string_equal(clashes_of("struct part {", "/* struct part { */"), "");
}

RUN_TESTS(T(a_tag_in_two_headers_fails), T(so_does_a_typedef_of_any_form),
          T(uses_declarations_and_comments_define_nothing))
