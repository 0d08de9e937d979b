// Shows TEST through Wire, reads two bytes back, and tries an address where nobody is.
#include <Wire.h>

#ifdef USBCON
#define Serial Serial1
#endif

static const uint8_t TEST[] = {2, 1, 0, 0x46, 0x64, 0, 0x90, 9, 0, 0x30, 6, 0, 0x18, 0x81, 0};

void setup()
{
    Serial.begin(115200);
    Wire.begin();
    Wire.setClock(400000);
    Wire.beginTransmission(0x38);
    Wire.write(TEST, sizeof TEST);
    Serial.println(Wire.endTransmission());

    Wire.beginTransmission(0x38);
    Wire.write(4);
    Wire.endTransmission(false);
    Wire.requestFrom(0x38, 2);
    Serial.println(Wire.read(), HEX);
    Serial.println(Wire.read(), HEX);

    Wire.beginTransmission(0x50);
    Serial.println(Wire.endTransmission());
}

void loop()
{
}
