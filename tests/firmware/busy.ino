// For the benchmark: computes without a pause, and writes the whole RAM every PERIOD_MS.
#include <Wire.h>

void setup()
{
    Wire.begin();
    Wire.setClock(400000);
    Wire.setWireTimeout(1000);
}

void loop()
{
    const unsigned long began = millis();
    Wire.beginTransmission(0x38);
    Wire.write(2);
    Wire.write(1);
    Wire.write(0);
    for (int i = 0; i < 12; i++)
        Wire.write(static_cast<uint8_t>(random(256)));
    Wire.endTransmission();
    while (millis() - began < PERIOD_MS)
        random(256);
}
