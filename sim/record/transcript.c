#include "sim/record/transcript.h"

#include "sim/chips/description.h"
#include "sim/display/readout.h"
#include "support/system.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MAX_I2C_HZ 400000.0
/* As many as one statement can read. */
#define MAX_BYTES 65536

/* A write, and any read that follows it: one statement. */
struct transfer {
    const struct chip *chip;
    bool open, is_spi, writes, reads, refused;
    bool unanswered; /* by the recorded chip, while the model took the bytes */
    uint8_t address;
    int64_t start_ns, end_ns;
    size_t written, read;
    unsigned rest, rest_bits; /* after the last byte or word, if the chip heeds them */
    bool last_was_read;
    uint8_t bytes[2][MAX_BYTES];
};

struct transcript {
    struct listener listener;
    const struct pins *pins;
    const struct scene *scene;
    const struct monitor *monitor;
    FILE *stream;
    int64_t written_ns; /* how far the scenario has come */
    int64_t start_ns;
    double i2c_hz, spi_hz, clock_hz;
    int64_t clk_rose_ns, clk_period_ns;
    bool in_reset[MAX_CHIPS], inhibited[MAX_CHIPS];
    int32_t vdd_uv[MAX_CHIPS], vlcd_uv[MAX_CHIPS];
    int64_t generator_millihz;
    double celsius;
    struct text words; /* of the transfer, as in a `bits` statement */
    struct transfer transfer;
};

/* Pauses are kept, rather than times, since it is pauses that chips have limits for. */
static void wait_until(struct transcript *transcript, int64_t time_ns)
{
    const int64_t pause_ns = time_ns - transcript->written_ns;
    if (pause_ns <= 0)
        return;
    fprintf(transcript->stream, "wait %s%s\n",
            decimal_name(pause_ns, pause_ns < MILLISECONDS(1) ? 3 : 6).text,
            pause_ns < MILLISECONDS(1) ? "us" : "ms");
    transcript->written_ns = time_ns;
}

static void notice_stopped_clock(struct transcript *transcript, int64_t now_ns)
{
    if (transcript->clock_hz == 0 || clock_runs(&transcript->pins->generator) ||
        (double)(now_ns - transcript->clk_rose_ns) * transcript->clock_hz < 4e9)
        return;
    wait_until(transcript, transcript->clk_rose_ns);
    fputs("clock off\n", transcript->stream);
    transcript->clock_hz = 0;
}

static void write_bytes(FILE *stream, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        fprintf(stream, " %02X", bytes[i]);
}

static void write_bits(const struct transcript *transcript)
{
    const struct transfer *transfer = &transcript->transfer;
    FILE *stream = transcript->stream;
    fprintf(stream, transcript->scene->chips->count > 1 ? "bits %s" : "bits", transfer->chip->name);
    fputs(text_chars(&transcript->words), stream);
    for (size_t i = 0; i < transfer->written; i++)
        fprintf(stream, " %s", word_name(transfer->bytes[0][i], 8).text);
    if (transfer->rest_bits)
        fprintf(stream, "%s %s", transfer->last_was_read ? " write" : "",
                word_name(transfer->rest, transfer->rest_bits).text);
    fputc('\n', stream);
}

static void write_transfer(struct transcript *transcript)
{
    struct transfer *transfer = &transcript->transfer;
    FILE *stream = transcript->stream;
    if (!transfer->open ||
        (transfer->is_spi && transfer->written == 0 && !transcript->words.length))
        return;
    transfer->open = false;
    notice_stopped_clock(transcript, transfer->start_ns);
    wait_until(transcript, transfer->start_ns);
    transcript->written_ns = later(transcript->written_ns, transfer->end_ns);
    if (transfer->is_spi && (transcript->words.length || transfer->rest_bits)) {
        write_bits(transcript);
        return;
    }
    if (transfer->is_spi)
        fprintf(stream, transcript->scene->chips->count > 1 ? "spi %s write" : "spi write",
                transfer->chip->name);
    else
        fprintf(stream, "i2c %s %02X", transfer->writes ? "write" : "read", transfer->address);
    write_bytes(stream, transfer->bytes[0], transfer->written);
    if (transfer->reads)
        fprintf(stream, "%s %zu", transfer->writes ? " read" : "",
                transfer->read ? transfer->read : 1);
    if (transfer->unanswered) {
        fputs("  # the recorded chip did not answer", stream);
    } else if (transfer->read > 0 && !(transfer->is_spi && transcript->monitor->reads_unrecorded)) {
        fputs(" expect", stream);
        write_bytes(stream, transfer->bytes[1], transfer->read);
    } else if (!transfer->is_spi) {
        fputs(transfer->refused ? " expect nack" : " expect ack", stream);
    }
    if (transfer->rest_bits >= 4)
        fprintf(stream, "  # and the bits %s, which are no whole byte",
                word_name(transfer->rest, transfer->rest_bits).text);
    fputc('\n', stream);
}

static void open_transfer(struct transcript *transcript, const struct bus_event *event)
{
    struct transfer *transfer = &transcript->transfer;
    write_transfer(transcript);
    memset(transfer, 0, offsetof(struct transfer, bytes));
    text_clear(&transcript->words);
    transfer->chip = event->chip;
    transfer->open = true;
    transfer->is_spi = event->spi;
    transfer->writes = event->spi || !(event->byte & 1);
    transfer->address = event->byte >> 1;
    transfer->start_ns = transcript->start_ns;
}

/* From a transfer's first byte. An estimate just over the limit is taken as the limit. */
static void follow_speed(struct transcript *transcript, const struct bus_event *event)
{
    double *speed_hz = event->spi ? &transcript->spi_hz : &transcript->i2c_hz;
    const double clocks = event->spi ? 7.5 : 9;
    const double measured =
        1000 * round(clocks * 1e6 / (double)later(event->time_ns - transcript->start_ns, 1));
    const double limit = event->spi ? 1e8 : measured < 1.15 * MAX_I2C_HZ ? MAX_I2C_HZ : 4e6;
    const double hertz = fmin(limit, fmax(1000, measured));
    if (fabs(hertz / *speed_hz - 1) < 0.25)
        return;
    fprintf(transcript->stream, "%s speed %dkHz\n", event->spi ? "spi" : "i2c",
            (int)(hertz / 1000));
    *speed_hz = hertz;
}

static void take_address(struct transcript *transcript, const struct bus_event *event)
{
    struct transfer *transfer = &transcript->transfer;
    const bool read = event->byte & 1;
    const bool continues = transfer->open && read && !transfer->reads && !transfer->refused &&
                           transfer->address == event->byte >> 1;
    if (!continues) {
        write_transfer(transcript);
        /* Other devices' traffic is left out, but not a likely mistake for a chip's address. */
        if (!event->chip &&
            (event->acknowledged || !monitor_is_near_miss(transcript->monitor, event->byte >> 1)))
            return;
        follow_speed(transcript, event);
        open_transfer(transcript, event);
    }
    transfer->reads = read;
    transfer->unanswered |= !event->acknowledged && event->model_acknowledged;
    transfer->refused = !event->acknowledged && !event->model_acknowledged;
}

static void follow_supply(struct transcript *transcript, const struct chip *chip, const char *pin,
                          int32_t *written_uv, int32_t uv)
{
    if (uv != *written_uv)
        fprintf(transcript->stream, "supply %s.%s %sV\n", chip->name, pin,
                decimal_name(uv, 6).text);
    *written_uv = uv;
}

static void follow_temperature(struct transcript *transcript)
{
    const double celsius = transcript->scene->displays[0]->celsius;
    if (celsius != transcript->celsius)
        fprintf(transcript->stream, "temperature %sC\n",
                decimal_name(llround(celsius * 1000), 3).text);
    transcript->celsius = celsius;
}

/* What a preset or a scenario beside the capture has changed, for which there is no event. */
static void follow_conditions(struct transcript *transcript)
{
    const struct chips *chips = transcript->scene->chips;
    const int64_t millihz = transcript->pins->generator.source_millihz;
    for (unsigned i = 0; i < chips->count; i++) {
        const struct chip *chip = chips->at[i];
        follow_supply(transcript, chip, "vdd", &transcript->vdd_uv[i], chip->vdd_uv);
        follow_supply(transcript, chip, "vlcd", &transcript->vlcd_uv[i], chip->vlcd_uv);
    }
    follow_temperature(transcript);
    /* A recorded clock is written from its edges, and goes on as the generator. */
    if (millihz != transcript->generator_millihz && transcript->clock_hz == 0)
        fprintf(transcript->stream, millihz ? "clock %sHz\n" : "clock off\n",
                decimal_name(millihz, 3).text);
    transcript->generator_millihz = millihz;
}

static void take_word(struct transcript *transcript, const struct bus_event *event)
{
    struct transfer *transfer = &transcript->transfer;
    const struct word_name name = word_name(event->word, event->width);
    if (!transfer->open || transcript->words.length > MAX_BYTES)
        return;
    if (event->kind == BUS_WRITE)
        text_add(&transcript->words, "%s %s", transfer->last_was_read ? " write" : "", name.text);
    else if (transcript->monitor->reads_unrecorded)
        text_add(&transcript->words, " read %u", event->width);
    else
        text_add(&transcript->words, " read %u expect %s", event->width, name.text);
    transfer->last_was_read = event->kind == BUS_READ;
}

static void take_event(void *context, const struct bus_event *event)
{
    struct transcript *transcript = context;
    struct transfer *transfer = &transcript->transfer;
    size_t *count = event->kind == BUS_READ ? &transfer->read : &transfer->written;
    if (event->kind == BUS_START)
        transcript->start_ns = event->time_ns;
    if (event->kind == BUS_START && !event->repeated)
        follow_conditions(transcript);
    if (event->stray_bits && event->chip && event->chip->part->family->take_rest) {
        transfer->rest = event->word;
        transfer->rest_bits = event->stray_bits;
    }
    if (event->spi && event->kind == BUS_WRITE && transfer->written == 0 && !event->width)
        follow_speed(transcript, event);
    if (event->kind == BUS_START && event->spi)
        open_transfer(transcript, event);
    else if (event->kind == BUS_ADDRESS)
        take_address(transcript, event);
    else if (event->width && event->kind != BUS_STOP)
        take_word(transcript, event);
    else if ((event->kind == BUS_READ || event->kind == BUS_WRITE) && transfer->open &&
             !transfer->refused && *count < MAX_BYTES) {
        transfer->bytes[event->kind == BUS_READ][(*count)++] = event->byte;
        transfer->reads |= event->kind == BUS_READ;
        transfer->refused =
            !event->spi && event->kind == BUS_WRITE &&
            !(transfer->unanswered ? event->model_acknowledged : event->acknowledged);
    }
    transfer->end_ns = event->time_ns;
    if (event->kind == BUS_STOP)
        write_transfer(transcript);
}

static void take_clk_edge(struct transcript *transcript, const struct chip *chip)
{
    const int64_t period_ns = chip->clk.rose_ns - transcript->clk_rose_ns;
    if (period_ns <= 0)
        return;
    notice_stopped_clock(transcript, chip->clk.rose_ns);
    transcript->clk_rose_ns = chip->clk.rose_ns;
    const double hertz = 1e9 / (double)period_ns;
    /* A period unlike the one before lies between two rates, so it gives neither. */
    const bool steady = llabs(period_ns - transcript->clk_period_ns) < period_ns / 10;
    transcript->clk_period_ns = period_ns;
    if (!steady || hertz < 1 || hertz > 1e7 || fabs(hertz - transcript->clock_hz) < 0.1 * hertz)
        return;
    if (!transcript->transfer.open)
        wait_until(transcript, chip->clk.rose_ns - 2 * period_ns);
    fprintf(transcript->stream, "clock %sHz\n", decimal_name(llround(hertz * 10), 1).text);
    transcript->clock_hz = hertz;
}

static void follow_pin(struct transcript *transcript, const struct chip *chip, enum pin_name pin,
                       bool *was_low, bool is_low)
{
    if (is_low == *was_low)
        return;
    *was_low = is_low;
    /* Unlike a reset, INHb leaves a transfer under way alone. */
    if (pin == PIN_RST)
        write_transfer(transcript);
    if (pin == PIN_RST || !transcript->transfer.open)
        wait_until(transcript, chip_now_ns(chip));
    fprintf(transcript->stream, "pin %s.%s %d\n", chip->name, pin_word(pin), !is_low);
}

static void take_pin(void *context, const struct chip *chip)
{
    struct transcript *transcript = context;
    if (chip->drive.source == SOURCE_PIN)
        take_clk_edge(transcript, chip);
    follow_pin(transcript, chip, PIN_RST, &transcript->in_reset[chip->index], chip->in_reset);
    follow_pin(transcript, chip, PIN_INH, &transcript->inhibited[chip->index], chip->inhibited);
}

/* Both are absolute, and hold no links. */
static void add_relative_path(struct text *text, const char *folder, const char *file)
{
    size_t shared = 0;
    for (size_t i = 0; file[i]; i++) {
        if (file[i] == '/' && (folder[i] == '/' || !folder[i]))
            shared = i;
        if (file[i] != folder[i])
            break;
    }
    for (const char *at = folder + shared; *at; at++)
        text_add(text, "%s", *at == '/' && at[1] ? "../" : "");
    text_add(text, "%s", file + shared + 1);
}

/* A glass is named from the scenario's folder, so that the two can move together. */
static void write_glass(FILE *stream, const struct glass *glass, const char *path)
{
    char *folder = path_beside(path, ".");
    char *real_folder = folder ? system_real_path(folder) : NULL;
    char *real_glass = glass->is_file ? system_real_path(glass->name) : NULL;
    struct text name = {0};
    if (real_folder && real_glass && real_folder[0] == real_glass[0]) /* on one drive */
        add_relative_path(&name, real_folder, real_glass);
    if (!name.length)
        text_add(&name, "%s", glass->name);
    if (glass->liquid.rated_uv)
        text_add(&name, " voltage=%sV", decimal_name(glass->liquid.rated_uv, 6).text);
    struct text literal = {0};
    text_add_literal(&literal, text_chars(&name));
    fprintf(stream, "glass %s\n", text_chars(&literal));
    text_free(&literal);
    text_free(&name);
    free(folder);
    free(real_folder);
    free(real_glass);
}

struct transcript *transcript_open(const struct pins *pins, const struct scene *scene,
                                   const struct monitor *monitor, uint64_t seed, FILE *stream,
                                   const char *path)
{
    const struct chips *chips = scene->chips;
    struct transcript *transcript = calloc(1, sizeof *transcript);
    if (!transcript)
        return NULL;
    transcript->pins = pins;
    transcript->scene = scene;
    transcript->monitor = monitor;
    transcript->stream = stream;
    transcript->celsius = ROOM_CELSIUS;
    transcript->i2c_hz = 1e5;
    transcript->spi_hz = 1e6;
    transcript->clk_rose_ns = LONG_AGO;
    transcript->listener =
        (struct listener){transcript, .bus_event = take_event, .pin_driven = take_pin};
    events_listen(pins->time->events, &transcript->listener);
    fputs("# Replayed from a capture. The expected answers are those of the recorded chip.\n",
          stream);
    if (seed)
        fprintf(stream, "# Run it with --seed %" PRIu64 ".\n", seed);
    for (unsigned i = 0; i < chips->count; i++) {
        struct text description = {0};
        description_write(chips->at[i], &description);
        fprintf(stream, "chip %s\n", text_chars(&description));
        text_free(&description);
        transcript->vdd_uv[i] = chips->at[i]->vdd_uv;
        transcript->vlcd_uv[i] = chips->at[i]->vlcd_uv;
    }
    write_glass(stream, scene->glass, path);
    follow_temperature(transcript);
    fputc('\n', stream);
    return transcript;
}

void transcript_add_checks(const struct scene *scene, const char *shown, bool by_label,
                           struct text *text)
{
    text_add(text, "\nwait end\n");
    if (shown && readout_matches(scene, shown, false)) {
        text_add(text, "expect text ");
        text_add_literal(text, shown);
        text_add(text, "\n");
    }
    text_add(text, "expect lit");
    const size_t length = text->length;
    for (EACH_ELEMENT(element, scene->glass)) {
        const char *label = element->label;
        /* Any other label would need quotes, or be taken for the keyword. */
        const bool is_plain = by_label && *label && !text_equal(label, "none") &&
                              !label[strspn(label, "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_")];
        if ((scene->supposed || scene_has(scene, element->wiring)) &&
            scene_is_lit(scene, element->wiring))
            text_add(text, " %s",
                     is_plain ? label : element_pins(scene->chips, element->wiring).text);
    }
    text_add(text, text->length > length ? "\n" : " none\n");
}

static void write_picture(const struct scene *scene, FILE *stream)
{
    struct text shown = {0};
    struct text checks = {0};
    readout_text(scene, &shown);
    transcript_add_checks(scene, shown.length ? shown.chars : NULL, false, &checks);
    fputs(text_chars(&checks), stream);
    text_free(&shown);
    text_free(&checks);
}

void transcript_close(struct transcript *transcript, bool complete)
{
    const struct timeline *time = transcript->pins->time;
    if (complete) {
        write_transfer(transcript);
        notice_stopped_clock(transcript, timeline_now_ns(time));
        follow_conditions(transcript);
        write_picture(transcript->scene, transcript->stream);
    }
    events_leave(time->events, &transcript->listener);
    text_free(&transcript->words);
    free(transcript);
}
