#include "sim/diagnosis/blank_history.h"

#include "sim/display/intent.h"

/* The liquid and the eye miss a shorter gap, and a longer one is meant as a blink. */
#define SHORTEST_DROPOUT_NS MILLISECONDS(8)
#define LONGEST_DROPOUT_NS MILLISECONDS(100)
#define DROPOUTS_TO_REPORT 3

static void update_link(struct chip_blank_history *history, const struct chip *chip, enum link link,
                        int64_t value)
{
    struct link_state *state = &history->links[link];
    if (value == state->value)
        return;
    const int64_t now_ns = chip_now_ns(chip);
    *state = (struct link_state){value, true, now_ns, now_ns - state->time_ns, chip->history.last};
}

/* A dip is a fall to a quarter of the lit elements. Changing digits never falls that far. */
static void watch_for_dropouts(struct chip_blank_history *of_chip, const struct chip *chip,
                               unsigned on)
{
    const bool is_low = of_chip->peak > 0 && 4 * on <= of_chip->peak;
    if (is_low && of_chip->dipped_ns == NEVER)
        of_chip->dipped_ns = chip_now_ns(chip);
    const int64_t gap_ns = chip_now_ns(chip) - of_chip->dipped_ns;
    if (!is_low && gap_ns >= SHORTEST_DROPOUT_NS && gap_ns <= LONGEST_DROPOUT_NS &&
        of_chip->dipped_ns - of_chip->risen_ns >= 2 * gap_ns &&
        ++of_chip->dropouts >= DROPOUTS_TO_REPORT)
        CHIP_NOTE(
            chip, FINDING_DROPOUT,
            "the picture of %c vanishes for %t at each update, for the third time; that shows as "
            "a flicker, so write the new picture over the old one, with no clearing or "
            "switching off between them",
            gap_ns);
    /* A gap that nobody can see, as between a reset and the set-up, does not end a picture. */
    if (!is_low && (gap_ns >= SHORTEST_DROPOUT_NS || of_chip->peak == 0))
        of_chip->risen_ns = chip_now_ns(chip);
    of_chip->dipped_ns = is_low ? of_chip->dipped_ns : NEVER;
    of_chip->peak = on > of_chip->on && !is_low ? on : of_chip->peak;
    of_chip->on = on;
}

static void follow_ram(struct blank_history *history, const struct chip *chip)
{
    struct chip_blank_history *of_chip = &history->chips[chip->index];
    uint64_t any = 0;
    unsigned on = 0;
    for (unsigned row = 0; row < chip->drive.ram_rows; row++) {
        const uint64_t written = chip->ram[row] & chip->defined[row];
        any |= written;
        on += (unsigned)__builtin_popcountll(written & of_chip->shown[row]);
    }
    update_link(of_chip, chip, LINK_FILLED, any != 0);
    update_link(of_chip, chip, LINK_ON_GLASS, on != 0);
    watch_for_dropouts(of_chip, chip,
                       chip->drive.enabled && chip->drive.pixels != PIXELS_OFF ? on : 0);
}

/* The settings that can share a byte with the enable bit. */
static int64_t mode_of(const struct drive *drive)
{
    return drive->mux << 8 | drive->bias << 4 | (unsigned)drive->frame_inversion << 1 |
           drive->boost;
}

static void follow_chips(void *context, int64_t now_ns)
{
    struct blank_history *history = context;
    (void)now_ns;
    for (unsigned i = 0; i < history->scene->chips->count; i++) {
        const struct chip *chip = history->scene->chips->at[i];
        const struct drive *drive = &chip->drive;
        struct chip_blank_history *of_chip = &history->chips[i];
        intent_shown_bits(history->scene->displays[i], drive->first_row, of_chip->shown);
        update_link(of_chip, chip, LINK_POWERED, chip->powered && chip->vlcd_uv > 0);
        update_link(of_chip, chip, LINK_IN_RESET, chip->in_reset);
        update_link(of_chip, chip, LINK_ENABLED,
                    drive->enabled && drive->pixels != PIXELS_OFF && chip->was_reset);
        update_link(of_chip, chip, LINK_LACKS_CLOCK, drive->enabled && !chip_is_clocked(chip));
        update_link(of_chip, chip, LINK_BANK, drive->first_row | drive->fills_other_bank);
        update_link(of_chip, chip, LINK_BLINKS, drive->blink_frames > 0);
        update_link(of_chip, chip, LINK_MODE, mode_of(drive));
        update_link(of_chip, chip, LINK_DRIVE,
                    (int64_t)chip->vlcd_uv << 8 | drive->mux << 4 | drive->bias);
        follow_ram(history, chip);
    }
}

void blank_history_catch_up(struct blank_history *history)
{
    for (unsigned i = 0; i < history->scene->chips->count; i++)
        follow_ram(history, history->scene->chips->at[i]);
}

static void take_end(void *history, int64_t now_ns)
{
    (void)now_ns;
    blank_history_catch_up(history);
}

void blank_history_init(struct blank_history *history, const struct root_cause *root_cause)
{
    *history =
        (struct blank_history){{history, .transfer_ended = take_end, .chips_changed = follow_chips},
                               root_cause,
                               root_cause->scene,
                               root_cause->findings,
                               .meant_ns = LONG_AGO};
    for (size_t i = 0; i < MAX_CHIPS; i++)
        history->chips[i].dipped_ns = NEVER;
}
