#include "core/i2c_bus.h"

const struct limit *i2c_limits_of(const struct chip *chip)
{
    static const struct limit fast_mode[] = I2C_LIMITS(400, 1300, 600, 100, 1300, 600, 600, 600);
    return chip->part->ratings->i2c ? chip->part->ratings->i2c : fast_mode;
}

void i2c_bus_init(struct i2c_bus *bus, struct observer *observer)
{
    *bus = (struct i2c_bus){
        .controller = I2C_IDLE,
        .targets = I2C_IDLE,
        .wires = I2C_IDLE,
        .filtered = I2C_IDLE,
        .pending = {0, LONG_AGO},
        .scl_rose_ns = LONG_AGO,
        .scl_fell_ns = LONG_AGO,
        .sda_changed_ns = LONG_AGO,
        .start_ns = LONG_AGO,
        .stop_ns = LONG_AGO,
        .due_ns = NEVER,
        .respond_ns = NEVER,
        .timeout_ns = NEVER,
        .timed_out_ns = LONG_AGO,
        .observer = observer,
    };
}

void i2c_bus_attach(struct i2c_bus *bus, struct chip *chip)
{
    const int64_t timeout_ns = chip->part->ratings->bus_timeout_ns;
    bus->chips[bus->chip_count++] = chip;
    for (unsigned limit = 0; limit < I2C_LIMIT_COUNT; limit++)
        bus->min_ns[limit] = later(bus->min_ns[limit], i2c_limits_of(chip)[limit].min_ns);
    if (timeout_ns && (!bus->shortest_timeout_ns || timeout_ns < bus->shortest_timeout_ns))
        bus->shortest_timeout_ns = timeout_ns;
}

void i2c_bus_listen(struct i2c_bus *bus, unsigned lines)
{
    bus->listening = true;
    bus->controller = bus->wires = bus->filtered = lines;
}

/* The chip that a timing finding names: the one addressed, or else the first that has power. */
static const struct chip *checked_chip(const struct i2c_bus *bus)
{
    if (bus->addressed && bus->addressed->powered)
        return bus->addressed;
    for (unsigned i = 0; i < bus->chip_count; i++)
        if (bus->chips[i]->powered)
            return bus->chips[i];
    return NULL;
}

void i2c_bus_violation(struct i2c_bus *bus, enum i2c_limit limit, int64_t from_ns, int64_t to_ns)
{
    const struct chip *chip = checked_chip(bus);
    if (!chip)
        return;
    /* A slower chip must follow all traffic to recognise its address, so its limits apply. */
    for (unsigned i = 0; i < bus->chip_count; i++)
        if (bus->chips[i]->powered &&
            i2c_limits_of(bus->chips[i])[limit].min_ns > i2c_limits_of(chip)[limit].min_ns)
            chip = bus->chips[i];
    chip_check_span(chip, &i2c_limits_of(chip)[limit], from_ns, to_ns);
}

static void emit_event(const struct i2c_bus *bus, struct bus_event *event)
{
    event->chip = bus->addressed;
    event->device = bus->device;
    bus->observer->bus_event(bus->observer->context, event);
}

/* The filter. */

static inline void settle_edge(struct i2c_bus *bus, struct i2c_edge *waiting, int64_t now_ns)
{
    const struct i2c_edge edge = *waiting;
    if (edge.line && now_ns - edge.time_ns > I2C_SPIKE_NS) {
        waiting->line = 0;
        i2c_bus_accept(bus, edge);
    }
}

void i2c_bus_settle(struct i2c_bus *bus, int64_t now_ns)
{
    settle_edge(bus, &bus->older, now_ns);
    settle_edge(bus, &bus->pending, now_ns);
}

void i2c_bus_edge_in_filter(struct i2c_bus *bus, unsigned line, int64_t now_ns)
{
    i2c_bus_settle(bus, now_ns);
    struct i2c_edge *cancelled = bus->pending.line == line ? &bus->pending
                                 : bus->older.line == line ? &bus->older
                                                           : NULL;
    if (!cancelled) {
        bus->older = bus->pending;
        bus->pending = (struct i2c_edge){line, now_ns};
    } else {
        const struct chip *chip = checked_chip(bus);
        if (chip && line == I2C_SCL)
            CHIP_NOTE(chip, FINDING_SPIKE,
                      "the input filter of %c swallowed an SCL pulse of %t; if that was a clock, "
                      "let time pass between its edges",
                      now_ns - cancelled->time_ns);
        if (cancelled == &bus->pending)
            bus->pending = bus->older;
        bus->older.line = 0;
    }
    bus->due_ns = earlier(bus->due_ns, now_ns + 1);
}

/* Bytes. */

static void drive_sda(struct i2c_bus *bus, bool high)
{
    const unsigned changed = i2c_bus_set_targets(bus, high);
    const int64_t now_ns = bus->observer->now_ns;
    if (!(bus->pending.line | bus->older.line | (bus->wires & I2C_SCL))) {
        /* The usual case. Whether the wire moves depends on the data, so nothing branches on it. */
        bus->wires ^= changed;
        bus->pending = (struct i2c_edge){changed, now_ns};
    } else if (changed) {
        i2c_bus_edge(bus, I2C_SDA, now_ns);
    }
}

/* This and prepare_reply() are not inlined, so that a data byte has fewer registers to save. */
__attribute__((noinline)) static bool offer_address(struct i2c_bus *bus, uint8_t byte)
{
    bool acknowledged = false;
    for (unsigned i = 0; i < bus->chip_count; i++) {
        struct chip *chip = bus->chips[i];
        if (chip->i2c_address != byte >> 1U)
            continue;
        if (!bus->addressed)
            bus->addressed = chip;
        if (bit(bus->reset_since_start, i))
            chip->refusal = chip->powered ? REFUSED_AFTER_RESET : REFUSED_WITHOUT_POWER;
        else
            acknowledged |= chip_begin(chip, byte & 1, bus->start_ns);
    }
    if (bus->devices.begin)
        bus->device = bus->devices.begin(bus->devices.context, byte);
    return acknowledged || bus->device;
}

/* No target has acknowledged a byte. The first chip that took it may know why. */
static void explain_refusal(const struct i2c_bus *bus)
{
    for (unsigned i = 0; i < bus->chip_count; i++) {
        struct chip *chip = bus->chips[i];
        if (!chip->selected)
            continue;
        if (chip->part->family->unclaimed)
            chip->part->family->unclaimed(chip);
        return;
    }
}

static bool offer_data(struct i2c_bus *bus, uint8_t byte)
{
    bool acknowledged = bus->device && bus->devices.write(bus->devices.context, byte);
    for (unsigned i = 0; i < bus->chip_count; i++)
        if (bus->chips[i]->selected)
            acknowledged |= chip_write(bus->chips[i], byte) == REPLY_ACK;
    if (!acknowledged)
        explain_refusal(bus);
    return acknowledged;
}

/* Targets do not arbitrate: two that answer the same read give the AND of their bytes. */
static void gather_reply(struct i2c_bus *bus)
{
    bus->reply = bus->device ? bus->devices.read(bus->devices.context) : 0xFF;
    for (unsigned i = 0; i < bus->chip_count; i++)
        if (bus->chips[i]->selected)
            bus->reply &= bus->chips[i]->part->family->peek(bus->chips[i]);
}

bool i2c_bus_take_byte(struct i2c_bus *bus)
{
    const uint8_t byte = (uint8_t)bus->shift;
    if (bus->phase == I2C_WRITING) {
        bus->acknowledging = offer_data(bus, byte);
    } else if (bus->phase == I2C_ADDRESSING) {
        bus->acknowledging = offer_address(bus, byte);
    } else {
        for (unsigned i = 0; bus->sending && i < bus->chip_count; i++)
            if (bus->chips[i]->selected)
                bus->chips[i]->part->family->sent(bus->chips[i]);
    }
    return !bus->acknowledging;
}

static inline void emit_byte(const struct i2c_bus *bus)
{
    static const enum bus_event_kind kinds[] = {
        [I2C_ADDRESSING] = BUS_ADDRESS, [I2C_WRITING] = BUS_WRITE, [I2C_READING] = BUS_READ};
    emit_event(bus, &(struct bus_event){
                        .kind = kinds[bus->phase],
                        .time_ns = bus->scl_rose_ns,
                        .byte = (uint8_t)(bus->shift >> 1),
                        .acknowledged = !bit(bus->shift, 0),
                        .model_byte = bus->sending ? bus->reply : 0xFF,
                        .model_acknowledged = bus->acknowledging,
                    });
}

/* After the acknowledge of an address or of a byte that was read. */
__attribute__((noinline)) static void prepare_reply(struct i2c_bus *bus)
{
    if (bus->phase == I2C_ADDRESSING) {
        bus->phase = bit(bus->shift, 1) ? I2C_READING : I2C_WRITING;
        bus->sending = bus->phase == I2C_READING && bus->acknowledging;
    } else if (!bus->sending && bus->addressed && bus->addressed->selected) {
        CHIP_WARN(bus->addressed, FINDING_WRITE_ONLY,
                  "a byte was read from %c after a NACK, which ends a read; acknowledge every byte "
                  "but the last, and then send STOP or START");
    } else if (bus->shift & 1) {
        bus->sending = false;
    }
    if (bus->sending)
        gather_reply(bus);
}

bool i2c_bus_take_acknowledge(struct i2c_bus *bus)
{
    emit_byte(bus);
    if (bus->phase != I2C_WRITING)
        prepare_reply(bus);
    bus->clocks = 0;
    bus->acknowledging = false;
    return !bus->sending || bit(bus->reply, 7);
}

static void respond(struct i2c_bus *bus)
{
    bus->respond_ns = NEVER;
    if (bus->clocks == I2C_BYTE_CLOCKS)
        drive_sda(bus, i2c_bus_take_byte(bus));
    else if (bus->clocks == I2C_FRAME_CLOCKS)
        drive_sda(bus, i2c_bus_take_acknowledge(bus));
    else if (bus->sending)
        drive_sda(bus, bit(bus->reply, 7 - bus->clocks));
}

void i2c_bus_conclude(struct i2c_bus *bus)
{
    i2c_bus_settle(bus, bus->observer->now_ns + I2C_SPIKE_NS + 1);
    if (bus->clocks < I2C_BYTE_CLOCKS)
        return;
    /* The ninth clock never came. Assume the model's answer if it has one, and else an ACK. */
    struct i2c_bus last = *bus;
    if (last.clocks == I2C_BYTE_CLOCKS) {
        const bool is_unanswered =
            !last.addressed || (last.filtered & I2C_SCL) || last.respond_ns != NEVER;
        last.acknowledging |= is_unanswered;
        last.shift = last.shift << 1 | !last.acknowledging;
    }
    emit_byte(&last);
}

/* START and STOP. */

void i2c_bus_condition(struct i2c_bus *bus, int64_t time_ns)
{
    const bool stop = bus->filtered & I2C_SDA;
    const bool busy = bus->phase != I2C_FREE;
    if (stop)
        i2c_bus_check(bus, I2C_SU_STO, bus->scl_rose_ns, time_ns);
    else if (bus->stop_ns >= bus->scl_rose_ns)
        i2c_bus_check(bus, I2C_BUF, bus->stop_ns, time_ns);
    else
        i2c_bus_check(bus, I2C_SU_STA, bus->scl_rose_ns, time_ns);
    *(stop ? &bus->stop_ns : &bus->start_ns) = time_ns;

    /* The condition has a clock of its own, which is no data bit. */
    const unsigned stray_bits = bus->clocks % I2C_FRAME_CLOCKS ? bus->clocks - 1 : 0;
    if (bus->clocks == I2C_FRAME_CLOCKS)
        emit_byte(bus);
    const unsigned rest = bus->shift >> 1 & (unsigned)low_bits(stray_bits);
    for (unsigned i = 0; i < bus->chip_count; i++) {
        chip_take_rest(bus->chips[i], rest, stray_bits);
        chip_end(bus->chips[i], stray_bits > 0);
    }
    if (bus->device)
        bus->devices.end(bus->devices.context, stop);
    if (busy || !stop)
        emit_event(bus, &(struct bus_event){.kind = stop ? BUS_STOP : BUS_START,
                                            .time_ns = time_ns,
                                            .repeated = busy,
                                            .stray_bits = stray_bits,
                                            .word = rest});
    bus->phase = stop ? I2C_FREE : I2C_ADDRESSING;
    bus->clocks = 0;
    bus->reset_since_start = 0;
    bus->addressed = NULL;
    bus->device = NULL;
    bus->acknowledging = bus->sending = false;
}

/*
 * The controller has tried a START or STOP while a chip holds SDA low. The PCA8561's data sheet
 * lets a read end so, after an ACK (section 11.1.3), although a chip that has begun to send a 0
 * could not see it on the wire. The model follows the sheet, and raises a note.
 */
void i2c_bus_masked_condition(struct i2c_bus *bus)
{
    const int64_t now_ns = bus->observer->now_ns;
    i2c_bus_settle(bus, now_ns);
    if (!bus->sending || bus->clocks != 1 || !(bus->filtered & I2C_SCL) || !bus->addressed ||
        !bus->addressed->part->family->omits_nack)
        return;
    CHIP_NOTE(bus->addressed, FINDING_BUS_STUCK,
              "a read ended without a NACK while %c was sending a 0; its data sheet allows that, "
              "but other targets would hold SDA low, so NACK the last byte");
    drive_sda(bus, true);
    if (!(bus->controller & I2C_SDA))
        i2c_bus_condition(bus, now_ns);
}

/* Resets and time-outs. */

void i2c_bus_drop(struct i2c_bus *bus, const struct chip *chip)
{
    bool any_selected = bus->device != NULL;
    for (unsigned i = 0; i < bus->chip_count; i++) {
        bus->reset_since_start |= (uint32_t)(bus->chips[i] == chip) << i;
        any_selected |= bus->chips[i]->selected;
    }
    if (any_selected)
        return;
    bus->acknowledging = bus->sending = false;
    drive_sda(bus, true);
}

/* When the line that has been low the longest fell, unless its time-out is past. */
static struct i2c_edge longest_low(const struct i2c_bus *bus)
{
    const struct i2c_edge falls[] = {{I2C_SCL, bus->scl_fell_ns}, {I2C_SDA, bus->sda_changed_ns}};
    struct i2c_edge longest = {0, NEVER};
    for (size_t i = 0; i < COUNT_OF(falls); i++)
        if (!(bus->filtered & falls[i].line) && falls[i].time_ns > bus->timed_out_ns &&
            falls[i].time_ns < longest.time_ns)
            longest = falls[i];
    return longest;
}

static void time_out(struct i2c_bus *bus, unsigned line)
{
    const bool for_anyone = bus->phase == I2C_FREE || bus->phase == I2C_ADDRESSING;
    bus->timed_out_ns = later(bus->scl_fell_ns, bus->sda_changed_ns);
    for (unsigned i = 0; i < bus->chip_count; i++) {
        struct chip *chip = bus->chips[i];
        const int64_t timeout_ns = chip->part->ratings->bus_timeout_ns;
        if (!timeout_ns || !chip->powered || !(for_anyone || chip->selected))
            continue;
        CHIP_WARN(chip, FINDING_BUS_TIMEOUT,
                  "%{SCL|SDA} was held low for %t, so %c reset its bus interface; do not pause "
                  "inside a transfer, and begin again with a START",
                  line == I2C_SDA, timeout_ns);
        chip_end(chip, true);
        i2c_bus_drop(bus, chip);
    }
}

/* Any new fall comes after the one that is watched, so the deadline is never too late. */
static void watch_for_timeout(struct i2c_bus *bus)
{
    struct i2c_edge low = longest_low(bus);
    if (low.line && bus->observer->now_ns - low.time_ns >= bus->shortest_timeout_ns) {
        time_out(bus, low.line);
        low.line = 0;
    }
    bus->timeout_ns = low.line ? low.time_ns + bus->shortest_timeout_ns : NEVER;
}

void i2c_bus_schedule(struct i2c_bus *bus)
{
    if (bus->shortest_timeout_ns)
        watch_for_timeout(bus);

    const bool unwatched = bus->shortest_timeout_ns && bus->timeout_ns == NEVER;
    bus->respond_from = bus->sending || unwatched ? 0 : I2C_BYTE_CLOCKS;
    bus->due_ns = earlier(bus->respond_ns, bus->timeout_ns);
    /* Only a change of SDA under a low SCL is sure to need nothing further. */
    const struct i2c_edge *waiting = bus->older.line ? &bus->older : &bus->pending;
    if (waiting->line && (unwatched || ((bus->wires | bus->filtered) & I2C_SCL)))
        bus->due_ns = earlier(bus->due_ns, waiting->time_ns + I2C_SPIKE_NS + 1);
}

void i2c_bus_run(struct i2c_bus *bus)
{
    const int64_t now_ns = bus->observer->now_ns;
    i2c_bus_settle(bus, now_ns);
    if (bus->respond_ns <= now_ns)
        respond(bus);
    i2c_bus_schedule(bus);
}
