/* Reads a glass table, wires it, and draws it. */
#include "frontends/panel/panel.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    segsim_board *board = fuzz_board((unsigned)size);
    FILE *nowhere = fopen("/dev/null", "w");
    if (segsim_set_glass(board, fuzz_file(data, size)) != SEGSIM_OK ||
        !drawing_export(board, nowhere, &board->error))
        fuzz_require_message(&board->error);
    fclose(nowhere);
    segsim_shows(board, "1.2\n3");
    fuzz_finish(board);
    return 0;
}
