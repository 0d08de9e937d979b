#include "core/part.h"

#define SPI_LIMITS(min_vdd_mv, period, low, high, ce_setup, ce_hold, ce_recovery, setup, hold)     \
    MILLIVOLTS(min_vdd_mv), LIMIT(period, "the SCL period (f_SCL)", "slow the bus"),               \
        LIMIT(low, "SCL low time t_LOW", "slow the bus"),                                          \
        LIMIT(high, "SCL high time t_HIGH", "slow the bus"),                                       \
        LIMIT(ce_setup, "CE set-up time t_su(CE_N)", "wait after lowering CE"),                    \
        LIMIT(ce_hold, "CE hold time t_h(CE_N)", "wait before raising CE"),                        \
        LIMIT(ce_recovery, "CE recovery time t_rec(CE_N)", "wait between transfers"),              \
        LIMIT(setup, "data set-up time t_su", "change data while SCL is low (mode 0 or 3)"),       \
        LIMIT(hold, "data hold time t_h", "change data while SCL is low (mode 0 or 3)"),           \
        LIMIT(setup, "data set-up time t_su", "slow the bus"),                                     \
        .fast_clock_hold = LIMIT(hold, "data hold time t_h", "slow the bus")

#define CURRENT_CAVEAT(own)                                                                        \
    .current_caveat = "typical at 25 C, without bus traffic, pull-ups or the microcontroller" own

#define AMBIENT(min, max) .min_celsius = (min), .max_celsius = (max)
#define OUTPUT_OHMS(com, seg) .com_ohms = (com), .seg_ohms = (seg)
#define RESET_PULSE(ns) LIMIT(ns, "the reset pulse t_w(rst)", "hold RST low for longer")

/* PCA8561 Table 21. */
static const struct spi_limits pca8561_spi[] = {
    {SPI_LIMITS(0, 200, 150, 80, 30, 10, 70, 5, 50),
     .read_delay = {150, "SDIO was read %t after SCL fell; %c may take %t to send a bit "
                         "(t_d(R)SDIO): read it after SCL has risen"}}};

/* PCA8536 Table 46. */
static const struct spi_limits pca8536_spi[] = {
    {SPI_LIMITS(2700, 200, 80, 80, 80, 0, 100, 5, 10)},
    {SPI_LIMITS(0, 500, 200, 200, 150, 0, 100, 10, 25)},
};

/*
 * Tables 17 to 19. The currents in power-down and by bias are from the PCF8553's Figures 22, 23.
 * I_LCD in power-down is given only as a graph, and is taken as 0.
 */
static const struct ratings pca8561_ratings = {
    .vdd_min_uv = MILLIVOLTS(1800),
    .vdd_max_uv = MILLIVOLTS(5500),
    .vlcd_min_uv = MILLIVOLTS(1800),
    .vlcd_max_uv = MILLIVOLTS(5500),
    AMBIENT(-40, 105),
    OUTPUT_OHMS(1500, 1500), /* typical at 5 V; at most 3 kilohms */
    .needs_vlcd_while_on = true,
    .wants_clk_open = true,
    .needs_ce_edges = true,
    .reset_pulse = RESET_PULSE(MICROSECONDS(10)),
    .oscillator = {64, 42, 86},
    .level_tolerance = {MILLIVOLTS(100), .at_vlcd_uv = MILLIVOLTS(5000)},
    .spi = pca8561_spi,
    .active_na = 2500,
    .boost_na = 1000,
    .half_bias_na = 1300,
    .idd = {[IDD_RUNNING] = {.at_3v_na = 600}, [IDD_POWER_DOWN] = {.at_3v_na = 17}},
    CURRENT_CAVEAT("; the data sheet's figures are for 3.3 V and 64 Hz"),
};

/* Section 6.1 and Tables 16 to 18; SYNC from Figure 24 of the PCF8576D. */
static const struct ratings pcf8562_ratings = {
    .vdd_min_uv = MILLIVOLTS(1800),
    .vdd_max_uv = MILLIVOLTS(5500),
    .vlcd_min_uv = MILLIVOLTS(2500),
    .vlcd_max_uv = MILLIVOLTS(6500),
    .vlcd_min_third_bias_uv = MILLIVOLTS(3000),
    AMBIENT(-40, 85),
    OUTPUT_OHMS(1500, 6000), /* typical at 5 V */
    .supplies_together = true,
    .power_on_wait_ns = MILLISECONDS(1),
    .level_tolerance = {.uv = MILLIVOLTS(100)},
    .sync_cycle = 22,
    .oscillator = {1850, 1440, 2640},
    .active_na = 23000,
    .idle_na = 23000,
    .idd = {[IDD_RUNNING] = {.at_3v_na = 3500}},
    CURRENT_CAVEAT("; the data sheet has no figure for the oscillator or a disabled display"),
};

/* Section 7.1.1 and Tables 42 to 45. The ohms are typical at 7 V; the maxima are 5000 and 6000. */
#define PCA8536_RATINGS(vlcd_max_mv)                                                               \
    {                                                                                              \
        .vdd_min_uv = MILLIVOLTS(1800), .vdd_max_uv = MILLIVOLTS(5500),                            \
        .vlcd_min_uv = MILLIVOLTS(2500), .vlcd_max_uv = MILLIVOLTS(vlcd_max_mv), AMBIENT(-40, 95), \
        OUTPUT_OHMS(900, 1500),                                                                    \
        .level_tolerance = {MILLIVOLTS(10), .caveat = "the difference between pins on one level"}, \
        .wants_clk_open = true, .needs_ce_edges = true, .vlcd_at_least_vdd = true,                 \
        .supplies_together = true, .needs_power_down = true, .reset_wait_ns = MILLISECONDS(1),     \
        .reset_pulse = RESET_PULSE(400), .bus_timeout_ns = MILLISECONDS(25),                       \
        .oscillator = {9600, 7800, 11040}, .spi = pca8536_spi, .active_na = 55000,                 \
        .idle_na = 7000,                                                                           \
        .idd = {[IDD_RUNNING] = {.at_3v_na = 30000},                                               \
                [IDD_POWER_DOWN] = {.at_3v_na = 500},                                              \
                [IDD_EXTERNAL_CLOCK] = {.at_3v_na = 10000},                                        \
                [IDD_EXTERNAL_PWM] = {.at_3v_na = 20000}},                                         \
        CURRENT_CAVEAT("; loads on GP0 to GP5 are left out"),                                      \
    }

static const struct ratings pca8536_ratings = PCA8536_RATINGS(9000);
/* Table 24 of the PCA8561. */
static const struct ratings pcf8545_ratings = PCA8536_RATINGS(5500);

/* PCF8576 section 11. */
static const struct limit standard_mode[] =
    I2C_LIMITS(100, 4700, 4000, 250, 4700, 4000, 4000, 4700);

/* Sections 6.1 and 10. The decoder has the oscillator's corners, which depend on LP. */
static const struct ratings pcf8576_ratings = {
    .vdd_min_uv = MILLIVOLTS(2000),
    .vdd_max_uv = MILLIVOLTS(9000),
    .vlcd_min_uv = MILLIVOLTS(2000),
    .vlcd_max_uv = MILLIVOLTS(9000),
    .vlcd_min_third_bias_uv = MILLIVOLTS(3000),
    AMBIENT(-40, 85),
    OUTPUT_OHMS(5000, 7500), /* the maxima, since the sheet has no typical figures */
    .vlcd_hangs_from_vdd = true,
    .may_go_while_on = true,
    .power_on_wait_ns = MILLISECONDS(1),
    .level_tolerance = {MILLIVOLTS(20), .caveat = "a typical DC component"},
    .sync_cycle = 22,
    .i2c = standard_mode,
    /* I_SS of Figure 25 and I_LCD of Figure 26, which both come from V_DD. */
    .idd = {[IDD_RUNNING] = {14000 + 12000, 26000 + 17000},
            [IDD_SLOW_CLOCK] = {8000 + 12000, 12000 + 17000}},
    CURRENT_CAVEAT("; the data sheet has no figure for the oscillator or a disabled display"),
};

#define WR_RD_PULSES(write_ns, read_ns)                                                            \
    .low = LIMIT(write_ns, "WR low time t_CLK", "slow the bus"),                                   \
    .high = LIMIT(write_ns, "WR high time t_CLK", "slow the bus"),                                 \
    .read_low = LIMIT(read_ns, "RD low time t_CLK", "slow the bus"),                               \
    .read_high = LIMIT(read_ns, "RD high time t_CLK", "slow the bus")

/* Where a sheet has no minimum set-up and hold times, DATA still must not change with WR. */
#define ANY_DATA_TIMES                                                                             \
    .setup =                                                                                       \
        {1, "DATA changed together with the rising edge of WR; set DATA first, while WR is low"},  \
    .hold = {1, "DATA changed on the rising edge of WR; %c takes it on that edge, so change DATA " \
                "while WR is low (mode 0 or 3)"}

/* Holtek gives no delay for DATA, but it is valid for the earliest rising edge of RD. */
#define HOLTEK_PULSES(write_ns, read_ns)                                                           \
    WR_RD_PULSES(write_ns, read_ns),                                                               \
        .read_delay_is_advice = true,                                                              \
        .read_delay = {read_ns, "DATA was read %t after RD fell; the data sheet of %c only "       \
                                "guarantees it after %t: read it after RD has risen"}

/*
 * Page 6. The 5 V column serves from 4.5 V. A pulse is half a period of the highest f_CLK, which
 * the sheet rounds up to 1.67, 3.34 and 6.67 us. Its other times are only typical.
 */
static const struct spi_limits ht1621_bus[] = {
    {MILLIVOLTS(4500), HOLTEK_PULSES(1666, 3333), ANY_DATA_TIMES},
    {0, HOLTEK_PULSES(3333, 6666), ANY_DATA_TIMES},
};

#define TM1621_TIMES(delay_ns)                                                                     \
    ANY_DATA_TIMES,                                                                                \
        .ce_recovery = LIMIT(4000, "CS high time t_CS", "wait between transfers"),                 \
        .read_delay = {delay_ns, "DATA was read %t after RD fell; %c may take %t to send a bit "   \
                                 "(t_DD): read it later, just before RD falls again"}

/* TM1621 page 4: 500 and 300 kHz, for both clocks. */
static const struct spi_limits tm1621_bus[] = {
    {MILLIVOLTS(4500), WR_RD_PULSES(1000, 1000), TM1621_TIMES(1000)},
    {0, WR_RD_PULSES(1666, 1666), TM1621_TIMES(2000)},
};

#define HT1622_TIMES                                                                               \
    .ce_setup = LIMIT(500, "CS set-up time t_su1", "wait after lowering CS"),                      \
    .ce_hold = LIMIT(700, "CS hold time t_h1", "wait before raising CS"),                          \
    .ce_recovery = LIMIT(500, "CS high time t_CS", "wait between transfers"),                      \
    .setup = LIMIT(60, "data set-up time t_su", "wait between DATA and rising WR"),                \
    .hold = LIMIT(500, "data hold time t_h", "change DATA while WR is low"),                       \
    .fast_clock_setup = LIMIT(60, "data set-up time t_su", "slow the bus"),                        \
    .fast_clock_hold = LIMIT(500, "data hold time t_h", "slow the bus"),                           \
    .longest_pulse_ns = MICROSECONDS(125)

/* HT1622 page 6. */
static const struct spi_limits ht1622_bus[] = {
    {MILLIVOLTS(4500), HOLTEK_PULSES(1666, 3333), HT1622_TIMES},
    {0, HOLTEK_PULSES(3333, 6666), HT1622_TIMES},
};

/* No sheet has a least V_LCD, or the current that flows into it. */
#define HOLTEK_SUPPLIES(vdd_min_mv)                                                                \
    .vdd_min_uv = MILLIVOLTS(vdd_min_mv), .vdd_max_uv = MILLIVOLTS(5200),                          \
    .vlcd_max_uv = MILLIVOLTS(5200), .vlcd_at_most_vdd = true, .may_go_while_on = true

/* HT1621 page 5; the TM1621 has the same. */
#define HT1621_CURRENTS                                                                            \
    .idd = {[IDD_RUNNING] = {150000, 300000},                                                      \
            [IDD_POWER_DOWN] = {100, 300},                                                         \
            [IDD_SLOW_CLOCK] = {60000, 120000},                                                    \
            [IDD_EXTERNAL_CLOCK] = {100000, 200000}},                                              \
    CURRENT_CAVEAT("; the buzzer is left out, and LCD OFF saves nothing without SYS DIS")

/* A drop of 0.3 V, divided by the typical source currents of a COM and a SEG at 3 V. */
#define HT1621_OHMS OUTPUT_OHMS(2500, 4300)
#define HT1622_OHMS OUTPUT_OHMS(10000, 23000)

/* Pages 5 and 12. The oscillator has no tolerance. */
static const struct ratings ht1621_ratings = {HOLTEK_SUPPLIES(2400), AMBIENT(-25, 75),
                                              HT1621_CURRENTS, HT1621_OHMS, .spi = ht1621_bus};
static const struct ratings tm1621_ratings = {HOLTEK_SUPPLIES(2400), AMBIENT(-25, 75),
                                              HT1621_CURRENTS, HT1621_OHMS, .spi = tm1621_bus};
/* Pages 5, 6 and 12. */
static const struct ratings ht1622_ratings = {
    HOLTEK_SUPPLIES(2700),
    AMBIENT(-40, 85),
    .power_on_wait_ns = MILLISECONDS(1),
    .power_off_ns = MILLISECONDS(20),
    .oscillator = {64, 48, 80},
    .idd = {[IDD_RUNNING] = {80000, 135000},
            [IDD_POWER_DOWN] = {1000, 2000},
            [IDD_DISPLAY_OFF] = {8000, 20000}},
    CURRENT_CAVEAT(
        "; the buzzer is left out, and the data sheet has no figure for an external clock"),
    HT1622_OHMS,
    .spi = ht1622_bus};

/* BU9795A pages 7 and 11. */
static const struct spi_limits bu9795a_spi[] = {{
    .period = LIMIT(400, "the SCL cycle time t_SCYC", "slow the bus"),
    .low = LIMIT(100, "SCL low time t_SLW", "slow the bus"),
    .high = LIMIT(100, "SCL high time t_SHW", "slow the bus"),
    .ce_setup = LIMIT(50, "CSB set-up time t_CSS", "wait after lowering CSB"),
    .ce_hold = LIMIT(50, "CSB hold time t_CSH", "wait before raising CSB"),
    .ce_recovery = LIMIT(50, "CSB high time t_CHW", "wait between transfers"),
    .setup = LIMIT(20, "SD set-up time t_SDS", "change data while SCL is low (mode 0 or 3)"),
    .hold = LIMIT(50, "SD hold time t_SDH", "change data while SCL is low (mode 0 or 3)"),
    .fast_clock_setup = LIMIT(20, "SD set-up time t_SDS", "slow the bus"),
    .fast_clock_hold = LIMIT(50, "SD hold time t_SDH", "slow the bus"),
    .needs_last_fall = true,
}};

/* BU9796A pages 4, 5, 19 and 21. The current is the BU9795A's I_DD2, on its page 6. */
#define ROHM_RATINGS                                                                               \
    .vdd_min_uv = MILLIVOLTS(2500), .vdd_max_uv = MILLIVOLTS(5500),                                \
    .vlcd_min_uv = MILLIVOLTS(2400), .vlcd_max_uv = MILLIVOLTS(5500), .vlcd_at_most_vdd = true,    \
    .vlcd_hangs_from_vdd = true, .may_go_while_on = true, .offers_slow_rates = true,               \
    AMBIENT(-40, 85), .power_on_wait_ns = MICROSECONDS(100), .oscillator = {80, 56, 104},          \
    .active_na = 20000, .idd = {[IDD_DISPLAY_OFF] = {.at_3v_na = 5000}},                           \
    CURRENT_CAVEAT(                                                                                \
        "; I_LCD includes all of the running current, and standby is the data sheet's maximum")

static const struct ratings bu9796a_ratings = {ROHM_RATINGS, OUTPUT_OHMS(3000, 3000),
                                               .needs_first_stop = true};
static const struct ratings bu9795a_ratings = {ROHM_RATINGS, OUTPUT_OHMS(3500, 3500),
                                               .has_inh = true, .spi = bu9795a_spi};

/* RM0367 section 17.4.2 has the frame rates. docs/parts/stm32lcd.md lists the rest as assumed. */
static const struct ratings stm32lcd_ratings = {
    .vdd_min_uv = MILLIVOLTS(1650),
    .vdd_max_uv = MILLIVOLTS(3600),
    .vlcd_min_uv = MILLIVOLTS(2500),
    .vlcd_max_uv = MILLIVOLTS(3600),
    AMBIENT(-40, 85),
    OUTPUT_OHMS(5000, 5000),
    .ohms_are_assumed = true,
    .may_go_while_on = true,
    .flickers_by_frame = true,
    .current_caveat = "only the charge of the glass: no step-up converter, ladder or CPU",
};

#define HAS(option) (1U << OPTION_##option)
#define PCA8561B_OPTIONS (HAS(PORE) | HAS(CORNER))
#define PCA8561A_OPTIONS (PCA8561B_OPTIONS | HAS(A0) | HAS(A1) | HAS(FIRST_NACK))
#define PCA8553_OPTIONS (PCA8561A_OPTIONS | HAS(IFS))
#define PCF8576D_OPTIONS (HAS(A0) | HAS(A1) | HAS(A2) | HAS(SA0) | HAS(OSC) | HAS(CORNER))

/* All of a row that a part shares with its stand-ins. */
#define PCF8553(bus, address, segs, options)                                                       \
    &pca8561_family, &pca8561_ratings, bus, address, 4, segs, 0, options, .variant = 2,            \
                                                                          .max_celsius = 85
#define PCF8562                                                                                    \
    &pcf8562_family, &pcf8562_ratings, BUS_I2C, 0x38, 4, 32, 0, PCF8576D_OPTIONS | HAS(WRAP_32),   \
        .variant = 5
#define PCF8576D                                                                                   \
    &pcf8562_family, &pcf8562_ratings, BUS_I2C, 0x38, 4, 40, 0, PCF8576D_OPTIONS, .variant = 6
#define PCF8576(address, segs, flags)                                                              \
    &pcf8562_family, &pcf8576_ratings, BUS_I2C, address, 4, segs, 0, PCF8576D_OPTIONS,             \
        .variant = VARIANT_PCF8576 | (flags)
#define PCA8536A(ratings, gpos)                                                                    \
    &pca8536_family, ratings, BUS_I2C, 0x38, 8, 44, gpos, .options = HAS(A0) | HAS(CORNER)
#define PCA8536B(ratings, gpos)                                                                    \
    &pca8536_family, ratings, BUS_SPI, 0, 8, 44, gpos, .options = HAS(CORNER)

const struct part parts[] = {
    {"pca8561a", "18 x 4, I2C", &pca8561_family, &pca8561_ratings, BUS_I2C, 0x38, 4, 18, 0,
     PCA8561A_OPTIONS, .variant = 3},
    {"pca8561b", "18 x 4, SPI", &pca8561_family, &pca8561_ratings, BUS_SPI, 0, 4, 18, 0,
     PCA8561B_OPTIONS, .variant = 3},
    {"pca8553", "40 x 4, I2C or SPI", &pca8561_family, &pca8561_ratings, BUS_BY_IFS, 0x38, 4, 40, 0,
     PCA8553_OPTIONS, .variant = 3},
    {"pcf8553", "40 x 4, I2C or SPI, four frame rates",
     PCF8553(BUS_BY_IFS, 0x38, 40, PCA8553_OPTIONS)},
    {"pcf8562", "32 x 4, I2C, cascadable", PCF8562},
    {"pcf8576d", "40 x 4, I2C, cascadable", PCF8576D},
    {"pca8536at", "44 x 4 to 40 x 8, I2C, six PWM channels", PCA8536A(&pca8536_ratings, 6)},
    {"pca8536bt", "44 x 4 to 40 x 8, SPI, six PWM channels", PCA8536B(&pca8536_ratings, 6)},
    {"pcf8576", "40 x 4, I2C to 100 kHz, cascadable", PCF8576(0x38, 40, 6)},
    {"ht1621", "32 x 4, CS, WR, RD and DATA", &ht1621_family, &ht1621_ratings, BUS_SPI, 0, 4, 32, 0,
     HAS(XTAL), VARIANT_HT1621, .order_codes = "b g"},
    {"tm1621", "32 x 4, CS, WR, RD and DATA", &ht1621_family, &tm1621_ratings, BUS_SPI, 0, 4, 32, 0,
     HAS(XTAL), .variant = VARIANT_HT1621},
    {"ht1622", "32 x 8, CS, WR, RD and DATA", &ht1621_family, &ht1622_ratings, BUS_SPI, 0, 8, 32, 0,
     HAS(CORNER), VARIANT_HT1622, .order_codes = "g"},
    {"bu9796a", "20 x 4, I2C", &bu9796_family, &bu9796a_ratings, BUS_I2C, 0x3E, 4, 20, 0,
     HAS(PORE) | HAS(CORNER) | HAS(PACKAGE), .has_rare_address = true, .order_codes = "fs muv",
     .packages = {{"fs", 0, 19}, {"muv", 0, 11}}},
    {"bu9795a", "35 x 4, SPI", &bu9796_family, &bu9795a_ratings, BUS_SPI, 0, 4, 35, 0,
     HAS(CORNER) | HAS(PACKAGE), VARIANT_BU9795A, .order_codes = "kv ks2 fv guw",
     .packages = {{"kv", 0, 34}, {"fv", 4, 30}, {"guw", 2, 32}}},
    {"stm32lcd", "52 x 4 to 48 x 8, in an STM32L0, L1, L4", &stm32lcd_family, &stm32lcd_ratings,
     BUS_NONE, 0, 8, 52, 0, .options = HAS(44_SEGS)},

    {"pcf85176", "40 x 4, I2C, as pcf8576d", PCF8576D, .stands_in_for = "pcf8576d"},
    {"pca85176", "40 x 4, I2C, as pcf8576d", PCF8576D, .max_celsius = 95,
     .stands_in_for = "pcf8576d"},
    {"pcf85162", "32 x 4, I2C, as pcf8562", PCF8562, .stands_in_for = "pcf8562"},
    {"pca85162", "32 x 4, I2C, as pcf8562", PCF8562, .max_celsius = 95, .stands_in_for = "pcf8562"},
    {"pcf8576c", "40 x 4, I2C, as pcf8576", PCF8576(0x38, 40, 6), .stands_in_for = "pcf8576"},
    {"pcf8566", "24 x 4, I2C, as pcf8576", PCF8576(0x3E, 24, VARIANT_PCF8566 | 5),
     .has_rare_address = true, .stands_in_for = "pcf8576"},
    {"pcf8551a", "36 x 4, I2C, as pcf8553", PCF8553(BUS_I2C, 0x38, 36, PCA8561A_OPTIONS),
     .stands_in_for = "pcf8553"},
    {"pcf8551b", "36 x 4, SPI, as pcf8553", PCF8553(BUS_SPI, 0, 36, PCA8561B_OPTIONS),
     .stands_in_for = "pcf8553"},
    {"pcf8551", "36 x 4, I2C or SPI, as pcf8553", PCF8553(BUS_BY_IFS, 0x38, 36, PCA8553_OPTIONS),
     .stands_in_for = "pcf8553"},
    {"pcf8536at", "44 x 4 to 40 x 8, I2C, PWM, as pca8536at", PCA8536A(&pca8536_ratings, 6),
     .max_celsius = 85, .stands_in_for = "pca8536at"},
    {"pcf8536bt", "44 x 4 to 40 x 8, SPI, PWM, as pca8536bt", PCA8536B(&pca8536_ratings, 6),
     .max_celsius = 85, .stands_in_for = "pca8536bt"},
    {"pcf8545att", "44 x 4 to 40 x 8, I2C, as pca8536at", PCA8536A(&pcf8545_ratings, 0),
     .max_celsius = 85, .stands_in_for = "pca8536at"},
    {"pcf8545btt", "44 x 4 to 40 x 8, SPI, as pca8536bt", PCA8536B(&pcf8545_ratings, 0),
     .max_celsius = 85, .stands_in_for = "pca8536bt"},
    {"bu9792", "36 x 4, I2C, as bu9796a", &bu9796_family, &bu9796a_ratings, BUS_I2C, 0x3E, 4, 36, 0,
     HAS(PORE) | HAS(CORNER), .has_rare_address = true, .stands_in_for = "bu9796a",
     .order_codes = "fuv afuv"},
    {"cs1621", "32 x 4, CS, WR, RD and DATA, as ht1621", &ht1621_family, &ht1621_ratings, BUS_SPI,
     0, 4, 32, 0, HAS(XTAL), VARIANT_HT1621, .stands_in_for = "ht1621"},
    {"tm1621d", "14 x 4, CS, WR and DATA, as tm1621", &ht1621_family, &tm1621_ratings, BUS_SPI, 0,
     4, 32, 0, HAS(XTAL) | HAS(PACKAGE), VARIANT_HT1621, .lacks_rd = true,
     .stands_in_for = "tm1621", .packages = {{"sop16", 9, 22}}},
};

const size_t part_count = COUNT_OF(parts);
