#include "frontends/stm32/peripherals/system/flash.h"

#include "frontends/stm32/soc/peripheral_models.h"

#include <string.h>

enum {
    ACR = 0x00,
    AR = 0x14,
    PG = 0,
    PER = 1
};
/* The L0 and L1. */
enum {
    PECR = 0x04,
    PEKEYR = 0x0C,
    OPTKEYR = 0x14,
    L0_SR = 0x18,
    PELOCK = 0,
    PRGLOCK = 1,
    OPTLOCK = 2,
    ERASE = 9,
    L0_IDLE = 0xC,
    L0_EOP = 2
};

#define KEY2 UINT32_C(0xCDEF89AB)

struct layout {
    uint8_t keyr, sr, cr, strt, lock, eop;
};

static struct layout layout_of(const struct peripheral *flash)
{
    if (flash->unit.kind == KIND_FLASH_F1)
        return (struct layout){0x04, 0x0C, 0x10, 6, 7, 5};
    if (flash->unit.kind == KIND_FLASH_F4)
        return (struct layout){0x04, 0x0C, 0x10, 16, 31, 0};
    return flash->soc->family == &stm32u5 ? (struct layout){0x08, 0x20, 0x28, 16, 31, 0}
                                          : (struct layout){0x08, 0x10, 0x14, 16, 31, 0};
}

static void erase(struct soc *soc, uint32_t offset, uint32_t size)
{
    uint8_t *bytes = memory_at(&soc->memory, FLASH_BASE + offset / size * size, size);
    if (bytes)
        memset(bytes, soc->family->eeprom_bytes ? 0 : 0xFF, size);
}

/* The F4 has four sectors of 16 KiB, one of 64 and the rest of 128, in each MiB. */
static void erase_sector(struct soc *soc, unsigned snb)
{
    const unsigned n = snb % 16;
    erase(soc,
          snb / 16 * KIB(1024) + (n < 4    ? n * KIB(16)
                                  : n == 4 ? KIB(64)
                                           : (n - 4) * KIB(128)),
          n < 4    ? KIB(16)
          : n == 4 ? KIB(64)
                   : KIB(128));
}

static void erase_page(struct peripheral *flash, uint32_t cr)
{
    struct soc *soc = flash->soc;
    const uint32_t bytes = soc->part.flash_bytes;
    if (flash->unit.kind == KIND_FLASH_F4) {
        erase_sector(soc, bits(cr, 7, 3));
    } else if (flash->unit.kind == KIND_FLASH_F1) {
        const bool is_small =
            soc->family == &stm32f1
                ? bytes <= KIB(128)
                : soc->family == &stm32f0 && bytes <= KIB(64) && soc->part.line[2] != '7';
        erase(soc, REG(flash, AR) - FLASH_BASE,
              is_small || REG(flash, AR) & KIB(1) ? KIB(1) : KIB(2));
    } else {
        const uint32_t page = soc->family == &stm32u5 ? KIB(8) : KIB(2);
        const bool second_bank = bit(cr, soc->family == &stm32g0 ? 13 : 11);
        erase(soc, second_bank * bytes / 2 + bits(cr, 10, 3) * page, page);
    }
}

/* EOP needs EOPIE, except on the oldest. */
static void finish(struct peripheral *flash)
{
    const struct layout layout = layout_of(flash);
    if (flash->unit.kind == KIND_FLASH_F1 || bit(REG(flash, layout.cr), 24))
        REG(flash, layout.sr) |= BIT(layout.eop);
}

static void write_register(struct peripheral *flash, struct write write)
{
    const struct layout layout = layout_of(flash);
    uint32_t *cr = &REG(flash, layout.cr);
    if (write.offset == layout.keyr) {
        *cr = with_bits(*cr, BIT(layout.lock), bit(*cr, layout.lock) && write.value != KEY2);
    } else if (write.offset == layout.sr) {
        REG(flash, layout.sr) &= ~write.value;
    } else if (write.offset != layout.cr || !bit(*cr, layout.lock)) {
        device_store(flash, write);
    }
    if (bit(*cr, layout.strt)) {
        if (bit(*cr, PER))
            erase_page(flash, *cr);
        *cr &= ~BIT(layout.strt);
        finish(flash);
    }
    flash->soc->wait_states =
        flash->soc->family->hides_wait_states ? 0 : bits(REG(flash, ACR), 2, 0);
}

static void reset(struct peripheral *flash)
{
    flash->soc->wait_states = 0;
    if (flash->unit.kind != KIND_FLASH_L0) {
        REG(flash, layout_of(flash).cr) = BIT(layout_of(flash).lock);
        return;
    }
    REG(flash, PECR) = BIT(PELOCK) | BIT(PRGLOCK) | BIT(OPTLOCK);
    REG(flash, L0_SR) = L0_IDLE;
}

static void write_l0_register(struct peripheral *flash, struct write write)
{
    static const uint32_t second_keys[] = {0x02030405, 0x13141516, 0x24252627};
    if (write.offset >= PEKEYR && write.offset <= OPTKEYR) {
        const unsigned lock = (write.offset - PEKEYR) / 4;
        REG(flash, PECR) &= write.value == second_keys[lock] ? ~BIT(lock) : UINT32_MAX;
    } else if (write.offset == L0_SR) {
        REG(flash, L0_SR) &= ~(write.value & L0_EOP);
    } else if (write.offset != PECR || !bit(REG(flash, PECR), PELOCK)) {
        device_store(flash, write);
        REG(flash, PECR) |= bit(REG(flash, PECR), PELOCK) ? BIT(PRGLOCK) | BIT(OPTLOCK) : 0;
    }
    flash->soc->wait_states = REG(flash, ACR) & 1;
}

bool flash_program(struct soc *soc, uint32_t address, unsigned size, uint64_t value)
{
    struct peripheral *flash = soc->flash;
    uint8_t *bytes = address >= FLASH_BASE ? memory_at(&soc->memory, address, size) : NULL;
    const bool is_code = address - FLASH_BASE < soc->part.flash_bytes;
    const bool is_l0 = flash->unit.kind == KIND_FLASH_L0;
    if (!bytes || (is_l0 ? bit(REG(flash, PECR), is_code ? PRGLOCK : PELOCK)
                         : !bit(REG(flash, layout_of(flash).cr), PG)))
        return false;
    soc->side_effects++;
    if (!is_l0) {
        for (unsigned i = 0; i < size; i++)
            bytes[i] &= (uint8_t)(value >> 8 * i);
        finish(flash);
        return true;
    }
    if (is_code && bit(REG(flash, PECR), ERASE))
        erase(soc, address - FLASH_BASE, soc->family == &stm32l0 ? 128 : 256);
    else
        put_bytes(bytes, size, value);
    REG(flash, L0_SR) |= L0_EOP;
    return true;
}

const struct model flash_model = {.has_gaps = true, .reset = reset, .write = write_register};
const struct model flash_l0_model = {.has_gaps = true, .reset = reset, .write = write_l0_register};
