/* Both CPUs in one program, behind the one interface, and as their commands show them. */
#include "frontends/avr/parts/vectors.h"
#include "frontends/mcu/firmware.h"
#include "tests/hosts/hosts.h"

#include <stdlib.h>
#include <string.h>

static const struct cpu_model *const models[] = {[AVR] = &avr_model, [STM32] = &stm32_model};

struct rig {
    struct cpu *cpu;
    struct session session;
    struct firmware firmware;
    struct text printed;
};

static void print(void *rig, char byte)
{
    text_add_bytes(&((struct rig *)rig)->printed, &byte, 1);
}

static unsigned openings; /* of debug information */

static void *count_opening(char *elf, size_t size)
{
    openings++;
    return dwarf_reader.open(elf, size);
}

/* As an owner without flags, signals or streams does it. Pin 4 is wired to RST. */
static void rig_open(struct rig *rig, enum host host)
{
    static const char *const chips[] = {"pca8561a", NULL};
    static const char *const wires[][2] = {{"rst=PD4"}, {"rst=PB4"}};
    static const char *const checks[] = {"pin rst 0", NULL};
    struct error error = {0};
    static struct source_reader reader;
    reader = (struct source_reader){count_opening, dwarf_reader.close, dwarf_reader.find};
    const struct cpu_settings settings = {"f.elf", host == STM32 ? "stm32f4" : NULL, 0, &reader};
    *rig = (struct rig){
        .cpu = cpu_load(models[host], &settings, (struct cpu_host){rig, .print = print}, &error)};
    assert_non_null(rig->cpu);
    firmware_join(&rig->firmware, rig->cpu, &rig->session);
    const struct session_settings board_settings = {.name = "f.elf",
                                                    .chips = {"chips", chips},
                                                    .wires = {"wires", wires[host]},
                                                    .last_checks = checks,
                                                    .celsius = NAN,
                                                    .end_ns = NEVER,
                                                    .has_traffic = true,
                                                    .mcu = &rig->firmware.mcu};
    assert_true(session_open(&rig->session, &board_settings, &error) &&
                cpu_start(rig->cpu, &error) &&
                session_begin(&rig->session, &rig->firmware.traffic, &error));
}

static void rig_close(struct rig *rig)
{
    session_close(&rig->session);
    cpu_free(rig->cpu);
    text_free(&rig->printed);
}

static void rig_open_snippet(struct rig *rig, enum host host, const char *instructions)
{
    write_file(
        "f.c",
        text_of("volatile unsigned char cell = 0;\nint main(void) { __asm volatile(\"%s\"); }",
                instructions));
    if (host == AVR)
        run("avr-gcc -mmcu=atmega32u4 -Os f.c -o f.elf");
    else
        build("F4", "f.c");
    rig_open(rig, host);
}

/* By the toolchain's nm, which gives an AVR's data addresses as GDB has them. */
static uint32_t address_of(enum host host, const char *symbol)
{
    return (uint32_t)strtoul(run("%s f.elf | awk '$3 == \"%s\" { print $1 }'",
                                 host == AVR ? "avr-nm" : "arm-none-eabi-nm", symbol),
                             NULL, 16);
}

static uint32_t pc_of(const struct cpu *cpu)
{
    return cpu->model->get_register(cpu, cpu->model->pc_register);
}

static void step_to(struct cpu *cpu, uint32_t address)
{
    for (unsigned steps = 0; steps < 5000 && (steps == 0 || pc_of(cpu) != address); steps++)
        cpu->model->step(cpu);
    assert_int_equal(pc_of(cpu), address);
}

TEST(two_sessions_are_stepped_side_by_side)
{
    struct rig rigs[2];
    struct error error = {0};
    bool is_over[2] = {false, false};
    for (enum host host = 0; host <= STM32; host++) {
        load_script(host, "P 4L");
        rig_open(&rigs[host], host);
    }
    for (int64_t limit_ns = 0; !is_over[AVR] || !is_over[STM32]; limit_ns += MICROSECONDS(10))
        for (enum host host = 0; host <= STM32; host++) {
            assert_true(is_over[host] ||
                        session_step(&rigs[host].session, limit_ns, &is_over[host], &error));
            assert_true(segsim_now(rigs[host].cpu->board) <= limit_ns + MICROSECONDS(5));
        }
    for (struct rig *rig = rigs; rig < rigs + 2; rig++) {
        assert_true(session_end(&rig->session, &error) &&
                    session_release_traffic(&rig->session, &error) &&
                    session_conclude(&rig->session, 0, &error));
        assert_int_equal(rig->cpu->model->state(rig->cpu), CPU_HALTED);
        assert_string_equal(text_chars(&rig->printed), "hello\n");
        assert_contains(segsim_verdict_string(rig->session.run.verdict, SEGSIM_VERDICT_SUMMARY),
                        "passed; 1 of 1");
        rig_close(rig);
    }
}

TEST(a_step_is_one_instruction_on_registers_and_memory)
{
    static const char *const programs[] = {
        "first: ldi r20, 5\\n second: add r20, r21\\n third: sts cell, r20\\n fourth: rjmp last\\n "
        "nop\\n last: lds r20, cell\\n end: rjmp end",
        "ldr r0, =cell\\n first: movs r4, #5\\n second: adds r4, r5\\n third: strb.w r4, [r0]\\n "
        "fourth: b last\\n nop\\n last: ldrb r4, [r0]\\n end: b end"};
    static const char *const labels[] = {"second", "third", "fourth", "last"};
    for (enum host host = 0; host <= STM32; host++) {
        struct rig rig;
        rig_open_snippet(&rig, host, programs[host]);
        struct cpu *cpu = rig.cpu;
        const unsigned sum = host == AVR ? 20 : 4;
        const uint32_t cell = address_of(host, "cell");
        uint8_t byte = 0;
        step_to(cpu, address_of(host, "first"));
        cpu->model->set_register(cpu, sum + 1, 30);
        for (size_t i = 0; i < COUNT_OF(labels); i++) {
            const int64_t before_ns = segsim_now(cpu->board);
            cpu->model->step(cpu);
            assert_int_equal(pc_of(cpu), address_of(host, labels[i]));
            assert_in_range(segsim_now(cpu->board) - before_ns, 62,
                            250); /* 1 to 4 cycles at 16 MHz */
        }
        assert_true(cpu->model->read_memory(cpu, cell, &byte));
        assert_int_equal(byte, 35);
        assert_true(cpu->model->write_memory(cpu, cell, 77));
        assert_false(cpu->model->write_memory(cpu, address_of(host, "first"), 0));
        assert_false(cpu->model->read_memory(cpu, 0x30000000, &byte));
        cpu->model->step(cpu);
        assert_int_equal(cpu->model->get_register(cpu, sum), 77);
        /* It runs on from wherever the steps, or a debugger, have left it. */
        cpu->model->set_register(cpu, cpu->model->pc_register, address_of(host, "second"));
        cpu->model->run(cpu, segsim_now(cpu->board) + MILLISECONDS(1));
        assert_int_equal(cpu->model->get_register(cpu, sum), 107);
        rig_close(&rig);
    }
}

TEST(a_crash_ends_the_run_and_is_named_as_its_cause)
{
    write_file("t.scn", "chip pca8561a\n wait 1s\n expect lit none\n");
    for (enum host host = 0; host <= STM32; host++) {
        struct rig rig;
        rig_open_snippet(&rig, host, host == AVR ? ".word 0x0001" : "udf #0");
        rig.cpu->model->run(rig.cpu, MILLISECONDS(1));
        assert_int_equal(rig.cpu->model->state(rig.cpu), CPU_CRASHED);
        rig_close(&rig);
        const struct outcome outcome = run_on(host, "--scenario t.scn --json r.json --junit r.xml");
        assert_int_equal(outcome.status, 1);
        assert_contains(outcome.err, " in main(), with SP at 0x");
        assert_contains(outcome.err, "the crash ended the run");
        run("jq -e '.time_s as $t | any(.findings[]; .id == \"crash\" and .time_s == $t) and "
            "any(.failures[]; .message | test(\"the CPU crashed\"))' r.json");
        assert_contains(run("cat r.xml"), "[crash]");
    }
}

TEST(standard_output_has_only_what_the_firmware_prints)
{
    for (enum host host = 0; host <= STM32; host++) {
        load_script(host, "P");
        const struct outcome outcome = run_on(host, "--chip pca8561a --log --history");
        assert_string_equal(outcome.out, "hello\n");
        assert_contains(outcome.err, "f.elf: passed");
    }
}

TEST(a_block_that_segsim_lacks_is_not_modelled)
{
    for (enum host host = 0; host <= STM32; host++) {
        load_script(host, "X");
        assert_status(host, "--chip pca8561a --for 100ms --expect 'finding not-modelled'", 0);
        load_script(host, "4L l");
        assert_status(host, "--chip pca8561a --for 100ms --expect 'finding not-modelled'", 1);
    }
}

/* Each vector that a modelled block can raise must have one of the names that avr-libc gives it. */
static void check_vector_names(const char *listed, const char *summary)
{
    /* avr-libc has these under other names, or not at all. */
    static const char *const aliases[] = {"atmega8l",    "atmega164",   "atmega324",
                                          "atmega328pb", "attiny2313v", NULL};
    static const char *const known_as[] = {"atmega8", "atmega164a", "atmega324a", "atmega328p",
                                           "attiny2313"};
    const int alias = text_find(listed, aliases);
    const char *mcu = alias < 0 ? listed : known_as[alias];
    char *header = strdup(
        run("avr-gcc -mmcu=%s -include avr/io.h -E -dM -xc /dev/null | grep '_vect _VECTOR'", mcu));
    assert_non_null(header);
    (void)summary;
    for (unsigned vector = 1; vector <= 50; vector++) {
        const char *name = text_of("%s", vector_name(mcu, vector).text);
        const bool is_unused = !strstr(header, text_of("_VECTOR(%u)", vector));
        const bool is_unmodelled = strcmp(mcu, "atmega32u4") == 0 && vector > 37;
        /* The ATtiny2313 has only one pin change interrupt, and gives it no number. */
        const bool is_unnumbered = strstr(header, text_of(" PCINT_vect _VECTOR(%u)", vector));
        if (!is_unused && !is_unmodelled && !is_unnumbered &&
            !strcasestr(header, text_of(" %s _VECTOR(%u)", name, vector)))
            fail_msg("vector %u of the %s is not %s", vector, mcu, name);
    }
    free(header);
}

TEST(the_vectors_of_every_avr_have_the_names_of_avr_libc)
{
    assert_string_equal(vector_name("atmega328p", 5).text, "PCINT2_vect");
    assert_string_equal(vector_name("atmega328p", 26).text, "number 26");
    avr_model.list_parts(check_vector_names);
}

static const char *stm32_findings(const char *body, const char *options)
{
    return run_snippet("F4", "", body, text_of("--for 20ms %s", options)).out;
}

#define STM32_STOP "R(0xE000ED10) = 4; __asm(\"wfi\")"

TEST(an_stm32_reports_a_held_bus_and_its_clock)
{
    static const char holds[] = "R(RCC + PORTS) = 2; set_pin(GPIOB, 6, %d); set_mode(GPIOB, 6, "
                                "OUTPUT | OPEN_DRAIN, 0);" STM32_STOP;
    /* 16 MHz / 8 * PLLN / 2 */
    static const char pll[] = "R(RCC + 4) = %d << 6 | 8; R(RCC) |= 1 << 24; R(RCC + 8) = 2";
    assert_contains(stm32_findings(text_of(holds, 0), "--wire scl=PB6,sda=PB7"),
                    "went to sleep with SCL or SDA low");
    assert_lacks(stm32_findings(text_of(holds, 1), "--wire scl=PB6,sda=PB7"), "bus-stuck");
    assert_contains(stm32_findings(text_of(pll, 200), ""), "[overclock]");
    assert_lacks(stm32_findings(text_of(pll, 100), ""), "overclock");
}

TEST(on_an_stm32_bus_setup_is_a_warning_only_if_it_explains_the_silence)
{
    assert_contains(stm32_findings("R(I2C1) = 1", ""), "warning: I2C1 was written while");
    assert_contains(stm32_findings("R(GPIOB) = 1", "--wire scl=PB6,sda=PB7"),
                    "warning: GPIOB was written");
    assert_contains(stm32_findings("R(GPIOA) = 1", "--wire scl=PB6,sda=PB7"),
                    "note: GPIOA was written");
    const char *both = stm32_findings("R(I2C1) = 1; R(0x08000100) = 0", "");
    assert_contains(both, "I2C1 was written while");
    assert_contains(both, "that is flash and stays as it is");
}

TEST(debug_information_is_not_read_for_transfers_that_nothing_names)
{
    struct rig rig;
    run("$SOURCE/tests/firmware/build-sketch.sh waits atmega328p standard -DWAIT=show; "
        "mv waits.elf f.elf");
    openings = 0;
    rig_open(&rig, AVR);
    rig.cpu->model->run(rig.cpu, MILLISECONDS(10));
    assert_true(segsim_board_number(rig.cpu->board, SEGSIM_BOARD_BYTES) > 20);
    assert_int_equal(openings, 0);
    rig_close(&rig);
}

RUN_TESTS(T(debug_information_is_not_read_for_transfers_that_nothing_names),
          T(the_vectors_of_every_avr_have_the_names_of_avr_libc),
          T(an_stm32_reports_a_held_bus_and_its_clock),
          T(on_an_stm32_bus_setup_is_a_warning_only_if_it_explains_the_silence),
          T(two_sessions_are_stepped_side_by_side),
          T(a_step_is_one_instruction_on_registers_and_memory),
          T(a_crash_ends_the_run_and_is_named_as_its_cause),
          T(standard_output_has_only_what_the_firmware_prints),
          T(a_block_that_segsim_lacks_is_not_modelled))
