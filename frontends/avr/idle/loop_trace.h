/*
 * The data flow of one iteration of a loop, recorded while simavr runs it.
 *
 * The trace is a list of operations in the order of execution. Each operand names the operation
 * that produced it. Registers, flags and bytes of RAM are "locations": the first read of one adds
 * an OP_INITIAL, and a write records which operand it now holds. Wherever a value decides a branch,
 * an address or the I flag, an OP_GUARD is added. A later iteration takes the same path if each
 * guard sees the same value as in this one.
 *
 * The trace is refused if the iteration has any effect that this cannot describe: a write to a
 * peripheral, or a read with a side effect.
 */
#ifndef FRONTENDS_AVR_IDLE_LOOP_TRACE_H
#define FRONTENDS_AVR_IDLE_LOOP_TRACE_H

#include "frontends/avr/cpu/code.h"
#include "frontends/avr/peripherals/timer.h"

enum {
    MAX_OPERATIONS = 512,
    MAX_LOCATIONS = 128,
    /* The flags of SREG are locations too, with addresses after the data space. */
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
    ZERO_IN, /* Z is set only if this is 1, as in SBC and CPC */
    ARITHMETIC_OPERANDS,
};

enum operation_kind {
    OP_CONSTANT,    /* operation 0: any constant, or a steady I/O register */
    OP_INITIAL,     /* what a location held when the iteration began */
    OP_TIMER_COUNT, /* TCNTn */
    OP_ADD,
    OP_SUBTRACT,
    OP_AND,
    OP_OR,
    OP_PACK_SREG, /* from its flags */
    OP_OTHER,     /* its outputs are taken as unknown */
    OP_GUARD,     /* a branch, an address or the I flag depends on its operand */
};

struct operand {
    uint16_t producer; /* the index of an operation */
    uint8_t output;
    uint8_t value; /* in the traced iteration; valid only in an operation's operands */
};

struct operation {
    enum operation_kind kind;
    unsigned count;
    struct operand operands[S_I];
    struct traced_location *location; /* of an OP_INITIAL */
    const struct timer *timer;        /* of an OP_TIMER_COUNT */
    avr_cycle_count_t cycle;          /* at which the timer was read */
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
    avr_cycle_count_t steady_until; /* from this cycle, an I/O register that was read may change */
    bool is_refused;
    uint16_t last_count; /* the operation that filled a timer's TEMP, or 0 */

    unsigned operation_count, location_count;
    struct operation operations[MAX_OPERATIONS];
    struct traced_location locations[MAX_LOCATIONS];
    uint8_t location_numbers[ADDRESS_COUNT]; /* by address: 1 + the index, or 0 */
};

/* Before the first call, zero the trace and set its `code` and `timers`. */
void loop_trace_begin(struct loop_trace *trace);
/* Adds the instruction that the CPU is about to run, or marks the trace as refused. */
void dataflow_record(struct loop_trace *trace);
/* Where simavr keeps the value of that location. */
uint8_t *loop_trace_storage(const struct loop_trace *trace, uint32_t address);

/* For dataflow.c, which calls them before simavr runs the instruction. */

static inline struct operand constant(unsigned value)
{
    return (struct operand){0, RESULT, (uint8_t)value};
}

static inline struct operand output_of_operation(uint16_t producer, unsigned output, unsigned value)
{
    return (struct operand){producer, (uint8_t)output, (uint8_t)value};
}

/* Adds an operation and returns its index. If all operands are constants, it only returns 0. */
uint16_t loop_trace_operate(struct loop_trace *trace, enum operation_kind kind, unsigned count,
                            const struct operand operands[]);
void loop_trace_guard(struct loop_trace *trace, struct operand operand);
/* A register or a flag. */
struct operand loop_trace_get(struct loop_trace *trace, uint32_t address);
void loop_trace_set(struct loop_trace *trace, uint32_t address, struct operand content);
/* Anything in the data space. */
struct operand loop_trace_load(struct loop_trace *trace, uint16_t address);
void loop_trace_store(struct loop_trace *trace, uint16_t address, struct operand content);
/* The same, for what may only be RAM. */
struct operand loop_trace_load_ram(struct loop_trace *trace, uint16_t address);
void loop_trace_store_ram(struct loop_trace *trace, uint16_t address, struct operand content);

#endif
