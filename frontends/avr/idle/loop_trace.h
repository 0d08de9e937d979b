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
 *
 * A trace also holds the values that its iteration had. When the CPU comes back to the loop, as
 * after an interrupt, a replay computes those of the coming iteration, at a fraction of the cost of
 * tracing it.
 */
#ifndef FRONTENDS_AVR_IDLE_LOOP_TRACE_H
#define FRONTENDS_AVR_IDLE_LOOP_TRACE_H

#include "frontends/avr/cpu/code.h"
#include "frontends/avr/peripherals/timer.h"

enum {
    MAX_OPERATIONS = 512,
    MAX_LOCATIONS = 128,
    SREG_BITS = 8,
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
    OP_CONSTANT,    /* operation 0: any constant */
    OP_INITIAL,     /* what a location held when the iteration began */
    OP_REGISTER,    /* an I/O register that is read as plain memory */
    OP_TIMER_COUNT, /* TCNTn */
    OP_ADD,
    OP_SUBTRACT,
    OP_AND,
    OP_OR,
    OP_PACK_SREG, /* from its eight flags */
    OP_OTHER,     /* its outputs are taken as unknown */
    OP_GUARD,     /* a branch, an address or the I flag depends on its operand */
};

struct operand {
    uint16_t producer; /* the index of an operation */
    uint8_t output;
    uint8_t value; /* valid in an operation's operands, and everywhere once the trace has ended */
};

struct operation {
    enum operation_kind kind;
    unsigned count;
    struct operand operands[SREG_BITS];
    uint8_t outputs[OUTPUT_COUNT];    /* valid only during a replay */
    uint16_t address;                 /* of an OP_REGISTER */
    struct traced_location *location; /* of an OP_INITIAL */
    const struct timer *timer;        /* of an OP_TIMER_COUNT */
    avr_cycle_count_t offset;         /* the cycle of the iteration at which the timer is read */
};

/* A register, a flag or a byte of RAM. */
struct traced_location {
    uint32_t address;
    uint8_t first_value;
    struct operand content;
};

/* What each iteration begins with, and takes as constant. */
struct loop_head {
    uint32_t pc;
    unsigned stack_pointer;
    bool has_interrupts_on;
    uint64_t code_revision;
};

struct loop_trace {
    const struct code *code;
    const struct timers *timers;
    struct loop_head head;
    avr_cycle_count_t began, cycles; /* of the iteration */
    avr_cycle_count_t steady_until;  /* from this cycle, an I/O register that was read may change */
    bool is_refused;
    bool allows_interrupts; /* the I flag is set at some time */
    bool reads_register;    /* as an OP_REGISTER */
    bool calls_peripheral;  /* for the value of a register, which is then taken as a constant */
    uint16_t last_count;    /* the operation that filled a timer's TEMP, or 0 */

    unsigned operation_count, location_count;
    struct operation operations[MAX_OPERATIONS];
    struct traced_location locations[MAX_LOCATIONS];
    uint8_t location_numbers[ADDRESS_COUNT]; /* by address: 1 + the index, or 0 */
};

/* Before the first call, zero the trace and set its `code` and `timers`. */
void loop_trace_begin(struct loop_trace *trace);
/* Adds the instruction that the CPU is about to run, or marks the trace as refused. */
void dataflow_record(struct loop_trace *trace);
/* Whether the CPU is at the head of the traced loop. */
bool loop_trace_is_at_head(const struct loop_trace *trace);
/* Call when it has come back there. */
void loop_trace_end(struct loop_trace *trace);
/*
 * Call at the head. Makes an ended trace that of the coming iteration, which must end by the next
 * event. False if that takes another path, or if only running it can tell; the trace may then be
 * replayed again later.
 */
bool loop_trace_replay(struct loop_trace *trace);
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
