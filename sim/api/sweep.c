/* <segsim/sweep.h> */
#include "sim/sweep/sweep.h"
#include "sim/api/check.h"
#include "sim/glass/load.h"
#include "waveforms/formula.h"

#include <segsim/sweep.h>

#include <math.h>
#include <stdlib.h>

struct segsim_sweep {
    segsim_board *board; /* with no chips, and so with a glass that is not wired */
    struct sweep sweep;
};

static bool take_glass(segsim_sweep *sweep, struct glass *glass)
{
    if (!glass)
        return false;
    glass_free(sweep->board->scene.glass);
    sweep->board->scene.glass = glass;
    return true;
}

segsim_sweep *segsim_sweep_new(void)
{
    const int64_t room = (int64_t)(ROOM_CELSIUS * 1000);
    segsim_sweep *sweep = malloc(sizeof *sweep);
    if (!sweep)
        return NULL;
    *sweep = (segsim_sweep){board_new(0), {.temperature = {room, room, 1}, .frame_inversion = -1}};
    if (sweep->board && take_glass(sweep, glass_new_grid(&sweep->board->error)))
        return sweep;
    segsim_sweep_free(sweep);
    return NULL;
}

void segsim_sweep_free(segsim_sweep *sweep)
{
    if (!sweep)
        return;
    segsim_free(sweep->board);
    free(sweep->sweep.rows);
    free(sweep);
}

segsim_board *segsim_sweep_board(const segsim_sweep *sweep)
{
    return sweep ? sweep->board : NULL;
}

int segsim_sweep_set_glass(segsim_sweep *sweep, const char *description)
{
    return status(sweep &&
                  take_glass(sweep, glass_load(or_empty(description), "", &sweep->board->error)));
}

static bool choose(segsim_sweep *sweep, enum segsim_sweep_setting setting, double value)
{
    const double least = setting != SEGSIM_SWEEP_INVERTS_FRAMES;
    const double most = setting == SEGSIM_SWEEP_MUX    ? MAX_COMS
                        : setting == SEGSIM_SWEEP_BIAS ? BIAS_QUARTER
                                                       : 1;
    if (!(value >= least && value <= most))
        return FAIL(&sweep->board->error, "%g is outside the range of %g to %g", value, least,
                    most);
    if (setting == SEGSIM_SWEEP_MUX)
        sweep->sweep.mux = (unsigned)value;
    else if (setting == SEGSIM_SWEEP_BIAS)
        sweep->sweep.bias = (enum bias)value;
    else
        sweep->sweep.frame_inversion = (int)value;
    return true;
}

int segsim_sweep_set(segsim_sweep *sweep, enum segsim_sweep_setting setting, double value)
{
    if (!sweep)
        return SEGSIM_ERROR;
    struct glass *glass = sweep->board->scene.glass;
    if (setting == SEGSIM_SWEEP_FARADS)
        return status(to_whole(sweep->board, value, 1e15, CAPACITANCE_RANGE, &glass->femtofarads));
    if (setting == SEGSIM_SWEEP_VTH_OFF || setting == SEGSIM_SWEEP_VTH_ON)
        return status(to_whole(sweep->board, value, 1e6, THRESHOLD_RANGE,
                               setting == SEGSIM_SWEEP_VTH_ON ? &glass->liquid.vth_on_uv
                                                              : &glass->liquid.vth_off_uv));
    return status(choose(sweep, setting, value));
}

static bool take_span(segsim_sweep *sweep, const double values[3], double scale, struct range range,
                      struct sweep_range *span)
{
    struct sweep_range taken;
    const bool good = to_whole(sweep->board, values[0], scale, range, &taken.from) &&
                      to_whole(sweep->board, values[1], scale,
                               (struct range){range.quantity, taken.from, range.max}, &taken.to) &&
                      to_whole(sweep->board, values[2], scale,
                               (struct range){range.quantity, 1, range.max}, &taken.step);
    if (good)
        *span = taken;
    return good;
}

int segsim_sweep_vlcd(segsim_sweep *sweep, double from, double to, double step)
{
    return status(sweep && take_span(sweep, (const double[]){from, to, step}, 1e6, SUPPLY_RANGE,
                                     &sweep->sweep.vlcd));
}

int segsim_sweep_celsius(segsim_sweep *sweep, double from, double to, double step)
{
    return status(sweep && take_span(sweep, (const double[]){from, to, step}, 1e3,
                                     TEMPERATURE_RANGE, &sweep->sweep.temperature));
}

int segsim_sweep_chip(segsim_sweep *sweep, const char *description)
{
    if (!sweep)
        return SEGSIM_ERROR;
    sweep->sweep.glass = sweep->board->scene.glass;
    const struct liquid_figures *liquid = &sweep->sweep.glass->liquid;
    if (liquid->vth_on_uv && liquid->vth_on_uv <= liquid->vth_off_uv)
        return status(FAIL(&sweep->board->error, "vth_on must be above vth_off"));
    return status(sweep_chip(&sweep->sweep, or_empty(description), &sweep->board->error));
}

size_t segsim_row_count(const segsim_sweep *sweep)
{
    return sweep ? sweep->sweep.count : 0;
}

/* Equations 6 and 7, solved for V_LCD with the measured ratios. */
static double vlcd_for(const struct glass *glass, const struct sweep_row *row, double threshold,
                       double rms)
{
    const struct liquid_figures *given = &glass->liquid;
    const bool has_liquid =
        !glass->is_grid || given->rated_uv || given->vth_off_uv || given->vth_on_uv;
    return has_liquid && rms > 0 ? threshold / rms * row->vlcd : NAN;
}

static double number_of(const struct glass *glass, const struct sweep_row *row,
                        enum segsim_row_number which)
{
    switch (which) {
    case SEGSIM_ROW_VLCD:
        return row->vlcd;
    case SEGSIM_ROW_CELSIUS:
        return row->celsius;
    case SEGSIM_ROW_VON:
        return row->von;
    case SEGSIM_ROW_VOFF:
        return row->voff;
    case SEGSIM_ROW_DC:
        return row->dc;
    case SEGSIM_ROW_FORMULA_VON:
        return row->has_formula ? formula_von(row->mode.mux, row->mode.bias) * row->vlcd : NAN;
    case SEGSIM_ROW_FORMULA_VOFF:
        return row->has_formula ? formula_voff(row->mode.mux, row->mode.bias) * row->vlcd : NAN;
    case SEGSIM_ROW_DISCRIMINATION:
        return row->voff > 0 ? row->von / row->voff : INFINITY;
    case SEGSIM_ROW_FRAME_HZ:
        return row->frame_hz;
    case SEGSIM_ROW_AMPERES:
        return row->amperes;
    case SEGSIM_ROW_VTH_OFF:
        return row->liquid.vth_off;
    case SEGSIM_ROW_VTH_ON:
        return row->liquid.vth_on;
    case SEGSIM_ROW_DARKNESS_ON:
        return liquid_darkness(&row->liquid, row->von);
    case SEGSIM_ROW_DARKNESS_OFF:
        return liquid_darkness(&row->liquid, row->voff);
    case SEGSIM_ROW_VLCD_MIN:
        return vlcd_for(glass, row, row->liquid.vth_on, row->von);
    case SEGSIM_ROW_VLCD_MAX:
        return vlcd_for(glass, row, row->liquid.vth_off, row->voff);
    case SEGSIM_ROW_PART_VLCD_MIN:
        return row->part->ratings->vlcd_min_uv * 1e-6;
    case SEGSIM_ROW_PART_VLCD_MAX:
        return row->part->ratings->vlcd_max_uv * 1e-6;
    case SEGSIM_ROW_CHIP_VLCD:
        return row->design_vlcd;
    case SEGSIM_ROW_MUX:
        return row->mode.mux;
    case SEGSIM_ROW_IS_RESET_MODE:
        return row->is_reset_mode;
    case SEGSIM_ROW_FITS_GLASS:
        return (int)row->mode.mux == __builtin_popcountll(glass->coms);
    case SEGSIM_ROW_VLCD_STEPS:
        return (double)row->vlcd_steps;
    case SEGSIM_ROW_CELSIUS_STEPS:
        return (double)row->celsius_steps;
    }
    return NAN;
}

double segsim_row_number(const segsim_sweep *sweep, size_t row, enum segsim_row_number which)
{
    return row < segsim_row_count(sweep)
               ? number_of(sweep->board->scene.glass, &sweep->sweep.rows[row], which)
               : NAN;
}

const char *segsim_row_string(const segsim_sweep *sweep, size_t row, enum segsim_row_string which)
{
    if (row >= segsim_row_count(sweep))
        return NULL;
    const struct sweep_row *found = &sweep->sweep.rows[row];
    switch (which) {
    case SEGSIM_ROW_PART:
        return found->part->name;
    case SEGSIM_ROW_MODE:
        return mux_name(found->mode.mux);
    case SEGSIM_ROW_BIAS:
        return bias_name(found->mode.bias);
    case SEGSIM_ROW_INVERSION:
        return found->mode.frame_inversion ? "frame" : "line";
    case SEGSIM_ROW_STANDS_IN_FOR:
        return found->part->stands_in_for;
    }
    return NULL;
}

double segsim_row_darkness(const segsim_sweep *sweep, size_t row, double rms_volts)
{
    return row < segsim_row_count(sweep)
               ? liquid_darkness(&sweep->sweep.rows[row].liquid, rms_volts)
               : NAN;
}
