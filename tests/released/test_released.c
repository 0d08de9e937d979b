/* What was right under an earlier release still is. README.md says how the folders were made. */
#include "tests/released/released.h"

static const struct {
    const char *name;
    int scenarios;
} releases[] = {{"1.0.0", 7}, {"1.1.0", 6}, {"1.2.0", 3}};

TEST(released_scenarios_pass_strictly_and_keep_every_field_of_their_reports)
{
    /*
     * Prints the path of each value of the old report that the new one lacks or has changed. The
     * history of 1.1.0 was wrong in five: it began with a mixture of power-on noise and the first
     * write. With 1/2 bias, 1.0.0 gave the PCA8553 an unloaded current of 2.5 uA, not 1.3.
     */
    static const char changes[] =
        "jq -c -n --slurpfile new new --slurpfile old ${file%.scn}.json --arg name ${file%.scn} '"
        "($old[0] | if $name | IN(\"bu9796a\", \"ht1621\", \"pcf8576\", \"stand-ins\", \"tm1621\") "
        "then del(.history[0]) "
        "elif $name == \"pca8553\" then .chips[0].current_ua = 1.853 else . end) as $old | "
        "[$old | paths(type != \"array\" and type != \"object\") | . as $path | "
        "select(($old | getpath($path)) != ($new[0] | getpath($path)))]'";
    for (size_t i = 0; i < COUNT_OF(releases); i++)
        assert_string_equal(run("cp -r " RELEASED "%s . && cd %s && for file in *.scn; do "
                                "segsim run $file --strict --quiet --history --json new && %s || "
                                "exit; done | uniq -c | xargs",
                                releases[i].name, releases[i].name, changes),
                            text_of("%d []", releases[i].scenarios));
}

TEST(a_released_program_prints_what_it_did)
{
    for (size_t i = 0; i < COUNT_OF(releases); i++)
        assert_program_prints_the_same(releases[i].name, ".", "-lsegsim");
}

TEST(every_released_symbol_is_still_exported)
{
    assert_still_exported("1.1.0", "libsegsim");
    assert_still_exported("1.2.0", "libsegsim");
}

/* Makes all.h, which includes each header of a release, and all.i from that release's copies. */
static void include_all(const char *release)
{
    run("(cd " RELEASED "%s && printf '#include <%%s>\\n' segsim/*.h) >all.h && "
        "cc -E -P -I" RELEASED "%s all.h >all.i",
        release, release);
}

TEST(every_released_constant_keeps_its_value)
{
    write_file("values.c", "#include \"all.h\"\n#include <stdio.h>\n"
                           "#define SHOW(name) printf(\"%s %lld\\n\", #name, (long long)name);\n"
                           "int main(void) {\n#include \"names.h\"\n}\n");
    for (size_t i = 0; i < COUNT_OF(releases); i++) {
        include_all(releases[i].name);
        /* The enums' members, and the macros that have a value. */
        run("cc -E -dM -I" RELEASED "%s all.h | sed -n '/^#define SEGSIM_\\w* [^_]/p' >>all.i && "
            "grep -oE '\\bSEGSIM_\\w+' all.i | sort -u | sed 's/.*/SHOW(&)/' >names.h",
            releases[i].name);
        assert_contains(run("cc -I" RELEASED "%s values.c && ./a.out | tee then", releases[i].name),
                        "SEGSIM_FLOATING 2");
        run("cc " TODAYS_HEADERS " values.c && ./a.out | diff then -");
    }
}

/* C lets a function be declared twice only with the same types. */
TEST(every_released_function_keeps_its_types)
{
    for (size_t i = 0; i < COUNT_OF(releases); i++) {
        include_all(releases[i].name);
        assert_contains(run("cat " RELEASED "%s/segsim/*.h | "
                            "awk '/^SEGSIM_API/, /;/' | tee declarations.c",
                            releases[i].name),
                        "segsim_new(");
        run("cc -fsyntax-only -Werror " TODAYS_HEADERS " -include all.h declarations.c");
    }
}

RUN_TESTS(T(released_scenarios_pass_strictly_and_keep_every_field_of_their_reports),
          T(a_released_program_prints_what_it_did), T(every_released_symbol_is_still_exported),
          T(every_released_constant_keeps_its_value), T(every_released_function_keeps_its_types))
