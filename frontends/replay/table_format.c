#include "frontends/replay/table_format.h"

#include "support/quantity.h"

#include <segsim/chips.h>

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

bool table_format_guess(struct capture_replay *replay, struct error *error)
{
    if (replay->capture->kind == CAPTURE_I2C_TABLE && !replay->address_bits &&
        !choose_address_bits(replay, error))
        return false;
    if (!replay->capture->marks_transfers)
        choose_gap(replay);
    return true;
}
