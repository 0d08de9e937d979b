#include "waveforms/capture/capture.h"

#include "support/quantity.h"
#include "waveforms/capture/csv.h"
#include "waveforms/capture/log.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MAX_BLANK_LINES 1000
/* A tick is taken as 1 ns only if edges are this far apart, or the I2C filter would drop them. */
#define LEAST_TICKS_AS_NS 100

static bool open_file(struct capture_input *input, const char *path, struct error *error)
{
    const int descriptor =
        strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return FAIL(error, "cannot open: %s", strerror(errno));
    if (!capture_read_from(input, descriptor, error))
        return false;
    input->magic_count = (size_t)later(gzread(input->file, input->magic, sizeof input->magic), 0);
    input->magic_unread = input->magic_count;
    return true;
}

/* FST begins with a header block of 329 bytes, or with a wrapper round the gzip of one. */
static bool is_fst(const struct capture_input *input)
{
    return capture_has_magic(input, 0, "\0\0\0\0\0\0\0\1\x49", 9) ||
           (capture_has_magic(input, 0, "\xFE\0\0", 3) &&
            capture_has_magic(input, 17, "\x1F\x8B", 2));
}

static ptrdiff_t read_text(void *context, char *buffer, size_t size, struct error *error)
{
    struct capture_input *input = context;
    struct text *head = &input->head;
    if (input->head_taken < head->length) {
        const size_t left = head->length - input->head_taken;
        const size_t count = left < size ? left : size;
        memcpy(buffer, head->chars + input->head_taken, count);
        input->head_taken += count;
        return (ptrdiff_t)count;
    }
    const ptrdiff_t count = capture_read_bytes(input, buffer, size, error);
    input->keeps_head &= head->length <= MAX_LOG_BYTES;
    if (count > 0 && input->keeps_head)
        text_add_bytes(head, buffer, (size_t)count);
    input->head_taken = head->length;
    return head->failed && !FAIL_MEMORY(error) ? -1 : count;
}

/* From the first line on, even if the file is a pipe. */
static bool begin_lines(struct capture *capture, uint64_t max_bytes, struct error *error)
{
    struct capture_input *input = capture->input;
    line_reader_free(input->lines);
    input->head_taken = 0;
    input->lines =
        line_reader_new((struct source){input, read_text}, capture->name, max_bytes, error);
    return input->lines != NULL;
}

/* Text that is neither a dump nor CSV may be a log. */
static bool recognise_log(struct capture *capture, struct error *error)
{
    struct capture_input *input = capture->input;
    const bool may_be_log = input->keeps_head && !input->wants_volts;
    if (may_be_log && !begin_lines(capture, MAX_LOG_BYTES, error))
        return false;
    input->reader = &log_reader;
    if (may_be_log && log_is_in(capture) && input->keeps_head)
        return begin_lines(capture, MAX_LOG_BYTES, error);
    if (!input->keeps_head && !input->wants_volts)
        return FAIL_AT(error, capture->name, 1,
                       "no samples found, and the file is larger than a log's limit of %d MiB",
                       MAX_LOG_BYTES >> 20);
    return FAIL_AT(error, capture->name, 1,
                   "no samples found within the limits of %d lines of headings and %d columns; "
                   "segsim reads VCD, FST, sigrok .sr, CSV of levels or volts, Saleae's I2C and "
                   "SPI tables, and logs of bytes, so export the raw channels as CSV or VCD",
                   MAX_HEAD_LINES, MAX_CELLS);
}

static bool recognise_text(struct capture *capture, struct error *error)
{
    struct capture_input *input = capture->input;
    char *line = NULL;
    input->keeps_head = true;
    if (!begin_lines(capture, 0, error))
        return false;
    for (unsigned count = 0; count <= MAX_BLANK_LINES; count++) {
        if (!line_reader_next(input->lines, &line, error))
            return false;
        if (!line)
            return FAIL_AT(error, capture->name, 1, "the capture is empty");
        const char *start = line + strspn(line, " \t");
        /* sigrok-cli writes this in front of a VCD that it has converted. */
        const char *rate = text_after(start, "META samplerate");
        if (rate)
            capture_note_rate(capture, rate);
        if (rate || !*start)
            continue;
        line_reader_put_back(input->lines);
        input->reader = &vcd_reader;
        /* A log may begin with a shell's prompt, or with a byte such as $7C. */
        if (*start == '$' && is_letter(start[1]) && is_letter(start[2]) && is_letter(start[3]))
            return true;
        return csv_read_head(capture, &input->reader, error) &&
               (input->reader || recognise_log(capture, error));
    }
    return FAIL(error, "the capture begins with more than the limit of %d empty lines",
                MAX_BLANK_LINES);
}

/* Puts the file and the line in front of a reader's error. Returns false. */
static bool locate_error(const struct capture *capture, struct error *error)
{
    /* The lines that fst2vcd makes are in no file. */
    if (capture->input->lines && !capture->input->is_fst)
        return line_reader_blame(capture->input->lines, error);
    error_locate(error, capture->name, 0);
    return false;
}

static bool open_reader(struct capture *capture, struct error *error)
{
    struct capture_input *input = capture->input;
    if (is_fst(input) && !fst_convert(input, error))
        return false;
    input->reader = &sigrok_reader;
    if (!capture_has_magic(input, 0, "PK\3\4", 4) && !recognise_text(capture, error))
        return false;
    input->keeps_head = false;
    input->state = calloc(1, input->reader->state_size);
    return input->state ? input->reader->open(capture, input->state, error) : FAIL_MEMORY(error);
}

struct capture *capture_open(const char *path, struct capture_options options, struct error *error)
{
    struct capture *capture = calloc(1, sizeof *capture);
    struct capture_input *input = capture ? calloc(1, sizeof *input) : NULL;
    if (!input) {
        free(capture);
        error_set(error, "out of memory");
        return NULL;
    }
    capture->name = strcmp(path, "-") == 0 ? "<stdin>" : path;
    capture->input = input;
    capture->sample_millihz = options.sample_millihz;
    capture->word_bits = options.word_bits;
    input->rate_is_given = options.sample_millihz != 0;
    input->wants_spi = options.wants_spi;
    input->wants_volts = options.wants_volts;
    const bool opened = open_file(input, path, error);
    if (opened && open_reader(capture, error))
        return capture;
    if (opened && unsupported_explain(capture, error))
        error_locate(error, capture->name, 0);
    else
        locate_error(capture, error);
    capture_close(capture);
    return NULL;
}

void capture_close(struct capture *capture)
{
    if (!capture)
        return;
    struct capture_input *input = capture->input;
    if (input->state && input->reader->close)
        input->reader->close(input->state);
    free(input->state);
    line_reader_free(input->lines);
    text_free(&input->head);
    cells_free(&input->csv.header);
    cells_free(&input->csv.units);
    cells_free(&input->csv.names);
    cells_free(&input->csv.labels);
    cells_free(&input->csv.row);
    text_free(&input->csv.side.rows);
    text_free(&input->csv.channel_list);
    if (input->file)
        gzclose(input->file);
    fst_stop(input);
    text_free(&capture->notes);
    capture_drop_channels(capture);
    free(capture->channels);
    free(input);
    free(capture);
}

static bool read_step(struct capture *capture, struct capture_step *step, bool *got,
                      struct error *error)
{
    struct capture_input *input = capture->input;
    *got = false;
    if (!input->ended && !input->reader->next(capture, input->state, step, got, error))
        return locate_error(capture, error);
    input->ended = !*got;
    if (!*got)
        return true;
    if (!input->has_origin)
        input->origin_ns = input->last_ns = step->time_ns;
    input->has_origin = true;
    if (step->time_ns < input->last_ns)
        return FAIL(error, "time goes back by %s",
                    duration_name(input->last_ns - step->time_ns).text) ||
               locate_error(capture, error);
    input->last_ns = step->time_ns;
    step->time_ns -= input->origin_ns;
    if (input->ticks_are_ns)
        step->time_ns /= CAPTURE_GUESSED_TICK_NS;
    return step->time_ns < MAX_DURATION_NS - SECONDS(3600) ||
           FAIL(error, "the capture is longer than the limit of 100 years") ||
           locate_error(capture, error);
}

static void guess_unit(struct capture *capture)
{
    const int64_t gap_ns = resolution_usual_gap_ns(capture->preview, capture->preview_count);
    const bool is_ns = gap_ns / CAPTURE_GUESSED_TICK_NS >= LEAST_TICKS_AS_NS;
    for (size_t i = 0; is_ns && i < capture->preview_count; i++)
        capture->preview[i].time_ns /= CAPTURE_GUESSED_TICK_NS;
    capture->input->ticks_are_ns = is_ns;
    capture_note(capture,
                 "there is no $timescale, so a tick is taken as 1 %s and the timing of edges is "
                 "not judged; --samplerate gives the ticks a second",
                 is_ns ? "ns" : "us");
}

bool capture_begin(struct capture *capture, struct error *error)
{
    for (bool got = true; got && capture->preview_count < CAPTURE_PREVIEW_STEPS;
         capture->preview_count += got)
        if (!read_step(capture, &capture->preview[capture->preview_count], &got, error))
            return false;
    if (capture->preview_count == 0)
        return FAIL(error, "the capture has no %s",
                    capture->kind == CAPTURE_LEVELS      ? "samples"
                    : capture->kind == CAPTURE_I2C_TABLE ? "rows of I2C"
                                                         : "rows of SPI") ||
               locate_error(capture, error);
    if (capture->unit_is_guessed)
        guess_unit(capture);
    if (capture->sample_millihz)
        capture->resolution_ns =
            later(capture->resolution_ns, (int64_t)ceil(1e12 / (double)capture->sample_millihz));
    else if (!capture->resolution_ns && capture->kind == CAPTURE_LEVELS)
        capture->resolution_ns = resolution_estimate_ns(capture->preview, capture->preview_count);
    return true;
}

bool capture_next(struct capture *capture, const struct capture_step **step, struct error *error)
{
    struct capture_input *input = capture->input;
    bool got = false;
    if (input->previewed < capture->preview_count) {
        *step = &capture->preview[input->previewed++];
        return true;
    }
    const bool good = read_step(capture, &input->step, &got, error);
    *step = got ? &input->step : NULL;
    return good;
}

int capture_descriptor(const struct capture *capture)
{
    return capture->input->descriptor;
}

double capture_progress(const struct capture *capture)
{
    const struct capture_input *input = capture->input;
    if (input->reader->progress)
        return input->reader->progress(input->state);
    return input->size ? (double)gzoffset(input->file) / (double)input->size : -1;
}
