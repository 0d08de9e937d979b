#include "tests/fuzz/fuzz.h"

#include <math.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

struct memory_file {
    int descriptor; /* 0 until it is made */
    char path[32];
};

static const char *fill(struct memory_file *file, const void *data, size_t size)
{
    if (!file->descriptor)
        file->descriptor = memfd_create("input", 0);
    if (ftruncate(file->descriptor, 0) != 0 ||
        pwrite(file->descriptor, data, size, 0) != (ssize_t)size ||
        lseek(file->descriptor, 0, SEEK_SET) != 0)
        abort();
    snprintf(file->path, sizeof file->path, "/proc/self/fd/%d", file->descriptor);
    return file->path;
}

const char *fuzz_file(const uint8_t *data, size_t size)
{
    static struct memory_file file;
    return fill(&file, data, size);
}

const char *fuzz_text_file(const char *text)
{
    static struct memory_file file;
    return fill(&file, text, strlen(text));
}

/* A file system may write a file to the disk at once if it is truncated, but not if it is new. */
const char *fuzz_named_file(const char *name, const void *data, size_t size)
{
    unlink(name);
    FILE *file = fopen(name, "wbe");
    if (!file || fwrite(data, 1, size, file) != size || fclose(file) != 0)
        abort();
    return name;
}

char *fuzz_take_text(const uint8_t **data, size_t *size)
{
    char *text = strndup((const char *)*data, *size);
    const size_t taken = strlen(text) + (strlen(text) < *size);
    *data += taken;
    *size -= taken;
    return text;
}

static void ignore_line(void *context, const char *line)
{
    (void)context, (void)line;
}

segsim_board *fuzz_board(unsigned choice)
{
    static const char *const boards[FUZZ_BOARDS][2] = {
        {"pca8561a", "pca8561b,name=b"},
        {"pcf8562", "pcf8576d,name=right,a0=1,osc=1"},
        {"pca8536at,vlcd=5", "pca8553,name=b,ifs=1,pore=0"},
        {"pca8536bt", "pca8553,name=b"},
        {"ht1621,vdd=5", "pcf8576,name=b"},
        {"ht1622", "bu9796a,name=b"},
        {"bu9795a", "bu9796a,name=b"},
        {"tm1621", "ht1621,name=b"},
    };
    segsim_board *board = segsim_new(choice);
    if (segsim_add_chip(board, boards[choice % FUZZ_BOARDS][0]) ||
        segsim_add_chip(board, boards[choice % FUZZ_BOARDS][1]))
        abort();
    segsim_set_log(board, ignore_line, NULL);
    return board;
}

void fuzz_finish(segsim_board *board)
{
    segsim_settle(board);
    for (size_t i = 0; i < segsim_chip_count(board); i++) {
        const int element = segsim_element_at(board, i, 0, 7);
        const double rms = segsim_element_number(board, element, SEGSIM_ELEMENT_RMS);
        if (!(rms <= 100 &&
              fabs(segsim_element_number(board, element, SEGSIM_ELEMENT_DC)) <= rms + 1e-9))
            abort();
    }
    segsim_text(board);
    segsim_finish(board);
    segsim_free(board);
}

void fuzz_require_message(const char *message)
{
    if (!*message)
        abort();
}
