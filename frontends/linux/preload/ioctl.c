/* Wraps ioctl(), and finds the buffers that each request points to. */
#include "frontends/linux/preload/preload.h"

#include <linux/i2c-dev.h>
#include <linux/spi/spidev.h>
#include <string.h>
#include <sys/ioctl.h>

/* What a 32-bit program with a 64-bit time_t calls instead. */
int __ioctl_time64(int descriptor, unsigned long request, ...);

static void lay_out_messages(struct call_state *state, const void *context)
{
    const struct i2c_rdwr_ioctl_data *data = context;
    call_buffer(state, TO_SEGSIM, data->msgs, data->nmsgs * sizeof *data->msgs);
    for (const struct i2c_msg *message = data->msgs; message < data->msgs + data->nmsgs;
         message++) {
        if (is_sent(message))
            call_buffer(state, TO_SEGSIM, message->buf, message->len);
        if (message->flags & I2C_M_RD)
            call_buffer(state, FROM_SEGSIM, message->buf, message->len);
    }
}

static int call_rdwr(const struct open_request *file, struct call call,
                     const struct i2c_rdwr_ioctl_data *data)
{
    if (!data->msgs || data->nmsgs == 0 || data->nmsgs > I2C_MAX_MESSAGES)
        return fail(EINVAL);
    for (size_t i = 0; i < data->nmsgs; i++)
        if (data->msgs[i].len > I2C_MAX_BYTES)
            return fail(EINVAL);
    call.value = data->nmsgs;
    return client_call(file, call, lay_out_messages, data);
}

/* Only as much of the caller's data is touched as the kernel would touch. */
static size_t smbus_length(const struct i2c_smbus_ioctl_data *data)
{
    if (data->size == I2C_SMBUS_QUICK ||
        (data->size == I2C_SMBUS_BYTE && data->read_write == I2C_SMBUS_WRITE))
        return 0;
    return data->size <= I2C_SMBUS_BYTE_DATA   ? 1
           : data->size <= I2C_SMBUS_PROC_CALL ? 2
                                               : sizeof *data->data;
}

static void lay_out_smbus(struct call_state *state, const void *context)
{
    const struct i2c_smbus_ioctl_data *data = context;
    const size_t length = smbus_length(data);
    struct smbus_call smbus;
    memset(&smbus, 0, sizeof smbus);
    smbus.size = data->size;
    smbus.read_write = data->read_write;
    smbus.command = data->command;
    if (length > 0)
        memcpy(&smbus.data, data->data, length);
    call_buffer(state, TO_SEGSIM, &smbus, sizeof smbus);
    call_buffer(state, FROM_SEGSIM, data->data, length);
}

static int call_smbus(const struct open_request *file, struct call call,
                      const struct i2c_smbus_ioctl_data *data)
{
    if (data->size > I2C_SMBUS_I2C_BLOCK_DATA || (smbus_length(data) > 0 && !data->data))
        return fail(EINVAL);
    return client_call(file, call, lay_out_smbus, data);
}

static int call_i2c(const struct open_request *file, struct call call, void *argument)
{
    switch (call.request) {
    case I2C_RDWR:
        return argument ? call_rdwr(file, call, argument) : fail(EFAULT);
    case I2C_SMBUS:
        return argument ? call_smbus(file, call, argument) : fail(EFAULT);
    case I2C_FUNCS:
        return client_call_with(file, call, FROM_SEGSIM, argument, sizeof(unsigned long));
    default:
        return client_call(file, call, NULL, NULL);
    }
}

static void *pointer_in(uint64_t field)
{
    const uintptr_t address = (uintptr_t)field;
    void *pointer = NULL;
    memcpy(&pointer, &address, sizeof pointer);
    return pointer;
}

struct spi_message {
    const struct spi_ioc_transfer *transfers;
    size_t count;
};

static void lay_out_transfers(struct call_state *state, const void *context)
{
    const struct spi_message *message = context;
    call_buffer(state, TO_SEGSIM, message->transfers, message->count * sizeof *message->transfers);
    for (size_t i = 0; i < message->count; i++) {
        const struct spi_ioc_transfer *transfer = &message->transfers[i];
        if (transfer->tx_buf)
            call_buffer(state, TO_SEGSIM, pointer_in(transfer->tx_buf), transfer->len);
        if (transfer->rx_buf)
            call_buffer(state, FROM_SEGSIM, pointer_in(transfer->rx_buf), transfer->len);
    }
}

static int call_spi_message(const struct open_request *file, struct call call,
                            const struct spi_ioc_transfer *transfers)
{
    const struct spi_message message = {transfers, _IOC_SIZE(call.request) / sizeof *transfers};
    uint64_t total = 0;
    if (_IOC_SIZE(call.request) % sizeof *transfers)
        return fail(EINVAL);
    if (message.count > 0 && !transfers)
        return fail(EFAULT);
    for (size_t i = 0; i < message.count; i++)
        total += transfers[i].len;
    if (total > (uint64_t)2 * SPI_MAX_BYTES)
        return fail(EMSGSIZE);
    call.value = message.count;
    return client_call(file, call, lay_out_transfers, &message);
}

static int call_spi(const struct open_request *file, struct call call, void *argument)
{
    const bool reads = _IOC_DIR(call.request) & _IOC_READ;
    if (_IOC_TYPE(call.request) != SPI_IOC_MAGIC)
        return fail(ENOTTY);
    if (_IOC_NR(call.request) == 0 && _IOC_DIR(call.request) == _IOC_WRITE)
        return call_spi_message(file, call, argument);
    return client_call_with(file, call, reads ? FROM_SEGSIM : TO_SEGSIM, argument,
                            _IOC_SIZE(call.request));
}

static int control(__typeof__(&ioctl) real, int descriptor, unsigned long request, void *argument)
{
    /* The kernel takes 32 bits, whatever sign the caller's int had. */
    const struct call call = {
        .kind = CALL_IOCTL, .request = (uint32_t)request, .value = (uintptr_t)argument};
    const bool of_any_file = request == FIOCLEX || request == FIONCLEX || request == FIONBIO;
    struct open_request file;
    if (of_any_file || !client_owns(descriptor, &file))
        return real(descriptor, request, argument);
    if (file.flags & O_PATH)
        return fail(EBADF);
    if (is_gpio(file.device))
        return gpio_control(&file, call, argument);
    return (file.device.kind == DEVICE_I2C ? call_i2c : call_spi)(&file, call, argument);
}

INTERPOSE_CONTROL(ioctl, ioctl, unsigned long, control)
INTERPOSE_CONTROL(__ioctl_time64, ioctl, unsigned long, control)
