#include "frontends/replay/addresses.h"

#include <segsim/chips.h>

/* What the first addresses of a table say about their own form. */
struct evidence {
    bool rules_out[2];  /* 7 bits, 8 bits */
    bool reaches[2];    /* a chip of the board that way, and was acknowledged */
    bool reads_are_odd; /* and there are some */
    const struct capture_step *first;
};

bool addresses_reach_chip(const segsim_board *board, unsigned address)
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
        evidence.reaches[0] |=
            step->acknowledged && addresses_reach_chip(replay->board, step->value);
        evidence.reaches[1] |=
            step->acknowledged && addresses_reach_chip(replay->board, step->value >> 1);
        evidence.reads_are_odd |= step->read;
    }
    return evidence;
}

bool addresses_choose_bits(struct capture_replay *replay, struct error *error)
{
    const struct evidence evidence = gather(replay);
    replay->address_bits = evidence.rules_out[0] ? 8 : 7;
    if (!evidence.first || evidence.rules_out[0] || evidence.rules_out[1] ||
        replay->capture->addresses_are_7_bit)
        return true;
    if (evidence.reaches[0] == evidence.reaches[1] && !evidence.reads_are_odd)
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
