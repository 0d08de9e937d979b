/* Strings. Nothing here depends on the locale, which belongs to the program that links us. */
#ifndef SUPPORT_TEXT_H
#define SUPPORT_TEXT_H

#include "support/compiler.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* A growing string; all zero is empty. Once memory runs out it stops growing and says so. */
struct text {
    char *chars;
    size_t length, capacity;
    bool failed;
};

void text_add(struct text *text, const char *format, ...) PRINTF_LIKE(2);
void text_add_bytes(struct text *text, const char *bytes, size_t count);
/* Adds the rest of a file, but stops soon after the text is longer than `limit`. */
void text_add_file(struct text *text, FILE *file, size_t limit);
/* In double quotes and on one line, for people to read. */
void text_add_quoted(struct text *text, const char *string);
/* The same, as a scenario reads it back. */
void text_add_literal(struct text *text, const char *string);
void text_clear(struct text *text);
void text_free(struct text *text);

static inline const char *text_chars(const struct text *text)
{
    return text->chars ? text->chars : "";
}

static inline bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline char to_lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

static inline bool is_letter(char c)
{
    return to_lower(c) >= 'a' && to_lower(c) <= 'z';
}

static inline bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

static inline const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

/* These ignore case. text_after() returns what follows the prefix, or NULL. */
bool text_equal(const char *a, const char *b);
const char *text_after(const char *string, const char *prefix);
bool text_ends_with(const char *string, const char *suffix);

/* For tables and the names of temporary files. Case counts. */
uint32_t text_hash(const char *string);
/* The index in a list that ends with NULL, or -1. */
int text_find(const char *word, const char *const *list);

/* Cuts blanks off both ends, in place. */
char *text_trim(char *string);
/* Copies a string that fits, and says whether it did. */
bool text_copy(char *to, size_t size, const char *from);
/*
 * Copies the text up to a separator, and steps past both. One that does not fit ends in "...", so
 * that its start is not mistaken for the whole.
 */
void text_take_field(const char **cursor, char separator, char *field, size_t size);
/* Reads up to nine decimal digits and steps past them. */
bool text_take_number(const char **cursor, unsigned *number);

/*
 * Which of two known names a mistyped one was meant for; `best` on a tie. A name that holds what
 * was typed is nearer than any that does not.
 */
const char *nearer_name(const char *typed, const char *best, const char *other);

/* The length of the UTF-8 sequence at `string`, or 0 if it is not a valid one. */
size_t utf8_length(const char *string);
/* Replaces control characters and broken UTF-8 with '?', for terminals, JSON and XML. */
void text_make_printable(char *string);

/* `name` as seen from the folder that holds the file `beside`. The caller frees it. */
char *path_beside(const char *beside, const char *name);

/* The pictures that a failed `expect image` leaves beside its reference. The caller frees it. */
char *path_of_evidence(const char *reference, bool is_difference);

#endif
