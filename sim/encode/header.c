/* The C header for firmware: its frame, its transfers, and the functions that send them. */
#include "sim/encode/encode.h"

/*
 * A program may read the tables by name, and may give lcd_play() a list of its own. Both would go
 * wrong silently on an AVR if the named tables were in flash, so each has a copy there.
 */
static const char opening[] =
    " *\n"
    " * Write a function `send` of the type lcd_sender, and keep a buffer ram[LCD_RAM_BYTES].\n"
    " * Wait 1 ms after power-on, and call lcd_play(lcd_start, ram, send), with 1 ms after each\n"
    " * transfer. To show a picture, put it into the buffer and then call\n"
    " * lcd_play(lcd_update, ram, send).\n"
    " */\n"
    "#ifndef LCD_MAP_H\n"
    "#define LCD_MAP_H\n"
    "\n"
    "#include <stdint.h>\n"
    "\n"
    "/*\n"
    " * On an AVR each table has a copy in flash, which the functions below read. The table\n"
    " * takes RAM only if your program reads it. `mark` keeps avr-gcc from merging the two.\n"
    " */\n"
    "#ifdef __AVR__\n"
    "#include <avr/pgmspace.h>\n"
    "#define LCD_MAP_TABLE(type, name, size, rows) \\\n"
    "    static const type name size __attribute__((unused)) = rows; \\\n"
    "    static const struct { __typeof__(name) copy; uint8_t mark; } name##_P PROGMEM = {rows, "
    "1}\n"
    "#define LCD_MAP_FLASH(name) name##_P.copy\n"
    "#define LCD_MAP_READ(to, from) memcpy_P(&(to), &(from), sizeof(to))\n"
    "#define LCD_MAP_INLINE static inline __attribute__((always_inline))\n"
    "#else\n"
    "#define LCD_MAP_TABLE(type, name, size, rows) static const type name size = rows\n"
    "#define LCD_MAP_FLASH(name) name\n"
    "#define LCD_MAP_READ(to, from) ((to) = (from))\n"
    "#define LCD_MAP_INLINE static inline\n"
    "#endif\n"
    "\n";

static void write_transfers(const struct plan *plan, struct text *text)
{
    text_add(text, "#define LCD_MAP_START { \\\n");
    c_source_transfers(plan, LIST_START, " \\\n", text);
    text_add(text, "}\nLCD_MAP_TABLE(struct lcd_transfer, lcd_start, [], LCD_MAP_START);\n\n"
                   "#define LCD_MAP_UPDATE { \\\n");
    c_source_transfers(plan, LIST_UPDATE, " \\\n", text);
    text_add(text, "}\nLCD_MAP_TABLE(struct lcd_transfer, lcd_update, [], LCD_MAP_UPDATE);\n\n");
}

static void write_player(bool has_skip, struct text *text)
{
    text_add(text,
             "/* Your function, which sends one whole transfer of at most 32 bytes.%s */\n"
             "typedef void lcd_sender(uint8_t to, const uint8_t *bytes, uint8_t count%s);\n"
             "\n"
             "static inline void lcd_map_play(const struct lcd_transfer *list, uint8_t in_flash,\n"
             "                                const uint8_t *ram, lcd_sender *send)\n"
             "{\n"
             "    for (;; list++) {\n"
             "        struct lcd_transfer transfer;\n"
             "        uint8_t bytes[32];\n"
             "        uint8_t count = 0;\n"
             "        if (in_flash)\n"
             "            LCD_MAP_READ(transfer, *list);\n"
             "        else\n"
             "            transfer = *list;\n"
             "        if (transfer.head_count == 0)\n"
             "            return;\n"
             "        for (uint8_t i = 0; i < transfer.head_count; i++)\n"
             "            bytes[count++] = transfer.head[i];\n"
             "        for (uint8_t i = 0; i < transfer.count; i++)\n"
             "            bytes[count++] = ram[transfer.first + i];\n"
             "        send(transfer.to, bytes, count%s);\n"
             "    }\n"
             "}\n"
             "\n"
             "/* Sends a list of transfers, such as lcd_start or lcd_update. */\n"
             "LCD_MAP_INLINE void lcd_play(const struct lcd_transfer *list, const uint8_t *ram, "
             "lcd_sender *send)\n"
             "{\n"
             "    if (list == lcd_start)\n"
             "        lcd_map_play(LCD_MAP_FLASH(lcd_start), 1, ram, send);\n"
             "    else if (list == lcd_update)\n"
             "        lcd_map_play(LCD_MAP_FLASH(lcd_update), 1, ram, send);\n"
             "    else\n"
             "        lcd_map_play(list, 0, ram, send);\n"
             "}\n",
             has_skip ? " It sends each byte MSB\n * first, but leaves out the top `skip` bits of "
                        "the first byte."
                      : "",
             has_skip ? ", uint8_t skip" : "", has_skip ? ", transfer.skip" : "");
}

static const char functions[] =
    "\n"
    "static inline void lcd_set(uint8_t *ram, unsigned byte, unsigned bit, int on)\n"
    "{\n"
    "    ram[byte] = (uint8_t)(on ? ram[byte] | 1U << bit : ram[byte] & ~(1U << bit));\n"
    "}\n"
    "\n"
    "/* Switches one element of the buffer on or off, as in LCD_SET(ram, BAT, 1). */\n"
    "#define LCD_SET(ram, label, on) lcd_set(ram, LCD_##label##_BYTE, LCD_##label##_BIT, on)\n\n";

bool encode_header(const struct plan *plan, struct text *text, struct error *error)
{
    text_add(text, "/*\n * Made by 'segsim encode --header', for:\n");
    c_source_chips(plan, text);
    text_add(text, "%s", opening);
    c_source_transfer_type(plan, text);
    write_transfers(plan, text);
    text_add(text, "#define LCD_RAM_BYTES %zu\n\n", plan_buffer_size(plan));
    if (!encode_macros(plan, text, error))
        return false;
    write_player(plan_takes_words(plan), text);
    text_add(text, "%s", functions);
    if (glass_has_text(plan->scene->glass))
        encode_font(plan, text);
    text_add(text, "#endif\n");
    return true;
}
