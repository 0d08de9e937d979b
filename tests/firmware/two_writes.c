/*
 * For an AVR or an STM32F4, by bit-banged I2C: lights COM0/SEG0 of a PCA8561, writes SECOND in its
 * place some 100 ms later, and then at once sets register 01h of the device at 48h.
 */
#include <stdint.h>

#ifndef SECOND
#define SECOND 0
#endif

enum {
    SCL = 6,
    SDA = 7
};

#ifdef __AVR__
#include <avr/io.h>
#include <util/delay.h>

static void put(unsigned pin, unsigned high)
{
    DDRD = (uint8_t)(high ? DDRD & ~(1U << pin) : DDRD | 1U << pin);
    _delay_us(5);
}
#else
#include "chip.h"

static void put(unsigned pin, unsigned high)
{
    set_pin(GPIOB, pin, high);
    for (volatile unsigned i = 0; i < 10; i++) {
    }
}
#endif

static void send(const uint8_t *bytes, unsigned count)
{
    put(SDA, 0);
    for (unsigned i = 0; i < 9 * count; i++) {
        put(SCL, 0);
        put(SDA, ((unsigned)bytes[i / 9] << 1 | 1) >> (8 - i % 9) & 1);
        put(SCL, 1);
    }
    put(SCL, 0);
    put(SDA, 0);
    put(SCL, 1);
    put(SDA, 1);
}

int main(void)
{
    static const uint8_t first[] = {0x70, 2, 1, 0, 1};
    static const uint8_t second[] = {0x70, 4, SECOND};
    static const uint8_t mark[] = {0x90, 1, 0x60};
#ifndef __AVR__
    R(RCC + PORTS) |= 3U << PORT_A;
    for (unsigned pin = SCL; pin <= SDA; pin++) {
        put(pin, 1);
        set_mode(GPIOB, pin, OUTPUT | OPEN_DRAIN, 0);
    }
#endif
    send(first, sizeof first);
    for (unsigned i = 0; i < 15000; i++)
        put(SDA, 1);
    send(second, sizeof second);
    send(mark, sizeof mark);
    for (;;)
        put(SDA, 1);
}
