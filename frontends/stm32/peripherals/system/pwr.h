/* Power control: which of the deep sleeps is meant, and the way out of Standby. */
#ifndef FRONTENDS_STM32_PERIPHERALS_SYSTEM_PWR_H
#define FRONTENDS_STM32_PERIPHERALS_SYSTEM_PWR_H

#include "frontends/stm32/soc/soc.h"

bool pwr_selects_standby(const struct soc *soc);
/* Whether APC keeps pulls on the pins in Standby. They are taken to keep the levels. */
bool pwr_holds_pins(const struct soc *soc);
/* The RTC, or a pin of a port, asks for the end of Standby. */
void pwr_wake(struct soc *soc);
void pwr_note_edges(struct soc *soc, unsigned port, unsigned rose, unsigned fell);
/* Sets the flags that say that there has been a Stop mode or a Standby. */
void pwr_note_sleep(struct soc *soc, bool standby);

#endif
