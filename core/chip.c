/* A chip's side of a transfer, as far as all families share it. */
#include "core/chip.h"

static void raise(const struct chip *chip, enum finding_id id, enum severity severity,
                  const struct phrase *phrase)
{
    const struct finding finding = {id, severity, chip_now_ns(chip), chip, phrase};
    chip->observer->finding(chip->observer->context, &finding);
}

void chip_warn(const struct chip *chip, enum finding_id id, const struct phrase *phrase)
{
    raise(chip, id, SEVERITY_WARNING, phrase);
}

void chip_remark(const struct chip *chip, enum finding_id id, const struct phrase *phrase)
{
    raise(chip, id, SEVERITY_NOTE, phrase);
}

enum bus chip_bus(const struct chip *chip)
{
    if (chip->part->bus == BUS_BY_IFS)
        return chip->options[OPTION_IFS] ? BUS_SPI : BUS_I2C;
    return chip->part->bus;
}

static bool is_ready(const struct chip *chip)
{
    const int64_t early_ns = chip->busy_until_ns - chip_now_ns(chip);
    if (early_ns <= 0)
        return true;
    chip_warn(chip, FINDING_BUSY,
              PHRASE("%c ignored traffic that came %t too early; wait 1 ms after "
                     "%{a reset|power-on}",
                     early_ns, chip->part->ratings->power_on_wait_ns > 0));
    return false;
}

static bool is_listening(struct chip *chip)
{
    if (!chip->powered)
        return false;
    if (chip->in_reset) {
        chip_warn(chip, FINDING_HELD_IN_RESET,
                  PHRASE("%c ignored a transfer because RST is low; drive RST high before using "
                         "the bus"));
        return false;
    }
    if (chip->owes_first_nack) {
        chip->owes_first_nack = false;
        return false;
    }
    return is_ready(chip);
}

bool chip_begin(struct chip *chip, bool read)
{
    chip->history.was_addressed = true;
    chip->history.transfer_bytes = 0;
    chip->selected = is_listening(chip) && chip->part->family->begin(chip, read) == REPLY_ACK;
    return chip->selected;
}

enum reply chip_write(struct chip *chip, uint8_t byte)
{
    chip->history.transfer_bytes++;
    if (!is_ready(chip)) {
        chip->selected = false;
        return REPLY_NACK;
    }
    return chip->part->family->write(chip, byte);
}

void chip_end(struct chip *chip, bool cut_short)
{
    struct chip_history *history = &chip->history;
    if (!chip->selected)
        return;
    if (history->transfer_bytes > history->longest_transfer)
        history->longest_transfer = history->transfer_bytes;
    chip->part->family->end(chip, cut_short);
    chip->selected = false;
}

void chip_store(struct chip *chip, unsigned row, uint64_t mask, uint64_t columns)
{
    if (!chip->history.ram_was_written) {
        chip->history.ram_was_written = true;
        chip->history.mux_at_first_write = chip->drive.mux;
    }
    chip->ram[row] = (chip->ram[row] & ~mask) | (columns & mask);
    chip->defined[row] |= mask;
    chip->ram_changed = true;
}

void chip_conclude(struct chip *chip)
{
    chip_judge_supplies(chip);
    if (chip->clk.overdue_ns != NEVER && !chip->clk.has_edges)
        chip_clock_overdue(chip);
    if (chip->history.ram_was_written && !chip->history.was_enabled)
        chip_warn(chip, FINDING_NEVER_ENABLED, PHRASE(chip->part->family->never_enabled_text));
}
