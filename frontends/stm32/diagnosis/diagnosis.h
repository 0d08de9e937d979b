/* The causes of a blank display that only the microcontroller shows, and not the chips or bus. */
#ifndef FRONTENDS_STM32_DIAGNOSIS_DIAGNOSIS_H
#define FRONTENDS_STM32_DIAGNOSIS_DIAGNOSIS_H

#include "frontends/stm32/cortex_m/cpu.h"

/* As diagnose() of struct cpu_model. */
void stm32_diagnose(struct arm_cpu *cpu);
/* Call just before a watchdog resets the chip. */
void stm32_diagnose_watchdog(struct arm_cpu *cpu);

#endif
