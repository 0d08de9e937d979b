/* The registers of the NVIC, the system control block and SysTick that other modules use. */
#ifndef FRONTENDS_STM32_CORTEX_M_SCB_H
#define FRONTENDS_STM32_CORTEX_M_SCB_H

#define SCB_BASE 0xE000E100U

enum {
    /* Offsets from SCB_BASE */
    SCB_VTOR = 0xC08,
    SCB_SCR = 0xC10,
    SCB_CCR = 0xC14,
    SCB_CFSR = 0xC28,
    SCB_HFSR = 0xC2C,
    SCB_BFAR = 0xC38,
    SCB_CPACR = 0xC88,
    SCB_STIR = 0xE00,
    /* Their fields */
    SCR_SLEEPONEXIT = 1 << 1,
    SCR_SLEEPDEEP = 1 << 2,
    SCR_SEVONPEND = 1 << 4,
    CCR_NONBASETHRDENA = 1 << 0,
    CCR_USERSETMPEND = 1 << 1,
    CCR_UNALIGN_TRP = 1 << 3,
    CCR_DIV_0_TRP = 1 << 4,
    CCR_BFHFNMIGN = 1 << 8,
    CFSR_BFARVALID = 1 << 15,
    HFSR_FORCED = 1 << 30,
    CPACR_CP10_PRIVILEGED = 1 << 20,
    CPACR_CP10_FULL = 3 << 20,
    /* SysTick's control and status register */
    SYST_CSR = 0x00,
    CSR_TICKINT = 1 << 1,
};

#endif
