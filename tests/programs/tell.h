/* Prints what a call has returned, or the name of its errno. */
#ifndef TESTS_PROGRAMS_TELL_H
#define TESTS_PROGRAMS_TELL_H

#include <errno.h>
#include <stdio.h>
#include <string.h>

static inline void tell(const char *what, long result)
{
    if (result < 0)
        printf("%s %s\n", what, strerrorname_np(errno));
    else
        printf("%s %ld\n", what, result);
}

#endif
