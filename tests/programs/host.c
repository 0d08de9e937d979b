/* A program that links the installed library. It is C99 and C++ alike. */
#include <segsim/segsim.h>
#ifdef WINDOW
#include <segsim/window.h>
#endif

#include <stdio.h>

/* The library has a function of this name too, and must keep it to itself. */
int i2c_start(void);
int i2c_start(void)
{
    return 0;
}

int main(void)
{
    const uint8_t test[] = {2, 1, 0, 0x46, 0x64, 0, 0x90, 9, 0, 0x30, 6, 0, 0x18, 0x81, 0};
    segsim_board *board = segsim_new(0);
    double rms = 0;
    segsim_add_chip(board, "pca8561a");
    segsim_set_glass(board, "pca8561-ard");
    segsim_i2c_transfer(board, 0x38, test, sizeof test, NULL, 0);
    segsim_settle(board);
    segsim_measure(board, "1A", &rms, NULL);
    printf("%s %.3f\n", segsim_text(board), rms);
#ifdef WINDOW
    segsim_window *window = segsim_window_open(board);
    if (!window)
        puts(segsim_error(board));
    while (window && segsim_window_advance(window, 10000000) == 1)
        continue;
    segsim_window_close(window);
    segsim_save_png(board, "host.png");
#endif
    segsim_free(board);
    return i2c_start();
}
