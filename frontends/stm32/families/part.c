#include "frontends/stm32/families/part.h"

#include "support/text.h"

#include <string.h>
#include <strings.h>

extern const struct stm32_family stm32f0, stm32f1, stm32f3, stm32f4, stm32g0, stm32l0, stm32l1,
    stm32l4, stm32u5;

const struct stm32_family *const stm32_families[] = {
    &stm32f0, &stm32f1, &stm32f3, &stm32f4, &stm32g0, &stm32l0, &stm32l1, &stm32l4, &stm32u5};
const size_t stm32_family_count = COUNT_OF(stm32_families);

/* By the letter or digit that gives the size in an order code, as the E in STM32L452RET6. */
static uint32_t flash_bytes_of(char code)
{
    static const char codes[] = "3468bzcdefghij";
    static const uint16_t kib[] = {8,   16,  32,  64,   128,  192,  256,
                                   384, 512, 768, 1024, 1536, 2048, 4096};
    const char *found = code ? strchr(codes, to_lower(code)) : NULL;
    return found ? KIB(kib[found - codes]) : 0;
}

static bool is_in(const struct subfamily *row, const char *name, uint32_t flash_bytes)
{
    return strncasecmp(name, row->first, strlen(row->first)) >= 0 &&
           strncasecmp(name, row->last, strlen(row->last)) <= 0 &&
           (!row->max_flash_bytes || flash_bytes <= row->max_flash_bytes);
}

/* Where several subfamilies have the part, the last one counts. */
static struct stm32_part part_in(const struct stm32_family *family, const char *name)
{
    const char *rest = name + strlen(family->name);
    const uint32_t bytes = strlen(rest) > 3 ? flash_bytes_of(rest[3]) : 0;
    struct stm32_part part = {family,
                              bytes && bytes < family->flash_bytes ? bytes : family->flash_bytes,
                              family->flash_page_bytes, family->ram_bytes, NULL};
    for (const struct subfamily *row = family->subfamilies; row->first; row++) {
        if (!is_in(row, name, part.flash_bytes))
            continue;
        part.flash_page_bytes =
            row->flash_page_bytes ? row->flash_page_bytes : part.flash_page_bytes;
        part.ram_bytes = row->ram_bytes ? row->ram_bytes : part.ram_bytes;
        part.rtc = row->rtc ? row->rtc : part.rtc;
    }
    return part;
}

bool part_find(const char *name, struct stm32_part *part, struct error *error)
{
    for (size_t i = 0; name && i < stm32_family_count; i++) {
        if (text_after(name, stm32_families[i]->name)) {
            *part = part_in(stm32_families[i], name);
            return true;
        }
    }
    struct text names = {0};
    for (size_t i = 0; i < stm32_family_count; i++)
        text_add(&names, "%s%s",
                 i == 0                       ? ""
                 : i + 1 < stm32_family_count ? ", "
                                              : " or ",
                 stm32_families[i]->name);
    if (name)
        error_set(error, "--mcu: '%.40s' is not modelled; name %s, or an order code in one", name,
                  text_chars(&names));
    else
        error_set(error, "stm32 needs --mcu: an order code such as stm32l452re, or %s",
                  text_chars(&names));
    text_free(&names);
    return false;
}
