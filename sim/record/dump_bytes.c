#include "sim/record/dump_bytes.h"

/* Puts changes at the next time stamp of a lane, and moves the lane past them. */
static void insert(struct dump_bytes *bytes, struct byte_lane *lane, const char *text,
                   size_t length)
{
    const uint64_t position = vcd_insert(bytes->vcd, lane->began, text, length);
    for (struct byte_lane *each = bytes->lanes; each < bytes->lanes + DECODED_BUSES; each++)
        each->began += each->began > position ? length : 0;
    lane->began = position + length;
}

static void put_floating(struct dump_bytes *bytes, struct byte_lane *lane)
{
    char text[BYTE_BITS * VCD_CHANGE_BYTES];
    char *out = text;
    if (lane->floats)
        return;
    for (unsigned i = 0; i < BYTE_BITS; i++)
        out = vcd_put_bit(out, lane->signals[i], LOGIC_FLOATING);
    insert(bytes, lane, text, (size_t)(out - text));
    lane->floats = true;
}

static void put_value(struct dump_bytes *bytes, struct byte_lane *lane, unsigned value)
{
    if (value == lane->value)
        put_floating(bytes, lane);
    const unsigned changed = lane->floats ? UINT8_MAX : value ^ lane->value;
    char text[BYTE_BITS * VCD_CHANGE_BYTES];
    size_t offsets[BYTE_BITS + 1] = {0};
    /* To avoid branches on the data, each bit is written, and kept only if it has changed. */
    for (unsigned i = 0; i < BYTE_BITS; i++)
        offsets[i + 1] = offsets[i] + (size_t)(1 + lane->signals[i].length) * bit(changed, i);
    for (unsigned i = 0; i < BYTE_BITS; i++)
        vcd_put_bit(text + offsets[i], lane->signals[i], logic_of(bit(value, i)));
    insert(bytes, lane, text, offsets[BYTE_BITS]);
    lane->floats = false;
    lane->value = value;
}

void dump_bytes_begin(struct dump_bytes *bytes, struct vcd *vcd, const struct signals *signals)
{
    bytes->vcd = vcd;
    for (unsigned bus = 0; bus < DECODED_BUSES; bus++) {
        struct byte_lane *lane = &bytes->lanes[bus];
        if (!signals->bytes[bus]->length)
            continue;
        lane->signals = signals->bytes[bus];
        lane->began = vcd_position(vcd);
        put_floating(bytes, lane);
    }
}

/* Holtek's commands have a ninth bit, which means nothing. Their other words are shorter. */
static uint8_t value_of(const struct bus_event *event)
{
    if (!event->width)
        return event->byte;
    return (uint8_t)(event->word >> (event->width > BYTE_BITS ? event->width - BYTE_BITS : 0));
}

void dump_bytes_take(struct dump_bytes *bytes, const struct bus_event *event)
{
    struct vcd *vcd = bytes->vcd;
    struct byte_lane *lane = &bytes->lanes[event->spi ? BUS_SPI : BUS_I2C];
    if (!lane->signals)
        return;
    /* SPI's events come just before their edge is dumped, and I2C's some time after. */
    if (event->spi)
        vcd_end(vcd, vcd_begin(vcd, event->time_ns));
    if (event->kind == BUS_START || event->kind == BUS_STOP)
        put_floating(bytes, lane);
    else
        put_value(bytes, lane, value_of(event));
    lane->began = vcd_position(vcd);
}

void dump_bytes_end(struct dump_bytes *bytes)
{
    for (struct byte_lane *lane = bytes->lanes; lane < bytes->lanes + DECODED_BUSES; lane++)
        if (lane->signals)
            put_floating(bytes, lane);
}
