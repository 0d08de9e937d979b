/*
 * The scheduler. There are few enough kinds of event that each keeps its own due time, and the
 * board runs whichever is the earliest.
 */
#include "sim/board.h"

#include "sim/cascade.h"
#include "sim/dump.h"
#include "sim/pins.h"
#include "sim/spi_bus.h"
#include "support/quantity.h"

void board_schedule(struct segsim_board *board)
{
    int64_t due_ns = earlier(board->chores_ns, board->spi.due_ns);
    for (unsigned i = 0; i < board->device_count; i++)
        due_ns = earlier(due_ns, board->devices[i]->display.due_ns);
    board->due_ns = board->dump ? earlier(due_ns, board->dump->due_ns) : due_ns;
}

/* Supplies that change at one instant change together, so they are judged a moment later. */
static int64_t chores_of(const struct segsim_board *board, const struct chip *chip)
{
    return earlier(chip->clk.overdue_ns,
                   chip->supplies_unjudged ? board->supplies_changed_ns + 1 : NEVER);
}

void board_refresh(struct segsim_board *board)
{
    pins_route_clock(board);
    cascade_align(board);
    board->observer.outputs_changed = false;
    board->chores_ns = board->sync_ns;
    for (unsigned i = 0; i < board->device_count; i++) {
        display_refresh(board, board->devices[i]);
        board->chores_ns = earlier(board->chores_ns, chores_of(board, &board->devices[i]->chip));
    }
    if (board->dump)
        dump_pins(board);
    board_schedule(board);
}

static void run_chores(struct segsim_board *board)
{
    const int64_t now_ns = board_now_ns(board);
    for (unsigned i = 0; i < board->device_count; i++) {
        struct chip *chip = &board->devices[i]->chip;
        if (board->supplies_changed_ns < now_ns)
            chip_judge_supplies(chip);
        if (chip->clk.overdue_ns <= now_ns)
            chip_clock_overdue(chip);
    }
    board_refresh(board);
}

static void run_due(struct segsim_board *board, int64_t quiet_until_ns)
{
    const int64_t now_ns = board_now_ns(board);
    if (board->chores_ns <= now_ns)
        run_chores(board);
    if (board->spi.due_ns <= now_ns)
        spi_bus_run(board);
    quiet_until_ns = earlier(quiet_until_ns, board->chores_ns);
    for (unsigned i = 0; i < board->device_count; i++)
        if (board->devices[i]->display.due_ns <= now_ns)
            display_run(board, board->devices[i], quiet_until_ns);
    if (board->dump && board->dump->due_ns <= now_ns)
        dump_pins(board);
    board_schedule(board);
}

static void run_i2c(struct segsim_board *board)
{
    i2c_bus_run(&board->i2c);
    if (board->observer.outputs_changed)
        board_refresh(board);
    if (board->dump)
        dump_bus_activity(board);
}

void board_run(struct segsim_board *board, int64_t until_ns)
{
    for (;;) {
        const int64_t quiet_until_ns = earlier(board->i2c.due_ns, until_ns);
        if (board->due_ns <= quiet_until_ns) {
            board->observer.now_ns = board->due_ns;
            run_due(board, quiet_until_ns);
        } else if (board->i2c.due_ns <= until_ns) {
            board->observer.now_ns = board->i2c.due_ns;
            run_i2c(board);
        } else {
            break;
        }
    }
    board->observer.now_ns = until_ns;
}

void board_wait(struct segsim_board *board, int64_t until_ns)
{
    if (board->i2c.due_ns > board_now_ns(board) + I2C_RESPONSE_NS)
        i2c_bus_settle(&board->i2c, until_ns);
    board_run(board, later(until_ns, board_now_ns(board)));
}

bool board_has_time(struct segsim_board *board, int64_t duration_ns)
{
    if (duration_ns > MAX_DURATION_NS - board_now_ns(board))
        return FAIL(&board->error, "simulated time would pass its limit of 100 years");
    return true;
}

int64_t board_ready_ns(const struct segsim_board *board)
{
    int64_t ready_ns = 0;
    for (unsigned i = 0; i < board->device_count; i++)
        ready_ns = later(ready_ns, board->devices[i]->chip.part->ratings->power_on_wait_ns);
    return ready_ns;
}

int64_t board_settled_ns(const struct segsim_board *board)
{
    /* Long enough for a byte that is on its way through the input filter. */
    const int64_t from_ns = board_now_ns(board) + I2C_RESPONSE_NS;
    int64_t settled_ns = from_ns;
    for (unsigned i = 0; i < board->device_count; i++)
        settled_ns = later(settled_ns, display_settled_ns(board->devices[i], from_ns));
    return settled_ns;
}
