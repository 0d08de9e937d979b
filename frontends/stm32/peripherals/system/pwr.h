/*
 * Power control: which of the deep sleeps is selected, and waking from Standby. Voltage scaling and
 * the supply monitors are not modelled.
 */
#ifndef FRONTENDS_STM32_PERIPHERALS_SYSTEM_PWR_H
#define FRONTENDS_STM32_PERIPHERALS_SYSTEM_PWR_H

#include "frontends/stm32/soc/soc.h"

bool pwr_selects_standby(const struct soc *soc);
/* Whether APC keeps pulls on the pins in Standby. They are taken to keep the levels. */
bool pwr_holds_pins(const struct soc *soc);
/* An edge on a wake-up pin, or an interrupt request of the RTC, ends Standby. */
void pwr_note_edges(struct soc *soc, unsigned port, unsigned rose, unsigned fell);
void pwr_note_rtc(struct soc *soc);
/* Sets the flags that say that there has been a Stop mode or a Standby. */
void pwr_note_sleep(struct soc *soc, bool standby);

#endif
