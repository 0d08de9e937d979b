/* segsim list NAME, and what is made from the help: completion and the man page. */
#include "tests/kit/kit.h"

static const char *listed(const char *name)
{
    return run("segsim list %s | tr -s ' \\n' ' '", name);
}

TEST(a_part_has_the_figures_of_its_data_sheet)
{
    const char *text = listed("PCF8562TT/2");
    assert_contains(text, "Bus I2C; write-only Addresses 38h with sa0=0 39h with sa0=1 Outputs "
                          "COM0 to COM3, SEG0 to SEG31");
    assert_contains(text, "Modes static 1:2 with bias 1/2, 1/3 1:3");
    assert_contains(text, "V_DD 1.8 V to 5.5 V V_LCD 2.5 V to 6.5 V");
    assert_contains(listed("pca8561a"), "3Ah with a0=0 a1=1");
    assert_contains(listed("pca8536bt"), "1:8 with bias 1/2, 1/3, 1/4; line or frame inversion");
    assert_lacks(listed("pca8536bt"), "Addresses");
}

TEST(a_part_has_only_the_outputs_of_its_package)
{
    assert_contains(listed("tm1621d"), "COM3, SEG9 to SEG22 ");
    assert_contains(listed("bu9796a,package=muv"), "COM3, SEG0 to SEG11 ");
    assert_contains(listed("bu9795a,package=fv"), "COM3, SEG4 to SEG30 ");
    assert_contains(listed("stm32lcd,segs=44"), "COM7, SEG0 to SEG43 ");
    refused("are SEG9 to SEG22", "segsim encode --chip tm1621d --on COM0/SEG32");
}

TEST(the_help_fits_100_columns_and_gives_each_commands_own_statuses)
{
    assert_string_equal(
        run("for command in '' $(segsim help | awk '/^  [a-z0-9]+ +[A-Z]/ {print $1}'); do "
            "segsim help $command; done | tee all | awk 'length > 100'"),
        "");
    assert_string_equal(run("grep -c '^Exit status:' all"), "10");
    assert_contains(run("segsim rms --help"), "\n  1  --check failed\n");
    assert_lacks(run("segsim list --help"), "\n  1  ");
}

TEST(every_value_that_is_listed_for_a_key_is_taken)
{
    assert_string_equal(
        run("for part in $(segsim list parts | awk '/^  / {print $1}'); do segsim list $part | "
            "sed -n '/^  Keys/,$s/^   *\\([a-z0-9_]*\\)=\\([^:]*\\).*/\\1 \\2/p' | tr '|' ' ' | "
            "tee -a keys | while read -r key values; do "
            "for value in $values; do segsim list $part,$key=$value >/dev/null || echo $part $key; "
            "done; done; done; test -s keys"),
        "");
}

TEST(every_finding_says_when_it_comes_and_what_to_do)
{
    const enum segsim_list list = SEGSIM_LIST_FINDINGS;
    for (size_t i = 0; i < FINDING_COUNT; i++) {
        for (size_t detail = 0; detail < 3; detail++)
            if (!segsim_list_detail(list, i, detail))
                fail_msg("%s has no help", segsim_list_name(list, i));
        assert_true(*segsim_list_detail(list, i, 0) || *segsim_list_detail(list, i, 1));
        assert_true(*segsim_list_detail(list, i, 2));
        assert_null(segsim_list_detail(list, i, 3));
    }
    assert_contains(listed("spike"), "A warning Never. A note An SCL pulse");
    assert_contains(listed("bad-reset-code"), "What to do Write 2Ch");
}

TEST(a_glass_file_is_explained_without_a_chip)
{
    write_file("g.glass", "voltage = 3V\n SEG0 SEG1 SEG2 right.SEG7\nCOM0 1A 1D 1G BAT\nCOM1 1B 1E "
                          "1DP -\nCOM2 1C - - ALARM\n");
    const char *text = listed("g.glass");
    assert_contains(
        text, "Backplanes 3: COM0 to COM2 Fitting mode 1:3 Segments SEG0 to SEG2 SEG7 of right");
    assert_contains(text, "Characters 1 1: 7 segments: 1A 1B 1C 1D 1E 1G 1DP; it lacks F Icons "
                          "BAT, ALARM Rated for 3 V");
    write_file("bad", "SEG0 SEG1\nCOM0 1A 1A\n");
    refused("bad:2: ", "segsim list bad");
    refused("cannot open", "segsim list absent.glass");
}

TEST(an_unknown_name_gets_the_nearest)
{
    refused("nearest name is no-ack", "segsim list noack");
    refused("nearest name is pcf8562", "segsim list PCF8652");
    refused("nearest name is ghosting", "segsim list ghost");
    refused("nearest name is glasses", "segsim list glass");
    refused("nearest name is", "segsim list %s", repeated("x", 300));
    refused("one name", "segsim list no-ack busy");
}

TEST(completion_has_the_names_and_glass_files)
{
    static const char complete[] =
        ". $SOURCE/packaging/completion.bash; COMP_WORDS=(segsim %s); "
        "COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _segsim; echo \"${COMPREPLY[*]}\"";
    write_file("ghost.glass", "");
    assert_string_equal(run(complete, "list gh"), "ghosting ghost.glass");
    assert_string_equal(run(complete, "list pca8561"), "pca8561a pca8561b pca8561-ard");
    assert_string_equal(run(complete, "run --allow fli"), "flicker");
    assert_string_equal(run(complete, "run --sco"), "--scope");
}

TEST(the_man_page_keeps_its_quotes_and_its_examples_apart)
{
    const char *page = run("sh $SOURCE/packaging/make-man.sh segsim s.1 && MANWIDTH=80 man "
                           "--warnings -l s.1 2>warnings && test ! -s warnings");
    assert_contains(page, "--expect 'text \"TEST\"'\n");
    assert_contains(page, " segsim list parts\n       segsim list ");
    assert_contains(page, "sda=D1 \\\n           --to-scenario boot.scn\n");
    assert_lacks(page, "Exit status:");
}

TEST(halved_bars_make_sixteen_segments_and_are_not_missed)
{
    write_file("s.glass", "S0 S1 S2 S3\nCOM0 1A1 1A2 1B 1C\nCOM1 1D1 1D2 1E 1F\nCOM2 1G1 1G2 1H "
                          "1J\nCOM3 1K 1L 1M 1N\n");
    assert_contains(run("segsim list s.glass"), "16 segments");
    assert_lacks(run("segsim list s.glass"), "lacks");
}

RUN_TESTS(T(halved_bars_make_sixteen_segments_and_are_not_missed),
          T(a_part_has_the_figures_of_its_data_sheet),
          T(a_part_has_only_the_outputs_of_its_package),
          T(the_help_fits_100_columns_and_gives_each_commands_own_statuses),
          T(every_value_that_is_listed_for_a_key_is_taken),
          T(every_finding_says_when_it_comes_and_what_to_do),
          T(a_glass_file_is_explained_without_a_chip), T(an_unknown_name_gets_the_nearest),
          T(completion_has_the_names_and_glass_files),
          T(the_man_page_keeps_its_quotes_and_its_examples_apart))
