/* <segsim/verdict.h> */
#include "sim/api/check.h"

#include <segsim/verdict.h>

#include <stdlib.h>

enum {
    STATUS_FAILED = 1,
    STATUS_SIGNALLED = 128, /* plus the signal's number, as a shell has it */
};

struct segsim_verdict {
    segsim_board *board;
    bool is_strict, was_interrupted;
    unsigned status, traffic_status, checks, failures, skipped;
    struct error failure, warning, summary, caveat;
};

segsim_verdict *segsim_verdict_new(segsim_board *board, int strict)
{
    segsim_verdict *verdict = allocate(board, sizeof *verdict);
    if (verdict)
        *verdict =
            (segsim_verdict){.board = board, .is_strict = strict != 0, .status = STATUS_FAILED};
    return verdict;
}

void segsim_verdict_free(segsim_verdict *verdict)
{
    free(verdict);
}

int segsim_verdict_fail(segsim_verdict *verdict, int exit_status, const char *message)
{
    if (!verdict)
        return SEGSIM_ERROR;
    verdict->status = verdict->traffic_status =
        exit_status >= 1 && exit_status <= 255 ? (unsigned)exit_status : STATUS_FAILED;
    error_set(&verdict->failure, "%s", message && *message ? message : "the traffic failed");
    return SEGSIM_OK;
}

int segsim_verdict_warn(segsim_verdict *verdict, const char *message)
{
    if (verdict)
        error_set(&verdict->warning, "%s", or_empty(message));
    return status(verdict != NULL);
}

static unsigned warnings_of(const segsim_verdict *verdict)
{
    return (unsigned)segsim_warning_count(verdict->board) + (*verdict->warning.text != '\0');
}

static void count(segsim_verdict *verdict, const segsim_scenario *scenario)
{
    for (size_t i = 0; scenario && i < scenario->check_count; i++) {
        verdict->checks += scenario->checks[i].runs > 0;
        verdict->skipped += scenario->checks[i].runs == 0;
        verdict->failures += scenario->checks[i].failures > 0;
    }
}

static unsigned status_of(const segsim_verdict *verdict, int signal)
{
    if (signal)
        return signal > 0 && signal < 128 ? STATUS_SIGNALLED + (unsigned)signal : STATUS_FAILED;
    if (verdict->traffic_status)
        return verdict->traffic_status;
    return verdict->failures || (verdict->is_strict && warnings_of(verdict)) ? STATUS_FAILED : 0;
}

/* A strict run checks the traffic for warnings, if there is any traffic. */
static const char *caveat_of(const segsim_verdict *verdict)
{
    if (verdict->status || verdict->checks)
        return "";
    return verdict->is_strict && verdict->board->monitor.transfers > 0
               ? "only warnings were checked"
               : "nothing was checked";
}

static void summarize(segsim_verdict *verdict)
{
    const unsigned warnings = warnings_of(verdict);
    const char *caveat = caveat_of(verdict);
    char skipped[32] = "";
    error_set(&verdict->caveat, "%s", caveat);
    if (verdict->skipped)
        snprintf(skipped, sizeof skipped, ", %u skipped", verdict->skipped);
    error_set(&verdict->summary, "%s; %u of %u expectation%s met%s, %u warning%s, %s simulated%s%s",
              verdict->was_interrupted ? "interrupted"
              : verdict->status        ? "FAILED"
                                       : "passed",
              verdict->checks - verdict->failures, verdict->checks, plural(verdict->checks),
              skipped, warnings, plural(warnings), duration_name(board_now_ns(verdict->board)).text,
              *caveat ? "; " : "", caveat);
}

int segsim_verdict_conclude(segsim_verdict *verdict, segsim_scenario *scenario,
                            segsim_scenario *last_checks, int signal)
{
    if (!verdict)
        return SEGSIM_ERROR;
    segsim_scenario_end(scenario);
    /* A scenario has chosen when its run ends, and the report is of that moment. */
    verdict->board->has_waited |= scenario != NULL;
    if (segsim_finish(verdict->board) != SEGSIM_OK)
        return SEGSIM_ERROR;
    while (last_checks && last_checks->next < last_checks->count)
        if (!scenario_step(last_checks) ||
            (last_checks->resume_ns > board_now_ns(verdict->board) && !wait_for(last_checks)))
            return SEGSIM_ERROR;
    verdict->checks = verdict->failures = verdict->skipped = 0;
    count(verdict, scenario);
    count(verdict, last_checks);
    verdict->was_interrupted = signal != 0;
    verdict->status = status_of(verdict, signal);
    summarize(verdict);
    return SEGSIM_OK;
}

unsigned segsim_verdict_uint(const segsim_verdict *verdict, enum segsim_verdict_number which)
{
    if (!verdict)
        return which == SEGSIM_VERDICT_STATUS ? STATUS_FAILED : 0;
    const unsigned values[] = {
        [SEGSIM_VERDICT_STATUS] = verdict->status,
        [SEGSIM_VERDICT_WAS_INTERRUPTED] = verdict->was_interrupted,
        [SEGSIM_VERDICT_IS_STRICT] = verdict->is_strict,
        [SEGSIM_VERDICT_CHECKS] = verdict->checks,
        [SEGSIM_VERDICT_FAILURES] = verdict->failures,
        [SEGSIM_VERDICT_SKIPPED] = verdict->skipped,
        [SEGSIM_VERDICT_WARNINGS] = warnings_of(verdict),
    };
    return PROPERTY(values, which, 0);
}

const char *segsim_verdict_string(const segsim_verdict *verdict, enum segsim_verdict_string which)
{
    if (!verdict || (unsigned)which > SEGSIM_VERDICT_CAVEAT)
        return NULL;
    const struct error *texts[] = {&verdict->summary, &verdict->failure, &verdict->warning,
                                   &verdict->caveat};
    return *texts[which]->text ? texts[which]->text : NULL;
}
