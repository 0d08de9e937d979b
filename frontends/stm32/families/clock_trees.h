/* From RCC's registers to SYSCLK and the prescalers. That of the F0 serves the F3 too. */
#ifndef FRONTENDS_STM32_FAMILIES_CLOCK_TREES_H
#define FRONTENDS_STM32_FAMILIES_CLOCK_TREES_H

#include "frontends/stm32/families/family.h"

typedef struct clock_tree clock_tree_function(const uint32_t *rcc, uint32_t hse);

clock_tree_function clock_tree_f0, clock_tree_f1, clock_tree_f4, clock_tree_g0, clock_tree_l0,
    clock_tree_l1, clock_tree_l4, clock_tree_u5;

#endif
