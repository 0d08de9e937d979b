#include "frontends/avr/idle/loop_trace.h"

static avr_t *avr_of(const struct loop_trace *trace)
{
    return trace->code->core->avr;
}

void loop_trace_begin(struct loop_trace *trace)
{
    const avr_t *avr = avr_of(trace);
    while (trace->location_count > 0)
        trace->location_numbers[trace->locations[--trace->location_count].address] = 0;
    trace->operation_count = 1;
    trace->last_count = 0;
    trace->is_refused = trace->allows_interrupts = false;
    trace->reads_register = trace->calls_peripheral = false;
    trace->head = (struct loop_head){avr->pc, simavr_stack_pointer(avr), avr->sreg[S_I],
                                     trace->code->revision};
    trace->began = avr->cycle;
    trace->steady_until = NO_CYCLE;
}

bool loop_trace_is_at_head(const struct loop_trace *trace)
{
    const avr_t *avr = avr_of(trace);
    const struct loop_head *head = &trace->head;
    return avr->pc == head->pc && simavr_stack_pointer(avr) == head->stack_pointer &&
           avr->sreg[S_I] == head->has_interrupts_on &&
           trace->code->revision == head->code_revision;
}

void loop_trace_end(struct loop_trace *trace)
{
    trace->cycles = avr_of(trace)->cycle - trace->began;
    for (unsigned i = 0; i < trace->location_count; i++)
        trace->locations[i].content.value = *loop_trace_storage(trace, trace->locations[i].address);
}

uint8_t *loop_trace_storage(const struct loop_trace *trace, uint32_t address)
{
    avr_t *avr = avr_of(trace);
    return address < FIRST_FLAG ? &avr->data[address] : &avr->sreg[address - FIRST_FLAG];
}

static struct operand refuse(struct loop_trace *trace)
{
    trace->is_refused = true;
    return constant(0);
}

/* A trace that overflows is refused, so its last operation may be overwritten. */
static uint16_t add_operation(struct loop_trace *trace, enum operation_kind kind)
{
    trace->is_refused |= trace->operation_count == MAX_OPERATIONS;
    trace->operation_count += trace->operation_count < MAX_OPERATIONS;
    struct operation *operation = &trace->operations[trace->operation_count - 1];
    operation->kind = kind;
    operation->count = 0;
    return (uint16_t)(trace->operation_count - 1);
}

uint16_t loop_trace_operate(struct loop_trace *trace, enum operation_kind kind, unsigned count,
                            const struct operand operands[])
{
    unsigned producers = 0;
    for (unsigned i = 0; i < count; i++)
        producers |= operands[i].producer;
    if (!producers)
        return 0;
    const uint16_t number = add_operation(trace, kind);
    trace->operations[number].count = count;
    for (unsigned i = 0; i < count; i++)
        trace->operations[number].operands[i] = operands[i];
    return number;
}

void loop_trace_guard(struct loop_trace *trace, struct operand operand)
{
    loop_trace_operate(trace, OP_GUARD, 1, &operand);
}

static struct traced_location *location_at(struct loop_trace *trace, uint32_t address)
{
    if (trace->location_numbers[address])
        return &trace->locations[trace->location_numbers[address] - 1];
    if (trace->location_count == MAX_LOCATIONS)
        return refuse(trace), trace->locations;
    struct traced_location *location = &trace->locations[trace->location_count++];
    trace->location_numbers[address] = (uint8_t)trace->location_count;
    location->address = address;
    return location;
}

struct operand loop_trace_get(struct loop_trace *trace, uint32_t address)
{
    const bool is_new = !trace->location_numbers[address];
    const uint8_t value = *loop_trace_storage(trace, address);
    struct traced_location *location = location_at(trace, address);
    if (is_new) {
        location->first_value = value;
        location->content = output_of_operation(add_operation(trace, OP_INITIAL), RESULT, value);
        trace->operations[location->content.producer].location = location;
    }
    return output_of_operation(location->content.producer, location->content.output, value);
}

void loop_trace_set(struct loop_trace *trace, uint32_t address, struct operand content)
{
    location_at(trace, address)->content = content;
}

static bool is_ram(const avr_t *avr, uint16_t address)
{
    return address > avr->ioend && address <= avr->ramend &&
           (address >= AVR_IO_TO_DATA(MAX_IOs) ||
            !(avr->io[AVR_DATA_TO_IO(address)].r.c || avr->io[AVR_DATA_TO_IO(address)].w.c));
}

struct operand loop_trace_load_ram(struct loop_trace *trace, uint16_t address)
{
    return is_ram(avr_of(trace), address) ? loop_trace_get(trace, address) : refuse(trace);
}

void loop_trace_store_ram(struct loop_trace *trace, uint16_t address, struct operand content)
{
    if (is_ram(avr_of(trace), address))
        loop_trace_set(trace, address, content);
    else
        refuse(trace);
}

static struct operand load_count(struct loop_trace *trace, uint16_t address)
{
    const struct timers *timers = trace->timers;
    for (const struct timer *timer = timers->list; timer < timers->list + timers->count; timer++) {
        if (address == timer->registers->r_tcnth && trace->last_count &&
            trace->operations[trace->last_count].timer == timer)
            return output_of_operation(trace->last_count, HIGH_BYTE, 0);
        if (address != timer->registers->r_tcnt)
            continue;
        trace->last_count = add_operation(trace, OP_TIMER_COUNT);
        trace->operations[trace->last_count].timer = timer;
        trace->operations[trace->last_count].offset = avr_of(trace)->cycle - trace->began;
        return output_of_operation(trace->last_count, RESULT, 0);
    }
    return refuse(trace);
}

static struct operand load_sreg(struct loop_trace *trace)
{
    struct operand flags[SREG_BITS];
    for (unsigned i = 0; i < S_I; i++)
        flags[i] = loop_trace_get(trace, FIRST_FLAG + i);
    flags[S_I] = constant(avr_of(trace)->sreg[S_I]);
    return output_of_operation(loop_trace_operate(trace, OP_PACK_SREG, SREG_BITS, flags), RESULT,
                               0);
}

static struct operand load_register(struct loop_trace *trace, uint16_t address)
{
    const uint16_t number = add_operation(trace, OP_REGISTER);
    trace->operations[number].address = address;
    trace->reads_register = true;
    return output_of_operation(number, RESULT, avr_of(trace)->data[address]);
}

struct operand loop_trace_load(struct loop_trace *trace, uint16_t address)
{
    const struct avr_core *core = trace->code->core;
    if (address == R_SREG)
        return load_sreg(trace);
    /* It follows from the head and the path. */
    if (address == R_SPL || address == R_SPH)
        return constant(0);
    if (address > core->avr->ioend || address < AVR_IO_TO_DATA(0) ||
        address >= AVR_IO_TO_DATA(MAX_IOs))
        return loop_trace_load_ram(trace, address);
    if (registers_read_as_stored(&core->registers, address))
        return load_register(trace, address);
    const avr_cycle_count_t until = registers_steady_until(&core->registers, address);
    if (until == 0)
        return load_count(trace, address);
    trace->calls_peripheral = true;
    trace->steady_until = until < trace->steady_until ? until : trace->steady_until;
    return constant(0);
}

/*
 * The flags of an SREG that was saved in this iteration may vary, but its I flag cannot. Any other
 * value needs a guard.
 */
static void store_sreg(struct loop_trace *trace, struct operand content)
{
    const struct operation *producer = &trace->operations[content.producer];
    const bool was_saved = producer->kind == OP_PACK_SREG;
    if (!was_saved)
        loop_trace_guard(trace, content);
    for (unsigned i = 0; i < S_I; i++)
        loop_trace_set(trace, FIRST_FLAG + i, was_saved ? producer->operands[i] : constant(0));
}

void loop_trace_store(struct loop_trace *trace, uint16_t address, struct operand content)
{
    if (address == R_SREG)
        store_sreg(trace, content);
    else if (address == R_SPL || address == R_SPH)
        loop_trace_guard(trace, content);
    else
        loop_trace_store_ram(trace, address, content);
}
