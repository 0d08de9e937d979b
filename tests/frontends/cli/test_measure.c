#include "tests/kit/kit.h"

#include <stdio.h>

#define SAMPLES 400
#define INTERVAL 1e-4
/* 1:4 with 1/3 bias at 3 V and 62.5 Hz, with the element on: its RMS is 3 V / sqrt(3). */
#define RIGHT "[62.5,3,4,\"1/3\",\"line\",1.7321,0]"
#define FIGURES                                                                                    \
    " --json - | jq -c '[.frame_hz, .vlcd, .mux, .bias, .inversion, (.elements[] | .rms, .dc)]'"

/* In `row`, T is seconds, M milliseconds, N the row's number, and C and S the COM and the SEG. */
static void add_row(FILE *file, const char *row, unsigned index)
{
    const unsigned step = (index / 20 + 7) % 8;
    for (; *row; row++) {
        if (*row == 'T' || *row == 'M')
            fprintf(file, "%.4f", (index * INTERVAL - 0.02) * (*row == 'M' ? 1000 : 1));
        else if (*row == 'N')
            fprintf(file, "%u", index);
        else if (*row == 'C' || *row == 'S')
            fputc((*row == 'C' ? "03212121" : "30121212")[step], file);
        else
            fputc(*row, file);
    }
}

static void write_capture(const char *name, const char *head, const char *row)
{
    FILE *file = fopen(name, "w");
    assert_non_null(file);
    fputs(head, file);
    for (unsigned i = 0; i < SAMPLES; i++)
        add_row(file, row, i);
    fclose(file);
}

TEST(each_makers_layout_is_read)
{
    static const char *const layouts[][3] = {
        {"Time [s],COM,SEG\n", "T,C.0,S.0\n", ""},
        {"", "T,C.5e0,S.5e0\n", "--com CH1 --seg CH2"},
        {"SEG3;COM0\n", "S;C\n", "--samplerate 10kHz"},
        {"#WaveForms\n#Sample rate: 10000Hz\n\nTime (s),Channel 1 (V),Channel 2 (V)\n", "T,C,S\n",
         "--com 'Channel 1' --seg ch2"},
        {"x-axis,1,2\nsecond,Volt,Volt\n", "T,+C.0E+00,+S.0E+00\n", "--com 1 --seg CH2"},
        {"Time,Channel A,Channel B\r\n(ms),(V),(V)\r\n\r\n", "M,S.00,C.00\r\n", "--com B --seg A"},
        {"Zeit;Kanal A;Kanal B\n(ms);(mV);(V)\n\n", "M;C000,0;S,00\n",
         "--com 'Kanal A' --seg 'Kanal B'"},
        {"\"Trigger Mode = \",0,\n\"Channel Data\",\"CH 1\",\"CH 2\"\n\"Attenuation = \",10,1\n"
         "\"Time (s)\",\"Voltage (V)\",\"Voltage (V)\"\n",
         "T,S,C\n", "--com CH2 --seg 'CH 1'"},
        {"X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-2e-02,1e-04\n", "N,C.0e+00,S.0e+00,\n",
         "--com CH1 --seg CH2"},
        {"Sample Interval,CH1:0.0001\nHorizontal Units,us,,\nSource,CH1,CH3\nSecond,Volt,Volt\n",
         " T,C.00,S.00\n", "--com CH1 --seg CH3"},
        {"CH1V,CH2V,t0 =-2e-2, tInc = 1e-4,\n", "C.0,S.0,,\n", "--com CH1 --seg CH2"},
        {"x-axis,1,2,3\nsecond,Volt,mV,Ampere\n", "T,C.0,S000,0.1\n", "--com 1 --seg 2"},
        {"Time,COM,SEG,Remark\nms,-,-,\n", "M,C.0,S.0,none\n", ""},
        {"Model,MSO\n\nSample Interval,1e-04,\n,,\nLabel,BP0,SEG7\nTIME,CH1,CH2\n", "T,C,S\n", ""},
    };
    for (size_t i = 0; i < COUNT_OF(layouts); i++) {
        write_capture("a.csv", layouts[i][0], layouts[i][1]);
        assert_string_equal(run("segsim measure a.csv %s" FIGURES, layouts[i][2]), RIGHT);
    }
}

TEST(each_channel_may_have_its_own_file)
{
    write_capture("1.csv", "", ",,,T,  C.000,\n");
    write_capture("2.csv", "", ",,,T,  S.000,\n");
    run("for n in 1 2; do sed -i \"1s/^,/Record Length,400/; 7s/^,/Source,CH$n/\" $n.csv; done");
    assert_string_equal(run("segsim measure 2.csv 1.csv --com CH1 --seg CH2" FIGURES), RIGHT);
    assert_string_equal(run("paste -d, 1.csv 2.csv | segsim measure - --com 1 --seg 2" FIGURES),
                        RIGHT);
    refused("<stdin>:3: 'x' is not a voltage",
            "sed '3s/  0.000\\|  1.000/x/' 1.csv | segsim measure -");

    write_capture("com0.csv", "Time,Channel A\n(ms),(V)\n", "M,C\n");
    write_capture("seg1.csv", "X,Channel A,Start,Increment\nSequence,Volt,-0.02,1e-4\n", "N,S\n");
    assert_string_equal(run("segsim measure com0.csv seg1.csv" FIGURES), RIGHT);
    run("mv com0.csv a.csv; mv seg1.csv b.csv");
    assert_string_equal(run("segsim measure a.csv b.csv --com a.csv --seg b.csv" FIGURES), RIGHT);
    refused("may mean several channels; the channels are a.csv, b.csv",
            "segsim measure a.csv b.csv --com 'Channel A'");
}

TEST(a_scenario_gives_the_model_to_compare_with)
{
    write_capture("a.csv", "Time [s],COM0,SEG0\n", "T,C.0,S.0\n");
    write_file("on.scn", "wait 1ms\ni2c write 38 02 01 00 01\n");
    write_file("static.scn", "wait 1ms\ni2c write 38 02 0D 00 01\n");
    write_file("off.scn", "wait 1ms\n");
    assert_contains(run("segsim measure a.csv --chip pca8561a,vlcd=3V --scenario on.scn"),
                    "1.732 at COM0/SEG0");
    struct outcome outcome =
        shell("segsim measure a.csv --chip pca8561a,vlcd=3V --scenario on.scn --probe COM1/SEG0");
    assert_int_equal(outcome.status, 1);
    assert_contains(outcome.out, "the RMS of COM0/SEG0 is 1.73 V, and the model's is 1 V");
    outcome = shell("segsim measure a.csv --chip pca8561a,vlcd=5V --scenario static.scn --quiet");
    assert_int_equal(outcome.status, 1);
    assert_contains(outcome.err, "line inversion, and the model's is static");
    assert_contains(outcome.err, "V_LCD is 3 V, and the model's is 5 V");
    write_file("more.scn", "wait 1ms\ni2c write 38 02 01 00 01 00 00 01\n");
    outcome = shell("segsim measure a.csv --chip pca8561a,vlcd=3V --scenario more.scn --quiet");
    assert_int_equal(outcome.status, 1);
    assert_string_equal(outcome.err,
                        "differs: SEG0 lights other elements than the model's SEG at COM0/SEG0\n");
    refused("its display is not on", "segsim measure a.csv --chip pca8561a --scenario off.scn");
    refused("needs a --scenario", "segsim measure a.csv --chip pca8561a");
}

TEST(mistakes_are_refused_and_other_commands_point_here)
{
    write_capture("a.csv", "Time [s],CH1,CH2\n", "T,C.0,S.0\n");
    refused("a.csv: say which channel is a COM", "segsim measure a.csv");
    refused("'CH3' is no channel; the channels are CH1, CH2", "segsim measure a.csv --com CH3");
    refused("'CH1' is given twice", "segsim measure a.csv --com CH1 --seg CH1");
    refused("too short", "segsim measure <(head -n 150 a.csv) --com CH1");
    refused("<stdin>:9: 'oops'", "segsim measure - --com CH1 < <(sed '9s/,[^,]*,/,oops,/' a.csv)");
    refused("<stdin>:2: 'NaN'", "segsim measure - --com 1 < <(sed '2s/,[^,]*,/,NaN,/' a.csv)");
    refused("if these are millivolts", "segsim measure - --com 1 < <(sed 's/\\.0,/000,/' a.csv)");
    refused("--samplerate", "segsim measure - --com CH1 < <(cut -d, -f2- a.csv)");
    refused("a.csv", "segsim measure a.csv --com CH1 --json a.csv");
    refused("'segsim measure'", "segsim replay a.csv --chip pca8561a");
    refused("'segsim measure'", "segsim replay a.csv");
    refused("'segsim measure'", "segsim rms a.csv");
}

TEST(files_columns_and_channels_are_limited)
{
    write_capture("a.csv", "Time [s],COM0,SEG0\n", "T,C.0,S.0\n");
    refused("limit of 64 files", "segsim measure %s", repeated("a.csv ", 65));
    write_capture("a.csv", run("echo Time,COM0,$(seq -s, -f SEG%%g 64)"),
                  text_of("\nT,C.0%s", repeated(",S.0", 64)));
    refused("limit of 64 channels", "segsim measure a.csv");
    refused("a.csv: there are more than the limit of 256 columns",
            "segsim measure a.csv a.csv a.csv a.csv");
    write_file("a.csv", repeated("Record Length,400,,0,1,,", 9));
    refused("a.csv:1: a file in this layout has at most 8 channels", "segsim measure a.csv");
}

RUN_TESTS(T(each_makers_layout_is_read), T(each_channel_may_have_its_own_file),
          T(a_scenario_gives_the_model_to_compare_with),
          T(mistakes_are_refused_and_other_commands_point_here),
          T(files_columns_and_channels_are_limited))
