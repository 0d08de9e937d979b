/* Parses a scenario, and runs the start of it. */
#include "sim/scenario/scenario.h"

#include "support/quantity.h"
#include "tests/fuzz/fuzz.h"

static bool add_default_chip(void *board)
{
    return segsim_add_chip(board, "pca8561a") == SEGSIM_OK;
}

static void ignore_failure(void *context, const char *name, const struct check *check)
{
    (void)context, (void)name, (void)check;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    segsim_board *board = segsim_new(0);
    const struct scenario_host host = {board, add_default_chip, .failed = ignore_failure};
    FILE *file = fopen(fuzz_file(data, size), "rb");
    struct scenario *scenario = scenario_read(source_of_file(file), "fuzz", board, &host);
    bool good = scenario != NULL;
    for (unsigned steps = 0;
         good && steps < 200 && board->monitor.bytes < 20000 && scenario->next < scenario->count;
         steps++) {
        good = scenario_step(scenario);
        if (scenario->resume_ns != NEVER)
            board_wait(board, earlier(scenario->resume_ns, MAX_DURATION_NS));
    }
    if (!good)
        fuzz_require_message(&board->error);
    scenario_free(scenario);
    fclose(file);
    fuzz_finish(board);
    return 0;
}
