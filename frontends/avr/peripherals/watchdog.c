#include "frontends/avr/peripherals/watchdog.h"

/* 2K cycles of 128 kHz, or in the classic parts 16K cycles of 1 MHz. */
#define SHORTEST_NS MILLISECONDS(16)
#define SHORTEST_CLASSIC_NS MICROSECONDS(16384)
#define LARGEST_WDP 9 /* those above it are reserved */

/* simavr gives the parts without an interrupt a vector of 0. */
static avr_regbit_t wdie(const avr_watchdog_t *bits)
{
    return bits->watchdog.vector ? bits->watchdog.enable : field_at(0, 0);
}

bool watchdog_will_reset(const struct watchdog *watchdog)
{
    return watchdog->bits && field_get(watchdog->core->avr, watchdog->bits->wde);
}

/* 0 if it is off. */
static int64_t time_out_ns(const struct watchdog *watchdog)
{
    const struct avr_core *core = watchdog->core;
    if (!watchdog_will_reset(watchdog) && !field_get(core->avr, wdie(watchdog->bits)))
        return 0;
    return (core->series->is_classic ? SHORTEST_CLASSIC_NS : SHORTEST_NS)
           << earlier(avr_regbit_get_array(core->avr, watchdog->bits->wdp, 4), LARGEST_WDP);
}

static void restart(void *context)
{
    struct watchdog *watchdog = context;
    struct timebase *time = &watchdog->core->time;
    const int64_t ns = time_out_ns(watchdog);
    timebase_set_alarm(time, &watchdog->alarm, ns ? timebase_now_ns(time) + ns : NEVER);
}

/* With both WDE and WDIE set, the interrupt has one time-out in which to be served. */
static void time_out(void *context)
{
    struct watchdog *watchdog = context;
    struct avr_core *core = watchdog->core;
    const avr_regbit_t wdif = watchdog->bits->watchdog.raised;
    const bool interrupts = field_get(core->avr, wdie(watchdog->bits));
    if (watchdog_will_reset(watchdog) && (!interrupts || field_get(core->avr, wdif)))
        watchdog->reset_is_due = true;
    else
        interrupts_raise(&core->interrupts, wdif);
    restart(watchdog);
}

static void enter_handler(void *context)
{
    const struct watchdog *watchdog = context;
    if (watchdog_will_reset(watchdog))
        field_set(watchdog->core->avr, wdie(watchdog->bits), false);
}

/* Where there is an interrupt, WDRF overrides WDE. */
static bool is_forced_on(const struct watchdog *watchdog)
{
    return watchdog->bits->watchdog.vector && field_get(watchdog->core->avr, watchdog->bits->wdrf);
}

static void write_control(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    struct watchdog *watchdog = context;
    avr_watchdog_t *bits = watchdog->bits;
    const int64_t before_ns = time_out_ns(watchdog);
    const bool is_open = field_get(avr, bits->wdce);
    const bool opens = field_in(value, bits->wdce) && field_in(value, bits->wde);
    (void)address;
    if (is_open || watchdog->core->series->wdp_is_free)
        for (size_t i = 0; i < COUNT_OF(bits->wdp); i++)
            field_set(avr, bits->wdp[i], field_in(value, bits->wdp[i]));
    if (is_open || field_in(value, bits->wde))
        field_set(avr, bits->wde, field_in(value, bits->wde) || is_forced_on(watchdog));
    field_set(avr, wdie(bits), field_in(value, wdie(bits)));
    if (opens)
        registers_open_sequence(avr, &bits->wdce);
    if (time_out_ns(watchdog) != before_ns)
        restart(watchdog);
}

static int take_wdr(avr_io_t *io, uint32_t request, void *parameter)
{
    (void)parameter;
    if (request != AVR_IOCTL_WATCHDOG_RESET)
        return -1;
    restart(io);
    return 0;
}

void watchdog_reset_cpu(struct watchdog *watchdog)
{
    avr_t *avr = watchdog->core->avr;
    const avr_regbit_t wdrf = watchdog->bits->wdrf;
    /* Only the firmware clears the flags of earlier resets. They are the low four bits. */
    const uint8_t causes = avr->data[wdrf.reg] & 0x0F;
    player_catch_up(&watchdog->core->cpu->player);
    cpu_report_reset(watchdog->core->cpu, true);
    core_reset(watchdog->core);
    avr->data[wdrf.reg] = causes | field_mask(wdrf);
    field_set(avr, watchdog->bits->wde, is_forced_on(watchdog));
    watchdog->reset_is_due = false;
    restart(watchdog);
}

void watchdog_attach(struct watchdog *watchdog, struct avr_core *core)
{
    avr_watchdog_t *bits = simavr_find(core->avr, "watchdog", NULL);
    *watchdog = (struct watchdog){{.kind = "segsim", .ioctl = take_wdr}, core, .bits = bits};
    timebase_add_alarm(&core->time, &watchdog->alarm, time_out, watchdog);
    if (!bits)
        return;
    simavr_retire(&bits->io);
    avr_register_io(core->avr, &watchdog->io);
    registers_take(&core->registers, bits->wde.reg, write_control, watchdog);
    registers_mark_flags(&core->registers, bits->wde.reg, field_mask(bits->watchdog.raised));
    struct interrupt *interrupt = interrupts_get(&core->interrupts, &bits->watchdog);
    interrupt->wakes_from = DEPTH_POWER_DOWN;
    interrupt->entered = enter_handler;
    interrupt->context = watchdog;
}
