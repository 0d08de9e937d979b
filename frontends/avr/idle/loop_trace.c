#include "frontends/avr/idle/loop_trace.h"

static avr_t *avr_of(const struct loop_trace *round)
{
    return round->code->core->avr;
}

void loop_trace_begin(struct loop_trace *round)
{
    while (round->cell_count > 0)
        round->cell_numbers[round->cells[--round->cell_count].address] = 0;
    round->operation_count = 1;
    round->last_count = 0;
    round->is_refused = false;
    round->began = avr_of(round)->cycle;
    round->steady_until = NO_CYCLE;
}

uint8_t *loop_trace_storage(const struct loop_trace *round, uint32_t address)
{
    avr_t *avr = avr_of(round);
    return address < FIRST_FLAG ? &avr->data[address] : &avr->sreg[address - FIRST_FLAG];
}

static struct operand refuse(struct loop_trace *round)
{
    round->is_refused = true;
    return constant(0);
}

/* A round that has too many is refused, so it does not matter that the last is overwritten. */
static uint16_t add_operation(struct loop_trace *round, enum operation_kind kind)
{
    round->is_refused |= round->operation_count == MAX_OPERATIONS;
    round->operation_count += round->operation_count < MAX_OPERATIONS;
    struct operation *operation = &round->operations[round->operation_count - 1];
    operation->kind = kind;
    operation->count = 0;
    return (uint16_t)(round->operation_count - 1);
}

uint16_t loop_trace_operate(struct loop_trace *round, enum operation_kind kind, unsigned count,
                            const struct operand operands[])
{
    unsigned makers = 0;
    for (unsigned i = 0; i < count; i++)
        makers |= operands[i].maker;
    if (!makers)
        return 0;
    const uint16_t number = add_operation(round, kind);
    round->operations[number].count = count;
    for (unsigned i = 0; i < count; i++)
        round->operations[number].operands[i] = operands[i];
    return number;
}

void loop_trace_steer(struct loop_trace *round, struct operand operand)
{
    loop_trace_operate(round, STEERS, 1, &operand);
}

static struct traced_location *cell_at(struct loop_trace *round, uint32_t address)
{
    if (round->cell_numbers[address])
        return &round->cells[round->cell_numbers[address] - 1];
    if (round->cell_count == MAX_CELLS)
        return refuse(round), round->cells;
    struct traced_location *cell = &round->cells[round->cell_count++];
    round->cell_numbers[address] = (uint8_t)round->cell_count;
    cell->address = address;
    return cell;
}

struct operand loop_trace_get(struct loop_trace *round, uint32_t address)
{
    const bool is_new = !round->cell_numbers[address];
    const uint8_t value = *loop_trace_storage(round, address);
    struct traced_location *cell = cell_at(round, address);
    if (is_new) {
        cell->first_value = value;
        cell->content = output_of_operation(add_operation(round, GIVES_CELL), RESULT, value);
        round->operations[cell->content.maker].cell = cell;
    }
    return output_of_operation(cell->content.maker, cell->content.output, value);
}

void loop_trace_set(struct loop_trace *round, uint32_t address, struct operand content)
{
    cell_at(round, address)->content = content;
}

static bool is_ram(const avr_t *avr, uint16_t address)
{
    return address > avr->ioend && address <= avr->ramend &&
           (address >= AVR_IO_TO_DATA(MAX_IOs) ||
            !(avr->io[AVR_DATA_TO_IO(address)].r.c || avr->io[AVR_DATA_TO_IO(address)].w.c));
}

struct operand loop_trace_load_ram(struct loop_trace *round, uint16_t address)
{
    return is_ram(avr_of(round), address) ? loop_trace_get(round, address) : refuse(round);
}

void loop_trace_store_ram(struct loop_trace *round, uint16_t address, struct operand content)
{
    if (is_ram(avr_of(round), address))
        loop_trace_set(round, address, content);
    else
        refuse(round);
}

static struct operand load_count(struct loop_trace *round, uint16_t address)
{
    const struct timers *timers = round->timers;
    for (const struct timer *timer = timers->list; timer < timers->list + timers->count; timer++) {
        if (address == timer->registers->r_tcnth && round->last_count &&
            round->operations[round->last_count].timer == timer)
            return output_of_operation(round->last_count, HIGH_BYTE, 0);
        if (address != timer->registers->r_tcnt)
            continue;
        round->last_count = add_operation(round, GIVES_COUNT);
        round->operations[round->last_count].timer = timer;
        round->operations[round->last_count].cycle = avr_of(round)->cycle;
        return output_of_operation(round->last_count, RESULT, 0);
    }
    return refuse(round);
}

static struct operand load_sreg(struct loop_trace *round)
{
    struct operand flags[S_I];
    for (unsigned i = 0; i < S_I; i++)
        flags[i] = loop_trace_get(round, FIRST_FLAG + i);
    return output_of_operation(loop_trace_operate(round, PACKS_SREG, S_I, flags), RESULT, 0);
}

struct operand loop_trace_load(struct loop_trace *round, uint16_t address)
{
    const struct avr_core *core = round->code->core;
    if (address == R_SREG)
        return load_sreg(round);
    if (address > core->avr->ioend || address < AVR_IO_TO_DATA(0) ||
        address >= AVR_IO_TO_DATA(MAX_IOs))
        return loop_trace_load_ram(round, address);
    const avr_cycle_count_t until = registers_steady_until(&core->registers, address);
    if (until == 0)
        return load_count(round, address);
    round->steady_until = until < round->steady_until ? until : round->steady_until;
    return constant(0);
}

/* An SREG that was saved in this round may differ from one round to the next, but not in I. */
static void store_sreg(struct loop_trace *round, struct operand content)
{
    const struct operation *maker = &round->operations[content.maker];
    const bool was_saved = maker->kind == PACKS_SREG;
    if (!was_saved)
        loop_trace_steer(round, content);
    for (unsigned i = 0; i < S_I; i++)
        loop_trace_set(round, FIRST_FLAG + i, was_saved ? maker->operands[i] : constant(0));
}

void loop_trace_store(struct loop_trace *round, uint16_t address, struct operand content)
{
    if (address == R_SREG)
        store_sreg(round, content);
    else if (address == R_SPL || address == R_SPH)
        loop_trace_steer(round, content);
    else
        loop_trace_store_ram(round, address, content);
}
