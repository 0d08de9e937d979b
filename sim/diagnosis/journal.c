#include "sim/diagnosis/journal.h"

#include <string.h>

void journal_open(struct journal *journal, const struct chip *chip, size_t line, uint32_t place)
{
    journal_close(journal);
    const bool is_full =
        journal->count == JOURNAL_TRANSFERS || journal->used + LONGEST_ENTRY > JOURNAL_BYTES;
    /* Until the display has been on, a full journal is kept: the start-up has the mistake. */
    if (!journal->has_begun || chip->history.restarts != journal->before.chip.history.restarts ||
        (is_full && chip->history.was_enabled)) {
        chip_copy_from(&journal->before, chip);
        journal->has_begun = true;
        journal->count = journal->used = 0;
    } else if (is_full) {
        journal->has_latest = false;
        return;
    }
    journal->entries[journal->count++] =
        (struct journal_entry){journal->used, 0, chip_now_ns(chip), .line = line, .place = place};
    journal->is_open = journal->has_latest = true;
}

void journal_add_bits(struct journal *journal, unsigned value, unsigned count)
{
    if (!journal->is_open)
        return;
    struct journal_entry *entry = &journal->entries[journal->count - 1];
    entry->rest = entry->rest << count | (value & (unsigned)low_bits(count));
    entry->rest_bits += count;
    while (entry->rest_bits >= 8) {
        entry->rest_bits -= 8;
        journal_add(journal, (uint8_t)(entry->rest >> entry->rest_bits));
    }
}

void journal_close(struct journal *journal)
{
    journal->has_stray_bits |=
        journal->is_open && journal->entries[journal->count - 1].rest_bits > 0;
    if (journal->is_open && journal->entries[journal->count - 1].length == 0) {
        journal->count--;
        journal->has_latest = false;
    }
    journal->is_open = false;
}

void journal_bits(const struct journal *journal, const struct journal_entry *entry,
                  struct text *bits)
{
    for (size_t i = 0; i < 8 * entry->length; i++)
        text_add_bytes(bits, &"01"[bit(journal->bytes[entry->first + i / 8], 7 - i % 8)], 1);
    for (unsigned i = entry->rest_bits; i-- > 0;)
        text_add_bytes(bits, &"01"[bit(entry->rest, i)], 1);
}

static void play_bytes(struct chip_copy *copy, const uint8_t *bytes, size_t length,
                       const struct journal_entry *entry)
{
    chip_copy_open(copy, bytes, length);
    chip_copy_shift(copy, entry->rest, entry->rest_bits);
    chip_copy_close(copy);
}

/* Plays the transfer and returns true only if the corrector changes it. */
static bool play_corrected_bits(const struct journal *journal, const struct journal_entry *entry,
                                bits_corrector *correct, struct chip_copy *copy)
{
    struct text sent = {0};
    struct text meant = {0};
    journal_bits(journal, entry, &sent);
    correct(text_chars(&sent), &meant);
    const bool differs = meant.length > 0 && strcmp(text_chars(&sent), text_chars(&meant)) != 0;
    for (const char *at = text_chars(&meant); differs && *at; at += *at == '|') {
        chip_copy_open(copy, NULL, 0);
        for (; *at && *at != '|'; at++)
            chip_copy_shift(copy, *at == '1', 1);
        chip_copy_close(copy);
    }
    text_free(&sent);
    text_free(&meant);
    return differs;
}

struct corrections journal_play(const struct journal *journal, const struct misreading *misreading,
                                struct chip_copy *copy)
{
    struct corrections corrections = {0};
    for (const struct journal_entry *entry = journal->entries;
         entry < journal->entries + journal->count; entry++) {
        const uint8_t *sent = journal->bytes + entry->first;
        uint8_t bytes[LONGEST_ENTRY];
        size_t length = entry->length;
        if (misreading && misreading->correct_bits && chip_takes_words(&copy->chip) &&
            play_corrected_bits(journal, entry, misreading->correct_bits, copy)) {
            corrections.first = corrections.count++ ? corrections.first : entry;
            continue;
        }
        memcpy(bytes, sent, length);
        /* Words that do not add up to whole bytes were not sent as bytes. */
        const bool is_bytes = length > 0 && !(chip_takes_words(&copy->chip) && entry->rest_bits);
        if (misreading && misreading->correct && is_bytes)
            length = misreading->correct(&copy->chip, bytes, length);
        if ((length != entry->length || memcmp(bytes, sent, length) != 0) &&
            corrections.count++ == 0) {
            corrections.first = entry;
            corrections.length = length;
            memcpy(corrections.bytes, bytes, length);
        }
        play_bytes(copy, bytes, length, entry);
    }
    return corrections;
}

static void rewind_to_start(const struct journal *journal, struct chip_copy *copy)
{
    chip_copy_from(copy, &journal->before.chip);
    copy->has_partner = journal->before.has_partner;
}

struct corrections journal_replay(const struct journal *journal,
                                  const struct misreading *misreading, struct chip_copy *after)
{
    rewind_to_start(journal, after);
    return journal_play(journal, misreading, after);
}

static bool journal_entries_equal(const struct journal *journal, const struct journal_entry *a,
                                  const struct journal_entry *b)
{
    return a->length == b->length &&
           memcmp(journal->bytes + a->first, journal->bytes + b->first, a->length) == 0;
}

void journal_replay_split(const struct journal *journal, const struct journal_entry *like,
                          size_t index, struct chip_copy *after)
{
    rewind_to_start(journal, after);
    for (const struct journal_entry *entry = journal->entries;
         entry < journal->entries + journal->count; entry++) {
        const uint8_t *sent = journal->bytes + entry->first;
        const size_t head = journal_entries_equal(journal, entry, like) ? index : 0;
        if (head) {
            chip_copy_open(after, sent, head);
            chip_copy_close(after);
        }
        play_bytes(after, sent + head, entry->length - head, entry);
    }
}
