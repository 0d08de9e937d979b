#include "frontends/avr/idle/dataflow.h"

enum {
    C = 1 << S_C,
    Z = 1 << S_Z,
    ZNVS = Z | 1 << S_N | 1 << S_V | 1 << S_S,
    CZNVS = C | ZNVS,
    HCZNVS = 1 << S_H | CZNVS,
    T = 1 << S_T,
    RD = 1 << RESULT,
};

/* What an instruction of the ALU takes beside Rd. With none of the first two, that is a 1. */
enum {
    RR = 1,
    K = 2,
    WITH_C = 4,
    WITH_Z = 8,
    WITH_T = 16,
};

struct instruction {
    struct loop_trace *round;
    const avr_t *avr;
    unsigned word;
    const struct pattern *pattern;
};

struct pattern {
    uint16_t mask, bits;
    void (*note)(const struct instruction *instruction);
    enum operation_kind kind;
    uint8_t takes, gives;
};

static unsigned rd_of(const struct instruction *at)
{
    return at->pattern->takes & K ? 16 + bits(at->word, 7, 4) : bits(at->word, 8, 4);
}

static unsigned rr_of(const struct instruction *at)
{
    return bits(at->word, 9, 9) << 4 | bits(at->word, 3, 0);
}

static struct operand flag(const struct instruction *at, unsigned index)
{
    return loop_trace_get(at->round, FIRST_FLAG + index);
}

static void give_flags(const struct instruction *at, uint16_t maker)
{
    for (unsigned flags = at->pattern->gives & ~(unsigned)RD; flags; flags &= flags - 1) {
        const unsigned index = (unsigned)__builtin_ctz(flags);
        loop_trace_set(at->round, FIRST_FLAG + index, output_of_operation(maker, index, 0));
    }
}

static void give_result(const struct instruction *at, unsigned target, uint16_t maker)
{
    loop_trace_set(at->round, target, output_of_operation(maker, RESULT, 0));
}

static uint16_t operate(const struct instruction *at, enum operation_kind kind, struct operand left,
                        struct operand right, struct operand carry, struct operand zero)
{
    const struct operand operands[] = {left, right, carry, zero};
    return loop_trace_operate(at->round, kind, ARITHMETIC_OPERANDS, operands);
}

static void compute(const struct instruction *at)
{
    const struct pattern *pattern = at->pattern;
    const unsigned takes = pattern->takes;
    /* EOR, SUB and SBC of a register with itself do not depend on it. */
    const bool cancels = (takes & RR) && rd_of(at) == rr_of(at) &&
                         (pattern->kind == SUBTRACTS || pattern->kind == DOES_OTHER);
    const uint16_t maker =
        operate(at, pattern->kind, cancels ? constant(0) : loop_trace_get(at->round, rd_of(at)),
                cancels      ? constant(0)
                : takes & RR ? loop_trace_get(at->round, rr_of(at))
                : takes & K  ? constant(bits(at->word, 11, 8) << 4 | bits(at->word, 3, 0))
                             : constant(1),
                takes & WITH_C   ? flag(at, S_C)
                : takes & WITH_T ? flag(at, S_T)
                                 : constant(0),
                takes & WITH_Z ? flag(at, S_Z) : constant(1));
    give_flags(at, maker);
    if (pattern->gives & RD)
        give_result(at, rd_of(at), maker);
}

static void compute_word(const struct instruction *at)
{
    const enum operation_kind kind = at->pattern->kind;
    const unsigned rd = 24 + 2 * bits(at->word, 5, 4);
    const unsigned k = bits(at->word, 7, 6) << 4 | bits(at->word, 3, 0);
    const struct operand left = loop_trace_get(at->round, rd);
    const unsigned result = kind == ADDS ? left.value + k : left.value - k;
    const uint16_t low = operate(at, kind, left, constant(k), constant(0), constant(1));
    const uint16_t high = operate(at, kind, loop_trace_get(at->round, rd + 1), constant(0),
                                  output_of_operation(low, S_C, bit(result, 8)),
                                  output_of_operation(low, S_Z, (uint8_t)result == 0));
    give_flags(at, high);
    give_result(at, rd, low);
    give_result(at, rd + 1, high);
}

static void multiply(const struct instruction *at)
{
    /* MUL, MULS, and the four that have only R16 to R23. */
    const bool is_mul = bit(at->word, 15);
    const unsigned top = bit(at->word, 8) ? 2 : 3;
    const unsigned rd = is_mul ? rd_of(at) : 16 + bits(at->word, top + 4, 4);
    const unsigned rr = is_mul ? rr_of(at) : 16 + bits(at->word, top, 0);
    const struct operand factors[] = {loop_trace_get(at->round, rd), loop_trace_get(at->round, rr)};
    const uint16_t maker = loop_trace_operate(at->round, DOES_OTHER, 2, factors);
    give_flags(at, maker);
    give_result(at, 0, maker);
    give_result(at, 1, maker);
}

static void load_constant(const struct instruction *at)
{
    give_result(at, rd_of(at), 0);
}

static void set_flag(const struct instruction *at)
{
    if (bits(at->word, 6, 4) != S_I)
        loop_trace_set(at->round, FIRST_FLAG + bits(at->word, 6, 4), constant(0));
}

static void move(const struct instruction *at)
{
    loop_trace_set(at->round, rd_of(at), loop_trace_get(at->round, rr_of(at)));
}

static void move_word(const struct instruction *at)
{
    for (unsigned i = 0; i < 2; i++)
        loop_trace_set(at->round, 2 * bits(at->word, 7, 4) + i,
                       loop_trace_get(at->round, 2 * bits(at->word, 3, 0) + i));
}

static void branch(const struct instruction *at)
{
    if (bits(at->word, 2, 0) != S_I)
        loop_trace_steer(at->round, flag(at, bits(at->word, 2, 0)));
}

static void skip_by_register(const struct instruction *at)
{
    const enum operation_kind kind = at->pattern->kind;
    const struct operand left = loop_trace_get(at->round, rd_of(at));
    const struct operand right =
        kind == ANDS ? constant(1U << bits(at->word, 2, 0)) : loop_trace_get(at->round, rr_of(at));
    const bool is_zero = kind == ANDS ? !(left.value & right.value) : left.value == right.value;
    const uint16_t maker = operate(at, kind, left, right, constant(0), constant(1));
    loop_trace_steer(at->round, output_of_operation(maker, S_Z, is_zero));
}

static void skip_by_port(const struct instruction *at)
{
    const struct operand port =
        loop_trace_load(at->round, (uint16_t)AVR_IO_TO_DATA(bits(at->word, 7, 3)));
    at->round->is_refused |= port.maker != 0;
}

static void transfer(const struct instruction *at, bool stores, unsigned address)
{
    if (stores)
        loop_trace_store(at->round, (uint16_t)address, loop_trace_get(at->round, rd_of(at)));
    else
        loop_trace_set(at->round, rd_of(at), loop_trace_load(at->round, (uint16_t)address));
}

static void transfer_port(const struct instruction *at)
{
    transfer(at, bit(at->word, 11),
             AVR_IO_TO_DATA(bits(at->word, 10, 9) << 4 | bits(at->word, 3, 0)));
}

static void transfer_direct(const struct instruction *at)
{
    transfer(at, bit(at->word, 9), code_word(at->round->code, at->avr->pc + 2));
}

/* It has to be the same in each round, and so is as good as a constant from here on. */
static unsigned use_pointer(const struct instruction *at, unsigned low)
{
    for (unsigned i = low; i <= low + 1; i++) {
        loop_trace_steer(at->round, loop_trace_get(at->round, i));
        give_result(at, i, 0);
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
    give_result(at, at->pattern->gives ? rd_of(at) : 0, 0);
}

static uint16_t stack_at(const struct instruction *at, int offset)
{
    return (uint16_t)((int)simavr_stack_pointer(at->avr) + offset);
}

static void push(const struct instruction *at)
{
    loop_trace_store_ram(at->round, stack_at(at, 0), loop_trace_get(at->round, rd_of(at)));
}

static void pop(const struct instruction *at)
{
    loop_trace_set(at->round, rd_of(at), loop_trace_load_ram(at->round, stack_at(at, 1)));
}

static void call(const struct instruction *at)
{
    for (int i = 0; i < at->avr->address_size; i++)
        loop_trace_store_ram(at->round, stack_at(at, -i), constant(0));
}

static void go_indirect(const struct instruction *at)
{
    use_pointer(at, R_ZL);
    if (bit(at->word, 8))
        call(at);
}

static void go_back(const struct instruction *at)
{
    for (int i = 1; i <= at->avr->address_size; i++)
        loop_trace_steer(at->round, loop_trace_load_ram(at->round, stack_at(at, i)));
}

static void pass(const struct instruction *at)
{
    (void)at;
}

/* The commonest come first. Left out are SBI, CBI, RETI, SLEEP, BREAK, ELPM and SPM. */
static const struct pattern patterns[] = {
    {0xF800, 0xF000, .note = branch},                                        /* BRBS, BRBC */
    {0xFC0F, 0x9000, .note = transfer_direct},                               /* LDS, STS */
    {0xF000, 0xC000, .note = pass},                                          /* RJMP */
    {0xFF00, 0x9700, compute_word, SUBTRACTS, 0, CZNVS},                     /* SBIW */
    {0xF000, 0x5000, compute, SUBTRACTS, K, RD | HCZNVS},                    /* SUBI */
    {0xF000, 0x4000, compute, SUBTRACTS, K | WITH_C | WITH_Z, RD | HCZNVS},  /* SBCI */
    {0xF000, 0xB000, .note = transfer_port},                                 /* IN, OUT */
    {0xFC00, 0x1C00, compute, ADDS, RR | WITH_C, RD | HCZNVS},               /* ADC */
    {0xFC00, 0x0C00, compute, ADDS, RR, RD | HCZNVS},                        /* ADD */
    {0xFC00, 0x0800, compute, SUBTRACTS, RR | WITH_C | WITH_Z, RD | HCZNVS}, /* SBC */
    {0xFC00, 0x0400, compute, SUBTRACTS, RR | WITH_C | WITH_Z, HCZNVS},      /* CPC */
    {0xFC00, 0x1800, compute, SUBTRACTS, RR, RD | HCZNVS},                   /* SUB */
    {0xFC00, 0x1400, compute, SUBTRACTS, RR, HCZNVS},                        /* CP */
    {0xF000, 0x3000, compute, SUBTRACTS, K, HCZNVS},                         /* CPI */
    {0xFC00, 0x2000, compute, ANDS, RR, RD | ZNVS},                          /* AND */
    {0xFC00, 0x2C00, .note = move},                                          /* MOV */
    {0xFF00, 0x0100, .note = move_word},                                     /* MOVW */
    {0xF000, 0xE000, load_constant, .takes = K},                             /* LDI */
    {0xFE0F, 0x940A, compute, SUBTRACTS, 0, RD | ZNVS},                      /* DEC */
    {0xFD00, 0x9900, .note = skip_by_port},                                  /* SBIC, SBIS */
    {0xFC08, 0xFC00, skip_by_register, .kind = ANDS},                        /* SBRC, SBRS */
    {0xFC00, 0x1000, skip_by_register, .kind = SUBTRACTS},                   /* CPSE */
    {0xD000, 0x8000, .note = transfer_displaced},                            /* LDD, STD */
    {0xFE0E, 0x940E, .note = call},                                          /* CALL */
    {0xF000, 0xD000, .note = call},                                          /* RCALL */
    {0xFFFF, 0x9508, .note = go_back},                                       /* RET */
    {0xFE0F, 0x920F, .note = push},                                          /* PUSH */
    {0xFE0F, 0x900F, .note = pop},                                           /* POP */
    {0xFF0F, 0x9408, .note = set_flag},                                      /* BSET, BCLR */
    {0xFFFF, 0x0000, .note = pass},                                          /* NOP */
    {0xFF00, 0x9600, compute_word, ADDS, 0, CZNVS},                          /* ADIW */
    {0xFE0F, 0x9403, compute, ADDS, 0, RD | ZNVS},                           /* INC */
    {0xF000, 0x7000, compute, ANDS, K, RD | ZNVS},                           /* ANDI */
    {0xFC00, 0x2800, compute, ORS, RR, RD | ZNVS},                           /* OR */
    {0xF000, 0x6000, compute, ORS, K, RD | ZNVS},                            /* ORI */
    {0xFC00, 0x2400, compute, DOES_OTHER, RR, RD | ZNVS},                    /* EOR */
    {0xFE0F, 0x9400, compute, DOES_OTHER, 0, RD | CZNVS},                    /* COM */
    {0xFE0F, 0x9401, compute, DOES_OTHER, 0, RD | HCZNVS},                   /* NEG */
    {0xFE0F, 0x9402, compute, DOES_OTHER, 0, RD},                            /* SWAP */
    {0xFE0F, 0x9405, compute, DOES_OTHER, 0, RD | CZNVS},                    /* ASR */
    {0xFE0F, 0x9406, compute, DOES_OTHER, 0, RD | CZNVS},                    /* LSR */
    {0xFE0F, 0x9407, compute, DOES_OTHER, WITH_C, RD | CZNVS},               /* ROR */
    {0xFE08, 0xFA00, compute, DOES_OTHER, 0, T},                             /* BST */
    {0xFE08, 0xF800, compute, DOES_OTHER, WITH_T, RD},                       /* BLD */
    {0xFC00, 0x9C00, multiply, .gives = C | Z},                              /* MUL */
    {0xFE00, 0x0200, multiply, .gives = C | Z},                              /* MULS to FMULSU */
    {0xFC0F, 0x900C, .note = transfer_indirect},                             /* LD and ST by X */
    {0xFC0F, 0x900D, .note = transfer_indirect},                             /* by X+ */
    {0xFC0F, 0x900E, .note = transfer_indirect},                             /* by -X */
    {0xFC07, 0x9001, .note = transfer_indirect},                             /* by Y+ and Z+ */
    {0xFC07, 0x9002, .note = transfer_indirect},                             /* by -Y and -Z */
    {0xFE0E, 0x9004, load_flash, .gives = RD},                               /* LPM Rd */
    {0xFFFF, 0x95C8, .note = load_flash},                                    /* LPM */
    {0xFE0E, 0x940C, .note = pass},                                          /* JMP */
    {0xFEEF, 0x9409, .note = go_indirect},                                   /* IJMP to EICALL */
    /* Only the last WDR counts, and the last round is never skipped. */
    {0xFFFF, 0x95A8, .note = pass},
};

void dataflow_note(struct loop_trace *round)
{
    const avr_t *avr = round->code->core->avr;
    const unsigned word = code_word(round->code, avr->pc);
    for (const struct pattern *at = patterns; at < patterns + COUNT_OF(patterns); at++) {
        if ((word & at->mask) == at->bits) {
            at->note(&(struct instruction){round, avr, word, at});
            return;
        }
    }
    round->is_refused = true;
}
