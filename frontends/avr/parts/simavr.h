/* Makes one of libsimavr's cores, and finds the descriptions of its peripherals. */
#ifndef FRONTENDS_AVR_PARTS_SIMAVR_H
#define FRONTENDS_AVR_PARTS_SIMAVR_H

#include "frontends/avr/parts/series.h"
#include "support/error.h"

#include <avr_ioport.h>
#include <avr_timer.h>

/* Later than any cycle. */
#define NO_CYCLE UINT64_MAX
#define ADDED_TIMERS 2

/* simavr's name for a part, or NULL for one that it is known to crash on. */
const char *simavr_core_name(const char *mcu);
/* The parts that load, for `segsim list mcus`. */
void simavr_list(void (*row)(const char *name, const char *summary));
/* NULL with an error. */
avr_t *simavr_open(const char *mcu, uint32_t hertz, struct error *error);
/* Mends the descriptions where they differ from the data sheets. `added` gets missing timers. */
void simavr_correct(avr_t *avr, avr_timer_t added[ADDED_TIMERS]);
void simavr_close(avr_t *avr);
/* The next peripheral of that kind, or NULL. */
void *simavr_find(const avr_t *avr, const char *kind, const void *after);
avr_ioport_t *simavr_port(const avr_t *avr, char name);
/* The pin that a bit of a PORT register stands for. */
struct gpio simavr_gpio(const avr_t *avr, avr_regbit_t port_bit);
/* Disables simavr's model of a peripheral, also across resets. Its register map stays in use. */
void simavr_retire(avr_io_t *io);

static inline unsigned simavr_stack_pointer(const avr_t *avr)
{
    return avr->data[R_SPL] | (unsigned)avr->data[R_SPH] << 8;
}

/* simavr's own accessors report an invalid write for a field that the part lacks; these do not. */
static inline uint8_t field_mask(avr_regbit_t field)
{
    return (uint8_t)(field.reg ? field.mask << field.bit : 0);
}

static inline unsigned field_in(uint8_t value, avr_regbit_t field)
{
    return (unsigned)(value & field_mask(field)) >> field.bit;
}

static inline unsigned field_get(const avr_t *avr, avr_regbit_t field)
{
    return field_in(avr->data[field.reg], field);
}

static inline void field_set(avr_t *avr, avr_regbit_t field, bool on)
{
    avr->data[field.reg] =
        (uint8_t)((avr->data[field.reg] & ~field_mask(field)) | (on ? field_mask(field) : 0));
}

/* One bit of a register. An address of 0 is none. */
static inline avr_regbit_t field_at(unsigned address, unsigned index)
{
    return (avr_regbit_t){.reg = address & 0x1FF, .bit = index & 7, .mask = 1};
}

#endif
