#include "frontends/session/auto_wire.h"

#include "support/line_reader.h"
#include "support/quantity.h"

#include <segsim/wiring.h>

#include <string.h>

/* A trial lasts this long unless the run is shorter, since a second chip or a read may come late.
 */
#define SHORTEST_TRIAL_NS SECONDS(2)
/* For a run that has no end of its own. */
#define LONGEST_TRIAL_NS SECONDS(10)
/* Firmware may go on to the display only once a sensor has answered, which takes another trial. */
#define MOST_TRIALS 3

struct wire_trial {
    struct session_settings settings;
    struct text given, found; /* lists in which each wire ends with a comma */
    struct text advice;
    int outcome;
    int64_t end_ns;
};

static int pass_over_picture(void *context, enum segsim_request request, const char *path,
                             double tolerance)
{
    (void)context, (void)request, (void)path, (void)tolerance;
    return SEGSIM_OK;
}

bool wire_trial_can_read(const char *path, struct error *error)
{
    return !file_is_stream(path) ||
           FAIL(error, "--wire auto reads '%.200s' twice, so it must be a regular file", path);
}

bool wire_trial_open(struct wire_trial *trial, struct session *session,
                     const struct session_mcu *mcu, struct error *error)
{
    struct session_settings settings = trial->settings;
    struct text wires = {0};
    text_add(&wires, "%s%s", text_chars(&trial->given), text_chars(&trial->found));
    settings.mcu = mcu;
    settings.wires.values = (const char *const[]){wires.length ? wires.chars : NULL, NULL};
    const bool is_open = session_open(session, &settings, error);
    session->settings.wires.values = NULL;
    text_free(&wires);
    segsim_set_wire_search(session->run.board, true);
    return is_open;
}

/* An error of the scenario or the firmware only ends the trial, since the real run meets it too. */
static void step_until_found(struct session *session)
{
    segsim_board *board = session->run.board;
    struct error ignored;
    int64_t check_ns = SHORTEST_TRIAL_NS;
    const bool has_end = session->end_ns != NEVER || session->scenario_has_waits;
    for (bool is_over = false; !is_over && session->traffic_runs;) {
        if (!session_step(session, check_ns, &is_over, &ignored))
            return;
        if (segsim_now(board) < check_ns)
            continue;
        is_over |= segsim_find_wires(board) >= SEGSIM_WIRING_FOUND ||
                   (!has_end && check_ns >= LONGEST_TRIAL_NS);
        check_ns = 2 * segsim_now(board);
        check_ns = has_end ? check_ns : earlier(check_ns, LONGEST_TRIAL_NS);
    }
}

bool wire_trial_run(struct wire_trial *trial, struct session *session,
                    const struct traffic *traffic, struct error *error)
{
    segsim_board *board = session->run.board;
    struct error ignored;
    if (!session_begin(session, traffic, error))
        return false;
    step_until_found(session);
    trial->outcome = segsim_find_wires(board);
    trial->end_ns = segsim_now(board);
    const char *wires = segsim_wiring_string(board, SEGSIM_WIRING_LIST);
    text_add(&trial->found, "%s%s", wires, *wires ? "," : "");
    text_clear(&trial->advice);
    text_add(&trial->advice, "%s", segsim_wiring_string(board, SEGSIM_WIRING_ADVICE));
    session_release_traffic(session, &ignored);
    return trial->outcome != SEGSIM_ERROR || FAIL_MEMORY(error);
}

/* Returns whether "auto" was among them. */
static bool take_given(struct setting wires, struct text *given)
{
    bool has_auto = false;
    for (const char *const *value = wires.values; value && *value; value++) {
        const char *rest = *value;
        do {
            char wire[256];
            text_take_field(&rest, ',', wire, sizeof wire);
            if (text_equal(text_trim(wire), "auto"))
                has_auto = true;
            else
                text_add(given, "%s,", wire);
        } while (*rest);
    }
    return has_auto;
}

static bool run_trials(struct wire_trial *trial, const struct session_mcu *mcu, struct error *error)
{
    const struct setting glass = trial->settings.glass;
    if (!mcu || !mcu->run_trial)
        return FAIL(error, "--wire auto needs firmware that can be run twice; name the pins");
    if (!wire_trial_can_read(trial->settings.scenario_path, error) ||
        !wire_trial_can_read(glass.values ? glass.values[0] : NULL, error))
        return false;
    for (unsigned count = 0; count < MOST_TRIALS; count++) {
        const size_t known = trial->found.length;
        if (!mcu->run_trial(mcu->context, trial, error))
            return false;
        if (trial->outcome != SEGSIM_WIRING_PARTIAL || trial->found.length == known)
            break;
    }
    return trial->outcome != SEGSIM_WIRING_TOO_MANY ||
           FAIL(error, "--wire auto: %s", text_chars(&trial->advice));
}

static void report(const struct session *session, const struct wire_trial *trial,
                   const struct text *wires)
{
    const bool is_complete = trial->outcome == SEGSIM_WIRING_FOUND;
    const bool names_chips = strchr(text_chars(&trial->found), '.') != NULL;
    if (trial->found.length > 0)
        session_note(session, "found the pins%s%s; to skip the search, give --wire %.*s",
                     is_complete ? "" : ", but not those of every chip",
                     names_chips ? ", with the chips in the order of their first use" : "",
                     (int)wires->length - 1, wires->chars);
    else if (is_complete)
        session_note(session, "--wire auto found no wire to add");
    else
        session_note(session,
                     "--wire auto found no pins whose traffic makes sense to the display in %s, so "
                     "it adds no wire",
                     duration_name(trial->end_ns).text);
}

/* Only what can change the firmware's course is kept. */
static struct session_settings settings_for_trial(const struct session_settings *real)
{
    return (struct session_settings){
        .converter = real->converter,
        .name = real->name,
        .scenario_path = real->scenario_path,
        .chips = real->chips,
        .glass = real->glass,
        .devices = real->devices,
        .buttons = real->buttons,
        .wires = {.label = real->wires.label},
        .seed = real->seed,
        .celsius = real->celsius,
        .end_ns = real->end_ns,
        .end_label = real->end_label,
        .has_traffic = true,
        .has_lcd_controller = real->has_lcd_controller,
        .owner = {.serve_picture = pass_over_picture},
    };
}

bool auto_wire_resolve(const struct session *session, struct text *wires, struct error *error)
{
    struct wire_trial trial = {.settings = settings_for_trial(&session->settings)};
    const bool has_auto = take_given(session->settings.wires, &trial.given);
    const bool good = !has_auto || run_trials(&trial, session->settings.mcu, error);
    text_add(wires, "%s%s", text_chars(&trial.given), text_chars(&trial.found));
    if (good && has_auto)
        report(session, &trial, wires);
    text_free(&trial.given);
    text_free(&trial.found);
    text_free(&trial.advice);
    return good;
}
