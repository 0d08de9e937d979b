/* Lines, buttons and the serial port, as a program that stands for the microcontroller sees them.
 */
#include "tests/kit/kit.h"

#include <segsim/mcu.h>

static struct text heard;

static void notify(void *context, enum segsim_mcu_news news, int line)
{
    (void)context;
    if (news == SEGSIM_LINE_CHANGED && segsim_now(board) > 0)
        text_add(&heard, "%s=%d@%d ", segsim_line_name(board, line),
                 segsim_get_line(board, line, SEGSIM_LINE_LEVEL),
                 (int)(segsim_now(board) / 1000000));
}

static void begin(void)
{
    play("chip pca8561a\n");
    segsim_set_mcu(board, NULL, notify, NULL);
    text_free(&heard);
}

static const char *outcome_of(const char *text)
{
    segsim_scenario *scenario = segsim_scenario_new(board);
    const int failures =
        segsim_scenario_read(scenario, "t", text) ? SEGSIM_ERROR : segsim_scenario_run(scenario);
    const char *outcome =
        text_of("%s", failures < 0 ? segsim_error(board)
                      : failures   ? segsim_expectation_string(
                                         scenario, (size_t)segsim_scenario_failure(scenario, 0),
                                         SEGSIM_EXPECTATION_MESSAGE)
                                 : "");
    segsim_scenario_free(scenario);
    return outcome;
}

TEST(a_press_takes_its_time_and_two_are_apart)
{
    begin();
    play_on("button UP P1\n button DOWN P2 pressed=1\n wait 1ms\n expect pin P1 1\n expect pin P2 "
            "0\n press UP\n press up 2s\n press DOWN 5ms\n");
    assert_string_equal(heard.chars, "P1=0@1 P1=1@101 P1=0@201 P1=1@2201 P2=1@2201 P2=0@2206 ");
    play_on("button BARE P3 resistor=0\n expect pin P3 z\n pin P3 0\n expect pin P3 0\n");
    text_free(&heard);
}

TEST(what_the_microcontroller_reports_is_the_level)
{
    begin();
    segsim_report_level(board, segsim_line(board, SEGSIM_MCU_GPIO, "LED"), SEGSIM_HIGH);
    assert_string_equal(outcome_of("pin led 0\n expect pin LED 0"),
                        "expected LED to be 0, but it is 1");
    play_on("analog A0 1.2V\n");
    assert_near(segsim_get_line_volts(board, segsim_line(board, SEGSIM_MCU_ANALOG, "a0")), 1.2, 0);
}

TEST(serial_text_may_hold_any_byte_and_one_answer_meets_one_expectation)
{
    static const char sent[] = "a\r\n\t\0\xFF\\q\"";
    begin();
    play_on("serial \"a\\r\\n\\t\\x00\\xff\\q\\\"\"\n");
    for (size_t i = 0; i + 1 < sizeof sent; i++)
        assert_int_equal(segsim_serial_receive(board), (uint8_t)sent[i]);
    assert_int_equal(segsim_serial_receive(board), SEGSIM_ERROR);
    segsim_serial_print(board, "ok 1\r\nok 2\r\n", 12);
    assert_string_equal(outcome_of("expect serial ok\n expect serial ok\n expect serial ok"),
                        "expected \"ok\" on the serial port, but what has come since the last "
                        "match is \" 2\\r\\n\"");
}

TEST(inputs_are_in_the_dump)
{
    begin();
    segsim_scenario *scenario = segsim_scenario_new(board);
    assert_int_equal(
        segsim_scenario_read(
            scenario, "t", "button UP P1\n wait 1ms\n analog A0 1.25V\n serial A\n press UP 1ms\n"),
        SEGSIM_OK);
    segsim_attach_dump(board, "w.vcd");
    segsim_scenario_run(scenario);
    segsim_serial_receive(board);
    segsim_scenario_free(scenario);
    segsim_finish(board);
    assert_string_equal(
        run("awk '/scope module mcu/ {on = 1} on && /^.var/ {name[$4] = $5} /^#/ {t = substr($0, "
            "2) / 1e6} t && /^r/ && $2 in name {print t, name[$2], $1} t && /^[01]/ && substr($0, "
            "2) in name {print t, name[substr($0, 2)], substr($0, 1, 1)}' w.vcd | xargs"),
        "1 A0_volts r1.25 1 P1 0 1 UP_pressed 1 2 P1 1 2 UP_pressed 0 2 serial_in r65");
    text_free(&heard);
}

TEST(bad_statements_name_their_line_and_cause)
{
    static const char *const cases[][2] = {
        {"button", "name and its pin"},
        {"button B key=b", "name and its pin"},
        {"button A P2", "two buttons are named"},
        {"button B P1", "has the pin of A"},
        {"button B P2 key=A", "has the key of A"},
        {"button B P2 key=up", "one character"},
        {"button B P2 pressed=2", "pressed is 0 or 1"},
        {"press B", "no button is named 'B'"},
        {"press A soon", "soon"},
        {"pin P1 2", "0, 1 or z"},
        {"analog A0 -1V", "0 V"},
        {"serial \"\"", "empty"},
        {"serial \"a", "not closed"},
        {"stub 40000000", "the hexadecimal value"},
        {"within 1s pin P1 0", "expected 'expect'"},
        {"for expect lit none", "expect"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        begin();
        const char *error = outcome_of(text_of("button A P1 key=a\n %s\n", cases[i][0]));
        assert_contains(error, "t:2: ");
        assert_contains(error, cases[i][1]);
    }
}

TEST(without_a_microcontroller_there_are_none)
{
    assert_contains(error_of("chip pca8561a\n button A PD2\n"), "this run has none");
    assert_contains(error_of("chip pca8561a\n expect serial ok\n"), "this run has none");
    assert_contains(error_of("chip pca8561a\n pin rts 0\n"), "unknown pin 'rts'");
}

RUN_TESTS(T(a_press_takes_its_time_and_two_are_apart),
          T(what_the_microcontroller_reports_is_the_level),
          T(serial_text_may_hold_any_byte_and_one_answer_meets_one_expectation),
          T(inputs_are_in_the_dump), T(bad_statements_name_their_line_and_cause),
          T(without_a_microcontroller_there_are_none))
