#include "tests/kit/kit.h"

#define QUARTER "--chip pca8561a --mux 4 --bias 1/3 --inversion line "

static double field(const char *arguments, const char *name)
{
    return number_from(run("segsim rms %s --json - | jq '.rows[0].%s'", arguments, name));
}

TEST(a_row_has_the_figures_of_table_12)
{
    assert_near(field(QUARTER, "von"), 0.577 * 3.3, 0.002);
    assert_near(field(QUARTER, "voff"), 0.333 * 3.3, 0.002);
    assert_near(field(QUARTER, "formula_von"), 0.577 * 3.3, 0.002);
    assert_near(field(QUARTER, "discrimination"), 1.732, 0.001);
    assert_contains(
        run("segsim rms " QUARTER),
        "pca8561a  1:4    1/3    line       3.30  1.9053  1.9053  1.1000  1.1000  1.732  0.0000");
}

TEST(every_part_measures_as_the_formulas_say)
{
    assert_string_equal(
        run("segsim rms $(segsim list parts | awk '/^  / {print \"--chip\", $1}') --json - | "
            "jq -c '[.format, ([.rows[].part] | unique | length), ([.rows[] | select(.formula_von) "
            "| "
            "(.von - .formula_von | fabs) + (.voff - .formula_voff | fabs) + (.dc | fabs)] | "
            "max < 1e-4)]'"),
        "[1,31,true]");
}

TEST(thresholds_give_the_range_of_vlcd_that_suits)
{
    assert_near(field(QUARTER "--vth-off 1.1V --vth-on 1.7V", "vlcd_min"), 1.7 / 0.577, 0.005);
    assert_near(field(QUARTER "--vth-off 1.1V --vth-on 1.7V", "vlcd_max"), 1.1 / 0.333, 0.005);
    assert_contains(run("segsim rms " QUARTER "--vth-off 1.1V --vth-on 1.7V"), "2.94 to 3.30 V");
    assert_contains(run("segsim rms " QUARTER "--vth-off 1V --vth-on 1.8V"), "none");
    assert_lacks(run("segsim rms " QUARTER "--vth-off 1.1V --vth-on 1.7V"), "the part takes");
    assert_contains(run("segsim rms " QUARTER "--vth-off 3V --vth-on 4.5V"),
                    "(the part takes 1.8 to 5.5 V)");
}

/* With 1/3 bias a PCF8562 takes 3.0 to 6.5 V. V_on is 0.577 of V_LCD, and V_off a third. */
#define PCF "segsim rms --chip pcf8562 --mux 4 --bias 1/3 "
#define DRIFTING "--tempco -1%% --temperature 5:45:20 "

TEST(each_range_of_vlcd_comes_with_the_limits_of_the_part_that_narrow_it)
{
    assert_contains(run(PCF "--vth-off 1.1V --vth-on 1.6V"),
                    "but the part takes 3.0 to 6.5 V, which leaves 3.000 to 3.300 V");
    assert_contains(run(PCF "--vth-off 0.9V --vth-on 1.5V"), "6.5 V, which rules that out");
    /* These suit 3.12 to 3.3 V at 25 degrees, and a fifth less at 45. */
    assert_contains(run(PCF DRIFTING "--vth-off 1.1V --vth-on 1.8V"),
                    "at 25 °C, but the part takes 3.0 to 6.5 V, which rules that out");
    assert_lacks(run(PCF DRIFTING "--vth-off 1.5V --vth-on 2.5V"), "but the part");
    const char *open_ended = run("segsim rms --chip pca8561a --mux 1 --vth-off 1V --vth-on 2V");
    assert_contains(open_ended, "from 2.00 V  (the part takes 1.8 to 5.5 V)");
    assert_contains(open_ended, "which leaves 2.000 to 5.500 V");
    assert_string_equal(run(PCF "--vth-off 0.9V --vth-on 1.5V --json - | jq -c "
                                "'[.rows[0], .designs[0] | .part_vlcd_min, .part_vlcd_max]'"),
                        "[3,6.5,3,6.5]");
    assert_contains(shell(PCF "--vth-off 0.9V --vth-on 1.5V --vlcd 2.65 --check").err,
                    "25 °C: the part takes a V_LCD of 3 V to 6.5 V");
    assert_contains(run("segsim rms --chip ht1621,vdd=3V --mux 4 --glass grid,voltage=5V"),
                    "V_LCD must not be above V_DD, which is 3 V");
    assert_contains(run("segsim rms --chip pca8536at --mux 4 --vlcd 3"), "must not be below V_DD");
}

TEST(a_check_keeps_to_the_vdd_that_is_given)
{
    static const char liquid[] = "--mux 4 --bias 1/3 --vth-off 1.5V --vth-on 2V --vlcd 4 --check";
    const struct outcome above = shell("segsim rms --chip ht1621,vdd=3V %s", liquid);
    assert_int_equal(above.status, 1);
    assert_contains(above.err, "to 3 V at this V_DD");
    const struct outcome below = shell("segsim rms --chip pca8536at,vdd=5V %s", liquid);
    assert_int_equal(below.status, 1);
    assert_contains(below.err, "a V_LCD of 5 V to");
    run("segsim rms --chip ht1621,vdd=4V %s && segsim rms --chip ht1621 %s", liquid, liquid);
}

TEST(a_sweep_has_a_row_of_csv_for_each_voltage_and_temperature)
{
    run("segsim rms " QUARTER "--vlcd 3:4:0.5 --temperature -20:60:80 --csv s.csv");
    assert_string_equal(run("cut -d, -f1,5,6 s.csv | LC_ALL=C sort | xargs"),
                        "part,vlcd,celsius pca8561a,3,-20 pca8561a,3,60 pca8561a,3.5,-20 "
                        "pca8561a,3.5,60 pca8561a,4,-20 pca8561a,4,60");
    assert_true(field(QUARTER "--temperature -20", "vth_on") >
                field(QUARTER "--temperature 60", "vth_on"));
}

TEST(more_capacitance_costs_more_current)
{
    const double base = field(QUARTER "--capacitance 1nF", "current_ua");
    const double step = field(QUARTER "--capacitance 2nF", "current_ua") - base;
    assert_true(step > 0.1);
    assert_near(field(QUARTER "--capacitance 3nF", "current_ua"), base + 2 * step, 0.003);
}

TEST(the_table_says_what_its_current_leaves_out)
{
    const char *table = run("segsim rms --chip ht1621,vdd=3V --mux 4 --bias 1/3");
    assert_contains(table, "It leaves out I_DD:\nht1621    150.0 uA; both are typical");
    assert_near(field(QUARTER, "idd_ua"), 0.6, 1e-9);
}

#define CHECK "segsim rms " QUARTER "--vth-off 1.1V --vth-on 1.7V --check "

TEST(a_check_gives_its_verdict_as_status_json_and_junit)
{
    const struct outcome failed = shell(
        CHECK "--vlcd 3:3.05:0.05 --worst-case --quiet --json r.json --junit r.xml --csv r.csv");
    assert_int_equal(failed.status, 1);
    assert_contains(failed.err, "at 3 V and 25 °C: V_on falls to 1.6825 V, below vth_on");
    assert_string_equal(run("jq -c '[.passed, .rows[].passed, .rows[0].dc_max]' r.json"),
                        "[false,false,true,0.045]");
    assert_string_equal(
        run("xmllint --xpath 'concat(//@tests, //@failures, count(//testcase/failure))' r.xml"),
        "211");
    assert_string_equal(run("cut -d, -f22,26 r.csv | xargs"),
                        "von_min,passed 1.6825,false 1.71054,true");
    assert_contains(run(CHECK "--vlcd 3"), "check: passed; 1 of 1 rows");
}

TEST(without_a_chip_the_parts_that_lack_a_figure_are_left_out_but_not_from_a_check)
{
    assert_contains(run("segsim rms --mux 8 --bias 1/4 --worst-case"),
                    "left out: the data sheet of the ht1622 gives no tolerance");
    refused("--level-error", "segsim rms --mux 8 --worst-case --glass grid,voltage=3V --check");
}

TEST(a_wrong_sweep_is_refused)
{
    refused("expected FROM:TO:STEP", "segsim rms --vlcd 5:3:1");
    refused("expected FROM:TO:STEP", "segsim rms --vlcd 3:5:0");
    refused("no drive mode", "segsim rms --chip pca8561a --mux 8");
    refused("--bias is one of", "segsim rms --bias 1/5");
    refused("vth_on must be above vth_off", "segsim rms --vth-off 2 --vth-on 1");
    refused("needs both of the liquid's thresholds", "segsim rms --check");
    refused("--junit writes the results of --check", "segsim rms --junit r.xml");
    refused("no drive mode", "segsim rms --frame 900Hz --mux 8");
    refused("limit", "segsim rms --vlcd 1:9:0.000001");
}

RUN_TESTS(T(a_row_has_the_figures_of_table_12), T(every_part_measures_as_the_formulas_say),
          T(thresholds_give_the_range_of_vlcd_that_suits),
          T(each_range_of_vlcd_comes_with_the_limits_of_the_part_that_narrow_it),
          T(a_check_keeps_to_the_vdd_that_is_given),
          T(a_sweep_has_a_row_of_csv_for_each_voltage_and_temperature),
          T(more_capacitance_costs_more_current),
          T(a_check_gives_its_verdict_as_status_json_and_junit),
          T(without_a_chip_the_parts_that_lack_a_figure_are_left_out_but_not_from_a_check),
          T(the_table_says_what_its_current_leaves_out), T(a_wrong_sweep_is_refused))
