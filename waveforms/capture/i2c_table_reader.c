/*
 * The tables of Saleae's I2C analyser. Logic 2's data table has a row for each START, address, byte
 * and STOP. The older export has a row for each data byte, and its packets stand for the rest.
 */
#include "waveforms/capture/reader.h"

#include <stdlib.h>
#include <string.h>

struct i2c_table {
    size_t time, address, data, read, ack;
    size_t type, name; /* Logic 2 */
    size_t packet;     /* the older export */

    char analyser[64];
    bool in_packet;
    char packet_id[24];
    struct capture_step packet_address;
    int64_t time_ns;

    struct capture_step queue[4];
    size_t queued, taken;
};

static bool open_table(struct capture *capture, void *state, struct error *error)
{
    struct i2c_table *table = state;
    const struct csv_head *csv = &capture->input->csv;
    const size_t start_time = csv_find_column(csv, "start");
    table->time = start_time != SIZE_MAX ? start_time : csv_find_column(csv, "time");
    table->address = csv_find_column(csv, "address");
    table->data = csv_find_column(csv, "data");
    table->read = csv_find_column(csv, "read");
    table->ack = csv_find_column(csv, "ack");
    table->type = csv_find_column(csv, "type");
    table->name = csv_find_column(csv, "name");
    table->packet = csv_find_column(csv, "packet");
    capture->kind = CAPTURE_I2C_TABLE;
    capture->addresses_are_7_bit = table->type != SIZE_MAX;
    if (table->time == SIZE_MAX || table->data == SIZE_MAX ||
        (table->type == SIZE_MAX && table->packet == SIZE_MAX))
        return FAIL(
            error,
            "an I2C table needs columns of times and of data, and one of types or of packet IDs");
    return true;
}

/* Saleae writes 0x48, 72, 0b 0100 1000, or 'H' (0x48). */
static bool parse_byte(const char *cell, uint8_t *byte, struct error *error)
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
static bool parse_flag(const char *cell, bool *flag, struct error *error)
{
    static const char *const yes[] = {"true", "ack",       "read",       "1",    "wahr", "vrai",
                                      "vero", "verdadero", "verdadeiro", "waar", NULL};
    static const char *const no[] = {"false", "nak",   "nack",   "write",           "0", "falsch",
                                     "faux",  "falso", "onwaar", "missing ack/nak", NULL};
    *flag = text_find(cell, yes) >= 0;
    return *flag || text_find(cell, no) >= 0 ||
           FAIL(error, "'%.40s' is not true or false, ACK or NAK, Read or Write", cell);
}

static struct capture_step *push(const struct capture *capture, struct i2c_table *table,
                                 enum capture_symbol symbol)
{
    struct capture_step *step = &table->queue[table->queued++];
    *step = (struct capture_step){.time_ns = table->time_ns,
                                  .symbol = symbol,
                                  .line = line_reader_number(capture->input->lines)};
    return step;
}

static bool take_typed_row(const struct capture *capture, struct i2c_table *table,
                           const struct cells *row, struct error *error)
{
    static const char *const types[] = {"start", "address", "data", "stop", NULL};
    const char *name = cells_get(row, table->name);
    const int type = text_find(cells_get(row, table->type), types);
    if (!*table->analyser && (type == SYMBOL_START || text_after(name, "I2C")))
        snprintf(table->analyser, sizeof table->analyser, "%s", name);
    /* The table has the rows of every analyser that was open. */
    if (*name &&
        (!*table->analyser || !text_after(name, table->analyser) || name[strlen(table->analyser)]))
        return type != SYMBOL_START ||
               FAIL(error, "the table has two I2C analysers, '%s' and '%.40s'; export one",
                    table->analyser, name);
    if (type < 0)
        return FAIL(error, "'%.40s' is not start, address, data or stop",
                    cells_get(row, table->type));
    if (!csv_parse_time(cells_get(row, table->time), 1e9L, &table->time_ns, error))
        return false;
    struct capture_step *step = push(capture, table, (enum capture_symbol)type);
    if (type == SYMBOL_ADDRESS && !parse_flag(cells_get(row, table->read), &step->read, error))
        return false;
    /* A byte at which the recording ends has no ack. */
    return (type != SYMBOL_ADDRESS && type != SYMBOL_DATA) ||
           (parse_byte(cells_get(row, type == SYMBOL_ADDRESS ? table->address : table->data),
                       &step->value, error) &&
            (!*cells_get(row, table->ack) ||
             parse_flag(cells_get(row, table->ack), &step->acknowledged, error)));
}

/* An address that was refused has a row of its own, with no data. */
static bool take_packet_row(const struct capture *capture, struct i2c_table *table,
                            const struct cells *row, struct error *error)
{
    const char *id = cells_get(row, table->packet);
    const char *data = cells_get(row, table->data);
    struct capture_step address = {0};
    bool acknowledged = false;
    if (!parse_byte(cells_get(row, table->address), &address.value, error) ||
        !parse_flag(cells_get(row, table->read), &address.read, error) ||
        !parse_flag(cells_get(row, table->ack), &acknowledged, error))
        return false;
    const bool continues = table->in_packet && *data && strcmp(id, table->packet_id) == 0 &&
                           address.value == table->packet_address.value &&
                           address.read == table->packet_address.read;
    if (table->in_packet && !continues)
        push(capture, table, SYMBOL_STOP);
    if (!csv_parse_time(cells_get(row, table->time), 1e9L, &table->time_ns, error))
        return false;
    if (!continues) {
        push(capture, table, SYMBOL_START);
        struct capture_step *step = push(capture, table, SYMBOL_ADDRESS);
        step->value = address.value;
        step->read = address.read;
        step->acknowledged = *data || acknowledged;
    }
    table->in_packet = true;
    table->packet_address = address;
    snprintf(table->packet_id, sizeof table->packet_id, "%s", *data ? id : "none");
    if (!*data)
        return true;
    struct capture_step *step = push(capture, table, SYMBOL_DATA);
    step->acknowledged = acknowledged;
    return parse_byte(data, &step->value, error);
}

static bool next_step(struct capture *capture, void *state, struct capture_step *step, bool *got,
                      struct error *error)
{
    struct i2c_table *table = state;
    struct csv_head *csv = &capture->input->csv;
    while (table->taken == table->queued) {
        char *line = NULL;
        table->taken = table->queued = 0;
        if (!csv_next_line(capture, &line, error))
            return false;
        if (!line && !table->in_packet)
            return true;
        if (!line) {
            table->in_packet = false;
            push(capture, table, SYMBOL_STOP);
        } else if (!cells_split(&csv->row, line, csv->separator, error) ||
                   !(table->type != SIZE_MAX ? take_typed_row
                                             : take_packet_row)(capture, table, &csv->row, error)) {
            return false;
        }
    }
    *step = table->queue[table->taken++];
    *got = true;
    return true;
}

const struct capture_reader i2c_table_reader = {sizeof(struct i2c_table), open_table, next_step,
                                                NULL, NULL};
