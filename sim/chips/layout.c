#include "sim/chips/layout.h"

#include <string.h>

static struct ram_bit probe_bit(const struct chip_copy *positioned, unsigned index)
{
    struct chip_copy trial;
    chip_copy_from(&trial, &positioned->chip);
    memset(trial.chip.ram, 0, sizeof trial.chip.ram);
    chip_copy_write(&trial, (uint8_t)(1 << index));
    for (unsigned row = 0; row < MAX_COMS && !trial.warned; row++)
        if (trial.chip.ram[row])
            return (struct ram_bit){(uint8_t)row, (uint8_t)__builtin_ctzll(trial.chip.ram[row])};
    return (struct ram_bit){NO_ROW, 0};
}

void layout_probe(const struct chip_copy *started, unsigned place, size_t limit,
                  struct ram_run *run)
{
    struct chip_copy positioned;
    uint64_t reached[MAX_COMS] = {0};
    chip_copy_from(&positioned, &started->chip);
    run->header = positioned.chip.part->family->set_pointer(&positioned.chip, place);
    chip_copy_open_script(&positioned, &run->header);
    for (run->count = 0; run->header.length && run->count < MAX_RUN_BYTES &&
                         run->header.length + run->count < limit;
         run->count++) {
        bool lands = false;
        for (unsigned i = 0; i < 8; i++) {
            const struct ram_bit at = run->bits[run->count][i] = probe_bit(&positioned, i);
            if (at.row == NO_ROW)
                continue;
            /* An address that wraps round reaches nothing new. */
            lands |= !bit(reached[at.row], at.column);
            reached[at.row] |= UINT64_C(1) << at.column;
        }
        if (!lands)
            break;
        chip_copy_write(&positioned, 0);
    }
}

void layout_read(const struct ram_run *run, const uint64_t ram[MAX_COMS], uint8_t *bytes)
{
    memset(bytes, 0, run->count);
    for (size_t i = 0; i < 8 * run->count; i++) {
        const struct ram_bit at = run->bits[i / 8][i % 8];
        if (at.row != NO_ROW && bit(ram[at.row], at.column))
            bytes[i / 8] |= (uint8_t)(1 << i % 8);
    }
}

void layout_write(const struct ram_run *run, const uint8_t *bytes, uint64_t ram[MAX_COMS])
{
    for (size_t i = 0; i < 8 * run->count; i++) {
        const struct ram_bit at = run->bits[i / 8][i % 8];
        if (at.row != NO_ROW)
            ram[at.row] = (ram[at.row] & ~(UINT64_C(1) << at.column)) |
                          (uint64_t)bit(bytes[i / 8], i % 8) << at.column;
    }
}
