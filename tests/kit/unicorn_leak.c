/*
 * Unicorn 2.1 does not free one array of each engine. It is linked statically, so leaks.supp cannot
 * name it. In a build with ASan, the linker sends Unicorn's calls of g_array_new() here.
 */
#include <sanitizer/lsan_interface.h>

/* NOLINTBEGIN: the linker chooses these names. */
void *__real_g_array_new(int is_terminated, int is_cleared, unsigned element_size);

/* The fuzzers also link librsvg, whose own calls the linker would refuse if this were hidden. */
__attribute__((visibility("default"))) void *__wrap_g_array_new(int is_terminated, int is_cleared,
                                                                unsigned element_size);

void *__wrap_g_array_new(int is_terminated, int is_cleared, unsigned element_size)
{
    void *array = __real_g_array_new(is_terminated, is_cleared, element_size);
    __lsan_ignore_object(array);
    return array;
}
/* NOLINTEND */
