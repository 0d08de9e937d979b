/* segsim-measure, which is what `segsim measure` starts. */
#include "frontends/cli/outputs.h"
#include "frontends/cli/program.h"
#include "frontends/measure/scope_files.h"
#include "frontends/report/measure_report.h"
#include "waveforms/capture/steps.h"

#include <string.h>

struct measure_job {
    const struct options *options;
    struct job model; /* opened only with --scenario */
    segsim_board *board;
    segsim_capture *capture;
    struct text notes;
};

static bool check_usage(const struct options *options, struct error *error)
{
    static const char *const of_the_model[] = {"--chip", "--glass", "--probe"};
    const char *scenario = option(options, "--scenario");
    size_t standard_inputs = scenario && strcmp(scenario, "-") == 0;
    if (options->operand_count == 0)
        return FAIL(error, "measure needs an oscilloscope's CSV file, or one for each channel");
    for (size_t i = 0; i < COUNT_OF(of_the_model) && !scenario; i++)
        if (option(options, of_the_model[i]))
            return FAIL(error, "%s is for the model, which needs a --scenario that starts the chip",
                        of_the_model[i]);
    for (char **path = options->operands; *path; path++)
        standard_inputs += strcmp(*path, "-") == 0;
    return standard_inputs < 2 || FAIL(error, "only one file can be standard input");
}

static bool open_board(struct measure_job *self, struct error *error)
{
    const char *scenario = option(self->options, "--scenario");
    if (scenario && !job_open(&self->model, self->options, scenario, NULL, error))
        return false;
    self->board = scenario ? self->model.session.run.board : segsim_new(0);
    self->capture = segsim_capture_new(self->board);
    return self->capture || FAIL_MEMORY(error);
}

static bool measure_files(struct measure_job *self, struct error *error)
{
    const struct options *options = self->options;
    struct scope_files files = {(const char *const *)options->operands,
                                option_list(options, "--com"), option_list(options, "--seg"), 0};
    if (!option_quantity(options, "--samplerate", SAMPLE_RATE_RANGE, &files.sample_millihz,
                         error) ||
        !scope_files_read(&files, self->capture, &self->notes, error))
        return false;
    if (worked(segsim_capture_measure(self->capture), self->board, error))
        return true;
    if (options->operand_count == 1 && strcmp(options->operands[0], "-") != 0)
        error_locate(error, options->operands[0], 0);
    return false;
}

/* The scenario only brings the model into its state. Its expectations are not judged. */
static bool compare(struct measure_job *self, struct error *error)
{
    struct session *session = &self->model.session;
    const char *const *probes = option_list(self->options, "--probe");
    size_t count = 0;
    while (probes[count])
        count++;
    bool good = session_begin(session, NULL, error);
    for (bool is_over = false; good && !is_over;)
        good = session_step(session, NEVER, &is_over, error);
    return good && session_end(session, error) &&
           worked(segsim_capture_compare(self->capture, probes, count), self->board, error);
}

static bool write_outputs(struct measure_job *self, struct error *error)
{
    const struct options *options = self->options;
    struct outputs outputs = {0};
    text_add(&self->notes, "%s", segsim_capture_string(self->capture, SEGSIM_CAPTURE_NOTES));
    const char *notes = text_chars(&self->notes);
    bool good = outputs_open_for_board(&outputs, options, self->board, error);
    FILE *json = segsim_outputs_stream(outputs.files, "--json");
    FILE *picture = segsim_outputs_stream(outputs.files, "--scope");
    good = good && (!json || measure_write_json(json, self->capture, notes, error)) &&
           (!picture ||
            pictures_write_overlay(self->capture, picture, option(options, "--scope"), error)) &&
           outputs_close(&outputs, error);
    if (good && (option(options, "--quiet") || options_use_stdout(options)))
        measure_print_differences(stderr, self->capture);
    else if (good)
        measure_print(stdout, self->capture, notes);
    good = good && outputs_commit(&outputs, error);
    outputs_free(&outputs);
    return good;
}

static int command_measure(const struct options *options, struct error *error)
{
    struct measure_job self = {.options = options};
    const bool has_model = option(options, "--scenario") != NULL;
    const bool done = check_usage(options, error) && open_board(&self, error) &&
                      measure_files(&self, error) && (!has_model || compare(&self, error)) &&
                      write_outputs(&self, error);
    const bool differs = done && *segsim_capture_string(self.capture, SEGSIM_CAPTURE_DIFFERENCES);
    segsim_capture_free(self.capture);
    if (has_model)
        job_close(&self.model);
    else
        segsim_free(self.board);
    text_free(&self.notes);
    return !done ? EXIT_TROUBLE : differs ? EXIT_FAILED : EXIT_PASSED;
}

int main(int argc, char **argv)
{
    return program_run(COMMAND_MEASURE, argv + (argc > 0), command_measure);
}
