/* Unwinds and describes places all over an ELF file for an AVR or an STM32. */
#include "frontends/mcu/cpu.h"
#include "tests/fuzz/fuzz.h"

#include <elf.h>

enum {
    MAX_FUNCTIONS = 16,
    PLACES_PER_FUNCTION = 8
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const bool is_arm =
        size > sizeof(Elf32_Ehdr) && data[offsetof(Elf32_Ehdr, e_machine)] == EM_ARM;
    const struct cpu_settings settings = {.path = fuzz_file(data, size),
                                          .mcu = is_arm ? "stm32f030" : "atmega328p",
                                          .source_reader = &dwarf_reader};
    struct error error = {0};
    struct cpu *cpu =
        cpu_load(is_arm ? &stm32_model : &avr_model, &settings, (struct cpu_host){0}, &error);
    if (!cpu) {
        fuzz_require_message(error.text);
        return 0;
    }
    uint32_t last = 0;
    uint32_t begun = 0;
    for (size_t i = 0; i < cpu->symbols.count && i < MAX_FUNCTIONS; i++) {
        const struct symbol *function = &cpu->symbols.at[i];
        for (uint64_t part = 0; part < PLACES_PER_FUNCTION; part++) {
            const uint32_t pc =
                (uint32_t)(function->address + function->size * part / PLACES_PER_FUNCTION);
            /* The stack is in an STM32's flash, whose words the input chooses. */
            const struct stack_top top = {pc, is_arm ? last : pc % 0x900, last, last};
            const uint32_t origin = locator_mark(cpu->locator, top);
            struct text text = {0};
            begun = locator_continue(cpu->locator, origin, begun);
            locator_describe(cpu->locator, begun, NULL);
            locator_describe(cpu->locator, origin, NULL);
            locator_add_backtrace(cpu->locator, origin, &text);
            locator_add_callers(cpu->locator, origin, &text);
            text_free(&text);
            last = pc;
        }
    }
    cpu_free(cpu);
    return 0;
}
