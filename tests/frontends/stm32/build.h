/* Builds STM32 firmware of tests/firmware/stm32/ into f.elf. */
#ifndef TESTS_FRONTENDS_STM32_BUILD_H
#define TESTS_FRONTENDS_STM32_BUILD_H

#include "tests/kit/kit.h"

#define FIRMWARE "$SOURCE/tests/firmware/stm32"

/* `family` is as "F4". */
static inline void build(const char *family, const char *arguments)
{
    const char *cpu = family[1] == '0'   ? "m0"
                      : family[1] == '1' ? "m3"
                      : *family == 'U'   ? "m33 -mfloat-abi=hard"
                                         : "m4 -mfloat-abi=hard";
    run("arm-none-eabi-gcc -mcpu=cortex-%s -D%s -Os -ffreestanding -nostdlib -I" FIRMWARE
        " " FIRMWARE "/start.c %s -T" FIRMWARE "/flash.ld -lgcc -o f.elf",
        cpu, family, arguments);
}

/* Runs a snippet of C, with `handlers` before main() and `body` in it. Both streams are in `out`.
 */
static inline struct outcome run_snippet(const char *family, const char *handlers, const char *body,
                                         const char *options)
{
    write_file("f.c", text_of("#include \"chip.h\"\n%s\nint main(void) { %s; return 0; }\n",
                              handlers, body));
    build(family, "f.c");
    return shell("segsim stm32 f.elf --mcu stm32%s --chip pca8561a %s 2>&1 </dev/null", family,
                 options);
}

#endif
