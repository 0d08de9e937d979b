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
 * those into RAM and a struct drive, and the scan turns these into levels.
 *
 * Not modelled: anything analogue (slopes, input thresholds, output resistance), and latch-up or
 * damage. docs/parts/ lists the rest, part by part.
 */
#ifndef CORE_CHIP_H
#define CORE_CHIP_H

#include "core/part.h"
#include "core/scan.h"

enum {
    CHIP_NAME_SIZE = 32
};

struct chip_config {
    char name[CHIP_NAME_SIZE];
    unsigned index;
    const struct part *part;
    unsigned options[OPTION_COUNT];
    int32_t vdd_uv, vlcd_uv;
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
    REFUSED_AFTER_RESET, /* one that came after the START */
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
        LAST_ACTION_WORD, /* `byte` is then its first eight bits */
    } kind;
    int64_t time_ns;
    uint8_t byte;
    unsigned count;  /* of the bytes of its transfer, up to that one */
    uint8_t head[6]; /* the first of them */
};

/* What the firmware has done so far, which decides some findings and the advice in others. */
struct chip_history {
    bool was_addressed;
    bool was_selected; /* and took part */
    bool got_data;
    bool has_ignored; /* a whole transfer */
    bool was_enabled;
    bool ram_was_written;
    unsigned mux_at_first_write;
    unsigned longest_transfer;
    unsigned restarts; /* by a supply or RST */
    struct last_action last;
    /* Of the last transfer. */
    unsigned transfer_bytes;
    uint64_t stored[MAX_COMS];
};

struct chip {
    /* How the host knows it. */
    char name[CHIP_NAME_SIZE];
    unsigned index;

    const struct part *part;
    unsigned options[OPTION_COUNT];
    struct observer *observer;
    void *decoder; /* part->family->state_size bytes, owned by the host */
    uint64_t noise;

    int32_t vdd_uv, vlcd_uv;
    int64_t supplies_due_ns; /* when they are next judged */
    int64_t vlcd_missing_ns; /* since when V_DD has been alone; NEVER if it is not */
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

    uint64_t ram[MAX_COMS];     /* a bit for each column */
    uint64_t defined[MAX_COMS]; /* bits that are not power-on noise */
    bool ram_changed;           /* the host clears it */
    struct drive drive;
    int64_t lingers_until_ns; /* the display is off but for its last frame; else NEVER */

    struct clock oscillator;
    struct clock_input clk;
    bool sync_pulled; /* from outside */
    int64_t sync_fell_ns, sync_overdue_ns;
    struct scan scan;
    struct counter pwm_counter;

    struct chip_history history;
};

/* Power and reset: chip_power.c. */

/* `decoder` is zeroed storage for the family's state. */
void chip_init(struct chip *chip, const struct chip_config *config, void *decoder,
               struct observer *observer);
void chip_set_supplies(struct chip *chip, int32_t vdd_uv, int32_t vlcd_uv);
/* Judges the supplies together, as they will be at `time_ns`. */
void chip_judge_supplies(struct chip *chip, int64_t time_ns);
/* RST has changed to this level. */
void chip_set_rst(struct chip *chip, bool high);
/* A reset by command. Unlike the pin, it leaves the transfer under way alone. */
void chip_reset(struct chip *chip);
/* Undefined state: the same for the same seed. */
uint64_t chip_noise(struct chip *chip);

/* Clocks and outputs: chip_drive.c. */

void chip_set_drive(struct chip *chip, const struct drive *wanted);
/* INHb has changed to this level. */
void chip_set_inh(struct chip *chip, bool high);
/* Stops a display whose last frame is over by `time_ns`. */
void chip_stop_lingering(struct chip *chip, int64_t time_ns);
void chip_connect_clk(struct chip *chip, const struct clock *clock);
void chip_set_clk(struct chip *chip, bool high);
/* Raises what has become of a missing clock, or of a SYNC that stays low, by `time_ns`. */
void chip_judge_clocking(struct chip *chip, int64_t time_ns);
/* What the chip drives on CLK, as a clock; one that does not run if it drives none. */
struct clock chip_clk_output(const struct chip *chip);
/* For a CLK pin that is not an input. */
enum logic chip_clk_level(const struct chip *chip);
bool chip_is_clocked(const struct chip *chip);
bool chip_asserts_sync(const struct chip *chip);
int64_t chip_next_sync_change_ns(const struct chip *chip);
/* SYNC was pulled low by another chip of its cascade. */
void chip_follow_sync(struct chip *chip);
/* Something that is no chip pulls SYNC low, or lets it go. */
void chip_pull_sync(struct chip *chip, bool low);

static inline int64_t chip_now_ns(const struct chip *chip)
{
    return chip->observer->now_ns;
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

/* The chip's address, or its chip enable, has come, in a transfer that began at `began_ns`. */
bool chip_begin(struct chip *chip, bool read, int64_t began_ns);
enum reply chip_write(struct chip *chip, uint8_t byte);
enum reply chip_write_word(struct chip *chip, unsigned word, unsigned width);
/* Before chip_end(): the bits of a byte or a word that was cut off, if there are any. */
void chip_take_rest(struct chip *chip, unsigned rest, unsigned count);
void chip_end(struct chip *chip, bool cut_short);
/* When the chip next has something to judge with nothing done to it; call chip_run() then. */
int64_t chip_due_ns(const struct chip *chip);
void chip_run(struct chip *chip);
/* The end of a run: judges its pins now, or if `for_good`, as they are bound to be. */
void chip_conclude(struct chip *chip, bool for_good);

/* Whether it is on the bus with CS, WR, RD and DATA, whose transfers are no whole bytes. */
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
void chip_warn(const struct chip *chip, enum finding_id id, const struct phrase *phrase);
void chip_remark(const struct chip *chip, enum finding_id id, const struct phrase *phrase);

/* A macro, so that a byte nobody asks about costs no phrase. */
#define CHIP_EXPLAIN(chip, ...)                                                                    \
    ((chip)->observer->explain                                                                     \
         ? (chip)->observer->explain((chip)->observer->context, chip, PHRASE(__VA_ARGS__))         \
         : (void)0)

static inline void chip_check(const struct chip *chip, const struct limit *limit, int64_t since_ns)
{
    if (limit_is_broken(chip->observer, limit, chip_now_ns(chip) - since_ns))
        limit_report(chip->observer, chip, limit, since_ns, chip_now_ns(chip));
}

#endif
