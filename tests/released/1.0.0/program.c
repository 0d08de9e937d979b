/* Calls every function of release 1.0.0, through the header of that release. */
#include "segsim/segsim.h"

#include <stdio.h>

static void count_line(void *count, const char *text)
{
    *(int *)count += *text != '\0';
}

static void use_i2c(segsim_board *board)
{
    const uint8_t test[] = {0x02, 0x01, 0, 0x46, 0x64, 0, 0x90, 0x09, 0, 0x30, 0x06, 0, 0x18, 0x81};
    printf("%d", segsim_set_i2c_speed(board, 400e3));
    printf(" %d", segsim_i2c_transfer(board, 0x38, test, sizeof test, NULL, 0));
    printf(" %d", segsim_i2c_start(board));
    printf(" %d", segsim_i2c_send(board, 0x71));
    printf(" %d", segsim_i2c_receive(board, 0));
    printf(" %d", segsim_i2c_stop(board));
    printf(" %d\n", segsim_i2c_transfer(board, 0x70, test, 1, NULL, 0));
}

static void use_spi(segsim_board *board)
{
    uint8_t byte = 0x81;
    printf("%d", segsim_set_spi_speed(board, 2e6));
    printf(" %d", segsim_spi_transfer(board, "b", &byte, 1, &byte, 1));
    printf(" %d", segsim_set_pin(board, "ce", SEGSIM_LOW));
    printf(" %d", segsim_spi_exchange(board, 0x81));
    printf(" %d", segsim_spi_exchange(board, 0));
    printf(" %d", segsim_set_pin(board, "ce", SEGSIM_HIGH));
    printf(" %d %d\n", segsim_get_pin(board, "ce"), byte);
}

static void look(segsim_board *board)
{
    double rms = 0;
    double dc = 0;
    double hertz = 0;
    double volts = 0;
    segsim_measure(board, "1A", &rms, &dc);
    segsim_frame_rate(board, NULL, &hertz);
    segsim_get_output(board, "COM0", &volts);
    printf("%s %d %d %.5f %.5f %.3f %.3f at %lld\n", segsim_text(board),
           segsim_shows(board, "TE5T"), segsim_is_lit(board, "1A"), rms, dc * dc, hertz, volts,
           (long long)segsim_now(board));
}

int main(void)
{
    segsim_board *board = segsim_new(1);
    int lines = 0;
    segsim_add_chip(board, "pca8561a");
    segsim_add_chip(board, "pca8561b,name=b");
    segsim_set_glass(board, "pca8561-ard");
    segsim_set_log(board, count_line, &lines);
    segsim_add_probe(board, "1A");
    segsim_attach_dump(board, "released.vcd");
    segsim_set_supply(board, "vlcd", 3.2);
    segsim_set_clock(board, 0);
    segsim_set_temperature(board, 30);
    use_i2c(board);
    use_spi(board);
    segsim_advance(board, 1000);
    segsim_settle(board);
    look(board);
    printf("%d", segsim_is_lit(board, "9A"));
    printf(" %d %c\n", *segsim_error(board) != '\0', *segsim_version());
    printf("%d", segsim_finish(board));
    printf(" %zu %zu %s %d %d\n", segsim_finding_count(board), segsim_warning_count(board),
           segsim_finding_id(board, 0), segsim_finding_message(board, 0) != NULL, lines > 20);
    segsim_free(board);
}
