/* Plays recorded levels onto the board's pins. */
#include "sim/replay/replay.h"

#include "sim/spi_bus.h"

#include <stdlib.h>

/* Changes in one sample are played in the order that makes sense of them. */
enum turn {
    TURN_CONTROL, /* RST, CLK, and CE falling */
    TURN_CLOCK_FALLS,
    TURN_DATA,
    TURN_CLOCK_RISES,
    TURN_CE_RISES,
    TURN_COUNT,
};

static enum turn turn_of(enum pin_name name, enum logic level)
{
    if (name == PIN_SCL || name == PIN_SCK)
        return level == LOGIC_LOW ? TURN_CLOCK_FALLS : TURN_CLOCK_RISES;
    if (name == PIN_CE && level != LOGIC_LOW)
        return TURN_CE_RISES;
    return name < PIN_CE ? TURN_DATA : TURN_CONTROL;
}

/* An unknown level is taken as no change. */
static enum logic level_in(const struct capture_step *step, unsigned wire, enum logic before)
{
    if (bit(step->unknown, wire))
        return before;
    return bit(step->floating, wire) ? LOGIC_FLOATING : logic_of(bit(step->high, wire));
}

/* A modelled oscillator is not in phase with the recorded one, so its followers stay with it. */
static bool model_drives_clk(const struct segsim_board *board)
{
    for (unsigned i = 0; i < board->device_count; i++)
        if (board->devices[i]->chip.drive.clk_pin != CLK_INPUT)
            return true;
    return false;
}

static void play_clk(struct replay *replay, const struct replay_wire *wire)
{
    struct segsim_board *board = replay->board;
    struct replay_clock *clock = &replay->clock;
    const int64_t now_ns = board_now_ns(board);
    if (model_drives_clk(board)) {
        if (pins_are_clocked_by_edges(board))
            pins_set_clock(board, board->generator.source_millihz);
        return;
    }
    /* A scenario's clock stands in for one that was not really recorded. */
    if (clock_runs(&board->generator))
        return;
    pins_drive(board, wire->pin, wire->level);
    if (wire->level != LOGIC_HIGH || wire != &replay->wires[replay_find_wire(replay, PIN_CLK)])
        return;
    /* Its rate is averaged over the cycles since it last changed. */
    const int64_t mean_ns =
        clock->cycles > 1 ? (clock->last_ns - clock->first_ns) / (clock->cycles - 1) : 0;
    if (clock->cycles == 0 || (mean_ns && llabs(now_ns - clock->last_ns - mean_ns) >
                                              mean_ns / 20 + 2 * board->observer.resolution_ns))
        *clock = (struct replay_clock){now_ns, now_ns, 0};
    clock->last_ns = now_ns;
    clock->cycles++;
}

void replay_continue_clock(struct replay *replay)
{
    const struct replay_clock *clock = &replay->clock;
    if (clock->cycles < 3 || model_drives_clk(replay->board))
        return;
    const double period_ns =
        (double)(clock->last_ns - clock->first_ns) / (double)(clock->cycles - 1);
    if (period_ns >= 100 && period_ns < 1e10 &&
        (double)(board_now_ns(replay->board) - clock->last_ns) <= 2 * period_ns)
        pins_set_clock(replay->board, (int64_t)(1e12 / period_ns + 0.5));
}

/* With four wires recorded, SDIO is MISO while a chip sends and MOSI otherwise. */
static void play_spi_data(struct replay *replay)
{
    const size_t sdio = replay_find_wire(replay, PIN_SDIO);
    const size_t mosi = replay_find_wire(replay, PIN_MOSI);
    const bool from_sdio =
        mosi == SIZE_MAX || (sdio != SIZE_MAX && spi_bus_is_turned_round(replay->board));
    const size_t wire = from_sdio ? sdio : mosi;
    if (wire != SIZE_MAX && replay->wires[wire].level != replay->board->spi.controller)
        spi_bus_set_sdio(replay->board, replay->wires[wire].level, false);
}

static void play_wire(struct replay *replay, unsigned index)
{
    const struct replay_wire *wire = &replay->wires[index];
    if (wire->pin.name == PIN_CLK)
        play_clk(replay, wire);
    else if (wire->pin.name == PIN_SDIO || wire->pin.name == PIN_MOSI)
        play_spi_data(replay);
    else if (wire->level != LOGIC_LOW || !bit(replay->cut_frames, index))
        pins_drive(replay->board, wire->pin, wire->level);
    if (wire->pin.name == PIN_SCK && wire->level == LOGIC_LOW)
        play_spi_data(replay);
    if (wire->level != LOGIC_LOW)
        replay->cut_frames &= ~(UINT64_C(1) << index);
}

void replay_levels(struct replay *replay, const struct capture_step *step)
{
    uint64_t due[TURN_COUNT] = {0};
    for (unsigned i = 0; i < replay->capture->selected_count; i++) {
        struct replay_wire *wire = &replay->wires[i];
        const enum logic level = level_in(step, i, wire->level);
        due[turn_of(wire->pin.name, level)] |= (uint64_t)(level != wire->level) << i;
        wire->level = level;
    }
    for (unsigned turn = 0; turn < TURN_COUNT; turn++)
        for (uint64_t left = due[turn]; left; left &= left - 1)
            play_wire(replay, (unsigned)__builtin_ctzll(left));
}

/*
 * An analyser that is triggered by CE begins with CE low, and with a whole number of bytes to come.
 */
static bool first_frame_is_whole(const struct capture *capture, unsigned ce, unsigned sck)
{
    unsigned clocks = 0;
    for (size_t i = 1; i < capture->preview_count; i++) {
        if (bit(capture->preview[i].high, ce))
            return clocks % 8 == 0;
        clocks += bit(capture->preview[i].high & ~capture->preview[i - 1].high, sck);
    }
    return false;
}

/* The wires were at these levels before the recording began, so they make no edges. */
void replay_first_levels(struct replay *replay, const struct capture_step *step)
{
    struct segsim_board *board = replay->board;
    const size_t sck = replay_find_wire(replay, PIN_SCK);
    unsigned lines = I2C_IDLE;
    for (unsigned i = 0; i < replay->capture->selected_count; i++) {
        struct replay_wire *wire = &replay->wires[i];
        const enum logic level = level_in(step, i, LOGIC_FLOATING);
        if (wire->pin.name <= PIN_SDA && level == LOGIC_LOW)
            lines &= wire->pin.name == PIN_SCL ? I2C_SDA : I2C_SCL;
        if (wire->pin.name == PIN_SCK)
            pins_drive(board, wire->pin, level);
        if (wire->pin.name == PIN_CE && level == LOGIC_LOW && sck != SIZE_MAX &&
            !first_frame_is_whole(replay->capture, i, (unsigned)sck))
            replay->cut_frames |= UINT64_C(1) << i;
        if (wire->pin.name <= PIN_SCK)
            wire->level = level;
    }
    i2c_bus_listen(&board->i2c, lines);
    replay_levels(replay, step);
    pins_forget_edges(board);
}
