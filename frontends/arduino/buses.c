#include "frontends/arduino/buses.h"

#include "frontends/mcu/edges.h"

#include <stdio.h>

/* I2C. The board's controller makes the edges, and a copy of them goes to the search for wires. */

static void record_i2c(struct sketch_pins *pins, const struct sketch_transfer *transfer,
                       struct edges *edges)
{
    for (const struct segsim_edge *edge = edges->list; edge < edges->list + edges->count; edge++)
        pins_record(pins, edge->pin == SEGSIM_PIN_SCL ? transfer->clock_pin : transfer->data_pin,
                    edge->level, SEGSIM_CHANGE_BY_CONTROLLER);
    edges_drop(edges);
}

static bool is_read(const struct sketch_transfer *transfer)
{
    return transfer->address_byte & 1;
}

/* `count` of its bytes have followed the address. */
static void record_transfer(struct sketch_pins *pins, const struct sketch_transfer *transfer,
                            size_t count)
{
    const struct bit_time timing = bit_time_of(HERTZ(transfer->hertz));
    struct edges edges = {.count = 0};
    i2c_edges_start(&edges, timing, true);
    i2c_edges_frame(&edges, timing, (unsigned)transfer->address_byte << 1 | 1);
    for (size_t i = 0; i < count; i++) {
        record_i2c(pins, transfer, &edges);
        i2c_edges_frame(&edges, timing,
                        is_read(transfer) ? 0x1FEU | (i + 1 == count)
                                          : (unsigned)transfer->bytes[i] << 1 | 1);
    }
    if (transfer->sends_stop)
        i2c_edges_stop(&edges, timing);
    record_i2c(pins, transfer, &edges);
}

/* Call after the START. Returns how many bytes have followed the address. */
static size_t move_bytes(segsim_board *board, struct sketch_transfer *transfer)
{
    size_t count = 0;
    if (segsim_i2c_send(board, transfer->address_byte) != SEGSIM_OK)
        return 0;
    for (transfer->result = WIRE_SUCCESS; count < transfer->count && !transfer->result; count++) {
        if (is_read(transfer))
            transfer->bytes[count] =
                (uint8_t)segsim_i2c_receive(board, count + 1 < transfer->count);
        else if (segsim_i2c_send(board, transfer->bytes[count]) != SEGSIM_OK)
            transfer->result = WIRE_DATA_NACK;
    }
    return count;
}

static void note_missing_device(segsim_board *board, unsigned address)
{
    char message[200];
    snprintf(message, sizeof message,
             "Wire addressed %02Xh; this board has nothing on I2C, so if a sensor or the like is "
             "there, give --device %02X",
             address, address);
    segsim_add_finding(board, "no-ack", false, segsim_now(board), message);
}

bool bus_run_i2c(struct sketch_pins *pins, struct sketch_transfer *transfer)
{
    segsim_board *board = pins->board;
    size_t count = 0;
    if (!pins_wire_i2c(pins, transfer->clock_pin, transfer->data_pin) ||
        segsim_set_i2c_speed(board, transfer->hertz) != SEGSIM_OK)
        return false;
    /* Unless the user names its pins, the board's one bus is both Wire's and Wire1's. */
    const bool is_connected =
        !pins->i2c_is_named || (pins_is_wired_to(pins, transfer->clock_pin, SEGSIM_PIN_SCL) &&
                                pins_is_wired_to(pins, transfer->data_pin, SEGSIM_PIN_SDA));
    const bool has_started = is_connected && segsim_i2c_start(board) == SEGSIM_OK;
    transfer->result = WIRE_ADDRESS_NACK;
    if (has_started)
        count = move_bytes(board, transfer);
    else
        segsim_advance(board, SECONDS(11) / transfer->hertz);
    if (is_connected && !has_started)
        note_missing_device(board, transfer->address_byte >> 1);
    transfer->sends_stop |= transfer->result != WIRE_SUCCESS;
    if (has_started && transfer->sends_stop)
        segsim_i2c_stop(board);
    record_transfer(pins, transfer, count);
    return true;
}

/* SPI, with an even duty cycle, which the board's own controller does not keep to. */

static void put_clock(struct sketch_pins *pins, const struct sketch_transfer *transfer, bool high)
{
    pins_record(pins, transfer->clock_pin, high, SEGSIM_CHANGE_BY_CONTROLLER);
    if (pins_is_wired_to(pins, transfer->clock_pin, SEGSIM_PIN_SCK))
        segsim_set_pin_at(pins->board, SEGSIM_PIN_SCK, SEGSIM_ALL_CHIPS, high);
}

static void put_data(struct sketch_pins *pins, const struct sketch_transfer *transfer, bool high)
{
    pins_record(pins, transfer->data_pin, high, SEGSIM_CHANGE_BY_CONTROLLER);
    if (pins_is_wired_to(pins, transfer->data_pin, SEGSIM_PIN_MOSI))
        segsim_set_pin_at(pins->board, SEGSIM_PIN_MOSI, SEGSIM_ALL_CHIPS, high);
    else if (pins_is_wired_to(pins, transfer->data_pin, SEGSIM_PIN_SDIO))
        segsim_set_pin_at(pins->board, SEGSIM_PIN_SDIO, SEGSIM_ALL_CHIPS, high);
}

static uint8_t shift_byte(struct sketch_pins *pins, const struct sketch_transfer *transfer,
                          uint8_t byte)
{
    const int64_t half_ns = (SECONDS(1) / 2 + transfer->hertz - 1) / transfer->hertz;
    const bool idles_high = bit(transfer->mode, 1);
    const bool samples_late = bit(transfer->mode, 0);
    const bool listens = pins_is_wired_to(pins, transfer->input_pin, SEGSIM_PIN_SDIO);
    unsigned sampled = 0;
    for (unsigned i = 8; i-- > 0;) {
        if (samples_late)
            put_clock(pins, transfer, !idles_high);
        put_data(pins, transfer, bit(byte, i));
        segsim_advance(pins->board, half_ns);
        put_clock(pins, transfer, samples_late ? idles_high : !idles_high);
        sampled = sampled << 1 | (!listens || segsim_get_pin_at(pins->board, SEGSIM_PIN_SDIO,
                                                                SEGSIM_ALL_CHIPS) == SEGSIM_HIGH);
        segsim_advance(pins->board, half_ns);
        if (!samples_late)
            put_clock(pins, transfer, idles_high);
    }
    return (uint8_t)sampled;
}

bool bus_run_spi(struct sketch_pins *pins, struct sketch_transfer *transfer)
{
    if (transfer->count == 0) {
        const bool is_wired = pins_wire_spi(pins, transfer->clock_pin, transfer->data_pin,
                                            transfer->input_pin, transfer->select_pin);
        put_clock(pins, transfer, bit(transfer->mode, 1));
        return is_wired;
    }
    for (uint8_t *byte = transfer->bytes; byte < transfer->bytes + transfer->count; byte++)
        *byte = transfer->is_lsb_first
                    ? reversed_bits(shift_byte(pins, transfer, reversed_bits(*byte)))
                    : shift_byte(pins, transfer, *byte);
    return true;
}
