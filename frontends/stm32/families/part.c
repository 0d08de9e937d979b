#include "frontends/stm32/families/part.h"

#include "support/text.h"

#include <string.h>

#define FAMILY_NAMES                                                                               \
    "stm32f0, stm32f1, stm32f3, stm32f4, stm32g0, stm32l0, stm32l1, stm32l4 or stm32u5"

const struct stm32_family *const stm32_families[FAMILY_COUNT] = {
    &stm32f0, &stm32f1, &stm32f3, &stm32f4, &stm32g0, &stm32l0, &stm32l1, &stm32l4, &stm32u5};

/* In STM32L452RET6 it is the E. */
static uint32_t flash_bytes_of(char code)
{
    static const char codes[] = "3468bzcdefghij";
    static const uint16_t kib[] = {8,   16,  32,  64,   128,  192,  256,
                                   384, 512, 768, 1024, 1536, 2048, 4096};
    const char *found = code ? strchr(codes, to_lower(code)) : NULL;
    return found ? KIB(kib[found - codes]) : 0;
}

bool part_find(const char *name, struct stm32_part *part, struct error *error)
{
    if (!name)
        return FAIL(error,
                    "stm32 needs --mcu: an order code such as stm32l452re, or " FAMILY_NAMES);
    for (size_t i = 0; i < FAMILY_COUNT; i++) {
        const char *rest = text_after(name, stm32_families[i]->name);
        if (!rest)
            continue;
        const uint32_t bytes = strlen(rest) > 3 ? flash_bytes_of(rest[3]) : 0;
        *part = (struct stm32_part){stm32_families[i], "", stm32_families[i]->flash_bytes};
        if (bytes && bytes < part->flash_bytes)
            part->flash_bytes = bytes;
        for (size_t n = 0; n < 4 && rest[(ptrdiff_t)n - 2]; n++)
            part->line[n] = to_lower(rest[(ptrdiff_t)n - 2]);
        return true;
    }
    return FAIL(error,
                "--mcu: '%.40s' is not modelled; name " FAMILY_NAMES ", or an order code in one",
                name);
}
