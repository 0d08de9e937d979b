// For the benchmark: bit-bangs changing data all the time, to the chip that CHIP names.
const uint8_t CLOCK = 6, DATA = 7, CS = 8;

static void setOpenDrain(uint8_t pin, bool high)
{
    DDRD = high ? DDRD & ~_BV(pin) : DDRD | _BV(pin);
    delayMicroseconds(3);
}

static inline void pca8561a(uint8_t shown)
{
    const uint8_t message[] = {0x70, 2, 1, 0, shown};
    setOpenDrain(DATA, LOW);
    for (uint8_t byte : message) {
        // The ninth bit releases SDA for the acknowledge.
        for (uint16_t mask = 0x100; mask; mask >>= 1) {
            setOpenDrain(CLOCK, LOW);
            setOpenDrain(DATA, (byte << 1 | 1) & mask);
            setOpenDrain(CLOCK, HIGH);
            (void)PIND;
        }
    }
    setOpenDrain(CLOCK, LOW);
    setOpenDrain(DATA, LOW);
    setOpenDrain(CLOCK, HIGH);
    setOpenDrain(DATA, HIGH);
}

static void sendFrame(uint32_t bits, uint8_t count)
{
    digitalWrite(CS, LOW);
    for (uint32_t mask = 1UL << (count - 1); mask; mask >>= 1) {
        digitalWrite(CLOCK, LOW);
        digitalWrite(DATA, (bits & mask) != 0);
        digitalWrite(CLOCK, HIGH);
        delayMicroseconds(4);
    }
    digitalWrite(CS, HIGH);
}

static inline void ht1621(uint8_t shown)
{
    static bool isOn;
    if (!isOn) {
        static const uint8_t pins[] = {CS, CLOCK, DATA};
        static const uint8_t commands[] = {0x29, 0x18, 0x01, 0x03};
        for (uint8_t pin : pins) {
            digitalWrite(pin, HIGH);
            pinMode(pin, OUTPUT);
        }
        for (uint8_t address = 0; address < 32; address++)
            sendFrame(0b101 << 10 | address << 4, 13);
        for (uint8_t command : commands)
            sendFrame(0b100 << 9 | command << 1, 12);
        isOn = true;
    }
    sendFrame(0b101UL << 14 | shown, 17);
}

void setup()
{
}

void loop()
{
    static uint8_t shown;
    CHIP(++shown);
}
