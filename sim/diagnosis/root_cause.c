#include "sim/diagnosis/root_cause.h"

#include "sim/chips/sequence.h"
#include "sim/diagnosis/evidence.h"
#include "sim/display/intent.h"
#include "sim/findings/kinds.h"
#include "support/text.h"

#include <stdlib.h>

#define SHOWN_BYTES 4
#define SKIPPED_ROW 2

/* Columns that the firmware believes to have written, and that its bytes never reached. */
struct gap {
    uint64_t columns;
    int64_t time_ns;
    size_t line;
    uint32_t place;
};

struct gaps {
    struct gap skipped; /* whose third row a byte passed over, in 1:3 */
    uint64_t reached;   /* columns whose third row some byte has written in 1:3 */
    /*
     * The columns after the end of a transfer that filled Wire's 32-byte buffer: of the latest
     * transfer, and of an earlier one that the next transfer did not continue.
     */
    struct gap cut, abandoned;
};

struct chip_record {
    struct journal journal;
    struct gaps gaps;
    bool in_transfer;
};

/* One search for the root cause of one chip's findings. */
struct search {
    const struct journal *journal;
    const struct scene *scene;
    const struct display *display;
    struct findings *findings;
    enum severity severity;
    size_t from;
};

/* `where` is a journal entry or a gap. The message is a printf format and its values. */
#define RAISE_CAUSE(search, id, where, unexplained, ...)                                           \
    findings_raise_cause((search)->findings,                                                       \
                         &(struct cause){id, (search)->severity, (search)->display->chip,          \
                                         (where)->time_ns, (where)->line, unexplained,             \
                                         (where)->place},                                          \
                         (search)->from, __VA_ARGS__)

/* Mistakes that cannot be corrected, but are recognised by their pattern. */

static bool find_ascii_digits(const struct search *search)
{
    const struct journal *journal = search->journal;
    size_t digits = 0;
    for (size_t i = 0; i < journal->used; i++) {
        if (!journal->bytes[i] || !strchr("0123456789ABCDEF", journal->bytes[i]))
            return false;
        digits += is_digit((char)journal->bytes[i]);
    }
    if (digits < 3)
        return false;
    RAISE_CAUSE(search, FINDING_SENT_AS_TEXT, journal->entries, 0,
                "%s was sent the text \"%.*s\" in place of bytes; print() sends the digits of a "
                "number as text, so use write()",
                search->display->chip->name, (int)earlier((int64_t)journal->entries[0].length, 12),
                (const char *)journal->bytes);
    return true;
}

static bool find_single_bytes(const struct search *search)
{
    const struct journal *journal = search->journal;
    const struct chip *chip = search->display->chip;
    const bool spi = chip_bus(chip) == BUS_SPI;
    /* A command may well come alone, but a register's address is of use only before a read. */
    const size_t enough = chip->part->family->chaining == CHAINS_COMMANDS ? 7 : spi ? 2 : 3;
    if (journal->count < enough || journal->used != journal->count || journal->has_reads ||
        (journal->has_stray_bits && chip_takes_words(chip)) || chip->history.ram_was_written)
        return false;
    RAISE_CAUSE(
        search, FINDING_CUT_TRANSFER, journal->entries, 0, "%s got one byte in each transfer, %s",
        chip->name,
        spi ? "since CE rises after each byte; hold CE low from the first byte to the last"
            : "and takes each as the first byte of a new message; send all the bytes between one "
              "START and one STOP");
    return true;
}

/* Mistakes that are recognised by replaying the transfers. */

/* What would be wrong with the chip as a replay leaves it, as a bit for each finding. */
static uint64_t faults_of(const struct chip_copy *after, const struct display *display)
{
    const struct chip *chip = &after->chip;
    uint64_t defined[MAX_COMS];
    uint64_t faults = after->warned;
    if (!chip->history.was_enabled)
        return faults | FINDING_BIT(NEVER_ENABLED);
    if (display->wiring.mux &&
        chip->drive.mux != wiring_fitting_mux(&display->wiring, chip->drive.mux))
        faults |= FINDING_BIT(MUX_MISMATCH);
    intent_of(&chip->drive, chip->defined, defined);
    for (unsigned com = 0; com < MAX_COMS; com++)
        if (display->wiring.segs[com] & ~defined[com] && !display->wiring.is_grid)
            faults |= FINDING_BIT(UNDEFINED_RAM);
    return faults;
}

static void describe_bits(const struct journal *journal, const struct misreading *misreading,
                          const struct journal_entry *entry, struct text *message)
{
    struct text sent = {0};
    struct text meant = {0};
    journal_bits(journal, entry, &sent);
    misreading->correct_bits(text_chars(&sent), &meant);
    words_describe(message, text_chars(&meant));
    text_free(&sent);
    text_free(&meant);
}

static void raise_misreading(const struct search *search, const struct misreading *misreading,
                             const struct corrections *corrections, uint64_t unexplained)
{
    const struct journal_entry *first = corrections->first;
    struct text message = {0};
    text_add(&message, "%s %s; %s: send", search->display->chip->name, misreading->what,
             misreading->advice);
    if (misreading->correct_bits)
        describe_bits(search->journal, misreading, first, &message);
    else
        bytes_describe(&message, corrections->bytes, corrections->length, SHOWN_BYTES);
    if (!misreading->correct_bits || !first->rest_bits) {
        text_add(&message, " in place of");
        bytes_describe(&message, search->journal->bytes + first->first, first->length, SHOWN_BYTES);
    }
    RAISE_CAUSE(search, misreading->id, first, unexplained, "%s", text_chars(&message));
    text_free(&message);
}

/* A correction can turn any bytes into harmless ones, such as a read. That proves nothing. */
static bool has_an_effect(const struct chip *chip)
{
    return chip->history.was_enabled || chip->history.ram_was_written ||
           chip->history.last.kind == LAST_ACTION_RESET_COMMAND;
}

static bool has_evidence(const struct search *search, const struct misreading *misreading,
                         const struct chip_copy *as_sent, const struct chip_copy *corrected)
{
    return misreading_is_systematic(misreading, search->journal) ||
           evidence_in_picture(search->scene, search->journal, &as_sent->chip, &corrected->chip);
}

/*
 * A correction is accepted if the decoder then raises no warning, and the only new fault is RAM
 * that is yet to be written. It must also remove a fault, or have other evidence, since right
 * traffic can have the pattern of a mistake by chance.
 */
static bool find_misreading(const struct search *search)
{
    const uint64_t unrelated = FINDING_BIT(OTP_MISSING) | FINDING_BIT(NOT_RESET);
    struct chip_copy as_sent;
    struct chip_copy after;
    journal_replay(search->journal, NULL, &as_sent);
    const uint64_t before = faults_of(&as_sent, search->display);
    for (const struct misreading *misreading = misreadings; misreading->what; misreading++) {
        const bool needs_no_fault = misreading->may_be_silent && search->severity == SEVERITY_NOTE;
        if (!before && !needs_no_fault)
            continue;
        const struct corrections corrections = journal_replay(search->journal, misreading, &after);
        const uint64_t left = faults_of(&after, search->display);
        const bool harms =
            (after.warned & ~unrelated) || (left & ~before & ~FINDING_BIT(UNDEFINED_RAM));
        /* Corrected bits begin with the ID of a command or a write, so they have an effect. */
        const bool helps =
            (before & ~left) && (misreading->correct_bits || has_an_effect(&after.chip));
        if (!corrections.count || harms)
            continue;
        if (helps || (needs_no_fault && has_evidence(search, misreading, &as_sent, &after))) {
            raise_misreading(search, misreading, &corrections, after.warned);
            return true;
        }
    }
    return false;
}

/* Whether a driver for `other` would reach the chip, on one of the addresses that its pins give. */
static bool shares_bus(const struct chip *other, const struct chip *chip)
{
    return chip_bus(other) == chip_bus(chip) &&
           (chip_bus(chip) != BUS_I2C || other->i2c_address >> 2 == chip->i2c_address >> 2);
}

/* Keeps the message short: stand-ins and other designs of a family that is named are left out. */
static bool has_named_relative(const struct part *part, uint64_t named)
{
    for (unsigned i = 0; i < part_count; i++)
        if (bit(named, i) && parts[i].family == part->family &&
            (part->stands_in_for || part->ratings != parts[i].ratings))
            return true;
    return false;
}

/* Most of these chips answer at 38h, so nothing else tells a driver that it has the wrong one. */
static bool find_wrong_part(const struct search *search)
{
    const struct chip *chip = search->display->chip;
    struct text names = {0};
    uint64_t named = 0;
    for (const struct part *part = parts; part < parts + part_count && !chip->history.was_enabled;
         part++) {
        struct chip_copy other;
        chip_copy_power_on(&other, part, chip_bus(chip));
        if (part->family == chip->part->family || !shares_bus(&other.chip, chip) ||
            has_named_relative(part, named))
            continue;
        journal_play(search->journal, NULL, &other);
        if (other.warned || !other.chip.drive.enabled || !other.chip.history.ram_was_written)
            continue;
        named |= UINT64_C(1) << (part - parts);
        text_add(&names, "%s%s", names.length ? " or " : "", part->name);
    }
    if (named)
        RAISE_CAUSE(search, FINDING_WRONG_PART, search->journal->entries, 0,
                    "%s got traffic that makes no sense to it, but would drive a %s; use a driver "
                    "for the %s, or name the part that the board has",
                    chip->name, text_chars(&names), chip->part->name);
    text_free(&names);
    return named != 0;
}

/* Raises a gap that the glass shows. It is a warning only if its bits were never written at all. */
static void find_gap(const struct search *search, const struct gaps *gaps)
{
    const struct chip *chip = search->display->chip;
    const struct gap *cut = gaps->abandoned.columns ? &gaps->abandoned : &gaps->cut;
    uint64_t shown[MAX_COMS];
    uint64_t others = 0;
    intent_shown_bits(search->display, chip->drive.first_row, shown);
    for (unsigned row = 0; row < MAX_COMS; row++) {
        shown[row] &= search->severity == SEVERITY_WARNING ? ~chip->defined[row] : UINT64_MAX;
        others |= shown[row] & ~(row == SKIPPED_ROW ? gaps->skipped.columns : 0);
    }
    const uint64_t skipped = chip->drive.mux == 3 ? shown[SKIPPED_ROW] & gaps->skipped.columns : 0;
    if (others & cut->columns)
        RAISE_CAUSE(search, FINDING_CUT_TRANSFER, cut, ~FINDING_BIT(UNDEFINED_RAM),
                    "display data for %s stopped before column %d in a transfer of exactly 32 "
                    "bytes; Arduino's Wire buffer holds 32 and drops the rest, so split the data "
                    "into several transfers",
                    chip->name, __builtin_ctzll(cut->columns));
    else if (skipped && (search->severity == SEVERITY_NOTE || !others))
        RAISE_CAUSE(search, FINDING_SKIPPED_ROW, &gaps->skipped, ~FINDING_BIT(UNDEFINED_RAM),
                    "the data for %s left out COM2/SEG%d, since in 1:3 each byte skips row 2 of "
                    "its third column; rewrite that column by loading the pointer with it, as in "
                    "the data sheet's Table 7, or let 'segsim encode' do it",
                    chip->name, __builtin_ctzll(skipped));
}

static void search_chip(const struct root_cause *root_cause, unsigned chip, enum severity severity,
                        size_t from, bool shows_undefined_ram)
{
    const struct chip_record *record = root_cause->records[chip];
    if (!root_cause_journal(root_cause, chip))
        return;
    const struct search search = {
        &record->journal,     root_cause->scene, root_cause->scene->displays[chip],
        root_cause->findings, severity,          from};
    if (!find_ascii_digits(&search) && !find_single_bytes(&search) && !find_misreading(&search) &&
        !find_wrong_part(&search) && shows_undefined_ram)
        find_gap(&search, &record->gaps);
}

static void find_cause(void *context, size_t from)
{
    const struct root_cause *root_cause = context;
    const struct findings *findings = root_cause->findings;
    for (unsigned chip = 0; chip < root_cause->scene->chips->count; chip++) {
        uint64_t warned = 0;
        for (const struct finding_entry *entry = findings->entries + from;
             entry < findings->entries + findings->count; entry++)
            if (entry->severity == SEVERITY_WARNING && entry->key.chip &&
                entry->key.chip->index == chip)
                warned |= UINT64_C(1) << entry->key.id;
        if (warned & finding_kinds[FINDING_CONTINUATION_BIT].explains)
            search_chip(root_cause, chip, SEVERITY_WARNING, from,
                        warned & FINDING_BIT(UNDEFINED_RAM));
    }
}

void root_cause_conclude(const struct root_cause *root_cause, unsigned chip)
{
    if (!findings_cause(root_cause->findings, root_cause->scene->chips->at[chip]))
        search_chip(root_cause, chip, SEVERITY_NOTE, root_cause->findings->count, true);
}

/* Recording the transfers. */

static void follow_cut(struct gaps *gaps, const struct chip *chip, uint64_t touched,
                       struct gap here)
{
    const uint64_t next_column = gaps->cut.columns & ~(gaps->cut.columns << 1);
    /* A transfer that continues the cut one begins at that column, or in the one cut in two. */
    const bool goes_on = (touched & next_column) && (touched & -touched) >= next_column >> 1;
    if (gaps->cut.columns && !goes_on)
        gaps->abandoned = gaps->cut;
    gaps->cut.columns = 0;
    if (chip->history.transfer_bytes == SHORT_TRANSFER_BYTES && chip_bus(chip) == BUS_I2C) {
        const uint64_t up_to_last = UINT64_MAX >> __builtin_clzll(touched);
        gaps->cut = here;
        gaps->cut.columns = low_bits(chip->drive.ram_columns) & ~up_to_last;
    }
}

/* At the end of a transfer to the chip. */
static void follow_gaps(struct gaps *gaps, const struct chip *chip, const struct findings *findings)
{
    const struct gap here = {gaps->skipped.columns, chip_now_ns(chip), findings->line,
                             origins_of_transfer(findings->origins, chip)};
    const uint64_t *stored = chip->history.stored;
    uint64_t touched = 0;
    for (unsigned row = 0; row < chip->drive.ram_rows; row++)
        touched |= stored[row];
    if (!touched)
        return;
    follow_cut(gaps, chip, touched, here);
    /* A byte that fills columns leaves the last of its three one bit short. */
    const bool skips = chip->drive.mux == 3 && chip->part->family->chaining == CHAINS_COMMANDS;
    gaps->reached |= skips ? stored[SKIPPED_ROW] : 0;
    const uint64_t skipped = skips ? touched & ~gaps->reached : 0;
    if (skipped & ~gaps->skipped.columns)
        gaps->skipped = here;
    gaps->skipped.columns = (gaps->skipped.columns & ~touched) | skipped;
}

static bool has_partner(const struct chips *chips, const struct chip *chip)
{
    for (unsigned i = 0; i < chips->count && chip_bus(chip) == BUS_I2C; i++)
        if (chips->at[i] != chip && chips->at[i]->part->family == chip->part->family &&
            chips->at[i]->i2c_address == chip->i2c_address)
            return true;
    return false;
}

static void begin_transfer(struct root_cause *root_cause, const struct chip *chip)
{
    struct chip_record **record = &root_cause->records[chip->index];
    if (!*record && !(*record = calloc(1, sizeof **record)))
        return;
    journal_open(&(*record)->journal, chip, root_cause->findings->line,
                 origins_of_transfer(root_cause->findings->origins, chip));
    (*record)->journal.before.has_partner = has_partner(root_cause->scene->chips, chip);
    (*record)->in_transfer = true;
    findings_hold(root_cause->findings);
}

static void end_transfer(struct root_cause *root_cause, struct chip_record *record,
                         const struct chip *chip, const struct bus_event *event)
{
    if (chip->part->family->take_rest)
        journal_add_bits(&record->journal, event->word, event->stray_bits);
    journal_close(&record->journal);
    follow_gaps(&record->gaps, chip, root_cause->findings);
    record->in_transfer = false;
}

static bool is_concerned(const struct chip *chip, const struct bus_event *event)
{
    return event->spi ? chip == event->chip : chip_bus(chip) == BUS_I2C;
}

static inline void add_byte(const struct root_cause *root_cause, const struct chip *chip,
                            uint8_t byte)
{
    if (chip->selected && root_cause->records[chip->index])
        journal_add(&root_cause->records[chip->index]->journal, byte);
}

/* The event names the first chip that the byte is for. On I2C, later ones may share its address. */
static void take_byte(const struct root_cause *root_cause, const struct bus_event *event)
{
    const struct chips *chips = root_cause->scene->chips;
    if (!event->chip)
        return;
    add_byte(root_cause, event->chip, event->byte);
    for (unsigned i = event->chip->index + 1; i < chips->count; i++)
        if (is_concerned(chips->at[i], event))
            add_byte(root_cause, chips->at[i], event->byte);
}

/* Not inlined, so that the many bytes of data do not pay for its registers. */
__attribute__((noinline)) static void take_other(struct root_cause *root_cause,
                                                 const struct bus_event *event)
{
    const bool ends = event->kind == BUS_STOP || event->repeated;
    for (unsigned i = 0; i < root_cause->scene->chips->count; i++) {
        const struct chip *chip = root_cause->scene->chips->at[i];
        struct chip_record *record = root_cause->records[i];
        if (!is_concerned(chip, event))
            continue;
        if (event->spi ? event->kind == BUS_START : event->kind == BUS_ADDRESS && chip->selected)
            begin_transfer(root_cause, chip);
        else if (!record || !record->in_transfer)
            continue;
        else if (event->kind == BUS_WRITE && chip->selected)
            journal_add_bits(&record->journal, event->word, event->width);
        else if (event->kind == BUS_READ)
            record->journal.has_reads = true;
        else if (ends)
            end_transfer(root_cause, record, chip, event);
    }
    if (ends)
        findings_release(root_cause->findings);
}

void root_cause_take_event(struct root_cause *root_cause, const struct bus_event *event)
{
    if (event->kind == BUS_WRITE && !event->width)
        take_byte(root_cause, event);
    else
        take_other(root_cause, event);
}

void root_cause_init(struct root_cause *root_cause, const struct scene *scene,
                     struct findings *findings)
{
    *root_cause = (struct root_cause){scene, .findings = findings};
    findings->find_cause = find_cause;
    findings->context = root_cause;
}

void root_cause_free(struct root_cause *root_cause)
{
    for (size_t i = 0; i < MAX_CHIPS; i++)
        free(root_cause->records[i]);
}

/* The transfers would leave a running chip on, and have changed no setting of this one. */
bool root_cause_saw_no_set_up(const struct root_cause *root_cause, unsigned chip)
{
    const struct journal *journal = root_cause_journal(root_cause, chip);
    const struct chip *real = root_cause->scene->chips->at[chip];
    const unsigned mux = real->drive.mux;
    struct chip_copy running;
    if (!journal || real->history.has_ignored ||
        !chip_copy_start(&running, real, &(struct mode){mux, real->drive.bias, false}))
        return false;
    running.has_partner = journal->before.has_partner;
    journal_play(journal, NULL, &running);
    const struct drive *first = &journal->before.chip.drive;
    return running.chip.drive.enabled && first->source == real->drive.source &&
           first->mode_is_unset == real->drive.mode_is_unset;
}

const struct journal *root_cause_journal(const struct root_cause *root_cause, unsigned chip)
{
    const struct chip_record *record = root_cause->records[chip];
    return record && record->journal.used ? &record->journal : NULL;
}
