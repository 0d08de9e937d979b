#include "frontends/mcu/image/file.h"

#include "support/line_reader.h"

#include <stdlib.h>
#include <string.h>

#define MAX_HEX_BYTES (16 << 20)

enum {
    RECORD_DATA,
    RECORD_END,
    RECORD_SEGMENT,
    RECORD_START_SEGMENT,
    RECORD_LINEAR,
    RECORD_START_LINEAR,
    /* Count, two of address, type; and a checksum at the end. */
    RECORD_HEAD = 4,
};

struct hex {
    const struct image_sink *sink;
    uint64_t base;
    bool ended;
};

static bool decode(const char *line, uint8_t *record, size_t room, struct error *error)
{
    const size_t digits = strlen(line + 1);
    uint8_t sum = 0;
    if (*line != ':' || strspn(line + 1, "0123456789abcdefABCDEF") != digits)
        return FAIL(error, "this is neither an ELF file nor a record of Intel HEX: '%.20s'", line);
    for (size_t i = 0; i < digits / 2 && i < room; i++) {
        record[i] =
            (uint8_t)strtoul((const char[]){line[1 + 2 * i], line[2 + 2 * i], '\0'}, NULL, 16);
        sum = (uint8_t)(sum + record[i]);
    }
    if (digits != 2 * ((size_t)RECORD_HEAD + record[0] + 1))
        return FAIL(error, "the record's length does not fit its count of %u bytes", record[0]);
    return sum == 0 || FAIL(error, "the record's checksum is wrong");
}

static bool take_record(struct hex *hex, const char *line, struct error *error)
{
    uint8_t record[RECORD_HEAD + UINT8_MAX + 1] = {0};
    if (hex->ended)
        return FAIL(error, "there is more after the end-of-file record");
    if (!decode(line, record, sizeof record, error))
        return false;
    const uint8_t type = record[3];
    const uint8_t *data = record + RECORD_HEAD;
    const uint64_t address = hex->base + (unsigned)(record[1] << 8 | record[2]);
    if (type == RECORD_DATA)
        return hex->sink->place(hex->sink->context, address, data, record[0], error);
    if (type == RECORD_SEGMENT || type == RECORD_LINEAR)
        hex->base = (uint64_t)(data[0] << 8 | data[1]) << (type == RECORD_SEGMENT ? 4 : 16);
    hex->ended = type == RECORD_END;
    return type <= RECORD_START_LINEAR || FAIL(error, "unknown record type %02Xh", type);
}

bool image_read_hex(const struct image_sink *sink, FILE *file, const char *path,
                    struct error *error)
{
    struct line_reader *reader = line_reader_new(source_of_file(file), path, MAX_HEX_BYTES, error);
    struct hex hex = {sink, 0, false};
    char *line = NULL;
    bool good = reader != NULL;
    while (good && (good = line_reader_next(reader, &line, error)) && line) {
        line = text_trim(line);
        good = !*line || take_record(&hex, line, error) || line_reader_blame(reader, error);
    }
    good =
        good && (hex.ended || FAIL(error, "the file is cut short: it has no end-of-file record") ||
                 line_reader_blame(reader, error));
    line_reader_free(reader);
    return good;
}
