/* Reads an Intel HEX file. */
#ifndef FRONTENDS_MCU_IMAGE_HEX_H
#define FRONTENDS_MCU_IMAGE_HEX_H

#include "frontends/mcu/image/sink.h"

#include <stdio.h>

bool image_read_hex(const struct image_sink *sink, FILE *file, const char *path,
                    struct error *error);

#endif
