#include "frontends/mcu/image/symbols.h"

#include "support/array.h"

#include <stdlib.h>
#include <string.h>

/* The demangler recurses, and a name comes from a user's file. */
#define LONGEST_NAME 200

/* Of the C++ ABI, whose header is not for C. */
/* NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
char *__cxa_demangle(const char *mangled, char *buffer, size_t *length, int *status);

void symbols_add(struct symbols *symbols, uint64_t address, uint64_t size, const char *name)
{
    struct symbol *at =
        array_reserve(symbols->at, &symbols->capacity, symbols->count + 1, sizeof *at);
    if (!at)
        return;
    symbols->at = at;
    at[symbols->count] = (struct symbol){address, size, strndup(name, LONGEST_NAME)};
    symbols->count += at[symbols->count].name != NULL;
}

void symbols_free(struct symbols *symbols)
{
    for (size_t i = 0; i < symbols->count; i++)
        free(symbols->at[i].name);
    free(symbols->at);
    *symbols = (struct symbols){0};
}

const char *symbols_find(const struct symbols *symbols, uint64_t address)
{
    for (size_t i = 0; i < symbols->count; i++)
        if (address - symbols->at[i].address < symbols->at[i].size)
            return symbols->at[i].name;
    return NULL;
}

void symbols_describe(const struct symbols *symbols, uint64_t address, struct text *text)
{
    const char *name = symbols_find(symbols, address);
    if (!name) {
        text_add(text, "0x%04X", (unsigned)address);
    } else if (text_after(name, "_GLOBAL__") || strstr(name, "__static_initialization")) {
        text_add(text, "the constructor of a global object");
    } else {
        char *plain = strncmp(name, "_Z", 2) == 0 ? __cxa_demangle(name, NULL, NULL, NULL) : NULL;
        name = plain ? plain : name;
        /* Without its parameters, or the suffix of a copy that the compiler has made. */
        text_add(text, "%.*s()", (int)(1 + strcspn(name + (*name != '\0'), "(.")), name);
        free(plain);
    }
}
