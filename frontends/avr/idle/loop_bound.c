#include "frontends/avr/idle/loop_bound.h"

#include "frontends/mcu/loops/linear.h"

#define MAX_AGE 4
#define MAX_SPANS 100

static unsigned age_of(const struct loop_bound *bound, struct operand operand)
{
    return bound->analyses[operand.producer].age;
}

/* Whether it takes the carry of an operation of its own kind. */
static bool continues_sum(const struct loop_trace *trace, const struct operation *operation)
{
    const struct operand carry = operation->operands[CARRY_IN];
    return carry.output == S_C && trace->operations[carry.producer].kind == operation->kind;
}

/*
 * If this operation adds to or subtracts from a location and stores the result back, returns the
 * analysis of that location. Else NULL.
 */
static struct operation_analysis *counted_by(struct loop_bound *bound, unsigned number)
{
    const struct operation *operations = bound->trace->operations;
    if (!is_sum(&operations[number]))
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
    const struct operation_analysis *below =
        counted_by(bound, operation->operands[CARRY_IN].producer);
    return below && continues_sum(bound->trace, operation) && below->counter.shift < MAX_SHIFT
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

static void find_counters(struct loop_bound *bound)
{
    bound->counter_count = 0;
    for (unsigned number = 0; number < bound->trace->operation_count; number++) {
        struct operation_analysis *analysis = &bound->analyses[number];
        analysis->age = analysis->wanted = 0;
        analysis->is_counter = analysis->must_not_be_zero = false;
        if ((analysis = counted_by(bound, number))) {
            analysis->is_counter = true;
            bound->counting[bound->counter_count++] = (uint16_t)number;
        }
    }
}

static void take_counters(struct loop_bound *bound)
{
    for (unsigned i = 0; i < bound->counter_count; i++)
        counted_by(bound, bound->counting[i])->counter =
            counter_of(bound, &bound->trace->operations[bound->counting[i]]);
}

static bool steps_are_steady(struct loop_bound *bound)
{
    for (unsigned i = 0; i < bound->counter_count; i++) {
        const struct operation *operation = &bound->trace->operations[bound->counting[i]];
        if (age_of(bound, operation->operands[RIGHT]) > 0 ||
            (age_of(bound, operation->operands[CARRY_IN]) > 0 && !byte_below(bound, operation)))
            return false;
    }
    return true;
}

static bool ends_as_it_began(const struct traced_location *location)
{
    return location->content.value == location->first_value;
}

static unsigned age_of_location(const struct loop_bound *bound, unsigned number)
{
    const struct traced_location *location = bound->trace->operations[number].location;
    const unsigned age = age_of(bound, location->content);
    if (bound->analyses[number].is_counter)
        return 1;
    if (age > 0)
        return age + 1;
    return ends_as_it_began(location) ? 0 : 2;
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

/* The operand's producer if that ends a word, or else 0. */
static uint16_t word_of(const struct loop_bound *bound, struct operand operand)
{
    return age_of(bound, operand) > 0 && is_sum(&bound->trace->operations[operand.producer])
               ? operand.producer
               : 0;
}

static void find_word(struct loop_bound *bound, unsigned number)
{
    const struct operation *operation = &bound->trace->operations[number];
    const uint16_t carrier = word_of(bound, operation->operands[CARRY_IN]);
    const struct loop_word *below = &bound->analyses[carrier].word;
    struct loop_word *word = &bound->analyses[number].word;
    word->below = continues_sum(bound->trace, operation) && below->shift < MAX_SHIFT ? carrier : 0;
    word->shift = word->below ? below->shift + 8 : 0;
    for (unsigned side = LEFT; side <= RIGHT; side++) {
        const struct operand operand = operation->operands[side];
        const struct loop_word *source = &bound->analyses[operand.producer].word;
        const bool is_in_order = operand.output == RESULT && source->shift == word->shift &&
                                 (!word->below || source->below == below->sources[side]);
        word->sources[side] = is_in_order ? word_of(bound, operand) : 0;
    }
}

/* The commonest guard, "loop until the counter is 0", gives its limit directly, with no check. */
static bool take_as_countdown(struct loop_bound *bound, const struct operation *operation)
{
    const struct operand zero = operation->operands[0];
    struct operation_analysis *location =
        operation->kind == OP_GUARD && zero.output == S_Z && !zero.value
            ? counted_by(bound, zero.producer)
            : NULL;
    if (!location || !location->counter.sets_z_as_one)
        return false;
    location->must_not_be_zero = true;
    return true;
}

/* How many iterations after the trace's are certain not to bring the counter to 0, up to `most`. */
static uint32_t count_to_zero(const struct loop_counter *counter, uint32_t most)
{
    /* The counter after each iteration, moved to the top of 32 bits, where it wraps alike. */
    const unsigned unused = MAX_SHIFT - counter->shift;
    const struct linear result = {(uint32_t)(counter->first + counter->step) << unused,
                                  (uint32_t)counter->step << unused};
    uint32_t count = most + 1;
    linear_is_zero(&count, result);
    return count - 1;
}

/* Lists the varying operations that guards depend on, last first. False if there are too many. */
static bool list_checks(struct loop_bound *bound)
{
    const struct loop_trace *trace = bound->trace;
    bound->check_count = 0;
    for (unsigned number = trace->operation_count - 1; number > 0; number--) {
        const struct operation_analysis *analysis = &bound->analyses[number];
        if (!analysis->age || !(analysis->wanted || trace->operations[number].kind == OP_GUARD) ||
            take_as_countdown(bound, &trace->operations[number]))
            continue;
        if (bound->check_count == MAX_CHECKS)
            return false;
        intervals_add_check(bound, number);
    }
    return true;
}

/*
 * A span may fail only because its intervals are too wide, so a failure halves the width, and two
 * successes in a row double it.
 */
static uint32_t count_same_path(struct loop_bound *bound, uint32_t most)
{
    uint32_t proven = 0;
    uint32_t width = most;
    bool was_proven = false;
    for (unsigned spans = 0; width > 0 && spans < MAX_SPANS; spans++) {
        const bool is_proven = intervals_prove_span(bound, proven + 1, proven + width);
        proven += is_proven ? width : 0;
        width = (uint32_t)earlier(!is_proven   ? width / 2
                                  : was_proven ? 2 * width
                                               : width,
                                  most - proven);
        was_proven = is_proven;
    }
    return proven;
}

bool loop_bound_analyse(struct loop_bound *bound, const struct loop_trace *trace)
{
    bound->trace = trace;
    find_counters(bound);
    take_counters(bound);
    if (!find_ages(bound) || !steps_are_steady(bound))
        return false;
    for (unsigned number = 1; number < trace->operation_count; number++)
        if (is_sum(&trace->operations[number]))
            find_word(bound, number);
    return list_checks(bound);
}

bool loop_bound_renew(struct loop_bound *bound)
{
    const struct loop_trace *trace = bound->trace;
    for (unsigned number = 1; number < trace->operation_count; number++)
        if (trace->operations[number].kind == OP_INITIAL && bound->analyses[number].age == 0 &&
            !ends_as_it_began(trace->operations[number].location))
            return false;
    take_counters(bound);
    return true;
}

uint32_t loop_bound_prove(struct loop_bound *bound, uint32_t most)
{
    for (unsigned i = 0; i < bound->counter_count; i++) {
        const struct operation_analysis *location = counted_by(bound, bound->counting[i]);
        if (location->must_not_be_zero)
            most = count_to_zero(&location->counter, most);
    }
    bound->cost = 0;
    intervals_take_invariants(bound);
    return count_same_path(bound, most);
}

void loop_bound_skip_to(const struct loop_bound *bound, uint32_t iteration)
{
    const struct loop_trace *trace = bound->trace;
    for (unsigned i = 0; i < bound->counter_count; i++) {
        const uint16_t initial = trace->operations[bound->counting[i]].operands[LEFT].producer;
        *loop_trace_storage(trace, trace->operations[initial].location->address) =
            (uint8_t)counter_at(&bound->analyses[initial].counter, iteration);
    }
    trace->code->core->avr->cycle = trace->began + iteration * trace->cycles;
}
