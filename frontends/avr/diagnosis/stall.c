#include "frontends/avr/diagnosis/stall.h"

#include <string.h>

#define CHECK_EVERY_NS MILLISECONDS(5)
#define LONGEST_LOOP 64

static struct register_snapshot state_of(const avr_t *avr)
{
    struct register_snapshot state = {.pc = avr->pc, .stack_pointer = simavr_stack_pointer(avr)};
    memcpy(state.registers, avr->data, sizeof state.registers);
    memcpy(state.sreg, avr->sreg, sizeof state.sreg);
    return state;
}

static double bytes_so_far(const struct cpu *cpu)
{
    return (double)(cpu->activity.i2c.bytes + cpu->activity.spi.bytes +
                    cpu->activity.serial_bytes) +
           segsim_board_number(cpu->board, SEGSIM_BOARD_BYTES);
}

bool stall_still_loops(const struct stall *stall, const struct cpu *cpu)
{
    return stall->loops && bytes_so_far(cpu) == stall->bus_bytes;
}

void stall_check(struct stall *stall, const struct avr_core *core)
{
    const int64_t now_ns = timebase_now_ns(&core->time);
    stall->loops = stall_still_loops(stall, core->cpu) && core->depth == DEPTH_AWAKE;
    stall->bus_bytes = bytes_so_far(core->cpu);
    if (now_ns < stall->next_check_ns || core->depth != DEPTH_AWAKE)
        return;
    stall->next_check_ns = now_ns + CHECK_EVERY_NS;
    stall->steps_left = LONGEST_LOOP;
    stall->has_read = false;
    stall->first = state_of(core->avr);
    stall->lowest_pc = core->avr->pc;
}

/* LDD; LDS, LD and POP; IN; SBIC and SBIS. */
static bool reads_data(unsigned word)
{
    return (word & 0xD200) == 0x8000 || (word & 0xFE00) == 0x9000 || (word & 0xF800) == 0xB000 ||
           (word & 0xFD00) == 0x9900;
}

static bool is_in_state(const avr_t *avr, const struct register_snapshot *state)
{
    if (avr->pc != state->pc)
        return false;
    const struct register_snapshot now = state_of(avr);
    return memcmp(&now, state, sizeof now) == 0;
}

void stall_follow(struct stall *stall, const struct code *code)
{
    const struct avr_core *core = code->core;
    const avr_t *avr = core->avr;
    const bool met_handler = stall->state.sreg[S_I] && !(avr->sreg[S_I] && stall->first.sreg[S_I]);
    stall->has_read |= reads_data(code_word(code, avr->pc));
    stall->lowest_pc = avr->pc < stall->lowest_pc ? avr->pc : stall->lowest_pc;
    if (is_in_state(avr, &stall->first)) {
        if (!stall->loops || stall->address != stall->lowest_pc) {
            stall->since_ns = timebase_now_ns(&core->time);
            stall->was_reported = false;
        }
        stall->polls = stall->has_read;
        stall->loops = true;
        stall->address = stall->lowest_pc;
        stall->state = stall->first;
        stall->steps_left = 0;
    } else if (--stall->steps_left == 0 && !met_handler) {
        stall->loops = false;
    }
}

uint32_t stall_origin(const struct stall *stall, const struct cpu *cpu)
{
    const struct stack_top top = {.pc = stall->state.pc, .sp = stall->state.stack_pointer};
    return locator_mark(cpu->locator, top);
}

void stall_describe_place(const struct stall *stall, const struct cpu *cpu, struct text *text)
{
    text_add(text, symbols_find(&cpu->symbols, stall->state.pc) ? "in " : "at ");
    symbols_describe(&cpu->symbols, stall->state.pc, text);
    locator_add_callers(cpu->locator, stall_origin(stall, cpu), text);
}
