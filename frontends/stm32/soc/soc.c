#include "frontends/stm32/soc/soc.h"

#include "frontends/stm32/families/blocks.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#define CORE_BASE UINT32_C(0xE0000000)
/* A linked list of DMA transfers can loop for ever without any request. */
#define MAX_DMA_PASSES 70000
/* The parts of an address in a bit-band alias. */
#define ALIAS_WORD BITS(24, 7)
#define ALIAS_BIT BITS(6, 2)

/* Copies the entries that the part has from a list, which may be NULL. */
static void choose_routes(const struct stm32_part *part, const struct route *list,
                          struct route *routes)
{
    for (enum likelihood applies = IS; list && list->unit; list++) {
        if (list->unit == UNIT_ONLY_ON) {
            applies = part_is_among(part, list->parts);
        } else if (applies != IS_NOT) {
            *routes = *list;
            routes++->is_doubtful = applies == MAY_BE;
        }
    }
}

struct peripheral *soc_add(struct soc *soc, const struct peripheral_config *config, unsigned index)
{
    const struct peripheral_ops *ops = config->version->ops;
    struct peripheral *peripheral = calloc(1, sizeof *peripheral);
    if (!peripheral)
        return NULL;
    soc->peripherals[soc->peripheral_count++] = peripheral;
    *peripheral = (struct peripheral){.soc = soc, .config = *config, .ops = ops, .index = index};
    for (size_t i = 0; i < COUNT_OF(peripheral->events); i++)
        peripheral->events[i] =
            (struct scheduled_event){.handler = ops->on_event[i], .owner = peripheral};
    peripheral->events[0].needs_clocks = ops->halts_in_stop;
    for (size_t i = 0; config->routing && i < SIGNAL_COUNT; i++)
        choose_routes(&soc->part, config->routing->pins[i], peripheral->pins[i]);
    for (size_t i = 0; config->routing && i < COUNT_OF(peripheral->dma); i++)
        choose_routes(&soc->part, config->routing->dma[i], peripheral->dma[i]);
    peripheral->state = calloc(1, ops->state_size + 1);
    return peripheral->state ? peripheral : NULL;
}

void soc_free(struct soc *soc)
{
    for (size_t i = 0; i < soc->peripheral_count; i++) {
        free(soc->peripherals[i]->state);
        free(soc->peripherals[i]);
    }
    memory_close(&soc->memory);
}

static bool holds(const struct peripheral *peripheral, uint32_t address)
{
    return address - peripheral->config.base <
           (peripheral->ops->size ? peripheral->ops->size : 0x400);
}

struct peripheral *soc_peripheral_at(struct soc *soc, uint32_t address)
{
    if (soc->last_used && holds(soc->last_used, address))
        return soc->last_used;
    for (size_t i = 0; i < soc->peripheral_count; i++)
        if (holds(soc->peripherals[i], address))
            return soc->last_used = soc->peripherals[i];
    return NULL;
}

static const struct register_value *stub_at(const struct soc *soc, uint32_t address)
{
    for (size_t i = soc->stub_count; i-- > 0;)
        if (soc->stubs[i].address == address)
            return &soc->stubs[i];
    return NULL;
}

bool soc_is_modelled(struct soc *soc, uint32_t address)
{
    const struct peripheral *peripheral = soc_peripheral_at(soc, address);
    return peripheral && !peripheral->ops->has_gaps;
}

/* The register's slot in the hash table, or a free one; NULL if 64 probes find neither. */
static struct register_value *unmodelled_at(struct soc *soc, uint32_t address)
{
    for (uint32_t i = 0; i < 64; i++) {
        struct register_value *slot =
            &soc->unmodelled[((address * UINT64_C(2654435761) >> 16) + i) % UNMODELLED_WORDS];
        if (slot->address == address || !slot->address)
            return slot;
    }
    return NULL;
}

static uint32_t stored(struct soc *soc, uint32_t address)
{
    const struct peripheral *peripheral = soc_peripheral_at(soc, address);
    const struct register_value *slot = peripheral ? NULL : unmodelled_at(soc, address);
    return peripheral ? REG(peripheral, address - peripheral->config.base) : slot ? slot->value : 0;
}

uint32_t soc_peek(struct soc *soc, uint32_t address)
{
    uint32_t value = stored(soc, address);
    for (const struct status_flag *row = soc->family->status_flags; row->address; row++) {
        if (row->address != address)
            continue;
        const uint32_t source =
            row->source <= ALWAYS_1 ? row->source * UINT32_MAX : stored(soc, row->source);
        value = (value & ~row->mask) | to_field(source >> row->source_bit, row->mask);
    }
    return value;
}

/* `written` is 0 for a read. */
static void note_unmodelled(struct soc *soc, uint32_t address, uint32_t written)
{
    const struct unmodelled_block *block = block_at(soc->family, address, written);
    if (block && block->kind != GAP_NONE)
        gaps_note(&soc->gaps, block->kind, "%s", block->name);
    else if (!block && address < CORE_BASE && !soc_peripheral_at(soc, address))
        gaps_note(&soc->gaps, GAP_BLOCK, "the peripheral at %08Xh", address & ~UINT32_C(0x3FF));
}

static uint32_t read_word(struct soc *soc, uint32_t address, uint32_t lanes)
{
    struct peripheral *peripheral = soc_peripheral_at(soc, address);
    const struct register_value *stub = stub_at(soc, address);
    if (stub)
        return stub->value;
    if (peripheral && !peripheral_is_clocked(peripheral))
        return 0;
    if (!peripheral || peripheral == soc->syscfg)
        note_unmodelled(soc, address, 0);
    if (!peripheral || !peripheral->ops->read)
        return soc_peek(soc, address);
    return peripheral->ops->read(
        peripheral, (struct register_access){address - peripheral->config.base, 0, lanes});
}

static void store_unmodelled(struct soc *soc, uint32_t address, uint32_t value, uint32_t lanes)
{
    struct register_value *slot = unmodelled_at(soc, address);
    if (slot)
        *slot = (struct register_value){address, (slot->value & ~lanes) | value};
}

static void write_word(struct soc *soc, uint32_t address, uint32_t value, uint32_t lanes)
{
    struct peripheral *peripheral = soc_peripheral_at(soc, address);
    if (value && (!peripheral || peripheral->ops->has_gaps))
        note_unmodelled(soc, address, value);
    if (!peripheral) {
        store_unmodelled(soc, address, value, lanes);
    } else if (!peripheral_is_clocked(peripheral)) {
        if (!peripheral->was_written_unclocked)
            peripheral->unclocked_origin = cpu_access_origin(soc->cpu);
        peripheral->was_written_unclocked |= value != 0;
    } else {
        const struct register_access write = {address - peripheral->config.base, value, lanes};
        (peripheral->ops->write ? peripheral->ops->write : peripheral_store)(peripheral, write);
    }
}

static bool is_bit_band(const struct soc *soc, uint32_t address)
{
    return (soc->family->cortex == CORTEX_M3 || soc->family->cortex == CORTEX_M4) &&
           (address >> 25 == 0x22000000 >> 25 || address >> 25 == 0x42000000 >> 25);
}

static uint32_t bit_band_word(uint32_t address)
{
    return (address & 0xF0000000) | field(address, ALIAS_WORD) << 2;
}

uint32_t soc_word_of(const struct soc *soc, uint32_t address)
{
    return is_bit_band(soc, address) ? bit_band_word(address) : address & ~UINT32_C(3);
}

uint32_t soc_extract(const struct soc *soc, uint32_t address, uint32_t word)
{
    return is_bit_band(soc, address) ? bit(word, field(address, ALIAS_BIT))
                                     : word >> 8 * (address % 4);
}

static uint32_t read_plain(struct soc *soc, uint32_t address, unsigned size)
{
    const uint32_t mask = (uint32_t)low_bits(8 * size);
    const unsigned shift = 8 * (address % 4);
    return address < PERIPHERAL_BASE ? memory_read(&soc->memory, address, size)
                                     : read_word(soc, address & ~3U, mask << shift) >> shift & mask;
}

uint32_t soc_read(struct soc *soc, uint32_t address, unsigned size)
{
    return is_bit_band(soc, address)
               ? bit(read_plain(soc, bit_band_word(address), 4), field(address, ALIAS_BIT))
               : read_plain(soc, address, size);
}

void soc_write(struct soc *soc, uint32_t address, unsigned size, uint32_t value)
{
    soc->side_effects++;
    if (is_bit_band(soc, address)) {
        const uint32_t word = bit_band_word(address);
        value = with_bits(read_plain(soc, word, 4), BIT(field(address, ALIAS_BIT)), value & 1);
        address = word;
        size = 4;
    }
    uint8_t *ram = memory_ram_at(&soc->memory, address, size);
    const uint32_t mask = (uint32_t)low_bits(8 * size);
    if (ram)
        put_bytes(ram, size, value);
    else if (address >= PERIPHERAL_BASE)
        write_word(soc, address & ~3U, (value & mask) << 8 * (address % 4),
                   mask << 8 * (address % 4));
}

static void serve_dma(struct soc *soc, unsigned *passes_left)
{
    while (soc->dma_has_work && *passes_left > 0) {
        soc->dma_has_work = soc->dma_is_waiting = false;
        for (size_t i = 0; i < soc->peripheral_count; i++) {
            struct peripheral *peripheral = soc->peripherals[i];
            const unsigned count = peripheral->ops->dma_channel_count;
            if (!count || !peripheral_is_clocked(peripheral))
                continue;
            for (unsigned channel = 0; channel < count; channel++)
                if (peripheral->ops->serve(peripheral, channel))
                    soc->dma_has_work = true;
        }
        *passes_left -= soc->dma_has_work;
        soc->side_effects += soc->dma_has_work;
    }
    soc->dma_has_work = false;
}

void soc_catch_up(struct soc *soc)
{
    unsigned passes_left = MAX_DMA_PASSES;
    serve_dma(soc, &passes_left);
    /* DMA takes cycles from the CPU, so without a limit another event might always be due. */
    for (unsigned i = 0; i < 4096 && !soc->reset && schedule_run_next(&soc->schedule); i++) {
        soc->side_effects++;
        serve_dma(soc, &passes_left);
    }
    soc->schedule.running = NULL;
}

void soc_refresh(struct soc *soc)
{
    for (size_t i = 0; i < soc->peripheral_count; i++)
        if (soc->peripherals[i]->ops->refresh)
            soc->peripherals[i]->ops->refresh(soc->peripherals[i]);
}

static void release_irqs(struct peripheral *peripheral)
{
    for (unsigned irq = 0; irq < EXCEPTION_COUNT - EXCEPTION_IRQ0; irq++)
        peripheral_drive_irq(peripheral, irq, false);
}

static void clear(struct peripheral *peripheral)
{
    release_irqs(peripheral);
    for (unsigned i = 0; i < COUNT_OF(peripheral->events); i++)
        peripheral_schedule_at(peripheral, i, NEVER);
    peripheral_want_dma(peripheral, false, false);
    memset(peripheral->registers, 0, sizeof peripheral->registers);
    memset(peripheral->state, 0, peripheral->ops->state_size);
    for (const struct register_value *initial = peripheral->soc->family->reset_values;
         initial->address; initial++)
        if (holds(peripheral, initial->address))
            REG(peripheral, initial->address - peripheral->config.base) = initial->value;
}

void peripheral_reset(struct peripheral *peripheral)
{
    clear(peripheral);
    if (peripheral->ops->reset)
        peripheral->ops->reset(peripheral);
}

void soc_reset(struct soc *soc, bool backup_domain_too)
{
    for (size_t i = 0; i < soc->peripheral_count; i++) {
        struct peripheral *peripheral = soc->peripherals[i];
        release_irqs(peripheral);
        if (backup_domain_too || !peripheral->ops->is_backed_up)
            clear(peripheral);
    }
    soc->nvic = (struct nvic){0};
    soc->dma_is_waiting = false;
    for (const struct register_value *initial = soc->family->reset_values; initial->address;
         initial++)
        if (!soc_peripheral_at(soc, initial->address))
            store_unmodelled(soc, initial->address, initial->value, UINT32_MAX);
    for (size_t i = 0; i < soc->peripheral_count; i++)
        if (soc->peripherals[i]->ops->reset &&
            (backup_domain_too || !soc->peripherals[i]->ops->is_backed_up))
            soc->peripherals[i]->ops->reset(soc->peripherals[i]);
}

void soc_note_setup_fault(struct soc *soc, bool is_certain, const char *format, ...)
{
    if (*soc->setup_fault && (soc->setup_fault_is_certain || !is_certain))
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(soc->setup_fault, sizeof soc->setup_fault, format, arguments);
    va_end(arguments);
    soc->setup_fault_origin = cpu_access_origin(soc->cpu);
    soc->setup_fault_is_certain = is_certain;
    if (is_certain)
        segsim_raise(soc->board, "bus-setup", true, soc->setup_fault);
}

bool peripheral_is_clocked(const struct peripheral *peripheral)
{
    const struct rcc_bit enable = peripheral->config.enable;
    return !enable.offset || bit(REG(peripheral->soc->rcc, enable.offset), enable.bit);
}

enum kernel_clock peripheral_clock(const struct peripheral *peripheral)
{
    const struct clock_mux *mux = peripheral->config.clock_mux;
    const struct rcc_bit select = peripheral->config.clock_select;
    return mux ? mux->inputs[(REG(peripheral->soc->rcc, select.offset) >> select.bit) % mux->count]
               : CLOCK_BUS;
}

uint32_t peripheral_hertz(const struct peripheral *peripheral)
{
    const struct soc *soc = peripheral->soc;
    const bool runs = !soc->schedule.is_stopped;
    const uint32_t hertz[] = {[CLOCK_BUS] = runs ? soc->clocks.buses[peripheral->config.bus] : 0,
                              [CLOCK_SYSCLK] = runs ? soc->clocks.sysclk : 0,
                              [CLOCK_HSI] = soc->clocks.hsi,
                              [CLOCK_MSIK] = soc->clocks.msik,
                              [CLOCK_LSE] = soc->clocks.lse,
                              [CLOCK_LSI] = soc->clocks.lsi,
                              [CLOCK_PLL] = runs ? soc->clocks.timer_pll : 0};
    return hertz[peripheral_clock(peripheral)];
}

void peripheral_drive_irq(struct peripheral *peripheral, unsigned irq, bool high)
{
    if (irq == NO_IRQ || bit(peripheral->irqs_high[irq / 64], irq % 64) == high)
        return;
    peripheral->irqs_high[irq / 64] ^= UINT64_C(1) << irq % 64;
    nvic_request(&peripheral->soc->nvic, irq, high);
}

void peripheral_set_irq(struct peripheral *peripheral, bool high)
{
    peripheral_drive_irq(peripheral, peripheral->config.irqs[0], high);
}

void peripheral_want_dma(struct peripheral *peripheral, bool receive, bool transmit)
{
    peripheral->wants_dma[RECEIVE] = receive;
    peripheral->wants_dma[TRANSMIT] = transmit;
    peripheral->soc->dma_has_work |= receive || transmit;
}

void peripheral_schedule_at(struct peripheral *peripheral, unsigned which, int64_t time_ns)
{
    schedule_set(&peripheral->soc->schedule, &peripheral->events[which], time_ns);
}

void peripheral_schedule_in(struct peripheral *peripheral, unsigned which, int64_t delay_ns)
{
    peripheral_schedule_at(peripheral, which, soc_now(peripheral->soc) + delay_ns);
}
