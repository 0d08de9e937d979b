/* Checks of today's build against the folder of a release, such as "1.1.0". */
#ifndef TESTS_RELEASED_RELEASED_H
#define TESTS_RELEASED_RELEASED_H

#include "tests/kit/kit.h"

#define RELEASED "$SOURCE/tests/released/"
#define TODAYS_HEADERS "-I$SOURCE/sim/include -I$SOURCE/frontends/window/include"

/* The release's headers stand for a program that is already built, and today's for its source. */
static inline void assert_program_prints_the_same(const char *release, const char *folder,
                                                  const char *libraries)
{
    const char *const headers[] = {text_of("-I" RELEASED "%s", release), TODAYS_HEADERS};
    /* A copy, or an include in quotes would always find the headers beside the program. */
    run("cp " RELEASED "%s/%s/program.{c,txt} .", release, folder);
    for (size_t i = 0; i < COUNT_OF(headers); i++)
        run("cc -Wall -Wextra -Werror $INSTRUMENT %s program.c -L$BUILD -Wl,-rpath,$BUILD %s && "
            "./a.out | diff program.txt -",
            headers[i], libraries);
}

static inline void assert_still_exported(const char *release, const char *library)
{
    assert_string_equal(run("nm -D --defined-only $BUILD/%s.so.1 | awk '{print $3}' | sort >now && "
                            "sort " RELEASED "%s/%s.symbols >then && test -s then && "
                            "comm -23 then now",
                            library, release, library),
                        "");
}

#endif
