#include "sim/scenario/expect.h"

#include "sim/diagnosis/wrong_picture.h"
#include "sim/display/readout.h"
#include "sim/findings/kinds.h"
#include "sim/scenario/blink.h"
#include "sim/scenario/quantities.h"
#include "sim/scenario/stored.h"

#include <string.h>

/* Beyond this many, a list in a message ends in a count. */
#define MAX_LISTED 16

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

/* A bit that is only read is shown as a question mark. */
static void compare_bits(const char *symbols, const uint8_t *received, struct text *failure)
{
    struct text expected = {0};
    struct text got = {0};
    bool differs = false;
    for (symbols += strspn(symbols, "01"); *symbols; symbols += strspn(symbols, "01")) {
        const char symbol = *symbols++;
        const bool is_high = *received++;
        differs |= symbol == (is_high ? 'L' : 'H');
        text_add(&expected, "%s", symbol == '?' ? "?" : symbol == 'H' ? "1" : "0");
        text_add(&got, "%d", is_high);
    }
    if (differs)
        text_add(failure, "expected to read the bits %.256s, but got %.256s", text_chars(&expected),
                 text_chars(&got));
    text_free(&expected);
    text_free(&got);
}

void expect_answer(const struct segsim_scenario *scenario, const struct statement *statement,
                   int result, struct text *failure)
{
    if (statement->kind == DO_BITS && result == RESULT_FLOATING)
        text_add(failure, "expected bits to read, but the chip sent none");
    else if (statement->kind == DO_BITS)
        compare_bits(scenario_string(scenario, statement->data), scenario->received, failure);
    else if (result == RESULT_FLOATING)
        text_add(failure, "expected bytes to read, but the chip sent none, and SDIO floated");
    else if (statement->answer == ANSWER_NACK && result == SEGSIM_OK)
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

/* A list of elements under a heading, which is written only if the list gets an entry. */
struct listing {
    struct text *text;
    const char *heading;
    size_t count;
};

static void list_element(struct listing *listing, const struct scene *scene, struct element element)
{
    if (listing->count == 0)
        text_add(listing->text, "%s%s ", listing->text->length ? "; " : "", listing->heading);
    if (listing->count < MAX_LISTED)
        text_add(listing->text, "%s%s (%s)", listing->count ? ", " : "",
                 scene_label(scene, element).text, volts_name(scene_read(scene, element).rms).text);
    else if (listing->count == MAX_LISTED)
        text_add(listing->text, " and more");
    listing->count++;
}

static void check_elements(const struct segsim_scenario *scenario,
                           const struct statement *statement, const struct scene *scene,
                           struct text *failure)
{
    const struct glass *glass = scene->glass;
    const bool lit = statement->kind != EXPECT_OFF;
    struct listing wrong = {failure, lit ? "expected lit, but off:" : "expected off, but lit:", 0};
    struct listing extra = {failure, "expected off, but lit:", 0};
    uint64_t named[MAX_CHIPS][MAX_COMS] = {{0}};
    for (size_t i = 0; i < statement->length; i++)
        if (expect_is_undriven(scene, statement_element(scenario, statement, i), failure))
            return;
    for (size_t i = 0; i < statement->length; i++) {
        const struct element element = statement_element(scenario, statement, i);
        named[element.chip][element.com] |= UINT64_C(1) << element.seg;
        if (scene_is_lit(scene, element) != lit)
            list_element(&wrong, scene, element);
    }
    for (size_t i = 0; i < glass->element_count && statement->kind == EXPECT_LIT; i++) {
        const struct element element = glass->elements[i].wiring;
        if (scene_has(scene, element) && scene_is_lit(scene, element) &&
            !bit(named[element.chip][element.com], element.seg))
            list_element(&extra, scene, element);
    }
}

static void check_text(const struct segsim_scenario *scenario, const struct statement *statement,
                       const struct scene *scene, struct text *failure)
{
    const char *expected = scenario_string(scenario, statement->data);
    if (readout_matches(scene, expected, statement->kind == EXPECT_EXACT_TEXT))
        return;
    text_add(failure, "expected text ");
    text_add_quoted(failure, expected);
    if (!glass_has_text(scene->glass)) {
        text_add(failure,
                 ", but this glass has no characters; those need a glass table with labels such as "
                 "1A, given by --glass or 'glass', and 'expect lit' checks elements");
        return;
    }
    text_add(failure, ", but the glass shows ");
    readout_quoted(scene, failure);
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
    for (unsigned i = 0; i < board->chips.count; i++) {
        const struct chip *chip = board->chips.at[i];
        enabled |= chip->drive.enabled;
        clocked |= chip->drive.enabled && chip_is_clocked(chip);
        measured |= display_frame_hz(board->scene.displays[i]) > 0;
    }
    if (!measured)
        text_add(failure, " (%s)",
                 !enabled  ? "the display is disabled"
                 : clocked ? "no drive period is complete yet: wait longer"
                           : "the display has no clock");
}

static void check_duty(const struct segsim_board *board, const struct statement *statement,
                       struct text *failure)
{
    const struct chip *chip = board->chips.at[statement->pin.chip];
    const unsigned channel = (unsigned)(statement->pin.name - PIN_GP0);
    if (chip->drive.gpo.mode[channel] == GPO_SEGMENT)
        text_add(failure,
                 "expected a duty cycle, but GP%u is an LCD segment output; GPO-output-config "
                 "makes it static or PWM",
                 channel);
    else
        expect_quantity(statement, QUANTITY_PERCENTAGE, 1e6, chip_duty(chip, channel),
                        "a duty cycle", failure);
}

static void check_level(const struct segsim_board *board, const struct statement *statement,
                        struct text *failure)
{
    const struct line *line =
        statement->kind == EXPECT_LINE ? &board->mcu.lines[statement->address] : NULL;
    const enum logic level = line ? line_level(line) : pins_read(&board->pins, statement->pin);
    if (level != statement->value)
        text_add(failure, "expected %s to be %c, but it is %c",
                 line ? line->name : pin_word(statement->pin.name), "01z"[statement->value],
                 "01z"[level]);
}

static void add_serial_text(struct text *text, const char *bytes, size_t count)
{
    enum {
        SHOWN = 60
    };
    text_add(text, count > SHOWN ? "\"..." : "\"");
    for (size_t i = count > SHOWN ? count - SHOWN : 0; i < count; i++) {
        const uint8_t byte = (uint8_t)bytes[i];
        text_add(text,
                 byte == '\n'               ? "\\n"
                 : byte == '\r'             ? "\\r"
                 : byte < ' ' || byte > '~' ? "\\x%02X"
                                            : "%c",
                 byte);
    }
    text_add(text, "\"");
}

static void check_serial(const struct segsim_scenario *scenario, const struct statement *statement,
                         struct text *failure)
{
    const struct mcu *mcu = &scenario->board->mcu;
    const char *expected = scenario_string(scenario, statement->data);
    if (mcu_find_output(mcu, expected, statement->length))
        return;
    text_add(failure, "expected ");
    add_serial_text(failure, expected, statement->length);
    text_add(failure, " on the serial port, but what has come since the last match is ");
    add_serial_text(failure, text_chars(&mcu->serial_output), mcu->serial_output.length);
    if (mcu->taken < mcu->serial_input.length)
        text_add(failure, "; the firmware has yet to receive %zu bytes",
                 mcu->serial_input.length - mcu->taken);
    else if (scenario->beside_traffic && mcu->last_taken >= ' ' && mcu->last_taken <= '~')
        text_add(failure, " (what was sent has no \\n at its end, for which firmware may wait)");
}

static void check_registers(const struct segsim_scenario *scenario,
                            const struct statement *statement, struct text *failure)
{
    const struct device *device = scenario->board->pins.devices.at[statement->address];
    compare_bytes((const uint8_t *)scenario_string(scenario, statement->data),
                  device->registers + statement->value, statement->length, failure);
    if (failure->length)
        text_add(failure, " in %s, from register %02Xh on", device->name,
                 (unsigned)statement->value);
}

static bool expect_reads_the_meter(const struct statement *statement)
{
    return statement->kind >= EXPECT_LIT && statement->kind <= EXPECT_FRAME;
}

bool expect_is_about_the_glass(const struct statement *statement)
{
    return expect_reads_the_meter(statement) || statement->kind == EXPECT_IMAGE;
}

static void check_meter(const struct segsim_scenario *scenario, const struct statement *statement,
                        const struct scene *scene, struct text *failure)
{
    if (statement_is_about_text(statement))
        check_text(scenario, statement, scene, failure);
    else if (statement->kind == EXPECT_SCREEN)
        stored_check_screen(stored_of(scenario, statement), scene, failure);
    else if (statement->kind == EXPECT_RMS || statement->kind == EXPECT_DC)
        expect_voltage(scenario, statement, scene, failure);
    else if (statement->kind == EXPECT_FRAME)
        expect_quantity(statement, QUANTITY_FREQUENCY, 1e3,
                        display_frame_hz(scene->displays[statement->address]), "a frame rate",
                        failure);
    else
        check_elements(scenario, statement, scene, failure);
}

bool expect_holds_on(const void *expectation, const struct scene *scene)
{
    const struct expectation *asked = expectation;
    struct text failure = {0};
    check_meter(asked->scenario, asked->statement, scene, &failure);
    const bool holds = failure.length == 0;
    text_free(&failure);
    return holds;
}

bool expect_check(struct segsim_scenario *scenario, const struct statement *statement,
                  bool is_a_try, struct text *failure)
{
    struct segsim_board *board = scenario->board;

    if (statement->kind == EXPECT_IMAGE)
        return stored_check_image(scenario, statement, is_a_try, failure);
    if (statement->kind == EXPECT_PIN || statement->kind == EXPECT_LINE)
        check_level(board, statement, failure);
    else if (statement->kind == EXPECT_SERIAL)
        check_serial(scenario, statement, failure);
    else if (statement->kind == EXPECT_REGISTERS)
        check_registers(scenario, statement, failure);
    else if (statement->kind == EXPECT_BLINK)
        expect_blink(scenario, statement, failure);
    else if (statement->kind == EXPECT_DUTY)
        check_duty(board, statement, failure);
    else if (statement->kind == EXPECT_CURRENT)
        expect_current(board, statement, failure);
    else if (statement->kind == EXPECT_AWAKE)
        expect_awake(board, statement, failure);
    else if (!expect_reads_the_meter(statement))
        check_findings(&board->findings, statement, failure);
    else
        check_meter(scenario, statement, expect_scene_for(board, statement), failure);
    if (failure->length && expect_reads_the_meter(statement))
        explain_darkness(board, failure);
    return true;
}

/* False for a statement that asks for neither a text nor elements. */
static bool picture_of(const struct segsim_scenario *scenario, const struct statement *statement,
                       struct expected_picture *expected)
{
    *expected = (struct expected_picture){.exactly = statement->kind == EXPECT_EXACT_TEXT};
    if (statement_is_about_text(statement)) {
        expected->text = scenario_string(scenario, statement->data);
        return true;
    }
    if (statement->kind == EXPECT_SCREEN) {
        expected->on = stored_of(scenario, statement)->screen;
        expected_picture_close(expected, &scenario->board->scene);
        return !stored_of(scenario, statement)->is_missing;
    }
    if (statement->kind < EXPECT_LIT || statement->kind > EXPECT_OFF)
        return false;
    for (size_t i = 0; i < statement->length; i++)
        lit_set_put(statement->kind == EXPECT_OFF ? &expected->off : &expected->on,
                    statement_element(scenario, statement, i), true);
    if (statement->kind == EXPECT_LIT)
        expected_picture_close(expected, &scenario->board->scene);
    return true;
}

void expect_note_result(const struct segsim_scenario *scenario, const struct statement *statement,
                        bool has_held)
{
    struct segsim_board *board = scenario->board;
    const bool is_of_whole_picture =
        statement->kind == EXPECT_LIT || statement->kind == EXPECT_SCREEN ||
        statement->kind == EXPECT_IMAGE || statement_is_about_text(statement);
    if (!has_held && expect_is_about_the_glass(statement))
        board->blank_history.meant_ns = LONG_AGO;
    else if (is_of_whole_picture)
        board->blank_history.meant_ns =
            scene_is_blank(&board->scene) ? board_now_ns(board) : LONG_AGO;
}

void expect_add_hints(const struct segsim_scenario *scenario, const struct statement *statement,
                      struct text *failure)
{
    struct segsim_board *board = scenario->board;
    struct expected_picture expected;
    if (!picture_of(scenario, statement, &expected))
        return;
    wrong_picture_explain(&board->write_history, &expected, failure);
    /* Once the run has ended, the summary says why the glass is blank. */
    blank_explain(&board->blank, &board->blank_history, &board->monitor);
    if (board->blank.cause && !board->concluded && strcmp(board->blank.cause, "too-early") != 0)
        text_add(failure, "; %s", text_chars(&board->blank.message));
    if (scenario->host && board->traffic == SEGSIM_TRAFFIC_NONE && board->monitor.transfers == 0 &&
        board->scripted_ns == LONG_AGO)
        text_add(failure, "; nothing has been sent, and a scenario for firmware runs beside it, as "
                          "in 'segsim avr FIRMWARE --scenario FILE'");
}
