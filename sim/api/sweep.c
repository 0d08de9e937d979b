/* <segsim/sweep.h> */
#include "sim/sweep/sweep.h"
#include "sim/api/check.h"
#include "sim/glass/load.h"

#include <math.h>
#include <stdlib.h>

struct segsim_sweep {
    segsim_board *board; /* with no chips, and so with a glass that is not wired */
    struct sweep sweep;
};

segsim_sweep *segsim_sweep_new(void)
{
    const int64_t room = (int64_t)(ROOM_CELSIUS * 1000);
    segsim_sweep *sweep = malloc(sizeof *sweep);
    if (!sweep)
        return NULL;
    *sweep = (segsim_sweep){board_new(0), {.temperature = {room, room, 1}, .frame_inversion = -1}};
    if (sweep->board && segsim_sweep_set_glass(sweep, "grid") == SEGSIM_OK)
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
    struct glass *glass =
        sweep ? glass_load(or_empty(description), "", &sweep->board->error) : NULL;
    if (!glass)
        return SEGSIM_ERROR;
    glass_free(sweep->board->scene.glass);
    sweep->board->scene.glass = glass;
    return SEGSIM_OK;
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

double segsim_row_number(const segsim_sweep *sweep, size_t row, enum segsim_row_number which)
{
    if (row >= segsim_row_count(sweep))
        return NAN;
    return PROPERTY(sweep->sweep.rows[row].numbers, which, NAN);
}

const char *segsim_row_string(const segsim_sweep *sweep, size_t row, enum segsim_row_string which)
{
    if (row >= segsim_row_count(sweep))
        return NULL;
    return PROPERTY(sweep->sweep.rows[row].strings, which, NULL);
}

double segsim_row_darkness(const segsim_sweep *sweep, size_t row, double rms_volts)
{
    return row < segsim_row_count(sweep)
               ? liquid_darkness(&sweep->sweep.rows[row].liquid, rms_volts)
               : NAN;
}
