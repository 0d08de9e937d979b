/* What --mcu names: a family, or an order code in it. */
#ifndef FRONTENDS_STM32_FAMILIES_PART_H
#define FRONTENDS_STM32_FAMILIES_PART_H

#include "frontends/stm32/families/family.h"
#include "support/error.h"

struct stm32_part {
    const struct stm32_family *family;
    char line[5]; /* "l452", as far as it was given */
    uint32_t flash_bytes;
};

enum {
    FAMILY_COUNT = 9
};
extern const struct stm32_family *const stm32_families[FAMILY_COUNT];

bool part_find(const char *name, struct stm32_part *part, struct error *error);

#endif
