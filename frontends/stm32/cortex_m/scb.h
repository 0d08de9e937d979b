/*
 * The registers of the NVIC, the system control block and SysTick that other modules read. The
 * fault status registers and the MPU's only read back what was written.
 */
#ifndef FRONTENDS_STM32_CORTEX_M_SCB_H
#define FRONTENDS_STM32_CORTEX_M_SCB_H

#define SCB_BASE 0xE000E100U

enum {
    /* Offsets from SCB_BASE */
    SCB_VTOR = 0xC08,
    SCB_SCR = 0xC10,
    SCB_CPACR = 0xC88,
    /* Their fields */
    SCR_SLEEPONEXIT = 1 << 1,
    SCR_SLEEPDEEP = 1 << 2,
    SCR_SEVONPEND = 1 << 4,
    CPACR_CP10_ENABLED = 1 << 20,
    /* SysTick's control and status register */
    SYST_CSR = 0x00,
    CSR_TICKINT = 1 << 1,
};

#endif
