/* <segsim/verdict.h> */
#include "tests/kit/kit.h"

#include <segsim/verdict.h>

static segsim_verdict *verdict;

static void begin(int strict)
{
    segsim_verdict_free(verdict);
    play(TEST_SCENARIO);
    verdict = segsim_verdict_new(board, strict);
}

/* Returns the exit status. */
static unsigned conclude(const char *last_checks, int signal)
{
    segsim_scenario *checks = segsim_scenario_new(board);
    assert_int_equal(segsim_scenario_read(checks, "t", last_checks), SEGSIM_OK);
    assert_int_equal(segsim_verdict_conclude(verdict, NULL, checks, signal), SEGSIM_OK);
    segsim_scenario_free(checks);
    return segsim_verdict_uint(verdict, SEGSIM_VERDICT_STATUS);
}

static const char *summary(void)
{
    return segsim_verdict_string(verdict, SEGSIM_VERDICT_SUMMARY);
}

TEST(a_run_passes_once_it_is_concluded_with_every_check_met)
{
    begin(0);
    assert_int_equal(segsim_verdict_uint(verdict, SEGSIM_VERDICT_STATUS), 1);
    assert_null(summary());
    assert_int_equal(conclude("expect text TEST", 0), 0);
    assert_contains(summary(), "passed; 1 of 1 expectation met, 0 warnings, ");

    begin(0);
    assert_int_equal(
        conclude("expect text TEST\n expect lit none\n repeat 0\n expect lit none\n end", 0), 1);
    assert_contains(summary(), "FAILED; 1 of 2 expectations met, 1 skipped, ");
    assert_int_equal(segsim_verdict_uint(verdict, SEGSIM_VERDICT_FAILURES), 1);
}

TEST(a_warning_fails_only_a_strict_run)
{
    for (int strict = 0; strict <= 1; strict++) {
        begin(strict);
        segsim_verdict_warn(verdict, "odd");
        assert_int_equal(conclude("expect text TEST", 0), strict);
        assert_int_equal(segsim_verdict_uint(verdict, SEGSIM_VERDICT_WARNINGS), 1);
        assert_string_equal(segsim_verdict_string(verdict, SEGSIM_VERDICT_WARNING), "odd");
    }
}

/* A shell keeps only the lowest 8 bits of a status, so 256 would pass. */
TEST(a_failure_or_a_signal_never_gives_a_status_that_passes)
{
    static const int cases[][3] = {{3, 0, 3}, {256, 0, 1}, {3, 2, 130}, {3, 128, 1}, {3, -128, 1}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        begin(0);
        segsim_verdict_fail(verdict, cases[i][0], "crashed");
        assert_int_equal(conclude("expect text TEST", cases[i][1]), cases[i][2]);
        assert_contains(summary(), cases[i][1] ? "interrupted" : "FAILED");
        assert_string_equal(segsim_verdict_string(verdict, SEGSIM_VERDICT_FAILURE), "crashed");
    }
}

TEST(the_last_checks_wait_where_they_must)
{
    begin(0);
    assert_int_equal(conclude("for 1s expect text TEST", 0), 0);

    play("chip pca8561a\n");
    segsim_verdict_free(verdict);
    verdict = segsim_verdict_new(board, 1);
    segsim_i2c_transfer(board, 0x38, (const uint8_t[]){0x02, 0x01, 0x00, 0x01}, 4, NULL, 0);
    assert_int_equal(conclude("expect lit COM0/SEG0", 0), 0);
}

RUN_TESTS(T(a_run_passes_once_it_is_concluded_with_every_check_met),
          T(a_warning_fails_only_a_strict_run),
          T(a_failure_or_a_signal_never_gives_a_status_that_passes),
          T(the_last_checks_wait_where_they_must))
