#include "waveforms/sample.h"

int64_t sample_across(const struct sample *sample, unsigned com, unsigned seg)
{
    if (!bit(sample->levels.coms, com) || !bit(sample->levels.segs, seg))
        return 0;
    return (int64_t)levels_seg(&sample->levels, seg) * sample->seg_vlcd_uv -
           (int64_t)levels_com(&sample->levels, com) * sample->com_vlcd_uv;
}

double sample_com_volts(const struct sample *sample, unsigned com)
{
    return levels_com(&sample->levels, com) * (double)sample->com_vlcd_uv / SAMPLE_UNITS_PER_VOLT;
}

double sample_seg_volts(const struct sample *sample, unsigned seg)
{
    return levels_seg(&sample->levels, seg) * (double)sample->seg_vlcd_uv / SAMPLE_UNITS_PER_VOLT;
}

/* Of `segs`, those that have the same levels and the same elements as `seg`. */
static uint64_t segs_alike(uint64_t segs, unsigned seg, const struct sample *from,
                           const struct sample *to, const uint64_t wired[MAX_COMS], unsigned coms)
{
    const uint64_t masks[] = {from->levels.segs, from->levels.segs_on, to->levels.segs,
                              to->levels.segs_on};
    for (size_t i = 0; i < COUNT_OF(masks); i++)
        segs &= bit(masks[i], seg) ? masks[i] : ~masks[i];
    for (unsigned com = 0; com < coms; com++)
        segs &= bit(wired[com], seg) ? wired[com] : ~wired[com];
    return segs;
}

double sample_sourced_charge(const struct sample *from, const struct sample *to,
                             const uint64_t wired[MAX_COMS])
{
    int64_t com_charge[MAX_COMS] = {0};
    int64_t total = 0;
    uint64_t segs = 0;
    unsigned coms = 0;
    for (unsigned com = 0; com < MAX_COMS; com++) {
        segs |= wired[com];
        coms = wired[com] ? com + 1 : coms;
    }
    while (segs) {
        const unsigned seg = (unsigned)__builtin_ctzll(segs);
        const uint64_t alike = segs_alike(segs, seg, from, to, wired, coms);
        const int count = __builtin_popcountll(alike);
        int64_t seg_charge = 0;
        for (unsigned com = 0; com < coms; com++) {
            const int64_t step = sample_across(to, com, seg) - sample_across(from, com, seg);
            seg_charge += bit(wired[com], seg) ? count * step : 0;
            com_charge[com] -= bit(wired[com], seg) ? count * step : 0;
        }
        total += seg_charge > 0 && levels_seg(&to->levels, seg) > 0 ? seg_charge : 0;
        segs &= ~alike;
    }
    for (unsigned com = 0; com < coms; com++)
        total += com_charge[com] > 0 && levels_com(&to->levels, com) > 0 ? com_charge[com] : 0;
    return (double)total / SAMPLE_UNITS_PER_VOLT;
}
