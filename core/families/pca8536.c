/*
 * PCA8536: a control byte steers what follows to the command register, the RAM or the PWM
 * registers. Sections and tables are those of its data sheet, revision 3.
 */
#include "core/chip.h"

enum {
    INITIALIZE = 0x16,
    OSCILLATOR_HZ = 230000,
    INTERMEDIATE_HZ = 9600,
    FRAME_CYCLES = 48, /* of the intermediate clock, in every mode */
    OTP_REFRESH_MS = 30,
    SPI_SUBADDRESS = 1,
    STATUS = 0x54,
};

/* Tables 21 and 23. */
static const uint8_t q_of_fd[] = {80, 68, 60, 53, 48, 44, 40, 37, 34, 32, 30, 28,
                                  27, 25, 24, 23, 22, 21, 20, 19, 18, 17, 16};
static const uint8_t p_of_fp[] = {30, 26, 22, 20, 18, 16, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6};

/* Table 44. At 230 kHz a half period is 2 us, so the 33 us can only be meant for EFR = 0. */
static const struct clock_limits slow_clock = CLOCK_LIMITS(0, 250000, MICROSECONDS(33));
static const struct clock_limits fast_clock = CLOCK_LIMITS(0, 250000, 0);

enum transfer {
    AWAITING_SUBADDRESS,
    AWAITING_CONTROL,
    TAKING_ONE,  /* CO = 1: a control byte follows the next byte */
    TAKING_REST, /* CO = 0 */
    IGNORING,
};

/* RS[1:0]. */
enum destination {
    TO_COMMAND,
    TO_RAM,
    TO_PWM,
    TO_NOWHERE,
};

enum otp {
    OTP_NOT_REQUESTED,
    OTP_PENDING,
    OTP_DONE,
};

/* Table 29, in the data sheet's names. */
struct settings {
    bool pwmi, bps, inv, pd, e, efr, coe, osc;
    uint8_t gpm[MAX_GPOS];
    uint8_t m, b, fd, fp, gpo;
    uint8_t pwm[MAX_GPOS];
    uint8_t dp, pp;
    uint8_t dp_row; /* 1:6 leaves the pointer part of the way down a column */
    bool dp_invalid, dp_unknown, pp_invalid;
    enum otp otp;
    int64_t otp_done_cycle;
};

struct pca8536 {
    struct settings now;
    enum transfer transfer;
    enum destination destination;
    bool pointer_is_fresh; /* loaded since the last transfer that had RAM data */
};

static struct settings *settings_of(const struct chip *chip)
{
    return &((struct pca8536 *)chip->decoder)->now;
}

/* Table 18. */
static unsigned mux_of(const struct settings *s)
{
    return (const unsigned[]){8, 8, 6, 4}[s->m];
}

/* Section 7.9: the pins of unused backplanes become segments. */
static unsigned columns_of(const struct settings *s)
{
    return 48 - mux_of(s);
}

/* With EFR = 0 an external clock is the intermediate clock itself (Table 15). */
static bool bypasses_prescaler(const struct settings *s)
{
    return s->osc && !s->efr;
}

/* Table 17. In power-down a PWM output falls back to its static bit (Table 9). */
static struct gpo_settings gpo_of(const struct settings *s)
{
    struct gpo_settings gpo = {.inverted = s->pwmi, .step_cycles = p_of_fp[s->fp]};
    for (unsigned i = 0; i < MAX_GPOS; i++) {
        const bool pwm = s->gpm[i] == 3 && !s->pd;
        gpo.mode[i] = pwm ? GPO_PWM : s->gpm[i] >= 2 ? GPO_STATIC : GPO_SEGMENT;
        gpo.value[i] = pwm ? s->pwm[i] : bit(s->gpo, i);
        if (pwm)
            gpo.source = s->osc && s->efr ? SOURCE_PIN : SOURCE_OSCILLATOR;
    }
    return gpo;
}

/* Table 14. Where it has V_DD for OSC = 1, Tables 9 and 11 agree that the pin is an input. */
static enum clk_pin oscclk_of(const struct settings *s)
{
    if (s->osc || !s->coe)
        return CLK_INPUT;
    return s->pd ? CLK_HIGH : CLK_OUTPUT;
}

static void update_drive(struct chip *chip)
{
    const struct settings *s = settings_of(chip);
    const enum clock_source source = s->osc ? SOURCE_PIN : SOURCE_OSCILLATOR;
    struct drive drive = {
        .enabled = s->e && !s->pd,
        .mux = mux_of(s),
        .bias = (const enum bias[]){BIAS_QUARTER, BIAS_QUARTER, BIAS_HALF, BIAS_THIRD}[s->b],
        .frame_inversion = s->inv,
        .segs = low_bits(columns_of(s)),
        .coms = (uint8_t)low_bits(mux_of(s)),
        .ram_rows = mux_of(s),
        .ram_columns = columns_of(s),
        .source = s->pd ? SOURCE_NONE : source,
        .frame_cycles = FRAME_CYCLES * (bypasses_prescaler(s) ? 1U : q_of_fd[s->fd]),
        .clock_limits = s->efr ? &fast_clock : &slow_clock,
        .clk_pin = oscclk_of(s),
        .clk_divider = q_of_fd[s->fd],
        .gpo = gpo_of(s),
    };
    /* Table 13: PWM starts the oscillator when the external clock is too slow for it. */
    if (drive.source == SOURCE_OSCILLATOR || drive.gpo.source == SOURCE_OSCILLATOR)
        drive.oscillator_millihz = HERTZ(OSCILLATOR_HZ);
    for (unsigned i = 0; i < MAX_GPOS; i++)
        if (drive.gpo.mode[i] != GPO_SEGMENT)
            drive.segs &= ~(UINT64_C(1) << i);
    chip_set_drive(chip, &drive);
}

/* Section 7.2. RAM is left as it is. */
static void reset(struct chip *chip)
{
    *settings_of(chip) = (struct settings){.fd = 0x0E, .fp = 0x7};
    update_drive(chip);
}

/* Section 7.1.2. The refresh is counted in clock cycles, so it waits while there are none. */
static enum otp otp_state(const struct chip *chip)
{
    const struct settings *s = settings_of(chip);
    const int64_t cycle = counter_value(&chip->scan.counter, chip_now_ns(chip));
    return s->otp == OTP_PENDING && cycle >= s->otp_done_cycle ? OTP_DONE : s->otp;
}

static void start_otp_refresh(struct chip *chip)
{
    struct settings *s = settings_of(chip);
    const int64_t hz = bypasses_prescaler(s) ? INTERMEDIATE_HZ : OSCILLATOR_HZ;
    s->otp = OTP_PENDING;
    s->otp_done_cycle =
        counter_value(&chip->scan.counter, chip_now_ns(chip)) + hz * OTP_REFRESH_MS / 1000;
}

static void initialize(struct chip *chip, uint8_t byte)
{
    (void)byte;
    CHIP_EXPLAIN(chip, "initialize");
    chip_reset(chip);
}

static void otp_refresh(struct chip *chip, uint8_t byte)
{
    (void)byte;
    CHIP_EXPLAIN(chip, "OTP-refresh");
    start_otp_refresh(chip);
}

static void pwm_inversion(struct chip *chip, uint8_t byte)
{
    CHIP_EXPLAIN(chip, "PWM-inversion: PWMI=%d", bit(byte, 0));
    settings_of(chip)->pwmi = bit(byte, 0);
}

static void mode_settings(struct chip *chip, uint8_t byte)
{
    struct settings *s = settings_of(chip);
    if (bit(byte, 1) && !s->pd && otp_state(chip) == OTP_PENDING)
        chip_remark(chip, FINDING_BUSY,
                    PHRASE("%c was powered down during its OTP refresh; allow the refresh 30 ms"));
    if (s->e && s->bps != bit(byte, 3))
        chip_remark(chip, FINDING_MUX_MISMATCH,
                    PHRASE("%c swapped its backplanes with the display on; set BPS before E"));
    s->bps = bit(byte, 3);
    s->inv = bit(byte, 2);
    s->pd = bit(byte, 1);
    s->e = bit(byte, 0);
    CHIP_EXPLAIN(chip, "mode-settings: BPS=%d INV=%{line|frame} PD=%d E=%d", s->bps, s->inv, s->pd,
                 s->e);
    if (s->e && !s->pd && s->otp == OTP_NOT_REQUESTED)
        chip_warn(chip, FINDING_OTP_MISSING,
                  PHRASE("%c was enabled without OTP-refresh, so its frame rate is uncalibrated; "
                         "send F0h after each reset"));
}

static void oscillator_control(struct chip *chip, uint8_t byte)
{
    struct settings *s = settings_of(chip);
    const bool bypassed = bypasses_prescaler(s);
    s->efr = bit(byte, 2);
    s->coe = bit(byte, 1);
    s->osc = bit(byte, 0);
    CHIP_EXPLAIN(chip, "oscillator-control: EFR=%{9.6 kHz|230 kHz} COE=%d OSC=%{internal|external}",
                 s->efr, s->coe, s->osc);
    if (bypassed != bypasses_prescaler(s) && otp_state(chip) == OTP_PENDING)
        start_otp_refresh(chip);
}

static void gpo_output_config(struct chip *chip, uint8_t byte)
{
    struct settings *s = settings_of(chip);
    const unsigned first = 2 * bits(byte, 5, 4);
    s->gpm[first] = (uint8_t)bits(byte, 1, 0);
    s->gpm[first + 1] = (uint8_t)bits(byte, 3, 2);
    CHIP_EXPLAIN(chip, "GPO-output-config: GPM%d=%{LCD|LCD|static|PWM} GPM%d=%{LCD|LCD|static|PWM}",
                 first, s->gpm[first], first + 1, s->gpm[first + 1]);
}

static void set_mux_mode(struct chip *chip, uint8_t byte)
{
    struct settings *s = settings_of(chip);
    const unsigned mux = mux_of(s);
    s->m = (uint8_t)bits(byte, 1, 0);
    if (mux_of(s) != mux)
        s->dp_row = 0;
    CHIP_EXPLAIN(chip, "set-MUX-mode: M=1:%d", mux_of(s));
}

static void set_bias_mode(struct chip *chip, uint8_t byte)
{
    CHIP_EXPLAIN(chip, "set-bias-mode: B=%{1/4|1/4|1/2|1/3}", bits(byte, 1, 0));
    settings_of(chip)->b = (uint8_t)bits(byte, 1, 0);
}

static void frame_frequency_lcd(struct chip *chip, uint8_t byte)
{
    const unsigned fd = bits(byte, 4, 0);
    if (fd >= COUNT_OF(q_of_fd)) {
        CHIP_EXPLAIN(chip, "frame-frequency-LCD: FD=%d is not used", fd);
        chip_warn(
            chip, FINDING_UNKNOWN_COMMAND,
            PHRASE("frame-frequency-LCD %x was ignored; FD goes up to 22, which is 36h", byte));
        return;
    }
    CHIP_EXPLAIN(chip, "frame-frequency-LCD: FD=%d (%f)", fd,
                 HERTZ(OSCILLATOR_HZ) / FRAME_CYCLES / q_of_fd[fd]);
    settings_of(chip)->fd = (uint8_t)fd;
}

static void frame_frequency_pwm(struct chip *chip, uint8_t byte)
{
    const unsigned fp = bits(byte, 3, 0);
    CHIP_EXPLAIN(chip, "frame-frequency-PWM: FP=%d (%f)", fp,
                 HERTZ(OSCILLATOR_HZ) / PWM_STEPS / p_of_fp[fp]);
    settings_of(chip)->fp = (uint8_t)fp;
}

static void gpo_static_data(struct chip *chip, uint8_t byte)
{
    struct settings *s = settings_of(chip);
    const unsigned first = bit(byte, 3) ? 3 : 0;
    s->gpo = (uint8_t)((s->gpo & ~(7U << first)) | bits(byte, 2, 0) << first);
    CHIP_EXPLAIN(chip, "GPO-static-data: GPO%{0|3}=%d GPO%{1|4}=%d GPO%{2|5}=%d", first > 0,
                 bit(byte, 0), first > 0, bit(byte, 1), first > 0, bit(byte, 2));
}

static void load_data_pointer_lcd(struct chip *chip, uint8_t byte)
{
    struct settings *s = settings_of(chip);
    const unsigned dp = bits(byte, 5, 0);
    CHIP_EXPLAIN(chip, "load-data-pointer-LCD: DP=%d", dp);
    s->dp_invalid = dp >= columns_of(s);
    s->dp_unknown = false;
    s->dp_row = 0;
    ((struct pca8536 *)chip->decoder)->pointer_is_fresh = true;
    if (!s->dp_invalid)
        s->dp = (uint8_t)dp;
    else
        chip_warn(chip, FINDING_POINTER_RANGE,
                  PHRASE("load-data-pointer-LCD gave column %d, so %c drops RAM data until a valid "
                         "one; in 1:%d its columns are 0 to %d",
                         dp, mux_of(s), columns_of(s) - 1));
}

static void load_data_pointer_pwm(struct chip *chip, uint8_t byte)
{
    struct settings *s = settings_of(chip);
    const unsigned pp = bits(byte, 2, 0);
    CHIP_EXPLAIN(chip, "load-data-pointer-PWM: PP=%d", pp);
    s->pp_invalid = pp >= MAX_GPOS;
    if (!s->pp_invalid)
        s->pp = (uint8_t)pp;
    else
        chip_warn(chip, FINDING_POINTER_RANGE,
                  PHRASE("load-data-pointer-PWM gave channel %d, so %c drops PWM data until a "
                         "valid one; its channels are 0 to 5",
                         pp));
}

/* Table 4. */
static const struct command {
    uint8_t opcode, mask;
    bool is_for_gpos; /* which the PCF8545 lacks */
    void (*run)(struct chip *chip, uint8_t byte);
} commands[] = {
    {INITIALIZE, 0xFF, false, initialize},      {0xF0, 0xFF, false, otp_refresh},
    {0x14, 0xFE, true, pwm_inversion},          {0x50, 0xF0, false, mode_settings},
    {0x18, 0xF8, false, oscillator_control},    {0xC0, 0xE0, true, gpo_output_config},
    {0xE0, 0xF0, true, gpo_output_config},      {0x00, 0xFC, false, set_mux_mode},
    {0x04, 0xFC, false, set_bias_mode},         {0x20, 0xE0, false, frame_frequency_lcd},
    {0x40, 0xF0, true, frame_frequency_pwm},    {0x60, 0xF0, true, gpo_static_data},
    {0x80, 0xC0, false, load_data_pointer_lcd}, {0x70, 0xF8, true, load_data_pointer_pwm},
};

static void run_command(struct chip *chip, uint8_t byte)
{
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if ((byte & commands[i].mask) == commands[i].opcode &&
            (chip->part->gpos || !commands[i].is_for_gpos)) {
            commands[i].run(chip, byte);
            update_drive(chip);
            return;
        }
    }
    CHIP_EXPLAIN(chip, "not a command");
    chip_warn(chip, FINDING_UNKNOWN_COMMAND,
              PHRASE("%x is not a command of %c; if it is data, its control byte must be 20h for "
                     "RAM or 40h for PWM",
                     byte));
}

/* Section 7.9: a stream of bits, MSB first, down each column. What spills over is discarded. */
static void write_ram_data(struct chip *chip, uint8_t byte)
{
    struct settings *s = settings_of(chip);
    const bool full = s->dp >= columns_of(s);
    if (s->dp_invalid || full) {
        CHIP_EXPLAIN(chip, "write-RAM-data: dropped");
        if (!s->dp_invalid)
            chip_warn(chip, FINDING_POINTER_RANGE,
                      PHRASE("%c dropped data past the end of its RAM, which holds %d bytes in "
                             "1:%d; the pointer stops there, so %{load it again before each "
                             "refill|send fewer bytes}",
                             (columns_of(s) * mux_of(s) + 7) / 8, mux_of(s),
                             ((const struct pca8536 *)chip->decoder)->pointer_is_fresh));
        return;
    }
    if (s->dp_unknown)
        chip_warn(chip, FINDING_POINTER_RANGE,
                  PHRASE("%c got data while its pointer was unknown, after a byte that was cut "
                         "off; send load-data-pointer-LCD first"));
    CHIP_EXPLAIN(chip, "write-RAM-data: from S%d, BP%d", s->dp, s->dp_row);
    for (unsigned i = 0; i < 8 && s->dp < columns_of(s); i++) {
        const uint64_t column = UINT64_C(1) << s->dp;
        chip_store(chip, s->dp_row, column, bit(byte, 7 - i) ? column : 0);
        s->dp_row = (uint8_t)((s->dp_row + 1U) % mux_of(s));
        s->dp = (uint8_t)(s->dp + (s->dp_row == 0));
    }
}

/* Section 7.10: this pointer wraps round. */
static void write_pwm_data(struct chip *chip, uint8_t byte)
{
    struct settings *s = settings_of(chip);
    if (s->pp_invalid) {
        CHIP_EXPLAIN(chip, "write-PWM-data: dropped");
        return;
    }
    if (bit(byte, 7))
        chip_warn(
            chip, FINDING_RESERVED_BITS,
            PHRASE("a PWM value of %d lost its bit 7, which must be 0; values go up to 127", byte));
    s->pwm[s->pp] = (uint8_t)bits(byte, 6, 0);
    CHIP_EXPLAIN(chip, "write-PWM-data: GP%d=%d/128", s->pp, s->pwm[s->pp]);
    s->pp = (uint8_t)((s->pp + 1) % MAX_GPOS);
    update_drive(chip);
}

static void take_payload(struct chip *chip, enum destination destination, uint8_t byte)
{
    if (!chip->was_reset && (destination != TO_COMMAND || byte != INITIALIZE)) {
        chip_warn(chip, FINDING_NOT_RESET,
                  PHRASE("the first command to %c was not initialize; send 16h after power-on, "
                         "and then wait 1 ms"));
        /* Power-on has in fact set Table 29, so the chip goes on and is judged as usual. */
        chip->was_reset = true;
    }
    if (destination == TO_COMMAND)
        run_command(chip, byte);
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
    state->destination = (enum destination)bits(byte, 6, 5);
    CHIP_EXPLAIN(chip, "control byte: CO=%d RS=%{command|RAM|PWM|unused}", bit(byte, 7),
                 state->destination);
    if (state->destination == TO_PWM && !chip->part->gpos) {
        state->destination = TO_NOWHERE;
        chip_warn(chip, FINDING_UNKNOWN_COMMAND,
                  PHRASE("control byte %x selects PWM, which %c does not have", byte));
    } else if (state->destination == TO_NOWHERE)
        chip_warn(chip, FINDING_UNKNOWN_COMMAND,
                  PHRASE("control byte %x selects no register; use 00h for commands, 20h for RAM "
                         "or 40h for PWM, plus 80h if another control byte follows",
                         byte));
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
        chip_warn(chip, FINDING_NO_SUBADDRESS,
                  PHRASE("%c ignored an SPI transfer that began with %x; each must begin with the "
                         "subaddress byte 20h",
                         byte));
    else if (bit(byte, 7))
        chip_warn(chip, FINDING_WRITE_ONLY,
                  PHRASE("%c was asked for a read, but has no data output on SPI; begin each "
                         "transfer with 20h"));
}

static enum reply begin(struct chip *chip, bool read)
{
    struct pca8536 *state = chip->decoder;
    (void)read;
    state->transfer = chip_bus(chip) == BUS_SPI ? AWAITING_SUBADDRESS : AWAITING_CONTROL;
    return REPLY_ACK;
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

/* Table 37. */
static uint8_t i2c_address(const struct chip *chip)
{
    return (uint8_t)(0x38 | chip->options[OPTION_A0]);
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
    const struct settings *s = settings_of(chip);
    return (const uint8_t[]){
        s->dp, s->pp, s->fd, s->fp, s->pd, s->bps, (uint8_t)otp_state(chip)}[index];
}

/* Table 3. Pins 12 to 19 and 32 to 39 trade places; the RAM mapping stays. */
static struct phrase package_pin(const struct chip *chip, unsigned pin)
{
    const struct settings *s = settings_of(chip);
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

const struct family pca8536_family = {
    .state_size = sizeof(struct pca8536),
    .power_on = reset,
    .reset = reset,
    .i2c_address = i2c_address,
    .begin = begin,
    .write = write,
    .peek = peek,
    .sent = sent,
    .end = end,
    .locate = locate,
    .registers = registers,
    .inspect = inspect,
    .package_pin = package_pin,
    .start_up = start_up,
    .set_pointer = set_pointer,
    .enable_advice = "send mode-settings with E set and PD clear (51h)",
    .chaining = CHAINS_CONTROL_BYTES,
};
