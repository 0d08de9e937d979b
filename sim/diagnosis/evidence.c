#include "sim/diagnosis/evidence.h"

#include "sim/display/intent.h"
#include "sim/display/readout.h"

/* What a chip's RAM would put on the glass. */
struct appearance {
    unsigned characters; /* letters and digits, on the whole glass */
    unsigned elements;   /* of this chip that are on */
    bool has_unreadable;
    bool has_bits_off_glass;
};

static void read_characters(const struct scene *scene, const struct lit_set *lit,
                            struct appearance *appearance)
{
    const struct scene supposed = scene_supposing(scene, lit);
    struct text text = {0};
    readout_text(&supposed, &text);
    for (const char *at = text_chars(&text); *at; at += utf8_length(at)) {
        appearance->characters += is_letter(*at) || is_digit(*at);
        appearance->has_unreadable |= *at == '?';
    }
    text_free(&text);
}

/* Bits that were on before the journal began are not held against its transfers. */
static struct appearance appearance_of(const struct scene *scene, const struct journal *journal,
                                       const struct chip *chip)
{
    const struct drive *drive = &chip->drive;
    struct appearance appearance = {0};
    struct lit_set lit = {0};
    uint64_t ram[MAX_COMS];
    uint64_t old[MAX_COMS];
    uint64_t shown[MAX_COMS];
    intent_written(chip, ram);
    intent_written(&journal->before.chip, old);
    intent_shown_bits(scene->displays[chip->index], drive->first_row, shown);
    for (unsigned row = drive->first_row; row < drive->first_row + drive->mux; row++) {
        appearance.elements += (unsigned)__builtin_popcountll(ram[row] & shown[row]);
        appearance.has_bits_off_glass |= (ram[row] & ~old[row] & ~shown[row]) != 0;
    }
    intent_of_scene(scene, &lit);
    intent_of(drive, ram, lit.on[chip->index]);
    read_characters(scene, &lit, &appearance);
    return appearance;
}

bool evidence_in_picture(const struct scene *scene, const struct journal *journal,
                         const struct chip *as_sent, const struct chip *corrected)
{
    if (scene->glass->is_grid || corrected->drive.mux != as_sent->drive.mux)
        return false;
    const struct appearance sent = appearance_of(scene, journal, as_sent);
    const struct appearance meant = appearance_of(scene, journal, corrected);
    if (meant.has_unreadable || meant.has_bits_off_glass)
        return false;
    /* Any set of icons may be meant, so only bits that miss the glass speak against one. */
    return glass_has_text(scene->glass) ? meant.characters > sent.characters
                                        : sent.has_bits_off_glass && meant.elements > sent.elements;
}
