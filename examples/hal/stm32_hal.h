/*
 * The few STM32 HAL declarations that the driver uses. On the target, the vendor's header has them.
 */
#ifndef STM32_HAL_H
#define STM32_HAL_H

#include <stdint.h>

typedef enum {
    HAL_OK,
    HAL_ERROR
} HAL_StatusTypeDef;

typedef struct {
    void *Instance;
} I2C_HandleTypeDef;

#define I2C_MEMADD_SIZE_8BIT 1

/* As in the HAL, DevAddress is the 7-bit address shifted left by one. */
HAL_StatusTypeDef HAL_I2C_Master_Transmit(I2C_HandleTypeDef *hi2c, uint16_t DevAddress,
                                          const uint8_t *pData, uint16_t Size, uint32_t Timeout);
HAL_StatusTypeDef HAL_I2C_Mem_Read(I2C_HandleTypeDef *hi2c, uint16_t DevAddress,
                                   uint16_t MemAddress, uint16_t MemAddSize, uint8_t *pData,
                                   uint16_t Size, uint32_t Timeout);
void HAL_Delay(uint32_t Delay);

#endif
