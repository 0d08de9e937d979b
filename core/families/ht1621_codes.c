#include "core/families/ht1621_codes.h"

/* The first row that fits counts. Pages 12 and 13 of both. */
enum ht1621_command ht1621_command_of(const struct chip *chip, unsigned code)
{
    enum {
        HT1621 = VARIANT_HT1621,
        HT1622 = VARIANT_HT1622,
        BOTH = HT1621 | HT1622,
    };
    static const struct {
        uint8_t opcode, mask, variants;
        enum ht1621_command command;
    } rows[] = {
        {0x00, 0xFF, BOTH, SYS_DIS},     {0x01, 0xFF, BOTH, SYS_EN},
        {0x02, 0xFF, BOTH, LCD_OFF},     {0x03, 0xFF, BOTH, LCD_ON},
        {0x04, 0xFF, BOTH, TIMER_DIS},   {0x05, 0xFF, BOTH, WDT_DIS},
        {0x06, 0xFF, BOTH, TIMER_EN},    {0x07, 0xFF, BOTH, WDT_EN},
        {0x08, 0xFF, BOTH, TONE_OFF},    {0x09, 0xFF, HT1621, TONE_ON},
        {0x0C, 0xFF, HT1621, CLR_TIMER}, {0x0D, 0xFF, BOTH, CLR_TIMER},
        {0x0E, 0xFF, HT1621, CLR_WDT},   {0x0F, 0xFF, BOTH, CLR_WDT},
        {0x14, 0xFC, HT1621, XTAL},      {0x18, 0xFC, BOTH, RC},
        {0x1C, 0xFC, BOTH, EXT},         {0x20, 0xF8, HT1621, BIAS_COM},
        {0x28, 0xFC, HT1621, BIAS_COM},  {0x40, 0xE0, BOTH, TONE_4K},
        {0x60, 0xF0, BOTH, TONE_2K},     {0x70, 0xF0, HT1621, TONE_2K},
        {0x80, 0xE8, BOTH, IRQ_DIS},     {0x88, 0xE8, BOTH, IRQ_EN},
        {0xA0, 0xE8, BOTH, RATE},        {0xA8, 0xE8, HT1621, RATE},
        {0xE0, 0xFF, BOTH, TEST},        {0xE3, 0xFF, BOTH, NORMAL},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        if ((code & rows[i].mask) == rows[i].opcode && (rows[i].variants & chip->part->variant))
            return rows[i].command;
    return NO_COMMAND;
}

void ht1621_explain(const struct chip *chip, enum ht1621_command command, unsigned code)
{
    if (command == BIAS_COM)
        CHIP_EXPLAIN(chip, "BIAS %{1/2|1/3}, %d commons", bit(code, 0), 2 + bits(code, 3, 2));
    else if (command == RATE)
        CHIP_EXPLAIN(chip, "F%d", 1 << bits(code, 2, 0));
    else if (command == RC || command == EXT)
        CHIP_EXPLAIN(chip, "%{RC|EXT} %{256K|32K}", command == EXT, is_ht1622(chip));
    else
        CHIP_EXPLAIN(chip,
                     "%{SYS DIS|SYS EN|LCD OFF|LCD ON|TIMER DIS|WDT DIS|TIMER EN|WDT EN|TONE OFF|"
                     "TONE ON|CLR WDT|CLR TIMER|XTAL 32K||||TONE 4K|TONE 2K|IRQ DIS|IRQ EN||TEST|"
                     "NORMAL|not a command}",
                     command);
}
