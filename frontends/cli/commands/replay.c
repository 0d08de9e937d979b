/* segsim-replay, which is what `segsim replay` starts. */
#include "frontends/cli/program.h"
#include "frontends/cli/runner.h"
#include "frontends/cli/signals.h"
#include "frontends/replay/player.h"

#include <stdlib.h>
#include <string.h>

struct source_of_traffic {
    const struct session *session;
    struct capture_replay replay;
};

/* A reader may have to assume something anywhere in the file. */
static void print_notes(const struct session *session, struct text *notes)
{
    char *rest = NULL;
    for (char *note = notes->length ? strtok_r(notes->chars, "\n", &rest) : NULL; note;
         note = strtok_r(NULL, "\n", &rest)) {
        session_note(session, "%s", note);
    }
    text_clear(notes);
}

static bool run(void *context, int64_t until_ns, bool *ended, struct error *error)
{
    struct source_of_traffic *source = context;
    const bool good = replay_run(&source->replay, until_ns, ended, error);
    print_notes(source->session, &source->replay.capture->notes);
    /* A signal cuts the capture off wherever it is, which is no fault of the capture. */
    *ended &= !signals_interruption();
    return good || signals_interruption();
}

static double progress(void *context)
{
    return capture_progress(((const struct source_of_traffic *)context)->replay.capture);
}

static bool prepare(struct job *job, struct capture_replay *replay, struct error *error)
{
    const struct options *options = job->options;
    struct session *session = &job->session;
    const char *const *maps = options->values[FLAG_MAP];
    const char *bits = option(options, FLAG_ADDRESS_BITS);
    struct replay_options chosen = {.maps = maps ? maps : (const char *const[]){NULL},
                                    .preset = option(options, FLAG_PRESET)};
    if (bits && strcmp(bits, "7") != 0 && strcmp(bits, "8") != 0)
        return FAIL(error, "--address-bits is 7 or 8, not '%.40s'", bits);
    if (!option_quantity(options, FLAG_SAMPLERATE, SAMPLE_RATE_RANGE, &chosen.sample_millihz,
                         error))
        return false;
    if (chosen.preset && strcmp(chosen.preset, "-") == 0 && strcmp(options->operands[0], "-") == 0)
        return FAIL(error, "the preset and the capture cannot both be standard input");
    chosen.address_bits = bits ? (unsigned)(*bits - '0') : 0;
    replay->board = session->run.board;
    if (!replay_open(replay, options->operands[0], &chosen, error))
        return false;
    session->run.name = replay->capture->name;
    signals_end_input(capture_descriptor(replay->capture));
    print_notes(session, &replay->capture->notes);
    return true;
}

static int command_replay(const struct options *options, struct error *error)
{
    struct job job = {0};
    struct source_of_traffic source = {.session = &job.session};
    const struct traffic traffic = {.context = &source, .run = run, .progress = progress};
    const bool ready =
        (options->operand_count == 1 || FAIL(error, "replay needs one capture file")) &&
        job_open(&job, options, option(options, FLAG_SCENARIO), NULL, error) &&
        prepare(&job, &source.replay, error);
    const int status = ready ? jobs_run(&job, 1, &traffic, error) : EXIT_TROUBLE;
    signals_end_input(-1);
    replay_close(&source.replay);
    job_close(&job);
    return status;
}

int main(int argc, char **argv)
{
    return program_run(COMMAND_REPLAY, argv + (argc > 0), command_replay);
}
