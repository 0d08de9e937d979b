/* Commits the fault that its argument names, if any, and exits with 1 as a failed run does. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

int main(int count, char **arguments)
{
    const char *fault = count > 1 ? arguments[1] : "";
    /* Volatile, so that the compiler can neither see the faults nor remove them. */
    char *volatile block = malloc(8);
    volatile int largest = INT_MAX;
    if (block && strcmp(fault, "overflow") == 0)
        block[8] = 0;
    if (strcmp(fault, "undefined") == 0)
        largest = largest + count;
    if (strcmp(fault, "leak") == 0) {
        /* Many, since a pointer to the last may be left in a register. */
        for (int i = 0; i < 100; i++)
            block = malloc(8); /* NOLINT(clang-analyzer-unix.Malloc) */
    }
    free(block); /* NOLINT(clang-analyzer-unix.Malloc) */
    return 1;
}
