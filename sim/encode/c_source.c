/* The pieces of C that the header and the sketch share. */
#include "sim/encode/encode.h"

void c_source_chips(const struct plan *plan, struct text *text)
{
    for (size_t i = 0; i < plan->count; i++) {
        const struct chip *chip = plan->chips[i].chip;
        const struct drive *drive = &plan->chips[i].sequence.drive;
        text_add(text, " *   %s (%s), in %s with %s bias\n", chip->name, chip->part->name,
                 mux_name(drive->mux), bias_name(drive->bias));
        if (chip->part->stands_in_for)
            text_add(text, " *     by the data sheet of the %s\n", chip->part->stands_in_for);
    }
    if (plan->clock_hz)
        text_add(text, " *   a clock of %u Hz on CLK\n", plan->clock_hz);
}

void c_source_transfer_type(const struct plan *plan, struct text *text)
{
    text_add(text,
             "/* A transfer sends its head, and then `count` bytes of the buffer. */\n"
             "/* A list of transfers ends with one whose head_count is 0. */\n"
             "struct lcd_transfer {\n"
             "    uint8_t to; /* the I2C address, or on SPI the number of the chip */\n"
             "    uint8_t head_count, head[5]; /* commands or a pointer */\n"
             "    uint16_t first; /* the index of the first byte in the buffer */\n"
             "    uint8_t count;\n"
             "%s};\n\n",
             plan_takes_words(plan)
                 ? "    uint8_t skip; /* how many bits at the top of head[0] are not sent */\n"
                 : "");
}

struct rows {
    struct text *text;
    const char *line_end;
    bool has_skip;
};

static void write_transfer(const struct rows *rows, const struct chip *chip,
                           const struct script *head, size_t first, size_t count)
{
    if (head->length == 0)
        return;
    text_add(rows->text, "    {0x%02X, %zu, {",
             chip_bus(chip) == BUS_I2C ? chip->i2c_address : chip->index, head->length);
    for (size_t i = 0; i < head->length; i++)
        text_add(rows->text, "%s0x%02X", i ? ", " : "", head->bytes[i]);
    text_add(rows->text, "}, %zu, %zu", first, count);
    if (rows->has_skip)
        text_add(rows->text, ", %u", head->unsent_bits);
    text_add(rows->text, "},%s", rows->line_end);
}

static void write_set_up(const struct rows *rows, const struct planned_chip *planned)
{
    for (size_t i = 0; i < START_UP_TRANSFERS; i++)
        for (unsigned again = 0; again <= (i == 0 && planned->chip->owes_first_nack); again++)
            write_transfer(rows, planned->chip, &planned->sequence.start_up.steps[i], 0, 0);
}

void c_source_transfers(const struct plan *plan, enum transfer_list list, const char *line_end,
                        struct text *text)
{
    const struct rows rows = {text, line_end, plan_takes_words(plan)};
    const struct planned_chip *const end = plan->chips + plan->count;
    size_t first = 0;
    for (const struct planned_chip *planned = plan->chips; planned < end; planned++) {
        if (list == LIST_START || plan_changes_mode(plan))
            write_set_up(&rows, planned);
        for (size_t i = 0; list == LIST_UPDATE && i < planned->sequence.run_count; i++) {
            const struct ram_run *run = &planned->sequence.runs[i];
            write_transfer(&rows, planned->chip, &run->header, first, run->count);
            first += run->count;
        }
    }
    for (size_t i = 0; list == LIST_UPDATE && i < plan->count; i++)
        write_transfer(&rows, plan->chips[i].chip, &plan->chips[i].sequence.start_up.on, 0, 0);
    text_add(text, "    {0, 0, {0}, 0, 0%s},%s", rows.has_skip ? ", 0" : "", line_end);
}
