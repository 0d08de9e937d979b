/*
 * Searches for the wires. The first byte chooses the board. Then two bytes make an action: one
 * edge, or a whole piece of a transfer on three of eight pins.
 */
#include "tests/fuzz/fuzz.h"

#include <segsim/traffic.h>
#include <segsim/wiring.h>

enum {
    PINS = 8
};

struct sender {
    segsim_board *board;
    int pins[PINS];
    unsigned clock, data, select;
};

static void put(const struct sender *sender, unsigned pin, bool high)
{
    segsim_record_pin(sender->board, sender->pins[pin], high, SEGSIM_CHANGE_ALONE);
}

static void put_bits(const struct sender *sender, unsigned value, unsigned count)
{
    while (count-- > 0) {
        put(sender, sender->clock, false);
        put(sender, sender->data, bit(value, count));
        put(sender, sender->clock, true);
    }
}

/* An I2C START, or with `is_stop` a STOP. */
static void put_condition(const struct sender *sender, bool is_stop)
{
    put_bits(sender, !is_stop, 1);
    put(sender, sender->data, is_stop);
}

static void act(struct sender *sender, unsigned action, uint8_t value)
{
    if (action < 9)
        put_bits(sender, value, action + 1);
    else if (action == 9)
        put_bits(sender, (unsigned)value << 1 | 1, 9);
    else if (action == 10)
        put_condition(sender, value & 1);
    else if (action == 11)
        put(sender, sender->select, value & 1);
    else if (action == 12)
        sender->select = value % PINS;
    else if (action == 13)
        sender->clock = value % PINS, sender->data = value / PINS % PINS;
    else if (action == 14)
        segsim_spi_shift(sender->board, SEGSIM_SPI_WRITE, value);
    else
        segsim_record_pin(sender->board, sender->pins[value % PINS], value / PINS % 3,
                          (enum segsim_pin_change)(value / PINS / 3 % 3));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const wires[] = {NULL, "scl=P0,sda=P1", "sck=P0,mosi=P1,lcd.ce=P2",
                                        "sck=P1,sdio=P0,b.ce=P3"};
    const unsigned choices = size ? data[0] : 0;
    struct sender sender = {.board = fuzz_board(choices), .clock = 0, .data = 1, .select = 2};
    segsim_set_mcu(sender.board, NULL, NULL, NULL);
    segsim_set_wire_search(sender.board, bit(choices, 5));
    if (wires[choices >> 3 & 3])
        segsim_wire(sender.board, wires[choices >> 3 & 3]);
    for (unsigned i = 0; i < PINS; i++)
        sender.pins[i] = segsim_watch_pin(sender.board, (const char[]){'P', (char)('0' + i), 0});
    for (size_t i = 1; i + 1 < size; i += 2)
        act(&sender, data[i] % 16, data[i + 1]);
    const int outcome = segsim_find_wires(sender.board);
    if (outcome == SEGSIM_ERROR)
        abort();
    if (outcome == SEGSIM_WIRING_PARTIAL)
        fuzz_require_message(segsim_wiring_string(sender.board, SEGSIM_WIRING_LIST));
    segsim_check_wiring(sender.board);
    segsim_free(sender.board);
    return 0;
}
