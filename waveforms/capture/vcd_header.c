/* The declarations of a VCD: its timescale, scopes and variables. */
#include "support/array.h"
#include "support/quantity.h"
#include "waveforms/capture/vcd.h"

#include <string.h>

#define MAX_HEADER_WORDS 20000000
#define MAX_SECTIONS 5000000

bool vcd_next_word(struct vcd_reader *vcd, char **word, struct error *error)
{
    for (;;) {
        char *at = vcd->rest;
        while (at && is_blank(*at))
            at++;
        if (at && *at) {
            *word = at;
            while (*at && !is_blank(*at))
                at++;
            vcd->rest = at + (*at != '\0');
            *at = '\0';
            return true;
        }
        if (!line_reader_next(vcd->lines, &vcd->rest, error))
            return false;
        *word = NULL;
        if (!vcd->rest)
            return true;
    }
}

bool vcd_read_declaration(struct vcd_reader *vcd, struct error *error)
{
    text_clear(&vcd->declaration);
    text_add(&vcd->declaration, "%s", "");
    for (size_t words = 0; words < MAX_HEADER_WORDS; words++) {
        char *word = NULL;
        if (!vcd_next_word(vcd, &word, error))
            return false;
        if (!word)
            return FAIL(error, "a section of the VCD has no $end");
        if (strcmp(word, "$end") == 0)
            return !vcd->declaration.failed || FAIL_MEMORY(error);
        if (vcd->declaration.length < VCD_MAX_SCOPE_BYTES)
            text_add(&vcd->declaration, "%s%s", vcd->declaration.length ? " " : "", word);
    }
    return FAIL(error, "a section of the VCD has no $end within the limit of %d words",
                MAX_HEADER_WORDS);
}

static bool take_timescale(struct vcd_reader *vcd, struct error *error)
{
    static const char *const units[] = {"fs", "ps", "ns", "us", "ms", "s", NULL};
    static const long double unit_ns[] = {1e-6L, 1e-3L, 1, 1e3L, 1e6L, 1e9L};
    const char *at = vcd->declaration.chars;
    long double number = 0;
    const int unit = decimal_take(&at, false, &number) ? text_find(at + (*at == ' '), units) : -1;
    if (unit < 0 || number <= 0 || number > 1e6L)
        return FAIL(error, "'%.40s' is not a timescale such as 1 ns", vcd->declaration.chars);
    vcd->tick_ns = number * unit_ns[unit];
    return true;
}

static bool add_code(struct vcd_reader *vcd, const char *text, size_t channel, struct error *error)
{
    struct vcd_code *codes =
        array_reserve(vcd->codes, &vcd->code_capacity, vcd->code_count + 1, sizeof *codes);
    if (!codes)
        return FAIL_MEMORY(error);
    vcd->codes = codes;
    codes[vcd->code_count] = (struct vcd_code){.channel = channel};
    return text_copy(codes[vcd->code_count++].text, VCD_CODE_SIZE, text) ||
           FAIL(error, "an identifier code has more than the limit of %d characters",
                VCD_CODE_SIZE - 1);
}

static void take_range(struct capture_channel *channel, const char *range)
{
    unsigned left = 0;
    unsigned right = 0;
    if (text_take_number(&range, &left) && *range++ == ':' && text_take_number(&range, &right)) {
        channel->left = left;
        channel->right = right;
    }
}

/* TYPE WIDTH CODE NAME, where the name may have spaces, and a bit or a range after it. */
static bool take_variable(struct capture *capture, struct vcd_reader *vcd, struct error *error)
{
    static const char *const not_logic[] = {"real",  "realtime",  "string",
                                            "event", "parameter", NULL};
    char *name = NULL;
    const char *type = strtok_r(vcd->declaration.chars, " ", &name);
    const char *size = type ? strtok_r(NULL, " ", &name) : NULL;
    const char *code = size ? strtok_r(NULL, " ", &name) : NULL;
    unsigned width = 0;
    if (!code || !*name || !text_take_number(&size, &width) || *size)
        return FAIL(error, "a $var needs a type, a width, a code and a name");
    if (text_find(type, not_logic) >= 0 || width == 0)
        return add_code(vcd, code, SIZE_MAX, error);

    char *index = strrchr(name, '[');
    if (index && strchr(index, ':'))
        *index = '\0';
    else if (index && index > name && index[-1] == ' ')
        memmove(index - 1, index, strlen(index) + 1);
    const size_t scope_length = vcd->scope.length;
    text_add(&vcd->scope, "%s", text_trim(name));
    const bool added = add_code(vcd, code, capture->channel_count, error) &&
                       capture_add_channel(capture, text_chars(&vcd->scope), width, error);
    vcd->scope.length = scope_length;
    if (added && index && !*index)
        take_range(&capture->channels[capture->channel_count - 1], index + 1);
    return added;
}

static bool enter_scope(struct vcd_reader *vcd, struct error *error)
{
    const char *space = strchr(vcd->declaration.chars, ' ');
    vcd->outer_lengths[vcd->depth++] = (uint16_t)vcd->scope.length;
    text_add(&vcd->scope, "%s.", space ? space + 1 : "");
    if (vcd->scope.failed)
        return FAIL_MEMORY(error);
    return vcd->scope.length < VCD_MAX_SCOPE_BYTES ||
           FAIL(error, "the names of the nested scopes are longer than the limit of %d bytes",
                VCD_MAX_SCOPE_BYTES);
}

/* A simulator's times are exact, however regular; an analyser's are only as good as its rate. */
static void take_comment(struct capture *capture, struct vcd_reader *vcd)
{
    static const char *const simulators[] = {"segsim",   "Icarus", "Verilat", "GHDL",
                                             "ModelSim", "Questa", "Vivado"};
    const char *remark = vcd->declaration.chars;
    const char *rate = strstr(remark, "channels at ");
    if (rate)
        capture_note_rate(capture, rate + strlen("channels at "));
    for (size_t i = 0; i < COUNT_OF(simulators); i++)
        vcd->from_simulator |= strstr(remark, simulators[i]) != NULL;
}

/* The keyword is looked up first, since reading the rest of the section may overwrite it. */
static bool read_section(struct capture *capture, struct vcd_reader *vcd, const char *keyword,
                         struct error *error)
{
    enum {
        VAR,
        SCOPE,
        UPSCOPE,
        TIMESCALE
    };
    static const char *const keywords[] = {"$var", "$scope", "$upscope", "$timescale", NULL};
    const int kind = text_find(keyword, keywords);
    if (!vcd_read_declaration(vcd, error))
        return false;
    switch (kind) {
    case VAR:
        return take_variable(capture, vcd, error);
    case SCOPE:
        return enter_scope(vcd, error);
    case UPSCOPE:
        if (vcd->depth > 0)
            vcd->scope.length = vcd->outer_lengths[--vcd->depth];
        return true;
    case TIMESCALE:
        return take_timescale(vcd, error);
    default:
        take_comment(capture, vcd);
        return true;
    }
}

bool vcd_read_header(struct capture *capture, void *state, struct error *error)
{
    struct vcd_reader *vcd = state;
    vcd->lines = capture->input->lines;
    vcd->now.unknown = UINT64_MAX;
    for (bool last = false; !last;) {
        char *word = NULL;
        if (!vcd_next_word(vcd, &word, error))
            return false;
        if (!word)
            return FAIL(error, "the VCD's header has no $enddefinitions");
        if (++vcd->sections > MAX_SECTIONS)
            return FAIL(error,
                        "the VCD's header has no $enddefinitions within the limit of %d sections",
                        MAX_SECTIONS);
        if (*word != '$')
            return FAIL(error, "expected a keyword such as $var in the VCD's header, not '%.40s'",
                        word);
        last = text_equal(word, "$enddefinitions");
        if (!read_section(capture, vcd, word, error))
            return false;
    }
    capture->unit_is_guessed = vcd->tick_ns == 0 && !capture->sample_millihz;
    if (capture->unit_is_guessed)
        vcd->tick_ns = CAPTURE_GUESSED_TICK_NS;
    else if (vcd->tick_ns == 0)
        vcd->tick_ns = 1e12L / (long double)capture->sample_millihz;
    if (vcd->from_simulator || capture->sample_millihz)
        capture->resolution_ns = later(1, (int64_t)vcd->tick_ns);
    return true;
}
