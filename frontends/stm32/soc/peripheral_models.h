/* The versions of the peripherals. */
#ifndef FRONTENDS_STM32_SOC_PERIPHERAL_MODELS_H
#define FRONTENDS_STM32_SOC_PERIPHERAL_MODELS_H

#include "frontends/stm32/soc/soc.h"

extern const struct model rcc_model, pwr_model, syscfg_model, exti_model, gpio_model, flash_model,
    flash_l0_model, i2c_v1_model, i2c_v2_model, spi_v1_model, spi_v3_model, uart_model,
    dma_channels_model, dma_streams_model, gpdma_model, timer_model, lptim_model, rtc_v1_model,
    rtc_model, adc_v1_model, adc_v2_model, iwdg_model, wwdg_model, crc_model, systick_model,
    scb_model, dwt_model, itm_model;

#endif
