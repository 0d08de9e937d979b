/*
 * `segsim avr` and `segsim stm32`. This file is built once for each CPU_MODEL, into a program of
 * its own, since that links an emulator under the GPL.
 */
#include "frontends/mcu/firmware.h"
#include "frontends/cli/job.h"
#include "frontends/cli/program.h"
#include "frontends/cli/standard_input.h"

#include <string.h>

struct firmware_job {
    struct job job;
    struct firmware firmware;
    struct standard_input input;
    FILE *serial_output;
};

static void note(void *context, const char *text)
{
    session_note(&((struct firmware_job *)context)->job.session, "%s", text);
}

static void print(void *context, char byte)
{
    FILE *stream = ((struct firmware_job *)context)->serial_output;
    fputc(byte, stream);
    if (byte == '\n')
        fflush(stream);
}

static void feed_input(void *context)
{
    struct firmware_job *self = context;
    standard_input_feed(&self->input, self->job.session.run.board);
}

static bool has_input(const void *context)
{
    return ((const struct firmware_job *)context)->input.kind != INPUT_ENDED;
}

static struct cpu *load(struct firmware_job *self, const struct options *options,
                        struct error *error)
{
    const struct range clock_range = {QUANTITY_FREQUENCY, CPU_MODEL.min_millihz,
                                      CPU_MODEL.max_millihz};
    const char *clock_flag = options->command == COMMAND_AVR ? "--freq" : "--hse";
    int64_t millihz = 0;
    if (options->operand_count != 1)
        return error_set(error, "%s needs one firmware file, %s", CPU_MODEL.name,
                         CPU_MODEL.file_kinds),
               NULL;
    if (!option_quantity(options, clock_flag, clock_range, &millihz, error))
        return NULL;
    const struct cpu_settings settings = {options->operands[0], option(options, "--mcu"),
                                          (uint32_t)(millihz / 1000)};
    return cpu_load(&CPU_MODEL, &settings,
                    (struct cpu_host){self, note, print, feed_input, has_input}, error);
}

/* Standard input is the serial input, unless the scenario gives that, or it has another use. */
static bool prepare(struct firmware_job *self, struct cpu *cpu, const struct options *options,
                    struct error *error)
{
    firmware_join(&self->firmware, cpu, &self->job.session);
    if (!job_open(&self->job, options, option(options, "--scenario"), &self->firmware.mcu, error))
        return false;
    if (!segsim_serial_is_scripted(cpu->board) &&
        !is_standard_input(option(options, "--scenario")) &&
        !is_standard_input(option(options, "--glass")) && !is_standard_input(options->operands[0]))
        standard_input_open(&self->input);
    return cpu_start(cpu, error);
}

static int command_firmware(const struct options *options, struct error *error)
{
    struct firmware_job self = {.serial_output = options_use_stdout(options) ? stderr : stdout};
    struct cpu *cpu = load(&self, options, error);
    const int status = cpu && prepare(&self, cpu, options, error)
                           ? jobs_run(&self.job, 1, &self.firmware.traffic, error)
                           : EXIT_TROUBLE;
    job_close(&self.job);
    cpu_free(cpu);
    return status;
}

static void print_part(const char *name, const char *summary)
{
    printf("  %-17s %s\n", name, summary);
}

int main(int argc, char **argv)
{
    if (argc != 2 || strcmp(argv[1], LIST_MCUS_ARGUMENT) != 0)
        return program_run((enum command)text_find(CPU_MODEL.name, command_names),
                           argv + (argc > 0), command_firmware);
    printf("Microcontrollers for 'segsim %s --mcu NAME':\n", CPU_MODEL.name);
    CPU_MODEL.list_parts(print_part);
    return fflush(stdout) == 0 ? EXIT_PASSED : EXIT_TROUBLE;
}
