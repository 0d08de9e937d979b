#include "support/array.h"

#include <stdint.h>
#include <stdlib.h>

void *array_reserve(void *items, size_t *capacity, size_t count, size_t item_size)
{
    if (items && count <= *capacity)
        return items;
    if (count > SIZE_MAX / 2 / item_size)
        return NULL;
    const size_t roomy = count + count / 2 + 16;
    void *grown = realloc(items, roomy * item_size);
    if (grown)
        *capacity = roomy;
    return grown;
}
