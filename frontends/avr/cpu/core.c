#include "frontends/avr/cpu/core.h"

#include <avr_adc.h>

/* For which the CPU is halted before it answers the interrupt that woke it. */
#define WAKING_CYCLES 4

enum {
    CLKPCE = 0x80,
    CLKPS = 0x0F,
    LARGEST_CLKPS = 8, /* those above it are reserved */
};

static void report_sleep(const struct avr_core *core)
{
    segsim_report_sleep(core->cpu->board, core->depth != DEPTH_AWAKE, timebase_now_ns(&core->time));
}

static void set_clocks(struct avr_core *core, enum depth depth, int64_t division)
{
    /* Idle stops only the CPU's clock, which no peripheral runs on. */
    if (depth <= DEPTH_IDLE && core->depth <= DEPTH_IDLE && division == core->time.division) {
        core->depth = depth;
        return;
    }
    player_catch_up(&core->cpu->player);
    core->depth = depth;
    timebase_divide(&core->time, division);
    listeners_notify(&core->on_clock_change);
}

static void write_clkpr(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    struct avr_core *core = context;
    const uint8_t clkps = value & CLKPS;
    if (value == CLKPCE) {
        registers_open_sequence(avr, &core->clkpce);
    } else if ((avr->data[address] & CLKPCE) && !(value & CLKPCE) && clkps <= LARGEST_CLKPS) {
        avr->data[address] = clkps;
        set_clocks(core, DEPTH_AWAKE, (int64_t)1 << clkps);
    }
}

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

static void await_conversion(struct avr_core *core)
{
    const avr_cycle_timer_slot_t *slot = conversion_timer(core->avr);
    if (slot)
        timebase_set_alarm(&core->time, &core->conversion, timebase_ns_at(&core->time, slot->when));
}

/* No cycles pass in this sleep, so the ADC's timer is called by the alarm. */
static void step_conversion(void *context)
{
    struct avr_core *core = context;
    avr_t *avr = core->avr;
    const avr_cycle_timer_slot_t *slot = conversion_timer(avr);
    if (!slot)
        return;
    const avr_cycle_timer_slot_t due = *slot;
    avr_cycle_timer_cancel(avr, due.timer, due.param);
    due.timer(avr, avr->cycle, due.param);
    await_conversion(core);
}

/* Entering ADC noise reduction starts a conversion. */
static void convert(struct avr_core *core)
{
    avr_t *avr = core->avr;
    const avr_adc_t *adc = simavr_find(avr, "adc", NULL);
    if (!adc || !field_get(avr, adc->aden))
        return;
    const int index = AVR_DATA_TO_IO(adc->r_adcsra);
    const uint8_t adcsra = (uint8_t)(avr->data[adc->r_adcsra] & ~field_mask(adc->adc.raised));
    avr->io[index].w.c(avr, adc->r_adcsra, adcsra | field_mask(adc->adsc), avr->io[index].w.param);
    await_conversion(core);
}

void core_sleep(struct avr_core *core)
{
    const struct sleep_bits *bits = &core->series->sleep;
    const uint8_t control = core->avr->data[bits->address];
    if (!(control & bits->se) ||
        (core->avr->sreg[S_I] && interrupts_wake(&core->interrupts, DEPTH_AWAKE)))
        return;
    const enum depth depth = selected_depth(bits, control);
    /* ADC noise reduction lasts only for a conversion. */
    if (depth >= DEPTH_POWER_SAVE)
        cpu_enter_deep_sleep(core->cpu);
    set_clocks(core, depth, core->time.division);
    report_sleep(core);
    if (core->depth == DEPTH_ADC_NOISE_REDUCTION)
        convert(core);
}

void core_sleep_on(struct avr_core *core)
{
    avr_t *avr = core->avr;
    if (interrupts_wake(&core->interrupts, core->depth)) {
        timebase_set_alarm(&core->time, &core->conversion, NEVER);
        set_clocks(core, DEPTH_AWAKE, core->time.division);
        report_sleep(core);
        avr->cycle += WAKING_CYCLES;
    } else if (core->depth > DEPTH_IDLE) {
        timebase_stand_still(&core->time);
    } else {
        avr->cycle += avr_cycle_timer_process(avr);
    }
}

bool core_open(struct avr_core *core, const char *mcu, uint32_t hertz, struct error *error)
{
    avr_t *avr = core->avr = simavr_open(mcu, hertz, error);
    if (!avr)
        return false;
    simavr_correct(avr, core->added_timers);
    core->series = series_of(simavr_core_name(mcu));
    core->registers.avr = avr;
    core->registers.sbi_writes_all = core->series->is_classic;
    core->clkpce = field_at(core->series->clkpr, 7);
    timebase_init(&core->time, avr, &core->cpu->player);
    timebase_add_alarm(&core->time, &core->conversion, step_conversion, core);
    interrupts_attach(&core->interrupts, &core->registers);
    registers_take(&core->registers, core->series->clkpr, write_clkpr, core);
    return true;
}

void core_reset(struct avr_core *core)
{
    avr_t *avr = core->avr;
    const avr_cycle_count_t cycle = avr->cycle;
    avr_reset(avr);
    /* simavr 1.8 turns time back to 0. */
    avr->cycle = cycle;
    core->has_started = false;
    core->depth = DEPTH_AWAKE;
    timebase_divide(&core->time, 1);
    report_sleep(core);
    listeners_notify(&core->on_reset);
}
