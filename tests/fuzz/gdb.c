/*
 * What GDB might send, to either CPU. The first byte chooses the CPU, and whether the rest is sent
 * as it is, or each line of it as a packet.
 */
#include "frontends/mcu/debug/gdb.h"
#include "frontends/mcu/debug/gdb_packets.h"
#include "frontends/mcu/firmware.h"
#include "tests/fuzz/fuzz.h"

#include <math.h>
#include <string.h>

/* Loops that count in RAM. */
static const char avr_firmware[] = ":0C00000000910001039500930001FACF6D\n:00000001FF\n";
static const char stm32_firmware[] =
    ":020000040800F2\n:10000000001000200900000801B401BC0130FBE72A\n:00000001FF\n";

struct sender {
    struct cpu *cpu;
    struct text bytes;
    size_t next;
};

static enum gdb_link_news receive(void *context, char *bytes, size_t *count, const char *status)
{
    struct sender *sender = context;
    (void)status;
    *count = (size_t)earlier((int64_t)*count, (int64_t)(sender->bytes.length - sender->next));
    memcpy(bytes, text_chars(&sender->bytes) + sender->next, *count);
    sender->next += *count;
    return *count > 0 ? GDB_LINK_OPEN : GDB_LINK_ENDED;
}

/* Each must be an acknowledgement, or one packet that the parser takes. */
static void check_answer(void *context, const char *bytes, size_t count)
{
    static struct gdb_parser parser;
    enum gdb_input last = GDB_NOTHING;
    (void)context;
    for (size_t i = 0; i < count; i++)
        last = gdb_parse(&parser, bytes[i]);
    if (count > 1 && last != GDB_PACKET)
        abort();
}

static void ignore_kill(void *context)
{
    (void)context;
}

static bool read_io(void *context, uint32_t address, uint32_t *value)
{
    struct cpu *cpu = ((struct sender *)context)->cpu;
    *value = cpu->model->debug->read_io(cpu, address);
    return true;
}

static void draw_glass(void *context, struct text *text)
{
    text_add(text, "%s", segsim_text(((struct sender *)context)->cpu->board));
}

/* A line such as "monitor time" is put into hexadecimal, as GDB does. */
static void frame_line(struct text *packets, const char *line)
{
    const char *command = text_after(line, "monitor ");
    struct text body = {0};
    text_add(&body, "%s", command ? "qRcmd," : line);
    for (; command && *command; command++)
        gdb_add_bytes(&body, 1, (uint8_t)*command);
    gdb_frame(packets, text_chars(&body));
    text_free(&body);
}

static void frame_lines(struct text *packets, const uint8_t *data, size_t size)
{
    char *lines = fuzz_take_text(&data, &size);
    char *rest = NULL;
    for (char *line = strtok_r(lines, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest))
        frame_line(packets, line);
    free(lines);
}

static void debug(struct sender *sender)
{
    static const char *const chips[] = {"pca8561a", NULL};
    struct error error = {0};
    struct session session;
    struct firmware firmware;
    firmware_join(&firmware, sender->cpu, &session);
    const struct session_settings settings = {.name = "firmware",
                                              .chips = {"chips", chips},
                                              .celsius = NAN,
                                              .end_ns = MICROSECONDS(20),
                                              .end_label = "the end",
                                              .has_traffic = true,
                                              .mcu = &firmware.mcu};
    if (!session_open(&session, &settings, &error) || !cpu_start(sender->cpu, &error) ||
        !session_begin(&session, &firmware.traffic, &error))
        abort();
    struct gdb *gdb = gdb_attach(
        sender->cpu, &session.run,
        (struct gdb_host){sender, receive, check_answer, ignore_kill, read_io, draw_glass});
    for (bool is_over = false; !is_over && session_step(&session, NEVER, &is_over, &error);)
        gdb_between_steps(gdb, is_over);
    gdb_close(gdb, 0);
    session_close(&session);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct error error = {0};
    if (size == 0)
        return 0;
    const bool is_avr = !bit(data[0], 0);
    const struct cpu_settings settings = {
        .path = fuzz_text_file(is_avr ? avr_firmware : stm32_firmware),
        .mcu = is_avr ? NULL : "stm32f4"};
    struct sender sender = {.cpu = cpu_load(is_avr ? &avr_model : &stm32_model, &settings,
                                            (struct cpu_host){0}, &error)};
    if (!sender.cpu)
        abort();
    if (bit(data[0], 1))
        text_add_bytes(&sender.bytes, (const char *)data + 1, size - 1);
    else
        frame_lines(&sender.bytes, data + 1, size - 1);
    debug(&sender);
    text_free(&sender.bytes);
    cpu_free(sender.cpu);
    return 0;
}
