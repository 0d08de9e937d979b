// Pulses RST on pin 2, shows TEST through SPI with CE on pin 9, and reads a byte back.
#include <SPI.h>

static const uint8_t RST = 2, CE = 9;

static void transfer(uint8_t *bytes, size_t count)
{
    SPI.beginTransaction(SPISettings(SPI_HZ, MSBFIRST, SPI_MODE0));
    digitalWrite(CE, LOW);
    SPI.transfer(bytes, count);
    digitalWrite(CE, HIGH);
    SPI.endTransaction();
}

void setup()
{
    uint8_t test[] = {2, 1, 0, 0x46, 0x64, 0, 0x90, 9, 0, 0x30, 6, 0, 0x18, 0x81, 0};
    uint8_t read[] = {0x84, 0};
    Serial.begin(115200);
    digitalWrite(CE, HIGH);
    pinMode(CE, OUTPUT);
    pinMode(RST, OUTPUT);
    delayMicroseconds(20);
    digitalWrite(RST, HIGH);
    SPI.begin();
    transfer(test, sizeof test);
    transfer(read, sizeof read);
    Serial.println(read[1], HEX);
}

void loop()
{
}
