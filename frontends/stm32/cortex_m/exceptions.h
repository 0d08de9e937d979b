/* Exception entry and return. The FPU's registers are stacked at once, never lazily. */
#ifndef FRONTENDS_STM32_CORTEX_M_EXCEPTIONS_H
#define FRONTENDS_STM32_CORTEX_M_EXCEPTIONS_H

#include "frontends/stm32/cortex_m/core.h"

void exception_enter(struct arm_core *core, unsigned number);
void exception_return(struct arm_core *core, uint32_t exc_return);

#endif
