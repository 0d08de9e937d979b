/*
 * PCA8536: a control byte steers what follows to the command register, the RAM or the PWM
 * registers. Sections and tables are those of its data sheet, revision 3.
 */
#include "core/families/pca8536_commands.h"

enum {
    SPI_SUBADDRESS = 1,
    STATUS = 0x54,
};

/* Section 7.9: a stream of bits, MSB first, down each column. What spills over is discarded. */
static void write_ram_data(struct chip *chip, uint8_t byte)
{
    struct pca8536_settings *s = settings_of(chip);
    const bool full = s->dp >= columns_of(s);
    if (s->dp_invalid || full) {
        CHIP_EXPLAIN(chip, "write-RAM-data: dropped");
        if (!s->dp_invalid)
            CHIP_WARN(
                chip, FINDING_POINTER_RANGE,
                "%c dropped data past the end of its RAM, which holds %d bytes in 1:%d; the "
                "pointer stops there, so %{load it again before each refill|send fewer bytes}",
                (columns_of(s) * mux_of(s) + 7) / 8, mux_of(s),
                ((const struct pca8536 *)chip->decoder)->pointer_is_fresh);
        return;
    }
    if (s->dp_unknown)
        CHIP_WARN(chip, FINDING_POINTER_RANGE,
                  "%c got data while its pointer was unknown, after a byte that was cut off; send "
                  "load-data-pointer-LCD first");
    CHIP_EXPLAIN(chip, "write-RAM-data: from S%d, BP%d", s->dp, s->dp_row);
    for (unsigned left = 8; left > 0 && s->dp < columns_of(s);) {
        /* After a change of the mode, the pointer may be past the last row. */
        const unsigned room = s->dp_row < mux_of(s) ? mux_of(s) - s->dp_row : 1;
        const unsigned count = (unsigned)earlier(left, room);
        left -= count;
        chip_store_column(chip, (struct ram_place){s->dp_row, s->dp}, (unsigned)byte >> left,
                          count);
        s->dp_row = (uint8_t)((s->dp_row + count) % mux_of(s));
        s->dp = (uint8_t)(s->dp + (s->dp_row == 0));
    }
}

/* Section 7.10: this pointer wraps round. */
static void write_pwm_data(struct chip *chip, uint8_t byte)
{
    struct pca8536_settings *s = settings_of(chip);
    if (s->pp_invalid) {
        CHIP_EXPLAIN(chip, "write-PWM-data: dropped");
        return;
    }
    if (bit(byte, 7))
        CHIP_WARN(chip, FINDING_RESERVED_BITS,
                  "a PWM value of %d lost its bit 7, which must be 0; values go up to 127", byte);
    s->pwm[s->pp] = (uint8_t)bits(byte, 6, 0);
    CHIP_EXPLAIN(chip, "write-PWM-data: GP%d=%d/128", s->pp, s->pwm[s->pp]);
    s->pp = (uint8_t)((s->pp + 1) % MAX_GPOS);
    pca8536_update_drive(chip);
}

static void take_payload(struct chip *chip, enum pca8536_destination destination, uint8_t byte)
{
    if (!chip->was_reset && (destination != TO_COMMAND || byte != INITIALIZE)) {
        CHIP_WARN(chip, FINDING_NOT_RESET,
                  "the first command to %c was not initialize; send 16h after power-on, and then "
                  "wait 1 ms");
        /* Power-on has in fact set Table 29, so the chip goes on and is checked as usual. */
        chip->was_reset = true;
    }
    if (destination == TO_COMMAND)
        pca8536_run_command(chip, byte);
    else if (destination == TO_RAM)
        write_ram_data(chip, byte);
    else if (destination == TO_PWM)
        write_pwm_data(chip, byte);
    else
        CHIP_EXPLAIN(chip, "ignored");
}

/* Table 36. */
static void take_control(struct chip *chip, uint8_t byte)
{
    struct pca8536 *state = chip->decoder;
    state->transfer = bit(byte, 7) ? TAKING_ONE : TAKING_REST;
    state->destination = (enum pca8536_destination)bits(byte, 6, 5);
    CHIP_EXPLAIN(chip, "control byte: CO=%d RS=%{command|RAM|PWM|unused}", bit(byte, 7),
                 state->destination);
    if (state->destination == TO_PWM && !chip->part->gpos) {
        state->destination = TO_NOWHERE;
        CHIP_WARN(chip, FINDING_UNKNOWN_COMMAND,
                  "control byte %x selects PWM, which %c does not have", byte);
    } else if (state->destination == TO_NOWHERE)
        CHIP_WARN(chip, FINDING_UNKNOWN_COMMAND,
                  "control byte %x selects no register; use 00h for commands, 20h for RAM or 40h "
                  "for PWM, plus 80h if another control byte follows",
                  byte);
}

/* Table 41. */
static void take_subaddress(struct chip *chip, uint8_t byte)
{
    struct pca8536 *state = chip->decoder;
    const bool ours = bits(byte, 6, 5) == SPI_SUBADDRESS;
    CHIP_EXPLAIN(chip, "subaddress: R/W=%{write|read} SA=%d", bit(byte, 7), bits(byte, 6, 5));
    state->transfer = ours && !bit(byte, 7) ? AWAITING_CONTROL : IGNORING;
    chip->history.has_ignored |= !ours;
    if (!ours)
        CHIP_WARN(chip, FINDING_NO_SUBADDRESS,
                  "%c ignored an SPI transfer that began with %x; each must begin with the "
                  "subaddress byte 20h",
                  byte);
    else if (bit(byte, 7))
        CHIP_WARN(
            chip, FINDING_WRITE_ONLY,
            "%c was asked for a read, but has no data output on SPI; begin each transfer with 20h");
}

static void begin(struct chip *chip)
{
    struct pca8536 *state = chip->decoder;
    state->transfer = chip_bus(chip) == BUS_SPI ? AWAITING_SUBADDRESS : AWAITING_CONTROL;
}

static enum reply write(struct chip *chip, uint8_t byte)
{
    struct pca8536 *state = chip->decoder;
    if (state->transfer == AWAITING_SUBADDRESS) {
        take_subaddress(chip, byte);
    } else if (state->transfer == AWAITING_CONTROL) {
        take_control(chip, byte);
    } else if (state->transfer != IGNORING) {
        if (state->transfer == TAKING_ONE)
            state->transfer = AWAITING_CONTROL;
        take_payload(chip, state->destination, byte);
    }
    return REPLY_ACK;
}

/* Section 7.9.1. */
static void end(struct chip *chip, bool cut_short)
{
    struct pca8536 *state = chip->decoder;
    const bool in_payload = state->transfer == TAKING_ONE || state->transfer == TAKING_REST;
    state->pointer_is_fresh &= !in_payload || state->destination != TO_RAM;
    state->now.dp_unknown |= cut_short && in_payload && state->destination == TO_RAM;
}

/* Table 38. */
static uint8_t peek(const struct chip *chip)
{
    return (uint8_t)(STATUS | chip->options[OPTION_A0]);
}

static void sent(struct chip *chip)
{
    CHIP_EXPLAIN(chip, "status");
}

static struct phrase locate(const struct chip *chip, unsigned row, unsigned column)
{
    const unsigned position = column * mux_of(settings_of(chip)) + row;
    return *PHRASE("RAM column %d, row %d (byte %d, bit %d)", column, row, position / 8,
                   7 - position % 8);
}

static const char *const registers[] = {"DP", "PP", "FD", "FP", "PD", "BPS", "OTP", NULL};

static uint8_t inspect(const struct chip *chip, unsigned index)
{
    const struct pca8536_settings *s = settings_of(chip);
    return (const uint8_t[]){
        s->dp, s->pp, s->fd, s->fp, s->pd, s->bps, (uint8_t)pca8536_otp_state(chip)}[index];
}

static int64_t next_register_change_ns(const struct chip *chip)
{
    return pca8536_otp_state(chip) == OTP_PENDING
               ? counter_reaches_ns(&chip->scan.counter, settings_of(chip)->otp_done_cycle)
               : NEVER;
}

/* Table 3. Pins 12 to 19 and 32 to 39 trade places; the RAM mapping stays. */
static struct phrase package_pin(const struct chip *chip, unsigned pin)
{
    const struct pca8536_settings *s = settings_of(chip);
    const bool left = pin >= 12 && pin <= 19;
    if (!left && (pin < 32 || pin > 39))
        return (struct phrase){0};
    if (left == s->bps)
        return *PHRASE("S%d", left ? pin + 20 : pin);
    const unsigned bp = left ? pin - 12 : 39 - pin;
    return bp < mux_of(s) ? *PHRASE("BP%d", bp) : *PHRASE("S%d", 47 - bp);
}

/* On SPI a transfer begins with the subaddress. */
static struct script addressed(const struct chip *chip, struct script payload)
{
    struct script script = {chip_bus(chip) == BUS_SPI, .bytes = {SPI_SUBADDRESS << 5}};
    for (size_t i = 0; i < payload.length; i++)
        script.bytes[script.length++] = payload.bytes[i];
    return script;
}

static bool start_up(const struct chip *chip, const struct mode *mode, struct start_up *start_up)
{
    static const uint8_t b_of_bias[] = {[BIAS_HALF] = 2, [BIAS_THIRD] = 3, [BIAS_QUARTER] = 0};
    if (mode->mux != 4 && mode->mux != 6 && mode->mux != 8)
        return false;
    const uint8_t m = (uint8_t)(5 - mode->mux / 2);
    start_up->steps[0] = addressed(chip, (struct script){2, .bytes = {0x00, INITIALIZE}});
    start_up->steps[1] =
        addressed(chip, (struct script){4, .bytes = {0x00, 0xF0, m, 0x04 | b_of_bias[mode->bias]}});
    start_up->on =
        addressed(chip, (struct script){2, .bytes = {0x00, mode->frame_inversion ? 0x55 : 0x51}});
    return true;
}

static struct script set_pointer(const struct chip *chip, unsigned place)
{
    if (place >= columns_of(settings_of(chip)))
        return (struct script){0};
    return addressed(chip, (struct script){3, .bytes = {0x80, (uint8_t)(0x80 | place), 0x20}});
}

_Static_assert(sizeof(struct pca8536) <= MAX_DECODER_SIZE, "the host copies it");

static struct script set_frame_rate(const struct chip *chip, unsigned setting)
{
    const unsigned highest_fd = 22;
    if (setting > highest_fd)
        return (struct script){0};
    return addressed(chip, (struct script){2, .bytes = {0x00, (uint8_t)(0x20 | setting)}});
}

const struct family pca8536_family = {
    .state_size = sizeof(struct pca8536),
    .power_on = pca8536_reset,
    .reset = pca8536_reset,
    .address_pins = 1 << OPTION_A0, /* Table 37 */
    .begin = begin,
    .write = write,
    .peek = peek,
    .sent = sent,
    .end = end,
    .locate = locate,
    .registers = registers,
    .inspect = inspect,
    .next_register_change_ns = next_register_change_ns,
    .package_pin = package_pin,
    .start_up = start_up,
    .set_frame_rate = set_frame_rate,
    .set_pointer = set_pointer,
    .enable_advice = "send mode-settings with E set and PD clear (51h)",
    .chaining = CHAINS_CONTROL_BYTES,
};
