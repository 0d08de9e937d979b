#include "frontends/replay/gaps.h"

#include "frontends/replay/addresses.h"
#include "support/quantity.h"

/* A new I2C transfer has a STOP, a START and an address before its byte: over two bytes' time. */
#define I2C_GAP_IN_BYTES 2.0
/* CE can rise and fall in no time, but software that moves it is slow beside its own bytes. */
#define SPI_GAP_IN_BYTES 2.5
/* Where no two bytes are closer than this, each transfer is of one byte. */
#define LONGEST_GAP_NS MILLISECONDS(10)

/* Other devices may be spoken to at another speed, so only the chips' own bytes count. */
static int64_t shortest_gap_ns(const struct capture_replay *replay)
{
    const struct capture *capture = replay->capture;
    int64_t shortest_ns = NEVER;
    bool is_ours = true;
    for (size_t i = 1; i < capture->preview_count; i++) {
        const struct capture_step *step = &capture->preview[i];
        if (step->symbol == SYMBOL_ADDRESS)
            is_ours =
                addresses_reach_chip(replay->board, step->value >> (replay->address_bits == 8));
        if (is_ours && step->symbol == SYMBOL_DATA && step[-1].symbol == SYMBOL_DATA &&
            step->time_ns > step[-1].time_ns)
            shortest_ns = earlier(shortest_ns, step->time_ns - step[-1].time_ns);
    }
    return shortest_ns;
}

void gaps_choose(struct capture_replay *replay)
{
    struct capture *capture = replay->capture;
    const double bytes = capture->kind == CAPTURE_I2C_TABLE ? I2C_GAP_IN_BYTES : SPI_GAP_IN_BYTES;
    if (capture->marks_transfers)
        return;
    const int64_t byte_ns = earlier(shortest_gap_ns(replay), LONGEST_GAP_NS);
    replay->table.gap_ns = earlier((int64_t)((double)byte_ns * bytes), LONGEST_GAP_NS);
    capture_note(capture,
                 "the table does not say where transfers end, so it is split at gaps of more than "
                 "%s; an export of the raw channels needs no such guess",
                 duration_name(replay->table.gap_ns).text);
}

bool gaps_end_before(const struct capture_replay *replay, const struct capture_step *step)
{
    return replay->table.gap_ns && !replay->capture->marks_transfers &&
           step->symbol == SYMBOL_DATA &&
           step->time_ns - replay->table.last_ns > replay->table.gap_ns;
}
