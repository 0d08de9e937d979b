/* The ATmega's TWI as a controller, with the status codes of its data sheet. */
#include "frontends/avr/machine.h"
#include "sim/i2c_controller.h"

enum {
    TWEN = 0x04,
    TWWC = 0x08,
    TWSTO = 0x10,
    TWSTA = 0x20,
    TWEA = 0x40,
    TWINT = 0x80,
    TWPS = 0x03,
};

/* Each status with an ACK has its NACK 8 higher. */
enum {
    START = 0x08,
    REPEATED_START = 0x10,
    SLA_W_ACK = 0x18,
    DATA_SENT_ACK = 0x28,
    ARBITRATION_LOST = 0x38,
    SLA_R_ACK = 0x40,
    DATA_RECEIVED_ACK = 0x50,
    NO_INFORMATION = 0xF8,
    NACK = 0x08,
};

static uint8_t *twcr(const struct machine *machine)
{
    return &machine->avr->data[machine->twi.registers->r_twcr];
}

static uint8_t *twdr(const struct machine *machine)
{
    return &machine->avr->data[machine->twi.registers->r_twdr];
}

bool twi_has_pin(const struct machine *machine, struct gpio gpio)
{
    return machine->twi.registers && (*twcr(machine) & TWEN) &&
           (gpio_equal(gpio, machine->pinout->scl) || gpio_equal(gpio, machine->pinout->sda));
}

static bool is_on_the_bus(const struct machine *machine)
{
    const struct wire *scl = wiring_at(machine, machine->pinout->scl);
    const struct wire *sda = wiring_at(machine, machine->pinout->sda);
    return scl && sda && scl->pin.name == PIN_SCL && sda->pin.name == PIN_SDA;
}

static struct bit_time bit_time(const struct machine *machine)
{
    const avr_t *avr = machine->avr;
    const avr_twi_t *registers = machine->twi.registers;
    const int64_t cycles = 16 + 2 * ((int64_t)avr->data[registers->r_twbr]
                                     << 2 * (avr->data[registers->r_twsr] & TWPS));
    return i2c_bit_time(later(1, HERTZ(avr->frequency) / cycles));
}

/*
 * From a low SCL to a high one, with SDA at the given level. Returns the time of the rising edge.
 */
static int64_t add_clock(struct edges *edges, struct bit_time timing, int64_t fell_ns, bool sda,
                         bool samples)
{
    edges_add(edges, fell_ns + i2c_hold_ns(timing), PIN_SDA, sda, false);
    edges_add(edges, fell_ns + timing.low_ns, PIN_SCL, true, samples);
    return fell_ns + timing.low_ns;
}

static avr_cycle_count_t complete(avr_t *avr, avr_cycle_count_t when, void *context);

static void begin(struct machine *machine, enum twi_action action, unsigned frame)
{
    struct twi *twi = &machine->twi;
    struct edges *edges = &twi->edges;
    const struct bit_time timing = bit_time(machine);
    int64_t time_ns = machine_now_ns(machine);
    *edges = (struct edges){.data = PIN_SDA, .connected = is_on_the_bus(machine)};
    twi->action = action;
    if (action == TWI_STARTING) {
        time_ns = (twi->owns_bus ? add_clock(edges, timing, time_ns, true, false) : time_ns) +
                  timing.low_ns;
        edges_add(edges, time_ns, PIN_SDA, false, false);
        edges_add(edges, time_ns += timing.high_ns, PIN_SCL, false, false);
    } else if (action == TWI_STOPPING) {
        time_ns = add_clock(edges, timing, time_ns, false, false) + timing.high_ns;
        edges_add(edges, time_ns, PIN_SDA, true, false);
    } else {
        for (unsigned i = 9; i-- > 0;) {
            time_ns = add_clock(edges, timing, time_ns, bit(frame, i), true) + timing.high_ns;
            edges_add(edges, time_ns, PIN_SCL, false, false);
        }
    }
    machine_call_at(machine, time_ns, complete);
}

/* What a write to TWCR asks for, now that TWINT is clear. */
static void proceed(struct machine *machine)
{
    struct twi *twi = &machine->twi;
    const uint8_t control = *twcr(machine);
    const bool reading = twi->status >= SLA_R_ACK && twi->status != NO_INFORMATION;
    if ((control & TWSTO) && !twi->owns_bus)
        *twcr(machine) &= (uint8_t)~TWSTO;
    if ((control & TWSTO) && twi->owns_bus)
        begin(machine, TWI_STOPPING, 0);
    else if (control & TWSTA)
        begin(machine, TWI_STARTING, 0);
    else if (twi->owns_bus && reading)
        begin(machine, TWI_RECEIVING, 0x1FEU | !(control & TWEA));
    else if (twi->owns_bus)
        begin(machine, TWI_SENDING, (unsigned)*twdr(machine) << 1 | 1);
}

static void release_bus(struct machine *machine)
{
    struct twi *twi = &machine->twi;
    twi->edges.count = twi->edges.played = 0;
    twi->owns_bus = false;
    twi->action = TWI_IDLE;
    for (struct wire *wire = machine->wires;
         is_on_the_bus(machine) && wire < machine->wires + machine->wire_count; wire++) {
        if (wire->pin.name <= PIN_SDA) {
            wire->level = LOGIC_FLOATING;
            pins_drive(machine->board, wire->pin, LOGIC_FLOATING);
        }
    }
}

static uint8_t status_after_sending(struct machine *machine)
{
    const struct twi *twi = &machine->twi;
    const uint8_t byte = *twdr(machine);
    const bool was_address = twi->status == START || twi->status == REPEATED_START;
    if (twi->edges.connected && (uint8_t)(twi->edges.sampled >> 1) != byte) {
        release_bus(machine);
        return ARBITRATION_LOST;
    }
    return (uint8_t)((!was_address ? DATA_SENT_ACK
                      : byte & 1   ? SLA_R_ACK
                                   : SLA_W_ACK) +
                     (twi->edges.sampled & 1 ? NACK : 0));
}

static avr_cycle_count_t complete(avr_t *avr, avr_cycle_count_t when, void *context)
{
    struct machine *machine = context;
    struct twi *twi = &machine->twi;
    const enum twi_action action = twi->action;
    (void)when;
    machine_catch_up(machine);
    twi->action = TWI_IDLE;
    if (action == TWI_STOPPING) {
        twi->owns_bus = false;
        twi->status = NO_INFORMATION;
        *twcr(machine) &= (uint8_t)~TWSTO;
        proceed(machine);
        return 0;
    }
    if (action == TWI_STARTING) {
        twi->status = twi->owns_bus ? REPEATED_START : START;
        twi->owns_bus = true;
    } else if (action == TWI_SENDING) {
        twi->status = status_after_sending(machine);
    } else {
        *twdr(machine) = (uint8_t)(twi->edges.sampled >> 1);
        twi->status = DATA_RECEIVED_ACK + (twi->edges.sampled & 1 ? NACK : 0);
    }
    avr_raise_interrupt(avr, &twi->registers->twi);
    return 0;
}

static void write_twcr(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    struct machine *machine = context;
    struct twi *twi = &machine->twi;
    const uint8_t before = avr->data[address];
    /* Writing a one to TWINT clears it. */
    const uint8_t kept = before & (value & TWINT ? TWWC : TWWC | TWINT);
    machine_catch_up(machine);
    avr_clear_interrupt(avr, &twi->registers->twi);
    avr->data[address] = (uint8_t)((value & ~(TWINT | TWWC)) | kept);
    if ((before ^ value) & TWEN) {
        avr_cycle_timer_cancel(avr, complete, machine);
        release_bus(machine);
        twi->status = NO_INFORMATION;
        gpio_update(machine);
    }
    if (avr->data[address] & TWINT)
        avr_raise_interrupt(avr, &twi->registers->twi);
    else if ((value & TWEN) && twi->action == TWI_IDLE)
        proceed(machine);
}

static void write_twdr(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    uint8_t *control = twcr(context);
    if (*control & TWINT)
        avr->data[address] = value;
    *control = (uint8_t)(*control & TWINT ? *control & ~TWWC : *control | TWWC);
}

static uint8_t read_twsr(avr_t *avr, avr_io_addr_t address, void *context)
{
    const struct machine *machine = context;
    return (uint8_t)((*twcr(machine) & TWINT ? machine->twi.status : NO_INFORMATION) |
                     (avr->data[address] & TWPS));
}

void twi_reset(struct machine *machine)
{
    if (machine->twi.registers)
        release_bus(machine);
    machine->twi.status = NO_INFORMATION;
}

void twi_attach(struct machine *machine)
{
    const avr_twi_t *registers = machine->twi.registers =
        (avr_twi_t *)machine_find(machine, "twi", NULL);
    machine->twi.status = NO_INFORMATION;
    if (!registers)
        return;
    machine_take_register(machine, registers->r_twcr, NULL, write_twcr);
    machine_take_register(machine, registers->r_twdr, NULL, write_twdr);
    machine_take_register(machine, registers->r_twsr, read_twsr, NULL);
}
