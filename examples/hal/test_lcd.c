#include "hal_on_segsim.h"
#include "lcd.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

static I2C_HandleTypeDef i2c;

/* A test's initial state describes its chip. */
static int make_board(void **state)
{
    hal_board = segsim_new(0);
    return segsim_add_chip(hal_board, *state) || segsim_set_glass(hal_board, "lcd-s401m16kr");
}

static int free_board(void **state)
{
    (void)state;
    segsim_free(hal_board);
    return 0;
}

static void numbers_reach_the_glass(void **state)
{
    static const struct {
        unsigned number;
        const char *text;
    } cases[] = {{1234, "1234"}, {5678, "5678"}, {90, "  90"}, {0, "   0"}};
    (void)state;
    assert_true(lcd_init(&i2c));
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        assert_true(lcd_show(&i2c, cases[i].number));
        segsim_settle(hal_board);
        assert_true(segsim_shows(hal_board, cases[i].text));
    }
    segsim_finish(hal_board);
    assert_int_equal(segsim_warning_count(hal_board), 0);
}

static void a_chip_at_another_address_fails_init(void **state)
{
    (void)state;
    assert_false(lcd_init(&i2c));
    assert_string_equal(segsim_finding_id(hal_board, 0), "no-ack");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate_setup_teardown(numbers_reach_the_glass, make_board, free_board,
                                                 "pca8561a"),
        cmocka_unit_test_prestate_setup_teardown(a_chip_at_another_address_fails_init, make_board,
                                                 free_board, "pca8561a,a0=1"),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
