#include "frontends/stm32/assembly.h"

#include "frontends/stm32/cortex_m/scb.h"
#include "frontends/stm32/soc/peripheral_models.h"

#include <string.h>

static const struct model *const models[KIND_COUNT] = {
    [KIND_RCC] = &rcc_model,
    [KIND_PWR] = &pwr_model,
    [KIND_SYSCFG] = &syscfg_model,
    [KIND_EXTI] = &exti_model,
    [KIND_GPIO] = &gpio_model,
    [KIND_GPIO_F1] = &gpio_model,
    [KIND_FLASH_F1] = &flash_model,
    [KIND_FLASH_F4] = &flash_model,
    [KIND_FLASH_L4] = &flash_model,
    [KIND_FLASH_L0] = &flash_l0_model,
    [KIND_I2C_V1] = &i2c_v1_model,
    [KIND_I2C_V2] = &i2c_v2_model,
    [KIND_SPI_V1] = &spi_v1_model,
    [KIND_SPI_V2] = &spi_v1_model,
    [KIND_SPI_V3] = &spi_v3_model,
    [KIND_UART_V1] = &uart_model,
    [KIND_UART_V2] = &uart_model,
    [KIND_DMA_CHANNELS] = &dma_channels_model,
    [KIND_DMA_STREAMS] = &dma_streams_model,
    [KIND_GPDMA] = &gpdma_model,
    [KIND_TIM16] = &timer_model,
    [KIND_TIM32] = &timer_model,
    [KIND_LPTIM_V1] = &lptim_model,
    [KIND_LPTIM_V2] = &lptim_model,
    [KIND_RTC_V1] = &rtc_v1_model,
    [KIND_RTC_V2] = &rtc_model,
    [KIND_RTC_V3] = &rtc_model,
    [KIND_ADC_F1] = &adc_v1_model,
    [KIND_ADC_F4] = &adc_v1_model,
    [KIND_ADC_L1] = &adc_v1_model,
    [KIND_ADC_F0] = &adc_v2_model,
    [KIND_ADC_L4] = &adc_v2_model,
    [KIND_IWDG] = &iwdg_model,
    [KIND_WWDG] = &wwdg_model,
    [KIND_CRC] = &crc_model,
    [KIND_SYSTICK] = &systick_model,
    [KIND_SCB] = &scb_model,
    [KIND_DWT] = &dwt_model,
    [KIND_ITM] = &itm_model,
};

static const struct unit core_units[] = {
    {ALWAYS_ON("SysTick", KIND_SYSTICK, 0xE000E010)},
    {ALWAYS_ON("SCB", KIND_SCB, SCB_BASE)},
    {ALWAYS_ON("DWT", KIND_DWT, 0xE0001000)},
    {ALWAYS_ON("ITM", KIND_ITM, 0xE0000000)},
    {0},
};

static bool add_units(struct soc *soc, const struct unit *units)
{
    const bool has_newer_rtc =
        text_find(soc->part.line, (const char *[]){"l412", "l422", "l4p5", "l4q5", NULL}) >= 0;
    for (; units->name; units++) {
        struct unit unit = *units;
        unit.kind = unit.kind == KIND_RTC_V2 && has_newer_rtc ? KIND_RTC_V3 : unit.kind;
        if (!soc_add(soc, &unit, models[unit.kind]))
            return false;
        struct peripheral **role = unit.kind == KIND_RCC             ? &soc->rcc
                                   : unit.kind == KIND_PWR           ? &soc->pwr
                                   : unit.kind == KIND_EXTI          ? &soc->exti
                                   : unit.kind == KIND_SYSCFG        ? &soc->syscfg
                                   : unit.kind == KIND_SCB           ? &soc->scb
                                   : strcmp(unit.name, "FLASH") == 0 ? &soc->flash
                                                                     : NULL;
        if (role)
            *role = soc->devices[soc->device_count - 1];
    }
    return true;
}

static bool add_ports(struct soc *soc)
{
    static const char *const names[MAX_PORTS] = {"GPIOA", "GPIOB", "GPIOC", "GPIOD",
                                                 "GPIOE", "GPIOF", "GPIOG", "GPIOH",
                                                 "GPIOI", "GPIOJ", "GPIOK"};
    const struct stm32_family *family = soc->family;
    for (uint32_t i = 0; family->ports[i]; i++) {
        const int index = family->ports[i] - 'A';
        struct unit unit = {ALWAYS_ON(names[index], family == &stm32f1 ? KIND_GPIO_F1 : KIND_GPIO,
                                      family->gpio_base + 0x400 * i)};
        /* The F3's last port has the bit before the first's. */
        unit.enable = (struct field){
            family->gpio_enable.at,
            (uint8_t)(family->gpio_enable.bit + i - (family == &stm32f3 && i == 7 ? 8 : 0))};
        if (!soc_add(soc, &unit, &gpio_model))
            return false;
        soc->ports[index] = soc->devices[soc->device_count - 1];
    }
    return true;
}

bool assembly_build(struct soc *soc, struct error *error)
{
    soc->family = soc->part.family;
    return memory_open(&soc->memory, &soc->part, error) &&
           ((add_units(soc, core_units) && add_ports(soc) && add_units(soc, soc->family->units)) ||
            FAIL_MEMORY(error));
}
