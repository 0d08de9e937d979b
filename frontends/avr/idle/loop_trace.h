/*
 * One round of a loop, noted down while simavr runs it: which value is made from which, and on
 * which of them its way through the program hangs. A round that acts on a peripheral is refused.
 */
#ifndef FRONTENDS_AVR_IDLE_LOOP_TRACE_H
#define FRONTENDS_AVR_IDLE_LOOP_TRACE_H

#include "frontends/avr/cpu/code.h"
#include "frontends/avr/peripherals/timer.h"

enum {
    MAX_OPERATIONS = 512,
    MAX_CELLS = 128,
    /* The flags of SREG are cells too, which follow the data space. */
    FIRST_FLAG = 0x10000,
    ADDRESS_COUNT = FIRST_FLAG + S_I,
};

/* An operation has eight outputs: the flags below I, by their bits in SREG, and its result. */
enum {
    RESULT = S_I,
    HIGH_BYTE = 0, /* of a timer's count */
    OUTPUT_COUNT = 8,
};

/* The operands of arithmetic. */
enum {
    LEFT,
    RIGHT,
    CARRY_IN,
    ZERO_IN, /* Z is set only if this is */
    ARITHMETIC_OPERANDS,
};

enum operation_kind {
    GIVES_CONSTANT, /* operation 0, for all that the program or a steady register fixes */
    GIVES_CELL,     /* what a cell held as the round began */
    GIVES_COUNT,    /* TCNTn */
    ADDS,
    SUBTRACTS,
    ANDS,
    ORS,
    PACKS_SREG, /* from its flags */
    DOES_OTHER,
    STEERS, /* a branch, an address or the I flag hangs on its operand */
};

struct operand {
    uint16_t maker; /* an operation */
    uint8_t output;
    uint8_t value; /* in this round, which is known only of the operands of an operation */
};

struct operation {
    enum operation_kind kind;
    unsigned count;
    struct operand operands[S_I];
    struct traced_location *cell; /* that it gives */
    const struct timer *timer;    /* whose count it gives, */
    avr_cycle_count_t cycle;      /* and when */
};

/* A register, a flag or a byte of RAM. */
struct traced_location {
    uint32_t address;
    uint8_t first_value;
    struct operand content;
};

struct loop_trace {
    const struct code *code;
    const struct timers *timers;
    avr_cycle_count_t began;
    avr_cycle_count_t steady_until; /* the cycle from which a register that it reads may change */
    bool is_refused;
    uint16_t last_count; /* the operation that filled a timer's TEMP, or 0 */

    unsigned operation_count, cell_count;
    struct operation operations[MAX_OPERATIONS];
    struct traced_location cells[MAX_CELLS];
    uint8_t cell_numbers[ADDRESS_COUNT]; /* from 1 */
};

/* The round must be all zeros at first, but for its code and its timers. */
void loop_trace_begin(struct loop_trace *round);
/* Where the CPU keeps that cell. */
uint8_t *loop_trace_storage(const struct loop_trace *round, uint32_t address);

/* For the decoder. All of these go by the CPU's state before the instruction. */

static inline struct operand constant(unsigned value)
{
    return (struct operand){0, RESULT, (uint8_t)value};
}

static inline struct operand output_of_operation(uint16_t maker, unsigned output, unsigned value)
{
    return (struct operand){maker, (uint8_t)output, (uint8_t)value};
}

/* Returns the operation, which is 0 if it has only constants to work on. */
uint16_t loop_trace_operate(struct loop_trace *round, enum operation_kind kind, unsigned count,
                            const struct operand operands[]);
void loop_trace_steer(struct loop_trace *round, struct operand operand);
/* A register or a flag. */
struct operand loop_trace_get(struct loop_trace *round, uint32_t address);
void loop_trace_set(struct loop_trace *round, uint32_t address, struct operand content);
/* Anything in the data space. */
struct operand loop_trace_load(struct loop_trace *round, uint16_t address);
void loop_trace_store(struct loop_trace *round, uint16_t address, struct operand content);
/* The same, for what may only be RAM. */
struct operand loop_trace_load_ram(struct loop_trace *round, uint16_t address);
void loop_trace_store_ram(struct loop_trace *round, uint16_t address, struct operand content);

#endif
