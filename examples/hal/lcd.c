#include "lcd.h"

enum {
    ADDRESS = 0x38 << 1,
    SOFTWARE_RESET = 0x00,
    DISPLAY_CTRL_1 = 0x02,
    DISPLAY_DATA = 0x04,
    BYTES_PER_COM = 3,
    TIMEOUT_MS = 10,
};

static bool send(I2C_HandleTypeDef *i2c, const uint8_t *bytes, uint16_t count)
{
    return HAL_I2C_Master_Transmit(i2c, ADDRESS, bytes, count, TIMEOUT_MS) == HAL_OK;
}

bool lcd_init(I2C_HandleTypeDef *i2c)
{
    uint8_t setting = 0;
    HAL_Delay(1);
    return send(i2c, (const uint8_t[]){SOFTWARE_RESET, 0x2C}, 2) &&
           send(i2c, (const uint8_t[]){DISPLAY_CTRL_1, 0x01}, 2) &&
           HAL_I2C_Mem_Read(i2c, ADDRESS, DISPLAY_CTRL_1, I2C_MEMADD_SIZE_8BIT, &setting, 1,
                            TIMEOUT_MS) == HAL_OK &&
           setting == 0x01;
}

bool lcd_show(I2C_HandleTypeDef *i2c, unsigned number)
{
    /* Two bits for each COM, from COM0: D and DP, E and C, G and B, F and A. */
    static const uint8_t font[10] = {0xED, 0x28, 0xB5, 0xB9, 0x78, 0xD9, 0xDD, 0xA8, 0xFD, 0xF9};
    uint8_t message[1 + 4 * BYTES_PER_COM] = {DISPLAY_DATA};
    for (int place = 3; place == 3 || (place >= 0 && number > 0); place--, number /= 10)
        for (int com = 0; com < 4; com++)
            message[1 + com * BYTES_PER_COM] |=
                (uint8_t)((font[number % 10] >> 2 * com & 3) << 2 * place);
    return send(i2c, message, sizeof message);
}
