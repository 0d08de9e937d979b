/* Carries statements out. */
#include "sim/i2c_controller.h"
#include "sim/scenario/scenario.h"
#include "sim/spi_bus.h"

#include <string.h>

static void record(struct scenario *scenario, const struct statement *statement,
                   struct text *failure)
{
    struct check *check = &scenario->checks[statement->check - 1];
    check->runs++;
    if (failure->length == 0 || check->failures++ > 0) {
        text_free(failure);
        return;
    }
    text_make_printable(failure->chars);
    check->message = failure->chars;
    scenario->host->failed(scenario->host->context, scenario->name, check);
}

static bool transfer(struct scenario *scenario, const struct statement *statement)
{
    struct segsim_board *board = scenario->board;
    const uint8_t *bytes =
        statement->length ? (const uint8_t *)scenario_string(scenario, statement->data) : NULL;
    const size_t read_count = (size_t)statement->value;
    int result = SEGSIM_OK;
    if (statement->kind == DO_SPI) {
        result = segsim_spi_transfer(board, board->devices[statement->address]->name, bytes,
                                     statement->length, scenario->received, read_count);
    } else if (board_has_time(board, 0)) {
        result = i2c_transfer(board, statement->address, bytes, statement->length,
                              scenario->received, read_count, statement->writes);
    } else {
        return false;
    }
    if (result != SEGSIM_ERROR && statement->check) {
        struct text failure = {0};
        expect_answer(scenario, statement, result, &failure);
        record(scenario, statement, &failure);
    }
    return result != SEGSIM_ERROR;
}

static bool start_waiting(struct scenario *scenario, int64_t duration_ns)
{
    /* Beside firmware a transfer may carry the board past a wait's end; that must not add up. */
    const int64_t from_ns =
        scenario->host->beside_traffic ? scenario->resume_ns : board_now_ns(scenario->board);
    scenario->resume_ns = from_ns + duration_ns;
    return board_has_time(scenario->board, scenario->resume_ns - board_now_ns(scenario->board));
}

static void loop(struct scenario *scenario, const struct statement *statement)
{
    if (statement->kind == DO_REPEAT && statement->value > 0)
        scenario->repeats_left[scenario->depth++] = statement->value;
    else if (statement->kind == DO_REPEAT || --scenario->repeats_left[scenario->depth - 1] > 0)
        scenario->next = (size_t)statement->tolerance + 1;
    else
        scenario->depth--;
}

static bool look(struct scenario *scenario, const struct statement *statement)
{
    const struct scenario_host *host = scenario->host;
    struct text failure = {0};
    /* With nothing more to happen, the findings of the end can be expected like any other. */
    if (scenario->next > scenario->last_action && !host->beside_traffic)
        board_conclude(scenario->board);
    if (statement->kind == DO_SCREENSHOT)
        return host->screenshot(host->context, scenario_string(scenario, statement->data),
                                &scenario->board->error);
    if (!expect_check(scenario, statement, &failure)) {
        text_free(&failure);
        return false;
    }
    if (failure.length && host->beside_traffic && board_now_ns(scenario->board) == 0)
        text_add(&failure, "; this is checked before any traffic, so put 'wait end' above it");
    record(scenario, statement, &failure);
    return true;
}

static bool carry_out(struct scenario *scenario, const struct statement *statement)
{
    struct segsim_board *board = scenario->board;
    switch (statement->kind) {
    case DO_I2C_SPEED:
        board->i2c_timing = i2c_bit_time(statement->value);
        return true;
    case DO_SPI_SPEED:
        board->spi.timing = spi_bit_time(statement->value);
        return true;
    case DO_I2C:
    case DO_SPI:
        return transfer(scenario, statement);
    case DO_PIN:
        pins_drive(board, statement->pin, (enum logic)statement->value);
        return true;
    case DO_CLOCK:
        pins_set_clock(board, statement->value);
        return true;
    case DO_SUPPLY:
        pins_supply(board, statement->pin, (int32_t)statement->value);
        return true;
    case DO_TEMPERATURE:
        return segsim_set_temperature(board, (double)statement->value / 1000) == SEGSIM_OK;
    case DO_WAIT:
        return start_waiting(scenario, statement->value);
    case DO_WAIT_FOR_END:
        scenario->resume_ns = NEVER;
        return true;
    case DO_REPEAT:
    case DO_END:
        loop(scenario, statement);
        return true;
    default:
        return look(scenario, statement);
    }
}

bool scenario_step(struct scenario *scenario)
{
    const struct statement *statement = &scenario->statements[scenario->next++];
    struct segsim_board *board = scenario->board;
    if (!scenario->host->beside_traffic)
        board->findings.line = statement->line;
    if (carry_out(scenario, statement))
        return true;
    error_locate(&board->error, scenario->name, statement->line);
    return false;
}

void scenario_abandon(struct scenario *scenario)
{
    for (; scenario->next < scenario->count; scenario->next++) {
        const struct statement *statement = &scenario->statements[scenario->next];
        struct text failure = {0};
        if (!statement->check || scenario->checks[statement->check - 1].runs > 0)
            continue;
        text_add(&failure, "the run ended before this expectation was reached");
        record(scenario, statement, &failure);
    }
}
