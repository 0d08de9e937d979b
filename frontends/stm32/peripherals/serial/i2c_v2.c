/* The I2C of the F0, F3, G0, L0, L4 and U5, as a controller with 7-bit addresses. */
#include "frontends/stm32/peripherals/serial/i2c_port.h"
#include "frontends/stm32/soc/peripheral_models.h"

enum {
    CR1 = 0x00,
    CR2 = 0x04,
    TIMINGR = 0x10,
    ISR = 0x18,
    ICR = 0x1C,
    RXDR = 0x24,
    TXDR = 0x28
};
enum {
    PE = 1 << 0,
    TCIE = 1 << 6,
    ANFOFF = 1 << 12,
    TXDMAEN = 1 << 14,
    RXDMAEN = 1 << 15
};
enum {
    RD_WRN = 1 << 10,
    START = 1 << 13,
    STOP = 1 << 14,
    NBYTES = 0xFF << 16,
    RELOAD = 1 << 24,
    AUTOEND = 1 << 25
};
enum {
    TXE = 1 << 0,
    TXIS = 1 << 1,
    RXNE = 1 << 2,
    NACKF = 1 << 4,
    STOPF = 1 << 5,
    TC = 1 << 6,
    TCR = 1 << 7,
    BUSY = 1 << 15,
    CLEARABLE = 0x3F38
};

/* The least delay of the analog filter. */
#define FILTER_NS 50

struct i2c {
    struct i2c_port port;
    enum {
        IDLE,
        SENDING,
        RECEIVING,
        REFUSED
    } phase;
    unsigned left; /* of NBYTES, not yet begun */
    bool shifter_is_full;
    uint8_t shifter;
};

static void set_flags(struct peripheral *device, uint32_t mask, bool set)
{
    REG(device, ISR) = with_bits(REG(device, ISR), mask, set);
}

/* Each half begins only when the controller has seen its own edge, through the filters. */
static struct bit_time timing_of(const struct peripheral *device)
{
    const uint32_t timingr = REG(device, TIMINGR);
    const uint64_t presc = bits(timingr, 31, 28) + 1;
    const unsigned sync = 2 + bits(REG(device, CR1), 11, 8);
    const int64_t filter_ns = REG(device, CR1) & ANFOFF ? 0 : FILTER_NS;
    const uint32_t hertz = device_hertz(device);
    return i2c_port_with_slopes(
        (struct bit_time){ticks_ns((bits(timingr, 7, 0) + 1) * presc + sync, hertz) + filter_ns,
                          ticks_ns((bits(timingr, 15, 8) + 1) * presc + sync, hertz) + filter_ns});
}

static void begin_condition(struct peripheral *device, enum i2c_step step)
{
    struct i2c *i2c = device->state;
    set_flags(device, TC | TCR, false);
    i2c->phase = IDLE;
    i2c->port.timing = timing_of(device);
    i2c_port_begin(device, step, 0);
}

static void go_on(struct peripheral *device)
{
    struct i2c *i2c = device->state;
    const uint32_t cr2 = REG(device, CR2);
    const bool is_done = i2c->phase != IDLE && i2c->left == 0;
    if (i2c->port.step != STEP_NONE || i2c->shifter_is_full || !(REG(device, CR1) & PE))
        return;
    if (i2c->port.holds_bus &&
        (i2c->phase == REFUSED || (cr2 & STOP) ||
         (is_done && (cr2 & (RELOAD | AUTOEND)) == AUTOEND && !(REG(device, ISR) & (TC | TCR))))) {
        begin_condition(device, STEP_STOP);
    } else if ((cr2 & START) && (!i2c->port.holds_bus || (is_done && !(REG(device, ISR) & TCR)))) {
        begin_condition(device, STEP_START);
    } else if (is_done) {
        set_flags(device, REG(device, ISR) & (TC | TCR) ? 0 : cr2 & RELOAD ? TCR : TC, true);
    } else if (i2c->phase == SENDING && !(REG(device, ISR) & TXE)) {
        i2c->left--;
        set_flags(device, TXE, true);
        i2c_port_begin(device, STEP_SEND, (uint8_t)REG(device, TXDR));
    } else if (i2c->phase == RECEIVING) {
        i2c->left--;
        i2c_port_begin(device, STEP_RECEIVE, i2c->left > 0 || (cr2 & RELOAD));
    }
}

static void update(struct peripheral *device)
{
    const struct i2c *i2c = device->state;
    const uint32_t cr1 = REG(device, CR1);
    go_on(device);
    set_flags(device, TXIS, i2c->phase == SENDING && i2c->left > 0 && (REG(device, ISR) & TXE));
    set_flags(device, BUSY, i2c->port.holds_bus);
    const uint32_t isr = REG(device, ISR);
    device_set_irq(device, device->unit.irqs[0],
                   (cr1 & isr & (TXIS | RXNE | NACKF | STOPF)) ||
                       ((cr1 & TCIE) && (isr & (TC | TCR))));
    device_want_dma(device, (cr1 & RXDMAEN) && (isr & RXNE), (cr1 & TXDMAEN) && (isr & TXIS));
}

static void finish(void *context)
{
    struct peripheral *device = context;
    struct i2c *i2c = device->state;
    const enum i2c_step step = i2c_port_finish(device);
    const uint32_t cr2 = REG(device, CR2);
    if (step == STEP_ADDRESS) {
        REG(device, CR2) &= ~(uint32_t)START;
        i2c->phase = cr2 & RD_WRN ? RECEIVING : SENDING;
        i2c->left = bits(cr2, 23, 16);
    }
    if (step == STEP_START) {
        i2c_port_begin(device, STEP_ADDRESS, (uint8_t)((cr2 & 0xFE) | ((cr2 & RD_WRN) != 0)));
    } else if (step == STEP_STOP) {
        REG(device, CR2) &= ~(uint32_t)STOP;
        set_flags(device, STOPF, true);
    } else if (step == STEP_RECEIVE) {
        i2c->shifter_is_full = REG(device, ISR) & RXNE;
        i2c->shifter = i2c->port.byte;
        REG(device, RXDR) = i2c->shifter_is_full ? REG(device, RXDR) : i2c->shifter;
        set_flags(device, RXNE, true);
    } else if (step != STEP_NONE && !i2c->port.was_acknowledged) {
        i2c->phase = REFUSED;
        set_flags(device, NACKF, true);
    }
    update(device);
}

static uint32_t read_register(struct peripheral *device, uint32_t offset, uint32_t lanes)
{
    struct i2c *i2c = device->state;
    const uint32_t value = REG(device, offset);
    (void)lanes;
    if (offset == RXDR) {
        set_flags(device, RXNE, i2c->shifter_is_full);
        REG(device, RXDR) = i2c->shifter;
        i2c->shifter_is_full = false;
        device->soc->side_effects++;
        update(device);
    }
    return value;
}

static void reset(struct peripheral *device)
{
    i2c_port_abort(device);
    *(struct i2c *)device->state = (struct i2c){0};
    REG(device, ISR) = TXE;
    REG(device, CR2) &= ~(uint32_t)(START | STOP);
}

static void write_cr2(struct peripheral *device, struct write write)
{
    struct i2c *i2c = device->state;
    /* Writing 0 to START or STOP does nothing. */
    const uint32_t pending = REG(device, CR2) & (START | STOP);
    device_store(device, write);
    REG(device, CR2) |= pending;
    if (!i2c->port.holds_bus && !(REG(device, CR2) & START))
        REG(device, CR2) &= ~(uint32_t)STOP;
    if ((REG(device, ISR) & TCR) && (write.value & NBYTES)) {
        i2c->left = bits(write.value, 23, 16);
        REG(device, CR2) &= ~(uint32_t)START;
        set_flags(device, TCR, false);
    }
}

static void write_register(struct peripheral *device, struct write write)
{
    if (write.offset == ICR) {
        set_flags(device, write.value & CLEARABLE, false);
    } else if (write.offset == ISR) {
        set_flags(device, write.value & TXE, true);
    } else if (write.offset == CR2) {
        write_cr2(device, write);
    } else if (write.offset != TXDR || (REG(device, ISR) & TXE)) {
        device_store(device, write);
        set_flags(device, write.offset == TXDR ? TXE : 0, false);
    }
    if (!(REG(device, CR1) & PE))
        reset(device);
    update(device);
}

const struct model i2c_v2_model = {.state_size = sizeof(struct i2c),
                                   .reset = reset,
                                   .read = read_register,
                                   .write = write_register,
                                   .ring = {finish}};
