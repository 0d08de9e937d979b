/* /dev/i2c-N, on an adapter that does plain I2C and leaves SMBus to the kernel's emulation. */
#include "frontends/linux/server/kernel.h"

#include <errno.h>
#include <linux/i2c-dev.h>
#include <string.h>

static int errno_of(int result)
{
    if (result == SEGSIM_NACK_ADDRESS || result == SEGSIM_NACK_DATA)
        return result == SEGSIM_NACK_ADDRESS ? -ENXIO : -EREMOTEIO;
    return result == SEGSIM_OK ? 0 : -EIO;
}

static int begin_message(segsim_board *board, unsigned address, bool read)
{
    segsim_i2c_start(board);
    return errno_of(segsim_i2c_send(board, (uint8_t)(address << 1 | read)));
}

static int write_message(segsim_board *board, unsigned address, const uint8_t *bytes, size_t count)
{
    int cause = begin_message(board, address, false);
    for (size_t i = 0; !cause && i < count; i++)
        cause = errno_of(segsim_i2c_send(board, bytes[i]));
    return cause;
}

static int receive(segsim_board *board, uint8_t *bytes, size_t count, bool more_follow)
{
    for (size_t i = 0; i < count; i++) {
        const int byte = segsim_i2c_receive(board, more_follow || i + 1 < count);
        if (byte == SEGSIM_ERROR)
            return -EIO;
        bytes[i] = (uint8_t)byte;
    }
    return 0;
}

/* A target that acknowledges a read starts to send, so even an empty read takes a byte. */
static int read_message(segsim_board *board, unsigned address, uint8_t *bytes, size_t count)
{
    uint8_t unwanted = 0;
    const int cause = begin_message(board, address, true);
    return cause ? cause : receive(board, count ? bytes : &unwanted, count ? count : 1, false);
}

static int finish(segsim_board *board, int cause, int result)
{
    segsim_i2c_stop(board);
    return cause ? cause : result;
}

/*
 * A read whose first byte says how many follow. `count` begins as the number of bytes besides
 * those: the first itself, and any that come after them.
 */
static int read_counted(segsim_board *board, unsigned address, uint8_t *bytes, size_t *count)
{
    int cause = begin_message(board, address, true);
    cause = cause ? cause : receive(board, bytes, 1, true);
    if (cause)
        return cause;
    const bool valid = bytes[0] >= 1 && bytes[0] <= I2C_SMBUS_BLOCK_MAX;
    /* Only a byte that is not acknowledged makes the target let go of SDA. */
    *count = valid ? *count + bytes[0] : 2;
    cause = receive(board, bytes + 1, *count - 1, false);
    return valid ? cause : -EPROTO;
}

static int check_messages(const struct i2c_msg *messages, size_t count, const uint8_t *sent,
                          size_t available)
{
    int cause = 0;
    for (const struct i2c_msg *message = messages; message < messages + count; message++) {
        const size_t length = is_sent(message) ? message->len : 0;
        if (message->len > I2C_MAX_BYTES || length > available)
            return -EINVAL;
        /* The buffer must hold the longest block, and begins with the number of other bytes. */
        if ((message->flags & I2C_M_RECV_LEN) &&
            (!(message->flags & I2C_M_RD) || length == 0 || sent[0] == 0 ||
             length < (size_t)sent[0] + I2C_SMBUS_BLOCK_MAX))
            return -EINVAL;
        if (message->flags & (I2C_M_TEN | I2C_M_NOSTART))
            cause = -EOPNOTSUPP;
        else if (message->addr > 0x7F)
            return -EINVAL;
        sent += length;
        available -= length;
    }
    return cause;
}

static int run_message(segsim_board *board, const struct i2c_msg *message, const uint8_t *sent,
                       struct exchange *exchange)
{
    uint8_t *received = exchange->out + exchange->out_length;
    if (!(message->flags & I2C_M_RD))
        return write_message(board, message->addr, sent, message->len);
    exchange->out_length += message->len;
    if (!(message->flags & I2C_M_RECV_LEN))
        return read_message(board, message->addr, received, message->len);
    /* What lies behind the block goes back as it came. */
    memcpy(received, sent, message->len);
    size_t count = sent[0];
    return read_counted(board, message->addr, received, &count);
}

static int call_rdwr(segsim_board *board, struct exchange *exchange)
{
    struct i2c_msg messages[I2C_MAX_MESSAGES];
    const size_t count = (size_t)exchange->call.value;
    const size_t size = count * sizeof *messages;
    if (count == 0 || count > I2C_MAX_MESSAGES || size > exchange->call.length)
        return -EINVAL;
    memcpy(messages, exchange->in, size);
    const uint8_t *sent = exchange->in + size;
    int cause = check_messages(messages, count, sent, exchange->call.length - size);
    if (cause)
        return cause;
    for (size_t i = 0; !cause && i < count; i++) {
        cause = run_message(board, &messages[i], sent, exchange);
        sent += is_sent(&messages[i]) ? messages[i].len : 0;
    }
    return finish(board, cause, (int)count);
}

/* An SMBus command as plain I2C: an optional write, then an optional read. */
struct smbus_plan {
    bool writes, reads, has_pec;
    bool counted; /* the first byte read says how many follow */
    uint8_t out[I2C_SMBUS_BLOCK_MAX + 3];
    size_t out_count;
    uint8_t in[I2C_SMBUS_BLOCK_MAX + 2];
    size_t in_count;
};

static void plan_out(struct smbus_plan *plan, const uint8_t *bytes, size_t count)
{
    memcpy(plan->out + plan->out_count, bytes, count);
    plan->out_count += count;
}

static int plan_block(struct smbus_plan *plan, struct smbus_call *smbus)
{
    uint8_t *block = smbus->data.block;
    const bool plain =
        smbus->size == I2C_SMBUS_I2C_BLOCK_DATA || smbus->size == I2C_SMBUS_I2C_BLOCK_BROKEN;
    const bool sends = !plan->reads || smbus->size == I2C_SMBUS_BLOCK_PROC_CALL;
    if (smbus->size == I2C_SMBUS_I2C_BLOCK_BROKEN && plan->reads)
        block[0] = I2C_SMBUS_BLOCK_MAX;
    if ((sends || plain) && block[0] > I2C_SMBUS_BLOCK_MAX)
        return -EINVAL;
    if (sends)
        plan_out(plan, block + plain, (size_t)block[0] + !plain);
    plan->has_pec &= !plain;
    plan->counted = !plain;
    plan->in_count = plain ? block[0] : 1;
    return 0;
}

static int plan_smbus(struct smbus_plan *plan, struct smbus_call *smbus)
{
    const bool both =
        smbus->size == I2C_SMBUS_PROC_CALL || smbus->size == I2C_SMBUS_BLOCK_PROC_CALL;
    const uint8_t word[] = {(uint8_t)smbus->data.word, (uint8_t)(smbus->data.word >> 8)};
    if (smbus->size > I2C_SMBUS_I2C_BLOCK_DATA || smbus->read_write > I2C_SMBUS_READ)
        return -EINVAL;
    plan->reads = both || smbus->read_write == I2C_SMBUS_READ;
    plan->writes = !plan->reads || smbus->size > I2C_SMBUS_BYTE;
    plan->has_pec &= smbus->size != I2C_SMBUS_QUICK;
    if (plan->writes && smbus->size != I2C_SMBUS_QUICK)
        plan_out(plan, &smbus->command, 1);
    if (smbus->size >= I2C_SMBUS_BLOCK_DATA)
        return plan_block(plan, smbus);
    plan->in_count = smbus->size == I2C_SMBUS_QUICK       ? 0
                     : smbus->size <= I2C_SMBUS_BYTE_DATA ? 1
                                                          : 2;
    if (smbus->size >= I2C_SMBUS_BYTE_DATA && (both || !plan->reads))
        plan_out(plan, plan->in_count == 1 ? &smbus->data.byte : word, plan->in_count);
    return 0;
}

/* SMBus's packet error code: CRC-8 with x^8 + x^2 + x + 1, over an address byte and the rest. */
static uint8_t add_to_pec(uint8_t pec, unsigned address_byte, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i <= count; i++) {
        pec ^= i ? bytes[i - 1] : (uint8_t)address_byte;
        for (unsigned n = 0; n < 8; n++)
            pec = (uint8_t)(pec << 1 ^ (pec & 0x80 ? 0x07 : 0));
    }
    return pec;
}

static int run_plan(segsim_board *board, unsigned address, struct smbus_plan *plan)
{
    const uint8_t pec = plan->writes ? add_to_pec(0, address << 1, plan->out, plan->out_count) : 0;
    int cause = 0;
    if (plan->has_pec && !plan->reads)
        plan_out(plan, &pec, 1);
    if (plan->writes)
        cause = write_message(board, address, plan->out, plan->out_count);
    if (cause || !plan->reads)
        return cause;
    size_t count = plan->in_count + plan->has_pec;
    cause = plan->counted ? read_counted(board, address, plan->in, &count)
                          : read_message(board, address, plan->in, count);
    plan->in_count = count - plan->has_pec;
    if (!cause && plan->has_pec &&
        plan->in[plan->in_count] != add_to_pec(pec, address << 1 | 1, plan->in, plan->in_count))
        return -EBADMSG;
    return cause;
}

static int call_smbus(segsim_board *board, const struct i2c_client *client,
                      struct exchange *exchange)
{
    struct smbus_call smbus;
    struct smbus_plan plan = {.has_pec = client->pec};
    if (exchange->call.length != sizeof smbus)
        return -EINVAL;
    memcpy(&smbus, exchange->in, sizeof smbus);
    int cause = plan_smbus(&plan, &smbus);
    if (cause)
        return cause;
    /* How i2cdetect asks who is there. */
    segsim_set_i2c_scanning(board,
                            smbus.size == I2C_SMBUS_QUICK ||
                                (!plan.writes && client->address == client->last_address + 1));
    cause = finish(board, run_plan(board, client->address, &plan), 0);
    segsim_set_i2c_scanning(board, false);
    if (smbus.size >= I2C_SMBUS_BLOCK_DATA)
        memcpy(smbus.data.block + !plan.counted, plan.in, plan.in_count);
    else if (plan.in_count == 2)
        smbus.data.word = (uint16_t)(plan.in[0] | plan.in[1] << 8);
    else
        smbus.data.byte = plan.in[0];
    memcpy(exchange->out, &smbus.data, sizeof smbus.data);
    exchange->out_length = plan.reads ? sizeof smbus.data : 0;
    return cause;
}

static int call_ioctl(segsim_board *board, struct i2c_client *client, struct exchange *exchange)
{
    const unsigned long functions = I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL_ALL;
    /* Callers pass an int, so the upper half of the argument may be anything. */
    const uint32_t value = (uint32_t)exchange->call.value;
    switch (exchange->call.request) {
    case I2C_SLAVE:
    case I2C_SLAVE_FORCE:
        if (value > (client->ten_bit ? 0x3FFU : 0x7FU))
            return -EINVAL;
        client->last_address = client->address;
        client->address = value;
        return 0;
    case I2C_TENBIT:
        client->ten_bit = value != 0;
        return 0;
    case I2C_PEC:
        client->pec = value != 0;
        return 0;
    case I2C_RETRIES:
    case I2C_TIMEOUT:
        return value > INT32_MAX ? -EINVAL : 0;
    case I2C_FUNCS:
        memcpy(exchange->out, &functions, sizeof functions);
        exchange->out_length = sizeof functions;
        return 0;
    case I2C_RDWR:
        return call_rdwr(board, exchange);
    case I2C_SMBUS:
        return client->ten_bit ? -EOPNOTSUPP : call_smbus(board, client, exchange);
    default:
        return -ENOTTY;
    }
}

int i2c_dev_call(segsim_board *board, struct i2c_client *client, struct exchange *exchange)
{
    const struct call *call = &exchange->call;
    if (call->kind == CALL_IOCTL)
        return call_ioctl(board, client, exchange);
    if (client->ten_bit)
        return -EOPNOTSUPP;
    const uint32_t count = (uint32_t)earlier(
        call->kind == CALL_READ ? (uint32_t)call->value : call->length, I2C_MAX_BYTES);
    if (call->kind == CALL_WRITE)
        return finish(board, write_message(board, client->address, exchange->in, count),
                      (int)count);
    exchange->out_length = count;
    return finish(board, read_message(board, client->address, exchange->out, count), (int)count);
}
