/* Reads a screen, and compares a glass with it. */
#include "tests/fuzz/fuzz.h"

#include <segsim/scenario.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_named_file("fuzzed.screen", data, size);
    segsim_board *board = segsim_new(0);
    segsim_add_chip(board, "pca8561a");
    segsim_set_glass(board, size % 4 ? "pca8561-ard" : "grid");
    segsim_scenario *scenario = segsim_scenario_new(board);
    if (segsim_scenario_read(scenario, "fuzzed.scn", "expect screen fuzzed") != SEGSIM_OK ||
        segsim_scenario_run(scenario) == SEGSIM_ERROR)
        fuzz_require_message(segsim_error(board));
    segsim_scenario_free(scenario);
    segsim_free(board);
    return 0;
}
