/* The kernel's i2c-dev, spidev and GPIO drivers, with the board under them. */
#ifndef FRONTENDS_LINUX_SERVER_KERNEL_H
#define FRONTENDS_LINUX_SERVER_KERNEL_H

#include "frontends/linux/protocol.h"
#include "frontends/linux/server/gpio_chip.h"
#include "support/units.h"

/* i2c-dev keeps its settings with each open file. */
struct i2c_client {
    unsigned address, last_address;
    bool ten_bit, pec;
};

/* spidev keeps them with the device, from one program to the next. */
struct spi_device {
    size_t chip;
    unsigned open_count;
    uint32_t mode, speed_hz;
    bool is_enabled_by_gpio; /* so the controller's own chip select leads nowhere */
};

/* One system call. Both buffers hold CALL_MAX_BYTES. */
struct exchange {
    struct call call;
    const uint8_t *in;
    uint8_t *out;
    uint32_t out_length;
};

/* Each returns the call's result, or minus an errno. */
int i2c_dev_call(segsim_board *board, struct i2c_client *client, struct exchange *exchange);
int spidev_call(segsim_board *board, struct spi_device *spi, struct exchange *exchange);
/* A request for lines fills `unused`, which may be NULL for other calls. */
int gpio_dev_call(struct gpio_file *file, struct gpio_file *unused, struct exchange *exchange);

#endif
