#include "frontends/stm32/peripherals/system/flash.h"

#include <string.h>

enum {
    /* Registers */
    ACR = 0x00,
    AR = 0x14,
    /* ACR and CR */
    LATENCY = BITS(2, 0),
    PG = 1 << 0,
    PER = 1 << 1,
    MASS_ERASE = 1 << 2 | 1 << 15,
    V1_OPTION_BYTES = BITS(5, 4),
    SNB = BITS(7, 3),
    PNB = BITS(10, 3),
    OPTSTRT = 1 << 17,
    EOPIE = 1 << 24,
    /* Registers of flash_pecr, which has a data EEPROM */
    PECR = 0x04,
    PEKEYR = 0x0C,
    OPTKEYR = 0x14,
    PECR_SR = 0x18,
    /* Its ACR, PECR and SR */
    ONE_WAIT_STATE = 1 << 0,
    PELOCK = 1 << 0,
    PRGLOCK = 1 << 1,
    OPTLOCK = 1 << 2,
    ERASE = 1 << 9,
    EOP = 1 << 1,
    ENDHV = 1 << 2,
    READY = 1 << 3,
};

#define KEY2 UINT32_C(0xCDEF89AB)

struct layout {
    enum {
        BY_AR,
        BY_SNB,
        BY_PNB
    } erases; /* how firmware chooses what to erase */
    uint8_t keyr, sr, cr;
    uint32_t strt, lock, bker, eop;
    uint32_t eopie; /* 0 if EOP is set without it */
};
static const struct layout v1 = {BY_AR, 0x04, 0x0C, 0x10, BIT(6), BIT(7), 0, BIT(5), 0};
static const struct layout v2 = {BY_SNB, 0x04, 0x0C, 0x10, BIT(16), BIT(31), 0, BIT(0), EOPIE};
static const struct layout v3 = {BY_PNB,  0x08,    0x10,   0x14, BIT(16),
                                 BIT(31), BIT(11), BIT(0), EOPIE};
static const struct layout v4 = {BY_PNB,  0x08,    0x10,   0x14, BIT(16),
                                 BIT(31), BIT(13), BIT(0), EOPIE};
static const struct layout v5 = {BY_PNB,  0x08,    0x20,   0x28, BIT(16),
                                 BIT(31), BIT(11), BIT(0), EOPIE};

static const struct layout *layout_of(const struct peripheral *flash)
{
    return flash->config.version->traits;
}

static void erase(struct soc *soc, uint32_t offset, uint32_t size)
{
    uint8_t *bytes = memory_at(&soc->memory, FLASH_BASE + offset / size * size, size);
    if (bytes)
        memset(bytes, soc->family->flash_erases_to_zero ? 0 : 0xFF, size);
}

/* Each MiB has four sectors of 16 KiB, one of 64 KiB, and the rest of 128 KiB. */
static void erase_sector(struct soc *soc, unsigned snb)
{
    const unsigned n = snb % 16;
    const uint32_t size = n < 4 ? KIB(16) : n == 4 ? KIB(64) : KIB(128);
    erase(soc, snb / 16 * KIB(1024) + size * (n < 4 ? n : n == 4 ? 1 : n - 4), size);
}

static void erase_page(struct peripheral *flash, uint32_t cr)
{
    struct soc *soc = flash->soc;
    const struct layout *layout = layout_of(flash);
    const uint32_t page = soc->part.flash_page_bytes;
    const uint32_t bank = cr & layout->bker ? soc->part.flash_bytes / 2 : 0;
    /* A page at an odd KiB shows that the pages are smaller than was assumed. */
    const bool is_small = soc->part.page_is_assumed && (REG(flash, AR) & KIB(1));
    if (soc->part.page_is_assumed && !soc->has_erased)
        cpu_note(soc->cpu,
                 "the size of the flash's pages is a guess; give --mcu a whole order code");
    soc->has_erased = true;
    if (layout->erases == BY_SNB)
        erase_sector(soc, field(cr, SNB));
    else if (layout->erases == BY_AR)
        erase(soc, REG(flash, AR) - FLASH_BASE, is_small ? KIB(1) : page);
    else
        erase(soc, bank + field(cr, PNB) * page, page);
}

static void finish(struct peripheral *flash)
{
    const struct layout *layout = layout_of(flash);
    if ((REG(flash, layout->cr) & layout->eopie) == layout->eopie)
        REG(flash, layout->sr) |= layout->eop;
}

static void write_register(struct peripheral *flash, struct register_access write)
{
    const struct layout *layout = layout_of(flash);
    uint32_t *cr = &REG(flash, layout->cr);
    if (write.offset == layout->keyr) {
        *cr = with_bits(*cr, layout->lock, (*cr & layout->lock) && write.value != KEY2);
    } else if (write.offset == layout->sr) {
        REG(flash, layout->sr) &= ~write.value;
    } else if (write.offset != layout->cr || !(*cr & layout->lock)) {
        peripheral_store(flash, write);
    }
    if (*cr & (layout->erases == BY_AR ? V1_OPTION_BYTES : OPTSTRT))
        gaps_note(&flash->soc->gaps, GAP_BLOCK, "the option bytes");
    if (*cr & layout->strt) {
        if (*cr & MASS_ERASE)
            gaps_note_false_value(&flash->soc->gaps, "a mass erase of the flash");
        if (*cr & PER)
            erase_page(flash, *cr);
        *cr &= ~layout->strt;
        finish(flash);
    }
    flash->soc->wait_states =
        flash->soc->family->hides_wait_states ? 0 : field(REG(flash, ACR), LATENCY);
}

static void reset(struct peripheral *flash)
{
    flash->soc->wait_states = 0;
    if (flash->config.version != &flash_pecr) {
        REG(flash, layout_of(flash)->cr) = layout_of(flash)->lock;
        return;
    }
    REG(flash, PECR) = PELOCK | PRGLOCK | OPTLOCK;
    REG(flash, PECR_SR) = ENDHV | READY;
}

static void write_pecr_register(struct peripheral *flash, struct register_access write)
{
    static const uint32_t second_keys[] = {0x02030405, 0x13141516, 0x24252627};
    if (write.offset >= PEKEYR && write.offset <= OPTKEYR) {
        const unsigned lock = (write.offset - PEKEYR) / 4;
        REG(flash, PECR) &= write.value == second_keys[lock] ? ~BIT(lock) : UINT32_MAX;
    } else if (write.offset == PECR_SR) {
        REG(flash, PECR_SR) &= ~(write.value & EOP);
    } else if (write.offset != PECR || !(REG(flash, PECR) & PELOCK)) {
        peripheral_store(flash, write);
        REG(flash, PECR) |= (REG(flash, PECR) & PELOCK) ? PRGLOCK | OPTLOCK : 0;
    }
    flash->soc->wait_states = REG(flash, ACR) & ONE_WAIT_STATE;
}

bool flash_program(struct soc *soc, uint32_t address, unsigned size, uint64_t value)
{
    struct peripheral *flash = soc->flash;
    uint8_t *bytes = address >= FLASH_BASE ? memory_at(&soc->memory, address, size) : NULL;
    const bool is_code = address - FLASH_BASE < soc->part.flash_bytes;
    const bool has_pecr = flash->config.version == &flash_pecr;
    if (!bytes || (has_pecr ? (REG(flash, PECR) & (is_code ? PRGLOCK : PELOCK))
                            : !(REG(flash, layout_of(flash)->cr) & PG)))
        return false;
    soc->side_effects++;
    if (!has_pecr) {
        for (unsigned i = 0; i < size; i++)
            bytes[i] &= (uint8_t)(value >> 8 * i);
        finish(flash);
        return true;
    }
    if (is_code && (REG(flash, PECR) & ERASE))
        erase(soc, address - FLASH_BASE, soc->part.flash_page_bytes);
    else
        put_bytes(bytes, size, value);
    REG(flash, PECR_SR) |= EOP;
    return true;
}

static const struct peripheral_ops ops = {
    .role = ROLE_FLASH, .has_gaps = true, .reset = reset, .write = write_register};
const struct peripheral_version flash_v1 = {&ops, &v1};
const struct peripheral_version flash_v2 = {&ops, &v2};
const struct peripheral_version flash_v3 = {&ops, &v3};
const struct peripheral_version flash_v4 = {&ops, &v4};
const struct peripheral_version flash_v5 = {&ops, &v5};
static const struct peripheral_ops pecr_ops = {
    .role = ROLE_FLASH, .has_gaps = true, .reset = reset, .write = write_pecr_register};
const struct peripheral_version flash_pecr = {&pecr_ops, NULL};
