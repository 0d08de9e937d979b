/* `within` and `for` on a picture. */
#include "tests/kit/kit.h"

TEST(only_a_failure_leaves_pictures)
{
    write_file("a.scn", TEST_SCENARIO "wait end\n screenshot p.png\n");
    write_file("b.scn", "chip pca8561a\n glass pca8561-ard\n i2c write 38 02 01 00 " TEST_RAM
                        "\n within 2s expect image p.png\n for 50ms expect image p.png\n");
    run("segsim run a.scn && segsim run b.scn --strict && test ! -e p.diff.png");
    assert_contains(shell("echo 'i2c write 38 02 00' >>b.scn; echo 'for 1s expect image p.png' "
                          ">>b.scn; segsim run b.scn")
                        .err,
                    "see p.diff.png");
    run("test -e p.diff.png");
}

RUN_TESTS(T(only_a_failure_leaves_pictures))
