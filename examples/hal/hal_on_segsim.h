#ifndef HAL_ON_SEGSIM_H
#define HAL_ON_SEGSIM_H

#include "stm32_hal.h"

#include <segsim/segsim.h>

/* The board that the HAL's calls go to. */
extern segsim_board *hal_board;

#endif
