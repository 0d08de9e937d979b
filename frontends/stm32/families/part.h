/* What --mcu names: a family, or an order code in it. Only the code's line and flash size count. */
#ifndef FRONTENDS_STM32_FAMILIES_PART_H
#define FRONTENDS_STM32_FAMILIES_PART_H

#include "frontends/stm32/families/family.h"
#include "support/error.h"

struct stm32_part {
    const struct stm32_family *family;
    uint32_t flash_bytes, flash_page_bytes, ram_bytes;
    const struct peripheral_version *rtc; /* in place of the family's, or NULL */
};

extern const struct stm32_family *const stm32_families[];
extern const size_t stm32_family_count;

bool part_find(const char *name, struct stm32_part *part, struct error *error);

#endif
