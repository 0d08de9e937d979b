/* The manual and the examples are true. */
#include "tests/kit/kit.h"

#define PAGES "$SOURCE/README.md $SOURCE/docs/*.md $SOURCE/docs/*/*.md"
/* Prints each word on standard input that the pages do not have in backquotes. */
#define MISSING_FROM(pages)                                                                        \
    " | sort -u | while read -r word; do grep -qF -e \"\\`$word\" " pages " || echo \"$word\"; "   \
    "done"

TEST(the_examples_in_the_manual_print_what_they_show)
{
    /* As if the library were installed. Its sanitizers, if any, must come first in a program. */
    run("printf 'Name: segsim\\nDescription:\\nVersion: 1\\nCflags: -I%%s\\nLibs: %%s\\n' "
        "\"$SOURCE/sim/include\" \"$INSTRUMENT -L$BUILD -Wl,-rpath,$BUILD -lsegsim\" >segsim.pc");
    /*
     * Each page gets an empty folder, so it must make the files that it uses. The pages that need
     * the Python package are run where that is installed, by tests/frontends/python.
     */
    run("export PKG_CONFIG_PATH=$PWD; status=0; for page in " PAGES "; do "
        "case $page in */docs/python.md | */guides/driver.md) continue;; esac; "
        "folder=$(mktemp -d -p $PWD) && ln -s $SOURCE/examples $folder && "
        "env -C $folder $SOURCE/tests/docs/run-examples.sh $page || status=1; done; exit $status");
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

TEST(every_link_leads_to_a_file_and_to_its_heading)
{
    assert_string_equal(run("$SOURCE/tests/docs/check-links.sh $SOURCE/CONTRIBUTING.md " PAGES),
                        "");
    write_file("links.md", "## Set `V_LCD`, then wait\n```\n# code\n```\n"
                           "[a](#set-v_lcd-then-wait) [b](links.md#code) [c](lost.md)\n");
    assert_string_equal(run("$SOURCE/tests/docs/check-links.sh links.md"),
                        "links.md: there is no links.md#code\nlinks.md: there is no lost.md");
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
          T(the_example_of_a_blank_glass_is_told_its_cause),
          T(every_link_leads_to_a_file_and_to_its_heading),
          T(every_test_file_that_a_parts_page_names_exists),
          T(every_finding_and_every_field_of_the_reports_is_described))
