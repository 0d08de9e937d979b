/* No redirection, exit status or pipeline hides a fault from the kit. */
#include "tests/kit/kit.h"

#include <stdlib.h>

/* Ways to run $FAULTY that show nothing of a fault, and the status that each has without one. */
static const struct {
    const char *command;
    int status;
} hiding_places[] = {
    {"$FAULTY 2>/dev/null", 1},
    {"$FAULTY >log 2>&1 || true", 0},
    {"! $FAULTY 2>&-", 0},
    {"echo | $FAULTY 2>&1 | cat >/dev/null; true", 0},
    {"sh -c '(cd /; $FAULTY); true' 2>/dev/null", 0},
    {"(sleep 0.1; $FAULTY) >/dev/null 2>&1 &", 0},
    {"segsim exec --chip pca8561a -- $FAULTY 2>/dev/null; true", 0},
    {"printf '```console\\n$ ! $FAULTY\\n```\\n' >page.md; $SOURCE/tests/docs/run-examples.sh "
     "page.md",
     0},
};

/* Runs a test of one command as ctest would, with a folder of reports of its own. */
static struct outcome test_of(const char *command, int status)
{
    setenv("COMMAND", command, 1);
    return shell("STATUS=%d $SOURCE/tests/kit/sanitized.sh $BUILD/tests/one-command 2>&1", status);
}

static void plant(const char *fault)
{
    setenv("FAULTY", text_of("%s/tests/planted-fault %s", getenv("BUILD"), fault), 1);
}

static void assert_found_everywhere(const char *fault, const char *report)
{
    plant(fault);
    for (size_t i = 0; i < COUNT_OF(hiding_places); i++) {
        const struct outcome test = test_of(hiding_places[i].command, hiding_places[i].status);
        assert_int_equal(test.status, 1);
        assert_contains(test.out, "a sanitizer reported");
        assert_contains(test.out, report);
        assert_contains(test.out, "main at ");
    }
}

TEST(a_program_without_a_fault_passes)
{
    plant("none");
    for (size_t i = 0; i < COUNT_OF(hiding_places); i++)
        assert_int_equal(test_of(hiding_places[i].command, hiding_places[i].status).status, 0);
}

TEST(an_overflow_fails_the_test)
{
    assert_found_everywhere("overflow", "heap-buffer-overflow");
}

TEST(a_leak_fails_the_test)
{
    assert_found_everywhere("leak", "detected memory leaks");
}

TEST(undefined_behaviour_fails_the_test)
{
    const char *flags = getenv("INSTRUMENT");
    const bool traps = flags && strstr(flags, "address") && strstr(flags, "trap-on-error");
    assert_found_everywhere("undefined", traps ? "ILL on" : "signed-integer-overflow");
}

TEST(a_script_that_ignores_a_fault_fails_without_the_kit_too)
{
    plant("leak");
    const struct outcome script =
        shell("$SOURCE/tests/kit/sanitized.sh sh -c '$FAULTY; true' 2>&1");
    assert_int_equal(script.status, 1);
    assert_contains(script.out, "detected memory leaks");
}

TEST(a_failure_in_the_middle_of_a_pipeline_fails_the_test)
{
    assert_int_equal(test_of("true | true | cat", 0).status, 0);
    assert_int_equal(test_of("true | false | cat", 0).status, 1);
}

RUN_TESTS(T(a_program_without_a_fault_passes), T(an_overflow_fails_the_test),
          T(a_leak_fails_the_test), T(undefined_behaviour_fails_the_test),
          T(a_script_that_ignores_a_fault_fails_without_the_kit_too),
          T(a_failure_in_the_middle_of_a_pipeline_fails_the_test))
