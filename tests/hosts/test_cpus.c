/* Both CPUs in one program, behind the one interface, and as their commands show them. */
#include "frontends/mcu/firmware.h"
#include "tests/hosts/hosts.h"

#include <stdlib.h>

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

/* As an owner without flags, signals or streams does it. Pin 4 is wired to RST. */
static void rig_open(struct rig *rig, enum host host)
{
    static const char *const chips[] = {"pca8561a", NULL};
    static const char *const wires[][2] = {{"rst=PD4"}, {"rst=PB4"}};
    static const char *const checks[] = {"pin rst 0", NULL};
    struct error error = {0};
    const struct cpu_settings settings = {"f.elf", host == STM32 ? "stm32f4" : NULL, 0};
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
        const struct outcome outcome = run_on(host, "--scenario t.scn");
        assert_int_equal(outcome.status, 1);
        assert_contains(outcome.err, " in main(), with SP at 0x");
        assert_contains(outcome.err, "the crash ended the run");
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

RUN_TESTS(T(two_sessions_are_stepped_side_by_side),
          T(a_step_is_one_instruction_on_registers_and_memory),
          T(a_crash_ends_the_run_and_is_named_as_its_cause),
          T(standard_output_has_only_what_the_firmware_prints),
          T(a_block_that_segsim_lacks_is_not_modelled))
