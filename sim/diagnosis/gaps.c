#include "sim/diagnosis/gaps.h"

#include "sim/chips/sequence.h"
#include "sim/display/intent.h"
#include "sim/findings/kinds.h"

enum {
    SKIPPED_ROW = 2
};

static void follow_cut(struct gaps *gaps, const struct chip *chip, uint64_t touched, size_t line)
{
    const uint64_t next_column = gaps->cut.columns & ~(gaps->cut.columns << 1);
    /* A transfer that continues the cut one begins at that column, or in the one cut in two. */
    const bool goes_on = (touched & next_column) && (touched & -touched) >= next_column >> 1;
    if (gaps->cut.columns && !goes_on)
        gaps->abandoned = gaps->cut;
    gaps->cut.columns = 0;
    if (chip->history.transfer_bytes == SHORT_TRANSFER_BYTES && chip_bus(chip) == BUS_I2C) {
        const uint64_t up_to_last = UINT64_MAX >> __builtin_clzll(touched);
        gaps->cut =
            (struct gap){low_bits(chip->drive.ram_columns) & ~up_to_last, chip_now_ns(chip), line};
    }
}

void gaps_follow(struct gaps *gaps, const struct chip *chip, size_t line)
{
    const uint64_t *stored = chip->history.stored;
    uint64_t touched = 0;
    for (unsigned row = 0; row < chip->drive.ram_rows; row++)
        touched |= stored[row];
    if (!touched)
        return;
    follow_cut(gaps, chip, touched, line);
    /* A byte that fills columns leaves the last of its three one bit short. */
    const bool skips = chip->drive.mux == 3 && chip->part->family->chaining == CHAINS_COMMANDS;
    gaps->reached |= skips ? stored[SKIPPED_ROW] : 0;
    const uint64_t skipped = skips ? touched & ~gaps->reached : 0;
    if (skipped & ~gaps->skipped.columns)
        gaps->skipped = (struct gap){gaps->skipped.columns, chip_now_ns(chip), line};
    gaps->skipped.columns = (gaps->skipped.columns & ~touched) | skipped;
}

static struct cause cause_of(enum finding_id id, const struct gap *gap, const struct chip *chip,
                             enum severity severity)
{
    return (struct cause){id, severity, chip, gap->time_ns, gap->line, ~FINDING_BIT(UNDEFINED_RAM)};
}

void gaps_raise_cause(const struct gaps *gaps, const struct display *display,
                      struct findings *findings, enum severity severity, size_t from)
{
    const struct chip *chip = display->chip;
    const struct gap *cut = gaps->abandoned.columns ? &gaps->abandoned : &gaps->cut;
    uint64_t shown[MAX_COMS];
    uint64_t others = 0;
    intent_shown_bits(display, chip->drive.first_row, shown);
    for (unsigned row = 0; row < MAX_COMS; row++) {
        shown[row] &= severity == SEVERITY_WARNING ? ~chip->defined[row] : UINT64_MAX;
        others |= shown[row] & ~(row == SKIPPED_ROW ? gaps->skipped.columns : 0);
    }
    const uint64_t skipped = chip->drive.mux == 3 ? shown[SKIPPED_ROW] & gaps->skipped.columns : 0;
    if (others & cut->columns) {
        const struct cause cause = cause_of(FINDING_CUT_TRANSFER, cut, chip, severity);
        findings_raise_cause(
            findings, &cause, from,
            "display data for %s stopped before column %d in a transfer of exactly 32 "
            "bytes; Arduino's Wire buffer holds 32 and drops the rest, so split the "
            "data into several transfers",
            chip->name, __builtin_ctzll(cut->columns));
    } else if (skipped && (severity == SEVERITY_NOTE || !others)) {
        const struct cause cause = cause_of(FINDING_SKIPPED_ROW, &gaps->skipped, chip, severity);
        findings_raise_cause(
            findings, &cause, from,
            "the data for %s left out COM2/SEG%d, since in 1:3 each byte skips row 2 of "
            "its third column; rewrite that column by loading the pointer with it, as "
            "in the data sheet's Table 7, or let 'segsim encode' do it",
            chip->name, __builtin_ctzll(skipped));
    }
}
