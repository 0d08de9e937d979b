/* Wires from GPIOs to the chips, as an emulator uses them. */
#include "tests/kit/kit.h"

#include <segsim/mcu.h>

static void begin(const char *chips, const char *wires)
{
    play("%s\n", chips);
    segsim_set_mcu(board, NULL, NULL, NULL);
    assert_int_equal(segsim_wire(board, wires), SEGSIM_OK);
}

static int line(const char *name)
{
    return segsim_line(board, SEGSIM_MCU_GPIO, name);
}

static int level_of(const char *name)
{
    return segsim_get_line(board, line(name), SEGSIM_LINE_LEVEL);
}

static void drive(const char *name, int output, int pull)
{
    assert_int_equal(segsim_drive_line(board, line(name), output, pull), SEGSIM_OK);
    assert_int_equal(segsim_update_lines(board), SEGSIM_OK);
}

TEST(a_level_reaches_the_chip_at_the_update)
{
    begin("chip pca8561a", "rst=P1");
    segsim_drive_line(board, line("P1"), SEGSIM_LOW, SEGSIM_FLOATING);
    segsim_advance(board, MILLISECONDS(1));
    assert_false(segsim_chip_uint(board, 0, SEGSIM_CHIP_IS_IN_RESET));
    segsim_update_lines(board);
    segsim_advance(board, MILLISECONDS(1));
    assert_true(segsim_chip_uint(board, 0, SEGSIM_CHIP_IS_IN_RESET));
}

TEST(a_supply_is_on_only_while_its_line_is_driven_high)
{
    begin("chip pca8561a vdd=3V", "vdd=P1");
    assert_near(segsim_chip_number(board, 0, SEGSIM_CHIP_VDD), 0, 0);
    drive("P1", SEGSIM_FLOATING, SEGSIM_HIGH);
    assert_near(segsim_chip_number(board, 0, SEGSIM_CHIP_VDD), 0, 0);
    drive("P1", SEGSIM_HIGH, SEGSIM_FLOATING);
    assert_near(segsim_chip_number(board, 0, SEGSIM_CHIP_VDD), 3, 1e-9);
}

TEST(the_strongest_source_gives_a_line_its_level)
{
    begin("chip pca8561a", "sda=P1");
    drive("P2", SEGSIM_FLOATING, SEGSIM_HIGH);
    assert_int_equal(level_of("P2"), SEGSIM_HIGH);
    segsim_set_line(board, line("P2"), SEGSIM_LOW);
    assert_int_equal(level_of("P2"), SEGSIM_LOW);
    drive("P2", SEGSIM_HIGH, SEGSIM_FLOATING);
    assert_int_equal(level_of("P2"), SEGSIM_HIGH);
    /* The bus has a stronger pull-up than a GPIO's pull-down. */
    drive("P1", SEGSIM_FLOATING, SEGSIM_LOW);
    assert_int_equal(level_of("P1"), SEGSIM_HIGH);
}

TEST(a_peripheral_finds_the_bus_released)
{
    begin("chip pca8561a", "scl=P1");
    drive("P1", SEGSIM_LOW, SEGSIM_FLOATING);
    assert_int_equal(segsim_get_pin_at(board, SEGSIM_PIN_SCL, 0), SEGSIM_LOW);
    assert_true(segsim_line_due_at(board, line("P1")) == SEGSIM_NEVER);
    drive("P1", SEGSIM_BY_PERIPHERAL, SEGSIM_FLOATING);
    assert_int_equal(segsim_get_pin_at(board, SEGSIM_PIN_SCL, 0), SEGSIM_HIGH);
}

TEST(a_default_wire_gives_way_to_the_users)
{
    begin("chip pca8561a", "scl=P1");
    assert_int_equal(segsim_wire_default(board, SEGSIM_PIN_SCL, "P5", 0), SEGSIM_OK);
    assert_int_equal(segsim_wire_default(board, SEGSIM_PIN_SDA, "P4", 0), SEGSIM_OK);
    assert_int_equal(segsim_wire_default(board, SEGSIM_PIN_CE, "P6", 0), SEGSIM_OK);
    assert_string_equal(segsim_describe_wiring(board), "scl=P1, sda=P4");
    assert_int_equal(segsim_pin_driver(board, SEGSIM_PIN_SDA, 0), line("P4"));
    assert_int_equal(segsim_pin_driver(board, SEGSIM_PIN_RST, 0), SEGSIM_ERROR);
    assert_int_equal(segsim_get_line(board, line("P4"), SEGSIM_LINE_PIN), SEGSIM_PIN_SDA);

    segsim_add_button(board, "UP P7");
    assert_int_equal(segsim_wire_default(board, SEGSIM_PIN_RST, "P7", 0), SEGSIM_ERROR);
    assert_contains(segsim_error(board), "P7 is wired to the display's rst");
}

TEST(bad_wires_are_refused)
{
    static const char *const cases[][2] = {
        {"rst", "expected PIN=PORT"},
        {"rts=P1", "unknown pin 'rts'"},
        {"rst=P1,rst=P2", "rst is wired twice"},
        {"scl=P1,sda=P1", "P1 is wired to two pins"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        begin("chip pca8561a", "");
        assert_int_equal(segsim_wire(board, cases[i][0]), SEGSIM_ERROR);
        assert_contains(segsim_error(board), cases[i][1]);
    }
    begin("chip pca8561a", "vdd=P1,vlcd=P1,rst=P1");
}

RUN_TESTS(T(a_level_reaches_the_chip_at_the_update),
          T(a_supply_is_on_only_while_its_line_is_driven_high),
          T(the_strongest_source_gives_a_line_its_level), T(a_peripheral_finds_the_bus_released),
          T(a_default_wire_gives_way_to_the_users), T(bad_wires_are_refused))
