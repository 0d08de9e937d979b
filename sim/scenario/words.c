#include "sim/scenario/parser.h"

#include "support/keys.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static bool is_separator(char c)
{
    return is_blank(c) || c == ',' || c == ';';
}

void words_strip_comment(char *line)
{
    bool quoted = false;
    for (char *at = line + strcspn(line, "\"#/"); *at; at++) {
        const bool slashes = at[0] == '/' && at[1] == '/' && (at == line || is_blank(at[-1]));
        if (quoted && *at == '\\' && at[1]) {
            at++;
        } else if (*at == '"') {
            quoted = !quoted;
        } else if (!quoted && (*at == '#' || slashes)) {
            *at = '\0';
            return;
        }
    }
}

bool words_at_end(struct parser *parser)
{
    while (is_separator(*parser->at))
        parser->at++;
    return *parser->at == '\0';
}

/* Steps to the next word, if there is one. */
static size_t next_word_length(struct parser *parser)
{
    size_t length = 0;
    words_at_end(parser);
    while (parser->at[length] && !is_separator(parser->at[length]))
        length++;
    return length;
}

bool words_take_keyword(struct parser *parser, const char *keyword)
{
    words_at_end(parser);
    const char *rest = parser->at;
    for (; *keyword; keyword++, rest++)
        if (to_lower(*rest) != *keyword)
            return false;
    if (*rest && !is_separator(*rest) && *rest != '"')
        return false;
    parser->at = rest;
    return true;
}

bool words_expected(struct parser *parser, const char *what)
{
    const size_t length = next_word_length(parser);
    if (length == 0)
        return FAIL(parser->error, "expected %s", what);
    return FAIL(parser->error, "expected %s, not '%.*s'", what, length < 40 ? (int)length : 40,
                parser->at);
}

/* Steps past the escape at parser->at. Before any other letter, a backslash stands for itself. */
static char take_escape(struct parser *parser, bool of_any_byte)
{
    const char *letters = of_any_byte ? "n\"\\rt" : "n\"\\";
    const char *letter = parser->at[1] ? strchr(letters, parser->at[1]) : NULL;
    uint32_t byte = 0;
    if (of_any_byte && parser->at[1] == 'x' && strnlen(parser->at, 4) == 4 &&
        to_lower(parser->at[3]) != 'h' && hex_parse(parser->at + 2, 2, UINT8_MAX, &byte)) {
        parser->at += 3;
        return (char)byte;
    }
    parser->at += letter != NULL;
    return (char)(letter ? "\n\"\\\r\t"[letter - letters] : '\\');
}

static bool take_quoted(struct parser *parser, bool of_any_bytes)
{
    for (parser->at++; *parser->at != '"'; parser->at++) {
        if (!*parser->at)
            return FAIL(parser->error, "a quote is not closed");
        const char byte =
            (char)(*parser->at == '\\' ? take_escape(parser, of_any_bytes) : *parser->at);
        text_add_bytes(&parser->word, &byte, 1);
    }
    parser->at++;
    return !parser->word.failed || FAIL_MEMORY(parser->error);
}

static bool take_until(struct parser *parser, const char *what, size_t length)
{
    text_clear(&parser->word);
    text_add_bytes(&parser->word, "", 0);
    if (!*parser->at)
        return words_expected(parser, what);
    if (*parser->at == '"')
        return take_quoted(parser, false);
    text_add_bytes(&parser->word, parser->at, length);
    parser->at += length;
    return !parser->word.failed || FAIL_MEMORY(parser->error);
}

bool words_take(struct parser *parser, const char *what)
{
    return take_until(parser, what, next_word_length(parser));
}

bool words_take_path(struct parser *parser, const char *what)
{
    size_t length = words_at_end(parser) ? 0 : strlen(parser->at);
    for (size_t i = 0; i < length; i++)
        if (text_after(parser->at + i, " within "))
            length = i;
    while (length > 0 && is_separator(parser->at[length - 1]))
        length--;
    return take_until(parser, what, length);
}

bool words_take_hex(struct parser *parser, const char *what, uint32_t max, uint32_t *value)
{
    const size_t length = next_word_length(parser);
    if (!hex_parse(parser->at, length, max, value))
        return words_expected(parser, what);
    parser->at += length;
    return true;
}

bool words_take_bytes_of_text(struct parser *parser, const char *what)
{
    if (words_at_end(parser) || *parser->at != '"')
        return words_take(parser, what);
    text_clear(&parser->word);
    return take_quoted(parser, true) &&
           (parser->word.length > 0 || FAIL(parser->error, "the text is empty"));
}

bool words_take_count(struct parser *parser, const char *what, int64_t min, int64_t max,
                      int64_t *count)
{
    const size_t length = next_word_length(parser);
    if (length == 0 || strspn(parser->at, "0123456789") != length)
        return words_expected(parser, what);
    *count = length <= 18 ? strtoll(parser->at, NULL, 10) : INT64_MAX;
    if (*count < min || *count > max)
        return FAIL(parser->error, "%s is from %" PRId64 " to %" PRId64, what, min, max);
    parser->at += length;
    return true;
}

bool words_take_quantity(struct parser *parser, struct range range, int64_t *value)
{
    words_at_end(parser);
    return quantity_take(&parser->at, range, value, parser->error);
}

bool words_had_unit(struct parser *parser, bool is_ambiguous, const char *example)
{
    const char *last = parser->at - 1;
    while (is_blank(*last))
        last--;
    return !is_ambiguous || !is_digit(*last) ||
           FAIL(parser->error, "that number needs a unit, as in %s", example);
}

bool parser_keep(struct parser *parser, const void *bytes, size_t count)
{
    struct text *pool = &parser->scenario->pool;
    if (pool->length + count > (size_t)2 * MAX_SCENARIO_BYTES)
        return FAIL(parser->error, "the scenario holds more data than the limit of 512 MiB");
    text_add_bytes(pool, bytes, count);
    return !pool->failed || FAIL_MEMORY(parser->error);
}

bool parser_keep_picture(struct parser *parser)
{
    if (!parser->scenario->host)
        return FAIL(parser->error, "pictures need the segsim command, or a host for the scenario");
    if (!indices_add(&parser->scenario->pictures, parser->scenario->count))
        return FAIL_MEMORY(parser->error);
    char *path = path_beside(parser->file->name, parser->word.chars);
    const bool kept =
        path ? parser_keep(parser, path, strlen(path) + 1) : FAIL_MEMORY(parser->error);
    free(path);
    return kept;
}
