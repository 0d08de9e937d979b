/*
 * Programming and erasing the flash and the data EEPROM, which takes no time here. Mass erase,
 * write protection, error flags and option bytes are not modelled.
 */
#ifndef FRONTENDS_STM32_PERIPHERALS_SYSTEM_FLASH_H
#define FRONTENDS_STM32_PERIPHERALS_SYSTEM_FLASH_H

#include "frontends/stm32/soc/soc.h"

/* A store by the CPU. False if the controller was not set up for one, and nothing has changed. */
bool flash_program(struct soc *soc, uint32_t address, unsigned size, uint64_t value);

#endif
