/*
 * segsim-avr, which `segsim avr` starts. It links libsimavr, and so is under the GPL, version 3, as
 * a whole.
 */
#include "frontends/avr/diagnosis.h"
#include "frontends/avr/notes.h"
#include "frontends/avr/parts/models.h"
#include "frontends/avr/setup.h"
#include "frontends/cli/program.h"
#include "frontends/mcu/catalogue.h"
#include "frontends/session/session.h"

#define DEFAULT_RUN_NS SECONDS(10)

static void stop_at_crash(struct firmware *firmware)
{
    struct session *session = &firmware->session;
    const struct faults *faults = &firmware->machine.faults;
    const int64_t now_ns = segsim_now(session->run.board);
    session->run.traffic_status = EXIT_FAILED;
    error_set(&session->run.traffic_failure,
              "the CPU crashed at address 0x%04X, with SP at 0x%04X: %s (%s into the run%s)",
              (unsigned)faults->address, faults->stack_pointer, faults->cause,
              duration_name(now_ns).text,
              firmware->mcu_is_guessed ? ", as an atmega328p; --mcu names another" : "");
    /* A window that was to stay open still does, and shows what the firmware left. */
    if (!session->window || session->end_ns != NEVER)
        session->end_ns = now_ns;
}

static bool run(void *context, int64_t until_ns, bool *ended, struct error *error)
{
    struct firmware *firmware = context;
    (void)error;
    avr_machine_run(&firmware->machine, until_ns, ended);
    if (firmware->machine.faults.cause)
        stop_at_crash(firmware);
    diagnose_turn(&firmware->machine, &firmware->symbols);
    return true;
}

static void explain(void *context)
{
    const struct firmware *firmware = context;
    diagnose_end(&firmware->machine, &firmware->symbols);
}

static bool end(void *context, struct error *error)
{
    const struct firmware *firmware = context;
    notes_tell(&firmware->machine, &firmware->session.console);
    return notes_check_lines(&firmware->machine, error);
}

static int command_avr(const struct options *options, struct error *error)
{
    struct firmware firmware = {0};
    const struct traffic traffic = {.context = &firmware,
                                    .run = run,
                                    .explain = explain,
                                    .end = end,
                                    .default_ns = DEFAULT_RUN_NS};
    const int status = firmware_set_up(&firmware, options, error)
                           ? sessions_run(&firmware.session, 1, &traffic, error)
                           : EXIT_TROUBLE;
    session_free(&firmware.session);
    avr_machine_close(&firmware.machine);
    symbols_free(&firmware.symbols);
    return status;
}

int main(int argc, char **argv)
{
    if (catalogue_is_wanted(argc, argv)) {
        models_print();
        return fflush(stdout) == 0 ? EXIT_PASSED : EXIT_TROUBLE;
    }
    return program_run(COMMAND_AVR, argv + (argc > 0), command_avr);
}
