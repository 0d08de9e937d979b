/* segsim rms */
#include "frontends/cli/outputs.h"
#include "frontends/cli/program.h"
#include "frontends/report/rms_table.h"

#include <string.h>

static bool take_part(const char **cursor, struct range range, int64_t *value, struct error *error)
{
    char part[64];
    text_take_field(cursor, ':', part, sizeof part);
    return quantity_parse(part, range, value, error);
}

/* `span` is from, to and step. It stays as it is if the flag was not given. */
static bool parse_span(const struct options *options, const char *flag, struct range range,
                       int64_t span[3], struct error *error)
{
    const char *text = option(options, flag);
    const char *at = text;
    if (!text)
        return true;
    if (!take_part(&at, range, &span[0], error))
        return option_blame(flag, error);
    span[1] = span[0];
    span[2] = 1;
    if (!strchr(text, ':'))
        return true;
    if (!take_part(&at, range, &span[1], error) ||
        !take_part(&at, (struct range){range.quantity, 1, range.max}, &span[2], error) || *at ||
        span[1] < span[0])
        return FAIL(error, "%s: expected FROM:TO:STEP, rising and in range, not '%.40s'", flag,
                    text);
    return true;
}

static bool set_glass(const struct options *options, segsim_sweep *sweep, struct error *error)
{
    static const struct {
        const char *flag;
        enum segsim_sweep_setting setting;
    } figures[] = {{"--vth-off", SEGSIM_SWEEP_VTH_OFF},
                   {"--vth-on", SEGSIM_SWEEP_VTH_ON},
                   {"--capacitance", SEGSIM_SWEEP_FARADS}};
    const char *glass = option(options, "--glass");
    if (glass && !worked(segsim_sweep_set_glass(sweep, glass), segsim_sweep_board(sweep), error))
        return false;
    for (size_t i = 0; i < COUNT_OF(figures); i++) {
        const bool is_volts = figures[i].setting != SEGSIM_SWEEP_FARADS;
        int64_t value = 0;
        if (!option_quantity(options, figures[i].flag,
                             is_volts ? THRESHOLD_RANGE : CAPACITANCE_RANGE, &value, error))
            return false;
        if (value)
            segsim_sweep_set(sweep, figures[i].setting, (double)value / (is_volts ? 1e6 : 1e15));
    }
    return true;
}

/* Sets the number of the word that the user chose. `words` begin with number `first`. */
static bool choose(segsim_sweep *sweep, enum segsim_sweep_setting setting, const char *text,
                   const char *const *words, int first)
{
    const int index = text ? text_find(text, words) : -1;
    if (index >= 0)
        segsim_sweep_set(sweep, setting, first + index);
    return !text || index >= 0;
}

static bool choose_modes(const struct options *options, segsim_sweep *sweep, struct error *error)
{
    static const char *const muxes[] = {"1", "2", "3", "4", "5", "6", "7", "8", NULL};
    static const char *const biases[] = {"static", "1/2", "1/3", "1/4", NULL};
    static const char *const inversions[] = {"line", "frame", NULL};
    const char *mux = option(options, "--mux");
    const char *bias = option(options, "--bias");
    const char *inversion = option(options, "--inversion");
    if (mux && text_after(mux, "1:"))
        mux += 2;
    if (!choose(sweep, SEGSIM_SWEEP_MUX, mux && text_equal(mux, "static") ? "1" : mux, muxes, 1))
        return FAIL(error, "--mux is one of 1|2|3|4|6|8, not '%.40s'", mux);
    if (!choose(sweep, SEGSIM_SWEEP_BIAS, bias, biases, 1))
        return FAIL(error, "--bias is one of static|1/2|1/3|1/4, not '%.40s'", bias);
    return choose(sweep, SEGSIM_SWEEP_INVERTS_FRAMES, inversion, inversions, 0) ||
           FAIL(error, "--inversion is one of line|frame, not '%.40s'", inversion);
}

static bool set_spans(const struct options *options, segsim_sweep *sweep, struct error *error)
{
    int64_t uv[3] = {0};
    int64_t thousandths[3] = {0};
    if (!parse_span(options, "--vlcd", (struct range){QUANTITY_VOLTAGE, 1000, SUPPLY_RANGE.max}, uv,
                    error) ||
        !parse_span(options, "--temperature", TEMPERATURE_RANGE, thousandths, error))
        return false;
    if (uv[2])
        segsim_sweep_vlcd(sweep, (double)uv[0] / 1e6, (double)uv[1] / 1e6, (double)uv[2] / 1e6);
    if (thousandths[2])
        segsim_sweep_celsius(sweep, (double)thousandths[0] / 1e3, (double)thousandths[1] / 1e3,
                             (double)thousandths[2] / 1e3);
    return true;
}

static bool sweep_chips(const struct options *options, segsim_sweep *sweep, struct error *error)
{
    static const char *const one_of_each[] = {"pca8561a",  "pca8553", "pcf8562",
                                              "pca8536at", "pcf8576", "ht1621",
                                              "ht1622",    "bu9796a", NULL};
    const char *const *chips =
        option(options, "--chip") ? option_list(options, "--chip") : one_of_each;
    for (; *chips; chips++)
        if (!worked(segsim_sweep_chip(sweep, *chips), segsim_sweep_board(sweep), error))
            return false;
    return segsim_row_count(sweep) > 0 ||
           FAIL(error, "no drive mode of the part fits --mux, --bias and --inversion");
}

static bool write_outputs(const struct options *options, const segsim_sweep *sweep,
                          struct error *error)
{
    struct outputs outputs = {0};
    bool good = outputs_open_for_board(&outputs, options, segsim_sweep_board(sweep), error);
    FILE *json = segsim_outputs_stream(outputs.files, "--json");
    FILE *csv = segsim_outputs_stream(outputs.files, "--csv");
    FILE *picture = segsim_outputs_stream(outputs.files, "--plot");
    good = good && (!json || rms_write_json(json, sweep, error)) &&
           (!picture || pictures_write_plot(sweep, picture, option(options, "--plot"), error));
    if (good && csv)
        rms_write_csv(csv, sweep);
    /* No file is replaced if the table cannot be printed. */
    good = good && outputs_close(&outputs, error);
    if (good && !option(options, "--quiet") && !options_use_stdout(options))
        rms_print_table(stdout, sweep);
    good = good && outputs_commit(&outputs, error);
    outputs_free(&outputs);
    return good;
}

int command_rms(const struct options *options, struct error *error)
{
    segsim_sweep *sweep = segsim_sweep_new();
    const bool done =
        (sweep || FAIL_MEMORY(error)) &&
        (options->operand_count == 0 ||
         FAIL(error, "rms takes no file; name a part with --chip %.40s", options->operands[0])) &&
        set_glass(options, sweep, error) && choose_modes(options, sweep, error) &&
        set_spans(options, sweep, error) && sweep_chips(options, sweep, error) &&
        write_outputs(options, sweep, error);
    segsim_sweep_free(sweep);
    return done ? EXIT_PASSED : EXIT_TROUBLE;
}
