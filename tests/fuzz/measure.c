/* Measures an oscilloscope's file. The input is the name of a COM channel, a NUL, and the file. */
#include "frontends/measure/scope_files.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *com = fuzz_take_text(&data, &size);
    const char *const paths[] = {fuzz_file(data, size), NULL};
    const char *const coms[] = {*com ? com : NULL, NULL};
    const char *const segs[] = {NULL};
    segsim_board *board = segsim_new(0);
    segsim_capture *capture = segsim_capture_new(board);
    struct error error = {0};
    struct text notes = {0};
    if (!scope_files_read(&(struct scope_files){paths, coms, segs, 0}, capture, &notes, &error) ||
        !worked(segsim_capture_measure(capture), board, &error))
        fuzz_require_message(error.text);
    else if (!isfinite(segsim_capture_number(capture, SEGSIM_CAPTURE_FRAME_HZ)))
        abort();
    for (size_t i = 0; i < segsim_pair_count(capture); i++)
        if (!isfinite(segsim_pair_number(capture, i, SEGSIM_PAIR_RMS)))
            abort();
    text_free(&notes);
    segsim_capture_free(capture);
    segsim_free(board);
    free(com);
    return 0;
}
