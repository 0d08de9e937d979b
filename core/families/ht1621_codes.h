/* Which command each code of an HT1621 or HT1622 is, and what its data sheet calls it. */
#ifndef CORE_FAMILIES_HT1621_CODES_H
#define CORE_FAMILIES_HT1621_CODES_H

#include "core/chip.h"

enum ht1621_command {
    SYS_DIS,
    SYS_EN,
    LCD_OFF,
    LCD_ON,
    TIMER_DIS,
    WDT_DIS,
    TIMER_EN,
    WDT_EN,
    TONE_OFF,
    TONE_ON,
    CLR_WDT,
    CLR_TIMER,
    XTAL,
    RC,
    EXT,
    BIAS_COM,
    TONE_4K,
    TONE_2K,
    IRQ_DIS,
    IRQ_EN,
    RATE,
    TEST,
    NORMAL,
    NO_COMMAND,
};

static inline bool is_ht1622(const struct chip *chip)
{
    return chip->part->variant == VARIANT_HT1622;
}

enum ht1621_command ht1621_command_of(const struct chip *chip, unsigned code);
void ht1621_explain(const struct chip *chip, enum ht1621_command command, unsigned code);

#endif
