#include "frontends/stm32/families/part.h"

#include "support/text.h"

#include <string.h>

extern const struct stm32_family stm32f0, stm32f1, stm32f3, stm32f4, stm32g0, stm32l0, stm32l1,
    stm32l4, stm32u5;

const struct stm32_family *const stm32_families[] = {
    &stm32f0, &stm32f1, &stm32f3, &stm32f4, &stm32g0, &stm32l0, &stm32l1, &stm32l4, &stm32u5};
const size_t stm32_family_count = COUNT_OF(stm32_families);

/* By the letter or digit that gives the size in an order code, as the e in stm32l452ret6. */
static uint32_t flash_bytes_of(char code)
{
    static const char codes[] = "3468bzcdefghij";
    static const uint16_t kib[] = {8,   16,  32,  64,   128,  192,  256,
                                   384, 512, 768, 1024, 1536, 2048, 4096};
    const char *found = code ? strchr(codes, code) : NULL;
    return found ? KIB(kib[found - codes]) : 0;
}

enum likelihood part_is_among(const struct stm32_part *part, const char *parts)
{
    enum likelihood best = IS_NOT;
    do {
        const size_t length = strcspn(parts, ",");
        enum likelihood match = length <= strlen(part->code) ? IS : MAY_BE;
        for (size_t i = 0; i < length && part->code[i]; i++)
            if (parts[i] != '?' && parts[i] != part->code[i])
                match = IS_NOT;
        best = match > best ? match : best;
        parts += length;
    } while (*parts++ == ',');
    return best;
}

static void apply(struct stm32_part *part, const struct subfamily *row)
{
    part->flash_page_bytes = row->flash_page_bytes ? row->flash_page_bytes : part->flash_page_bytes;
    part->ram_bytes = row->ram_bytes ? row->ram_bytes : part->ram_bytes;
    part->cal_celsius = row->cal_celsius ? row->cal_celsius : part->cal_celsius;
    part->dma_irqs[1] = row->dma2_irqs[0] ? row->dma2_irqs : part->dma_irqs[1];
    part->has_cselr &= !row->lacks_cselr;
}

/* Where several subfamilies have the part, the last one counts. */
static struct stm32_part part_in(const struct stm32_family *family, const char *code)
{
    struct stm32_part part = {.family = family,
                              .flash_page_bytes = family->flash_page_bytes,
                              .ram_bytes = family->ram_bytes,
                              .cal_celsius = family->calibration.celsius,
                              .dma_irqs = {family->dma_irqs[0], family->dma_irqs[1]},
                              .has_cselr = family->has_cselr};
    for (size_t i = 0; i + 1 < sizeof part.code && code[i]; i++)
        part.code[i] = to_lower(code[i]);
    const uint32_t bytes = flash_bytes_of(part.code[3]);
    part.flash_bytes = bytes && bytes < family->flash_bytes ? bytes : family->flash_bytes;
    for (const struct subfamily *row = family->subfamilies; row->parts; row++) {
        const enum likelihood match = part_is_among(&part, row->parts);
        if (match == IS)
            apply(&part, row);
        if (row->flash_page_bytes && match != IS_NOT)
            part.page_is_assumed = match == MAY_BE;
    }
    return part;
}

bool part_find(const char *name, struct stm32_part *part, struct error *error)
{
    /* Its order codes are as the STM32F103's. The GD32F130 and F150 are other designs. */
    if (name && text_after(name, gd32f103.name)) {
        *part = part_in(&gd32f103, name + strlen("gd32f1"));
        return true;
    }
    for (size_t i = 0; name && i < stm32_family_count; i++) {
        const char *code = text_after(name, stm32_families[i]->name);
        if (code) {
            *part = part_in(stm32_families[i], code);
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
