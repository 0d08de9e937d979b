/*
 * BU9796A and BU9795A: six commands chained by a continuation bit, then display data by the nibble.
 * Pages are those of the BU9796A data sheet, revision 004, or of the BU9795A's, revision 003.
 *
 * A part's `variant` is VARIANT_BU9795A, or 0 for those that follow the BU9796A.
 */
#include "core/chip.h"

enum {
    /* 80 frames of 512 cycles. */
    OSCILLATOR_HZ = 40960,
    MUX = 4,
    /* 80 Hz, line inversion and normal current. */
    DEFAULT_DISCTL = 0x02,
    HIGH_POWER = 3,
};

enum command {
    NO_COMMAND = -1,
    ADSET,
    DISCTL,
    MODESET,
    ICSET,
    BLKCTL,
    APCTL,
    COMMAND_COUNT,
};

struct bu9796 {
    /* Each command's operand bits. For ADSET it is the address, which display data increments. */
    uint8_t operands[COMMAND_COUNT];
    bool expects_data;
};

/* Page 5. The BU9795A's sheet has no range. */
static const struct clock_limits bu9796a_clock = {.min_millihz = HERTZ(15000),
                                                  .max_millihz = HERTZ(300000)};
static const struct clock_limits bu9795a_clock = {.max_millihz = INT64_MAX};

static bool is_bu9795a(const struct chip *chip)
{
    return chip->part->variant == VARIANT_BU9795A;
}

/* The even number that comes nearest, so that no half ends inside a drive period. */
static unsigned blink_frames_of(unsigned blkctl, unsigned frame_cycles)
{
    return blkctl ? ((2U * OSCILLATOR_HZ >> blkctl) + frame_cycles) / (2 * frame_cycles) * 2 : 0;
}

static const char *blank_reason_of(const struct chip *chip)
{
    const uint8_t *operands = ((const struct bu9796 *)chip->decoder)->operands;
    if (chip->inhibited)
        return "is blanked by a low level on INHb; drive INHb high";
    return bit(operands[MODESET], 3) && bit(operands[APCTL], 0)
               ? "has all its pixels switched off by APCTL; send APCTL with APOFF (01h) cleared"
               : NULL;
}

/* `by_modeset`: a display that goes off first shows one frame with every pixel off (page 14). */
static void update_drive(struct chip *chip, bool by_modeset)
{
    static const unsigned dividers[] = {512, 576, 648, 768};
    static const int extra_current[] = {-50, -33, 0, 80};
    static const enum pixels pixels[] = {PIXELS_FROM_RAM, PIXELS_OFF, PIXELS_ON, PIXELS_OFF};
    const uint8_t *operands = ((const struct bu9796 *)chip->decoder)->operands;
    const unsigned frame_cycles = dividers[bits(operands[DISCTL], 4, 3)];
    const unsigned power = bits(operands[DISCTL], 1, 0);
    const bool half_bias = bit(operands[MODESET], 2);
    const bool external = bit(operands[ICSET], 0);

    const struct drive drive = {
        .enabled = bit(operands[MODESET], 3) && !chip->inhibited,
        .blank_reason = blank_reason_of(chip),
        .has_last_frame = by_modeset,
        .grounds_idle_coms = is_bu9795a(chip),
        .mux = MUX,
        .bias = half_bias ? BIAS_HALF : BIAS_THIRD,
        /* Figures 18 and 19. */
        .seg_off_lift = half_bias ? LEVEL_VLCD / 2 : 0,
        .frame_inversion = bit(operands[DISCTL], 2),
        .extra_current_percent = extra_current[power],
        .high_power_min_uv = is_bu9795a(chip) && power == HIGH_POWER ? MILLIVOLTS(3000) : 0,
        .segs = chip_segs(chip),
        .coms = 0xF,
        .ram_rows = MUX,
        .ram_columns = chip->part->segs,
        .pixels = pixels[operands[APCTL]],
        .blink_frames = blink_frames_of(operands[BLKCTL], frame_cycles),
        .oscillator_millihz = external ? 0 : HERTZ(OSCILLATOR_HZ),
        .source = external ? SOURCE_PIN : SOURCE_OSCILLATOR,
        .frame_cycles = frame_cycles,
        .clock_limits = is_bu9795a(chip) ? &bu9795a_clock : &bu9796a_clock,
    };
    chip_set_drive(chip, &drive);
}

/* Page 12. RAM is kept. */
static void reset(struct chip *chip)
{
    *(struct bu9796 *)chip->decoder = (struct bu9796){.operands[DISCTL] = DEFAULT_DISCTL};
    update_drive(chip, false);
}

static uint8_t operand_mask(const struct chip *chip, enum command command)
{
    /* Only a RAM that needs it has address bit 5 in ICSET. */
    const uint8_t icset = chip->part->segs > 32 ? 0x05 : 0x01;
    return (const uint8_t[]){
        [DISCTL] = 0x1F, [MODESET] = 0x0C, [ICSET] = icset, [BLKCTL] = 0x03, [APCTL] = 0x03}
        [command];
}

/* With TEST2 high there is no power-on reset (pages 2 and 19). */
static void power_on(struct chip *chip)
{
    struct bu9796 *state = chip->decoder;
    reset(chip);
    chip->was_reset = chip->options[OPTION_PORE];
    if (chip->was_reset)
        return;
    for (enum command command = DISCTL; command < COMMAND_COUNT; command++)
        state->operands[command] = (uint8_t)(chip_noise(chip) & operand_mask(chip, command));
    state->operands[ADSET] = (uint8_t)(chip_noise(chip) % chip->part->segs);
    update_drive(chip, false);
}

/* It acts at once, and not with the frame (BU9795A page 16). */
static void follow_inh(struct chip *chip)
{
    update_drive(chip, false);
}

static int command_of(const struct chip *chip, uint8_t byte)
{
    (void)chip;
    return bits(byte, 6, 5) == 0      ? ADSET
           : bits(byte, 6, 5) == 1    ? DISCTL
           : bits(byte, 6, 5) == 2    ? MODESET
           : bits(byte, 6, 3) == 0xD  ? ICSET
           : bits(byte, 6, 3) == 0xE  ? BLKCTL
           : bits(byte, 6, 2) == 0x1F ? APCTL
                                      : NO_COMMAND;
}

static void explain(const struct chip *chip, int command, uint8_t byte)
{
    const bool c = bit(byte, 7);
    if (command == ADSET)
        CHIP_EXPLAIN(chip, "ADSET: C=%d P=%x", c, bits(byte, 4, 0));
    else if (command == DISCTL)
        CHIP_EXPLAIN(chip,
                     "DISCTL: C=%d FR=%{80|71|64|53} Hz, %{line|frame} inversion, SR=%{power save "
                     "1|power save 2|normal|high power}",
                     c, bits(byte, 4, 3), bit(byte, 2), bits(byte, 1, 0));
    else if (command == MODESET)
        CHIP_EXPLAIN(chip, "MODESET: C=%d display %{off|on}, %{1/3|1/2} bias", c, bit(byte, 3),
                     bit(byte, 2));
    else if (command == ICSET && bit(byte, 1))
        CHIP_EXPLAIN(chip, "ICSET: C=%d software reset", c);
    else if (command == ICSET)
        CHIP_EXPLAIN(chip, "ICSET: C=%d %{internal|external} clock%{|, address MSB 1}", c,
                     bit(byte, 0), bit(byte & operand_mask(chip, ICSET), 2));
    else if (command == BLKCTL)
        CHIP_EXPLAIN(chip, "BLKCTL: C=%d %{off|0.5 Hz|1 Hz|2 Hz}", c, bits(byte, 1, 0));
    else if (command == APCTL)
        CHIP_EXPLAIN(chip, "APCTL: C=%d APON=%d APOFF=%d", c, bit(byte, 1), bit(byte, 0));
    else
        CHIP_EXPLAIN(chip, "not a command");
}

/* Page 14, and page 16 of the BU9795A. */
static void set_address(struct chip *chip, uint8_t byte)
{
    uint8_t *operands = ((struct bu9796 *)chip->decoder)->operands;
    const unsigned address = (unsigned)bit(operands[ICSET], 2) << 5 | bits(byte, 4, 0);
    const bool valid = address < chip->part->segs;
    operands[ADSET] = (uint8_t)(valid ? address : 0);
    if (!valid)
        CHIP_WARN(chip, FINDING_POINTER_RANGE,
                  "ADSET gave address %x, which %c takes as 00h; its addresses end at %x%{|, and "
                  "bit 5 stays as the last ICSET left it}",
                  address, chip->part->segs - 1, bit(address, 5));
}

static void run_command(struct chip *chip, uint8_t byte)
{
    struct bu9796 *state = chip->decoder;
    const int command = command_of(chip, byte);
    const bool resets = command == ICSET && bit(byte, 1);
    explain(chip, command, byte);
    if (!chip->was_reset && !resets)
        CHIP_WARN(chip, FINDING_NOT_RESET,
                  "%c was used with no power-on reset, so its registers are undefined; begin with "
                  "ICSET's software reset, EAh");
    if (resets) {
        /* The other bits are ignored (BU9795A page 19). */
        chip_reset(chip);
    } else if (command == ADSET) {
        set_address(chip, byte);
    } else if (command == NO_COMMAND) {
        CHIP_WARN(chip, FINDING_UNKNOWN_COMMAND,
                  "%x is not a command of %c; if it is display data, clear the continuation bit "
                  "(80h) of the command before it",
                  byte);
    } else {
        state->operands[command] = byte & operand_mask(chip, (enum command)command);
        update_drive(chip, true);
    }
    state->expects_data = !bit(byte, 7);
}

/* Page 10: the first bit is COM0's, and the address returns to 00h after the last. */
static void store_nibble(struct chip *chip, unsigned nibble)
{
    uint8_t *address = &((struct bu9796 *)chip->decoder)->operands[ADSET];
    const struct ram_place place = {0, *address};
    const bool again = bit(chip->history.stored[0], *address);
    const unsigned old = again ? chip_load_nibble(chip, place) : 0;
    CHIP_EXPLAIN(chip, "display data for SEG%d", *address);
    chip_store_nibble(chip, place, nibble);
    /* Zeros may have been padding, for a driver that sends whole bytes. */
    if (old != 0 && old != nibble)
        CHIP_NOTE(chip, FINDING_POINTER_RANGE,
                  "a transfer wrapped round the RAM of %c and changed its own data for SEG%d; "
                  "the RAM has %d addresses of four bits, so send no more than that",
                  *address, chip->part->segs);
    *address = (uint8_t)((*address + 1U) % chip->part->segs);
}

static void begin(struct chip *chip)
{
    ((struct bu9796 *)chip->decoder)->expects_data = false;
}

static enum reply write(struct chip *chip, uint8_t byte)
{
    if (((const struct bu9796 *)chip->decoder)->expects_data) {
        store_nibble(chip, bits(byte, 7, 4));
        store_nibble(chip, bits(byte, 3, 0));
    } else {
        run_command(chip, byte);
    }
    return REPLY_ACK;
}

/* Half a byte of data counts, but part of a command is cancelled (BU9795A pages 11 and 12). */
static void take_rest(struct chip *chip, unsigned rest, unsigned count)
{
    if (((const struct bu9796 *)chip->decoder)->expects_data && count >= MUX)
        store_nibble(chip, rest >> (count - MUX));
}

/* Bytes are counted from address 00h. */
static struct phrase locate(const struct chip *chip, unsigned row, unsigned column)
{
    (void)chip;
    return *PHRASE("DDRAM address %x, row %d (byte %d, bit %d)", column, row, column / 2,
                   7 - column % 2 * MUX - row);
}

static const char *const registers[] = {"address", "DISCTL", "MODESET", "ICSET",
                                        "BLKCTL",  "APCTL",  NULL};

static uint8_t inspect(const struct chip *chip, unsigned index)
{
    return ((const struct bu9796 *)chip->decoder)->operands[index];
}

/* ICSET's reset, DISCTL, and MODESET. */
static bool start_up(const struct chip *chip, const struct mode *mode, struct start_up *start_up)
{
    (void)chip;
    if (mode->mux != MUX || mode->bias == BIAS_QUARTER)
        return false;
    const unsigned disctl = 0x20 | DEFAULT_DISCTL | (unsigned)mode->frame_inversion << 2;
    const unsigned modeset = 0x48 | (unsigned)(mode->bias == BIAS_HALF) << 2;
    *start_up = (struct start_up){{{.length = 2, .bytes = {0xEA, (uint8_t)disctl}}},
                                  {.length = 1, .bytes = {(uint8_t)modeset}}};
    return true;
}

static struct script set_pointer(const struct chip *chip, unsigned place)
{
    if (place >= chip->part->segs)
        return (struct script){0};
    if (!bit(operand_mask(chip, ICSET), 2))
        return (struct script){.length = 1, .bytes = {(uint8_t)place}};
    return (struct script){.length = 2,
                           .bytes = {bit(place, 5) ? 0xEC : 0xE8, (uint8_t)bits(place, 4, 0)}};
}

_Static_assert(sizeof(struct bu9796) <= MAX_DECODER_SIZE, "the host copies it");

static struct script set_frame_rate(const struct chip *chip, unsigned setting)
{
    const unsigned disctl = ((const struct bu9796 *)chip->decoder)->operands[DISCTL];
    if (setting > 3)
        return (struct script){0};
    return (struct script){1, .bytes = {(uint8_t)(0x20 | setting << 3 | bits(disctl, 2, 0))}};
}

const struct family bu9796_family = {
    .state_size = sizeof(struct bu9796),
    .power_on = power_on,
    .reset = reset,
    .follow_inh = follow_inh,
    .begin = begin,
    .write = write,
    .take_rest = take_rest,
    .locate = locate,
    .registers = registers,
    .inspect = inspect,
    .start_up = start_up,
    .set_frame_rate = set_frame_rate,
    .set_pointer = set_pointer,
    .enable_advice = "send MODESET with P3 (08h) set",
    .chaining = CHAINS_COMMANDS,
    .command_of = command_of,
};
