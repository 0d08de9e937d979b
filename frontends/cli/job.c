#include "frontends/cli/job.h"
#include "frontends/xlsx/xlsx.h"
#include "support/line_reader.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static struct setting setting_of(const struct options *options, const char *flag)
{
    return (struct setting){flag, option_list(options, flag)};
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

const char *const *jobs_scenarios(const struct options *options)
{
    return options->command == COMMAND_RUN ? (const char *const *)options->operands
                                           : option_list(options, "--scenario");
}

size_t jobs_count(const struct options *options)
{
    const char *const *scenarios = jobs_scenarios(options);
    size_t count = 1;
    while (scenarios[0] && scenarios[count])
        count++;
    return count;
}

bool jobs_are_several(const struct options *options)
{
    const char *const *scenarios = jobs_scenarios(options);
    return scenarios[0] && scenarios[1];
}

bool job_can_read_again(const struct options *options, struct error *error)
{
    const char *path = options->operands[0];
    return !jobs_are_several(options) || !file_is_stream(path) ||
           FAIL(error, "each scenario reads %s anew, so it must be a regular file", path);
}

static struct session_settings settings_of(struct job *job)
{
    const struct options *options = job->options;
    return (struct session_settings){
        .converter = segsim_convert_xlsx,
        .name = options->operands[0] ? options->operands[0] : "segsim",
        .chips = setting_of(options, "--chip"),
        .glass = setting_of(options, "--glass"),
        .devices = setting_of(options, "--device"),
        .buttons = setting_of(options, "--button"),
        .wires = setting_of(options, "--wire"),
        .probes = setting_of(options, "--probe"),
        .allowed_findings = setting_of(options, "--allow"),
        .last_checks = option_list(options, "--expect"),
        .end_ns = NEVER,
        .end_label = "--for",
        .has_traffic = options->command != COMMAND_RUN && options->command != COMMAND_MEASURE,
        .has_lcd_controller = options->command == COMMAND_STM32,
        .is_strict = option(options, "--strict") != NULL,
        .is_updating = option(options, "--update") != NULL,
        .keeps_history = option(options, "--history") != NULL,
        .steps_idle_time = option(options, "--no-skip") != NULL,
        .recorded_runs = option(options, "--html") ? jobs_count(options) : 0,
        .stays_open = option(options, "--window") != NULL,
        .owner = {&job->console, console_note, option(options, "--log") ? console_log : NULL,
                  option(options, "--quiet") ? NULL : console_change, pictures_serve,
                  &job->pictures},
    };
}

/*
 * What a file that could not be read as a scenario seems to be instead; or NULL. The name decides
 * only for binary files, since a raw image has no signature and a sigrok session is any ZIP file.
 */
static const char *guess_other_use(const char *path)
{
    static const char firmware[] =
        "firmware, which is for 'segsim avr', 'segsim stm32' or 'segsim sketch'";
    static const char capture[] = "a capture, which is for 'segsim replay'";
    char head[4096] = "";
    FILE *file = file_is_stream(path) ? NULL : fopen(path, "rbe");
    if (!file)
        return NULL;
    const size_t count = fread(head, 1, sizeof head - 1, file);
    /* Text in UTF-16 has zeros too, but begins with a byte-order mark. */
    const bool is_binary =
        strlen(head) < count && !text_after(head, "\xFF\xFE") && !text_after(head, "\xFE\xFF");
    const bool is_intel_hex = *head == ':' && strspn(head + 1, "0123456789ABCDEFabcdef") >= 10;
    fclose(file);
    if (text_after(head, "\177ELF") || is_intel_hex || strstr(head, "void setup(") ||
        (is_binary && text_ends_with(path, ".bin")))
        return firmware;
    if (*head == '$' || strstr(head, "$timescale") || text_after(head, "time") ||
        (is_binary && (text_ends_with(path, ".sr") || text_ends_with(path, ".fst"))))
        return capture;
    return NULL;
}

bool job_open(struct job *job, const struct options *options, const char *scenario_path,
              const struct session_mcu *mcu, struct error *error)
{
    int64_t thousandths = 0;
    job->options = options;
    job->pictures = (struct pictures){.job = job, .run = &job->session.run};
    job->console = (struct console){
        .run = &job->session.run,
        /* Standard output belongs to the firmware or program, or to a file that is sent there. */
        .stream = mcu || options_use_stdout(options) ? stderr : stdout,
        .quiet = option(options, "--quiet") != NULL,
        .shows_panel = !jobs_are_several(options),
        .lets_program_finish = options->command == COMMAND_EXEC,
    };
    struct session_settings settings = settings_of(job);
    if (!parse_seed(option(options, "--seed"), &settings.seed, error) ||
        !option_quantity(options, "--for", DURATION_RANGE, &settings.end_ns, error) ||
        !option_quantity(options, "--temperature", TEMPERATURE_RANGE, &thousandths, error))
        return false;
    settings.celsius = option(options, "--temperature") ? (double)thousandths / 1000 : NAN;
    settings.scenario_path = scenario_path;
    settings.name = jobs_are_several(options) ? scenario_path : settings.name;
    settings.mcu = mcu;
    if (session_open(&job->session, &settings, error))
        return pictures_prepare(&job->pictures, options, error) &&
               (jobs_are_several(options) || pictures_load_artwork(&job->pictures, error));
    const char *use = scenario_path && text_after(error->text, scenario_path)
                          ? guess_other_use(scenario_path)
                          : NULL;
    if (use) {
        error_set(error, "%s; this looks like %s", error->text, use);
        error->located = true;
    }
    return false;
}

void job_close(struct job *job)
{
    pictures_free(&job->pictures);
    session_close(&job->session);
}
