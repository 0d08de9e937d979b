/* What must hold of a report for any traffic, tried on seeded random traffic. */
#include "tests/kit/dump_meter.h"
#include "tests/kit/random_traffic.h"

#include <inttypes.h>
#include <math.h>

/* Each wait whole, and in up to four pieces. */
static void write_random_scenarios(unsigned seed, unsigned steps, unsigned longest_ms)
{
    const struct rig *rig = rig_for(seed);
    FILE *whole = fopen("whole.scn", "w");
    FILE *sliced = fopen("sliced.scn", "w");
    fputs(rig->board, whole), fputs(rig->board, sliced);
    for (unsigned step = 0; step < steps; step++) {
        const char *action = random_action(rig);
        int64_t left_ns = random_pause_ns(longest_ms);
        fprintf(whole, "%swait %" PRId64 "ns\n", action, left_ns);
        fputs(action, sliced);
        for (unsigned piece = 0; piece < 4; piece++) {
            const int64_t piece_ns = piece == 3 ? left_ns : left_ns * random_below(100) / 100;
            fprintf(sliced, "wait %" PRId64 "ns\n", piece_ns);
            left_ns -= piece_ns;
        }
    }
    fclose(whole), fclose(sliced);
}

TEST(whole_reports_are_equal_when_skipped_stepped_and_sliced)
{
    for (unsigned seed = 0; seed < 28; seed++) {
        write_random_scenarios(seed, 40, 15000);
        run("r() { segsim run - --seed %u --quiet --json \"$@\"; }; r skipped <whole.scn && "
            "r stepped --vcd /dev/null <whole.scn && r sliced <sliced.scn && "
            "diff skipped stepped && diff skipped sliced",
            seed);
    }
}

TEST(the_reports_rms_and_dc_are_those_of_the_dump_over_its_window)
{
    for (unsigned seed = 100; seed < 142; seed++) {
        write_random_scenarios(seed, 8, 100);
        run("segsim run whole.scn --quiet --vcd w.vcd --json - | jq -r '.chips[] | . as $chip | "
            ".elements[] | select(.seg > 5 and .seg < 40 and .com < 4) | "
            "[$chip.name, .com, .seg, $chip.window_s[], .rms, .dc] | @tsv' >readings");
        dump_meter_load("w.vcd");
        FILE *file = fopen("readings", "r");
        char words[7][32];
        unsigned count = 0;
        for (; fscanf(file, "%31s %31s %31s %31s %31s %31s %31s", words[0], words[1], words[2],
                      words[3], words[4], words[5], words[6]) == 7;
             count++) {
            const struct scope_reading dumped = dump_meter_across(
                text_of("lcd.COM%s", words[1]), text_of("%s.SEG%s", words[0], words[2]),
                llround(number_from(words[3]) * 1e9), llround(number_from(words[4]) * 1e9));
            assert_near(number_from(words[5]), dumped.rms, 1e-3);
            assert_near(number_from(words[6]), dumped.dc, 1e-3);
        }
        fclose(file);
        assert_true(count >= 12);
    }
}

TEST(a_pass_that_checked_nothing_says_so_in_every_report)
{
    static const char *const cases[][3] = {
        {TEST_TRAFFIC, "", "nothing was checked"},
        {TEST_TRAFFIC "repeat 0\n expect lit none\n end\n", "", "nothing was checked"},
        {"wait 1s\n", "--strict", "nothing was checked"},
        {TEST_TRAFFIC, "--strict", "only warnings were checked"},
        {TEST_TRAFFIC, "--expect 'text TEST'", ""},
        {"i2c write 38 02 00 expect ack\n", "", ""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *caveat = cases[i][2];
        write_file("t.scn", cases[i][0]);
        run("segsim run t.scn --chip pca8561a --glass pca8561-ard %s --json r --junit j >out",
            cases[i][1]);
        assert_string_equal(run("sed -n 's/^t.scn: passed; .* simulated;\\? \\?//p' out"), caveat);
        assert_string_equal(run("jq -r '.caveat // \"\"' r"), caveat);
        assert_string_equal(run("xmllint --xpath 'string(//system-out)' j"), caveat);
    }
    write_file("t.scn", "chip pca8561a\n i2c write 3F 00\n");
    assert_lacks(shell("segsim run t.scn --strict").out, "checked");
}

TEST(each_finding_has_the_same_time_in_json_and_junit)
{
    write_file("t.scn", TEST_SCENARIO "wait 2s\n repeat 3\n i2c write 3F 00\n end\n");
    assert_int_equal(shell("segsim run t.scn --strict --json r --junit j").status, 1);
    const char *seconds =
        text_of("%s", run("jq '.findings[] | select(.id == \"no-ack\").time_s' r"));
    const char *ending = text_of("[no-ack] at %s s, 3 times in all", seconds);
    assert_near(number_from(seconds), 2.3, 0.01);
    assert_contains(run("xmllint --xpath 'string(//system-err)' j"), ending);
    assert_contains(run("xmllint --xpath 'string(//failure/@message)' j"), ending);
}

RUN_TESTS(T(a_pass_that_checked_nothing_says_so_in_every_report),
          T(each_finding_has_the_same_time_in_json_and_junit),
          T(whole_reports_are_equal_when_skipped_stepped_and_sliced),
          T(the_reports_rms_and_dc_are_those_of_the_dump_over_its_window))
