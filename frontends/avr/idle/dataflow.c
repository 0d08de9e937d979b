/*
 * Decodes what each AVR instruction reads and writes, for the trace of a loop. It computes no
 * results and counts no cycles: simavr does that when it runs the instruction.
 */
#include "frontends/avr/idle/loop_trace.h"

enum {
    C = 1 << S_C,
    Z = 1 << S_Z,
    ZNVS = Z | 1 << S_N | 1 << S_V | 1 << S_S,
    CZNVS = C | ZNVS,
    HCZNVS = 1 << S_H | CZNVS,
    T = 1 << S_T,
    RD = 1 << RESULT,
};

/* What an ALU instruction reads beside Rd. With neither RR nor K, its second operand is 1. */
enum {
    RR = 1,
    K = 2,
    WITH_C = 4,
    WITH_Z = 8,
    WITH_T = 16,
};

struct instruction {
    struct loop_trace *trace;
    const avr_t *avr;
    unsigned word;
    const struct pattern *pattern;
};

struct pattern {
    uint16_t mask, bits;
    void (*record)(const struct instruction *instruction); /* NULL if no data flows */
    enum operation_kind kind;
    uint8_t reads, writes;
};

static unsigned rd_of(const struct instruction *at)
{
    return at->pattern->reads & K ? 16 + bits(at->word, 7, 4) : bits(at->word, 8, 4);
}

static unsigned rr_of(const struct instruction *at)
{
    return bits(at->word, 9, 9) << 4 | bits(at->word, 3, 0);
}

static struct operand flag(const struct instruction *at, unsigned index)
{
    return loop_trace_get(at->trace, FIRST_FLAG + index);
}

static void write_flags(const struct instruction *at, uint16_t producer)
{
    for (unsigned flags = at->pattern->writes & ~(unsigned)RD; flags; flags &= flags - 1) {
        const unsigned index = (unsigned)__builtin_ctz(flags);
        loop_trace_set(at->trace, FIRST_FLAG + index, output_of_operation(producer, index, 0));
    }
}

static void write_result(const struct instruction *at, unsigned target, uint16_t producer)
{
    loop_trace_set(at->trace, target, output_of_operation(producer, RESULT, 0));
}

static uint16_t operate(const struct instruction *at, enum operation_kind kind, struct operand left,
                        struct operand right, struct operand carry, struct operand zero)
{
    const struct operand operands[] = {left, right, carry, zero};
    return loop_trace_operate(at->trace, kind, ARITHMETIC_OPERANDS, operands);
}

static void compute(const struct instruction *at)
{
    const struct pattern *pattern = at->pattern;
    const unsigned reads = pattern->reads;
    /* EOR, SUB and SBC of a register with itself do not depend on it. */
    const bool cancels = (reads & RR) && rd_of(at) == rr_of(at) &&
                         (pattern->kind == OP_SUBTRACT || pattern->kind == OP_OTHER);
    const uint16_t producer =
        operate(at, pattern->kind, cancels ? constant(0) : loop_trace_get(at->trace, rd_of(at)),
                cancels      ? constant(0)
                : reads & RR ? loop_trace_get(at->trace, rr_of(at))
                : reads & K  ? constant(bits(at->word, 11, 8) << 4 | bits(at->word, 3, 0))
                             : constant(1),
                reads & WITH_C   ? flag(at, S_C)
                : reads & WITH_T ? flag(at, S_T)
                                 : constant(0),
                reads & WITH_Z ? flag(at, S_Z) : constant(1));
    write_flags(at, producer);
    if (pattern->writes & RD)
        write_result(at, rd_of(at), producer);
}

static void compute_word(const struct instruction *at)
{
    const enum operation_kind kind = at->pattern->kind;
    const unsigned rd = 24 + 2 * bits(at->word, 5, 4);
    const unsigned k = bits(at->word, 7, 6) << 4 | bits(at->word, 3, 0);
    const struct operand left = loop_trace_get(at->trace, rd);
    const unsigned result = kind == OP_ADD ? left.value + k : left.value - k;
    const uint16_t low = operate(at, kind, left, constant(k), constant(0), constant(1));
    const uint16_t high = operate(at, kind, loop_trace_get(at->trace, rd + 1), constant(0),
                                  output_of_operation(low, S_C, bit(result, 8)),
                                  output_of_operation(low, S_Z, (uint8_t)result == 0));
    write_flags(at, high);
    if (k == 0) /* avr-gcc compares a word with 0 in this way, and a counter stays a counter */
        return;
    write_result(at, rd, low);
    write_result(at, rd + 1, high);
}

static void multiply(const struct instruction *at)
{
    /* MUL, MULS, and the four that have only R16 to R23. */
    const bool is_mul = bit(at->word, 15);
    const unsigned top = bit(at->word, 8) ? 2 : 3;
    const unsigned rd = is_mul ? rd_of(at) : 16 + bits(at->word, top + 4, 4);
    const unsigned rr = is_mul ? rr_of(at) : 16 + bits(at->word, top, 0);
    const struct operand factors[] = {loop_trace_get(at->trace, rd), loop_trace_get(at->trace, rr)};
    const uint16_t producer = loop_trace_operate(at->trace, OP_OTHER, 2, factors);
    write_flags(at, producer);
    write_result(at, 0, producer);
    write_result(at, 1, producer);
}

static void load_constant(const struct instruction *at)
{
    write_result(at, rd_of(at), 0);
}

static void set_flag(const struct instruction *at)
{
    if (bits(at->word, 6, 4) != S_I)
        loop_trace_set(at->trace, FIRST_FLAG + bits(at->word, 6, 4), constant(0));
}

static void move(const struct instruction *at)
{
    loop_trace_set(at->trace, rd_of(at), loop_trace_get(at->trace, rr_of(at)));
}

static void move_word(const struct instruction *at)
{
    for (unsigned i = 0; i < 2; i++)
        loop_trace_set(at->trace, 2 * bits(at->word, 7, 4) + i,
                       loop_trace_get(at->trace, 2 * bits(at->word, 3, 0) + i));
}

static void branch(const struct instruction *at)
{
    if (bits(at->word, 2, 0) != S_I)
        loop_trace_guard(at->trace, flag(at, bits(at->word, 2, 0)));
}

/* Guards whether the AND or the difference of two bytes is 0. */
static void guard_zero(const struct instruction *at, struct operand left, struct operand right)
{
    const enum operation_kind kind = at->pattern->kind;
    const bool is_zero = kind == OP_AND ? !(left.value & right.value) : left.value == right.value;
    const uint16_t producer = operate(at, kind, left, right, constant(0), constant(1));
    loop_trace_guard(at->trace, output_of_operation(producer, S_Z, is_zero));
}

static struct operand tested_bit(const struct instruction *at)
{
    return constant(1U << bits(at->word, 2, 0));
}

static void skip_by_bit(const struct instruction *at)
{
    guard_zero(at, loop_trace_get(at->trace, rd_of(at)), tested_bit(at));
}

static void skip_if_equal(const struct instruction *at)
{
    const struct operand left = loop_trace_get(at->trace, rd_of(at));
    guard_zero(at, left, loop_trace_get(at->trace, rr_of(at)));
}

static void skip_by_port(const struct instruction *at)
{
    const struct operand port =
        loop_trace_load(at->trace, (uint16_t)AVR_IO_TO_DATA(bits(at->word, 7, 3)));
    at->trace->is_refused |= at->trace->operations[port.producer].kind == OP_TIMER_COUNT;
    guard_zero(at, port, tested_bit(at));
}

static void transfer(const struct instruction *at, bool stores, unsigned address)
{
    if (stores)
        loop_trace_store(at->trace, (uint16_t)address, loop_trace_get(at->trace, rd_of(at)));
    else
        loop_trace_set(at->trace, rd_of(at), loop_trace_load(at->trace, (uint16_t)address));
}

static void transfer_port(const struct instruction *at)
{
    transfer(at, bit(at->word, 11),
             AVR_IO_TO_DATA(bits(at->word, 10, 9) << 4 | bits(at->word, 3, 0)));
}

static void transfer_direct(const struct instruction *at)
{
    transfer(at, bit(at->word, 9), code_word(at->trace->code, at->avr->pc + 2));
}

/* Returns X, Y or Z. Guards keep it the same in each iteration, so it then counts as a constant. */
static unsigned use_pointer(const struct instruction *at, unsigned low)
{
    for (unsigned i = low; i <= low + 1; i++) {
        loop_trace_guard(at->trace, loop_trace_get(at->trace, i));
        write_result(at, i, 0);
    }
    return at->avr->data[low] | (unsigned)at->avr->data[low + 1] << 8;
}

static void transfer_displaced(const struct instruction *at)
{
    const unsigned q =
        bits(at->word, 13, 13) << 5 | bits(at->word, 11, 10) << 3 | bits(at->word, 2, 0);
    transfer(at, bit(at->word, 9), use_pointer(at, bit(at->word, 3) ? R_YL : R_ZL) + q);
}

static void transfer_indirect(const struct instruction *at)
{
    const unsigned low = bit(at->word, 2) ? R_XL : bit(at->word, 3) ? R_YL : R_ZL;
    transfer(at, bit(at->word, 9), use_pointer(at, low) - bit(at->word, 1));
}

static void load_flash(const struct instruction *at)
{
    use_pointer(at, R_ZL);
    write_result(at, at->pattern->writes ? rd_of(at) : 0, 0);
}

static uint16_t stack_at(const struct instruction *at, int offset)
{
    return (uint16_t)((int)simavr_stack_pointer(at->avr) + offset);
}

static void push(const struct instruction *at)
{
    loop_trace_store_ram(at->trace, stack_at(at, 0), loop_trace_get(at->trace, rd_of(at)));
}

static void pop(const struct instruction *at)
{
    loop_trace_set(at->trace, rd_of(at), loop_trace_load_ram(at->trace, stack_at(at, 1)));
}

static void call(const struct instruction *at)
{
    for (int i = 0; i < at->avr->address_size; i++)
        loop_trace_store_ram(at->trace, stack_at(at, -i), constant(0));
}

static void jump_indirect(const struct instruction *at)
{
    use_pointer(at, R_ZL);
    if (bit(at->word, 4) && at->avr->eind)
        loop_trace_guard(at->trace, loop_trace_load(at->trace, at->avr->eind));
    if (bit(at->word, 8))
        call(at);
}

static void return_from_call(const struct instruction *at)
{
    for (int i = 1; i <= at->avr->address_size; i++)
        loop_trace_guard(at->trace, loop_trace_load_ram(at->trace, stack_at(at, i)));
}

/*
 * The commonest come first. SBI, CBI, RETI, SLEEP, BREAK, ELPM and SPM are absent, so a loop that
 * has one is never skipped.
 */
static const struct pattern patterns[] = {
    {0xF800, 0xF000, .record = branch},                                        /* BRBS, BRBC */
    {0xFC0F, 0x9000, .record = transfer_direct},                               /* LDS, STS */
    {0xF000, 0xC000, .record = NULL},                                          /* RJMP */
    {0xFF00, 0x9700, compute_word, OP_SUBTRACT, 0, CZNVS},                     /* SBIW */
    {0xF000, 0x5000, compute, OP_SUBTRACT, K, RD | HCZNVS},                    /* SUBI */
    {0xF000, 0x4000, compute, OP_SUBTRACT, K | WITH_C | WITH_Z, RD | HCZNVS},  /* SBCI */
    {0xF000, 0xB000, .record = transfer_port},                                 /* IN, OUT */
    {0xFC00, 0x1C00, compute, OP_ADD, RR | WITH_C, RD | HCZNVS},               /* ADC */
    {0xFC00, 0x0C00, compute, OP_ADD, RR, RD | HCZNVS},                        /* ADD */
    {0xFC00, 0x0800, compute, OP_SUBTRACT, RR | WITH_C | WITH_Z, RD | HCZNVS}, /* SBC */
    {0xFC00, 0x0400, compute, OP_SUBTRACT, RR | WITH_C | WITH_Z, HCZNVS},      /* CPC */
    {0xFC00, 0x1800, compute, OP_SUBTRACT, RR, RD | HCZNVS},                   /* SUB */
    {0xFC00, 0x1400, compute, OP_SUBTRACT, RR, HCZNVS},                        /* CP */
    {0xF000, 0x3000, compute, OP_SUBTRACT, K, HCZNVS},                         /* CPI */
    {0xFC00, 0x2000, compute, OP_AND, RR, RD | ZNVS},                          /* AND */
    {0xFC00, 0x2C00, .record = move},                                          /* MOV */
    {0xFF00, 0x0100, .record = move_word},                                     /* MOVW */
    {0xF000, 0xE000, load_constant, .reads = K},                               /* LDI */
    {0xFE0F, 0x940A, compute, OP_SUBTRACT, 0, RD | ZNVS},                      /* DEC */
    {0xFD00, 0x9900, skip_by_port, .kind = OP_AND},                            /* SBIC, SBIS */
    {0xFC08, 0xFC00, skip_by_bit, .kind = OP_AND},                             /* SBRC, SBRS */
    {0xFC00, 0x1000, skip_if_equal, .kind = OP_SUBTRACT},                      /* CPSE */
    {0xD000, 0x8000, .record = transfer_displaced},                            /* LDD, STD */
    {0xFE0E, 0x940E, .record = call},                                          /* CALL */
    {0xF000, 0xD000, .record = call},                                          /* RCALL */
    {0xFFFF, 0x9508, .record = return_from_call},                              /* RET */
    {0xFE0F, 0x920F, .record = push},                                          /* PUSH */
    {0xFE0F, 0x900F, .record = pop},                                           /* POP */
    {0xFF0F, 0x9408, .record = set_flag},                                      /* BSET, BCLR */
    {0xFFFF, 0x0000, .record = NULL},                                          /* NOP */
    {0xFF00, 0x9600, compute_word, OP_ADD, 0, CZNVS},                          /* ADIW */
    {0xFE0F, 0x9403, compute, OP_ADD, 0, RD | ZNVS},                           /* INC */
    {0xF000, 0x7000, compute, OP_AND, K, RD | ZNVS},                           /* ANDI */
    {0xFC00, 0x2800, compute, OP_OR, RR, RD | ZNVS},                           /* OR */
    {0xF000, 0x6000, compute, OP_OR, K, RD | ZNVS},                            /* ORI */
    {0xFC00, 0x2400, compute, OP_OTHER, RR, RD | ZNVS},                        /* EOR */
    {0xFE0F, 0x9400, compute, OP_OTHER, 0, RD | CZNVS},                        /* COM */
    {0xFE0F, 0x9401, compute, OP_OTHER, 0, RD | HCZNVS},                       /* NEG */
    {0xFE0F, 0x9402, compute, OP_OTHER, 0, RD},                                /* SWAP */
    {0xFE0F, 0x9405, compute, OP_OTHER, 0, RD | CZNVS},                        /* ASR */
    {0xFE0F, 0x9406, compute, OP_OTHER, 0, RD | CZNVS},                        /* LSR */
    {0xFE0F, 0x9407, compute, OP_OTHER, WITH_C, RD | CZNVS},                   /* ROR */
    {0xFE08, 0xFA00, compute, OP_OTHER, 0, T},                                 /* BST */
    {0xFE08, 0xF800, compute, OP_OTHER, WITH_T, RD},                           /* BLD */
    {0xFC00, 0x9C00, multiply, .writes = C | Z},                               /* MUL */
    {0xFE00, 0x0200, multiply, .writes = C | Z},                               /* MULS to FMULSU */
    {0xFC0F, 0x900C, .record = transfer_indirect},                             /* LD and ST by X */
    {0xFC0F, 0x900D, .record = transfer_indirect},                             /* by X+ */
    {0xFC0F, 0x900E, .record = transfer_indirect},                             /* by -X */
    {0xFC07, 0x9001, .record = transfer_indirect},                             /* by Y+ and Z+ */
    {0xFC07, 0x9002, .record = transfer_indirect},                             /* by -Y and -Z */
    {0xFE0E, 0x9004, load_flash, .writes = RD},                                /* LPM Rd */
    {0xFFFF, 0x95C8, .record = load_flash},                                    /* LPM */
    {0xFE0E, 0x940C, .record = NULL},                                          /* JMP */
    {0xFEEF, 0x9409, .record = jump_indirect},                                 /* IJMP to EICALL */
    /* WDR. Only the last one matters to the watchdog, and the last iteration is never skipped. */
    {0xFFFF, 0x95A8, .record = NULL},
};

void dataflow_record(struct loop_trace *trace)
{
    const avr_t *avr = trace->code->core->avr;
    const unsigned word = code_word(trace->code, avr->pc);
    /* Each pass through address 0 counts as a restart. */
    trace->is_refused |= avr->pc == 0;
    trace->allows_interrupts |= avr->sreg[S_I];
    for (const struct pattern *at = patterns; at < patterns + COUNT_OF(patterns); at++) {
        if ((word & at->mask) == at->bits) {
            if (at->record)
                at->record(&(struct instruction){trace, avr, word, at});
            return;
        }
    }
    trace->is_refused = true;
}
