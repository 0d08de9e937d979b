/* The pictures and the users of libsegsim-window that were right under an earlier release still
 * are. */
#include "tests/released/released.h"

TEST(released_reference_images_still_match)
{
    run("cp " RELEASED "1.1.0/pictures/* . && segsim run --strict climate.scn drawn.scn");
}

TEST(a_released_program_prints_what_it_did)
{
    run("cp " RELEASED "1.1.0/pictures/*.png .");
    assert_program_prints_the_same("1.1.0", "pictures", "-lsegsim-window -lsegsim");
}

TEST(every_released_symbol_is_still_exported)
{
    assert_still_exported("1.1.0", "libsegsim-window");
    assert_still_exported("1.2.0", "libsegsim-window");
}

RUN_TESTS(T(released_reference_images_still_match), T(a_released_program_prints_what_it_did),
          T(every_released_symbol_is_still_exported))
