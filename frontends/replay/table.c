#include "frontends/replay/table.h"

#include <segsim/chips.h>

#include <math.h>

/* The fastest legal rate, so that the controller keeps up with the rows' times. */
#define I2C_HZ 400000
#define SPI_HZ 1000000

static bool is_spi(const struct capture_replay *replay)
{
    return replay->capture->kind == CAPTURE_SPI_TABLE;
}

bool table_check_board(struct capture_replay *replay, struct error *error)
{
    const segsim_board *board = replay->board;
    size_t count = 0;
    for (size_t i = 0; i < segsim_chip_count(board); i++)
        if (segsim_has_pin(board, is_spi(replay) ? SEGSIM_PIN_CE : SEGSIM_PIN_SDA, i)) {
            replay->table.chip = i;
            count++;
        }
    if (count == 0)
        return FAIL_AT(error, replay->capture->name, 0, "this is %s traffic, but %s is on %s",
                       is_spi(replay) ? "SPI" : "I2C",
                       segsim_chip_string(board, 0, SEGSIM_CHIP_NAME),
                       is_spi(replay) ? "I2C" : "SPI");
    return !is_spi(replay) || count == 1 ||
           FAIL_AT(error, replay->capture->name, 0,
                   "an SPI table has one CE, but %zu chips are on SPI; replay it with one chip, or "
                   "export the raw channels",
                   count);
}

void table_begin(const struct capture_replay *replay)
{
    double hertz = I2C_HZ;
    for (size_t i = 0; i < segsim_chip_count(replay->board); i++)
        hertz = fmin(hertz, segsim_chip_number(replay->board, i, SEGSIM_CHIP_MAX_I2C_HZ));
    segsim_set_i2c_speed(replay->board, hertz);
    segsim_set_spi_speed(replay->board, SPI_HZ);
}

static void start(struct capture_replay *replay)
{
    if (is_spi(replay))
        segsim_spi_select(replay->board, replay->table.chip, true);
    else
        segsim_i2c_start(replay->board);
    replay->table.in_transfer = true;
}

static void stop(struct capture_replay *replay)
{
    if (replay->table.in_transfer && is_spi(replay))
        segsim_spi_select(replay->board, replay->table.chip, false);
    else if (replay->table.in_transfer)
        segsim_i2c_stop(replay->board);
    replay->table.in_transfer = false;
}

void table_before_step(struct capture_replay *replay, const struct capture_step *step)
{
    const bool follows_gap = replay->table.gap_ns && !replay->capture->marks_transfers &&
                             step->symbol == SYMBOL_DATA &&
                             step->time_ns - replay->table.last_ns > replay->table.gap_ns;
    if (follows_gap || (is_spi(replay) && step->symbol == SYMBOL_START))
        stop(replay);
    replay->table.last_ns = step->time_ns;
    /* If the recorded SPI was faster than ours, later steps are delayed to keep their pauses. */
    if (is_spi(replay))
        replay->origin_ns = later(replay->origin_ns, segsim_now(replay->board) - step->time_ns);
}

static bool take_address(struct capture_replay *replay, const struct capture_step *step,
                         struct error *error)
{
    const unsigned byte = step->value;
    if (replay->address_bits == 7 && byte > 0x7F)
        return FAIL_AT(error, replay->capture->name, step->line,
                       "%02Xh is not a 7-bit address; give --address-bits 8", byte);
    replay->table.address =
        (uint8_t)((replay->address_bits == 7 ? byte << 1 : byte & 0xFE) | step->read);
    if (replay->table.in_transfer)
        segsim_replay_i2c_byte(replay->board, replay->table.address, step->acknowledged);
    return true;
}

static void take_data(struct capture_replay *replay, const struct capture_step *step)
{
    struct table_state *table = &replay->table;
    if (!table->in_transfer && table->gap_ns) {
        start(replay);
        if (!is_spi(replay))
            segsim_replay_i2c_byte(replay->board, table->address, true);
    }
    if (!table->in_transfer && !table->has_skipped) {
        table->has_skipped = true;
        capture_note(replay->capture,
                     "bytes outside a whole transfer are skipped, from line %zu on", step->line);
    }
    if (table->in_transfer && is_spi(replay))
        segsim_replay_spi_byte(replay->board, step->mosi, step->miso);
    else if (table->in_transfer)
        segsim_replay_i2c_byte(replay->board, step->value, step->acknowledged);
}

bool table_play(struct capture_replay *replay, const struct capture_step *step, struct error *error)
{
    if (step->symbol == SYMBOL_START)
        start(replay);
    else if (step->symbol == SYMBOL_STOP)
        stop(replay);
    else if (step->symbol == SYMBOL_DATA)
        take_data(replay, step);
    return step->symbol != SYMBOL_ADDRESS || take_address(replay, step, error);
}

void table_end(struct capture_replay *replay)
{
    if (replay->table.gap_ns)
        stop(replay);
}
