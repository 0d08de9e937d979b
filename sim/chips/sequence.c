#include "sim/chips/sequence.h"

#include "sim/chips/chips.h"

#include <string.h>

static unsigned bits_among(const struct ram_bit bits[8], const uint64_t ram[MAX_COMS])
{
    unsigned count = 0;
    for (unsigned i = 0; i < 8; i++)
        count += bits[i].row != NO_ROW && bit(ram[bits[i].row], bits[i].column);
    return count;
}

/* How many of the bits that are `left` the first byte from that place reaches. */
static unsigned gain_at(const struct chip_copy *started, unsigned place,
                        const uint64_t left[MAX_COMS], struct ram_run *run)
{
    const size_t header_length =
        started->chip.part->family->set_pointer(&started->chip, place).length;
    layout_probe(started, place, header_length + 1, run);
    return run->count ? bits_among(run->bits[0], left) : 0;
}

/* A place is passed over if the first byte from the next one reaches the same bits and more. */
static bool is_worth_starting_at(const struct chip_copy *started, unsigned place,
                                 const uint64_t left[MAX_COMS], struct ram_run *run)
{
    const unsigned gain = gain_at(started, place, left, run);
    if (gain == 0 || gain_at(started, place + 1, left, run) <= gain)
        return gain > 0;
    uint64_t rest[MAX_COMS];
    layout_write(run, (const uint8_t[]){0}, memcpy(rest, left, sizeof rest));
    return gain_at(started, place, rest, run) > 0;
}

/* A run starts at the first useful place, and ends at the last byte with a bit in `left`. */
static bool next_run(const struct chip_copy *started, const uint64_t left[MAX_COMS],
                     struct ram_run *run)
{
    for (unsigned place = 0; started->chip.part->family->set_pointer(&started->chip, place).length;
         place++) {
        if (!is_worth_starting_at(started, place, left, run))
            continue;
        layout_probe(started, place, SHORT_TRANSFER_BYTES, run);
        while (!bits_among(run->bits[run->count - 1], left))
            run->count--;
        return true;
    }
    return false;
}

static bool cover(struct sequence *sequence, const struct chip_copy *started,
                  const uint64_t needed[MAX_COMS])
{
    static const uint64_t none[MAX_COMS];
    uint8_t bytes[MAX_RUN_BYTES];
    uint64_t left[MAX_COMS];
    memcpy(left, needed, sizeof left);
    layout_probe(started, 0, SIZE_MAX, sequence->runs);
    layout_write(sequence->runs, memset(bytes, 0xFF, sizeof bytes), left);
    memset(bytes, 0, sizeof bytes);
    for (sequence->run_count = 0; memcmp(left, none, sizeof left) != 0; sequence->run_count++) {
        struct ram_run *run = &sequence->runs[sequence->run_count];
        if (sequence->run_count == MAX_RUNS || !next_run(started, left, run))
            return false;
        layout_write(run, bytes, left);
    }
    return true;
}

bool sequence_make(struct sequence *sequence, const struct chip *chip, const struct mode *mode,
                   const uint64_t *wanted)
{
    const struct family *family = chip->part->family;
    struct chip_copy started;
    uint64_t needed[MAX_COMS] = {0};
    if (!chip_copy_start(&started, chip, mode) ||
        !family->start_up(chip, mode, &sequence->start_up))
        return false;
    sequence->drive = started.chip.drive;
    for (unsigned com = 0; com < MAX_COMS; com++)
        if (bit(sequence->drive.coms, com))
            needed[scan_line_of_com(&sequence->drive, com)] |=
                sequence->drive.segs & (wanted ? wanted[com] : UINT64_MAX);
    sequence->fills_in_other_mode = !cover(sequence, &started, needed);
    if (!sequence->fills_in_other_mode)
        return true;
    const struct mode wider = {mode->mux + 1, mode->bias, mode->frame_inversion};
    const struct script on = sequence->start_up.on;
    if (!chip_copy_start(&started, chip, &wider) ||
        !family->start_up(chip, &wider, &sequence->start_up))
        return false;
    sequence->start_up.on = on;
    return cover(sequence, &started, needed);
}

size_t sequence_transfers(const struct sequence *sequence, const uint64_t ram[MAX_COMS],
                          struct script transfers[MAX_SEQUENCE_TRANSFERS])
{
    size_t count = 0;
    for (size_t i = 0; i < START_UP_TRANSFERS; i++)
        if (sequence->start_up.steps[i].length)
            transfers[count++] = sequence->start_up.steps[i];
    for (const struct ram_run *run = sequence->runs; run < sequence->runs + sequence->run_count;
         run++) {
        transfers[count] = run->header;
        layout_read(run, ram, transfers[count].bytes + run->header.length);
        transfers[count++].length += run->count;
    }
    transfers[count++] = sequence->start_up.on;
    return count;
}

void script_spell(const struct script *script, const struct chip *chip, struct text *text)
{
    struct chip_copy reader;
    chip_copy_power_on(&reader, chip->part, chip_bus(chip));
    chip_copy_open(&reader, NULL, 0);
    for (size_t i = script->unsent_bits; i < 8 * script->length; i++) {
        const unsigned width = reader.clocks + 1;
        chip_copy_shift(&reader, bit(script->bytes[i / 8], 7 - (unsigned)i % 8), 1);
        if (reader.clocks == 0 || i + 1 == 8 * script->length)
            text_add(text, " %s", word_name(reader.shift, width).text);
    }
}
