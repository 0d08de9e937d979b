/* The parts of Holtek and Rohm under `segsim exec`. */
#include "tests/frontends/linux/gpiod.h"

#define HT1621                                                                                     \
    "segsim exec --chip ht1621 --glass $SOURCE/examples/ht1621.glass --strict --expect 'text 1' "

/* Each call takes 2 us at least, and the spare ones are its delays. */
TEST(a_program_bit_bangs_an_ht1621_and_reads_it_back)
{
    write_file("bang.py",
               "from gpio_lines import request\n"
               "cs, wr, rd, data = (request(line, level=1) for line in (8, 11, 9, 10))\n"
               "for bits in ['101' '000000' '0110' + '0000' * 11,\n"
               "             '100' '001010010' '000000010' '000000110', '110' '000000']:\n"
               "    cs.set(1); cs.set(0)\n"
               "    for bit in bits:\n"
               "        wr.set(0); data.set(int(bit)); wr.set(1); wr.set(1)\n"
               "data.release(); data = request(10)\n"
               "for _ in range(4):\n"
               "    rd.set(0); data.get(); data.get(); data.get()\n"
               "    rd.set(1); data.get(); data.get()\n"
               "    print(data.get(), end='')\n"
               "cs.set(1)\n");
    assert_string_equal(
        run(HT1621 "--wire cs=GPIO8,wr=GPIO11,rd=GPIO9,data=GPIO10 -- " GPIO_PYTHON "bang.py"),
        "0110");
}

TEST(spidev_drives_an_ht1621_in_modes_0_and_3_only)
{
    write_file("spi.py",
               "import spidev, sys\n"
               "spi = spidev.SpiDev(0, 0)\n"
               "spi.max_speed_hz, spi.mode = 100000, int(sys.argv[1])\n"
               "for data in [0xA0, 0x30] + [0] * 6, [0x85, 0x20], [0x80, 0x20], [0x80, 0x60]:\n"
               "    spi.xfer2(data)\n");
    for (int mode = 0; mode < 4; mode++)
        assert_int_equal(shell(HT1621 "-- /usr/bin/python3 spi.py %d", mode).status,
                         mode == 1 || mode == 2);
}

TEST(the_usual_tools_drive_a_bu9796a_and_a_bu9795a)
{
    run("segsim exec --chip bu9796a --glass $SOURCE/examples/bu9796a.glass --strict --expect 'text "
        "HELO' "
        "-- i2ctransfer -y 1 w5@0x3E 0x48 0xF5 0x85 0x97 0x67");
    for (int inhb = 0; inhb < 2; inhb++)
        run("segsim exec --chip bu9795a --wire inhb=GPIO4 --expect '%s' -- sh -c '" GPIO
            "set 0 4=%d; "
            "printf \"\\352\\310\\376\" | spi-pipe -d /dev/spidev0.0 -s 1000000 -b 3 -n 1'",
            inhb ? "on COM3/SEG34" : "lit none", inhb);
}

/* The HT1622 allows WR pulses of 125 us at most. */
TEST(the_pauses_of_the_host_computer_do_not_fail_an_ht1622)
{
    write_file("slow.py", "import time\n"
                          "from gpio_lines import request\n"
                          "cs, wr, data = (request(line, level=1) for line in (8, 11, 10))\n"
                          "cs.set(0)\n"
                          "for bit in '100' '000000010':\n"
                          "    wr.set(0); data.set(int(bit)); time.sleep(0.002)\n"
                          "    wr.set(1); time.sleep(0.002)\n"
                          "cs.set(1)\n");
    const char *said =
        shell("segsim exec --chip ht1622 --wire cs=GPIO8,wr=GPIO11,data=GPIO10 -- " GPIO_PYTHON
              "slow.py")
            .err;
    assert_contains(said, "note: WR high time t_CLK");
    assert_lacks(said, "warning: WR");
}

RUN_TESTS(T(the_pauses_of_the_host_computer_do_not_fail_an_ht1622),
          T(a_program_bit_bangs_an_ht1621_and_reads_it_back),
          T(spidev_drives_an_ht1621_in_modes_0_and_3_only),
          T(the_usual_tools_drive_a_bu9796a_and_a_bu9795a))
