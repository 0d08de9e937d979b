#include "tests/kit/kit.h"

#include <segsim/sweep.h>

#include <math.h>

#define ERROR_STEPS 5

static segsim_sweep *sweep;

static void set(enum segsim_sweep_setting setting, double value)
{
    assert_int_equal(segsim_sweep_set(sweep, setting, value), SEGSIM_OK);
}

static void begin(void)
{
    segsim_sweep_free(sweep);
    sweep = segsim_sweep_new();
}

/* Only 1:4 with 1/3 bias and line inversion, with a liquid that suits 2.944 to 3.3 V. */
static void begin_quarter(void)
{
    begin();
    set(SEGSIM_SWEEP_MUX, 4);
    set(SEGSIM_SWEEP_BIAS, 3);
    set(SEGSIM_SWEEP_INVERTS_FRAMES, 0);
    set(SEGSIM_SWEEP_VTH_OFF, 1.1);
    set(SEGSIM_SWEEP_VTH_ON, 1.7);
}

static void add(const char *chip)
{
    if (segsim_sweep_chip(sweep, chip) != SEGSIM_OK)
        fail_msg("%s", segsim_error(segsim_sweep_board(sweep)));
}

static const char *refusal_of(const char *chip)
{
    assert_int_equal(segsim_sweep_chip(sweep, chip), SEGSIM_ERROR);
    const char *message = text_of("%s", segsim_error(segsim_sweep_board(sweep)));
    assert_int_equal(segsim_sweep_failures(sweep), SEGSIM_ERROR);
    return message;
}

static double of_row(size_t row, enum segsim_row_number which)
{
    return segsim_row_number(sweep, row, which);
}

static double of_design(enum segsim_design_number which)
{
    return segsim_design_number(sweep, 0, which);
}

/* A mode as the data sheets draw it: with 1/b bias, the taps of a ladder are numbered 0 to b. */
struct drawing {
    unsigned mux, b;
    unsigned seg_off; /* its tap while the selected COM is at tap 0, and the others at b - 1 */
    double taps[5];
};

struct extremes {
    double von_min, voff_max, dc_max;
};

static void try_each_picture(const struct drawing *mode, struct extremes *found)
{
    for (unsigned picture = 0; picture < 1U << mode->mux; picture++) {
        double square = 0;
        double sum = 0;
        for (unsigned line = 0; line < mode->mux; line++) {
            const unsigned com = line == 0 ? 0 : mode->b - 1;
            const unsigned seg = picture >> line & 1 ? mode->b : mode->seg_off;
            const double first = mode->taps[seg] - mode->taps[com];
            const double second = mode->taps[mode->b - seg] - mode->taps[mode->b - com];
            square += first * first + second * second;
            sum += first + second;
        }
        const double rms = sqrt(square / (2 * mode->mux));
        if (picture & 1)
            found->von_min = fmin(found->von_min, rms);
        else
            found->voff_max = fmax(found->voff_max, rms);
        found->dc_max = fmax(found->dc_max, fabs(sum) / (2 * mode->mux));
    }
}

/* Tries every picture of a column, with each inner tap at each of five errors. */
static struct extremes search(size_t row, double vlcd, double error)
{
    const char *bias = segsim_row_string(sweep, row, SEGSIM_ROW_BIAS);
    const bool is_rohm = strncmp(segsim_row_string(sweep, row, SEGSIM_ROW_PART), "bu", 2) == 0;
    struct drawing mode = {.mux = (unsigned)of_row(row, SEGSIM_ROW_MUX)};
    struct extremes found = {.von_min = INFINITY};
    mode.b = mode.mux == 1 ? 1 : (unsigned)(bias[2] - '0');
    mode.seg_off = mode.b > 2 ? mode.b - 2 : mode.b == 2 && is_rohm;
    mode.taps[mode.b] = vlcd;
    for (unsigned errors = 0; errors < pow(ERROR_STEPS, mode.b - 1); errors++) {
        for (unsigned tap = 1, digits = errors; tap < mode.b; tap++, digits /= ERROR_STEPS)
            mode.taps[tap] = vlcd * tap / mode.b + error * (digits % ERROR_STEPS / 2.0 - 1);
        try_each_picture(&mode, &found);
    }
    return found;
}

TEST(the_worst_cases_of_every_part_and_mode_equal_a_search_of_all_errors_and_pictures)
{
    begin();
    set(SEGSIM_SWEEP_LEVEL_ERROR, 0.07);
    set(SEGSIM_SWEEP_VTH_OFF, 1.1);
    set(SEGSIM_SWEEP_VTH_ON, 1.7);
    for (size_t i = 0; segsim_list_name(SEGSIM_LIST_PARTS, i); i++) {
        const size_t before = segsim_row_count(sweep);
        add(segsim_list_name(SEGSIM_LIST_PARTS, i));
        assert_true(segsim_row_count(sweep) > before);
    }
    for (size_t row = 0; row < segsim_row_count(sweep); row++) {
        const struct extremes found = search(row, of_row(row, SEGSIM_ROW_VLCD), 0.07);
        assert_near(of_row(row, SEGSIM_ROW_VON_MIN), found.von_min, 1e-7);
        assert_near(of_row(row, SEGSIM_ROW_VOFF_MAX), found.voff_max, 1e-7);
        assert_near(of_row(row, SEGSIM_ROW_DC_MAX), found.dc_max, 1e-7);
        assert_near(search(row, of_row(row, SEGSIM_ROW_VLCD_MIN), 0.07).von_min, 1.7, 1e-6);
        if (of_row(row, SEGSIM_ROW_MUX) > 1)
            assert_near(search(row, of_row(row, SEGSIM_ROW_VLCD_MAX), 0.07).voff_max, 1.1, 1e-6);
        else
            assert_true(isnan(of_row(row, SEGSIM_ROW_VLCD_MAX)));
    }
}

TEST(the_level_error_is_the_data_sheets)
{
    static const struct {
        const char *part, *note;
        double at_4_volts;
    } sheets[] = {{"pca8561a", "±100 mV at 5 V is assumed to be ±2 % of V_LCD", 0.08},
                  {"pcf8576d", "±100 mV, at any V_LCD", 0.1},
                  {"pca8536at", "10 mV is only the difference between pins", 0.01},
                  {"pcf8576", "20 mV is only a typical DC component", 0.02}};
    for (size_t i = 0; i < COUNT_OF(sheets); i++) {
        begin_quarter();
        set(SEGSIM_SWEEP_WORST_CASE, 1);
        add(text_of("%s,vlcd=4V", sheets[i].part));
        assert_near(of_row(0, SEGSIM_ROW_LEVEL_ERROR), sheets[i].at_4_volts, 1e-9);
        assert_near(of_row(0, SEGSIM_ROW_VON_MIN), search(0, 4, sheets[i].at_4_volts).von_min,
                    1e-7);
        assert_contains(segsim_sweep_notes(sweep), sheets[i].note);
    }
    assert_contains(refusal_of("ht1621"), "gives no tolerance for its bias levels");
    assert_contains(refusal_of("bu9796a"), "--level-error");
    set(SEGSIM_SWEEP_CHECK, 1);
    assert_contains(refusal_of("pca8536at"), "--check cannot rely on it");
}

static void sweep_quarter_over(double coldest, double warmest, double tempco)
{
    begin_quarter();
    set(SEGSIM_SWEEP_TEMPCO, tempco);
    segsim_sweep_celsius(sweep, coldest, warmest, 5);
    add("pca8561a");
}

TEST(a_design_has_the_vlcd_that_suits_every_temperature_or_a_slope)
{
    sweep_quarter_over(15, 35, -0.004);
    assert_int_equal(segsim_design_count(sweep), 1);
    assert_near(of_design(SEGSIM_DESIGN_VLCD_MIN), 1.7 * 1.04 * sqrt(3), 1e-4);
    assert_near(of_design(SEGSIM_DESIGN_VLCD_MAX), 1.1 * 0.96 * 3, 1e-4);

    sweep_quarter_over(-25, 75, -0.004);
    assert_true(isnan(of_design(SEGSIM_DESIGN_VLCD_MIN)));
    assert_true(isnan(of_design(SEGSIM_DESIGN_VLCD_MAX)));
    assert_near(of_design(SEGSIM_DESIGN_SLOPE), -0.0125, 1e-9);
    /* Both limits are closest to that line at 75 degrees. */
    assert_near(of_design(SEGSIM_DESIGN_SLOPED_VLCD_MIN), 1.7 * 0.8 * sqrt(3) + 0.625, 1e-4);
    assert_near(of_design(SEGSIM_DESIGN_SLOPED_VLCD_MAX), 1.1 * 0.8 * 3 + 0.625, 1e-4);

    set(SEGSIM_SWEEP_VTH_ON, 2);
    add("pca8561a");
    assert_true(isnan(segsim_design_number(sweep, 1, SEGSIM_DESIGN_SLOPE)));
}

static const char *failure_at(const char *chip, bool worst_case)
{
    begin_quarter();
    set(SEGSIM_SWEEP_CHECK, 1);
    set(SEGSIM_SWEEP_WORST_CASE, worst_case);
    add(chip);
    assert_int_equal(segsim_sweep_failures(sweep), segsim_row_failure(sweep, 0) != NULL);
    return segsim_row_failure(sweep, 0);
}

TEST(a_row_passes_up_to_each_threshold_and_no_further)
{
    assert_null(failure_at("pca8561a,vlcd=3.3V", false));
    assert_contains(failure_at("pca8561a,vlcd=3.301V", false), "V_off is 1.1003 V, above vth_off");
    assert_null(failure_at("pca8561a,vlcd=2.945V", false));
    assert_contains(failure_at("pca8561a,vlcd=2.944V", false), "V_on is 1.6997 V, below vth_on");
    assert_null(failure_at("pca8561a,vlcd=3.05V", true));
    assert_contains(failure_at("pca8561a,vlcd=3.1V", true), "V_off rises to");
    assert_contains(failure_at("pca8561a,vlcd=3V", true), "V_on falls to");
    assert_null(failure_at("pcf8562,vlcd=3V", false));
    assert_string_equal(failure_at("pcf8562,vlcd=2.99V", false),
                        "the part takes a V_LCD of 3 V to 6.5 V");
}

TEST(a_check_never_passes_for_want_of_rows_or_thresholds)
{
    begin_quarter();
    assert_int_equal(segsim_sweep_failures(sweep), SEGSIM_ERROR);
    add("pca8561a");
    assert_int_equal(segsim_sweep_failures(sweep), SEGSIM_ERROR);

    assert_null(failure_at("pca8561a", false));
    assert_contains(refusal_of("ht1622"), "nothing to check");

    begin();
    set(SEGSIM_SWEEP_CHECK, 1);
    assert_contains(refusal_of("pca8561a"), "needs both of the liquid's thresholds");
    segsim_sweep_set_glass(sweep, "pca8561-ard");
    assert_contains(refusal_of("pca8561a"), "needs both of the liquid's thresholds");
    set(SEGSIM_SWEEP_VTH_ON, 1.7);
    assert_contains(refusal_of("pca8561a"), "needs both of the liquid's thresholds");

    begin_quarter();
    set(SEGSIM_SWEEP_CHECK, 1);
    segsim_sweep_set_glass(sweep, "pca8561-ard,voltage=3.3V");
    add("pca8561a");
    assert_int_equal(segsim_sweep_failures(sweep), 0);
    assert_string_equal(segsim_sweep_notes(sweep),
                        "the thresholds are assumed from the rated 3.3 V\n");
    set(SEGSIM_SWEEP_MUX, 3);
    segsim_sweep_celsius(sweep, 90, 90, 1);
    add("pcf8562");
    assert_contains(segsim_sweep_notes(sweep), "fewer backplanes than the glass");
    assert_contains(segsim_sweep_notes(sweep), "only rated for -40 to 85 °C");
}

TEST(a_check_takes_in_the_end_of_a_span_that_its_steps_pass_over)
{
    begin_quarter();
    set(SEGSIM_SWEEP_CHECK, 1);
    segsim_sweep_vlcd(sweep, 3, 3.35, 0.2);
    add("pca8561a");
    assert_int_equal(segsim_row_count(sweep), 3);
    assert_near(of_row(2, SEGSIM_ROW_VLCD), 3.35, 1e-9);
    assert_int_equal(segsim_sweep_failures(sweep), 1);
}

TEST(each_family_is_set_to_a_frame_rate_and_keeps_its_mode)
{
    static const struct {
        const char *part;
        double hertz;
    } rates[] = {{"pca8561b", 32}, {"pca8553", 256}, {"pca8536at", 60}, {"pca8536bt", 300},
                 {"pcf8576", 65},  {"pcf8562", 77},  {"bu9796a", 53},   {"ht1621", 83}};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        begin();
        set(SEGSIM_SWEEP_BIAS, 3);
        set(SEGSIM_SWEEP_FRAME_HZ, rates[i].hertz);
        add(rates[i].part);
        assert_true(segsim_row_count(sweep) > 0);
        for (size_t row = 0; row < segsim_row_count(sweep); row++) {
            assert_near(of_row(row, SEGSIM_ROW_FRAME_HZ), rates[i].hertz, rates[i].hertz * 0.02);
            assert_near(of_row(row, SEGSIM_ROW_VON), of_row(row, SEGSIM_ROW_FORMULA_VON), 1e-4);
        }
    }
    set(SEGSIM_SWEEP_FRAME_HZ, 160);
    assert_contains(refusal_of("pcf8553"),
                    "cannot make frames at 160 Hz; it has 32, 64, 96, 128 Hz");
    assert_contains(refusal_of("ht1621"), "it has 125, 83, 62 Hz");
}

TEST(a_glass_states_the_drift_of_its_thresholds)
{
    write_file("t.glass", "vth_off = 1V\nvth_on = 1.6V\ntempco = -0.5%\n SEG0\nCOM0 A\n");
    play("chip pca8561a\n glass t.glass\n temperature 45C\n wait 1ms\n");
    assert_near(segsim_chip_number(board, 0, SEGSIM_CHIP_VTH_ON), 1.6 * 0.9, 1e-9);
    begin();
    segsim_sweep_set_glass(sweep, "t.glass");
    segsim_sweep_celsius(sweep, 5, 5, 1);
    add("pcf8562");
    assert_near(of_row(0, SEGSIM_ROW_VTH_OFF), 1.1, 1e-9);
    write_file("t.glass", "tempco = -33%\n SEG0\nCOM0 A\n");
    assert_contains(error_of("chip pca8561a\n glass t.glass\n"), "t.glass:1");
}

RUN_TESTS(T(the_worst_cases_of_every_part_and_mode_equal_a_search_of_all_errors_and_pictures),
          T(the_level_error_is_the_data_sheets),
          T(a_design_has_the_vlcd_that_suits_every_temperature_or_a_slope),
          T(a_row_passes_up_to_each_threshold_and_no_further),
          T(a_check_never_passes_for_want_of_rows_or_thresholds),
          T(a_check_takes_in_the_end_of_a_span_that_its_steps_pass_over),
          T(each_family_is_set_to_a_frame_rate_and_keeps_its_mode),
          T(a_glass_states_the_drift_of_its_thresholds))
