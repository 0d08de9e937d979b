#include "frontends/avr/idle/loop_bound.h"

#define MAX_AGE 4
#define MAX_SHIFT 24
#define MAX_SPANS 100
#define ANY_BYTE ((struct interval){0, 0xFF})
#define ANY_BIT ((struct interval){0, 1})

static unsigned age_of(const struct loop_bound *bound, struct operand operand)
{
    return bound->analyses[operand.producer].age;
}

/*
 * If this operation adds to or subtracts from a location and stores the result back, returns the
 * analysis of that location. Else NULL.
 */
static struct operation_analysis *counted_by(struct loop_bound *bound, unsigned number)
{
    const struct operation *operations = bound->trace->operations;
    if (operations[number].kind != OP_ADD && operations[number].kind != OP_SUBTRACT)
        return NULL;
    const uint16_t left = operations[number].operands[LEFT].producer;
    return operations[left].kind == OP_INITIAL &&
                   operations[left].location->content.producer == number &&
                   operations[left].location->content.output == RESULT
               ? &bound->analyses[left]
               : NULL;
}

/* The byte of a counter whose carry this operation takes, or NULL. */
static const struct loop_counter *byte_below(struct loop_bound *bound,
                                             const struct operation *operation)
{
    const struct operand carry = operation->operands[CARRY_IN];
    const struct operation_analysis *below = counted_by(bound, carry.producer);
    return below && carry.output == S_C && below->counter.shift < MAX_SHIFT &&
                   bound->trace->operations[carry.producer].kind == operation->kind
               ? &below->counter
               : NULL;
}

static struct loop_counter counter_of(struct loop_bound *bound, const struct operation *operation)
{
    const struct operand *operands = operation->operands;
    const struct loop_counter *below = byte_below(bound, operation);
    const int64_t sign = operation->kind == OP_ADD ? 1 : -1;
    if (!below)
        return (struct loop_counter){operands[LEFT].value,
                                     sign * (operands[RIGHT].value + operands[CARRY_IN].value), 0,
                                     true};
    const unsigned shift = below->shift + 8;
    return (struct loop_counter){below->first + ((int64_t)operands[LEFT].value << shift),
                                 below->step + sign * ((int64_t)operands[RIGHT].value << shift),
                                 shift,
                                 below->sets_z_as_one && operands[ZERO_IN].output == S_Z &&
                                     operands[ZERO_IN].producer == operands[CARRY_IN].producer};
}

/* To subtract 0xFFFF from a word is to add 1, and the smaller step wraps round less often. */
static int64_t step_of(const struct loop_counter *counter)
{
    const unsigned unused = 64 - 8 - counter->shift;
    return (int64_t)((uint64_t)counter->step << unused) >> unused;
}

static int64_t counter_at(const struct loop_counter *counter, uint32_t iteration)
{
    return (counter->first + step_of(counter) * iteration) >> counter->shift;
}

static void find_counters(struct loop_bound *bound)
{
    const struct loop_trace *trace = bound->trace;
    for (unsigned number = 0; number < trace->operation_count; number++) {
        struct operation_analysis *analysis = &bound->analyses[number];
        analysis->age = analysis->wanted = 0;
        analysis->is_counter = false;
        if ((analysis = counted_by(bound, number))) {
            analysis->counter = counter_of(bound, &trace->operations[number]);
            analysis->is_counter = true;
        }
    }
}

static bool steps_are_steady(struct loop_bound *bound)
{
    const struct loop_trace *trace = bound->trace;
    for (unsigned number = 1; number < trace->operation_count; number++) {
        const struct operation *operation = &trace->operations[number];
        if (counted_by(bound, number) &&
            (age_of(bound, operation->operands[RIGHT]) > 0 ||
             (age_of(bound, operation->operands[CARRY_IN]) > 0 && !byte_below(bound, operation))))
            return false;
    }
    return true;
}

static unsigned age_of_location(const struct loop_bound *bound, unsigned number)
{
    const struct traced_location *location = bound->trace->operations[number].location;
    const unsigned age = age_of(bound, location->content);
    if (bound->analyses[number].is_counter)
        return 1;
    if (age > 0)
        return age + 1;
    return *loop_trace_storage(bound->trace, location->address) == location->first_value ? 0 : 2;
}

/* False if a value other than a counter depends on its own past, so that its age has no limit. */
static bool find_ages(struct loop_bound *bound)
{
    const struct loop_trace *trace = bound->trace;
    bound->last_iterations = 1;
    for (bool has_changed = true; has_changed && bound->last_iterations <= MAX_AGE;) {
        has_changed = false;
        for (unsigned number = 1; number < trace->operation_count; number++) {
            const struct operation *operation = &trace->operations[number];
            unsigned age = operation->kind == OP_INITIAL ? age_of_location(bound, number)
                                                         : operation->kind == OP_TIMER_COUNT;
            for (unsigned i = 0; i < operation->count; i++)
                age = (unsigned)later(age, age_of(bound, operation->operands[i]));
            has_changed |= age != bound->analyses[number].age;
            bound->analyses[number].age = age;
            bound->last_iterations = (unsigned)later(bound->last_iterations, age);
        }
    }
    return bound->last_iterations <= MAX_AGE;
}

static void add_check(struct loop_bound *bound, unsigned number)
{
    const struct operation *operation = &bound->trace->operations[number];
    struct loop_check *check = &bound->checks[bound->check_count++];
    check->operation = operation;
    check->analysis = &bound->analyses[number];
    if (operation->kind == OP_PACK_SREG || operation->kind == OP_OTHER)
        return;
    for (unsigned i = 0; i < operation->count; i++) {
        const struct operand operand = operation->operands[i];
        struct operation_analysis *producer = &bound->analyses[operand.producer];
        producer->wanted |= 1U << operand.output;
        check->constants[i] = (struct interval){operand.value, operand.value};
        check->operands[i] =
            producer->age ? &producer->outputs[operand.output] : &check->constants[i];
    }
}

/* The commonest guard, "loop until the counter is 0", gives its limit directly, with no search. */
static bool bound_by_countdown(struct loop_bound *bound, const struct operation *operation)
{
    const struct operand zero = operation->operands[0];
    const struct operation_analysis *location =
        operation->kind == OP_GUARD && zero.output == S_Z && !zero.value
            ? counted_by(bound, zero.producer)
            : NULL;
    const int64_t step =
        location && location->counter.sets_z_as_one ? step_of(&location->counter) : 0;
    if (step != 1 && step != -1)
        return false;
    const uint64_t iterations =
        (uint64_t)(-step * location->counter.first - 2) & low_bits(location->counter.shift + 8);
    bound->most = (uint32_t)earlier(bound->most, (int64_t)iterations);
    return true;
}

/* Lists the varying operations that guards depend on, last first. False if there are too many. */
static bool list_checks(struct loop_bound *bound)
{
    const struct loop_trace *trace = bound->trace;
    bound->check_count = 0;
    for (unsigned number = trace->operation_count - 1; number > 0; number--) {
        const struct operation_analysis *analysis = &bound->analyses[number];
        if (!analysis->age || !(analysis->wanted || trace->operations[number].kind == OP_GUARD) ||
            bound_by_countdown(bound, &trace->operations[number]))
            continue;
        if (bound->check_count == MAX_CHECKS)
            return false;
        add_check(bound, number);
    }
    return true;
}

/* The interval of the low bytes of all numbers from `one` to `other`. */
static struct interval low_byte(int64_t one, int64_t other)
{
    if (one >> 8 != other >> 8)
        return ANY_BYTE;
    return (struct interval){(uint8_t)earlier(one, other), (uint8_t)later(one, other)};
}

static struct interval as_signed(struct interval byte)
{
    if (byte.low >> 7 != byte.high >> 7)
        return (struct interval){INT8_MIN, INT8_MAX};
    return (struct interval){(byte.low ^ 0x80) - 0x80, (byte.high ^ 0x80) - 0x80};
}

static struct interval sum(enum operation_kind kind, struct interval left, struct interval right,
                           struct interval carry)
{
    if (kind == OP_ADD)
        return (struct interval){left.low + right.low + carry.low,
                                 left.high + right.high + carry.high};
    return (struct interval){left.low - right.high - carry.high, left.high - right.low - carry.low};
}

static struct interval is_negative(struct interval number)
{
    return (struct interval){number.high < 0, number.low < 0};
}

static void set_result(const struct loop_check *check, struct interval result)
{
    struct interval *outputs = check->analysis->outputs;
    const struct interval *zero = check->operands[ZERO_IN];
    outputs[RESULT] = result;
    outputs[S_Z] = (struct interval){zero->low && !result.high, zero->high && !result.low};
    outputs[S_N] = (struct interval){result.low >> 7, result.high >> 7};
}

static void check_arithmetic(const struct loop_check *check)
{
    const enum operation_kind kind = check->operation->kind;
    const struct interval *const *operands = check->operands;
    const struct interval total = sum(kind, *operands[LEFT], *operands[RIGHT], *operands[CARRY_IN]);
    struct interval *outputs = check->analysis->outputs;
    set_result(check, low_byte(total.low, total.high));
    outputs[S_C] = kind == OP_ADD ? (struct interval){total.low > 0xFF, total.high > 0xFF}
                                  : is_negative(total);
    if (!(check->analysis->wanted & (1 << S_S | 1 << S_V | 1 << S_H)))
        return;
    outputs[S_S] = is_negative(
        sum(kind, as_signed(*operands[LEFT]), as_signed(*operands[RIGHT]), *operands[CARRY_IN]));
    outputs[S_V] = outputs[S_H] = ANY_BIT;
}

/*
 * Returns as `low` the bits that are set in every byte of the interval, and as `high` those that
 * may be set in any.
 */
static struct interval bits_within(struct interval byte)
{
    int unsure = byte.low ^ byte.high;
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
        set_result(check,
                   (struct interval){(int)later(one.low | other.low, later(left.low, right.low)),
                                     one.high | other.high});
    outputs[S_S] = outputs[S_N];
    outputs[S_V] = (struct interval){0, 0};
}

/* A timer wraps or changes direction only at an event, so within a span its count is monotonic. */
static void check_count(const struct loop_check *check, avr_cycle_count_t first,
                        avr_cycle_count_t last)
{
    const struct operation *operation = check->operation;
    const uint16_t one = timer_count_at(operation->timer, operation->cycle + first);
    const uint16_t other = timer_count_at(operation->timer, operation->cycle + last);
    check->analysis->outputs[RESULT] = low_byte(one, other);
    check->analysis->outputs[HIGH_BYTE] = low_byte(one >> 8, other >> 8);
}

/* Whether iterations `first` to `last` all take the traced path. The traced one is number 0. */
static bool span_takes_same_path(struct loop_bound *bound, uint32_t first, uint32_t last)
{
    bound->cost += bound->check_count;
    for (unsigned i = bound->check_count; i-- > 0;) {
        const struct loop_check *check = &bound->checks[i];
        const enum operation_kind kind = check->operation->kind;
        struct operation_analysis *analysis = check->analysis;
        if (kind == OP_ADD || kind == OP_SUBTRACT) {
            check_arithmetic(check);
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
            check_count(check, first * bound->cycles, last * bound->cycles);
        } else {
            for (unsigned output = 0; output < OUTPUT_COUNT; output++)
                analysis->outputs[output] = ANY_BYTE;
        }
    }
    return true;
}

/*
 * A span may fail only because its intervals are too wide, so a failure halves the width, and two
 * successes in a row double it.
 */
static uint32_t count_same_path(struct loop_bound *bound)
{
    const uint32_t most = bound->most;
    uint32_t proven = 0;
    uint32_t width = most;
    bool was_proven = false;
    for (unsigned spans = 0; width > 0 && spans < MAX_SPANS; spans++) {
        const bool is_proven = span_takes_same_path(bound, proven + 1, proven + width);
        proven += is_proven ? width : 0;
        width = (uint32_t)earlier(!is_proven   ? width / 2
                                  : was_proven ? 2 * width
                                               : width,
                                  most - proven);
        was_proven = is_proven;
    }
    return proven;
}

uint32_t loop_bound_make(struct loop_bound *bound, const struct loop_trace *trace, uint32_t most)
{
    bound->trace = trace;
    bound->cycles = trace->code->core->avr->cycle - trace->began;
    bound->most = most;
    bound->cost = trace->operation_count;
    find_counters(bound);
    return find_ages(bound) && steps_are_steady(bound) && list_checks(bound)
               ? count_same_path(bound)
               : 0;
}

void loop_bound_skip(const struct loop_bound *bound, uint32_t iterations)
{
    const struct loop_trace *trace = bound->trace;
    for (unsigned number = 1; number < trace->operation_count; number++)
        if (bound->analyses[number].is_counter)
            *loop_trace_storage(trace, trace->operations[number].location->address) =
                (uint8_t)counter_at(&bound->analyses[number].counter, 1 + iterations);
    trace->code->core->avr->cycle += iterations * bound->cycles;
}
