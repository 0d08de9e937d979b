/*
 * A clock for an ATmega328P at 16 MHz, with a PCA8561A and a Lumex LCD-S401M16KR. It starts at
 * 12:00, and a minute passes each second so that there is something to watch.
 */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <stdbool.h>
#include <stdint.h>
#include <util/twi.h>

enum {
    LCD_ADDRESS = 0x38,
    SOFTWARE_RESET = 0x00,
    DISPLAY_CTRL_1 = 0x02,
    DISPLAY_DATA = 0x04,
    BYTES_PER_COM = 3,
    MINUTES_PER_DAY = 24 * 60,
};

static bool twi_step(uint8_t command, uint8_t expected_status)
{
    TWCR = command | _BV(TWINT) | _BV(TWEN);
    loop_until_bit_is_set(TWCR, TWINT);
    return TW_STATUS == expected_status;
}

static bool twi_send(uint8_t byte, uint8_t expected_status)
{
    TWDR = byte;
    return twi_step(0, expected_status);
}

static bool lcd_write(uint8_t first_register, const uint8_t *bytes, uint8_t count)
{
    bool good = twi_step(_BV(TWSTA), TW_START) &&
                twi_send(LCD_ADDRESS << 1 | TW_WRITE, TW_MT_SLA_ACK) &&
                twi_send(first_register, TW_MT_DATA_ACK);
    for (uint8_t i = 0; good && i < count; i++)
        good = twi_send(bytes[i], TW_MT_DATA_ACK);
    TWCR = _BV(TWINT) | _BV(TWEN) | _BV(TWSTO);
    loop_until_bit_is_clear(TWCR, TWSTO);
    return good;
}

/* A digit has two SEGs. From COM0 on, the first has strokes D E G F and the second DP C B A. */
static void lcd_show(const uint8_t digits[4], bool colon)
{
    static const uint8_t font[10] = {0xEB, 0x60, 0xC7, 0xE5, 0x6C, 0xAD, 0xAF, 0xE0, 0xEF, 0xED};
    uint8_t ram[4 * BYTES_PER_COM] = {colon ? 0x80 : 0};
    for (uint8_t com = 0; com < 4; com++) {
        for (uint8_t place = 0; place < 4; place++) {
            const uint8_t strokes = font[digits[place]] >> com;
            ram[com * BYTES_PER_COM] |=
                (uint8_t)(((strokes & 1) | (strokes >> 3 & 2)) << 2 * place);
        }
    }
    lcd_write(DISPLAY_DATA, ram, sizeof ram);
}

static void uart_print(const char *text)
{
    for (; *text; text++) {
        loop_until_bit_is_set(UCSR0A, UDRE0);
        UDR0 = (uint8_t)*text;
    }
}

EMPTY_INTERRUPT(TIMER1_COMPA_vect)

int main(void)
{
    UBRR0 = F_CPU / 16 / 38400 - 1;
    UCSR0B = _BV(TXEN0);
    TWBR = (F_CPU / 100000 - 16) / 2;
    OCR1A = F_CPU / 256 / 2 - 1;
    TCCR1B = _BV(WGM12) | _BV(CS12);
    TIMSK1 = _BV(OCIE1A);
    sei();

    const bool found = lcd_write(SOFTWARE_RESET, (const uint8_t[]){0x2C}, 1) &&
                       lcd_write(DISPLAY_CTRL_1, (const uint8_t[]){0x01}, 1);
    uart_print(found ? "clock: the display answers\n" : "clock: no display\n");

    for (uint16_t halves = 2 * 12 * 60;; halves = (halves + 1) % (2 * MINUTES_PER_DAY)) {
        const uint8_t hour = (uint8_t)(halves / 120);
        const uint8_t minute = (uint8_t)(halves / 2 % 60);
        lcd_show((const uint8_t[]){hour / 10, hour % 10, minute / 10, minute % 10},
                 halves % 2 == 0);
        sleep_mode();
    }
}
