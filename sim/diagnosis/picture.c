#include "sim/diagnosis/picture.h"

#include "core/gpo.h"
#include "sim/chips/sequence.h"
#include "sim/display/intent.h"
#include "sim/display/lookahead.h"
#include "support/quantity.h"

#include <math.h>
#include <stdlib.h>

#define FLICKER_HZ 30.0
/* The slowest frame rate that Rohm recommends, in frame inversion too (BU9796A page 13). */
#define SLOWEST_OFFERED_HZ 50.0
#define PWM_BEAT_HZ 50.0
/* So that rounding does not put a V_off of 3.3 V / 3 above a threshold of 1.1 V. */
#define THRESHOLD_SLACK_VOLTS 0.0005

/* What is checked: a chip's display, or a copy of it that has run ahead. */
struct picture_case {
    struct picture_checker *checker;
    struct findings *findings;
    const struct chip *chip;
    const struct display *display;
};

static struct picture_case case_of(struct picture_checker *checker, const struct display *display)
{
    return (struct picture_case){checker, checker->findings,
                                 checker->scene->chips->at[display->chip->index], display};
}

/* True only at the first call for this id since the drive settings last changed. */
static bool is_first_time(const struct picture_case *at, enum finding_id id)
{
    const unsigned index = at->chip->index;
    const uint64_t epoch = at->checker->scene->displays[index]->epoch;
    const uint64_t ids =
        at->checker->raised[index].epoch == epoch ? at->checker->raised[index].ids : 0;
    at->checker->raised[index].epoch = epoch;
    at->checker->raised[index].ids = ids | UINT64_C(1) << id;
    return !bit(ids, id);
}

/* A macro, so that the values of the message are formatted only when it is raised. */
#define WARN_ONCE(at, id, ...)                                                                     \
    (is_first_time(at, id) ? findings_warn((at)->findings, id, (at)->chip, __VA_ARGS__) : (void)0)

static struct element_name name_of(const struct picture_case *at, unsigned com, unsigned seg)
{
    return element_pins(at->checker->scene->chips,
                        (struct element){(uint8_t)at->chip->index, (uint8_t)com, (uint8_t)seg});
}

static void take_stress(void *checker, const struct display *display,
                        const struct dc_stress *stress)
{
    const struct picture_case stressed = case_of(checker, display);
    const struct picture_case *at = &stressed;
    const struct element_name name = name_of(at, stress->com, stress->seg);
    if (stress->from_stops)
        findings_warn(at->findings, FINDING_DC_STRESS, at->chip,
                      "%s averages %s DC over a second; the display is switched off or reset in "
                      "mid-frame again and again, so leave it on and change only the RAM",
                      name.text, volts_name(stress->volts).text);
    else if (chip_grounds_coms(display->chip))
        WARN_ONCE(
            at, FINDING_DC_STRESS,
            "%s has had %s DC for a second, since %s holds COM1 to COM3 at V_SS while its "
            "display is off; ground its V_LCD pin, so that vlcd equals vdd, or blank it with APCTL",
            name.text, volts_name(stress->volts).text, at->chip->name);
    else
        WARN_ONCE(at, FINDING_DC_STRESS,
                  "%s has had %s DC for a second; more than 50 mV damages the liquid, so keep "
                  "the clock running evenly, and enable or disable all chips of a glass together",
                  name.text, volts_name(stress->volts).text);
}

/* If COMs and SEGs come from chips with different frame rates, changing V_LCD will not help. */
static const char *contrast_advice(const struct picture_case *at, const char *usual)
{
    struct display *const *displays = at->checker->scene->displays;
    const double coms_hz = display_frame_hz(displays[at->display->wiring.backplanes->index]);
    const double segs_hz = display_frame_hz(displays[at->chip->index]);
    return coms_hz > 0 && segs_hz > 0 && fabs(coms_hz - segs_hz) > 1e-3 * coms_hz
               ? "its COM and its SEG come from chips with different frame rates, so give the "
                 "chips of a glass one clock and one mode"
               : usual;
}

static void check_contrast(const struct picture_case *at, const struct readings *readings,
                           unsigned com, unsigned seg)
{
    const struct liquid *liquid = &at->display->liquid;
    const double rms = readings->at[com][seg].rms;
    if (!bit(readings->ever_on[com], seg) && rms > liquid->vth_off + THRESHOLD_SLACK_VOLTS)
        WARN_ONCE(
            at, FINDING_GHOSTING, "%s is off but has %s RMS, above the liquid's vth_off of %s; %s",
            name_of(at, com, seg).text, volts_name(rms).text, volts_name(liquid->vth_off).text,
            contrast_advice(at, "lower V_LCD or check the bias"));
    if (bit(readings->always_on[com], seg) && rms < liquid->vth_on - THRESHOLD_SLACK_VOLTS)
        WARN_ONCE(at, FINDING_LOW_CONTRAST,
                  "%s is on but has %s RMS, below the liquid's vth_on of %s; %s",
                  name_of(at, com, seg).text, volts_name(rms).text, volts_name(liquid->vth_on).text,
                  contrast_advice(at, "raise V_LCD or check the mode and the bias"));
}

static const char *undefined_ram_advice(const struct chip *chip)
{
    const struct drive *drive = &chip->drive;
    if (chip->history.ram_was_written && chip->history.mux_at_first_write != drive->mux)
        return "the RAM was written before the drive mode was set, and the mode decides how bytes "
               "fill it, so set the mode first";
    if (drive->has_banks && chip->defined[drive->first_row ^ 2] && !chip->defined[drive->first_row])
        return "the data went to the bank that is not shown, so give bank-select the same I and O";
    return "it is random at power-on, so write all of it before enabling the display";
}

/* With no glass given, firmware that has written whole columns may have a glass on those alone. */
static bool may_be_unused(const struct display *display, uint64_t undefined)
{
    const struct chip *chip = display->chip;
    const uint64_t written = chip->defined[chip->drive.first_row];
    return display->wiring.is_grid && written &&
           chip->history.longest_transfer != SHORT_TRANSFER_BYTES &&
           chip->history.mux_at_first_write == chip->drive.mux &&
           (chip->drive.mux == 3 || !(undefined & written));
}

/* Bits only ever become defined, so those undefined now were so for the whole period. */
static void check_ram(const struct picture_case *at)
{
    const struct chip *chip = at->chip;
    const struct scan shown = {.blink_second_half = at->display->blink_second_half};
    uint64_t unused = 0;
    for (unsigned com = 0; com < MAX_COMS; com++) {
        const int row = scan_row(&shown, &chip->drive, scan_line_of_com(&chip->drive, com));
        if (row < 0 || !bit(chip->drive.coms, com))
            continue;
        const uint64_t undefined =
            display_wired(at->display, com) & chip->drive.segs & ~chip->defined[row];
        if (undefined && may_be_unused(at->display, undefined))
            unused |= undefined;
        else if (undefined)
            WARN_ONCE(at, FINDING_UNDEFINED_RAM,
                      "the glass shows RAM that was never written, from %s on; %s",
                      name_of(at, com, (unsigned)__builtin_ctzll(undefined)).text,
                      undefined_ram_advice(chip));
    }
    if (unused && is_first_time(at, FINDING_UNDEFINED_RAM))
        findings_remark(
            at->findings, FINDING_UNDEFINED_RAM, at->chip,
            "RAM of %s that was never written is shown, from SEG%d on; that does no harm if the "
            "glass is not wired there, so name the glass with --glass or 'glass'",
            chip->name, __builtin_ctzll(unused));
}

static void check_mode(const struct picture_case *at)
{
    const struct display *display = at->display;
    const struct drive *drive = &at->chip->drive;
    unsigned lines = 0;
    bool distinct = true;
    uint64_t segs = 0;
    for (unsigned com = 0; com < MAX_COMS; com++) {
        if (!bit(display->wiring.coms, com))
            continue;
        distinct &=
            bit(drive->coms | drive->open_coms, com) && !bit(lines, scan_line_of_com(drive, com));
        lines |= 1U << scan_line_of_com(drive, com);
        segs |= display->wiring.segs[com] & ~drive->open_segs;
    }
    if (drive->mux != wiring_fitting_mux(&display->wiring, drive->mux) || !distinct)
        WARN_ONCE(at, FINDING_MUX_MISMATCH,
                  "%s drives %s, which does not fit the glass; its backplanes need %s",
                  at->chip->name, mux_name(drive->mux), mux_name(display->wiring.mux));
    else if (segs & ~drive->segs)
        WARN_ONCE(at, FINDING_MUX_MISMATCH,
                  "the glass is wired to SEG%d of %s, which is no segment output in this mode or "
                  "package; check the multiplex and GPO settings",
                  __builtin_ctzll(segs & ~drive->segs), at->chip->name);
}

static void check_rates(const struct picture_case *at)
{
    const struct drive *drive = &at->chip->drive;
    const double frame_hz = display_frame_hz(at->display);
    const bool by_frame = at->chip->part->ratings->flickers_by_frame;
    const double period_hz = frame_hz / (by_frame ? 1 : drive_period_frames(drive));
    const bool is_offered = at->chip->part->ratings->offers_slow_rates &&
                            (drive->source == SOURCE_OSCILLATOR || frame_hz >= SLOWEST_OFFERED_HZ);
    if (period_hz < FLICKER_HZ - 1e-3 && !is_offered)
        WARN_ONCE(at, FINDING_FLICKER,
                  "the %s of %s repeat at %s, and below 30 Hz the eye sees it; raise the "
                  "frame rate%s",
                  by_frame ? "frames" : "waveforms", at->chip->name, hertz_name(period_hz).text,
                  drive->frame_inversion && !by_frame ? " or use line inversion" : "");

    bool pwm = false;
    for (unsigned channel = 0; channel < MAX_GPOS; channel++)
        pwm |= gpo_switches(&drive->gpo, channel);
    const double pwm_hz = pwm ? chip_pwm_hz(at->chip) : 0;
    const double nearest_hz = frame_hz * fmax(1, round(pwm_hz / frame_hz));
    if (pwm_hz > 0 && fabs(pwm_hz - nearest_hz) <= PWM_BEAT_HZ)
        WARN_ONCE(at, FINDING_PWM_BEAT,
                  "PWM at %s beats with the frame rate of %s; keep it more than 50 Hz from every "
                  "multiple of the frame rate",
                  hertz_name(pwm_hz).text, hertz_name(frame_hz).text);
    /* The PCA8536's Table 49 also counts multiples of the PWM rate, which its text does not. */
    else if (pwm_hz > 0 &&
             fabs(frame_hz - pwm_hz * fmax(1, round(frame_hz / pwm_hz))) <= PWM_BEAT_HZ &&
             is_first_time(at, FINDING_PWM_BEAT))
        findings_remark(
            at->findings, FINDING_PWM_BEAT, at->chip,
            "a multiple of PWM at %s is within 50 Hz of the frame rate of %s; that may flicker too",
            hertz_name(pwm_hz).text, hertz_name(frame_hz).text);
}

static void check_bias_supply(const struct picture_case *at)
{
    const struct chip *chip = at->chip;
    const int32_t needed_uv = chip->part->ratings->vlcd_min_third_bias_uv;
    if (chip->drive.bias == BIAS_THIRD && chip->vlcd_uv < needed_uv)
        WARN_ONCE(at, FINDING_SUPPLY_RANGE,
                  "%s drives 1/3 bias from a V_LCD of %s; that bias needs %s", at->chip->name,
                  volts_name(chip->vlcd_uv * 1e-6).text, volts_name(needed_uv * 1e-6).text);
    if (chip->vlcd_uv < chip->drive.high_power_min_uv)
        WARN_ONCE(at, FINDING_SUPPLY_RANGE,
                  "%s is in high power mode with a V_LCD of %s; that mode needs %s", at->chip->name,
                  volts_name(chip->vlcd_uv * 1e-6).text,
                  volts_name(chip->drive.high_power_min_uv * 1e-6).text);
}

static void take_readings(void *checker, const struct display *display,
                          const struct readings *readings)
{
    const struct picture_case measured = case_of(checker, display);
    const struct picture_case *at = &measured;
    const struct chip *chip = at->chip;
    const bool whole = meter_reads_a_period(&at->display->meter);
    /* Passing modes during set-up, and the random ones after power-on, are not mistakes. */
    if (!chip->drive.enabled || !chip->was_reset || !display_has_shown_its_mode(at->display))
        return;
    if (chip->drive.mode_is_unset)
        WARN_ONCE(at, FINDING_NOT_RESET,
                  "%s is on, but its duty and bias were never set, and its data sheet gives no "
                  "default; send BIAS & COM, such as 29h for 1:4 with 1/3 bias",
                  chip->name);
    if (at->display->wiring.mux)
        check_mode(at);
    for (unsigned com = 0; whole && com < MAX_COMS; com++) {
        const uint64_t wired = display_wired(display, com) & chip->drive.segs;
        for (unsigned seg = 0; wired >> seg; seg++)
            if (bit(wired, seg))
                check_contrast(at, readings, com, seg);
    }
    check_ram(at);
    if (whole && !at->checker->rate_is_guessed)
        check_rates(at);
    check_bias_supply(at);
}

void picture_checker_init(struct picture_checker *checker, const struct scene *scene,
                          struct findings *findings)
{
    *checker = (struct picture_checker){
        {checker, .measured = take_readings, .stressed = take_stress}, scene, .findings = findings};
}

void picture_checker_predict(struct picture_checker *checker, unsigned chip)
{
    struct display *display = checker->scene->displays[chip];
    struct lookahead *lookahead = lookahead_new(display);
    checker->findings->out_of_memory |= !lookahead;
    if (!lookahead)
        return;
    events_listen(&lookahead->events, &checker->listener);
    checker->rate_is_guessed = lookahead->rate_is_guessed;
    checker->findings->predicting = true;
    lookahead_run_out(lookahead);
    checker->findings->predicting = checker->rate_is_guessed = false;
    free(lookahead);
}

bool picture_checker_still_finds(const struct picture_checker *checker, unsigned chip,
                                 enum finding_id id)
{
    const struct display *display = checker->scene->displays[chip];
    uint64_t shown[MAX_COMS];
    uint64_t undefined = 0;
    intent_shown_bits(display, display->chip->drive.first_row, shown);
    for (unsigned row = 0; row < MAX_COMS; row++)
        undefined |= shown[row] & ~display->chip->defined[row];
    return checker->raised[chip].epoch == display->epoch && bit(checker->raised[chip].ids, id) &&
           (id != FINDING_UNDEFINED_RAM || undefined);
}
