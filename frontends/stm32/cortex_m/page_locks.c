/*
 * On each store to RAM, Unicorn 2.0 builds and frees a tree of the pages that QEMU would lock
 * against its other threads. Unicorn has no such threads or locks, and nothing reads the tree. The
 * linker sends the two calls here, where they do nothing, as they do in Unicorn 2.1 itself. Unicorn
 * still checks each store against the code that it has translated, so code in RAM may change.
 */
#include <stddef.h>
#include <stdint.h>

/* NOLINTBEGIN: the linker chooses these names. */
void *__wrap_page_collection_lock_arm(void *engine, uintptr_t start, uintptr_t end);
void __wrap_page_collection_unlock_arm(void *pages);

void *__wrap_page_collection_lock_arm(void *engine, uintptr_t start, uintptr_t end)
{
    (void)engine, (void)start, (void)end;
    return NULL;
}

void __wrap_page_collection_unlock_arm(void *pages)
{
    (void)pages;
}
/* NOLINTEND */
