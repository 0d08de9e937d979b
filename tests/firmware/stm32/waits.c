/*
 * Two tasks, which SysTick and PendSV swap, wait in every way that firmware does, in an order that
 * a seed chooses. After each wait the first prints the time to the cycle, and now and then it
 * bit-bangs I2C. Some loops only look idle. The seed is at an address that the scenario stubs.
 */
#include "chip.h"

#define SEED 0x5FFF0000
#define NOT_MODELLED 0x5FFF0004
#define SYST_CSR 0xE000E010
#define SYST_RVR 0xE000E014
#define SYST_CVR 0xE000E018
#define DWT_CTRL 0xE0001000
#define DWT_CYCCNT 0xE0001004
#define ICSR 0xE000ED04
#define TIM2 0x40000000
#define IDR (GPIOB + (GPIOA == 0x40010800 ? 0x08 : 0x10))

enum {
    BUTTON = 0,
    HOLD = 1,
    SCL = 6,
    SDA = 7,
    STACK_WORDS = 128,
    SAVED_WORDS = 9,
    FRAME_WORDS = 8
};

static volatile uint32_t ticks, laps, other_laps;
static uint32_t random_state, stack[STACK_WORDS] __attribute__((aligned(8)));
static uint32_t *waiting_stack;

static uint32_t random_below(uint32_t limit)
{
    random_state = random_state * 1664525 + 1013904223;
    return (random_state >> 12) % limit;
}

__attribute__((noinline)) static uint32_t get_tick(void)
{
    return ticks;
}

/* A Cortex-M0 has no CYCCNT, so there SysTick counts the cycles. */
static uint32_t cycles(void)
{
    return __ARM_ARCH == 6 ? (ticks + 1) * (R(SYST_RVR) + 1) - R(SYST_CVR) : R(DWT_CYCCNT);
}

static void on_the_tick(void)
{
    for (const uint32_t began = get_tick(); get_tick() == began;) {
    }
}

static void asleep(void)
{
    __asm volatile("wfi");
}

static void on_a_flag(void)
{
    R(TIM2 + 0x10) = 0;
    while (!(R(TIM2 + 0x10) & 1)) {
    }
}

static void on_a_masked_tick(void)
{
    __asm volatile("cpsid i");
    (void)R(SYST_CSR);
    while (!(R(SYST_CSR) >> 16)) {
    }
    __asm volatile("cpsie i; isb");
}

static void on_the_timers_count(void)
{
    const uint32_t count = random_below(8);
    while (R(TIM2 + 0x24) != count) {
    }
}

static void on_the_cycle_count(void)
{
    const uint32_t end = cycles() / 512 + 1 + random_below(4);
    while (cycles() / 512 < end) {
    }
}

static void on_systicks_count(void)
{
    while (R(SYST_CVR) > 1000) {
    }
}

static void on_the_button(void)
{
    const uint32_t began = ticks;
    const uint32_t level = R(IDR) >> BUTTON & 1;
    while ((R(IDR) >> BUTTON & 1) == level && ticks - began < 6) {
    }
}

static void on_what_never_comes(void)
{
    for (const uint32_t began = ticks; !R(NOT_MODELLED) && ticks - began < 4;) {
    }
}

/* Each round leaves the registers as they were, but not the RAM. */
static void counting_in_ram(void)
{
    __asm volatile(".syntax unified; 1: ldr r3, [%0]; adds r3, #1; str r3, [%0];"
                   "ldr r3, [%1]; cmp r3, %2; beq 1b"
                   :
                   : "l"(&laps), "l"(&ticks), "l"(ticks)
                   : "r3", "cc", "memory");
}

/* The same with a PUSH, which is the first instruction of its block. */
static void counting_on_the_stack(void)
{
    __asm volatile(".syntax unified; movs r3, #0; push {r3}; 1: pop {r3}; adds r3, #1; b 2f;"
                   "2: push {r3}; ldr r3, [%1]; cmp r3, %2; b 3f; 3: beq 1b; pop {r3}; str r3, [%0]"
                   :
                   : "l"(&laps), "l"(&ticks), "l"(ticks)
                   : "r3", "cc", "memory");
}

static void counting_in_a_float(void)
{
    float sum = 0;
    for (const uint32_t began = ticks; ticks == began;)
        sum += 1;
    laps = (uint32_t)sum;
}

static void put(unsigned pin, unsigned high)
{
    set_pin(GPIOB, pin, high);
    for (volatile uint32_t i = random_below(12); i > 0; i--) {
    }
}

static void write_register(uint32_t address, uint32_t value)
{
    const uint32_t word = 0x70U << 16 | address << 8 | value;
    put(SDA, 0);
    put(SCL, 0);
    for (int i = 23; i >= 0; i--) {
        put(SDA, word >> i & 1);
        put(SCL, 1);
        put(SCL, 0);
        if (i % 8 != 0)
            continue;
        put(SDA, 1);
        while (R(IDR) >> SDA & 1) {
        }
        put(SCL, 1);
        put(SCL, 0);
    }
    put(SDA, 0);
    put(SCL, 1);
    put(SDA, 1);
}

static void print(uint32_t number, char end)
{
    for (int shift = 28; shift >= 0; shift -= 4)
        R8(0xE0000000) = (uint8_t) "0123456789ABCDEF"[number >> shift & 15];
    R8(0xE0000000) = (uint8_t)end;
}

static void other_task(void)
{
    for (;; other_laps += cycles())
        on_the_tick();
}

void on_systick(void)
{
    if (++ticks % 4 < 2)
        R(ICSR) = 1U << 28;
}

__attribute__((used)) static uint32_t *swap(uint32_t *running)
{
    uint32_t *next = waiting_stack;
    if (!next) {
        next = stack + STACK_WORDS - FRAME_WORDS - SAVED_WORDS;
        next[SAVED_WORDS - 1] = running[SAVED_WORDS - 1] | 0x10;
        next[SAVED_WORDS + 6] = (uint32_t)other_task & ~1U;
        next[SAVED_WORDS + 7] = 1U << 24;
    }
    waiting_stack = running;
    return next;
}

__attribute__((naked)) void on_pendsv(void)
{
    __asm volatile("push {r4-r7, lr}; mov r4, r8; mov r5, r9; mov r6, r10; mov r7, r11;"
                   "push {r4-r7}; mov r0, sp; bl swap; mov sp, r0; pop {r4-r7};"
                   "mov r8, r4; mov r9, r5; mov r10, r6; mov r11, r7; pop {r4-r7, pc}");
}

static void set_up(void)
{
    random_state = R(SEED);
    R(0xE000ED88) = 15U << 20;
    R(DWT_CTRL) = 1;
    set_mode(GPIOB, BUTTON, 0, 0);
    set_mode(GPIOB, HOLD, 0, 0);
    for (unsigned pin = SCL; pin <= SDA; pin++) {
        set_pin(GPIOB, pin, 1);
        set_mode(GPIOB, pin, OUTPUT | OPEN_DRAIN, 0);
    }
}

static void start_timers(void)
{
    R(RCC + APB1) |= 1;
    R(TIM2 + 0x28) = 400 + random_below(400);
    R(TIM2 + 0x2C) = 8;
    R(TIM2 + 0x14) = 1;
    R(TIM2) = 1;
    R(SYST_RVR) = 6000 + random_below(6000);
    R(SYST_CSR) = 7;
}

int main(void)
{
    static void (*const waits[])(void) = {on_the_tick,
                                          asleep,
                                          on_a_flag,
                                          on_a_masked_tick,
                                          on_the_timers_count,
                                          on_the_cycle_count,
                                          on_systicks_count,
                                          on_the_button,
                                          on_what_never_comes,
                                          counting_in_ram,
                                          counting_on_the_stack,
                                          counting_in_a_float};
    set_up();
    write_register(0x02, 0x01);
    write_register(0x04, 0x01);
    /* No alarm cuts this wait short, while the scenario watches the glass. */
    while (R(IDR) >> HOLD & 1) {
    }
    start_timers();
    for (;;) {
        const uint32_t kind = random_below(sizeof waits / sizeof *waits);
        waits[kind]();
        print(cycles(), ' ');
        print(laps + other_laps, ' ');
        print(kind, '\n');
        if (random_below(4) == 0)
            write_register(0x04, random_below(256));
    }
}
