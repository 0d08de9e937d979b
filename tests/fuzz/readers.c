/* READERS is the name that this build gives them. */
#include "tests/fuzz/readers.h"

#include "frontends/mcu/image/file.h"

#include <elf.h>
#include <fcntl.h>
#include <ini.h>
#include <jansson.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zip.h>
#include <zlib.h>

enum {
    MAX_CONTENT_BYTES = 1 << 17, /* four times the window of deflate */
    PIECE_BYTES = 20000
};

static struct text whole_file(const char *path)
{
    struct text bytes = {0};
    FILE *file = fopen(path, "rbe");
    text_add_file(&bytes, file, MAX_CONTENT_BYTES);
    fclose(file);
    return bytes;
}

/* zlib buffers a short read and not a long one, so the two take turns. */
static bool read_gzip(const char *path, struct text *content)
{
    char piece[PIECE_BYTES];
    gzFile file = gzdopen(open(path, O_RDONLY | O_CLOEXEC), "rb");
    int count = 1;
    int cause = Z_OK;
    for (unsigned turn = 0; count > 0 && content->length < MAX_CONTENT_BYTES; turn++) {
        count = gzread(file, piece, turn % 2 ? sizeof piece : 100);
        text_add_bytes(content, piece, count > 0 ? (size_t)count : 0);
    }
    gzerror(file, &cause);
    gzclose(file);
    return count == 0 && cause == Z_OK;
}

static bool read_member(zip_t *archive, zip_uint64_t index, struct text *content)
{
    char piece[PIECE_BYTES];
    zip_stat_t status;
    zip_int64_t count = -1;
    zip_file_t *file =
        zip_stat_index(archive, index, 0, &status) == 0 ? zip_fopen(archive, status.name, 0) : NULL;
    while (file && content->length < MAX_CONTENT_BYTES &&
           (count = zip_fread(file, piece, sizeof piece)) > 0)
        text_add_bytes(content, piece, (size_t)count);
    if (file)
        zip_fclose(file);
    return count == 0;
}

static bool read_zip(const char *path, struct text *content)
{
    int cause = 0;
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    zip_t *archive = zip_fdopen(descriptor, 0, &cause);
    if (!archive) {
        close(descriptor);
        return false;
    }
    bool good = zip_get_num_entries(archive, 0) > 0;
    for (zip_int64_t i = 0; good && i < zip_get_num_entries(archive, 0); i++)
        good = read_member(archive, (zip_uint64_t)i, content);
    zip_discard(archive);
    return good;
}

static int add_setting(void *content, const char *section, const char *key, const char *value)
{
    text_add(content, "[%s] %s=%s\n", section, key, value);
    return 1;
}

static bool read_ini(const char *path, struct text *content)
{
    struct text bytes = whole_file(path);
    const bool good = ini_parse_string(text_chars(&bytes), add_setting, content) == 0;
    text_free(&bytes);
    return good;
}

static bool add_segment(void *content, uint64_t address, const uint8_t *bytes, size_t count,
                        struct error *error)
{
    (void)error;
    text_add(content, "%llX: ", (unsigned long long)address);
    text_add_bytes(content, (const char *)bytes, count);
    return true;
}

/* The symbols are read but not compared, since libelf drops more of a damaged table. */
static bool read_elf(const char *path, struct text *content)
{
    struct text bytes = whole_file(path);
    struct symbols symbols = {0};
    struct error error = {0};
    const struct image_sink sink = {.processor = "AVR",
                                    .elf_machine = EM_AVR,
                                    .context = content,
                                    .place = add_segment,
                                    .symbols = &symbols};
    const bool good = bytes.chars && image_read_elf(&sink, bytes.chars, bytes.length, &error);
    symbols_free(&symbols);
    text_free(&bytes);
    return good;
}

/* A line that is a number is written as one. */
static bool write_json(const char *path, struct text *content)
{
    struct text bytes = whole_file(path);
    json_t *list = json_array();
    for (char *rest = bytes.chars, *line = NULL; (line = strsep(&rest, "\n"));) {
        char *end = NULL;
        const double number = strtod(line, &end);
        json_array_append_new(list, *end ? json_pack("{s:s}", "text", line) : json_real(number));
    }
    char *json =
        json_dumps(list, bytes.length % 2 ? JSON_COMPACT : JSON_INDENT(2) | JSON_REAL_PRECISION(9));
    text_add(content, "%s", json);
    free(json);
    json_decref(list);
    text_free(&bytes);
    return true;
}

const struct library_readers READERS = {read_gzip, read_zip, read_ini, read_elf, write_json};
