/* Saves and compares pictures with libsegsim-window, and prints the results. */
#include <segsim/picture.h>
#include <segsim/scenario.h>
#include <segsim/window.h>

#include <stdio.h>

int main(void)
{
    segsim_board *board = segsim_new(0);
    segsim_scenario *scenario = segsim_scenario_new(board);
    segsim_scenario_read(scenario, "program",
                         "chip pca8561a\n glass pca8561-ard\n"
                         "i2c write 38 02 01 00 46 64 00 90 09 00 30 06 00 18 81 00\n wait 1s");
    printf("run %d\n", segsim_scenario_run(scenario));
    printf("save %d\n", segsim_save_png(board, "saved.png"));
    segsim_panel *panel = segsim_panel_open(board);
    printf("saved %d\n", segsim_panel_compare(panel, "saved.png", 0, NULL, NULL));
    printf("drawn %d\n", segsim_panel_compare(panel, "drawn.png", 0.005, NULL, NULL));
    printf("other %d\n", segsim_panel_compare(panel, "climate.png", 0.005, NULL, NULL));
    printf("unshaped \"%s\"\n", segsim_panel_unshaped(panel));
    segsim_panel_close(panel);
    segsim_scenario_free(scenario);
    segsim_free(board);
    return 0;
}
