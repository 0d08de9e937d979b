/*
 * The memory that segsim shares with a sketch's process. The two take turns: each sends the other
 * a byte on a socket, and leaves the mailbox alone until a byte comes back. The sketch may be a
 * 32-bit program, so the layout must not depend on the size of a word.
 */
#ifndef SEGSIM_RUNTIME_MAILBOX_H
#define SEGSIM_RUNTIME_MAILBOX_H

#include <stdalign.h>
#include <stdbool.h>
#include <stdint.h>

enum {
    MAILBOX_DESCRIPTOR = 3,
    TURN_DESCRIPTOR = 4,
    SKETCH_PINS = 49,
    NO_PIN = 255,
    CALL_DEPTH = 16,
    MAILBOX_REQUESTS = 1024,
    TRANSFER_SIZE = 256,
};

/* The first four are those of <segsim/mcu.h>. */
enum pin_drive {
    DRIVE_LOW,
    DRIVE_HIGH,
    DRIVE_NONE,
    DRIVE_BY_PERIPHERAL,
};

/* Return addresses, from the innermost call. Zeros follow the last. */
struct sketch_calls {
    uint32_t addresses[CALL_DEPTH];
};

enum sketch_request_kind {
    REQUEST_DRIVE, /* `pin` has the output `value`, and `pull` */
    REQUEST_READ,  /* of `pin` */
    REQUEST_PRINT, /* `value` goes out on a serial port */
    REQUEST_SLEEP, /* `value` is whether the CPU is asleep from now on */
    /* These use the mailbox's `transfer`, and so end a turn. */
    REQUEST_I2C,
    REQUEST_SPI,
    /* These use its `message`. For a finding, `value` is whether it is a warning. */
    REQUEST_FINDING,
    REQUEST_OVERRUN,
    REQUEST_CRASH,
    REQUEST_STALL,
    REQUEST_END, /* the sketch has stopped on purpose */
};

struct sketch_request {
    alignas(8) int64_t time_ns;
    uint8_t kind, pin, value, pull;
    struct sketch_calls calls;
};

/* As Wire.endTransmission() numbers them. */
enum wire_result {
    WIRE_SUCCESS = 0,
    WIRE_ADDRESS_NACK = 2,
    WIRE_DATA_NACK = 3,
    WIRE_OTHER_ERROR = 4,
};

/* An SPI transfer of no bytes only puts the clock at its idle level. */
struct sketch_transfer {
    uint32_t hertz, count;
    uint8_t clock_pin, data_pin, input_pin, select_pin;
    uint8_t address_byte, sends_stop, result; /* I2C */
    uint8_t mode, is_lsb_first;               /* SPI */
    uint8_t bytes[TRANSFER_SIZE];             /* what is read takes the place of what is sent */
};

struct sketch_input {
    uint8_t has_line; /* else nothing is on the pin but the microcontroller */
    uint8_t is_wired; /* to a chip */
    uint8_t is_named; /* by the scenario, which may be waiting for it */
    uint8_t level;
    float volts; /* or NAN */
};

/* What computing costs on the board. */
struct sketch_costs {
    uint32_t pin_ns;   /* digitalWrite(), digitalRead() and pinMode() */
    uint32_t block_ns; /* a run of instructions without a branch */
};

/* What a restart leaves as it was. */
struct sketch_storage {
    uint8_t reset_reason, wake_cause;
    alignas(8) uint64_t held_pins;
    alignas(8) int64_t calendar_offset_ns;
    uint8_t eeprom[4096], preferences[20480];
    uint8_t rtc_memory[16384]; /* twice an ESP32's, since a long may be twice as wide here */
};

struct mailbox {
    /* Each side leaves its own time here. */
    alignas(8) int64_t now_ns;

    /* From segsim. */
    alignas(8) int64_t horizon_ns;   /* the sketch must end its turn by then */
    alignas(8) int64_t wires_due_ns; /* until then only the sketch can change a wired pin */
    struct sketch_costs costs;
    uint8_t may_skip, serial_is_named;
    struct sketch_input inputs[SKETCH_PINS];
    uint32_t serial_count; /* the sketch takes bytes from the front */
    uint8_t serial_input[64];

    /* From the sketch. */
    uint8_t serial_is_open, serial_is_read;
    alignas(8) int64_t waits_since_ns; /* in a loop that only an input can end, or INT64_MAX */
    struct sketch_calls waits_at;
    uint32_t missing_pin; /* the first that it has used and the board lacks, or 0 */
    struct sketch_calls missing_pin_at;
    uint32_t unset_pin; /* one more than a pin that it toggles and has never made an output, or 0 */
    struct sketch_calls unset_pin_at;
    uint32_t request_count;
    struct sketch_request requests[MAILBOX_REQUESTS];
    struct sketch_transfer transfer;
    char finding_id[32], message[400];

    struct sketch_storage storage;
};

#endif
