/* The wires CS, WR, RD and DATA, edge by edge. */
#include "tests/core/holtek.h"

enum time {
    WR_LOW,
    WR_HIGH,
    RD_LOW,
    RD_HIGH,
    SU,
    H,
    SU1,
    H1,
    H1_OF_RD,
    CS_HIGH,
    TIME_COUNT
};

static void edge(enum segsim_pin pin, int level, int64_t then_ns)
{
    assert_int_equal(segsim_set_pin_at(board, pin, 0, level), SEGSIM_OK);
    segsim_advance(board, then_ns);
}

/* DATA is valid for no longer than its set-up and hold times. WR is left just risen. */
static void clock_in(const char *bits, const int64_t *t)
{
    edge(SEGSIM_PIN_CE, 0, t[SU1]);
    for (; *bits; bits++) {
        edge(SEGSIM_PIN_SCK, 0, 1);
        edge(SEGSIM_PIN_SDIO, *bits == '0', t[WR_LOW] - t[SU] - 1);
        edge(SEGSIM_PIN_SDIO, *bits == '1', t[SU]);
        edge(SEGSIM_PIN_SCK, 1, bits[1] ? t[H] : 0);
        if (bits[1])
            edge(SEGSIM_PIN_SDIO, *bits == '0', t[WR_HIGH] - t[H]);
    }
}

static void write_and_read(const char *chip, enum time which, int64_t ns)
{
    int64_t t[TIME_COUNT] = {9000, 9000, 9000, 9000, 700, 700, 900, 900, 900, 9000};
    t[which] = ns;
    play("chip %s\n wait 1ms\n", chip);
    clock_in("1010000001001", t);
    segsim_advance(board, t[H1]);
    edge(SEGSIM_PIN_CE, 1, t[CS_HIGH]);
    clock_in("110000000", t);
    segsim_advance(board, 1000);
    edge(SEGSIM_PIN_SDIO, SEGSIM_FLOATING, 1000);
    for (int i = 0; i < 4; i++) {
        edge(SEGSIM_PIN_RD, 0, t[RD_LOW]);
        edge(SEGSIM_PIN_RD, 1, t[i < 3 ? RD_HIGH : H1_OF_RD]);
        assert_int_equal(pin_is_high("data"), i == 0 || i == 3);
    }
    edge(SEGSIM_PIN_CE, 1, 1000);
}

static void check_limit(const char *chip, enum time which, int64_t ns, int beyond, const char *name)
{
    write_and_read(chip, which, ns);
    assert_string_equal(findings(), "");
    write_and_read(chip, which, ns + beyond);
    assert_raised(text_of("warning bus-timing: %s", name), true);
}

/* HT1621 page 6; HT1622 pages 6 and 7. Half a period at the highest f_CLK. */
TEST(the_pulses_of_wr_and_rd_are_checked_to_the_nanosecond)
{
    static const struct {
        const char *chip;
        int64_t wr_hz, rd_hz;
    } rows[] = {{"ht1621 vdd=4.499999V", 150000, 75000},  {"ht1621 vdd=4.5V", 300000, 150000},
                {"ht1622 vdd=4.499999V", 150000, 75000},  {"ht1622 vdd=4.5V", 300000, 150000},
                {"tm1621 vdd=4.499999V", 300000, 300000}, {"tm1621 vdd=4.5V", 500000, 500000}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        check_limit(rows[i].chip, WR_LOW, 500000000 / rows[i].wr_hz, -1, "WR low time");
        check_limit(rows[i].chip, WR_HIGH, 500000000 / rows[i].wr_hz, -1, "WR high time");
        check_limit(rows[i].chip, RD_LOW, 500000000 / rows[i].rd_hz, -1, "RD low time");
        check_limit(rows[i].chip, RD_HIGH, 500000000 / rows[i].rd_hz, -1, "RD high time");
    }
}

/* HT1621 page 6; HT1622 pages 6 and 7. */
TEST(the_other_times_are_limits_only_where_a_sheet_has_a_minimum)
{
    for (int five = 0; five < 2; five++) {
        const char *ht1622 = five ? "ht1622 vdd=5V" : "ht1622";
        check_limit(ht1622, SU, 60, -1, "data set-up time");
        check_limit(ht1622, H, 500, -1, "data hold time");
        check_limit(ht1622, SU1, 500, -1, "CS set-up time");
        check_limit(ht1622, H1, 700, -1, "CS hold time");
        check_limit(ht1622, H1_OF_RD, 700, -1, "CS hold time");
        check_limit(ht1622, CS_HIGH, 500, -1, "CS high time");
        check_limit(five ? "tm1621 vdd=5V" : "tm1621", CS_HIGH, 4000, -1, "CS high time");
    }
    for (enum time which = SU; which < TIME_COUNT; which++) {
        write_and_read("ht1621", which, 1);
        assert_string_equal(findings(), "");
    }
}

/* HT1621 page 6; HT1622 pages 6 and 7. */
TEST(only_the_ht1622_has_a_longest_pulse_and_only_on_wr)
{
    check_limit("ht1622", WR_LOW, 125000, 1, "WR low time t_CLK was 125.001 us");
    check_limit("ht1622", WR_HIGH, 125000, 1, "WR high time t_CLK was 125.001 us");
    static const enum time unlimited[] = {RD_LOW, RD_HIGH, SU1, H1};
    for (size_t i = 0; i <= COUNT_OF(unlimited); i++) {
        write_and_read(i < 4 ? "ht1622" : "ht1621", i < 4 ? unlimited[i] : WR_LOW, 1000000);
        assert_string_equal(findings(), "");
    }
    start("ht1622", "01 03");
    play_on("bits 101 000000 read 16 write 0000\n expect no-findings\n");
}

static const int64_t easy[TIME_COUNT] = {9000, 9000, 9000, 9000, 700, 700, 900, 900, 900, 9000};

/* HT1621 page 4; HT1622 page 4. */
TEST(all_four_pins_have_pull_ups)
{
    play("chip ht1621\n expect pin cs 1\n expect pin wr 1\n expect pin rd 1\n expect pin data 1\n"
         "pin wr 0\n pin rd 0\n pin data 0\n expect pin rd 0\n pin wr z\n pin rd z\n pin data z\n"
         "expect pin wr 1\n expect pin rd 1\n expect pin data 1\n");
}

/* HT1621 page 4; HT1622 page 4. */
TEST(data_is_driven_from_a_fall_of_rd_until_wr_falls_or_cs_rises)
{
    static const char *const ends[] = {"wr 0", "cs 1"};
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        start("ht1621", "29 01 03");
        clock_in("101000000", easy);
        play_on(
            "wait 9us\n pin data z\n pin rd 0\n wait 9us\n expect pin data 0\n pin rd 1\n wait "
            "9us\n"
            "expect pin data 0\n pin data 1\n expect pin data 1\n pin data z\n pin %s\n wait 1us\n"
            "expect pin data 1\n",
            ends[i]);
        assert_string_equal(findings(), "");
    }
    start("ht1621", "29 01 03");
    clock_in("110000000", easy);
    play_on("wait 9us\n pin rd 0\n wait 9us\n");
    assert_raised("still drove DATA when lcd began to send", true);
    play_on("pin data z\n supply vdd off\n expect pin data 1\n pin rd 1\n wait 9us\n pin rd 0\n "
            "wait 9us\n expect pin data 1\n");
}

/* HT1621 page 4; HT1622 page 4. */
TEST(rd_does_nothing_outside_the_data_of_a_transfer)
{
    static const char *const heads[] = {"", "100", "10100000", "1010000001"};
    for (size_t i = 0; i < COUNT_OF(heads); i++) {
        start("ht1621", "29 01 03");
        play_on("bits 101 000000\n");
        clock_in(heads[i], easy);
        play_on("wait 9us\n pin data z\n pin rd 0\n wait 1us\n expect pin data 1\n pin rd 1\n");
        assert_string_equal(findings(), "");
    }
    start("ht1621", "29 01 03");
    play_on("pin rd 0\n bits 101 000000 1001\n bits 110 000000 read 4 expect 1001\n expect "
            "no-findings\n");
}

/* HT1622 pages 6 and 7. */
TEST(the_ht1622_ignores_its_first_millisecond)
{
    for (int late = 0; late < 2; late++) {
        play("chip ht1622\n wait %uus\n %s", late ? 1000 : 980, commands("01"));
        assert_int_equal(inspect("SYS_EN"), late);
        assert_raised("wait 1 ms after power-on", !late);
    }
}

TEST(two_chips_share_all_wires_but_cs)
{
    play("chip ht1621\n chip ht1621 name=b\n bits 101 000000 1000\n bits b 101 000000 0110\n"
         "bits lcd 110 000000 read 4 expect 1000\n bits b 110 000000 read 4 expect 0110\n");
}

/* HT1621 page 6; HT1622 pages 6 and 7. */
TEST(data_may_not_change_on_the_very_edge_that_takes_it)
{
    static const char *const chips[] = {"ht1621", "ht1621 vdd=5V", "tm1621", "tm1621 vdd=5V"};
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        check_limit(chips[i], SU, 1, -1, "DATA changed together with the rising edge of WR");
        check_limit(chips[i], H, 1, -1, "DATA changed on the rising edge of WR");
    }
    for (int mode = 0; mode < 4; mode++) {
        play("chip ht1621\n spi speed 100kHz\n");
        segsim_set_spi_mode(board, mode);
        play_on("spi write 85 20\n");
        assert_raised("warning", mode == 1 || mode == 2);
    }
}

/* As from DDRB |= CS; DDRB |= WR; DDRB |= DATA; and then PORTB likewise. */
TEST(too_fast_a_clock_is_reported_only_once_its_transfer_has_an_id)
{
    for (unsigned clocks = 1; clocks <= 3; clocks++) {
        play("chip ht1622\n wait 1ms\n pin cs 0\n wait 200ns\n");
        for (unsigned i = 0; i < clocks; i++)
            play_on("pin wr 0\n wait 125ns\n pin wr 1\n wait 125ns\n");
        play_on("pin cs 1\n wait 9us\n %s", commands("01"));
        assert_raised("warning", clocks == 3);
        assert_raised("CS set-up time t_su1 was 200 ns at 1.0002", clocks == 3);
    }
    play("chip bu9795a\n wait 1ms\n pin csb 0\n wait 49ns\n pin scl 1\n");
    assert_raised("t_CSS", true);
}

/* HT1622 pages 6 and 7. */
TEST(the_ht1622_must_stay_off_for_20_ms)
{
    static const char cycle[] =
        "chip %s\n wait %dns\n supply vlcd off\n supply vdd off\n wait %dns\n supply vdd 3.3V\n";
    play(cycle, "ht1622", 1, 19999999);
    assert_raised("warning supply-order: V_DD was off for only 20 ms", true);
    play(cycle, "ht1622", 1, 20000000);
    assert_string_equal(findings(), "");
    play(cycle, "ht1622", 0, 1000);
    assert_string_equal(findings(), "");
    play(cycle, "ht1621", 1, 1000);
    assert_string_equal(findings(), "");
}

TEST(a_capture_breaks_the_longest_pulse_only_by_more_than_its_resolution)
{
    for (int excess = 1000; excess <= 1001; excess++) {
        start("ht1622", "01");
        board->time.observer.resolution_ns = 1000;
        clock_in("1", easy);
        play_on("wait %dns\n pin wr 0\n", 125000 + excess);
        assert_raised("bus-timing", excess > 1000);
    }
}

TEST(data_is_not_driven_if_cs_rises_before_the_chip_has_answered_rd)
{
    start("ht1621", "29");
    clock_in("110000000", easy);
    play_on(
        "wait 9us\n pin data z\n pin rd 0\n wait 10ns\n pin cs 1\n wait 1us\n expect pin data 1\n");
}

RUN_TESTS(T(the_pulses_of_wr_and_rd_are_checked_to_the_nanosecond),
          T(the_other_times_are_limits_only_where_a_sheet_has_a_minimum),
          T(only_the_ht1622_has_a_longest_pulse_and_only_on_wr), T(all_four_pins_have_pull_ups),
          T(data_is_driven_from_a_fall_of_rd_until_wr_falls_or_cs_rises),
          T(rd_does_nothing_outside_the_data_of_a_transfer),
          T(the_ht1622_ignores_its_first_millisecond), T(two_chips_share_all_wires_but_cs),
          T(data_may_not_change_on_the_very_edge_that_takes_it),
          T(too_fast_a_clock_is_reported_only_once_its_transfer_has_an_id),
          T(the_ht1622_must_stay_off_for_20_ms),
          T(a_capture_breaks_the_longest_pulse_only_by_more_than_its_resolution),
          T(data_is_not_driven_if_cs_rises_before_the_chip_has_answered_rd))
