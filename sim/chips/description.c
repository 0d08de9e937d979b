#include "sim/chips/description.h"

#include "support/keys.h"
#include "support/nearest.h"
#include "support/quantity.h"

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
    [OPTION_IFS] = {"ifs", {"0", "1"}, 0, "0|1: the level on pin IFS, which chooses the bus"},
    [OPTION_OSC] = {"osc", {"0", "1"}, 0, "0|1: 1 takes the clock from CLK, as in a cascade"},
    [OPTION_PORE] = {"pore", {"0", "1"}, 1, "1|0: 0 disables the power-on reset"},
    [OPTION_FIRST_NACK] = {"first_nack",
                           {"0", "1"},
                           0,
                           "0|1: 1 loses the first access after power-on"},
    [OPTION_WRAP_32] = {"wrap", {"40", "32"}, 0, "40|32: the column at which the pointer wraps"},
    [OPTION_CORNER] = {"corner",
                       {"typical", "slow", "fast"},
                       CORNER_TYPICAL,
                       "typical|slow|fast: the oscillator's tolerance"},
    [OPTION_XTAL] = {"xtal",
                     {"0", "1"},
                     1,
                     "1|0: 0 has no crystal, so XTAL 32K takes its clock from OSCI"},
    [OPTION_PACKAGE] = {"package", {NULL}, 0, NULL}, /* each part lists its own packages */
};

const char *description_option_key(unsigned option)
{
    return options[option].key;
}

const char *description_option_help(unsigned option)
{
    return options[option].help;
}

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
             decimal_name(chip->vdd_uv, 6).text, decimal_name(chip->vlcd_uv, 6).text);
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

static void take_package(struct chip_config *config, const char *rest)
{
    for (unsigned i = 0; word_of(config->part, OPTION_PACKAGE, i); i++)
        if (text_after(rest, word_of(config->part, OPTION_PACKAGE, i)))
            config->options[OPTION_PACKAGE] = i;
}

static bool refuse_part(const char *word, struct error *error)
{
    const struct part *nearest = parts;
    struct text names = {0};
    for (const struct part *part = parts; part < parts + part_count; part++) {
        nearest = nearer_name(word, nearest->name, part->name) == part->name ? part : nearest;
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
        if (rest && (has_code(rest, NXP_PACKAGES, '/') || has_code(rest, part->order_codes, '-'))) {
            config->part = part;
            take_package(config, rest);
            return true;
        }
    }
    return refuse_part(word, error);
}

static void take_word(const char **cursor, char *word, size_t size, const char *ends)
{
    *cursor += strspn(*cursor, " \t");
    const size_t length = strcspn(*cursor, ends);
    const size_t kept = length < size ? length : size - 1;
    memcpy(word, *cursor, kept);
    word[kept] = '\0';
    *cursor += length;
}

static bool take_supply(const char **cursor, int32_t *uv, struct error *error)
{
    int64_t value = 0;
    if (!quantity_take(cursor, SUPPLY_RANGE, &value, error))
        return false;
    *uv = (int32_t)value;
    return true;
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
    if (text_equal(key, "vdd"))
        return take_supply(cursor, &config->vdd_uv, error);
    if (text_equal(key, "vlcd"))
        return take_supply(cursor, &config->vlcd_uv, error);
    take_word(cursor, word, sizeof word, SEPARATORS);
    return text_equal(key, "name")
               ? keys_take_name(word, "chip", config->name, CHIP_NAME_SIZE, error)
               : set_option(config, key, word, error);
}

/* A packing code, as in PCF8562TT/2,118, has a comma of its own. */
static void skip_packing_code(const char **cursor, const char *order_code)
{
    if (strchr(order_code, '/') && **cursor == ',' && is_digit((*cursor)[1]))
        *cursor += 1 + strspn(*cursor + 1, "0123456789");
}

/* A supply that is not given has the usual voltage, or the nearest that the other one allows. */
static void default_supplies(struct chip_config *config)
{
    const bool is_capped = config->part->ratings->vlcd_at_most_vdd;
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
    skip_packing_code(&cursor, word);
    for (cursor += strspn(cursor, SEPARATORS); *cursor; cursor += strspn(cursor, SEPARATORS))
        if (!take_setting(&cursor, config, error))
            return false;
    default_supplies(config);
    return true;
}
