/*
 * Parses a scenario, and runs the start of it. Whatever follows a form feed in the input is the
 * file other.scn, for `include`.
 */
#include "support/quantity.h"
#include "tests/fuzz/fuzz.h"

#include <segsim/mcu.h>
#include <segsim/scenario.h>

#include <string.h>

static int host(void *board, enum segsim_request request, const char *path, double tolerance)
{
    (void)path, (void)tolerance;
    return request == SEGSIM_NEEDS_CHIPS ? segsim_add_chip(board, "pca8561a") : SEGSIM_OK;
}

/* Watching a blinking display for a year is slow, and no fault. */
static int has_run_long(void *questions)
{
    return ++*(unsigned *)questions > 1000;
}

static const char *write_files(const uint8_t *data, size_t size)
{
    const uint8_t *feed = memchr(data, '\f', size);
    const size_t first = feed ? (size_t)(feed - data) : size;
    const size_t skipped = first + (feed != NULL);
    fuzz_named_file("other.scn", data + skipped, size - skipped);
    return fuzz_named_file("main.scn", data, first);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    segsim_board *board = segsim_new(0);
    unsigned questions = 0;
    segsim_set_cancel(board, has_run_long, &questions);
    segsim_set_mcu(board, NULL, NULL, NULL);
    segsim_scenario *scenario = segsim_scenario_new(board);
    segsim_scenario_set_host(scenario, host, board);
    bool good = segsim_scenario_load(scenario, write_files(data, size)) == SEGSIM_OK;
    for (unsigned steps = 0;
         good && steps < 200 && segsim_board_number(board, SEGSIM_BOARD_BYTES) < 20000 &&
         segsim_scenario_number(scenario, SEGSIM_SCENARIO_HAS_STATEMENT) == 1;
         steps++) {
        good = segsim_scenario_step(scenario) == SEGSIM_OK;
        if (segsim_scenario_due(scenario) != SEGSIM_NEVER)
            segsim_advance_to(board, earlier(segsim_scenario_due(scenario), MAX_DURATION_NS));
    }
    if (!good)
        fuzz_require_message(segsim_error(board));
    segsim_scenario_free(scenario);
    (good ? fuzz_finish : segsim_free)(board);
    return 0;
}
