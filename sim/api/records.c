/* <segsim/records.h>, the log, and a dump by its path. */
#include "sim/board/records.h"
#include "sim/api/check.h"
#include "sim/board/look.h"
#include "sim/display/readout.h"
#include "sim/record/deck.h"

#include <errno.h>

static void take_explanation(void *context, const struct chip *chip, const struct phrase *phrase)
{
    EVENTS_NOTIFY(&((struct segsim_board *)context)->events, explained, chip, phrase);
}

void segsim_set_log(segsim_board *board, void (*line)(void *context, const char *text),
                    void *context)
{
    if (!board)
        return;
    struct log *log = &board->records.log;
    log->write = line;
    log->context = context;
    (line ? events_listen : events_leave)(&board->events, &log->listener);
    /* Without a listener, the chips save the work of explaining each byte. */
    board->time.observer.explain = EVENTS_WANT(&board->events, explained) ? take_explanation : NULL;
}

int segsim_add_probe(segsim_board *board, const char *element)
{
    struct element_list list;
    if (!board)
        return SEGSIM_ERROR;
    if (board->records.dump)
        return status(FAIL(&board->error, "add probes before the dump is attached"));
    if (!scene_find_range(&board->scene, or_empty(element), &list, &board->error))
        return SEGSIM_ERROR;
    if (board->records.shape.probes.count + list.count > MAX_PROBES)
        return status(FAIL(&board->error, "a dump holds at most %d probes", MAX_PROBES));
    for (size_t i = 0; i < list.count; i++)
        probes_add(&board->records.shape.probes, list.at[i]);
    return SEGSIM_OK;
}

int segsim_attach_dump(segsim_board *board, const char *path)
{
    return status(board && records_open_files(board, or_empty(path)));
}

static void hand_over(struct sampler *sampler, const struct chip *chip)
{
    struct sample *sample = &sampler->last[chip->index];
    double coms[MAX_COMS];
    double segs[MAX_SEGS];
    chip_sample(chip, sample);
    for (unsigned com = 0; com < MAX_COMS; com++)
        coms[com] = sample_com_volts(sample, com);
    for (unsigned seg = 0; seg < MAX_SEGS; seg++)
        segs[seg] = sample_seg_volts(sample, seg);
    sampler->take(sampler->context, chip->index, chip_now_ns(chip), coms, segs);
}

static void take_sample(void *context, const struct display *display)
{
    struct sampler *sampler = context;
    struct sample sample;
    chip_sample(display->chip, &sample);
    if (!sample_equal(&sample, &sampler->last[display->chip->index]))
        hand_over(sampler, display->chip);
}

int segsim_set_sampler(segsim_board *board, segsim_sampler *sampler, void *context)
{
    if (!board || !chips_find(&board->chips, NULL, &board->error))
        return SEGSIM_ERROR;
    struct sampler *own = &board->records.sampler;
    events_leave(&board->events, &own->listener);
    if (!sampler)
        return SEGSIM_OK;
    *own = (struct sampler){{own, .sampled = take_sample}, sampler, .context = context};
    for (unsigned i = 0; i < board->chips.count; i++)
        hand_over(own, board->chips.at[i]);
    events_listen(&board->events, &own->listener);
    return SEGSIM_OK;
}

/* This must not refresh the board, which would cut the meters' periods short. */
int segsim_set_picture_taker(segsim_board *board, segsim_picture_taker *take, void *context,
                             unsigned blinks)
{
    if (!board || !chips_find(&board->chips, NULL, &board->error))
        return SEGSIM_ERROR;
    struct picture_feed *feed = &board->records.picture_feed;
    feed->take = take;
    feed->context = context;
    feed->watched_cycles = take ? blinks : 0;
    board_watch_cycles(board);
    events_leave(&board->events, &feed->listener);
    if (!take)
        return SEGSIM_OK;
    /* The listener added last is told first. */
    events_listen(&board->events, &feed->listener);
    events_listen(&board->events, &board->records.history.listener);
    picture_feed_begin(feed, board_now_ns(board));
    return SEGSIM_OK;
}

int segsim_trace(segsim_board *board, int element, enum segsim_trace trace, segsim_tracer *tracer,
                 void *context)
{
    struct element at;
    if (!element_numbered(board, element, &at))
        return status(board && FAIL(&board->error, "%d is not the number of an element", element));
    const struct meter *meter = &board->scene.displays[at.chip]->meter;
    const bool recent = trace == SEGSIM_TRACE_RECENT;
    const struct meter_span *span = recent ? meter_span(meter, 0) : meter_longest_run(meter);
    for (size_t i = 0; span && tracer && i < span->count; i++) {
        const struct sample *sample = &span->samples[i];
        const int64_t end_ns = recent ? board_now_ns(board) : span->end_ns;
        tracer(context, span->from_ns[i], i + 1 < span->count ? span->from_ns[i + 1] : end_ns,
               sample_com_volts(sample, at.com), sample_seg_volts(sample, at.seg),
               (double)sample_across(sample, at.com, at.seg) / SAMPLE_UNITS_PER_VOLT);
    }
    return span ? (int)span->count : 0;
}

int segsim_shape_dump(segsim_board *board, int64_t step_ns, int with_registers)
{
    int64_t rest = step_ns;
    while (rest > 0 && rest % 10 == 0)
        rest /= 10;
    if (!board)
        return SEGSIM_ERROR;
    if (rest != 1 || step_ns > SECONDS(1))
        return status(FAIL(&board->error, "VCD allows 1, 10 or 100 of ns, us or ms, or 1s"));
    board->records.shape.tick_ns = step_ns;
    board->records.shape.with_registers = with_registers != 0;
    return SEGSIM_OK;
}

int segsim_set_dump_span(segsim_board *board, int64_t from_ns, int64_t to_ns)
{
    if (!board)
        return SEGSIM_ERROR;
    if (board->records.dump)
        return status(FAIL(&board->error, "set the span before the dump is attached"));
    if (from_ns < 0 || to_ns <= from_ns)
        return status(FAIL(&board->error, "a dump begins at 0 or later, and ends after it begins"));
    board->records.shape.span = (struct window_ns){from_ns, to_ns};
    return SEGSIM_OK;
}

int segsim_attach_stream(segsim_board *board, enum segsim_record record, FILE *stream,
                         const char *path)
{
    return status(board && (stream || FAIL(&board->error, "the stream is NULL")) &&
                  records_attach_stream(board, record, stream, or_empty(path)));
}

int segsim_detach_streams(segsim_board *board)
{
    return board ? records_detach_streams(board) : SEGSIM_ERROR;
}

/* The SPICE deck. */

/* It lasts until the board's next answer. NULL with an error. */
static const char *make_deck(segsim_board *board, const char *const *probes)
{
    if (!chips_find(&board->chips, NULL, &board->error) ||
        !deck_write(board_scene_to_read(board), probes, new_answer(board), &board->error))
        return NULL;
    return answer_of(board);
}

int segsim_write_spice(segsim_board *board, const char *const *probes, FILE *stream)
{
    if (!board || !stream)
        return status(board && FAIL(&board->error, "the stream is NULL"));
    const char *deck = make_deck(board, probes);
    return status(deck && (fputs(deck, stream) >= 0 ||
                           FAIL(&board->error, "cannot write the deck: %s", strerror(errno))));
}

static bool protect(struct file_set *files, const char *input, struct error *error)
{
    return !input || conflicts_add(&files->conflicts, input, USE_INPUT, NULL, error);
}

int segsim_save_spice(segsim_board *board, const char *const *probes, const char *path)
{
    const char *deck = board ? make_deck(board, probes) : NULL;
    if (!deck)
        return SEGSIM_ERROR;
    const struct glass *glass = board->scene.glass;
    struct error *error = &board->error;
    struct file_set files = {0};
    const bool is_open = protect(&files, glass->is_file ? glass->name : NULL, error) &&
                         protect(&files, glass->art, error) &&
                         file_set_add(&files, "the deck", or_empty(path), false, error) &&
                         file_set_open(&files, error);
    if (is_open)
        fputs(deck, files.outputs[0].file.stream);
    const bool is_saved = is_open && file_set_commit(&files, error);
    file_set_free(&files);
    return status(is_saved);
}

/* The history of the picture. */

int segsim_keep_history(segsim_board *board, size_t count,
                        void (*changed)(void *context, size_t index), void *context)
{
    if (!board || (count > MAX_HISTORY &&
                   !FAIL(&board->error, "a history holds at most %d changes", MAX_HISTORY)))
        return SEGSIM_ERROR;
    struct history *history = &board->records.history;
    history_keep(history, count, changed, context);
    events_listen(&board->events, &history->listener);
    board_refresh(board);
    return SEGSIM_OK;
}

size_t segsim_history_count(const segsim_board *board)
{
    return board ? board->records.history.count : 0;
}

int64_t segsim_history_time(const segsim_board *board, size_t index)
{
    return index < segsim_history_count(board) ? history_time_ns(&board->records.history, index)
                                               : SEGSIM_ERROR;
}

const char *segsim_history_string(segsim_board *board, size_t index,
                                  enum segsim_history_string which)
{
    if (index >= segsim_history_count(board) || (unsigned)which > SEGSIM_HISTORY_SUMMARY)
        return NULL;
    struct lit_set lit;
    history_picture(&board->records.history, index, &lit);
    const struct scene supposed = scene_supposing(&board->scene, &lit);
    if (which == SEGSIM_HISTORY_TEXT)
        readout_text(&supposed, new_answer(board));
    else
        history_describe(&board->records.history, index, new_answer(board));
    return answer_of(board);
}

int segsim_history_is_lit(const segsim_board *board, size_t index, int number)
{
    struct element element;
    if (index >= segsim_history_count(board) || !element_numbered(board, number, &element))
        return SEGSIM_ERROR;
    const uint64_t *rows = history_rows(&board->records.history, index);
    return bit(rows[element.chip * MAX_COMS + element.com], element.seg);
}
