/* Programming the flash and the data EEPROM. It takes no time. */
#ifndef FRONTENDS_STM32_PERIPHERALS_SYSTEM_FLASH_H
#define FRONTENDS_STM32_PERIPHERALS_SYSTEM_FLASH_H

#include "frontends/stm32/soc/soc.h"

/* A store by the CPU. False if the controller was not set up for one, and nothing has changed. */
bool flash_program(struct soc *soc, uint32_t address, unsigned size, uint64_t value);

#endif
