#include "sim/wiring/pin_log.h"

#include "support/array.h"
#include "support/text.h"

#include <stdlib.h>

void pin_log_free(struct pin_log *log)
{
    for (size_t i = 0; i < log->count; i++)
        free(log->tracks[i].edges);
    free(log->tracks);
}

/* The index of the track with that name, or NO_TRACK. */
static int pin_log_find(const struct pin_log *log, const char *name)
{
    for (size_t i = 0; i < log->count; i++)
        if (text_equal(log->tracks[i].name, name))
            return (int)i;
    return NO_TRACK;
}

int pin_log_watch(struct pin_log *log, const char *name)
{
    struct pin_track track = {.known_until = UINT32_MAX, .drive = LOGIC_FLOATING};
    const int known = pin_log_find(log, name);
    if (known != NO_TRACK || log->count == MAX_TRACKS ||
        !text_copy(track.name, sizeof track.name, name))
        return known;
    struct pin_track *tracks =
        array_reserve(log->tracks, &log->capacity, log->count + 1, sizeof track);
    if (!tracks)
        return NO_TRACK;
    log->tracks = tracks;
    tracks[log->count] = track;
    return (int)log->count++;
}

void pin_log_next_step(struct pin_log *log)
{
    log->step += log->step_has_edge;
    log->step_has_edge = false;
}

bool pin_log_put(struct pin_log *log, int index, enum logic drive)
{
    if (index == NO_TRACK)
        return false;
    struct pin_track *track = &log->tracks[index];
    const bool is_edge = (drive == LOGIC_LOW) != (track->drive == LOGIC_LOW);
    track->was_released |= drive == LOGIC_FLOATING && track->drive != LOGIC_FLOATING;
    track->drive = drive;
    if (!is_edge || track->known_until != UINT32_MAX)
        return false;
    uint32_t *edges =
        track->count < MAX_TRACK_EDGES
            ? array_reserve(track->edges, &track->capacity, track->count + 1, sizeof *edges)
            : NULL;
    if (!edges) {
        track->known_until = log->step;
        return false;
    }
    /* Step 0 is the time before any edge. */
    log->step += log->step == 0;
    log->step_has_edge = true;
    track->edges = edges;
    edges[track->count++] = log->step;
    return true;
}

void pin_log_put_spi_byte(struct pin_log *log, uint8_t byte)
{
    const int clock = pin_log_watch(log, "the SPI clock");
    const int data = pin_log_watch(log, "the SPI data");
    if (clock == NO_TRACK || data == NO_TRACK || log->tracks[clock].known_until != UINT32_MAX)
        return;
    log->tracks[clock].is_boards_own = log->tracks[data].is_boards_own = true;
    for (unsigned i = 8; i-- > 0;) {
        pin_log_next_step(log);
        pin_log_put(log, clock, LOGIC_LOW);
        pin_log_put(log, data, logic_of(bit(byte, i)));
        pin_log_next_step(log);
        pin_log_put(log, clock, LOGIC_HIGH);
    }
    pin_log_next_step(log);
}

/* Callers move forwards, mostly by little, so the search widens from where they were. */
size_t track_seek(const struct pin_track *track, size_t from, uint32_t step)
{
    size_t width = 1;
    for (; from + width <= track->count && track->edges[from + width - 1] <= step; width *= 2)
        from += width;
    for (width /= 2; width > 0; width /= 2)
        if (from + width <= track->count && track->edges[from + width - 1] <= step)
            from += width;
    return from;
}
