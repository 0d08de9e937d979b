/*
 * What is asked of the compiler and its C library beyond C11. Under MSVC the build puts this header
 * in front of every file.
 */
#ifndef SUPPORT_COMPILER_H
#define SUPPORT_COMPILER_H

#ifdef __MINGW32__
/* There "printf" means Microsoft's, which has no %zu. _GNU_SOURCE selects MinGW's own. */
#define PRINTF_LIKE(index) __attribute__((format(gnu_printf, index, (index) + 1)))
#else
#define PRINTF_LIKE(index) __attribute__((format(printf, index, (index) + 1)))
#endif

#ifdef __MINGW32__
/* Its isnan() has a branch for float, which -Wconversion reports for every double. */
#include <math.h>
#undef isnan
#define isnan __builtin_isnan
#endif

#ifdef _WIN32
#include <string.h>
char *system_strndup(const char *string, size_t limit);
#define strndup system_strndup
#endif

#ifdef _MSC_VER
#define strtok_r strtok_s
#endif

#if !defined(__GNUC__) && !defined(__clang__)
#include "support/plain_bits.h"
#define __attribute__(hint)
#define __builtin_popcount plain_count_ones
#define __builtin_popcountll plain_count_ones
#define __builtin_ctz plain_trailing_zeros
#define __builtin_ctzll plain_trailing_zeros
#define __builtin_clzll plain_leading_zeros
#endif

#endif
