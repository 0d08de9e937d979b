/* The library's short texts. The first character of each line says who reads the rest. */
#include "tests/fuzz/fuzz.h"

#include <segsim/devices.h>
#include <segsim/encode.h>
#include <segsim/mcu.h>

#include <string.h>

/* The text, and after a bar an element. */
static int encode(segsim_board *board, const char *line)
{
    char *text = strdup(line);
    char *rest = text;
    strsep(&rest, "|");
    const char *scenario = segsim_encode(board, text, (const char *const[]){rest, NULL});
    free(text);
    return scenario ? SEGSIM_OK : SEGSIM_ERROR;
}

/* In the order of the digits 0 to 9, and of the characters after them. */
static int (*const readers[])(segsim_board *board, const char *text) = {
    segsim_add_chip, segsim_set_glass, segsim_add_device, segsim_add_button,
    segsim_wire,     encode,           segsim_shows,      segsim_shows_exactly,
    segsim_is_lit,   segsim_add_probe, segsim_get_pin,    segsim_allow,
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = fuzz_take_text(&data, &size);
    char *rest = text;
    segsim_board *board = segsim_new(0);
    segsim_set_mcu(board, NULL, NULL, NULL);
    for (unsigned count = 0; rest && count < 64; count++) {
        const char *line = strsep(&rest, "\n");
        const size_t reader = (unsigned char)*line % COUNT_OF(readers);
        if (*line && readers[reader](board, line + 1) == SEGSIM_ERROR)
            fuzz_require_message(segsim_error(board));
    }
    fuzz_finish(board);
    free(text);
    return 0;
}
