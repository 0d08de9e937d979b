#include "sim/scenario/quantities.h"

#include "sim/board/look.h"
#include "sim/display/intent.h"

#include <math.h>

/* Readings are good to this much, which no tolerance needs to cover. */
#define READING_ERROR 1e-5

const char *const element_set_names[] = {
    [SET_ALL_ON] = "all-on",
    [SET_ALL_OFF] = "all-off",
    [SET_ALL] = "all",
};

/* How far a quantity lies on the wrong side of the statement's bound; negative if it is met. */
static double excess_of(const struct statement *statement, double scale, double actual)
{
    const double value = (double)statement->value / scale;
    if (statement->bound == BOUND_WITHIN)
        return fabs(actual - value) - (double)statement->tolerance / scale -
               fmax(READING_ERROR, 1e-6 * fabs(actual));
    /* Rounded as in the message, so that what reads the same as the bound never meets it. */
    const double rounded = round(actual * scale) / scale;
    return statement->bound == BOUND_ABOVE ? value - rounded : rounded - value;
}

void expect_quantity(const struct statement *statement, enum quantity quantity, double scale,
                     double actual, const char *what, struct text *failure)
{
    const struct short_text value = quantity_name(quantity, statement->value);
    if (excess_of(statement, scale, actual) < 0)
        return;
    if (statement->bound == BOUND_WITHIN)
        text_add(failure, "expected %s of %s within %s", what, value.text,
                 quantity_name(quantity, statement->tolerance).text);
    else
        text_add(failure, "expected %s %s %s", what,
                 statement->bound == BOUND_ABOVE ? "above" : "below", value.text);
    text_add(failure, ", but measured %s", quantity_name(quantity, llround(actual * scale)).text);
}

bool expect_is_undriven(const struct scene *scene, struct element element, struct text *failure)
{
    const struct drive *drive = &scene->chips->at[element.chip]->drive;
    const bool has_com = bit(drive->coms | drive->open_coms, element.com);
    if (!drive->enabled || (has_com && bit(drive->segs | drive->open_segs, element.seg)))
        return false;
    text_add(failure, "%s cannot be measured, since %s%u is no LCD output in this mode",
             scene_label(scene, element).text, has_com ? "SEG" : "COM",
             has_com ? element.seg : element.com);
    return true;
}

/* DC of either sign harms the glass, so `above` and `below` take its size. */
static double voltage_of(const struct statement *statement, const struct scene *scene,
                         struct element element)
{
    const struct reading reading = scene_read(scene, element);
    if (statement->kind == EXPECT_RMS)
        return reading.rms;
    return statement->bound == BOUND_WITHIN ? reading.dc : fabs(reading.dc);
}

static void check_element(const struct statement *statement, const struct scene *scene,
                          struct element element, struct text *failure)
{
    expect_quantity(statement, QUANTITY_VOLTAGE, 1e6, voltage_of(statement, scene, element),
                    statement->kind == EXPECT_RMS ? "an RMS" : "a DC", failure);
    if (failure->length)
        text_add(failure, " across %s", scene_label(scene, element).text);
}

static void check_set(const struct statement *statement, const struct scene *scene,
                      struct text *failure)
{
    const char *name = element_set_names[statement->set];
    struct lit_set switched_on;
    struct element worst = {0};
    double worst_excess = -INFINITY;
    unsigned members = 0;
    unsigned failed = 0;
    for (unsigned i = 0; i < scene->chips->count; i++)
        intent_switched_on(scene->chips->at[i], switched_on.on[i]);
    for (EACH_ELEMENT(entry, scene->glass)) {
        const struct element at = entry->wiring;
        const bool is_on = bit(switched_on.on[at.chip][at.com], at.seg);
        if (!scene_has(scene, at) || !scene_drives(scene, at) ||
            statement->set == (is_on ? SET_ALL_OFF : SET_ALL_ON))
            continue;
        const double excess = excess_of(statement, 1e6, voltage_of(statement, scene, at));
        members++;
        failed += excess >= 0;
        if (excess > worst_excess) {
            worst_excess = excess;
            worst = at;
        }
    }
    if (members == 0) {
        text_add(failure, "'%s' has nothing to measure, since no element of the glass is %s", name,
                 statement->set == SET_ALL ? "on or off" : name + strlen("all-"));
    } else if (failed > 0) {
        check_element(statement, scene, worst, failure);
        text_add(failure, ", the worst of '%s'; it fails on %u of %u", name, failed, members);
    }
}

void expect_voltage(const struct segsim_scenario *scenario, const struct statement *statement,
                    const struct scene *scene, struct text *failure)
{
    if (statement->set != SET_NAMED)
        check_set(statement, scene, failure);
    else if (!expect_is_undriven(scene, statement_element(scenario, statement, 0), failure))
        check_element(statement, scene, statement_element(scenario, statement, 0), failure);
}

/* The length of the last wait; or 0, with a failure. */
static int64_t last_wait_ns(const struct usage_log *log, struct text *failure)
{
    const int64_t length_ns = log->wait_to.ns - log->wait_from.ns;
    if (length_ns == 0)
        text_add(failure, "this is a mean over the last 'wait' of a scenario, and %s",
                 log->has_waited ? "that took no time" : "there has been none");
    return length_ns;
}

static void add_last_wait(const struct usage_log *log, struct text *failure)
{
    text_add(failure, " in the wait from %s to %s", duration_name(log->wait_from.ns).text,
             duration_name(log->wait_to.ns).text);
}

void expect_current(const struct segsim_board *board, const struct statement *statement,
                    struct text *failure)
{
    const struct usage_log *log = &board->usage;
    const int64_t length_ns = last_wait_ns(log, failure);
    if (length_ns == 0)
        return;
    const double coulombs = log->wait_to.coulombs - log->wait_from.coulombs;
    expect_quantity(statement, QUANTITY_CURRENT, 1e12, coulombs * 1e9 / (double)length_ns,
                    "a mean current", failure);
    if (!failure->length)
        return;
    add_last_wait(log, failure);
    for (unsigned i = 0; i < board->chips.count; i++) {
        const struct chip *chip = board->chips.at[i];
        text_add(failure, "; that counts I_DD and I_LCD of %s, whose display is %s (%s)",
                 chip->name, chip->drive.enabled ? "on" : "off",
                 chip->part->ratings->current_caveat);
    }
}

void expect_awake(const struct segsim_board *board, const struct statement *statement,
                  struct text *failure)
{
    const struct usage_log *log = &board->usage;
    if (!log->has_cpu) {
        text_add(failure,
                 "this run has no CPU that reports its sleep; 'expect awake' needs 'segsim "
                 "avr', 'segsim stm32' or Python's stand-ins");
        return;
    }
    const int64_t length_ns = last_wait_ns(log, failure);
    if (length_ns == 0)
        return;
    if (log->wait_to.ns > log->stopped_ns) {
        text_add(failure, "the firmware was stopped at %s, before the end of the last 'wait'",
                 duration_name(log->stopped_ns).text);
        return;
    }
    const int64_t asleep_ns = log->wait_to.asleep_ns - log->wait_from.asleep_ns;
    expect_quantity(statement, QUANTITY_PERCENTAGE, 1e6, 1 - (double)asleep_ns / (double)length_ns,
                    "a share awake", failure);
    if (!failure->length)
        return;
    add_last_wait(log, failure);
    text_add(failure, " (a loop that waits is awake, every sleep mode counts alike, and an "
                      "oscillator's start-up is left out)");
}

const struct scene *expect_scene_for(struct segsim_board *board, const struct statement *statement)
{
    /* Writes in step with the frames make DC that lasts, and only the meter itself shows that. */
    const bool has_lasting_dc =
        statement->kind == EXPECT_DC && findings_have(&board->findings, FINDING_DC_STRESS);
    return statement->set == SET_NAMED || has_lasting_dc ? &board->scene
                                                         : board_scene_of_ram(board);
}
