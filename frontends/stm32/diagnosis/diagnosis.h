/* What only the microcontroller can tell of a display that stays blank. */
#ifndef FRONTENDS_STM32_DIAGNOSIS_DIAGNOSIS_H
#define FRONTENDS_STM32_DIAGNOSIS_DIAGNOSIS_H

#include "frontends/mcu/image/symbols.h"
#include "frontends/stm32/machine.h"

/* Raises stalled, bus-setup and wrong-pins, once the firmware runs no more. */
void stm32_diagnose(struct stm32_machine *machine, const struct symbols *symbols);
/* "0x08000124 in main()", or the address alone. */
void stm32_describe_place(const struct symbols *symbols, uint32_t address, struct text *text);

#endif
