#include "support/keys.h"

#include "support/text.h"

#include <string.h>

#define SEPARATORS " \t,;"

static void take_until(const char **cursor, char word[KEY_WORD_SIZE], const char *ends)
{
    const size_t length = strcspn(*cursor, ends);
    const size_t kept = length < KEY_WORD_SIZE ? length : KEY_WORD_SIZE - 1;
    memcpy(word, *cursor, kept);
    word[kept] = '\0';
    *cursor += length;
}

bool keys_are_left(const char *cursor)
{
    return cursor[strspn(cursor, SEPARATORS)] != '\0';
}

bool keys_take_word(const char **cursor, char word[KEY_WORD_SIZE])
{
    *cursor += strspn(*cursor, SEPARATORS);
    take_until(cursor, word, SEPARATORS);
    return *word != '\0';
}

int keys_take_pair(const char **cursor, const char *const *keys, char value[KEY_WORD_SIZE],
                   struct error *error)
{
    char key[KEY_WORD_SIZE];
    struct text known = {0};
    *cursor += strspn(*cursor, SEPARATORS);
    take_until(cursor, key, SEPARATORS "=");
    *cursor += strspn(*cursor, " \t");
    const int index = text_find(key, keys);
    if (index >= 0 && **cursor == '=') {
        *cursor += 1 + strspn(*cursor + 1, " \t");
        take_until(cursor, value, SEPARATORS);
        return index;
    }
    for (size_t i = 0; keys[i]; i++)
        text_add(&known, "%s%s", i ? ", " : "", keys[i]);
    error_set(error, "expected key=value, not '%s'; the keys are %s", key, text_chars(&known));
    text_free(&known);
    return -1;
}

bool keys_take_name(const char *word, const char *whose, char *name, size_t size,
                    struct error *error)
{
    bool plain = *word != '\0';
    for (const char *c = word; *c; c++)
        plain &= is_letter(*c) || is_digit(*c) || *c == '_' || *c == '-';
    return (plain && text_copy(name, size, word)) ||
           FAIL(error, "a %s's name is 1 to %zu letters, digits, '_' or '-', not '%s'", whose,
                size - 1, word);
}

/* -1 for any other character. Digits and letters come at random, so a table beats any branch. */
static int digit_value(char c)
{
    static const int8_t values_plus_one[UINT8_MAX + 1] = {
        ['0'] = 1, 2,  3,  4,  5,  6,          7,  8,  9,  10, ['A'] = 11,
        12,        13, 14, 15, 16, ['a'] = 11, 12, 13, 14, 15, 16,
    };
    return values_plus_one[(uint8_t)c] - 1;
}

/* 0b alone, and 0Bh, are hexadecimal eleven. */
bool hex_parse(const char *word, size_t length, uint32_t max, uint32_t *value)
{
    uint64_t number = 0;
    int base = 16;
    const bool has_suffix = length > 1 && to_lower(word[length - 1]) == 'h';
    /* Where there is room for them, 0B01 is four hexadecimal digits. */
    const bool is_wide = max > 0xFF && length == 4;
    if (has_suffix) {
        length--;
    } else if (length > 2 && word[0] == '0' && strchr(is_wide ? "x" : "xb", to_lower(word[1]))) {
        base = to_lower(word[1]) == 'b' ? 2 : 16;
        word += 2;
        length -= 2;
    }
    /* Eight hexadecimal digits for a byte are more likely bits that lack their 0b. */
    if (length == 0 || (base == 16 && length > (max > 0xFFFF ? 8U : 4U)))
        return false;
    for (size_t i = 0; i < length; i++) {
        const int digit = digit_value(word[i]);
        number = number * (unsigned)base + (unsigned)digit;
        if (digit < 0 || digit >= base || number > max)
            return false;
    }
    *value = (uint32_t)number;
    return true;
}

size_t hex_take_pairs(const char **cursor, uint8_t *bytes, size_t room)
{
    const char *at = *cursor;
    size_t count = 0;
    while (count < room && digit_value(at[0]) >= 0 && digit_value(at[1]) >= 0 &&
           (at[2] == ' ' || at[2] == '\0')) {
        bytes[count++] = (uint8_t)(digit_value(at[0]) << 4 | digit_value(at[1]));
        at += at[2] ? 3 : 2;
    }
    *cursor = at;
    return count;
}
