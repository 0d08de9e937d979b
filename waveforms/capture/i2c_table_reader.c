/*
 * The tables of Saleae's I2C analyser. Logic 2's data table has a row for each START, address, byte
 * and STOP. The older export has a row for each data byte, and its packets stand for the rest.
 */
#include "waveforms/capture/table.h"

struct i2c_table {
    struct table table;
    size_t address, data, read, ack;

    struct capture_step packet_address;
    bool packet_has_data;
};

static bool take_typed_row(struct capture *capture, void *state, struct error *error)
{
    struct i2c_table *i2c = state;
    static const char *const types[] = {"start", "address", "data", "stop", NULL};
    struct table *table = &i2c->table;
    const char *name = table_cell(capture, table->name_column);
    const int type = text_find(table_cell(capture, table->type_column), types);
    const bool is_surely_i2c =
        type == SYMBOL_START || (!*table->analyser && text_after(name, "I2C"));
    if (is_surely_i2c && *name && !table_check_analyser(table, name, error))
        return false;
    /* The table has the rows of every analyser that was open. */
    if (*name && !text_equal(name, table->analyser))
        return true;
    if (type < 0)
        return FAIL(error, "'%.40s' is not start, address, data or stop",
                    table_cell(capture, table->type_column));
    if (!table_take_time(capture, table, error))
        return false;
    struct capture_step *step = table_push(capture, table, (enum capture_symbol)type);
    if (type == SYMBOL_ADDRESS &&
        !table_parse_flag(table_cell(capture, i2c->read), &step->read, error))
        return false;
    /* A byte at which the recording ends has no ack. */
    return (type != SYMBOL_ADDRESS && type != SYMBOL_DATA) ||
           (table_parse_byte(table_cell(capture, type == SYMBOL_ADDRESS ? i2c->address : i2c->data),
                             &step->value, error) &&
            (!*table_cell(capture, i2c->ack) ||
             table_parse_flag(table_cell(capture, i2c->ack), &step->acknowledged, error)));
}

/* An address that was refused has a row of its own, with no data. */
static bool take_packet_row(struct capture *capture, void *state, struct error *error)
{
    struct i2c_table *i2c = state;
    struct table *table = &i2c->table;
    const char *data = table_cell(capture, i2c->data);
    struct capture_step address = {0};
    bool acknowledged = false;
    if (!table_parse_byte(table_cell(capture, i2c->address), &address.value, error) ||
        !table_parse_flag(table_cell(capture, i2c->read), &address.read, error) ||
        !table_parse_flag(table_cell(capture, i2c->ack), &acknowledged, error))
        return false;
    const bool is_new = !*data || !i2c->packet_has_data ||
                        address.value != i2c->packet_address.value ||
                        address.read != i2c->packet_address.read;
    if (!table_enter_packet(capture, table, is_new, error))
        return false;
    if (table->queued > 0) { /* a packet has begun */
        struct capture_step *step = table_push(capture, table, SYMBOL_ADDRESS);
        step->value = address.value;
        step->read = address.read;
        step->acknowledged = *data || acknowledged;
    }
    i2c->packet_address = address;
    i2c->packet_has_data = *data != '\0';
    if (!*data)
        return true;
    struct capture_step *step = table_push(capture, table, SYMBOL_DATA);
    step->acknowledged = acknowledged;
    return table_parse_byte(data, &step->value, error);
}

static bool open_table(struct capture *capture, void *state, struct error *error)
{
    struct i2c_table *i2c = state;
    const struct csv_head *csv = &capture->input->csv;
    i2c->address = csv_find_column(csv, "address");
    i2c->data = csv_find_column(csv, "data");
    i2c->read = csv_find_column(csv, "read");
    i2c->ack = csv_find_column(csv, "ack");
    capture->kind = CAPTURE_I2C_TABLE;
    const bool has_times = table_find_columns(capture, &i2c->table);
    const bool has_types = i2c->table.type_column != SIZE_MAX;
    i2c->table.take_row = has_types ? take_typed_row : take_packet_row;
    capture->addresses_are_7_bit = capture->marks_transfers = has_types;
    if (!has_times || i2c->data == SIZE_MAX || (!has_types && i2c->table.packet_column == SIZE_MAX))
        return FAIL(
            error,
            "an I2C table needs columns of times and of data, and one of types or of packet IDs");
    return true;
}

const struct capture_reader i2c_table_reader = {sizeof(struct i2c_table), open_table, table_next,
                                                NULL, NULL};
