/* Which programs exec starts, and which it ends. */
#include "tests/kit/kit.h"

#define EXEC "segsim exec --chip pca8561a "
#define GO_NOTE "-DNOTE='\"Go\"' "
#define IN_GO "is written in Go"

static void build(const char *flags)
{
    run("cc -s %s $SOURCE/tests/programs/go_marks.c -o program", flags);
}

TEST(a_go_program_is_refused_however_it_is_linked)
{
    static const char *const kinds[] = {GO_NOTE, GO_NOTE "-static",
                                        "-DBUILD_INFO=", "-DBUILD_INFO= -static"};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        build(kinds[i]);
        const struct outcome outcome = shell(EXEC "-- ./program");
        assert_int_equal(outcome.status, 2);
        assert_contains(outcome.err, "program: the program " IN_GO);
        assert_contains(outcome.err, "cgo");
        assert_lacks(outcome.err, "dynamically");
        assert_string_equal(outcome.out, "");
    }
    refused(IN_GO, "echo '#!./program' >script; chmod +x script; " EXEC "-- ./script");
}

TEST(a_program_that_only_resembles_go_runs)
{
    build("-DNOTE='\"Goo\"' -DBUILD_INFO=const");
    assert_string_equal(run(EXEC "-- ./program"), "started");
    assert_string_equal(run(EXEC "-- env ./program"), "started");
}

TEST(a_child_cannot_start_a_go_program_and_the_run_fails)
{
    static const char *const starters[] = {
        "sh -c './program; true'",
        "sh -c './script; true'",
        "env -i PATH=/absent:$PWD program",
        "/usr/bin/python3 -c 'import os; os.posix_spawn(\"program\", [\"p\"], {})'",
        "/usr/bin/python3 -c 'import os; os.posix_spawnp(\"program\", [\"p\"], {})'",
        "/usr/bin/python3 -c 'import os; os.execve(os.open(\"program\", os.O_PATH), [\"p\"], {})'",
    };
    build(GO_NOTE);
    run("echo '#!./program' >script; chmod +x script");
    for (size_t i = 0; i < COUNT_OF(starters); i++) {
        const struct outcome outcome = shell("PATH=$PATH: " EXEC "--quiet -- %s", starters[i]);
        assert_int_not_equal(outcome.status, 0);
        assert_contains(outcome.err, "was not started: it " IN_GO);
        assert_string_equal(outcome.out, "");
    }
    assert_int_equal(shell(EXEC "--json r.json -- sh -c './program; true'").status, 1);
    assert_contains(run("jq -r '.findings[] | select(.id == \"crash\").message' r.json"), IN_GO);
}

TEST(a_static_helper_runs_with_a_note)
{
    build("-static");
    const struct outcome outcome = shell(EXEC "-- sh -c './program; true'");
    assert_int_equal(outcome.status, 0);
    assert_string_equal(outcome.out, "started\n");
    assert_contains(outcome.err, "note: ./program is statically linked");
    assert_lacks(shell(EXEC "-- sh -c '/bin/true; true'").err, "real devices");
}

TEST(a_child_keeps_its_own_preloads_beside_the_library)
{
    assert_string_equal(run(EXEC "-- env -i LD_PRELOAD=libm.so.6 /bin/sh -c "
                                 "'echo ${LD_PRELOAD%%%%:*}; /usr/sbin/i2cget -y 1 0x38 1'"),
                        "libm.so.6\n0x04");
}

TEST(a_leftover_process_is_ended_whatever_its_name_and_the_converter_is_not)
{
    run("mkdir bin; cp /bin/sleep bin/vcd2fst");
    const struct outcome outcome =
        shell(EXEC "--vcd w.fst -- sh -c 'bin/vcd2fst 100 & echo $! >pid; "
                   "until grep -q vcd2fst /proc/$!/comm; do :; done'");
    assert_int_equal(outcome.status, 0);
    assert_contains(outcome.err, "ending the processes that the program left behind");
    run("! test -e /proc/$(cat pid)");
    assert_contains(run("fst2vcd w.fst | grep enddefinitions"), "$end");
    assert_lacks(shell(EXEC "--vcd w.fst -- true").err, "left behind");
}

RUN_TESTS(T(a_go_program_is_refused_however_it_is_linked), T(a_program_that_only_resembles_go_runs),
          T(a_child_cannot_start_a_go_program_and_the_run_fails),
          T(a_static_helper_runs_with_a_note), T(a_child_keeps_its_own_preloads_beside_the_library),
          T(a_leftover_process_is_ended_whatever_its_name_and_the_converter_is_not))
