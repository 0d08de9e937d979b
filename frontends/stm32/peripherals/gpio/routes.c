#include "frontends/stm32/peripherals/gpio/routes.h"

#include "frontends/stm32/peripherals/gpio/ports.h"
#include "frontends/stm32/peripherals/system/exti.h"

static bool has_remap(const struct soc *soc)
{
    return soc->family->ports.version == &gpio_v1;
}

static unsigned function_of(const struct peripheral *self, struct gpio gpio)
{
    const struct soc *soc = self->soc;
    return has_remap(soc) ? (REG(soc->syscfg, AFIO_MAPR) & self->config.routing->remap) != 0
                          : ports_setup(soc, gpio).function;
}

struct gpio route_find(const struct peripheral *self, enum bus_signal signal)
{
    const struct soc *soc = self->soc;
    struct gpio found = {0};
    for (const struct route *pin = self->pins[signal]; pin->unit; pin++) {
        const struct gpio gpio = {pin->unit, pin->index};
        const enum pin_mode mode = ports_setup(soc, gpio).mode;
        /* Without alternate function numbers, a pin in input mode reaches the peripheral too. */
        const bool is_joined =
            mode == MODE_ALTERNATE || (has_remap(soc) && signal == SIGNAL_IN && mode == MODE_INPUT);
        if (is_joined && function_of(self, gpio) == pin->selection &&
            (!found.port || (!pin->is_doubtful && gpio_is_wired(&soc->cpu->gpios, gpio))))
            found = gpio;
    }
    return found;
}

void route_note_missing(struct peripheral *self, enum bus_signal signal, const char *name)
{
    struct soc *soc = self->soc;
    struct text choices = {0};
    const struct peripheral *unclocked = NULL;
    for (const struct route *pin = self->pins[signal]; pin->unit; pin++) {
        const struct gpio gpio = {pin->unit, pin->index};
        const struct peripheral *port = soc->ports[gpio.port - 'A'];
        text_add(&choices, "%sP%c%u", choices.length ? ", " : "", gpio.port, gpio.bit);
        if (!has_remap(soc) || pin->selection)
            text_add(&choices, has_remap(soc) ? " (remapped)" : " (AF%u)", pin->selection);
        /* The debugger's pins are in AF0 from the reset on. */
        if (!has_remap(soc) && function_of(self, gpio) &&
            ports_setup(soc, gpio).mode == MODE_ALTERNATE)
            text_add(&choices, " which is in AF%u", function_of(self, gpio));
        unclocked = port->was_written_unclocked ? port : unclocked;
    }
    if (unclocked)
        soc_note_setup_fault(soc, false,
                             "%s's %s is on no pin, and %s was set up while its clock was off; "
                             "enable the port's clock in RCC first",
                             self->config.name, name, unclocked->config.name);
    else
        soc_note_setup_fault(soc, false,
                             "%s's %s is on no pin; put one in its alternate function: %s",
                             self->config.name, name, text_chars(&choices));
    text_free(&choices);
}

static bool is_routed(const struct soc *soc, struct gpio gpio)
{
    for (size_t i = 0; i < soc->peripheral_count; i++) {
        const struct peripheral *bus = soc->peripherals[i];
        for (unsigned signal = 0; bus->ops->role == ROLE_I2C_OR_SPI && signal < SIGNAL_COUNT;
             signal++)
            for (const struct route *pin = bus->pins[signal]; pin->unit; pin++)
                if (gpio_equal(gpio, (struct gpio){pin->unit, pin->index}) &&
                    function_of(bus, gpio) == pin->selection)
                    return true;
    }
    return false;
}

void route_note_gaps(struct soc *soc)
{
    for (unsigned i = 0; i < 16 * soc->port_count && !*soc->setup_fault; i++) {
        const struct gpio gpio = {(char)('A' + i / 16), i % 16};
        const struct pin_setup setup = ports_setup(soc, gpio);
        const uint32_t reset_moder = soc->family->moder[i / 16 < 2 ? i / 16 : 2];
        const bool is_debug_pin = !has_remap(soc) && setup.function == 0 &&
                                  nth_field(reset_moder, 2, gpio.bit) == MODE_ALTERNATE;
        if (setup.mode == MODE_ALTERNATE && !is_debug_pin &&
            gpio_is_wired(&soc->cpu->gpios, gpio) && !is_routed(soc, gpio))
            gaps_note(&soc->gaps, GAP_BLOCK, "an alternate function other than I2C or SPI on %s",
                      gpio_name(gpio).text);
    }
}

/* The times of edges leave out Stop modes, so that one holds a transfer up. */
void route_begin_edges(struct soc *soc, struct edges *edges)
{
    edges_drop(edges);
    edges->began = (uint64_t)(soc_now(soc) - soc->schedule.stopped_ns);
    edges->sampled = 0;
    edges->connected = true;
}

static int64_t now_ns(const void *clock)
{
    return schedule_now(clock);
}

static int64_t edge_ns(const void *clock, const struct edges *edges, int64_t offset_ns)
{
    const struct stm32_schedule *schedule = clock;
    const int64_t time_ns = (int64_t)edges->began + schedule->stopped_ns + offset_ns;
    return schedule->is_stopped && time_ns > schedule->stopped_since_ns ? NEVER : time_ns;
}

void route_attach_player(struct soc *soc)
{
    soc->cpu->player.clock = &soc->schedule;
    soc->cpu->player.now_ns = now_ns;
    soc->cpu->player.edge_ns = edge_ns;
}
