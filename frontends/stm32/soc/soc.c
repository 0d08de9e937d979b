#include "frontends/stm32/soc/soc.h"

#include <segsim/mcu.h>

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#define PERIPHERAL_BASE UINT32_C(0x40000000)
/* A list of DMA transfers can be a circle that needs no request. */
#define MOST_DMA_ROUNDS 70000

bool soc_add(struct soc *soc, const struct unit *unit, const struct model *model)
{
    struct peripheral *device = calloc(1, sizeof *device);
    if (!device)
        return false;
    soc->devices[soc->device_count++] = device;
    device->soc = soc;
    device->unit = *unit;
    device->model = model;
    for (size_t i = 0; i < COUNT_OF(device->alarms); i++)
        device->alarms[i] = (struct scheduled_event){.ring = model->ring[i], .context = device};
    for (const struct routing *routing = soc->family->routings; routing->name; routing++)
        if (strcmp(routing->name, unit->name) == 0)
            device->routing = routing;
    device->state = calloc(1, model->state_size + 1);
    return device->state != NULL;
}

void soc_free(struct soc *soc)
{
    for (size_t i = 0; i < soc->device_count; i++) {
        free(soc->devices[i]->state);
        free(soc->devices[i]);
    }
    memory_close(&soc->memory);
}

static bool holds(const struct peripheral *device, uint32_t address)
{
    return address - device->unit.base < (device->model->size ? device->model->size : 0x400);
}

struct peripheral *soc_device_at(struct soc *soc, uint32_t address)
{
    if (soc->last_used && holds(soc->last_used, address))
        return soc->last_used;
    for (size_t i = 0; i < soc->device_count; i++)
        if (holds(soc->devices[i], address))
            return soc->last_used = soc->devices[i];
    return NULL;
}

static const struct preset *stub_at(const struct soc *soc, uint32_t address)
{
    for (size_t i = soc->stub_count; i-- > 0;)
        if (soc->stubs[i].address == address)
            return &soc->stubs[i];
    return NULL;
}

bool soc_models(struct soc *soc, uint32_t address)
{
    const struct peripheral *device = soc_device_at(soc, address);
    return device && !device->model->has_gaps;
}

/* Its slot, or a free one; NULL if the neighbourhood is full. */
static struct preset *loose_at(struct soc *soc, uint32_t address)
{
    for (uint32_t i = 0; i < 64; i++) {
        struct preset *slot =
            &soc->loose[((address * UINT64_C(2654435761) >> 16) + i) % LOOSE_WORDS];
        if (slot->address == address || !slot->address)
            return slot;
    }
    return NULL;
}

static uint32_t stored(struct soc *soc, uint32_t address)
{
    const struct peripheral *device = soc_device_at(soc, address);
    const struct preset *slot = device ? NULL : loose_at(soc, address);
    return device ? REG(device, address - device->unit.base) : slot ? slot->value : 0;
}

static uint32_t with_followers(struct soc *soc, uint32_t address, uint32_t value)
{
    for (const struct follower *row = soc->family->followers; row->address; row++)
        if (row->address == address)
            value =
                with_bits(value, BIT(row->bit),
                          row->source <= ALWAYS_1 ? row->source
                                                  : bit(stored(soc, row->source), row->source_bit));
    return value;
}

uint32_t soc_peek(struct soc *soc, uint32_t address)
{
    return with_followers(soc, address, stored(soc, address));
}

static uint32_t read_word(struct soc *soc, uint32_t address, uint32_t lanes)
{
    struct peripheral *device = soc_device_at(soc, address);
    const struct preset *stub = stub_at(soc, address);
    if (stub)
        return stub->value;
    if (device && !device_is_clocked(device))
        return 0;
    if (!device || !device->model->read)
        return soc_peek(soc, address);
    return device->model->read(device, address - device->unit.base, lanes);
}

static void write_word(struct soc *soc, uint32_t address, uint32_t value, uint32_t lanes)
{
    struct peripheral *device = soc_device_at(soc, address);
    if (!device) {
        struct preset *slot = loose_at(soc, address);
        if (slot)
            *slot = (struct preset){address, (slot->value & ~lanes) | value};
    } else if (!device_is_clocked(device)) {
        device->was_written_unclocked |= value != 0;
    } else {
        const struct write write = {address - device->unit.base, value, lanes};
        (device->model->write ? device->model->write : device_store)(device, write);
    }
}

static bool is_bit_band(const struct soc *soc, uint32_t address)
{
    return (soc->family->cortex == CORTEX_M3 || soc->family->cortex == CORTEX_M4) &&
           (address >> 25 == 0x22000000 >> 25 || address >> 25 == 0x42000000 >> 25);
}

static uint32_t bit_band_word(uint32_t address)
{
    return (address & 0xF0000000) | bits(address, 24, 7) << 2;
}

uint32_t soc_word_of(const struct soc *soc, uint32_t address)
{
    return is_bit_band(soc, address) ? bit_band_word(address) : address & ~UINT32_C(3);
}

uint32_t soc_part_of(const struct soc *soc, uint32_t address, uint32_t word)
{
    return is_bit_band(soc, address) ? bit(word, bits(address, 6, 2)) : word >> 8 * (address % 4);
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
               ? bit(read_plain(soc, bit_band_word(address), 4), bits(address, 6, 2))
               : read_plain(soc, address, size);
}

void soc_write(struct soc *soc, uint32_t address, unsigned size, uint32_t value)
{
    soc->side_effects++;
    if (is_bit_band(soc, address)) {
        const uint32_t word = bit_band_word(address);
        value = with_bits(read_plain(soc, word, 4), BIT(bits(address, 6, 2)), value & 1);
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

static void serve_dma(struct soc *soc, unsigned *rounds_left)
{
    while (soc->dma_has_work && *rounds_left > 0) {
        soc->dma_has_work = false;
        for (size_t i = 0; i < soc->device_count; i++) {
            struct peripheral *device = soc->devices[i];
            if (device->model->serve && device_is_clocked(device) && device->model->serve(device))
                soc->dma_has_work = true;
        }
        *rounds_left -= soc->dma_has_work;
        soc->side_effects += soc->dma_has_work;
    }
    soc->dma_has_work = false;
}

void soc_catch_up(struct soc *soc)
{
    unsigned rounds_left = MOST_DMA_ROUNDS;
    serve_dma(soc, &rounds_left);
    /* DMA takes cycles from the CPU, so without a limit there might always be another alarm. */
    for (unsigned i = 0; i < 4096 && !soc->reset && schedule_ring(&soc->schedule); i++) {
        soc->side_effects++;
        serve_dma(soc, &rounds_left);
    }
    soc->schedule.ringing = NULL;
}

void soc_review(struct soc *soc)
{
    for (size_t i = 0; i < soc->device_count; i++)
        if (soc->devices[i]->model->review)
            soc->devices[i]->model->review(soc->devices[i]);
}

static void clear(struct peripheral *device)
{
    for (unsigned irq = 0; irq < EXCEPTION_COUNT - EXCEPTION_IRQ0; irq++)
        device_set_irq(device, irq, false);
    for (unsigned i = 0; i < COUNT_OF(device->alarms); i++)
        device_set_alarm(device, i, NEVER);
    device_want_dma(device, false, false);
    memset(device->registers, 0, sizeof device->registers);
    memset(device->state, 0, device->model->state_size);
    for (const struct preset *preset = device->soc->family->presets; preset->address; preset++)
        if (holds(device, preset->address))
            REG(device, preset->address - device->unit.base) = preset->value;
}

void device_reset(struct peripheral *device)
{
    clear(device);
    if (device->model->reset)
        device->model->reset(device);
}

void soc_reset(struct soc *soc, bool backup_domain_too)
{
    for (size_t i = 0; i < soc->device_count; i++) {
        struct peripheral *device = soc->devices[i];
        for (unsigned irq = 0; irq < EXCEPTION_COUNT - EXCEPTION_IRQ0; irq++)
            device_set_irq(device, irq, false);
        if (backup_domain_too || !device->model->is_backed_up)
            clear(device);
    }
    soc->nvic = (struct nvic){0};
    for (const struct preset *preset = soc->family->presets; preset->address; preset++)
        if (!soc_device_at(soc, preset->address))
            write_word(soc, preset->address, preset->value, UINT32_MAX);
    for (size_t i = 0; i < soc->device_count; i++)
        if (soc->devices[i]->model->reset &&
            (backup_domain_too || !soc->devices[i]->model->is_backed_up))
            soc->devices[i]->model->reset(soc->devices[i]);
}

void soc_print(struct soc *soc, uint8_t byte)
{
    player_catch_up(&soc->player);
    segsim_serial_print(soc->board, (const char *)&byte, 1);
    fputc(byte, soc->console);
    if (byte == '\n')
        fflush(soc->console);
}

void soc_note_setup_fault(struct soc *soc, bool is_certain, const char *format, ...)
{
    if (*soc->setup_fault && (soc->setup_fault_is_certain || !is_certain))
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(soc->setup_fault, sizeof soc->setup_fault, format, arguments);
    va_end(arguments);
    soc->setup_fault_is_certain = is_certain;
    if (is_certain)
        segsim_raise(soc->board, "bus-setup", true, soc->setup_fault);
}

bool device_is_clocked(const struct peripheral *device)
{
    const struct field enable = device->unit.enable;
    return !enable.at || bit(REG(device->soc->rcc, enable.at), enable.bit);
}

uint32_t device_hertz(const struct peripheral *device)
{
    const struct soc *soc = device->soc;
    const struct unit *unit = &device->unit;
    const char *source =
        !unit->sources ? "B"
                       : unit->sources + (REG(soc->rcc, unit->selector.at) >> unit->selector.bit) %
                                             strlen(unit->sources);
    switch (*source) {
    case 'E':
        return soc->clocks.lse;
    case 'I':
        return soc->clocks.lsi;
    case 'H':
        return soc->clocks.hsi;
    case 'M':
        return soc->clocks.msik;
    default:
        return soc->schedule.is_stopped ? 0
               : *source == 'S'         ? soc->clocks.sysclk
                                        : soc->clocks.buses[unit->bus];
    }
}

void device_set_irq(struct peripheral *device, unsigned irq, bool high)
{
    if (irq == NO_IRQ || bit(device->irqs_high[irq / 64], irq % 64) == high)
        return;
    device->irqs_high[irq / 64] ^= UINT64_C(1) << irq % 64;
    nvic_request(&device->soc->nvic, irq, high);
}

void device_want_dma(struct peripheral *device, bool receive, bool transmit)
{
    device->wants_dma[RECEIVE] = receive;
    device->wants_dma[TRANSMIT] = transmit;
    device->soc->dma_has_work |= receive || transmit;
}

void device_set_alarm(struct peripheral *device, unsigned which, int64_t time_ns)
{
    schedule_set(&device->soc->schedule, &device->alarms[which], time_ns);
}
