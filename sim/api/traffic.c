/* Pins, for whatever makes its own edges, and recordings of them. */
#include "sim/api/check.h"
#include "sim/bus/spi.h"
#include "sim/mcu/clock_runs.h"
#include "sim/replay/replay.h"

/* A call that sets a pin takes no simulated time, but on a real CPU it takes about this long. */
#define GPIO_CALL_NS 100

int segsim_set_traffic(segsim_board *board, enum segsim_traffic traffic)
{
    if (!board)
        return SEGSIM_ERROR;
    if (traffic != board->traffic)
        board->usage.stopped_ns = traffic == SEGSIM_TRAFFIC_STOPPED ? board_now_ns(board) : NEVER;
    board->traffic = traffic;
    return SEGSIM_OK;
}

int segsim_set_preview(segsim_board *board, int is_on)
{
    if (!board)
        return SEGSIM_ERROR;
    board->shows_preview = is_on;
    board->preview_ns = LONG_AGO;
    return SEGSIM_OK;
}

int64_t segsim_ready_at(const segsim_board *board)
{
    return board ? chips_ready_ns(&board->chips) : SEGSIM_ERROR;
}

int segsim_set_loose_pauses(segsim_board *board, int are_loose)
{
    if (board)
        board->time.observer.has_host_pauses = are_loose != 0;
    return status(board != NULL);
}

int segsim_set_timing_caveat(segsim_board *board, const char *caveat)
{
    if (board)
        board->findings.timing_caveat = caveat;
    return status(board != NULL);
}

/* Pins, by name. */

int segsim_set_pin(segsim_board *board, const char *pin, int level)
{
    struct pin found;
    if (!board || !is_level(board, level) ||
        !pin_find(&board->chips, or_empty(pin), PIN_TO_DRIVE, &found, &board->error))
        return SEGSIM_ERROR;
    board->time.observer.instant_ns = GPIO_CALL_NS;
    pins_drive(&board->pins, found, (enum logic)level);
    return SEGSIM_OK;
}

int segsim_get_pin(segsim_board *board, const char *pin)
{
    struct pin found;
    if (!board || !pin_find(&board->chips, or_empty(pin), PIN_TO_READ, &found, &board->error))
        return SEGSIM_ERROR;
    return (int)pins_sample(&board->pins, found);
}

int segsim_get_output(segsim_board *board, const char *output, double *volts)
{
    if (!board)
        return SEGSIM_ERROR;
    struct output found;
    const char *cursor = or_empty(output);
    if (!output_take(&cursor, &found) || *cursor || !volts)
        return status(
            FAIL(&board->error, "'%.40s' is not an output such as COM0 or SEG3", or_empty(output)));
    const struct chip *chip =
        chips_find(&board->chips, *found.chip ? found.chip : NULL, &board->error);
    if (!chip)
        return SEGSIM_ERROR;

    if (found.number >= (found.is_com ? chip->part->coms : chip->part->segs))
        return status(FAIL(&board->error, "the %s has no %s", chip->part->name, output));
    struct sample sample;
    chip_sample(chip, &sample);
    *volts = (found.is_com ? sample_com_volts : sample_seg_volts)(&sample, found.number);
    return SEGSIM_OK;
}

int segsim_find_pin(segsim_board *board, const char *name, enum segsim_pin *pin, size_t *chip)
{
    struct pin found;
    if (!board || !pin_find(&board->chips, or_empty(name), PIN_TO_DRIVE, &found, &board->error))
        return SEGSIM_ERROR;
    if (pin)
        *pin = (enum segsim_pin)found.name;
    if (chip)
        *chip = found.chip;
    return SEGSIM_OK;
}

/* Pins, by number. */

const char *segsim_pin_name(enum segsim_pin pin)
{
    return (unsigned)pin <= SEGSIM_PIN_INH ? pin_word((enum pin_name)pin) : NULL;
}

/* The first chip that has the pin, among those meant; NULL if none has. */
static const struct chip *owner_of(const segsim_board *board, enum segsim_pin pin, size_t index)
{
    const struct chip *chip = chip_at(board, index);
    if (!board || (unsigned)pin > SEGSIM_PIN_INH)
        return NULL;
    if (index == SEGSIM_ALL_CHIPS)
        return pin_first_chip(&board->chips, (enum pin_name)pin);
    const bool has_it = chip && (chip_has_pin(chip, (enum pin_name)pin) ||
                                 chip == pin_first_chip(&board->chips, (enum pin_name)pin));
    return has_it ? chip : NULL;
}

int segsim_has_pin(const segsim_board *board, enum segsim_pin pin, size_t chip)
{
    return owner_of(board, pin, chip) != NULL;
}

static bool take_pin(segsim_board *board, enum segsim_pin pin, size_t index, struct pin *taken)
{
    const struct chip *chip = owner_of(board, pin, index);
    if (!chip)
        return board && FAIL(&board->error, "there is no such pin on that chip");
    *taken = (struct pin){(uint8_t)pin, (uint8_t)(pin == SEGSIM_PIN_CE ? chip->index : index)};
    return true;
}

int segsim_set_pin_at(segsim_board *board, enum segsim_pin pin, size_t chip, int level)
{
    struct pin taken;
    if (!take_pin(board, pin, chip, &taken) || !is_level(board, level))
        return SEGSIM_ERROR;
    pins_drive(&board->pins, taken, (enum logic)level);
    return SEGSIM_OK;
}

int segsim_get_pin_at(const segsim_board *board, enum segsim_pin pin, size_t chip)
{
    const struct chip *owner = owner_of(board, pin, chip);
    return owner ? (int)pins_sample(&board->pins, (struct pin){(uint8_t)pin, (uint8_t)owner->index})
                 : SEGSIM_ERROR;
}

int64_t segsim_due_at(const segsim_board *board)
{
    return board ? earlier(board->time.due_ns, board->pins.i2c.bus.due_ns) : 0;
}

/* Lists of edges. */

static bool is_on_i2c(enum segsim_pin pin)
{
    return pin == SEGSIM_PIN_SCL || pin == SEGSIM_PIN_SDA;
}

static bool check_edge(segsim_board *board, const struct segsim_edge *edge, bool i2c)
{
    if ((unsigned)edge->pin > SEGSIM_PIN_MOSI || is_on_i2c(edge->pin) != i2c)
        return FAIL(&board->error, "the edges must be on the clock and data wires of one bus");
    if (edge->offset_ns < 0 || edge->offset_ns > MAX_DURATION_NS)
        return FAIL(&board->error, "the offset of an edge must be from 0 to 100 years");
    return edge->level <= SEGSIM_FLOATING || is_level(board, edge->level);
}

static void play_edge(struct pins *pins, const struct segsim_edge *edge, uint32_t *sampled)
{
    const struct pin data = {is_on_i2c(edge->pin) ? PIN_SDA : PIN_SDIO, 0};
    pins_drive(pins, (struct pin){(uint8_t)edge->pin, SEGSIM_ALL_CHIPS}, (enum logic)edge->level);
    if (edge->samples)
        *sampled = *sampled << 1 | (pins_sample(pins, data) == LOGIC_HIGH);
}

int segsim_play_edges(segsim_board *board, int64_t from_ns, const struct segsim_edge *edges,
                      size_t count, uint32_t *sampled)
{
    if (!board || !edges || !sampled)
        return status(board && FAIL(&board->error, "the edges or the sampled bits are NULL"));
    const bool i2c = count > 0 && is_on_i2c(edges->pin);
    if (count > 0 && !pin_first_chip(&board->chips, i2c ? PIN_SCL : PIN_SCK))
        return status(FAIL(&board->error, "the board has no chip on %s", i2c ? "I2C" : "SPI"));
    for (size_t i = 0; i < count;) {
        const struct segsim_edge *edge = &edges[i];
        if (!check_edge(board, edge, i2c))
            return SEGSIM_ERROR;
        const int64_t time_ns = earlier(from_ns, MAX_DURATION_NS + 1) + edge->offset_ns;
        if (segsim_advance_to(board, time_ns) != SEGSIM_OK)
            return SEGSIM_ERROR;
        /* An edge whose time has passed comes late, and so is no part of a run of equal clocks. */
        const size_t skipped = board_now_ns(board) == time_ns
                                   ? clock_runs_skip(&board->pins, edge, count - i, sampled)
                                   : 0;
        if (skipped > 0)
            board->has_waited = true;
        else
            play_edge(&board->pins, edge, sampled);
        i += skipped > 0 ? skipped : 1;
    }
    return SEGSIM_OK;
}

/* Recordings. */

static struct replay *replay_of(segsim_board *board)
{
    if (board && !board->replay && (board->replay = allocate(board, sizeof *board->replay)))
        board->replay->pins = &board->pins;
    return board ? board->replay : NULL;
}

int segsim_replay_wire(segsim_board *board, enum segsim_pin pin, size_t chip)
{
    struct replay *replay = replay_of(board);
    struct pin taken;
    if (!replay || !take_pin(board, pin, chip, &taken))
        return SEGSIM_ERROR;
    if (replay->count == MAX_REPLAY_WIRES)
        return status(FAIL(&board->error, "at most %d wires can be replayed", MAX_REPLAY_WIRES));
    replay->wires[replay->count++] = (struct replay_wire){taken, LOGIC_FLOATING};
    return SEGSIM_OK;
}

int segsim_replay_begin(segsim_board *board, int64_t resolution_ns)
{
    struct replay *replay = replay_of(board);
    if (!replay)
        return SEGSIM_ERROR;
    replay_begin(replay, earlier(later(resolution_ns, 0), MAX_DURATION_NS / 4),
                 &board->monitor.reads_unrecorded);
    return SEGSIM_OK;
}

static bool is_replaying(segsim_board *board)
{
    return board && (board->pins.spi.listening || FAIL(&board->error, "no replay has begun"));
}

int segsim_replay_levels(segsim_board *board, uint64_t high, uint64_t floating, uint64_t unknown)
{
    if (!is_replaying(board))
        return SEGSIM_ERROR;
    replay_levels(board->replay, &(struct replay_step){high, floating, unknown});
    return SEGSIM_OK;
}

int segsim_replay_i2c_byte(segsim_board *board, uint8_t byte, int acknowledged)
{
    if (!is_replaying(board) || !board_has_time(board, 0))
        return SEGSIM_ERROR;
    i2c_clock_frame(&board->pins.i2c, (unsigned)byte << 1 | !acknowledged);
    return SEGSIM_OK;
}

int segsim_replay_spi_word(segsim_board *board, int bits, int mosi, int miso)
{
    if (!is_replaying(board) || !board_has_time(board, 0))
        return SEGSIM_ERROR;
    if (bits < 1 || bits > 16)
        return status(FAIL(&board->error, "a word has 1 to 16 bits, not %d", bits));
    if (mosi >= 1 << bits || miso >= 1 << bits || (mosi < 0 && miso < 0))
        return status(FAIL(&board->error, "%d and %d are not the %s of MOSI and MISO", mosi, miso,
                           bits == 8 ? "bytes" : "words"));
    struct spi *spi = &board->pins.spi;
    board->monitor.reads_unrecorded = miso < 0;
    for (unsigned i = (unsigned)bits; i-- > 0;) {
        const bool from_miso = mosi < 0 || (miso >= 0 && spi_is_turned_round(spi));
        spi_write_bit(spi, bit((unsigned)(from_miso ? miso : mosi), i));
    }
    return SEGSIM_OK;
}

int segsim_replay_spi_byte(segsim_board *board, int mosi, int miso)
{
    return segsim_replay_spi_word(board, 8, mosi, miso);
}

int segsim_replay_end(segsim_board *board)
{
    if (!is_replaying(board))
        return SEGSIM_ERROR;
    replay_end(board->replay);
    return SEGSIM_OK;
}
