#include <runtime/machine.h>

#include <EEPROM.h>

using namespace machine;

EEPROMClass EEPROM;

#ifdef __AVR__

constexpr int64_t WRITE_NS = 3400 * MICROSECOND;
static int64_t ready_ns;

/* The address wraps, and an access waits for the last write. */
static uint8_t &cell_at(int address)
{
    enter();
    spend(later(ready_ns - now_ns, 0));
    return box->storage.eeprom[address & E2END];
}

uint8_t EEPROMClass::read(int address)
{
    return cell_at(address);
}

void EEPROMClass::write(int address, uint8_t value)
{
    cell_at(address) = value;
    ready_ns = now_ns + WRITE_NS;
    changes++;
}

uint16_t EEPROMClass::length()
{
    return E2END + 1;
}

void EEPROMClass::begin()
{
}

void eeprom_read_block(void *bytes, const void *address, size_t count)
{
    EEPROM.readBytes(int(uintptr_t(address)), bytes, count);
}

void eeprom_write_block(const void *bytes, void *address, size_t count)
{
    for (size_t i = 0; i < count; i++)
        EEPROM.write(int(uintptr_t(address) + i), static_cast<const uint8_t *>(bytes)[i]);
}

void eeprom_update_block(const void *bytes, void *address, size_t count)
{
    EEPROM.writeBytes(int(uintptr_t(address)), bytes, count);
}

#else

static uint8_t copy[sizeof box->storage.eeprom];
static int copy_size;

uint8_t EEPROMClass::read(int address)
{
    return address >= 0 && address < copy_size ? copy[address] : 0;
}

void EEPROMClass::write(int address, uint8_t value)
{
    if (address >= 0 && address < copy_size)
        copy[address] = value;
}

uint16_t EEPROMClass::length()
{
    return uint16_t(copy_size);
}

bool EEPROMClass::begin(size_t size)
{
#ifdef ESP32
    if (size > sizeof copy)
        report("not-modelled", false,
               "the sketch asks for more EEPROM than segsim's limit of 4 KiB");
#endif
    copy_size = int(size < sizeof copy ? size : sizeof copy);
    memcpy(copy, box->storage.eeprom, sizeof copy);
    return size > 0;
}

bool EEPROMClass::commit()
{
    memcpy(box->storage.eeprom, copy, size_t(copy_size));
    return copy_size > 0;
}

bool EEPROMClass::end()
{
    const bool has_committed = commit();
    copy_size = 0;
    return has_committed;
}

#endif

void EEPROMClass::update(int address, uint8_t value)
{
    if (read(address) != value)
        write(address, value);
}

size_t EEPROMClass::readBytes(int address, void *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        static_cast<uint8_t *>(bytes)[i] = read(address + int(i));
    return count;
}

size_t EEPROMClass::writeBytes(int address, const void *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        update(address + int(i), static_cast<const uint8_t *>(bytes)[i]);
    return count;
}

EEPROMClass::Cell EEPROMClass::operator[](int address)
{
    return {address};
}

EEPROMClass::Cell::operator uint8_t() const
{
    return EEPROM.read(address);
}

EEPROMClass::Cell &EEPROMClass::Cell::operator=(uint8_t value)
{
    EEPROM.write(address, value);
    return *this;
}

EEPROMClass::Cell &EEPROMClass::Cell::operator=(const Cell &other)
{
    if (this != &other)
        EEPROM.write(address, other);
    return *this;
}

EEPROMClass::Cell &EEPROMClass::Cell::operator+=(uint8_t value)
{
    return *this = uint8_t(*this + value);
}

EEPROMClass::Cell &EEPROMClass::Cell::operator-=(uint8_t value)
{
    return *this = uint8_t(*this - value);
}

EEPROMClass::Cell &EEPROMClass::Cell::update(uint8_t value)
{
    EEPROM.update(address, value);
    return *this;
}
