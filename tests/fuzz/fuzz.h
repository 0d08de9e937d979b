/* What the libFuzzer targets share. */
#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include "frontends/common/board_error.h"

#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* The path of a file in memory with this content, until the next call. */
const char *fuzz_file(const uint8_t *data, size_t size);
/* The same for a second file. */
const char *fuzz_text_file(const char *text);
/* Writes a file in the present folder, for a reader that needs its name. Returns that name. */
const char *fuzz_named_file(const char *name, const void *data, size_t size);
/* Takes the input up to its first NUL off its front. The caller frees the text. */
char *fuzz_take_text(const uint8_t **data, size_t *size);

enum {
    FUZZ_BOARDS = 8
};

/* One of the boards, which between them have every family on every bus. */
segsim_board *fuzz_board(unsigned choice);
/* Reads everything out, checks that the readings are possible ones, and frees the board. */
void fuzz_finish(segsim_board *board);
/* Every refusal must say why. */
void fuzz_require_message(const char *message);

#endif
