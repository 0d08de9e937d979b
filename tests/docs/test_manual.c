/* The manual and the examples are true. */
#include "tests/kit/kit.h"

#define PAGES "$SOURCE/README.md $SOURCE/docs/*.md $SOURCE/docs/parts/*.md"
/* Prints each word on standard input that the pages do not have in backquotes. */
#define MISSING_FROM(pages)                                                                        \
    " | sort -u | while read -r word; do grep -qF -e \"\\`$word\" " pages " || echo \"$word\"; "   \
    "done"

TEST(the_examples_in_the_manual_print_what_they_show)
{
    /* As if the library were installed. Its sanitizers, if any, must come first in a program. */
    run("ln -s $SOURCE/examples; "
        "printf 'Name: segsim\\nDescription:\\nVersion: 1\\nCflags: -I%%s\\nLibs: %%s\\n' "
        "\"$SOURCE/sim/include\" \"$INSTRUMENT -L$BUILD -Wl,-rpath,$BUILD -lsegsim\" >segsim.pc");
    /* The page for Python is run where its package is installed, by tests/frontends/python. */
    run("set -e; for page in " PAGES "; do [[ $page != */python.md ]] || continue; "
        "PKG_CONFIG_PATH=$PWD $SOURCE/tests/docs/run-examples.sh $page; done");
    write_file("wrong.md", "```console\n$ echo this\nthat\n```\n");
    assert_contains(shell("$SOURCE/tests/docs/run-examples.sh wrong.md").err,
                    "wrong.md:3: expected 'that'");
}

/* The thermostat's need its firmware beside them, and are run by the tests of each CPU. */
TEST(every_example_scenario_passes_with_no_warning)
{
    run("segsim run --strict $(ls $SOURCE/examples/*.scn $SOURCE/examples/*/*.scn | "
        "grep -v '/examples/\\(thermostat\\|mistakes\\)/') >verdicts 2>&1");
    assert_string_equal(run("grep -vc ': passed;' verdicts || true"), "0");
}

TEST(the_example_of_a_blank_glass_is_told_its_cause)
{
    const struct outcome outcome = shell("segsim run $SOURCE/examples/mistakes/blank.scn");
    assert_int_equal(outcome.status, 1);
    assert_contains(outcome.err, "blank.scn:6: warning: nothing acknowledged address 70h");
}

TEST(every_link_leads_to_a_file)
{
    assert_string_equal(run("for page in " PAGES
                            "; do grep -oP '\\]\\(\\K[^)#]+' $page | while read -r link; "
                            "do test -e \"${page%%/*}/$link\" || echo $link; done; done"),
                        "");
}

TEST(every_test_file_that_a_parts_page_names_exists)
{
    assert_string_equal(
        run("grep -ohP '`\\Ktests/[^`]*' $SOURCE/docs/parts/*.md | tee names | "
            "while read -r name; do test -e $SOURCE/$name || echo $name; done; test -s names"),
        "");
}

TEST(every_finding_and_every_field_of_the_reports_is_described)
{
    assert_string_equal(run("segsim list findings | awk '/^  / {print $1}'" MISSING_FROM(
                            "$SOURCE/docs/findings.md")),
                        "");
    assert_string_equal(
        run("{ segsim run $SOURCE/examples/climate/climate.scn --expect 'lit none' --temperature "
            "-50 --json -; segsim rms --chip pca8561a --glass grid,voltage=3V --worst-case --check "
            "--json - || true; } | jq -r 'del(.chips[]?.registers[], "
            ".chips[]?.package_pins[]) | .. | objects | keys[] | select(. != "
            "\"rows\")'" MISSING_FROM("$SOURCE/docs/reports.md")),
        "");
}

RUN_TESTS(T(the_examples_in_the_manual_print_what_they_show),
          T(every_example_scenario_passes_with_no_warning),
          T(the_example_of_a_blank_glass_is_told_its_cause), T(every_link_leads_to_a_file),
          T(every_test_file_that_a_parts_page_names_exists),
          T(every_finding_and_every_field_of_the_reports_is_described))
