#include "sim/display/liquid.h"

#include "waveforms/formula.h"

#include <math.h>

/* ln 9: the logit of 90 %, and the time constants from 10 % to 90 %. */
#define LN_9 2.1972245773362196
/* The share of the gap between V_off and V_on that a default liquid leaves free on each side. */
#define MARGIN 0.15
/* Twisted-nematic glass for 3 V needs about 10 mV less drive for each degree warmer. */
#define DRIFT_PER_DEGREE (-0.010 / 3.0)
/* The straight line of a steep tempco would pass through 0 V. It stops at this share. */
#define LEAST_DRIFT 0.01
/* About 200 ms, on and off together, at 25 degrees becomes about 5 s at -30. */
#define DEGREES_PER_DOUBLING 12.0

static struct liquid between(double voff, double von)
{
    const double margin = MARGIN * (von - voff);
    return (struct liquid){voff + margin, von - margin, 60e6, 140e6, DRIFT_PER_DEGREE};
}

struct liquid liquid_for_mode(unsigned mux, enum bias bias, double vlcd)
{
    /* Static drive has no V_off to clear, and the data sheets advise V_LCD > 3 V_th(off). */
    if (mux == 1)
        return between(0.2 * vlcd, 0.75 * vlcd);
    return between(formula_voff(mux, bias) * vlcd, formula_von(mux, bias) * vlcd);
}

struct liquid liquid_for_backplanes(unsigned mux, double vlcd)
{
    if (mux == 1 || mux == 3)
        return liquid_for_mode(mux, BIAS_THIRD, vlcd);
    const enum bias other = mux == 2 ? BIAS_HALF : BIAS_QUARTER;
    return between(fmax(formula_voff(mux, BIAS_THIRD), formula_voff(mux, other)) * vlcd,
                   fmin(formula_von(mux, BIAS_THIRD), formula_von(mux, other)) * vlcd);
}

void liquid_take_figures(struct liquid *liquid, const struct liquid_figures *figures)
{
    const double ratio = liquid->vth_on / liquid->vth_off;
    const double vth_off = (double)figures->vth_off_uv * 1e-6;
    const double vth_on = (double)figures->vth_on_uv * 1e-6;
    if (vth_off > 0 || vth_on > 0) {
        liquid->vth_off = vth_off > 0 ? vth_off : vth_on / ratio;
        liquid->vth_on = vth_on > 0 ? vth_on : vth_off * ratio;
    }
    if (figures->has_tempco)
        liquid->tempco = (double)figures->tempco_ppm * 1e-6;
    if (figures->on_ns >= 0)
        liquid->on_ns = (double)figures->on_ns;
    if (figures->off_ns >= 0)
        liquid->off_ns = (double)figures->off_ns;
}

struct liquid liquid_at(const struct liquid *at_room, double celsius)
{
    const double drift = fmax(1 + at_room->tempco * (celsius - ROOM_CELSIUS), LEAST_DRIFT);
    const double slowing = exp2((ROOM_CELSIUS - celsius) / DEGREES_PER_DOUBLING);
    return (struct liquid){at_room->vth_off * drift, at_room->vth_on * drift,
                           at_room->on_ns * slowing, at_room->off_ns * slowing, at_room->tempco};
}

/* A logistic curve in the logarithm of the voltage, so that 0 V is quite clear. */
double liquid_darkness(const struct liquid *liquid, double rms)
{
    if (rms <= 0)
        return 0;
    const double across = log(rms / liquid->vth_off) / log(liquid->vth_on / liquid->vth_off);
    return 1 / (1 + exp(LN_9 * (1 - 2 * across)));
}

bool liquid_is_lit(const struct liquid *liquid, double rms)
{
    return rms > (liquid->vth_off + liquid->vth_on) / 2;
}

double fade_darkness(const struct fade *fade, const struct liquid *liquid, int64_t now_ns)
{
    const double response_ns = fade->to > fade->from ? liquid->on_ns : liquid->off_ns;
    if (response_ns <= 0)
        return fade->to;
    const double left = exp(-LN_9 * (double)(now_ns - fade->since_ns) / response_ns);
    return fade->to + (fade->from - fade->to) * left;
}

void fade_towards(struct fade *fade, const struct liquid *liquid, int64_t now_ns, double darkness)
{
    *fade = (struct fade){(float)fade_darkness(fade, liquid, now_ns), (float)darkness, now_ns};
}

int64_t liquid_settling_ns(const struct liquid *liquid, double residue)
{
    return (int64_t)(-log(residue) / LN_9 * fmax(liquid->on_ns, liquid->off_ns));
}
