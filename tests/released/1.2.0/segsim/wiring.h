/*
 * Finds which pins of the microcontroller go to the chips. The board records what the pins do,
 * tries each assignment on a copy of the chip, and takes the one under which the traffic makes
 * sense.
 *
 * Lines that get segsim_drive_line(), and the bytes of segsim_spi_shift(), are recorded anyway. A
 * host records its other pins itself.
 */
#ifndef SEGSIM_WIRING_H
#define SEGSIM_WIRING_H

#include <segsim/mcu.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Returns the number under which a pin is recorded. Give the name that a wire would have. */
SEGSIM_API int segsim_watch_pin(segsim_board *board, const char *name);

/* How a pin came to change. */
enum segsim_pin_change {
    SEGSIM_CHANGE_ALONE,
    SEGSIM_CHANGE_WITH_LAST,    /* in the same write to a port as the change before it */
    SEGSIM_CHANGE_BY_CONTROLLER /* an edge of an I2C or SPI controller */
};

/*
 * Records what a pin drives from now on: a level or SEGSIM_FLOATING. Only the order of the changes
 * counts, not their time. Returns 1 once the pin's record is full, so that the host need not call
 * again.
 */
SEGSIM_API int segsim_record_pin(segsim_board *board, int pin, int level,
                                 enum segsim_pin_change change);

/*
 * Marks a run that is made only to find the wires. The search then keeps to those that
 * segsim_wire() has given, and a default wire gives way to a button.
 */
SEGSIM_API int segsim_set_wire_search(segsim_board *board, int is_search);

/* The result of a search. */
enum segsim_wiring {
    SEGSIM_WIRING_NO_BUS,   /* no pins have moved like a bus */
    SEGSIM_WIRING_NO_SENSE, /* some have, but not for these chips */
    SEGSIM_WIRING_PARTIAL,  /* the pins of only some chips or devices are known */
    SEGSIM_WIRING_FOUND,
    SEGSIM_WIRING_TOO_MANY /* the traffic is for more chips than the board has */
};

/* Searches what has been recorded so far, and returns an enum segsim_wiring. */
SEGSIM_API int segsim_find_wires(segsim_board *board);

/* A result of the last search. It lasts until the next search. */
enum segsim_wiring_string {
    SEGSIM_WIRING_LIST,  /* for segsim_wire(): "wr=PB13,data=PB14,cs=PB12" */
    SEGSIM_WIRING_ADVICE /* "what happened; what to do", or "" if the present wires will do */
};

/* Of the last search, until the next. */
SEGSIM_API const char *segsim_wiring_string(const segsim_board *board,
                                            enum segsim_wiring_string which);
/*
 * Call it when the traffic ends. It searches, and returns 1 if it has raised the finding wrong-pins
 * with its advice.
 */
SEGSIM_API int segsim_check_wiring(segsim_board *board);

#ifdef __cplusplus
}
#endif

#endif
