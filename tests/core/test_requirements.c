/* What the data sheets say that a user must or should do, each with a near miss. */
#include "tests/core/probe.h"

#define A "chip pca8561a\n"
#define A36 "chip pca8536at\n i2c write 38 00 16\n wait 1ms\n i2c write 38 00 F0\n wait 30ms\n"
#define ENABLE "i2c write 38 02 01\n"

/* Plays a scenario to its end. It raises that finding, or for "" none at all. */
static void check(const char *finding, const char *scenario)
{
    play("%s", scenario);
    segsim_finish(board);
    if (*finding)
        assert_raised(finding, true);
    else
        assert_string_equal(findings(), "");
}

/* PCA8561 sections 13 and 14; PCF8562 sections 8 and 9; PCA8536 sections 9 and 10. */
TEST(each_part_has_its_own_ambient_range)
{
    static const struct {
        const char *parts;
        int min, max;
    } grades[] = {
        {" pca8561a pca8561b pca8553 ", -40, 105},
        {" pca8536at pca8536bt pca85176 pca85162 ", -40, 95},
        {" ht1621 tm1621 cs1621 tm1621d ", -25, 75},
        {NULL, -40, 85}, /* all others */
    };
    for (const struct part *part = parts; part < parts + part_count; part++) {
        size_t grade = 0;
        while (grades[grade].parts && !strstr(grades[grade].parts, text_of(" %s ", part->name)))
            grade++;
        const int min = grades[grade].min;
        const int max = grades[grade].max;
        const char *chip = text_of("chip %s\n", part->name);
        check("", text_of("%s temperature %dC\n temperature %dC\n", chip, min, max));
        check("warning temperature-range", text_of("%s temperature %d.1C\n", chip, min));
        check("warning temperature-range", text_of("%s temperature %d.1C\n", chip, max));
    }
}

TEST(the_ambient_range_holds_whenever_a_chip_has_power)
{
    const char *unpowered = "chip pca8561a vdd=0V vlcd=0V\n temperature 110C\n wait 1s\n";
    check("", text_of("%s temperature 20C\n supply vdd 3V\n", unpowered));
    check("warning temperature-range", text_of("%s supply vdd 3V\n", unpowered));
    play(A "temperature 100C\n");
    segsim_add_chip(board, "pcf8553 a0=1");
    assert_raised("lcd2 works from", true);
}

/* PCA8561 section 10. */
TEST(an_enabled_display_may_lack_vlcd_for_less_than_a_second)
{
    for (size_t i = 0; i < 3; i++) {
        const char *start = text_of("chip %s vlcd=0V\n wait 1min\n" ENABLE,
                                    (const char *[]){"pca8561a", "pca8553", "pcf8553"}[i]);
        check("warning supply-order", text_of("%s wait 1s\n supply vlcd 3V\n", start));
        check("", text_of("%s wait 999ms\n supply vlcd 3V\n wait 1s\n", start));
        check("", text_of("%s wait 999ms\n i2c write 38 02 00\n wait 1min\n", start));
    }
}

/* PCA8561 section 8.2.1. */
TEST(clk_must_not_be_driven_while_it_is_an_output)
{
    const char *const conflict = "warning clock-conflict";
    check(conflict, A "i2c write 38 01 05 01\n clock 512Hz\n");
    check(conflict, A "clock 512Hz\n i2c write 38 01 05 01\n");
    check(conflict, A "i2c write 38 01 05 01\n pin clk 0\n");
    check(conflict, A "i2c write 38 01 05\n pin clk 1\n");
    check(conflict, A36 "i2c write 38 00 1A\n clock 9600Hz\n");
    check(conflict, "chip pcf8576d\n pin clk 1\n");
    check("", A "i2c write 38 01 05\n pin clk 0\n");
    check("", A "i2c write 38 01 05\n i2c write 38 01 06\n clock 512Hz\n" ENABLE);
    check("", A "clock 512Hz\n wait 1s\n clock off\n i2c write 38 01 05 01\n");
}

TEST(a_clock_that_may_be_for_another_chip_is_only_noted)
{
    const char *both = "chip pcf8562 name=own sa0=1\n" A "wait 1ms\n";
    check("note clock-conflict", text_of("%s clock 512Hz\n i2c write 38 01 06 01\n", both));
    assert_raised("warning", false);
    check("warning clock-conflict", text_of("%s pin own.clk 1\n", both));
}

/* PCA8561 section 8.2.1. */
TEST(an_unused_clk_should_be_left_open)
{
    check("note clock-conflict", A "clock 512Hz\n" ENABLE);
    check("", A "clock 512Hz\n i2c write 38 01 06 01\n");
    check("", A "chip pca8561a a0=1\n clock 512Hz\n i2c write 39 01 06 01\n" ENABLE);
}

/* PCA8561 section 8.2.1. */
TEST(device_ctrl_should_come_before_de)
{
    check("note command-order", A ENABLE "i2c write 38 01 0C\n");
    check("note command-order", "chip pcf8553\n" ENABLE "i2c write 38 01 0C\n");
    check("", A "repeat 2\n i2c write 38 01 0C 01\n end\n");
    check("", A ENABLE "i2c write 38 02 00\n i2c write 38 01 0C 01\n");
}

TEST(the_pointer_should_be_written_before_a_read)
{
    check("note command-order", "chip pca8553\n i2c read 38 2\n");
    check("note command-order", "chip pca8553\n i2c write 38 00 2C\n i2c read 38 2\n");
    check("", "chip pca8553\n i2c write 38 01\n i2c read 38 1\n i2c read 38 1\n");
}

/* PCA8561 section 11.1. */
TEST(a_read_must_end_after_its_nack)
{
    for (unsigned nack = 0; nack < 2; nack++) {
        const char *bits = bang(text_of("01110001 1 11111111 %u 11111111 1", nack));
        check(nack ? "warning write-only" : "",
              text_of(A "i2c write 38 01\n" BANG_START "%s" BANG_STOP, bits));
    }
}

/* PCA8536 section 7.1.4. */
TEST(the_pca8536_should_be_disabled_before_power_down)
{
    check("note command-order", A36 "i2c write 38 00 51 53\n");
    check("", A36 "i2c write 38 00 51 50 52\n");
}

/* Each bit leaves SCL low. */
static const char *spi_bits(const char *bits)
{
    const char *text = "";
    for (; *bits; bits++)
        text =
            text_of("%s pin sdio %c\n wait 4us\n pin sck 1\n wait 4us\n pin sck 0\n", text, *bits);
    return text;
}

/* PCA8561 section 11.2; PCA8536 section 8.3. */
TEST(ce_must_not_be_tied_low)
{
    const char *bytes = spi_bits("0010000000000000");
    check("warning bus-stuck", text_of("chip pca8536bt\n pin ce 0\n %s wait 1s\n", bytes));
    bytes = spi_bits("0000001000000001");
    check("warning bus-stuck", text_of("chip pca8561b\n pin ce 0\n %s wait 1s\n", bytes));
    check("note bus-stuck", text_of("chip pca8561b\n wait 1ms\n pin ce 0\n %s wait 1s\n", bytes));
    check("", text_of("chip pca8561b\n pin ce 0\n %s pin ce 1\n wait 1s\n", bytes));
    check("", text_of("chip pca8561b\n pin ce 0\n %s wait 99ms\n", bytes));
}

/* Ends as SCL falls for the first bit of register 04h, which is a 1. */
static const char *spi_read(const char *chip)
{
    return text_of("chip %s\n spi write 02 01 00 80\n pin ce 0\n %s pin sdio z\n", chip,
                   spi_bits("10000100"));
}

/*
 * PCA8561 section 15. A capture does not record reads, but t_LOW is as long as t_d(R)SDIO, so an
 * SPI clock that rises too soon is still caught.
 */
TEST(sdio_is_valid_150_ns_after_scl_falls)
{
    static const char *const chips[] = {"pca8561b", "pca8553 ifs=1", "pcf8553 ifs=1", "pcf8551b"};
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        check("warning bus-timing",
              text_of("%s wait 149ns\n expect pin sdio 1\n", spi_read(chips[i])));
        assert_raised("t_d(R)SDIO", true);
        check("", text_of("%s wait 150ns\n expect pin sdio 1\n", spi_read(chips[i])));
        check("", text_of("%s within 1us expect pin sdio 1\n", spi_read(chips[i])));
    }
}

TEST(only_the_last_read_of_a_bit_counts)
{
    for (unsigned reads_again = 0; reads_again < 2; reads_again++) {
        play("%s wait 50ns\n", spi_read("pca8561b"));
        segsim_get_pin(board, "sdio");
        play_on("wait 1us\n pin sck 1\n wait 1us\n");
        if (reads_again)
            segsim_get_pin_at(board, SEGSIM_PIN_SDIO, 0);
        play_on("pin sck 0\n");
        assert_raised("t_d(R)SDIO", !reads_again);
    }
}

TEST(a_read_after_the_last_fall_of_scl_does_not_count)
{
    play("%s", spi_read("pca8561b"));
    segsim_get_pin(board, "sdio");
    play_on("wait 1us\n pin ce 1\n expect no-findings\n");
}

TEST(data_is_valid_some_time_after_rd_falls)
{
    static const struct {
        const char *chip, *finding;
        unsigned delay_ns;
    } cases[] = {
        {"tm1621", "warning bus-timing", 2000}, {"tm1621 vdd=5V", "warning bus-timing", 1000},
        {"ht1621", "note bus-timing", 6666},    {"ht1621 vdd=5V", "note bus-timing", 3333},
        {"ht1622", "note bus-timing", 6666},    {"ht1622 vdd=5V", "note bus-timing", 3333},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        for (unsigned early = 0; early < 2; early++) {
            play("chip %s\n wait 1ms\n bits 101 000000 0000\n wait 5us\n pin wr 0\n pin cs 0\n %s "
                 "pin data "
                 "z\n pin rd 0\n wait %uns\n expect pin data 0\n",
                 cases[i].chip, spi_bits("110000000"), cases[i].delay_ns - early);
            assert_raised(early ? cases[i].finding : "bus-timing", early);
        }
    }
}

RUN_TESTS(T(each_part_has_its_own_ambient_range),
          T(the_ambient_range_holds_whenever_a_chip_has_power),
          T(an_enabled_display_may_lack_vlcd_for_less_than_a_second),
          T(clk_must_not_be_driven_while_it_is_an_output),
          T(a_clock_that_may_be_for_another_chip_is_only_noted),
          T(an_unused_clk_should_be_left_open), T(device_ctrl_should_come_before_de),
          T(the_pointer_should_be_written_before_a_read), T(a_read_must_end_after_its_nack),
          T(the_pca8536_should_be_disabled_before_power_down), T(ce_must_not_be_tied_low),
          T(sdio_is_valid_150_ns_after_scl_falls), T(only_the_last_read_of_a_bit_counts),
          T(a_read_after_the_last_fall_of_scl_does_not_count),
          T(data_is_valid_some_time_after_rd_falls))
