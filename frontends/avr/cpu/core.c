#include "frontends/avr/cpu/core.h"

#include "frontends/avr/parts/corrections.h"
#include "frontends/avr/parts/models.h"

bool core_open(struct avr_core *core, const char *mcu, uint32_t hertz, struct error *error)
{
    avr_t *avr = core->avr = simavr_open(mcu, hertz, error);
    if (!avr)
        return false;
    corrections_apply(avr);
    core->series = series_of(models_core_of(mcu));
    core->time = (struct timebase){.avr = avr, .division = 1};
    core->registers.avr = avr;
    core->registers.sbi_writes_all = core->series->is_classic;
    interrupts_attach(&core->interrupts, &core->registers);
    return true;
}

void core_close(struct avr_core *core)
{
    if (core->avr)
        simavr_close(core->avr);
}

static void reset(struct avr_core *core)
{
    avr_t *avr = core->avr;
    const avr_cycle_count_t cycle = avr->cycle;
    avr_reset(avr);
    /* simavr 1.8 turns time back to 0. */
    avr->cycle = cycle;
    core->depth = DEPTH_AWAKE;
    timebase_divide(&core->time, 1);
    listeners_notify(&core->on_reset);
}

void core_power_on(struct avr_core *core, int64_t start_ns)
{
    core->time.origin_ns = start_ns;
    reset(core);
    field_set(core->avr, core->avr->reset_flags.porf, true);
}

void core_reset(struct avr_core *core)
{
    listeners_notify(&core->before_clock_change);
    reset(core);
}

void core_set_clocks(struct avr_core *core, enum depth depth, int64_t division)
{
    /* Idle stops only the CPU's clock, which no peripheral runs on. */
    if (depth <= DEPTH_IDLE && core->depth <= DEPTH_IDLE && division == core->time.division) {
        core->depth = depth;
        return;
    }
    listeners_notify(&core->before_clock_change);
    core->depth = depth;
    timebase_divide(&core->time, division);
    listeners_notify(&core->after_clock_change);
}
