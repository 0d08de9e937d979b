/* The earlier names of functions, which released programs call. */
#include "tests/kit/kit.h"

#include <math.h>
#include <segsim/mcu.h>

static int always(void *context)
{
    (void)context;
    return 1;
}

TEST(each_earlier_name_does_what_its_regular_one_does)
{
    play("chip pca8561a\n");
    segsim_set_mcu(board, NULL, NULL, NULL);
    const int gpio = segsim_line(board, SEGSIM_MCU_GPIO, "P1");
    const int analog = segsim_line(board, SEGSIM_MCU_ANALOG, "A0");
    assert_int_equal(segsim_put_level(board, gpio, SEGSIM_HIGH), SEGSIM_OK);
    assert_int_equal(segsim_put_volts(board, analog, 1.5), SEGSIM_OK);
    assert_near(segsim_line_number(board, gpio, SEGSIM_LINE_LEVEL), SEGSIM_HIGH, 0);
    assert_near(segsim_line_number(board, analog, SEGSIM_LINE_VOLTS), 1.5, 0);
    assert_true(isnan(segsim_line_number(board, analog, SEGSIM_LINE_LEVEL)));

    assert_int_equal(segsim_sense(board, SEGSIM_PIN_SCL, 0), SEGSIM_HIGH);
    assert_int_equal(segsim_drive(board, SEGSIM_PIN_SCL, 0, SEGSIM_LOW), SEGSIM_OK);
    assert_int_equal(segsim_sense(board, SEGSIM_PIN_SCL, 0), SEGSIM_LOW);

    segsim_set_interrupt(board, always, NULL);
    assert_true(segsim_must_stop(board));
}

RUN_TESTS(T(each_earlier_name_does_what_its_regular_one_does))
