#include "frontends/avr/image.h"

#include "support/line_reader.h"
#include "support/text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define MAX_FILE_BYTES (64 << 20)
#define RAM_BASE 0x800000
#define EEPROM_BASE 0x810000
#define FUSES_BASE 0x820000
#define LAST_BASE 0x860000

bool image_place(struct image *image, uint64_t address, const uint8_t *bytes, size_t count,
                 struct error *error)
{
    const bool is_eeprom = address >= EEPROM_BASE && address < FUSES_BASE;
    if (count == 0 || (address >= RAM_BASE && address < LAST_BASE && !is_eeprom))
        return true;
    const uint64_t offset = address - (is_eeprom ? EEPROM_BASE : 0);
    uint32_t *end = is_eeprom ? &image->eeprom_end : &image->flash_end;
    if (offset + count > (is_eeprom ? IMAGE_EEPROM_BYTES : IMAGE_FLASH_BYTES))
        return FAIL(error, "it has data at %llXh, too large an address for any AVR",
                    (unsigned long long)(address + count - 1));
    memcpy((is_eeprom ? image->eeprom : image->flash) + offset, bytes, count);
    if (offset + count > *end)
        *end = (uint32_t)(offset + count);
    return true;
}

static bool read_elf_file(struct image *image, FILE *file, struct error *error)
{
    struct text content = {0};
    text_add_file(&content, file, MAX_FILE_BYTES);
    const bool read = content.failed ? FAIL_MEMORY(error)
                      : content.length > MAX_FILE_BYTES
                          ? FAIL(error, "the file is larger than the limit of 64 MiB")
                          : image_read_elf(image, content.chars, content.length, error);
    text_free(&content);
    return read;
}

static bool read_file(struct image *image, FILE *file, const char *path, struct error *error)
{
    const int first = fgetc(file);
    if (first == EOF)
        return ferror(file) ? FAIL(error, "cannot read: %s", strerror(errno))
                            : FAIL(error, "the file is empty");
    ungetc(first, file);
    memset(image->flash, 0xFF, sizeof image->flash);
    memset(image->eeprom, 0xFF, sizeof image->eeprom);
    /* 0Ch begins the JMP of a reset vector. */
    if (first == 0x0C || text_ends_with(path, ".bin"))
        return FAIL(error, "this is neither an ELF file nor Intel HEX; avr-objcopy -I binary -O "
                           "ihex converts a raw image");
    if (!(first == 0x7F ? read_elf_file(image, file, error)
                        : image_read_hex(image, file, path, error)))
        return false;
    return image->flash_end > 0 || FAIL(error, "the file holds no program");
}

struct image *image_load(const char *path, struct error *error)
{
    FILE *file = file_open(path, error);
    struct image *image = file ? calloc(1, sizeof *image) : NULL;
    const bool loaded = file && (image ? read_file(image, file, path, error) : FAIL_MEMORY(error));
    file_close(file);
    if (loaded)
        return image;
    error_locate(error, path, 0);
    free(image);
    return NULL;
}
