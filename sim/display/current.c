#include "sim/display/current.h"

#include "waveforms/sample.h"

#include <math.h>

/* A state for which the data sheet has no figure counts as running. */
static enum idd_state idd_state_of(const struct chip *chip)
{
    const struct drive *drive = &chip->drive;
    /* PWM may run the oscillator beside an external clock. */
    const bool is_external = drive->source == SOURCE_PIN && !drive->oscillator_millihz;
    const bool applies[IDD_STATE_COUNT] = {
        [IDD_POWER_DOWN] = drive->source == SOURCE_NONE && drive->gpo.source == SOURCE_NONE,
        [IDD_DISPLAY_OFF] = !drive->enabled,
        [IDD_SLOW_CLOCK] = drive->has_slow_clock,
        [IDD_EXTERNAL_CLOCK] = is_external && drive->gpo.source == SOURCE_NONE,
        [IDD_EXTERNAL_PWM] = is_external,
    };
    for (unsigned state = 0; state < IDD_STATE_COUNT; state++)
        if (applies[state] && chip->part->ratings->idd[state].at_3v_na)
            return (enum idd_state)state;
    return IDD_RUNNING;
}

double current_idd(const struct chip *chip)
{
    if (!chip->powered)
        return 0;
    const struct idd_figure figure = chip->part->ratings->idd[idd_state_of(chip)];
    const double na_per_volt = figure.at_5v_na ? (figure.at_5v_na - figure.at_3v_na) / 2.0 : 0;
    return fmax(0, figure.at_3v_na + na_per_volt * (chip->vdd_uv * 1e-6 - 3)) * 1e-9;
}

double current_unloaded_lcd(const struct chip *chip)
{
    const struct ratings *ratings = chip->part->ratings;
    const struct drive *drive = &chip->drive;
    if (chip->vlcd_uv == 0)
        return 0;
    if (!drive->enabled)
        return ratings->idle_na * 1e-9;
    const double amperes = (ratings->active_na + (drive->boost ? ratings->boost_na : 0)) * 1e-9 *
                           (100 + drive->extra_current_percent) / 100;
    if (!ratings->half_bias_na || drive->bias > BIAS_HALF)
        return amperes;
    return drive->bias == BIAS_HALF ? amperes * ratings->half_bias_na / ratings->active_na : 0;
}

static struct glass_load load_of(const struct chip *chip, const uint64_t wired[MAX_COMS])
{
    const struct drive *drive = &chip->drive;
    struct glass_load load = {.enabled = drive->enabled,
                              .mux = drive->mux,
                              .bias = drive->bias,
                              .seg_off_lift = drive->seg_off_lift,
                              .frame_inversion = drive->frame_inversion,
                              .dead_lines = drive->dead_lines,
                              .segs = (int64_t)drive->segs,
                              .coms = drive->coms,
                              .vlcd_uv = chip->vlcd_uv};
    memcpy(load.wired, wired, sizeof load.wired);
    for (unsigned half = 0; half < 2 && drive->enabled; half++) {
        const struct scan scan = {.blink_second_half = half && drive->blink_frames};
        for (unsigned line = 0; line < drive->mux; line++)
            load.on[half][line] = scan_pixels(&scan, drive, chip->ram, line);
    }
    return load;
}

/*
 * The charge of one steady drive period, for each farad of an element. Charge that flows back into
 * the chip counts as lost. The change from one picture to the next is left out, and the chips of a
 * cascade are taken to be in step.
 */
static double period_volts(const struct drive *drive, const struct glass_load *load, unsigned half)
{
    const unsigned frame_slots = drive_frame_slots(drive);
    struct scan scan = {.latch = load->on[half][0]};
    struct sample now = {.com_vlcd_uv = (int32_t)load->vlcd_uv,
                         .seg_vlcd_uv = (int32_t)load->vlcd_uv};
    double volts = 0;
    scan_levels(&scan, drive, &now.levels);
    while (drive->enabled && scan.frame < drive_period_frames(drive)) {
        const struct sample before = now;
        if (++scan.slot == frame_slots) {
            scan.slot = 0;
            scan.frame++;
        }
        scan.latch = load->on[half][scan_line(&scan, drive)];
        scan_levels(&scan, drive, &now.levels);
        if (!sample_equal(&before, &now))
            volts += sample_sourced_charge(&before, &now, load->wired);
    }
    return volts;
}

static void follow_load(struct charge_counter *counter, const struct chip *chip,
                        const uint64_t wired[MAX_COMS])
{
    const struct glass_load load = load_of(chip, wired);
    if (memcmp(&load, &counter->load, sizeof load) == 0)
        return;
    counter->load = load;
    counter->period_volts[0] = period_volts(&chip->drive, &load, 0);
    counter->period_volts[1] =
        chip->drive.blink_frames ? period_volts(&chip->drive, &load, 1) : counter->period_volts[0];
}

static bool draws_equal(const struct current_draw *a, const struct current_draw *b)
{
    return a->amperes == b->amperes && a->cycle_coulombs[0] == b->cycle_coulombs[0] &&
           a->cycle_coulombs[1] == b->cycle_coulombs[1] && a->millihz == b->millihz &&
           a->blink_cycles == b->blink_cycles && a->blink_origin == b->blink_origin;
}

void charge_follow(struct charge_counter *counter, const struct chip *chip,
                   const uint64_t wired[MAX_COMS], double element_farads)
{
    const struct drive *drive = &chip->drive;
    const struct scan *scan = &chip->scan;
    const double farads = element_farads / (drive->frame_cycles * drive_period_frames(drive));
    const int64_t blinked_frames = scan->frame - scan->blink_start;
    follow_load(counter, chip, wired);
    const struct current_draw draw = {
        current_idd(chip) + current_unloaded_lcd(chip),
        {counter->period_volts[0] * farads, counter->period_volts[1] * farads},
        clock_millihz(&scan->counter.clock),
        (int64_t)drive->blink_frames * drive->frame_cycles,
        drive->blink_frames ? scan->frame_start - blinked_frames * drive->frame_cycles : 0,
    };
    if (draws_equal(&draw, &counter->draw))
        return;
    counter->coulombs = charge_coulombs(counter, chip);
    counter->draw = draw;
    counter->since_ns = chip_now_ns(chip);
    counter->since_cycle = chip_cycles(chip);
}

/* How many of the first so many cycles of blinking lie in second halves. */
static double second_half_cycles(const struct current_draw *draw, double cycles)
{
    const double half = (double)draw->blink_cycles;
    const double blinks = floor(cycles / (2 * half));
    return blinks * half + fmax(0, cycles - (2 * blinks + 1) * half);
}

double charge_coulombs(const struct charge_counter *counter, const struct chip *chip)
{
    const struct current_draw *draw = &counter->draw;
    const double seconds = (double)(chip_now_ns(chip) - counter->since_ns) * 1e-9;
    const double cycles = draw->millihz ? seconds * (double)draw->millihz * 1e-3
                                        : (double)(chip_cycles(chip) - counter->since_cycle);
    double second = 0;
    if (draw->blink_cycles) {
        const double from = (double)(counter->since_cycle - draw->blink_origin);
        second = second_half_cycles(draw, from + cycles) - second_half_cycles(draw, from);
    }
    return counter->coulombs + draw->amperes * seconds +
           (cycles - second) * draw->cycle_coulombs[0] + second * draw->cycle_coulombs[1];
}
