#include "sim/chips/datasheet.h"

#include "sim/chips/chips.h"
#include "sim/chips/description.h"
#include "support/quantity.h"

static void write_bus(const struct chip *chip, struct text *text)
{
    struct chip strapped = *chip;
    strapped.options[OPTION_IFS] = 0;
    const bool spi = chip_bus(&strapped) == BUS_SPI;
    text_add(text, "Bus\t%s", chip_takes_words(chip) ? "CS, WR, RD and DATA" : spi ? "SPI" : "I2C");
    if (chip->part->ratings->i2c)
        text_add(text, " up to %s",
                 hertz_name(1e9 / (double)chip->part->ratings->i2c[I2C_PERIOD].min_ns).text);
    if (chip->part->bus == BUS_BY_IFS)
        text_add(text, ", or %s with ifs=1", spi ? "I2C" : "SPI");
    text_add(text, "%s\n", chip->part->family->peek ? "" : "; write-only");
}

/* Tries each setting of the pins that move the address. */
static void write_addresses(const struct chip *chip, struct text *text)
{
    const struct part *part = chip->part;
    struct chip strapped = *chip;
    unsigned pins = 0;
    for (unsigned option = 0; option < OPTION_COUNT; option++) {
        strapped = *chip;
        strapped.options[option] = !chip->options[option];
        if (bit(part->options, option) &&
            part->family->i2c_address(&strapped) != part->family->i2c_address(chip))
            pins |= 1U << option;
    }
    for (unsigned levels = 0; levels <= pins; levels++) {
        if (levels & ~pins)
            continue;
        for (unsigned option = 0; option < OPTION_COUNT; option++)
            strapped.options[option] = bit(levels, option);
        text_add(text, "%s\t%02Xh%s", levels ? "" : "Addresses",
                 part->family->i2c_address(&strapped), pins ? " with" : "");
        for (unsigned option = 0; option < OPTION_COUNT; option++)
            if (bit(pins, option))
                text_add(text, " %s=%u", description_option_key(option), strapped.options[option]);
        text_add(text, "\n");
    }
}

static bool has_mode(const struct chip *chip, unsigned mux, enum bias bias, bool frame_inversion)
{
    struct start_up start_up;
    return (mux == 1) == (bias == BIAS_STATIC) &&
           chip->part->family->start_up(chip, &(struct mode){mux, bias, frame_inversion},
                                        &start_up);
}

static void write_modes(const struct chip *chip, struct text *text)
{
    const char *heading = "Modes";
    for (unsigned mux = 1; mux <= chip->part->coms; mux++) {
        unsigned biases = 0;
        bool inverts_frames = false;
        for (enum bias bias = BIAS_STATIC; bias <= BIAS_QUARTER; bias++) {
            if (!has_mode(chip, mux, bias, false))
                continue;
            if (biases++ == 0)
                text_add(text, "%s\t%s", heading, mux_name(mux));
            if (mux > 1)
                text_add(text, "%s%s", biases > 1 ? ", " : " with bias ", bias_name(bias));
            inverts_frames |= has_mode(chip, mux, bias, true);
            heading = "";
        }
        if (biases)
            text_add(text, "%s\n", inverts_frames ? "; line or frame inversion" : "");
    }
}

static void write_supplies(const struct ratings *ratings, struct text *text)
{
    text_add(text, "V_DD\t%s to %s\nV_LCD\t%s to %s", volts_name(ratings->vdd_min_uv * 1e-6).text,
             volts_name(ratings->vdd_max_uv * 1e-6).text,
             volts_name(ratings->vlcd_min_uv * 1e-6).text,
             volts_name(ratings->vlcd_max_uv * 1e-6).text);
    if (ratings->vlcd_min_third_bias_uv)
        text_add(text, "; from %s with 1/3 bias",
                 volts_name(ratings->vlcd_min_third_bias_uv * 1e-6).text);
    text_add(text, "%s%s%s\n", ratings->vlcd_at_least_vdd ? "; no less than V_DD" : "",
             ratings->vlcd_at_most_vdd ? "; no more than V_DD" : "",
             ratings->vlcd_hangs_from_vdd ? "; across the glass, from V_DD down to the V_LCD pin"
                                          : "");
}

void datasheet_write(const struct chip *chip, struct text *text)
{
    const struct part *part = chip->part;
    if (part->stands_in_for)
        text_add(text,
                 "Data sheet\tThat of the %s: this is a stand-in, not checked against its own\n",
                 part->stands_in_for);
    write_bus(chip, text);
    if (part->bus == BUS_I2C || part->bus == BUS_BY_IFS)
        write_addresses(chip, text);
    text_add(text, "Outputs\tCOM0 to COM%u, SEG0 to SEG%u", part->coms - 1, part->segs - 1);
    if (part->gpos)
        text_add(text, "; GP0 to GP%u, which take the place of segment outputs", part->gpos - 1);
    text_add(text, "\n");
    write_modes(chip, text);
    write_supplies(part->ratings, text);
    text_add(text, "Keys\tname=NAME, vdd=3.3V, vlcd=3.3V; below, the default comes first\n");
    for (unsigned option = 0; option < OPTION_COUNT; option++)
        if (bit(part->options, option) && option != OPTION_PACKAGE)
            text_add(text, "\t%s=%s\n", description_option_key(option),
                     description_option_help(option));
    for (unsigned i = 0; i < MAX_PACKAGES && part->packages[i].name; i++)
        text_add(text, "\tpackage=%s: has SEG%u to SEG%u\n", part->packages[i].name,
                 part->packages[i].first_seg, part->packages[i].last_seg);
}
