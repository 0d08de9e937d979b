#include "frontends/avr/cpu/sleep.h"

#include <avr_adc.h>

/* For which the CPU is halted before it answers the interrupt that woke it. */
#define WAKING_CYCLES 4

/* The standby modes differ from these only in how soon the oscillator is back. */
static enum depth selected_depth(const struct sleep_bits *bits, uint8_t control)
{
    static const enum depth depths[] = {DEPTH_IDLE, DEPTH_ADC_NOISE_REDUCTION, DEPTH_POWER_DOWN,
                                        DEPTH_POWER_SAVE};
    const unsigned mode = (control & bits->sm[0] ? 1U : 0U) | (control & bits->sm[1] ? 2U : 0U);
    /* Without SM2, mode 3 is standby. */
    return mode == 3 && !bits->sm[2] ? DEPTH_POWER_DOWN : depths[mode];
}

/* The timer by which simavr's ADC will take the next step of its conversion, or NULL. */
static const avr_cycle_timer_slot_t *conversion_timer(const avr_t *avr)
{
    const void *adc = simavr_find(avr, "adc", NULL);
    const avr_cycle_timer_slot_t *slot = adc ? avr->cycle_timers.timer : NULL;
    while (slot && slot->param != adc)
        slot = slot->next;
    return slot;
}

static void await_conversion(struct sleep *sleep)
{
    struct timebase *time = &sleep->core->time;
    const avr_cycle_timer_slot_t *slot = conversion_timer(time->avr);
    if (slot)
        timebase_set_alarm(time, &sleep->conversion, timebase_ns_at(time, slot->when));
}

/* No cycles pass in this sleep, so the ADC's timer is called by the alarm. */
static void step_conversion(void *context)
{
    struct sleep *sleep = context;
    avr_t *avr = sleep->core->avr;
    const avr_cycle_timer_slot_t *slot = conversion_timer(avr);
    if (!slot)
        return;
    const avr_cycle_timer_slot_t due = *slot;
    avr_cycle_timer_cancel(avr, due.timer, due.param);
    due.timer(avr, avr->cycle, due.param);
    await_conversion(sleep);
}

/* Entering ADC noise reduction starts a conversion. */
static void convert(struct sleep *sleep)
{
    struct avr_core *core = sleep->core;
    avr_t *avr = core->avr;
    const avr_adc_t *adc = simavr_find(avr, "adc", NULL);
    if (!adc || !field_get(avr, adc->aden))
        return;
    const int index = AVR_DATA_TO_IO(adc->r_adcsra);
    const uint8_t adcsra = (uint8_t)(avr->data[adc->r_adcsra] & ~field_mask(adc->adc.raised));
    avr->io[index].w.c(avr, adc->r_adcsra, adcsra | field_mask(adc->adsc), avr->io[index].w.param);
    await_conversion(sleep);
}

void sleep_begin(struct sleep *sleep)
{
    struct avr_core *core = sleep->core;
    const struct sleep_bits *bits = &core->series->sleep;
    const uint8_t control = core->avr->data[bits->address];
    if (!(control & bits->se) ||
        (core->avr->sreg[S_I] && interrupts_wake(&core->interrupts, DEPTH_AWAKE)))
        return;
    core_set_clocks(core, selected_depth(bits, control), core->time.division);
    if (core->depth == DEPTH_ADC_NOISE_REDUCTION)
        convert(sleep);
}

void sleep_go_on(struct sleep *sleep)
{
    struct avr_core *core = sleep->core;
    avr_t *avr = core->avr;
    if (interrupts_wake(&core->interrupts, core->depth)) {
        timebase_set_alarm(&core->time, &sleep->conversion, NEVER);
        core_set_clocks(core, DEPTH_AWAKE, core->time.division);
        avr->cycle += WAKING_CYCLES;
    } else if (core->depth > DEPTH_IDLE) {
        timebase_stand_still(&core->time);
    } else {
        avr->cycle += avr_cycle_timer_process(avr);
    }
}

void sleep_attach(struct sleep *sleep, struct avr_core *core)
{
    sleep->core = core;
    timebase_add_alarm(&core->time, &sleep->conversion, step_conversion, sleep);
}
