#include "sim/sweep/sweep.h"

#include "sim/board/board.h"
#include "sim/board/registers.h"
#include "sim/bus/i2c_transfer.h"
#include "sim/bus/spi.h"
#include "sim/chips/sequence.h"
#include "sim/chips/set_up.h"
#include "sim/display/current.h"
#include "sim/sweep/assumptions.h"
#include "sim/sweep/frame_rate.h"
#include "sim/sweep/judge.h"
#include "support/array.h"
#include "support/quantity.h"
#include "waveforms/formula.h"

#include <math.h>
#include <stdlib.h>

#define MAX_ROWS 100000
#define EVEN_SEGS UINT64_C(0x5555555555555555)

/* One mode of one chip, on a board of its own. */
struct bench {
    struct sweep *sweep;
    struct segsim_board *board;
    struct mode mode;
    struct sequence sequence;
    struct script set_frame_rate;  /* may be empty */
    struct register_set_up set_up; /* of an on-chip controller, whose sequence has only its drive */
    struct column_drive column;    /* only for the worst case */
};

/* What the modes of a chip have shown so far. */
struct search {
    bool mode_fits;
    struct text rates;
};

static bool is_chosen(const struct sweep *sweep, const struct mode *mode)
{
    return (mode->mux == 1) == (mode->bias == BIAS_STATIC) &&
           (!sweep->mux || sweep->mux == mode->mux) &&
           (!sweep->bias || sweep->bias == mode->bias) &&
           (sweep->frame_inversion < 0 || sweep->frame_inversion == mode->frame_inversion);
}

/* The first even SEG that the package has. It gives V_on, and the next one V_off. */
static unsigned measured_seg(const struct drive *drive)
{
    return (unsigned)__builtin_ctzll(drive->segs & EVEN_SEGS);
}

static void send_words(struct segsim_board *board, const struct script *script)
{
    struct text bits = {0};
    script_spell(script, board->chips.at[0], &bits);
    spi_transfer_bits(&board->pins.spi, 0, text_chars(&bits), NULL);
    text_free(&bits);
}

static void send_script(struct segsim_board *board, const struct script *script)
{
    const struct chip *chip = board->chips.at[0];
    board_wait(board, board_now_ns(board) + MILLISECONDS(2));
    if (chip_takes_words(chip))
        send_words(board, script);
    else if (chip_bus(chip) == BUS_SPI)
        spi_transfer(&board->pins.spi, 0, script->bytes, script->length, NULL, 0);
    /* A chip may miss its first access. */
    for (unsigned tries = 0; chip_bus(chip) == BUS_I2C && tries < 2; tries++)
        if (i2c_transfer(&board->pins.i2c, chip->i2c_address, script->bytes, script->length, NULL,
                         0, true) != SEGSIM_NACK_ADDRESS)
            break;
}

/*
 * Starts the chip with the even SEGs on. Where an element's RMS depends on the rest of its column,
 * the other COMs have the odd SEGs on instead, which is the worst case for COM0.
 */
static void play(struct segsim_board *board, const struct sequence *sequence)
{
    struct script script[MAX_SEQUENCE_TRANSFERS];
    uint64_t ram[MAX_COMS];
    memset(ram, sequence->drive.seg_off_lift ? 0xAA : 0x55, sizeof ram);
    ram[0] = EVEN_SEGS;
    const size_t count = sequence_transfers(sequence, ram, script);
    for (size_t i = 0; i < count; i++)
        send_script(board, &script[i]);
}

/* The grid takes the glass's liquid, and its capacitance spread over the mode's elements. */
static void apply_glass(struct segsim_board *board, const struct glass *glass)
{
    struct glass_wiring *wiring = &board->scene.displays[0]->wiring;
    const struct drive *drive = &board->chips.at[0]->drive;
    wiring->liquid.rated_uv = glass->liquid.rated_uv;
    wiring->liquid.vth_off_uv = glass->liquid.vth_off_uv;
    wiring->liquid.vth_on_uv = glass->liquid.vth_on_uv;
    wiring->liquid.has_tempco = glass->liquid.has_tempco;
    wiring->liquid.tempco_ppm = glass->liquid.tempco_ppm;
    if (glass->femtofarads)
        wiring->element_farads =
            (double)glass->femtofarads * 1e-15 / (drive->mux * drive->ram_columns);
    if (!glass->is_grid)
        wiring->mux = (unsigned)__builtin_popcountll(glass->coms & low_bits(MAX_COMS));
}

/* Fills in what depends on V_LCD and the temperature. */
static void measure(struct segsim_board *board, const struct mode *mode, struct sweep_row *row)
{
    struct display *display = board->scene.displays[0];
    const struct drive *drive = &display->chip->drive;
    board_wait(board, board_settled_ns(board));
    const struct readings *readings = display_readings(display);
    const double vlcd = display->chip->vlcd_uv / 1e6;
    const double von = readings->at[0][measured_seg(drive)].rms;
    const double voff = readings->at[0][measured_seg(drive) + 1].rms;
    double *number = row->numbers;
    row->liquid = display->liquid;
    number[SEGSIM_ROW_VLCD] = vlcd;
    number[SEGSIM_ROW_CELSIUS] = board->celsius;
    number[SEGSIM_ROW_VON] = von;
    number[SEGSIM_ROW_VOFF] = voff;
    for (unsigned i = 0; i < MAX_COMS * MAX_SEGS; i++)
        number[SEGSIM_ROW_DC] =
            fmax(number[SEGSIM_ROW_DC], fabs(readings->at[i / MAX_SEGS][i % MAX_SEGS].dc));
    number[SEGSIM_ROW_FORMULA_VON] =
        drive->seg_off_lift ? NAN
                            : formula_von(mode->mux, mode->bias) * formula_dead_time(drive) * vlcd;
    number[SEGSIM_ROW_FORMULA_VOFF] =
        drive->seg_off_lift ? NAN
                            : formula_voff(mode->mux, mode->bias) * formula_dead_time(drive) * vlcd;
    number[SEGSIM_ROW_DISCRIMINATION] = voff > 0 ? von / voff : INFINITY;
    number[SEGSIM_ROW_FRAME_HZ] = display_frame_hz(display);
    number[SEGSIM_ROW_AMPERES] = display_current(display);
    number[SEGSIM_ROW_IDD_AMPERES] = current_idd(display->chip);
    number[SEGSIM_ROW_VTH_OFF] = row->liquid.vth_off;
    number[SEGSIM_ROW_VTH_ON] = row->liquid.vth_on;
    number[SEGSIM_ROW_DARKNESS_ON] = liquid_darkness(&row->liquid, von);
    number[SEGSIM_ROW_DARKNESS_OFF] = liquid_darkness(&row->liquid, voff);
}

static void add_worst_case(const struct column_drive *column, struct sweep_row *row)
{
    const struct worst_case worst = column_worst_case(column, row->numbers[SEGSIM_ROW_VLCD]);
    row->numbers[SEGSIM_ROW_VON_MIN] = worst.von_min;
    row->numbers[SEGSIM_ROW_VOFF_MAX] = worst.voff_max;
    row->numbers[SEGSIM_ROW_DC_MAX] = worst.dc_max;
    row->numbers[SEGSIM_ROW_LEVEL_ERROR] = worst.level_error;
}

/* Equations 6 and 7, solved for V_LCD with the measured share of it that an element gets. */
static double vlcd_for(double threshold, double rms, double vlcd)
{
    return rms > 0 ? threshold / rms * vlcd : NAN;
}

static void add_vlcd_that_suits(const struct bench *bench, struct sweep_row *row)
{
    double *number = row->numbers;
    if (bench->sweep->worst_case) {
        number[SEGSIM_ROW_VLCD_MIN] = column_vlcd_min(&bench->column, row->liquid.vth_on);
        number[SEGSIM_ROW_VLCD_MAX] = column_vlcd_max(&bench->column, row->liquid.vth_off);
    } else {
        number[SEGSIM_ROW_VLCD_MIN] =
            vlcd_for(row->liquid.vth_on, number[SEGSIM_ROW_VON], number[SEGSIM_ROW_VLCD]);
        number[SEGSIM_ROW_VLCD_MAX] =
            vlcd_for(row->liquid.vth_off, number[SEGSIM_ROW_VOFF], number[SEGSIM_ROW_VLCD]);
    }
}

/*
 * Some parts limit V_LCD by V_DD. A check keeps to that if the user has given V_DD. The default
 * V_DD fails none, since the design may have another.
 */
static void limit_by_vdd(struct bench *bench, struct sweep_row *row)
{
    const struct chip *chip = bench->board->chips.at[0];
    const struct ratings *ratings = chip->part->ratings;
    const double *number = row->numbers;
    const double vdd = chip->vdd_uv / 1e6;
    const bool is_given = bench->board->scene.displays[0]->default_vdd_uv < 0;
    const bool is_above = ratings->vlcd_at_most_vdd &&
                          fmax(number[SEGSIM_ROW_VLCD], number[SEGSIM_ROW_VLCD_MAX]) > vdd;
    const bool is_below = ratings->vlcd_at_least_vdd &&
                          fmin(number[SEGSIM_ROW_VLCD], number[SEGSIM_ROW_VLCD_MIN]) < vdd;
    row->vdd_ceiling = is_given && ratings->vlcd_at_most_vdd ? vdd : INFINITY;
    row->vdd_floor = is_given && ratings->vlcd_at_least_vdd ? vdd : 0;
    if (is_above || is_below)
        sweep_note(bench->sweep,
                   "%s: V_LCD must not be %s V_DD, which is %s; the figures ignore that",
                   chip->part->name, is_above ? "above" : "below", volts_name(vdd).text);
}

static bool add_row(struct bench *bench, struct sweep_row row)
{
    struct sweep *sweep = bench->sweep;
    struct error *error = &bench->board->error;
    if (sweep->count == MAX_ROWS)
        return FAIL(error, "the sweep has more than the limit of %d rows", MAX_ROWS);
    struct sweep_row *rows =
        array_reserve(sweep->rows, &sweep->capacity, sweep->count + 1, sizeof *rows);
    if (!rows)
        return FAIL_MEMORY(error);
    sweep->rows = rows;
    measure(bench->board, &bench->mode, &row);
    if (row.numbers[SEGSIM_ROW_FRAME_HZ] == 0 || row.numbers[SEGSIM_ROW_VLCD] == 0)
        return FAIL(error, "the %s drives nothing: it needs its supplies and its own clock",
                    row.strings[SEGSIM_ROW_PART]);
    if (sweep->worst_case)
        add_worst_case(&bench->column, &row);
    if (sweep_has_liquid(sweep))
        add_vlcd_that_suits(bench, &row);
    limit_by_vdd(bench, &row);
    if (sweep->check) {
        struct text reasons = {0};
        row.numbers[SEGSIM_ROW_PASSED] = row_passes(&row, &reasons);
        text_free(&reasons);
    }
    rows[sweep->count++] = row;
    return true;
}

static bool add_design(struct sweep *sweep, size_t first_row, struct error *error)
{
    struct sweep_design *designs = array_reserve(sweep->designs, &sweep->design_capacity,
                                                 sweep->design_count + 1, sizeof *designs);
    if (!designs)
        return FAIL_MEMORY(error);
    sweep->designs = designs;
    designs[sweep->design_count++] = design_of(sweep->rows, first_row, sweep->count - first_row);
    return true;
}

/* A check must not miss the end of a range, so there it is one more step if need be. */
static int64_t steps_of(const struct sweep *sweep, struct sweep_range range)
{
    const int64_t length = range.to - range.from;
    return length / range.step + 1 + (sweep->check && length % range.step != 0);
}

static int64_t value_at(struct sweep_range range, int64_t step)
{
    return earlier(range.from + step * range.step, range.to);
}

/* What all rows of the mode have in common. The chip must still be as its reset left it. */
static struct sweep_row blank_row(const struct bench *bench)
{
    const struct chip *chip = bench->board->chips.at[0];
    const struct ratings *ratings = chip->part->ratings;
    const struct mode *mode = &bench->mode;
    const int64_t vlcd_min_uv =
        later(ratings->vlcd_min_uv, mode->bias == BIAS_THIRD ? ratings->vlcd_min_third_bias_uv : 0);
    struct sweep_row row = {
        .numbers[SEGSIM_ROW_VLCD_MIN] = NAN,
        .numbers[SEGSIM_ROW_VLCD_MAX] = NAN,
        .numbers[SEGSIM_ROW_PART_VLCD_MIN] = (double)vlcd_min_uv / 1e6,
        .numbers[SEGSIM_ROW_PART_VLCD_MAX] = ratings->vlcd_max_uv / 1e6,
        .numbers[SEGSIM_ROW_CHIP_VLCD] = chip->vlcd_uv / 1e6,
        .numbers[SEGSIM_ROW_MUX] = mode->mux,
        .numbers[SEGSIM_ROW_IS_RESET_MODE] = mode->mux == chip->drive.mux &&
                                             mode->bias == chip->drive.bias &&
                                             !mode->frame_inversion,
        .numbers[SEGSIM_ROW_FITS_GLASS] =
            (int)mode->mux == __builtin_popcountll(bench->sweep->glass->coms),
        .strings = {chip->part->name, mux_name(mode->mux), bias_name(mode->bias),
                    mode->frame_inversion ? "frame" : "line", chip->part->stands_in_for,
                    ratings->current_caveat},
    };
    for (size_t i = SEGSIM_ROW_VON_MIN; i <= SEGSIM_ROW_PASSED; i++)
        row.numbers[i] = NAN;
    return row;
}

/* False if the part lacks a figure that the sweep needs. */
static bool prepare(struct bench *bench)
{
    struct sweep *sweep = bench->sweep;
    const struct part *part = bench->board->chips.at[0]->part;
    struct error *error = &bench->board->error;
    struct level_error level_error = {0};
    if (sweep->worst_case && bench->mode.bias != BIAS_STATIC &&
        !assume_level_error(sweep, part, &level_error, error))
        return false;
    column_make(&bench->column, &bench->sequence.drive, level_error);
    if (!sweep->glass->is_grid && (int)bench->mode.mux < __builtin_popcountll(sweep->glass->coms))
        sweep_note(sweep, "some of these modes have fewer backplanes than the glass");
    if (sweep->temperature.from < part->ratings->min_celsius * INT64_C(1000) ||
        sweep->temperature.to > part_max_celsius(part) * INT64_C(1000))
        sweep_note(sweep, "%s: the part is only rated for %d to %d °C", part->name,
                   part->ratings->min_celsius, part_max_celsius(part));
    return true;
}

static void start(struct bench *bench)
{
    struct segsim_board *board = bench->board;
    struct chip *chip = board->chips.at[0];
    if (chip_is_on_chip(chip)) {
        board_set_up_registers(board, chip, &bench->set_up);
        board_wait(board, board_settled_ns(board));
        /* The default liquid is the same for any contrast and dead time, so that they show. */
        board->scene.displays[0]->first_vlcd_uv = chip->vlcd_supply_uv;
        return;
    }
    play(board, &bench->sequence);
    if (bench->set_frame_rate.length)
        send_script(board, &bench->set_frame_rate);
}

/* In microvolts, or else in steps of contrast. */
static struct sweep_range vlcd_range(const struct sweep *sweep, int32_t own_uv)
{
    if (sweep->has_contrast)
        return sweep->contrast < 0 ? (struct sweep_range){0, MAX_CONTRAST, 1}
                                   : (struct sweep_range){sweep->contrast, sweep->contrast, 1};
    return sweep->vlcd.step ? sweep->vlcd : (struct sweep_range){own_uv, own_uv, 1};
}

static void set_vlcd(struct bench *bench, int64_t value)
{
    struct segsim_board *board = bench->board;
    if (bench->sweep->has_contrast) {
        bench->set_up.contrast = (int)value;
        board_set_up_registers(board, board->chips.at[0], &bench->set_up);
    } else {
        pins_supply(&board->pins, (struct pin){PIN_VLCD, 0}, (int32_t)value);
    }
}

static bool add_rows(struct bench *bench)
{
    struct sweep *sweep = bench->sweep;
    struct segsim_board *board = bench->board;
    const struct sweep_range vlcd = vlcd_range(sweep, board->chips.at[0]->vlcd_uv);
    const int64_t vlcd_steps = steps_of(sweep, vlcd);
    const int64_t celsius_steps = steps_of(sweep, sweep->temperature);
    const size_t first_row = sweep->count;
    struct sweep_row blank = blank_row(bench);
    blank.numbers[SEGSIM_ROW_VLCD_STEPS] = (double)vlcd_steps;
    blank.numbers[SEGSIM_ROW_CELSIUS_STEPS] = (double)celsius_steps;
    start(bench);
    apply_glass(board, sweep->glass);
    for (int64_t i = 0; i < celsius_steps * vlcd_steps; i++) {
        board_set_temperature(board, (double)value_at(sweep->temperature, i / vlcd_steps) / 1e3);
        set_vlcd(bench, value_at(vlcd, i % vlcd_steps));
        if (!add_row(bench, blank))
            return false;
    }
    return add_design(sweep, first_row, &board->error);
}

/* Turns the error into a note, if the sweep may do without what caused it. */
static bool leave_out(struct sweep *sweep, const struct error *error)
{
    if (!sweep->may_leave_out || sweep->check)
        return false;
    sweep_note(sweep, "left out: %s", error->text);
    return true;
}

/* Both are false if the chip lacks the mode, or the frame rate in it. */
static bool plan_transfers(struct bench *bench, struct text *rates)
{
    const struct chip *chip = bench->board->chips.at[0];
    const int64_t millihz = bench->sweep->frame_millihz;
    return sequence_make(&bench->sequence, chip, &bench->mode, NULL) &&
           (!millihz ||
            frame_rate_script(chip, &bench->mode, millihz, &bench->set_frame_rate, rates));
}

static bool plan_writes(struct bench *bench, struct text *rates)
{
    const struct chip *chip = bench->board->chips.at[0];
    struct sweep *sweep = bench->sweep;
    struct register_set_up *set_up = &bench->set_up;
    if (!chip_has_mode(chip, bench->mode))
        return false;
    *set_up = set_up_usual(bench->mode);
    set_up->frame_millihz = sweep->frame_millihz ? sweep->frame_millihz : set_up->frame_millihz;
    set_up->contrast = sweep->has_contrast ? 0 : EXTERNAL_VLCD;
    set_up->dead_lines = sweep->dead_lines;
    memset(set_up->ram, 0x55, sizeof set_up->ram);
    bench->sequence.drive = set_up_drive(chip, set_up);
    sweep_note(sweep, "%s: LCDCLK is 32768 Hz, the dead time is %u, and V_LCD comes from %s",
               chip->part->name, sweep->dead_lines,
               sweep->has_contrast ? "its step-up converter" : "outside");
    return !sweep->frame_millihz ||
           frame_rate_fits(&bench->sequence.drive, sweep->frame_millihz, rates);
}

static bool sweep_mode(struct sweep *sweep, struct segsim_board *board, const struct mode *mode,
                       struct search *search)
{
    const struct chip *chip = board->chips.at[0];
    struct bench bench = {.sweep = sweep, .board = board, .mode = *mode};
    if (!chip_is_on_chip(chip) && (sweep->has_contrast || sweep->dead_lines))
        return FAIL(&board->error,
                    "the %s has no contrast or dead time; those are for the stm32lcd",
                    chip->part->name);
    if (sweep->has_contrast && sweep->vlcd.step)
        return FAIL(&board->error, "the contrast sets V_LCD, so give only one of the two");
    if (!(chip_is_on_chip(chip) ? plan_writes : plan_transfers)(&bench, &search->rates))
        return true;
    search->mode_fits = true;
    return prepare(&bench) ? add_rows(&bench) : leave_out(sweep, &board->error);
}

/* No mode of the chip fits. `rates` has the frame rates of those that would otherwise. */
static bool do_without(struct sweep *sweep, const char *description, const struct text *rates,
                       struct error *error)
{
    if (rates->length == 0)
        return !sweep->check || sweep->may_leave_out ||
               FAIL(error, "no drive mode of the %.40s fits, so there is nothing to check",
                    description);
    error_set(error, "the %.40s cannot make frames at %s; it has%.*s Hz", description,
              quantity_name(QUANTITY_FREQUENCY, sweep->frame_millihz).text, (int)rates->length - 1,
              rates->chars);
    return leave_out(sweep, error);
}

bool sweep_chip(struct sweep *sweep, const char *description, struct error *error)
{
    struct search search = {0};
    bool good = assume_thresholds(sweep, error);
    for (unsigned i = 0; good && i < MAX_COMS * 4 * 2; i++) {
        const struct mode mode = {i / 8 + 1, (enum bias)(i / 2 % 4 + 1), i % 2};
        if (!is_chosen(sweep, &mode))
            continue;
        struct segsim_board *board = board_new(0);
        good = (board || FAIL_MEMORY(error)) && board_add_chip(board, description) &&
               sweep_mode(sweep, board, &mode, &search);
        if (board && !good)
            *error = board->error;
        board_free(board);
    }
    good = good && (search.mode_fits || do_without(sweep, description, &search.rates, error));
    text_free(&search.rates);
    sweep->is_incomplete |= !good;
    return good && (!sweep->notes.failed || FAIL_MEMORY(error));
}

void sweep_free(struct sweep *sweep)
{
    free(sweep->rows);
    free(sweep->designs);
    text_free(&sweep->notes);
}
