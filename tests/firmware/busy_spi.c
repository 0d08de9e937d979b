/* For the benchmark: writes the whole RAM of a PCA8561B without a pause, with CE on PB2. */
#include <avr/io.h>

#define RAM_BYTES 12

static void send(uint8_t byte)
{
    SPDR = byte;
    loop_until_bit_is_set(SPSR, SPIF);
}

int main(void)
{
    PORTB = 1 << PB2;
    DDRB = 1 << PB2 | 1 << PB3 | 1 << PB5;
    SPCR = 1 << SPE | 1 << MSTR | 1 << SPR0; /* 1 MHz */
    for (uint8_t shown = 1;; shown++) {
        PORTB = 0;
        send(2);
        send(1);
        send(0);
        for (uint8_t i = 0; i < RAM_BYTES; i++)
            send(shown);
        PORTB = 1 << PB2;
    }
}
