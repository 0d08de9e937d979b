/*
 * Logic 1's "Export search results": the words that each analyser shows, such as "Setup Write to
 * [0x70] + ACK", "0x04 + ACK" and "MOSI: 0x03;  MISO: 0xFF". People type notes between the rows.
 */
#include "waveforms/capture/table.h"

#include <string.h>

#define FIELD_SIZE 48

struct search {
    struct table table;
    size_t name, result;
    bool has_noted_skip;
};

/* What follows `label`, up to any of `ends`. Empty if the label is not there. */
static const char *field_after(const char *result, const char *label, const char *ends,
                               char field[FIELD_SIZE])
{
    const char *at = strcasestr(result, label);
    at = at ? at + strlen(label) : "";
    /* The byte may be shown as one of the ends, as in "; (0x3B)". */
    const char *hexadecimal = strstr(at, "(0x");
    if (hexadecimal && hexadecimal - at < 4)
        at = hexadecimal;
    snprintf(field, FIELD_SIZE, "%.*s", (int)strcspn(at, ends), at);
    return text_trim(field);
}

/* The answer, as in "+ ACK"; or NULL. */
static const char *find_answer(const char *result)
{
    static const char *const answers[] = {"+ ACK", "+ NAK", "+ NACK", "+ Missing"};
    for (size_t i = 0; i < COUNT_OF(answers); i++)
        if (strcasestr(result, answers[i]))
            return strcasestr(result, answers[i]);
    return NULL;
}

static bool is_spi(const char *result)
{
    return text_after(result, "MOSI:") || text_after(result, "MISO:");
}

static bool take_i2c(struct capture *capture, struct table *table, const char *result,
                     struct error *error)
{
    char field[FIELD_SIZE];
    const bool is_address = text_after(result, "Setup");
    const char *byte = field_after(result, is_address ? "[" : "", is_address ? "]" : "+", field);
    if (is_address)
        table_end_packet(capture, table);
    if (!table_take_time(capture, table, error))
        return false;
    if (is_address)
        table_push(capture, table, SYMBOL_START);
    table->in_packet |= is_address;
    struct capture_step *step =
        table_push(capture, table, is_address ? SYMBOL_ADDRESS : SYMBOL_DATA);
    step->read = text_after(result, "Setup Read");
    step->acknowledged = text_after(find_answer(result), "+ ACK");
    /* As ASCII, the address 38h is 8. */
    if (is_address && strlen(byte) == 1 && *byte != '0')
        return FAIL(error, "the address '%s' may be ASCII; export the table in hexadecimal", byte);
    return table_parse_byte(byte, &step->value, error);
}

static bool take_spi(const struct capture *capture, struct table *table, const char *result,
                     struct error *error)
{
    char mosi[FIELD_SIZE];
    char miso[FIELD_SIZE];
    return table_take_time(capture, table, error) &&
           table_push_spi(capture, table, field_after(result, "MOSI:", ";", mosi),
                          field_after(result, "MISO:", ";", miso), error);
}

/* A line that is neither kind of result: another analyser's, a note, or a row gone wrong. */
static bool skip_line(struct capture *capture, struct search *search, struct error *error)
{
    const char *name = table_cell(capture, search->name);
    struct error ignored;
    int64_t time_ns = 0;
    const bool is_timed =
        csv_parse_time(table_cell(capture, search->table.time_column), 1, &time_ns, &ignored);
    const char *bus = capture->kind == CAPTURE_SPI_TABLE ? "SPI" : "I2C";
    if (is_timed && *name && (text_equal(name, search->table.analyser) || text_equal(name, bus)))
        return FAIL(error, "'%.60s' is not a result of the %s analyser",
                    table_cell(capture, search->result), bus);
    if (!(is_timed && *table_cell(capture, search->result)) && !search->has_noted_skip) {
        search->has_noted_skip = true;
        capture_note(capture, "lines that are no rows are passed over, from line %zu on: '%.40s'",
                     line_reader_number(capture->input->lines), search->table.line);
    }
    return true;
}

static bool take_row(struct capture *capture, void *state, struct error *error)
{
    struct search *search = state;
    const char *result = table_cell(capture, search->result);
    if (!is_spi(result) && !find_answer(result))
        return skip_line(capture, search, error);
    if (is_spi(result) != (capture->kind == CAPTURE_SPI_TABLE))
        return true;
    return table_check_analyser(&search->table, table_cell(capture, search->name), error) &&
           (is_spi(result) ? take_spi(capture, &search->table, result, error)
                           : take_i2c(capture, &search->table, result, error));
}

static bool open_search(struct capture *capture, void *state, struct error *error)
{
    struct search *search = state;
    const struct csv_head *csv = &capture->input->csv;
    search->table.take_row = take_row;
    search->table.allows_stray_quotes = true; /* in results shown as ASCII, and in notes */
    search->name = csv_find_column(csv, "analyzer");
    search->result = csv_find_column(csv, "decoded");
    capture->kind = capture->input->wants_spi ? CAPTURE_SPI_TABLE : CAPTURE_I2C_TABLE;
    capture->marks_transfers = capture->kind == CAPTURE_I2C_TABLE;
    return table_find_columns(capture, &search->table) ||
           FAIL(error, "the search results need a column of times");
}

const struct capture_reader search_reader = {sizeof(struct search), open_search, table_next, NULL,
                                             NULL};
