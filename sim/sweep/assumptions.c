#include "sim/sweep/assumptions.h"

#include "support/quantity.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#define ASK "give the tolerance of the bias levels, as in --level-error 50mV"

void sweep_note(struct sweep *sweep, const char *format, ...)
{
    struct error line;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line.text, sizeof line.text, format, arguments);
    va_end(arguments);
    if (!strstr(text_chars(&sweep->notes), line.text))
        text_add(&sweep->notes, "%s\n", line.text);
}

bool sweep_has_liquid(const struct sweep *sweep)
{
    const struct liquid_figures *given = &sweep->glass->liquid;
    return !sweep->glass->is_grid || given->rated_uv || given->vth_off_uv || given->vth_on_uv;
}

bool assume_thresholds(struct sweep *sweep, struct error *error)
{
    const struct liquid_figures *given = &sweep->glass->liquid;
    if (given->vth_on_uv && given->vth_on_uv <= given->vth_off_uv)
        return FAIL(error, "vth_on must be above vth_off");
    if (given->vth_off_uv && given->vth_on_uv)
        return true;
    if (sweep->check && !given->rated_uv)
        return FAIL(error, "a check needs both of the liquid's thresholds, or its rated voltage: "
                           "give --vth-off and --vth-on, or --glass NAME,voltage=3V");
    if (given->vth_off_uv || given->vth_on_uv)
        sweep_note(sweep, "%s is assumed from the other threshold",
                   given->vth_on_uv ? "vth_off" : "vth_on");
    else if (given->rated_uv)
        sweep_note(sweep, "the thresholds are assumed from the rated %s",
                   volts_name((double)given->rated_uv / 1e6).text);
    else if (sweep_has_liquid(sweep))
        sweep_note(sweep, "the glass gives no thresholds, so they are assumed to suit the chip's "
                          "own V_LCD");
    return true;
}

bool assume_level_error(struct sweep *sweep, const struct part *part,
                        struct level_error *level_error, struct error *error)
{
    const struct level_tolerance *sheet = &part->ratings->level_tolerance;
    const int millivolts = sheet->uv / 1000;
    *level_error = sweep->level_error;
    if (sweep->has_level_error)
        return true;
    if (!sheet->uv)
        return FAIL(error, "the data sheet of the %s gives no tolerance for its bias levels; " ASK,
                    part->name);
    if (sheet->caveat && sweep->check)
        return FAIL(
            error,
            "the %d mV in the data sheet of the %s is only %s, so --check cannot rely on it; " ASK,
            millivolts, part->name, sheet->caveat);
    *level_error = (struct level_error){.volts = sheet->uv / 1e6};
    if (sheet->caveat) {
        sweep_note(sweep, "%s: the data sheet's %d mV is only %s, so the levels may be worse; " ASK,
                   part->name, millivolts, sheet->caveat);
    } else if (sheet->at_vlcd_uv) {
        *level_error = (struct level_error){.share = (double)sheet->uv / sheet->at_vlcd_uv};
        sweep_note(
            sweep,
            "%s: its tolerance of ±%d mV at %s is assumed to be ±%s of V_LCD on each bias level",
            part->name, millivolts, volts_name(sheet->at_vlcd_uv / 1e6).text,
            quantity_name(QUANTITY_PERCENTAGE, (int64_t)sheet->uv * 1000000 / sheet->at_vlcd_uv)
                .text);
    } else {
        sweep_note(sweep, "%s: each bias level is within the data sheet's ±%d mV, at any V_LCD",
                   part->name, millivolts);
    }
    return true;
}
