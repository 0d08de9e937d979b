/*
 * A timer's compare output as the external clock. simavr has no phase-correct PWM, and lets any
 * write to the port move the pin, so the frequency is worked out from the timer's registers
 * instead. The duty cycle is taken as one half.
 */
#include "frontends/avr/machine.h"

#define CRYSTAL_HZ 32768

enum {
    TOP_OCRA = -1,
    TOP_ICR = -2,
    COM_TOGGLE = 1,
};

/* The waveform generation modes. A `slopes` of 0 is no PWM, and a top of 0 is reserved. */
struct waveform {
    int32_t top;
    unsigned slopes;
};

static const struct waveform eight_bit[16] = {
    {0xFF, 0}, {0xFF, 2}, {TOP_OCRA, 0}, {0xFF, 1}, {0, 0}, {TOP_OCRA, 2}, {0, 0}, {TOP_OCRA, 1}};
static const struct waveform sixteen_bit[16] = {
    {0xFFFF, 0},  {0xFF, 2},  {0x1FF, 2},   {0x3FF, 2},    {TOP_OCRA, 0}, {0xFF, 1},
    {0x1FF, 1},   {0x3FF, 1}, {TOP_ICR, 2}, {TOP_OCRA, 2}, {TOP_ICR, 2},  {TOP_OCRA, 2},
    {TOP_ICR, 0}, {0, 0},     {TOP_ICR, 1}, {TOP_OCRA, 1},
};

static int32_t word_at(const avr_t *avr, avr_io_addr_t low, avr_io_addr_t high)
{
    return avr->data[low] | (high ? avr->data[high] << 8 : 0);
}

/* Counts of the timer in one period of the pin; 0 if the pin stands still. */
static int64_t period_counts(avr_t *avr, const avr_timer_comp_t *output)
{
    avr_timer_t *timer = output->timer;
    const struct waveform waveform =
        (timer->r_tcnth ? sixteen_bit : eight_bit)[avr_regbit_get_array(avr, timer->wgm, 4)];
    const int32_t compare = word_at(avr, output->r_ocr, output->r_ocrh);
    const int32_t top = waveform.top == TOP_OCRA
                            ? word_at(avr, timer->comp[0].r_ocr, timer->comp[0].r_ocrh)
                        : waveform.top == TOP_ICR ? word_at(avr, timer->r_icr, timer->r_icrh)
                                                  : waveform.top;
    const int64_t counts = waveform.slopes == 2 ? 2 * (int64_t)top : top + 1;
    if (waveform.top == 0 || compare > top)
        return 0;
    if (avr_regbit_get(avr, output->com) == COM_TOGGLE)
        return waveform.slopes == 0 || (output == timer->comp && waveform.top < 0) ? 2 * counts : 0;
    return waveform.slopes > 0 && compare < top && (compare > 0 || waveform.slopes == 1) ? counts
                                                                                         : 0;
}

static int64_t pin_millihz(const struct machine *machine)
{
    avr_t *avr = machine->avr;
    avr_timer_t *timer = machine->clock_output->timer;
    const uint8_t source = avr_regbit_get_array(avr, timer->cs, 4);
    const bool has_crystal = avr_regbit_get(avr, timer->as2);
    const int64_t counts = period_counts(avr, machine->clock_output);
    if (!source || timer->cs_div[source] == AVR_TIMER_EXTCLK_CHOOSE || !counts ||
        (machine->sleep.is_deep && !has_crystal))
        return 0;
    return earlier(HERTZ(has_crystal ? CRYSTAL_HZ : avr->frequency) /
                       (counts << timer->cs_div[source]),
                   CLOCK_MAX_MILLIHZ);
}

void timer_clock_update(struct machine *machine, uint8_t ddr)
{
    const bool was_on = machine->clock_output_is_on;
    machine->clock_output_is_on = bit(ddr, machine->clock_wire->gpio.bit) &&
                                  avr_regbit_get(machine->avr, machine->clock_output->com);
    const int64_t millihz = machine->clock_output_is_on ? pin_millihz(machine) : 0;
    if ((was_on || machine->clock_output_is_on) &&
        millihz != machine->board->generator.source_millihz) {
        machine_catch_up(machine);
        pins_set_clock(machine->board, millihz);
    }
}

static void register_touched(avr_irq_t *irq, uint32_t value, void *machine)
{
    (void)irq, (void)value;
    gpio_update(machine);
}

static void watch_registers(struct machine *machine, const avr_timer_comp_t *output)
{
    const avr_timer_t *timer = output->timer;
    /* Of a 16-bit register, the low byte is written last. */
    const avr_io_addr_t addresses[] = {output->com.reg, timer->cs[0].reg,     timer->wgm[0].reg,
                                       output->r_ocr,   timer->comp[0].r_ocr, timer->r_icr};
    for (size_t i = 0; i < COUNT_OF(addresses); i++)
        if (addresses[i])
            gpio_watch(avr_iomem_getirq(machine->avr, addresses[i], NULL, AVR_IOMEM_IRQ_ALL),
                       register_touched, machine);
}

void timer_clock_attach(struct machine *machine, const struct wire *wire)
{
    for (avr_io_t *io = NULL; !machine->clock_wire && (io = machine_find(machine, "timer", io));) {
        for (unsigned i = 0; i < AVR_TIMER_COMP_COUNT && !machine->clock_wire; i++) {
            avr_timer_comp_t *output = &((avr_timer_t *)io)->comp[i];
            if (output->com_pin.reg != wire->port->r_port || output->com_pin.bit != wire->gpio.bit)
                continue;
            machine->clock_wire = wire;
            machine->clock_output = output;
            output->timer = (avr_timer_t *)io;
            watch_registers(machine, output);
        }
    }
}
