/*
 * A kitchen timer on a PCF8562: it counts down from 0:02 and rings. The levels on PA0 to PA2 choose
 * a bug. The tests find a line by the word in its comment.
 */
#include "../stm32/chip.h"
#include "bugs.h"
#include "stm32_hal_lcd.h"

static const uint8_t font[] = {0xFC, 0x60, 0xDA, 0xF2, 0x66, 0xB6, 0xBE, 0xE0, 0xFE, 0xF6};

static enum bug bug;
static unsigned seconds = 2;
static volatile int has_rung;
static uint8_t buffer[5];
static uint8_t *volatile saved = buffer;

static void command(unsigned address, uint8_t code)
{
    buffer[0] = code;
    HAL_I2C_Transmit_IT(address << 1, buffer, 1); /* @command */
}

static void show(unsigned value)
{
    const uint8_t bytes[] = {0, 0, font[value / 60], font[value % 60 / 10], font[value % 10]};
    HAL_Copy(saved, bytes, sizeof bytes);             /* @copy */
    HAL_I2C_Transmit_IT(0x70, buffer, sizeof buffer); /* @show */
}

void on_irq(void)
{
    HAL_I2C_EV_IRQHandler();
}

void on_systick(void)
{
    HAL_IncTick();
    if (bug == WAIT_IN_HANDLER && seconds == 1)
        HAL_Delay(5); /* @handler */
}

static void count(void)
{
    HAL_Delay(100);  /* @delay */
    show(--seconds); /* @count */
    set_pin(GPIOA, 8, 0);
}

static void ring(void)
{
    set_pin(GPIOA, 8, 1);
    has_rung = bug != HANG;
    while (!has_rung) { /* @hang */
    }
    HAL_Delay(2);
    set_pin(GPIOA, 8, 0);
    seconds = 30;
    show(seconds);
}

static void (*volatile states[])(void) = {count, ring};

static void set_up(void)
{
    HAL_Init();
    for (unsigned pin = 0; pin < 3; pin++)
        set_mode(GPIOA, pin, 0, 0);
    bug = (enum bug)(R(GPIOA + 0x10) & 7);
    if (bug == WRONG_ADDRESS)
        command(0x70, 0x40); /* @address */
    HAL_Delay(2);
    command(0x38, 0x41);
    HAL_Delay(2);
    show(seconds);
    HAL_Delay(2);
    if (bug == WRONG_MODE)
        command(0x38, 0x40); /* @mode */
    HAL_Delay(2);
    command(0x38, bug == WRONG_MODE ? 0x48 : 0x49);
    if (bug == WILD_CALL)
        states[1] = (void (*)(void))0x30000001;
    if (bug == BAD_POINTER)
        saved = (uint8_t *)0x30000000;
}

int main(void)
{
    set_up();
    for (;;)
        states[seconds == 0](); /* @call */
}
