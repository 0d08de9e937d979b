#include "waveforms/vcd.h"

#include <errno.h>
#include <inttypes.h>

void vcd_flush(struct vcd *vcd)
{
    /* Writes that are large and aligned let the kernel cache them in large pieces. */
    const size_t count = vcd->used < VCD_BUFFER_BYTES ? vcd->used : VCD_BUFFER_BYTES;
    if (!vcd->write_error && fwrite(vcd->buffer, 1, count, vcd->stream) != count)
        vcd->write_error = errno ? errno : EIO;
    vcd->flushed += count;
    vcd->used -= count;
    memmove(vcd->buffer, vcd->buffer + count, vcd->used);
}

void vcd_close(struct vcd *vcd)
{
    while (vcd->used > 0)
        vcd_flush(vcd);
}

void vcd_print(struct vcd *vcd, const char *text)
{
    for (; *text; text++) {
        char *out = vcd_room(vcd);
        *out = *text;
        vcd_end(vcd, out + 1);
    }
}

uint64_t vcd_insert(struct vcd *vcd, uint64_t position, const char *text, size_t length)
{
    char *end = vcd_room(vcd);
    const uint64_t since = vcd_position(vcd) - position;
    const size_t reach = since < VCD_HELD_BYTES ? (size_t)since : VCD_HELD_BYTES;
    /* No identifier has a '#', so each begins a time stamp. */
    char *out = end - reach;
    while (out < end && *out != '#')
        out++;
    while (out < end && *out++ != '\n') {
    }
    memmove(out + length, out, (size_t)(end - out));
    memcpy(out, text, length);
    vcd_end(vcd, end + length);
    return vcd->flushed + (size_t)(out - vcd->buffer);
}

static void print_all(struct vcd *vcd, const char *const *texts)
{
    for (; *texts; texts++)
        vcd_print(vcd, *texts);
}

void vcd_open(struct vcd *vcd, FILE *stream, int64_t tick_ns, const char *version)
{
    static const char *const numbers[] = {"1", "10", "100"};
    static const char *const units[] = {"ns", "us", "ms", "s"};
    unsigned exponent = 0;
    for (int64_t rest = tick_ns; rest > 1; rest /= 10)
        exponent++;
    *vcd =
        (struct vcd){.stream = stream,
                     .stamps = {.tick_ns = tick_ns, .last_tick = -1, .head_tick = -VCD_TAIL_RANGE}};
    for (unsigned number = 0; number < VCD_FOUR_DIGITS; number++)
        for (unsigned i = 4, rest = number; i-- > 0; rest /= 10)
            vcd->four_digits[number][i] = (char)('0' + rest % 10);
    setvbuf(stream, NULL, _IONBF, 0);
    print_all(vcd,
              (const char *[]){"$version ", version, " $end\n$timescale ", numbers[exponent % 3],
                               " ", units[exponent / 3], " $end\n", NULL});
}

void vcd_scope(struct vcd *vcd, const char *name)
{
    print_all(vcd, (const char *[]){"$scope module ", name, " $end\n", NULL});
}

void vcd_upscope(struct vcd *vcd)
{
    vcd_print(vcd, "$upscope $end\n");
}

struct vcd_signal vcd_declare(struct vcd *vcd, const char *name, unsigned width)
{
    /* Nothing that a simple parser could take for a keyword, a time or a value. */
    static const char alphabet[] = "!%&()*+,-./:;<=>?@[]^_{|}~acdefghijklmnopqtuvwy"
                                   "ACDEFGHIJKLMNOPQTUVWY";
    struct vcd_signal signal = {0};
    unsigned rest = vcd->signal_count++;
    do {
        signal.text[signal.length++] = alphabet[rest % (sizeof alphabet - 1)];
        rest /= sizeof alphabet - 1;
    } while (rest > 0);

    char kind[24] = "real 64";
    if (width > 0)
        snprintf(kind, sizeof kind, "%s %u", width == 1 ? "wire" : "reg", width);
    print_all(vcd, (const char *[]){"$var ", kind, " ", signal.text, " ", name, " $end\n", NULL});
    signal.text[signal.length++] = '\n';
    return signal;
}

static char *put_number(char *out, int64_t number)
{
    char digits[20];
    size_t count = 0;
    do {
        digits[count++] = (char)('0' + number % 10);
        number /= 10;
    } while (number > 0);
    while (count > 0)
        *out++ = digits[--count];
    return out;
}

char *vcd_put_whole_stamp(struct vcd_stamps *stamps, char *out, int64_t tick)
{
    if (tick >= VCD_TAIL_RANGE) {
        stamps->head_tick = tick - tick % VCD_TAIL_RANGE;
        stamps->head_text[0] = '#';
        stamps->head_length =
            (size_t)(put_number(stamps->head_text + 1, tick / VCD_TAIL_RANGE) - stamps->head_text);
    }
    *out++ = '#';
    out = put_number(out, tick);
    *out++ = '\n';
    return out;
}

static char *put_signal(char *out, struct vcd_signal signal)
{
    *out++ = ' ';
    memcpy(out, signal.text, signal.length);
    return out + signal.length;
}

char *vcd_put_microvolts(char *out, struct vcd_signal signal, int64_t uv)
{
    *out++ = 'r';
    if (uv < 0)
        *out++ = '-';
    uv = uv < 0 ? -uv : uv;
    out = put_number(out, uv / 1000000);
    int64_t fraction = uv % 1000000;
    if (fraction > 0)
        *out++ = '.';
    for (; fraction > 0; fraction = fraction % 100000 * 10)
        *out++ = (char)('0' + fraction / 100000);
    return put_signal(out, signal);
}

char *vcd_put_byte(char *out, struct vcd_signal signal, uint8_t value)
{
    *out++ = 'b';
    for (unsigned i = 8; i-- > 0;)
        *out++ = bit(value, i) ? '1' : '0';
    return put_signal(out, signal);
}
