/* Every host guards its user's files, and words its verdict, in the same way. */
#include "tests/hosts/hosts.h"

#define CHIP "--chip pca8561a "

static void assert_refused(enum host host, const char *options, const char *message)
{
    const struct outcome outcome = run_on(host, options);
    assert_int_equal(outcome.status, 2);
    assert_contains(outcome.err, message);
}

TEST(no_output_replaces_an_input_or_another_output)
{
    write_file("my.glass", "SEG0\nCOM0 A\n");
    run("ln -sf my.glass link.vcd; cp my.glass glass.kept");
    for (enum host host = 0; host < HOST_COUNT; host++) {
        load_script(host, "");
        run("cp %s kept", program_of(host));
        assert_refused(host, text_of(CHIP "--vcd %s", program_of(host)), "is an input of this run");
        assert_refused(host, CHIP "--glass my.glass --vcd link.vcd", "is an input of this run");
        assert_refused(host, CHIP "--vcd both --png ./both", "is also the file of --vcd");
        run("cmp %s kept && cmp my.glass glass.kept && test ! -e both", program_of(host));
    }
}

TEST(a_script_keeps_the_modules_that_it_imports)
{
    write_file("f.py", "import driver\n");
    write_file("driver.py", "# mine\n");
    assert_refused(PYTHON, CHIP "--vcd driver.py", "is an input of this run");
    assert_string_equal(run("cat driver.py"), "# mine");
}

TEST(a_run_that_cannot_be_finished_keeps_the_earlier_dump)
{
    for (enum host host = 0; host < HOST_COUNT; host++) {
        load_script(host, "");
        write_file("out.vcd", "earlier");
        assert_status(host, CHIP "--vcd out.vcd --png /dev/full", 2);
        assert_string_equal(run("cat out.vcd; find . -name '*.part'"), "earlier");
        assert_status(host, CHIP "--vcd out.vcd --expect 'on COM0/SEG0'", 1);
        assert_contains(run("cat out.vcd"), "$enddefinitions");
    }
    write_file("f.py", "import no_such_module\n");
    write_file("out.vcd", "earlier");
    assert_status(PYTHON, CHIP "--vcd out.vcd", 2);
    assert_string_equal(run("cat out.vcd"), "earlier");
}

TEST(the_span_of_a_dump_is_checked)
{
    for (enum host host = 0; host < HOST_COUNT; host++) {
        load_script(host, "");
        assert_refused(host, CHIP "--vcd-from 1s",
                       "--vcd-from applies to a dump, so it needs --vcd");
        assert_refused(host, CHIP "--vcd a.vcd --vcd-from 2s --vcd-to 2s", "later than --vcd-from");
        assert_refused(host, CHIP "--vcd a.vcd --vcd-from 1s --for 1s", "earlier than --for");
    }
}

TEST(the_verdict_counts_and_judges_alike)
{
    for (enum host host = 0; host < HOST_COUNT; host++) {
        load_script(host, "4L");
        const char *options =
            CHIP "--wire rst=${P}4 --expect 'pin rst 0' --expect 'pin rst 1' 2>&1";
        const struct outcome outcome = run_on(host, options);
        assert_int_equal(outcome.status, 1);
        assert_contains(outcome.out, "--expect:2: failed: ");
        assert_contains(outcome.out, ": FAILED; 1 of 2 expectations met, ");
        assert_contains(outcome.out, " simulated\n");
    }
}

RUN_TESTS(T(no_output_replaces_an_input_or_another_output),
          T(a_script_keeps_the_modules_that_it_imports),
          T(a_run_that_cannot_be_finished_keeps_the_earlier_dump), T(the_span_of_a_dump_is_checked),
          T(the_verdict_counts_and_judges_alike))
