/* A polling TWI driver that prints each status code as a byte. */
#include <avr/io.h>
#include <stdint.h>

static void step(uint8_t command, uint8_t data)
{
    TWDR = data;
    TWCR = command | _BV(TWINT) | _BV(TWEN);
    loop_until_bit_is_set(TWCR, TWINT);
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = TWSR & 0xF8;
}

static void address(uint8_t byte)
{
    step(_BV(TWSTA), 0);
    step(0, byte);
}

int main(void)
{
    UCSR0B = _BV(TXEN0);
    /* 16 MHz / (16 + 2 * 38 * 4) is 50 kHz. */
    TWSR = _BV(TWPS0);
    TWBR = 38;
    address(0x70);
    step(0, 0x02);
    step(0, 0x01);
    address(0x71);
    step(_BV(TWEA), 0);
    step(0, 0);
    address(0xA0);
    address(0xA1);
    /* A PCF8562 refuses data for another subaddress. */
    address(0x72);
    step(0, 0x61);
    step(0, 0xFF);
    TWCR = _BV(TWINT) | _BV(TWEN) | _BV(TWSTO);
    loop_until_bit_is_clear(TWCR, TWSTO);
    return 0;
}
