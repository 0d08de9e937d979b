/*
 * Value Change Dumps (IEEE 1364). Reals, strings, and VHDL's weak levels beyond H and L are passed
 * over.
 */
#include "support/quantity.h"
#include "waveforms/capture/vcd.h"

#include <stdlib.h>
#include <string.h>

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
    if (!vcd_next_word(vcd, &code, error) || !find_wires(vcd, code, &wires, error))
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
        if ((spaced && !vcd_next_word(vcd, &code, error)) ||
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
    return text_after(word, "$dump") || text_equal(word, "$end") ||
           vcd_read_declaration(vcd, error);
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
        if (!vcd_next_word(vcd, &word, error))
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

const struct capture_reader vcd_reader = {sizeof(struct vcd_reader), vcd_read_header, next_step,
                                          close_vcd, NULL};
