#include "frontends/avr/peripherals/receiver.h"

#include <string.h>

/* Of UCSRA, on every part. simavr describes it only for some. */
#define DOR_BIT 3

bool receiver_is_enabled(const struct receiver *receiver)
{
    return field_get(receiver->core->avr, receiver->registers->rxen);
}

/* DOR is buffered with its frame, and so is that of the next to be read. */
static void show_flags(struct receiver *receiver)
{
    struct avr_core *core = receiver->core;
    field_set(core->avr, field_at(receiver->registers->r_ucsra, DOR_BIT),
              receiver->count > 0 && receiver->frames[0].follows_loss);
    if (receiver->count > 0)
        interrupts_raise(&core->interrupts, receiver->registers->rxc.raised);
    else
        field_set(core->avr, receiver->registers->rxc.raised, false);
}

void receiver_begin_frame(struct receiver *receiver)
{
    if (receiver->count <= RECEIVER_BUFFER)
        return;
    receiver->count = RECEIVER_BUFFER;
    receiver->has_lost = true;
    receiver->overruns++;
}

void receiver_end_frame(struct receiver *receiver, uint8_t byte)
{
    if (!receiver_is_enabled(receiver))
        return;
    receiver->frames[receiver->count++] = (struct received){byte, receiver->has_lost};
    receiver->has_lost = false;
    show_flags(receiver);
}

static uint8_t read_udr(avr_t *avr, avr_io_addr_t address, void *context)
{
    struct receiver *receiver = context;
    const uint8_t byte = receiver->frames[0].byte;
    (void)avr, (void)address;
    if (receiver->count == 0)
        return byte;
    receiver->was_read = true;
    memmove(receiver->frames, receiver->frames + 1, --receiver->count * sizeof *receiver->frames);
    show_flags(receiver);
    return byte;
}

static void flush_if_disabled(void *context)
{
    struct receiver *receiver = context;
    if (receiver_is_enabled(receiver))
        return;
    receiver->count = 0;
    receiver->has_lost = false;
    show_flags(receiver);
}

void receiver_attach(struct receiver *receiver, struct avr_core *core, const avr_uart_t *registers)
{
    *receiver = (struct receiver){.core = core, .registers = registers};
    registers_take_reads(&core->registers, registers->r_udr, read_udr, receiver);
    registers_watch(&core->registers, registers->r_ucsrb, flush_if_disabled, receiver);
    interrupts_get(&core->interrupts, &registers->rxc)->flag_stays = true;
    listeners_add(&core->on_reset, flush_if_disabled, receiver);
}
