/*
 * How many bits the words of an SPI table have. Analysers write a word of 1 or 4 bits as they write
 * a byte, so only the values show it.
 */
#include "frontends/replay/replay.h"

/* So many words other than 0, none of them over 0Fh, are unlikely to be bytes. */
#define LEAST_NIBBLES 6

struct words {
    const struct capture_step *first;
    size_t count, nonzero;
    unsigned all;    /* their values, ORed */
    bool fill_bytes; /* if they are bits: each transfer has a multiple of 8 */
    bool pair_up;    /* if they are nibbles: each transfer has whole bytes */
    size_t longest;  /* transfer */
    bool show_width;
};

static struct words gather(const struct capture *capture)
{
    struct words words = {.fill_bytes = true, .pair_up = true};
    for (size_t i = 0, length = 0; i < capture->preview_count; i++) {
        const struct capture_step *step = &capture->preview[i];
        if (step->symbol != SYMBOL_DATA) {
            words.fill_bytes &= words.count % 8 == 0;
            words.pair_up &= words.count % 2 == 0;
            length = 0;
            continue;
        }
        const int32_t value = step->mosi >= 0 ? step->mosi : step->miso;
        words.first = words.first ? words.first : step;
        words.count++;
        words.longest = ++length > words.longest ? length : words.longest;
        words.nonzero += value != 0;
        words.all |= (unsigned)value;
        words.show_width |= step->bits != 0;
    }
    return words;
}

static bool guess(struct capture_replay *replay, const struct words *words, bool takes_words,
                  struct error *error)
{
    struct capture *capture = replay->capture;
    /* A Holtek frame has 12 bits or more, and begins with a 1. */
    const bool are_bits =
        words->all == 1 &&
        (takes_words ? words->count >= 9 : words->count >= 16 && words->fill_bytes);
    /* A chip's set-up often has only small bytes, two to a transfer. */
    const bool are_nibbles = words->all <= 0x0F && words->nonzero >= LEAST_NIBBLES &&
                             words->pair_up && words->longest > 2;
    const bool are_narrow = takes_words ? words->all < 0x80 : are_nibbles;
    if (are_bits) {
        replay->table.word_bits = 1;
        capture_note(capture, "each word is 0 or 1, so it is taken as one bit; --word-bits says "
                              "otherwise");
    } else if (are_narrow) {
        return FAIL_AT(
            error, capture->name, words->first->line,
            "no word is over %02Xh, so they may have fewer than 8 bits; set the analyser "
            "to %s a transfer, or give --word-bits, which is 8 for bytes",
            words->all, takes_words ? "1 bit" : "8 bits");
    } else if (words->all <= 0x0F) {
        capture_note(capture, "the words are taken as bytes; --word-bits says otherwise");
    }
    return true;
}

bool word_size_choose(struct capture_replay *replay, struct error *error)
{
    struct capture *capture = replay->capture;
    const struct words words = gather(capture);
    const bool takes_words = replay_takes_words(replay, replay->table.chip);
    replay->table.word_bits = capture->word_bits ? capture->word_bits : 8;
    if (!words.first)
        return true;
    if (!capture->word_bits && !words.show_width && !guess(replay, &words, takes_words, error))
        return false;
    const unsigned bits = words.show_width ? words.first->bits : replay->table.word_bits;
    if (takes_words && bits > 1 && !capture->shows_all_bits)
        capture_note(capture, "an analyser drops the bits after a transfer's last whole word, so "
                              "for firmware that bit-bangs, set it to 1 bit a transfer");
    return true;
}
