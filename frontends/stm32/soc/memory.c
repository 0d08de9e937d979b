#include "frontends/stm32/soc/memory.h"

#include <stdlib.h>
#include <string.h>

#define FACTORY_BYTES KIB(64)

static void put_word(struct stm32_memory *memory, uint32_t address, unsigned size, uint32_t value)
{
    put_bytes(memory_at(memory, address, size), size, value);
}

static uint32_t reading(const struct calibration *cal, double volts)
{
    return (uint32_t)(volts * 1000 / cal->millivolts * (double)low_bits(cal->bits) + 0.5);
}

static void write_factory_words(struct stm32_memory *memory, const struct stm32_part *part,
                                uint32_t lower_by)
{
    const struct stm32_family *family = part->family;
    const struct calibration *cal = &family->calibration;
    static const uint32_t uid[] = {0x00210042, 0x53454701, 0x2053494D};
    for (size_t i = 0; i < COUNT_OF(uid); i++)
        put_word(memory, family->signature.uid[i] - lower_by, 4, uid[i]);
    put_word(memory, family->signature.flash_size - lower_by, 2, part->flash_bytes / 1024);
    if (!cal->vrefint_cal)
        return;
    put_word(memory, cal->vrefint_cal - lower_by, 2, reading(cal, VREFINT_VOLTS));
    put_word(memory, cal->ts_cal[0] - lower_by, 2, reading(cal, SENSOR_VOLTS(30)));
    put_word(memory, cal->ts_cal[1] - lower_by, 2, reading(cal, SENSOR_VOLTS(part->cal_celsius)));
}

bool memory_open(struct stm32_memory *memory, const struct stm32_part *part, struct error *error)
{
    const struct stm32_family *family = part->family;
    *memory = (struct stm32_memory){
        .areas = {[AREA_RAM] = {RAM_BASE, part->ram_bytes, NULL},
                  [AREA_OTHER_RAM] = {family->other_ram.base, family->other_ram.size, NULL},
                  [AREA_FLASH] = {FLASH_BASE, part->flash_bytes, NULL},
                  [AREA_EEPROM] = {EEPROM_BASE, family->eeprom_bytes, NULL},
                  [AREA_FACTORY] = {family->signature.uid[0] / FACTORY_BYTES * FACTORY_BYTES,
                                    FACTORY_BYTES, NULL}}};
    for (struct memory_area *area = memory->areas; area < memory->areas + AREA_COUNT; area++)
        if (!(area->bytes = calloc((size_t)area->size + 1, 1)))
            return FAIL_MEMORY(error);
    if (!family->flash_erases_to_zero)
        memset(memory->areas[AREA_FLASH].bytes, 0xFF, part->flash_bytes);
    memset(memory->areas[AREA_FACTORY].bytes, 0xFF, FACTORY_BYTES);
    write_factory_words(memory, part, 0);
    if (family->factory_copy_below)
        write_factory_words(memory, part, family->factory_copy_below);
    return true;
}

void memory_close(struct stm32_memory *memory)
{
    for (size_t i = 0; i < AREA_COUNT; i++)
        free(memory->areas[i].bytes);
}

static uint8_t *find(const struct stm32_memory *memory, size_t areas, uint32_t address,
                     uint32_t count)
{
    for (const struct memory_area *area = memory->areas; area < memory->areas + areas; area++)
        if (address - area->base < area->size && count <= area->size - (address - area->base))
            return area->bytes + (address - area->base);
    return NULL;
}

uint8_t *memory_at(const struct stm32_memory *memory, uint32_t address, uint32_t count)
{
    const bool is_mirror = address < memory->areas[AREA_FLASH].size;
    return find(memory, AREA_COUNT, is_mirror ? address + FLASH_BASE : address, count);
}

uint8_t *memory_ram_at(const struct stm32_memory *memory, uint32_t address, uint32_t count)
{
    return find(memory, AREA_FLASH, address, count);
}

uint32_t memory_read(const struct stm32_memory *memory, uint32_t address, unsigned size)
{
    const uint8_t *bytes = memory_at(memory, address, size);
    return bytes ? get_bytes(bytes, size) : 0;
}
