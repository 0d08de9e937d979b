/*
 * PCA8561, PCA8553 and PCF8553: a file of registers behind an auto-incrementing address pointer.
 * Sections and tables are those of the PCA8561 data sheet, revision 4.
 *
 * A part's `variant` is the width of its FF field.
 */
#include "core/chip.h"

enum {
    SOFTWARE_RESET,
    DEVICE_CTRL,
    DISPLAY_CTRL_1,
    DISPLAY_CTRL_2,
    DISPLAY_DATA,
};

enum {
    RESET_CODE = 0x2C,
    /* What C makes of the data sheet's 00101100 when it is typed without 0b. */
    OCTAL_RESET_CODE = 0x40,
    DEFAULT_DEVICE_CTRL = 0x04,
};

enum transfer {
    AWAITING_POINTER,
    WRITING,
    IGNORING,
};

/* Detects a burst of address, value, address, value..., all of which the chip stores as data. */
struct pairs {
    bool plausible;
    bool consecutive;
    uint8_t first, last;
    unsigned bytes;
};

struct pca8561 {
    uint8_t control[DISPLAY_DATA];
    uint8_t pointer;
    bool pointer_was_loaded; /* since the last reset */
    enum transfer transfer;
    struct pairs pairs;
};

static const struct clock_limits external_clock = CLOCK_LIMITS(0, 4096, MICROSECONDS(60));

static unsigned bytes_per_row(const struct chip *chip)
{
    return (chip->part->segs + 7) / 8;
}

static unsigned register_count(const struct chip *chip)
{
    return DISPLAY_DATA + chip->part->coms * bytes_per_row(chip);
}

/* Tables 6 to 8. The clock runs at 2 * f_fr * n, one period for each slot. */
static void update_drive(struct chip *chip)
{
    const struct pca8561 *state = chip->decoder;
    const unsigned frame_hz = 32 * (bits(state->control[DEVICE_CTRL], 4, 2) + 1);
    const bool osc = bit(state->control[DEVICE_CTRL], 1);
    const bool coe = bit(state->control[DEVICE_CTRL], 0);
    const unsigned mux = 4 - bits(state->control[DISPLAY_CTRL_1], 3, 2);
    const enum bias bias = bit(state->control[DISPLAY_CTRL_1], 1) ? BIAS_HALF : BIAS_THIRD;
    const bool de = bit(state->control[DISPLAY_CTRL_1], 0);
    const unsigned bl = bits(state->control[DISPLAY_CTRL_2], 2, 1);
    const enum clock_source source = osc ? SOURCE_PIN : SOURCE_OSCILLATOR;
    const enum clk_pin clk_output = de ? CLK_OUTPUT : CLK_LOW;

    const struct drive drive = {
        .enabled = de,
        .mux = mux,
        .bias = mux == 1 ? BIAS_STATIC : bias,
        .frame_inversion = bit(state->control[DISPLAY_CTRL_2], 0),
        .boost = bit(state->control[DISPLAY_CTRL_1], 4),
        .segs = chip_segs(chip),
        .coms = 0xF,
        .ram_rows = chip->part->coms,
        .ram_columns = chip->part->segs,
        /*
         * Blinking counts frames, so it follows an external clock. Equation 1 has the ratio upside
         * down: a faster clock cannot make a counter slower.
         */
        .blink_frames = bl ? frame_hz >> (bl - 1) : 0,
        .oscillator_millihz = de && !osc ? HERTZ(2 * frame_hz * mux) : 0,
        .source = de ? source : SOURCE_NONE,
        .frame_cycles = 2 * mux,
        .clock_limits = &external_clock,
        .clk_pin = coe && !osc ? clk_output : CLK_INPUT,
        .clk_divider = 1,
    };
    chip_set_drive(chip, &drive);
}

/* Section 8.3.2. */
static void reset(struct chip *chip)
{
    struct pca8561 *state = chip->decoder;
    state->control[DEVICE_CTRL] = DEFAULT_DEVICE_CTRL;
    state->control[DISPLAY_CTRL_1] = 0;
    state->control[DISPLAY_CTRL_2] = 0;
    state->pointer = 0;
    state->pointer_was_loaded = false;
    for (unsigned row = 0; row < chip->part->coms; row++) {
        chip->ram[row] = 0;
        chip->defined[row] = UINT64_MAX;
    }
    update_drive(chip);
}

/* The bits of a command register that are not labelled 0 in Table 5. */
static uint8_t used_bits(const struct chip *chip, unsigned address)
{
    const unsigned width[] = {0, 2 + chip->part->variant, 5, 3};
    return (uint8_t)low_bits(width[address]);
}

static void power_on(struct chip *chip)
{
    struct pca8561 *state = chip->decoder;
    if (chip->options[OPTION_PORE]) {
        chip_reset(chip);
        return;
    }
    for (unsigned address = DEVICE_CTRL; address < DISPLAY_DATA; address++)
        state->control[address] = (uint8_t)(chip_noise(chip) & used_bits(chip, address));
    state->pointer = (uint8_t)(chip_noise(chip) % register_count(chip));
    update_drive(chip);
}

static void require_reset(const struct chip *chip)
{
    if (!chip->was_reset)
        CHIP_WARN(chip, FINDING_NOT_RESET,
                  "%c was used with PORE low and no reset, so its registers are undefined; pull "
                  "RST low for 10 us or write 2Ch to register 00h first");
}

/* Table 9. */
static void write_software_reset(struct chip *chip, uint8_t byte)
{
    CHIP_EXPLAIN(chip, "Software_reset: %{no reset|reset}", byte == RESET_CODE);
    if (byte == RESET_CODE)
        chip_reset(chip);
    else if (byte != 0)
        CHIP_WARN(chip, FINDING_BAD_RESET_CODE,
                  "Software_reset (00h) was written %x, which resets nothing; the code is 2Ch%{| "
                  "(00101100 without 0b is octal, and ends up as 40h)}%{|, and the byte after 2Ch "
                  "lands in 00h again, so start a new transfer}",
                  byte, byte == OCTAL_RESET_CODE, chip->history.transfer_bytes > 2);
}

static void explain_control(const struct chip *chip, unsigned address, uint8_t byte)
{
    if (address == DEVICE_CTRL)
        CHIP_EXPLAIN(chip, "Device_ctrl: FF=%f OSC=%{internal|external} COE=%d",
                     HERTZ(32 * (bits(byte, 4, 2) + 1)), bit(byte, 1), bit(byte, 0));
    else if (address == DISPLAY_CTRL_1)
        CHIP_EXPLAIN(chip, "Display_ctrl_1: BOOST=%d MUX=%{1:4|1:3|1:2|static} B=%{1/3|1/2} DE=%d",
                     bit(byte, 4), bits(byte, 3, 2), bit(byte, 1), bit(byte, 0));
    else
        CHIP_EXPLAIN(chip, "Display_ctrl_2: BL=%{off|0.5 Hz|1 Hz|2 Hz} INV=%{line|frame}",
                     bits(byte, 2, 1), bit(byte, 0));
}

static void write_control(struct chip *chip, unsigned address, uint8_t byte)
{
    struct pca8561 *state = chip->decoder;
    const uint8_t used = used_bits(chip, address);
    if (byte & ~used)
        CHIP_WARN(chip, FINDING_RESERVED_BITS,
                  "register %x (%{|Device_ctrl|Display_ctrl_1|Display_ctrl_2}) was written %x; the "
                  "bits in %x must be 0 and switch nothing. Only DE, bit 0 of register 02h, turns "
                  "the display on and off",
                  address, address, byte, (uint8_t)~used);
    if (address == DEVICE_CTRL && bits(byte, 1, 0) == 3)
        CHIP_WARN(chip, FINDING_UNKNOWN_COMMAND,
                  "Device_ctrl was written %x, with both OSC and COE set; an external clock needs "
                  "COE = 0",
                  byte);
    /* Section 8.2.1. Writing the same value again does no harm. */
    if (address == DEVICE_CTRL && chip->drive.enabled && chip->was_reset &&
        state->control[address] != (byte & used))
        CHIP_NOTE(chip, FINDING_COMMAND_ORDER,
                  "Device_ctrl of %c was changed with the display on; it should come before DE is "
                  "set in Display_ctrl_1");
    state->control[address] = byte & used;
    explain_control(chip, address, state->control[address]);
    update_drive(chip);
}

/* Table 10: a row takes whole registers, and each register's LSB is its lowest SEG. */
static struct ram_place place_of(const struct chip *chip, unsigned address)
{
    unsigned index = address - DISPLAY_DATA;
    unsigned row = 0;
    /* For four rows this is quicker than a division. */
    for (; index >= bytes_per_row(chip); index -= bytes_per_row(chip))
        row++;
    return (struct ram_place){row, index * 8};
}

static void write_display_data(struct chip *chip, unsigned address, uint8_t byte)
{
    const struct ram_place place = place_of(chip, address);
    const uint64_t mask = (UINT64_C(0xFF) << place.column) & low_bits(chip->part->segs);
    CHIP_EXPLAIN(chip, "register %x: COM%d, SEG%d to SEG%d", address, place.row, place.column,
                 earlier(place.column + 8, chip->part->segs) - 1);
    chip_store(chip, place.row, mask, (uint64_t)byte << place.column);
}

/* Past the last register the pointer stops and data is dropped (section 8.1). */
static void write_next(struct chip *chip, uint8_t byte)
{
    struct pca8561 *state = chip->decoder;
    const unsigned address = state->pointer;
    if (address >= register_count(chip)) {
        CHIP_EXPLAIN(chip, "dropped: past the last register");
        CHIP_WARN(chip, FINDING_POINTER_RANGE,
                  "%c dropped data past its last register, %x; the pointer stops there, so send "
                  "fewer bytes or start a new transfer",
                  address - 1);
        return;
    }
    /* First, so that a reset leaves the pointer at 00h (section 8.3). */
    state->pointer++;
    if (address == SOFTWARE_RESET) {
        write_software_reset(chip, byte);
        return;
    }
    require_reset(chip);
    if (address < DISPLAY_DATA)
        write_control(chip, address, byte);
    else
        write_display_data(chip, address, byte);
}

/* A transfer with a bad pointer is acknowledged and ignored (section 11.1.4.1). */
static void load_pointer(struct chip *chip, uint8_t address)
{
    struct pca8561 *state = chip->decoder;
    const bool valid = address < register_count(chip);
    CHIP_EXPLAIN(chip, "address pointer %x%{ is out of range|}", address, valid);
    state->transfer = valid ? WRITING : IGNORING;
    chip->history.has_ignored |= !valid;
    state->pairs = (struct pairs){valid, true, address, address, 1};
    state->pointer_was_loaded |= valid;
    if (valid)
        state->pointer = address;
    else
        CHIP_WARN(chip, FINDING_POINTER_RANGE,
                  "%c ignored a transfer to register %x; the first byte is the register address, "
                  "00h to %x",
                  address, register_count(chip) - 1);
}

/* Table 16. */
static enum reply take_spi_address(struct chip *chip, uint8_t byte)
{
    const struct pca8561 *state = chip->decoder;
    if (bits(byte, 6, 5))
        CHIP_WARN(chip, FINDING_RESERVED_BITS,
                  "the SPI address byte was %x; its bits 6 and 5 must be 0", byte);
    load_pointer(chip, (uint8_t)bits(byte, 4, 0));
    return bit(byte, 7) && state->transfer == WRITING ? REPLY_TURN_ROUND : REPLY_ACK;
}

static void watch_pairs(const struct chip *chip, struct pairs *pairs, uint8_t byte)
{
    if (pairs->bytes++ % 2)
        return;
    pairs->plausible = byte > pairs->last && byte < register_count(chip);
    pairs->consecutive &= byte == pairs->last + 1;
    pairs->last = byte;
}

static void begin(struct chip *chip)
{
    struct pca8561 *state = chip->decoder;
    state->transfer = AWAITING_POINTER;
    state->pairs.plausible = false;
}

static enum reply write(struct chip *chip, uint8_t byte)
{
    struct pca8561 *state = chip->decoder;
    if (state->transfer == WRITING) {
        if (state->pairs.plausible)
            watch_pairs(chip, &state->pairs, byte);
        write_next(chip, byte);
    } else if (state->transfer == IGNORING) {
        CHIP_EXPLAIN(chip, "ignored");
    } else if (chip_bus(chip) == BUS_SPI) {
        return take_spi_address(chip, byte);
    } else {
        load_pointer(chip, byte);
    }
    return REPLY_ACK;
}

static void end(struct chip *chip, bool cut_short)
{
    const struct pairs *pairs = &((const struct pca8561 *)chip->decoder)->pairs;
    const bool two_commands = pairs->bytes == 4 && pairs->consecutive && pairs->first < 3;
    (void)cut_short;
    if (pairs->plausible && pairs->bytes % 2 == 0 && (pairs->bytes >= 6 || two_commands))
        CHIP_NOTE(chip, FINDING_ADDRESS_IN_BURST,
                  "a transfer to register %x looks like address, value pairs; only the first byte "
                  "is an address and the pointer then counts up by itself, so send the values "
                  "alone or one transfer for each register",
                  pairs->first);
}

/* 00h, the ignored bits and anything past the end read as 0. */
static uint8_t peek(const struct chip *chip)
{
    const struct pca8561 *state = chip->decoder;
    if (state->pointer < DISPLAY_DATA)
        return state->control[state->pointer];
    if (state->pointer >= register_count(chip))
        return 0;
    const struct ram_place place = place_of(chip, state->pointer);
    return (uint8_t)(chip->ram[place.row] >> place.column);
}

static void sent(struct chip *chip)
{
    struct pca8561 *state = chip->decoder;
    const bool exists = state->pointer < register_count(chip);
    CHIP_EXPLAIN(chip, "register %x%{ is past the end|}", state->pointer, exists);
    require_reset(chip);
    /* Only the PCA8561's sheet says so; those of its larger siblings are silent. */
    if (state->pointer == SOFTWARE_RESET && bytes_per_row(chip) == 3)
        CHIP_WARN(chip, FINDING_WRITE_ONLY,
                  "Software_reset (00h) was read, but can only be written; set the pointer to 01h "
                  "or above before reading");
    else if (!state->pointer_was_loaded) /* section 11.1.4.2 */
        CHIP_NOTE(chip, FINDING_COMMAND_ORDER,
                  "%c was read with no address pointer written since its reset; write the address "
                  "of the first register before a read");
    if (exists)
        state->pointer++;
}

static struct phrase locate(const struct chip *chip, unsigned row, unsigned column)
{
    return *PHRASE("register %x, bit %d", DISPLAY_DATA + row * bytes_per_row(chip) + column / 8,
                   column % 8);
}

static const char *const registers[] = {"pointer", "Device_ctrl", "Display_ctrl_1",
                                        "Display_ctrl_2", NULL};

static uint8_t inspect(const struct chip *chip, unsigned index)
{
    const struct pca8561 *state = chip->decoder;
    return index == 0 ? state->pointer : state->control[index];
}

static bool start_up(const struct chip *chip, const struct mode *mode, struct start_up *start_up)
{
    (void)chip;
    if (mode->mux > 4 || mode->bias == BIAS_QUARTER)
        return false;
    const unsigned on = (4 - mode->mux) << 2 | (unsigned)(mode->bias == BIAS_HALF) << 1 | 1;
    *start_up = (struct start_up){
        {{2, .bytes = {SOFTWARE_RESET, RESET_CODE}},
         {mode->frame_inversion ? 2 : 0, .bytes = {DISPLAY_CTRL_2, 1}}},
        {2, .bytes = {DISPLAY_CTRL_1, (uint8_t)on}},
    };
    return true;
}

static struct script set_pointer(const struct chip *chip, unsigned place)
{
    const unsigned address = DISPLAY_DATA + place;
    return (struct script){address < register_count(chip), .bytes = {(uint8_t)address}};
}

_Static_assert(sizeof(struct pca8561) <= MAX_DECODER_SIZE, "the host copies it");

static struct script set_frame_rate(const struct chip *chip, unsigned setting)
{
    if (setting >= 1U << chip->part->variant)
        return (struct script){0};
    return (struct script){2, .bytes = {DEVICE_CTRL, (uint8_t)(setting << 2)}};
}

const struct family pca8561_family = {
    .state_size = sizeof(struct pca8561),
    .power_on = power_on,
    .reset = reset,
    .address_pins = 1 << OPTION_A1 | 1 << OPTION_A0, /* Table 13 */
    .begin = begin,
    .write = write,
    .peek = peek,
    .sent = sent,
    .omits_nack = true,
    .end = end,
    .locate = locate,
    .registers = registers,
    .inspect = inspect,
    .start_up = start_up,
    .set_frame_rate = set_frame_rate,
    .set_pointer = set_pointer,
    .enable_advice = "set DE, bit 0 of Display_ctrl_1 (02h)",
};
