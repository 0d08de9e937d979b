/* The causes of a blank display that only the microcontroller shows, and not the chips or bus. */
#ifndef FRONTENDS_STM32_DIAGNOSIS_DIAGNOSIS_H
#define FRONTENDS_STM32_DIAGNOSIS_DIAGNOSIS_H

#include "frontends/mcu/image/symbols.h"
#include "frontends/stm32/cortex_m/cpu.h"

/* Raises stalled, bus-setup and wrong-pins. Call it when the run is over. */
void stm32_diagnose(struct arm_cpu *cpu, const struct symbols *symbols);
/* "0x08000124 in main()", or the address alone. */
void stm32_describe_place(const struct symbols *symbols, uint32_t address, struct text *text);

#endif
