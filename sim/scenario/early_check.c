#include "sim/scenario/early_check.h"

#include "sim/board/look.h"
#include "sim/scenario/expect.h"

/* Firmware that has sent nothing after this long is silent, not still starting. */
#define START_UP_NS MILLISECONDS(100)

static bool picture_stays(const struct scene *now, const struct scene *next)
{
    for (size_t i = 0; i < now->glass->element_count; i++) {
        const struct element element = now->glass->elements[i].wiring;
        if (scene_is_lit(now, element) != scene_is_lit(next, element))
            return false;
    }
    return true;
}

/* A picture is not drawn ahead of time. It is enough that some element is about to change. */
static bool holds_on(const struct segsim_scenario *scenario, const struct statement *statement,
                     const struct scene *next)
{
    if (statement->kind == EXPECT_IMAGE)
        return picture_stays(&scenario->board->scene, next);
    return expect_holds_on(scenario, statement, next);
}

static bool will_hold(const struct segsim_scenario *scenario, const struct statement *statement,
                      enum half half)
{
    struct next_scene next;
    next_scene_make(&next, &scenario->board->scene, half);
    const bool holds = holds_on(scenario, statement, &next.scene);
    next_scene_free(&next);
    return holds;
}

/*
 * Firmware writes when it likes, and until the meter has seen that, the old picture is the true
 * one. But there is no old picture before the first, and a test that ends there has seen nothing.
 */
static bool is_premature(const struct segsim_scenario *scenario, const struct statement *statement)
{
    const struct segsim_board *board = scenario->board;
    const bool ends_unseen =
        board->records.history.count == 0 && scenario_only_looks(scenario, statement);
    const bool unseen = board_reading_predates(board, ends_unseen ? NEVER : board->scripted_ns);
    /* A blink that turns at that moment is not the write's doing. */
    return unseen && expect_is_about_the_glass(statement) &&
           !will_hold(scenario, statement, HALF_PRESENT) &&
           !will_hold(scenario, statement, HALF_MEASURED);
}

/* The period in which a write falls reads as some lines of the old picture and some of the next. */
static bool is_on_the_way(const struct segsim_board *board, const struct scene *next)
{
    const struct history *history = &board->records.history;
    if (history->count == 0 || board_now_ns(board) - history_time_ns(history, history->count - 1) >=
                                   scene_period_ns(&board->scene))
        return false;
    struct lit_set lit = {0};
    struct scene before = board->scene;
    history_picture(history, history->count - 2, &lit);
    before.supposed = &lit;
    for (size_t i = 0; i < before.glass->element_count; i++) {
        const struct element element = before.glass->elements[i].wiring;
        const bool is_lit = scene_is_lit(&board->scene, element);
        if (is_lit != scene_is_lit(&before, element) && is_lit != scene_is_lit(next, element))
            return false;
    }
    return true;
}

enum prospect early_check_prospect(const struct segsim_scenario *scenario,
                                   const struct statement *statement)
{
    const struct segsim_board *board = scenario->board;
    if (is_premature(scenario, statement))
        return PROSPECT_FALSE;
    if (!expect_reads_the_meter(statement))
        return PROSPECT_STANDS;
    struct next_scene next;
    next_scene_make(&next, &board->scene, HALF_MEASURED);
    enum prospect prospect = PROSPECT_FLEETING;
    if (picture_stays(&board->scene, &next.scene))
        prospect = PROSPECT_STANDS;
    else if (holds_on(scenario, statement, &next.scene))
        prospect = PROSPECT_SETTLING;
    else if (is_on_the_way(board, &next.scene))
        prospect = PROSPECT_FALSE;
    next_scene_free(&next);
    return prospect;
}

static bool firmware_has_not_ended(const struct segsim_board *board)
{
    return board->traffic == SEGSIM_TRAFFIC_RUNNING || board->traffic == SEGSIM_TRAFFIC_STOPPED;
}

/* Whether it is about a pin that nothing outside the microcontroller drives or pulls. */
static bool is_about_an_output(const struct segsim_board *board, const struct statement *statement)
{
    if (statement->kind != EXPECT_LINE)
        return false;
    const struct line *line = &board->mcu.lines[statement->address];
    return line->input == LOGIC_FLOATING && line->pull == LOGIC_FLOATING;
}

/* A finding, serial output or a driven pin proves it. For the glass, a chip must be addressed. */
static bool firmware_has_begun(const struct segsim_board *board, const struct statement *statement)
{
    if (statement->kind == EXPECT_FINDING || statement->kind == EXPECT_SERIAL ||
        (is_about_an_output(board, statement) && statement->value != LOGIC_FLOATING))
        return true;
    if (!expect_is_about_the_glass(statement))
        return board->monitor.transfers > 0;
    bool was_addressed = false;
    for (unsigned i = 0; i < board->chips.count; i++)
        was_addressed |= board->chips.at[i]->history.was_addressed;
    return was_addressed;
}

/* A scenario may check that the glass is blank at first, if it goes on to check more. */
static bool firmware_is_yet_to_begin(const struct segsim_scenario *scenario,
                                     const struct statement *statement)
{
    const struct segsim_board *board = scenario->board;
    const int64_t had_ns = board_now_ns(board) - chips_ready_ns(&board->chips);
    return firmware_has_not_ended(board) && !firmware_has_begun(board, statement) &&
           (had_ns <= 0 || (had_ns < START_UP_NS && scenario_only_looks(scenario, statement)));
}

/* Registers, findings and the pins that the scenario drives may be checked for its own doing. */
static bool depends_on_firmware(const struct segsim_board *board, const struct statement *statement)
{
    return expect_is_about_the_glass(statement) || statement->kind == EXPECT_SERIAL ||
           is_about_an_output(board, statement);
}

static bool input_is_yet_to_arrive(const struct segsim_scenario *scenario,
                                   const struct statement *statement)
{
    const struct segsim_board *board = scenario->board;
    return depends_on_firmware(board, statement) && firmware_has_not_ended(board) &&
           board->input_ns == board_now_ns(board) && scenario_only_looks(scenario, statement);
}

void early_check_success(struct segsim_scenario *scenario, const struct statement *statement)
{
    struct findings *findings = &scenario->board->findings;
    const char *reason = NULL;
    if (firmware_is_yet_to_begin(scenario, statement))
        reason = "before the firmware had begun; wait for it first, as with 'wait 300ms'";
    else if (input_is_yet_to_arrive(scenario, statement))
        reason = "before the firmware could see the last input; it held already, so put a wait "
                 "before it, or use 'for' to check that it goes on holding";
    else if (scenario->has_lost_input && depends_on_firmware(scenario->board, statement))
        reason = "after an input that the firmware never saw; it had ended by then, so keep it "
                 "running, or give the input earlier";
    else if (is_premature(scenario, statement))
        reason = scenario->beside_traffic
                     ? "when the meter had not yet seen the last change; it held only on the old "
                       "picture, so wait 100ms longer"
                     : "when the meter had not yet seen the last change; it held only on the old "
                       "picture, so put 'wait end' before it";
    if (!reason)
        return;
    char quoted[64];
    snprintf(quoted, sizeof quoted, "%s",
             scenario_string(scenario, scenario->checks[statement->check - 1].source));
    text_make_printable(quoted);
    const size_t line = findings->line;
    findings->line = scenario_line_of(scenario, statement);
    findings_raise(findings, SEVERITY_WARNING, FINDING_TOO_EARLY, NULL, (int)statement->line,
                   "'%s' was checked %s", quoted, reason);
    findings->line = line;
}
