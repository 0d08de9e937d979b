/*
 * Gives a file to a library and to the web page's stand-in for it. The first byte chooses the
 * library. One may refuse a damaged file that the other takes, but they must never read it
 * differently.
 */
#include "tests/fuzz/fuzz.h"
#include "tests/fuzz/readers.h"

#include <ctype.h>
#include <string.h>

#define ZLIB_CONST
#include <zlib.h>

enum {
    LONGEST_INI_LINE = 48,
    PACKED_COPIES = 8
};

static void compare(file_reader *real, file_reader *page, const char *path, bool must_agree)
{
    struct text expected = {0};
    struct text got = {0};
    const bool real_takes = real(path, &expected);
    const bool page_takes = page(path, &got);
    const bool is_same = expected.length == got.length &&
                         memcmp(text_chars(&expected), text_chars(&got), got.length) == 0;
    if (real_takes && (page_takes ? !is_same : must_agree))
        abort();
    text_free(&expected);
    text_free(&got);
}

/* Few mutations leave a checksum right, so this lets zlib make a whole file from the input. */
static const char *gzip_file(const uint8_t *data, size_t size)
{
    static uint8_t packed[1 << 17];
    z_stream stream = {.next_out = packed, .avail_out = sizeof packed};
    deflateInit2(&stream, (int)(size % 10), Z_DEFLATED, 16 + MAX_WBITS, 1 + (int)(size / 10 % 3),
                 (int)(size / 30 % (Z_FIXED + 1)));
    for (unsigned copy = 1; copy <= PACKED_COPIES; copy++) {
        stream.next_in = data;
        stream.avail_in = (uInt)size;
        deflate(&stream, copy == PACKED_COPIES ? Z_FINISH : Z_NO_FLUSH);
    }
    const char *path = fuzz_file(packed, stream.total_out);
    deflateEnd(&stream);
    return path;
}

/* inih cuts long names short, and its releases differ on a comment in an indented line. */
static bool is_plain_ini(const uint8_t *data, size_t size)
{
    size_t start = 0; /* of the line */
    for (size_t i = 0; i < size; i++) {
        if (i - start > LONGEST_INI_LINE || (data[i] == ';' && isspace(data[start])))
            return false;
        start = data[i] == '\n' ? i + 1 : start;
    }
    return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size-- == 0)
        return 0;
    const uint8_t choice = *data++;
    const char *path = choice == 'p' ? gzip_file(data, size) : fuzz_file(data, size);
    if (choice == 'g' || choice == 'p')
        compare(real_readers.gzip, page_readers.gzip, path, true);
    else if (choice == 'z')
        compare(real_readers.zip, page_readers.zip, path, false);
    else if (choice == 'i' && is_plain_ini(data, size))
        compare(real_readers.ini, page_readers.ini, path, true);
    else if (choice == 'i')
        compare(page_readers.ini, page_readers.ini, path, true);
    else if (choice == 'e')
        compare(real_readers.elf, page_readers.elf, path, false);
    else if (choice == 'j')
        compare(real_readers.json, page_readers.json, path, true);
    return 0;
}
