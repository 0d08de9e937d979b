/* What core/ tells a host, seen by a host that has one chip and no board. */
#include "core/i2c_bus.h"
#include "tests/kit/kit.h"

static struct {
    struct observer observer;
    struct chip chip;
    struct i2c_bus bus;
    _Alignas(max_align_t) char decoder[256];
    unsigned raised[FINDING_COUNT];
    struct bus_event events[16];
    size_t event_count;
} host;

static void count_finding(void *context, const struct finding *finding)
{
    (void)context;
    host.raised[finding->id]++;
}

static void keep_event(void *context, const struct bus_event *event)
{
    (void)context;
    assert_true(host.event_count < COUNT_OF(host.events));
    host.events[host.event_count++] = *event;
}

static void pass(int64_t duration_ns)
{
    const int64_t until_ns = host.observer.now_ns + duration_ns;
    while (host.bus.due_ns <= until_ns) {
        assert_true(host.bus.due_ns >= host.observer.now_ns);
        host.observer.now_ns = host.bus.due_ns;
        i2c_bus_run(&host.bus);
    }
    host.observer.now_ns = until_ns;
}

static void power(const char *name)
{
    struct chip_config config = {.part = parts,
                                 .options = {[OPTION_PORE] = 1},
                                 .vdd_uv = MILLIVOLTS(3300),
                                 .vlcd_uv = MILLIVOLTS(3300)};
    while (strcmp(config.part->name, name) != 0)
        config.part++;
    assert_true(config.part->family->state_size <= sizeof host.decoder);
    memset(&host, 0, sizeof host);
    host.observer = (struct observer){.finding = count_finding, .bus_event = keep_event};
    chip_init(&host.chip, &config, host.decoder, &host.observer);
    i2c_bus_init(&host.bus, &host.observer);
    i2c_bus_attach(&host.bus, &host.chip);
    pass(MILLISECONDS(1));
}

static void drive(unsigned line, bool high)
{
    i2c_bus_drive(&host.bus, line, high, host.observer.now_ns);
    pass(MICROSECONDS(2));
}

/* S is a START, P a STOP, and a digit a bit. */
static void send(const char *symbols)
{
    for (; *symbols; symbols++) {
        if (*symbols == ' ')
            continue;
        drive(I2C_SCL, false);
        drive(I2C_SDA, *symbols == '1' || *symbols == 'S');
        drive(I2C_SCL, true);
        if (*symbols == 'S' || *symbols == 'P')
            drive(I2C_SDA, *symbols == 'P');
    }
}

static bool take_flag(bool *flag)
{
    const bool was_set = *flag;
    *flag = false;
    return was_set;
}

TEST(a_chip_flags_each_change_of_its_outputs_or_its_clocking)
{
    bool *changed = &host.observer.outputs_changed;
    power("pcf8562");
    assert_true(take_flag(changed));
    chip_set_supplies(&host.chip, MILLIVOLTS(3300), MILLIVOLTS(5000));
    assert_true(take_flag(changed));
    send("S 01110000 1 01001000 1 P");
    assert_true(take_flag(changed));
    chip_set_clk(&host.chip, true);
    assert_true(take_flag(changed));
    pass(SECONDS(1));
    chip_run(&host.chip);
    assert_true(take_flag(changed));
    chip_follow_sync(&host.chip);
    assert_true(take_flag(changed));
}

TEST(sync_moves_neither_a_chip_that_is_in_step_nor_one_without_the_pin)
{
    static const char *const names[] = {"pcf8562", "pca8536at"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        power(names[i]);
        chip_follow_sync(&host.chip);
        host.observer.outputs_changed = false;
        chip_follow_sync(&host.chip);
        assert_false(host.observer.outputs_changed);
        assert_int_equal(host.chip.scan.syncs, i == 0);
    }
}

TEST(a_chip_flags_a_write_to_its_ram_and_a_reset)
{
    power("pca8561a");
    host.chip.ram_changed = false;
    send("S 01110000 1 00000011 1 00000000 1");
    assert_false(host.chip.ram_changed);
    send("00000001 1 P");
    assert_true(take_flag(&host.chip.ram_changed));
    send("S 01110000 1 00000000 1 00101100 1 P");
    assert_true(host.chip.ram_changed);
}

TEST(a_chip_remembers_that_it_was_addressed)
{
    power("pca8561a");
    send("S 01110010 1 P");
    assert_false(host.chip.history.was_addressed);
    send("S 01110000 1 P");
    assert_true(host.chip.history.was_addressed);
}

static const char *events(void)
{
    static const char *const kinds[] = {[BUS_START] = "start",
                                        [BUS_ADDRESS] = "address",
                                        [BUS_WRITE] = "write",
                                        [BUS_READ] = "read",
                                        [BUS_STOP] = "stop"};
    const char *text = "";
    for (const struct bus_event *event = host.events; event < host.events + host.event_count;
         event++) {
        text = text_of("%s%s%s", text, *text ? ", " : "", kinds[event->kind]);
        if (event->kind == BUS_READ)
            text = text_of("%s %02X/%02X", text, event->byte, event->model_byte);
        else if (event->kind == BUS_ADDRESS || event->kind == BUS_WRITE)
            text = text_of("%s %02X %d/%d", text, event->byte, event->acknowledged,
                           event->model_acknowledged);
    }
    return text;
}

TEST(a_stop_on_a_free_bus_is_no_event)
{
    power("pca8561a");
    send("P P S 01110000 1 P P");
    assert_string_equal(events(), "start, address 70 1/1, stop");
}

TEST(a_recording_is_reported_beside_the_models_answers_and_not_driven)
{
    power("pca8561a");
    i2c_bus_listen(&host.bus, I2C_IDLE);
    send("S 01110000 1 00000001 0 S 01110001 0 11110000 1 S 10100001 0 00000001 1 P");
    assert_string_equal(events(), "start, address 70 0/1, write 01 1/1, start, address 71 1/1, "
                                  "read F0/04, start, address A1 1/0, read 01/FF, stop");
}

TEST(a_stall_is_one_time_out_however_the_lines_are_let_go)
{
    for (unsigned first = I2C_SCL; first <= I2C_SDA; first++) {
        power("pca8536at");
        drive(I2C_SDA, false);
        drive(I2C_SCL, false);
        pass(SECONDS(1));
        drive(first, true);
        pass(SECONDS(1));
        assert_int_equal(host.raised[FINDING_BUS_TIMEOUT], 1);
    }
}

TEST(a_burst_of_pairs_is_noted_once)
{
    power("pca8561a");
    send("S 01110000 1 00000001 1 00000100 1 00000010 1 00000000 1 P S 01110000 1 P");
    assert_int_equal(host.raised[FINDING_ADDRESS_IN_BURST], 1);
}

TEST(supplies_are_checked_once_for_each_change)
{
    power("pca8561a");
    chip_set_supplies(&host.chip, 0, MILLIVOLTS(3300));
    assert_int_equal(chip_due_ns(&host.chip), host.observer.now_ns + 1);
    chip_run(&host.chip);
    assert_int_equal(host.raised[FINDING_SUPPLY_ORDER], 0);
    chip_conclude(&host.chip, false);
    assert_int_equal(host.raised[FINDING_SUPPLY_ORDER], 1);
    chip_conclude(&host.chip, true);
    assert_int_equal(host.raised[FINDING_SUPPLY_ORDER], 1);
}

TEST(a_line_that_has_timed_out_does_not_do_so_again_when_the_other_moves)
{
    power("pca8536at");
    drive(I2C_SDA, false);
    pass(SECONDS(1));
    send("0000");
    assert_int_equal(host.raised[FINDING_BUS_TIMEOUT], 1);
}

TEST(two_edges_at_one_instant_are_both_accepted_without_a_further_edge)
{
    power("pca8561a");
    i2c_bus_drive(&host.bus, I2C_SDA, false, host.observer.now_ns);
    drive(I2C_SCL, false);
    assert_string_equal(events(), "start");
}

TEST(the_end_of_a_run_looks_one_nanosecond_ahead_unless_it_is_final)
{
    for (unsigned i = 0; i < 3; i++) {
        power("pcf8562");
        chip_pull_sync(&host.chip, true);
        pass(MILLISECONDS(25) - (i == 1 ? 1 : 2));
        chip_conclude(&host.chip, i == 2);
        assert_int_equal(host.raised[FINDING_BUS_STUCK], i > 0);
    }
    power("pcf8562");
    chip_conclude(&host.chip, true);
    assert_int_equal(host.raised[FINDING_BUS_STUCK], 0);
}

static int64_t period_after_edge(int64_t wait_ns, bool high)
{
    pass(wait_ns);
    chip_run(&host.chip);
    chip_set_clk(&host.chip, high);
    return host.chip.clk.period_ns;
}

TEST(single_edges_have_a_period_from_the_second_rise_until_they_pause)
{
    power("pca8561a");
    assert_int_equal(period_after_edge(0, true), 0);
    assert_int_equal(period_after_edge(300, false), 0);
    assert_int_equal(period_after_edge(400, true), 700);
    assert_int_equal(period_after_edge(100, false), 700);
    assert_int_equal(period_after_edge(SECONDS(1), true), 0);
    chip_connect_clk(&host.chip, &(struct clock){0, HERTZ(512), 1});
    assert_int_equal(host.chip.clk.period_ns, 0);
}

TEST(a_span_of_0_counts_as_the_time_that_the_host_gives)
{
    const struct limit limit = LIMIT(100, "t", "wait");
    assert_false(limit_is_broken(&(struct observer){.instant_ns = 100}, &limit, 0));
    assert_true(limit_is_broken(&(struct observer){.instant_ns = 99}, &limit, 0));
    assert_true(limit_is_broken(&(struct observer){.instant_ns = 100}, &limit, 1));
}

RUN_TESTS(T(a_chip_flags_each_change_of_its_outputs_or_its_clocking),
          T(sync_moves_neither_a_chip_that_is_in_step_nor_one_without_the_pin),
          T(a_chip_flags_a_write_to_its_ram_and_a_reset), T(a_chip_remembers_that_it_was_addressed),
          T(a_stop_on_a_free_bus_is_no_event),
          T(a_recording_is_reported_beside_the_models_answers_and_not_driven),
          T(a_stall_is_one_time_out_however_the_lines_are_let_go),
          T(a_burst_of_pairs_is_noted_once), T(supplies_are_checked_once_for_each_change),
          T(a_line_that_has_timed_out_does_not_do_so_again_when_the_other_moves),
          T(two_edges_at_one_instant_are_both_accepted_without_a_further_edge),
          T(the_end_of_a_run_looks_one_nanosecond_ahead_unless_it_is_final),
          T(single_edges_have_a_period_from_the_second_rise_until_they_pause),
          T(a_span_of_0_counts_as_the_time_that_the_host_gives))
