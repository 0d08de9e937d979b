/* Plays a capture into a board, step by step. */
#include "frontends/replay/replay.h"
#include "support/quantity.h"

#define STEPS_PER_CALL 65536
/* So that the recording's first levels can be seen in a dump, before its first edge. */
#define LEAD_NS MICROSECONDS(10)
/* A resolution so coarse that no timing limit is checked, and longer than a byte of our SPI. */
#define UNCHECKED_RESOLUTION_NS MICROSECONDS(20)
/* Where the times are made up, not even the wait after a reset is. */
#define UNTIMED_RESOLUTION_NS SECONDS(1)

/* For a chip with an RD pin: the ID 100 and nine bits for each command, or 101, an address and
 * nibbles. */
static bool makes_whole_words(unsigned clocks, unsigned id)
{
    return clocks >= 12 && ((id == 4 && clocks % 9 == 3) || (id == 5 && clocks % 4 == 1));
}

/*
 * An analyser that is triggered by CE begins with CE low, and with a whole number of bytes to come
 * before CE rises or the recording ends.
 */
static bool first_frame_is_whole(const struct capture_replay *replay, unsigned ce, unsigned sck)
{
    struct capture *capture = replay->capture;
    const size_t mosi = channels_find(replay, SEGSIM_PIN_MOSI);
    const size_t data = mosi != SIZE_MAX ? mosi : channels_find(replay, SEGSIM_PIN_SDIO);
    unsigned id = 0;
    const char *name = capture->channels[capture->selected[ce].channel].name;
    unsigned clocks = 0;
    size_t i = 1;
    for (; i < capture->preview_count && !bit(capture->preview[i].high, ce); i++)
        if (bit(capture->preview[i].high & ~capture->preview[i - 1].high, sck) && ++clocks <= 3)
            id = id << 1 | (data != SIZE_MAX && bit(capture->preview[i].high, (unsigned)data));
    const bool takes_words = replay_takes_words(replay, replay->pins[ce].chip);
    const bool is_whole = i < CAPTURE_PREVIEW_STEPS &&
                          (clocks % 8 == 0 || (takes_words && makes_whole_words(clocks, id)));
    if (clocks > 0 && is_whole)
        capture_note(capture,
                     "%.40s is low from the start; its %u clocks are taken as a whole transfer",
                     name, clocks);
    else if (clocks > 0)
        capture_note(capture,
                     "%.40s is low from the start, and where the bytes begin cannot be told, so "
                     "the clocks before it rises are skipped; record from before it falls",
                     name);
    return is_whole && (clocks > 0 || i < capture->preview_count);
}

static void connect_wires(struct capture_replay *replay)
{
    struct capture *capture = replay->capture;
    const struct capture_step *first = capture->preview;
    const size_t sck = channels_find(replay, SEGSIM_PIN_SCK);
    for (unsigned i = 0; i < capture->selected_count; i++) {
        segsim_replay_wire(replay->board, replay->pins[i].name, replay->pins[i].chip);
        if (replay->pins[i].name == SEGSIM_PIN_CE && sck != SIZE_MAX &&
            !bit(first->high | first->floating | first->unknown, i) &&
            !first_frame_is_whole(replay, i, (unsigned)sck))
            replay->cut_frames |= UINT64_C(1) << i;
    }
}

static bool is_table(const struct capture_replay *replay)
{
    return replay->capture->kind != CAPTURE_LEVELS;
}

static bool prepare_levels(struct capture_replay *replay, const char *path,
                           const struct replay_options *options, struct error *error)
{
    struct capture *capture = replay->capture;
    if (!channels_map(replay, path, options, error) || !capture_begin(capture, error))
        return false;
    connect_wires(replay);
    if (capture->resolution_ns > 1 && !capture->unit_is_guessed)
        capture_note(capture, "timing is judged to the capture's resolution of %s",
                     duration_name(capture->resolution_ns).text);
    return true;
}

bool replay_open(struct capture_replay *replay, const char *path,
                 const struct replay_options *options, struct error *error)
{
    const bool wants_spi = !segsim_has_pin(replay->board, SEGSIM_PIN_SDA, SEGSIM_ALL_CHIPS);
    replay->capture = capture_open(
        path,
        (struct capture_options){options->sample_millihz, wants_spi, false, options->word_bits},
        error);
    return replay->capture && (!options->preset || preset_load(replay, options->preset, error)) &&
           (is_table(replay) ? table_prepare(replay, options, error)
                             : prepare_levels(replay, path, options, error));
}

void replay_close(struct capture_replay *replay)
{
    segsim_scenario_free(replay->preset);
    capture_close(replay->capture);
}

/* From here on the modelled chips only listen, so the preset must be over. */
static bool begin(struct capture_replay *replay, struct error *error)
{
    const struct capture *capture = replay->capture;
    const bool is_unchecked = capture->unit_is_guessed || capture->kind == CAPTURE_SPI_TABLE;
    replay->has_begun = true;
    replay->origin_ns = later(segsim_ready_at(replay->board), segsim_now(replay->board)) + LEAD_NS;
    if (is_table(replay))
        table_begin(replay);
    const int64_t resolution_ns = capture->lacks_times ? UNTIMED_RESOLUTION_NS
                                  : is_unchecked       ? UNCHECKED_RESOLUTION_NS
                                                       : capture->resolution_ns;
    return worked(segsim_replay_begin(replay->board, resolution_ns), replay->board, error);
}

static bool play(struct capture_replay *replay, const struct capture_step *step,
                 struct error *error)
{
    if (is_table(replay))
        return table_play(replay, step, error);
    /* A CE that is low for a frame that was cut off stays unknown until it has risen. */
    replay->cut_frames &= ~((step->high | step->floating) & ~step->unknown);
    segsim_replay_levels(replay->board, step->high, step->floating,
                         step->unknown | replay->cut_frames);
    return true;
}

static bool fetch(struct capture_replay *replay, struct error *error)
{
    if (!capture_next(replay->capture, &replay->step, error))
        return false;
    if (is_table(replay))
        table_before_step(replay, replay->step);
    return true;
}

bool replay_run(struct capture_replay *replay, int64_t until_ns, bool *ended, struct error *error)
{
    segsim_board *board = replay->board;
    bool is_due = replay->has_begun || !replay->preset;
    if (!is_due && !preset_run(replay, until_ns, &is_due, error))
        return false;
    if (!is_due)
        return true;
    if (!replay->has_begun && !begin(replay, error))
        return false;
    for (unsigned count = 0; count < STEPS_PER_CALL && segsim_now(board) < until_ns; count++) {
        if (!replay->step && !fetch(replay, error))
            return false;
        if (!replay->step) {
            segsim_replay_end(board);
            *ended = true;
            return true;
        }
        const int64_t time_ns =
            later(replay->origin_ns + replay->step->time_ns, replay->table.earliest_ns);
        segsim_advance_to(board, earlier(time_ns, until_ns));
        if (time_ns > until_ns)
            break;
        if (!play(replay, replay->step, error))
            return false;
        replay->step = NULL;
    }
    return true;
}
