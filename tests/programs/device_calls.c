/*
 * Makes the group of calls that its argument names, and prints what each returns. The board has a
 * PCA8561A, whose registers from 4 on keep 8, 8 and 2 bits in turn, and a chip on SPI.
 */
#include "tell.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/spi/spidev.h>
#include <poll.h>
#include <pthread.h>
#include <spawn.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <unistd.h>

#define CHIP 0x38
#define ABSENT 0x50

static uint8_t bytes[9000];
/* Not known to the compiler, which then calls the fortified functions. */
static volatile size_t one = 1;
static int bus, spi;

static int open_bus(int flags, int address)
{
    const int descriptor = open("/dev/i2c-1", flags);
    ioctl(descriptor, I2C_SLAVE, address);
    return descriptor;
}

static long point_at(uint8_t address)
{
    return write(bus, &address, 1);
}

/* The value that a read has left, or its failure. */
static long first_byte(long result)
{
    return result < 0 ? result : bytes[0];
}

static long register_at(uint8_t address)
{
    point_at(address);
    return first_byte(read(bus, bytes, 1));
}

static void use_offsets(void)
{
    const struct iovec in[] = {{bytes + 1, 1}, {bytes, 1}};
    const struct iovec out[] = {{(uint8_t[]){4, 11}, 2}, {(uint8_t[]){5, 22, 3}, 3}};
    tell("pwritev", pwritev(bus, out, 2, 99));
    point_at(4);
    tell("pread", first_byte(pread(bus, bytes, one, 99)));
    tell("preadv", first_byte(preadv(bus, in, 2, 99)));
    tell("pwritev2", pwritev2(bus, out, 1, -1, RWF_HIPRI));
    tell("preadv2", first_byte(preadv2(bus, in, 2, 0, 0)));
    tell("negative", pread(bus, bytes, one, -1));
    tell("no waiting", preadv2(bus, in, 2, 0, RWF_NOWAIT));
    tell("too many", readv(bus, (struct iovec[IOV_MAX + 1]){{0}}, IOV_MAX + 1));
    tell("short", readv(bus, (struct iovec[]){{bytes, sizeof bytes}, {bytes, 1}}, 2));
    tell("SPI pwrite", pwrite(spi, bytes, 1, 0));
    tell("SPI preadv", preadv(spi, in, 2, 0));
    tell("SPI pwritev2", pwritev2(spi, out, 1, -1, 0));
}

static void overrun_buffer(void)
{
    uint8_t small[1];
    tell("overrun", read(bus, small, one + 1));
}

static void use_streams(void)
{
    FILE *raw = fdopen(dup(bus), "r+");
    setvbuf(raw, NULL, _IONBF, 0);
    tell("dprintf", dprintf(bus, "%c%s", 4, "ab"));
    tell("fputc", fputc(4, raw));
    tell("fgetc", fgetc(raw));
    ungetc('z', raw);
    tell("fread", (long)fread(bytes, 1, 2 * one, raw));
    printf("%.2s\n", (const char *)bytes);
    tell("fclose", fclose(raw));

    const int absent = open_bus(O_RDWR, ABSENT);
    FILE *failing = fdopen(absent, "r+");
    tell("buffered fputc", fputc(4, failing));
    tell("absent fflush", fflush(failing));
    tell("absent fgetc", fgetc(failing));
    tell("at end", feof(failing));
    tell("absent dprintf", dprintf(absent, "%d", 1));
    tell("freopen", freopen("/dev/null", "r", failing) ? fclose(failing) : -1);
    tell("wrong mode", fdopen(open_bus(O_RDONLY, CHIP), "w") ? 0 : -1);
}

/* One transfer each: of 3 bytes, of a block, and of 2 bytes. */
static void read_streams(void)
{
    FILE *raw = fdopen(dup(bus), "r");
    FILE *buffered = fdopen(dup(bus), "r");
    setvbuf(raw, NULL, _IONBF, 0);
    dup2(bus, STDIN_FILENO);
    size_t count = fread(bytes, 1, 3, raw);
    count += fread(bytes, 1, 1, buffered);
    count += fread(bytes, 1, 1, buffered);
    count += fread(bytes, 1, 2, stdin);
    tell("read", (long)count);
}

static int read_counted(uint8_t count, uint8_t extra, uint16_t length, uint16_t flags)
{
    struct i2c_msg messages[] = {{CHIP, 0, 5, (uint8_t[]){4, count, 7, 0, 9}},
                                 {CHIP, 0, 1, (uint8_t[]){4}},
                                 {CHIP, flags | I2C_M_RECV_LEN, length, bytes},
                                 {CHIP, I2C_M_RD, 1, bytes + 100}};
    memset(bytes, 99, sizeof bytes);
    bytes[0] = extra;
    return ioctl(bus, I2C_RDWR, &(struct i2c_rdwr_ioctl_data){messages, 4});
}

static void use_counted_reads(void)
{
    for (uint8_t extra = 1; extra <= 2; extra++) {
        tell("messages", read_counted(1, extra, 32U + extra, I2C_M_RD));
        printf("%d %d %d %d, then %d\n", bytes[0], bytes[1], bytes[2], bytes[3], bytes[100]);
    }
    tell("small buffer", read_counted(1, 2, 33, I2C_M_RD));
    tell("no extra", read_counted(1, 0, 34, I2C_M_RD));
    tell("write", read_counted(1, 1, 34, 0));
    tell("count 0", read_counted(0, 1, 34, I2C_M_RD));
    tell("count 33", read_counted(33, 1, 34, I2C_M_RD));
    tell("count 32", read_counted(32, 1, 33, I2C_M_RD));
}

static long set_and_get(unsigned long set, unsigned long get, uint32_t value)
{
    return ioctl(spi, set, &value) < 0 || ioctl(spi, get, &value) < 0 ? -1 : (long)value;
}

static int send_two(uint32_t first, uint32_t second)
{
    struct spi_ioc_transfer transfers[] = {{.tx_buf = (uintptr_t)bytes, .len = first},
                                           {.tx_buf = (uintptr_t)bytes, .len = second}};
    return ioctl(spi, SPI_IOC_MESSAGE(2), transfers);
}

static void use_spi(void)
{
    tell("speed", set_and_get(SPI_IOC_WR_MAX_SPEED_HZ, SPI_IOC_RD_MAX_SPEED_HZ, 2000000));
    tell("speed 0", set_and_get(SPI_IOC_WR_MAX_SPEED_HZ, SPI_IOC_RD_MAX_SPEED_HZ, 0));
    tell("loop", set_and_get(SPI_IOC_WR_MODE32, SPI_IOC_RD_MODE32, SPI_LOOP));
    tell("quad", set_and_get(SPI_IOC_WR_MODE32, SPI_IOC_RD_MODE32, SPI_TX_QUAD | SPI_MODE_3));
    tell("3-wire quad", set_and_get(SPI_IOC_WR_MODE32, SPI_IOC_RD_MODE32, SPI_TX_QUAD | SPI_3WIRE));
    tell("aligned", send_two(4088, 8));
    tell("unaligned", send_two(4089, 1));
    tell("no transfers", ioctl(spi, _IOC(_IOC_WRITE, SPI_IOC_MAGIC, 0, 0), NULL));
    tell("I2C request", ioctl(spi, I2C_RDWR, NULL));
    tell("request on I2C", ioctl(bus, SPI_IOC_RD_MODE, NULL));
}

/* One word with a delay of 250 us, and then three. */
static void delay_words(void)
{
    struct spi_ioc_transfer transfer = {
        .tx_buf = (uintptr_t)bytes, .len = 1, .speed_hz = 1000000, .word_delay_usecs = 250};
    tell("one word", ioctl(spi, SPI_IOC_MESSAGE(1), &transfer));
    transfer.len = 3;
    tell("three words", ioctl(spi, SPI_IOC_MESSAGE(1), &transfer));
}

static void describe(const char *what, int result, const struct stat *status)
{
    if (result < 0)
        tell(what, result);
    else
        printf("%s %c %u:%u\n", what, S_ISCHR(status->st_mode) ? 'c' : '-', major(status->st_rdev),
               minor(status->st_rdev));
}

static void examine(void)
{
    static char path[PATH_MAX];
    struct stat status;
    struct statx extended;
    struct pollfd ready = {bus, POLLIN | POLLOUT, 0};
    describe("fstat", fstat(bus, &status), &status);
    describe("fstatat", fstatat(spi, "", &status, AT_EMPTY_PATH), &status);
    describe("stat", stat("link", &status), &status);
    describe("lstat", lstat("link", &status), &status);
    describe("other name", stat("/dev/i2c-1x", &status), &status);
    tell("statx", statx(bus, "", AT_EMPTY_PATH, STATX_TYPE, &extended) < 0
                      ? -1
                      : (long)extended.stx_rdev_major);
    printf("realpath %s\n", realpath("link", path) ? path : "failed");
    tell("readlink", readlink("/dev/i2c-1", path, sizeof path));
    const int flags = fcntl(open_bus(O_RDONLY | O_NONBLOCK, CHIP), F_GETFL);
    tell("flags kept", (flags & (O_ACCMODE | O_NONBLOCK)) == (O_RDONLY | O_NONBLOCK));
    tell("ready", poll(&ready, 1, 0) == 1 && ready.revents == ready.events);
    tell("lseek", lseek(bus, 0, SEEK_SET));
}

/* By name, since on a 64-bit machine no header leads to them. */
#define FIND(pointer, name) (*(void **)&(pointer) = dlsym(RTLD_DEFAULT, name))

static void use_time64(void)
{
    int (*control)(int, unsigned long, ...) = NULL;
    int (*by_path)(const char *, struct stat *) = NULL;
    int (*by_descriptor)(int, struct stat *) = NULL;
    int (*by_both)(int, const char *, struct stat *, int) = NULL;
    int (*file_control)(int, int, ...) = NULL;
    struct stat status;
    if (FIND(control, "__ioctl_time64")) {
        tell("ioctl", control(bus, I2C_SLAVE, CHIP));
        tell("other file", control(open("/dev/null", O_RDONLY), I2C_SLAVE, CHIP));
    }
    if (FIND(by_path, "__stat64_time64"))
        describe("stat", by_path("link", &status), &status);
    if (FIND(by_path, "__lstat64_time64"))
        describe("lstat", by_path("link", &status), &status);
    if (FIND(by_descriptor, "__fstat64_time64"))
        describe("fstat", by_descriptor(bus, &status), &status);
    if (FIND(by_both, "__fstatat64_time64"))
        describe("fstatat", by_both(AT_FDCWD, "/dev/spidev0.0", &status, 0), &status);
    if (FIND(file_control, "__fcntl_time64"))
        tell("fcntl", file_control(open_bus(O_WRONLY, CHIP), F_GETFL) & O_ACCMODE);
}

static void *work_in_little_room(void *unused)
{
    static struct spi_ioc_transfer transfers[511];
    /* The thread's own share of its stack. */
    volatile uint8_t used[4096] = {0};
    pid_t child = 0;
    bus = open("link", O_RDWR);
    ioctl(bus, I2C_SLAVE, CHIP);
    tell("flock", flock(bus, LOCK_EX));
    tell("dprintf", dprintf(bus, "%c%c", 4, 77));
    tell("register", register_at(4) + used[0]);
    tell("messages", read_counted(1, 1, 33, I2C_M_RD));
    tell("transfers", ioctl(spi, SPI_IOC_MESSAGE(511), transfers));
    tell("spawn", posix_spawnp(&child, "true", NULL, NULL, (char *[]){"true", NULL}, environ));
    waitpid(child, NULL, 0);
    return unused;
}

static void use_small_stack(void)
{
    pthread_attr_t attributes;
    pthread_t thread = 0;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, (size_t)PTHREAD_STACK_MIN);
    if (pthread_create(&thread, &attributes, work_in_little_room, NULL) == 0)
        pthread_join(thread, NULL);
}

int main(int count, char **arguments)
{
    static const struct {
        const char *name;
        void (*run)(void);
    } groups[] = {{"offsets", use_offsets},       {"overrun", overrun_buffer},
                  {"streams", use_streams},       {"stream-reads", read_streams},
                  {"counted", use_counted_reads}, {"spi", use_spi},
                  {"word-delay", delay_words},    {"status", examine},
                  {"time64", use_time64},         {"small-stack", use_small_stack}};
    bus = open_bus(O_RDWR, CHIP);
    spi = open("/dev/spidev0.0", O_RDWR);
    for (size_t i = 0; count == 2 && i < sizeof groups / sizeof *groups; i++)
        if (strcmp(arguments[1], groups[i].name) == 0)
            return groups[i].run(), 0;
    return 1;
}
