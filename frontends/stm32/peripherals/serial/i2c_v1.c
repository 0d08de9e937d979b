/* The I2C of the F1, F4 and L1, as a controller with 7-bit addresses. */
#include "frontends/stm32/peripherals/serial/i2c_port.h"
#include "frontends/stm32/soc/peripheral_models.h"

enum {
    CR1 = 0x00,
    CR2 = 0x04,
    DR = 0x10,
    SR1 = 0x14,
    SR2 = 0x18,
    CCR = 0x1C
};
enum {
    PE = 1 << 0,
    START = 1 << 8,
    STOP = 1 << 9,
    ACK = 1 << 10,
    POS = 1 << 11,
    SWRST = 1 << 15
};
enum {
    ITERREN = 1 << 8,
    ITEVTEN = 1 << 9,
    ITBUFEN = 1 << 10,
    DMAEN = 1 << 11,
    LAST = 1 << 12
};
enum {
    SB = 1 << 0,
    ADDR = 1 << 1,
    BTF = 1 << 2,
    RXNE = 1 << 6,
    TXE = 1 << 7,
    AF = 1 << 10,
    ERRORS = 0xDF00
};
enum {
    MSL = 1 << 0,
    BUSY = 1 << 1,
    TRA = 1 << 2
};

struct i2c {
    struct i2c_port port;
    enum {
        IDLE,
        SENDING,
        RECEIVING
    } phase;
    bool dr_is_full;      /* of a byte to send */
    bool shifter_is_full; /* of a received one */
    uint8_t shifter;
    bool next_acknowledge; /* under POS */
    uint32_t flags_seen;   /* SB and ADDR clear only after a read of SR1 */
};

static void set_flags(struct peripheral *device, uint32_t mask, bool set)
{
    REG(device, SR1) = with_bits(REG(device, SR1), mask, set);
}

static struct bit_time timing_of(const struct peripheral *device)
{
    const uint32_t ccr = REG(device, CCR);
    const uint64_t count = bits(ccr, 11, 0) ? bits(ccr, 11, 0) : 1;
    const unsigned low = !bit(ccr, 15) ? 1 : bit(ccr, 14) ? 16 : 2;
    const unsigned high = low == 16 ? 9 : 1;
    const uint32_t hertz = device_hertz(device);
    const int64_t low_ns = ticks_ns(count * low, hertz);
    return i2c_port_with_slopes(
        (struct bit_time){low_ns, ticks_ns(count * (low + high), hertz) - low_ns});
}

static bool acknowledges(const struct peripheral *device)
{
    const struct i2c *i2c = device->state;
    const bool ends_dma = (REG(device, CR2) & (DMAEN | LAST)) == (DMAEN | LAST) &&
                          device->dma_left == (REG(device, SR1) & RXNE ? 2U : 1U);
    return !ends_dma &&
           (REG(device, CR1) & POS ? i2c->next_acknowledge : (REG(device, CR1) & ACK) != 0);
}

static void begin_condition(struct peripheral *device, enum i2c_step step)
{
    struct i2c *i2c = device->state;
    set_flags(device, SB | TXE | (i2c->phase == SENDING ? BTF : 0), false);
    i2c->phase = IDLE;
    i2c->dr_is_full = false;
    i2c->port.timing = timing_of(device);
    i2c_port_begin(device, step, 0);
}

static void go_on(struct peripheral *device)
{
    struct i2c *i2c = device->state;
    const uint32_t cr1 = REG(device, CR1);
    if (i2c->port.step != STEP_NONE || !(cr1 & PE) ||
        ((REG(device, SR1) & ADDR) && !(REG(device, SR2) & TRA)))
        return;
    /* Once it has acknowledged its address, a target is sending, and gets its first byte out. */
    const bool owes_a_byte = i2c->phase == RECEIVING && !i2c->shifter_is_full &&
                             !(REG(device, SR1) & RXNE) && (i2c->flags_seen & RXNE);
    i2c->flags_seen &= ~(uint32_t)RXNE;
    if (!i2c->port.holds_bus)
        REG(device, CR1) &= ~(uint32_t)STOP;
    if ((REG(device, CR1) & STOP) && !owes_a_byte) {
        begin_condition(device, STEP_STOP);
    } else if ((cr1 & START) && !owes_a_byte) {
        begin_condition(device, STEP_START);
    } else if (i2c->phase == SENDING && i2c->dr_is_full && !(REG(device, SR1) & ADDR)) {
        i2c->dr_is_full = false;
        set_flags(device, TXE, true);
        i2c_port_begin(device, STEP_SEND, (uint8_t)REG(device, DR));
    } else if (i2c->phase == RECEIVING && !i2c->shifter_is_full) {
        i2c_port_begin(device, STEP_RECEIVE, acknowledges(device));
    }
}

static void update(struct peripheral *device)
{
    go_on(device);
    const uint32_t cr2 = REG(device, CR2);
    const uint32_t sr1 = REG(device, SR1);
    const uint32_t events = SB | ADDR | BTF | (cr2 & ITBUFEN ? TXE | RXNE : 0);
    device_set_irq(device, device->unit.irqs[0], (cr2 & ITEVTEN) && (sr1 & events));
    device_set_irq(device, device->unit.irqs[1], (cr2 & ITERREN) && (sr1 & ERRORS));
    device_want_dma(device, (cr2 & DMAEN) && (sr1 & RXNE),
                    (cr2 & DMAEN) && (sr1 & (TXE | ADDR)) == TXE);
}

static void take_byte(struct peripheral *device)
{
    struct i2c *i2c = device->state;
    i2c->shifter_is_full = REG(device, SR1) & RXNE;
    i2c->shifter = i2c->port.byte;
    if (!i2c->shifter_is_full)
        REG(device, DR) = i2c->port.byte;
    set_flags(device, i2c->shifter_is_full ? BTF : RXNE, true);
    if (!i2c->port.was_acknowledged)
        i2c->phase = IDLE;
}

static void finish(void *context)
{
    struct peripheral *device = context;
    struct i2c *i2c = device->state;
    const enum i2c_step step = i2c_port_finish(device);
    const bool reads = i2c->port.byte & 1;
    i2c->next_acknowledge = REG(device, CR1) & ACK;
    if (step == STEP_START || step == STEP_STOP) {
        REG(device, CR1) &= ~(uint32_t)(step == STEP_START ? START : STOP);
        REG(device, SR2) = step == STEP_START ? MSL | BUSY : 0;
        set_flags(device, SB, step == STEP_START);
    } else if (step == STEP_RECEIVE) {
        take_byte(device);
    } else if (step != STEP_NONE && !i2c->port.was_acknowledged) {
        set_flags(device, AF, true);
        i2c->phase = IDLE;
    } else if (step == STEP_ADDRESS) {
        i2c->phase = reads ? RECEIVING : SENDING;
        i2c->flags_seen = reads ? RXNE : 0;
        set_flags(device, reads ? ADDR : ADDR | TXE, true);
        REG(device, SR2) |= reads ? 0 : TRA;
    } else if (step == STEP_SEND) {
        set_flags(device, BTF, !i2c->dr_is_full);
    }
    update(device);
}

static uint32_t read_register(struct peripheral *device, uint32_t offset, uint32_t lanes)
{
    struct i2c *i2c = device->state;
    const uint32_t value = REG(device, offset);
    (void)lanes;
    if (offset == SR1) {
        i2c->flags_seen |= value & ADDR;
    } else if (offset == SR2 && (i2c->flags_seen & ADDR)) {
        i2c->flags_seen &= ~(uint32_t)ADDR;
        set_flags(device, ADDR, false);
        device->soc->side_effects++;
        update(device);
    } else if (offset == DR) {
        set_flags(device, BTF | (i2c->shifter_is_full ? 0 : RXNE), false);
        REG(device, DR) = i2c->shifter_is_full ? i2c->shifter : value;
        i2c->shifter_is_full = false;
        device->soc->side_effects++;
        update(device);
    }
    return offset == SR2 && i2c->port.holds_bus ? value | BUSY : value;
}

static void write_dr(struct peripheral *device, uint8_t byte)
{
    struct i2c *i2c = device->state;
    REG(device, DR) = byte;
    if ((REG(device, SR1) & SB) && i2c->port.step == STEP_NONE) {
        set_flags(device, SB, false);
        i2c_port_begin(device, STEP_ADDRESS, byte);
    } else if (i2c->phase == SENDING) {
        i2c->dr_is_full = true;
        set_flags(device, TXE | BTF, false);
    }
}

static void write_register(struct peripheral *device, struct write write)
{
    struct i2c *i2c = device->state;
    if (write.offset == DR)
        write_dr(device, (uint8_t)write.value);
    else if (write.offset == SR1)
        set_flags(device, ERRORS & write.lanes & ~write.value, false);
    else if (write.offset != SR2)
        device_store(device, write);
    if (REG(device, CR1) & SWRST) {
        device_reset(device);
        REG(device, CR1) = SWRST;
    } else if (!(REG(device, CR1) & PE) && i2c->port.step != STEP_STOP) {
        i2c_port_abort(device);
        *i2c = (struct i2c){0};
        REG(device, SR1) = REG(device, SR2) = 0;
        REG(device, CR1) &= ~(uint32_t)(START | STOP | ACK);
    }
    i2c_port_set_acknowledge(device, acknowledges(device));
    update(device);
}

const struct model i2c_v1_model = {.state_size = sizeof(struct i2c),
                                   .reset = i2c_port_abort,
                                   .read = read_register,
                                   .write = write_register,
                                   .ring = {finish}};
