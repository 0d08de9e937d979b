#include "sim/scenario/watch.h"

#include "core/gpo.h"
#include "sim/board/time.h"
#include "sim/scenario/expect.h"

#define SHORTEST_LOOK_NS MILLISECONDS(1)
/* As long as an emulated CPU runs at a time. */
#define LONGEST_LOOK_NS MILLISECONDS(25)
/* A board that nobody changes has raised all its findings after this long. */
#define FINDINGS_NS MILLISECONDS(1200)
#define PICTURES_SHOWN 4

/* A `within` holds. The scenario goes on once the meter has read the whole of the new picture. */
static void accept_within(struct segsim_scenario *scenario)
{
    struct segsim_board *board = scenario->board;
    struct watch *watch = &scenario->watch;
    const enum prospect prospect = early_check_prospect(scenario, watch->statement);
    if (prospect == PROSPECT_FALSE && !watch->is_decided)
        return;
    const int64_t rest_ns = prospect == PROSPECT_SETTLING ? 2 * scene_period_ns(&board->scene) : 0;
    watch->is_decided = true;
    watch->ends_ns = earlier(watch->ends_ns, board_now_ns(board) + rest_ns);
    scenario->resume_ns = earlier(scenario->resume_ns, watch->ends_ns);
    mcu_notify(&board->mcu, SEGSIM_SCENARIO_DUE, -1);
}

static bool check(struct segsim_scenario *scenario)
{
    struct watch *watch = &scenario->watch;
    const struct statement *statement = watch->statement;
    const int64_t now_ns = board_now_ns(scenario->board);
    if (watch->is_decided && statement->span == WITHIN_SPAN && now_ns < watch->ends_ns)
        accept_within(scenario);
    if (watch->is_decided || now_ns > watch->until_ns)
        return true;
    text_clear(&watch->failure);
    if (!expect_check(scenario, statement, true, &watch->failure))
        return false;
    if (statement->span == WITHIN_SPAN && !watch->failure.length)
        accept_within(scenario);
    if (statement->span == FOR_SPAN && watch->failure.length) {
        /* Once more, to keep the evidence of a picture. */
        text_clear(&watch->failure);
        if (!expect_check(scenario, statement, false, &watch->failure))
            return false;
        text_add(&watch->failure, ", %s into its %s, at %s",
                 duration_name(now_ns - watch->from_ns).text,
                 duration_name(statement->span_ns).text, duration_name(now_ns).text);
        watch_add_history(scenario, &watch->failure);
        if (scenario->checks[statement->check - 1].failures == 0)
            expect_add_hints(scenario, statement, &watch->failure);
        watch->is_decided = true;
        check_note_time(&scenario->checks[statement->check - 1], now_ns, true);
    }
    return true;
}

/* An error cannot be returned from here, but watch_look() will meet it again. */
static void take_change(void *scenario, int64_t now_ns)
{
    (void)now_ns;
    check(scenario);
}

static void take_bus_event(void *scenario, const struct bus_event *event)
{
    (void)event;
    check(scenario);
}

/* When a clock or a timer next moves the pin of an expectation. Other changes come as events. */
static int64_t next_edge_ns(const struct chips *chips, const struct statement *statement)
{
    const struct chip *chip = chips->at[statement->pin.chip];
    const unsigned name = statement->pin.name;
    const struct clock output = chip_clk_output(chip);
    int64_t edge_ns = NEVER;
    /* No clock makes a pin float. IRQ is open-drain, so a timer does. */
    if (statement->value == LOGIC_FLOATING && name != PIN_IRQ)
        return NEVER;
    if (name == PIN_CLK)
        edge_ns = clock_next_edge_ns(chip->drive.clk_pin == CLK_INPUT ? &chip->clk.clock : &output,
                                     chip_now_ns(chip));
    else if (name >= PIN_IRQ && name <= PIN_BZB)
        edge_ns = chip->part->family->next_output_change_ns(chip);
    else if (name >= PIN_GP0 && gpo_switches(&chip->drive.gpo, name - PIN_GP0))
        edge_ns = gpo_next_change_ns(&chip->drive.gpo, &chip->pwm_counter, chip_now_ns(chip));
    for (unsigned i = 0; name == PIN_SYNC && i < chips->count; i++)
        edge_ns = earlier(edge_ns, chip_next_sync_change_ns(chips->at[i]));
    return edge_ns;
}

static void take_pins(void *context, int64_t now_ns)
{
    struct segsim_scenario *scenario = context;
    struct watch *watch = &scenario->watch;
    take_change(scenario, now_ns);
    watch->listener.due_ns =
        watch->is_decided ? NEVER : next_edge_ns(&scenario->board->chips, watch->statement);
}

static struct listener listener_for(struct segsim_scenario *scenario,
                                    const struct statement *statement)
{
    const enum statement_kind kind = statement->kind;
    struct listener listener = {.context = scenario, .due_ns = NEVER};
    if (kind == EXPECT_LINE || kind == EXPECT_SERIAL) {
        listener.mcu_changed = take_change;
    } else if (kind == EXPECT_REGISTERS) {
        listener.bus_event = take_bus_event;
    } else if (kind == EXPECT_PIN) {
        listener.bus_changed = take_change;
        listener.pins_changed = take_pins;
        if (statement->pin.name == PIN_SCL || statement->pin.name == PIN_SDA)
            listener.i2c_changed = take_change;
    } else {
        listener.scene_measured = take_change;
        listener.chips_changed = kind == EXPECT_IMAGE ? NULL : take_change;
        listener.bus_event =
            kind == EXPECT_FINDING || kind == EXPECT_NO_FINDINGS ? take_bus_event : NULL;
    }
    return listener;
}

/* If nothing changes it, the board only repeats itself after this time, even if it blinks. */
static int64_t repeats_from_ns(const struct segsim_board *board)
{
    const int64_t now_ns = board_now_ns(board);
    return now_ns + FINDINGS_NS +
           3 * earlier(board_settled_ns(board) - now_ns, MAX_DURATION_NS / 4);
}

bool watch_begin(struct segsim_scenario *scenario, const struct statement *statement,
                 int64_t from_ns)
{
    struct segsim_board *board = scenario->board;
    struct watch *watch = &scenario->watch;
    if (!board_has_time(board, from_ns + statement->span_ns - board_now_ns(board)))
        return false;
    profile_begin_wait(&board->profile, from_ns);
    board->records.history.needs_every_blink = statement->kind == EXPECT_BLINK;
    /* The displays then see a whole cycle anew before they skip any. */
    board_refresh(board);
    const int64_t until_ns = later(from_ns + statement->span_ns, board_now_ns(board));
    *watch = (struct watch){.listener = listener_for(scenario, statement),
                            .statement = statement,
                            .from_ns = from_ns,
                            .until_ns = until_ns,
                            .ends_ns = until_ns,
                            .repeats_from_ns = repeats_from_ns(board)};
    if (statement->span == FOR_SPAN && scenario->has_awaited_end &&
        board->traffic == SEGSIM_TRAFFIC_STOPPED) {
        text_add(&watch->failure, "the firmware was stopped at the 'wait end' above, so there is "
                                  "nothing to watch; wait for a time there, or use 'within'");
        watch->is_decided = true;
    }
    events_listen(&board->events, &watch->listener);
    if (statement->kind == EXPECT_PIN) {
        watch->listener.due_ns = next_edge_ns(&board->chips, statement);
        board_schedule(board);
    }
    /* The listener added last is told first. A failure lists its picture, so the history leads. */
    events_listen(&board->events, &board->records.history.listener);
    return true;
}

/* Until the next check: a quarter period if a meter may have a new reading, and else longer. */
static int64_t pause_ns(const struct segsim_board *board)
{
    int64_t pause = LONGEST_LOOK_NS;
    for (unsigned i = 0; i < board->chips.count; i++) {
        const struct display *display = board->scene.displays[i];
        if (display->meter.running &&
            (display->periods_to_measure > 0 || board->traffic != SEGSIM_TRAFFIC_RUNNING))
            pause = earlier(pause, later(display->meter.period_ns / 4, SHORTEST_LOOK_NS));
    }
    return pause;
}

bool watch_look(struct segsim_scenario *scenario, bool *is_over)
{
    struct watch *watch = &scenario->watch;
    const struct segsim_board *board = scenario->board;
    const int64_t now_ns = board_now_ns(board);
    const bool is_within = watch->statement->span == WITHIN_SPAN;
    /* A picture changes with the liquid too, of which there are no events. */
    const bool needs_looks = is_within || watch->statement->kind == EXPECT_IMAGE;
    if (!check(scenario))
        return false;
    *is_over = now_ns >= watch->ends_ns;
    const bool is_driven = board->traffic == SEGSIM_TRAFFIC_RUNNING;
    if (is_driven)
        watch->repeats_from_ns = NEVER;
    else if (watch->repeats_from_ns == NEVER)
        watch->repeats_from_ns = repeats_from_ns(board);
    const bool looks_again =
        needs_looks && (is_within || !watch->is_decided) && now_ns < watch->repeats_from_ns;
    scenario->resume_ns = *is_over      ? earlier(now_ns, watch->until_ns)
                          : looks_again ? earlier(watch->ends_ns, now_ns + pause_ns(board))
                                        : watch->ends_ns;
    if (is_within)
        scenario->resume_ns = earlier(scenario->resume_ns, watch->listener.due_ns);
    if (*is_over)
        scenario->total_wait_ns -= later(watch->until_ns - now_ns, 0);
    return true;
}

struct text watch_end(struct segsim_scenario *scenario)
{
    const struct text failure = scenario->watch.failure;
    events_leave(&scenario->board->events, &scenario->watch.listener);
    scenario->watch = (struct watch){0};
    if (scenario->board->records.history.needs_every_blink) {
        scenario->board->records.history.needs_every_blink = false;
        board_refresh(scenario->board);
    }
    return failure;
}

void watch_add_history(const struct segsim_scenario *scenario, struct text *failure)
{
    const struct history *history = &scenario->board->records.history;
    const size_t first = history->count > PICTURES_SHOWN ? history->count - PICTURES_SHOWN : 0;
    for (size_t i = first; i < history->count; i++) {
        text_add(failure, i == first ? "; the last pictures were " : ", ");
        history_describe(history, i, failure);
        text_add(failure, " at %s", duration_name(history_time_ns(history, i)).text);
    }
}
