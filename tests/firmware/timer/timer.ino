// A kitchen timer on a PCF8562: it counts down from 0:02 and rings. The levels on pins 5 to 7
// choose a bug. The tests find a line by the word in its comment.
#include "bugs.h"

#include <Arduino.h>
#include <Wire.h>

static const uint8_t BUTTON = 2, BUZZER = 9;
static const uint8_t FONT[] = {0xFC, 0x60, 0xDA, 0xF2, 0x66, 0xB6, 0xBE, 0xE0, 0xFE, 0xF6};

static enum bug bug;
static uint8_t seconds = 2;
static volatile bool hasRung;
static uint8_t last[4];
static uint8_t *volatile saved = last;

static void command(uint8_t address, uint8_t code)
{
    Wire.beginTransmission(address);
    Wire.write(code);
    Wire.endTransmission(); // @command
}

static void show(uint8_t value)
{
    const uint8_t digits[] = {0, FONT[value / 60], FONT[value % 60 / 10], FONT[value % 10]};
    memmove(saved, digits, strlen((const char *)digits + 1) + 1); // @copy
    Wire.beginTransmission(0x38);
    Wire.write(0);
    Wire.write(digits, sizeof digits);
    Wire.endTransmission(); // @show
}

static void onButton()
{
    show(59); // @handler
    seconds = 59;
}

static void count()
{
    delay(100);      // @delay
    show(--seconds); // @count
    digitalWrite(BUZZER, LOW);
}

static void ring()
{
    digitalWrite(BUZZER, HIGH);
    hasRung = bug != HANG;
    while (!hasRung) { // @hang
    }
    digitalWrite(BUZZER, LOW);
    seconds = 30;
    show(seconds);
}

static void (*volatile states[])() = {count, ring};

void setup()
{
    bug = (enum bug)(PIND >> 5);
    pinMode(BUZZER, OUTPUT);
    Wire.begin();
    if (bug == WRONG_ADDRESS)
        command(0x70, 0x40); // @address
    command(0x38, 0x41);
    show(seconds);
    if (bug == WRONG_MODE)
        command(0x38, 0x40); // @mode
    delay(1);
    command(0x38, bug == WRONG_MODE ? 0x48 : 0x49);
    if (bug == WILD_CALL)
        states[1] = (void (*)())0x3456;
    if (bug == BAD_POINTER)
        saved = (uint8_t *)0x4000;
    if (bug == WAIT_IN_HANDLER)
        attachInterrupt(digitalPinToInterrupt(BUTTON), onButton, CHANGE);
}

void loop()
{
    states[seconds == 0](); // @call
}
