/* Times the edges of the TWI and the SPI by the AVR's clock. */
#ifndef FRONTENDS_AVR_PERIPHERALS_BUS_CLOCK_H
#define FRONTENDS_AVR_PERIPHERALS_BUS_CLOCK_H

#include "frontends/avr/cpu/core.h"
#include "frontends/mcu/edges.h"

void bus_clock_attach(struct player *player, struct avr_core *core);
/* Empties the list of edges. The offsets of new ones count from the present cycle. */
void bus_clock_begin(struct edges *edges, const struct avr_core *core, enum segsim_pin data,
                     bool connected);
/* Schedules `complete` for the last edge. It must call player_finish(). */
void bus_clock_await(const struct edges *edges, const struct avr_core *core,
                     avr_cycle_timer_t complete, void *context);

#endif
