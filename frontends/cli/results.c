#include "frontends/cli/results.h"

#include "frontends/cli/signals.h"
#include "frontends/report/viewer/data.h"

static const struct report_format {
    const char *flag;
    json_t *(*part_of)(const struct run *run); /* NULL without memory */
    bool (*write)(FILE *stream, const struct gathered_runs *runs, struct error *error);
} formats[] = {
    {"--json", report_part, report_write},
    {"--junit", junit_part, junit_write},
    {"--html", viewer_run, html_write},
};

/* The suite gathers the coverage, which the HTML report always has, and the files to update. */
static bool needs_suite(const struct options *options)
{
    return option(options, "--coverage") || option(options, "--html") ||
           option(options, "--update");
}

static bool suite_worked(int result, const segsim_suite *suite, struct error *error)
{
    if (result == SEGSIM_OK)
        return true;
    error_set(error, "%s", segsim_suite_error(suite));
    error->located = segsim_suite_error_names_file(suite);
    return false;
}

static bool add_suite_part(json_t *result, const struct run *run, struct error *error)
{
    segsim_suite *suite = segsim_suite_new();
    bool good = suite && suite_worked(segsim_suite_add_coverage(suite, run->board), suite, error);
    /* What firmware leaves on the glass when it crashes is no reference. */
    const bool has_crashed = segsim_verdict_string(run->verdict, SEGSIM_VERDICT_FAILURE) != NULL;
    for (unsigned i = 0; good && !has_crashed && i < SCRIPT_COUNT; i++)
        good = suite_worked(segsim_suite_add_updates(suite, run->scripts[i]), suite, error);
    good =
        good && json_object_set_new(result, "suite", json_string(segsim_suite_export(suite))) == 0;
    segsim_suite_free(suite);
    return good;
}

json_t *job_result(struct job *job, struct error *error)
{
    const struct run *run = &job->session.run;
    json_t *result = json_pack("{ss si}", "name", printable(run->name).text, "status",
                               (int)segsim_verdict_uint(run->verdict, SEGSIM_VERDICT_STATUS));
    error_set(error, "out of memory");
    bool good = result && (!needs_suite(job->options) || add_suite_part(result, run, error));
    for (size_t i = 0; good && i < COUNT_OF(formats); i++)
        good = !option(job->options, formats[i].flag) ||
               json_object_set_new(result, formats[i].flag, formats[i].part_of(run)) == 0;
    if (good)
        return *error = (struct error){0}, result;
    json_decref(result);
    return NULL;
}

bool results_open(struct results *results, const struct options *options, struct error *error)
{
    const bool has_suite = needs_suite(options);
    *results = (struct results){options, json_array(), has_suite ? segsim_suite_new() : NULL};
    return (results->runs && (results->suite || !has_suite)) || FAIL_MEMORY(error);
}

bool results_add(struct results *results, json_t *result, struct error *error)
{
    if (json_array_append_new(results->runs, result) != 0)
        return FAIL_MEMORY(error);
    const char *exported = json_string_value(json_object_get(result, "suite"));
    return !results->suite ||
           suite_worked(segsim_suite_import(results->suite, exported), results->suite, error);
}

static json_t *field_of(const struct results *results, size_t run, const char *key)
{
    return json_object_get(json_array_get(results->runs, run), key);
}

static int status_of(const struct results *results, size_t run)
{
    return (int)json_integer_value(field_of(results, run, "status"));
}

int results_status(const struct results *results)
{
    int status = EXIT_PASSED;
    for (size_t i = 0; status == EXIT_PASSED && i < json_array_size(results->runs); i++)
        status = status_of(results, i);
    return status;
}

static bool write_report(const struct results *results, const struct report_format *format,
                         FILE *stream, struct error *error)
{
    const struct options *options = results->options;
    const struct gathered_runs runs = {
        .parts = json_array(),
        .passed = results_status(results) == EXIT_PASSED,
        .suite = results->suite,
        .wants_coverage = option(options, "--coverage") != NULL,
        .traffic = options->command == COMMAND_RUN ? NULL : options->operands[0],
    };
    bool good = true;
    for (size_t i = 0; good && i < json_array_size(results->runs); i++)
        good = json_array_append(runs.parts, field_of(results, i, format->flag)) == 0 ||
               FAIL_MEMORY(error);
    good = good && format->write(stream, &runs, error);
    json_decref(runs.parts);
    return good;
}

bool results_write(const struct results *results, const segsim_outputs *files, struct error *error)
{
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        FILE *stream = segsim_outputs_stream(files, formats[i].flag);
        if (stream && !write_report(results, &formats[i], stream, error))
            return false;
    }
    return true;
}

bool results_update(const struct results *results, FILE *stream, struct error *error)
{
    const char *path = NULL;
    if (!option(results->options, "--update"))
        return true;
    if (!suite_worked(segsim_suite_write_updates(results->suite), results->suite, error))
        return false;
    for (size_t i = 0; (path = segsim_suite_update(results->suite, i)); i++)
        fprintf(stream, "updated %s\n", printable(path).text);
    return true;
}

/* Firmware's own output stands between the verdicts, so they are summed up. */
static void print_total(const struct results *results, FILE *stream)
{
    const size_t count = json_array_size(results->runs);
    size_t failures = 0;
    for (size_t i = 0; i < count; i++)
        failures += status_of(results, i) != EXIT_PASSED;
    fprintf(stream, "%zu scenarios, %zu failed%s", count, failures, failures ? ":" : "");
    for (size_t i = 0; i < count; i++)
        if (status_of(results, i) != EXIT_PASSED)
            fprintf(stream, " %s", json_string_value(field_of(results, i, "name")));
    fputc('\n', stream);
}

void results_print(const struct results *results, FILE *stream)
{
    const struct options *options = results->options;
    const char *coverage = segsim_coverage_summary(results->suite);
    if (option(options, "--quiet"))
        return;
    if (option(options, "--coverage") && coverage)
        fprintf(stream, "coverage: %s\n", coverage);
    if (json_array_size(results->runs) > 1 && options->command != COMMAND_RUN &&
        !signals_interruption())
        print_total(results, stream);
}

void results_free(struct results *results)
{
    json_decref(results->runs);
    segsim_suite_free(results->suite);
}
