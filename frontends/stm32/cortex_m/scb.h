/* The registers of the NVIC and of the system control block, by their offsets from ISER. */
#ifndef FRONTENDS_STM32_CORTEX_M_SCB_H
#define FRONTENDS_STM32_CORTEX_M_SCB_H

#define SCB_BASE 0xE000E100U

enum {
    SCB_VTOR = 0xC08,
    SCB_SCR = 0xC10,
    SCB_CPACR = 0xC88
};
enum {
    SCR_SLEEPONEXIT = 1 << 1,
    SCR_SLEEPDEEP = 1 << 2,
    SCR_SEVONPEND = 1 << 4
};

#endif
