/*
 * The tables of the SPI analysers of Saleae and Kingst. Logic 2's data table has a row for each
 * byte and each edge of CE. The older export has a row for each byte, and a packet for each pulse
 * of CE.
 */
#include "waveforms/capture/table.h"

struct spi_table {
    struct table table;
    size_t mosi, miso;
};

static bool take_typed_row(struct capture *capture, void *state, struct error *error)
{
    struct spi_table *spi = state;
    struct table *table = &spi->table;
    const char *type = table_cell(capture, table->type_column);
    const char *name = table_cell(capture, table->name_column);
    const char *mosi = table_cell(capture, spi->mosi);
    const char *miso = table_cell(capture, spi->miso);
    const bool is_edge = text_equal(type, "enable") || text_equal(type, "disable");
    /* The table has the rows of every analyser that was open. */
    if (!is_edge && !*mosi && !*miso && !text_after(name, "SPI") &&
        !text_equal(name, table->analyser))
        return true;
    if (text_equal(type, "error"))
        return FAIL(error, "the analyser lost a transfer here, as it does when its clock polarity "
                           "is set wrongly; mend that, or export the raw channels");
    if (!is_edge && !text_equal(type, "result"))
        return FAIL(error, "'%.40s' is not enable, result or disable", type);
    if (!table_check_analyser(table, name, error) || !table_take_time(capture, table, error))
        return false;
    if (!is_edge)
        return table_push_spi(capture, table, mosi, miso, error);
    capture->marks_transfers = true;
    table_push(capture, table, text_equal(type, "enable") ? SYMBOL_START : SYMBOL_STOP);
    return true;
}

static bool take_packet_row(struct capture *capture, void *state, struct error *error)
{
    struct spi_table *spi = state;
    return table_enter_packet(capture, &spi->table, false, error) &&
           table_push_spi(capture, &spi->table, table_cell(capture, spi->mosi),
                          table_cell(capture, spi->miso), error);
}

static bool open_table(struct capture *capture, void *state, struct error *error)
{
    struct spi_table *spi = state;
    const struct csv_head *csv = &capture->input->csv;
    spi->mosi = csv_find_column(csv, "mosi");
    spi->miso = csv_find_column(csv, "miso");
    capture->kind = CAPTURE_SPI_TABLE;
    const bool has_times = table_find_columns(capture, &spi->table);
    spi->table.take_row = spi->table.type_column != SIZE_MAX ? take_typed_row : take_packet_row;
    return has_times || FAIL(error, "an SPI table needs a column of times");
}

const struct capture_reader spi_table_reader = {sizeof(struct spi_table), open_table, table_next,
                                                NULL, NULL};
