#include "support/line_reader.h"

#include "support/array.h"
#include "support/encoding.h"
#include "support/system.h"
#include "support/text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum {
    CHUNK_BYTES = 1 << 16,
    /* UTF-16 grows by at most half on its way to UTF-8, and the last line gets a NUL. */
    DECODED_CHUNK_BYTES = CHUNK_BYTES * 3 / 2 + 1,
    END_OF_DOS_FILE = 0x1A,
};

struct line_reader {
    struct source source;
    const char *name;
    uint64_t max_bytes, bytes_read;
    bool started, ended;
    const struct wide_encoding *wide_encoding; /* NULL for UTF-8 and Windows-1252 */

    size_t number;
    char *line;
    bool put_back;
    bool after_cr;
    struct text converted;

    size_t raw_count;
    char raw[CHUNK_BYTES];
    char *buffer; /* it grows with the longest line */
    size_t capacity, start, end;
};

static ptrdiff_t read_file(void *context, char *buffer, size_t size, struct error *error)
{
    const size_t count = fread(buffer, 1, size, context);
    if (count == 0 && ferror((FILE *)context)) {
        error_set(error, "cannot read: %s", strerror(errno));
        return -1;
    }
    return (ptrdiff_t)count;
}

struct source source_of_file(FILE *file)
{
    return (struct source){file, read_file};
}

static ptrdiff_t read_string(void *context, char *buffer, size_t size, struct error *error)
{
    const char **cursor = context;
    const size_t count = strnlen(*cursor, size);
    (void)error;
    memcpy(buffer, *cursor, count);
    *cursor += count;
    return (ptrdiff_t)count;
}

struct source source_of_string(const char **cursor)
{
    return (struct source){cursor, read_string};
}

FILE *file_open(const char *path, struct error *error)
{
    FILE *file = strcmp(path, "-") == 0 ? stdin : system_open(path, OPEN_TO_READ);
    if (!file) {
        error_set(error, "cannot open: %s", strerror(errno));
        error_locate(error, path, 0);
    }
    return file;
}

void file_close(FILE *file)
{
    if (file && file != stdin)
        fclose(file);
}

bool file_is_stream(const char *path)
{
    struct file_status status;
    if (!path || strcmp(path, "/dev/null") == 0)
        return false;
    return strcmp(path, "-") == 0 ||
           (system_status(path, &status) && !status.is_regular && !status.is_folder);
}

/* For one more chunk. */
static bool make_room(struct line_reader *reader)
{
    char *buffer =
        array_reserve(reader->buffer, &reader->capacity, reader->end + DECODED_CHUNK_BYTES, 1);
    if (buffer)
        reader->buffer = buffer;
    return buffer != NULL;
}

struct line_reader *line_reader_new(struct source source, const char *name, uint64_t max_bytes,
                                    struct error *error)
{
    struct line_reader *reader = calloc(1, sizeof *reader);
    if (!reader || !make_room(reader)) {
        free(reader);
        error_set(error, "out of memory");
        return NULL;
    }
    reader->source = source;
    reader->name = name;
    reader->max_bytes = max_bytes;
    return reader;
}

void line_reader_free(struct line_reader *reader)
{
    if (!reader)
        return;
    text_free(&reader->converted);
    free(reader->buffer);
    free(reader);
}

/* Moves the raw bytes into the buffer. A character that the chunk cuts in two stays behind. */
static bool decode(struct line_reader *reader, struct error *error)
{
    const char *in = reader->raw;
    if (!reader->wide_encoding) {
        memcpy(reader->buffer + reader->end, in, reader->raw_count);
        reader->end += reader->raw_count;
        reader->raw_count = 0;
        return true;
    }
    uint32_t character = 0;
    int length = 0;
    while ((length = wide_take(reader->wide_encoding, in, reader->raw_count, &character)) > 0) {
        reader->end += utf8_put(reader->buffer + reader->end, character);
        reader->raw_count -= (size_t)length;
        in += length;
    }
    if (length < 0 || (reader->ended && reader->raw_count > 0))
        return FAIL(error, "the file is not valid %s", reader->wide_encoding->name);
    memmove(reader->raw, in, reader->raw_count);
    return true;
}

static bool refill(struct line_reader *reader, struct error *error)
{
    memmove(reader->buffer, reader->buffer + reader->start, reader->end - reader->start);
    reader->end -= reader->start;
    reader->start = 0;
    if (!make_room(reader))
        return FAIL_MEMORY(error);

    const ptrdiff_t count =
        reader->source.read(reader->source.context, reader->raw + reader->raw_count,
                            CHUNK_BYTES - reader->raw_count, error);
    if (count < 0)
        return false;
    reader->ended = count == 0;
    reader->raw_count += (size_t)count;
    reader->bytes_read += (uint64_t)count;
    if (reader->max_bytes && reader->bytes_read > reader->max_bytes)
        return FAIL(error, "the file is larger than the limit of %u MiB",
                    (unsigned)(reader->max_bytes >> 20));
    if (!reader->started)
        reader->wide_encoding = wide_encoding_of(reader->raw, reader->raw_count);
    reader->started = true;
    return decode(reader, error);
}

static bool is_utf8(const char *line)
{
    for (size_t length = 1; *line; line += length) {
        length = utf8_length(line);
        if (length == 0)
            return false;
    }
    return true;
}

static bool convert_from_windows(struct line_reader *reader, struct error *error)
{
    text_clear(&reader->converted);
    bool valid = true;
    for (const char *in = reader->line; valid && *in; in++) {
        char piece[MAX_UTF8_BYTES];
        const uint32_t character = windows_1252_character(*in);
        valid = character != 0;
        text_add_bytes(&reader->converted, piece, utf8_put(piece, character));
    }
    reader->line = reader->converted.chars;
    if (reader->converted.failed)
        return FAIL_MEMORY(error);
    return valid || FAIL(error, "this is not text in UTF-8, UTF-16 or Windows-1252");
}

/* Characters that editors and spreadsheets put in, and that look like ASCII or like nothing. */
static void replace_lookalikes(char *line)
{
    static const struct {
        const char *sequence;
        char plain;
    } lookalikes[] = {
        {"\xEF\xBB\xBF", '\0'}, {"\xE2\x80\x8B", '\0'}, {"\xC2\xA0", ' '},
        {"\xE2\x80\xAF", ' '},  {"\xE2\x80\x89", ' '},  {"\xE2\x88\x92", '-'},
        {"\xE2\x80\x93", '-'},  {"\xE2\x80\x94", '-'},  {"\xE2\x80\x9C", '"'},
        {"\xE2\x80\x9D", '"'},
    };
    const size_t count = sizeof lookalikes / sizeof lookalikes[0];
    char *out = line;
    while (*line) {
        size_t i = 0;
        while (i < count && !text_after(line, lookalikes[i].sequence))
            i++;
        if (i == count)
            *out++ = *line;
        else if (lookalikes[i].plain)
            *out++ = lookalikes[i].plain;
        line += i == count ? 1 : strlen(lookalikes[i].sequence);
    }
    *out = '\0';
}

/* Rare in the largest files, captures, so only lines that are not plain ASCII come here. */
static bool clean(struct line_reader *reader, size_t length, struct error *error)
{
    for (size_t i = 0; i < length; i++) {
        const unsigned char c = (unsigned char)reader->line[i];
        if (c == '\f' || c == END_OF_DOS_FILE)
            reader->line[i] = ' ';
        else if (c < ' ' && c != '\t')
            return FAIL(error, "this is not a text file: it holds the byte %02Xh%s", c,
                        text_after(reader->line, "PK\3\4") ? "; save a workbook as CSV" : "");
    }
    if (!is_utf8(reader->line) && !convert_from_windows(reader, error))
        return false;
    replace_lookalikes(reader->line);
    return true;
}

/* The first is the lowest, on any processor. */
static uint64_t four_bytes(const char *text)
{
    const unsigned char *at = (const unsigned char *)text;
    return at[0] | (uint64_t)at[1] << 8 | (uint64_t)at[2] << 16 | (uint64_t)at[3] << 24;
}

/* Steps `i` past printable ASCII, eight characters at a time where it can. */
static size_t skip_printable(const char *line, size_t i, size_t available)
{
    const uint64_t in_each_byte = UINT64_C(0x0101010101010101);
    for (; available - i >= 8; i += 8) {
        const uint64_t eight = four_bytes(line + i) | four_bytes(line + i + 4) << 32;
        /* A byte below 20h borrows, and so sets its top bit. That disturbs only later bytes. */
        const uint64_t others = (eight | (eight - ' ' * in_each_byte)) & 0x80 * in_each_byte;
        if (others)
            return i + (size_t)__builtin_ctzll(others) / 8;
    }
    while (i < available && (unsigned char)(line[i] - ' ') < 0x60)
        i++;
    return i;
}

/* How far the line at the start of the buffer reaches, refilling the buffer as needed. */
static bool measure_line(struct line_reader *reader, size_t *length, bool *plain,
                         struct error *error)
{
    for (size_t i = 0;;) {
        const char *line = reader->buffer + reader->start;
        const size_t available = reader->end - reader->start;
        i = skip_printable(line, i, available);
        *length = i;
        if (i > MAX_LINE_BYTES)
            return FAIL(error, "the line is longer than the limit of 1 MiB");
        if (i == available) {
            if (reader->ended)
                return true;
            if (!refill(reader, error))
                return false;
        } else if (line[i] == '\n' || line[i] == '\r') {
            return true;
        } else {
            *plain &= line[i] == '\t';
            /* No need to look for the end of a line in a binary file. */
            if (line[i++] == '\0') {
                *length = i;
                return true;
            }
        }
    }
}

static bool skip_lf_after_cr(struct line_reader *reader, struct error *error)
{
    while (reader->after_cr && reader->start == reader->end && !reader->ended)
        if (!refill(reader, error))
            return false;
    if (reader->after_cr && reader->start < reader->end && reader->buffer[reader->start] == '\n')
        reader->start++;
    return true;
}

static bool read_line(struct line_reader *reader, struct error *error)
{
    size_t length = 0;
    bool plain = true;
    reader->line = NULL;
    reader->number++;
    if (!skip_lf_after_cr(reader, error) || !measure_line(reader, &length, &plain, error))
        return false;
    if (reader->start == reader->end) {
        reader->number--;
        return true;
    }
    const bool terminated = reader->start + length < reader->end;
    reader->line = reader->buffer + reader->start;
    reader->after_cr = terminated && reader->line[length] == '\r';
    reader->line[length] = '\0';
    reader->start += length + terminated;
    return plain || clean(reader, length, error);
}

bool line_reader_next(struct line_reader *reader, char **line, struct error *error)
{
    const bool good = reader->put_back || read_line(reader, error);
    reader->put_back = false;
    *line = good ? reader->line : NULL;
    return good || line_reader_blame(reader, error);
}

void line_reader_put_back(struct line_reader *reader)
{
    reader->put_back = true;
}

bool line_reader_blame(const struct line_reader *reader, struct error *error)
{
    error_locate(error, reader->name, reader->number ? reader->number : 1);
    return false;
}

size_t line_reader_number(const struct line_reader *reader)
{
    return reader->number;
}
