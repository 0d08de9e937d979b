/* Open-drain I2C on PD6 and PD7, then a clock for the chip on PB1: by hand, or from timer 1. */
#include <avr/io.h>
#include <avr/sleep.h>
#include <stdbool.h>
#include <stdint.h>
#include <util/delay.h>

enum {
    SCL = _BV(6),
    SDA = _BV(7)
};

static void set(uint8_t wire, bool high)
{
    DDRD = (uint8_t)(high ? DDRD & ~wire : DDRD | wire);
    _delay_us(3);
}

static bool send(uint8_t byte)
{
    bool acknowledged = false;
    for (uint16_t mask = 0x100; mask; mask >>= 1) {
        set(SDA, ((unsigned)byte << 1 | 1) & mask);
        set(SCL, true);
        acknowledged = !(PIND & SDA);
        set(SCL, false);
    }
    return acknowledged;
}

int main(void)
{
    static const uint8_t message[] = {0x70, 1, 2,    1, 0, 0x46, 0x64, 0, 0x90,
                                      9,    0, 0x30, 6, 0, 0x18, 0x81, 0};
    set(SDA, false);
    set(SCL, false);
    for (unsigned i = 0; i < sizeof message && send(message[i]); i++)
        continue;
    set(SDA, false);
    set(SCL, true);
    set(SDA, true);

    DDRB = _BV(1);
#ifdef BY_TIMER
    OCR1A = F_CPU / 2 / 800 - 1;
    TCCR1A = _BV(COM1A0);
    TCCR1B = _BV(WGM12) | _BV(CS10);
    set_sleep_mode(BY_TIMER);
    sleep_mode();
#endif
    for (;;) {
        PINB = _BV(1);
        _delay_us(1000);
    }
}
