/*
 * The LCD controller inside a microcontroller, which is the chip "stm32lcd". It has registers in
 * place of a bus, and a board has at most one. Without it, each call here is an error.
 */
#ifndef SEGSIM_CONTROLLER_H
#define SEGSIM_CONTROLLER_H

#include <segsim/segsim.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Returns the offset of a register, by a name such as "CR", "LCD_FCR" or "RAM2". */
SEGSIM_API int segsim_controller_offset(segsim_board *board, const char *name);
/*
 * Write and read a register. Neither takes any time. segsim_set_clock() gives the controller its
 * LCDCLK.
 */
SEGSIM_API int segsim_controller_write(segsim_board *board, unsigned offset, uint32_t value);
SEGSIM_API int segsim_controller_read(segsim_board *board, unsigned offset, uint32_t *value);
/* Resets the controller, as a reset of the microcontroller does. */
SEGSIM_API int segsim_controller_reset(segsim_board *board);
/* The earliest time at which a register can change without a write. */
SEGSIM_API int64_t segsim_controller_due_at(segsim_board *board);

/* For an emulated CPU. It gives the controller its clock and its pins. */

/* What the controller can lack, if the firmware has not set it up. */
enum segsim_controller_lack {
    SEGSIM_LACKS_CLOCK,
    SEGSIM_LACKS_COM_PIN,
    SEGSIM_LACKS_SEG_PIN
};

/*
 * Returns what the firmware should do about an enum segsim_controller_lack, as in "put PA8 in
 * AF11". `number` is that of the COM or SEG. The text must last until the next call.
 */
typedef const char *segsim_controller_adviser(void *context, int lack, unsigned number);

/*
 * From this call on, the controller has only the clock and the pins that
 * segsim_controller_connect() gives it.
 */
SEGSIM_API int segsim_controller_join(segsim_board *board, segsim_controller_adviser *advise,
                                      void *context);
/*
 * Gives the controller its LCDCLK, which may be 0, and a bit for each output that reaches its pin.
 */
SEGSIM_API int segsim_controller_connect(segsim_board *board, uint32_t hertz, unsigned coms,
                                         uint64_t segs);

#ifdef __cplusplus
}
#endif

#endif
