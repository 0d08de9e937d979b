/*
 * For a source of traffic with a clock of its own: an emulated CPU, a kernel driver, a recording.
 * Its edges are judged at exactly the times they are made.
 */
#ifndef SEGSIM_TRAFFIC_H
#define SEGSIM_TRAFFIC_H

#include <segsim/segsim.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The state of such a source. */
enum segsim_traffic {
    SEGSIM_TRAFFIC_NONE, /* the caller or a scenario drives the buses */
    SEGSIM_TRAFFIC_RUNNING,
    SEGSIM_TRAFFIC_ENDED,
    SEGSIM_TRAFFIC_STOPPED /* from outside, wherever it was */
};

/*
 * Sets that state, on which scenarios and the findings at the end of a run depend. Set it before
 * a scenario is read.
 */
SEGSIM_API int segsim_set_traffic(segsim_board *board, enum segsim_traffic traffic);
/*
 * With 1, says that the source's pauses follow the wall clock. A clock pulse that is too long is
 * then only a note.
 */
SEGSIM_API int segsim_set_loose_pauses(segsim_board *board, int are_loose);
/*
 * For a source that only estimates when its edges come: words to add to each new bus-timing
 * finding. NULL takes them away. The string is not copied.
 */
SEGSIM_API int segsim_set_timing_caveat(segsim_board *board, const char *caveat);
/* When every chip's power-on wait is over, and traffic should begin. */
SEGSIM_API int64_t segsim_ready_at(const segsim_board *board);
/*
 * Raises a finding that only the source can know of, such as "stalled", unless it has been raised
 * already. Word its message as "what happened; what to do". Later findings that are its symptoms
 * are left out.
 */
SEGSIM_API int segsim_raise(segsim_board *board, const char *id, int is_warning,
                            const char *message);
/*
 * The same for an event that may happen again, such as "restart". Each new message is listed with
 * the time given, and a repeat is counted.
 */
SEGSIM_API int segsim_add_finding(segsim_board *board, const char *id, int is_warning,
                                  int64_t time_ns, const char *message);
/*
 * For a debugger that has stopped the firmware. While this is on, the glass is read as it will be
 * once it has followed the chips, on a copy. Turn it off before the board runs again.
 */
SEGSIM_API int segsim_set_preview(segsim_board *board, int is_on);

/* Pins. */

/* The pins that a source can drive. */
enum segsim_pin {
    SEGSIM_PIN_SCL,
    SEGSIM_PIN_SDA,
    SEGSIM_PIN_SCK, /* also called scl on a board without I2C */
    SEGSIM_PIN_SDIO,
    SEGSIM_PIN_MOSI, /* SDIO through a resistor */
    SEGSIM_PIN_CE,
    SEGSIM_PIN_RST,
    SEGSIM_PIN_CLK,
    SEGSIM_PIN_SYNC,
    SEGSIM_PIN_RD, /* of a chip whose CS, WR and DATA are CE, SCK and SDIO */
    SEGSIM_PIN_INH
};

/* In place of a chip: each that has the pin. The wires of a bus are shared anyway. */
#define SEGSIM_ALL_CHIPS 255U

/* Finds a pin and its chip by a name such as "rst" or "right.rst". */
SEGSIM_API int segsim_find_pin(segsim_board *board, const char *name, enum segsim_pin *pin,
                               size_t *chip);
/* The name of a pin, such as "rst". */
SEGSIM_API const char *segsim_pin_name(enum segsim_pin pin);
/* Whether a chip has a pin. */
SEGSIM_API int segsim_has_pin(const segsim_board *board, enum segsim_pin pin, size_t chip);
/* Drives a pin to a level, or lets it go with SEGSIM_FLOATING. It takes no time. */
SEGSIM_API int segsim_set_pin_at(segsim_board *board, enum segsim_pin pin, size_t chip, int level);
/*
 * Returns the level on a pin's wire. When SDIO is read, a chip that is sending checks that its data
 * is valid.
 */
SEGSIM_API int segsim_get_pin_at(const segsim_board *board, enum segsim_pin pin, size_t chip);
/*
 * The earliest time at which a wire of a bus can change by itself. A CPU that polls one may skip to
 * then.
 */
SEGSIM_API int64_t segsim_due_at(const segsim_board *board);

/* One step of a bus controller's waveform. */
struct segsim_edge {
    int64_t offset_ns;
    enum segsim_pin pin; /* SCL, SDA, SCK, SDIO or MOSI */
    uint8_t level;
    uint8_t samples; /* 1 if the controller then reads the data wire of that bus */
};

/*
 * For each edge, advances to `from_ns` plus its offset and sets its pin. This gives the same
 * results as a call for each, and is faster, most of all for a whole byte. Each bit that is sampled
 * is shifted into `*sampled` from the right.
 */
SEGSIM_API int segsim_play_edges(segsim_board *board, int64_t from_ns,
                                 const struct segsim_edge *edges, size_t count, uint32_t *sampled);

/* The board's controllers, step by step. */

/* With 1, says that transfers only ask which addresses answer, so that a NACK is no mistake. */
SEGSIM_API int segsim_set_i2c_scanning(segsim_board *board, int scanning);

/* What the controller does with SDIO during a byte. */
enum segsim_spi_direction {
    SEGSIM_SPI_WRITE,
    SEGSIM_SPI_READ,    /* SDIO is let go */
    SEGSIM_SPI_EXCHANGE /* SDIO is driven through a resistor */
};

/* Sets the SPI mode of the board's controller, from 0 to 3. */
SEGSIM_API int segsim_set_spi_mode(segsim_board *board, int mode);
/* segsim_spi_transfer(), for a chip by its index. */
SEGSIM_API int segsim_spi_transfer_at(segsim_board *board, size_t chip, const uint8_t *out,
                                      size_t out_count, uint8_t *in, size_t in_count);
/* Lowers or raises a chip's CE, with the set-up and hold times of the bus's speed. */
SEGSIM_API int segsim_spi_select(segsim_board *board, size_t chip, int selected);
/* Clocks one byte, and returns the byte that the wire carried. */
SEGSIM_API int segsim_spi_shift(segsim_board *board, enum segsim_spi_direction direction,
                                uint8_t byte);

/*
 * Recordings. Their wires already hold the real chips' answers, so from segsim_replay_begin() on
 * the modelled chips only listen, and what they would have answered is compared.
 */

/* Adds one of up to 64 recorded wires. MISO is SEGSIM_PIN_SDIO beside a SEGSIM_PIN_MOSI. */
SEGSIM_API int segsim_replay_wire(segsim_board *board, enum segsim_pin pin, size_t chip);
/*
 * Begins the replay. A timing limit counts as broken only if it is missed by more than the
 * recording's resolution.
 */
SEGSIM_API int segsim_replay_begin(segsim_board *board, int64_t resolution_ns);
/*
 * Gives the levels of the wires now, with a bit for each. An unknown wire keeps its level. The
 * first call makes no edges.
 */
SEGSIM_API int segsim_replay_levels(segsim_board *board, uint64_t high, uint64_t floating,
                                    uint64_t unknown);
/*
 * Plays a byte of a recording that has no edges, between segsim_i2c_start() and segsim_i2c_stop().
 */
SEGSIM_API int segsim_replay_i2c_byte(segsim_board *board, uint8_t byte, int acknowledged);
/* The same on SPI, while segsim_spi_select() holds CE low. A wire that was not recorded is -1. */
SEGSIM_API int segsim_replay_spi_byte(segsim_board *board, int mosi, int miso);
/* The same for a word of 1 to 16 bits, the highest first. */
SEGSIM_API int segsim_replay_spi_word(segsim_board *board, int bits, int mosi, int miso);
/* Ends the replay. A recorded clock goes on after this, as it did on the bench. */
SEGSIM_API int segsim_replay_end(segsim_board *board);

/* Earlier names. They keep working. */

/* Use segsim_set_pin_at() and segsim_get_pin_at(). */
SEGSIM_API int segsim_drive(segsim_board *board, enum segsim_pin pin, size_t chip, int level);
SEGSIM_API int segsim_sense(const segsim_board *board, enum segsim_pin pin, size_t chip);

#ifdef __cplusplus
}
#endif

#endif
