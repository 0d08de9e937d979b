#include "waveforms/gtkw.h"

#include "support/quantity.h"
#include "support/system.h"
#include "support/text.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* GTKWave's trace flags. */
#define FLAGS_BIT "@28"
#define FLAGS_HEX "@22"
#define FLAGS_NUMBER "@20"
#define FLAGS_COMMENT "@200"
#define FLAGS_ANALOG_STEP "@88020"
#define FLAGS_EXTRA_ROW "@20000"

enum {
    /* With its title bar the window is 1340 x 716, which leaves room for a desktop's panel. */
    WINDOW_WIDTH = 1330,
    WINDOW_HEIGHT = 660,
    WAVE_PIXELS = 820,
    /* At zoom z, this many pixels show 2^-z ticks. */
    ZOOM_PIXELS = 200,
    NAMED_MARKERS = 26,
};

void gtkw_begin(FILE *stream, const char *dump_path, int64_t start, int64_t span, int64_t mark)
{
    const char *name = system_file_name(dump_path);
    const double zoom = -log2(fmax((double)span * ZOOM_PIXELS / WAVE_PIXELS, 1));
    fputs("[*] segsim\n", stream);
    /* GTKWave finds a dump that has moved by its path relative to the recorded save file. */
    if (!strpbrk(name, "\"\r\n"))
        fprintf(stream, "[dumpfile] \"/%s\"\n[savefile] \"/view.gtkw\"\n", name);
    fprintf(stream, "[timestart] %" PRId64 "\n[size] %d %d\n[pos] -1 -1\n", start, WINDOW_WIDTH,
            WINDOW_HEIGHT);
    /* With the marker set, each trace has its value beside its name. */
    fprintf(stream, "*%s %" PRId64, decimal_name(llround(zoom * 1000), 3).text, mark);
    for (unsigned marker = 0; marker < NAMED_MARKERS; marker++)
        fputs(" -1", stream);
    fputs("\n[treeopen] board.\n[sst_width] 170\n[signals_width] 210\n[sst_expanded] 1\n", stream);
}

void gtkw_heading(FILE *stream, const char *text)
{
    fprintf(stream, FLAGS_COMMENT "\n-%s\n", text);
}

static void put_signal(FILE *stream, const char *scope, const char *name)
{
    fprintf(stream, "board.%s%s%s\n", scope ? scope : "", scope ? "." : "", name);
}

void gtkw_bit(FILE *stream, const char *scope, const char *name)
{
    fputs(FLAGS_BIT "\n", stream);
    put_signal(stream, scope, name);
}

void gtkw_byte(FILE *stream, const char *name)
{
    fprintf(stream, FLAGS_HEX "\n#{%s}", name);
    for (unsigned i = 8; i-- > 0;)
        fprintf(stream, " board.%s%u", name, i);
    fputc('\n', stream);
}

/* A brace would end the label, and a control character its line. */
static void put_label(FILE *stream, const char *label)
{
    fputs("+{", stream);
    for (; *label; label++)
        fputc(strchr("{}", *label) || (unsigned char)*label < ' ' ? '_' : *label, stream);
    fputs("} ", stream);
}

static void put_real(FILE *stream, const char *flags, const struct gtkw_real *real)
{
    fprintf(stream, "%s\n[color] %d\n", flags, (int)real->colour);
    if (real->label)
        put_label(stream, real->label);
    put_signal(stream, real->scope, real->name);
}

void gtkw_number(FILE *stream, const struct gtkw_real *real)
{
    put_real(stream, FLAGS_NUMBER, real);
}

void gtkw_analog(FILE *stream, const struct gtkw_real *real, unsigned rows)
{
    put_real(stream, FLAGS_ANALOG_STEP, real);
    fputs(FLAGS_EXTRA_ROW "\n", stream);
    for (unsigned row = 1; row < rows; row++)
        fputs("-\n", stream);
}

char *gtkw_path_for(const char *dump_path)
{
    const char *dot = strrchr(system_file_name(dump_path), '.');
    const bool replace = dot && !text_equal(dot, ".gtkw");
    struct text path = {0};
    text_add(&path, "%.*s.gtkw", (int)(replace ? (size_t)(dot - dump_path) : strlen(dump_path)),
             dump_path);
    return path.chars;
}
