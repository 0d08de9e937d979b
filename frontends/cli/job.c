#include "frontends/cli/job.h"

#include <errno.h>
#include <stdlib.h>

static void note(void *job, const char *text)
{
    console_note(&((struct job *)job)->console, text);
}

static void log_line(void *job, const char *line)
{
    console_log(&((struct job *)job)->console, line);
}

static void print_change(void *job, size_t index)
{
    console_change(&((struct job *)job)->console, index);
}

static int serve_picture(void *job, enum segsim_request request, const char *path, double tolerance)
{
    return pictures_serve(&((struct job *)job)->pictures, request, path, tolerance);
}

static struct setting setting_of(const struct options *options, enum flag flag)
{
    return (struct setting){flags[flag].name, options->values[flag]};
}

static bool parse_seed(const char *text, uint64_t *seed, struct error *error)
{
    char *end = NULL;
    errno = 0;
    *seed = text ? strtoull(text, &end, text_after(text, "0x") ? 16 : 10) : 0;
    if (text && (!is_digit(*text) || *end || errno))
        return FAIL(error, "--seed: expected a whole number from 0, not '%.40s'", text);
    return true;
}

static bool read_settings(struct job *job, struct session_settings *settings, struct error *error)
{
    const struct options *options = job->options;
    int64_t thousandths = 0;
    *settings = (struct session_settings){
        .name = options->operands[0] ? options->operands[0] : "segsim",
        .chips = setting_of(options, FLAG_CHIP),
        .glass = setting_of(options, FLAG_GLASS),
        .devices = setting_of(options, FLAG_DEVICE),
        .buttons = setting_of(options, FLAG_BUTTON),
        .wires = setting_of(options, FLAG_WIRE),
        .probes = setting_of(options, FLAG_PROBE),
        .allowed_findings = setting_of(options, FLAG_ALLOW),
        .last_checks = options->values[FLAG_EXPECT],
        .end_ns = NEVER,
        .end_label = flags[FLAG_FOR].name,
        .has_traffic = options->command != COMMAND_RUN,
        .is_strict = option(options, FLAG_STRICT) != NULL,
        .keeps_history = option(options, FLAG_HISTORY) != NULL,
        .steps_idle_time = option(options, FLAG_NO_SKIP) != NULL,
        .stays_open = option(options, FLAG_WINDOW) != NULL,
        .owner = {job, note, option(options, FLAG_LOG) ? log_line : NULL,
                  option(options, FLAG_QUIET) ? NULL : print_change, serve_picture},
    };
    if (!option_quantity(options, FLAG_TEMPERATURE, TEMPERATURE_RANGE, &thousandths, error))
        return false;
    settings->celsius = option(options, FLAG_TEMPERATURE) ? (double)thousandths / 1000 : NAN;
    return parse_seed(option(options, FLAG_SEED), &settings->seed, error) &&
           option_quantity(options, FLAG_FOR, DURATION_RANGE, &settings->end_ns, error);
}

bool job_open(struct job *job, const struct options *options, const char *scenario_path,
              const struct session_mcu *mcu, struct error *error)
{
    struct session_settings settings;
    job->options = options;
    job->pictures.run = &job->session.run;
    job->console = (struct console){
        .run = &job->session.run,
        /* Standard output belongs to the firmware or program, or to a file that is sent there. */
        .stream = mcu || options_use_stdout(options) ? stderr : stdout,
        .quiet = option(options, FLAG_QUIET) != NULL,
        .shows_panel = options->command != COMMAND_RUN || options->operand_count <= 1,
        .lets_program_finish = options->command == COMMAND_EXEC,
    };
    if (!read_settings(job, &settings, error))
        return false;
    settings.scenario_path = scenario_path;
    settings.mcu = mcu;
    return session_open(&job->session, &settings, error) &&
           pictures_prepare(&job->pictures, options, error);
}

void job_close(struct job *job)
{
    pictures_free(&job->pictures);
    session_close(&job->session);
}
