/* A program from an ELF or Intel HEX file. The emulators' own loaders trust their input; these do
 * not. */
#ifndef FRONTENDS_MCU_IMAGE_FILE_H
#define FRONTENDS_MCU_IMAGE_FILE_H

#include "frontends/mcu/image/sink.h"

/* Recognises the format by content. The error names the file. */
bool image_file_load(const char *path, const struct image_sink *sink, struct error *error);

#endif
