#include "waveforms/capture/table.h"

#include <stdlib.h>
#include <string.h>

bool table_find_columns(const struct capture *capture, struct table *table)
{
    const struct csv_head *csv = &capture->input->csv;
    const size_t start_time = csv_find_column(csv, "start");
    table->time_column = start_time != SIZE_MAX ? start_time : csv_find_column(csv, "time");
    table->type_column = csv_find_column(csv, "type");
    table->name_column = csv_find_column(csv, "name");
    table->packet_column = csv_find_column(csv, "packet");
    if (!csv_time_unit(cells_get(&csv->header, table->time_column), &table->unit_ns))
        table->unit_ns = 1e9L;
    return table->time_column != SIZE_MAX && table->unit_ns > 0;
}

bool table_take_time(const struct capture *capture, struct table *table, struct error *error)
{
    return csv_parse_time(table_cell(capture, table->time_column), table->unit_ns, &table->time_ns,
                          error);
}

struct capture_step *table_push(const struct capture *capture, struct table *table,
                                enum capture_symbol symbol)
{
    struct capture_step *step = &table->queue[table->queued++];
    *step = (struct capture_step){.time_ns = table->time_ns,
                                  .symbol = symbol,
                                  .line = line_reader_number(capture->input->lines)};
    return step;
}

void table_end_packet(const struct capture *capture, struct table *table)
{
    if (table->in_packet)
        table_push(capture, table, SYMBOL_STOP);
    table->in_packet = false;
}

bool table_enter_packet(struct capture *capture, struct table *table, bool is_new,
                        struct error *error)
{
    const char *id = table_cell(capture, table->packet_column);
    if (is_new || strncmp(id, table->packet_id, sizeof table->packet_id - 1) != 0)
        table_end_packet(capture, table);
    /* Logic 2 writes 0 for every packet, so only another number shows that they mean something. */
    capture->marks_transfers |= id[strspn(id, "0.")] != '\0';
    snprintf(table->packet_id, sizeof table->packet_id, "%s", id);
    if (!table_take_time(capture, table, error))
        return false;
    if (!table->in_packet)
        table_push(capture, table, SYMBOL_START);
    table->in_packet = true;
    return true;
}

bool table_check_analyser(struct table *table, const char *name, struct error *error)
{
    if (!*table->analyser)
        snprintf(table->analyser, sizeof table->analyser, "%s", name);
    return strncasecmp(name, table->analyser, sizeof table->analyser - 1) == 0 ||
           FAIL(error, "the table has two analysers of one bus, '%s' and '%.40s'; export one",
                table->analyser, name);
}

static bool split_row(struct csv_head *csv, struct table *table, char *line, struct error *error)
{
    table->line = line;
    const bool split = cells_split(&csv->row, line, csv->separator, error);
    if (split || !table->allows_stray_quotes)
        return split;
    for (char *quote = strchr(line, '"'); quote; quote = strchr(quote, '"'))
        *quote = '\'';
    return cells_split(&csv->row, line, csv->separator, error);
}

bool table_next(struct capture *capture, void *state, struct capture_step *step, bool *got,
                struct error *error)
{
    struct table *table = state;
    while (table->taken == table->queued) {
        char *line = NULL;
        table->taken = table->queued = 0;
        if (!csv_next_line(capture, &line, error))
            return false;
        if (!line && !table->in_packet)
            return true;
        if (!line)
            table_end_packet(capture, table);
        else if (!split_row(&capture->input->csv, table, line, error) ||
                 !table->take_row(capture, state, error))
            return false;
    }
    *step = table->queue[table->taken++];
    *got = true;
    return true;
}

/* Saleae writes 0x48, 72, 0b 0100 1000, or 'H' (0x48). */
bool table_parse_byte(const char *cell, uint8_t *byte, struct error *error)
{
    const char *bracket = strstr(cell, "(0x");
    const char *at = bracket ? bracket + 1 : cell;
    const int base = text_after(at, "0x") ? 16 : text_after(at, "0b") ? 2 : 10;
    char digits[24] = "";
    char *end = NULL;
    at += base == 10 ? 0 : 2;
    for (size_t count = 0; *at && *at != ')' && count + 1 < sizeof digits; at++)
        if (*at != ' ')
            digits[count++] = *at;
    const long value = strtol(digits, &end, base);
    *byte = (uint8_t)value;
    return (*digits && !*end && value >= 0 && value <= 0xFF) ||
           FAIL(error, "'%.40s' is not a byte; export the table in hexadecimal", cell);
}

/* A spreadsheet rewrites true and false in its own language. */
bool table_parse_flag(const char *cell, bool *flag, struct error *error)
{
    static const char *const yes[] = {"true", "ack",       "read",       "1",    "wahr", "vrai",
                                      "vero", "verdadero", "verdadeiro", "waar", NULL};
    static const char *const no[] = {"false", "nak",   "nack",   "write",           "0", "falsch",
                                     "faux",  "falso", "onwaar", "missing ack/nak", NULL};
    *flag = text_find(cell, yes) >= 0;
    return *flag || text_find(cell, no) >= 0 ||
           FAIL(error, "'%.40s' is not true or false, ACK or NAK, Read or Write", cell);
}

static bool parse_spi_byte(const char *cell, int16_t *value, struct error *error)
{
    uint8_t byte = 0;
    /* A 16-bit word below 100h would pass as a byte, so the digits are counted. */
    if (text_after(cell, "0x") && strspn(cell + 2, "0123456789abcdefABCDEF") > 2)
        return FAIL(error, "'%.40s' is not a byte; set the analyser to 8 bits a transfer", cell);
    const bool good = !*cell || table_parse_byte(cell, &byte, error);
    *value = (int16_t)(*cell ? byte : -1);
    return good;
}

bool table_push_spi(const struct capture *capture, struct table *table, const char *mosi,
                    const char *miso, struct error *error)
{
    struct capture_step *step = table_push(capture, table, SYMBOL_DATA);
    if (!*mosi && !*miso)
        return FAIL(error, "the row has no byte for MOSI or MISO");
    return parse_spi_byte(mosi, &step->mosi, error) && parse_spi_byte(miso, &step->miso, error);
}
