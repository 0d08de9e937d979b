/*
 * The SLEEP instruction. simavr paces it to the wall clock, sleeps whatever SE says, and keeps the
 * timers running in every mode.
 */
#include "frontends/avr/machine.h"

#include <avr_watchdog.h>

enum {
    SMCR = 0x53,
    SE = 0x01,
    POWER_DOWN = 2, /* this mode and those above it stop the I/O clock */
    IDLE_CYCLES = 1000,
};

/* The older parts keep these bits elsewhere, and are left to simavr: enabled, and idle. */
static uint8_t sleep_control(const struct machine *machine)
{
    static const char *const older[] = {"atmega8", "atmega16", "atmega32", "atmega128", NULL};
    const bool has_smcr = *machine->pinout->mcus && text_find(machine->avr->mmcu, older) < 0;
    return has_smcr ? machine->avr->data[SMCR] : SE;
}

/* The timer behind one of simavr's callbacks, unless it runs from a crystal of its own. */
static avr_timer_t *clocked_timer(const struct machine *machine, const void *parameter)
{
    for (avr_io_t *io = NULL; (io = machine_find(machine, "timer", io));)
        if (io == parameter && !avr_regbit_get(machine->avr, ((avr_timer_t *)io)->as2))
            return (avr_timer_t *)io;
    return NULL;
}

static void update_clock(struct machine *machine)
{
    if (machine->clock_wire)
        timer_clock_update(machine, machine->avr->data[machine->clock_wire->port->r_ddr]);
}

static void stop_timers(struct machine *machine)
{
    avr_t *avr = machine->avr;
    struct sleep *sleep = &machine->sleep;
    *sleep = (struct sleep){.is_deep = true, .since = avr->cycle};
    for (const avr_cycle_timer_slot_t *slot = avr->cycle_timers.timer; slot; slot = slot->next)
        if (clocked_timer(machine, slot->param))
            sleep->timers[sleep->count++] = *slot;
    for (size_t i = 0; i < sleep->count; i++)
        avr_cycle_timer_cancel(avr, sleep->timers[i].timer, sleep->timers[i].param);
    update_clock(machine);
}

void sleep_wake(struct machine *machine)
{
    avr_t *avr = machine->avr;
    struct sleep *sleep = &machine->sleep;
    for (const avr_cycle_timer_slot_t *slot = sleep->timers; slot < sleep->timers + sleep->count;
         slot++)
        avr_cycle_timer_register(avr, slot->when > sleep->since ? slot->when - sleep->since : 1,
                                 slot->timer, slot->param);
    for (avr_io_t *io = NULL; (io = machine_find(machine, "timer", io));)
        if (clocked_timer(machine, io))
            ((avr_timer_t *)io)->tov_base += avr->cycle - sleep->since;
    sleep->is_deep = false;
    update_clock(machine);
}

/* Returns whether the CPU really sleeps. */
static bool fall_asleep(struct machine *machine)
{
    const uint8_t control = sleep_control(machine);
    if (!(control & SE))
        machine->avr->state = cpu_Running;
    else if (bits(control, 3, 1) >= POWER_DOWN && !machine->sleep.is_deep)
        stop_timers(machine);
    return control & SE;
}

/* simavr adds the cycles itself afterwards. */
static void pass_cycles(avr_t *avr, avr_cycle_count_t cycles)
{
    if (!fall_asleep(avr->custom.data))
        avr->cycle -= cycles;
}

bool sleep_leaves_work(const struct machine *machine)
{
    const avr_watchdog_t *watchdog =
        (const avr_watchdog_t *)machine_find(machine, "watchdog", NULL);
    return (machine->clock_output_is_on && clock_runs(&machine->board->generator)) ||
           (watchdog && avr_regbit_get(machine->avr, watchdog->wde));
}

bool sleep_go_on(struct machine *machine, avr_cycle_count_t end)
{
    avr_t *avr = machine->avr;
    /* simavr calls it done when the CPU sleeps with interrupts off. */
    if (avr->state == cpu_Done) {
        if (!fall_asleep(machine))
            return true;
        if (!sleep_leaves_work(machine))
            return false;
        avr->cycle += end - avr->cycle < IDLE_CYCLES ? end - avr->cycle : IDLE_CYCLES;
        avr->state = cpu_Sleeping;
    }
    if (avr->state != cpu_Sleeping)
        return false;
    avr->run(avr);
    return true;
}

void sleep_attach(struct machine *machine)
{
    machine->avr->sleep = pass_cycles;
}
