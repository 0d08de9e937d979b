#include "frontends/avr/diagnosis/unmodelled.h"

#include <avr_spi.h>
#include <avr_twi.h>
#include <avr_usb.h>

/* A .hex file does not say that it is for the PB, and the 328P has nothing at these addresses. */
#define PB " atmega328 "
#define USB " atmega32u4 at90usb162 "
#define MODERN_MEGAS                                                                               \
    " atmega48 atmega88 atmega168 atmega328 atmega1280 atmega1281 atmega2560 atmega32u4 "          \
    "atmega164 atmega324 atmega644 atmega1284 "
#define LOW_ACSR                                                                                   \
    " atmega8 atmega16 atmega32 atmega128 attiny13 attiny25 attiny45 attiny85 attiny24 attiny44 "  \
    "attiny84 attiny2313 attiny4313 "
#define ACD 0x80
#define ACIE 0x08
/* From USBCON. */
#define UEINTX 0x10
#define UEBCLX 0x1A

/* The accesses that show a block to be in use; the rows of one block stand together. Starting a
 * timer is not one of them, since Arduino's init() starts them all. */
static const struct gap {
    const char *mcus, *block, *name;
    avr_io_addr_t address;
    enum {
        WRITTEN, /* with any bit of the mask */
        READ     /* and no bit of the mask is left set */
    } access;
    uint8_t mask;
    enum gap_kind kind;
} gaps[] = {
    {PB, "the ATmega328PB's TWI1", "TWCR1", 0xDC, WRITTEN, 0x04, GAP_BUS},
    {PB, "the ATmega328PB's SPI1", "SPCR1", 0xAC, WRITTEN, 0x40, GAP_BUS},
    {PB, "the ATmega328PB's USART1", "UCSR1B", 0xC9, WRITTEN, 0x18, GAP_BLOCK},
    {PB, "the ATmega328PB's port E", "DDRE", 0x2D, WRITTEN, 0x0F, GAP_BUS},
    {PB, "the ATmega328PB's port E", "PINE", 0x2C, READ, 0, GAP_BLOCK},
    {PB, "the ATmega328PB's timer 3", "TIMSK3", 0x71, WRITTEN, 0xFF, GAP_BLOCK},
    {PB, "the ATmega328PB's timer 3", "TCCR3A", 0x90, WRITTEN, 0xF0, GAP_BLOCK},
    {PB, "the ATmega328PB's timer 3", "TCNT3", 0x94, READ, 0, GAP_BLOCK},
    {PB, "the ATmega328PB's timer 3", "TIFR3", 0x38, READ, 0, GAP_BLOCK},
    {PB, "the ATmega328PB's timer 4", "TIMSK4", 0x72, WRITTEN, 0xFF, GAP_BLOCK},
    {PB, "the ATmega328PB's timer 4", "TCCR4A", 0xA0, WRITTEN, 0xF0, GAP_BLOCK},
    {PB, "the ATmega328PB's timer 4", "TCNT4", 0xA4, READ, 0, GAP_BLOCK},
    {PB, "the ATmega328PB's timer 4", "TIFR4", 0x39, READ, 0, GAP_BLOCK},
    {USB, "USB", "USBCON", 0xD8, WRITTEN, 0x80, GAP_ROUTINE},
    {USB, "the PLL", "PLLCSR", 0x49, WRITTEN, 0x02, GAP_ROUTINE},
    {" atmega32u4 ", "timer 4", "TIMSK4", 0x72, WRITTEN, 0xFF, GAP_BLOCK},
    {" atmega32u4 ", "timer 4", "TCCR4A", 0xC0, WRITTEN, 0xF0, GAP_BLOCK},
    {" atmega32u4 ", "timer 4", "TCCR4C", 0xC2, WRITTEN, 0x0C, GAP_BLOCK},
    {" atmega32u4 ", "timer 4", "TCNT4", 0xBE, READ, 0, GAP_BLOCK},
    {" atmega32u4 ", "timer 4", "TIFR4", 0x39, READ, 0, GAP_BLOCK},
    {" attiny25 attiny45 attiny85 ", "the PLL", "PLLCSR", 0x47, WRITTEN, 0x06, GAP_BLOCK},
    {" atmega128 ", "the clock divider", "XDIV", 0x5C, WRITTEN, 0x80, GAP_BLOCK},
    {" atmega169 ", "its own LCD controller", "LCDCRA", 0xE4, WRITTEN, 0x80, GAP_BUS},
    {MODERN_MEGAS, "IVSEL or PUD", "MCUCR", 0x55, WRITTEN, 0x12, GAP_BLOCK},
    {MODERN_MEGAS, "the comparator's inputs", "ACSR", 0x50, WRITTEN, ACIE, GAP_BLOCK},
    {MODERN_MEGAS, "the comparator's inputs", "ACSR", 0x50, READ, ACD, GAP_BLOCK},
    {LOW_ACSR, "the comparator's inputs", "ACSR", 0x28, WRITTEN, ACIE, GAP_BLOCK},
    {LOW_ACSR, "the comparator's inputs", "ACSR", 0x28, READ, ACD, GAP_BLOCK},
};

static void take_use(struct gap_watch *watch)
{
    if (!watch->was_used && watch->gap->kind > GAP_ROUTINE)
        cpu_use_gap(watch->cpu);
    watch->was_used = true;
}

static void take_write(void *context)
{
    struct gap_watch *watch = context;
    if (*watch->value & watch->gap->mask)
        take_use(watch);
}

static uint8_t take_read(avr_t *avr, avr_io_addr_t address, void *watch)
{
    take_use(watch);
    return avr->data[address];
}

/* simavr's endpoints print to standard output, and abort the program at a number above 4. */
static void remove_endpoints(struct avr_core *core)
{
    const avr_usb_t *usb = simavr_find(core->avr, "usb", NULL);
    for (unsigned offset = UEINTX; usb && offset <= UEBCLX; offset++)
        registers_take_read_only(&core->registers, (avr_io_addr_t)(usb->r_usbcon + offset), 0xFF);
}

void unmodelled_attach(struct unmodelled *unmodelled, const struct analog *analog,
                       const struct uarts *uarts)
{
    struct avr_core *core = analog->ports->core;
    struct registers *all = &core->registers;
    *unmodelled = (struct unmodelled){.analog = analog, .uarts = uarts};
    remove_endpoints(core);
    for (const struct gap *gap = gaps; gap < gaps + COUNT_OF(gaps); gap++) {
        if (!series_lists(gap->mcus, core->avr->mmcu))
            continue;
        assert(unmodelled->count < MAX_GAP_WATCHES);
        struct gap_watch *watch = &unmodelled->list[unmodelled->count++];
        *watch = (struct gap_watch){core->cpu, gap, &core->avr->data[gap->address], false};
        if (gap->access == READ)
            registers_take_reads(all, gap->address, take_read, registers_always_steady, watch);
        else
            registers_watch(all, gap->address, take_write, watch);
    }
}

/* The sentence that names the gaps, as it is put together. */
struct gap_list {
    struct text *text;
    enum gap_kind least, highest;
    const char *last_block;
};

static void add(struct gap_list *list, enum gap_kind kind, const char *block, const char *name)
{
    if (kind < list->least || text_equal(block, list->last_block))
        return;
    text_add(list->text, "%s %s (%s)", list->highest ? " and" : "the firmware uses", block, name);
    list->highest = kind > list->highest ? kind : list->highest;
    list->last_block = block;
}

/* Firmware passes through some of these while it sets a block up, so only the last state counts. */
static void add_modes(const struct unmodelled *unmodelled, struct gap_list *list)
{
    avr_t *avr = unmodelled->analog->ports->core->avr;
    const avr_twi_t *twi = simavr_find(avr, "twi", NULL);
    const avr_spi_t *spi = simavr_find(avr, "spi", NULL);
    avr_adc_t *adc = unmodelled->analog->adc;
    if (twi && avr->data[twi->r_twar] && field_get(avr, twi->twen))
        add(list, GAP_BLOCK, "the TWI as a target", "TWAR");
    if (spi && field_get(avr, spi->spe) && !field_get(avr, spi->mstr))
        add(list, GAP_BLOCK, "the SPI as a target", "SPCR without MSTR");
    for (size_t i = 0; i < unmodelled->uarts->count; i++)
        if (uart_is_synchronous(&unmodelled->uarts->list[i]))
            add(list, GAP_BUS, "a USART with a clock or as an SPI", "UMSEL in UCSRC");
    if (adc && field_get(avr, adc->adate) &&
        avr_regbit_get_array(avr, adc->adts, COUNT_OF(adc->adts)))
        add(list, GAP_BLOCK, "a trigger of the ADC", "ADTS");
    if (unmodelled->analog->has_sampled_temperature)
        add(list, GAP_BLOCK, "the temperature sensor", "ADMUX");
}

enum gap_kind unmodelled_describe(const struct unmodelled *unmodelled, enum gap_kind least,
                                  struct text *text)
{
    struct gap_list list = {text, least, GAP_NONE, ""};
    for (size_t i = 0; i < unmodelled->count; i++) {
        const struct gap_watch *watch = &unmodelled->list[i];
        const struct gap *gap = watch->gap;
        if (watch->was_used && !(gap->access == READ && (*watch->value & gap->mask)))
            add(&list, gap->kind, gap->block, gap->name);
    }
    add_modes(unmodelled, &list);
    if (list.highest)
        text_add(text, ", which segsim does not model");
    return list.highest;
}
