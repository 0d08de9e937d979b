/*
 * For generated firmware on an ATmega328P, which is to show any cycle, register or flag that a skip
 * gets wrong. Each interrupt hashes all that it finds, and report() prints that with the cycle.
 */
#ifndef TESTS_FIRMWARE_WITNESS_H
#define TESTS_FIRMWARE_WITNESS_H

#include "probe.h"

#include <util/delay_basic.h>

/* SREG, the registers and the return address. */
#define FRAME_BYTES 35

static volatile uint8_t ticks;
static volatile uint16_t hash;

__attribute__((used)) static void take_frame(const uint8_t *frame)
{
    uint16_t sum = hash + TCNT1;
    for (uint8_t i = 0; i < FRAME_BYTES; i++)
        sum = sum * 31 + frame[i];
    if (bit_is_set(UCSR0A, RXC0))
        sum += UDR0;
    hash = sum;
    ticks++;
}

ISR(BADISR_vect, ISR_NAKED)
{
    __asm__(".set reg, 0\n .rept 32\n push reg\n .set reg, reg + 1\n .endr\n"
            "in r0, __SREG__\n push r0\n clr r1\n"
            "in r24, __SP_L__\n in r25, __SP_H__\n adiw r24, 1\n call take_frame\n"
            "pop r0\n out __SREG__, r0\n"
            ".rept 32\n .set reg, reg - 1\n pop reg\n .endr\n reti");
}

static void print(uint16_t word)
{
    for (uint8_t i = 0; i < 4; i++, word <<= 4) {
        WAIT_FOR(bit_is_set(UCSR0A, UDRE0))
        UDR0 = "0123456789ABCDEF"[word >> 12];
    }
}

static void report(uint16_t value)
{
    print(TCNT1 ^ value);
    print(hash);
}

static void twi(uint8_t control, uint8_t byte)
{
    TWDR = byte;
    TWCR = 1 << TWINT | 1 << TWEN | control;
    WAIT_FOR(control & 1 << TWSTO ? bit_is_clear(TWCR, TWSTO) : bit_is_set(TWCR, TWINT))
}

/* To a PCA8561A. */
static void show(uint8_t byte)
{
    const uint8_t bytes[] = {0x38 << 1, 2, 1, 0, byte};
    twi(1 << TWSTA, 0);
    for (uint8_t i = 0; i < sizeof bytes; i++)
        twi(0, bytes[i]);
    twi(1 << TWSTO, 0);
}

static uint8_t spi(uint8_t byte)
{
    SPDR = byte;
    WAIT_FOR(bit_is_set(SPSR, SPIF))
    return SPDR;
}

/* To a PCA8561B. */
static void shift_out(uint8_t byte)
{
    const uint8_t bytes[] = {2, 1, 0, byte};
    PORTB &= ~(1 << PB2);
    for (uint8_t i = 0; i < sizeof bytes; i++)
        spi(bytes[i]);
    PORTB |= 1 << PB2;
}

/* These two return inside the second byte of a transfer, at a moment that depends on the byte. */

static void begin_twi_byte(uint8_t byte)
{
    TWBR = 32;
    twi(1 << TWSTA, 0);
    twi(0, 0x38 << 1);
    TWDR = byte;
    TWCR = 1 << TWINT | 1 << TWEN;
    _delay_loop_1(byte);
}

static void begin_spi_byte(uint8_t byte)
{
    SPCR = 1 << SPE | 1 << MSTR | 1 << SPR1 | 1 << SPR0;
    PORTB &= ~(1 << PB2);
    spi(4);
    SPDR = byte;
    _delay_loop_1(byte);
}

static void end_twi_byte(void)
{
    WAIT_FOR(bit_is_set(TWCR, TWINT))
    twi(1 << TWSTO, 0);
}

static void end_spi_byte(void)
{
    WAIT_FOR(bit_is_set(SPSR, SPIF))
    hash += SPDR;
    PORTB |= 1 << PB2;
}

/* RST is on PD4. */
static void pulse_rst(void)
{
    DDRD |= 1 << PD4;
    CYCLES(100);
    DDRD &= ~(1 << PD4);
}

/* Timer 1 counts cycles. Buttons on PD2 and PC0, serial input and timer 2 interrupt. */
static void set_up(uint8_t top, uint8_t twbr)
{
    TCCR1B = 1 << CS10;
    OCR2A = top;
    TCCR2A = 1 << WGM21;
    TCCR2B = 1 << CS22 | 1 << CS20;
    TIMSK2 = 1 << OCIE2A;
    PORTD = 1 << PD2;
    PORTC = 1 << PC0;
    EICRA = 1 << ISC00;
    EIMSK = 1 << INT0;
    UBRR0 = 12;
    UCSR0B = 1 << TXEN0 | 1 << RXEN0 | 1 << RXCIE0;
    TWBR = twbr;
    PORTB = 1 << PB2;
    DDRB = 1 << PB2 | 1 << PB3 | 1 << PB5;
    SPCR = 1 << SPE | 1 << MSTR | 1 << SPR1 | 1 << SPR0;
    sei();
}

#endif
