/* The steps of a transfer that all families share. */
#include "core/chip.h"

void chip_raise(const struct chip *chip, enum finding_id id, enum severity severity,
                int64_t time_ns, const struct phrase *phrase)
{
    const struct finding finding = {id, severity, time_ns, chip, phrase, NULL};
    chip->observer->finding(chip->observer->context, &finding);
}

static void warn_too_early(const struct chip *chip, int64_t early_ns)
{
    const struct ratings *ratings = chip->part->ratings;
    CHIP_WARN(chip, FINDING_BUSY,
              "%c ignored traffic that came %t too early; wait %t after %{a reset|power-on}",
              early_ns, later(ratings->power_on_wait_ns, ratings->reset_wait_ns),
              ratings->power_on_wait_ns > 0);
}

static inline bool is_ready(const struct chip *chip, int64_t time_ns)
{
    const int64_t early_ns = chip->busy_until_ns - time_ns;
    if (early_ns <= chip->observer->resolution_ns)
        return true;
    warn_too_early(chip, early_ns);
    return false;
}

/* REFUSED_BY_DECODER means that nothing else is against the transfer, so the decoder decides. */
static enum refusal refusal_of(struct chip *chip, int64_t began_ns)
{
    /* On I2C the missing acknowledge is reported instead. */
    if (!chip->powered && chip_bus(chip) == BUS_SPI)
        CHIP_WARN(chip, FINDING_NO_POWER,
                  "%c ignored a transfer because it has no V_DD; power it before using the bus, "
                  "whose pins would otherwise feed it");
    if (!chip->powered)
        return REFUSED_WITHOUT_POWER;
    if (chip->vlcd_uv == 0 && chip->part->ratings->supplies_together)
        CHIP_WARN(chip, FINDING_SUPPLY_ORDER,
                  "%c was used with V_DD but no V_LCD; apply and remove the two together");
    if (chip->in_reset) {
        CHIP_WARN(chip, FINDING_HELD_IN_RESET,
                  "%c ignored a transfer because RST is low; drive RST high before using the bus");
        return REFUSED_IN_RESET;
    }
    if (chip->owes_first_nack) {
        chip->owes_first_nack = false;
        return REFUSED_FIRST_ACCESS;
    }
    return is_ready(chip, began_ns) ? REFUSED_BY_DECODER : REFUSED_TOO_EARLY;
}

bool chip_begin(struct chip *chip, bool read, int64_t began_ns)
{
    chip->history.was_addressed = true;
    chip->history.transfer_bytes = 0;
    for (unsigned row = 0; row < MAX_COMS; row++)
        chip->history.stored[row] = 0;
    chip->refusal = refusal_of(chip, began_ns);
    chip->selected = chip->refusal == REFUSED_BY_DECODER;
    if (chip->selected)
        chip->part->family->begin(chip);
    if (chip->selected && read && !chip->part->family->peek) {
        CHIP_WARN(
            chip, FINDING_WRITE_ONLY,
            "%c was asked for a read, but is write-only; keep a copy of its RAM in the firmware");
        chip->selected = false;
    }
    chip->history.has_ignored |= chip->refusal < REFUSED_FIRST_ACCESS;
    chip->history.was_selected |= chip->selected;
    return chip->selected;
}

static void note_byte(struct chip_history *history, uint8_t byte, int64_t now_ns)
{
    struct last_action *last = &history->last;
    if (history->transfer_bytes < COUNT_OF(last->head))
        last->head[history->transfer_bytes] = byte;
    last->kind = LAST_ACTION_BYTE;
    last->time_ns = now_ns;
    last->byte = byte;
    last->count = ++history->transfer_bytes;
    history->got_data = true;
}

enum reply chip_write(struct chip *chip, uint8_t byte)
{
    note_byte(&chip->history, byte, chip_now_ns(chip));
    if (!is_ready(chip, chip_now_ns(chip))) {
        chip->selected = false;
        return REPLY_NACK;
    }
    return chip->part->family->write(chip, byte);
}

enum reply chip_write_word(struct chip *chip, unsigned word, unsigned width)
{
    chip->history.last = (struct last_action){.kind = LAST_ACTION_WORD,
                                              .time_ns = chip_now_ns(chip),
                                              .byte = (uint8_t)(word << 8 >> width)};
    chip->history.got_data = true;
    return chip->part->family->write_word(chip, word);
}

void chip_take_rest(struct chip *chip, unsigned rest, unsigned count)
{
    if (count > 0 && chip->selected && chip->part->family->take_rest)
        chip->part->family->take_rest(chip, rest, count);
}

void chip_end(struct chip *chip, bool cut_short)
{
    if (!chip->selected)
        return;
    if (chip->history.transfer_bytes > chip->history.longest_transfer)
        chip->history.longest_transfer = chip->history.transfer_bytes;
    if (chip->part->family->end)
        chip->part->family->end(chip, cut_short);
    chip->selected = false;
}

uint64_t chip_segs(const struct chip *chip)
{
    const struct package *package = &chip->part->packages[chip->options[OPTION_PACKAGE]];
    return package->name ? low_bits(package->last_seg + 1) & ~low_bits(package->first_seg)
                         : low_bits(chip->part->segs);
}

/* Returns the bits that have changed, or were undefined. */
static uint64_t store_row(struct chip *chip, unsigned row, uint64_t mask, uint64_t columns)
{
    const uint64_t changed = ((chip->ram[row] ^ columns) | ~chip->defined[row]) & mask;
    chip->ram[row] = (chip->ram[row] & ~mask) | (columns & mask);
    chip->defined[row] |= mask;
    chip->history.stored[row] |= mask;
    return changed;
}

static void note_store(struct chip *chip, bool has_changed)
{
    if (!chip->history.ram_was_written) {
        chip->history.ram_was_written = true;
        chip->history.mux_at_first_write = chip->drive.mux;
    }
    if (has_changed)
        chip->history.ram_updated_ns = chip_now_ns(chip);
    chip->ram_changed = true;
}

void chip_store(struct chip *chip, unsigned row, uint64_t mask, uint64_t columns)
{
    note_store(chip, store_row(chip, row, mask, columns));
}

void chip_store_column(struct chip *chip, struct ram_place place, unsigned value, unsigned count)
{
    const uint64_t column = UINT64_C(1) << place.column;
    uint64_t changed = 0;
    for (unsigned row = place.row; count-- > 0; row++)
        changed |= store_row(chip, row, column, column * bit(value, count));
    note_store(chip, changed);
}

int64_t chip_due_ns(const struct chip *chip)
{
    const int64_t change_ns = earlier(chip->last_frame_ends_ns, chip->on_chip.update_ns);
    const int64_t clock_ns = earlier(chip->clk.overdue_ns, chip->on_chip.clock_overdue_ns);
    return earlier(earlier(change_ns, clock_ns),
                   earlier(chip->supplies_due_ns, chip->sync_overdue_ns));
}

void chip_run(struct chip *chip)
{
    on_chip_update(chip, chip_now_ns(chip));
    on_chip_check_clock(chip);
    chip_end_last_frame(chip, chip_now_ns(chip));
    chip_check_supplies(chip, chip_now_ns(chip));
    chip_check_clocking(chip, chip_now_ns(chip));
}

void chip_conclude(struct chip *chip, bool is_final)
{
    const int64_t time_ns = is_final ? NEVER - 1 : chip_now_ns(chip) + 1;
    chip_check_supplies(chip, time_ns);
    chip_check_clocking(chip, time_ns);
}
