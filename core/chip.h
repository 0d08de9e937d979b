/*
 * One LCD driver.
 *
 *              +-----------+
 *   VDD, VLCD -|           |- COM0...   levels, in twelfths of V_LCD
 *   RST, INHb -|   chip    |- SEG0...
 *   CLK, SYNC -|           |- GP0...
 *     the bus -|           |- IRQ, BZ, BZb
 *              +-----------+
 *
 * Its bus pins belong to i2c_bus.h or spi_target.h, which hand it bytes. Its family's decoder turns
 * those into RAM and a struct drive, and the scan turns these into levels. A microcontroller's own
 * controller has registers in place of a bus: see on_chip.h.
 *
 * Not modelled: anything analogue (slopes, input thresholds, output resistance), and latch-up or
 * damage. docs/parts/ lists the rest, part by part.
 */
#ifndef CORE_CHIP_H
#define CORE_CHIP_H

#include "core/on_chip.h"
#include "core/part.h"
#include "core/scan.h"

#define MAX_CHIPS 32 /* on one board */

enum {
    CHIP_NAME_SIZE = 32,
    NIBBLE_BITS = 4,
};

struct chip_config {
    char name[CHIP_NAME_SIZE];
    unsigned index;
    const struct part *part;
    unsigned options[OPTION_COUNT];
    int32_t vdd_uv, vlcd_uv;
    bool vdd_is_default, vlcd_is_default; /* the user has not given it */
    uint64_t seed;
};

/* What the CLK pin receives: a clock with a known period, or edges one by one. */
struct clock_input {
    struct clock clock;
    bool high;
    bool has_edges; /* single edges are coming often enough to count as a clock */
    int64_t rose_ns, fell_ns;
    int64_t period_ns;  /* between the last two rising edges; 0 if there were not two */
    int64_t overdue_ns; /* when a clock that is needed counts as missing */
};

/* Why a chip took no part in the last transfer that was for it. */
enum refusal {
    REFUSED_WITHOUT_POWER,
    REFUSED_IN_RESET,
    REFUSED_AFTER_RESET, /* the reset came after the START */
    REFUSED_TOO_EARLY,
    REFUSED_FIRST_ACCESS,
    REFUSED_BY_DECODER,
};

/* The last thing that was done to a chip. */
struct last_action {
    enum last_action_kind {
        LAST_ACTION_SUPPLY,
        LAST_ACTION_RST,
        LAST_ACTION_BYTE,
        LAST_ACTION_RESET_COMMAND,
        LAST_ACTION_WORD,     /* `byte` is then its first eight bits */
        LAST_ACTION_REGISTER, /* `byte` is then its offset */
        LAST_ACTION_MCU_RESET,
    } kind;
    int64_t time_ns;
    uint8_t byte;
    unsigned count;  /* bytes in its transfer so far, including this one */
    uint8_t head[6]; /* the first of them */
};

/* What the firmware has done so far, which decides some findings and the advice in others. */
struct chip_history {
    bool was_addressed;
    bool was_selected; /* it also took part in the transfer */
    bool got_data;
    bool has_ignored; /* a whole transfer */
    bool was_enabled;
    bool ram_was_written;
    int64_t ram_updated_ns; /* when a write last changed it */
    unsigned mux_at_first_write;
    unsigned longest_transfer;
    unsigned restarts; /* by a supply or RST */
    struct last_action last;
    /* Of the last transfer. */
    unsigned transfer_bytes;
    uint64_t stored[MAX_COMS];
};

struct chip {
    /* The host is the code that owns the chip and runs time. It names and numbers the chip. */
    char name[CHIP_NAME_SIZE];
    unsigned index;

    unsigned i2c_address;
    const struct part *part;
    unsigned options[OPTION_COUNT];
    struct observer *observer;
    void *decoder; /* part->family->state_size bytes, owned by the host */
    uint64_t noise;

    int32_t vdd_uv;
    int32_t vlcd_uv; /* that drives the glass: the supply, or else its own step-up converter */
    int32_t vlcd_supply_uv; /* from outside */
    int32_t millicelsius;
    int64_t supplies_due_ns; /* when the supplies are next checked */
    int64_t vlcd_overdue_ns; /* when V_LCD will have been missing for too long; or NEVER */
    int64_t vdd_lost_ns;
    bool powered;
    bool in_reset;
    bool inhibited; /* INHb is low */
    bool was_reset; /* since power-on, in a way that the data sheet accepts */
    bool owes_first_nack;
    int64_t rst_fell_ns;
    int64_t busy_until_ns;
    /* Takes part in the transfer under way. A reset or a time-out clears it. */
    bool selected;
    enum refusal refusal;
    int64_t data_read_ns; /* the host sets it when the controller reads SDIO; else LONG_AGO */

    uint64_t ram[MAX_COMS];     /* a bit for each column */
    uint64_t defined[MAX_COMS]; /* bits that are not power-on noise */
    bool ram_changed;           /* the host clears it */
    struct drive drive;
    int64_t last_frame_ends_ns; /* when a disabled display's last frame ends; or NEVER */

    struct clock oscillator;
    struct clock_input clk;
    bool sync_pulled; /* from outside */
    int64_t sync_fell_ns, sync_overdue_ns;
    struct scan scan;
    struct counter pwm_counter;

    struct on_chip on_chip;
    struct chip_history history;
};

/* Power and reset: chip_power.c. */

/* `decoder` is zeroed storage for the family's state. */
void chip_init(struct chip *chip, const struct chip_config *config, void *decoder,
               struct observer *observer);
void chip_set_supplies(struct chip *chip, int32_t vdd_uv, int32_t vlcd_uv);
void chip_set_temperature(struct chip *chip, int32_t millicelsius);
/* Call after the supplies or the enable bit have changed: starts or ends the wait for V_LCD. */
void chip_watch_vlcd(struct chip *chip);
/* Checks V_DD against V_LCD, if that check is due by `time_ns`. */
void chip_check_supplies(struct chip *chip, int64_t time_ns);
/* RST has changed to this level. */
void chip_set_rst(struct chip *chip, bool high);
/* A reset by command. Unlike the pin, it leaves the transfer under way alone. */
void chip_reset(struct chip *chip);
/* Random bits for state that is undefined at power-on. The same seed gives the same bits. */
uint64_t chip_noise(struct chip *chip);

/* Clocks and outputs: chip_drive.c. */

void chip_set_drive(struct chip *chip, const struct drive *wanted);
/* INHb has changed to this level. */
void chip_set_inh(struct chip *chip, bool high);
/* Stops a display whose last frame is over by `time_ns`. */
void chip_end_last_frame(struct chip *chip, int64_t time_ns);
void chip_connect_clk(struct chip *chip, const struct clock *clock);
void chip_set_clk(struct chip *chip, bool high);
/* Warns if by `time_ns` a needed clock is overdue, or SYNC has been low for too long. */
void chip_check_clocking(struct chip *chip, int64_t time_ns);
/* What the chip drives on CLK, as a clock; one that does not run if it drives none. */
struct clock chip_clk_output(const struct chip *chip);
/* For a CLK pin that is not an input. */
enum logic chip_clk_level(const struct chip *chip);
bool chip_is_clocked(const struct chip *chip);
bool chip_asserts_sync(const struct chip *chip);
int64_t chip_next_sync_change_ns(const struct chip *chip);
/* SYNC was pulled low by another chip of its cascade. */
void chip_follow_sync(struct chip *chip);
/* Something other than a chip pulls SYNC low, or releases it. */
void chip_pull_sync(struct chip *chip, bool low);

static inline int64_t chip_now_ns(const struct chip *chip)
{
    return chip->observer->now_ns;
}

/* How many cycles the clock that drives the scan has made. */
static inline int64_t chip_cycles(const struct chip *chip)
{
    return counter_value(&chip->scan.counter, chip_now_ns(chip));
}

static inline void chip_choose_vlcd(struct chip *chip)
{
    const bool steps_up = chip->drive.enabled && chip->drive.step_up_uv;
    chip->vlcd_uv = steps_up ? chip->drive.step_up_uv : chip->vlcd_supply_uv;
}

static inline void chip_advance(struct chip *chip)
{
    scan_advance(&chip->scan, &chip->drive, chip->ram, chip_now_ns(chip));
}

/* Bytes: chip.c. */

static inline enum bus chip_bus(const struct chip *chip)
{
    if (chip->part->bus == BUS_BY_IFS)
        return chip->options[OPTION_IFS] ? BUS_SPI : BUS_I2C;
    return chip->part->bus;
}

/*
 * The chip has been addressed or enabled, in a transfer that began at `began_ns`. Returns whether
 * it takes part. On SPI `read` is false, since every transfer begins as a write.
 */
bool chip_begin(struct chip *chip, bool read, int64_t began_ns);
enum reply chip_write(struct chip *chip, uint8_t byte);
enum reply chip_write_word(struct chip *chip, unsigned word, unsigned width);
/* Before chip_end(): the bits of a byte or a word that was cut off, if there are any. */
void chip_take_rest(struct chip *chip, unsigned rest, unsigned count);
void chip_end(struct chip *chip, bool cut_short);
/* When the next timed check or change is due. The host calls chip_run() then. */
int64_t chip_due_ns(const struct chip *chip);
void chip_run(struct chip *chip);
/*
 * Makes the timed checks at the end of a run. If `is_final`, the pins will never change again, so
 * checks that are not yet due are made too.
 */
void chip_conclude(struct chip *chip, bool is_final);

/* Whether it is a microcontroller's own controller. */
static inline bool chip_is_on_chip(const struct chip *chip)
{
    return chip->part->bus == BUS_NONE;
}

/* Whether it is on the bus with CS, WR, RD and DATA, whose words are not eight bits wide. */
static inline bool chip_takes_words(const struct chip *chip)
{
    return chip->part->family->word_bits != NULL;
}

/* How many bits make the next byte or word of the transfer under way. */
static inline unsigned chip_word_bits(const struct chip *chip)
{
    return chip_takes_words(chip) && chip->selected ? chip->part->family->word_bits(chip) : 8;
}

/* For decoders. */

/* A bit for each SEG output that its package has. */
uint64_t chip_segs(const struct chip *chip);
void chip_store(struct chip *chip, unsigned row, uint64_t mask, uint64_t columns);
__attribute__((cold)) void chip_raise(const struct chip *chip, enum finding_id id,
                                      enum severity severity, int64_t time_ns,
                                      const struct phrase *phrase);

/* These raise a finding at the present time. They end with the text and the values of a phrase. */
#define CHIP_RAISE(chip, id, severity, ...)                                                        \
    chip_raise(chip, id, severity, chip_now_ns(chip), PHRASE(__VA_ARGS__))
#define CHIP_WARN(chip, id, ...) CHIP_RAISE(chip, id, SEVERITY_WARNING, __VA_ARGS__)
#define CHIP_NOTE(chip, id, ...) CHIP_RAISE(chip, id, SEVERITY_NOTE, __VA_ARGS__)

struct ram_place {
    unsigned row, column;
};

/* Fills `count` rows of one column with the low bits of `value`, the highest at `place`. */
void chip_store_column(struct chip *chip, struct ram_place place, unsigned value, unsigned count);

static inline void chip_store_nibble(struct chip *chip, struct ram_place place, unsigned nibble)
{
    chip_store_column(chip, place, nibble, NIBBLE_BITS);
}

static inline uint8_t chip_load_nibble(const struct chip *chip, struct ram_place place)
{
    unsigned nibble = 0;
    for (unsigned i = 0; i < NIBBLE_BITS; i++)
        nibble = nibble << 1 | bit(chip->ram[place.row + i], place.column);
    return (uint8_t)nibble;
}

/* A macro, so that the phrase is built only when the host wants explanations. */
#define CHIP_EXPLAIN(chip, ...)                                                                    \
    ((chip)->observer->explain                                                                     \
         ? (chip)->observer->explain((chip)->observer->context, chip, PHRASE(__VA_ARGS__))         \
         : (void)0)

/* Warns if the time from `from_ns` to `to_ns` is shorter than the limit. */
static inline void chip_check_span(const struct chip *chip, const struct limit *limit,
                                   int64_t from_ns, int64_t to_ns)
{
    if (limit_is_broken(chip->observer, limit, to_ns - from_ns))
        chip_raise(chip, FINDING_BUS_TIMING, SEVERITY_WARNING, to_ns,
                   PHRASE(limit->text, to_ns - from_ns, limit->min_ns));
}

static inline void chip_check(const struct chip *chip, const struct limit *limit, int64_t since_ns)
{
    chip_check_span(chip, limit, since_ns, chip_now_ns(chip));
}

#endif
