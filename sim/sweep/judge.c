#include "sim/sweep/judge.h"

#include "support/quantity.h"

#include <math.h>

/* The meter's slots are whole nanoseconds, so a voltage that is at a threshold reads this near. */
#define SLACK_VOLTS 5e-6
/* A slope is given to 0.1 mV for each degree, and its range of V_LCD holds for that figure. */
#define SLOPE_STEP 1e-4

struct window {
    double min, max;
};

/* The V_LCD at 25 degrees that suits every row, if it follows the temperature by that slope. */
static struct window common_window(const struct sweep_row *rows, size_t count, double slope)
{
    struct window window = {NAN, NAN};
    for (size_t i = 0; i < count; i++) {
        const double *number = rows[i].numbers;
        const double shift = slope * (number[SEGSIM_ROW_CELSIUS] - ROOM_CELSIUS);
        window.min = fmax(window.min, number[SEGSIM_ROW_VLCD_MIN] - shift);
        window.max = fmin(window.max, number[SEGSIM_ROW_VLCD_MAX] - shift);
    }
    return window.min > window.max ? (struct window){NAN, NAN} : window;
}

static double middle_of(const struct sweep_row *row)
{
    return (row->numbers[SEGSIM_ROW_VLCD_MIN] + row->numbers[SEGSIM_ROW_VLCD_MAX]) / 2;
}

/* Through the middle of the range that suits, at the lowest and the highest temperature. */
static double best_slope(const struct sweep_row *coldest, const struct sweep_row *warmest)
{
    const double degrees =
        warmest->numbers[SEGSIM_ROW_CELSIUS] - coldest->numbers[SEGSIM_ROW_CELSIUS];
    const double rise = middle_of(warmest) - middle_of(coldest);
    return degrees > 0 ? round(rise / degrees / SLOPE_STEP) * SLOPE_STEP : NAN;
}

struct sweep_design design_of(const struct sweep_row *rows, size_t first, size_t count)
{
    const double slope = best_slope(&rows[first], &rows[first + count - 1]);
    const struct window fixed = common_window(rows + first, count, 0);
    const struct window sloped = common_window(rows + first, count, slope);
    return (struct sweep_design){{
        [SEGSIM_DESIGN_FIRST_ROW] = (double)first,
        [SEGSIM_DESIGN_ROW_COUNT] = (double)count,
        [SEGSIM_DESIGN_VLCD_MIN] = fixed.min,
        [SEGSIM_DESIGN_VLCD_MAX] = fixed.max,
        [SEGSIM_DESIGN_SLOPE] = isnan(sloped.min) ? NAN : slope,
        [SEGSIM_DESIGN_SLOPED_VLCD_MIN] = sloped.min,
        [SEGSIM_DESIGN_SLOPED_VLCD_MAX] = sloped.max,
    }};
}

bool row_passes(const struct sweep_row *row, struct text *reasons)
{
    const double *number = row->numbers;
    const bool is_worst = !isnan(number[SEGSIM_ROW_VON_MIN]);
    const double von = number[is_worst ? SEGSIM_ROW_VON_MIN : SEGSIM_ROW_VON];
    const double voff = number[is_worst ? SEGSIM_ROW_VOFF_MAX : SEGSIM_ROW_VOFF];
    const double part_min = fmax(number[SEGSIM_ROW_PART_VLCD_MIN], row->vdd_floor);
    const double part_max = fmin(number[SEGSIM_ROW_PART_VLCD_MAX], row->vdd_ceiling);
    const bool is_dark = von >= row->liquid.vth_on - SLACK_VOLTS;
    const bool is_clear = voff <= row->liquid.vth_off + SLACK_VOLTS;
    const bool is_rated =
        number[SEGSIM_ROW_VLCD] >= part_min && number[SEGSIM_ROW_VLCD] <= part_max;
    if (!is_dark)
        text_add(reasons, "V_on %s %.4f V, below vth_on of %.4f V", is_worst ? "falls to" : "is",
                 von, row->liquid.vth_on);
    if (!is_clear)
        text_add(reasons, "%sV_off %s %.4f V, above vth_off of %.4f V", is_dark ? "" : "; ",
                 is_worst ? "rises to" : "is", voff, row->liquid.vth_off);
    if (!is_rated)
        text_add(reasons, "%sthe part takes a V_LCD of %s to %s%s", is_dark && is_clear ? "" : "; ",
                 volts_name(part_min).text, volts_name(part_max).text,
                 row->vdd_floor > 0 || row->vdd_ceiling < INFINITY ? " at this V_DD" : "");
    return is_dark && is_clear && is_rated;
}
