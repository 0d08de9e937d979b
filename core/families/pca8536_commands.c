/* Sections and tables are those of the PCA8536 data sheet, revision 3. */
#include "core/families/pca8536_commands.h"

enum {
    OSCILLATOR_HZ = 230000,
    INTERMEDIATE_HZ = 9600,
    FRAME_CYCLES = 48, /* of the intermediate clock, in every mode */
    OTP_REFRESH_MS = 30,
};

/* Tables 21 and 23. */
static const uint8_t q_of_fd[] = {80, 68, 60, 53, 48, 44, 40, 37, 34, 32, 30, 28,
                                  27, 25, 24, 23, 22, 21, 20, 19, 18, 17, 16};
static const uint8_t p_of_fp[] = {30, 26, 22, 20, 18, 16, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6};

/* Table 44. At 230 kHz a half period is 2 us, so the 33 us can only be meant for EFR = 0. */
static const struct clock_limits slow_clock = CLOCK_LIMITS(0, 250000, MICROSECONDS(33));
static const struct clock_limits fast_clock = CLOCK_LIMITS(0, 250000, 0);

/* With EFR = 0 an external clock is the intermediate clock itself (Table 15). */
static bool bypasses_prescaler(const struct pca8536_settings *s)
{
    return s->osc && !s->efr;
}

/* Table 17. In power-down a PWM output falls back to its static bit (Table 9). */
static struct gpo_settings gpo_of(const struct pca8536_settings *s)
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
static enum clk_pin oscclk_of(const struct pca8536_settings *s)
{
    if (s->osc || !s->coe)
        return CLK_INPUT;
    return s->pd ? CLK_HIGH : CLK_OUTPUT;
}

void pca8536_update_drive(struct chip *chip)
{
    const struct pca8536_settings *s = settings_of(chip);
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
void pca8536_reset(struct chip *chip)
{
    *settings_of(chip) = (struct pca8536_settings){.fd = 0x0E, .fp = 0x7};
    pca8536_update_drive(chip);
}

/* Section 7.1.2. The refresh is counted in clock cycles, so it waits while there are none. */
enum pca8536_otp pca8536_otp_state(const struct chip *chip)
{
    const struct pca8536_settings *s = settings_of(chip);
    return s->otp == OTP_PENDING && chip_cycles(chip) >= s->otp_done_cycle ? OTP_DONE : s->otp;
}

static void start_otp_refresh(struct chip *chip)
{
    struct pca8536_settings *s = settings_of(chip);
    const int64_t hz = bypasses_prescaler(s) ? INTERMEDIATE_HZ : OSCILLATOR_HZ;
    s->otp = OTP_PENDING;
    s->otp_done_cycle = chip_cycles(chip) + hz * OTP_REFRESH_MS / 1000;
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
    struct pca8536_settings *s = settings_of(chip);
    if (bit(byte, 1) && !s->pd && pca8536_otp_state(chip) == OTP_PENDING &&
        chip->observer->resolution_ns < MILLISECONDS(OTP_REFRESH_MS))
        CHIP_NOTE(chip, FINDING_BUSY,
                  "%c was powered down during its OTP refresh; allow the refresh 30 ms");
    /* Section 7.1.4.3. */
    if (chip->drive.enabled && bit(byte, 1) && bit(byte, 0))
        CHIP_NOTE(chip, FINDING_COMMAND_ORDER,
                  "%c was powered down with E still set; clear E before PD is set, or the glass "
                  "may show artefacts");
    if (s->e && s->bps != bit(byte, 3))
        CHIP_NOTE(chip, FINDING_MUX_MISMATCH,
                  "%c swapped its backplanes with the display on; set BPS before E");
    s->bps = bit(byte, 3);
    s->inv = bit(byte, 2);
    s->pd = bit(byte, 1);
    s->e = bit(byte, 0);
    CHIP_EXPLAIN(chip, "mode-settings: BPS=%d INV=%{line|frame} PD=%d E=%d", s->bps, s->inv, s->pd,
                 s->e);
    if (s->e && !s->pd && s->otp == OTP_NOT_REQUESTED)
        CHIP_WARN(chip, FINDING_OTP_MISSING,
                  "%c was enabled without OTP-refresh, so its frame rate is uncalibrated; send F0h "
                  "after each reset");
}

static void oscillator_control(struct chip *chip, uint8_t byte)
{
    struct pca8536_settings *s = settings_of(chip);
    const bool bypassed = bypasses_prescaler(s);
    s->efr = bit(byte, 2);
    s->coe = bit(byte, 1);
    s->osc = bit(byte, 0);
    CHIP_EXPLAIN(chip, "oscillator-control: EFR=%{9.6 kHz|230 kHz} COE=%d OSC=%{internal|external}",
                 s->efr, s->coe, s->osc);
    if (bypassed != bypasses_prescaler(s) && pca8536_otp_state(chip) == OTP_PENDING)
        start_otp_refresh(chip);
}

static void gpo_output_config(struct chip *chip, uint8_t byte)
{
    struct pca8536_settings *s = settings_of(chip);
    const unsigned first = 2 * bits(byte, 5, 4);
    s->gpm[first] = (uint8_t)bits(byte, 1, 0);
    s->gpm[first + 1] = (uint8_t)bits(byte, 3, 2);
    CHIP_EXPLAIN(chip, "GPO-output-config: GPM%d=%{LCD|LCD|static|PWM} GPM%d=%{LCD|LCD|static|PWM}",
                 first, s->gpm[first], first + 1, s->gpm[first + 1]);
}

static void set_mux_mode(struct chip *chip, uint8_t byte)
{
    struct pca8536_settings *s = settings_of(chip);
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
        CHIP_WARN(chip, FINDING_UNKNOWN_COMMAND,
                  "frame-frequency-LCD %x was ignored; FD goes up to 22, which is 36h", byte);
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
    struct pca8536_settings *s = settings_of(chip);
    const unsigned first = bit(byte, 3) ? 3 : 0;
    s->gpo = (uint8_t)((s->gpo & ~(7U << first)) | bits(byte, 2, 0) << first);
    CHIP_EXPLAIN(chip, "GPO-static-data: GPO%{0|3}=%d GPO%{1|4}=%d GPO%{2|5}=%d", first > 0,
                 bit(byte, 0), first > 0, bit(byte, 1), first > 0, bit(byte, 2));
}

static void load_data_pointer_lcd(struct chip *chip, uint8_t byte)
{
    struct pca8536_settings *s = settings_of(chip);
    const unsigned dp = bits(byte, 5, 0);
    CHIP_EXPLAIN(chip, "load-data-pointer-LCD: DP=%d", dp);
    s->dp_invalid = dp >= columns_of(s);
    s->dp_unknown = false;
    s->dp_row = 0;
    ((struct pca8536 *)chip->decoder)->pointer_is_fresh = true;
    if (!s->dp_invalid)
        s->dp = (uint8_t)dp;
    else
        CHIP_WARN(chip, FINDING_POINTER_RANGE,
                  "load-data-pointer-LCD gave column %d, so %c drops RAM data until a valid one; "
                  "in 1:%d its columns are 0 to %d",
                  dp, mux_of(s), columns_of(s) - 1);
}

static void load_data_pointer_pwm(struct chip *chip, uint8_t byte)
{
    struct pca8536_settings *s = settings_of(chip);
    const unsigned pp = bits(byte, 2, 0);
    CHIP_EXPLAIN(chip, "load-data-pointer-PWM: PP=%d", pp);
    s->pp_invalid = pp >= MAX_GPOS;
    if (!s->pp_invalid)
        s->pp = (uint8_t)pp;
    else
        CHIP_WARN(chip, FINDING_POINTER_RANGE,
                  "load-data-pointer-PWM gave channel %d, so %c drops PWM data until a valid one; "
                  "its channels are 0 to 5",
                  pp);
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

void pca8536_run_command(struct chip *chip, uint8_t byte)
{
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if ((byte & commands[i].mask) == commands[i].opcode &&
            (chip->part->gpos || !commands[i].is_for_gpos)) {
            commands[i].run(chip, byte);
            /* The pointer is loaded before most data, and has no effect on the outputs. */
            if (commands[i].run != load_data_pointer_lcd)
                pca8536_update_drive(chip);
            return;
        }
    }
    CHIP_EXPLAIN(chip, "not a command");
    CHIP_WARN(chip, FINDING_UNKNOWN_COMMAND,
              "%x is not a command of %c; if it is data, its control byte must be 20h for RAM or "
              "40h for PWM",
              byte);
}
