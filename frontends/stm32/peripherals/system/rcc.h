/* Reset and clock control: the clocks come from its registers, by the family's tree. */
#ifndef FRONTENDS_STM32_PERIPHERALS_SYSTEM_RCC_H
#define FRONTENDS_STM32_PERIPHERALS_SYSTEM_RCC_H

#include "frontends/stm32/soc/soc.h"

/* Resets the microcontroller but for its CPU, and leaves the flag that says why. */
void rcc_reset_system(struct soc *soc, enum reset_cause cause);
/* Enters or leaves a Stop mode, after which the PLL and HSE are off. */
void rcc_stop(struct soc *soc, bool stopped);
uint32_t rcc_rtc_hertz(const struct soc *soc);

#endif
