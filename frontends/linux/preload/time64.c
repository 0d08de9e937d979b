/*
 * The stat() family of 32-bit programs with a 64-bit time_t, which Debian builds from release 13.
 * Only a file that is compiled as they are can see their struct. On a 64-bit machine these are
 * other names for the usual functions, so the same code is built and tested there.
 */
#define _FILE_OFFSET_BITS 64
#define _TIME_BITS 64

#include "frontends/linux/preload/status.h"

INTERPOSE_STATUS_FAMILY(__, 64_time64, stat)
