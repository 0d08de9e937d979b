#include "sim/record/dump_bytes.h"

static void end_byte(struct vcd *vcd, char *out, struct byte_lane *lane)
{
    memcpy(out, lane->floating, lane->length);
    vcd_end(vcd, out + lane->length);
    lane->began = vcd_position(vcd);
}

void dump_bytes_begin(struct dump_bytes *bytes, struct vcd *vcd, const struct signals *signals)
{
    bytes->vcd = vcd;
    for (unsigned bus = 0; bus < DECODED_BUSES; bus++) {
        struct byte_lane *lane = &bytes->lanes[bus];
        char *out = lane->floating;
        for (unsigned i = 0; i < BYTE_BITS && signals->bytes[bus][i].length; i++) {
            lane->level_at[i] = (uint8_t)(out - lane->floating);
            out = vcd_put_bit(out, signals->bytes[bus][i], LOGIC_FLOATING);
        }
        lane->length = (size_t)(out - lane->floating);
        memcpy(lane->driven, lane->floating, lane->length);
        end_byte(vcd, vcd_room(vcd), lane);
    }
}

/* Holtek's commands have a ninth bit, which means nothing. Their other words are shorter. */
static unsigned value_of(const struct bus_event *event)
{
    if (!event->width)
        return event->byte;
    return event->width > BYTE_BITS ? event->word >> (event->width - BYTE_BITS) : event->word;
}

void dump_bytes_take(struct dump_bytes *bytes, const struct bus_event *event)
{
    struct vcd *vcd = bytes->vcd;
    struct byte_lane *lane = &bytes->lanes[event->spi ? BUS_SPI : BUS_I2C];
    struct byte_lane *other = &bytes->lanes[event->spi ? BUS_I2C : BUS_SPI];
    if (event->kind == BUS_START || event->kind == BUS_STOP) {
        lane->began = vcd_position(vcd);
        return;
    }
    const unsigned value = value_of(event);
    for (unsigned i = 0; i < BYTE_BITS; i++)
        lane->driven[lane->level_at[i]] = (char)('0' + bit(value, i));
    const uint64_t position = vcd_insert(vcd, lane->began, lane->driven, lane->length);
    if (!position)
        return;
    if (other->began > position)
        other->began += lane->length;
    /* SPI's event comes just before its last edge is dumped, and I2C's some time after. */
    end_byte(vcd, event->spi ? vcd_begin(vcd, event->time_ns) : vcd_room(vcd), lane);
}
