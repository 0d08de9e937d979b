/* VCD files (IEEE 1364). Reals, strings, and VHDL's weak levels but H and L are skipped. */
#include "support/array.h"
#include "support/quantity.h"
#include "waveforms/capture/reader.h"

#include <stdlib.h>
#include <string.h>

#define MAX_HEADER_WORDS 20000000
#define MAX_SECTIONS 5000000
#define CODE_SIZE 24
#define MAX_SCOPE_BYTES 4096

struct vcd_code {
    char text[CODE_SIZE];
    size_t channel; /* or SIZE_MAX */
    uint64_t wires; /* the selected wires that it carries */
};

struct vcd_reader {
    struct line_reader *lines;
    char *rest; /* of the line */
    size_t sections;

    struct text scope;
    /* Its length before each scope was entered, since a scope's own name may have dots. */
    uint16_t outer_lengths[MAX_SCOPE_BYTES];
    size_t depth;
    struct text declaration;
    struct vcd_code *codes;
    size_t code_count, code_capacity;
    const struct vcd_code *by_character[128]; /* most codes have one */
    bool indexed;
    long double tick_ns;
    bool from_simulator;

    struct capture_step now;
    bool has_time, changed, finished;
};

/* Sets *word to NULL at the end of the file. A word lasts until the next line is read. */
static bool next_word(struct vcd_reader *vcd, char **word, struct error *error)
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

/* Gathers the words up to $end. */
static bool read_declaration(struct vcd_reader *vcd, struct error *error)
{
    text_clear(&vcd->declaration);
    text_add(&vcd->declaration, "%s", "");
    for (size_t words = 0; words < MAX_HEADER_WORDS; words++) {
        char *word = NULL;
        if (!next_word(vcd, &word, error))
            return false;
        if (!word)
            return FAIL(error, "a section of the VCD has no $end");
        if (strcmp(word, "$end") == 0)
            return !vcd->declaration.failed || FAIL_MEMORY(error);
        if (vcd->declaration.length < MAX_SCOPE_BYTES)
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
    return text_copy(codes[vcd->code_count++].text, CODE_SIZE, text) ||
           FAIL(error, "an identifier code has more than the limit of %d characters",
                CODE_SIZE - 1);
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
    return vcd->scope.length < MAX_SCOPE_BYTES ||
           FAIL(error, "the names of the nested scopes are longer than the limit of %d bytes",
                MAX_SCOPE_BYTES);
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
    if (!read_declaration(vcd, error))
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

static bool read_header(struct capture *capture, void *state, struct error *error)
{
    struct vcd_reader *vcd = state;
    vcd->lines = capture->input->lines;
    vcd->now.unknown = UINT64_MAX;
    for (bool last = false; !last;) {
        char *word = NULL;
        if (!next_word(vcd, &word, error))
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

static int compare_codes(const void *a, const void *b)
{
    return strcmp(a, b);
}

/* Several variables may share a code, and then change together. */
static void index_codes(const struct capture *capture, struct vcd_reader *vcd)
{
    size_t unique = 0;
    vcd->indexed = true;
    if (vcd->code_count > 0)
        qsort(vcd->codes, vcd->code_count, sizeof *vcd->codes, compare_codes);
    for (size_t i = 0; i < vcd->code_count; i++) {
        const struct vcd_code code = vcd->codes[i];
        if (unique == 0 || strcmp(code.text, vcd->codes[unique - 1].text) != 0)
            vcd->codes[unique++] = code;
        for (size_t wire = 0; wire < capture->selected_count; wire++)
            vcd->codes[unique - 1].wires |=
                (uint64_t)(capture->selected[wire].channel == code.channel) << wire;
        if (!code.text[1])
            vcd->by_character[code.text[0] & 0x7F] = &vcd->codes[unique - 1];
    }
    vcd->code_count = unique;
}

static bool find_wires(const struct vcd_reader *vcd, const char *text, uint64_t *wires,
                       struct error *error)
{
    const struct vcd_code *code = NULL;
    if (!text || !*text)
        return FAIL(error, "a value has no identifier code after it");
    if (!text[1])
        code = vcd->by_character[text[0] & 0x7F];
    else if (vcd->code_count > 0)
        code = bsearch(text, vcd->codes, vcd->code_count, sizeof *code, compare_codes);
    *wires = code ? code->wires : 0;
    return code || FAIL(error, "'%.40s' is not the code of any $var", text);
}

static void set_wires(struct vcd_reader *vcd, uint64_t wires, char value)
{
    struct capture_step *now = &vcd->now;
    const char level = to_lower(value);
    const bool high = level == '1' || level == 'h';
    const bool known = high || level == '0' || level == 'l' || level == 'z';
    now->high = (now->high & ~wires) | (high ? wires : 0);
    now->floating = (now->floating & ~wires) | (level == 'z' ? wires : 0);
    now->unknown = (now->unknown & ~wires) | (known ? 0 : wires);
    vcd->changed |= wires != 0;
}

/* A short vector is extended to the left with 0, or with its leading x or z. */
static bool take_long_value(const struct capture *capture, struct vcd_reader *vcd,
                            const char *value, struct error *error)
{
    char levels[CAPTURE_MAX_SELECTED];
    const bool is_vector = to_lower(*value++) == 'b';
    /* PyMTL leaves Python's prefix on, and a vector of no width has no digits. */
    value += is_vector && text_after(value, "0b") ? 2 : 0;
    const size_t length = is_vector ? strlen(value) : 0;
    char *code = NULL;
    uint64_t wires = 0;
    if (is_vector && strspn(value, "01xXzZuUwWhHlL-") != length)
        return FAIL(error, "'b%.40s' is not a vector of bits", value);
    for (size_t wire = 0; is_vector && wire < capture->selected_count; wire++) {
        const unsigned index = capture->selected[wire].bit;
        levels[wire] = (char)(index < length  ? value[length - 1 - index]
                              : *value == '1' ? '0'
                                              : *value);
    }
    if (!next_word(vcd, &code, error) || !find_wires(vcd, code, &wires, error))
        return false;
    if (is_vector && length == 0 && wires)
        return FAIL(error, "'b' is not a vector of bits");
    for (size_t wire = 0; is_vector && wire < capture->selected_count; wire++)
        if (bit(wires, (unsigned)wire))
            set_wires(vcd, UINT64_C(1) << wire, levels[wire]);
    return true;
}

static bool parse_time(const struct vcd_reader *vcd, const char *word, int64_t *time_ns,
                       struct error *error)
{
    uint64_t ticks = 0;
    const char *at = word + 1;
    for (; is_digit(*at) && ticks < UINT64_MAX / 10 - 1; at++)
        ticks = ticks * 10 + (uint64_t)(*at - '0');
    /* Migen and others write a fraction. */
    const bool is_whole = !*at;
    long double number = (long double)ticks;
    if (!is_whole && is_digit(word[1])) {
        at = word + 1;
        decimal_take(&at, false, &number);
    }
    const long double ns = number * vcd->tick_ns;
    if (*at || at == word + 1 || !(ns <= (long double)MAX_DURATION_NS))
        return FAIL(error, "'%.40s' is not a time within 100 years", word);
    *time_ns = is_whole && vcd->tick_ns == 1 ? (int64_t)ticks : (int64_t)(ns + 0.5L);
    return true;
}

static bool take_word(const struct capture *capture, struct vcd_reader *vcd, const char *word,
                      struct error *error)
{
    uint64_t wires = 0;
    if (strchr("01xXzZuUwWhHlL-", *word)) {
        /* Some writers put a space before the code, as they must after a vector. */
        char *code = NULL;
        const bool spaced = !word[1] && vcd->rest[strspn(vcd->rest, " \t")];
        if ((spaced && !next_word(vcd, &code, error)) ||
            !find_wires(vcd, spaced ? code : word + 1, &wires, error))
            return false;
        set_wires(vcd, wires, *word);
        return true;
    }
    if (strchr("bBrRsS", *word))
        return take_long_value(capture, vcd, word, error);
    if (*word != '$')
        return FAIL(error, "expected a time or a value change, not '%.40s'", word);
    /* What stands between $dumpvars and its $end is ordinary changes. */
    return text_after(word, "$dump") || text_equal(word, "$end") || read_declaration(vcd, error);
}

static bool next_step(struct capture *capture, void *state, struct capture_step *step, bool *got,
                      struct error *error)
{
    struct vcd_reader *vcd = state;
    if (!vcd->indexed)
        index_codes(capture, vcd);
    while (!vcd->finished && !*got) {
        char *word = NULL;
        int64_t time_ns = 0;
        if (!next_word(vcd, &word, error))
            return false;
        if (word && *word != '#') {
            if (!take_word(capture, vcd, word, error))
                return false;
            continue;
        }
        if (word && !parse_time(vcd, word, &time_ns, error))
            return false;
        if (word && time_ns < vcd->now.time_ns)
            return FAIL(error, "time goes back, to %.40s", word);
        /* The changes of one time are one step, which is complete when the next time comes. */
        vcd->finished = !word;
        /* Values that come before any time are those of time 0. */
        vcd->has_time |= vcd->changed;
        *got = vcd->has_time && (!word || (vcd->changed && time_ns > vcd->now.time_ns));
        if (*got)
            *step = vcd->now;
        vcd->changed &= !*got;
        vcd->has_time = true;
        vcd->now.time_ns = time_ns;
    }
    return true;
}

static void close_vcd(void *state)
{
    struct vcd_reader *vcd = state;
    text_free(&vcd->scope);
    text_free(&vcd->declaration);
    free(vcd->codes);
}

const struct capture_reader vcd_reader = {sizeof(struct vcd_reader), read_header, next_step,
                                          close_vcd, NULL};
