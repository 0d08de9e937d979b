/* The state of an HT1621 or HT1622, and the commands that change it. */
#ifndef CORE_FAMILIES_HT1621_COMMANDS_H
#define CORE_FAMILIES_HT1621_COMMANDS_H

#include "core/chip.h"

enum ht1621_phase {
    AWAITING_ID,
    COMMANDS,
    AWAITING_ADDRESS,
    DATA,
    IGNORING,
};

/* The settings that commands switch on and off. With neither XTAL nor EXT, the clock is RC. */
enum ht1621_flag {
    SYS_EN = 1 << 0,
    LCD_ON = 1 << 1,
    XTAL = 1 << 2,
    EXT = 1 << 3,
    TIMER_EN = 1 << 4,
    WDT_EN = 1 << 5,
    IRQ_EN = 1 << 6,
    TONE_ON = 1 << 7,
    TONE_2K = 1 << 8,
};

struct ht1621 {
    enum ht1621_phase phase;
    uint8_t id, address;
    bool has_whole_word; /* a command or a nibble, in this transfer */

    unsigned flags;
    uint8_t bias_com; /* the whole code; 0 until there has been one */
    uint8_t rate;     /* the time base runs at 2^rate Hz */
    /* The system clock's count when a period of the time base began, and the WDT's count then. */
    int64_t base_origin, wdt_periods;
};

static inline bool is_ht1622(const struct chip *chip)
{
    return chip->part->variant == VARIANT_HT1622;
}

static inline bool is_set(const struct chip *chip, enum ht1621_flag flag)
{
    return ((const struct ht1621 *)chip->decoder)->flags & flag;
}

void ht1621_reset(struct chip *chip);
void ht1621_run_command(struct chip *chip, unsigned code);
enum logic ht1621_output(const struct chip *chip, enum timer_pin pin);
int64_t ht1621_next_output_change_ns(const struct chip *chip);

#endif
