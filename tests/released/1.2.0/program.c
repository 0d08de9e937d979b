/*
 * Calls some functions of each topic that release 1.2.0 added. It prints each call with its result,
 * but no text for people, since that may change.
 */
#include <segsim/chips.h>
#include <segsim/controller.h>
#include <segsim/glass.h>
#include <segsim/measure.h>
#include <segsim/origin.h>
#include <segsim/outputs.h>
#include <segsim/suite.h>
#include <segsim/sweep.h>
#include <segsim/verdict.h>
#include <segsim/why.h>
#include <segsim/wiring.h>

#include <stdio.h>

#define NUMBER(call) printf("%s = %.6g\n", #call, (double)(call))
#define STRING(call) printf("%s = \"%s\"\n", #call, call)

static const uint8_t test[] = {2, 1, 0, 0x46, 0x64, 0, 0x90, 9, 0, 0x30, 6, 0, 0x18, 0x81};

static segsim_board *board_with(const char *chip)
{
    segsim_board *board = segsim_new(0);
    NUMBER(segsim_add_chip(board, chip));
    NUMBER(segsim_set_glass(board, "pca8561-ard"));
    return board;
}

static void judge_a_run(void)
{
    static const char *const expectations[] = {"text \"TEST\"", "off 1A", NULL};
    segsim_board *board = board_with("pca8561a");
    segsim_scenario *checks = segsim_scenario_new(board);
    segsim_verdict *verdict = segsim_verdict_new(board, 1);
    segsim_suite *suite = segsim_suite_new();
    NUMBER(segsim_scenario_read_checks(checks, expectations));
    NUMBER(segsim_delay_to(board, segsim_parse_duration(board, "2ms")));
    NUMBER(segsim_i2c_transfer(board, 0x38, test, sizeof test, NULL, 0));
    NUMBER(segsim_needs_settling(board));
    NUMBER(segsim_settle(board));
    NUMBER(*segsim_why_not_text(board, "TEST") == 0);
    NUMBER(segsim_chip_uint(board, 0, SEGSIM_CHIP_MUX));
    NUMBER(segsim_element_character(board, segsim_find_element(board, "2A")));
    NUMBER(segsim_verdict_conclude(verdict, NULL, checks, 0));
    NUMBER(segsim_verdict_uint(verdict, SEGSIM_VERDICT_STATUS));
    NUMBER(segsim_verdict_uint(verdict, SEGSIM_VERDICT_CHECKS));
    NUMBER(segsim_verdict_uint(verdict, SEGSIM_VERDICT_FAILURES));
    NUMBER(segsim_suite_add_coverage(suite, board));
    STRING(segsim_coverage_label(suite, SEGSIM_COVERAGE_NEVER_LIT, 0));
    segsim_suite_free(suite);
    segsim_verdict_free(verdict);
    segsim_scenario_free(checks);
    segsim_free(board);
}

static uint32_t locate(void *context)
{
    (void)context;
    return 12;
}

static void describe(void *board, uint32_t place)
{
    segsim_add_frame(board, "lcd.c", place, "send");
}

static void name_an_origin(void)
{
    segsim_board *board = board_with("pca8561a");
    NUMBER(segsim_set_locator(board, locate, describe, board));
    NUMBER(segsim_i2c_transfer(board, 0x70, test, sizeof test, NULL, 0));
    STRING(segsim_finding_id(board, 0));
    STRING(segsim_origin_file(segsim_finding_origin(board, 0)));
    NUMBER(segsim_origin_line(segsim_finding_origin(board, 0)));
    segsim_free(board);
}

static void wire_a_line(void)
{
    segsim_board *board = board_with("pca8561a");
    NUMBER(segsim_set_mcu(board, NULL, NULL, NULL));
    NUMBER(segsim_wire(board, "rst=P1"));
    const int line = segsim_pin_driver(board, SEGSIM_PIN_RST, 0);
    STRING(segsim_line_name(board, line));
    NUMBER(segsim_drive_line(board, line, SEGSIM_LOW, SEGSIM_FLOATING));
    NUMBER(segsim_update_lines(board));
    NUMBER(segsim_get_pin_at(board, SEGSIM_PIN_RST, 0));
    NUMBER(segsim_find_wires(board));
    segsim_free(board);
}

static void use_the_controller(void)
{
    segsim_board *board = segsim_new(0);
    uint32_t value = 0;
    NUMBER(segsim_add_chip(board, "stm32lcd"));
    NUMBER(segsim_controller_offset(board, "FCR"));
    NUMBER(segsim_controller_write(board, 4, 0x1440));
    NUMBER(segsim_controller_read(board, 4, &value));
    NUMBER(value);
    segsim_free(board);
}

/* Static drive at 50 Hz and 3 V, with the element on. */
static void measure_samples(void)
{
    segsim_board *board = segsim_new(0);
    segsim_capture *capture = segsim_capture_new(board);
    NUMBER(segsim_capture_add_channel(capture, "COM", SEGSIM_ROLE_COM));
    NUMBER(segsim_capture_add_channel(capture, "SEG", SEGSIM_ROLE_SEG));
    for (int i = 0; i < 2000; i++) {
        const double seconds = i * 1e-4, com = i % 200 < 100 ? 3 : 0, seg = 3 - com;
        segsim_capture_add_samples(capture, 0, &seconds, &com, 1);
        segsim_capture_add_samples(capture, 1, &seconds, &seg, 1);
    }
    NUMBER(segsim_capture_measure(capture));
    NUMBER(segsim_capture_number(capture, SEGSIM_CAPTURE_FRAME_HZ));
    NUMBER(segsim_pair_number(capture, 0, SEGSIM_PAIR_RMS));
    segsim_capture_free(capture);
    segsim_free(board);
}

static void check_the_worst_case(void)
{
    segsim_sweep *sweep = segsim_sweep_new();
    NUMBER(segsim_sweep_set(sweep, SEGSIM_SWEEP_MUX, 4));
    NUMBER(segsim_sweep_set(sweep, SEGSIM_SWEEP_VTH_OFF, 1.2));
    NUMBER(segsim_sweep_set(sweep, SEGSIM_SWEEP_VTH_ON, 1.7));
    NUMBER(segsim_sweep_set(sweep, SEGSIM_SWEEP_WORST_CASE, 1));
    NUMBER(segsim_sweep_set(sweep, SEGSIM_SWEEP_CHECK, 1));
    NUMBER(segsim_sweep_chip(sweep, "pca8561a"));
    NUMBER(segsim_design_count(sweep));
    NUMBER(segsim_sweep_failures(sweep));
    segsim_sweep_free(sweep);
}

static void guard_an_input(void)
{
    segsim_board *board = segsim_new(0);
    segsim_outputs *outputs = segsim_outputs_new(board);
    NUMBER(segsim_outputs_protect(outputs, "program.c"));
    NUMBER(segsim_outputs_add(outputs, "--json", "program.c") == SEGSIM_OK &&
           segsim_outputs_open(outputs) == SEGSIM_OK);
    segsim_outputs_free(outputs);
    segsim_free(board);
}

int main(void)
{
    judge_a_run();
    name_an_origin();
    wire_a_line();
    use_the_controller();
    measure_samples();
    check_the_worst_case();
    guard_an_input();
    return 0;
}
