/* Where simavr's descriptions of the parts differ from their data sheets. */
#include "frontends/avr/parts/simavr.h"
#include "support/units.h"

#include <avr_extint.h>

#define LAST_IO_REGISTER 0x5F
#define TINY_X4 " attiny24 attiny44 attiny84 "
#define MEGA_X0 " atmega1280 atmega2560 "
#define MEGA_X1 " atmega1281 atmega2561 atmega128rfa1 atmega128rfr2 "
#define TINY_X5 " attiny25 attiny45 attiny85 "
#define USB162 " at90usb162 "

/* Compare units that are missing, or have the wrong pin or the wrong COM bits. */
static const struct {
    const char *mcus;
    char timer, unit;
    struct gpio pin;
} compare_units[] = {
    {TINY_X4, '0', 'A', {'B', 2}},
    {TINY_X4, '0', 'B', {'A', 7}},
    {TINY_X4, '1', 'A', {'A', 6}},
    {TINY_X4, '1', 'B', {'A', 5}},
    {" attiny13 ", '0', 'A', {'B', 0}},
    {" attiny13 ", '0', 'B', {'B', 1}},
    {" attiny2313 attiny4313 ", '1', 'B', {'B', 4}},
    {MEGA_X0, '2', 'B', {'H', 6}},
    {MEGA_X1, '2', 'B', {0}},
    {" atmega32u4 ", '1', 'C', {'B', 7}},
    {" atmega32u4 ", '3', 'B', {0}},
    {" atmega32u4 ", '3', 'C', {0}},
    {USB162, '0', 'A', {'B', 7}},
    {USB162, '0', 'B', {'D', 0}},
    {USB162, '1', 'A', {'C', 6}},
    {USB162, '1', 'B', {'C', 5}},
    {USB162, '1', 'C', {'B', 7}},
};

/* Timers whose Tn or ICPn pin is missing or wrong. */
static const struct {
    const char *mcus;
    char timer;
    struct gpio t, icp;
} input_pins[] = {
    {MEGA_X0 " atmega32u4 ", '1', {'D', 6}, {'D', 4}},
    {" atmega32u4 ", '0', {'D', 7}, {0}},
    {USB162, '1', {'B', 4}, {'C', 7}},
    {TINY_X4, '1', {'A', 4}, {'A', 7}},
    {TINY_X5 " attiny13 ", '0', {'B', 2}, {0}},
};

static avr_timer_t *timer_of(const avr_t *avr, const char *mcus, char name)
{
    avr_timer_t *timer = series_lists(mcus, avr->mmcu) ? simavr_find(avr, "timer", NULL) : NULL;
    while (timer && timer->name != name)
        timer = simavr_find(avr, "timer", timer);
    return timer;
}

static avr_regbit_t port_bit(const avr_t *avr, struct gpio gpio)
{
    const avr_ioport_t *port = simavr_port(avr, gpio.port);
    return field_at(port ? port->r_port : 0, gpio.bit);
}

/* In the parts that lack one, each unit's registers, bits and vector follow those of the last. */
static void add_compare_unit(avr_timer_comp_t *unit, const avr_timer_comp_t *last)
{
    const avr_int_vector_t *interrupt = &last->interrupt;
    unit->r_ocr = (avr_io_addr_t)((last->r_ocrh ? last->r_ocrh : last->r_ocr) + 1);
    unit->r_ocrh = (avr_io_addr_t)(last->r_ocrh ? unit->r_ocr + 1 : 0);
    unit->interrupt.vector = (uint8_t)(interrupt->vector + 1);
    unit->interrupt.enable = field_at(interrupt->enable.reg, interrupt->enable.bit + 1U);
    unit->interrupt.raised = field_at(interrupt->raised.reg, interrupt->raised.bit + 1U);
}

static void correct_compare_units(avr_t *avr)
{
    for (size_t i = 0; i < COUNT_OF(compare_units); i++) {
        avr_timer_t *timer = timer_of(avr, compare_units[i].mcus, compare_units[i].timer);
        if (!timer)
            continue;
        const unsigned index = (unsigned)(compare_units[i].unit - 'A');
        avr_timer_comp_t *unit = &timer->comp[index];
        if (!unit->r_ocr)
            add_compare_unit(unit, unit - 1);
        unit->com = field_at(timer->wgm[0].reg, 6U - 2 * index);
        unit->com.mask = 3;
        unit->com_pin = port_bit(avr, compare_units[i].pin);
    }
}

static void correct_counters(avr_t *avr)
{
    avr_timer_t *timer = timer_of(avr, " atmega16 atmega32 ", '0');
    if (timer) {
        timer->wgm[0] = field_at(timer->cs[0].reg, 6);
        timer->wgm[1] = field_at(timer->cs[0].reg, 3);
    }
    if ((timer = timer_of(avr, " atmega8 atmega16 atmega32 ", '2')))
        timer->cs_div[3] = 5;
    for (size_t i = 0; i < COUNT_OF(input_pins); i++) {
        if ((timer = timer_of(avr, input_pins[i].mcus, input_pins[i].timer))) {
            timer->ext_clock_pin = port_bit(avr, input_pins[i].t);
            timer->icp = port_bit(avr, input_pins[i].icp);
        }
    }
    if ((timer = timer_of(avr, TINY_X5, '1'))) {
        /* It has no WGM bits. CTC1, PWM1A and PWM1B do their work. */
        timer->wgm[0] = field_at(timer->cs[0].reg, 7);
        timer->wgm[1] = field_at(timer->cs[0].reg, 6);
        timer->wgm[2] = field_at(timer->comp[AVR_TIMER_COMPB].com.reg, 6);
        for (size_t cs = 1; cs < COUNT_OF(timer->cs_div); cs++)
            timer->cs_div[cs] = (uint8_t)(cs - 1);
    }
}

static avr_regbit_t moved(avr_regbit_t field, unsigned distance)
{
    field.reg = (field.reg + distance) & 0x1FF;
    return field;
}

/* Timer 4 or 5, from timer 3. Their TIMSK and TIFR follow its own, and they have no pins. */
static void add_timer(avr_t *avr, avr_timer_t *timer, char name, unsigned distance,
                      unsigned vectors)
{
    const avr_timer_t *model = timer_of(avr, MEGA_X1, '3');
    if (!model || timer_of(avr, MEGA_X1, name))
        return;
    *timer = *model;
    timer->io = (avr_io_t){.kind = "timer"};
    timer->name = name;
    timer->ext_clock_pin = timer->icp = field_at(0, 0);
    avr_io_addr_t *const words[] = {&timer->r_tcnt, &timer->r_tcnth, &timer->r_icr, &timer->r_icrh};
    avr_int_vector_t *const interrupts[] = {&timer->icr, &timer->comp[0].interrupt,
                                            &timer->comp[1].interrupt, &timer->comp[2].interrupt,
                                            &timer->overflow};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        *words[i] = (avr_io_addr_t)(*words[i] + distance);
    for (size_t i = 0; i < COUNT_OF(timer->wgm); i++)
        timer->wgm[i] = moved(timer->wgm[i], distance);
    for (size_t i = 0; timer->cs[i].reg; i++)
        timer->cs[i] = moved(timer->cs[i], distance);
    timer->ices = moved(timer->ices, distance);
    for (avr_timer_comp_t *unit = timer->comp; unit < timer->comp + COUNT_OF(timer->comp); unit++) {
        unit->r_ocr = (avr_io_addr_t)(unit->r_ocr + distance);
        unit->r_ocrh = (avr_io_addr_t)(unit->r_ocrh + distance);
        unit->com = moved(unit->com, distance);
        unit->com_pin = field_at(0, 0);
    }
    for (size_t i = 0; i < COUNT_OF(interrupts); i++) {
        interrupts[i]->vector = (uint8_t)(interrupts[i]->vector + vectors);
        interrupts[i]->enable = moved(interrupts[i]->enable, (unsigned)(name - '3'));
        interrupts[i]->raised = moved(interrupts[i]->raised, (unsigned)(name - '3'));
    }
    avr_register_io(avr, &timer->io);
}

void simavr_correct(avr_t *avr, avr_timer_t added[ADDED_TIMERS])
{
    avr_extint_t *extint = simavr_find(avr, "extint", NULL);
    /* The ATtiny13's is 0. */
    if (avr->ioend < LAST_IO_REGISTER)
        avr->ioend = LAST_IO_REGISTER;
    if (series_lists(" atmega164 atmega324 atmega644 atmega1284 ", avr->mmcu))
        extint->eint[2].port_pin = 2;
    correct_compare_units(avr);
    correct_counters(avr);
    /* TCCR3A, TCCR4A and TCCR5A are at 90h, A0h and 120h, and the vectors begin at 31, 41 and 46.
     */
    add_timer(avr, &added[0], '4', 0xA0 - 0x90, 41 - 31);
    add_timer(avr, &added[1], '5', 0x120 - 0x90, 46 - 31);
}
