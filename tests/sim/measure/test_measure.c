/* Samples of a board's pins, spoilt as an oscilloscope and a glass would, are measured back. */
#include "sim/chips/sequence.h"
#include "tests/kit/kit.h"

#include <segsim/chips.h>
#include <segsim/measure.h>
#include <segsim/records.h>

#include <math.h>

enum {
    MAX_SAMPLES = 4000,
    MAX_CHANGES = 400,
    CHANNELS = 4, /* two COMs, and then two SEGs */
};

static double seconds[MAX_SAMPLES];
static double volts[CHANNELS][MAX_SAMPLES];
static segsim_capture *capture;

static double random_between(double low, double high)
{
    return low + (high - low) * random_below(10001) / 10000;
}

/* Returns the error, or "". */
static const char *measure(size_t count, unsigned coms, unsigned segs)
{
    segsim_capture_free(capture);
    capture = segsim_capture_new(board);
    for (unsigned i = 0; i < coms + segs; i++) {
        const int channel = segsim_capture_add_channel(
            capture, text_of("CH%u", i + 1), i < coms ? SEGSIM_ROLE_COM : SEGSIM_ROLE_SEG);
        if (segsim_capture_add_samples(capture, (size_t)channel, seconds, volts[i], count) < 0)
            return segsim_error(board);
    }
    return segsim_capture_measure(capture) == SEGSIM_OK ? "" : segsim_error(board);
}

static double number(enum segsim_capture_number which)
{
    return segsim_capture_number(capture, which);
}

static const char *mode_name(void)
{
    const char *name = segsim_capture_string(capture, SEGSIM_CAPTURE_MODE);
    return name ? name : "none";
}

/* Every mode of every family. */

struct dump {
    unsigned pins[CHANNELS];
    size_t count;
    double seconds[MAX_CHANGES];
    double volts[MAX_CHANGES][CHANNELS];
};

static void take_change(void *context, size_t chip, int64_t time_ns, const double *coms,
                        const double *segs)
{
    struct dump *dump = context;
    assert_true(chip == 0 && dump->count < MAX_CHANGES);
    for (unsigned i = 0; i < CHANNELS; i++)
        dump->volts[dump->count][i] = (i < 2 ? coms : segs)[dump->pins[i]];
    dump->seconds[dump->count++] = (double)time_ns / 1e9;
}

/* With a random picture. False if the part has no such mode. */
static bool start(const char *part, struct mode mode)
{
    struct sequence sequence;
    struct script scripts[MAX_SEQUENCE_TRANSFERS];
    uint64_t ram[MAX_COMS];
    play("chip %s\nwait 2ms", part);
    const struct chip *chip = board->chips.at[0];
    if (!sequence_make(&sequence, chip, &mode, NULL))
        return false;
    for (unsigned com = 0; com < MAX_COMS; com++)
        ram[com] = (uint64_t)random_below(1 << 22) << 22 | random_below(1 << 22);
    const size_t count = sequence_transfers(&sequence, ram, scripts);
    for (size_t i = 0; i < count; i++) {
        struct text line = {0};
        if (chip_takes_words(chip)) {
            text_add(&line, "bits");
            script_spell(&scripts[i], chip, &line);
        } else {
            text_add(&line, chip_bus(chip) == BUS_SPI ? "spi write" : "i2c write %02X",
                     chip->i2c_address);
            for (size_t n = 0; n < scripts[i].length; n++)
                text_add(&line, " %02X", scripts[i].bytes[n]);
        }
        play_on("%s\nwait 2ms", line.chars);
        text_free(&line);
    }
    play_on("wait 200ms\nwait %uus", random_below(40000));
    return true;
}

/* Noise of 1 % of V_LCD, an offset of up to 0.1 V, and edges of up to a twelfth of a step. */
static size_t sample(const struct dump *dump, double step, double span, double offsets[CHANNELS])
{
    const double interval = step / random_between(16, 50);
    const double follows = 1 - exp(-interval / (step * random_between(0.01, 0.08)));
    const double noise = 0.01 * segsim_chip_number(board, 0, SEGSIM_CHIP_VLCD);
    const size_t count = (size_t)(span / interval);
    for (unsigned channel = 0; channel < CHANNELS; channel++) {
        double level = dump->volts[0][channel];
        size_t change = 0;
        offsets[channel] = random_between(-0.1, 0.1);
        for (size_t i = 0; i < count; i++) {
            seconds[i] = dump->seconds[0] + (double)i * interval;
            while (change + 1 < dump->count && dump->seconds[change + 1] <= seconds[i])
                change++;
            level += follows * (dump->volts[change][channel] - level);
            volts[channel][i] = level + offsets[channel] + random_between(-noise, noise) +
                                random_between(-noise, noise) + random_between(-noise, noise);
        }
    }
    return count;
}

static unsigned count_of(const char *text, const char *part)
{
    unsigned count = 0;
    for (const char *at = strstr(text, part); at; at = strstr(at + 1, part))
        count++;
    return count;
}

static void measure_back(const char *part, struct mode mode)
{
    static struct dump dump;
    const double vlcd = segsim_chip_number(board, 0, SEGSIM_CHIP_VLCD);
    const double period =
        (mode.frame_inversion ? 2 : 1) / segsim_chip_number(board, 0, SEGSIM_CHIP_FRAME_HZ);
    const double span = period * random_between(2.1, 4);
    double offsets[CHANNELS];
    dump = (struct dump){.pins = {random_below(mode.mux), random_below(mode.mux), 8, 9}};
    segsim_set_sampler(board, take_change, &dump);
    segsim_advance(board, (int64_t)(span * 1e9));
    segsim_set_sampler(board, NULL, NULL);
    assert_string_equal(measure(sample(&dump, period / (2 * mode.mux), span, offsets), 2, 2), "");

    const char *name = mode.mux == 1 ? "static"
                                     : text_of("1:%u, 1/%u bias, %s inversion", mode.mux, mode.bias,
                                               mode.frame_inversion ? "frame" : "line");
    assert_string_equal(text_of("%s: %s", part, mode_name()), text_of("%s: %s", part, name));
    assert_near(number(SEGSIM_CAPTURE_FRAME_HZ) * period,
                mode.frame_inversion && mode.mux > 1 ? 2 : 1, 0.04);
    assert_near(number(SEGSIM_CAPTURE_VLCD), vlcd, 0.025 * vlcd);
    for (size_t pair = 0; pair < 4; pair++) {
        const size_t com = pair / 2;
        const size_t seg = 2 + pair % 2;
        const double offset = offsets[seg] - offsets[com];
        const double rms =
            scope_across(text_of("COM%u", dump.pins[com]), text_of("SEG%u", dump.pins[seg]), period)
                .rms;
        /* Rounded edges take up to 8 % off the RMS. */
        assert_near(segsim_pair_number(capture, pair, SEGSIM_PAIR_RMS), 0.96 * hypot(rms, offset),
                    0.045 * rms + 0.02 * vlcd);
        assert_near(segsim_pair_number(capture, pair, SEGSIM_PAIR_DC), offset, 0.035 * vlcd);
    }
    const char *elements[4];
    for (size_t pair = 0; pair < 4; pair++)
        elements[pair] = text_of("COM%u/SEG%u", dump.pins[pair / 2], dump.pins[2 + pair % 2]);
    assert_true(segsim_capture_compare(capture, elements, 4) >= 0);
    /* Only the RMS may differ, by what the rounded edges take. */
    assert_int_equal(
        count_of(segsim_capture_string(capture, SEGSIM_CAPTURE_DIFFERENCES), "\n"),
        count_of(segsim_capture_string(capture, SEGSIM_CAPTURE_DIFFERENCES), "the RMS"));
}

TEST(every_mode_of_every_family_is_measured_back)
{
    static const char *const families[] = {"pca8561a", "pca8553", "pcf8562", "pca8536at",
                                           "pcf8576",  "ht1621",  "ht1622",  "bu9796a"};
    random_seed(22);
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        unsigned modes = 0;
        for (unsigned n = 0; n < MAX_COMS * 4 * 2; n++) {
            const struct mode mode = {n / 8 + 1, (enum bias)(n / 2 % 4 + 1), n % 2};
            if ((mode.mux == 1) != (mode.bias == BIAS_STATIC) || !start(families[i], mode))
                continue;
            measure_back(families[i], mode);
            modes++;
        }
        assert_true(modes > 0);
    }
}

/* Waveforms as the data sheets draw them: a digit for each step of 1 ms, in volts. */

#define COM_1_4 "03212121"
#define SEG_1_4_ON "30121212"

static size_t draw(const char *com, const char *seg, double periods, double samples_in_step)
{
    const size_t steps = strlen(com);
    const size_t count = (size_t)(periods * (double)steps * samples_in_step);
    assert_true(count <= MAX_SAMPLES);
    play("chip pca8561a");
    for (size_t i = 0; i < count; i++) {
        const double at = ((double)i + 0.5) / samples_in_step;
        seconds[i] = at / 1000;
        volts[0][i] = com[(size_t)at % steps] - '0';
        volts[1][i] = seg[(size_t)at % strlen(seg)] - '0';
    }
    return count;
}

TEST(rms_is_taken_over_whole_periods)
{
    for (unsigned tenths = 15; tenths < 30; tenths += 2) {
        assert_string_equal(measure(draw(COM_1_4, SEG_1_4_ON, tenths / 10.0, 15), 1, 1), "");
        assert_string_equal(mode_name(), "1:4, 1/3 bias, line inversion");
        assert_near(number(SEGSIM_CAPTURE_FRAME_HZ), 125, 1e-6);
        assert_near(segsim_pair_number(capture, 0, SEGSIM_PAIR_RMS), sqrt(3), 1e-6);
        assert_near(segsim_pair_number(capture, 0, SEGSIM_PAIR_DC), 0, 1e-6);
    }
    for (size_t level = 0; level < 4; level++)
        assert_near(segsim_channel_level(capture, 0, level), (double)level, 1e-6);
    assert_true(isnan(segsim_channel_level(capture, 0, 4)));
}

TEST(sagging_levels_get_a_frame_rate_and_no_mode)
{
    const size_t count = draw("022311", "202131", 3, 40);
    assert_string_equal(measure(count, 2, 0), "");
    assert_string_equal(mode_name(), "1:3, 1/3 bias, frame inversion");
    for (size_t i = 0; i < 2 * count; i++)
        volts[i % 2][i / 2] *= pow(0.5, (double)(i / 2 % 40) / 40);
    assert_string_equal(measure(count, 2, 0), "");
    assert_string_equal(mode_name(), "none");
    assert_true(isnan(number(SEGSIM_CAPTURE_MUX)));
    assert_near(number(SEGSIM_CAPTURE_FRAME_HZ), 1000.0 / 3, 0.5);
}

TEST(slow_edges_of_static_drive_are_no_levels)
{
    const size_t count = draw("03", "30", 4, 30);
    for (size_t i = 2; i < 2 * count; i++)
        volts[i % 2][i / 2] += 0.8 * (volts[i % 2][i / 2 - 1] - volts[i % 2][i / 2]);
    assert_string_equal(measure(count, 1, 1), "");
    assert_string_equal(mode_name(), "static");
}

TEST(a_seg_may_rest_only_where_its_mode_has_it_so)
{
    assert_string_equal(measure(draw("04313131", "2", 3, 20), 1, 1), "");
    assert_string_equal(mode_name(), "1:4, 1/4 bias, line inversion");
    assert_contains(measure(draw("04313131", "0", 3, 20), 1, 1), "CH2 is flat");
    assert_contains(measure(draw("06424242", "3", 3, 20), 1, 1), "CH2 is flat");
}

TEST(no_mode_is_named_for_a_waveform_that_no_part_makes)
{
    static const char *const waveforms[][2] = {
        {"0321212121", "12"},                 /* 1:5 */
        {"02222223111111", "11111112222222"}, /* 1:7 */
        {"022222222311111111", "111111111222222222"},
        {COM_1_4, "32121212"}, /* a SEG with DC */
        {COM_1_4, "03"},       /* a SEG of 1/2 bias */
        {"03222221", "12"},
    };
    for (size_t i = 0; i < COUNT_OF(waveforms); i++) {
        assert_string_equal(measure(draw(waveforms[i][0], waveforms[i][1], 3, 20), 1, 1), "");
        assert_string_equal(mode_name(), "none");
        assert_contains(segsim_capture_string(capture, SEGSIM_CAPTURE_NOTES), "no mode fits");
    }
}

TEST(spikes_a_drifting_clock_and_a_changing_picture_do_not_hide_the_mode)
{
    const size_t count = draw(COM_1_4, SEG_1_4_ON "12121212", 10, 40);
    for (size_t i = 0; i < count; i++) {
        seconds[i] *= 1 + 0.03 * (double)i / (double)count;
        volts[0][i] += i % 80 ? 0 : i % 160 ? 2.5 : -2.5;
    }
    assert_string_equal(measure(count, 1, 1), "");
    assert_string_equal(mode_name(), "1:4, 1/3 bias, line inversion");
    assert_near(number(SEGSIM_CAPTURE_FRAME_HZ), 125 / 1.03, 0.6);
    assert_contains(segsim_capture_string(capture, SEGSIM_CAPTURE_NOTES), "CH2 changes");
}

TEST(samples_that_cannot_be_measured_are_refused)
{
    assert_contains(measure(draw(COM_1_4, "12", 1.3, 20), 1, 1), "too short: it has 1.29 drive");
    assert_contains(measure(draw(COM_1_4, "12", 0.9, 20), 1, 1), "too short");
    assert_contains(measure(0, 1, 1), "too short: CH1 has 0 samples");
    for (unsigned samples = 1; samples < 15; samples++)
        assert_contains(measure(draw(COM_1_4, "12", 10, samples - 0.13), 1, 1), "too coarse");
    assert_contains(measure(draw("11", "12", 10, 20), 1, 1), "CH1 is flat");
    assert_contains(measure(draw(COM_1_4, "0", 3, 20), 1, 1), "CH2 is flat");
    const size_t count = draw(COM_1_4, "12", 3, 20);
    assert_contains(measure(count, 0, 2), "no channel is a COM");
    for (size_t i = 0; i < count; i++)
        seconds[i] /= 1000;
    assert_contains(measure(count, 1, 1), "repeats every 8 us, far faster than a COM");
    volts[1][7] = NAN;
    assert_contains(measure(count, 1, 1), "sample 8 of CH2 is no number");
    seconds[5] = 0;
    assert_contains(measure(count, 1, 1), "time goes back");
    assert_true(isnan(number(SEGSIM_CAPTURE_FRAME_HZ)));
    assert_int_equal(segsim_capture_measure(NULL), SEGSIM_ERROR);
}

TEST(a_name_gives_the_role)
{
    assert_int_equal(segsim_role_of_name("lcd.com3 (V)"), SEGSIM_ROLE_COM);
    assert_int_equal(segsim_role_of_name("BP0"), SEGSIM_ROLE_COM);
    assert_int_equal(segsim_role_of_name("SEG"), SEGSIM_ROLE_SEG);
    assert_int_equal(segsim_role_of_name("Comment"), SEGSIM_ROLE_NONE);
    assert_int_equal(segsim_role_of_name("SEG1-COM0"), SEGSIM_ROLE_NONE);
}

RUN_TESTS(T(every_mode_of_every_family_is_measured_back), T(rms_is_taken_over_whole_periods),
          T(sagging_levels_get_a_frame_rate_and_no_mode),
          T(slow_edges_of_static_drive_are_no_levels),
          T(a_seg_may_rest_only_where_its_mode_has_it_so),
          T(no_mode_is_named_for_a_waveform_that_no_part_makes),
          T(spikes_a_drifting_clock_and_a_changing_picture_do_not_hide_the_mode),
          T(samples_that_cannot_be_measured_are_refused), T(a_name_gives_the_role))
