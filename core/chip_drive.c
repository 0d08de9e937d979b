/* Applies a decoder's settings to the oscillator, the CLK and SYNC pins, and the scan. */
#include "core/chip.h"

/* How long an enabled display may wait for an external clock to begin. */
#define CLOCK_GRACE_NS MILLISECONDS(10)
/* Single edges count as a clock until this long, or four periods, after the last one. */
#define EDGE_GRACE_NS MILLISECONDS(50)
/* A frame at the slowest clock that a part with SYNC allows. */
#define SYNC_GRACE_NS MILLISECONDS(25)

/* The frame that `sync_cycle` counts in. */
#define SYNC_FRAME_CYCLES 24

static const struct clock stopped;
/* PCF8562 Table 18. */
static const struct limit sync_low =
    LIMIT(MICROSECONDS(1), "SYNC low time t_SYNC_NL", "hold SYNC low for longer");

static const struct clock *clock_of(const struct chip *chip, enum clock_source source)
{
    if (source == SOURCE_OSCILLATOR)
        return &chip->oscillator;
    return source == SOURCE_PIN ? &chip->clk.clock : &stopped;
}

static void tune_oscillator(struct chip *chip)
{
    const int64_t *corners = chip->part->ratings->oscillator;
    int64_t millihz = chip->drive.oscillator_millihz;
    if (corners[CORNER_TYPICAL])
        millihz = millihz * corners[chip->options[OPTION_CORNER]] / corners[CORNER_TYPICAL];
    if (millihz != chip->oscillator.source_millihz)
        chip->oscillator = clock_start(chip_now_ns(chip), millihz);
}

/* Registers that are still power-on noise may enable anything; that is not the firmware's doing. */
static bool needs_external_clock(const struct chip *chip)
{
    const struct drive *drive = &chip->drive;
    return chip->was_reset && chip->last_frame_ends_ns == NEVER &&
           ((drive->enabled && drive->source == SOURCE_PIN) || drive->gpo.source == SOURCE_PIN);
}

static void check_frequency(const struct chip *chip, int64_t slowest_millihz,
                            int64_t fastest_millihz)
{
    const struct clock_limits *limits = chip->drive.clock_limits;
    if (slowest_millihz > limits->max_millihz)
        CHIP_WARN(chip, FINDING_BUS_TIMING,
                  "the external clock f_clk(ext) was %f; %c allows at most %f", slowest_millihz,
                  limits->max_millihz);
    else if (fastest_millihz < limits->min_millihz)
        CHIP_WARN(chip, FINDING_BUS_TIMING,
                  "the external clock f_clk(ext) was %f; %c needs at least %f", fastest_millihz,
                  limits->min_millihz);
}

static void check_periodic_clock(const struct chip *chip)
{
    const struct clock *clock = &chip->clk.clock;
    const int64_t rises_ns = clock_cycle_ns(clock, 1);
    const int64_t falls_ns = clock_next_edge_ns(clock, rises_ns);
    const int64_t now_ns = chip_now_ns(chip);
    const int64_t slot_ns = clock_cycle_ns(clock, chip->scan.slot_cycles) - clock->origin_ns;
    /* The meter would find this DC only after a whole drive period, which may take minutes. */
    if (slot_ns >= SECONDS(1) && chip->drive.enabled)
        CHIP_WARN(chip, FINDING_DC_STRESS,
                  "with a clock of %f, each level of %c lasts %t; the glass sees that as DC",
                  clock_millihz(clock), slot_ns);
    check_frequency(chip, clock_millihz(clock), clock_millihz(clock));
    chip_check(chip, &chip->drive.clock_limits->high, now_ns - (falls_ns - rises_ns));
    chip_check(chip, &chip->drive.clock_limits->low,
               now_ns - (clock_cycle_ns(clock, 2) - falls_ns));
}

static void watch_external_clock(struct chip *chip)
{
    struct clock_input *clk = &chip->clk;
    if (needs_external_clock(chip) && clock_runs(&clk->clock))
        check_periodic_clock(chip);
    if (clk->has_edges)
        return;
    const bool missing = needs_external_clock(chip) && !clock_runs(&clk->clock);
    clk->overdue_ns = missing ? chip_now_ns(chip) + CLOCK_GRACE_NS : NEVER;
}

static void report_missing_clock(struct chip *chip)
{
    chip->clk.overdue_ns = NEVER;
    chip->clk.has_edges = false;
    chip->observer->outputs_changed = true;
    if (needs_external_clock(chip))
        CHIP_WARN(chip, FINDING_NO_CLOCK,
                  "%c %{has PWM|is enabled} on an external clock, but CLK stands still; supply a "
                  "clock or use the internal oscillator%{|, or the glass sees DC}",
                  chip->drive.enabled, chip->drive.enabled);
}

void chip_check_clocking(struct chip *chip, int64_t time_ns)
{
    /* When `time_ns` lies in the future, single edges are assumed to keep coming. */
    if (chip->clk.overdue_ns <= (chip->clk.has_edges ? chip_now_ns(chip) : time_ns))
        report_missing_clock(chip);
    if (chip->sync_overdue_ns > time_ns)
        return;
    chip->sync_overdue_ns = NEVER;
    if (chip->powered)
        CHIP_WARN(chip, FINDING_BUS_STUCK,
                  "SYNC of %c is held low; it is an open-drain line that the chips pulse once a "
                  "frame, so leave it open or let it go after a pulse");
}

static void connect_counters(struct chip *chip)
{
    const int64_t now_ns = chip_now_ns(chip);
    counter_connect(&chip->scan.counter, clock_of(chip, chip->drive.source), now_ns);
    counter_connect(&chip->pwm_counter, clock_of(chip, chip->drive.gpo.source), now_ns);
    chip->observer->outputs_changed = true;
}

/* The settings that hold while a display that has been disabled runs through its last frame. */
static struct drive with_last_frame(struct chip *chip, struct drive drive)
{
    const struct counter *counter = &chip->scan.counter;
    if (drive.enabled || !drive.has_last_frame || !chip->drive.enabled ||
        !clock_runs(&counter->clock)) {
        chip->last_frame_ends_ns = NEVER;
        return drive;
    }
    const int64_t end = chip_cycles(chip) + chip->drive.frame_cycles;
    chip->last_frame_ends_ns = earlier(chip->last_frame_ends_ns, counter_reaches_ns(counter, end));
    drive.enabled = true;
    drive.pixels = PIXELS_OFF;
    return drive;
}

void chip_set_drive(struct chip *chip, const struct drive *wanted)
{
    const struct drive settings = with_last_frame(chip, *wanted);
    const struct drive *drive = &settings;
    const int64_t now_ns = chip_now_ns(chip);
    const struct drive old = chip->drive;
    struct scan *scan = &chip->scan;

    chip_advance(chip);
    /* The scan stays at the same fraction of its frame, so a cascade stays in step. */
    int64_t position = scan_position(scan, &old, now_ns) * drive->frame_cycles / old.frame_cycles;
    chip->drive = *drive;
    chip_choose_vlcd(chip);
    tune_oscillator(chip);
    connect_counters(chip);
    if (old.source == SOURCE_NONE) {
        scan_restart(scan, drive, now_ns);
        position = 0;
    }
    if (!old.enabled)
        scan->latched_row = ROW_NOT_LATCHED;
    /* An even frame, so that a blink never splits the two frames of a drive period. */
    if (drive->blink_frames != old.blink_frames && !drive->blink_runs_free)
        scan->blink_start = scan->frame - scan->frame % 2;
    scan_place(scan, drive, chip->ram, now_ns, position);

    chip->history.was_enabled |= wanted->enabled && chip->selected;
    if (drive->enabled != old.enabled)
        chip_watch_vlcd(chip);
    if (drive->enabled != old.enabled || drive->pixels != old.pixels ||
        drive->source != old.source || drive->gpo.source != old.gpo.source ||
        drive->clock_limits != old.clock_limits)
        watch_external_clock(chip);
}

void chip_end_last_frame(struct chip *chip, int64_t time_ns)
{
    if (chip->last_frame_ends_ns > time_ns)
        return;
    struct drive drive = chip->drive;
    drive.enabled = drive.has_last_frame = false;
    chip_set_drive(chip, &drive);
}

void chip_set_inh(struct chip *chip, bool high)
{
    chip->inhibited = !high;
    if (!chip->powered)
        return;
    chip->part->family->follow_inh(chip);
    chip->history.was_enabled |= chip->drive.enabled;
}

void chip_connect_clk(struct chip *chip, const struct clock *clock)
{
    const int64_t now_ns = chip_now_ns(chip);
    if (clock_equal(clock, &chip->clk.clock))
        return;
    chip_advance(chip);
    const int64_t position = scan_position(&chip->scan, &chip->drive, now_ns);
    chip->clk = (struct clock_input){*clock, false, false, LONG_AGO, LONG_AGO, 0, NEVER};
    connect_counters(chip);
    scan_place(&chip->scan, &chip->drive, chip->ram, now_ns, position);
    watch_external_clock(chip);
}

static void check_edge(const struct chip *chip, bool rising)
{
    const struct clock_input *clk = &chip->clk;
    const struct clock_limits *limits = chip->drive.clock_limits;
    chip_check(chip, rising ? &limits->low : &limits->high, rising ? clk->fell_ns : clk->rose_ns);
    if (!rising || !clk->has_edges || clk->rose_ns == LONG_AGO)
        return;
    /* A period in whole nanoseconds is itself rounded. */
    const int64_t uncertainty_ns = chip->observer->resolution_ns + 1;
    const int64_t period_ns = chip_now_ns(chip) - clk->rose_ns;
    check_frequency(chip, HERTZ(SECONDS(1)) / (period_ns + uncertainty_ns),
                    HERTZ(SECONDS(1)) / later(period_ns - uncertainty_ns, 1));
}

void chip_set_clk(struct chip *chip, bool high)
{
    struct clock_input *clk = &chip->clk;
    const int64_t now_ns = chip_now_ns(chip);
    if (high == clk->high || clock_runs(&clk->clock))
        return;
    if (needs_external_clock(chip))
        check_edge(chip, high);

    int64_t *same_edge_ns = high ? &clk->rose_ns : &clk->fell_ns;
    const int64_t period_ns = *same_edge_ns == LONG_AGO ? 0 : now_ns - *same_edge_ns;
    clk->overdue_ns = now_ns + later(EDGE_GRACE_NS, 4 * earlier(period_ns, SECONDS(1)));
    *same_edge_ns = now_ns;
    if (high)
        clk->period_ns = clk->has_edges ? period_ns : 0;
    clk->high = high;
    clk->has_edges = true;
    if (high && chip->drive.source == SOURCE_PIN)
        scan_tick(&chip->scan, &chip->drive, chip->ram, now_ns);
    if (high && chip->drive.gpo.source == SOURCE_PIN)
        chip->pwm_counter.offset++;
    chip->observer->outputs_changed = true;
}

bool chip_is_clocked(const struct chip *chip)
{
    return clock_runs(&chip->scan.counter.clock) ||
           (chip->drive.source == SOURCE_PIN && chip->clk.has_edges);
}

struct clock chip_clk_output(const struct chip *chip)
{
    if (chip->drive.clk_pin != CLK_OUTPUT)
        return stopped;
    struct clock clock = chip->oscillator;
    clock.divider = chip->drive.clk_divider;
    return clock;
}

enum logic chip_clk_level(const struct chip *chip)
{
    const struct clock clock = chip_clk_output(chip);
    return logic_of(chip->drive.clk_pin == CLK_HIGH || clock_is_high(&clock, chip_now_ns(chip)));
}

static bool has_sync(const struct chip *chip)
{
    return chip->part->ratings->sync_cycle != 0 && chip->powered;
}

static int64_t sync_position(const struct chip *chip)
{
    return (int64_t)chip->part->ratings->sync_cycle * chip->drive.frame_cycles / SYNC_FRAME_CYCLES;
}

bool chip_asserts_sync(const struct chip *chip)
{
    return has_sync(chip) &&
           scan_position(&chip->scan, &chip->drive, chip_now_ns(chip)) == sync_position(chip);
}

int64_t chip_next_sync_change_ns(const struct chip *chip)
{
    if (!has_sync(chip))
        return NEVER;
    const int64_t frame = chip->drive.frame_cycles;
    const int64_t position = scan_position(&chip->scan, &chip->drive, chip_now_ns(chip));
    const int64_t to_sync = (sync_position(chip) - position + frame) % frame;
    return counter_reaches_ns(&chip->scan.counter, chip_cycles(chip) + later(to_sync, 1));
}

void chip_follow_sync(struct chip *chip)
{
    if (!has_sync(chip) || chip_asserts_sync(chip))
        return;
    chip_advance(chip);
    scan_place(&chip->scan, &chip->drive, chip->ram, chip_now_ns(chip), sync_position(chip));
    chip->scan.syncs++;
    chip->observer->outputs_changed = true;
}

void chip_pull_sync(struct chip *chip, bool low)
{
    if (low == chip->sync_pulled)
        return;
    chip->sync_pulled = low;
    chip->sync_overdue_ns = low ? chip_now_ns(chip) + SYNC_GRACE_NS : NEVER;
    if (low) {
        chip->sync_fell_ns = chip_now_ns(chip);
        chip_follow_sync(chip);
    } else if (chip->powered) {
        chip_check(chip, &sync_low, chip->sync_fell_ns);
    }
}
