/*
 * PCF8562, PCF8576D and PCF8576: five commands chained by a continuation bit, then display data.
 * Sections and tables are those of the PCF8562 data sheet, revision 8.
 *
 * A part's `variant` is the width of its data pointer, plus VARIANT_PCF8576 for the clocks and
 * the LP bit of that part, plus VARIANT_PCF8566 for 24 columns.
 */
#include "core/chip.h"

enum {
    FRAME_CYCLES = 24,
    OSCILLATOR_HZ = 1850,
};

enum pointer_state {
    POINTER_VALID,
    POINTER_OUT_OF_RANGE,
    POINTER_UNKNOWN, /* after data that was cut off (section 6.10.1) */
};

enum overflow {
    OVERFLOW_NONE,
    OVERFLOW_EARLIER,
    OVERFLOW_IN_THIS_TRANSFER,
};

struct pcf8562 {
    /* Each command's operand bits. */
    uint8_t mode_set, bank_select, blink_select;
    uint8_t pointer;
    uint8_t subaddress;
    enum pointer_state pointer_state;
    bool expects_data;
    /* About the last data byte, to explain why no chip stored it. */
    uint8_t wanted_subaddress;
    bool straddled;
    enum overflow overflow; /* since the last device-select */
};

static const struct clock_limits external_clock = CLOCK_LIMITS(960, 2640, MICROSECONDS(60));

/* Section 11 of the PCF8576. Its range of frequencies is that of the oscillator. */
static const struct clock_limits pcf8576_clock = CLOCK_LIMITS(0, 500000, MICROSECONDS(1));

static bool has_lp(const struct chip *chip)
{
    return chip->part->variant & VARIANT_PCF8576;
}

/* Table 11. */
static unsigned mux_of(const struct pcf8562 *state)
{
    const unsigned m = bits(state->mode_set, 1, 0);
    return m ? m : 4;
}

/* Table 14: only static and 1:2 leave rows for a second bank. */
static unsigned first_row_of(const struct pcf8562 *state, bool second_bank)
{
    return second_bank && mux_of(state) <= 2 ? 2 : 0;
}

static void update_drive(struct chip *chip)
{
    /* Table 2 and section 11 of the PCF8576, by LP and by enum corner. */
    static const unsigned pcf8576_hz[2][3] = {{200000, 125000, 288000}, {31000, 21000, 48000}};
    static const unsigned pcf8576_frame_cycles[] = {2880, 480};
    const struct pcf8562 *state = chip->decoder;
    const unsigned mux = mux_of(state);
    const enum bias bias = bit(state->mode_set, 2) ? BIAS_HALF : BIAS_THIRD;
    const unsigned bf = bits(state->blink_select, 1, 0);
    const bool external = chip->options[OPTION_OSC];
    const bool lp = bit(state->mode_set, 4);
    const unsigned hz = has_lp(chip) ? pcf8576_hz[lp][chip->options[OPTION_CORNER]] : OSCILLATOR_HZ;

    const struct drive drive = {
        .enabled = bit(state->mode_set, 3),
        .idle_level = LEVEL_VLCD,
        .mux = mux,
        .bias = mux == 1 ? BIAS_STATIC : bias,
        .has_slow_clock = has_lp(chip) && lp,
        .segs = chip_segs(chip),
        .coms = 0xF,
        .ram_rows = chip->part->coms,
        .ram_columns = chip->part->segs,
        .has_banks = mux <= 2,
        .fills_other_bank = mux <= 2 && bit(state->bank_select, 1) != bit(state->bank_select, 0),
        .first_row = first_row_of(state, bit(state->bank_select, 0)),
        /* Table 8: f_clk / 768, 1536 or 3072. The PCF8576's Table 3 comes to as many frames. */
        .blink_frames = bf ? (768U << (bf - 1)) / FRAME_CYCLES / 2 : 0,
        .blink_swaps_bank = bit(state->blink_select, 2) && mux <= 2,
        /* So that a cascade blinks in step, though each I2C address gets its own command. */
        .blink_runs_free = true,
        .oscillator_millihz = external ? 0 : HERTZ(hz),
        .source = external ? SOURCE_PIN : SOURCE_OSCILLATOR,
        .frame_cycles = has_lp(chip) ? pcf8576_frame_cycles[lp] : FRAME_CYCLES,
        .clock_limits = has_lp(chip) ? &pcf8576_clock : &external_clock,
        .clk_pin = external ? CLK_INPUT : CLK_OUTPUT,
        .clk_divider = 1,
    };
    chip_set_drive(chip, &drive);
}

/* Section 6.1. RAM keeps its noise. */
static void reset(struct chip *chip)
{
    *(struct pcf8562 *)chip->decoder = (struct pcf8562){0};
    update_drive(chip);
}

static void load_data_pointer(struct chip *chip, unsigned address)
{
    struct pcf8562 *state = chip->decoder;
    const bool valid = address < chip->part->segs;
    state->pointer_state = valid ? POINTER_VALID : POINTER_OUT_OF_RANGE;
    if (valid)
        state->pointer = (uint8_t)address;
    else
        CHIP_WARN(chip, FINDING_POINTER_RANGE,
                  "load-data-pointer gave column %d, so %c drops the data that follows; its "
                  "columns are 0 to %d",
                  address, chip->part->segs - 1);
}

enum command {
    NO_COMMAND = -1,
    LOAD_DATA_POINTER,
    MODE_SET,
    DEVICE_SELECT,
    BANK_SELECT,
    BLINK_SELECT,
};

/* Table 9. */
static int command_of(const struct chip *chip, uint8_t byte)
{
    return bits(byte, 6, bits(chip->part->variant, 2, 0)) == 0 ? LOAD_DATA_POINTER
           : bits(byte, 6, 5) == 0x2                           ? MODE_SET
           : bits(byte, 6, 3) == 0xC                           ? DEVICE_SELECT
           : bits(byte, 6, 2) == 0x1E                          ? BANK_SELECT
           : bits(byte, 6, 3) == 0xE                           ? BLINK_SELECT
                                                               : NO_COMMAND;
}

static void run_command(struct chip *chip, uint8_t byte)
{
    struct pcf8562 *state = chip->decoder;
    const bool c = bit(byte, 7);
    const int command = command_of(chip, byte);
    if (command == LOAD_DATA_POINTER) {
        CHIP_EXPLAIN(chip, "load-data-pointer: C=%d P=%d", c, bits(byte, 5, 0));
        load_data_pointer(chip, bits(byte, 5, 0));
    } else if (command == MODE_SET) {
        CHIP_EXPLAIN(
            chip, "mode-set: C=%d %{|LP=0 |LP=1 }E=%d B=%{1/3|1/2} M=%{1:4|static|1:2|1:3}", c,
            has_lp(chip) ? 1 + bit(byte, 4) : 0, bit(byte, 3), bit(byte, 2), bits(byte, 1, 0));
        state->mode_set = (uint8_t)bits(byte, has_lp(chip) ? 4 : 3, 0);
        update_drive(chip);
    } else if (command == DEVICE_SELECT) {
        CHIP_EXPLAIN(chip, "device-select: C=%d A=%d", c, bits(byte, 2, 0));
        state->subaddress = (uint8_t)bits(byte, 2, 0);
        state->overflow = OVERFLOW_NONE;
    } else if (command == BANK_SELECT) {
        CHIP_EXPLAIN(chip, "bank-select: C=%d I=%d O=%d", c, bit(byte, 1), bit(byte, 0));
        state->bank_select = (uint8_t)bits(byte, 1, 0);
        update_drive(chip);
    } else if (command == BLINK_SELECT) {
        CHIP_EXPLAIN(chip, "blink-select: C=%d AB=%{normal|alternate bank} BF=%{off|1|2|3}", c,
                     bit(byte, 2), bits(byte, 1, 0));
        state->blink_select = (uint8_t)bits(byte, 2, 0);
        update_drive(chip);
    } else {
        CHIP_EXPLAIN(chip, "not a command");
        CHIP_WARN(chip, FINDING_UNKNOWN_COMMAND,
                  "%x is not a command of %c; if it is display data, clear the continuation bit "
                  "(80h) of the command before it",
                  byte);
    }
    state->expects_data = !c;
}

static unsigned subaddress_of(const struct chip *chip)
{
    const unsigned *pins = chip->options;
    return pins[OPTION_A2] << 2 | pins[OPTION_A1] << 1 | pins[OPTION_A0];
}

/* Every chip at the I2C address steps its pointer, whether it stores or not (section 6.10.2). */
static void step_pointer(struct chip *chip)
{
    struct pcf8562 *state = chip->decoder;
    /*
     * The PCF8562's text suggests 32, but drivers in use refill its 32 columns with no
     * device-select, which works only if it overflows at 40 like the PCF8576D.
     */
    const unsigned overflow = chip->options[OPTION_WRAP_32] ? 32 : 40;
    if (++state->pointer < (chip->part->variant & VARIANT_PCF8566 ? chip->part->segs : overflow))
        return;
    state->pointer = 0;
    state->subaddress = (uint8_t)((state->subaddress + 1) % 8);
    state->overflow = OVERFLOW_IN_THIS_TRANSFER;
}

/* Figure 12: MSB first, down each column. In 1:3 the last column keeps its third row. */
static void store_column(struct chip *chip, uint8_t byte, unsigned first_bit)
{
    const struct pcf8562 *state = chip->decoder;
    const unsigned first_row = first_row_of(state, bit(state->bank_select, 1));
    const uint64_t column = (UINT64_C(1) << state->pointer) & low_bits(chip->part->segs);
    for (unsigned line = 0; line < mux_of(state) && first_bit + line < 8; line++)
        chip_store(chip, first_row + line, column, bit(byte, 7 - first_bit - line) ? column : 0);
}

static void describe_data(struct chip *chip)
{
    struct pcf8562 *state = chip->decoder;
    CHIP_EXPLAIN(chip, "display data from column %d", state->pointer);
    if (state->pointer >= chip->part->segs)
        CHIP_NOTE(chip, FINDING_POINTER_RANGE,
                  "%c took data for column %d, which drives nothing; its outputs end at SEG%d",
                  state->pointer, chip->part->segs - 1);
    if (state->pointer_state == POINTER_UNKNOWN)
        CHIP_WARN(chip, FINDING_POINTER_RANGE,
                  "%c got data while its pointer was unknown, after a byte that was cut off; send "
                  "load-data-pointer first");
}

/* Of a byte that straddles two chips, the second acknowledges (PCF8576D section 6.10.4). */
static enum reply take_data(struct chip *chip, uint8_t byte)
{
    struct pcf8562 *state = chip->decoder;
    const uint8_t first_subaddress = state->subaddress;
    bool stored = state->subaddress == subaddress_of(chip);
    state->wanted_subaddress = first_subaddress;
    state->straddled = false;
    if (state->pointer_state == POINTER_OUT_OF_RANGE)
        return stored ? REPLY_ACK : REPLY_NACK;
    if (stored)
        describe_data(chip);
    for (unsigned first_bit = 0; first_bit < 8; first_bit += mux_of(state)) {
        state->wanted_subaddress = state->subaddress;
        stored = state->subaddress == subaddress_of(chip);
        if (stored)
            store_column(chip, byte, first_bit);
        step_pointer(chip);
    }
    state->straddled = state->wanted_subaddress != first_subaddress;
    return stored ? REPLY_ACK : REPLY_NACK;
}

static void unclaimed(struct chip *chip)
{
    const struct pcf8562 *state = chip->decoder;
    CHIP_EXPLAIN(chip, "display data for subaddress %d, which no chip has",
                 state->wanted_subaddress);
    if (state->straddled)
        CHIP_WARN(chip, FINDING_POINTER_RANGE,
                  "a byte ran over the end of the RAM and no chip has subaddress %d to take the "
                  "rest; it is not acknowledged, and more data needs a device-select",
                  state->wanted_subaddress);
    else if (state->overflow == OVERFLOW_IN_THIS_TRANSFER)
        CHIP_WARN(
            chip, FINDING_NO_SUBADDRESS,

            "display data ran over the end of the RAM, and no chip has subaddress %d to take it; "
            "the transfer is longer than the RAM from its pointer on, so send fewer bytes",
            state->wanted_subaddress);
    else
        CHIP_WARN(chip, FINDING_NO_SUBADDRESS,
                  "display data for subaddress %d was dropped, as no chip has it; %{make "
                  "device-select match the pins A2 to A0|the subaddress counter moved on when the "
                  "pointer overflowed, so send device-select before each refill} (%x selects %c)",
                  state->wanted_subaddress, state->overflow, 0xE0 | subaddress_of(chip));
}

static void begin(struct chip *chip)
{
    struct pcf8562 *state = chip->decoder;
    state->expects_data = false;
    if (state->overflow)
        state->overflow = OVERFLOW_EARLIER;
}

static enum reply write(struct chip *chip, uint8_t byte)
{
    if (((const struct pcf8562 *)chip->decoder)->expects_data)
        return take_data(chip, byte);
    run_command(chip, byte);
    return REPLY_ACK;
}

static void end(struct chip *chip, bool cut_short)
{
    struct pcf8562 *state = chip->decoder;
    if (cut_short && state->expects_data && state->pointer_state == POINTER_VALID)
        state->pointer_state = POINTER_UNKNOWN;
}

/* Bytes are counted from column 0. */
static struct phrase locate(const struct chip *chip, unsigned row, unsigned column)
{
    const unsigned mux = mux_of(chip->decoder);
    const unsigned columns_per_byte = (8 + mux - 1) / mux;
    const unsigned position = column % columns_per_byte * mux + row % (mux <= 2 ? 2 : 4);
    if (position == 8)
        return *PHRASE("RAM column %d, row %d (bit 5 of a byte sent to column %d)", column, row,
                       column);
    return *PHRASE("RAM column %d, row %d (byte %d, bit %d)", column, row,
                   column / columns_per_byte, 7 - position);
}

static const char *const registers[] = {"pointer",     "subaddress",   "mode_set",
                                        "bank_select", "blink_select", NULL};

static uint8_t inspect(const struct chip *chip, unsigned index)
{
    const struct pcf8562 *state = chip->decoder;
    return (const uint8_t[]){state->pointer, state->subaddress, state->mode_set, state->bank_select,
                             state->blink_select}[index];
}

/* It has no reset command, so every setting is sent. */
static bool start_up(const struct chip *chip, const struct mode *mode, struct start_up *start_up)
{
    (void)chip;
    if (mode->mux > 4 || mode->bias == BIAS_QUARTER || mode->frame_inversion)
        return false;
    const unsigned mode_set = 0x40 | (unsigned)(mode->bias == BIAS_HALF) << 2 | mode->mux % 4;
    *start_up = (struct start_up){{{3, .bytes = {(uint8_t)(0x80 | mode_set), 0xF8, 0x70}}},
                                  {1, .bytes = {(uint8_t)(mode_set | 0x08)}}};
    return true;
}

static struct script set_pointer(const struct chip *chip, unsigned place)
{
    return (struct script){place < chip->part->segs ? 2 : 0,
                           .bytes = {(uint8_t)(0xE0 | subaddress_of(chip)), (uint8_t)place}};
}

_Static_assert(sizeof(struct pcf8562) <= MAX_DECODER_SIZE, "the host copies it");

/* Only the power-saving mode changes it. */
static struct script set_frame_rate(const struct chip *chip, unsigned setting)
{
    const unsigned mode_set = ((const struct pcf8562 *)chip->decoder)->mode_set;
    if (!has_lp(chip) || setting > 1)
        return (struct script){0};
    return (struct script){1, .bytes = {(uint8_t)(0x40 | setting << 4 | bits(mode_set, 3, 0))}};
}

const struct family pcf8562_family = {
    .state_size = sizeof(struct pcf8562),
    .reset = reset,
    .address_pins = 1 << OPTION_SA0, /* section 7.7 */
    .begin = begin,
    .write = write,
    .end = end,
    .unclaimed = unclaimed,
    .locate = locate,
    .registers = registers,
    .inspect = inspect,
    .start_up = start_up,
    .set_frame_rate = set_frame_rate,
    .set_pointer = set_pointer,
    .enable_advice = "send mode-set with E (08h) set",
    .chaining = CHAINS_COMMANDS,
    .command_of = command_of,
};
