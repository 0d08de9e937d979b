#include "frontends/avr/peripherals/timer_clock.h"

#define MAX_MILLIHZ HERTZ(10000000) /* that the board takes */

/* The rate of the compare output that has the pin, of which there may be two; -1 if none has. */
static int64_t output_millihz(const struct timer_clock *clock)
{
    const struct timers *timers = clock->timers;
    for (const struct timer *timer = timers->list; timer < timers->list + timers->count; timer++)
        for (unsigned unit = 0; unit < COMPARE_UNITS; unit++)
            if (gpio_equal(timer->outputs[unit], clock->pin) && tcnt_drives_pin(&timer->tcnt, unit))
                return earlier(timer_output_millihz(timer, unit), MAX_MILLIHZ);
    return -1;
}

static void update(void *context)
{
    struct timer_clock *clock = context;
    struct ports *ports = clock->ports;
    const int64_t output = output_millihz(clock);
    const int64_t millihz = ports_is_output(ports, clock->pin) ? later(output, 0) : 0;
    if (millihz != clock->millihz) {
        clock->millihz = millihz;
        player_catch_up(&ports->cpu->player);
        /* What is too slow for the board is no clock to any chip. */
        if (segsim_set_clock(ports->cpu->board, (double)millihz / 1000) != SEGSIM_OK)
            segsim_set_clock(ports->cpu->board, 0);
    }
    if ((output >= 0) != clock->has_pin) {
        clock->has_pin = output >= 0;
        ports_hand_over(ports, clock->pin, clock->has_pin);
        ports_update(ports, clock->pin);
    }
}

void timer_clock_attach(struct timer_clock *clock, struct timers *timers, struct ports *ports)
{
    struct avr_core *core = ports->core;
    *clock = (struct timer_clock){.timers = timers, .ports = ports};
    for (struct timer *timer = timers->list; timer < timers->list + timers->count; timer++) {
        for (unsigned unit = 0; unit < COMPARE_UNITS; unit++) {
            const struct gpio pin = timer->outputs[unit];
            if (!gpio_is_wired_to(&ports->cpu->gpios, pin, SEGSIM_PIN_CLK) ||
                (clock->pin.port && !gpio_equal(pin, clock->pin)))
                continue;
            clock->pin = pin;
            listeners_add(&timer->on_settings, update, clock);
            registers_watch(&core->registers, simavr_port(core->avr, pin.port)->r_ddr, update,
                            clock);
        }
    }
}
