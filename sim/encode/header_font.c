#include "sim/encode/encode.h"

#include "sim/glass/font.h"

enum {
    FIRST_CODE = ' ',
    CODES = 96,
    DEGREE_CODE = 0x7F, /* in place of DEL */
    DEGREE = 0xB0,
    MAX_SLOTS = 32,
};

/* The kinds of element that characters have, by their strokes. A form has a bit for each. */
struct slots {
    unsigned count;
    unsigned strokes[MAX_SLOTS];
};

static struct slots list_slots(const struct glass *glass)
{
    struct slots slots = {0};
    for (unsigned stroke = 0; stroke <= SEGSIM_STROKE_D2; stroke++) {
        for (EACH_ELEMENT(element, glass)) {
            bool is_new = element->shape == SHAPE_STROKE &&
                          (element->strokes & -element->strokes) == 1U << stroke;
            for (unsigned i = 0; i < slots.count; i++)
                is_new &= slots.strokes[i] != element->strokes;
            if (is_new && slots.count < MAX_SLOTS)
                slots.strokes[slots.count++] = element->strokes;
        }
    }
    return slots;
}

static uint32_t slots_of(const struct slots *slots, unsigned strokes)
{
    uint32_t set = 0;
    for (unsigned i = 0; i < slots->count; i++)
        set |= (uint32_t)((slots->strokes[i] & strokes) != 0) << i;
    return set;
}

static void make_font(const struct glass *glass, const struct slots *slots, size_t place,
                      uint32_t forms[CODES])
{
    for (unsigned i = 0; i < CODES; i++) {
        const unsigned code = FIRST_CODE + i;
        unsigned strokes = 0;
        const bool exists = code != '.' && code != ':' &&
                            font_strokes(glass, &glass->characters[place],
                                         code == DEGREE_CODE ? DEGREE : code, &strokes);
        forms[i] = exists ? slots_of(slots, strokes) : 0;
    }
}

/* Writes each font that differs from that of the character before, and notes whose it is. */
static void write_fonts(const struct glass *glass, const struct slots *slots, unsigned *font_of,
                        struct text *text)
{
    static const char *const separators[] = {" ", " \\\n     "};
    const int digits = (int)(slots->count + 3) / 4;
    uint32_t last[CODES];
    unsigned count = 0;
    text_add(text, "/*\n"
                   " * The strokes of each ASCII character from ' ' on, or 0 if the glass cannot\n"
                   " * show it. Bit i stands for strokes[i] in lcd_characters.\n"
                   " */\n"
                   "#define LCD_MAP_FONTS { \\\n");
    for (size_t place = 0; place < glass->character_count; place++) {
        uint32_t forms[CODES];
        make_font(glass, slots, place, forms);
        const bool is_new = count == 0 || memcmp(forms, last, sizeof forms) != 0;
        count += is_new;
        font_of[place] = count - 1;
        memcpy(last, forms, sizeof last);
        for (unsigned i = 0; is_new && i < CODES; i++)
            text_add(text, "%s0x%0*X,", i ? separators[i % 8 == 0] : "    {", digits, forms[i]);
        text_add(text, "%s", is_new ? "}, \\\n" : "");
    }
    text_add(text, "}\nLCD_MAP_TABLE(lcd_form, lcd_fonts, [][%d], LCD_MAP_FONTS);\n\n", CODES);
}

static void write_characters(const struct plan *plan, const struct slots *slots,
                             const unsigned *font_of, struct text *text)
{
    const struct glass *glass = plan->scene->glass;
    text_add(text, "/*\n"
                   " * Each character of the glass, in reading order: its index in lcd_fonts, and\n"
                   " * each stroke's place in the buffer as 8 * byte + bit, or 0xFFFF for none.\n"
                   " */\n"
                   "struct lcd_map_character {\n    uint16_t font, strokes[LCD_STROKES];\n};\n"
                   "#define LCD_MAP_CHARACTERS { \\\n");
    for (size_t place = 0; place < glass->character_count; place++) {
        text_add(text, "    {%u, {", font_of[place]);
        for (unsigned slot = 0; slot < slots->count; slot++) {
            unsigned at = NOT_IN_BUFFER;
            for (EACH_ELEMENT(element, glass))
                if (element->shape == SHAPE_STROKE && element->place == place &&
                    element->strokes == slots->strokes[slot])
                    at = plan_buffer_place(plan, element->wiring);
            text_add(text, at == NOT_IN_BUFFER ? "%s0x%X" : "%s%u", slot ? ", " : "", at);
        }
        text_add(text, "}}, \\\n");
    }
    text_add(text, "}\nLCD_MAP_TABLE(struct lcd_map_character, lcd_characters, [LCD_CHARACTERS], "
                   "LCD_MAP_CHARACTERS);\n\n");
}

static const char functions[] =
    "static inline lcd_form lcd_form_of(unsigned place, char character)\n"
    "{\n"
    "    const unsigned index = (unsigned char)character - (unsigned)' ';\n"
    "    uint16_t font;\n"
    "    lcd_form form = 0;\n"
    "    LCD_MAP_READ(font, LCD_MAP_FLASH(lcd_characters)[place].font);\n"
    "    if (index < 96)\n"
    "        LCD_MAP_READ(form, LCD_MAP_FLASH(lcd_fonts)[font][index]);\n"
    "    return form;\n"
    "}\n"
    "\n"
    "static inline void lcd_put(uint8_t *ram, unsigned place, lcd_form form)\n"
    "{\n"
    "    for (unsigned i = 0; i < LCD_STROKES; i++) {\n"
    "        uint16_t at;\n"
    "        LCD_MAP_READ(at, LCD_MAP_FLASH(lcd_characters)[place].strokes[i]);\n"
    "        if (at != 0xFFFF)\n"
    "            lcd_set(ram, at / 8U, at % 8U, (int)(form >> i & 1));\n"
    "    }\n"
    "}\n"
    "\n"
    "/*\n"
    " * Puts a text into the buffer from character `place` on, counted from 0, and blanks\n"
    " * the rest. A point or a colon joins the character before it.\n"
    " */\n"
    "static inline void lcd_print(uint8_t *ram, unsigned place, const char *text)\n"
    "{\n"
    "    for (; place < LCD_CHARACTERS; place++) {\n"
    "        lcd_form form = *text && *text != '.' && *text != ':' ? lcd_form_of(place, *text++) : "
    "0;\n"
    "        if (*text == '.')\n"
    "            form |= LCD_POINT, text++;\n"
    "        if (*text == ':')\n"
    "            form |= LCD_COLON, text++;\n"
    "        lcd_put(ram, place, form);\n"
    "    }\n"
    "}\n\n";

void encode_font(const struct plan *plan, struct text *text)
{
    const struct glass *glass = plan->scene->glass;
    const struct slots slots = list_slots(glass);
    unsigned font_of[MAX_CHARACTER_NUMBER + 1];
    text_add(text,
             "#define LCD_CHARACTERS %zu\n#define LCD_STROKES %u\n#define LCD_POINT 0x%XU\n#define "
             "LCD_COLON 0x%XU\n#define LCD_DEGREE \"\\177\"\n\ntypedef uint%d_t lcd_form;\n\n",
             glass->character_count, slots.count, slots_of(&slots, STROKE(DP)),
             slots_of(&slots, STROKE(COLON)),
             slots.count <= 8    ? 8
             : slots.count <= 16 ? 16
                                 : 32);
    write_fonts(glass, &slots, font_of, text);
    write_characters(plan, &slots, font_of, text);
    text_add(text, "%s", functions);
}
