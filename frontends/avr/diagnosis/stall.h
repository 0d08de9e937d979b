/* Notices a loop that changes nothing: one round of it leaves every register as it was. */
#ifndef FRONTENDS_AVR_DIAGNOSIS_STALL_H
#define FRONTENDS_AVR_DIAGNOSIS_STALL_H

#include "frontends/avr/cpu/code.h"
#include "frontends/mcu/image/symbols.h"

struct register_snapshot {
    uint8_t registers[32], sreg[8];
    uint32_t pc, stack_pointer;
};

struct stall {
    /* A look follows the CPU for some instructions. */
    int64_t next_look_ns;
    unsigned steps_left;
    struct register_snapshot first;
    uint32_t lowest_pc;

    bool loops; /* at the last look that no interrupt spoiled */
    uint32_t address;
    struct register_snapshot state;
    int64_t since_ns;
    double bus_bytes; /* then */
};

/* Begins a look, if one is due. `bus_bytes` counts what has happened on the buses. */
void stall_look(struct stall *stall, const struct avr_core *core, double bus_bytes);
/* Call after each instruction while steps are left. */
void stall_follow(struct stall *stall, const struct avr_core *core);
/* "in twi_writeTo(), called from TwoWire::endTransmission(), from setup()" */
void stall_describe_place(const struct stall *stall, const struct code *code,
                          const struct symbols *symbols, struct text *text);

#endif
