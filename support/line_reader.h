/*
 * The one place where users' text files are read. Whatever the file was saved as (UTF-8, UTF-16 or
 * UTF-32 with or without a byte-order mark, Windows-1252; LF, CRLF or CR), lines come out as UTF-8
 * with no line ending. Memory does not grow with the file.
 */
#ifndef SUPPORT_LINE_READER_H
#define SUPPORT_LINE_READER_H

#include "support/error.h"

#include <stdint.h>
#include <stdio.h>

#define MAX_LINE_BYTES (1 << 20)

/* Where bytes come from. `read` returns how many it got, 0 at the end, or -1 with an error. */
struct source {
    void *context;
    ptrdiff_t (*read)(void *context, char *buffer, size_t size, struct error *error);
};

struct source source_of_file(FILE *file);
/* Reads from the string that *cursor points into, and moves *cursor along. */
struct source source_of_string(const char **cursor);

/* Opens a file, or standard input for "-". Close it with file_close(). */
FILE *file_open(const char *path, struct error *error);
void file_close(FILE *file);
/* Whether a path is "-", a pipe, a socket or a device, which cannot be used twice. It may be NULL.
 */
bool file_is_stream(const char *path);

struct line_reader;

/* `name` is for messages and must outlive the reader. A `max_bytes` of 0 is no limit. */
struct line_reader *line_reader_new(struct source source, const char *name, uint64_t max_bytes,
                                    struct error *error);
void line_reader_free(struct line_reader *reader);

/* Sets *line to the next line, which the caller may change, or to NULL at the end of the file. */
bool line_reader_next(struct line_reader *reader, char **line, struct error *error);
/* Makes the next call return the same line again, as the caller has left it. */
void line_reader_put_back(struct line_reader *reader);

/* Names the file and the last line in an error. Returns false, for use in a return statement. */
bool line_reader_blame(const struct line_reader *reader, struct error *error);
size_t line_reader_number(const struct line_reader *reader);

#endif
