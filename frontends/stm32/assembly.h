/* Puts a microcontroller together from its family's table. */
#ifndef FRONTENDS_STM32_ASSEMBLY_H
#define FRONTENDS_STM32_ASSEMBLY_H

#include "frontends/stm32/soc/soc.h"

/* `soc` is all zero but for its part. */
bool assembly_build(struct soc *soc, struct error *error);

#endif
