/* The board as a whole, and its time. */
#include "sim/api/check.h"
#include "sim/board/look.h"
#include "sim/board/records.h"
#include "sim/glass/load.h"

#include <math.h>

const char *segsim_version(void)
{
    return SEGSIM_RELEASE;
}

segsim_board *segsim_new(uint64_t seed)
{
    return board_new(seed);
}

void segsim_free(segsim_board *board)
{
    if (board)
        board_free(board);
}

const char *segsim_error(const segsim_board *board)
{
    return board ? board->error.text : "there is no board";
}

int segsim_error_names_file(const segsim_board *board)
{
    return board && board->error.located;
}

int segsim_set_error(segsim_board *board, const char *text, int names_file)
{
    if (board) {
        error_set(&board->error, "%s", or_empty(text));
        board->error.located = names_file != 0;
    }
    return SEGSIM_ERROR;
}

double segsim_board_number(const segsim_board *board, enum segsim_board_number which)
{
    if (!board)
        return NAN;
    const double numbers[] = {
        [SEGSIM_BOARD_CELSIUS] = board->celsius,
        [SEGSIM_BOARD_TRANSFERS] = (double)board->monitor.transfers,
        [SEGSIM_BOARD_BYTES] = (double)board->monitor.bytes,
        [SEGSIM_BOARD_NACKS] = (double)board->monitor.nacks,
        [SEGSIM_BOARD_SPI_HZ] = (double)board->pins.spi.millihz / 1000,
        [SEGSIM_BOARD_SKIPS] = !board->time.steps,
        [SEGSIM_BOARD_AWAKE] = usage_share_awake(&board->usage, board_now_ns(board)),
    };
    return PROPERTY(numbers, which, NAN);
}

int segsim_add_chip(segsim_board *board, const char *description)
{
    return status(board && board_add_chip(board, or_empty(description)));
}

int segsim_set_glass(segsim_board *board, const char *name_or_path)
{
    return status(board && board_set_glass(board, glass_load(or_empty(name_or_path), "",
                                                             board->converter, &board->error)));
}

int segsim_read_glass(segsim_board *board, const char *name, const char *text)
{
    text = or_empty(text);
    return status(board &&
                  board_set_glass(board, glass_read(source_of_string(&text), name ? name : "glass",
                                                    &board->error)));
}

int segsim_set_supply(segsim_board *board, const char *supply, double volts)
{
    struct pin pin;
    int64_t uv = 0;
    if (!board || !pin_find(&board->chips, or_empty(supply), PIN_TO_SUPPLY, &pin, &board->error) ||
        !to_whole(board, volts, 1e6, SUPPLY_RANGE, &uv))
        return SEGSIM_ERROR;
    pins_supply(&board->pins, pin, (int32_t)uv);
    return SEGSIM_OK;
}

int segsim_set_clock(segsim_board *board, double hertz)
{
    int64_t millihz = 0;
    if (!board || (hertz != 0 && !to_whole(board, hertz, 1e3, CLOCK_RANGE, &millihz)))
        return SEGSIM_ERROR;
    pins_set_clock(&board->pins, millihz);
    return SEGSIM_OK;
}

int segsim_set_temperature(segsim_board *board, double celsius)
{
    int64_t thousandths = 0;
    if (!board || !to_whole(board, celsius, 1e3, TEMPERATURE_RANGE, &thousandths))
        return SEGSIM_ERROR;
    board_set_temperature(board, celsius);
    return SEGSIM_OK;
}

int64_t segsim_now(const segsim_board *board)
{
    return board ? board_now_ns(board) : SEGSIM_ERROR;
}

int segsim_advance(segsim_board *board, int64_t nanoseconds)
{
    if (!board)
        return SEGSIM_ERROR;
    if (nanoseconds < 0)
        return status(FAIL(&board->error, "time cannot go back"));
    return board_has_time(board, nanoseconds)
               ? segsim_advance_to(board, board_now_ns(board) + nanoseconds)
               : SEGSIM_ERROR;
}

int segsim_advance_to(segsim_board *board, int64_t time_ns)
{
    if (segsim_delay_to(board, time_ns) == SEGSIM_ERROR)
        return SEGSIM_ERROR;
    board->has_waited = true;
    return SEGSIM_OK;
}

int segsim_delay_to(segsim_board *board, int64_t time_ns)
{
    if (!board || (time_ns > MAX_DURATION_NS && !board_has_time(board, NEVER)))
        return SEGSIM_ERROR;
    /* Spans of time are computed from it, which must not overflow. */
    board_wait(board, later(time_ns, 0));
    return SEGSIM_OK;
}

int segsim_set_skipping(segsim_board *board, int may_skip)
{
    if (board)
        board->time.steps = !may_skip;
    return status(board != NULL);
}

int64_t segsim_settled_at(const segsim_board *board)
{
    return board ? board_settled_ns(board) : SEGSIM_ERROR;
}

int segsim_needs_settling(const segsim_board *board)
{
    return board && board_needs_settling(board);
}

void segsim_set_cancel(segsim_board *board, int (*must_stop)(void *context), void *context)
{
    if (!board)
        return;
    board->time.must_stop = must_stop;
    board->time.must_stop_context = context;
}

int segsim_must_stop(const segsim_board *board)
{
    return board && timeline_must_stop(&board->time);
}

int segsim_settle(segsim_board *board)
{
    return segsim_advance_to(board, segsim_settled_at(board));
}

int segsim_finish(segsim_board *board)
{
    if (!board)
        return SEGSIM_ERROR;
    board_conclude(board);
    if (!records_complete_files(board))
        return SEGSIM_ERROR;
    return status(!board->findings.out_of_memory || FAIL_MEMORY(&board->error));
}
