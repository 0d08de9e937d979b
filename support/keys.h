/* Words, hexadecimal numbers, and lists such as "48 name=sensor,fill=FF". */
#ifndef SUPPORT_KEYS_H
#define SUPPORT_KEYS_H

#include "support/error.h"

#include <stdint.h>

enum {
    KEY_WORD_SIZE = 64
};

/* Takes the next word, and is false at the end. Blanks, commas and semicolons separate words. */
bool keys_take_word(const char **cursor, char word[KEY_WORD_SIZE]);
/* Takes "key=value", and returns the key's index in a list that ends with NULL; or -1. */
int keys_take_pair(const char **cursor, const char *const *keys, char value[KEY_WORD_SIZE],
                   struct error *error);
bool keys_are_left(const char *cursor);
/* A name becomes a signal of a dump and a word of statements, so it is a plain identifier. */
bool keys_take_name(const char *word, const char *whose, char *name, size_t size,
                    struct error *error);
/* 38, 0x38, 38h or 0b111000. */
bool hex_parse(const char *word, size_t length, uint32_t max, uint32_t *value);
/*
 * The quick way through a long list of bytes. Takes up to `room` words of two hexadecimal digits,
 * each with the one space after it, and returns how many.
 */
size_t hex_take_pairs(const char **cursor, uint8_t *bytes, size_t room);

#endif
