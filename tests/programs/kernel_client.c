/* Uses i2c-dev and spidev as any program would, and prints what each call returns. */
#include "tell.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/spi/spidev.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

static uint8_t test[] = {2, 1, 0, 0x46, 0x64, 0, 0x90, 9, 0, 0x30, 6, 0, 0x18, 0x81, 0};
static uint8_t buffer[5000];
static int bus;
static atomic_int wrong_reads;

static int read_register(uint8_t address, unsigned messages)
{
    uint8_t value = 0xFF;
    struct i2c_msg list[43] = {{0x38, 0, 1, &address}, {0x38, I2C_M_RD, 1, &value}};
    const int result = ioctl(bus, I2C_RDWR, &(struct i2c_rdwr_ioctl_data){list, messages});
    wrong_reads += result >= 0 && value != test[address - 1];
    return result;
}

static void *keep_reading(void *address)
{
    for (int i = 0; i < 50; i++)
        wrong_reads += read_register(*(uint8_t *)address, 2) != 2;
    return NULL;
}

static void use_threads(void)
{
    static uint8_t addresses[] = {4, 5, 7, 8};
    pthread_t threads[sizeof addresses];
    for (size_t i = 0; i < sizeof addresses; i++)
        pthread_create(&threads[i], NULL, keep_reading, &addresses[i]);
    for (size_t i = 0; i < sizeof addresses; i++)
        pthread_join(threads[i], NULL);
    tell("threads' wrong reads", wrong_reads);
}

static void use_stdio(void)
{
    FILE *file = fopen("/dev/i2c-1", "r+");
    ioctl(fileno(file), I2C_SLAVE, 0x38);
    const size_t count = fwrite(test, 1, 2, file);
    tell("fwrite", fclose(file) == 0 ? (long)count : -1);
}

int main(void)
{
    bus = open("/dev/i2c-1", O_RDWR);
    ioctl(bus, I2C_SLAVE, 0x38);
    tell("write", write(dup(bus), test, sizeof test));
    tell("read", read(bus, buffer, 2));
    ioctl(bus, I2C_SLAVE, 0x50);
    tell("absent address", write(bus, test, 1));
    ioctl(bus, I2C_SLAVE, 0x39);
    tell("refused byte", write(bus, (uint8_t[]){0x61, 0xFF}, 2));
    tell("wide address", ioctl(bus, I2C_SLAVE, 0x80));
    tell("two messages", read_register(4, 2));
    tell("43 messages", read_register(4, 43));
    tell("unknown ioctl", ioctl(bus, 0x07FF, 0));
    tell("read-only", write(open("/dev/i2c-1", O_RDONLY), test, 1));
    use_stdio();
    struct spi_ioc_transfer transfer = {.tx_buf = (uintptr_t)buffer, .len = sizeof buffer};
    tell("long SPI message", ioctl(open("/dev/spidev0.0", O_RDWR), SPI_IOC_MESSAGE(1), &transfer));
    use_threads();
    return 0;
}
