/*
 * An AVR program from an ELF or Intel HEX file. simavr's own loaders trust their input; these do
 * not.
 */
#ifndef FRONTENDS_AVR_IMAGE_H
#define FRONTENDS_AVR_IMAGE_H

#include "support/error.h"

#include <stdint.h>
#include <stdio.h>

enum {
    IMAGE_FLASH_BYTES = 1 << 19,
    IMAGE_EEPROM_BYTES = 1 << 13,
};

struct image {
    char mcu[32]; /* empty if the file does not say */
    uint32_t flash_end, eeprom_end;
    uint8_t flash[IMAGE_FLASH_BYTES];
    uint8_t eeprom[IMAGE_EEPROM_BYTES];
};

/* Recognises the format by content. The caller frees the image. NULL with an error. */
struct image *image_load(const char *path, struct error *error);

/* Addresses are avr-gcc's, with RAM, EEPROM and fuses at 800000h and up. */
bool image_place(struct image *image, uint64_t address, const uint8_t *bytes, size_t count,
                 struct error *error);
bool image_read_elf(struct image *image, char *bytes, size_t count, struct error *error);
bool image_read_hex(struct image *image, FILE *file, const char *path, struct error *error);

#endif
