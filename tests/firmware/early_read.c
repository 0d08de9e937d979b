/*
 * For an AVR or an STM32F4: reads one bit from a TM1621 on pins 4 to 7, which are CS, WR, DATA and
 * RD. It pauses for 5 us or more after each edge, but after the fall of RD only if WAITS is 1.
 */
#ifndef WAITS
#define WAITS 1
#endif

enum {
    CS = 1 << 4,
    WR = 1 << 5,
    DATA = 1 << 6,
    RD = 1 << 7,
};

#ifdef __AVR__
#include <avr/io.h>

#define OUT PORTD
#define IN PIND

static void drive_only(unsigned pins)
{
    DDRD = (uint8_t)pins;
}

#else
#include "chip.h"

#define OUT R(GPIOB + 0x14)
#define IN R(GPIOB + 0x10)

static void drive_only(unsigned pins)
{
    for (unsigned pin = 4; pin < 8; pin++)
        set_mode(GPIOB, pin, pins >> pin & 1 ? OUTPUT : 0, 0);
}
#endif

static void put(unsigned levels)
{
    OUT = levels;
    for (volatile unsigned i = 0; i < 20; i++) {
    }
}

int main(void)
{
#ifndef __AVR__
    R(RCC + PORTS) |= 3U << PORT_A;
#endif
    put(CS | WR | DATA | RD);
    drive_only(CS | WR | DATA | RD);
    for (const char *bit = "110000000"; *bit; bit++) {
        put(RD | (*bit == '1' ? DATA : 0));
        put(OUT | WR);
    }
    drive_only(CS | WR | RD);
    OUT = WR;
    if (WAITS)
        put(WR);
    (void)IN;
    put(WR);
    put(WR | RD);
    put(CS | WR | RD);
    return 0;
}
