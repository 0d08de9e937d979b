/* A test of the command in $COMMAND, which must exit with $STATUS. test_kit.c sees whether it
 * fails. */
#include "tests/kit/kit.h"

#include <stdlib.h>

TEST(the_command_exits_as_expected)
{
    assert_int_equal(shell("%s", getenv("COMMAND")).status, number_from(getenv("STATUS")));
}

RUN_TESTS(T(the_command_exits_as_expected))
