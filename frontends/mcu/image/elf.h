/* Reads an ELF file that is in memory. */
#ifndef FRONTENDS_MCU_IMAGE_ELF_H
#define FRONTENDS_MCU_IMAGE_ELF_H

#include "frontends/mcu/image/sink.h"

bool image_read_elf(const struct image_sink *sink, char *bytes, size_t count, struct error *error);

#endif
