#include "frontends/stm32/families/clock_trees.h"

#define HSI8 MEGAHERTZ(8)
#define HSI16 MEGAHERTZ(16)
#define HSI48 MEGAHERTZ(48)

/* The offsets of RCC's registers. The F1 and F3 have those of the F0. */
enum {
    CR = 0x00,
    F0_CFGR = 0x04,
    F0_AHBENR = 0x14,
    F0_BDCR = 0x20,
    F0_CSR = 0x24,
    F0_AHBRSTR = 0x28,
    F0_CFGR2 = 0x2C,
    F4_PLLCFGR = 0x04,
    F4_CFGR = 0x08,
    F4_BDCR = 0x70,
    F4_CSR = 0x74,
    G0_CFGR = 0x08,
    G0_PLLCFGR = 0x0C,
    G0_BDCR = 0x5C,
    G0_CSR = 0x60,
    L0_ICSCR = 0x04,
    L0_CFGR = 0x0C,
    L0_CSR = 0x50,
    L1_ICSCR = 0x04,
    L1_CFGR = 0x08,
    L1_CSR = 0x34,
    L4_CFGR = 0x08,
    L4_PLLCFGR = 0x0C,
    L4_BDCR = 0x90,
    L4_CSR = 0x94,
    U5_ICSCR1 = 0x08,
    U5_CFGR1 = 0x1C,
    U5_CFGR2 = 0x20,
    U5_CFGR3 = 0x24,
    U5_PLL1CFGR = 0x28,
    U5_PLL1DIVR = 0x34,
    U5_PLL1FRACR = 0x38,
    U5_CCIPR1 = 0xE0,
    U5_BDCR = 0xF0,
    U5_CSR = 0xF4,
};

/* Their fields. */
enum {
    /* In CFGR and PLLCFGR, where most families have them */
    SWS = BITS(3, 2),
    PLLMUL = BITS(21, 18),
    PLLSRC = BITS(1, 0),
    PLLN = BITS(14, 8),
    /* F0, F1 and F3 */
    F0_PLLSRC = BITS(16, 15),
    F0_PLLXTPRE = 1 << 17,
    F0_PREDIV = BITS(3, 0),
    F1_ADCPRE = BITS(15, 14),
    GD32_PLLMF_4 = 1 << 27,
    F1_PREDIV2 = BITS(7, 4),
    F1_PLL2MUL = BITS(11, 8),
    F1_PREDIV1SRC = 1 << 16,
    /* F4 */
    F4_PLLM = BITS(5, 0),
    F4_PLLN = BITS(14, 6),
    F4_PLLP = BITS(17, 16),
    F4_PLLSRC = 1 << 22,
    F4_PLLR = BITS(30, 28),
    F4_RTCPRE = BITS(20, 16),
    /* G0 */
    G0_HSIDIV = BITS(13, 11),
    G0_SWS = BITS(5, 3),
    G0_PLLM = BITS(6, 4),
    G0_PLLQ = BITS(27, 25),
    /* L0 and L1 */
    L0_HSI16DIVEN = 1 << 3,
    L0_RTCPRE = BITS(21, 20),
    L1_RTCPRE = BITS(30, 29),
    L0_MSIRANGE = BITS(15, 13),
    L0_PLLSRC = 1 << 16,
    L0_PLLDIV = BITS(23, 22),
    /* L4 */
    L4_MSIRGSEL = 1 << 3,
    L4_MSIRANGE = BITS(7, 4),
    L4_MSISRANGE = BITS(11, 8),
    L4_PLLM = BITS(7, 4),
    L4_PLLR = BITS(26, 25),
    /* U5 */
    U5_MSIRGSEL = 1 << 23,
    U5_MSIKRANGE = BITS(27, 24),
    U5_MSIKSRANGE = BITS(11, 8),
    U5_MSISSRANGE = BITS(15, 12),
    U5_PLLFRACEN = 1 << 4,
    U5_PLLM = BITS(11, 8),
    U5_PLLN = BITS(8, 0),
    U5_PLLR = BITS(30, 24),
    U5_PLLFRACN = BITS(15, 3),
};
#define G0_PLLR BITS(31, 29)
#define U5_MSISRANGE BITS(31, 28)

const struct clock_mux i2c_f0 = {2, {CLOCK_HSI, CLOCK_SYSCLK}};
const struct clock_mux uart_f0 = {4, {CLOCK_BUS, CLOCK_SYSCLK, CLOCK_LSE, CLOCK_HSI}};
const struct clock_mux tim_f3 = {2, {CLOCK_BUS, CLOCK_PLL}};
const struct clock_mux lptim_f4 = {4, {CLOCK_BUS, CLOCK_HSI, CLOCK_LSI, CLOCK_LSE}};
const struct clock_mux i2c_l0 = {4, {CLOCK_BUS, CLOCK_SYSCLK, CLOCK_HSI, CLOCK_HSI}};
const struct clock_mux uart_l0 = {4, {CLOCK_BUS, CLOCK_SYSCLK, CLOCK_HSI, CLOCK_LSE}};
const struct clock_mux lptim_l0 = {4, {CLOCK_BUS, CLOCK_LSI, CLOCK_HSI, CLOCK_LSE}};
const struct clock_mux i2c_spi_u5 = {4, {CLOCK_BUS, CLOCK_SYSCLK, CLOCK_HSI, CLOCK_MSIK}};
const struct clock_mux lpuart_u5 = {8,
                                    {CLOCK_BUS, CLOCK_SYSCLK, CLOCK_HSI, CLOCK_LSE, CLOCK_MSIK,
                                     CLOCK_MSIK, CLOCK_MSIK, CLOCK_MSIK}};
const struct clock_mux lptim_u5 = {4, {CLOCK_MSIK, CLOCK_LSI, CLOCK_HSI, CLOCK_LSE}};

/* LSEON, RTCSEL, RTCEN, the reset, and what it clears */
static const struct backup_control in_bdcr = {BIT(0), BITS(9, 8), BIT(15), BIT(16), BITS(15, 0)};
static const struct backup_control in_l0_csr = {BIT(8), BITS(17, 16), BIT(18), BIT(19), 0x00470700};
static const struct backup_control in_l1_csr = {BIT(8), BITS(17, 16), BIT(22), BIT(23), 0x00470700};

static uint32_t scaled(uint32_t hertz, uint64_t times, uint64_t divided_by)
{
    return divided_by ? (uint32_t)earlier((int64_t)(hertz * times / divided_by), UINT32_MAX) : 0;
}

static struct clock_tree f0_f1_tree(uint32_t cfgr, uint32_t cfgr2, uint32_t hse,
                                    unsigned rtc_hse_divider)
{
    /* The F105 and F107 can put PLL2 before the main PLL. */
    const unsigned pll2mul = field(cfgr2, F1_PLL2MUL);
    const uint32_t pll2 =
        scaled(hse, pll2mul == 15 ? 20 : pll2mul + 2, field(cfgr2, F1_PREDIV2) + 1);
    const uint32_t inputs[] = {0, HSI8, cfgr2 & F1_PREDIV1SRC ? pll2 : hse, HSI48};
    const unsigned pllsrc = field(cfgr, F0_PLLSRC);
    /* PLLXTPRE is PREDIV's lowest bit. */
    const unsigned prediv = field(cfgr2, F0_PREDIV) | field(cfgr, F0_PLLXTPRE);
    const uint32_t input = pllsrc ? inputs[pllsrc] / (prediv + 1) : HSI8 / 2;
    const uint32_t pll = scaled(input, (uint64_t)earlier(field(cfgr, PLLMUL) + 2, 16), 1);
    const uint32_t sources[] = {HSI8, hse, pll, HSI48};
    const unsigned sws = field(cfgr, SWS);
    return (struct clock_tree){sources[sws], HSI8, rtc_hse_divider,
                               sws == 1 || (sws == 2 && pllsrc == 2), .timer_pll = 2 * pll};
}

static struct clock_tree tree_f0(const uint32_t *rcc, uint32_t hse)
{
    return f0_f1_tree(rcc[F0_CFGR / 4], rcc[F0_CFGR2 / 4] & F0_PREDIV, hse, 32);
}

/* Its ADCPRE overlaps the lower bit of the F0's PLLSRC. */
static struct clock_tree tree_f1(const uint32_t *rcc, uint32_t hse)
{
    return f0_f1_tree(rcc[F0_CFGR / 4] & ~(uint32_t)F1_ADCPRE, rcc[F0_CFGR2 / 4], hse, 128);
}

/* With PLLMF_4, the factors go on from 17. */
static struct clock_tree tree_gd32f103(const uint32_t *rcc, uint32_t hse)
{
    const uint32_t cfgr = rcc[F0_CFGR / 4];
    const unsigned pllmf = field(cfgr, PLLMUL);
    struct clock_tree tree = tree_f1(rcc, hse);
    if (cfgr & GD32_PLLMF_4 && field(cfgr, SWS) == 2)
        tree.sysclk = scaled((uint32_t)tree.sysclk, pllmf + 17, (uint64_t)earlier(pllmf + 2, 16));
    return tree;
}

static struct clock_tree tree_f4(const uint32_t *rcc, uint32_t hse)
{
    const uint32_t pllcfgr = rcc[F4_PLLCFGR / 4];
    const uint32_t cfgr = rcc[F4_CFGR / 4];
    const unsigned sws = field(cfgr, SWS);
    const uint64_t divider = sws == 2 ? 2 * (field(pllcfgr, F4_PLLP) + 1) : field(pllcfgr, F4_PLLR);
    const uint32_t pll = scaled(pllcfgr & F4_PLLSRC ? hse : HSI16, field(pllcfgr, F4_PLLN),
                                field(pllcfgr, F4_PLLM) * divider);
    const uint32_t sources[] = {HSI16, hse, pll, pll};
    return (struct clock_tree){sources[sws], HSI16, field(cfgr, F4_RTCPRE),
                               sws == 1 || (sws > 1 && (pllcfgr & F4_PLLSRC)), .msik = 0};
}

static struct clock_tree tree_g0(const uint32_t *rcc, uint32_t hse)
{
    const uint32_t pllcfgr = rcc[G0_PLLCFGR / 4];
    const unsigned sws = field(rcc[G0_CFGR / 4], G0_SWS);
    const bool pll_has_hse = field(pllcfgr, PLLSRC) % 2;
    const uint32_t vco =
        scaled(pll_has_hse ? hse : HSI16, field(pllcfgr, PLLN), field(pllcfgr, G0_PLLM) + 1);
    const uint32_t pll = vco / (field(pllcfgr, G0_PLLR) + 1);
    const uint32_t sources[8] = {HSI16 >> field(rcc[CR / 4], G0_HSIDIV), hse, pll, 32000, 32768};
    return (struct clock_tree){sources[sws], HSI16, 32, sws == 1 || (sws == 2 && pll_has_hse),
                               .timer_pll = vco / (field(pllcfgr, G0_PLLQ) + 1)};
}

static struct clock_tree l0_l1_tree(uint32_t icscr, uint32_t cfgr, uint32_t hsi, uint32_t hse,
                                    unsigned rtcpre)
{
    static const uint8_t multipliers[16] = {3, 4, 6, 8, 12, 16, 24, 32, 48};
    const unsigned sws = field(cfgr, SWS);
    const uint32_t pll = scaled(cfgr & L0_PLLSRC ? hse : hsi, multipliers[field(cfgr, PLLMUL)],
                                field(cfgr, L0_PLLDIV) + 1);
    const uint32_t sources[] = {65536U << field(icscr, L0_MSIRANGE), hsi, hse, pll};
    return (struct clock_tree){sources[sws], hsi, 2U << rtcpre,
                               sws == 2 || (sws == 3 && (cfgr & L0_PLLSRC)), .msik = 0};
}

static struct clock_tree tree_l0(const uint32_t *rcc, uint32_t hse)
{
    const uint32_t hsi = rcc[CR / 4] & L0_HSI16DIVEN ? HSI16 / 4 : HSI16;
    return l0_l1_tree(rcc[L0_ICSCR / 4], rcc[L0_CFGR / 4], hsi, hse, field(rcc[CR / 4], L0_RTCPRE));
}

static struct clock_tree tree_l1(const uint32_t *rcc, uint32_t hse)
{
    return l0_l1_tree(rcc[L1_ICSCR / 4], rcc[L1_CFGR / 4], HSI16, hse,
                      field(rcc[CR / 4], L1_RTCPRE));
}

static struct clock_tree tree_l4(const uint32_t *rcc, uint32_t hse)
{
    static const uint16_t msi_khz[16] = {100,  200,  400,   800,   1000,  2000,
                                         4000, 8000, 16000, 24000, 32000, 48000};
    const uint32_t pllcfgr = rcc[L4_PLLCFGR / 4];
    const uint32_t csr = rcc[L4_CSR / 4];
    const unsigned sws = field(rcc[L4_CFGR / 4], SWS);
    const unsigned pllsrc = field(pllcfgr, PLLSRC);
    const unsigned range =
        rcc[CR / 4] & L4_MSIRGSEL ? field(rcc[CR / 4], L4_MSIRANGE) : field(csr, L4_MSISRANGE);
    const uint32_t inputs[] = {0, 1000U * msi_khz[range], HSI16, hse};
    const uint32_t pll =
        scaled(inputs[pllsrc], field(pllcfgr, PLLN),
               (uint64_t)(field(pllcfgr, L4_PLLM) + 1) * 2 * (field(pllcfgr, L4_PLLR) + 1));
    return (struct clock_tree){sws < 3 ? inputs[sws + 1] : pll, HSI16, 32,
                               sws == 2 || (sws == 3 && pllsrc == 3), .msik = 0};
}

/* MSIS or MSIK, by its range in ICSCR1 or, until MSIRGSEL is set, in CSR. */
static uint32_t u5_msi(const uint32_t *rcc, uint32_t in_icscr1, uint32_t in_csr)
{
    static const uint32_t oscillators[] = {MEGAHERTZ(48), MEGAHERTZ(4), 3072000, 400000};
    const uint32_t icscr1 = rcc[U5_ICSCR1 / 4];
    const unsigned range =
        icscr1 & U5_MSIRGSEL ? field(icscr1, in_icscr1) : field(rcc[U5_CSR / 4], in_csr);
    return oscillators[range / 4] / (range % 4 + 1);
}

static struct clock_tree tree_u5(const uint32_t *rcc, uint32_t hse)
{
    const uint32_t pllcfgr = rcc[U5_PLL1CFGR / 4];
    const uint32_t divr = rcc[U5_PLL1DIVR / 4];
    const unsigned sws = field(rcc[U5_CFGR1 / 4], SWS);
    const unsigned pllsrc = field(pllcfgr, PLLSRC);
    const uint32_t inputs[] = {0, u5_msi(rcc, U5_MSISRANGE, U5_MSISSRANGE), HSI16, hse};
    const unsigned fraction =
        pllcfgr & U5_PLLFRACEN ? field(rcc[U5_PLL1FRACR / 4], U5_PLLFRACN) : 0;
    const uint32_t pll =
        scaled(inputs[pllsrc], (field(divr, U5_PLLN) + 1) * 8192 + fraction,
               UINT64_C(8192) * (field(pllcfgr, U5_PLLM) + 1) * (field(divr, U5_PLLR) + 1));
    return (struct clock_tree){sws < 3 ? inputs[sws + 1] : pll, HSI16, 32,
                               sws == 2 || (sws == 3 && pllsrc == 3),
                               .msik = u5_msi(rcc, U5_MSIKRANGE, U5_MSIKSRANGE)};
}

/* The F3 has this one too. */
const struct rcc_layout rcc_f0 = {.tree = tree_f0,
                                  .sw = {F0_CFGR, 2, {1, 17, 25, 1}},
                                  .prescalers = {{F0_CFGR, 4}, {F0_CFGR, 8}, {F0_CFGR, 11}},
                                  .lsi = {{F0_CSR, 0}, 40000},
                                  .bdcr = {F0_BDCR, &in_bdcr},
                                  .rmvf = {F0_CSR, 24},
                                  .reset_distance = 0x0C,
                                  .ahb = {F0_AHBENR, F0_AHBRSTR, BITS(29, 16)}};

#define F1_LAYOUT                                                                                  \
    .sw = {F0_CFGR, 2, {1, 17, 25, 1}}, .prescalers = {{F0_CFGR, 4}, {F0_CFGR, 8}, {F0_CFGR, 11}}, \
    .lsi = {{F0_CSR, 0}, 40000}, .bdcr = {F0_BDCR, &in_bdcr}, .rmvf = {F0_CSR, 24},                \
    .reset_distance = 0x0C, .ahb = {F0_AHBENR, F0_AHBRSTR, 0}
const struct rcc_layout rcc_f1 = {.tree = tree_f1, F1_LAYOUT};
const struct rcc_layout rcc_gd32f103 = {.tree = tree_gd32f103, F1_LAYOUT};

const struct rcc_layout rcc_f4 = {.tree = tree_f4,
                                  .sw = {F4_CFGR, 2, {1, 17, 25, 25}},
                                  .prescalers = {{F4_CFGR, 4}, {F4_CFGR, 10}, {F4_CFGR, 13}},
                                  .lsi = {{F4_CSR, 0}, 32000},
                                  .bdcr = {F4_BDCR, &in_bdcr},
                                  .rmvf = {F4_CSR, 24},
                                  .reset_distance = 0x20};

const struct rcc_layout rcc_g0 = {.tree = tree_g0,
                                  .sw = {G0_CFGR, 3, {10, 17, 25, 10, 10}},
                                  .prescalers = {{G0_CFGR, 8}, {G0_CFGR, 12}},
                                  .lsi = {{G0_CSR, 0}, 32000},
                                  .bdcr = {G0_BDCR, &in_bdcr},
                                  .rmvf = {G0_CSR, 23},
                                  .reset_distance = 0x10};

const struct rcc_layout rcc_l0 = {.tree = tree_l0,
                                  .sw = {L0_CFGR, 2, {9, 2, 17, 25}},
                                  .prescalers = {{L0_CFGR, 4}, {L0_CFGR, 8}, {L0_CFGR, 11}},
                                  .stopwuck = {L0_CFGR, 15},
                                  .lsi = {{L0_CSR, 0}, 37000},
                                  .bdcr = {L0_CSR, &in_l0_csr},
                                  .rmvf = {L0_CSR, 23},
                                  .reset_distance = 0x10};

const struct rcc_layout rcc_l1 = {.tree = tree_l1,
                                  .sw = {L1_CFGR, 2, {9, 1, 17, 25}},
                                  .prescalers = {{L1_CFGR, 4}, {L1_CFGR, 8}, {L1_CFGR, 11}},
                                  .lsi = {{L1_CSR, 0}, 37000},
                                  .bdcr = {L1_CSR, &in_l1_csr},
                                  .rmvf = {L1_CSR, 24},
                                  .reset_distance = 0x0C};

const struct rcc_layout rcc_l4 = {.tree = tree_l4,
                                  .sw = {L4_CFGR, 2, {1, 10, 17, 25}},
                                  .prescalers = {{L4_CFGR, 4}, {L4_CFGR, 8}, {L4_CFGR, 11}},
                                  .stopwuck = {L4_CFGR, 15},
                                  .lsi = {{L4_CSR, 0}, 32000},
                                  .bdcr = {L4_BDCR, &in_bdcr},
                                  .rmvf = {L4_CSR, 23},
                                  .reset_distance = 0x20};

const struct rcc_layout rcc_u5 = {
    .tree = tree_u5,
    .sw = {U5_CFGR1, 2, {2, 10, 17, 25}},
    .prescalers = {{U5_CFGR2, 0}, {U5_CFGR2, 4}, {U5_CFGR2, 8}, {U5_CFGR3, 4}},
    .stopwuck = {U5_CFGR1, 4},
    .lsi = {{U5_BDCR, 26}, 32000},
    .bdcr = {U5_BDCR, &in_bdcr},
    .systicksel = {U5_CCIPR1, 22},
    .rmvf = {U5_CSR, 23},
    .reset_distance = 0x28};
