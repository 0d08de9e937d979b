/* The bugs that the timer can be told to have, by the levels on three of its pins. */
#ifndef TESTS_FIRMWARE_TIMER_BUGS_H
#define TESTS_FIRMWARE_TIMER_BUGS_H

enum bug {
    NONE,
    WRONG_ADDRESS,
    WRONG_MODE,
    HANG,
    WILD_CALL,
    BAD_POINTER,
    WAIT_IN_HANDLER
};

#endif
