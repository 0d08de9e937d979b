/* A family is only a table: no code or comment outside families/ may name one. */
#include "tests/kit/kit.h"

/* Prints each line under the folder with a word such as stm32l4, STM32F103, is_f1 or L0. */
static const char *namings_in(const char *folder)
{
    const struct outcome outcome = shell(
        "names=$(cd $SOURCE/frontends/stm32/families && ls stm32*.c | sed 's/^stm32//; s/.c$//' | "
        "paste -sd '|') && cd %s && grep -rniE --exclude-dir=families "
        "\"(stm32|^|[^a-z0-9])($names)([0-9x+]*([^a-z0-9]|$))|stm32($names)\" .",
        folder);
    assert_string_equal(outcome.err, "");
    return outcome.out;
}

TEST(no_family_is_named_outside_its_folder)
{
    assert_string_equal(namings_in("$SOURCE/frontends/stm32"), "");
}

TEST(a_name_is_found_in_code_and_in_comments_but_not_in_a_number)
{
    run("mkdir -p tree/families && echo stm32l4 >tree/families/part.c");
    write_file("tree/a.c", "mask = 0xF0 | PLL1;\n");
    assert_string_equal(namings_in("tree"), "");
    write_file("tree/a.c", "family == &stm32u5\nis_f1(port)\n/* The L4+ and */\n");
    assert_contains(namings_in("tree"), "a.c:1:");
    assert_contains(namings_in("tree"), "a.c:2:");
    assert_contains(namings_in("tree"), "a.c:3:");
}

RUN_TESTS(T(no_family_is_named_outside_its_folder),
          T(a_name_is_found_in_code_and_in_comments_but_not_in_a_number))
