#include "support/text.h"

#include "support/array.h"
#include "support/system.h"
#include "support/units.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LONGEST_NAME 64

static bool make_room(struct text *text, size_t count)
{
    char *chars = array_reserve(text->chars, &text->capacity, text->length + count + 1, 1);
    if (chars)
        text->chars = chars;
    else
        text->failed = true;
    return chars != NULL;
}

void text_add_bytes(struct text *text, const char *bytes, size_t count)
{
    if (!make_room(text, count))
        return;
    memcpy(text->chars + text->length, bytes, count);
    text->length += count;
    text->chars[text->length] = '\0';
}

void text_add(struct text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int count = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (count < 0 || !make_room(text, (size_t)count))
        return;
    va_start(arguments, format);
    vsnprintf(text->chars + text->length, (size_t)count + 1, format, arguments);
    va_end(arguments);
    text->length += (size_t)count;
}

void text_add_file(struct text *text, FILE *file, size_t limit)
{
    char chunk[4096];
    for (size_t count = 0; text->length <= limit && !text->failed &&
                           (count = fread(chunk, 1, sizeof chunk, file)) > 0;)
        text_add_bytes(text, chunk, count);
}

void text_add_quoted(struct text *text, const char *string)
{
    text_add(text, "\"");
    for (; *string; string++)
        text_add_bytes(text, *string == '\n' ? "\\n" : string, *string == '\n' ? 2 : 1);
    text_add(text, "\"");
}

void text_add_literal(struct text *text, const char *string)
{
    text_add(text, "\"");
    for (; *string; string++)
        text_add(text, *string == '\n' ? "\\n" : strchr("\"\\", *string) ? "\\%c" : "%c", *string);
    text_add(text, "\"");
}

void text_clear(struct text *text)
{
    text->length = 0;
    if (text->chars)
        text->chars[0] = '\0';
}

void text_free(struct text *text)
{
    free(text->chars);
    *text = (struct text){0};
}

const char *text_after(const char *string, const char *prefix)
{
    for (; *prefix; string++, prefix++)
        if (to_lower(*string) != to_lower(*prefix))
            return NULL;
    return string;
}

bool text_equal(const char *a, const char *b)
{
    const char *rest = text_after(a, b);
    return rest && !*rest;
}

bool text_ends_with(const char *string, const char *suffix)
{
    const size_t length = strlen(string);
    return length >= strlen(suffix) && text_equal(string + length - strlen(suffix), suffix);
}

int text_find(const char *word, const char *const *list)
{
    for (int i = 0; list[i]; i++)
        if (text_equal(word, list[i]))
            return i;
    return -1;
}

char *text_trim(char *string)
{
    while (is_blank(*string))
        string++;
    size_t length = strlen(string);
    while (length > 0 && is_blank(string[length - 1]))
        string[--length] = '\0';
    return string;
}

bool text_copy(char *to, size_t size, const char *from)
{
    const size_t length = strlen(from);
    if (length < size)
        memcpy(to, from, length + 1);
    return length < size;
}

void text_take_field(const char **cursor, char separator, char *field, size_t size)
{
    const size_t length = strcspn(*cursor, (const char[]){separator, '\0'});
    snprintf(field, size, "%.*s", (int)length, *cursor);
    if (length >= size)
        memcpy(field + size - sizeof "...", "...", sizeof "...");
    *cursor += length + ((*cursor)[length] == separator);
}

uint32_t text_hash(const char *string)
{
    uint32_t hash = 0;
    for (; *string; string++)
        hash = hash * 31 + (uint8_t)*string;
    return hash;
}

bool text_take_number(const char **cursor, unsigned *number)
{
    const size_t digits = strspn(*cursor, "0123456789");
    if (digits == 0 || digits > 9)
        return false;
    *number = 0;
    for (size_t i = 0; i < digits; i++)
        *number = *number * 10 + (unsigned)(*(*cursor)++ - '0');
    return true;
}

/* How many letters must be added, dropped, changed, or swapped with the next. */
static int64_t distance(const char *typed, const char *known)
{
    const size_t rows = strnlen(typed, LONGEST_NAME);
    const size_t columns = strnlen(known, LONGEST_NAME);
    int64_t cost[LONGEST_NAME + 1][LONGEST_NAME + 1] = {{0}};
    for (size_t i = 0; i <= LONGEST_NAME; i++)
        cost[i][0] = cost[0][i] = (int64_t)i;
    for (size_t i = 1; i <= rows; i++) {
        for (size_t j = 1; j <= columns; j++) {
            const char letter = to_lower(typed[i - 1]);
            cost[i][j] = earlier(earlier(cost[i - 1][j], cost[i][j - 1]) + 1,
                                 cost[i - 1][j - 1] + (letter != known[j - 1]));
            if (i > 1 && j > 1 && letter == known[j - 2] && to_lower(typed[i - 2]) == known[j - 1])
                cost[i][j] = earlier(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[rows][columns];
}

/* In any case. Windows has no strcasestr(). */
static bool contains(const char *text, const char *part)
{
    while (*text && !text_after(text, part))
        text++;
    return text_after(text, part) != NULL;
}

const char *nearer_name(const char *typed, const char *best, const char *other)
{
    const bool in_best = contains(best, typed);
    if (in_best != contains(other, typed))
        return in_best ? best : other;
    return distance(typed, other) < distance(typed, best) ? other : best;
}

size_t utf8_length(const char *string)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char lead = (unsigned char)string[0];
    if (lead < 0x80)
        return 1;
    if (lead < 0xC0 || lead > 0xF4)
        return 0;
    const size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    uint32_t code = lead & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if (((unsigned char)string[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | ((unsigned char)string[i] & 0x3FU);
    }
    const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    const bool barred_from_xml = code == 0xFFFE || code == 0xFFFF;
    return code < smallest[length] || code > 0x10FFFF || surrogate || barred_from_xml ? 0 : length;
}

void text_make_printable(char *string)
{
    while (*string) {
        const size_t length = utf8_length(string);
        if (length == 0 || (unsigned char)*string < ' ' || *string == 0x7F)
            *string = *string == '\t' ? ' ' : '?';
        string += length ? length : 1;
    }
}

char *path_beside(const char *beside, const char *name)
{
    const int folder = system_is_absolute(name) ? 0 : (int)(system_file_name(beside) - beside);
    struct text path = {0};
    text_add(&path, "%.*s%s", folder, beside, name);
    return path.chars;
}

char *path_of_evidence(const char *reference, bool is_difference)
{
    struct text path = {0};
    const int stem = (int)strlen(reference) - (text_ends_with(reference, ".png") ? 4 : 0);
    text_add(&path, "%.*s.%s.png", stem, reference, is_difference ? "diff" : "actual");
    return path.chars;
}
