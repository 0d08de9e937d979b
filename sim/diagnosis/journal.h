/* The latest writes to one chip and its state before them, so that they can be replayed. */
#ifndef SIM_DIAGNOSIS_JOURNAL_H
#define SIM_DIAGNOSIS_JOURNAL_H

#include "sim/chips/chip_copy.h"
#include "sim/diagnosis/holtek_words.h"

enum {
    JOURNAL_BYTES = 2048,
    JOURNAL_TRANSFERS = 128,
    LONGEST_ENTRY = 512,
};

struct journal {
    struct chip_copy before;
    bool has_begun, is_open, has_reads, has_stray_bits;
    bool has_latest; /* the last entry is the latest transfer, which a full journal leaves out */
    size_t count, used;
    struct journal_entry {
        size_t first, length;
        int64_t time_ns;
        size_t line;              /* of the scenario */
        uint32_t place;           /* of the firmware */
        unsigned rest, rest_bits; /* the bits after the last whole byte */
    } entries[JOURNAL_TRANSFERS];
    uint8_t bytes[JOURNAL_BYTES];
};

/* Before the first byte of a transfer. */
void journal_open(struct journal *journal, const struct chip *chip, size_t line, uint32_t place);

static inline void journal_add(struct journal *journal, uint8_t byte)
{
    if (!journal->is_open)
        return;
    struct journal_entry *entry = &journal->entries[journal->count - 1];
    if (entry->length < LONGEST_ENTRY) {
        entry->length++;
        journal->bytes[journal->used++] = byte;
    }
}

/* For a chip that takes words, or for the stray bits at the end of a transfer. */
void journal_add_bits(struct journal *journal, unsigned value, unsigned count);
void journal_close(struct journal *journal);

/*
 * Corrects one kind of mistake in a transfer, in place, and returns the new length. `bytes` has
 * room for LONGEST_ENTRY.
 */
typedef size_t transfer_corrector(const struct chip *chip, uint8_t *bytes, size_t count);

/*
 * The same for a chip that takes words. `sent` is the transfer as a string of 0 and 1. It adds the
 * corrected bits to `meant`, with a '|' for each pulse on CS, or nothing if it has no correction.
 */
typedef void bits_corrector(const char *sent, struct text *meant);

/* A common mistake that makes a chip misread a transfer. */
struct misreading {
    enum finding_id id; /* FINDING_COUNT for one that only an expected picture can confirm */
    /* It can spoil the picture without any warning. It then gets a note, if there is evidence. */
    bool may_be_silent;
    transfer_corrector *correct;
    const char *what;             /* after the chip's name */
    const char *advice;           /* before the corrected bytes */
    const char *hint;             /* after "it would match" */
    bits_corrector *correct_bits; /* in place of `correct` */
};

/* In misreadings.c. Those with no finding come last. A row with no hint ends the table. */
extern const struct misreading misreadings[];
/* Whether the transfers have the misreading's pattern in a way that chance does not explain. */
bool misreading_is_systematic(const struct misreading *misreading, const struct journal *journal);

struct corrections {
    size_t count; /* of the transfers that were changed */
    const struct journal_entry *first;
    size_t length;
    uint8_t bytes[LONGEST_ENTRY]; /* what the first became; nothing after a bits_corrector */
};

/* Plays the transfers into a chip, each one corrected first unless `misreading` is NULL. */
struct corrections journal_play(const struct journal *journal, const struct misreading *misreading,
                                struct chip_copy *copy);
/* The same, into `after`, which is first put into the state that the chip had before them. */
struct corrections journal_replay(const struct journal *journal,
                                  const struct misreading *misreading, struct chip_copy *after);
/* Replays them with a pulse on CE before byte `index` of each transfer that equals `like`. */
void journal_replay_split(const struct journal *journal, const struct journal_entry *like,
                          size_t index, struct chip_copy *after);
/* Adds the bits of a transfer as a string of 0 and 1. */
void journal_bits(const struct journal *journal, const struct journal_entry *entry,
                  struct text *bits);

#endif
