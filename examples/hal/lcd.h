/* A driver for a PCA8561A with a Lumex LCD-S401M16KR. It knows nothing of segsim. */
#ifndef LCD_H
#define LCD_H

#include "stm32_hal.h"

#include <stdbool.h>

/* Resets the chip, turns the display on, and reads the setting back. */
bool lcd_init(I2C_HandleTypeDef *i2c);
/* Shows 0 to 9999 without leading zeros. */
bool lcd_show(I2C_HandleTypeDef *i2c, unsigned number);

#endif
