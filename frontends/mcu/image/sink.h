/* Where the contents of a firmware file go. Each processor has its own memories. */
#ifndef FRONTENDS_MCU_IMAGE_SINK_H
#define FRONTENDS_MCU_IMAGE_SINK_H

#include "frontends/mcu/image/symbols.h"
#include "support/error.h"

#include <stddef.h>
#include <stdint.h>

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

#endif
