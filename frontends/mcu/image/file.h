/*
 * Reads a program from an ELF, Intel HEX or raw file. The emulators have loaders of their own, but
 * those do not check their input.
 */
#ifndef FRONTENDS_MCU_IMAGE_FILE_H
#define FRONTENDS_MCU_IMAGE_FILE_H

#include "frontends/mcu/image/symbols.h"
#include "support/error.h"

/* Where the contents go. Each processor has its own memories. */
struct image_sink {
    const char *processor; /* "AVR" */
    unsigned elf_machine;
    /* What to do about a raw image, and the byte that such a one begins with, or -1. */
    const char *raw_advice;
    int raw_first_byte;
    uint32_t raw_address; /* where a .bin goes; 0 refuses it, with that advice */

    void *context;
    bool (*place)(void *context, uint64_t address, const uint8_t *bytes, size_t count,
                  struct error *error);
    /* Each section that has contents in an ELF file. It may be NULL. */
    void (*section)(void *context, const char *name, const uint8_t *bytes, size_t count);
    struct symbols *symbols; /* gets the functions of an ELF file */
};

/* Recognises the format by content. The error names the file. */
bool image_file_load(const char *path, const struct image_sink *sink, struct error *error);
/* The readers that it chooses from. */
bool image_read_elf(const struct image_sink *sink, char *bytes, size_t count, struct error *error);
bool image_read_hex(const struct image_sink *sink, FILE *file, const char *path,
                    struct error *error);

#endif
