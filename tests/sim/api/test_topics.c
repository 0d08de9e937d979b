/* The public headers beyond <segsim/segsim.h>. */
#include "tests/kit/kit.h"

#include <math.h>
#include <segsim/sweep.h>
#include <segsim/traffic.h>

#define THIRD_BIAS_ON(vlcd) ((vlcd)*sqrt(3) / 3) /* 1:4, by the PCA8561's equation 1 */

static double of_element(const char *name, enum segsim_element_number which)
{
    return segsim_element_number(board, segsim_find_element(board, name), which);
}

TEST(a_chip_tells_its_mode_registers_and_ram)
{
    play("chip pca8561a name=left a0=1\n i2c write 39 02 01 00 05\n wait 100ms\n");
    assert_int_equal(segsim_chip_count(board), 1);
    assert_string_equal(segsim_chip_string(board, 0, SEGSIM_CHIP_NAME), "left");
    assert_string_equal(segsim_chip_string(board, 0, SEGSIM_CHIP_MODE), "1:4");
    assert_near(segsim_chip_number(board, 0, SEGSIM_CHIP_I2C_ADDRESS), 0x39, 0);
    assert_near(segsim_chip_number(board, 0, SEGSIM_CHIP_FRAME_HZ), 64, 1e-3);
    assert_string_equal(ram_of(0, 4), "1010 0000 0000 0000");
    size_t index = 0;
    while (!text_equal(segsim_register_name(board, 0, index), "Display_ctrl_1"))
        index++;
    assert_int_equal(segsim_register(board, 0, index), 0x01);
    assert_true(isnan(segsim_chip_number(board, 1, SEGSIM_CHIP_MUX)));
    assert_int_equal(segsim_ram(board, 0, 4, 0), SEGSIM_ERROR);
}

TEST(a_glass_from_a_string_tells_its_elements_and_layout)
{
    play("chip pca8561a\n");
    assert_int_equal(segsim_read_glass(board, "mine",
                                       "SEG0 SEG1\nCOM0 1A BAT\nCOM1 1B -\nCOM2 1C -\nCOM3 1D -\n"),
                     SEGSIM_OK);
    play_on("i2c write 38 02 01 00 01\n wait 1s\n");
    assert_int_equal(segsim_element_count(board), 5);
    assert_int_equal(segsim_character_count(board), 1);
    assert_string_equal(
        segsim_element_string(board, segsim_element_at(board, 0, 0, 1), SEGSIM_ELEMENT_LABEL),
        "BAT");
    assert_near(of_element("1A", SEGSIM_ELEMENT_RMS), THIRD_BIAS_ON(3.3), 1e-4);
    assert_near(of_element("1A", SEGSIM_ELEMENT_DARKNESS), 1, 0.1);
    assert_near(of_element("BAT", SEGSIM_ELEMENT_DARKNESS), 0, 0.1);
    assert_near(of_element("1B", SEGSIM_ELEMENT_STROKES), 1 << SEGSIM_STROKE_B, 0);
    assert_true(isnan(of_element("BAT", SEGSIM_ELEMENT_CHARACTER)));

    play("chip pca8561a\n");
    assert_int_equal(segsim_read_glass(board, "mine", "SEG0\nCOM0 X\nCOM9 Y\n"), SEGSIM_ERROR);
    assert_contains(segsim_error(board), "mine:3: ");
}

TEST(a_finding_tells_its_severity_time_count_and_chip)
{
    play("chip pca8561a\n chip pca8561a name=b a0=1\n wait 5ms\n repeat 3\n i2c write 39 00 11\n "
         "end\n");
    assert_string_equal(segsim_finding_id(board, 0), "bad-reset-code");
    assert_near(segsim_finding_number(board, 0, SEGSIM_FINDING_IS_WARNING), 1, 0);
    assert_near(segsim_finding_number(board, 0, SEGSIM_FINDING_COUNT), 3, 0);
    assert_near(segsim_finding_number(board, 0, SEGSIM_FINDING_CHIP), 1, 0);
    /* 26 clocks at 100 kHz after the START. */
    assert_near(segsim_finding_number(board, 0, SEGSIM_FINDING_TIME_NS), 5.27e6, 0.02e6);
}

TEST(a_chip_is_found_by_name_and_reached_by_index)
{
    uint8_t control = 0;
    play("chip pca8561b name=left\n chip pca8561b name=right\n");
    assert_int_equal(segsim_find_chip(board, NULL), 0);
    assert_int_equal(segsim_find_chip(board, "RIGHT"), 1);
    assert_int_equal(segsim_find_chip(board, "middle"), SEGSIM_ERROR);
    assert_int_equal(segsim_spi_transfer_at(board, 1, (const uint8_t[]){0x02, 0x01}, 2, NULL, 0),
                     SEGSIM_OK);
    assert_int_equal(segsim_spi_transfer_at(board, 1, (const uint8_t[]){0x82}, 1, &control, 1),
                     SEGSIM_OK);
    assert_int_equal(control, 0x01);
    assert_false(segsim_chip_uint(board, 0, SEGSIM_CHIP_IS_ENABLED));
    assert_true(segsim_chip_uint(board, 1, SEGSIM_CHIP_IS_ENABLED));
    assert_int_equal(segsim_spi_transfer_at(board, 2, &control, 1, NULL, 0), SEGSIM_ERROR);
}

/* A double has no room for single nanoseconds after 104 days. */
TEST(times_stay_exact_after_a_year)
{
    const int64_t year_ns = SECONDS(365 * 86400) + 1;
    int64_t from_ns = 0;
    int64_t to_ns = 0;
    play(TEST_SCENARIO);
    segsim_advance_to(board, year_ns);
    assert_int_equal(segsim_meter_window(board, 0, &from_ns, &to_ns), SEGSIM_OK);
    assert_int_equal(to_ns - from_ns, SECONDS(1) / 64);
    assert_in_range(year_ns - to_ns, 0, SECONDS(1) / 64);
    assert_int_equal(segsim_meter_window(board, 1, &from_ns, &to_ns), SEGSIM_ERROR);
    segsim_raise(board, "stalled", 1, "it stands still");
    assert_int_equal(segsim_finding_time(board, 0), year_ns);
    assert_true(segsim_finding_time(board, 1) == SEGSIM_ERROR);
}

TEST(a_count_is_zero_where_there_is_none)
{
    play(TEST_SCENARIO);
    const int stroke = segsim_find_element(board, "2A");
    assert_int_equal(segsim_chip_uint(board, 0, SEGSIM_CHIP_SEG_COUNT), 18);
    assert_int_equal(segsim_chip_uint(board, 1, SEGSIM_CHIP_SEG_COUNT), 0);
    assert_int_equal(segsim_chip_uint(board, 0, SEGSIM_CHIP_MAX_I2C_HZ + 1), 0);
    assert_int_equal(segsim_glass_uint(board, SEGSIM_GLASS_LINE_COUNT), 1);
    assert_int_equal(segsim_character_uint(board, 3, SEGSIM_CHARACTER_HAS_INNER_STROKES), 1);
    assert_int_equal(segsim_character_uint(board, 4, SEGSIM_CHARACTER_HAS_INNER_STROKES), 0);
    assert_int_equal(segsim_element_uint(board, stroke, SEGSIM_ELEMENT_SEG), 6);
    assert_int_equal(segsim_element_uint(board, stroke, SEGSIM_ELEMENT_ROW), 0);
    assert_int_equal(segsim_element_character(board, stroke), 1);
    assert_string_equal(segsim_element_name(board, stroke), "2A");

    const int unused = segsim_element_at(board, 0, 1, 17);
    assert_int_equal(segsim_element_character(board, unused), SEGSIM_ERROR);
    assert_string_equal(segsim_element_name(board, unused), "COM1/SEG17");
}

struct integral {
    int64_t from_ns, last_ns;
    double volts, sum;
};

static void integrate(void *context, size_t chip, int64_t time_ns, const double *coms,
                      const double *segs)
{
    struct integral *integral = context;
    assert_int_equal(chip, 0);
    integral->sum += integral->volts * integral->volts * (double)(time_ns - integral->last_ns);
    integral->volts = segs[0] - coms[0];
    integral->last_ns = time_ns;
}

TEST(samples_by_callback_integrate_to_the_data_sheets_rms)
{
    struct integral integral = {0};
    play("chip pca8561a\n i2c write 38 02 01 00 01\n wait 100ms\n");
    integral.from_ns = segsim_now(board);
    segsim_set_sampler(board, integrate, &integral);
    segsim_advance(board, SECONDS(10));
    segsim_set_sampler(board, NULL, NULL);
    assert_near((double)(integral.last_ns - integral.from_ns), 10e9, 2e6);
    assert_near(sqrt(integral.sum / 10e9), THIRD_BIAS_ON(3.3), 2e-3);
}

TEST(a_sweep_measures_a_mode)
{
    segsim_sweep *sweep = segsim_sweep_new();
    segsim_sweep_set(sweep, SEGSIM_SWEEP_MUX, 4);
    segsim_sweep_set(sweep, SEGSIM_SWEEP_BIAS, 3);
    segsim_sweep_vlcd(sweep, 3, 4, 1);
    assert_int_equal(segsim_sweep_chip(sweep, "pcf8562"), SEGSIM_OK);
    assert_int_equal(segsim_row_count(sweep), 2);
    assert_near(segsim_row_number(sweep, 1, SEGSIM_ROW_VON), THIRD_BIAS_ON(4), 1e-4);
    assert_int_equal(segsim_sweep_chip(sweep, "nonesuch"), SEGSIM_ERROR);
    assert_contains(segsim_error(segsim_sweep_board(sweep)), "nonesuch");
    segsim_sweep_free(sweep);
}

/* Made from the headers, so that no function can be forgotten. */
TEST(every_function_survives_null_and_zero_on_any_board)
{
    assert_true(number_from(run("python3 $SOURCE/tests/sim/api/every_call.py "
                                "$SOURCE/sim/include/segsim/*.h >calls.c && cc -w $INSTRUMENT "
                                "-I$SOURCE/sim/include calls.c $BUILD/libsegsim.so.1 "
                                "-Wl,-rpath,$BUILD && ./a.out && wc -l <calls.c")) > 500);
}

TEST(an_added_finding_is_listed_once_for_each_message)
{
    play(TEST_SCENARIO);
    assert_int_equal(segsim_add_finding(board, "restart", 0, 5000, "one; advice"), SEGSIM_OK);
    segsim_add_finding(board, "restart", 0, 6000, "another");
    segsim_add_finding(board, "restart", 0, 7000, "one; advice");
    assert_int_equal(segsim_add_finding(board, "restart", 0, -1, "early"), SEGSIM_ERROR);
    assert_int_equal(segsim_add_finding(board, "nonesuch", 0, 0, ""), SEGSIM_ERROR);
    assert_int_equal(segsim_finding_count(board), 2);
    assert_string_equal(segsim_finding_message(board, 0), "one at 5 us; advice");
    assert_near(segsim_finding_number(board, 0, SEGSIM_FINDING_COUNT), 2, 0);
    assert_int_equal(segsim_finding_time(board, 1), 6000);
}

RUN_TESTS(T(an_added_finding_is_listed_once_for_each_message),
          T(a_chip_tells_its_mode_registers_and_ram),
          T(a_glass_from_a_string_tells_its_elements_and_layout),
          T(a_finding_tells_its_severity_time_count_and_chip),
          T(a_chip_is_found_by_name_and_reached_by_index), T(times_stay_exact_after_a_year),
          T(a_count_is_zero_where_there_is_none),
          T(samples_by_callback_integrate_to_the_data_sheets_rms), T(a_sweep_measures_a_mode),
          T(every_function_survives_null_and_zero_on_any_board))
