#include "frontends/stm32/peripherals/serial/i2c_port.h"

#include "frontends/stm32/peripherals/gpio/ports.h"
#include "frontends/stm32/peripherals/gpio/routes.h"

/* Each clock has three edges, and the first sets SDA. */
enum {
    ACKNOWLEDGE_EDGE = 8 * 3
};

#define RETRY_NS MICROSECONDS(20)

struct bit_time i2c_port_with_slopes(struct bit_time timing)
{
    static const struct {
        int64_t period_ns, low_ns, slopes_ns;
    } modes[] = {{10000, 4700, 1300}, {2500, 1300, 600}, {1000, 500, 240}};
    const int64_t period_ns = timing.low_ns + timing.high_ns;
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        if (period_ns + modes[i].slopes_ns < modes[i].period_ns)
            continue;
        if (timing.low_ns + modes[i].slopes_ns / 4 >= modes[i].low_ns)
            timing.low_ns = later(timing.low_ns, modes[i].low_ns);
        timing.high_ns = later(timing.high_ns, modes[i].period_ns - timing.low_ns);
        break;
    }
    return timing;
}

static void check_open_drain(struct peripheral *self, struct gpio scl, struct gpio sda)
{
    struct i2c_port *port = self->state;
    port->sda_is_push_pull = !ports_setup(self->soc, sda).is_open_drain;
    const struct gpio pin = port->sda_is_push_pull ? sda : scl;
    if (port->sda_is_push_pull || !ports_setup(self->soc, scl).is_open_drain)
        soc_note_setup_fault(self->soc, port->sda_is_push_pull,
                             "%s's %s on P%c%u is push-pull, so no chip can %s; make it open-drain",
                             self->config.name, port->sda_is_push_pull ? "SDA" : "SCL", pin.port,
                             pin.bit, port->sda_is_push_pull ? "acknowledge" : "hold it low");
}

static bool reaches_board(struct peripheral *self)
{
    struct soc *soc = self->soc;
    struct i2c_port *port = self->state;
    const struct gpio scl = port->scl = route_find(self, SIGNAL_CLOCK);
    const struct gpio sda = port->sda = route_find(self, SIGNAL_OUT);
    if (!scl.port || !sda.port) {
        route_note_missing(self, scl.port ? SIGNAL_OUT : SIGNAL_CLOCK, scl.port ? "SDA" : "SCL");
        return false;
    }
    if (!soc->i2c_is_wired) {
        ports_add_wire(soc, SEGSIM_PIN_SCL, scl, false);
        ports_add_wire(soc, SEGSIM_PIN_SDA, sda, false);
    }
    const bool reaches = soc->i2c_is_wired
                             ? gpio_is_wired_to(&soc->cpu->gpios, scl, SEGSIM_PIN_SCL) &&
                                   gpio_is_wired_to(&soc->cpu->gpios, sda, SEGSIM_PIN_SDA)
                             : gpio_map_drives(&soc->cpu->gpios, SEGSIM_PIN_SDA);
    if (reaches)
        check_open_drain(self, scl, sda);
    return reaches;
}

/* Without --wire all the controllers are on the board's one bus, so they take turns. */
static bool take_bus(struct peripheral *self)
{
    struct soc *soc = self->soc;
    if (!reaches_board(self))
        return true;
    if (!soc->i2c_owner)
        soc->i2c_owner = self;
    return soc->i2c_owner == self;
}

static void count_byte(struct peripheral *self)
{
    struct activity *activity = &self->soc->cpu->activity;
    const struct i2c_port *port = self->state;
    activity->i2c.bytes += port->scl.port && port->sda.port;
    activity->i2c.wired_bytes += self->soc->i2c_owner == self;
    if (port->step == STEP_ADDRESS)
        cpu_send_address(self->soc->cpu, port->origin, port->byte >> 1);
}

void i2c_port_note_origin(struct peripheral *self)
{
    const struct cpu *cpu = self->soc->cpu;
    struct i2c_port *port = self->state;
    port->origin = port->holds_bus && port->step != STEP_STOP
                       ? cpu_continuing_origin(cpu, port->origin)
                       : cpu_access_origin(cpu);
}

void i2c_port_begin(struct peripheral *self, enum i2c_step step, uint8_t byte)
{
    struct soc *soc = self->soc;
    struct i2c_port *port = self->state;
    struct edges unconnected;
    port->step = step;
    port->byte = byte;
    port->was_acknowledged = step == STEP_RECEIVE && byte;
    port->waits_for_bus = step == STEP_START && !port->holds_bus && !take_bus(self);
    if (port->waits_for_bus) {
        peripheral_schedule_in(self, 0, RETRY_NS);
        return;
    }
    struct edges *edges = soc->i2c_owner == self ? &soc->cpu->player.i2c : &unconnected;
    route_begin_edges(soc, edges);
    edges->origin = port->origin;
    if (step == STEP_START) {
        i2c_edges_start(edges, port->timing, port->holds_bus);
    } else if (step == STEP_STOP) {
        i2c_edges_stop(edges, port->timing);
    } else {
        i2c_edges_frame(edges, port->timing,
                        step == STEP_RECEIVE ? 0x1FEU | !byte : (unsigned)byte << 1 | 1);
        count_byte(self);
    }
    gpio_map_record_edges(&soc->cpu->gpios, edges, port->scl, port->sda);
    port->holds_bus = true;
    peripheral_schedule_in(self, 0, edges->list[edges->count - 1].offset_ns);
}

void i2c_port_set_acknowledge(struct peripheral *self, bool acknowledge)
{
    struct i2c_port *port = self->state;
    struct edges *edges = &self->soc->cpu->player.i2c;
    if (port->step != STEP_RECEIVE)
        return;
    if (self->soc->i2c_owner == self) {
        player_catch_up(&self->soc->cpu->player);
        if (edges->played > ACKNOWLEDGE_EDGE)
            return;
        edges->list[ACKNOWLEDGE_EDGE].level = !acknowledge;
    }
    port->was_acknowledged = acknowledge;
}

enum i2c_step i2c_port_finish(struct peripheral *self)
{
    struct soc *soc = self->soc;
    struct i2c_port *port = self->state;
    const enum i2c_step step = port->step;
    const bool is_owner = soc->i2c_owner == self;
    if (port->waits_for_bus) {
        i2c_port_begin(self, STEP_START, 0);
        return STEP_NONE;
    }
    if (is_owner)
        player_finish(&soc->cpu->player, &soc->cpu->player.i2c);
    const unsigned frame =
        is_owner && !port->sda_is_push_pull ? soc->cpu->player.i2c.sampled : 0x1FF;
    if (step == STEP_RECEIVE)
        port->byte = (uint8_t)(frame >> 1);
    else
        port->was_acknowledged = !(frame & 1);
    port->holds_bus = step != STEP_STOP;
    if (is_owner && !port->holds_bus)
        soc->i2c_owner = NULL;
    port->step = STEP_NONE;
    return step;
}

void i2c_port_abort(struct peripheral *self)
{
    struct soc *soc = self->soc;
    *(struct i2c_port *)self->state = (struct i2c_port){0};
    peripheral_schedule_at(self, 0, NEVER);
    if (soc->i2c_owner != self)
        return;
    player_catch_up(&soc->cpu->player);
    edges_drop(&soc->cpu->player.i2c);
    segsim_set_pin_at(soc->board, SEGSIM_PIN_SDA, SEGSIM_ALL_CHIPS, SEGSIM_FLOATING);
    segsim_set_pin_at(soc->board, SEGSIM_PIN_SCL, SEGSIM_ALL_CHIPS, SEGSIM_FLOATING);
    soc->i2c_owner = NULL;
}
