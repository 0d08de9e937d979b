/* Loads firmware from an ELF, Intel HEX or raw file, and refuses what could not start. */
#include "frontends/mcu/image/file.h"
#include "frontends/stm32/machine.h"

#include <elf.h>
#include <string.h>

struct loading {
    const struct stm32_part *part;
    struct stm32_memory *memory;
    uint32_t begin, end; /* of what is in the flash */
};

/* The linker pads a segment back to a page boundary, and may put the file's headers there. */
static size_t header_bytes(const uint8_t *bytes, size_t count)
{
    if (count < sizeof(Elf32_Ehdr) || memcmp(bytes, ELFMAG, SELFMAG) != 0)
        return 0;
    size_t at = sizeof(Elf32_Ehdr) +
                get_bytes(bytes + offsetof(Elf32_Ehdr, e_phnum), 2) * sizeof(Elf32_Phdr);
    while (at + 4 <= count && get_bytes(bytes + at, 4) == 0)
        at += 4;
    return at + 4 <= count ? at : count;
}

static bool place(void *context, uint64_t address, const uint8_t *bytes, size_t count,
                  struct error *error)
{
    struct loading *loading = context;
    const uint32_t flash_bytes = loading->part->flash_bytes;
    const size_t skipped = header_bytes(bytes, count);
    address += skipped + (address < flash_bytes ? FLASH_BASE : 0);
    count -= skipped;
    /* A flash programmer writes no RAM, and option bytes change nothing that is modelled. */
    if (count == 0 || memory_ram_at(loading->memory, (uint32_t)address, 1) ||
        address >> 20 == 0x1FF)
        return true;
    uint8_t *to =
        address >> 32 ? NULL : memory_at(loading->memory, (uint32_t)address, (uint32_t)count);
    if (!to)
        return FAIL(
            error,
            "it has data at %08llXh, outside the %u KiB of flash at 08000000h; is --mcu right?",
            (unsigned long long)(address + count - 1), flash_bytes / 1024);
    memcpy(to, bytes + skipped, count);
    if (address - FLASH_BASE < flash_bytes) {
        loading->begin = address < loading->begin ? (uint32_t)address : loading->begin;
        loading->end = address + count > loading->end ? (uint32_t)(address + count) : loading->end;
    }
    return true;
}

static bool check_vectors(const struct loading *loading, struct error *error)
{
    const struct stm32_memory *memory = loading->memory;
    const uint32_t stack = memory_read(memory, loading->begin, 4);
    const uint32_t reset = memory_read(memory, loading->begin + 4, 4);
    if (loading->end < 8 || loading->end - 8 < loading->begin)
        return FAIL(error, "the file holds no program");
    if (!(reset & 1) || stack >> 28 == 0 || stack >> 28 > 2 || reset >= FLASH_BASE + KIB(4096))
        return FAIL(
            error, "it does not begin with an STM32's vector table: SP would be %08Xh and PC %08Xh",
            stack, reset);
    if (!memory_ram_at(memory, (stack & ~3U) - 4, 4))
        return FAIL(error, "its stack is at %08Xh, where no %s has RAM; is --mcu right?", stack,
                    loading->part->family->name);
    /* Reset, NMI and HardFault are in every table. */
    for (uint32_t i = 1; i <= 3 && loading->begin + 4 * i < loading->end; i++) {
        const uint32_t vector = memory_read(memory, loading->begin + 4 * i, 4);
        const uint32_t handler = vector < FLASH_BASE ? vector + FLASH_BASE : vector;
        if ((i == 1 || vector >> 22 == FLASH_BASE >> 22) &&
            (handler >= loading->end || handler < loading->begin))
            return FAIL(
                error,
                "vector %u points to %08Xh, outside the image; the file is cut short, or is a "
                "raw image for another address than 08000000h",
                i, vector);
    }
    return true;
}

bool stm32_machine_load(struct stm32_machine *machine, const char *path, struct error *error)
{
    struct loading loading = {&machine->soc.part, &machine->soc.memory, UINT32_MAX, 0};
    const struct image_sink sink = {.processor = "Arm",
                                    .elf_machine = EM_ARM,
                                    .raw_first_byte = -1,
                                    .raw_address = FLASH_BASE,
                                    .context = &loading,
                                    .place = place,
                                    .symbols = &machine->cpu.symbols};
    if (!image_file_load(path, &sink, error))
        return false;
    /* An application without its boot loader starts from its own vector table. */
    machine->soc.memory.vector_table = loading.begin;
    if (check_vectors(&loading, error))
        return true;
    error_locate(error, path, 0);
    return false;
}
