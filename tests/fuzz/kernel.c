/* Makes one i2c-dev or spidev call, or a series of GPIO calls, as they would come from a program.
 */
#include "frontends/linux/server/kernel.h"

#include "tests/fuzz/fuzz.h"

#include <string.h>

static uint8_t in[CALL_MAX_BYTES];
static uint8_t out[CALL_MAX_BYTES];

static const uint32_t gpio_requests[] = {
    GPIO_GET_CHIPINFO_IOCTL,          GPIO_GET_LINEINFO_IOCTL,
    GPIO_GET_LINEINFO_WATCH_IOCTL,    GPIO_GET_LINEINFO_UNWATCH_IOCTL,
    GPIO_GET_LINEHANDLE_IOCTL,        GPIO_GET_LINEEVENT_IOCTL,
    GPIOHANDLE_GET_LINE_VALUES_IOCTL, GPIOHANDLE_SET_LINE_VALUES_IOCTL,
    GPIOHANDLE_SET_CONFIG_IOCTL,      GPIO_V2_GET_LINEINFO_IOCTL,
    GPIO_V2_GET_LINEINFO_WATCH_IOCTL, GPIO_V2_GET_LINE_IOCTL,
    GPIO_V2_LINE_GET_VALUES_IOCTL,    GPIO_V2_LINE_SET_VALUES_IOCTL,
    GPIO_V2_LINE_SET_CONFIG_IOCTL,
};

/* Two chips, and then files for lines. */
enum {
    GPIO_FILES = 6,
    STEP_BYTES = 11
};

/*
 * A step is what to do, to which file, with which other, and four pairs of a word's place and its
 * value. The argument is otherwise zero but for its count of lines, or few would pass the checks.
 */
static void take_gpio_step(struct gpio_file *files, const uint8_t *step)
{
    const size_t action = step[0] % (COUNT_OF(gpio_requests) + 2);
    struct gpio_file *file = &files[step[1] % GPIO_FILES];
    struct exchange exchange = {
        {.kind = CALL_READ, .request = step[2] & 1, .value = step[3] * UINT64_C(4)}, in, out, 0};
    if (action > COUNT_OF(gpio_requests)) {
        gpio_file_close(file);
        file->role = file < files + 2 ? GPIO_CHIP : GPIO_UNUSED;
        return;
    }
    if (action < COUNT_OF(gpio_requests)) {
        const uint32_t request = gpio_requests[action];
        const uint32_t count = step[2] / 64U + 1;
        exchange.call =
            (struct call){.kind = CALL_IOCTL, .length = _IOC_SIZE(request), .request = request};
        memset(in, 0, exchange.call.length);
        if (request == GPIO_GET_LINEHANDLE_IOCTL)
            memcpy(in + offsetof(struct gpiohandle_request, lines), &count, sizeof count);
        if (request == GPIO_V2_GET_LINE_IOCTL)
            memcpy(in + offsetof(struct gpio_v2_line_request, num_lines), &count, sizeof count);
        for (const uint8_t *pair = step + 3; pair < step + STEP_BYTES; pair += 2)
            in[pair[0] * 4U % exchange.call.length] = pair[1];
    }
    gpio_dev_call(file, &files[step[2] % GPIO_FILES], &exchange);
}

static void fuzz_gpio(const uint8_t *data, size_t size)
{
    static struct gpio_chip chip;
    struct gpio_file files[GPIO_FILES];
    segsim_board *board = fuzz_board(0);
    memset(&chip, 0, sizeof chip);
    chip.pins.board = board;
    segsim_set_mcu(board, NULL, NULL, NULL);
    if (segsim_wire(
            board,
            "sdio=GPIO0,miso=GPIO1,sck=GPIO2,ce=GPIO3,scl=GPIO4,sda=GPIO5,rst=GPIO6,vdd=GPIO7") !=
        SEGSIM_OK)
        abort();
    gpio_chip_start(&chip);
    for (size_t i = 0; i < GPIO_FILES; i++)
        files[i] = (struct gpio_file){
            .chip = &chip, .role = i < 2 ? GPIO_CHIP : GPIO_UNUSED, .queue.connection = -1};
    for (size_t i = 0; i + STEP_BYTES <= size; i += STEP_BYTES)
        take_gpio_step(files, data + i);
    for (size_t i = 0; i < GPIO_FILES; i++)
        gpio_file_close(&files[i]);
    for (size_t i = 0; i < MAX_GPIO_PINS; i++)
        if (chip.lines[i].holder || chip.watchers)
            abort();
    segsim_free(board);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct exchange exchange = {.in = in, .out = out};
    if (size > 0 && (data[0] & 4)) {
        fuzz_gpio(data + 1, size - 1);
        return 0;
    }
    if (size < sizeof exchange.call || size > CALL_MAX_BYTES)
        return 0;
    memcpy(&exchange.call, data, sizeof exchange.call);
    exchange.call.length = (uint32_t)(size - sizeof exchange.call);
    exchange.call.kind %= CALL_IOCTL + 1;
    memcpy(in, data + sizeof exchange.call, exchange.call.length);

    segsim_board *board = fuzz_board(0);
    if (data[0] & 1)
        i2c_dev_call(board, &(struct i2c_client){.address = 0x38, .pec = data[0] & 2}, &exchange);
    else
        spidev_call(board, &(struct spi_device){1, 1, data[1] & 0xF, 1000000, data[0] & 2},
                    &exchange);
    segsim_free(board);
    return 0;
}
