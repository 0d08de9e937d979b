#include "tests/kit/kit.h"

#define STATIC_GLASS "vth_off = 1V\nvth_on = 2V\nt_on = 100ms\nt_off = 300ms\nSEG0\nCOM0 A\n"
/* 256 Hz, so that the meter adds little to the liquid's delay. */
#define LIGHT "i2c write 38 01 1C 0D 00 01\n"

static double darkness(void)
{
    return display_darkness(board->scene.displays[0], 0, 0);
}

static double milliseconds_between(double from, double to)
{
    int64_t start_ns = 0;
    for (; from < to ? darkness() < to : darkness() > to; segsim_advance(board, MILLISECONDS(1)))
        if (from < to ? darkness() < from : darkness() > from)
            start_ns = segsim_now(board);
    return (double)(segsim_now(board) - start_ns) / 1e6;
}

/* PCA8561 section 9.2.1. */
TEST(the_curve_passes_through_10_and_90_percent_at_the_thresholds)
{
    const struct liquid liquid = {.vth_off = 1.1, .vth_on = 1.7};
    assert_near(liquid_darkness(&liquid, 1.1), 0.1, 1e-9);
    assert_near(liquid_darkness(&liquid, 1.7), 0.9, 1e-9);
    assert_near(liquid_darkness(&liquid, 0), 0, 0);
    for (int step = 1; step < 400; step++)
        assert_near(liquid_darkness(&liquid, step * 0.01) -
                        liquid_darkness(&liquid, (step - 1) * 0.01),
                    0.01, 0.01);
    assert_false(liquid_is_lit(&liquid, 1.399));
    assert_true(liquid_is_lit(&liquid, 1.401));
}

TEST(elements_fade_in_the_stated_times_while_the_meter_does_not_lag)
{
    write_file("slow.glass", STATIC_GLASS);
    play("chip pca8561a vlcd=5V\n glass slow.glass\n" LIGHT "wait 9ms\n expect lit A\n");
    assert_near(milliseconds_between(0.1, 0.9), 100, 3);
    play_on("wait 2s\n i2c write 38 04 00\n");
    assert_near(milliseconds_between(0.9, 0.1), 300, 3);
}

TEST(cold_slows_the_liquid_and_raises_its_thresholds)
{
    write_file("slow.glass", STATIC_GLASS);
    play("chip pca8561a vlcd=5V\n glass slow.glass\n temperature 1C\n" LIGHT);
    assert_near(milliseconds_between(0.1, 0.9), 400, 3);
    play("chip pca8561a vlcd=1.8V\n glass slow.glass\n" LIGHT
         "wait 20ms\n expect lit A\n temperature -40C\n expect lit none\n");
    /* 10 mV a degree for 3 V glass. */
    assert_near(board->scene.displays[0]->liquid.vth_on, 2 * (3 + 65 * 0.010) / 3, 1e-9);
}

TEST(the_default_liquid_suits_right_firmware_on_every_glass)
{
    static const struct {
        const char *part, *start_up;
        unsigned backplanes;
    } cases[] = {
        {"pca8561a vlcd=1.8V", "02 0D 00 01", 1},
        {"pca8561a vlcd=5V", "02 0B 00 01", 2},
        {"pca8561a", "02 09 00 01", 2},
        {"pca8561a", "02 05 00 01", 3},
        {"pcf8562 vlcd=6V", "48 80", 4},
        {"pca8536at", "80 03 80 51 20 80 00", 4},
        {"pca8536at", "80 02 80 07 80 51 20 80 00", 6},
        {"pca8536at", "80 02 80 51 20 80 00", 6},
        {"pca8536at vlcd=9V", "80 51 20 80 00", 8},
        {"pca8536at", "80 07 80 51 20 80 00", 7},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *table = "SEG0 SEG1\n";
        for (unsigned com = 0; com < cases[i].backplanes; com++)
            table = text_of("%sCOM%u X%u Y%u\n", table, com, com, com);
        write_file("plain.glass", table);
        play(
            "chip %s\n glass plain.glass\n wait 1ms\n i2c write 38 %s\n wait end\n expect lit X0\n",
            cases[i].part, cases[i].start_up);
        assert_true(darkness() > 0.9 && display_darkness(board->scene.displays[0], 0, 1) < 0.1);
        assert_lacks(findings(), "mux-mismatch");
    }
}

static double microamperes(const char *controls, unsigned byte)
{
    play("chip pca8561a\n i2c write 38 01 %s %s\n wait 200ms\n", controls,
         repeated(text_of("%02X ", byte), 12));
    return display_current(board->scene.displays[0]) * 1e6;
}

/*
 * PCA8561 Table 18 has 3.5 uA, and 4.5 uA with BOOST, for 0.72 nF; it does not say what is shown.
 * The model's 2.5 uA without a load and its 1 uA for BOOST come from the same table, so only the
 * charge of the glass is a prediction.
 */
TEST(the_current_estimate_brackets_table_18_and_shows_each_cost)
{
    const double blank = microamperes("04 01 00", 0x00);
    const double full = microamperes("04 01 00", 0xFF);
    const double boosted = microamperes("04 11 00", 0xFF);
    assert_true(2.5 < blank && blank < 3.5 && 3.5 < full);
    assert_true(microamperes("04 11 00", 0x00) < 4.5 && 4.5 < boosted);
    assert_near(full, 3.5, 0.35);
    assert_near(microamperes("0C 01 00", 0xFF) - 2.5, 2 * (full - 2.5), 1e-3);
    assert_true(microamperes("04 01 01", 0xFF) < full - 0.2);
    /* Static drive swings 18 elements of 10 pF through 2 * 3.3 V, twice in a frame. */
    assert_near(microamperes("04 0D 00", 0xFF), 18 * 10e-6 * 6.6 * 2 * 64, 1e-3);
}

RUN_TESTS(T(the_curve_passes_through_10_and_90_percent_at_the_thresholds),
          T(elements_fade_in_the_stated_times_while_the_meter_does_not_lag),
          T(cold_slows_the_liquid_and_raises_its_thresholds),
          T(the_default_liquid_suits_right_firmware_on_every_glass),
          T(the_current_estimate_brackets_table_18_and_shows_each_cost))
