/* Plays an analyser's bytes through the board's own controllers. */
#include "frontends/replay/replay.h"
#include "support/quantity.h"

/* Guesses what an analyser's table does not state, from its first steps, and notes each guess. */

/* A new I2C transfer has a STOP, a START and an address before its byte: over two bytes' time. */
#define I2C_GAP_IN_BYTES 2.0
/* CE could pulse at once, but firmware takes longer over it than between two bytes. */
#define SPI_GAP_IN_BYTES 2.5
/* Where no two bytes are closer than this, each transfer is of one byte. */
#define LONGEST_GAP_NS MILLISECONDS(10)

/* What the first addresses of a table say about their own form. */
struct evidence {
    bool rules_out[2]; /* the 7-bit form, and the 8-bit form */
    bool reaches[2];   /* in that form, an acknowledged one is a chip's */
    bool has_reads;
    const struct capture_step *first;
};

static bool is_chip_address(const segsim_board *board, unsigned address)
{
    for (size_t i = 0; i < segsim_chip_count(board); i++)
        if (segsim_chip_number(board, i, SEGSIM_CHIP_I2C_ADDRESS) == address)
            return true;
    return false;
}

static struct evidence gather(const struct capture_replay *replay)
{
    const struct capture *capture = replay->capture;
    struct evidence evidence = {0};
    for (const struct capture_step *step = capture->preview;
         step < capture->preview + capture->preview_count; step++) {
        if (step->symbol != SYMBOL_ADDRESS)
            continue;
        evidence.first = evidence.first ? evidence.first : step;
        evidence.rules_out[0] |= step->value > 0x7F;
        evidence.rules_out[1] |= bit(step->value, 0) != step->read;
        evidence.reaches[0] |= step->acknowledged && is_chip_address(replay->board, step->value);
        evidence.reaches[1] |=
            step->acknowledged && is_chip_address(replay->board, step->value >> 1);
        evidence.has_reads |= step->read;
    }
    return evidence;
}

static bool choose_address_bits(struct capture_replay *replay, struct error *error)
{
    const struct evidence evidence = gather(replay);
    replay->address_bits = evidence.rules_out[0] ? 8 : 7;
    if (!evidence.first || evidence.rules_out[0] || evidence.rules_out[1] ||
        replay->capture->addresses_are_7_bit)
        return true;
    if (evidence.reaches[0] == evidence.reaches[1] && !evidence.has_reads)
        return FAIL_AT(error, replay->capture->name, evidence.first->line,
                       "cannot tell whether addresses such as %02Xh are 7-bit or 8-bit; give "
                       "--address-bits 7 or --address-bits 8",
                       evidence.first->value);
    replay->address_bits = evidence.reaches[0] && !evidence.reaches[1] ? 7 : 8;
    capture_note(
        replay->capture,
        "addresses such as %02Xh could be 7-bit or 8-bit, and are taken as %u-bit since %s; "
        "--address-bits says otherwise",
        evidence.first->value, replay->address_bits,
        evidence.reaches[0] != evidence.reaches[1] ? "the chip then answers"
                                                   : "writes are even and reads odd");
    return true;
}

/* Other devices may use another speed, so only the chips' own bytes count. */
static int64_t shortest_gap_ns(const struct capture_replay *replay)
{
    const struct capture *capture = replay->capture;
    int64_t shortest_ns = NEVER;
    bool is_ours = true;
    for (size_t i = 1; i < capture->preview_count; i++) {
        const struct capture_step *step = &capture->preview[i];
        if (step->symbol == SYMBOL_ADDRESS)
            is_ours = is_chip_address(replay->board, step->value >> (replay->address_bits == 8));
        if (is_ours && step->symbol == SYMBOL_DATA && step[-1].symbol == SYMBOL_DATA &&
            step->time_ns > step[-1].time_ns)
            shortest_ns = earlier(shortest_ns, step->time_ns - step[-1].time_ns);
    }
    return shortest_ns;
}

static void choose_gap(struct capture_replay *replay)
{
    struct capture *capture = replay->capture;
    const double bytes = capture->kind == CAPTURE_I2C_TABLE ? I2C_GAP_IN_BYTES : SPI_GAP_IN_BYTES;
    const int64_t byte_ns = earlier(shortest_gap_ns(replay), LONGEST_GAP_NS);
    replay->table.gap_ns = earlier((int64_t)((double)byte_ns * bytes), LONGEST_GAP_NS);
    capture_note(capture,
                 "the table does not say where transfers end, so it is split at gaps of more than "
                 "%s; an export of the raw channels needs no such guess",
                 duration_name(replay->table.gap_ns).text);
}

/* The fastest legal rate, so that the controller keeps up with the rows' times. */
#define I2C_HZ 400000
#define SPI_HZ 1000000

static bool is_spi(const struct capture_replay *replay)
{
    return replay->capture->kind == CAPTURE_SPI_TABLE;
}

static bool check_board(struct capture_replay *replay, struct error *error)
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

bool table_prepare(struct capture_replay *replay, const struct replay_options *options,
                   struct error *error)
{
    struct capture *capture = replay->capture;
    replay->address_bits = options->address_bits;
    if (!check_board(replay, error))
        return false;
    if (options->maps[0])
        return FAIL_AT(error, capture->name, 0,
                       "an analyser's table has bytes, not channels for --map");
    if (!capture_begin(capture, error) ||
        (!is_spi(replay) && !replay->address_bits && !choose_address_bits(replay, error)))
        return false;
    if (!capture->marks_transfers)
        choose_gap(replay);
    return true;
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
    if (!step && replay->table.gap_ns)
        stop(replay);
    if (!step)
        return;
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
