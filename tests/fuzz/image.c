/* Loads AVR firmware from ELF or Intel HEX. */
#include "frontends/avr/parts/image.h"

#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct error error = {0};
    struct symbols symbols = {0};
    struct image *image = image_load(fuzz_file(data, size), &symbols, &error);
    symbols_free(&symbols);
    if (!image)
        fuzz_require_message(error.text);
    free(image);
    return 0;
}
