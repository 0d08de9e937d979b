/* Arrays that grow at the end. */
#ifndef SUPPORT_ARRAY_H
#define SUPPORT_ARRAY_H

#include <stddef.h>

/* Returns the array with room for `count` items, or NULL with the array as it was. */
void *array_reserve(void *items, size_t *capacity, size_t count, size_t item_size);

#endif
