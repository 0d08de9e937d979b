/* What the page reads from a board that has paused, and what it does to it. */
#include "frontends/common/outlook.h"
#include "frontends/report/viewer/data.h"
#include "frontends/report/viewer/parts.h"
#include "frontends/web/engine/command/page.h"

#include <segsim/why.h>

#include <string.h>

/* Firmware has this long to start its display, before the page says why the glass is blank. */
#define START_UP_NS SECONDS(1)

static segsim_board *paused_board(void)
{
    return paused_session() ? paused_session()->run.board : NULL;
}

/* Reading. */

static json_t *chip_of(const segsim_board *board, size_t chip)
{
    return json_pack("{ss ss sf sf sf sf si ss ss}", "name",
                     segsim_chip_string(board, chip, SEGSIM_CHIP_NAME), "part",
                     segsim_chip_string(board, chip, SEGSIM_CHIP_PART), "vdd",
                     segsim_chip_number(board, chip, SEGSIM_CHIP_VDD), "vlcd",
                     segsim_chip_number(board, chip, SEGSIM_CHIP_VLCD), "vth_off",
                     segsim_chip_number(board, chip, SEGSIM_CHIP_VTH_OFF), "vth_on",
                     segsim_chip_number(board, chip, SEGSIM_CHIP_VTH_ON), "mux",
                     (int)segsim_chip_uint(board, chip, SEGSIM_CHIP_MUX), "bias",
                     segsim_chip_string(board, chip, SEGSIM_CHIP_BIAS), "inversion",
                     segsim_chip_uint(board, chip, SEGSIM_CHIP_INVERTS_FRAMES) ? "frame" : "line");
}

const char *page_board(void)
{
    const struct session *session = paused_session();
    segsim_board *board = paused_board();
    if (!board)
        return NULL;
    json_t *chips = json_array();
    json_t *buttons = json_array();
    for (size_t i = 0; i < segsim_chip_count(board); i++)
        viewer_append(&chips, chip_of(board, i));
    for (size_t i = 0; i < segsim_button_count(board); i++)
        viewer_append(&buttons,
                      json_pack("{so so}", "name",
                                viewer_string(segsim_button_string(board, i, SEGSIM_BUTTON_NAME)),
                                "key",
                                viewer_string(segsim_button_string(board, i, SEGSIM_BUTTON_KEY))));
    json_t *wiring = viewer_string(session->settings.mcu ? segsim_describe_wiring(board) : NULL);
    return reply_to_page(
        json_pack("{so so so so sb sb so}", "chips", chips, "buttons", buttons, "wiring", wiring,
                  "glass", viewer_string(segsim_glass_string(board, SEGSIM_GLASS_NAME)),
                  "has_own_chips", !session->has_used_chips, "has_own_glass",
                  session->settings.glass.values[0] && !session->has_used_glass, "scenario_end_s",
                  viewer_seconds(segsim_scenario_waits(session->run.scripts[SCRIPT_FILE]))));
}

/* A run that goes on has yet to raise the findings of its end, which explain a blank glass. */
static void add_outlook(json_t *events, segsim_board *board)
{
    const size_t count = segsim_outlook_count(board);
    for (size_t i = 0; i < count; i++)
        json_array_append_new(
            events, json_pack("{ss so si ss so sn si sn}", "kind",
                              segsim_outlook_is_warning(board, i) ? "warning" : "note", "time_s",
                              viewer_seconds(segsim_now(board)), "count", 1, "title",
                              segsim_outlook_id(board, i), "message",
                              json_sprintf(OUTLOOK_PREFIX "%s", segsim_outlook_message(board, i)),
                              "file", "line", 0, "origin"));
}

static bool is_over(const struct session *session)
{
    return segsim_verdict_string(session->run.verdict, SEGSIM_VERDICT_SUMMARY) != NULL;
}

const char *page_view(void)
{
    const struct session *session = paused_session();
    json_t *run = session && session->run.recording ? viewer_run(&session->run) : NULL;
    if (!run || !session->settings.stays_open || is_over(session))
        return reply_to_page(run);
    if (segsim_now(session->run.board) >= START_UP_NS)
        add_outlook(json_object_get(run, "events"), session->run.board);
    else
        json_object_set_new(run, "why_blank", json_null());
    return reply_to_page(run);
}

const char *page_now(void)
{
    const struct session *session = paused_session();
    if (!session || !session->run.recording)
        return NULL;
    return reply_to_page(json_pack("{so so?}", "time_s",
                                   viewer_seconds(segsim_now(session->run.board)), "picture",
                                   viewer_last_picture(&session->run)));
}

const char *page_element(size_t index)
{
    segsim_board *board = paused_board();
    const int element = segsim_element(board, index);
    if (element < 0 || !segsim_element_uint(board, element, SEGSIM_ELEMENT_IS_ON_GLASS))
        return NULL;
    /* Each string lasts only until the next is asked for. */
    json_t *place = viewer_string(segsim_element_string(board, element, SEGSIM_ELEMENT_PLACE));
    json_t *write = viewer_string(segsim_element_string(board, element, SEGSIM_ELEMENT_LAST_WRITE));
    return reply_to_page(json_pack("{so so si sf}", "place", place, "last_write", write, "bit",
                                   (int)segsim_element_uint(board, element, SEGSIM_ELEMENT_RAM_BIT),
                                   "rms",
                                   segsim_element_number(board, element, SEGSIM_ELEMENT_RMS)));
}

/* Acting. Each replies with the statements that do the same in a scenario, and their time. */

static const char *reply_with_statements(segsim_board *board, int result, struct text *statements)
{
    json_t *reply = result == SEGSIM_ERROR
                        ? json_pack("{so}", "error", viewer_string(segsim_error(board)))
                        : json_pack("{so so}", "time_s", viewer_seconds(segsim_now(board)),
                                    "statements", viewer_string(text_chars(statements)));
    text_free(statements);
    return reply_to_page(reply);
}

static char input_of(const segsim_board *board, int line)
{
    const int level = segsim_get_line(board, line, SEGSIM_LINE_INPUT);
    return (char)(level == SEGSIM_LOW ? '0' : level == SEGSIM_HIGH ? '1' : 'z');
}

/* `press` cannot say when a button goes up apart from when it goes down, so its pin is named. */
const char *page_press(const char *button, int is_pressed)
{
    segsim_board *board = paused_board();
    struct text statements = {0};
    struct text inputs = {0};
    for (int line = 0; line < (int)segsim_line_count(board); line++)
        text_add(&inputs, "%c", input_of(board, line));
    const int result = segsim_press(board, button, is_pressed);
    for (int line = 0; line < (int)inputs.length; line++)
        if (input_of(board, line) != inputs.chars[line])
            text_add(&statements, "pin %s %c   # %s %s", segsim_line_name(board, line),
                     input_of(board, line), button, is_pressed ? "pressed" : "let go");
    text_free(&inputs);
    return reply_with_statements(board, result, &statements);
}

const char *page_send(const char *text)
{
    segsim_board *board = paused_board();
    struct text statements = {0};
    text_add(&statements, "serial ");
    text_add_literal(&statements, text);
    return reply_with_statements(board, segsim_serial_send(board, text, strlen(text)), &statements);
}

const char *page_set_conditions(double vlcd, double celsius)
{
    segsim_board *board = paused_board();
    struct text statements = {0};
    int result = segsim_set_temperature(board, celsius);
    text_add(&statements, "temperature %gC", celsius);
    if (result == SEGSIM_OK && vlcd > 0) {
        result = segsim_set_supply(board, "vlcd", vlcd);
        text_add(&statements, "\nsupply vlcd %gV", vlcd);
    }
    if (result == SEGSIM_OK && is_over(paused_session()))
        result = segsim_settle(board);
    return reply_with_statements(board, result, &statements);
}
