/* The check of the layering, on trees that break it. */
#include "tests/kit/kit.h"

static const char *faults_of(const char *file, const char *line)
{
    run("rm -rf tree && mkdir -p tree/sim/bus $(dirname tree/%s) && echo '#include %s' >tree/%s && "
        "echo '#include \"sim/bus/spi.h\"' >tree/sim/bus/pins.c",
        file, line, file);
    const struct outcome outcome = shell("$SOURCE/tests/lint/includes.py tree");
    assert_int_equal(outcome.status, *outcome.err != '\0');
    return outcome.err;
}

TEST(an_include_may_point_down)
{
    assert_string_equal(faults_of("sim/bus/spi.c", "\"core/chip.h\""), "");
    assert_string_equal(faults_of("frontends/cli/commands/run.c", "<segsim/glass.h>"), "");
}

TEST(one_that_points_up_or_sideways_fails)
{
    assert_string_equal(faults_of("sim/bus/spi.c", "\"sim/board/state.h\""),
                        "sim/bus/spi.c:1: sim/board/state.h is not below sim/bus/\n");
    assert_contains(faults_of("sim/bus/spi.c", "<sim/display/scene.h>"), "is not below");
    assert_contains(faults_of("sim/bus/spi.c", "\"../board/state.h\""), "does not name its folder");
    assert_contains(faults_of("sim/loose.c", "<stdio.h>"), "has no layer");
}

TEST(folders_inside_a_front_end_have_layers_too)
{
    assert_string_equal(
        faults_of("frontends/avr/peripherals/a/b.c", "\"frontends/avr/cpu/core.h\""), "");
    assert_contains(faults_of("frontends/avr/cpu/core.c", "\"frontends/avr/peripherals/spi.h\""),
                    "is not below frontends/avr/cpu/");
    assert_contains(faults_of("frontends/stm32/machine.c", "\"frontends/avr/cpu/core.h\""),
                    "belongs to another host");
}

TEST(front_ends_and_the_core_keep_behind_their_fences)
{
    assert_contains(faults_of("frontends/cli/commands/run.c", "\"sim/board/state.h\""),
                    "is closed to");
    assert_contains(faults_of("core/chip.c", "\"support/text.h\""), "is closed to");
    assert_contains(faults_of("sim/include/segsim/a.h", "\"core/chip.h\""), "is private");
}

TEST(a_circle_fails_even_through_source_files)
{
    assert_contains(faults_of("sim/bus/spi.c", "\"sim/bus/pins.h\""), "a circle of includes: ");
}

RUN_TESTS(T(an_include_may_point_down), T(one_that_points_up_or_sideways_fails),
          T(folders_inside_a_front_end_have_layers_too),
          T(front_ends_and_the_core_keep_behind_their_fences),
          T(a_circle_fails_even_through_source_files))
