#include "frontends/avr/parts/series.h"

#include <stdio.h>
#include <string.h>

/* In the order scl, sda, ss, mosi, miso, sck. */
/* clang-format off */
#define PINS_UNO {'C', 5}, {'C', 4}, {'B', 2}, {'B', 3}, {'B', 4}, {'B', 5}, \
    "D0D1D2D3D4D5D6D7B0B1B2B3B4B5C0C1C2C3C4C5", "C0C1C2C3C4C5"
#define PINS_MEGA {'D', 0}, {'D', 1}, {'B', 0}, {'B', 2}, {'B', 3}, {'B', 1}, \
    "E0E1E4E5G5E3H3H4H5H6B4B5B6B7J1J0H1H0D3D2D1D0A0A1A2A3A4A5A6A7C7C6C5C4C3C2C1C0D7G2G1G0" \
    "L7L6L5L4L3L2L1L0B3B2B1B0", "F0F1F2F3F4F5F6F7K0K1K2K3K4K5K6K7"
#define PINS_LEONARDO {'D', 0}, {'D', 1}, {'B', 0}, {'B', 2}, {'B', 3}, {'B', 1}, \
    "D2D3D1D0D4C6D7E6B4B5B6B7D6C7B3B1B2B0F7F6F5F4F1F0", "F7F6F5F4F1F0D4D7B4B5B6D6"
#define PINS_DIP40 {'C', 0}, {'C', 1}, {'B', 4}, {'B', 5}, {'B', 6}, {'B', 7}, NULL, NULL
/* USCK is also SCL, and DI is also SDA. DO goes to the target's input, so here it is MOSI. */
#define PINS_USI(usck_port, usck, port, di, do) \
    {usck_port, usck}, {port, di}, {0}, {port, do}, {port, di}, {usck_port, usck}, NULL, NULL
#define MODERN_MEGA .sleep = {0x53, 0x01, {0x02, 0x04, 0x08}}, .clkpr = 0x61, .tccr1c = 0x82
#define MODERN_TINY .sleep = {0x55, 0x20, {0x08, 0x10}}, .clkpr = 0x46, .clocked_ints = 0x01
#define ADC_ON_A "A0A1A2A3A4A5A6A7"
#define ADC_OF_8_PINS "B5B2B4B3"
#define INPUTS_UNO .adc_pins = "C0C1C2C3C4C5", .rxd = {'D', 0}, .clocked_ints = 0x03
#define INPUTS_MEGA .adc_pins = "F0F1F2F3F4F5F6F7K0K1K2K3K4K5K6K7", .rxd = {'E', 0}, .clocked_ints = 0xF0
#define INPUTS_LEONARDO .adc_pins = "F0F1----F4F5F6F7D4D6D7B4B5B6", .rxd = {'D', 2}, .clocked_ints = 0x40
#define INPUTS_DIP40 .adc_pins = ADC_ON_A, .rxd = {'D', 0}
#define TOGGLES_IN_9_11_14_15 .modes_without_toggle = (1 << 8 | 1 << 10)
#define CLASSIC .is_classic = true, .modes_without_toggle = (1 << 8 | 1 << 10 | 1 << 14)
#define CLASSIC_DIP40 INPUTS_DIP40, .clocked_ints = 0x03, CLASSIC, .wdp_is_free = true
/* clang-format on */

static const struct series all_series[] = {
    {" atmega48 atmega88 atmega168 atmega328 ",
     {PINS_UNO},
     MODERN_MEGA,
     INPUTS_UNO,
     TOGGLES_IN_9_11_14_15},
    {" atmega1280 atmega1281 atmega2560 ",
     {PINS_MEGA},
     MODERN_MEGA,
     INPUTS_MEGA,
     TOGGLES_IN_9_11_14_15},
    {" atmega32u4 ", {PINS_LEONARDO}, MODERN_MEGA, INPUTS_LEONARDO},
    {" atmega164 atmega324 atmega644 atmega1284 ",
     {PINS_DIP40},
     MODERN_MEGA,
     INPUTS_DIP40,
     TOGGLES_IN_9_11_14_15},
    {" atmega8 ", {PINS_UNO}, {0x55, 0x80, {0x10, 0x20, 0x40}}, INPUTS_UNO, CLASSIC},
    {" atmega16 ", {PINS_DIP40}, {0x55, 0x40, {0x10, 0x20, 0x80}}, CLASSIC_DIP40},
    {" atmega32 ", {PINS_DIP40}, {0x55, 0x80, {0x10, 0x20, 0x40}}, CLASSIC_DIP40},
    {" atmega128 ",
     {PINS_MEGA},
     {0x55, 0x20, {0x08, 0x10, 0x04}},
     .tccr1c = 0x7A,
     INPUTS_MEGA,
     CLASSIC},
    {" attiny13 ", MODERN_TINY, .adc_pins = ADC_OF_8_PINS},
    {" attiny25 attiny45 attiny85 ",
     {PINS_USI('B', 2, 'B', 0, 1)},
     MODERN_TINY,
     .usi = {0x2D, 0x30, 13},
     .adc_pins = ADC_OF_8_PINS,
     .wdp_is_free = true},
    {" attiny24 attiny44 attiny84 ",
     {PINS_USI('A', 4, 'A', 6, 5)},
     MODERN_TINY,
     .usi = {0x2D, 0x30, 15},
     .tccr1c = 0x42,
     .adc_pins = ADC_ON_A,
     .wdp_is_free = true},
    /* Each mode but idle stops every clock, so both bits count as the one that means that. */
    {" attiny2313 attiny4313 ",
     {PINS_USI('B', 7, 'B', 5, 6)},
     {0x55, 0x20, {0, 0x50}},
     {0x2D, 0x20, 15},
     .clkpr = 0x46,
     .tccr1c = 0x42,
     .rxd = {'D', 0},
     .clocked_ints = 0x03},
    {" attiny1634 ",
     {PINS_USI('C', 1, 'B', 1, 2)},
     {0x56, 0x10, {0x20, 0x40}},
     {0x4A, 0x4D, 23},
     .tccr1c = 0x70},
    /* Any other has only the pins that --wire gives it. */
    {"", MODERN_MEGA},
};

bool series_lists(const char *mcus, const char *mcu)
{
    char name[40];
    size_t length = strlen(mcu);
    /* The letters after the number, as in atmega328pa, change no pin. */
    while (length > 0 && strchr("palLv", mcu[length - 1]))
        length--;
    snprintf(name, sizeof name, " %.*s ", (int)length, mcu);
    return strstr(mcus, name) != NULL;
}

const struct series *series_of(const char *mcu)
{
    const struct series *series = all_series;
    while (*series->mcus && !series_lists(series->mcus, mcu))
        series++;
    return series;
}
