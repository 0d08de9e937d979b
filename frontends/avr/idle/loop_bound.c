#include "frontends/avr/idle/loop_bound.h"

#define MAX_AGE 4
#define MAX_SHIFT 24
#define MAX_SPANS 100
#define ANY_BYTE ((struct bounds){0, 0xFF})
#define ANY_BIT ((struct bounds){0, 1})

static unsigned age_of(const struct loop_bound *forecast, struct operand operand)
{
    return forecast->insights[operand.maker].age;
}

/* The insight of the cell that this operation counts in, or NULL. */
static struct insight *counted_by(struct loop_bound *forecast, unsigned number)
{
    const struct operation *operations = forecast->round->operations;
    if (operations[number].kind != ADDS && operations[number].kind != SUBTRACTS)
        return NULL;
    const uint16_t left = operations[number].operands[LEFT].maker;
    return operations[left].kind == GIVES_CELL && operations[left].cell->content.maker == number &&
                   operations[left].cell->content.output == RESULT
               ? &forecast->insights[left]
               : NULL;
}

/* The byte of a counter whose carry this operation takes, or NULL. */
static const struct loop_counter *byte_below(struct loop_bound *forecast,
                                             const struct operation *operation)
{
    const struct operand carry = operation->operands[CARRY_IN];
    const struct insight *below = counted_by(forecast, carry.maker);
    return below && carry.output == S_C && below->counter.shift < MAX_SHIFT &&
                   forecast->round->operations[carry.maker].kind == operation->kind
               ? &below->counter
               : NULL;
}

static struct loop_counter counter_of(struct loop_bound *forecast,
                                      const struct operation *operation)
{
    const struct operand *operands = operation->operands;
    const struct loop_counter *below = byte_below(forecast, operation);
    const int64_t sign = operation->kind == ADDS ? 1 : -1;
    if (!below)
        return (struct loop_counter){operands[LEFT].value,
                                     sign * (operands[RIGHT].value + operands[CARRY_IN].value), 0,
                                     true};
    const unsigned shift = below->shift + 8;
    return (struct loop_counter){below->first + ((int64_t)operands[LEFT].value << shift),
                                 below->step + sign * ((int64_t)operands[RIGHT].value << shift),
                                 shift,
                                 below->sets_z_as_one && operands[ZERO_IN].output == S_Z &&
                                     operands[ZERO_IN].maker == operands[CARRY_IN].maker};
}

/* To subtract 0xFFFF from a word is to add 1, and the smaller step wraps round less often. */
static int64_t step_of(const struct loop_counter *counter)
{
    const unsigned unused = 64 - 8 - counter->shift;
    return (int64_t)((uint64_t)counter->step << unused) >> unused;
}

static int64_t counter_at(const struct loop_counter *counter, uint32_t round)
{
    return (counter->first + step_of(counter) * round) >> counter->shift;
}

static void find_counters(struct loop_bound *forecast)
{
    const struct loop_trace *round = forecast->round;
    for (unsigned number = 0; number < round->operation_count; number++) {
        struct insight *insight = &forecast->insights[number];
        insight->age = insight->wanted = 0;
        insight->is_counter = false;
        if ((insight = counted_by(forecast, number))) {
            insight->counter = counter_of(forecast, &round->operations[number]);
            insight->is_counter = true;
        }
    }
}

static bool steps_are_steady(struct loop_bound *forecast)
{
    const struct loop_trace *round = forecast->round;
    for (unsigned number = 1; number < round->operation_count; number++) {
        const struct operation *operation = &round->operations[number];
        if (counted_by(forecast, number) && (age_of(forecast, operation->operands[RIGHT]) > 0 ||
                                             (age_of(forecast, operation->operands[CARRY_IN]) > 0 &&
                                              !byte_below(forecast, operation))))
            return false;
    }
    return true;
}

static unsigned age_of_cell(const struct loop_bound *forecast, unsigned number)
{
    const struct traced_location *cell = forecast->round->operations[number].cell;
    const unsigned age = age_of(forecast, cell->content);
    if (forecast->insights[number].is_counter)
        return 1;
    if (age > 0)
        return age + 1;
    return *loop_trace_storage(forecast->round, cell->address) == cell->first_value ? 0 : 2;
}

/* False if something but a counter is made from its own earlier value, and so ages for ever. */
static bool find_ages(struct loop_bound *forecast)
{
    const struct loop_trace *round = forecast->round;
    forecast->last_rounds = 1;
    for (bool has_changed = true; has_changed && forecast->last_rounds <= MAX_AGE;) {
        has_changed = false;
        for (unsigned number = 1; number < round->operation_count; number++) {
            const struct operation *operation = &round->operations[number];
            unsigned age = operation->kind == GIVES_CELL ? age_of_cell(forecast, number)
                                                         : operation->kind == GIVES_COUNT;
            for (unsigned i = 0; i < operation->count; i++)
                age = (unsigned)later(age, age_of(forecast, operation->operands[i]));
            has_changed |= age != forecast->insights[number].age;
            forecast->insights[number].age = age;
            forecast->last_rounds = (unsigned)later(forecast->last_rounds, age);
        }
    }
    return forecast->last_rounds <= MAX_AGE;
}

static void add_check(struct loop_bound *forecast, unsigned number)
{
    const struct operation *operation = &forecast->round->operations[number];
    struct loop_condition *check = &forecast->checks[forecast->check_count++];
    check->operation = operation;
    check->insight = &forecast->insights[number];
    if (operation->kind == PACKS_SREG || operation->kind == DOES_OTHER)
        return;
    for (unsigned i = 0; i < operation->count; i++) {
        const struct operand operand = operation->operands[i];
        struct insight *maker = &forecast->insights[operand.maker];
        maker->wanted |= 1U << operand.output;
        check->constants[i] = (struct bounds){operand.value, operand.value};
        check->operands[i] = maker->age ? &maker->outputs[operand.output] : &check->constants[i];
    }
}

/* The commonest branch, which is taken until a counter is 0, needs no search for that round. */
static bool bound_by_countdown(struct loop_bound *forecast, const struct operation *operation)
{
    const struct operand zero = operation->operands[0];
    const struct insight *cell = operation->kind == STEERS && zero.output == S_Z && !zero.value
                                     ? counted_by(forecast, zero.maker)
                                     : NULL;
    const int64_t step = cell && cell->counter.sets_z_as_one ? step_of(&cell->counter) : 0;
    if (step != 1 && step != -1)
        return false;
    const uint64_t rounds =
        (uint64_t)(-step * cell->counter.first - 2) & low_bits(cell->counter.shift + 8);
    forecast->most = (uint32_t)earlier(forecast->most, (int64_t)rounds);
    return true;
}

/* From the last operation to the first. False if there are too many. */
static bool list_checks(struct loop_bound *forecast)
{
    const struct loop_trace *round = forecast->round;
    forecast->check_count = 0;
    for (unsigned number = round->operation_count - 1; number > 0; number--) {
        const struct insight *insight = &forecast->insights[number];
        if (!insight->age || !(insight->wanted || round->operations[number].kind == STEERS) ||
            bound_by_countdown(forecast, &round->operations[number]))
            continue;
        if (forecast->check_count == MAX_CHECKS)
            return false;
        add_check(forecast, number);
    }
    return true;
}

/* Of the low bytes of all the numbers from one to the other. */
static struct bounds low_byte(int64_t one, int64_t other)
{
    if (one >> 8 != other >> 8)
        return ANY_BYTE;
    return (struct bounds){(uint8_t)earlier(one, other), (uint8_t)later(one, other)};
}

static struct bounds as_signed(struct bounds byte)
{
    if (byte.low >> 7 != byte.high >> 7)
        return (struct bounds){INT8_MIN, INT8_MAX};
    return (struct bounds){(byte.low ^ 0x80) - 0x80, (byte.high ^ 0x80) - 0x80};
}

static struct bounds sum(enum operation_kind kind, struct bounds left, struct bounds right,
                         struct bounds carry)
{
    if (kind == ADDS)
        return (struct bounds){left.low + right.low + carry.low,
                               left.high + right.high + carry.high};
    return (struct bounds){left.low - right.high - carry.high, left.high - right.low - carry.low};
}

static struct bounds is_negative(struct bounds number)
{
    return (struct bounds){number.high < 0, number.low < 0};
}

static void set_result(const struct loop_condition *check, struct bounds result)
{
    struct bounds *outputs = check->insight->outputs;
    const struct bounds *zero = check->operands[ZERO_IN];
    outputs[RESULT] = result;
    outputs[S_Z] = (struct bounds){zero->low && !result.high, zero->high && !result.low};
    outputs[S_N] = (struct bounds){result.low >> 7, result.high >> 7};
}

static void check_arithmetic(const struct loop_condition *check)
{
    const enum operation_kind kind = check->operation->kind;
    const struct bounds *const *operands = check->operands;
    const struct bounds total = sum(kind, *operands[LEFT], *operands[RIGHT], *operands[CARRY_IN]);
    struct bounds *outputs = check->insight->outputs;
    set_result(check, low_byte(total.low, total.high));
    outputs[S_C] =
        kind == ADDS ? (struct bounds){total.low > 0xFF, total.high > 0xFF} : is_negative(total);
    if (!(check->insight->wanted & (1 << S_S | 1 << S_V | 1 << S_H)))
        return;
    outputs[S_S] = is_negative(
        sum(kind, as_signed(*operands[LEFT]), as_signed(*operands[RIGHT]), *operands[CARRY_IN]));
    outputs[S_V] = outputs[S_H] = ANY_BIT;
}

/* The bits that are set in all the bytes within the bounds, and those that may be in any. */
static struct bounds bits_within(struct bounds byte)
{
    int unsure = byte.low ^ byte.high;
    for (int distance = 1; distance < 8; distance *= 2)
        unsure |= unsure >> distance;
    return (struct bounds){byte.low & ~unsure, byte.low | unsure};
}

static void check_logic(const struct loop_condition *check)
{
    const struct bounds left = *check->operands[LEFT];
    const struct bounds right = *check->operands[RIGHT];
    const struct bounds one = bits_within(left);
    const struct bounds other = bits_within(right);
    struct bounds *outputs = check->insight->outputs;
    if (check->operands[LEFT] == check->operands[RIGHT])
        set_result(check, left);
    else if (check->operation->kind == ANDS)
        set_result(check, (struct bounds){one.low & other.low, one.high & other.high});
    else
        set_result(check,
                   (struct bounds){(int)later(one.low | other.low, later(left.low, right.low)),
                                   one.high | other.high});
    outputs[S_S] = outputs[S_N];
    outputs[S_V] = (struct bounds){0, 0};
}

/* A timer turns round only at an event, and so not within a span. */
static void check_count(const struct loop_condition *check, avr_cycle_count_t first,
                        avr_cycle_count_t last)
{
    const struct operation *operation = check->operation;
    const uint16_t one = timer_count_at(operation->timer, operation->cycle + first);
    const uint16_t other = timer_count_at(operation->timer, operation->cycle + last);
    check->insight->outputs[RESULT] = low_byte(one, other);
    check->insight->outputs[HIGH_BYTE] = low_byte(one >> 8, other >> 8);
}

/* The noted round is number 0. */
static bool span_is_alike(struct loop_bound *forecast, uint32_t first, uint32_t last)
{
    forecast->effort += forecast->check_count;
    for (unsigned i = forecast->check_count; i-- > 0;) {
        const struct loop_condition *check = &forecast->checks[i];
        const enum operation_kind kind = check->operation->kind;
        struct insight *insight = check->insight;
        if (kind == ADDS || kind == SUBTRACTS) {
            check_arithmetic(check);
        } else if (insight->is_counter) {
            insight->outputs[RESULT] =
                low_byte(counter_at(&insight->counter, first), counter_at(&insight->counter, last));
        } else if (kind == STEERS) {
            if (check->operands[0]->low != check->constants[0].low ||
                check->operands[0]->high != check->constants[0].high)
                return false;
        } else if (kind == ANDS || kind == ORS) {
            check_logic(check);
        } else if (kind == GIVES_COUNT) {
            check_count(check, first * forecast->cycles, last * forecast->cycles);
        } else {
            for (unsigned output = 0; output < OUTPUT_COUNT; output++)
                insight->outputs[output] = ANY_BYTE;
        }
    }
    return true;
}

/* A span may fail only because it is too wide, so the proof goes on in narrower ones. */
static uint32_t count_rounds_alike(struct loop_bound *forecast)
{
    const uint32_t most = forecast->most;
    uint32_t proven = 0;
    uint32_t width = most;
    bool was_alike = false;
    for (unsigned spans = 0; width > 0 && spans < MAX_SPANS; spans++) {
        const bool is_alike = span_is_alike(forecast, proven + 1, proven + width);
        proven += is_alike ? width : 0;
        width = (uint32_t)earlier(!is_alike   ? width / 2
                                  : was_alike ? 2 * width
                                              : width,
                                  most - proven);
        was_alike = is_alike;
    }
    return proven;
}

uint32_t loop_bound_make(struct loop_bound *forecast, const struct loop_trace *round, uint32_t most)
{
    forecast->round = round;
    forecast->cycles = round->code->core->avr->cycle - round->began;
    forecast->most = most;
    forecast->effort = round->operation_count;
    find_counters(forecast);
    return find_ages(forecast) && steps_are_steady(forecast) && list_checks(forecast)
               ? count_rounds_alike(forecast)
               : 0;
}

void loop_bound_skip(const struct loop_bound *forecast, uint32_t rounds)
{
    const struct loop_trace *round = forecast->round;
    for (unsigned number = 1; number < round->operation_count; number++)
        if (forecast->insights[number].is_counter)
            *loop_trace_storage(round, round->operations[number].cell->address) =
                (uint8_t)counter_at(&forecast->insights[number].counter, 1 + rounds);
    round->code->core->avr->cycle += rounds * forecast->cycles;
}
