/* The STM32 behind the interface of frontends/mcu/cpu.h. */
#include "frontends/common/board_error.h"
#include "frontends/mcu/diagnosis.h"
#include "frontends/stm32/assembly.h"
#include "frontends/stm32/cortex_m/thumb_frames.h"
#include "frontends/stm32/debug.h"
#include "frontends/stm32/diagnosis/diagnosis.h"
#include "frontends/stm32/peripherals/gpio/routes.h"
#include "frontends/stm32/peripherals/lcd/lcd.h"

#include <stdlib.h>

#define USUAL_HSE MEGAHERTZ(8)
#define FIRST_EXC_RETURN UINT32_C(0xFFFFFF80)

static struct stm32_machine *machine_of(const struct cpu *cpu)
{
    return (struct stm32_machine *)cpu;
}

static void list_family(const struct stm32_family *family,
                        void (*row)(const char *name, const char *summary))
{
    static const char *const cores[] = {"M0", "M0+", "M3", "M4", "M33"};
    char summary[80];
    snprintf(summary, sizeof summary, "Cortex-%s, up to %u MHz; or any order code in this family",
             cores[family->cortex], family->max_hertz / MEGAHERTZ(1));
    row(family->name, summary);
}

static void list_parts(void (*row)(const char *name, const char *summary))
{
    for (size_t i = 0; i < stm32_family_count; i++)
        list_family(stm32_families[i], row);
    list_family(&gd32f103, row);
}

static bool load(struct cpu *cpu, const struct cpu_settings *settings, struct error *error)
{
    struct stm32_machine *machine = machine_of(cpu);
    struct soc *soc = machine->arm.core.soc = &machine->soc;
    soc->cpu = cpu;
    soc->hse = settings->hertz ? settings->hertz : USUAL_HSE;
    machine->hse_is_assumed = !settings->hertz;
    return part_find(settings->mcu, &soc->part, error) && assembly_build(soc, error) &&
           stm32_machine_load(machine, settings->path, error);
}

static bool find(const struct cpu *cpu, enum segsim_mcu_part part, const char *name,
                 struct short_text *own_name, struct error *error)
{
    const struct soc *soc = &machine_of(cpu)->soc;
    if (part == SEGSIM_MCU_SERIAL)
        return true;
    if (part == SEGSIM_MCU_REGISTER) {
        const uint32_t address = (uint32_t)strtoul(name, NULL, 16);
        return (address % 4 == 0 && soc_is_register(address)) ||
               FAIL(error, "%sh is no register; they are at multiples of 4 from 40000000h on",
                    name);
    }
    const struct gpio gpio = gpio_parse(name);
    *own_name = gpio_name(gpio);
    return (gpio.port && (size_t)(gpio.port - 'A') < soc->port_count) ||
           FAIL(error, "the %s has no pin '%.40s'; name one as PA4", soc->family->name, name);
}

static bool start(struct cpu *cpu, struct error *error)
{
    struct stm32_machine *machine = machine_of(cpu);
    struct soc *soc = &machine->soc;
    soc->board = cpu->board;
    route_attach_player(soc);
    for (struct register_value stub;
         soc->stub_count < STUB_SLOTS &&
         segsim_stub(soc->board, soc->stub_count, &stub.address, &stub.value) == SEGSIM_OK;)
        soc->stubs[soc->stub_count++] = stub;
    machine->skips = segsim_board_number(soc->board, SEGSIM_BOARD_SKIPS) != 0;
    machine->arm.counting.may_skip = machine->skips;
    soc->i2c_is_wired = gpio_map_drives(&cpu->gpios, SEGSIM_PIN_SCL) ||
                        gpio_map_drives(&cpu->gpios, SEGSIM_PIN_SDA);
    return worked(gpio_map_add_default(&cpu->gpios, SEGSIM_PIN_CE, (struct gpio){'A', 4}, false),
                  cpu->board, error) &&
           lcd_start(soc, error) && arm_cpu_open(&machine->arm, soc, error);
}

static void close_cpu(struct cpu *cpu)
{
    arm_cpu_close(&machine_of(cpu)->arm);
    soc_free(&machine_of(cpu)->soc);
}

static void run(struct cpu *cpu, int64_t until_ns)
{
    stm32_machine_run(machine_of(cpu), until_ns, false);
}

static void step(struct cpu *cpu)
{
    stm32_machine_run(machine_of(cpu), NEVER, true);
}

static enum cpu_state state(struct cpu *cpu)
{
    const struct arm_cpu *arm = &machine_of(cpu)->arm;
    return *cpu->crash.cause     ? CPU_CRASHED
           : arm->has_halted     ? CPU_HALTED
           : arm->state == AWAKE ? CPU_RUNNING
                                 : CPU_ASLEEP;
}

static void take_news(struct cpu *cpu, enum segsim_mcu_news news, int line)
{
    (void)line;
    machine_of(cpu)->inputs_have_changed |= news != SEGSIM_SCENARIO_DUE;
    machine_of(cpu)->soc.must_pause |= news == SEGSIM_SCENARIO_DUE;
}

static bool read_memory(struct cpu *cpu, uint32_t address, uint8_t *byte)
{
    struct soc *soc = &machine_of(cpu)->soc;
    const uint8_t *stored = memory_at(&soc->memory, address, 1);
    if (!stored && !soc_is_register(address))
        return false;
    *byte = stored ? *stored
                   : (uint8_t)soc_extract(soc, address, soc_peek(soc, soc_word_of(soc, address)));
    return true;
}

static bool write_memory(struct cpu *cpu, uint32_t address, uint8_t byte)
{
    uint8_t *ram = memory_ram_at(&machine_of(cpu)->soc.memory, address, 1);
    if (ram)
        *ram = byte;
    return ram != NULL;
}

static void diagnose(struct cpu *cpu)
{
    stm32_diagnose(&machine_of(cpu)->arm);
}

static enum gap_kind describe_gaps(struct cpu *cpu, enum gap_kind least, struct text *text)
{
    route_note_gaps(&machine_of(cpu)->soc);
    return gaps_describe(&machine_of(cpu)->soc.gaps, least, text);
}

static bool conclude(struct cpu *cpu, struct error *error)
{
    const struct stm32_machine *machine = machine_of(cpu);
    const struct soc *soc = &machine->soc;
    const struct short_text fastest = hertz_name(machine->fastest_hertz);
    (void)error;
    if (!has_finding(cpu->board, "overclock") && soc->has_used_hse && machine->hse_is_assumed)
        cpu_note(cpu,
                 "the crystal was taken to be 8 MHz, so the CPU ran at %s; --hse gives another",
                 fastest.text);
    return true;
}

static struct flow follow(const struct cpu *cpu, uint32_t address, struct frame_state *frame)
{
    return thumb_follow(&machine_of(cpu)->soc.memory, address, frame);
}

static int32_t call_bytes(const struct cpu *cpu)
{
    (void)cpu;
    return 0;
}

static uint32_t pushed_address(const struct cpu *cpu, uint32_t sp)
{
    return memory_read(&machine_of(cpu)->soc.memory, sp, 4);
}

static struct stack_top stack_top(const struct cpu *cpu)
{
    return arm_cpu_stack_top(&machine_of(cpu)->arm);
}

static const struct instruction_set instruction_set = {
    follow, call_bytes, pushed_address, stack_top, .handler_returns = FIRST_EXC_RETURN};

const struct cpu_model stm32_model = {
    .name = "stm32",
    .file_kinds = ".elf, .hex or .bin",
    .i2c_name = "I2C controller",
    .size = sizeof(struct stm32_machine),
    .address_digits = 8,
    .min_millihz = HERTZ(1000000),
    .max_millihz = HERTZ(50000000),
    .instruction_set = &instruction_set,
    .list_parts = list_parts,
    .load = load,
    .find = find,
    .start = start,
    .close = close_cpu,
    .run = run,
    .step = step,
    .state = state,
    .take_news = take_news,
    .pc_register = GDB_PC,
    .get_register = stm32_get_register,
    .set_register = stm32_set_register,
    .read_memory = read_memory,
    .write_memory = write_memory,
    .debug = &stm32_debug_model,
    .diagnose = diagnose,
    .describe_gaps = describe_gaps,
    .conclude = conclude,
};
