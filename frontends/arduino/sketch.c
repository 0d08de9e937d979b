#include "frontends/arduino/sketch.h"

#include "frontends/arduino/buses.h"
#include "frontends/mcu/diagnosis.h"
#include "frontends/session/auto_wire.h"
#include "support/wall_clock.h"

#include <string.h>
#include <sys/wait.h>

#define DEFAULT_RUN_NS SECONDS(10)
/* Of real time: how long run() keeps the session waiting. */
#define PATIENCE_MS 20
/* A sketch that computes ends a turn many times a second, so after 30 s it is not computing. */
#define MOST_SILENT_WAITS (30000 / PATIENCE_MS)
/* How often standard input is looked at while the sketch reads its serial port. */
#define INPUT_INTERVAL_NS MILLISECONDS(50)

static segsim_board *board_of(const struct sketch *sketch)
{
    return sketch->pins.board;
}

/* How it ends. */

/* `what` is such as "crashed". */
static void add_fault(struct sketch *sketch, const char *id, const char *what, const char *cause)
{
    struct error message;
    error_set(&message, "the sketch %s; %s", what, cause);
    sketch->places.is_of_fault = true;
    segsim_add_finding(board_of(sketch), id, true, segsim_now(board_of(sketch)), message.text);
    sketch->places.is_of_fault = false;
}

static void fail(struct sketch *sketch, const char *what, const char *cause)
{
    struct text text = {0};
    text_add(&text, "the sketch %s: %s, %s into the run", what, cause,
             duration_name(segsim_now(board_of(sketch))).text);
    places_add_backtrace(&sketch->places, &text);
    segsim_verdict_fail(sketch->session->run.verdict, 1, text_chars(&text));
    text_free(&text);
}

static void crash(struct sketch *sketch, const char *cause)
{
    add_fault(sketch, "crash", "crashed", cause);
    fail(sketch, "crashed", cause);
    session_cut_short(sketch->session, "the crash");
    sketch->has_ended = true;
}

/* If the user has allowed the finding, it is no warning, and the run does not fail. */
static void take_overrun(struct sketch *sketch, const char *cause)
{
    const size_t warnings = segsim_warning_count(board_of(sketch));
    add_fault(sketch, "overrun", "overran its memory", cause);
    if (segsim_warning_count(board_of(sketch)) > warnings &&
        !segsim_verdict_string(sketch->session->run.verdict, SEGSIM_VERDICT_FAILURE))
        fail(sketch, "overran its memory", cause);
}

/* Many a correct sketch shows its picture and then stops in `while (1);`. */
static void stall(struct sketch *sketch, const char *cause, bool is_fatal)
{
    struct error message;
    segsim_board *board = board_of(sketch);
    const bool is_cause = lacks_set_up(board) && !segsim_check_wiring(board);
    error_set(&message, "%s; %s", cause,
              is_fatal   ? "the board's watchdog would reset it"
              : is_cause ? "it has not set the display up"
                         : "it will do nothing more");
    if (is_cause)
        segsim_raise(board, "stalled", true, message.text);
    else
        segsim_add_finding(board, "stalled", is_fatal, segsim_now(board), message.text);
    sketch->has_ended = true;
}

static void take_loss(struct sketch *sketch)
{
    struct error cause;
    const int status = process_stop(&sketch->process);
    if (WIFSIGNALED(status))
        error_set(&cause, "its process was ended by a signal: %s", strsignal(WTERMSIG(status)));
    else
        error_set(&cause,
                  "its process ended with status %d, as it does when it has taken 1 GB of memory",
                  WEXITSTATUS(status));
    crash(sketch, cause.text);
}

/* Requests. Whatever is in the mailbox may have been overwritten by a wild pointer. */

static void advance_to(const struct sketch *sketch, int64_t time_ns)
{
    segsim_advance_to(board_of(sketch), earlier(time_ns, MAX_DURATION_NS));
}

static void print(const struct sketch *sketch, char byte)
{
    if (sketch->host.print)
        sketch->host.print(sketch->host.context, byte);
    if (sketch->pins.serial_is_named)
        segsim_serial_print(board_of(sketch), &byte, 1);
}

static bool serve_transfer(struct sketch *sketch, enum sketch_request_kind kind)
{
    struct sketch_transfer *transfer = &sketch->process.box->transfer;
    if (transfer->count > TRANSFER_SIZE || transfer->hertz == 0) {
        crash(sketch, "it overwrote the Arduino core's memory");
        return true;
    }
    segsim_set_timing_caveat(board_of(sketch), NULL);
    const bool good = (kind == REQUEST_I2C ? bus_run_i2c : bus_run_spi)(&sketch->pins, transfer);
    segsim_set_timing_caveat(board_of(sketch), sketch->timing_caveat);
    return good;
}

/* The pins of one write to a port have one time. */
static bool is_same_write(const struct sketch_request *a, const struct sketch_request *b)
{
    return a->kind == REQUEST_DRIVE && b->kind == REQUEST_DRIVE && a->time_ns == b->time_ns &&
           a->pin != b->pin;
}

/* Fails with the board's error. */
static bool serve(struct sketch *sketch, size_t index, size_t count)
{
    struct mailbox *box = sketch->process.box;
    const struct sketch_request *request = &box->requests[index];
    segsim_board *board = board_of(sketch);
    switch (request->kind) {
    case REQUEST_DRIVE:
        pins_drive(&sketch->pins, request->pin, request->value & 3, request->pull % 3,
                   index > 0 && is_same_write(request - 1, request) ? SEGSIM_CHANGE_WITH_LAST
                                                                    : SEGSIM_CHANGE_ALONE);
        if (index + 1 == count || !is_same_write(request, request + 1))
            segsim_update_lines(board);
        break;
    case REQUEST_READ:
        pins_report_read(&sketch->pins, request->pin);
        break;
    case REQUEST_PRINT:
        print(sketch, (char)request->value);
        break;
    case REQUEST_SLEEP:
        segsim_report_sleep(board, request->value, segsim_now(board));
        break;
    case REQUEST_I2C:
    case REQUEST_SPI:
        return serve_transfer(sketch, request->kind);
    case REQUEST_FINDING:
        segsim_add_finding(board, box->finding_id, request->value, segsim_now(board), box->message);
        break;
    case REQUEST_OVERRUN:
        take_overrun(sketch, box->message);
        break;
    case REQUEST_CRASH:
        crash(sketch, box->message);
        break;
    case REQUEST_STALL:
        stall(sketch, box->message, request->value);
        break;
    default:
        sketch->has_ended = true;
    }
    return true;
}

static bool serve_turn(struct sketch *sketch)
{
    struct mailbox *box = sketch->process.box;
    const size_t count = box->request_count <= MAILBOX_REQUESTS ? box->request_count : 0;
    bool good = true;
    box->message[sizeof box->message - 1] = box->finding_id[sizeof box->finding_id - 1] = '\0';
    for (size_t i = 0; good && i < count && !sketch->has_ended; i++) {
        advance_to(sketch, box->requests[i].time_ns);
        sketch->places.present = box->requests[i].calls;
        good = serve(sketch, i, count);
    }
    sketch->places.present = (struct sketch_calls){0};
    if (!sketch->has_ended)
        advance_to(sketch, box->now_ns);
    box->request_count = 0;
    sketch->has_listened |= box->serial_is_open;
    sketch->waits_since_ns = box->waits_since_ns;
    sketch->waits_at = box->waits_at;
    return good;
}

/* Turns. */

/* Returns whether more may come from standard input. */
static bool give_serial_input(const struct sketch *sketch)
{
    struct mailbox *box = sketch->process.box;
    const struct cpu_host *host = &sketch->host;
    const bool takes_standard_input = box->serial_is_open && box->serial_is_read &&
                                      host->has_input && host->has_input(host->context);
    while (box->serial_is_open && box->serial_count < sizeof box->serial_input) {
        if (takes_standard_input)
            host->feed_input(host->context);
        if (segsim_serial_waiting(board_of(sketch)) == 0)
            break;
        box->serial_input[box->serial_count++] = (uint8_t)segsim_serial_receive(board_of(sketch));
    }
    return takes_standard_input;
}

static void give_turn(struct sketch *sketch, int64_t until_ns)
{
    struct mailbox *box = sketch->process.box;
    const int64_t now_ns = segsim_now(board_of(sketch));
    box->now_ns = now_ns;
    box->horizon_ns =
        give_serial_input(sketch) ? earlier(until_ns, now_ns + INPUT_INTERVAL_NS) : until_ns;
    box->serial_is_named = sketch->pins.serial_is_named;
    pins_give_inputs(&sketch->pins, box);
    process_give_turn(&sketch->process);
}

static bool run(void *context, int64_t until_ns, bool *ended, struct error *error)
{
    struct sketch *sketch = context;
    segsim_board *board = board_of(sketch);
    const int64_t deadline_ns = wall_clock_ns() + MILLISECONDS(PATIENCE_MS);
    sketch->scenario_is_due = false;
    do {
        if (!sketch->process.has_turn && segsim_now(board) >= until_ns)
            break;
        if (!sketch->process.has_turn)
            give_turn(sketch, until_ns);
        const enum turn_end end = process_await_turn(&sketch->process, PATIENCE_MS);
        sketch->silent_waits = end == TURN_GOES_ON ? sketch->silent_waits + 1 : 0;
        if (end != TURN_GOES_ON && !serve_turn(sketch))
            return worked(SEGSIM_ERROR, board, error);
        if (end == TURN_LOST && !sketch->has_ended)
            take_loss(sketch);
        if (sketch->silent_waits > MOST_SILENT_WAITS)
            stall(sketch, "the sketch has hung inside a call to this computer's own system", false);
    } while (!sketch->has_ended && !sketch->scenario_is_due && wall_clock_ns() < deadline_ns);
    *ended = sketch->has_ended;
    return true;
}

/* The sketch looks at none of this before it has ended its first turn. */
static bool begin(void *context, struct error *error)
{
    struct sketch *sketch = context;
    if (!process_start(&sketch->process, sketch->program->path, error))
        return false;
    struct mailbox *box = sketch->process.box;
    box->costs = sketch->program->board->costs;
    box->may_skip = segsim_board_number(board_of(sketch), SEGSIM_BOARD_SKIPS) == 1;
    box->waits_since_ns = NEVER;
    memset(box->storage.eeprom, 0xFF, sizeof box->storage.eeprom);
    return true;
}

/* That is the usual sign of a sketch for another board. */
static void report_missing_pin(struct sketch *sketch)
{
    const struct mailbox *box = sketch->process.box;
    const struct arduino_board *model = sketch->program->board;
    segsim_board *board = board_of(sketch);
    struct error message;
    if (!box || !box->missing_pin)
        return;
    error_set(&message,
              "the sketch made pin %u an output, which --board %s lacks; if it is written for "
              "another board, give that with --board",
              box->missing_pin, model->name);
    sketch->places.present = box->missing_pin_at;
    if (lacks_set_up(board))
        segsim_raise(board, "wrong-pins", true, message.text);
    else
        segsim_add_finding(board, "wrong-pins", false, segsim_now(board), message.text);
    sketch->places.present = (struct sketch_calls){0};
}

/* Beside a display that works, it may be a pull-up that is switched on purpose. */
static void report_unset_pin(struct sketch *sketch)
{
    const struct mailbox *box = sketch->process.box;
    struct error message;
    if (!box || !box->unset_pin || !lacks_set_up(board_of(sketch)))
        return;
    error_set(&message,
              "the sketch toggles pin %u, but never made it an output; call pinMode(%u, OUTPUT)",
              box->unset_pin - 1, box->unset_pin - 1);
    sketch->places.present = box->unset_pin_at;
    segsim_raise(board_of(sketch), "bus-setup", false, message.text);
    sketch->places.present = (struct sketch_calls){0};
}

static void diagnose(void *context)
{
    struct sketch *sketch = context;
    segsim_board *board = board_of(sketch);
    report_missing_pin(sketch);
    report_unset_pin(sketch);
    if (!sketch->has_listened && segsim_serial_waiting(board) > 0)
        segsim_add_finding(
            board, "lost-input", false, segsim_now(board),
            "serial input came; the sketch never called Serial.begin(), so it was never received");
    if (segsim_check_wiring(board) == 1 || sketch->has_ended ||
        sketch->waits_since_ns > segsim_now(board) - STALLED_AFTER_NS || !lacks_set_up(board))
        return;
    sketch->places.present = sketch->waits_at;
    segsim_raise(board, "stalled", false,
                 "the sketch was in a loop that only waits; it has not set the display up, so if "
                 "it waits for a pin or serial input, give that in a scenario");
    sketch->places.present = (struct sketch_calls){0};
}

static bool release(void *context, struct error *error)
{
    (void)error;
    process_stop(&((struct sketch *)context)->process);
    return true;
}

/* What the board asks. */

static void take_board(void *sketch, segsim_board *board)
{
    ((struct sketch *)sketch)->pins.board = board;
}

static const char *name_pin(void *sketch, enum segsim_mcu_part part, const char *name)
{
    return pins_name(&((struct sketch *)sketch)->pins, part, name);
}

/* Any other news reaches the sketch with its next turn. */
static void take_news(void *sketch, enum segsim_mcu_news news, int line)
{
    (void)line;
    ((struct sketch *)sketch)->scenario_is_due |= news == SEGSIM_SCENARIO_DUE;
}

static uint32_t locate(void *sketch)
{
    return places_mark(&((struct sketch *)sketch)->places);
}

static void describe(void *sketch, uint32_t place)
{
    places_describe(&((struct sketch *)sketch)->places, place, board_of(sketch));
}

static bool run_trial(void *context, struct wire_trial *trial, struct error *error)
{
    struct session session;
    struct sketch sketch;
    sketch_join(&sketch, ((const struct sketch *)context)->program, (struct cpu_host){0}, &session);
    const bool good = wire_trial_open(trial, &session, &sketch.mcu, error) &&
                      sketch_start(&sketch, error) &&
                      wire_trial_run(trial, &session, &sketch.traffic, error);
    session_close(&session);
    sketch_close(&sketch);
    return good;
}

void sketch_join(struct sketch *sketch, const struct sketch_program *program, struct cpu_host host,
                 struct session *session)
{
    *sketch = (struct sketch){.session = session,
                              .mcu = {take_board, name_pin, take_news, sketch, run_trial},
                              .traffic = {.context = sketch,
                                          .begin = begin,
                                          .run = run,
                                          .diagnose = diagnose,
                                          .release = release,
                                          .default_ns = DEFAULT_RUN_NS},
                              .program = program,
                              .host = host,
                              .pins.model = program->board,
                              .places.program = program,
                              .waits_since_ns = NEVER};
}

bool sketch_start(struct sketch *sketch, struct error *error)
{
    const struct arduino_board *model = sketch->program->board;
    segsim_board *board = board_of(sketch);
    snprintf(sketch->timing_caveat, sizeof sketch->timing_caveat,
             "this assumes a time of %s for a digitalWrite() on --board %s",
             duration_name(model->costs.pin_ns).text, model->name);
    segsim_set_timing_caveat(board, sketch->timing_caveat);
    segsim_set_locator(board, locate, describe, sketch);
    segsim_report_sleep(board, false, 0);
    return pins_start(&sketch->pins) || worked(SEGSIM_ERROR, board, error);
}

void sketch_close(struct sketch *sketch)
{
    process_stop(&sketch->process);
    places_free(&sketch->places);
}
