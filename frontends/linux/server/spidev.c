/*
 * /dev/spidevB.C, on a controller with 8-bit words. MOSI reaches SDIO through a resistor, and MISO
 * reads it.
 */
#include "frontends/linux/server/kernel.h"

#include <errno.h>
#include <linux/spi/spidev.h>
#include <string.h>

#define KNOWN_MODES (SPI_CPHA | SPI_CPOL | SPI_CS_HIGH | SPI_LSB_FIRST | SPI_3WIRE | SPI_NO_CS)
#define WIDE_MODES                                                                                 \
    (SPI_TX_DUAL | SPI_TX_QUAD | SPI_TX_OCTAL | SPI_RX_DUAL | SPI_RX_QUAD | SPI_RX_OCTAL)
#define MAX_SPEED_HZ 250000000
/* spidev aligns each transfer in its buffers for DMA. No machine asks for less than this. */
#define DMA_ALIGNMENT 8

struct message {
    segsim_board *board;
    struct spi_device *spi;
    struct exchange *exchange;
    const uint8_t *tx;
};

static uint8_t in_wire_order(const struct spi_device *spi, uint8_t byte)
{
    return spi->mode & SPI_LSB_FIRST ? reversed_bits(byte) : byte;
}

static void rest_clock(segsim_board *board, const struct spi_device *spi)
{
    segsim_set_pin_at(board, SEGSIM_PIN_SCK, SEGSIM_ALL_CHIPS, (spi->mode & SPI_CPOL) != 0);
}

/* With no chip select, or one that is active high, the controller never enables the chip. */
static void set_selected(const struct message *message, bool selected)
{
    segsim_board *board = message->board;

    if (message->spi->is_enabled_by_gpio || (message->spi->mode & (SPI_NO_CS | SPI_CS_HIGH)))
        rest_clock(board, message->spi);
    else
        segsim_spi_select(board, message->spi->chip, selected);
}

static void run_transfer(struct message *message, const struct spi_ioc_transfer *transfer,
                         bool last)
{
    segsim_board *board = message->board;
    const struct spi_device *spi = message->spi;
    struct exchange *exchange = message->exchange;
    const enum segsim_spi_direction direction = !(spi->mode & SPI_3WIRE) ? SEGSIM_SPI_EXCHANGE
                                                : transfer->rx_buf       ? SEGSIM_SPI_READ
                                                                         : SEGSIM_SPI_WRITE;
    segsim_set_spi_speed(
        board,
        (double)earlier(transfer->speed_hz ? transfer->speed_hz : spi->speed_hz, MAX_SPEED_HZ));
    segsim_set_spi_mode(board, (int)(spi->mode & (SPI_CPHA | SPI_CPOL)));
    set_selected(message, true);
    for (uint32_t i = 0; i < transfer->len; i++) {
        if (i > 0 && transfer->word_delay_usecs)
            segsim_advance(board, MICROSECONDS(transfer->word_delay_usecs));
        const uint8_t byte = (uint8_t)segsim_spi_shift(
            board, direction, in_wire_order(spi, transfer->tx_buf ? *message->tx++ : 0));
        if (transfer->rx_buf)
            exchange->out[exchange->out_length++] = in_wire_order(spi, byte);
    }
    /* A 3-wire controller lets go between transfers, so a read that follows meets no driver. */
    if (direction == SEGSIM_SPI_WRITE &&
        segsim_get_pin_at(board, SEGSIM_PIN_SCK, SEGSIM_ALL_CHIPS) == SEGSIM_LOW)
        segsim_set_pin_at(board, SEGSIM_PIN_SDIO, SEGSIM_ALL_CHIPS, SEGSIM_FLOATING);
    segsim_advance(board, MICROSECONDS(transfer->delay_usecs));
    /* cs_change releases the chip in mid-message, and keeps it after the last transfer. */
    if (last != (transfer->cs_change != 0))
        set_selected(message, false);
}

static bool is_possible(const struct spi_device *spi, const struct spi_ioc_transfer *transfer)
{
    return (transfer->bits_per_word == 0 || transfer->bits_per_word == 8) &&
           !(transfer->tx_buf && transfer->tx_nbits > 1) &&
           !(transfer->rx_buf && transfer->rx_nbits > 1) &&
           !((spi->mode & SPI_3WIRE) && transfer->tx_buf && transfer->rx_buf);
}

static int check_transfers(const struct spi_device *spi, const struct spi_ioc_transfer *transfers,
                           size_t count, size_t tx_available)
{
    uint64_t tx_room = 0;
    uint64_t rx_room = 0;
    uint64_t tx = 0;
    uint64_t total = 0;
    bool possible = true;
    for (const struct spi_ioc_transfer *transfer = transfers; transfer < transfers + count;
         transfer++) {
        const uint64_t room =
            ((uint64_t)transfer->len + DMA_ALIGNMENT - 1) / DMA_ALIGNMENT * DMA_ALIGNMENT;
        tx_room += transfer->tx_buf ? room : 0;
        rx_room += transfer->rx_buf ? room : 0;
        tx += transfer->tx_buf ? transfer->len : 0;
        total += transfer->len;
        possible &= is_possible(spi, transfer);
    }
    if (tx_room > SPI_MAX_BYTES || rx_room > SPI_MAX_BYTES || total > (uint64_t)2 * SPI_MAX_BYTES)
        return -EMSGSIZE;
    return possible && tx <= tx_available ? (int)total : -EINVAL;
}

static int run_message(struct message *message, const struct spi_ioc_transfer *transfers,
                       size_t count, size_t tx_available)
{
    const double default_hz = segsim_board_number(message->board, SEGSIM_BOARD_SPI_HZ);
    const int total = check_transfers(message->spi, transfers, count, tx_available);
    for (size_t i = 0; total >= 0 && i < count; i++)
        run_transfer(message, &transfers[i], i + 1 == count);
    segsim_set_spi_speed(message->board, default_hz);
    return total;
}

static int call_message(struct message *message)
{
    struct spi_ioc_transfer transfers[512];
    const struct call *call = &message->exchange->call;
    if (call->value > COUNT_OF(transfers) || call->value * sizeof *transfers > call->length)
        return -EINVAL;
    const size_t size = call->value * sizeof *transfers;
    memcpy(transfers, message->exchange->in, size);
    message->tx += size;
    return run_message(message, transfers, call->value, call->length - size);
}

static int reply(struct exchange *exchange, uint32_t value)
{
    const uint8_t byte = (uint8_t)value;
    exchange->out_length = _IOC_SIZE(exchange->call.request);
    memcpy(exchange->out, exchange->out_length == 1 ? (const void *)&byte : &value,
           exchange->out_length);
    return 0;
}

/* The SPI core ignores a request for more data lines than there are, unless it is contradictory. */
static int set_mode(struct spi_device *spi, uint32_t mode)
{
    if ((mode & ~(uint32_t)(KNOWN_MODES | WIDE_MODES)) ||
        ((mode & SPI_3WIRE) && (mode & WIDE_MODES)) ||
        ((mode & SPI_TX_DUAL) && (mode & SPI_TX_QUAD)) ||
        ((mode & SPI_RX_DUAL) && (mode & SPI_RX_QUAD)))
        return -EINVAL;
    spi->mode = mode & KNOWN_MODES;
    return 0;
}

static int call_setting(struct spi_device *spi, struct exchange *exchange)
{
    uint32_t value = exchange->in[0];
    if (exchange->call.length == sizeof value)
        memcpy(&value, exchange->in, sizeof value);
    switch (exchange->call.request) {
    case SPI_IOC_RD_MODE:
    case SPI_IOC_RD_MODE32:
        return reply(exchange, spi->mode);
    case SPI_IOC_RD_LSB_FIRST:
        return reply(exchange, (spi->mode & SPI_LSB_FIRST) != 0);
    case SPI_IOC_RD_BITS_PER_WORD:
        return reply(exchange, 8);
    case SPI_IOC_RD_MAX_SPEED_HZ:
        return reply(exchange, spi->speed_hz);
    case SPI_IOC_WR_MODE:
    case SPI_IOC_WR_MODE32:
        return set_mode(spi, value);
    case SPI_IOC_WR_LSB_FIRST:
        spi->mode = (spi->mode & ~(uint32_t)SPI_LSB_FIRST) | (value ? SPI_LSB_FIRST : 0);
        return 0;
    case SPI_IOC_WR_BITS_PER_WORD:
        return value == 0 || value == 8 ? 0 : -EINVAL;
    case SPI_IOC_WR_MAX_SPEED_HZ:
        spi->speed_hz = value ? value : spi->speed_hz;
        return value ? 0 : -EINVAL;
    default:
        return -ENOTTY;
    }
}

int spidev_call(segsim_board *board, struct spi_device *spi, struct exchange *exchange)
{
    const struct call *call = &exchange->call;
    struct message message = {board, spi, exchange, exchange->in};
    if (call->kind != CALL_IOCTL) {
        const bool reads = call->kind == CALL_READ;
        const struct spi_ioc_transfer transfer = {
            .tx_buf = !reads, .rx_buf = reads, .len = reads ? (uint32_t)call->value : call->length};
        return run_message(&message, &transfer, 1, call->length);
    }
    if (_IOC_TYPE(call->request) == SPI_IOC_MAGIC && _IOC_NR(call->request) == 0 &&
        _IOC_DIR(call->request) == _IOC_WRITE)
        return call_message(&message);
    const uint32_t mode = spi->mode;
    const int result = call_setting(spi, exchange);
    /* Left until the transfer, the clock's move would come after CE's and count as a bit. */
    if (spi->is_enabled_by_gpio && ((mode ^ spi->mode) & SPI_CPOL))
        rest_clock(board, spi);
    return result;
}
