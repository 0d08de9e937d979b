#include "sim/sweep/sweep.h"

#include "sim/board/board.h"
#include "sim/bus/spi.h"
#include "sim/chips/sequence.h"
#include "support/array.h"
#include "waveforms/formula.h"

#include <math.h>

#define MAX_ROWS 100000
#define EVEN_SEGS UINT64_C(0x5555555555555555)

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

/*
 * Starts the chip with the even SEGs on. Where an element's RMS depends on the rest of its column,
 * the other COMs have the odd SEGs on instead, which is the worst case for COM0.
 */
static void play(struct segsim_board *board, const struct sequence *sequence)
{
    const struct chip *chip = board->chips.at[0];
    struct script script[MAX_SEQUENCE_TRANSFERS];
    uint64_t ram[MAX_COMS];
    memset(ram, sequence->drive.seg_off_lift ? 0xAA : 0x55, sizeof ram);
    ram[0] = EVEN_SEGS;
    const size_t count = sequence_transfers(sequence, ram, script);
    for (size_t i = 0; i < count; i++) {
        board_wait(board, board_now_ns(board) + MILLISECONDS(2));
        if (chip_takes_words(chip))
            send_words(board, &script[i]);
        else if (chip_bus(chip) == BUS_SPI)
            spi_transfer(&board->pins.spi, 0, script[i].bytes, script[i].length, NULL, 0);
        /* A chip may miss its first access. */
        for (unsigned tries = 0; chip_bus(chip) == BUS_I2C && tries < 2; tries++)
            if (i2c_transfer(&board->pins.i2c, chip->i2c_address, script[i].bytes, script[i].length,
                             NULL, 0, true) != SEGSIM_NACK_ADDRESS)
                break;
    }
}

/* The grid takes the glass's liquid, and its capacitance spread over the mode's elements. */
static void apply_glass(struct segsim_board *board, const struct glass *glass)
{
    struct glass_wiring *wiring = &board->scene.displays[0]->wiring;
    const struct drive *drive = &board->chips.at[0]->drive;
    wiring->liquid.rated_uv = glass->liquid.rated_uv;
    wiring->liquid.vth_off_uv = glass->liquid.vth_off_uv;
    wiring->liquid.vth_on_uv = glass->liquid.vth_on_uv;
    if (glass->femtofarads)
        wiring->element_farads =
            (double)glass->femtofarads * 1e-15 / (drive->mux * drive->ram_columns);
    if (!glass->is_grid)
        wiring->mux = (unsigned)__builtin_popcountll(glass->coms & low_bits(MAX_COMS));
}

/* Equations 6 and 7, solved for V_LCD with the measured share of it that an element gets. */
static double vlcd_for(const struct glass *glass, double threshold, double rms, double vlcd)
{
    const struct liquid_figures *given = &glass->liquid;
    const bool has_liquid =
        !glass->is_grid || given->rated_uv || given->vth_off_uv || given->vth_on_uv;
    return has_liquid && rms > 0 ? threshold / rms * vlcd : NAN;
}

/* Fills in what depends on V_LCD and the temperature. */
static void measure(struct segsim_board *board, const struct glass *glass, const struct mode *mode,
                    struct sweep_row *row)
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
        drive->seg_off_lift ? NAN : formula_von(mode->mux, mode->bias) * vlcd;
    number[SEGSIM_ROW_FORMULA_VOFF] =
        drive->seg_off_lift ? NAN : formula_voff(mode->mux, mode->bias) * vlcd;
    number[SEGSIM_ROW_DISCRIMINATION] = voff > 0 ? von / voff : INFINITY;
    number[SEGSIM_ROW_FRAME_HZ] = display_frame_hz(display);
    number[SEGSIM_ROW_AMPERES] = display_current(display);
    number[SEGSIM_ROW_VTH_OFF] = row->liquid.vth_off;
    number[SEGSIM_ROW_VTH_ON] = row->liquid.vth_on;
    number[SEGSIM_ROW_DARKNESS_ON] = liquid_darkness(&row->liquid, von);
    number[SEGSIM_ROW_DARKNESS_OFF] = liquid_darkness(&row->liquid, voff);
    number[SEGSIM_ROW_VLCD_MIN] = vlcd_for(glass, row->liquid.vth_on, von, vlcd);
    number[SEGSIM_ROW_VLCD_MAX] = vlcd_for(glass, row->liquid.vth_off, voff, vlcd);
}

static bool add_row(struct sweep *sweep, struct segsim_board *board, const struct mode *mode,
                    struct sweep_row row)
{
    if (sweep->count == MAX_ROWS)
        return FAIL(&board->error, "the sweep has more than the limit of %d rows", MAX_ROWS);
    struct sweep_row *rows =
        array_reserve(sweep->rows, &sweep->capacity, sweep->count + 1, sizeof *rows);
    if (!rows)
        return FAIL_MEMORY(&board->error);
    sweep->rows = rows;
    measure(board, sweep->glass, mode, &row);
    if (row.numbers[SEGSIM_ROW_FRAME_HZ] == 0 || row.numbers[SEGSIM_ROW_VLCD] == 0)
        return FAIL(&board->error, "the %s drives nothing: it needs its supplies and its own clock",
                    row.strings[SEGSIM_ROW_PART]);
    rows[sweep->count++] = row;
    return true;
}

static double steps_of(struct sweep_range range)
{
    return floor((double)(range.to - range.from) / (double)range.step) + 1;
}

static bool sweep_mode(struct sweep *sweep, struct segsim_board *board, const struct mode *mode)
{
    const struct chip *chip = board->chips.at[0];
    const struct sweep_range vlcd =
        sweep->vlcd.step ? sweep->vlcd : (struct sweep_range){chip->vlcd_uv, chip->vlcd_uv, 1};
    const struct sweep_range temperature = sweep->temperature;
    const struct sweep_row blank = {
        .numbers[SEGSIM_ROW_PART_VLCD_MIN] = chip->part->ratings->vlcd_min_uv * 1e-6,
        .numbers[SEGSIM_ROW_PART_VLCD_MAX] = chip->part->ratings->vlcd_max_uv * 1e-6,
        .numbers[SEGSIM_ROW_CHIP_VLCD] = chip->vlcd_uv / 1e6,
        .numbers[SEGSIM_ROW_MUX] = mode->mux,
        .numbers[SEGSIM_ROW_IS_RESET_MODE] = mode->mux == chip->drive.mux &&
                                             mode->bias == chip->drive.bias &&
                                             !mode->frame_inversion,
        .numbers[SEGSIM_ROW_FITS_GLASS] =
            (int)mode->mux == __builtin_popcountll(sweep->glass->coms),
        .numbers[SEGSIM_ROW_VLCD_STEPS] = steps_of(vlcd),
        .numbers[SEGSIM_ROW_CELSIUS_STEPS] = steps_of(temperature),
        .strings = {chip->part->name, mux_name(mode->mux), bias_name(mode->bias),
                    mode->frame_inversion ? "frame" : "line", chip->part->stands_in_for},
    };
    struct sequence sequence;
    if (!sequence_make(&sequence, chip, mode, NULL))
        return true;
    play(board, &sequence);
    apply_glass(board, sweep->glass);
    for (int64_t thousandths = temperature.from; thousandths <= temperature.to;
         thousandths += temperature.step) {
        for (int64_t uv = vlcd.from; uv <= vlcd.to; uv += vlcd.step) {
            board_set_temperature(board, (double)thousandths / 1e3);
            pins_supply(&board->pins, (struct pin){PIN_VLCD, 0}, (int32_t)uv);
            if (!add_row(sweep, board, mode, blank))
                return false;
        }
    }
    return true;
}

bool sweep_chip(struct sweep *sweep, const char *description, struct error *error)
{
    bool good = true;
    for (unsigned i = 0; good && i < MAX_COMS * 4 * 2; i++) {
        const struct mode mode = {i / 8 + 1, (enum bias)(i / 2 % 4 + 1), i % 2};
        if (!is_chosen(sweep, &mode))
            continue;
        struct segsim_board *board = board_new(0);
        if (!board)
            return FAIL_MEMORY(error);
        good = board_add_chip(board, description) && sweep_mode(sweep, board, &mode);
        if (!good)
            *error = board->error;
        board_free(board);
    }
    return good;
}
