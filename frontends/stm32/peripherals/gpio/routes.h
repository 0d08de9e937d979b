/*
 * Which pins an I2C or SPI controller reaches, by their modes and alternate functions. The pins of
 * other peripherals are not routed.
 */
#ifndef FRONTENDS_STM32_PERIPHERALS_GPIO_ROUTES_H
#define FRONTENDS_STM32_PERIPHERALS_GPIO_ROUTES_H

#include "frontends/stm32/soc/soc.h"

/* The pin that carries the signal now, or none. Of several, it prefers one with a wire. */
struct gpio route_find(const struct peripheral *self, enum bus_signal signal);
/* Tells the diagnosis why no pin carries it. */
void route_note_missing(struct peripheral *self, enum bus_signal signal, const char *name);
/* Notes each of the display's pins that has been left in a function that is not modelled. */
void route_note_gaps(struct soc *soc);
/* Begins the edges of a START, frame or STOP now. */
void route_begin_edges(struct soc *soc, struct edges *edges);
/* Gives the player the microcontroller's time. */
void route_attach_player(struct soc *soc);

#endif
