#include "sim/display.h"

#include "sim/board.h"
#include "sim/dump.h"
#include "sim/glass/glass.h"

#include <string.h>

/* After a long skip, blinks are followed one by one until this little of the error is left. */
#define SKIP_RESIDUE 1e-6
#define SETTLED_RESIDUE 1e-3

/* The scan that paces a display, and the settings that it follows. */
struct pace {
    const struct scan *scan;
    const struct drive *drive;
    bool running;
    int64_t next_ns;
};

/* COM levels do not depend on RAM, so a copy of the leader's scan gives them at any time. */
static void borrow_backplanes(struct device *device, struct scan *borrowed, struct pace *pace)
{
    const struct chip *leader = &device->display.backplanes->chip;
    struct sample *sample = &device->display.sample;
    *borrowed = leader->scan;
    scan_advance(borrowed, &leader->drive, leader->ram, chip_now_ns(leader));
    struct levels levels;
    scan_levels(borrowed, &leader->drive, &levels);
    sample->levels.coms_selected = levels.coms_selected;
    memcpy(sample->levels.com_level, levels.com_level, sizeof levels.com_level);
    sample->com_vlcd_uv = leader->vlcd_uv;

    if (!leader->drive.enabled || !chip_is_clocked(leader))
        return;
    if (!pace->running)
        *pace = (struct pace){borrowed, &leader->drive, true, NEVER};
    pace->next_ns = earlier(pace->next_ns, borrowed->slot_ends_ns);
}

static int64_t frames_until(const struct pace *pace, int64_t time_ns)
{
    const int64_t cycles = counter_value(&pace->scan->counter, time_ns) - pace->scan->frame_start;
    return cycles / pace->drive->frame_cycles;
}

static int64_t skippable_frames(const struct display *display, const struct pace *pace,
                                int64_t now_ns, int64_t quiet_until_ns)
{
    const int64_t period = drive_period_frames(pace->drive);
    const int64_t frames = (frames_until(pace, quiet_until_ns) / period - 1) * period;
    const int64_t blink = 2 * (int64_t)pace->drive->blink_frames;
    if (blink == 0)
        return frames;
    const int64_t memory_ns = liquid_settling_ns(&display->liquid, SKIP_RESIDUE);
    const int64_t blinks = frames_until(pace, later(now_ns, quiet_until_ns - memory_ns)) / blink;
    if (display->quiet_blinks >= 2 && blinks > 1)
        return (blinks - 1) * blink;
    return earlier(frames, scan_frames_to_blink(pace->scan, pace->drive));
}

static void disturb(struct display *display)
{
    /* The period in progress, and the first one that is free of what went before. */
    display->periods_to_judge = 2;
    display->quiet_blinks = 0;
}

static void finish_period(struct segsim_board *board, struct device *device, int64_t frame)
{
    struct display *display = &device->display;
    display->period_frames = frame - display->period_frame;
    if (device->chip.ram_changed)
        disturb(display);
    device->chip.ram_changed = false;
    if (display->periods_to_judge > 0) {
        display->periods_to_judge--;
        judge_reading(board, device);
    }
}

/* SEGs on one clock against COMs on another never repeat, so no blink stands for the next. */
static bool repeats(const struct display *display)
{
    return display->shapes[0].clock_millihz == display->shapes[1].clock_millihz ||
           !display->shapes[0].enabled || !display->shapes[1].enabled;
}

static void begin_period(struct segsim_board *board, struct device *device, struct pace *pace,
                         int64_t quiet_until_ns)
{
    struct display *display = &device->display;
    const int64_t now_ns = board_now_ns(board);
    if (meter_begin_period(&display->meter, now_ns))
        finish_period(board, device, pace->scan->frame);
    display->period_frame = pace->scan->frame;
    display->steady = true;
    if (display->blink_second_half != pace->scan->blink_second_half) {
        display->blink_second_half = pace->scan->blink_second_half;
        display->periods_to_judge += display->periods_to_judge == 0 && repeats(display);
        display->quiet_blinks += display->quiet_blinks < 2;
    }
    meter_sample(&display->meter, now_ns, &display->sample);
    if (board->dump || display->periods_to_judge > 0 || pace->next_ns >= quiet_until_ns)
        return;
    const int64_t frames = skippable_frames(display, pace, now_ns, quiet_until_ns);
    if (frames > 0) {
        meter_skip_periods(&display->meter);
        pace->next_ns = scan_frame_ns(pace->scan, pace->drive, frames);
    }
}

static bool begins_period(const struct pace *pace, int64_t now_ns)
{
    return pace->scan->slot == 0 && pace->scan->slot_began_ns == now_ns &&
           !(pace->drive->frame_inversion && pace->scan->frame % 2);
}

static void take_sample(struct segsim_board *board, struct device *device, int64_t quiet_until_ns)
{
    struct display *display = &device->display;
    struct chip *chip = &device->chip;
    const int64_t now_ns = board_now_ns(board);
    struct scan borrowed;

    chip_advance(chip);
    device_sample(device, &display->sample);
    const bool running = chip->drive.enabled && chip_is_clocked(chip);
    struct pace pace = {&chip->scan, &chip->drive, running,
                        running ? chip->scan.slot_ends_ns : NEVER};
    if (display->backplanes != device)
        borrow_backplanes(device, &borrowed, &pace);

    if (!pace.running) {
        meter_stand(&display->meter, now_ns, &display->sample);
        judge_reading(board, device);
    } else if (begins_period(&pace, now_ns)) {
        begin_period(board, device, &pace, quiet_until_ns);
    } else {
        meter_sample(&display->meter, now_ns, &display->sample);
    }
    display->sample_ns = pace.next_ns;
    if (board->dump)
        dump_levels(board->dump, device, now_ns);
}

void display_run(struct segsim_board *board, struct device *device, int64_t quiet_until_ns)
{
    struct display *display = &device->display;
    if (display->sample_ns <= board_now_ns(board))
        take_sample(board, device, quiet_until_ns);
    if (display->stress_ns <= board_now_ns(board))
        judge_dc_stress(board, device);
    display->due_ns = earlier(display->sample_ns, display->stress_ns);
}

static struct display_shape shape_of(const struct chip *chip)
{
    const struct drive *drive = &chip->drive;
    const struct clock *clock = &chip->scan.counter.clock;
    return (struct display_shape){
        drive->enabled,
        drive->mux,
        drive->bias,
        drive->frame_inversion,
        drive->first_row,
        (int64_t)drive->segs,
        chip->vlcd_uv,
        drive->frame_cycles,
        clock->origin_ns,
        clock_millihz(clock),
        drive->gpo.step_cycles,
    };
}

static struct liquid choose_liquid(const struct segsim_board *board, const struct device *device)
{
    const struct display *display = &device->display;
    const struct drive *drive = &device->chip.drive;
    const double vlcd = display->design_vlcd_uv ? display->design_vlcd_uv * 1e-6 : 3.3;
    struct liquid liquid = display->glass_mux ? liquid_for_backplanes(display->glass_mux, vlcd)
                                              : liquid_for_mode(drive->mux, drive->bias, vlcd);
    glass_adjust_liquid(board->glass, &liquid);
    return liquid_at(&liquid, board->celsius);
}

/* Fades restart from where they are, since their speed and their goal both change. */
static void change_liquid(struct display *display, const struct liquid *liquid, int64_t now_ns)
{
    if (liquid->vth_off == display->liquid.vth_off && liquid->vth_on == display->liquid.vth_on &&
        liquid->on_ns == display->liquid.on_ns && liquid->off_ns == display->liquid.off_ns)
        return;
    for (unsigned com = 0; com < MAX_COMS; com++) {
        for (unsigned seg = 0; seg < MAX_SEGS; seg++) {
            struct cell *cell = &display->cells[com][seg];
            fade_towards(&cell->fade, &display->liquid, now_ns, liquid_darkness(liquid, cell->rms));
        }
    }
    display->liquid = *liquid;
    display->raised = 0;
}

void display_refresh(struct segsim_board *board, struct device *device)
{
    struct display *display = &device->display;
    const struct display_shape shapes[2] = {shape_of(&device->chip),
                                            shape_of(&display->backplanes->chip)};
    if (memcmp(shapes, display->shapes, sizeof shapes) != 0) {
        memcpy(display->shapes, shapes, sizeof shapes);
        display->steady = false;
        display->raised = 0;
    }
    if (!display->design_vlcd_uv)
        display->design_vlcd_uv = device->chip.vlcd_uv;
    const struct liquid liquid = choose_liquid(board, device);
    change_liquid(display, &liquid, board_now_ns(board));
    disturb(display);
    display->sample_ns = board_now_ns(board);
    display_run(board, device, board_now_ns(board));
}

int64_t display_settled_ns(const struct device *device, int64_t from_ns)
{
    const struct chip *chip = &device->chip;
    const struct drive *drive = &chip->drive;
    const int64_t fading_ns = liquid_settling_ns(&device->display.liquid, SETTLED_RESIDUE);
    struct scan scan = chip->scan;
    if (!drive->enabled || scan.slot_ends_ns == NEVER)
        return from_ns + fading_ns;

    scan_advance(&scan, drive, chip->ram, from_ns);
    const int64_t frames = 3 * (int64_t)drive_period_frames(drive);
    const int64_t settled_ns = scan_frame_ns(&scan, drive, frames) + fading_ns;
    if (!drive->blink_frames)
        return settled_ns;
    /* The end of the first half of a blink, where the liquid has had the longest. */
    scan_advance(&scan, drive, chip->ram, settled_ns);
    const int64_t to_end =
        scan_frames_to_blink(&scan, drive) + (scan.blink_second_half ? drive->blink_frames : 0);
    return later(settled_ns, scan_frame_ns(&scan, drive, to_end - 1));
}

uint64_t display_wired(const struct device *device, unsigned com)
{
    if (!device->display.is_grid)
        return device->display.wired[com];
    return com < device->chip.drive.mux ? device->chip.drive.segs : 0;
}

double display_frame_hz(const struct device *device)
{
    const struct meter_period *period = meter_last_period(&device->display.meter);
    if (!period)
        return 0;
    return (double)device->display.period_frames * 1e9 /
           (double)(period->end_ns - period->start_ns);
}

double display_darkness(const struct device *device, unsigned com, unsigned seg)
{
    return fade_darkness(&device->display.cells[com][seg].fade, &device->display.liquid,
                         chip_now_ns(&device->chip));
}

double display_current(const struct segsim_board *board, const struct device *device)
{
    const struct chip *chip = &device->chip;
    const struct ratings *ratings = chip->part->ratings;
    uint64_t wired[MAX_COMS];
    if (chip->vlcd_uv == 0)
        return 0;
    for (unsigned com = 0; com < MAX_COMS; com++)
        wired[com] = display_wired(device, com);
    const int32_t active_na = ratings->active_na + (chip->drive.boost ? ratings->boost_na : 0);
    return (chip->drive.enabled ? active_na : ratings->idle_na) * 1e-9 +
           meter_charging_current(&device->display.meter, wired) *
               glass_element_farads(board->glass);
}
