#include "frontends/stm32/families/clock_trees.h"

#define HSI16 MEGAHERTZ(16)

static uint32_t scaled(uint32_t hertz, uint64_t times, uint64_t divided_by)
{
    return divided_by ? (uint32_t)earlier((int64_t)(hertz * times / divided_by), UINT32_MAX) : 0;
}

/* Where most families have their prescalers. */
static struct clock_tree usual_tree(uint32_t cfgr, uint32_t sysclk, uint32_t hsi, bool uses_hse)
{
    return (struct clock_tree){
        sysclk, hsi, 0, bits(cfgr, 7, 4), {bits(cfgr, 10, 8), bits(cfgr, 13, 11)}, uses_hse};
}

static struct clock_tree first_tree(uint32_t cfgr, uint32_t cfgr2, uint32_t hse)
{
    /* The F105 and F107 can put PLL2 before it. */
    const uint32_t pll2 =
        scaled(hse, bits(cfgr2, 11, 8) == 15 ? 20 : bits(cfgr2, 11, 8) + 2, bits(cfgr2, 7, 4) + 1);
    const uint32_t inputs[] = {0, MEGAHERTZ(8), bit(cfgr2, 16) ? pll2 : hse, MEGAHERTZ(48)};
    /* PLLXTPRE is PREDIV's lowest bit. */
    const unsigned source = bits(cfgr, 16, 15);
    const uint32_t input =
        source ? inputs[source] / ((bits(cfgr2, 3, 0) | bit(cfgr, 17)) + 1) : MEGAHERTZ(4);
    const uint32_t sources[] = {MEGAHERTZ(8), hse,
                                scaled(input, (uint64_t)earlier(bits(cfgr, 21, 18) + 2, 16), 1),
                                MEGAHERTZ(48)};
    const unsigned sws = bits(cfgr, 3, 2);
    return usual_tree(cfgr, sources[sws], MEGAHERTZ(8), sws == 1 || (sws == 2 && source == 2));
}

struct clock_tree clock_tree_f0(const uint32_t *rcc, uint32_t hse)
{
    return first_tree(rcc[0x04 / 4], rcc[0x2C / 4] & 0xF, hse);
}

/* Its bit 15 is of the ADC's prescaler, and no part of PLLSRC. */
struct clock_tree clock_tree_f1(const uint32_t *rcc, uint32_t hse)
{
    return first_tree(rcc[0x04 / 4] & ~(1U << 15), rcc[0x2C / 4], hse);
}

struct clock_tree clock_tree_f4(const uint32_t *rcc, uint32_t hse)
{
    const uint32_t pll = rcc[0x04 / 4];
    const uint32_t cfgr = rcc[0x08 / 4];
    const unsigned sws = bits(cfgr, 3, 2);
    const uint64_t divider = sws == 2 ? 2 * (bits(pll, 17, 16) + 1) : bits(pll, 30, 28);
    const uint32_t sysclk = sws == 0   ? HSI16
                            : sws == 1 ? hse
                                       : scaled(bit(pll, 22) ? hse : HSI16, bits(pll, 14, 6),
                                                bits(pll, 5, 0) * divider);
    return (struct clock_tree){sysclk,
                               HSI16,
                               0,
                               bits(cfgr, 7, 4),
                               {bits(cfgr, 12, 10), bits(cfgr, 15, 13)},
                               sws == 1 || (sws > 1 && bit(pll, 22))};
}

struct clock_tree clock_tree_g0(const uint32_t *rcc, uint32_t hse)
{
    const uint32_t cfgr = rcc[0x08 / 4];
    const uint32_t pll = rcc[0x0C / 4];
    const unsigned sws = bits(cfgr, 5, 3);
    const uint32_t sources[8] = {HSI16 >> bits(rcc[0], 13, 11), hse,
                                 scaled(pll & 1 ? hse : HSI16, bits(pll, 14, 8),
                                        (uint64_t)(bits(pll, 6, 4) + 1) * (bits(pll, 31, 29) + 1)),
                                 32000, 32768};
    return (struct clock_tree){sources[sws],
                               HSI16,
                               0,
                               bits(cfgr, 11, 8),
                               {bits(cfgr, 14, 12)},
                               sws == 1 || (sws == 2 && (pll & 1))};
}

static struct clock_tree low_power_tree(uint32_t icscr, uint32_t cfgr, uint32_t hsi, uint32_t hse)
{
    static const uint8_t multipliers[16] = {3, 4, 6, 8, 12, 16, 24, 32, 48};
    const unsigned sws = bits(cfgr, 3, 2);
    const uint32_t sources[] = {
        65536U << bits(icscr, 15, 13), hsi, hse,
        scaled(bit(cfgr, 16) ? hse : hsi, multipliers[bits(cfgr, 21, 18)], bits(cfgr, 23, 22) + 1)};
    return usual_tree(cfgr, sources[sws], hsi, sws == 2 || (sws == 3 && bit(cfgr, 16)));
}

struct clock_tree clock_tree_l0(const uint32_t *rcc, uint32_t hse)
{
    return low_power_tree(rcc[0x04 / 4], rcc[0x0C / 4], bit(rcc[0], 3) ? HSI16 / 4 : HSI16, hse);
}

struct clock_tree clock_tree_l1(const uint32_t *rcc, uint32_t hse)
{
    return low_power_tree(rcc[0x04 / 4], rcc[0x08 / 4], HSI16, hse);
}

struct clock_tree clock_tree_l4(const uint32_t *rcc, uint32_t hse)
{
    static const uint16_t msi_khz[16] = {100,  200,  400,   800,   1000,  2000,
                                         4000, 8000, 16000, 24000, 32000, 48000};
    const uint32_t cfgr = rcc[0x08 / 4];
    const uint32_t pll = rcc[0x0C / 4];
    const unsigned sws = bits(cfgr, 3, 2);
    const uint32_t msi =
        1000U * msi_khz[bit(rcc[0], 3) ? bits(rcc[0], 7, 4) : bits(rcc[0x94 / 4], 11, 8)];
    const uint32_t inputs[] = {0, msi, HSI16, hse};
    const uint32_t sysclk =
        sws < 3 ? inputs[sws + 1]
                : scaled(inputs[pll & 3], bits(pll, 14, 8),
                         (uint64_t)(bits(pll, 7, 4) + 1) * 2 * (bits(pll, 26, 25) + 1));
    return usual_tree(cfgr, sysclk, HSI16, sws == 2 || (sws == 3 && (pll & 3) == 3));
}

static uint32_t u5_msi(unsigned range)
{
    static const uint32_t oscillators[] = {MEGAHERTZ(48), MEGAHERTZ(4), 3072000, 400000};
    return oscillators[range / 4] / (range % 4 + 1);
}

struct clock_tree clock_tree_u5(const uint32_t *rcc, uint32_t hse)
{
    const uint32_t ranges =
        bit(rcc[0x08 / 4], 23) ? rcc[0x08 / 4] >> 24 : bits(rcc[0xF4 / 4], 15, 8);
    const uint32_t cfgr2 = rcc[0x20 / 4];
    const uint32_t pll = rcc[0x28 / 4];
    const uint32_t divr = rcc[0x34 / 4];
    const unsigned sws = bits(rcc[0x1C / 4], 3, 2);
    const uint32_t inputs[] = {0, u5_msi(ranges >> 4), HSI16, hse};
    const uint64_t n =
        (bits(divr, 8, 0) + 1) * 8192 + (bit(pll, 4) ? bits(rcc[0x38 / 4], 15, 3) : 0);
    const uint32_t sysclk =
        sws < 3 ? inputs[sws + 1]
                : scaled(inputs[pll & 3], n,
                         UINT64_C(8192) * (bits(pll, 11, 8) + 1) * (bits(divr, 30, 24) + 1));
    return (struct clock_tree){sysclk,
                               HSI16,
                               u5_msi(ranges & 0xF),
                               bits(cfgr2, 3, 0),
                               {bits(cfgr2, 6, 4), bits(cfgr2, 10, 8), bits(rcc[0x24 / 4], 6, 4)},
                               sws == 2 || (sws == 3 && (pll & 3) == 3)};
}
