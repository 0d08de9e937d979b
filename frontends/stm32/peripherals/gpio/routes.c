#include "frontends/stm32/peripherals/gpio/routes.h"

#include "frontends/stm32/peripherals/gpio/ports.h"

#include <stdlib.h>
#include <string.h>

enum {
    AFIO_MAPR = 0x04
};

struct candidate {
    struct gpio gpio;
    unsigned function;
};

static bool take_candidate(const char **cursor, struct candidate *candidate)
{
    char *end = NULL;
    if (!*cursor || !**cursor)
        return false;
    candidate->gpio = (struct gpio){**cursor, (uint8_t)strtoul(*cursor + 1, &end, 10)};
    candidate->function = (unsigned)strtoul(end + 1, &end, 10);
    *cursor = end + (*end == ' ');
    return true;
}

static unsigned function_of(const struct peripheral *device, struct gpio gpio)
{
    const char *name = device->unit.name;
    if (device->soc->family != &stm32f1)
        return ports_setup(device->soc, gpio).function;
    const uint32_t mapr = REG(device->soc->syscfg, AFIO_MAPR);
    return strcmp(name, "SPI1") == 0   ? bit(mapr, 0)
           : strcmp(name, "I2C1") == 0 ? bit(mapr, 1)
                                       : strcmp(name, "SPI3") == 0 && bit(mapr, 28);
}

struct gpio route_find(const struct peripheral *device, enum signal signal)
{
    const struct soc *soc = device->soc;
    struct gpio found = {0};
    struct candidate pin;
    for (const char *at = device->routing->pins[signal]; take_candidate(&at, &pin);) {
        const enum pin_mode mode = ports_setup(soc, pin.gpio).mode;
        /* The F1's inputs reach its peripherals in any digital mode. */
        const bool is_joined =
            mode == MODE_ALTERNATE ||
            (soc->family == &stm32f1 && signal == SIGNAL_IN && mode == MODE_INPUT);
        if (is_joined && function_of(device, pin.gpio) == pin.function &&
            (!found.port || wiring_at(&soc->wiring, pin.gpio)))
            found = pin.gpio;
    }
    return found;
}

void route_note_missing(struct peripheral *device, enum signal signal, const char *name)
{
    struct soc *soc = device->soc;
    struct text choices = {0};
    const struct peripheral *unclocked = NULL;
    struct candidate pin;
    for (const char *at = device->routing->pins[signal]; take_candidate(&at, &pin);) {
        const struct peripheral *port = soc->ports[pin.gpio.port - 'A'];
        const bool is_f1 = soc->family == &stm32f1;
        text_add(&choices, "%sP%c%u", choices.length ? ", " : "", pin.gpio.port, pin.gpio.bit);
        if (!is_f1 || pin.function)
            text_add(&choices, is_f1 ? " (remapped)" : " (AF%u)", pin.function);
        /* The debugger's pins are in AF0 from the reset on. */
        if (!is_f1 && function_of(device, pin.gpio) &&
            ports_setup(soc, pin.gpio).mode == MODE_ALTERNATE)
            text_add(&choices, " which is in AF%u", function_of(device, pin.gpio));
        unclocked = port->was_written_unclocked ? port : unclocked;
    }
    if (unclocked)
        soc_note_setup_fault(soc, false,
                             "%s's %s is on no pin, and %s was set up while its clock was off; "
                             "enable the port's clock in RCC first",
                             device->unit.name, name, unclocked->unit.name);
    else
        soc_note_setup_fault(soc, false,
                             "%s's %s is on no pin; put one in its alternate function: %s",
                             device->unit.name, name, text_chars(&choices));
    text_free(&choices);
}

/* Edges count the time for which the clocks have run, so a Stop mode holds them up. */
void route_begin_edges(struct soc *soc, struct edges *edges, enum segsim_pin data)
{
    edges_drop(edges);
    edges->began = (uint64_t)(soc_now(soc) - soc->schedule.stopped_ns);
    edges->sampled = 0;
    edges->data = data;
    edges->connected = true;
}

static int64_t now_ns(const void *clock)
{
    return schedule_now(clock);
}

static int64_t edge_ns(const void *clock, const struct edges *edges, int64_t offset_ns)
{
    const struct schedule *schedule = clock;
    const int64_t time_ns = (int64_t)edges->began + schedule->stopped_ns + offset_ns;
    return schedule->is_stopped && time_ns > schedule->stopped_since_ns ? NEVER : time_ns;
}

void route_attach_player(struct soc *soc)
{
    soc->player = (struct player){
        .board = soc->board, .clock = &soc->schedule, .now_ns = now_ns, .edge_ns = edge_ns};
}
