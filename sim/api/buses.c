/* The board's own I2C and SPI controllers. */
#include "sim/api/check.h"
#include "sim/bus/i2c_transfer.h"
#include "sim/bus/spi.h"

/* Keeps even a transfer at 1 Hz within the range of the clock. */
#define MAX_TRANSFER_BYTES (1 << 24)

int segsim_set_i2c_speed(segsim_board *board, double hertz)
{
    int64_t millihz = 0;
    if (!board || !to_whole(board, hertz, 1e3, I2C_SPEED_RANGE, &millihz))
        return SEGSIM_ERROR;
    i2c_set_speed(&board->pins.i2c, millihz);
    return SEGSIM_OK;
}

int segsim_set_spi_speed(segsim_board *board, double hertz)
{
    int64_t millihz = 0;
    if (!board || !to_whole(board, hertz, 1e3, SPI_SPEED_RANGE, &millihz))
        return SEGSIM_ERROR;
    spi_set_speed(&board->pins.spi, millihz);
    return SEGSIM_OK;
}

static bool can_use_i2c(segsim_board *board)
{
    if (!pin_first_chip(&board->chips, PIN_SCL))
        return FAIL(&board->error, "the board has no chip on I2C");
    return board_has_time(board, 0);
}

static bool check_buffer(segsim_board *board, const uint8_t *bytes, size_t count)
{
    if (count > MAX_TRANSFER_BYTES)
        return FAIL(&board->error, "a transfer has at most %d bytes", MAX_TRANSFER_BYTES);
    return bytes || count == 0 || FAIL(&board->error, "a buffer of %zu bytes is NULL", count);
}

int segsim_i2c_transfer(segsim_board *board, unsigned address, const uint8_t *out, size_t out_count,
                        uint8_t *in, size_t in_count)
{
    if (!board)
        return SEGSIM_ERROR;
    if (address > 0x7F)
        return status(FAIL(&board->error, "%Xh is not a 7-bit address", address));
    if (!can_use_i2c(board) || !check_buffer(board, out, out_count) ||
        !check_buffer(board, in, in_count))
        return SEGSIM_ERROR;
    const int result = i2c_transfer(&board->pins.i2c, address, out, out_count, in, in_count,
                                    out_count > 0 || in_count == 0);
    return board_has_time(board, 0) ? result : SEGSIM_ERROR;
}

int segsim_i2c_start(segsim_board *board)
{
    if (!board || !can_use_i2c(board))
        return SEGSIM_ERROR;
    i2c_start(&board->pins.i2c);
    return SEGSIM_OK;
}

static bool is_in_transfer(segsim_board *board)
{
    if (board->pins.i2c.bus.controller & I2C_SCL)
        return FAIL(&board->error, "no I2C transfer has been started");
    return can_use_i2c(board);
}

static bool can_move_byte(segsim_board *board)
{
    return is_in_transfer(board) && (!timeline_must_stop(&board->time) ||
                                     FAIL(&board->error, "the transfer was interrupted"));
}

int segsim_i2c_send(segsim_board *board, uint8_t byte)
{
    if (!board || !can_move_byte(board))
        return SEGSIM_ERROR;
    const int refused = board->pins.i2c.next_is_address ? SEGSIM_NACK_ADDRESS : SEGSIM_NACK_DATA;
    return i2c_send(&board->pins.i2c, byte) ? SEGSIM_OK : refused;
}

int segsim_i2c_receive(segsim_board *board, int acknowledge)
{
    return board && can_move_byte(board) ? i2c_receive(&board->pins.i2c, acknowledge != 0)
                                         : SEGSIM_ERROR;
}

int segsim_i2c_stop(segsim_board *board)
{
    if (!board || !is_in_transfer(board))
        return SEGSIM_ERROR;
    i2c_stop(&board->pins.i2c);
    return SEGSIM_OK;
}

static bool can_use_spi(segsim_board *board, size_t chip)
{
    return board && board_has_time(board, 0) &&
           ((chip_at(board, chip) && chip_bus(chip_at(board, chip)) == BUS_SPI) ||
            FAIL(&board->error, "chip %zu is not on SPI", chip));
}

int segsim_spi_transfer_at(segsim_board *board, size_t chip, const uint8_t *out, size_t out_count,
                           uint8_t *in, size_t in_count)
{
    if (!can_use_spi(board, chip) || !check_buffer(board, out, out_count) ||
        !check_buffer(board, in, in_count))
        return SEGSIM_ERROR;
    spi_transfer(&board->pins.spi, (unsigned)chip, out, out_count, in, in_count);
    return status(board_has_time(board, 0));
}

int segsim_spi_transfer(segsim_board *board, const char *chip, const uint8_t *out, size_t out_count,
                        uint8_t *in, size_t in_count)
{
    const struct chip *found = board ? chips_find_on_spi(&board->chips, chip, &board->error) : NULL;
    return found ? segsim_spi_transfer_at(board, found->index, out, out_count, in, in_count)
                 : SEGSIM_ERROR;
}

int segsim_set_i2c_scanning(segsim_board *board, int scanning)
{
    if (board)
        board->monitor.scanning = scanning != 0;
    return status(board != NULL);
}

int segsim_set_spi_mode(segsim_board *board, int mode)
{
    if (!board || ((mode < 0 || mode > 3) && !FAIL(&board->error, "%d is not an SPI mode", mode)))
        return SEGSIM_ERROR;
    board->pins.spi.mode = (unsigned)mode;
    return SEGSIM_OK;
}

int segsim_spi_select(segsim_board *board, size_t chip, int selected)
{
    if (!can_use_spi(board, chip))
        return SEGSIM_ERROR;
    if (board->pins.spi.targets[chip].enabled != (selected != 0))
        (selected ? spi_select : spi_deselect)(&board->pins.spi, (unsigned)chip);
    return SEGSIM_OK;
}

int segsim_spi_shift(segsim_board *board, enum segsim_spi_direction direction, uint8_t byte)
{
    if (!board || !chips_find_on_spi(&board->chips, NULL, &board->error) ||
        !board_has_time(board, 0))
        return SEGSIM_ERROR;
    pin_log_put_spi_byte(&board->pin_log, byte);
    return spi_shift(&board->pins.spi, direction, byte);
}

int segsim_spi_exchange(segsim_board *board, uint8_t byte)
{
    return segsim_spi_shift(board, SEGSIM_SPI_EXCHANGE, byte);
}
