/*
 * vcd2fst checks none of its writes, to the file or to its own temporary files, and exits 0
 * whatever happens. So each part of the file that it writes last, or copies from elsewhere, is read
 * back.
 */
#include "frontends/cli/fst_check.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/types.h>
#include <zlib.h>

/* A block is a type, a length that counts itself, and a body. Numbers are 8 bytes, high first. */
enum {
    BLOCK_HEADER = 0,
    BLOCK_CHANGES = 1,
    BLOCK_GEOMETRY = 3,
    BLOCK_NAMES = 4,
    BLOCK_CHANGES_ALIASED = 5,
    BLOCK_NAMES_LZ4 = 6,
    BLOCK_NAMES_LZ4_TWICE = 7,
    BLOCK_CHANGES_ALIASED_2 = 8,
    NUMBER = 8,
    SIGNAL_COUNT_AT = 49,
    /* zlib packs no tighter than this. */
    MAX_PACKING = 1100,
};

/* 0 past the end of the file. */
static uint64_t number_at(FILE *file, uint64_t offset)
{
    unsigned char bytes[NUMBER];
    uint64_t number = 0;
    if (fseeko(file, (off_t)offset, SEEK_SET) != 0 || fread(bytes, sizeof bytes, 1, file) != 1)
        return 0;
    for (size_t i = 0; i < sizeof bytes; i++)
        number = number << 8 | bytes[i];
    return number;
}

/* Of numbers in base 128. It is packed with zlib unless that would be no shorter. */
struct table {
    uint64_t offset, packed_size, size, count;
};

static bool is_whole_table(FILE *file, struct table table)
{
    if (table.size == 0 || table.packed_size == 0 || table.size / MAX_PACKING > table.packed_size)
        return table.size == 0 && table.count == 0;
    const bool is_packed = table.packed_size != table.size;
    unsigned char *packed = malloc((size_t)table.packed_size);
    unsigned char *unpacked = is_packed ? malloc((size_t)table.size) : NULL;
    const unsigned char *bytes = is_packed ? unpacked : packed;
    uLongf size = (uLongf)table.size;
    uint64_t count = 0;
    const bool read =
        packed && bytes && fseeko(file, (off_t)table.offset, SEEK_SET) == 0 &&
        fread(packed, (size_t)table.packed_size, 1, file) == 1 &&
        (!is_packed || uncompress(unpacked, &size, packed, (uLong)table.packed_size) == Z_OK);
    for (size_t i = 0; read && i < size; i++)
        count += bytes[i] < 0x80;
    free(packed);
    free(unpacked);
    return read && count == table.count;
}

/* A block of changes ends with its table of times, and that table's three numbers. */
static bool has_all_times(FILE *file, uint64_t start, uint64_t end)
{
    const uint64_t numbers = end - UINT64_C(3) * NUMBER;
    const uint64_t packed_size = number_at(file, numbers + NUMBER);
    return numbers > start && numbers < end && packed_size < numbers - start &&
           is_whole_table(file,
                          (struct table){numbers - packed_size, packed_size,
                                         number_at(file, numbers), number_at(file, end - NUMBER)});
}

static bool has_all_widths(FILE *file, uint64_t start, uint64_t end)
{
    const uint64_t table = start + UINT64_C(2) * NUMBER;
    return table < end &&
           is_whole_table(file, (struct table){table, end - table, number_at(file, start),
                                               number_at(file, start + NUMBER)});
}

bool fst_has_whole_blocks(FILE *file)
{
    const off_t size = fseeko(file, 0, SEEK_END) == 0 ? ftello(file) : -1;
    bool has_widths = false;
    int type = BLOCK_HEADER;
    for (uint64_t at = 0; size > 0 && at < (uint64_t)size;) {
        type = fseeko(file, (off_t)at, SEEK_SET) == 0 ? fgetc(file) : EOF;
        const uint64_t length = number_at(file, at + 1);
        if (length < NUMBER || length >= (uint64_t)size - at)
            return false;
        const uint64_t body = at + 1 + NUMBER;
        at += 1 + length;
        if (type == BLOCK_GEOMETRY)
            has_widths = has_all_widths(file, body, at);
        if ((type == BLOCK_CHANGES || type == BLOCK_CHANGES_ALIASED ||
             type == BLOCK_CHANGES_ALIASED_2) &&
            !has_all_times(file, body, at))
            return false;
    }
    return has_widths &&
           (type == BLOCK_NAMES || type == BLOCK_NAMES_LZ4 || type == BLOCK_NAMES_LZ4_TWICE);
}

static bool begins(const char *line, const char *keyword)
{
    return strncmp(line, keyword, strlen(keyword)) == 0;
}

bool fst_has_all_names(FILE *file, FILE *as_vcd)
{
    char line[256];
    uint64_t signals = 0;
    int open_scopes = 0;
    while (fgets(line, sizeof line, as_vcd)) {
        signals += begins(line, "$var");
        open_scopes += begins(line, "$scope") - begins(line, "$upscope");
        if (begins(line, "$enddefinitions"))
            return signals > 0 && signals == number_at(file, SIGNAL_COUNT_AT) && open_scopes == 0;
    }
    return false;
}
