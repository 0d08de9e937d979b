/* Carries statements out, one at a time. */
#include "sim/board/board.h"
#include "sim/board/look.h"
#include "sim/board/registers.h"
#include "sim/bus/i2c_transfer.h"
#include "sim/bus/spi.h"
#include "sim/scenario/expect.h"
#include "sim/scenario/stored.h"
#include "sim/scenario/watch.h"

#include <inttypes.h>

/* Between two presses of one button, so that firmware sees two. */
#define RELEASE_NS MILLISECONDS(100)

static void record(struct segsim_scenario *scenario, const struct statement *statement,
                   struct text *failure)
{
    struct check *check = &scenario->checks[statement->check - 1];
    check_note_time(check, board_now_ns(scenario->board), failure->length > 0);
    check->runs++;
    expect_note_result(scenario, statement, failure->length == 0);
    if (failure->length == 0 || check->failures++ > 0) {
        text_free(failure);
        return;
    }
    text_make_printable(failure->chars);
    check->message = failure->chars;
    scenario->board->findings.out_of_memory |=
        !indices_add(&scenario->failed, statement->check - 1);
}

static bool transfer(struct segsim_scenario *scenario, const struct statement *statement)
{
    struct segsim_board *board = scenario->board;
    const uint8_t *bytes =
        statement->length ? (const uint8_t *)scenario_string(scenario, statement->data) : NULL;
    const size_t read_count = (size_t)statement->value;
    int result = SEGSIM_OK;
    if (statement->kind == DO_I2C)
        result = i2c_transfer(&board->pins.i2c, statement->address, bytes, statement->length,
                              scenario->received, read_count, statement->writes);
    else if (statement->kind == DO_BITS
                 ? !spi_transfer_bits(&board->pins.spi, statement->address,
                                      scenario_string(scenario, statement->data),
                                      scenario->received)
                 : !spi_transfer(&board->pins.spi, statement->address, bytes, statement->length,
                                 scenario->received, read_count))
        result = RESULT_FLOATING;
    if (!board_has_time(board, 0))
        return false;
    if (statement->check && !timeline_must_stop(&board->time)) {
        struct text failure = {0};
        expect_answer(scenario, statement, result, &failure);
        record(scenario, statement, &failure);
    }
    return true;
}

static void access_register(struct segsim_scenario *scenario, const struct statement *statement)
{
    struct chip *chip = chips_first_on(&scenario->board->chips, BUS_NONE);
    const struct register_write access = {statement->address, (uint32_t)statement->value};
    if (statement->writes) {
        board_write_register(scenario->board, chip, access);
        return;
    }
    struct text failure = {0};
    const uint32_t found = on_chip_read(chip, access.offset);
    if (found != access.value)
        text_add(&failure, "expected %08" PRIX32 " in %s, but read %08" PRIX32, access.value,
                 on_chip_register_name(chip, access.offset), found);
    record(scenario, statement, &failure);
}

/* Beside firmware a transfer may carry the board past a wait's end; that must not add up. */
static int64_t present_ns(const struct segsim_scenario *scenario)
{
    return scenario->beside_traffic ? scenario->resume_ns : board_now_ns(scenario->board);
}

static bool start_waiting(struct segsim_scenario *scenario, int64_t duration_ns)
{
    scenario->resume_ns = present_ns(scenario) + duration_ns;
    return board_has_time(scenario->board, scenario->resume_ns - board_now_ns(scenario->board));
}

/* A `press` is followed by a wait too, which the user has not written. */
static void begin_wait(struct segsim_scenario *scenario, const struct statement *statement)
{
    struct segsim_board *board = scenario->board;
    if (statement > scenario->statements && statement[-1].kind == DO_PRESS)
        return;
    profile_begin_wait(&board->profile, board_now_ns(board));
    scenario->is_in_wait = board->usage.has_waited = true;
    board->usage.wait_from = usage_so_far(&board->usage, &board->scene, board_now_ns(board));
    board->usage.wait_to = board->usage.wait_from;
}

static void end_wait(struct segsim_scenario *scenario)
{
    struct segsim_board *board = scenario->board;
    if (scenario->is_in_wait)
        board->usage.wait_to = usage_so_far(&board->usage, &board->scene, board_now_ns(board));
    scenario->is_in_wait = false;
}

static bool press(struct segsim_scenario *scenario, unsigned button)
{
    struct mcu *mcu = &scenario->board->mcu;
    const int64_t early_ns =
        mcu->buttons[button].released_ns + RELEASE_NS - board_now_ns(scenario->board);
    if (early_ns <= 0) {
        mcu_press(mcu, button, true);
        return true;
    }
    scenario->next--;
    scenario->total_wait_ns += early_ns;
    return start_waiting(scenario, early_ns);
}

static bool is_input(const struct statement *statement)
{
    return statement->kind >= DO_SET && statement->kind <= DO_RELEASE;
}

static bool give_input(struct segsim_scenario *scenario, const struct statement *statement)
{
    struct segsim_board *board = scenario->board;
    struct mcu *mcu = &board->mcu;
    if (scenario->has_awaited_end && board->traffic != SEGSIM_TRAFFIC_RUNNING)
        return FAIL(&board->error, "no firmware is left to see this, since 'wait end' above waits "
                                   "until it has ended; wait for a time there, or use 'within'");
    board->prompted_ns = board_now_ns(board);
    /* A level on a pin may be the end of a pulse, to which firmware need not respond. */
    if (statement->kind != DO_LINE && statement->kind != DO_RELEASE) {
        board->input_ns = board_now_ns(board);
        scenario->has_lost_input |= board->traffic == SEGSIM_TRAFFIC_ENDED;
    }
    if (statement->kind == DO_SET || statement->kind == DO_HOLD)
        device_set(board->pins.devices.at[statement->address], (size_t)statement->value,
                   (const uint8_t *)scenario_string(scenario, statement->data), statement->length,
                   statement->kind == DO_HOLD);
    else if (statement->kind == DO_LINE)
        mcu_put_level(mcu, statement->address, (enum logic)statement->value);
    else if (statement->kind == DO_ANALOG)
        mcu_put_volts(mcu, statement->address, statement->value);
    else if (statement->kind == DO_RELEASE)
        mcu_press(mcu, statement->address, false);
    else if (statement->kind == DO_PRESS)
        return press(scenario, statement->address);
    else
        return mcu_send(mcu, scenario_string(scenario, statement->data), statement->length,
                        &board->error);
    return true;
}

static void loop(struct segsim_scenario *scenario, const struct statement *statement)
{
    if (statement->kind == DO_REPEAT && statement->value > 0)
        scenario->repeats_left[scenario->depth++] = statement->value;
    else if (statement->kind == DO_REPEAT || --scenario->repeats_left[scenario->depth - 1] > 0)
        scenario->next = (size_t)statement->tolerance + 1;
    else
        scenario->depth--;
}

static void note_success(struct segsim_scenario *scenario, const struct statement *statement)
{
    if (statement->kind == EXPECT_SERIAL)
        mcu_use_output(&scenario->board->mcu, scenario_string(scenario, statement->data),
                       statement->length);
    stored_note_success(scenario, statement);
    record(scenario, statement, &(struct text){0});
}

/* What came before the last check of an expectation. */
enum waiting {
    NO_WAIT,
    WAITED,
    WAITED_AND_REFUSED, /* a `within` whose time ends on an old picture or a mixture */
};

static void add_running_cpu(struct segsim_board *board, bool has_run_out, struct text *failure)
{
    const struct profile *profile = &board->profile;
    if (profile_describe_hang(profile, &board->origins, board_now_ns(board), failure))
        return;
    if (has_run_out)
        profile_describe_wait(profile, &board->origins, failure);
    else
        profile_describe_briefly(profile, &board->origins, board_now_ns(board), failure);
}

/* The first failure after each wait says where the CPU was. */
static void add_whereabouts(struct segsim_board *board, bool has_run_out, struct text *failure)
{
    if (board->profile.wait_is_described)
        return;
    board->profile.wait_is_described = true;
    if (board->traffic != SEGSIM_TRAFFIC_ENDED)
        add_running_cpu(board, has_run_out, failure);
    /* The last sample before a crash is not where the CPU stopped. */
    else if (!findings_have(&board->findings, FINDING_CRASH))
        profile_describe_end(&board->profile, &board->origins, failure);
}

static bool check_or_update(struct segsim_scenario *scenario, const struct statement *statement,
                            enum waiting waiting, struct text *failure)
{
    const bool is_updated = stored_is_updated(scenario, statement);
    if (!expect_check(scenario, statement, is_updated, failure))
        return false;
    if (!failure->length && waiting == WAITED_AND_REFUSED)
        text_add(failure, "it held only on a picture that had been replaced, or on a mixture");
    return !failure->length || !is_updated ||
           stored_update(scenario, statement, early_check_picture(scenario, statement), failure);
}

static bool check_now(struct segsim_scenario *scenario, const struct statement *statement,
                      enum waiting waiting)
{
    struct segsim_board *board = scenario->board;
    struct text failure = {0};
    /* With nothing more to happen, the findings of the end can be expected like any other. */
    if (scenario_only_looks(scenario, statement) && board->traffic != SEGSIM_TRAFFIC_RUNNING)
        board_conclude(board);
    if (statement->kind == DO_SCREENSHOT)
        return scenario_ask_for_picture(scenario, SEGSIM_SAVE_PICTURE,
                                        scenario_string(scenario, statement->data),
                                        0) != SEGSIM_ERROR;
    if (!check_or_update(scenario, statement, waiting, &failure)) {
        text_free(&failure);
        return false;
    }
    if (!failure.length) {
        text_free(&failure);
        early_check_success(scenario, statement);
        note_success(scenario, statement);
        return true;
    }
    if (waiting != NO_WAIT) {
        text_add(&failure, ", after waiting for %s", duration_name(statement->span_ns).text);
        watch_add_history(scenario, &failure);
    }
    if (scenario->has_lost_input)
        text_add(&failure, "; the firmware had ended before the last input");
    if (scenario->beside_traffic && board_now_ns(board) == 0)
        text_add(&failure, "; this is checked before any traffic, so put 'wait end' above it, "
                           "or 'within 1s' in front of it");
    else if (scenario->checks[statement->check - 1].failures == 0)
        expect_add_hints(scenario, statement, &failure);
    if (scenario->checks[statement->check - 1].failures == 0 &&
        statement->kind != EXPECT_NO_FINDINGS)
        add_whereabouts(board, waiting != NO_WAIT, &failure);
    record(scenario, statement, &failure);
    return true;
}

/* An undecided expectation is checked once more. So is no-findings, which the end may break. */
static bool finish_watching(struct segsim_scenario *scenario, const struct statement *statement)
{
    const bool is_decided = scenario->watch.is_decided;
    enum waiting waiting = is_decided ? NO_WAIT : WAITED;
    if (!is_decided && statement->span == WITHIN_SPAN &&
        early_check_prospect(scenario, statement) == PROSPECT_FALSE)
        waiting = WAITED_AND_REFUSED;
    struct text failure = watch_end(scenario);
    if (is_decided && statement->span == FOR_SPAN) {
        if (failure.length)
            add_whereabouts(scenario->board, false, &failure);
        record(scenario, statement, &failure);
        return true;
    }
    text_free(&failure);
    if (!is_decided || statement->kind == EXPECT_NO_FINDINGS)
        return check_now(scenario, statement, waiting);
    /* The scenario has chosen this moment, so what the firmware has written by now is its own. */
    if (!expect_is_about_the_glass(statement))
        scenario->board->scripted_ns = board_now_ns(scenario->board);
    note_success(scenario, statement);
    return true;
}

/* A `for` that is updated takes its picture at the start, and then watches that. */
static bool begin_watching(struct segsim_scenario *scenario, const struct statement *statement)
{
    struct text refusal = {0};
    const bool updates = statement->span == FOR_SPAN && stored_is_updated(scenario, statement);
    const bool good = (!updates || check_or_update(scenario, statement, NO_WAIT, &refusal)) &&
                      watch_begin(scenario, statement, present_ns(scenario));
    if (good && refusal.length && !scenario->watch.is_decided) {
        text_add(&scenario->watch.failure, "%s", refusal.chars);
        scenario->watch.is_decided = true;
    }
    text_free(&refusal);
    return good;
}

/* The statement stays the next one until its time is over. */
static bool continue_watching(struct segsim_scenario *scenario, const struct statement *statement)
{
    bool is_over = false;
    const bool begins = !scenario->watch.statement;
    if ((begins && !begin_watching(scenario, statement)) || !watch_look(scenario, &is_over))
        return false;
    if (begins && scenario->watch.is_decided && statement->span == WITHIN_SPAN &&
        statement->kind != EXPECT_NO_FINDINGS)
        early_check_success(scenario, statement);
    scenario->next -= !is_over;
    return !is_over || finish_watching(scenario, statement);
}

static bool carry_out(struct segsim_scenario *scenario, const struct statement *statement)
{
    struct segsim_board *board = scenario->board;
    if (is_input(statement))
        return give_input(scenario, statement);
    if (statement->kind == EXPECT_PIN && !statement->span_ns && !scenario->beside_traffic)
        pins_check_sample(&board->pins, statement->pin);
    switch (statement->kind) {
    case DO_I2C_SPEED:
        i2c_set_speed(&board->pins.i2c, statement->value);
        return true;
    case DO_SPI_SPEED:
        spi_set_speed(&board->pins.spi, statement->value);
        return true;
    case DO_I2C:
    case DO_SPI:
    case DO_BITS:
        return transfer(scenario, statement);
    case DO_REGISTER:
        access_register(scenario, statement);
        return true;
    case DO_PIN:
        pins_drive(&board->pins, statement->pin, (enum logic)statement->value);
        return true;
    case DO_CLOCK:
        pins_set_clock(&board->pins, statement->value);
        return true;
    case DO_SUPPLY:
        pins_supply(&board->pins, statement->pin, (int32_t)statement->value);
        return true;
    case DO_TEMPERATURE:
        board_set_temperature(board, (double)statement->value / 1000);
        return true;
    case DO_WAIT:
        begin_wait(scenario, statement);
        return start_waiting(scenario, statement->value);
    case DO_WAIT_FOR_END:
        begin_wait(scenario, statement);
        /* Without traffic, the end that is waited for is that of the display's settling. */
        scenario->resume_ns = scenario->beside_traffic ? NEVER : board_settled_ns(board);
        scenario->has_awaited_end = scenario->beside_traffic;
        return true;
    case DO_REPEAT:
    case DO_END:
        loop(scenario, statement);
        return true;
    default:
        return statement->span == AT_ONCE ? check_now(scenario, statement, NO_WAIT)
                                          : continue_watching(scenario, statement);
    }
}

/* A program that changes the board and then hands it to a scenario need not wait in between. */
static bool must_settle_first(struct segsim_scenario *scenario, const struct statement *statement)
{
    if (scenario->next == 0 && !scenario->watch.statement)
        scenario->inherits_change = !scenario->beside_traffic;
    scenario->inherits_change = scenario->inherits_change && board_needs_settling(scenario->board);
    return scenario->inherits_change && statement->span != WITHIN_SPAN &&
           (expect_is_about_the_glass(statement) || statement->kind == DO_SCREENSHOT);
}

bool scenario_step(struct segsim_scenario *scenario)
{
    const struct statement *statement = &scenario->statements[scenario->next];
    struct segsim_board *board = scenario->board;
    end_wait(scenario);
    if (must_settle_first(scenario, statement)) {
        scenario->resume_ns = board_settled_ns(board);
        return true;
    }
    scenario->next++;
    if (!scenario->beside_traffic)
        board->findings.line = scenario_line_of(scenario, statement);
    board->origins.unattended++;
    const bool is_done = carry_out(scenario, statement);
    board->origins.unattended--;
    if (!is_done)
        return scenario_blame(scenario, statement->line);
    /* An input reaches the chips if its GPIO is wired to one of their pins or supplies. */
    if ((statement->kind >= DO_I2C && statement->kind <= DO_TEMPERATURE) ||
        (is_input(statement) && board->changed_ns == board_now_ns(board)))
        board->scripted_ns = board_now_ns(board);
    return true;
}

static void cut_watch_short(struct segsim_scenario *scenario)
{
    const struct watch watch = scenario->watch;
    struct text failure = watch_end(scenario);
    if (watch.is_decided && watch.statement->span == WITHIN_SPAN) {
        text_free(&failure);
        note_success(scenario, watch.statement);
        return;
    }
    if (!watch.is_decided) {
        text_add(&failure, "%sthe run ended after %s of its %s", failure.length ? ", when " : "",
                 duration_name(board_now_ns(scenario->board) - watch.from_ns).text,
                 duration_name(watch.statement->span_ns).text);
        watch_add_history(scenario, &failure);
        add_whereabouts(scenario->board, true, &failure);
    }
    record(scenario, watch.statement, &failure);
}

void scenario_end(struct segsim_scenario *scenario)
{
    end_wait(scenario);
    if (scenario->watch.statement)
        cut_watch_short(scenario);
    for (size_t i = 0; i < scenario->count && !scenario->has_ended; i++) {
        const struct statement *statement = &scenario->statements[i];
        const struct check *check =
            statement->check ? &scenario->checks[statement->check - 1] : NULL;
        struct text failure = {0};
        if (!check || check->runs == check->planned)
            continue;
        if (check->runs == 0)
            text_add(&failure, "the run ended before this expectation was reached");
        else
            text_add(&failure,
                     "the run was cut short, with this expectation checked %" PRIu64 " of %" PRIu64
                     " times",
                     check->runs, check->planned);
        record(scenario, statement, &failure);
    }
    scenario->next = scenario->count;
    scenario->has_ended = true;
    scenario->board->findings.line = 0;
}
