/* Replays a capture of any format, and writes its traffic as a scenario. */
#include "sim/replay/replay.h"
#include "sim/scenario/transcript.h"
#include "support/quantity.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const no_maps[] = {NULL};
    segsim_board *board = fuzz_board((unsigned)size);
    FILE *nowhere = fopen("/dev/null", "w");
    struct transcript *transcript = transcript_begin(board, nowhere, "fuzz.scn");
    struct replay replay = {.board = board,
                            .capture = capture_open(fuzz_file(data, size), 0, &board->error)};
    bool ended = false;
    if (replay.capture && replay_prepare(&replay, &(struct replay_options){no_maps, 0}) &&
        replay_run(&replay, MAX_DURATION_NS, &ended))
        transcript_end(transcript);
    else
        fuzz_require_message(&board->error);
    transcript_free(transcript);
    fclose(nowhere);
    capture_close(replay.capture);
    text_free(&replay.notes);
    fuzz_finish(board);
    return 0;
}
