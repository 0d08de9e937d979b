/* Unmodified Linux programs. */
#include "tests/kit/kit.h"

#define I2C "segsim exec --quiet --chip pca8561a --glass pca8561-ard "
#define SPI "segsim exec --quiet --chip pca8561b --glass pca8561-ard "
#define SHOWS_TEST "--strict --expect 'text TEST' -- "
#define RAM "0x46 0x64 0 0x90 9 0 0x30 6 0 0x18 0x81 0"
#define PYTHON "/usr/bin/python3 -c "
#define PYTHON_RAM "list(bytes.fromhex('" TEST_RAM "'))"

TEST(i2cdetect_finds_each_chip)
{
    assert_string_equal(
        run(I2C "--chip pcf8562,name=b,sa0=1 --chip pca8553,name=c,a1=1 -- i2cdetect -y -q 7 | "
                "cut -c5- | tail -n +2 | tr -d - | xargs"),
        "38 39 3a");
    assert_contains(run(I2C "-- i2cdetect -y 1"), "-- 38 --");
    assert_contains(run(I2C "-- i2cdetect -F 1"), "SMBus Block Write                yes");
}

TEST(i2cset_i2cget_and_i2cdump_share_one_board)
{
    const char *out =
        run(I2C SHOWS_TEST
            "sh -c 'i2cset -y 1 0x38 4 " RAM
            " i && i2cset -y 1 0x38 2 1 && i2cget -y 1 0x38 4 w && i2cdump -y -r 1-15 1 0x38 b'");
    assert_contains(out, "0x6446\n");
    assert_contains(out, "04 01 00 46 64 00 90 09 00 30 06 00 18 81 00");
}

TEST(i2ctransfer_reads_after_a_repeated_start)
{
    assert_string_equal(
        run(I2C "--vcd w.vcd " SHOWS_TEST "i2ctransfer -y 1 w15@0x38 2 1 0 " RAM " w1 7 r2"),
        "0x90 0x09");
    assert_string_equal(
        run("sigrok-cli -I vcd:downsample=500 -i w.vcd -P i2c -A i2c=repeat-start | wc -l"), "2");
}

TEST(smbus2_works_as_it_is)
{
    assert_string_equal(run(I2C SHOWS_TEST PYTHON
                            "\"from smbus2 import *\nwith SMBus(1) as bus:\n"
                            " bus.write_i2c_block_data(0x38, 4, " PYTHON_RAM ")\n"
                            " bus.write_byte_data(0x38, 2, 1)\n m = i2c_msg.read(0x38, 2)\n"
                            " bus.i2c_rdwr(i2c_msg.write(0x38, [4]), m)\n"
                            " print(list(m), bus.read_byte_data(0x38, 7))\""),
                        "[70, 100] 144");
}

TEST(smbus_blocks_and_packet_error_codes_are_the_kernels)
{
    /* The chip knows neither, so counts and codes land in its registers. 7Bh is CRC-8 of 70 07 11.
     */
    assert_string_equal(
        run(I2C "-- " PYTHON "\"import errno, smbus2\nbus = smbus2.SMBus(1)\n"
                "bus.write_block_data(0x38, 4, [7, 1])\nprint(bus.read_block_data(0x38, 4))\n"
                "bus.pec = 1\nbus.write_byte_data(0x38, 7, 0x11)\n"
                "try: bus.read_byte_data(0x38, 7)\nexcept OSError as e: "
                "print(errno.errorcode[e.errno])\n"
                "bus.pec = 0\nprint(hex(bus.read_byte_data(0x38, 8)))\""),
        "[7, 1]\nEBADMSG\n0x7b");
}

TEST(spidev_modes_reach_the_wires)
{
    static const char read_back[] =
        SPI "-- " PYTHON "\"import spidev\ns = spidev.SpiDev(0, 0)\ns.max_speed_hz = 1000000\n"
            "s.%s\ns.writebytes([0x20, 0xC0] if s.lsbfirst else [4, 3])\ns.mode = 0\ns.lsbfirst = "
            "s.threewire = s.cshigh = False\n"
            "print(s.xfer2([0x84, 0])[1])\"";
    assert_string_equal(run(read_back, "mode = 3"), "3");
    assert_string_equal(run(read_back, "lsbfirst = True"), "3");
    assert_string_equal(run(read_back, "threewire = True"), "3");
    assert_string_equal(run(read_back, "cshigh = True"), "0");
}

TEST(python_spidev_works_as_it_is)
{
    assert_string_equal(
        run(SPI SHOWS_TEST PYTHON
            "\"import spidev\ns = spidev.SpiDev()\ns.open(0, 0)\ns.max_speed_hz = 1000000\n"
            "s.writebytes([2, 1])\n"
            "s.xfer2([4] + " PYTHON_RAM ")\nprint(s.xfer2([0x84, 0, 0])[1:], s.max_speed_hz)\""),
        "[70, 100] 1000000");
}

TEST(spi_pipe_works_as_it_is)
{
    run("printf '\\2\\1\\0\\106\\144\\0\\220\\11\\0\\60\\6\\0\\30\\201\\0' | " SPI SHOWS_TEST
        "spi-pipe -d /dev/spidev0.0 -s 1000000 -b 15 -n 1 >/dev/null");
}

TEST(each_spi_chip_has_its_own_device)
{
    assert_string_equal(run(SPI "--chip pca8553,ifs=1,name=b --json - -- sh -c \"printf '\\2\\1' "
                                ">/dev/spidev0.1\" | jq -c '[.chips[].enabled]'"),
                        "[false,true]");
    assert_contains(shell("segsim exec --chip pca8561b -- cat /dev/spidev0.1").err,
                    "No such file or directory");
    assert_contains(shell("segsim exec --chip pca8561b -- i2cdetect -y 1").err,
                    "the board has no chip on I2C");
}

TEST(a_c_program_gets_the_kernels_results_from_many_threads)
{
    run("cc -O2 -D_GNU_SOURCE -D_FORTIFY_SOURCE=2 -pthread $SOURCE/tests/programs/kernel_client.c "
        "-o client");
    assert_string_equal(
        run(I2C
            "--chip pca8561b,name=b --chip pcf8562,name=c,sa0=1 --expect 'text TEST' -- ./client"),
        "write 15\nread 2\nabsent address ENXIO\nrefused byte EREMOTEIO\n"
        "wide address EINVAL\ntwo messages 2\n"
        "43 messages EINVAL\nunknown ioctl ENOTTY\nread-only EBADF\nfwrite 2\n"
        "long SPI message EMSGSIZE\nthreads' wrong reads 0");
}

TEST(every_way_of_naming_a_device_leads_to_the_board)
{
    run("ln -s /dev/i2c-3 link");
    assert_string_equal(
        run(I2C "-- " PYTHON "\"import os, smbus2\n"
                "paths = ['link', '//dev/./i2c-1', os.path.relpath('/dev/i2c-22')]\n"
                "print([smbus2.SMBus(p).read_i2c_block_data(0x38, 1, 1) for p in paths])\""),
        "[[4], [4], [4]]");
    run(I2C "-- sh -c 'test -c /dev/i2c-1 && test -w /dev/i2c-1 && cd /dev && exec 3<>i2c-1'");
}

TEST(a_static_program_is_refused_with_the_reason)
{
    run("echo 'int main(void) { return 0; }' | cc -static -xc - -o static && "
        "printf '#!./static\\n' >script && chmod +x script");
    refused("static: the program is statically linked", I2C "-- ./static");
    refused("statically linked", I2C "-- ./script");
    refused("no such program", I2C "-- absent-program");
}

TEST(a_child_with_an_empty_environment_still_has_the_board)
{
    assert_string_equal(run(I2C "-- env -i /usr/sbin/i2cget -y 1 0x38 1"), "0x04");
}

TEST(output_and_a_failing_status_pass_through)
{
    const struct outcome outcome =
        shell("echo in | " I2C "--json r.json -- sh -c 'cat; echo err >&2; exit 7'");
    assert_int_equal(outcome.status, 7);
    assert_string_equal(outcome.out, "in\n");
    assert_contains(outcome.err, "err\n");
    assert_string_equal(run("jq .passed r.json"), "false");
    assert_string_equal(run("grep -c crash r.json || true"), "0");
    assert_int_equal(shell(I2C "--json r.json --junit r.xml -- sh -c 'kill -USR1 $$'").status,
                     128 + 10);
    assert_contains(run("jq -r '.findings[] | select(.id == \"crash\").message' r.json"),
                    "ended by a signal");
    assert_contains(run("cat r.xml"), "crash");
    assert_string_equal(run(I2C "-- echo '$(x) *' --log"), "$(x) * --log");
}

TEST(time_between_transfers_follows_the_wall_clock)
{
    run(I2C "--vcd w.vcd -- sh -c 'i2cset -y 1 0x38 4 0; sleep 0.4; i2cset -y 1 0x38 4 0'");
    assert_true(
        number_from(run("awk '/^#/ {t = substr($1, 2)} /^0!$/ {if (p && t - p > g) g = t - p; "
                        "p = t} END {print g}' w.vcd")) >= 0.399e9);
}

TEST(a_scenario_runs_beside_the_program)
{
    write_file("t.scn", "chip pcf8562\n glass lcd-s401c52tr\n wait end\n"
                        "expect text 8562\n expect no-findings\n");
    run("segsim exec --scenario t.scn -- i2ctransfer -y 1 w6@0x38 0xCD 0 0xFE 0xB6 0xBE 0xDA");
}

TEST(for_ends_a_program_that_would_go_on)
{
    assert_string_equal(run(I2C "--for 300ms --json - -- sleep 1000 | jq .time_s"), "0.3");
}

TEST(ctrl_c_ends_it_with_valid_outputs_and_no_temporary_files)
{
    assert_int_equal(
        shell("mkdir tmp; set -m; TMPDIR=$PWD/tmp " I2C
              "--vcd i.vcd --json i.json -- sh -c 'i2cset -y 1 0x38 2 1; "
              "stat -c %%a tmp/* >ready; exec sleep 1000' & until test -s ready; do sleep 0.01; "
              "done; kill -INT -$!; wait $!")
            .status,
        130);
    assert_string_equal(
        run("vcd2fst i.vcd i.fst >&2 && jq -c '[.interrupted, .chips[0].enabled]' i.json; "
            "cat ready; ls -A tmp"),
        "[true,true]\n700");
}

RUN_TESTS(T(i2cdetect_finds_each_chip), T(i2cset_i2cget_and_i2cdump_share_one_board),
          T(i2ctransfer_reads_after_a_repeated_start), T(smbus2_works_as_it_is),
          T(smbus_blocks_and_packet_error_codes_are_the_kernels), T(spidev_modes_reach_the_wires),
          T(python_spidev_works_as_it_is), T(spi_pipe_works_as_it_is),
          T(each_spi_chip_has_its_own_device),
          T(a_c_program_gets_the_kernels_results_from_many_threads),
          T(every_way_of_naming_a_device_leads_to_the_board),
          T(a_static_program_is_refused_with_the_reason),
          T(a_child_with_an_empty_environment_still_has_the_board),
          T(output_and_a_failing_status_pass_through),
          T(time_between_transfers_follows_the_wall_clock), T(a_scenario_runs_beside_the_program),
          T(for_ends_a_program_that_would_go_on),
          T(ctrl_c_ends_it_with_valid_outputs_and_no_temporary_files))
