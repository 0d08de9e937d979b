/*
 * simavr alone, at its fastest settings, as the yardstick for segsim avr. Usage: bare-simavr ELF
 * SECONDS
 */
#include <avr_uart.h>
#include <sim_avr.h>
#include <sim_elf.h>
#include <stdlib.h>

static void do_not_pace(avr_t *avr, avr_cycle_count_t cycles)
{
    (void)avr, (void)cycles;
}

int main(int argc, char **argv)
{
    static elf_firmware_t firmware;
    uint32_t uart_flags = 0;
    avr_t *avr = avr_make_mcu_by_name("atmega328p");
    if (argc != 3 || elf_read_firmware(argv[1], &firmware) != 0)
        return 2;
    avr_init(avr);
    firmware.frequency = 16000000;
    avr_load_firmware(avr, &firmware);
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &uart_flags);
    avr->sleep = do_not_pace;
    avr->run_cycle_limit = 1000;
    const avr_cycle_count_t end = strtoull(argv[2], NULL, 10) * avr->frequency;
    while (avr->cycle < end && avr->state <= cpu_Sleeping)
        avr->run(avr);
    return avr->cycle < end;
}
