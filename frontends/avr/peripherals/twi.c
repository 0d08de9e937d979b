#include "frontends/avr/peripherals/twi.h"

#define FAST_MODE_PERIOD_NS 2500

enum {
    TWIE = 0x01,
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

static uint8_t *twcr(const struct twi *twi)
{
    return &twi->core->avr->data[twi->registers->r_twcr];
}

static uint8_t *twdr(const struct twi *twi)
{
    return &twi->core->avr->data[twi->registers->r_twdr];
}

static bool is_on_the_bus(const struct twi *twi)
{
    const struct pinout *pinout = &twi->core->series->pinout;
    return gpio_is_wired_to(&twi->core->cpu->gpios, pinout->scl, SEGSIM_PIN_SCL) &&
           gpio_is_wired_to(&twi->core->cpu->gpios, pinout->sda, SEGSIM_PIN_SDA);
}

static struct bit_time bit_time(const struct twi *twi)
{
    const avr_t *avr = twi->core->avr;
    const avr_twi_t *registers = twi->registers;
    const int64_t cycles = 16 + 2 * ((int64_t)avr->data[registers->r_twbr]
                                     << 2 * (avr->data[registers->r_twsr] & TWPS));
    return bit_time_of(later(1, HERTZ(avr->frequency) / (cycles * twi->core->time.division)));
}

static avr_cycle_count_t complete(avr_t *avr, avr_cycle_count_t when, void *context);

static void note_activity(struct twi *twi, struct bit_time timing)
{
    struct bus_activity *activity = &twi->core->cpu->activity.i2c;
    const bool wired = twi->edges->connected;
    if (wired && activity->bytes == 0 && !twi->has_rate &&
        timing.low_ns + timing.high_ns < FAST_MODE_PERIOD_NS)
        segsim_raise(twi->core->cpu->board, "bus-setup", true,
                     "the TWI began a transfer before its bit rate was set, and so runs above 400 "
                     "kHz; call Wire.begin() first, or set TWBR");
    activity->bytes++;
    activity->wired_bytes += wired;
}

static void begin(struct twi *twi, enum twi_action action, unsigned frame)
{
    struct edges *edges = twi->edges;
    const struct pinout *pinout = &twi->core->series->pinout;
    const struct bit_time timing = bit_time(twi);
    timebase_begin_edges(&twi->core->time, edges, is_on_the_bus(twi));
    edges->origin = twi->origin;
    note_activity(twi, timing);
    if (action == TWI_SENDING && twi->status == START)
        cpu_send_address(twi->core->cpu, twi->origin, *twdr(twi) >> 1);
    twi->action = action;
    if (action == TWI_STARTING)
        i2c_edges_start(edges, timing, twi->owns_bus);
    else if (action == TWI_STOPPING)
        i2c_edges_stop(edges, timing);
    else
        i2c_edges_frame(edges, timing, frame);
    gpio_map_record_edges(&twi->core->cpu->gpios, edges, pinout->scl, pinout->sda);
    timebase_await_edges(&twi->core->time, edges, complete, twi);
}

/* What a write to TWCR asks for, now that TWINT is clear. */
static void proceed(struct twi *twi)
{
    const uint8_t control = *twcr(twi);
    const bool reading = twi->status >= SLA_R_ACK && twi->status != NO_INFORMATION;
    if ((control & TWSTO) && !twi->owns_bus)
        *twcr(twi) &= (uint8_t)~TWSTO;
    if ((control & TWSTO) && twi->owns_bus)
        begin(twi, TWI_STOPPING, 0);
    else if (control & TWSTA)
        begin(twi, TWI_STARTING, 0);
    else if (twi->owns_bus && reading)
        begin(twi, TWI_RECEIVING, 0x1FEU | !(control & TWEA));
    else if (twi->owns_bus)
        begin(twi, TWI_SENDING, (unsigned)*twdr(twi) << 1 | 1);
}

/* It leaves the wires alone, since at a reset the ports take the pins back. */
static void reset(void *context)
{
    struct twi *twi = context;
    edges_drop(twi->edges);
    twi->owns_bus = false;
    twi->action = TWI_IDLE;
    twi->status = NO_INFORMATION;
}

static void release_bus(struct twi *twi)
{
    segsim_board *board = twi->core->cpu->board;
    reset(twi);
    if (is_on_the_bus(twi)) {
        segsim_set_pin_at(board, SEGSIM_PIN_SCL, SEGSIM_ALL_CHIPS, SEGSIM_FLOATING);
        segsim_set_pin_at(board, SEGSIM_PIN_SDA, SEGSIM_ALL_CHIPS, SEGSIM_FLOATING);
    }
}

static uint8_t status_after_sending(struct twi *twi)
{
    const uint8_t byte = *twdr(twi);
    const bool was_address = twi->status == START || twi->status == REPEATED_START;
    if (twi->edges->connected && (uint8_t)(twi->edges->sampled >> 1) != byte) {
        release_bus(twi);
        return ARBITRATION_LOST;
    }
    return (uint8_t)((!was_address ? DATA_SENT_ACK
                      : byte & 1   ? SLA_R_ACK
                                   : SLA_W_ACK) +
                     (twi->edges->sampled & 1 ? NACK : 0));
}

static avr_cycle_count_t complete(avr_t *avr, avr_cycle_count_t when, void *context)
{
    struct twi *twi = context;
    const enum twi_action action = twi->action;
    (void)avr, (void)when;
    player_finish(&twi->core->cpu->player, twi->edges);
    twi->action = TWI_IDLE;
    if (action == TWI_STOPPING) {
        twi->owns_bus = false;
        twi->status = NO_INFORMATION;
        *twcr(twi) &= (uint8_t)~TWSTO;
        proceed(twi);
        return 0;
    }
    if (action == TWI_STARTING) {
        twi->status = twi->owns_bus ? REPEATED_START : START;
        twi->owns_bus = true;
    } else if (action == TWI_SENDING) {
        twi->status = status_after_sending(twi);
    } else {
        *twdr(twi) = (uint8_t)(twi->edges->sampled >> 1);
        twi->status = DATA_RECEIVED_ACK + (twi->edges->sampled & 1 ? NACK : 0);
    }
    interrupts_raise(&twi->core->interrupts, twi->registers->twi.raised);
    return 0;
}

static void switch_on_or_off(struct twi *twi, bool on)
{
    const struct pinout *pinout = &twi->core->series->pinout;
    avr_cycle_timer_cancel(twi->core->avr, complete, twi);
    release_bus(twi);
    ports_hand_over(twi->ports, pinout->scl, on);
    ports_hand_over(twi->ports, pinout->sda, on);
    ports_update(twi->ports, pinout->scl);
}

/* The code behind a transfer is that which asks for its START, or sends its address. */
static void note_origin(struct twi *twi, uint8_t control)
{
    const struct cpu *cpu = twi->core->cpu;
    const bool is_in_transfer = twi->owns_bus && twi->action != TWI_STOPPING && !(control & TWSTO);
    if ((control & TWSTA) && !is_in_transfer)
        twi->origin = cpu_access_origin(cpu);
    else if ((control & TWSTA) || (is_in_transfer && twi->status <= REPEATED_START))
        twi->origin = cpu_continuing_origin(cpu, twi->origin);
}

static void write_twcr(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    struct twi *twi = context;
    const uint8_t before = avr->data[address];
    /* Writing a one to TWINT clears it. */
    const uint8_t kept = before & (value & TWINT ? TWWC : TWWC | TWINT);
    player_catch_up(&twi->core->cpu->player);
    avr->data[address] = (uint8_t)((value & ~(TWINT | TWWC)) | kept);
    if ((before ^ value) & TWEN)
        switch_on_or_off(twi, value & TWEN);
    note_origin(twi, value);
    if (!(kept & TWINT) && (value & TWEN) && twi->action == TWI_IDLE)
        proceed(twi);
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
    const struct twi *twi = context;
    return (uint8_t)((*twcr(twi) & TWINT ? twi->status : NO_INFORMATION) |
                     (avr->data[address] & TWPS));
}

static void note_rate(void *twi)
{
    ((struct twi *)twi)->has_rate = true;
}

bool twi_is_enabled(const struct twi *twi)
{
    return twi->registers && (*twcr(twi) & TWEN);
}

bool twi_is_as_wire_leaves_it(const struct twi *twi)
{
    return twi->registers && *twcr(twi) == (TWEN | TWIE | TWEA);
}

const char *twi_awaited_step(const struct twi *twi)
{
    if (!twi->owns_bus || (*twcr(twi) & (TWINT | TWIE)) != (TWINT | TWIE))
        return NULL;
    return twi->status <= REPEATED_START ? "after START" : "in the middle of a transfer";
}

void twi_attach(struct twi *twi, struct ports *ports)
{
    struct avr_core *core = ports->core;
    const avr_twi_t *registers = simavr_find(core->avr, "twi", NULL);
    if (!registers)
        return;
    *twi = (struct twi){core, ports, &ports->core->cpu->player.i2c, .registers = registers};
    registers_take(&core->registers, registers->r_twcr, write_twcr, twi);
    registers_take(&core->registers, registers->r_twdr, write_twdr, twi);
    registers_take(&core->registers, registers->r_twsr, NULL, NULL);
    registers_take_reads(&core->registers, registers->r_twsr, read_twsr, registers_always_steady,
                         twi);
    registers_watch(&core->registers, registers->r_twbr, note_rate, twi);
    interrupts_get(&core->interrupts, &registers->twi)->flag_stays = true;
    listeners_add(&core->on_reset, reset, twi);
}
