/* What both versions of the I2C controller do on the wires. Each step ends with alarm 0. */
#ifndef FRONTENDS_STM32_PERIPHERALS_SERIAL_I2C_PORT_H
#define FRONTENDS_STM32_PERIPHERALS_SERIAL_I2C_PORT_H

#include "frontends/stm32/soc/soc.h"
#include "support/bit_time.h"

enum i2c_step {
    STEP_NONE,
    STEP_START,
    STEP_ADDRESS,
    STEP_SEND,
    STEP_RECEIVE,
    STEP_STOP
};

/* A controller's state begins with this. */
struct i2c_port {
    struct bit_time timing;
    enum i2c_step step;
    bool holds_bus, polling_for_bus, hears_itself;
    uint8_t byte; /* sent or received */
    bool was_acknowledged;
};

/* The slopes of the board are unknown. A rate that those which I2C allows would bring down to a
 * standard one is taken as that. */
struct bit_time i2c_port_with_slopes(struct bit_time timing);
/* `byte` is what is sent; for STEP_RECEIVE, whether to acknowledge. */
void i2c_port_begin(struct peripheral *device, enum i2c_step step, uint8_t byte);
/* Changes the acknowledge of the byte that is being received, if it is not too late. */
void i2c_port_set_acknowledge(struct peripheral *device, bool acknowledge);
/* At the alarm. Returns the step that is over, if any. */
enum i2c_step i2c_port_finish(struct peripheral *device);
/* Lets go of the wires, wherever it was. */
void i2c_port_abort(struct peripheral *device);

#endif
