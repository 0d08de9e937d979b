/* Puts a microcontroller together from its family's table. */
#ifndef FRONTENDS_STM32_ASSEMBLY_H
#define FRONTENDS_STM32_ASSEMBLY_H

#include "frontends/stm32/soc/soc.h"

/* `soc` must be all zero except for its CPU and part. Nothing is reset or wired yet. */
bool assembly_build(struct soc *soc, struct error *error);

#endif
