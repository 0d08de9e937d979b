#include "sim/sweep/frame_rate.h"

#include "sim/chips/chip_copy.h"
#include "support/quantity.h"
#include "support/text.h"

#include <math.h>

/* The data sheets round their rates: the PCA8536's 70 Hz is 70.6. */
#define ROUNDING 0.02

static struct script script_of(const struct chip *chip, unsigned setting)
{
    const struct family *family = chip->part->family;
    return family->set_frame_rate ? family->set_frame_rate(chip, setting) : (struct script){0};
}

static double hertz_after(const struct chip *running, const struct script *script)
{
    struct chip_copy copy;
    chip_copy_from(&copy, running);
    chip_copy_open_script(&copy, script);
    chip_copy_close(&copy);
    return (double)copy.chip.drive.oscillator_millihz / 1e3 / copy.chip.drive.frame_cycles;
}

bool frame_rate_script(const struct chip *chip, const struct mode *mode, int64_t millihz,
                       struct script *script, struct error *error)
{
    struct chip_copy running;
    struct text rates = {0};
    double least_miss = INFINITY;
    chip_copy_start(&running, chip, mode);
    if (running.chip.drive.source != SOURCE_OSCILLATOR)
        return FAIL(error, "the %s has no frame rate without its own clock", chip->part->name);
    /* A part with no such command has the one rate that it starts with. */
    for (unsigned setting = 0; setting == 0 || script_of(&running.chip, setting).length;
         setting++) {
        const struct script candidate = script_of(&running.chip, setting);
        const double hertz = hertz_after(&running.chip, &candidate);
        const double miss = fabs((double)millihz / 1e3 / hertz - 1);
        text_add(&rates, "%s%.0f", setting ? ", " : "", hertz);
        if (miss < least_miss) {
            least_miss = miss;
            *script = candidate;
        }
    }
    const bool found =
        least_miss <= ROUNDING ||
        FAIL(error, "the %s cannot make frames at %s; it has %s Hz", chip->part->name,
             quantity_name(QUANTITY_FREQUENCY, millihz).text, text_chars(&rates));
    text_free(&rates);
    return found;
}
