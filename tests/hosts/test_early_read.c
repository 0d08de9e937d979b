/* A chip learns from every host when its data line is read. */
#include "tests/hosts/hosts.h"

#define WIRES "--wire cs=${P}4,wr=${P}5,data=${P}6,rd=${P}7 2>&1"

/* A call takes 5 us, and an HT1621 on 3.3 V is only sure to have sent its bit after 6.67 us. */
TEST(a_script_that_reads_as_rd_falls_is_noted)
{
    for (int waits = 0; waits < 2; waits++) {
        write_file("f.py",
                   text_of("from machine import Pin\n"
                           "from time import sleep_us\n"
                           "cs, wr, data, rd = (Pin(n, Pin.OUT, value=1) for n in range(4, 8))\n"
                           "cs(0)\n"
                           "for bit in '110000000':\n"
                           "    wr(0), data(int(bit)), wr(1)\n"
                           "data.init(Pin.IN)\n"
                           "rd(0), %s data()\n"
                           "sleep_us(9), rd(1), cs(1)\n",
                           waits ? "sleep_us(7)," : ""));
        const struct outcome outcome = run_on(PYTHON, "--chip ht1621 --strict " WIRES);
        assert_int_equal(outcome.status, 0);
        assert_int_equal(strstr(outcome.out, "DATA was read") != NULL, !waits);
    }
}

TEST(a_cpu_must_wait_for_the_data_of_a_tm1621)
{
    for (enum host host = AVR; host <= STM32; host++) {
        for (int waits = 0; waits < 2; waits++) {
            const char *source = text_of("-DWAITS=%d $SOURCE/tests/firmware/early_read.c", waits);
            if (host == AVR)
                run("avr-gcc -mmcu=atmega32u4 -Os %s -o f.elf", source);
            else
                build("F4", source);
            const struct outcome outcome = run_on(host, "--chip tm1621 --strict " WIRES);
            assert_int_equal(outcome.status, !waits);
            assert_int_equal(strstr(outcome.out, "(t_DD)") != NULL, !waits);
        }
    }
}

RUN_TESTS(T(a_script_that_reads_as_rd_falls_is_noted), T(a_cpu_must_wait_for_the_data_of_a_tm1621))
