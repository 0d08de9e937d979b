/* segsim-replay, which is what `segsim replay` starts. */
#include "frontends/replay/replay.h"
#include "frontends/cli/job.h"
#include "frontends/cli/program.h"
#include "frontends/cli/signals.h"
#include "support/line_reader.h"

#include <string.h>

struct replay_job {
    struct job job;
    struct capture_replay replay;
    struct traffic traffic;
};

/* A reader may have to assume something anywhere in the file. */
static void print_notes(const struct session *session, struct text *notes)
{
    char *rest = NULL;
    for (char *note = notes->length ? strtok_r(notes->chars, "\n", &rest) : NULL; note;
         note = strtok_r(NULL, "\n", &rest))
        session_note(session, "%s", note);
    text_clear(notes);
}

static bool run(void *context, int64_t until_ns, bool *ended, struct error *error)
{
    struct replay_job *self = context;
    const bool good = replay_run(&self->replay, until_ns, ended, error);
    print_notes(&self->job.session, &self->replay.capture->notes);
    /* A signal cuts the capture off wherever it is, which is no fault of the capture. */
    *ended &= !signals_interruption();
    return good || signals_interruption();
}

/* An error would discard the outputs, which a run that is interrupted must keep. */
static bool release(void *context, struct error *error)
{
    struct replay_job *self = context;
    const struct session *session = &self->job.session;
    const bool is_met = preset_end(&self->replay, error);
    if (!is_met && !signals_interruption())
        return false;
    if (!is_met)
        segsim_verdict_fail(session->run.verdict, EXIT_FAILED, error->text);
    else if (session->traffic_was_stopped && !signals_interruption())
        session_note(session, "the run ended before the %s of the capture",
                     self->replay.has_begun ? "end" : "start");
    return true;
}

static double progress(void *context)
{
    return capture_progress(((const struct replay_job *)context)->replay.capture);
}

static bool take_widths(const struct options *options, struct replay_options *chosen,
                        struct error *error)
{
    static const char *const forms[] = {"7", "8", "none", NULL};
    static const unsigned bits[] = {7, 8, NO_ADDRESS_BITS};
    const char *address = option(options, "--address-bits");
    const char *word = option(options, "--word-bits");
    const int form = address ? text_find(address, forms) : -1;
    if (address && form < 0)
        return FAIL(error, "--address-bits is 7, 8 or none, not '%.40s'", address);
    chosen->address_bits = form < 0 ? 0 : bits[form];
    const char *rest = word;
    return !word ||
           (text_take_number(&rest, &chosen->word_bits) && !*rest && chosen->word_bits >= 1 &&
            chosen->word_bits <= CAPTURE_MAX_WORD_BITS) ||
           FAIL(error, "--word-bits is from 1 to %d, not '%.40s'", CAPTURE_MAX_WORD_BITS, word);
}

static bool prepare(struct job *job, struct capture_replay *replay, struct error *error)
{
    const struct options *options = job->options;
    struct session *session = &job->session;
    struct replay_options chosen = {.maps = option_list(options, "--map"),
                                    .preset = option(options, "--preset")};
    if (!take_widths(options, &chosen, error) ||
        !option_quantity(options, "--samplerate", SAMPLE_RATE_RANGE, &chosen.sample_millihz, error))
        return false;
    if (chosen.preset && strcmp(chosen.preset, "-") == 0 && strcmp(options->operands[0], "-") == 0)
        return FAIL(error, "the preset and the capture cannot both be standard input");
    replay->board = session->run.board;
    if (!replay_open(replay, options->operands[0], &chosen, error))
        return false;
    job->preset = replay->preset;
    if (!jobs_are_several(options))
        session->run.name = replay->capture->name;
    signals_end_input(capture_descriptor(replay->capture));
    print_notes(session, &replay->capture->notes);
    return true;
}

static bool has_clock_channel(const struct capture *capture)
{
    for (size_t i = 0; i < capture->channel_count; i++)
        if (strcasestr(capture->channels[i].name, "scl") ||
            strcasestr(capture->channels[i].name, "sck"))
            return true;
    return false;
}

/* An oscilloscope's file whose channels are not known as a bus may be of the glass's pins. */
static void suggest_measure(const struct options *options, struct error *error)
{
    struct error ignored;
    if (options->operand_count != 1 || option(options, "--map") ||
        file_is_stream(options->operands[0]))
        return;
    struct capture *capture =
        capture_open(options->operands[0], (struct capture_options){0}, &ignored);
    const bool located = error->located;
    if (capture && capture_has_volts(capture) && !has_clock_channel(capture))
        error_set(error, "%s; an oscilloscope's file of COM and SEG pins is for 'segsim measure'",
                  error->text);
    error->located = located;
    capture_close(capture);
}

static bool open_job(void *context, const struct options *options, const char *scenario_path,
                     struct error *error)
{
    struct replay_job *self = context;
    self->traffic =
        (struct traffic){.context = self, .run = run, .release = release, .progress = progress};
    self->job.traffic = &self->traffic;
    const bool ready =
        (options->operand_count == 1 || FAIL(error, "replay needs one capture file")) &&
        job_can_read_again(options, error) &&
        job_open(&self->job, options, scenario_path, NULL, error) &&
        prepare(&self->job, &self->replay, error);
    if (!ready)
        suggest_measure(options, error);
    return ready;
}

static void close_job(void *context)
{
    struct replay_job *self = context;
    signals_end_input(-1);
    replay_close(&self->replay);
    job_close(&self->job);
}

static int command_replay(const struct options *options, struct error *error)
{
    static const struct job_kind kind = {sizeof(struct replay_job), open_job, close_job};
    return jobs_open_and_run(&kind, options, error);
}

int main(int argc, char **argv)
{
    return program_run(COMMAND_REPLAY, argv + (argc > 0), command_replay);
}
