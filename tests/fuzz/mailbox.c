/*
 * What a sketch's process might leave in the mailbox, where a wild pointer can reach any byte. The
 * functions of process.h here take the place of that process. The first byte chooses the boards.
 */
#include "frontends/arduino/sketch.h"
#include "tests/fuzz/fuzz.h"

#include <math.h>
#include <string.h>

enum {
    END_OF_TURN = REQUEST_END + 1,
    WILD_WRITE,
    ACTION_COUNT
};

static const uint8_t *next, *end;

static uint8_t take_byte(void)
{
    return next < end ? *next++ : 0;
}

static void take_bytes(void *into, size_t count)
{
    for (size_t i = 0; i < count; i++)
        ((uint8_t *)into)[i] = take_byte();
}

/* A transfer has its rate in kHz, its count, the other fields in their order, and its bytes. */
static void take_transfer(struct sketch_transfer *transfer)
{
    transfer->hertz = 1000U * take_byte();
    transfer->count = take_byte();
    take_bytes((uint8_t *)transfer + offsetof(struct sketch_transfer, clock_pin),
               offsetof(struct sketch_transfer, bytes) -
                   offsetof(struct sketch_transfer, clock_pin) + transfer->count);
}

/* A request has the microseconds before it, and its pin, value and pull. */
static void take_request(struct mailbox *box, uint8_t kind)
{
    struct sketch_request *request = &box->requests[box->request_count++ % MAILBOX_REQUESTS];
    box->now_ns = (int64_t)((uint64_t)box->now_ns + UINT64_C(1000) * take_byte());
    *request = (struct sketch_request){.time_ns = box->now_ns, .kind = kind};
    request->pin = take_byte();
    request->value = take_byte();
    request->pull = take_byte();
    if (kind == REQUEST_I2C || kind == REQUEST_SPI)
        take_transfer(&box->transfer);
}

/* Nearly all of the mailbox is requests, so the write goes to its start or to what follows them. */
static void write_wildly(struct mailbox *box)
{
    const uint8_t choices = take_byte();
    const size_t base = bit(choices, 7) ? offsetof(struct mailbox, transfer) : 0;
    const size_t offset = base + (size_t)4 * take_byte();
    take_bytes((uint8_t *)box + offset, choices % 16);
}

bool process_start(struct sketch_process *process, const char *program, struct error *error)
{
    (void)program, (void)error;
    *process = (struct sketch_process){.box = calloc(1, sizeof *process->box), .has_turn = true};
    strcpy(process->box->finding_id, "not-modelled");
    return true;
}

void process_give_turn(struct sketch_process *process)
{
    process->has_turn = true;
}

enum turn_end process_await_turn(struct sketch_process *process, int milliseconds)
{
    (void)milliseconds;
    process->has_turn = false;
    while (next < end) {
        const uint8_t action = take_byte() % ACTION_COUNT;
        if (action == END_OF_TURN)
            return TURN_ENDED;
        if (action == WILD_WRITE)
            write_wildly(process->box);
        else
            take_request(process->box, action);
    }
    return TURN_LOST;
}

int process_stop(struct sketch_process *process)
{
    free(process->box);
    *process = (struct sketch_process){0};
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const chips[][2] = {{"pca8561a"}, {"pca8561b"}, {"ht1621"}, {"pcf8562"}};
    static const char *const checks[] = {"serial \"ok\"", NULL};
    next = data, end = data + size;
    const uint8_t choices = take_byte();
    const struct sketch_program program = {.board = &arduino_boards[choices >> 2 & 3],
                                           .path = (char[]){""}};
    struct error error = {0};
    struct session session;
    struct sketch sketch;
    sketch_join(&sketch, &program, (struct cpu_host){0}, &session);
    const struct session_settings settings = {.name = "sketch",
                                              .chips = {"chips", chips[choices & 3]},
                                              .last_checks = checks,
                                              .celsius = NAN,
                                              .end_ns = MILLISECONDS(50),
                                              .end_label = "the end",
                                              .has_traffic = true,
                                              .mcu = &sketch.mcu};
    if (!session_open(&session, &settings, &error) || !sketch_start(&sketch, &error) ||
        !session_begin(&session, &sketch.traffic, &error))
        abort();
    bool good = true;
    for (bool is_over = false; good && !is_over;)
        good = session_step(&session, NEVER, &is_over, &error);
    if (!good || !session_conclude(&session, 0, &error))
        fuzz_require_message(error.text);
    session_close(&session);
    sketch_close(&sketch);
    return 0;
}
