#include "sim/replay/replay.h"

#include "sim/i2c_controller.h"

#define STEPS_PER_TURN 65536
/* So that the recording's first levels can be seen in a dump, before its first edge. */
#define LEAD_NS MICROSECONDS(10)

bool replay_prepare(struct replay *replay, const struct replay_options *options)
{
    struct segsim_board *board = replay->board;
    struct capture *capture = replay->capture;
    const bool is_table = capture->kind == CAPTURE_I2C_TABLE;
    if (is_table && !board->i2c.chip_count)
        return FAIL_AT(&board->error, capture->name, 0, "this is I2C traffic, but %s is on SPI",
                       board->devices[0]->name);
    if (is_table && options->maps[0])
        return FAIL_AT(&board->error, capture->name, 0,
                       "an analyser's table has bytes, not channels for --map");
    if ((!is_table && !replay_map_channels(replay, options->maps)) ||
        !capture_begin(capture, &board->error))
        return false;
    replay->address_bits = options->address_bits;
    replay->origin_ns = board_ready_ns(board) + LEAD_NS;
    board->observer.resolution_ns = capture->resolution_ns;
    /* The fastest legal rate, so that the controller keeps up with the rows' times. */
    board->i2c_timing = i2c_bit_time(HERTZ(400000));
    i2c_bus_listen(&board->i2c, I2C_IDLE);
    return !is_table || replay->address_bits || replay_choose_address_bits(replay);
}

static bool play(struct replay *replay, const struct capture_step *step)
{
    if (replay->capture->kind == CAPTURE_I2C_TABLE)
        return replay_symbol(replay, step);
    if (!replay->started)
        replay_first_levels(replay, step);
    replay->started = true;
    replay_levels(replay, step);
    return true;
}

bool replay_run(struct replay *replay, int64_t until_ns, bool *ended)
{
    struct segsim_board *board = replay->board;
    for (unsigned count = 0; count < STEPS_PER_TURN && board_now_ns(board) < until_ns; count++) {
        if (!replay->step && !capture_next(replay->capture, &replay->step, &board->error))
            return false;
        if (!replay->step) {
            replay_continue_clock(replay);
            *ended = true;
            return true;
        }
        const int64_t time_ns = replay->origin_ns + replay->step->time_ns;
        board_wait(board, earlier(time_ns, until_ns));
        if (time_ns > until_ns)
            break;
        if (!play(replay, replay->step))
            return false;
        replay->step = NULL;
    }
    return true;
}
