/* Loads firmware from an ELF, Intel HEX or raw file, and refuses what could not start. */
#ifndef FRONTENDS_STM32_IMAGE_H
#define FRONTENDS_STM32_IMAGE_H

#include "frontends/mcu/image/symbols.h"
#include "frontends/stm32/soc/memory.h"

bool stm32_image_load(const char *path, const struct stm32_part *part, struct stm32_memory *memory,
                      struct symbols *symbols, struct error *error);

#endif
