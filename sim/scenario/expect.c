/* Compares what a scenario expects with what the board shows, and words the difference. */
#include "sim/elements.h"
#include "sim/glass/glass.h"
#include "sim/scenario/scenario.h"
#include "support/quantity.h"

#include <math.h>
#include <string.h>

/* Beyond this many, a list in a message ends in a count. */
#define MAX_LISTED 16
/* Readings are good to this much, which no tolerance needs to cover. */
#define READING_ERROR 1e-5

static void add_bytes(struct text *text, const uint8_t *bytes, size_t first, size_t count)
{
    for (size_t i = first; i < count && i < first + MAX_LISTED; i++)
        text_add(text, " %02X", bytes[i]);
    if (count > first + MAX_LISTED)
        text_add(text, " ...");
}

static void compare_bytes(const uint8_t *expected, const uint8_t *actual, size_t count,
                          struct text *failure)
{
    size_t same = 0;
    while (same < count && expected[same] == actual[same])
        same++;
    if (same == count)
        return;
    const size_t first = same / MAX_LISTED * MAX_LISTED;
    if (first > 0)
        text_add(failure, "after %zu bytes, ", first);
    text_add(failure, "expected");
    add_bytes(failure, expected, first, count);
    text_add(failure, ", but read");
    add_bytes(failure, actual, first, count);
}

void expect_answer(const struct scenario *scenario, const struct statement *statement, int result,
                   struct text *failure)
{
    if (statement->answer == ANSWER_NACK && result == SEGSIM_OK)
        text_add(failure, "expected a NACK, but every byte was acknowledged");
    else if (statement->answer != ANSWER_NACK && result != SEGSIM_OK)
        text_add(failure, "expected %s, but %s got a NACK",
                 statement->answer == ANSWER_ACK ? "an ACK" : "bytes to read",
                 result == SEGSIM_NACK_ADDRESS ? "the address" : "a data byte");
    else if (statement->answer == ANSWER_BYTES)
        compare_bytes(
            (const uint8_t *)scenario_string(scenario, statement->data + statement->length),
            scenario->received, (size_t)statement->value, failure);
}

static struct element element_of(const struct scenario *scenario, const struct statement *statement,
                                 size_t index)
{
    struct element element;
    memcpy(&element, scenario_string(scenario, statement->data) + index * sizeof element,
           sizeof element);
    return element;
}

/* A list of elements under a heading, which is written only if the list gets an entry. */
struct listing {
    struct text *text;
    const char *heading;
    size_t count;
};

static void list_element(struct listing *listing, struct survey *survey, struct element element)
{
    if (listing->count == 0)
        text_add(listing->text, "%s%s ", listing->text->length ? "; " : "", listing->heading);
    if (listing->count < MAX_LISTED)
        text_add(listing->text, "%s%s (%s)", listing->count ? ", " : "",
                 element_label(survey->board, element).text,
                 volts_name(survey_read(survey, element).rms).text);
    else if (listing->count == MAX_LISTED)
        text_add(listing->text, " and more");
    listing->count++;
}

static void check_elements(const struct scenario *scenario, const struct statement *statement,
                           struct text *failure)
{
    const struct glass *glass = scenario->board->glass;
    const bool lit = statement->kind != EXPECT_OFF;
    struct listing wrong = {failure, lit ? "expected lit, but off:" : "expected off, but lit:", 0};
    struct listing extra = {failure, "expected off, but lit:", 0};
    uint64_t named[MAX_CHIPS][MAX_COMS] = {{0}};
    struct survey survey;
    survey_begin(&survey, scenario->board);
    for (size_t i = 0; i < statement->length; i++) {
        const struct element element = element_of(scenario, statement, i);
        named[element.device][element.com] |= UINT64_C(1) << element.seg;
        if (survey_is_lit(&survey, element) != lit)
            list_element(&wrong, &survey, element);
    }
    for (size_t i = 0; i < glass->element_count && statement->kind == EXPECT_LIT; i++) {
        const struct element element = glass->elements[i].wiring;
        if (element_is_present(scenario->board, element) && survey_is_lit(&survey, element) &&
            !bit(named[element.device][element.com], element.seg))
            list_element(&extra, &survey, element);
    }
}

static void check_text(struct segsim_board *board, const char *expected, struct text *failure)
{
    if (segsim_shows(board, expected))
        return;
    text_add(failure, "expected text ");
    text_add_quoted(failure, expected);
    text_add(failure, ", but the glass shows ");
    text_add_quoted(failure, segsim_text(board));
    if (board->glass->character_count == 0)
        text_add(failure, ": it has no characters, which take a glass table");
}

static void check_within(const struct statement *statement, enum quantity quantity, double scale,
                         double actual, const char *what, struct text *failure)
{
    const double error = fabs(actual - (double)statement->value / scale);
    if (error > (double)statement->tolerance / scale + fmax(READING_ERROR, 1e-6 * fabs(actual)))
        text_add(failure, "expected %s of %s within %s, but measured %s", what,
                 quantity_name(quantity, statement->value).text,
                 quantity_name(quantity, statement->tolerance).text,
                 quantity_name(quantity, llround(actual * scale)).text);
}

static void check_voltage(const struct scenario *scenario, const struct statement *statement,
                          struct text *failure)
{
    const struct element element = element_of(scenario, statement, 0);
    const bool rms = statement->kind == EXPECT_RMS;
    struct survey survey;
    survey_begin(&survey, scenario->board);
    const struct reading reading = survey_read(&survey, element);
    check_within(statement, QUANTITY_VOLTAGE, 1e6, rms ? reading.rms : reading.dc,
                 rms ? "an RMS" : "a DC", failure);
    if (failure->length)
        text_add(failure, " across %s", element_label(scenario->board, element).text);
}

static void check_findings(const struct findings *findings, const struct statement *statement,
                           struct text *failure)
{
    const bool wanted = statement->kind == EXPECT_FINDING;
    if (wanted ? findings_have(findings, (enum finding_id)statement->value)
               : !findings_warnings(findings))
        return;
    text_add(failure, "expected %s%s, but the run has raised",
             wanted ? "the finding " : "no findings",
             wanted ? finding_kinds[statement->value].id : "");
    uint64_t listed = 0;
    for (size_t i = 0; i < findings->count; i++) {
        const enum finding_id id = findings->entries[i].key.id;
        if (!bit(listed, id) && (wanted || findings->entries[i].severity == SEVERITY_WARNING)) {
            text_add(failure, "%s %s", listed ? "," : "", finding_kinds[id].id);
            listed |= UINT64_C(1) << id;
        }
    }
    if (!listed)
        text_add(failure, " none");
}

/* The commonest reason for a dark panel in a scenario is a missing wait. */
static void explain_darkness(const struct segsim_board *board, struct text *failure)
{
    bool enabled = false;
    bool measured = false;
    bool clocked = false;
    for (unsigned i = 0; i < board->device_count; i++) {
        const struct chip *chip = &board->devices[i]->chip;
        enabled |= chip->drive.enabled;
        clocked |= chip->drive.enabled && chip_is_clocked(chip);
        measured |= meter_last_period(&board->devices[i]->display.meter) != NULL;
    }
    if (!measured)
        text_add(failure, " (%s)",
                 !enabled  ? "the display is disabled"
                 : clocked ? "no drive period is complete yet: wait longer"
                           : "the display has no clock");
}

bool expect_check(struct scenario *scenario, const struct statement *statement,
                  struct text *failure)
{
    struct segsim_board *board = scenario->board;
    const struct scenario_host *host = scenario->host;
    switch (statement->kind) {
    case EXPECT_TEXT:
        check_text(board, scenario_string(scenario, statement->data), failure);
        break;
    case EXPECT_RMS:
    case EXPECT_DC:
        check_voltage(scenario, statement, failure);
        break;
    case EXPECT_FRAME:
        check_within(statement, QUANTITY_FREQUENCY, 1e3,
                     display_frame_hz(board->devices[statement->address]), "a frame rate", failure);
        break;
    case EXPECT_DUTY:
        check_within(statement, QUANTITY_PERCENTAGE, 1e6,
                     device_duty(board->devices[statement->pin.device],
                                 (unsigned)(statement->pin.name - PIN_GP0)),
                     "a duty cycle", failure);
        return true;
    case EXPECT_FINDING:
    case EXPECT_NO_FINDINGS:
        check_findings(&board->findings, statement, failure);
        return true;
    case EXPECT_IMAGE:
        return host->compare(host->context, scenario_string(scenario, statement->data),
                             (double)statement->tolerance / 1e6, failure, &board->error);
    default:
        check_elements(scenario, statement, failure);
    }
    if (failure->length)
        explain_darkness(board, failure);
    return true;
}
