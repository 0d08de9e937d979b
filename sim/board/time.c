#include "sim/board/time.h"

void board_schedule(struct segsim_board *board)
{
    int64_t due_ns = earlier(board->chip_checks_ns, board->pins.spi.due_ns);
    for (unsigned i = 0; i < board->chips.count; i++)
        due_ns = earlier(due_ns, board->scene.displays[i]->due_ns);
    board->time.dump_due_ns = board->records.due_ns;
    board->time.due_ns =
        earlier(earlier(due_ns, board->records.due_ns), events_due_ns(&board->events));
}

static inline void announce_readings(struct segsim_board *board)
{
    bool has_new_reading = false;
    for (unsigned i = 0; i < board->chips.count; i++) {
        has_new_reading |= board->scene.displays[i]->has_new_reading;
        board->scene.displays[i]->has_new_reading = false;
    }
    if (has_new_reading)
        EVENTS_NOTIFY(&board->events, scene_measured, board_now_ns(board));
}

void board_watch_cycles(struct segsim_board *board)
{
    const int64_t cycles = later(history_watched_cycles(&board->records.history),
                                 board->records.picture_feed.watched_cycles);
    for (unsigned i = 0; i < board->chips.count; i++)
        board->scene.displays[i]->watched_cycles = cycles;
}

void board_refresh(struct segsim_board *board)
{
    board_watch_cycles(board);
    pins_route_clock(&board->pins);
    pins_align_cascade(&board->pins);
    board->time.observer.outputs_changed = false;
    board->chip_checks_ns = board->pins.sync_ns;
    for (unsigned i = 0; i < board->chips.count; i++) {
        board->scene.displays[i]->celsius = board->celsius;
        display_refresh(board->scene.displays[i]);
        board->chip_checks_ns = earlier(board->chip_checks_ns, chip_due_ns(board->chips.at[i]));
    }
    announce_readings(board);
    EVENTS_NOTIFY(&board->events, chips_changed, board_now_ns(board));
    EVENTS_NOTIFY(&board->events, pins_changed, board_now_ns(board));
    board_schedule(board);
}

/* Outside the span of a dump nothing listens, so time is skipped. */
static void begin_dump(struct segsim_board *board)
{
    struct records *records = &board->records;
    records->stage = DUMP_RUNS;
    dump_begin(records->dump, &board->scene);
    view_begin(&records->view, &board->scene, board_now_ns(board));
    events_listen(&board->events, &records->view.listener);
}

void board_end_dump(struct segsim_board *board)
{
    struct records *records = &board->records;
    if (records->stage == DUMP_WAITS)
        begin_dump(board);
    if (records->stage == DUMP_RUNS) {
        dump_end(records->dump);
        records->view.span.to = board_now_ns(board);
        events_leave(&board->events, &records->view.listener);
    }
    records->stage = DUMP_IS_OVER;
    records->due_ns = NEVER;
}

void board_run_dump(struct segsim_board *board)
{
    struct records *records = &board->records;
    const struct window_ns span = dump_shape_of(records->dump)->span;
    if (records->stage == DUMP_WAITS && span.from <= board_now_ns(board))
        begin_dump(board);
    records->due_ns = records->stage == DUMP_WAITS ? span.from : span.to;
    if (span.to <= board_now_ns(board))
        board_end_dump(board);
}

static void run_chip_checks(struct segsim_board *board)
{
    for (unsigned i = 0; i < board->chips.count; i++)
        chip_run(board->chips.at[i]);
    board_refresh(board);
}

/* A dump is written in order, so with one a display skips only until anything else is due. */
static int64_t may_skip_until_ns(const struct segsim_board *board, const struct display *display,
                                 int64_t until_ns)
{
    if (board->time.steps)
        return board_now_ns(board);
    until_ns = earlier(until_ns, earlier(board->chip_checks_ns, board->records.due_ns));
    if (!EVENTS_WANT(&board->events, sampled))
        return until_ns;
    for (unsigned i = 0; i < board->chips.count; i++)
        if (board->scene.displays[i] != display)
            until_ns = earlier(until_ns, board->scene.displays[i]->sample_ns);
    return earlier(until_ns, earlier(board->pins.spi.due_ns, events_due_ns(&board->events)));
}

static void run_due(struct segsim_board *board, int64_t quiet_until_ns)
{
    const int64_t now_ns = board_now_ns(board);
    if (board->chip_checks_ns <= now_ns)
        run_chip_checks(board);
    if (board->pins.spi.due_ns <= now_ns)
        spi_run(&board->pins.spi);
    for (unsigned i = 0; i < board->chips.count; i++) {
        struct display *display = board->scene.displays[i];
        if (display->due_ns <= now_ns)
            display_run(display, may_skip_until_ns(board, display, quiet_until_ns));
    }
    announce_readings(board);
    if (events_due_ns(&board->events) <= now_ns)
        EVENTS_NOTIFY(&board->events, pins_changed, now_ns);
    if (board->records.due_ns <= now_ns)
        board_run_dump(board);
    board_schedule(board);
}

/* False if no event is left up to until_ns. */
static inline bool run_next(struct segsim_board *board, int64_t until_ns)
{
    const int64_t quiet_until_ns = earlier(board->pins.i2c.bus.due_ns, until_ns);
    if (board->time.due_ns <= quiet_until_ns) {
        board->time.observer.now_ns = board->time.due_ns;
        run_due(board, quiet_until_ns);
    } else if (board->pins.i2c.bus.due_ns <= until_ns) {
        i2c_run(&board->pins.i2c, i2c_bus_run);
    } else {
        return false;
    }
    return true;
}

void board_run(void *context, int64_t until_ns)
{
    struct segsim_board *board = context;
    board->origins.unattended++;
    while (run_next(board, until_ns)) {
    }
    board->origins.unattended--;
    board->time.observer.now_ns = until_ns;
}

static void interrupt(struct segsim_board *board)
{
    /* A dump may already hold slots that lie ahead, so time must reach them. */
    int64_t told_ns = board_now_ns(board);
    for (unsigned i = 0; i < board->chips.count && EVENTS_WANT(&board->events, sampled); i++)
        told_ns = later(told_ns, display_resumes_ns(board->scene.displays[i]));
    if (told_ns > board_now_ns(board))
        board_run(board, told_ns);
    /* This brings back any display that has skipped ahead. */
    board_refresh(board);
}

static void wait_until(struct segsim_board *board, int64_t until_ns)
{
    enum {
        EVENTS_BETWEEN_CHECKS = 256
    };
    if (board->pins.i2c.bus.due_ns > board_now_ns(board) + I2C_RESPONSE_NS)
        i2c_bus_settle(&board->pins.i2c.bus, until_ns);
    until_ns = later(until_ns, board_now_ns(board));
    for (unsigned events = 1; run_next(board, until_ns); events++) {
        if (events % EVENTS_BETWEEN_CHECKS == 0 && timeline_must_stop(&board->time)) {
            interrupt(board);
            return;
        }
    }
    board->time.observer.now_ns = until_ns;
}

void board_wait(struct segsim_board *board, int64_t until_ns)
{
    board->origins.unattended++;
    wait_until(board, until_ns);
    board->origins.unattended--;
}

bool board_has_time(struct segsim_board *board, int64_t duration_ns)
{
    if (duration_ns > MAX_DURATION_NS - board_now_ns(board))
        return FAIL(&board->error, "simulated time would pass its limit of 100 years");
    return true;
}

int64_t board_settled_ns(const struct segsim_board *board)
{
    /* Long enough for a byte that is on its way through the input filter. */
    const int64_t from_ns = board_now_ns(board) + I2C_RESPONSE_NS;
    int64_t settled_ns = from_ns;
    for (unsigned i = 0; i < board->chips.count; i++)
        settled_ns = later(settled_ns, display_settled_ns(board->scene.displays[i], from_ns));
    return settled_ns;
}
