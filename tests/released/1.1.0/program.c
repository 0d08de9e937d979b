/*
 * Calls each function that has been given a newer name since release 1.1.0, and some of every
 * header. It prints each call with its result, but no text for people, since that may change.
 */
#include <segsim/chips.h>
#include <segsim/devices.h>
#include <segsim/encode.h>
#include <segsim/glass.h>
#include <segsim/mcu.h>
#include <segsim/records.h>
#include <segsim/scenario.h>
#include <segsim/segsim.h>
#include <segsim/sweep.h>
#include <segsim/traffic.h>
#include <segsim/why.h>

#include <stdio.h>

#define NUMBER(call) printf("%s = %.6g\n", #call, (double)(call))
#define STRING(call) printf("%s = \"%s\"\n", #call, call)

static const uint8_t test[] = {2, 1, 0, 0x46, 0x64, 0, 0x90, 9, 0, 0x30, 6, 0, 0x18, 0x81};

static segsim_board *board_with(const char *chip)
{
    segsim_board *board = segsim_new(0);
    NUMBER(segsim_add_chip(board, chip));
    NUMBER(segsim_set_glass(board, "pca8561-ard"));
    return board;
}

static void show_test(segsim_board *board)
{
    NUMBER(segsim_advance_to(board, segsim_ready_at(board)));
    NUMBER(segsim_i2c_transfer(board, 0x38, test, sizeof test, NULL, 0));
    NUMBER(segsim_settle(board));
    STRING(segsim_text(board));
}

static void use_chips_and_glass(void)
{
    segsim_board *board = board_with("pca8561a,vlcd=3V");
    STRING(segsim_blank_cause(board));
    show_test(board);
    NUMBER(segsim_shows_exactly(board, "TEST"));
    NUMBER(segsim_board_number(board, SEGSIM_BOARD_BYTES));
    NUMBER(segsim_chip_count(board));
    STRING(segsim_chip_string(board, 0, SEGSIM_CHIP_BIAS));
    NUMBER(segsim_chip_number(board, 0, SEGSIM_CHIP_I2C_ADDRESS));
    NUMBER(segsim_chip_number(board, 0, SEGSIM_CHIP_FRAME_HZ));
    NUMBER(segsim_chip_number(board, 0, SEGSIM_CHIP_WINDOW_FROM_NS));
    NUMBER(segsim_chip_number(board, 0, SEGSIM_CHIP_WINDOW_TO_NS));
    NUMBER(segsim_ram(board, 0, 0, 1));
    NUMBER(segsim_glass_number(board, SEGSIM_GLASS_HAS_TEXT));
    NUMBER(segsim_element_count(board));
    NUMBER(segsim_character_count(board));
    const int element = segsim_find_element(board, "1A");
    STRING(segsim_element_string(board, element, SEGSIM_ELEMENT_PINS));
    NUMBER(segsim_element_number(board, element, SEGSIM_ELEMENT_RMS));
    NUMBER(segsim_element_number(board, element, SEGSIM_ELEMENT_CHARACTER));
    STRING(segsim_history_string(board, segsim_history_count(board) - 1, SEGSIM_HISTORY_TEXT));
    NUMBER(segsim_i2c_transfer(board, 0x70, test, 1, NULL, 0));
    STRING(segsim_finding_id(board, 0));
    NUMBER(segsim_finding_number(board, 0, SEGSIM_FINDING_TIME_NS));
    NUMBER(segsim_finish(board));
    segsim_free(board);
}

static int always(void *calls)
{
    ++*(int *)calls;
    return 1;
}

static void use_pins(void)
{
    segsim_board *board = board_with("pca8561a");
    enum segsim_pin pin = SEGSIM_PIN_SCL;
    size_t chip = 0;
    int calls = 0;
    show_test(board);
    NUMBER(segsim_find_pin(board, "lcd.rst", &pin, &chip));
    STRING(segsim_pin_name(pin));
    NUMBER(segsim_sense(board, pin, chip));
    NUMBER(segsim_drive(board, pin, chip, SEGSIM_LOW));
    NUMBER(segsim_sense(board, pin, chip));
    NUMBER(segsim_advance(board, 100000000));
    STRING(segsim_blank_cause(board));
    NUMBER(segsim_drive(board, pin, 7, SEGSIM_LOW));
    segsim_set_interrupt(board, always, &calls);
    NUMBER(segsim_must_stop(board));
    NUMBER(calls);
    segsim_set_interrupt(board, NULL, NULL);
    NUMBER(segsim_must_stop(board));
    segsim_free(board);
}

static void use_spi(void)
{
    segsim_board *board = board_with("pca8561b");
    NUMBER(segsim_advance_to(board, segsim_ready_at(board)));
    NUMBER(segsim_spi_transfer(board, "lcd", test, sizeof test, NULL, 0));
    NUMBER(segsim_spi_select(board, 0, 1));
    NUMBER(segsim_spi_shift(board, SEGSIM_SPI_WRITE, 0x84));
    NUMBER(segsim_spi_shift(board, SEGSIM_SPI_READ, 0));
    NUMBER(segsim_spi_select(board, 0, 0));
    segsim_free(board);
}

static void use_lines(void)
{
    segsim_board *board = board_with("pca8561a");
    NUMBER(segsim_set_mcu(board, NULL, NULL, NULL));
    const int gpio = segsim_line(board, SEGSIM_MCU_GPIO, "PD2");
    const int analog = segsim_line(board, SEGSIM_MCU_ANALOG, "A0");
    STRING(segsim_line_name(board, gpio));
    NUMBER(segsim_line_number(board, gpio, SEGSIM_LINE_INPUT));
    NUMBER(segsim_put_level(board, gpio, SEGSIM_HIGH));
    NUMBER(segsim_line_number(board, gpio, SEGSIM_LINE_INPUT));
    NUMBER(segsim_report_level(board, gpio, SEGSIM_LOW));
    NUMBER(segsim_line_number(board, gpio, SEGSIM_LINE_LEVEL));
    NUMBER(segsim_put_volts(board, analog, 1.25));
    NUMBER(segsim_line_number(board, analog, SEGSIM_LINE_VOLTS));
    NUMBER(segsim_put_level(board, 99, SEGSIM_HIGH));
    NUMBER(segsim_add_button(board, "MODE,PD3"));
    NUMBER(segsim_press(board, "MODE", 1));
    NUMBER(segsim_is_pressed(board, 0));
    NUMBER(segsim_serial_send(board, "ok", 2));
    NUMBER(segsim_serial_receive(board));
    NUMBER(segsim_serial_waiting(board));
    segsim_free(board);
}

static int answer_42(void *context, enum segsim_i2c_step step, uint8_t byte)
{
    (void)context;
    (void)byte;
    return step == SEGSIM_I2C_READ ? 42 : 1;
}

static void use_devices(void)
{
    segsim_board *board = board_with("pca8561a");
    uint8_t byte = 0;
    NUMBER(segsim_add_device(board, "48,name=sensor"));
    NUMBER(segsim_add_responder(board, "49", answer_42, NULL));
    NUMBER(segsim_set_registers(board, "sensor", 0, test, sizeof test));
    NUMBER(segsim_i2c_transfer(board, 0x48, (const uint8_t[]){3}, 1, &byte, 1));
    NUMBER(byte);
    NUMBER(segsim_i2c_transfer(board, 0x49, NULL, 0, &byte, 1));
    NUMBER(byte);
    segsim_free(board);
}

static void use_scenarios(void)
{
    segsim_board *encoder = board_with("pca8561a");
    segsim_board *board = segsim_new(0);
    segsim_scenario *encoded = segsim_scenario_new(board);
    segsim_scenario *failing = segsim_scenario_new(board);
    NUMBER(segsim_scenario_read(encoded, "encoded", segsim_encode(encoder, "AB12", NULL)));
    NUMBER(segsim_scenario_run(encoded));
    NUMBER(segsim_shows(board, "AB12"));
    NUMBER(segsim_scenario_read(failing, "failing", "wait 5ms\nexpect lit none"));
    NUMBER(segsim_scenario_number(failing, SEGSIM_SCENARIO_WAITS_NS));
    NUMBER(segsim_scenario_run(failing));
    NUMBER(segsim_expectation_number(failing, 0, SEGSIM_EXPECTATION_LINE));
    STRING(segsim_expectation_string(failing, 0, SEGSIM_EXPECTATION_SOURCE));
    segsim_scenario_free(failing);
    segsim_scenario_free(encoded);
    segsim_free(board);
    segsim_free(encoder);
}

static void use_a_sweep(void)
{
    segsim_sweep *sweep = segsim_sweep_new();
    NUMBER(segsim_sweep_set(sweep, SEGSIM_SWEEP_MUX, 4));
    NUMBER(segsim_sweep_vlcd(sweep, 3, 4, 0.5));
    NUMBER(segsim_sweep_chip(sweep, "pca8561a"));
    NUMBER(segsim_row_count(sweep));
    STRING(segsim_row_string(sweep, 0, SEGSIM_ROW_MODE));
    NUMBER(segsim_row_number(sweep, 0, SEGSIM_ROW_VON));
    segsim_sweep_free(sweep);
}

int main(void)
{
    use_chips_and_glass();
    use_pins();
    use_spi();
    use_lines();
    use_devices();
    use_scenarios();
    use_a_sweep();
    return 0;
}
