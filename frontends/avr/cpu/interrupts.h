/*
 * The interrupt controller. An interrupt is pending while its flag and its enable bit are both set,
 * whichever was set first. simavr's own queues one only at the instant of its event.
 */
#ifndef FRONTENDS_AVR_CPU_INTERRUPTS_H
#define FRONTENDS_AVR_CPU_INTERRUPTS_H

#include "frontends/avr/cpu/registers.h"

#define MAX_INTERRUPTS 96

/* How far a sleep mode stops the clocks. */
enum depth {
    DEPTH_AWAKE,
    DEPTH_IDLE,
    DEPTH_ADC_NOISE_REDUCTION, /* from here on clk_IO stands still */
    DEPTH_POWER_SAVE,
    DEPTH_POWER_DOWN,
};

struct interrupt {
    uint8_t vector;
    avr_regbit_t enable, flag;
    bool flag_stays;       /* when the handler is entered */
    enum depth wakes_from; /* the deepest sleep that it ends */
    void *context;
    bool (*is_pending)(const void *context); /* for a cause that has no flag; or NULL */
    listener_function *entered;              /* or NULL */
};

struct interrupts {
    struct registers *registers;
    bool may_be_pending;       /* false if none was pending and nothing has changed since */
    unsigned last_vector;      /* that the CPU has entered, or 0 */
    avr_cycle_count_t entered; /* the cycle at which it got there */
    size_t count;
    struct interrupt list[MAX_INTERRUPTS];
};

/* Takes over all of simavr's interrupt vectors. */
void interrupts_attach(struct interrupts *interrupts, struct registers *registers);
/* Finds the interrupt for one of simavr's vectors, and adds it if it is new. */
struct interrupt *interrupts_get(struct interrupts *interrupts, const avr_int_vector_t *described);
/* The same, and takes over its flag's register, which holds nothing but flags. */
struct interrupt *interrupts_take(struct interrupts *interrupts, const avr_int_vector_t *described,
                                  enum depth wakes_from);
void interrupts_raise(struct interrupts *interrupts, avr_regbit_t flag);
/* Call when an interrupt without a flag may have become pending. `context` is the controller. */
void interrupts_review(void *context);
/* Whether one would end a sleep of that depth now, and whether one is enabled that could. */
bool interrupts_wake(struct interrupts *interrupts, enum depth depth);
bool interrupts_could_wake(const struct interrupts *interrupts, enum depth depth);
/* Call between instructions. Returns whether the CPU has entered a vector. */
bool interrupts_serve(struct interrupts *interrupts);

#endif
