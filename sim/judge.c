/* What a reading of the meter means: for the liquid, and for the findings about the picture. */
#include "core/gpo.h"
#include "sim/board.h"
#include "sim/elements.h"
#include "support/quantity.h"

#include <math.h>

#define DC_LIMIT_VOLTS 0.05
#define DC_LIMIT_NS SECONDS(1)
#define FLICKER_HZ 30.0
#define PWM_BEAT_HZ 50.0
/* V_off of 3.3 V / 3 does not exceed a threshold of 1.1 V. */
#define THRESHOLD_SLACK_VOLTS 0.0005
/* Wire's buffer, which holds what follows the address. */
#define ARDUINO_BUFFER_BYTES 32

/* A condition is one finding for as long as the drive stays as it is. */
static bool is_news(struct device *device, enum finding_id id)
{
    const bool news = !bit(device->display.raised, id);
    device->display.raised |= UINT64_C(1) << id;
    return news;
}

static struct element_name name_of(const struct segsim_board *board, const struct device *device,
                                   unsigned com, unsigned seg)
{
    return element_pins(board,
                        (struct element){(uint8_t)device->index, (uint8_t)com, (uint8_t)seg});
}

static void follow_dc(struct cell *cell, double dc, int64_t now_ns)
{
    const int8_t sign = (int8_t)((dc > DC_LIMIT_VOLTS) - (dc < -DC_LIMIT_VOLTS));
    if (sign != cell->dc_sign)
        cell->dc_since_ns = now_ns;
    cell->dc_sign = sign;
    cell->dc = (float)dc;
}

static void update_cells(struct device *device, const struct readings *readings, int64_t now_ns)
{
    struct display *display = &device->display;
    int64_t oldest_dc_ns = NEVER;
    for (unsigned com = 0; com < device->chip.part->coms; com++) {
        const uint64_t wired = display_wired(device, com);
        for (unsigned seg = 0; seg < device->chip.part->segs; seg++) {
            struct cell *cell = &display->cells[com][seg];
            const struct reading reading = readings->at[com][seg];
            /* Slots are whole nanoseconds, so equal periods differ in the seventh digit. */
            if (fabs(reading.rms - cell->rms) > 1e-4) {
                cell->rms = (float)reading.rms;
                fade_towards(&cell->fade, &display->liquid, now_ns,
                             liquid_darkness(&display->liquid, reading.rms));
            }
            follow_dc(cell, bit(wired, seg) ? reading.dc : 0, now_ns);
            if (cell->dc_sign)
                oldest_dc_ns = earlier(oldest_dc_ns, cell->dc_since_ns);
        }
    }
    display->stressed &= oldest_dc_ns != NEVER;
    display->stress_ns =
        oldest_dc_ns == NEVER || display->stressed ? NEVER : oldest_dc_ns + DC_LIMIT_NS;
}

void judge_dc_stress(struct segsim_board *board, struct device *device)
{
    struct display *display = &device->display;
    display->stressed = true;
    display->stress_ns = NEVER;
    for (unsigned i = 0; i < MAX_COMS * MAX_SEGS; i++) {
        const unsigned com = i / MAX_SEGS;
        const unsigned seg = i % MAX_SEGS;
        const struct cell *cell = &display->cells[com][seg];
        if (!cell->dc_sign || board_now_ns(board) - cell->dc_since_ns < DC_LIMIT_NS)
            continue;
        board_warn(board, FINDING_DC_STRESS, device,
                   "%s has had %s DC for a second; more than 50 mV damages the liquid, so keep "
                   "the clock running evenly or disable the display",
                   name_of(board, device, com, seg).text, volts_name(cell->dc).text);
        return;
    }
}

/* One odd stop leaves a little charge. It takes a habit of them to add up to DC. */
static void judge_fragments(struct segsim_board *board, struct device *device)
{
    enum {
        HABIT = 4
    };
    struct meter *meter = &device->display.meter;
    const int64_t span_ns = board_now_ns(board) - meter->first_fragment_ns;
    if (meter->fragment_count == 0 || span_ns < DC_LIMIT_NS)
        return;
    for (unsigned i = 0; i < MAX_COMS * MAX_SEGS && meter->fragment_count >= HABIT; i++) {
        const double dc = meter->fragments.at[i / MAX_SEGS][i % MAX_SEGS].dc / (double)span_ns;
        if (fabs(dc) <= DC_LIMIT_VOLTS || !bit(display_wired(device, i / MAX_SEGS), i % MAX_SEGS))
            continue;
        board_warn(board, FINDING_DC_STRESS, device,
                   "%s has averaged %s DC for a second; the display is switched off or reset in "
                   "mid-frame again and again, so leave it on and change only the RAM",
                   name_of(board, device, i / MAX_SEGS, i % MAX_SEGS).text, volts_name(dc).text);
        break;
    }
    meter->fragment_count = 0;
}

static void judge_element(struct segsim_board *board, struct device *device,
                          const struct readings *readings, unsigned com, unsigned seg)
{
    const struct liquid *liquid = &device->display.liquid;
    const double rms = readings->at[com][seg].rms;
    if (!bit(readings->ever_on[com], seg) && rms > liquid->vth_off + THRESHOLD_SLACK_VOLTS &&
        is_news(device, FINDING_GHOSTING))
        board_warn(board, FINDING_GHOSTING, device,
                   "%s is off but has %s RMS, above the liquid's vth_off of %s; lower V_LCD or "
                   "check the bias",
                   name_of(board, device, com, seg).text, volts_name(rms).text,
                   volts_name(liquid->vth_off).text);
    if (bit(readings->always_on[com], seg) && rms < liquid->vth_on - THRESHOLD_SLACK_VOLTS &&
        is_news(device, FINDING_LOW_CONTRAST))
        board_warn(board, FINDING_LOW_CONTRAST, device,
                   "%s is on but has %s RMS, below the liquid's vth_on of %s; raise V_LCD or check "
                   "the mode and the bias",
                   name_of(board, device, com, seg).text, volts_name(rms).text,
                   volts_name(liquid->vth_on).text);
}

static const char *undefined_ram_advice(const struct chip *chip)
{
    if (chip->history.longest_transfer == ARDUINO_BUFFER_BYTES)
        return "the longest transfer had 32 bytes, where Arduino's Wire buffer cuts one short, so "
               "split the clear into several";
    if (chip->history.ram_was_written && chip->history.mux_at_first_write != chip->drive.mux)
        return "the RAM was written before the drive mode was set, and the mode decides how bytes "
               "fill it, so set the mode first";
    return "it is random at power-on, so write all of it before enabling the display";
}

/* Bits only ever become defined, so those undefined now were so for the whole period. */
static void judge_ram(struct segsim_board *board, struct device *device)
{
    const struct chip *chip = &device->chip;
    const struct scan shown = {.blink_second_half = device->display.blink_second_half};
    for (unsigned com = 0; com < MAX_COMS; com++) {
        const int row = scan_row(&shown, &chip->drive, scan_line_of_com(&chip->drive, com));
        if (row < 0 || !bit(chip->drive.coms, com))
            continue;
        const uint64_t undefined =
            display_wired(device, com) & chip->drive.segs & ~chip->defined[row];
        if (undefined && is_news(device, FINDING_UNDEFINED_RAM))
            board_warn(board, FINDING_UNDEFINED_RAM, device,
                       "the glass shows RAM that was never written, from %s on; %s",
                       name_of(board, device, com, (unsigned)__builtin_ctzll(undefined)).text,
                       undefined_ram_advice(chip));
    }
}

static void judge_mode(struct segsim_board *board, struct device *device)
{
    const struct display *display = &device->display;
    const struct drive *drive = &device->chip.drive;
    unsigned lines = 0;
    bool distinct = true;
    uint64_t segs = 0;
    for (unsigned com = 0; com < MAX_COMS; com++) {
        if (!bit(display->glass_coms, com))
            continue;
        distinct &= bit(drive->coms, com) && !bit(lines, scan_line_of_com(drive, com));
        lines |= 1U << scan_line_of_com(drive, com);
        segs |= display->wired[com];
    }
    if ((drive->mux != display->glass_mux || !distinct) && is_news(device, FINDING_MUX_MISMATCH))
        board_warn(board, FINDING_MUX_MISMATCH, device,
                   "%s drives %s, which does not fit the glass; its backplanes need %s",
                   device->name, mux_name(drive->mux), mux_name(display->glass_mux));
    else if ((segs & ~drive->segs) && is_news(device, FINDING_MUX_MISMATCH))
        board_warn(board, FINDING_MUX_MISMATCH, device,
                   "the glass is wired to SEG%d of %s, which is no segment output in this mode; "
                   "check the multiplex and GPO settings",
                   __builtin_ctzll(segs & ~drive->segs), device->name);
}

static void judge_rates(struct segsim_board *board, struct device *device)
{
    const struct drive *drive = &device->chip.drive;
    const double frame_hz = display_frame_hz(device);
    const double period_hz = frame_hz / drive_period_frames(drive);
    if (period_hz < FLICKER_HZ - 1e-3 && is_news(device, FINDING_FLICKER))
        board_warn(board, FINDING_FLICKER, device,
                   "the waveforms of %s repeat at %s, and below 30 Hz the eye sees it; raise the "
                   "frame rate%s",
                   device->name, hertz_name(period_hz).text,
                   drive->frame_inversion ? " or use line inversion" : "");

    bool pwm = false;
    for (unsigned channel = 0; channel < MAX_GPOS; channel++)
        pwm |= gpo_switches(&drive->gpo, channel);
    const double pwm_hz = pwm ? device_pwm_hz(device) : 0;
    const double nearest_hz = frame_hz * fmax(1, round(pwm_hz / frame_hz));
    if (pwm_hz > 0 && fabs(pwm_hz - nearest_hz) <= PWM_BEAT_HZ && is_news(device, FINDING_PWM_BEAT))
        board_warn(board, FINDING_PWM_BEAT, device,
                   "PWM at %s beats with the frame rate of %s; keep it more than 50 Hz from every "
                   "multiple of the frame rate",
                   hertz_name(pwm_hz).text, hertz_name(frame_hz).text);
    /* The PCA8536's Table 49 also counts multiples of the PWM rate, which its text does not. */
    else if (pwm_hz > 0 &&
             fabs(frame_hz - pwm_hz * fmax(1, round(frame_hz / pwm_hz))) <= PWM_BEAT_HZ &&
             is_news(device, FINDING_PWM_BEAT))
        board_remark(
            board, FINDING_PWM_BEAT, device,
            "a multiple of PWM at %s is within 50 Hz of the frame rate of %s; that may flicker too",
            hertz_name(pwm_hz).text, hertz_name(frame_hz).text);
}

static void judge_bias_supply(struct segsim_board *board, struct device *device)
{
    const struct chip *chip = &device->chip;
    const int32_t needed_uv = chip->part->ratings->vlcd_min_third_bias_uv;
    if (chip->drive.bias == BIAS_THIRD && chip->vlcd_uv < needed_uv &&
        is_news(device, FINDING_SUPPLY_RANGE))
        board_warn(board, FINDING_SUPPLY_RANGE, device,
                   "%s drives 1/3 bias from a V_LCD of %s; that bias needs %s", device->name,
                   volts_name(chip->vlcd_uv * 1e-6).text, volts_name(needed_uv * 1e-6).text);
}

static void judge_steady_period(struct segsim_board *board, struct device *device,
                                const struct readings *readings)
{
    struct display *display = &device->display;
    const struct meter_period *period = meter_last_period(&display->meter);
    bool any_on = false;
    if (display->glass_mux)
        judge_mode(board, device);
    for (unsigned com = 0; com < MAX_COMS; com++) {
        const uint64_t wired = display_wired(device, com) & device->chip.drive.segs;
        any_on |= (readings->ever_on[com] & wired) != 0;
        for (unsigned seg = 0; wired >> seg; seg++)
            if (bit(wired, seg))
                judge_element(board, device, readings, com, seg);
    }
    judge_ram(board, device);
    judge_rates(board, device);
    judge_bias_supply(board, device);
    if (any_on && !display->showcase_length_ns) {
        display->showcase_ns = period->start_ns;
        display->showcase_length_ns = period->end_ns - period->start_ns;
    }
}

void judge_reading(struct segsim_board *board, struct device *device)
{
    struct display *display = &device->display;
    struct readings readings;
    meter_read(&display->meter, &readings);
    update_cells(device, &readings, board_now_ns(board));
    judge_fragments(board, device);
    /* Modes on the way to the final one, and those of power-on noise, are nobody's mistake. */
    if (meter_last_period(&display->meter) && display->steady && device->chip.drive.enabled &&
        device->chip.was_reset)
        judge_steady_period(board, device, &readings);
}

/* At the end of the run, since firmware may well pass through such a state. */
void judge_blank_glass(struct segsim_board *board, struct device *device)
{
    struct readings readings;
    uint64_t on_glass = 0;
    unsigned first_com = MAX_COMS;
    meter_read(&device->display.meter, &readings);
    for (unsigned com = device->chip.drive.mux; com-- > 0;) {
        on_glass |= readings.ever_on[com] & display_wired(device, com);
        first_com = readings.ever_on[com] & device->chip.drive.segs ? com : first_com;
    }
    if (on_glass || first_com == MAX_COMS || !device->display.glass_mux)
        return;
    const int seg = __builtin_ctzll(readings.ever_on[first_com] & device->chip.drive.segs);
    board_remark(board, FINDING_OFF_GLASS, device,
                 "the glass was blank when the run ended; only elements that it lacks are on, such "
                 "as %s, so check the firmware's map against the glass's table",
                 name_of(board, device, first_com, (unsigned)seg).text);
}
