/* The same firmware prints the same on segsim's Cortex-M cores as on QEMU's. */
#include "tests/frontends/stm32/build.h"

/* Each of these boards has its code at 0, where an STM32 has its flash too, and RAM at 20000000h.
 */
static const struct {
    const char *family, *machine;
    unsigned boot_address; /* an alias of 0 */
} cores[] = {{"F0", "microbit", 0},
             {"F1", "mps2-an385", 0},
             {"F4", "mps2-an386", 0},
             {"U5", "mps2-an505", 0x10000000}};

/* `proof` is something that QEMU must have printed, so that two empty runs cannot agree. */
static void compare(const char *source, const char *proof)
{
    for (size_t i = 0; i < COUNT_OF(cores); i++) {
        build(cores[i].family, text_of(FIRMWARE "/%s -Wl,--defsym=flash_origin=0", source));
        run("arm-none-eabi-objcopy -O binary f.elf f.bin && timeout 60 qemu-system-arm -M %s "
            "-device loader,file=f.bin,addr=%u -nodefaults -display none -nic none "
            "-chardev file,id=console,path=qemu.txt "
            "-semihosting-config enable=on,userspace=on,chardev=console",
            cores[i].machine, cores[i].boot_address);
        assert_contains(run("cat qemu.txt"), proof);
        assert_string_equal(run("tail -n 1 qemu.txt"), ">end");
        shell("segsim stm32 f.elf --mcu stm32%s --chip pca8561a </dev/null 2>&1 >out.txt",
              cores[i].family);
        const struct outcome difference = shell("grep '^>' out.txt | diff qemu.txt -");
        if (difference.status)
            fail_msg("%s, where < is QEMU:\n%s", cores[i].machine, difference.out);
    }
}

TEST(exceptions_agree_with_qemu)
{
    compare("exceptions.c", "a_higher_one_preempts: ( ipsr=00000010");
}

TEST(faults_agree_with_qemu)
{
    compare("faults.c", "svc_under_primask: ( ipsr=00000003");
}

RUN_TESTS(T(exceptions_agree_with_qemu), T(faults_agree_with_qemu))
