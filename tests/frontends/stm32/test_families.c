/*
 * A family is only a table: no code or comment outside families/ may name one. Each version of a
 * peripheral that a table can name has a test.
 */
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

/* Prints each version in the header that no test in peripherals/ gives to under_test(). */
static const char *untested_in(const char *header)
{
    return run("names=$(tr -d '\\n' <%s | grep -oP 'extern const struct peripheral_version "
               "\\K[^;]*' | tr , ' ') && "
               "for name in $names; do grep -qF \"under_test(&$name,\" "
               "$SOURCE/tests/frontends/stm32/peripherals/*.c || echo $name; done",
               header);
}

TEST(every_version_of_a_peripheral_has_a_test)
{
    assert_string_equal(untested_in("$SOURCE/frontends/stm32/families/versions.h"), "");
    write_file("v.h", "extern const struct peripheral_version spi_v3,\n    spi_v, i2c_v1;\n");
    assert_string_equal(untested_in("v.h"), "spi_v");
}

RUN_TESTS(T(every_version_of_a_peripheral_has_a_test), T(no_family_is_named_outside_its_folder),
          T(a_name_is_found_in_code_and_in_comments_but_not_in_a_number))
