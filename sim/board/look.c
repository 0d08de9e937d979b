#include "sim/board/look.h"

bool board_reading_predates(const struct segsim_board *board, int64_t time_ns)
{
    for (unsigned i = 0; i < board->chips.count; i++) {
        const struct meter *meter = &board->scene.displays[i]->meter;
        if (meter->running && meter_window(meter, 0).from <= time_ns)
            return true;
    }
    return false;
}

bool board_needs_settling(const struct segsim_board *board)
{
    if (board->has_waited || board->changed_ns <= 0)
        return false;
    /* A meter reads standing outputs at once, but the liquid takes its time. */
    for (unsigned i = 0; i < board->chips.count; i++) {
        const struct display *display = board->scene.displays[i];
        if (!display->meter.running &&
            board_now_ns(board) - board->changed_ns < display_fading_ns(display))
            return true;
    }
    return board_reading_predates(board, board->changed_ns);
}

const struct scene *board_scene_to_read(struct segsim_board *board)
{
    /* Firmware and captures write when they like, so their host chooses each moment to look. */
    if (board->traffic != SEGSIM_TRAFFIC_NONE || !board_needs_settling(board))
        return &board->scene;
    if (board->preview_ns != board_now_ns(board)) {
        next_scene_free(&board->preview);
        next_scene_make(&board->preview, &board->scene, HALF_PRESENT);
        board->preview_ns = board_now_ns(board);
    }
    return &board->preview.scene;
}
