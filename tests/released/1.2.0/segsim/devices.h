/* Other devices on the I2C wires, such as a sensor. They acknowledge and answer bit by bit, as the
 * chips do. */
#ifndef SEGSIM_DEVICES_H
#define SEGSIM_DEVICES_H

#include <segsim/segsim.h>

#ifdef __cplusplus
extern "C" {
#endif

/*
 * Adds a device that is a file of registers, described as "48" or
 * "48,name=sensor,pointer=16,fill=FF". Its default name is "device48".
 */
SEGSIM_API int segsim_add_device(segsim_board *board, const char *description);
/* Sets `count` registers of a device, from `first` on. */
SEGSIM_API int segsim_set_registers(segsim_board *board, const char *device, unsigned first,
                                    const uint8_t *bytes, size_t count);
/* The same, but the firmware's writes do not change those registers until you next set them. */
SEGSIM_API int segsim_hold_registers(segsim_board *board, const char *device, unsigned first,
                                     const uint8_t *bytes, size_t count);
/* Reads `count` registers of a device, from `first` on. */
SEGSIM_API int segsim_get_registers(segsim_board *board, const char *device, unsigned first,
                                    uint8_t *bytes, size_t count);

enum segsim_i2c_step {
    /* These three return 1 to acknowledge. */
    SEGSIM_I2C_BEGIN_WRITE,
    SEGSIM_I2C_BEGIN_READ,
    SEGSIM_I2C_WRITE,
    SEGSIM_I2C_READ, /* returns the byte to send */
    SEGSIM_I2C_RESTART,
    SEGSIM_I2C_STOP
};

/*
 * Answers one step of a transfer. It may call segsim_now(), but must not use the board otherwise.
 */
typedef int segsim_responder(void *context, enum segsim_i2c_step step, uint8_t byte);
/* Adds a device that your own function answers for, described by its address and name. */
SEGSIM_API int segsim_add_responder(segsim_board *board, const char *description,
                                    segsim_responder *respond, void *context);

#ifdef __cplusplus
}
#endif

#endif
