/* Stands between the CPU and the I/O registers that segsim models or watches. */
#ifndef FRONTENDS_AVR_CPU_REGISTERS_H
#define FRONTENDS_AVR_CPU_REGISTERS_H

#include "frontends/avr/cpu/listeners.h"
#include "frontends/avr/parts/simavr.h"

/*
 * Returns the cycle until which a register is steady: unless there is an event or a write, each
 * read gives the same value, and repeating a read has no further side effect. `context` is that of
 * the read handler.
 */
typedef avr_cycle_count_t steady_until_function(const void *context);

struct io_register {
    avr_io_write_t write; /* NULL for plain memory */
    void *context;
    uint8_t strobes; /* bits where writing a 1 triggers an action, and is not stored */
    uint8_t flags;   /* the strobes that are cleared by writing a 1 */
    uint8_t read_only;
    steady_until_function *steady_until; /* NULL if a read has side effects */
    bool reads_as_stored;                /* although it has a handler of reads */
    struct listeners listeners;
};

struct registers {
    avr_t *avr;
    bool sbi_writes_all; /* SBI and CBI write back the other seven bits as they read them */
    struct io_register list[MAX_IOs];
};

/* All of these ignore address 0, which stands for a register that the part lacks. */

/* Replaces simavr's handlers. Reads are of plain memory, and with a NULL so are writes. */
void registers_take(struct registers *registers, avr_io_addr_t address, avr_io_write_t write,
                    void *context);
/* The same, for plain memory in which the CPU cannot change the bits of `mask`. */
void registers_take_read_only(struct registers *registers, avr_io_addr_t address, uint8_t mask);
/* Replaces only the handler of reads. With `steady_until`, a loop that polls may be skipped. */
void registers_take_reads(struct registers *registers, avr_io_addr_t address, avr_io_read_t read,
                          steady_until_function *steady_until, void *context);
steady_until_function registers_always_steady;
/* For a steady register whose handler only takes note of a read, and returns what is stored. */
void registers_note_reads(struct registers *registers, avr_io_addr_t address, avr_io_read_t read,
                          void *context);
bool registers_read_as_stored(const struct registers *registers, avr_io_addr_t address);
/* 0 if a read has side effects. */
avr_cycle_count_t registers_steady_until(const struct registers *registers, avr_io_addr_t address);
/* Calls `listener` after each write. */
void registers_watch(struct registers *registers, avr_io_addr_t address,
                     listener_function *listener, void *context);
void registers_mark_strobes(struct registers *registers, avr_io_addr_t address, uint8_t mask);
/* Write-one-to-clear bits. The register's handler sees them as 0, and cannot change them. */
void registers_mark_flags(struct registers *registers, avr_io_addr_t address, uint8_t mask);
/* Sets the bit that begins a timed sequence, and clears it when its four cycles are over. */
void registers_open_sequence(avr_t *avr, avr_regbit_t *enable);

#endif
