#include "frontends/avr/cpu/registers.h"

enum {
    SBI = 0x9A,
    CBI = 0x98,
    BIT_ADDRESSABLE = 32,
    SEQUENCE_CYCLES = 4,
};

/* simavr does SBI and CBI by read-modify-write, which would also trigger the other strobes. */
static uint8_t without_unmeant_strobes(const avr_t *avr, uint8_t value, uint8_t strobes)
{
    const uint8_t *instruction = avr->flash + avr->pc;
    if (instruction[1] != SBI && instruction[1] != CBI)
        return value;
    return (uint8_t)(value & (~strobes | 1 << (instruction[0] & 7)));
}

static void write_register(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    const struct io_register *io = context;
    if (io->strobes)
        value = without_unmeant_strobes(avr, value, io->strobes);
    const uint8_t still_set = (uint8_t)(avr->data[address] & io->flags & ~value);
    value &= (uint8_t)~io->flags;
    if (io->write)
        io->write(avr, address, value, io->context);
    else
        avr->data[address] =
            (avr->data[address] & io->read_only) | (value & (uint8_t)~io->read_only);
    avr->data[address] = (uint8_t)((avr->data[address] & ~io->flags) | still_set);
    listeners_notify(&io->listeners);
}

/* avr_register_io_write() would only add to simavr's own handler, so that is overwritten. */
static struct io_register *intercept(struct registers *registers, avr_io_addr_t address)
{
    avr_t *avr = registers->avr;
    const int index = AVR_DATA_TO_IO(address);
    struct io_register *io = &registers->list[index];
    if (avr->io[index].w.c == write_register)
        return io;
    io->write = avr->io[index].w.c;
    io->context = avr->io[index].w.param;
    avr->io[index].w.c = write_register;
    avr->io[index].w.param = io;
#ifdef SIMAVR_FROM_1_8
    /* From 1.8 on, SBI and CBI have handlers of their own that would go past this one. */
    if (index < BIT_ADDRESSABLE)
        avr->bit_io[index].c = NULL;
#endif
    return io;
}

void registers_take(struct registers *registers, avr_io_addr_t address, avr_io_write_t write,
                    void *context)
{
    if (!address)
        return;
    struct io_register *io = intercept(registers, address);
    io->write = write;
    io->context = context;
    registers_take_reads(registers, address, NULL, NULL, NULL);
}

void registers_take_read_only(struct registers *registers, avr_io_addr_t address, uint8_t mask)
{
    registers_take(registers, address, NULL, NULL);
    if (address)
        intercept(registers, address)->read_only = mask;
}

void registers_take_reads(struct registers *registers, avr_io_addr_t address, avr_io_read_t read,
                          steady_until_function *steady_until, void *context)
{
    if (!address)
        return;
    registers->avr->io[AVR_DATA_TO_IO(address)].r.c = read;
    registers->avr->io[AVR_DATA_TO_IO(address)].r.param = context;
    registers->list[AVR_DATA_TO_IO(address)].steady_until = steady_until;
}

avr_cycle_count_t registers_always_steady(const void *context)
{
    (void)context;
    return NO_CYCLE;
}

void registers_note_reads(struct registers *registers, avr_io_addr_t address, avr_io_read_t read,
                          void *context)
{
    registers_take_reads(registers, address, read, registers_always_steady, context);
    if (address)
        registers->list[AVR_DATA_TO_IO(address)].reads_as_stored = true;
}

bool registers_read_as_stored(const struct registers *registers, avr_io_addr_t address)
{
    const int index = AVR_DATA_TO_IO(address);
    return !registers->avr->io[index].r.c || registers->list[index].reads_as_stored;
}

avr_cycle_count_t registers_steady_until(const struct registers *registers, avr_io_addr_t address)
{
    const int index = AVR_DATA_TO_IO(address);
    steady_until_function *steady_until = registers->list[index].steady_until;
    if (!registers->avr->io[index].r.c)
        return NO_CYCLE;
    return steady_until ? steady_until(registers->avr->io[index].r.param) : 0;
}

void registers_watch(struct registers *registers, avr_io_addr_t address,
                     listener_function *listener, void *context)
{
    if (address)
        listeners_add(&intercept(registers, address)->listeners, listener, context);
}

void registers_mark_strobes(struct registers *registers, avr_io_addr_t address, uint8_t mask)
{
    if (address && !registers->sbi_writes_all)
        intercept(registers, address)->strobes |= mask;
}

void registers_mark_flags(struct registers *registers, avr_io_addr_t address, uint8_t mask)
{
    registers_mark_strobes(registers, address, mask);
    if (address)
        intercept(registers, address)->flags |= mask;
}

static avr_cycle_count_t close_sequence(avr_t *avr, avr_cycle_count_t when, void *enable)
{
    (void)when;
    field_set(avr, *(avr_regbit_t *)enable, false);
    return 0;
}

void registers_open_sequence(avr_t *avr, avr_regbit_t *enable)
{
    /* Writing it again does not make the time longer. */
    if (!field_get(avr, *enable))
        avr_cycle_timer_register(avr, SEQUENCE_CYCLES + 1, close_sequence, enable);
    field_set(avr, *enable, true);
}
