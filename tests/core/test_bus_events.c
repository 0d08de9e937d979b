/* What the bus targets tell their host of the traffic, and of which chip. */
#include "tests/core/probe.h"

#define WRITE_38 "01110000 1"

static const char *log_of_bits(const char *bits, const char *ending)
{
    play("chip pca8561a\n");
    return log_of(text_of(BANG_START "%s %s", bang(bits), ending));
}

TEST(a_condition_inside_a_byte_says_how_many_bits_were_cut_off)
{
    for (int bits = 0; bits < 8; bits++) {
        const char *log = log_of_bits(text_of(WRITE_38 "%.*s", bits, "1111111"), BANG_STOP);
        check_contains(log, bits ? text_of("cut off after %d of", bits) : "cut off", bits, __FILE__,
                       __LINE__);
    }
    play("chip pca8561a\n");
    assert_lacks(log_of("pin sda 0\n wait 2us\n pin sda 1\n wait 2us\n"), "cut off");
}

TEST(a_condition_in_the_ninth_clock_leaves_the_byte_whole)
{
    const char *log = log_of_bits("10100000", BANG_STOP);
    assert_contains(log, "I2C write 50h\n");
    assert_lacks(log, "cut off");
}

TEST(only_a_start_inside_a_transfer_is_repeated)
{
    play("chip pca8561a\n");
    assert_lacks(log_of("i2c write 38 01\n i2c read 38 1\n"), "repeated");
    assert_contains(log_of("i2c write 38 01 read 1\n"), "I2C read 38h (lcd), repeated START\n");
}

static const char *log_at_the_end_of(const char *bits, const char *ending)
{
    struct text log = {0};
    play("chip pca8561a\n chip pcf8562 name=b sa0=1\n wait 1ms\n" BANG_START "%s %s", bang(bits),
         ending);
    segsim_set_log(board, add_log_line, &log);
    segsim_finish(board);
    segsim_set_log(board, NULL, NULL);
    const char *kept = text_of("%s", text_chars(&log));
    text_free(&log);
    return kept;
}

#define EIGHTH_ROSE(sda) "pin sda " sda "\n wait 2us\n pin scl 1\n"

TEST(a_run_that_ends_before_an_acknowledge_takes_the_models_answer_or_else_an_ack)
{
    static const char *const cases[][3] = {
        {"01110000", "", "I2C write 38h (lcd)\n"},
        {"01110011", "", "I2C read 39h (b): NACK\n"},
        {"10100000", "", "I2C write 50h\n"},
        {"0111001", EIGHTH_ROSE("1"), "I2C read 39h\n"},
        {"01110010 1 01100001 1 11111111", "", "> FF NACK\n"},
        {"01110010 1 01100001 1 1111111", EIGHTH_ROSE("1"), "> FF\n"},
        {"01110010 1 01100001 1 1111111", EIGHTH_ROSE("1") "wait 2us\n pin scl 0\n", "> FF\n"},
        {"10100000", EIGHTH_ROSE("1"), "I2C write 50h: NACK\n"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(log_at_the_end_of(cases[i][0], cases[i][1]), cases[i][2]);
    assert_string_equal(log_at_the_end_of("0111000", ""), "");
}

TEST(bad_timing_names_the_chip_addressed_or_else_the_first_with_power)
{
    static const char chips[] = "chip pca8561a name=a vdd=0 vlcd=0\n chip pca8561a name=b a0=1\n"
                                "chip pca8561a name=c a1=1\n";
    static const char *const cases[][2] = {
        {"01110100 1", "; c needs"}, {"01110000 1", "; b needs"}, {"10100000 1", "; b needs"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        play("%s" BANG_START "%s pin scl 1\n wait 2us\n", chips, bang(cases[i][0]));
        assert_contains(findings(), cases[i][1]);
    }
}

TEST(a_reset_or_a_loss_of_power_inside_an_address_silences_that_chip_alone)
{
    static const char *const cases[][3] = {
        {"pin b.rst 0\n wait 20us\n pin b.rst 1\n", "0010 1",
         "b has that address, but was reset during"},
        {"supply b.vlcd 0\n supply b.vdd 0\n", "0010 1", "b has that address, but has no power"},
        {"pin b.rst 0\n wait 20us\n pin b.rst 1\n", "0000 1", ""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        play("chip pca8561a\n chip pca8561a name=b a0=1\n" BANG_START "%s %s %s" BANG_STOP
             "i2c write 38 expect ack\n",
             bang("0111"), cases[i][0], bang(cases[i][1]));
        assert_int_equal(segsim_finding_count(board), *cases[i][2] != '\0');
        assert_contains(findings(), cases[i][2]);
    }
}

/* A capture's edges are only as exact as its sampling. */
static void play_at_resolution(const char *chip, int64_t resolution_ns, const char *scenario)
{
    play("chip %s\n", chip);
    first_chip()->observer->resolution_ns = resolution_ns;
    play_on("%s", scenario);
}

TEST(a_limit_counts_as_broken_only_by_more_than_the_resolution)
{
    for (int past = 0; past < 2; past++) {
        play_at_resolution("pca8561a", 200,
                           text_of("pin scl 0\n wait %dns\n pin scl 1\n wait 2us\n", 1100 - past));
        assert_raised("t_LOW", past);
        play_at_resolution("pcf8562", 200,
                           text_of("wait %dns\n pin sda 0\n wait 2us\n pin scl 0\n wait 1us\n %s",
                                   999800 - past, bang(WRITE_38)));
        assert_raised("busy", past);
        play_at_resolution(
            "pcf8562 osc=1", 200,
            text_of("wait 1ms\n i2c write 38 48\n repeat 2\n pin clk 1\n wait 100us\n"
                    "pin clk 0\n wait %dns\n end\n",
                    278587 - past));
        assert_raised("f_clk(ext)", past);
    }
}

TEST(a_byte_that_ce_cuts_off_is_counted_and_loses_the_pointer_of_a_pca8536)
{
    for (unsigned bits = 0; bits < 8; bits++) {
        play("chip pca8536bt\n spi write 20 00 16\n wait 1ms\n pin ce 0\n wait 1us\n");
        segsim_spi_exchange(board, 0x20);
        segsim_spi_exchange(board, 0x20);
        const char *log =
            log_of(text_of("%s pin ce 1\n wait 1us\n spi write 20 20 00\n",
                           repeated("wait 1us\n pin sck 1\n wait 1us\n pin sck 0\n", bits)));
        check_contains(log, bits ? text_of("cut off after %u of", bits) : "cut off", bits, __FILE__,
                       __LINE__);
        assert_raised("its pointer was unknown", bits);
    }
}

TEST(data_that_every_chip_refuses_is_explained_by_the_first)
{
    play("chip pcf8562 name=a\n chip pcf8562 name=b a0=1 osc=1\n wait 1ms\n");
    assert_contains(log_of("i2c write 38 62 FF\n"), "NACK  a: display data for subaddress 2");
}

TEST(the_events_of_an_spi_transfer_are_marked_as_spi)
{
    play("chip pca8561b\n");
    const char *log = log_of("spi write 01\n");
    assert_contains(log, "SPI (lcd)\n");
    assert_lacks(log, "NACK");
}

RUN_TESTS(T(a_condition_inside_a_byte_says_how_many_bits_were_cut_off),
          T(a_condition_in_the_ninth_clock_leaves_the_byte_whole),
          T(only_a_start_inside_a_transfer_is_repeated),
          T(a_run_that_ends_before_an_acknowledge_takes_the_models_answer_or_else_an_ack),
          T(bad_timing_names_the_chip_addressed_or_else_the_first_with_power),
          T(a_reset_or_a_loss_of_power_inside_an_address_silences_that_chip_alone),
          T(a_limit_counts_as_broken_only_by_more_than_the_resolution),
          T(a_byte_that_ce_cuts_off_is_counted_and_loses_the_pointer_of_a_pca8536),
          T(data_that_every_chip_refuses_is_explained_by_the_first),
          T(the_events_of_an_spi_transfer_are_marked_as_spi))
