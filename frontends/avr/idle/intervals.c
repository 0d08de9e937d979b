/* The interval arithmetic by which loop_bound.h proves a span of iterations. */
#include "frontends/avr/idle/loop_bound.h"

#define ANY_BYTE ((struct interval){0, 0xFF})
#define ANY_BIT ((struct interval){0, 1})

static struct interval *want(struct loop_bound *bound, struct operand operand)
{
    struct operation_analysis *producer = &bound->analyses[operand.producer];
    producer->wanted |= 1U << operand.output;
    return &producer->outputs[operand.output];
}

static void take_operand(struct loop_bound *bound, struct loop_check *check, unsigned index)
{
    const struct operand operand = check->operation->operands[index];
    check->operands[index] =
        bound->analyses[operand.producer].age ? want(bound, operand) : &check->constants[index];
}

static void add_varying(struct loop_check *check, const struct interval *value, int64_t factor)
{
    check->varying[check->varying_count].value = value;
    check->varying[check->varying_count++].factor = factor;
}

static void add_term(struct loop_bound *bound, struct loop_check *check,
                     const struct operand *operand, int64_t factor)
{
    if (bound->analyses[operand->producer].age) {
        add_varying(check, want(bound, *operand), factor);
    } else {
        check->invariant[check->invariant_count].value = &operand->value;
        check->invariant[check->invariant_count++].factor = factor;
    }
}

/* Byte by byte from the top, until what is left of that side is the result of another word. */
static void add_side(struct loop_bound *bound, struct loop_check *check, unsigned number,
                     unsigned side, int64_t sign)
{
    for (; number; number = bound->analyses[number].word.below) {
        const struct loop_word *word = &bound->analyses[number].word;
        const struct operand *operand = &bound->trace->operations[number].operands[side];
        if (word->sources[side]) {
            want(bound, *operand);
            add_varying(check, &bound->analyses[word->sources[side]].word.result, sign);
            return;
        }
        add_term(bound, check, operand, sign * ((int64_t)1 << word->shift));
    }
}

static void take_word(struct loop_bound *bound, struct loop_check *check, unsigned number)
{
    const int64_t sign = check->operation->kind == OP_ADD ? 1 : -1;
    unsigned lowest = number;
    while (bound->analyses[lowest].word.below)
        lowest = bound->analyses[lowest].word.below;
    add_side(bound, check, number, LEFT, 1);
    add_side(bound, check, number, RIGHT, sign);
    add_term(bound, check, &bound->trace->operations[lowest].operands[CARRY_IN], sign);
    if (bit(check->analysis->wanted, S_Z))
        take_operand(bound, check, ZERO_IN);
    if (bit(check->analysis->wanted, S_S))
        for (unsigned i = LEFT; i <= CARRY_IN; i++)
            take_operand(bound, check, i);
}

void intervals_add_check(struct loop_bound *bound, unsigned number)
{
    const struct operation *operation = &bound->trace->operations[number];
    struct loop_check *check = &bound->checks[bound->check_count++];
    check->operation = operation;
    check->analysis = &bound->analyses[number];
    check->varying_count = check->invariant_count = 0;
    if (is_sum(operation))
        take_word(bound, check, number);
    else if (operation->kind != OP_PACK_SREG && operation->kind != OP_OTHER)
        for (unsigned i = 0; i < operation->count; i++)
            take_operand(bound, check, i);
}

void intervals_take_invariants(struct loop_bound *bound)
{
    for (struct loop_check *check = bound->checks; check < bound->checks + bound->check_count;
         check++) {
        const struct operand *operands = check->operation->operands;
        for (unsigned i = 0; i < ARITHMETIC_OPERANDS; i++)
            check->constants[i] = (struct interval){operands[i].value, operands[i].value};
        check->invariant_sum = 0;
        for (unsigned i = 0; i < check->invariant_count; i++)
            check->invariant_sum += check->invariant[i].factor * *check->invariant[i].value;
    }
}

/* The interval of the lowest `width` bits of all numbers from `one` to `other`. */
static struct interval wrapped(int64_t one, int64_t other, unsigned width)
{
    const int64_t mask = ((int64_t)1 << width) - 1;
    if (one >> width != other >> width)
        return (struct interval){0, mask};
    return (struct interval){earlier(one, other) & mask, later(one, other) & mask};
}

static struct interval low_byte(int64_t one, int64_t other)
{
    return wrapped(one, other, 8);
}

static struct interval as_signed(struct interval byte)
{
    if (byte.low >> 7 != byte.high >> 7)
        return (struct interval){INT8_MIN, INT8_MAX};
    return (struct interval){(byte.low ^ 0x80) - 0x80, (byte.high ^ 0x80) - 0x80};
}

static struct interval plus(struct interval total, int64_t factor, struct interval value)
{
    return (struct interval){total.low + factor * (factor > 0 ? value.low : value.high),
                             total.high + factor * (factor > 0 ? value.high : value.low)};
}

static struct interval is_negative(struct interval number)
{
    return (struct interval){number.high < 0, number.low < 0};
}

static void set_result(const struct loop_check *check, struct interval result)
{
    struct interval *outputs = check->analysis->outputs;
    outputs[RESULT] = result;
    outputs[S_N] = (struct interval){result.low >> 7, result.high >> 7};
    if (bit(check->analysis->wanted, S_Z)) {
        const struct interval *zero = check->operands[ZERO_IN];
        outputs[S_Z] = (struct interval){zero->low && !result.high, zero->high && !result.low};
    }
}

static void check_sum(const struct loop_check *check)
{
    const int64_t sign = check->operation->kind == OP_ADD ? 1 : -1;
    const struct interval *const *operands = check->operands;
    struct interval *outputs = check->analysis->outputs;
    struct loop_word *word = &check->analysis->word;
    const unsigned width = word->shift + 8;
    struct interval total = {check->invariant_sum, check->invariant_sum};
    for (unsigned i = 0; i < check->varying_count; i++)
        total = plus(total, check->varying[i].factor, *check->varying[i].value);
    word->result = wrapped(total.low, total.high, width);
    set_result(check, (struct interval){word->result.low >> word->shift,
                                        word->result.high >> word->shift});
    outputs[S_C] =
        sign > 0 ? (struct interval){total.low >> width, total.high >> width} : is_negative(total);
    outputs[S_V] = outputs[S_H] = ANY_BIT;
    if (bit(check->analysis->wanted, S_S))
        outputs[S_S] =
            is_negative(plus(plus(as_signed(*operands[LEFT]), sign, as_signed(*operands[RIGHT])),
                             sign, *operands[CARRY_IN]));
}

/*
 * Returns as `low` the bits that are set in every byte of the interval, and as `high` those that
 * may be set in any.
 */
static struct interval bits_within(struct interval byte)
{
    int64_t unsure = byte.low ^ byte.high;
    for (int distance = 1; distance < 8; distance *= 2)
        unsure |= unsure >> distance;
    return (struct interval){byte.low & ~unsure, byte.low | unsure};
}

static void check_logic(const struct loop_check *check)
{
    const struct interval left = *check->operands[LEFT];
    const struct interval right = *check->operands[RIGHT];
    const struct interval one = bits_within(left);
    const struct interval other = bits_within(right);
    struct interval *outputs = check->analysis->outputs;
    if (check->operands[LEFT] == check->operands[RIGHT])
        set_result(check, left);
    else if (check->operation->kind == OP_AND)
        set_result(check, (struct interval){one.low & other.low, one.high & other.high});
    else
        set_result(check, (struct interval){later(one.low | other.low, later(left.low, right.low)),
                                            one.high | other.high});
    outputs[S_S] = outputs[S_N];
    outputs[S_V] = (struct interval){0, 0};
}

/* A timer wraps or changes direction only at an event, so within a span its count is monotonic. */
static void check_count(const struct loop_trace *trace, const struct loop_check *check,
                        uint32_t first, uint32_t last)
{
    const struct operation *operation = check->operation;
    const avr_cycle_count_t cycle = trace->began + operation->offset;
    const uint16_t one = timer_count_at(operation->timer, cycle + first * trace->cycles);
    const uint16_t other = timer_count_at(operation->timer, cycle + last * trace->cycles);
    check->analysis->outputs[RESULT] = low_byte(one, other);
    check->analysis->outputs[HIGH_BYTE] = low_byte(one >> 8, other >> 8);
}

bool intervals_prove_span(struct loop_bound *bound, uint32_t first, uint32_t last)
{
    bound->cost += bound->check_count;
    for (unsigned i = bound->check_count; i-- > 0;) {
        const struct loop_check *check = &bound->checks[i];
        const enum operation_kind kind = check->operation->kind;
        struct operation_analysis *analysis = check->analysis;
        if (is_sum(check->operation)) {
            check_sum(check);
        } else if (analysis->is_counter) {
            analysis->outputs[RESULT] = low_byte(counter_at(&analysis->counter, first),
                                                 counter_at(&analysis->counter, last));
        } else if (kind == OP_GUARD) {
            if (check->operands[0]->low != check->constants[0].low ||
                check->operands[0]->high != check->constants[0].high)
                return false;
        } else if (kind == OP_AND || kind == OP_OR) {
            check_logic(check);
        } else if (kind == OP_TIMER_COUNT) {
            check_count(bound->trace, check, first, last);
        } else {
            for (unsigned output = 0; output < OUTPUT_COUNT; output++)
                analysis->outputs[output] = ANY_BYTE;
        }
    }
    return true;
}
