/*
 * For an ATmega328P. Runs each loop many times with other values, so that a trace of it is replayed
 * both where it fits and where it does not. Each loop has one way of not fitting.
 */
#include <avr/boot.h>
#include <avr/interrupt.h>
#include <avr/pgmspace.h>
#include <stddef.h>
#include <util/delay_basic.h>

#define NOPS(count) __asm__ volatile(".rept " #count "\n nop\n .endr")
#define ROUNDS 300

static const uint8_t page[SPM_PAGESIZE] PROGMEM __attribute__((aligned(SPM_PAGESIZE))) = {1};
static volatile uint16_t hash;
static volatile uint8_t ticks;

/* The hash keeps the cycle of each interrupt. */
ISR(TIMER2_COMPA_vect)
{
    hash = hash * 31 + TCNT1;
    ticks++;
}

static void other_step(uint8_t a, uint8_t b)
{
    for (uint16_t i = a, step = 100 + b; i < 60000; i += step)
        NOPS(1);
}

static void other_signed_limits(uint8_t a, uint8_t b)
{
    for (int16_t i = -3 * a; i < 3 * b - 200; i++)
        NOPS(1);
}

static void counts_down_to_zero(uint8_t a, uint8_t b)
{
    for (uint16_t step = 1 + b % 4, i = (300 + a) * step; i; i -= step)
        NOPS(1);
}

/* The last round ends before it has copied the count. */
static void leaves_in_the_middle(uint8_t a, uint8_t b)
{
    uint8_t copy = b;
    __asm__ volatile("1: dec %0\n breq 2f\n mov %1, %0\n rjmp 1b\n 2:" : "+r"(a), "+r"(copy));
    hash += copy;
}

static void passes_zero_until_it_hits_it(uint8_t a, uint8_t b)
{
    for (const uint8_t step = (b & 0x83) | 1; (a += step) != 0;)
        NOPS(12);
}

static void tests_registers(uint8_t a, uint8_t b)
{
    GPIOR0 = a;
    OCR1A = 200 + b;
    for (uint16_t i = 0; i < OCR1A; i++)
        if (bit_is_set(GPIOR0, 0))
            NOPS(2);
}

static void tests_what_is_not_computed(uint8_t a, uint8_t b)
{
    for (uint16_t i = ROUNDS; i; i--)
        __asm__ volatile("mov r0, %0\n eor r0, %1\n sbrc r0, 0\n rjmp ." ::"r"(a & 1), "r"(b & 1));
}

/* The variables are constant, but for a few rounds after an interrupt. */
static void passes_a_change_along(uint8_t a, uint8_t b)
{
    static volatile uint8_t stages[3];
    for (uint16_t i = a + b + 200; i; i--) {
        if (stages[0] & 1)
            NOPS(2);
        stages[0] = stages[1];
        stages[1] = stages[2];
        stages[2] = ticks;
    }
}

static void allows_interrupts_briefly(uint8_t a, uint8_t b)
{
    for (uint16_t i = a + b; i; i--)
        __asm__ volatile("sei\n nop\n cli\n .rept 30\n nop\n .endr");
    sei();
}

static void reads_the_timer(uint8_t a, uint8_t b)
{
    const uint16_t began = TCNT1;
    while ((uint16_t)(TCNT1 - began) <= 30U * a + b) {
    }
}

/* As in micros(), each sum is made of the one before. */
static void scales_the_timer(uint8_t a, uint8_t b)
{
    const uint32_t offset = 0x7FFFFF00UL + b;
    const uint32_t began = (offset + TCNT1) * 2;
    while ((offset + TCNT1) * 2 - began <= 60UL * a) {
    }
}

/* The two bytes that are compared come from different sums. */
static void mixes_two_sums(uint8_t a, uint8_t b)
{
    uint16_t count = 0;
    __asm__ volatile("1: subi %A0, -1\n sbci %B0, -1\n movw r24, %0\n adiw r24, 1\n"
                     "movw r26, %0\n add r26, %1\n adc r27, r1\n"
                     "cp r24, %2\n cpc r27, %3\n brcs 1b"
                     : "+d"(count)
                     : "r"(a), "r"(b), "r"((uint8_t)2)
                     : "r24", "r25", "r26", "r27");
}

static void reads_the_flash(uint8_t a, uint8_t b)
{
    if (a & 1) {
        boot_page_erase((uint16_t)page);
        boot_page_fill((uint16_t)page, b);
        boot_page_write((uint16_t)page);
        boot_rww_enable();
    }
    for (uint16_t i = 0; i < 200U + pgm_read_byte(page); i++)
        NOPS(1);
}

static void calls_the_pins(uint8_t a, uint8_t b)
{
    PORTD = a;
    DDRD = 0xFF;
    for (uint16_t i = 200 + b; i; i--)
        if (bit_is_set(PIND, 0))
            NOPS(2);
}

/* The round takes a cycle more or less by one flag of the instruction's result. */
#define FLAG_LOOP(name, instruction, test)                                                         \
    static void name(uint8_t a, uint8_t b)                                                         \
    {                                                                                              \
        for (uint16_t i = ROUNDS; i; i--)                                                          \
            __asm__ volatile("cp %0, %1\n mov r0, %0\n" instruction " r0, %1\n" test::"r"(a),      \
                             "r"(b));                                                              \
    }
FLAG_LOOP(adc_c, "adc", "brcs .")
FLAG_LOOP(adc_h, "adc", "brhs .")
FLAG_LOOP(add_v, "add", "brvs .")
FLAG_LOOP(sbc_s, "sbc", "brlt .")
FLAG_LOOP(sub_h, "sub", "brhs .")
FLAG_LOOP(sub_v, "sub", "brvs .")
FLAG_LOOP(and_z, "and", "breq .")
FLAG_LOOP(or_n, "or", "brmi .")
FLAG_LOOP(saved_c, "add", "in r0, __SREG__\n sbrc r0, 0\n rjmp .")

static void (*const loops[])(uint8_t a, uint8_t b) = {
    other_step,
    other_signed_limits,
    counts_down_to_zero,
    leaves_in_the_middle,
    passes_zero_until_it_hits_it,
    tests_registers,
    tests_what_is_not_computed,
    passes_a_change_along,
    allows_interrupts_briefly,
    reads_the_timer,
    scales_the_timer,
    mixes_two_sums,
    reads_the_flash,
    calls_the_pins,
    adc_c,
    adc_h,
    add_v,
    sbc_s,
    sub_h,
    sub_v,
    and_z,
    or_n,
    saved_c,
};

/* rand() takes so long that the search for loops would back off. */
static uint8_t random_byte(void)
{
    static uint16_t state;
    state = state * 25173 + 13849;
    return (uint8_t)(state >> 8);
}

int main(void)
{
    TCCR1B = 1 << CS10;
    OCR2A = 100;
    OCR2B = 200; /* no match, which would hold the search up just after the interrupt */
    TCCR2A = 1 << WGM21;
    TCCR2B = 1 << CS22;
    TIMSK2 = 1 << OCIE2A;
    sei();
    for (;;) {
        for (size_t i = 0; i < sizeof loops / sizeof *loops; i++) {
            /* The search gets going again in this, if the last loop has stopped it. */
            _delay_loop_2(25000);
            for (uint8_t repeat = 0; repeat < 20; repeat++) {
                const uint8_t a = random_byte();
                loops[i](a, random_byte());
            }
        }
    }
}
