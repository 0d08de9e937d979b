/* What the readers of analysers' tables share. A row becomes a few steps, which wait in a queue. */
#ifndef WAVEFORMS_CAPTURE_TABLE_H
#define WAVEFORMS_CAPTURE_TABLE_H

#include "waveforms/capture/csv.h"

/* A reader's state begins with this. */
struct table {
    bool (*take_row)(struct capture *capture, void *state, struct error *error);
    bool allows_stray_quotes;
    const char *line; /* that the current row was split from */
    size_t time_column;
    size_t type_column, name_column; /* Logic 2's data table */
    size_t packet_column;            /* the older export */
    long double unit_ns;
    int64_t time_ns;

    char analyser[64];
    bool in_packet; /* one whose end has no row of its own */
    char packet_id[24];

    struct capture_step queue[4];
    size_t queued, taken;
};

static inline const char *table_cell(const struct capture *capture, size_t column)
{
    return cells_get(&capture->input->csv.row, column);
}

/* False if there is no column of times. */
bool table_find_columns(const struct capture *capture, struct table *table);
/* From the current row. */
bool table_take_time(const struct capture *capture, struct table *table, struct error *error);
struct capture_step *table_push(const struct capture *capture, struct table *table,
                                enum capture_symbol symbol);
/* Ends any packet, at the time of its last row. */
void table_end_packet(const struct capture *capture, struct table *table);
/*
 * For a row of the older export: ends the last packet if the row has another ID or `is_new`, takes
 * the row's time, and begins a packet unless one is open.
 */
bool table_enter_packet(struct capture *capture, struct table *table, bool is_new,
                        struct error *error);
/* Fails for a second analyser of the bus. */
bool table_check_analyser(struct table *table, const char *name, struct error *error);
/* For struct capture_reader. */
bool table_next(struct capture *capture, void *state, struct capture_step *step, bool *got,
                struct error *error);

bool table_parse_byte(const char *cell, uint8_t *byte, struct error *error);
bool table_parse_flag(const char *cell, bool *flag, struct error *error);
/* Either may be empty, where that wire was not recorded. */
bool table_push_spi(const struct capture *capture, struct table *table, const char *mosi,
                    const char *miso, struct error *error);

#endif
