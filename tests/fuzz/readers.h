/*
 * readers.c is built twice: with Debian's libraries, and with the web page's stand-ins for them in
 * frontends/web/engine/libraries/. stand_ins.c compares what the two make of a file.
 */
#ifndef TESTS_FUZZ_READERS_H
#define TESTS_FUZZ_READERS_H

#include "support/text.h"

/* Adds what it has read to `content`, and returns whether it has found no fault. */
typedef bool file_reader(const char *path, struct text *content);

struct library_readers {
    file_reader *gzip, *zip, *ini, *elf;
    file_reader *json; /* writes the file's lines as JSON */
};

extern const struct library_readers real_readers, page_readers;

#endif
