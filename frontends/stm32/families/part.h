/* What --mcu names: a family, or an order code in it. Only the code's line and flash size count. */
#ifndef FRONTENDS_STM32_FAMILIES_PART_H
#define FRONTENDS_STM32_FAMILIES_PART_H

#include "frontends/stm32/families/family.h"
#include "support/error.h"

struct stm32_part {
    const struct stm32_family *family;
    char code[5]; /* in lower case, what follows the family's name, as far as the flash's size */
    uint32_t flash_bytes, flash_page_bytes, ram_bytes;
    unsigned cal_celsius;
    const uint8_t *dma_irqs[2];
    bool has_cselr;
    bool page_is_assumed; /* the name is too short to give the flash's pages */
};

enum likelihood {
    IS_NOT,
    MAY_BE, /* the name is too short to tell */
    IS
};

extern const struct stm32_family *const stm32_families[];
extern const size_t stm32_family_count;
extern const struct stm32_family gd32f103; /* GigaDevice's relative of the STM32F103 */

bool part_find(const char *name, struct stm32_part *part, struct error *error);
/* Whether the part is among those, which are written as family.h says. */
enum likelihood part_is_among(const struct stm32_part *part, const char *parts);

#endif
