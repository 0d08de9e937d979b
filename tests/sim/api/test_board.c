/* The public interface. */
#include "sim/findings/phrase.h"
#include "tests/kit/kit.h"

#include <segsim/mcu.h>

#include <locale.h>
#include <math.h>
#include <stdlib.h>

#define assert_refused(call, message)                                                              \
    do {                                                                                           \
        assert_int_equal(call, SEGSIM_ERROR);                                                      \
        assert_contains(segsim_error(board), message);                                             \
    } while (0)

TEST(a_transfer_can_be_taken_step_by_step)
{
    play("chip pca8561a\n");
    assert_int_equal(segsim_i2c_start(board), SEGSIM_OK);
    assert_int_equal(segsim_i2c_send(board, 0x70), SEGSIM_OK);
    assert_int_equal(segsim_i2c_send(board, 0x01), SEGSIM_OK);
    assert_int_equal(segsim_i2c_start(board), SEGSIM_OK);
    assert_int_equal(segsim_i2c_send(board, 0x71), SEGSIM_OK);
    assert_int_equal(segsim_i2c_receive(board, 0), 0x04);
    assert_int_equal(segsim_i2c_start(board), SEGSIM_OK);
    assert_int_equal(segsim_i2c_send(board, 0x72), SEGSIM_NACK_ADDRESS);
    assert_int_equal(segsim_i2c_send(board, 0x00), SEGSIM_NACK_DATA);
    assert_int_equal(segsim_i2c_stop(board), SEGSIM_OK);
    assert_refused(segsim_i2c_send(board, 0), "no I2C transfer has been started");
    assert_string_equal(segsim_finding_id(board, 0), "no-ack");
    assert_int_equal(segsim_warning_count(board), 1);
    assert_null(segsim_finding_message(board, 1));
}

TEST(a_four_wire_driver_reads_through_its_resistor)
{
    play("chip pca8561b\n");
    segsim_set_pin(board, "ce", SEGSIM_LOW);
    segsim_spi_exchange(board, 0x81);
    assert_int_equal(segsim_spi_exchange(board, 0xFF), 0x04);
    segsim_set_pin(board, "ce", SEGSIM_HIGH);
    assert_int_equal(segsim_finding_count(board), 0);
}

TEST(a_board_with_a_microcontroller_and_no_chip_can_be_finished)
{
    segsim_board *empty = segsim_new(0);
    segsim_set_mcu(empty, NULL, NULL, NULL);
    assert_int_equal(segsim_finish(empty), SEGSIM_OK);
    assert_int_equal(segsim_finding_count(empty), 0);
    segsim_free(empty);
}

TEST(the_callers_mistakes_are_errors_that_leave_the_board_usable)
{
    double volts = 0;
    assert_string_equal(error_of(""), "test.scn:1: the board has no chip yet");
    assert_refused(segsim_set_glass(board, "pca8561-ard"), "no chip yet");
    assert_refused(segsim_is_lit(board, "COM0/SEG0"), "no chip yet");
    assert_refused(segsim_attach_dump(board, "none.vcd"), "no chip yet");
    assert_string_equal(segsim_text(board), "");
    assert_refused(segsim_add_chip(board, NULL), "unknown part");
    assert_int_equal(segsim_add_chip(board, "pca8561a"), SEGSIM_OK);
    assert_refused(segsim_i2c_transfer(board, 0x80, NULL, 0, NULL, 0), "not a 7-bit address");
    assert_refused(segsim_i2c_transfer(board, 0x38, NULL, 1, NULL, 0), "is NULL");
    assert_refused(segsim_spi_transfer(board, NULL, NULL, 0, NULL, 0), "not SPI");
    assert_refused(segsim_set_i2c_speed(board, NAN), "outside the range");
    assert_refused(segsim_set_spi_speed(board, -1), "outside the range");
    assert_refused(segsim_set_clock(board, 1e12), "outside the range");
    assert_refused(segsim_set_supply(board, "vlcd", INFINITY), "outside the range");
    assert_refused(segsim_set_pin(board, "rst", 7), "not a pin level");
    assert_refused(segsim_get_pin(board, "gp0"), "has no pin gp0");
    assert_refused(segsim_get_output(board, "SEG18", &volts), "has no SEG18");
    assert_refused(segsim_frame_rate(board, "other", &volts), "no chip is named");
    assert_refused(segsim_advance(board, -1), "cannot go back");
    assert_refused(segsim_advance(board, INT64_MAX), "100 years");
    assert_refused(segsim_attach_dump(board, "missing/w.vcd"), "missing/w.vcd: cannot write");
    play_on(TEST_TRAFFIC "expect no-findings\n");
    assert_refused(segsim_add_chip(board, "pca8561a"), "chips come first");
    assert_refused(segsim_set_glass(board, "pca8561-ard"), "set the glass before");
    assert_int_equal(segsim_frame_rate(board, NULL, &volts), SEGSIM_OK);
    assert_near(volts, 64, 1e-4);
    assert_string_equal(run("ls -A"), "");
}

TEST(a_dump_attached_in_mid_run_is_completed_by_finish)
{
    play(TEST_SCENARIO);
    assert_int_equal(segsim_add_probe(board, "1A"), SEGSIM_OK);
    assert_int_equal(segsim_attach_dump(board, "late.vcd"), SEGSIM_OK);
    assert_refused(segsim_attach_dump(board, "second.vcd"), "attached already");
    segsim_advance(board, MILLISECONDS(20));
    assert_int_equal(segsim_finish(board), SEGSIM_OK);
    assert_string_equal(run("ls -A"), "late.gtkw\nlate.vcd");
    assert_contains(run("cat late.vcd"), " COM0_SEG2 $end");
    assert_string_equal(run("tail -n 1 late.vcd"), text_of("#%lld", (long long)segsim_now(board)));
    assert_int_equal(segsim_attach_dump(board, "/dev/full"), SEGSIM_OK);
    assert_refused(segsim_finish(board), "No space left");
}

static void add_line(void *text, const char *line)
{
    text_add(text, "%s\n", line);
}

static const char *log_of(const char *chips, const char *traffic)
{
    struct text log = {0};
    play("%s", chips);
    segsim_set_log(board, add_line, &log);
    play_on("%s", traffic);
    segsim_set_log(board, NULL, NULL);
    const char *kept = text_of("%s", text_chars(&log));
    text_free(&log);
    return kept;
}

TEST(each_family_says_where_an_elements_bit_lives)
{
    static const char *const cases[][2] = {{"pca8561a", "register 0Bh, bit 1"},
                                           {"pca8553", "register 0Fh, bit 1"},
                                           {"pcf8562", "RAM column 9, row 2 (byte 4, bit 1)"},
                                           {"pca8536at", "RAM column 9, row 2 (byte 9, bit 5)"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct text text = {0};
        play("chip %s\n", cases[i][0]);
        const struct chip *chip = board->chips.at[0];
        const struct phrase place = chip->part->family->locate(chip, 2, 9);
        phrase_write(&text, &place, "lcd");
        assert_string_equal(text.chars, cases[i][1]);
        text_free(&text);
    }
}

TEST(the_log_speaks_in_the_data_sheets_names)
{
    const char *log =
        log_of("chip pca8561a\n",
               text_of("i2c write 38 00 00 0D 1B 05 81 read 1\n i2c write 50 00\n" BANG_START
                       "%s" BANG_STOP,
                       bang("011")));
    assert_contains(log, "0.005 ms  I2C write 38h (lcd)\n");
    assert_contains(log, "> 0D  Device_ctrl: FF=128 Hz OSC=internal COE=1\n");
    assert_contains(log, "> 1B  Display_ctrl_1: BOOST=1 MUX=1:2 B=1/2 DE=1\n");
    assert_contains(log, "> 05  Display_ctrl_2: BL=1 Hz INV=frame\n");
    assert_contains(log, "> 81  register 04h: COM0, SEG0 to SEG7\n");
    assert_contains(log,
                    "I2C read 38h (lcd), repeated START\n                  < 00  register 05h\n");
    assert_contains(log, "I2C write 50h: NACK\n");
    assert_contains(log, "cut off after 3 of 8 bits\n");

    log = log_of("chip pcf8562\n wait 1ms\n", "i2c write 38 CE FA F5 E1 03 FF\n");
    assert_contains(log, "mode-set: C=1 E=1 B=1/2 M=1:2\n");
    assert_contains(log, "bank-select: C=1 I=1 O=0\n");
    assert_contains(log, "blink-select: C=1 AB=alternate bank BF=1\n");
    assert_contains(log, "> FF NACK  display data for subaddress 1, which no chip has\n");

    log = log_of("chip pca8536bt\n", "spi write 20 80 2E 80 47 80 DB 80 6D 80 5D C0 40 20 01\n");
    assert_contains(log, "SPI (lcd)\n                  > 20  subaddress: R/W=write SA=1\n");
    assert_contains(log, "frame-frequency-LCD: FD=14 (199.652 Hz)\n");
    assert_contains(log, "GPO-output-config: GPM2=PWM GPM3=static\n");
    assert_contains(log, "GPO-static-data: GPO3=1 GPO4=0 GPO5=1\n");
    assert_contains(log, "mode-settings: BPS=1 INV=frame PD=0 E=1\n");
    assert_contains(log, "write-PWM-data: GP0=64/128\n");
}

TEST(a_host_program_with_a_decimal_comma_changes_nothing)
{
    run("mkdir locale && localedef -i de_DE -f UTF-8 locale/de_DE.UTF-8");
    setenv("LOCPATH", text_of("%s/locale", run("pwd")), 1);
    assert_non_null(setlocale(LC_NUMERIC, "de_DE.UTF-8"));
    play("chip pca8561a vlcd=5.75V\n");
    segsim_attach_dump(board, "german.vcd");
    play_on(TEST_TRAFFIC);
    segsim_finish(board);
    setlocale(LC_NUMERIC, "C");
    assert_contains(findings(), "5.75 V");
    assert_contains(run("cat german.vcd"), "r1.916667 ");
    assert_string_equal(run("grep -cE '^\\*-[0-9]+\\.[0-9]+ ' german.gtkw"), "1");
}

TEST(the_meter_sums_a_period_with_more_changes_than_it_keeps)
{
    play("chip pca8561a vlcd=2V\n i2c write 38 02 0D 00 01\n repeat 1000\n supply vlcd 2V\n"
         "wait 25us\n supply vlcd 4V\n wait 25us\n end\n"
         "expect rms COM0/SEG0 %.4fV within 5mV\n",
         sqrt((4.0 + 16) / 2));
}

static void send_two_frames(const char *chip, double hertz)
{
    play("chip %s\n wait 5ms\n", chip);
    segsim_set_spi_speed(board, hertz);
    for (int frame = 0; frame < 2; frame++) {
        segsim_set_pin(board, "ce", SEGSIM_LOW);
        segsim_spi_exchange(board, 0x02);
        segsim_spi_exchange(board, 0x01);
        segsim_set_pin(board, "ce", SEGSIM_HIGH);
    }
}

TEST(pins_set_at_one_instant_break_only_limits_that_a_cpu_could)
{
    send_two_frames("pca8561b", 1e6);
    assert_string_equal(findings(), "");
    assert_int_equal(segsim_now(board), MILLISECONDS(5) + MICROSECONDS(32));
    segsim_advance(board, 69);
    segsim_set_pin(board, "ce", SEGSIM_LOW);
    assert_contains(findings(), "t_rec(CE_N) was 69 ns");
    segsim_set_pin(board, "rst", SEGSIM_LOW);
    segsim_set_pin(board, "rst", SEGSIM_HIGH);
    assert_contains(findings(), "t_w(rst)");
}

TEST(too_fast_a_bus_in_the_right_mode_gets_no_advice_on_modes)
{
    send_two_frames("pca8561b", 12e6);
    assert_contains(findings(), "t_h was");
    assert_lacks(findings(), "mode 0");
    play("chip pca8561b\n pin ce 0\n wait 1us\n pin sck 1\n wait 10ns\n pin sdio 1\n");
    assert_contains(findings(), "mode 0 or 3");
}

TEST(a_board_of_null_is_an_error_everywhere)
{
    double number = 0;
    const int results[] = {
        segsim_add_chip(NULL, "pca8561a"),
        segsim_set_glass(NULL, "grid"),
        segsim_set_supply(NULL, "vdd", 3),
        segsim_set_clock(NULL, 1),
        segsim_set_temperature(NULL, 1),
        (int)segsim_now(NULL),
        segsim_advance(NULL, 1),
        segsim_settle(NULL),
        segsim_finish(NULL),
        segsim_set_i2c_speed(NULL, 1),
        segsim_set_spi_speed(NULL, 1),
        segsim_i2c_transfer(NULL, 0x38, NULL, 0, NULL, 0),
        segsim_i2c_start(NULL),
        segsim_i2c_send(NULL, 0),
        segsim_i2c_receive(NULL, 0),
        segsim_i2c_stop(NULL),
        segsim_spi_transfer(NULL, NULL, NULL, 0, NULL, 0),
        segsim_spi_exchange(NULL, 0),
        segsim_set_pin(NULL, "rst", 0),
        segsim_get_pin(NULL, "rst"),
        segsim_get_output(NULL, "COM0", &number),
        segsim_measure(NULL, "1A", NULL, NULL),
        segsim_is_lit(NULL, "1A"),
        segsim_frame_rate(NULL, NULL, &number),
        segsim_shows(NULL, ""),
        segsim_shows_exactly(NULL, ""),
        segsim_allow(NULL, "busy"),
        segsim_add_probe(NULL, "1A"),
        segsim_attach_dump(NULL, "null.vcd"),
    };
    for (size_t i = 0; i < COUNT_OF(results); i++)
        assert_int_equal(results[i], SEGSIM_ERROR);
    segsim_set_log(NULL, NULL, NULL);
    assert_string_equal(segsim_text(NULL), "");
    assert_int_equal(segsim_finding_count(NULL) + segsim_warning_count(NULL), 0);
    assert_true(!segsim_finding_id(NULL, 0) && !segsim_finding_message(NULL, 0));
    play("chip pca8561a\n glass pca8561-ard\n");
    assert_int_equal(segsim_shows(board, NULL), SEGSIM_ERROR);
}

RUN_TESTS(T(pins_set_at_one_instant_break_only_limits_that_a_cpu_could),
          T(too_fast_a_bus_in_the_right_mode_gets_no_advice_on_modes),
          T(a_board_of_null_is_an_error_everywhere), T(a_transfer_can_be_taken_step_by_step),
          T(a_four_wire_driver_reads_through_its_resistor),
          T(a_board_with_a_microcontroller_and_no_chip_can_be_finished),
          T(the_callers_mistakes_are_errors_that_leave_the_board_usable),
          T(a_dump_attached_in_mid_run_is_completed_by_finish),
          T(each_family_says_where_an_elements_bit_lives),
          T(the_log_speaks_in_the_data_sheets_names),
          T(a_host_program_with_a_decimal_comma_changes_nothing),
          T(the_meter_sums_a_period_with_more_changes_than_it_keeps))
