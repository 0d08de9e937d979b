/* Arm's semihosting, as far as a console needs it. Firmware gets no files of the host. */
#ifndef FRONTENDS_STM32_CORTEX_M_SEMIHOSTING_H
#define FRONTENDS_STM32_CORTEX_M_SEMIHOSTING_H

#include "frontends/stm32/cortex_m/core.h"

/* Answers a BKPT 0xAB. False if the firmware has asked to exit. */
bool semihosting_call(struct arm_core *core);

#endif
