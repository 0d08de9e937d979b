/* No shortcut of the board's changes a report or a dump, by as much as a byte. */
#include "tests/kit/random_traffic.h"

/* Legal and not, and on both sides of the speed at which an answer meets the next change of SDA. */
static const char *const speeds[] = {"400kHz", "100kHz", "10kHz",  "401kHz", "30Hz",
                                     "330Hz",  "850kHz", "900kHz", "399kHz"};

/* What makes a byte unlike the last: other speeds, reads, strangers, and edges from outside. */
static const char *random_i2c_action(const struct rig *rig)
{
    const char *address = rig->write + strlen("i2c write ");
    switch (random_below(7)) {
    case 0:
    case 1:
        return text_of("i2c speed %s\n", speeds[random_below(COUNT_OF(speeds))]);
    case 2:
        return text_of("i2c write %s %02X read 3\n", address, random_below(8));
    case 3:
        return text_of("i2c write 48 00 %02X 00 00\n i2c write 48 00 read 2\n", random_below(256));
    case 4:
        return text_of("i2c write %02X 00\n", random_below(128));
    case 5:
        return text_of(BANG_START "%s", bang(&"011100001"[random_below(9)]));
    default:
        return text_of("pin %s 0\n wait %uns\n pin scl 1\n pin sda 1\n",
                       random_below(2) ? "scl" : "sda", random_below(300));
    }
}

/* On both sides of the limits of each part. */
static const char *const spi_speeds[] = {"1MHz",   "2MHz", "2.5MHz", "2.6MHz",
                                         "4.3MHz", "5MHz", "10kHz"};

static void write_random_scenario(unsigned seed, unsigned longest_ms)
{
    const struct rig *rig = rig_for(seed);
    const bool is_i2c = text_after(rig->write, "i2c") != NULL;
    struct text scenario = {0};
    text_add(&scenario, "%s%s", is_i2c ? "device 48\n" : "", rig->board);
    for (unsigned step = 0; step < 30; step++) {
        if (is_i2c && random_below(2))
            text_add(&scenario, "%s", random_i2c_action(rig));
        if (text_after(rig->write, "spi") && random_below(4) == 0)
            text_add(&scenario, "spi speed %s\n", spi_speeds[random_below(COUNT_OF(spi_speeds))]);
        text_add(&scenario, "%s", random_action(rig));
        if (random_below(3))
            text_add(&scenario, "wait %lldns\n", (long long)random_pause_ns(longest_ms));
    }
    write_file("t.scn", text_chars(&scenario));
    text_free(&scenario);
}

static void run_into(const char *folder, const char *flags)
{
    run("mkdir -p %s && cd %s && segsim run ../t.scn --log --json r.json %s >out.txt 2>&1", folder,
        folder, flags);
}

TEST(reports_logs_and_dumps_are_the_same_with_and_without_skipping)
{
    for (unsigned seed = 0; seed < 33; seed++) {
        write_random_scenario(seed, 2500);
        const char *flags =
            text_of("--vcd w.vcd %s %s", seed % 3 ? "" : "--vcd-internals --history",
                    seed % 5 == 2 ? "--timescale 1us" : "");
        run_into("skipped", flags);
        run_into("stepped", text_of("%s --no-skip", flags));
        run("diff -r skipped stepped >&2");
    }
}

/* With waits long enough for whole blinks to be skipped. */
TEST(so_are_those_of_a_run_with_no_dump)
{
    for (unsigned seed = 100; seed < 144; seed++) {
        write_random_scenario(seed, 120000);
        run_into("bare", "");
        run_into("bare-stepped", "--no-skip");
        run("diff -r bare bare-stepped >&2");
    }
}

/*
 * The value of every signal at the start, and then each change, of the times from $1 to $2. The
 * decoded bytes are left out: a span cannot know the byte in which it ends.
 */
static const char cut_dump[] =
    "awk -v from=$1 -v to=$2 '\n"
    "function flush(  id) {\n"
    "    for (id in value) if (value[id] != told[id]) print (t < from ? from : t), id, value[id]\n"
    "    for (id in value) told[id] = value[id]\n"
    "    delete value\n"
    "}\n"
    "$5 ~ /_byte[0-7]$/ {decoded[$4]}\n"
    "/^[$]/ || substr($0, 2) in decoded {next}\n"
    "/^#/ {new = substr($0, 2); if (new + 0 > from) flush(); if (new + 0 >= to) exit; t = new + 0\n"
    "      next}\n"
    "/^r/ {value[$2] = $1; next}\n"
    "{value[substr($0, 2)] = substr($0, 1, 1)}' OFMT=%.0f CONVFMT=%.0f $3 | sort\n";

TEST(a_span_holds_just_what_the_whole_dump_has_there)
{
    write_file("cut.sh", cut_dump);
    for (unsigned seed = 200; seed < 222; seed++) {
        write_random_scenario(seed, 500);
        run("echo 'wait 2s' >>t.scn");
        const unsigned from_ns = random_below(900000000);
        const unsigned to_ns = from_ns + 1 + random_below(900000000);
        run_into("whole", "--vcd w.vcd --no-skip");
        run_into("span", text_of("--vcd w.vcd --vcd-from %uns --vcd-to %uns", from_ns, to_ns));
        run("for d in whole span; do sh cut.sh %u %u $d/w.vcd >$d/w.txt; done; test -s span/w.txt "
            "&& "
            "diff whole/w.txt span/w.txt >&2 && diff whole/r.json span/r.json >&2",
            from_ns, to_ns);
        assert_string_equal(run("grep '^#' span/w.vcd | sed -n '1p;$p' | xargs"),
                            text_of("#%u #%u", from_ns, to_ns));
    }
}

static int always(void *context)
{
    (void)context;
    return 1;
}

TEST(an_interrupted_wait_leaves_no_time_in_the_dump_that_has_not_come)
{
    play(TEST_SCENARIO);
    assert_int_equal(segsim_attach_dump(board, "cut.vcd"), SEGSIM_OK);
    segsim_set_cancel(board, always, NULL);
    segsim_advance(board, SECONDS(100000));
    const int64_t stopped_ns = segsim_now(board);
    assert_true(stopped_ns < SECONDS(1000));
    assert_int_equal(segsim_finish(board), SEGSIM_OK);
    run("grep '^#' cut.vcd | tr -d '#' | sort -c -n -u");
    assert_string_equal(run("grep '^#' cut.vcd | tail -n 1"),
                        text_of("#%lld", (long long)stopped_ns));
}

RUN_TESTS(T(reports_logs_and_dumps_are_the_same_with_and_without_skipping),
          T(so_are_those_of_a_run_with_no_dump), T(a_span_holds_just_what_the_whole_dump_has_there),
          T(an_interrupted_wait_leaves_no_time_in_the_dump_that_has_not_come))
