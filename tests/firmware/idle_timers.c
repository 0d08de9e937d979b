/*
 * For an ATmega328P. Lets timers 0 and 1 run with all their flags set, and then, at any phase of
 * their counts, does something that shows where they are. The hash keeps all that it has seen.
 */
#include <avr/interrupt.h>
#include <util/delay_basic.h>

static volatile uint16_t hash;
static volatile uint8_t looks;

static void note(uint16_t value)
{
    hash = hash * 31 + value;
}

ISR(BADISR_vect)
{
    TIMSK0 = TIMSK1 = 0;
    note(looks);
}

static uint8_t random_byte(void)
{
    static uint16_t state;
    state = state * 25173 + 13849;
    return (uint8_t)(state >> 8);
}

/* Any mode, with the clock divided by 1 or 8, and so short a period that every flag is soon set. */
static void set_modes(uint8_t choice)
{
    static const uint8_t modes_of_timer_1[] = {1, 5, 8, 14};
    const uint8_t mode = modes_of_timer_1[choice >> 6];
    OCR0A = random_byte();
    OCR0B = OCR0A / 2;
    TCCR0A = choice & 3;
    TCCR0B = (choice & 8) | (choice & 4 ? 1 : 2);
    ICR1 = 100 + random_byte();
    OCR1A = random_byte() / 4;
    TCNT1 = 0;
    TCCR1A = mode & 3;
    TCCR1B = (mode >> 2) << WGM12 | (choice & 16 ? 1 : 2);
}

static void act(uint8_t choice, uint8_t value)
{
    switch (choice % 12) {
    case 0:
        set_modes(value);
        break;
    case 1:
        TIFR0 = value;
        break;
    case 2:
        TIFR1 = value;
        break;
    case 3:
        TIMSK0 = value & 7;
        break;
    case 4:
        TIMSK1 = value & 0x27;
        break;
    case 5:
        note(TCNT0 + TCNT1);
        break;
    case 6:
        TCNT0 = value;
        break;
    case 7: /* OC0A */
        TCCR0A = (TCCR0A & 3) | (value > 200 ? value << 6 : 0);
        break;
    case 8: /* ICP1 */
        PINB = 1;
        note(ICR1);
        break;
    case 9:
    case 10: /* The count gets this low only by a wrap or a change of direction. */
        while (TCNT1 >= 30) {
        }
        break;
    default: /* The flags stay set for a while, though their interrupts are enabled. */
        cli();
        TIMSK0 = 1 << (value % 3);
        _delay_loop_2(1000 + value);
        sei();
    }
}

int main(void)
{
    DDRB = 1 << PB0;
    DDRD = 1 << PD6;
    set_modes(0);
    sei();
    for (;;) {
        const uint8_t choice = random_byte();
        _delay_loop_2(1 + 8 * random_byte());
        _delay_loop_1(1 + choice / 64);
        act(choice, random_byte());
        for (looks = 0; looks < 10; looks++)
            note(TIFR0 + TIFR1 * 8 + (PIND & 1 << PD6));
    }
}
