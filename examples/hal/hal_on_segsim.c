/* The whole binding: the HAL's calls, made on a simulated board. */
#include "hal_on_segsim.h"

segsim_board *hal_board;

static HAL_StatusTypeDef status_of(int result)
{
    return result == SEGSIM_OK ? HAL_OK : HAL_ERROR;
}

HAL_StatusTypeDef HAL_I2C_Master_Transmit(I2C_HandleTypeDef *hi2c, uint16_t DevAddress,
                                          const uint8_t *pData, uint16_t Size, uint32_t Timeout)
{
    (void)hi2c, (void)Timeout;
    return status_of(segsim_i2c_transfer(hal_board, DevAddress >> 1, pData, Size, NULL, 0));
}

HAL_StatusTypeDef HAL_I2C_Mem_Read(I2C_HandleTypeDef *hi2c, uint16_t DevAddress,
                                   uint16_t MemAddress, uint16_t MemAddSize, uint8_t *pData,
                                   uint16_t Size, uint32_t Timeout)
{
    const uint8_t pointer = (uint8_t)MemAddress;
    (void)hi2c, (void)MemAddSize, (void)Timeout;
    return status_of(segsim_i2c_transfer(hal_board, DevAddress >> 1, &pointer, 1, pData, Size));
}

void HAL_Delay(uint32_t Delay)
{
    segsim_delay_to(hal_board, segsim_now(hal_board) + Delay * INT64_C(1000000));
}
