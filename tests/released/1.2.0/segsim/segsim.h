/*
 * libsegsim: segment-LCD drivers on a simulated board.
 *
 *     segsim_board *board = segsim_new(0);
 *     segsim_add_chip(board, "pca8561a");
 *     segsim_set_glass(board, "pca8561-ard");
 *     segsim_i2c_transfer(board, 0x38, bytes, count, NULL, 0);
 *     segsim_settle(board);
 *     puts(segsim_text(board));
 *     segsim_free(board);
 *
 * The library never prints or exits, and has no global state: boards in different threads are
 * independent. A mistake of the caller's returns SEGSIM_ERROR, and segsim_error() says what it was.
 * A board of NULL is such a mistake, and has an empty text and no findings.
 * A mistake of the firmware's is a finding. Names of chips, pins and elements are those of scenario
 * files, in upper or lower case.
 *
 * This header is enough to test a driver, and each of the others adds one topic. This one takes
 * chips and pins by name, and the others by index.
 *
 * All headers share one way to ask. segsim_THING_count() says how many there are, and
 * segsim_THING_number() and segsim_THING_string() give a property of one. A number is NAN and a
 * string NULL where there is none. Yes is 1 and no is 0. Times are int64_t nanoseconds. Later
 * releases only add to the enums.
 */
#ifndef SEGSIM_SEGSIM_H
#define SEGSIM_SEGSIM_H

#include <stddef.h>
#include <stdint.h>

/* A function needs no dllimport, so one header serves the DLL and the static library. */
#if defined(_WIN32) && defined(SEGSIM_BUILDING)
#define SEGSIM_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define SEGSIM_API __attribute__((visibility("default")))
#else
#define SEGSIM_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* A board: the chips, their glass, the wires between them and the simulated time. */
typedef struct segsim_board segsim_board;

/* What functions of type int return, unless they say otherwise. */
enum {
    SEGSIM_ERROR = -1,
    SEGSIM_OK = 0,
    SEGSIM_NACK_ADDRESS = 1,
    SEGSIM_NACK_DATA = 2,
    SEGSIM_DIFFERENT = 3 /* of a comparison */
};

/* Later than any time. */
#define SEGSIM_NEVER INT64_MAX

/* Pin levels. */
enum {
    SEGSIM_LOW = 0,
    SEGSIM_HIGH = 1,
    SEGSIM_FLOATING = 2
};

/* The release, such as "1.2.0". */
SEGSIM_API const char *segsim_version(void);

/* The board. */

/* An empty board at time 0, or NULL without memory. `seed` decides all undefined state. */
SEGSIM_API segsim_board *segsim_new(uint64_t seed);
/* Frees the board, after completing any dump. NULL is ignored. */
SEGSIM_API void segsim_free(segsim_board *board);
/* Why the last call failed. */
SEGSIM_API const char *segsim_error(const segsim_board *board);
/* Whether that message begins with the name of a file, as "FILE:LINE: ". */
SEGSIM_API int segsim_error_names_file(const segsim_board *board);
/* Sets that message, for a callback or a library that builds on this one. Returns SEGSIM_ERROR. */
SEGSIM_API int segsim_set_error(segsim_board *board, const char *text, int names_file);

enum segsim_board_number {
    SEGSIM_BOARD_CELSIUS,
    SEGSIM_BOARD_TRANSFERS,
    SEGSIM_BOARD_BYTES, /* every complete one, addresses included */
    SEGSIM_BOARD_NACKS,
    SEGSIM_BOARD_SPI_HZ,
    SEGSIM_BOARD_SKIPS, /* see segsim_set_skipping() */
    SEGSIM_BOARD_AWAKE  /* from 0 to 1, over the run; none without segsim_report_sleep() */
};

SEGSIM_API double segsim_board_number(const segsim_board *board, enum segsim_board_number which);

/*
 * Adds a chip, described as "PART[,key=value...]", and powers it. Add all chips before you set the
 * glass, attach a dump or let time pass.
 */
SEGSIM_API int segsim_add_chip(segsim_board *board, const char *description);
/*
 * Wires a built-in glass or a glass file to the chips, at time 0. The default is a grid of all
 * elements.
 */
SEGSIM_API int segsim_set_glass(segsim_board *board, const char *name_or_path);
/* The same, from the text of a glass file. `name` is for messages, and artwork lies beside it. */
SEGSIM_API int segsim_read_glass(segsim_board *board, const char *name, const char *text);
/* Sets "vdd" or "vlcd" on every chip, or "chip.vdd" on one. 0 V switches the supply off. */
SEGSIM_API int segsim_set_supply(segsim_board *board, const char *supply, double volts);
/* Puts a square wave on CLK; 0 Hz takes it away. */
SEGSIM_API int segsim_set_clock(segsim_board *board, double hertz);
/* Sets the temperature of the liquid, which is 25 degrees at first. */
SEGSIM_API int segsim_set_temperature(segsim_board *board, double celsius);

/* Time. It passes during transfers and in these calls, and nowhere else. */

/* Nanoseconds since the board was powered. */
SEGSIM_API int64_t segsim_now(const segsim_board *board);
/* Lets time pass. Without a dump, a year costs no more than a second. */
SEGSIM_API int segsim_advance(segsim_board *board, int64_t nanoseconds);
/* Lets time pass until a moment. If that moment is past, no time passes. */
SEGSIM_API int segsim_advance_to(segsim_board *board, int64_t time_ns);
/*
 * The same for a delay of the driver's own. It does not count as waiting for the glass, so
 * segsim_measure() still looks ahead to the picture that the driver has written.
 */
SEGSIM_API int segsim_delay_to(segsim_board *board, int64_t time_ns);
/* With 0, every slot and every edge is stepped. The results are the same, but the run is slower. */
SEGSIM_API int segsim_set_skipping(segsim_board *board, int may_skip);
/* The time at which segsim_settle() would return. */
SEGSIM_API int64_t segsim_settled_at(const segsim_board *board);
/* Whether the chips have changed, and you have not yet waited for the glass to follow. */
SEGSIM_API int segsim_needs_settling(const segsim_board *board);
/*
 * Sets a function that long waits and transfers call now and then. They end early once it returns
 * 1. NULL removes it.
 */
SEGSIM_API void segsim_set_cancel(segsim_board *board, int (*must_stop)(void *context),
                                  void *context);
/* Calls that function now, and returns its answer. */
SEGSIM_API int segsim_must_stop(const segsim_board *board);
/* Lets time pass until the glass shows the RAM, and a blinking display is in its visible phase. */
SEGSIM_API int segsim_settle(segsim_board *board);
/*
 * Ends the run. It raises the findings that the board's last state is bound to cause, and completes
 * any dump.
 */
SEGSIM_API int segsim_finish(segsim_board *board);

/* Buses. Bytes become timed edges on the same wires that segsim_set_pin() drives. */

/* Set the clock rates of the board's own bus controllers, which are 100 kHz and 1 MHz at first. */
SEGSIM_API int segsim_set_i2c_speed(segsim_board *board, double hertz);
SEGSIM_API int segsim_set_spi_speed(segsim_board *board, double hertz);

/*
 * Writes to a 7-bit address, then reads after a repeated START, then sends STOP. Either count may
 * be 0. A NACK ends the transfer and returns SEGSIM_NACK_ADDRESS or SEGSIM_NACK_DATA.
 */
SEGSIM_API int segsim_i2c_transfer(segsim_board *board, unsigned address, const uint8_t *out,
                                   size_t out_count, uint8_t *in, size_t in_count);
/* Sends START or a repeated START, for a driver that takes a transfer step by step. */
SEGSIM_API int segsim_i2c_start(segsim_board *board);
/* Sends an address byte or a data byte. It returns a NACK as segsim_i2c_transfer() does. */
SEGSIM_API int segsim_i2c_send(segsim_board *board, uint8_t byte);
/* Reads a byte and returns it. Acknowledge every byte but the last. */
SEGSIM_API int segsim_i2c_receive(segsim_board *board, int acknowledge);
/* Sends STOP. */
SEGSIM_API int segsim_i2c_stop(segsim_board *board);

/* Lowers CE, writes, reads and raises CE, in SPI mode 0. A `chip` of NULL is the first on SPI. */
SEGSIM_API int segsim_spi_transfer(segsim_board *board, const char *chip, const uint8_t *out,
                                   size_t out_count, uint8_t *in, size_t in_count);
/* Sends a byte and returns the byte read meanwhile, for a driver that sets "ce" itself. */
SEGSIM_API int segsim_spi_exchange(segsim_board *board, uint8_t byte);

/*
 * Drives "scl", "sda", "sck", "sdio", "mosi", "ce", "rst", "clk", "sync", "rd" or "inh"; or
 * "chip.rst". It takes no time, but two edges at one instant are judged as 100 ns apart, as a CPU
 * would make them.
 */
SEGSIM_API int segsim_set_pin(segsim_board *board, const char *pin, int level);
/* Returns the level on any of those wires, or on "gp0" to "gp5", "irq", "bz" or "bzb". */
SEGSIM_API int segsim_get_pin(segsim_board *board, const char *pin);
/* The voltage now on an LCD output, such as "COM0" or "chip.SEG3". */
SEGSIM_API int segsim_get_output(segsim_board *board, const char *output, double *volts);

/* The glass. An element is "COM0/SEG3", "chip.COM0/SEG3", or its label. */

/*
 * Measures the voltage across an element over the last drive period. If you have changed the chips
 * and not waited since, it measures the next period instead, on a copy of the board, so you never
 * get the picture from before the change. The functions below read the same meter. Either pointer
 * may be NULL.
 */
SEGSIM_API int segsim_measure(segsim_board *board, const char *element, double *rms_volts,
                              double *dc_volts);
/* Returns 1 if the element is lit, and 0 if it is not. */
SEGSIM_API int segsim_is_lit(segsim_board *board, const char *element);
/* The measured frame rate, 0 while the outputs stand still. A `chip` of NULL is the first. */
SEGSIM_API int segsim_frame_rate(segsim_board *board, const char *chip, double *hertz);
/* What the characters read, in UTF-8. The string lasts until this is called again. */
SEGSIM_API const char *segsim_text(segsim_board *board);
/* Returns 1 if each character shows a usual form of the one given (so S matches 5), else 0. */
SEGSIM_API int segsim_shows(segsim_board *board, const char *text);
/* The same, but a colon or leading blanks that `text` lacks make it return 0. */
SEGSIM_API int segsim_shows_exactly(segsim_board *board, const char *text);

/* Findings. They are in the order they were first raised, and their strings last with the board. */

/* How many findings there are. */
SEGSIM_API size_t segsim_finding_count(const segsim_board *board);
/* How many of them are warnings; the rest are notes. Correct firmware raises none. */
SEGSIM_API size_t segsim_warning_count(const segsim_board *board);
/* A finding's id, such as "no-ack", and its message. Both are NULL past the last finding. */
SEGSIM_API const char *segsim_finding_id(const segsim_board *board, size_t index);
SEGSIM_API const char *segsim_finding_message(const segsim_board *board, size_t index);
/* When a finding was first raised, or SEGSIM_ERROR past the last. */
SEGSIM_API int64_t segsim_finding_time(const segsim_board *board, size_t index);
/* Turns the warnings with this id into notes, both those so far and those to come. */
SEGSIM_API int segsim_allow(segsim_board *board, const char *id);

enum segsim_finding_number {
    SEGSIM_FINDING_IS_WARNING,
    SEGSIM_FINDING_TIME_NS, /* segsim_finding_time() is exact */
    SEGSIM_FINDING_COUNT,
    SEGSIM_FINDING_CHIP,
    SEGSIM_FINDING_LINE,       /* of the scenario that caused it, or 0 */
    SEGSIM_FINDING_IS_SETTLED, /* else its cause may take its place when the open transfer ends */
    SEGSIM_FINDING_HOLDS       /* it still describes the board */
};

SEGSIM_API double segsim_finding_number(const segsim_board *board, size_t index,
                                        enum segsim_finding_number which);

/* Records. */

/*
 * Sets a function that gets each line of the log, which describes each transfer in the data sheet's
 * names. NULL removes it.
 */
SEGSIM_API void segsim_set_log(segsim_board *board, void (*line)(void *context, const char *text),
                               void *context);
/* Adds an element's SEG - COM voltage to the dump that is attached next. */
SEGSIM_API int segsim_add_probe(segsim_board *board, const char *element);
/* Dumps the waveforms from now until segsim_finish(), as a VCD file with a .gtkw file beside it. */
SEGSIM_API int segsim_attach_dump(segsim_board *board, const char *path);

/* Earlier names. They keep working. */

/* Use segsim_set_cancel(). */
SEGSIM_API void segsim_set_interrupt(segsim_board *board, int (*must_stop)(void *context),
                                     void *context);

#ifdef __cplusplus
}
#endif

#endif
