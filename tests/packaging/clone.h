#ifndef TESTS_PACKAGING_CLONE_H
#define TESTS_PACKAGING_CLONE_H

#include "tests/kit/kit.h"

/* Makes clone/, with what git would have of the files as they are, committed or not. */
static inline void make_clone(void)
{
    run("git init -q origin && git -C origin --work-tree=\"$SOURCE\" add -A && "
        "git -C origin checkout-index --all --prefix=\"$PWD/clone/\"");
}

#endif
