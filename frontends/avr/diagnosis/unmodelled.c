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

/* Rows of one block stand together. A timer that only counts, as Arduino's init() leaves them all,
 * is not in use. */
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

static void take_write(void *context)
{
    struct tripwire *tripwire = context;
    tripwire->is_tripped |= (*tripwire->value & tripwire->gap->mask) != 0;
}

static uint8_t take_read(avr_t *avr, avr_io_addr_t address, void *tripwire)
{
    ((struct tripwire *)tripwire)->is_tripped = true;
    return avr->data[address];
}

/* simavr's endpoints print to standard output, and abort the program at a number above 4. */
static void remove_endpoints(struct avr_core *core)
{
    const avr_usb_t *usb = simavr_find(core->avr, "usb", NULL);
    for (unsigned offset = UEINTX; usb && offset <= UEBCLX; offset++)
        registers_take_read_only(&core->registers, (avr_io_addr_t)(usb->r_usbcon + offset));
}

void unmodelled_attach(struct unmodelled *unmodelled, const struct analog *analog,
                       const struct uarts *uarts)
{
    struct avr_core *core = analog->ports->core;
    *unmodelled = (struct unmodelled){.analog = analog, .uarts = uarts};
    remove_endpoints(core);
    for (const struct gap *gap = gaps; gap < gaps + COUNT_OF(gaps); gap++) {
        if (!series_lists(gap->mcus, core->avr->mmcu))
            continue;
        assert(unmodelled->count < MAX_TRIPWIRES);
        struct tripwire *tripwire = &unmodelled->list[unmodelled->count++];
        *tripwire = (struct tripwire){gap, &core->avr->data[gap->address], false};
        if (gap->access == READ) {
            registers_take_reads(&core->registers, gap->address, take_read, tripwire);
            registers_mark_steady(&core->registers, gap->address, registers_always_steady);
        } else {
            registers_watch(&core->registers, gap->address, take_write, tripwire);
        }
    }
}

struct account {
    struct text *text;
    enum gap_kind least, highest;
    const char *last_block;
};

static void add(struct account *account, enum gap_kind kind, const char *block, const char *name)
{
    if (kind < account->least || text_equal(block, account->last_block))
        return;
    text_add(account->text, "%s %s (%s)", account->highest ? " and" : "the firmware uses", block,
             name);
    account->highest = kind > account->highest ? kind : account->highest;
    account->last_block = block;
}

/* Firmware passes through some of these while it sets a block up, so only the last state counts. */
static void add_modes(const struct unmodelled *unmodelled, struct account *account)
{
    avr_t *avr = unmodelled->analog->ports->core->avr;
    const avr_twi_t *twi = simavr_find(avr, "twi", NULL);
    const avr_spi_t *spi = simavr_find(avr, "spi", NULL);
    avr_adc_t *adc = unmodelled->analog->adc;
    if (twi && avr->data[twi->r_twar] && field_get(avr, twi->twen))
        add(account, GAP_BLOCK, "the TWI as a target", "TWAR");
    if (spi && field_get(avr, spi->spe) && !field_get(avr, spi->mstr))
        add(account, GAP_BLOCK, "the SPI as a target", "SPCR without MSTR");
    for (size_t i = 0; i < unmodelled->uarts->count; i++)
        if (uart_is_synchronous(&unmodelled->uarts->list[i]))
            add(account, GAP_BUS, "a USART with a clock or as an SPI", "UMSEL in UCSRC");
    if (adc && field_get(avr, adc->adate) &&
        avr_regbit_get_array(avr, adc->adts, COUNT_OF(adc->adts)))
        add(account, GAP_BLOCK, "a trigger of the ADC", "ADTS");
    if (unmodelled->analog->has_sampled_temperature)
        add(account, GAP_BLOCK, "the temperature sensor", "ADMUX");
}

enum gap_kind unmodelled_describe(const struct unmodelled *unmodelled, enum gap_kind least,
                                  struct text *text)
{
    struct account account = {text, least, GAP_NONE, ""};
    for (size_t i = 0; i < unmodelled->count; i++) {
        const struct tripwire *tripwire = &unmodelled->list[i];
        const struct gap *gap = tripwire->gap;
        if (tripwire->is_tripped && !(gap->access == READ && (*tripwire->value & gap->mask)))
            add(&account, gap->kind, gap->block, gap->name);
    }
    add_modes(unmodelled, &account);
    if (account.highest)
        text_add(text, ", which segsim does not model");
    return account.highest;
}
