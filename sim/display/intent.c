#include "sim/display/intent.h"

void intent_of(const struct drive *drive, const uint64_t ram[MAX_COMS], uint64_t on[MAX_COMS])
{
    for (unsigned com = 0; com < MAX_COMS; com++)
        on[com] = bit(drive->coms, com)
                      ? ram[drive->first_row + scan_line_of_com(drive, com)] & drive->segs
                      : 0;
}

void intent_written(const struct chip *chip, uint64_t ram[MAX_COMS])
{
    const struct drive *drive = &chip->drive;
    /* A display that is off would show its RAM if it were on. */
    const bool is_forced = drive->pixels != PIXELS_FROM_RAM && drive->enabled;
    const uint64_t forced = drive->pixels == PIXELS_ON ? low_bits(drive->ram_columns) : 0;
    for (unsigned row = 0; row < MAX_COMS; row++)
        ram[row] = is_forced ? forced : chip->ram[row] & chip->defined[row];
}

void intent_switched_on(const struct chip *chip, uint64_t on[MAX_COMS])
{
    uint64_t ram[MAX_COMS];
    intent_written(chip, ram);
    intent_of(&chip->drive, chip->drive.pixels == PIXELS_FROM_RAM ? chip->ram : ram, on);
}

void intent_of_scene(const struct scene *scene, struct lit_set *lit)
{
    for (unsigned i = 0; i < scene->chips->count; i++) {
        uint64_t ram[MAX_COMS];
        intent_written(scene->chips->at[i], ram);
        intent_of(&scene->chips->at[i]->drive, ram, lit->on[i]);
    }
}

void intent_shown_bits(const struct display *display, unsigned first_row, uint64_t shown[MAX_COMS])
{
    const struct drive *drive = &display->chip->drive;
    memset(shown, 0, MAX_COMS * sizeof *shown);
    for (unsigned com = 0; com < MAX_COMS; com++)
        if (bit(drive->coms, com) && display_wired(display, com))
            shown[first_row + scan_line_of_com(drive, com)] |=
                display_wired(display, com) & drive->segs;
}
