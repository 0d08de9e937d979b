#include "sim/encode/encode.h"

static const char opening[] =
    " *\n"
    " * Wait 1 ms after power-on. Then play lcd_start, with 1 ms after each transfer. To show a\n"
    " * picture, put it into a buffer of LCD_RAM_BYTES and play lcd_update.\n"
    " */\n"
    "#ifndef LCD_MAP_H\n"
    "#define LCD_MAP_H\n"
    "\n"
    "#include <stdint.h>\n"
    "\n"
    "struct lcd_transfer {\n"
    "    uint8_t to; /* the I2C address, or on SPI the number of the chip */\n"
    "    uint8_t head_count, head[5];\n"
    "    uint16_t first; /* of the buffer's bytes that follow the head */\n"
    "    uint8_t count;\n";

/* What differs where a transfer is not whole bytes. */
static const struct dialect {
    const char *member, *comment, *parameter, *argument, *ending;
} in_bytes = {"", "", "", "", "    {0, 0, {0}, 0, 0},\n};\n\n"},
  in_bits = {"    uint8_t skip;\n",
             " Send each from its MSB, but leave out the top\n * `skip` bits of the first.",
             ", uint8_t skip", ", list->skip", "    {0, 0, {0}, 0, 0, 0},\n};\n\n"};

static const struct dialect *dialect_of(const struct plan *plan)
{
    for (size_t i = 0; i < plan->count; i++)
        if (chip_takes_words(plan->chips[i].chip))
            return &in_bits;
    return &in_bytes;
}

static void write_player(const struct dialect *dialect, struct text *text)
{
    text_add(text,
             "/* Makes one whole transfer of at most 32 bytes.%s */\n"
             "typedef void lcd_sender(uint8_t to, const uint8_t *bytes, uint8_t count%s);\n"
             "\n"
             "static inline void lcd_play(const struct lcd_transfer *list, const uint8_t *ram, "
             "lcd_sender *send)\n"
             "{\n"
             "    for (; list->head_count > 0; list++) {\n"
             "        uint8_t bytes[32];\n"
             "        uint8_t count = 0;\n"
             "        for (uint8_t i = 0; i < list->head_count; i++)\n"
             "            bytes[count++] = list->head[i];\n"
             "        for (uint8_t i = 0; i < list->count; i++)\n"
             "            bytes[count++] = ram[list->first + i];\n"
             "        send(list->to, bytes, count%s);\n"
             "    }\n"
             "}\n",
             dialect->comment, dialect->parameter, dialect->argument);
}

static const char functions[] =
    "\n"
    "static inline void lcd_set(uint8_t *ram, unsigned byte, unsigned bit, int on)\n"
    "{\n"
    "    ram[byte] = (uint8_t)(on ? ram[byte] | 1U << bit : ram[byte] & ~(1U << bit));\n"
    "}\n"
    "\n"
    "/* As in LCD_SET(ram, BAT, 1). */\n"
    "#define LCD_SET(ram, label, on) lcd_set(ram, LCD_##label##_BYTE, LCD_##label##_BIT, on)\n\n";

static void write_transfer(const struct plan *plan, const struct chip *chip,
                           const struct script *head, size_t first, size_t count, struct text *text)
{
    if (head->length == 0)
        return;
    text_add(text, "    {0x%02X, %zu, {",
             chip_bus(chip) == BUS_I2C ? chip->i2c_address : chip->index, head->length);
    for (size_t i = 0; i < head->length; i++)
        text_add(text, "%s0x%02X", i ? ", " : "", head->bytes[i]);
    text_add(text, "}, %zu, %zu", first, count);
    text_add(text, dialect_of(plan) == &in_bits ? ", %u},\n" : "},\n", head->unsent_bits);
}

static void write_steps(const struct plan *plan, const struct planned_chip *planned,
                        struct text *text)
{
    for (size_t i = 0; i < START_UP_TRANSFERS; i++)
        for (unsigned again = 0; again <= (i == 0 && planned->chip->owes_first_nack); again++)
            write_transfer(plan, planned->chip, &planned->sequence.start_up.steps[i], 0, 0, text);
}

static void write_transfers(const struct plan *plan, struct text *text)
{
    const char *ending = dialect_of(plan)->ending;
    const struct planned_chip *const end = plan->chips + plan->count;
    const bool sets_mode = plan_changes_mode(plan);
    size_t first = 0;
    text_add(text, "static const struct lcd_transfer lcd_start[] = {\n");
    for (const struct planned_chip *planned = plan->chips; planned < end; planned++)
        write_steps(plan, planned, text);
    text_add(text, "%sstatic const struct lcd_transfer lcd_update[] = {\n", ending);
    for (const struct planned_chip *planned = plan->chips; planned < end; planned++) {
        if (sets_mode)
            write_steps(plan, planned, text);
        for (const struct ram_run *run = planned->sequence.runs;
             run < planned->sequence.runs + planned->sequence.run_count; first += run++->count)
            write_transfer(plan, planned->chip, &run->header, first, run->count, text);
    }
    for (const struct planned_chip *planned = plan->chips; planned < end; planned++)
        write_transfer(plan, planned->chip, &planned->sequence.start_up.on, 0, 0, text);
    text_add(text, "%s", ending);
}

/* Of any name, what may stand in an identifier or a comment. */
static struct element_name plain(const char *name)
{
    struct element_name plain = {{0}};
    for (size_t i = 0; name[i] && i + 1 < sizeof plain.text; i++)
        plain.text[i] = (char)(is_letter(name[i])  ? to_lower(name[i]) - 'a' + 'A'
                               : is_digit(name[i]) ? name[i]
                                                   : '_');
    return plain;
}

/* If a label has no letter or digit, or would clash with another, its COM and SEG are used. */
static struct element_name identifier_of(const struct scene *scene,
                                         const struct glass_element *element)
{
    const struct element_name name = plain(scene_label(scene, element->wiring).text);
    bool is_clear = name.text[strspn(name.text, "_")] != '\0';
    if (text_equal(name.text, element->label) || scene->glass->is_grid)
        return name;
    for (EACH_ELEMENT(other, scene->glass))
        is_clear &= other == element || !text_equal(plain(other->label).text, name.text);
    return is_clear ? name : plain(element_pins(scene->chips, element->wiring).text);
}

static void write_map(const struct plan *plan, struct text *text)
{
    const struct scene *scene = plan->scene;
    text_add(text, "#define LCD_RAM_BYTES %zu\n\n", plan_buffer_size(plan));
    for (EACH_ELEMENT(element, scene->glass)) {
        const unsigned place = plan_buffer_place(plan, element->wiring);
        if (place == NOT_IN_BUFFER)
            continue;
        const struct element_name name = identifier_of(scene, element);
        text_add(text, "#define LCD_%s_BYTE %u /* %s */\n#define LCD_%s_BIT %u\n", name.text,
                 place / 8, element_pins(scene->chips, element->wiring).text, name.text, place % 8);
    }
    text_add(text, "\n");
}

void encode_header(const struct plan *plan, struct text *text)
{
    text_add(text, "/*\n * Made by 'segsim encode --header', for:\n");
    for (size_t i = 0; i < plan->count; i++) {
        const char *relative = plan->chips[i].chip->part->stands_in_for;
        text_add(text, " *   %s, a %s, in %s with %s bias\n", plan->chips[i].chip->name,
                 plan->chips[i].chip->part->name, mux_name(plan->chips[i].sequence.drive.mux),
                 bias_name(plan->chips[i].sequence.drive.bias));
        if (relative)
            text_add(text, " *     by the data sheet of the %s\n", relative);
    }
    if (plan->clock_hz)
        text_add(text, " *   a clock of %u Hz on CLK\n", plan->clock_hz);
    text_add(text, "%s%s};\n\n", opening, dialect_of(plan)->member);
    write_transfers(plan, text);
    write_map(plan, text);
    write_player(dialect_of(plan), text);
    text_add(text, "%s", functions);
    if (glass_has_text(plan->scene->glass))
        encode_font(plan, text);
    text_add(text, "#endif\n");
}
