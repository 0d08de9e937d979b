#include "sim/chips/description.h"

#include "sim/chips/chips.h"
#include "support/keys.h"
#include "support/quantity.h"
#include "support/text.h"

#include <string.h>

#define SEPARATORS " \t,;"
#define USUAL_UV MILLIVOLTS(3300)
#define NOT_GIVEN (-1)
/* What follows a part's name in an order code such as PCF8562TT/2. The first one is empty. */
#define NXP_PACKAGES " hn dtt tt t u h"

static const struct {
    const char *key;
    const char *words[4]; /* in the order of their values */
    unsigned preset;
    const char *help;
} options[OPTION_COUNT] = {
    [OPTION_A0] = {"a0", {"0", "1"}, 0, "0|1: the level on pin A0"},
    [OPTION_A1] = {"a1", {"0", "1"}, 0, "0|1: the level on pin A1"},
    [OPTION_A2] = {"a2", {"0", "1"}, 0, "0|1: the level on pin A2"},
    [OPTION_SA0] = {"sa0", {"0", "1"}, 0, "0|1: the level on pin SA0"},
    [OPTION_IFS] = {"ifs", {"0", "1"}, 0, "0|1: the level on pin IFS; 0 chooses I2C, and 1 SPI"},
    [OPTION_OSC] = {"osc", {"0", "1"}, 0, "0|1: with 1, the clock comes from CLK, as in a cascade"},
    [OPTION_PORE] = {"pore", {"0", "1"}, 1, "1|0: with 0, the power-on reset is disabled"},
    [OPTION_FIRST_NACK] =
        {"first_nack",
         {"0", "1"},
         0,
         "0|1: with 1, the chip does not acknowledge its first access after power-on"},
    [OPTION_WRAP_32] = {"wrap", {"40", "32"}, 0, "40|32: the column at which the pointer wraps"},
    [OPTION_CORNER] = {"corner",
                       {"typical", "slow", "fast"},
                       CORNER_TYPICAL,
                       "typical|slow|fast: the oscillator's speed, within the data sheet's limits"},
    [OPTION_XTAL] = {"xtal",
                     {"0", "1"},
                     1,
                     "1|0: with 0, no crystal is fitted, so XTAL 32K needs a clock on OSCI"},
    [OPTION_44_SEGS] =
        {"segs",
         {"52", "44"},
         0,
         "52|44: 52 SEGs as on an L0, or 44 as on an L1 or L4; with firmware, --mcu decides"},
    [OPTION_PACKAGE] = {"package", {NULL}, 0, NULL}, /* each part lists its own packages */
};

/* NULL past the last. */
static const char *word_of(const struct part *part, unsigned option, unsigned value)
{
    if (option != OPTION_PACKAGE)
        return options[option].words[value];
    return value < MAX_PACKAGES ? part->packages[value].name : NULL;
}

const char *description_key(const struct part *part, size_t index)
{
    for (unsigned option = 0; option < OPTION_COUNT; option++)
        if (bit(part->options, option) && index-- == 0)
            return options[option].key;
    return NULL;
}

void description_write(const struct chip *chip, struct text *description)
{
    text_add(description, "%s name=%s vdd=%sV vlcd=%sV", chip->part->name, chip->name,
             decimal_name(chip->vdd_uv, 6).text, decimal_name(chip->vlcd_supply_uv, 6).text);
    for (unsigned option = 0; option < OPTION_COUNT; option++)
        if (chip->options[option] != options[option].preset)
            text_add(description, " %s=%s", options[option].key,
                     word_of(chip->part, option, chip->options[option]));
    if (chip->part->stands_in_for)
        text_add(description, "  # follows the data sheet of the %s", chip->part->stands_in_for);
}

/* Whether `rest` is one of the space-separated codes, alone or followed by `mark` and more. */
static bool has_code(const char *rest, const char *codes, char mark)
{
    while (codes && *codes) {
        char code[8];
        text_take_field(&codes, ' ', code, sizeof code);
        const char *after = text_after(rest, code);
        if (after && (*after == '\0' || *after == mark))
            return true;
    }
    return false;
}

/* Makers copy each other's parts under the same number, so that counts for more than the letters.
 */
static bool has_same_number(const char *word, const struct part *part)
{
    static const char digits[] = "0123456789";
    const char *typed = word + strcspn(word, digits);
    const char *own = part->name + strcspn(part->name, digits);
    const size_t length = strspn(typed, digits);
    return length == strspn(own, digits) && strncmp(typed, own, length) == 0;
}

static const struct part *nearer_part(const char *word, const struct part *best,
                                      const struct part *other)
{
    if (has_same_number(word, best) != has_same_number(word, other))
        return has_same_number(word, best) ? best : other;
    return nearer_name(word, best->name, other->name) == other->name ? other : best;
}

static bool refuse_part(const char *word, struct error *error)
{
    const struct part *nearest = parts;
    struct text names = {0};
    for (const struct part *part = parts; part < parts + part_count; part++) {
        nearest = nearer_part(word, nearest, part);
        if (!part->stands_in_for)
            text_add(&names, "%s, ", part->name);
    }
    error_set(error,
              "unknown part '%.40s'; the nearest is %s%s%s, and the parts are %sand the stand-ins "
              "of 'segsim list parts'",
              word, nearest->name,
              nearest->stands_in_for ? ", which follows the data sheet of the " : "",
              nearest->stands_in_for ? nearest->stands_in_for : "", text_chars(&names));
    text_free(&names);
    return false;
}

static bool find_part(const char *word, struct chip_config *config, struct error *error)
{
    for (const struct part *part = parts; part < parts + part_count; part++) {
        const char *rest = text_after(word, part->name);
        if (!rest || !(has_code(rest, NXP_PACKAGES, '/') || has_code(rest, part->order_codes, '-')))
            continue;
        config->part = part;
        for (unsigned i = 0; word_of(part, OPTION_PACKAGE, i); i++)
            if (text_after(rest, part->packages[i].name))
                config->options[OPTION_PACKAGE] = i;
        return true;
    }
    return refuse_part(word, error);
}

static void take_word(const char **cursor, char *word, size_t size, const char *ends)
{
    *cursor += strspn(*cursor, " \t");
    const size_t length = strcspn(*cursor, ends);
    snprintf(word, size, "%.*s", (int)length, *cursor);
    *cursor += length;
}

static bool choose_word(struct chip_config *config, unsigned option, const char *word,
                        struct error *error)
{
    const struct part *part = config->part;
    for (unsigned value = 0; word_of(part, option, value); value++) {
        config->options[option] = value;
        if (text_equal(word, word_of(part, option, value)))
            return true;
    }
    struct text words = {0};
    for (unsigned value = 0; word_of(part, option, value); value++)
        text_add(&words, "%s%s",
                 value == 0                         ? ""
                 : word_of(part, option, value + 1) ? ", "
                                                    : " or ",
                 word_of(part, option, value));
    error_set(error, "%s is %s, not '%s'", options[option].key, text_chars(&words), word);
    text_free(&words);
    return false;
}

static bool set_option(struct chip_config *config, const char *key, const char *word,
                       struct error *error)
{
    for (unsigned option = 0; option < OPTION_COUNT; option++)
        if (bit(config->part->options, option) && text_equal(key, options[option].key))
            return choose_word(config, option, word, error);
    struct text keys = {0};
    for (size_t i = 0; description_key(config->part, i); i++)
        text_add(&keys, " %s", description_key(config->part, i));
    error_set(error, "%s has no key '%s'; its keys are name vdd vlcd%s", config->part->name, key,
              text_chars(&keys));
    text_free(&keys);
    return false;
}

static bool take_setting(const char **cursor, struct chip_config *config, struct error *error)
{
    char key[48];
    char word[48];
    take_word(cursor, key, sizeof key, SEPARATORS "=");
    *cursor += strspn(*cursor, " \t");
    if (**cursor != '=')
        return FAIL(error, "expected key=value, not '%s'", key);
    ++*cursor;
    if (text_equal(key, "vdd") || text_equal(key, "vlcd")) {
        int64_t uv = 0;
        const bool is_valid = quantity_take(cursor, SUPPLY_RANGE, &uv, error);
        *(text_equal(key, "vdd") ? &config->vdd_uv : &config->vlcd_uv) = (int32_t)uv;
        return is_valid;
    }
    take_word(cursor, word, sizeof word, SEPARATORS);
    return text_equal(key, "name")
               ? keys_take_name(word, "chip", config->name, CHIP_NAME_SIZE, error)
               : set_option(config, key, word, error);
}

/* A supply that is not given has the usual voltage, or the nearest that the other one allows. */
static void default_supplies(struct chip_config *config)
{
    const bool is_capped = config->part->ratings->vlcd_at_most_vdd;
    config->vdd_is_default = config->vdd_uv == NOT_GIVEN;
    config->vlcd_is_default = config->vlcd_uv == NOT_GIVEN;
    if (config->vdd_uv == NOT_GIVEN)
        config->vdd_uv = is_capped && config->vlcd_uv > USUAL_UV ? config->vlcd_uv : USUAL_UV;
    if (config->vlcd_uv == NOT_GIVEN)
        config->vlcd_uv = is_capped && config->vdd_uv > 0 && config->vdd_uv < USUAL_UV
                              ? config->vdd_uv
                              : USUAL_UV;
}

bool description_parse(const char *description, struct chip_config *config, struct error *error)
{
    char word[48];
    const char *cursor = description + strspn(description, SEPARATORS);
    *config = (struct chip_config){.vdd_uv = NOT_GIVEN, .vlcd_uv = NOT_GIVEN};
    for (unsigned option = 0; option < OPTION_COUNT; option++)
        config->options[option] = options[option].preset;

    take_word(&cursor, word, sizeof word, SEPARATORS);
    if (!find_part(word, config, error))
        return false;
    /* A packing code, as in PCF8562TT/2,118, has a comma of its own. */
    if (strchr(word, '/') && *cursor == ',' && is_digit(cursor[1]))
        cursor += 1 + strspn(cursor + 1, "0123456789");
    for (cursor += strspn(cursor, SEPARATORS); *cursor; cursor += strspn(cursor, SEPARATORS))
        if (!take_setting(&cursor, config, error))
            return false;
    default_supplies(config);
    return true;
}

/* A part, for `segsim list PART`. */

static void write_bus(const struct chip *chip, struct text *text)
{
    const struct part *part = chip->part;
    if (chip_is_on_chip(chip)) {
        text_add(text, "Bus\tNone: 'segsim stm32' or a scenario writes its registers\n");
        return;
    }
    const char *wires = chip->part->lacks_rd ? "CS, WR and DATA" : "CS, WR, RD and DATA";
    const char *serial = chip_takes_words(chip) ? wires : "SPI";
    text_add(text, "Bus\t%s", part->bus == BUS_SPI ? serial : "I2C");
    if (part->ratings->i2c)
        text_add(text, " up to %s",
                 hertz_name(1e9 / (double)part->ratings->i2c[I2C_PERIOD].min_ns).text);
    text_add(text, "%s%s\n", part->bus == BUS_BY_IFS ? ", or SPI with ifs=1" : "",
             part->family->peek ? "" : "; write-only");
}

static void write_addresses(const struct part *part, struct text *text)
{
    const unsigned pins = part->family->address_pins;
    for (unsigned levels = 0; levels < 1U << __builtin_popcount(pins); levels++) {
        text_add(text, "%s\t%02Xh%s", levels ? "" : "Addresses", part->i2c_address | levels,
                 pins ? " with" : "");
        for (unsigned option = 0, address_bit = 0; option < OPTION_COUNT; option++)
            if (bit(pins, option))
                text_add(text, " %s=%d", options[option].key, bit(levels, address_bit++));
        text_add(text, "\n");
    }
}

static void write_outputs(const struct chip *chip, struct text *text)
{
    const struct part *part = chip->part;
    const uint64_t segs = chip->options[OPTION_44_SEGS] ? low_bits(44) : chip_segs(chip);
    text_add(text, "Outputs\tCOM0 to COM%u, SEG%d to SEG%d", part->coms - 1, __builtin_ctzll(segs),
             63 - __builtin_clzll(segs));
    if (part->gpos)
        text_add(text, "; GP0 to GP%u, which take the place of segment outputs", part->gpos - 1);
    text_add(text, "\n");
}

static bool has_mode(const struct chip *chip, unsigned mux, enum bias bias, bool frame_inversion)
{
    return (mux == 1) == (bias == BIAS_STATIC) &&
           chip_has_mode(chip, (struct mode){mux, bias, frame_inversion});
}

static void write_modes(const struct chip *chip, struct text *text)
{
    const char *heading = "Modes";
    for (unsigned mux = 1; mux <= chip->part->coms; mux++) {
        unsigned biases = 0;
        bool inverts_lines = false;
        bool inverts_frames = false;
        for (enum bias bias = BIAS_STATIC; bias <= BIAS_QUARTER; bias++) {
            if (!has_mode(chip, mux, bias, false) && !has_mode(chip, mux, bias, true))
                continue;
            if (biases++ == 0)
                text_add(text, "%s\t%s", heading, mux_name(mux));
            if (mux > 1)
                text_add(text, "%s%s", biases > 1 ? ", " : " with bias ", bias_name(bias));
            inverts_lines |= has_mode(chip, mux, bias, false);
            inverts_frames |= has_mode(chip, mux, bias, true);
            heading = "";
        }
        if (biases)
            text_add(text, "%s\n",
                     !inverts_frames ? ""
                     : inverts_lines ? "; line or frame inversion"
                                     : "; frame inversion");
    }
}

static void write_supplies(const struct ratings *ratings, struct text *text)
{
    text_add(text, "V_DD\t%s to %s\nV_LCD\t%s to %s", volts_name(ratings->vdd_min_uv * 1e-6).text,
             volts_name(ratings->vdd_max_uv * 1e-6).text,
             volts_name(ratings->vlcd_min_uv * 1e-6).text,
             volts_name(ratings->vlcd_max_uv * 1e-6).text);
    if (ratings->vlcd_min_third_bias_uv)
        text_add(text, "; at least %s with 1/3 bias",
                 volts_name(ratings->vlcd_min_third_bias_uv * 1e-6).text);
    text_add(text, "%s%s%s\n", ratings->vlcd_at_least_vdd ? "; no less than V_DD" : "",
             ratings->vlcd_at_most_vdd ? "; no more than V_DD" : "",
             ratings->vlcd_hangs_from_vdd ? "; this is V_DD minus the voltage on the V_LCD pin"
                                          : "");
}

void datasheet_write(const struct chip *chip, struct text *text)
{
    const struct part *part = chip->part;
    if (part->stands_in_for)
        text_add(text,
                 "Stand-in\tThis part is modelled as the %s, and has not been checked against its "
                 "own data sheet\n",
                 part->stands_in_for);
    write_bus(chip, text);
    if (part->i2c_address)
        write_addresses(part, text);
    write_outputs(chip, text);
    write_modes(chip, text);
    write_supplies(part->ratings, text);
    text_add(text, "Ambient\t%s to %s\n",
             quantity_name(QUANTITY_TEMPERATURE, INT64_C(1000) * part->ratings->min_celsius).text,
             quantity_name(QUANTITY_TEMPERATURE, INT64_C(1000) * part_max_celsius(part)).text);
    text_add(text, "Keys\tname=NAME, vdd=3.3V, vlcd=3.3V, and these (default first):\n");
    for (unsigned option = 0; option < OPTION_COUNT; option++)
        if (bit(part->options, option) && option != OPTION_PACKAGE)
            text_add(text, "\t%s=%s\n", options[option].key, options[option].help);
    for (unsigned i = 0; i < MAX_PACKAGES && part->packages[i].name; i++)
        text_add(text, "\tpackage=%s: has SEG%u to SEG%u\n", part->packages[i].name,
                 part->packages[i].first_seg, part->packages[i].last_seg);
}
