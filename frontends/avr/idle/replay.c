/* Computes the values of a trace anew, from what the registers and the RAM hold now. */
#include "frontends/avr/idle/loop_trace.h"

/* An OP_OTHER is not computed. Its outputs stay as they were, as long as its operands do. */
static uint8_t value_of(const struct loop_trace *trace, struct operand operand)
{
    const struct operation *producer = &trace->operations[operand.producer];
    return producer->kind == OP_CONSTANT || producer->kind == OP_OTHER
               ? operand.value
               : producer->outputs[operand.output];
}

static bool has_same_operands(const struct loop_trace *trace, const struct operation *operation)
{
    for (unsigned i = 0; i < operation->count; i++)
        if (value_of(trace, operation->operands[i]) != operation->operands[i].value)
            return false;
    return true;
}

static uint8_t renew(const struct loop_trace *trace, struct operand *operand)
{
    return operand->value = value_of(trace, *operand);
}

/* The flags are those of the AVR Instruction Set Manual. */
static void compute(const struct loop_trace *trace, struct operation *operation)
{
    const enum operation_kind kind = operation->kind;
    const unsigned left = renew(trace, &operation->operands[LEFT]);
    const unsigned right = renew(trace, &operation->operands[RIGHT]);
    const unsigned carry = renew(trace, &operation->operands[CARRY_IN]);
    const unsigned zero = renew(trace, &operation->operands[ZERO_IN]);
    const unsigned result = kind == OP_ADD        ? left + right + carry
                            : kind == OP_SUBTRACT ? left - right - carry
                            : kind == OP_AND      ? left & right
                                                  : left | right;
    /* The carry or borrow into each bit. */
    const unsigned carries = kind == OP_ADD || kind == OP_SUBTRACT ? left ^ right ^ result : 0;
    uint8_t *outputs = operation->outputs;
    outputs[RESULT] = (uint8_t)result;
    outputs[S_C] = bit(carries, 8);
    outputs[S_Z] = zero && !outputs[RESULT];
    outputs[S_N] = bit(result, 7);
    outputs[S_V] = bit(carries, 7) != bit(carries, 8);
    outputs[S_S] = outputs[S_N] != outputs[S_V];
    outputs[S_H] = bit(carries, 4);
}

static void pack_sreg(const struct loop_trace *trace, struct operation *operation)
{
    unsigned sreg = 0;
    for (unsigned i = 0; i < SREG_BITS; i++)
        sreg |= (unsigned)renew(trace, &operation->operands[i]) << i;
    operation->outputs[RESULT] = (uint8_t)sreg;
}

static bool read_count(const struct loop_trace *trace, struct operation *operation)
{
    if (operation->timer->is_unwatched)
        return false;
    const uint16_t count = timer_count_at(operation->timer, trace->began + operation->offset);
    operation->outputs[RESULT] = (uint8_t)count;
    operation->outputs[HIGH_BYTE] = (uint8_t)(count >> 8);
    return true;
}

static bool replay_operation(const struct loop_trace *trace, struct operation *operation)
{
    switch (operation->kind) {
    case OP_INITIAL:
        operation->outputs[RESULT] = operation->location->first_value =
            *loop_trace_storage(trace, operation->location->address);
        return true;
    case OP_REGISTER:
        operation->outputs[RESULT] = *loop_trace_storage(trace, operation->address);
        return true;
    case OP_TIMER_COUNT:
        return read_count(trace, operation);
    case OP_ADD:
    case OP_SUBTRACT:
    case OP_AND:
    case OP_OR:
        compute(trace, operation);
        return true;
    case OP_PACK_SREG:
        pack_sreg(trace, operation);
        return true;
    default:
        return has_same_operands(trace, operation);
    }
}

bool loop_trace_replay(struct loop_trace *trace)
{
    trace->began = trace->code->core->avr->cycle;
    for (unsigned number = 1; number < trace->operation_count; number++)
        if (!replay_operation(trace, &trace->operations[number]))
            return false;
    for (unsigned i = 0; i < trace->location_count; i++)
        renew(trace, &trace->locations[i].content);
    return true;
}
