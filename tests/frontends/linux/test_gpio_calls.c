/* What GPIO calls return under exec. The results are from <linux/gpio.h> and gpiolib-cdev.c. */
#include "tests/kit/kit.h"

/* SDIO joins GPIO10 to GPIO9, so the program can make its own edges. */
static const char *calls(const char *options, const char *group)
{
    run("test -e client || cc -D_GNU_SOURCE $SOURCE/tests/programs/gpio_client.c -o client");
    return run("segsim exec --quiet --wire sdio=GPIO10,miso=GPIO9 %s -- ./client %s", options,
               group);
}

#define CHIP "--chip pca8561b"

TEST(bad_requests_get_the_kernels_errors)
{
    assert_string_equal(
        calls(CHIP, "refusals"),
        "past the end EINVAL\nboth ways EINVAL\nedge of an output EINVAL\n"
        "open-drain input EINVAL\ndrain and source EINVAL\nbias alone EINVAL\ntwo biases EINVAL\n"
        "unknown flag EINVAL\nhardware clock EOPNOTSUPP\ndebounced output EINVAL\npadding EINVAL\n"
        "no lines EINVAL\nunused attribute EINVAL\nall in use 0\nqueue of one EINVAL\nbut no edges "
        "0\n"
        "one line twice EBUSY\n11 attributes EINVAL\nno argument EFAULT\n"
        "close on exec 1\nheld EBUSY\nset an input EPERM\nempty mask EINVAL\n"
        "other version EINVAL\nnot of a chip EINVAL\nwrite lines EBADF\nwrite chip EINVAL\n"
        "held by a copy EBUSY\nfree again 1");
}

/* In flags, 1 is USED, 2 ACTIVE_LOW, 4 INPUT, 8 OUTPUT, and 30h both edges. */

TEST(attributes_drive_and_bias_decide_each_value)
{
    assert_string_equal(calls(CHIP, "values"),
                        "first 5\nthen 6\nmasked 2\n"
                        "GPIO9 '?' 0x7 0\nGPIO9 '' 0x4 0\nGPIO10 '' 0x8 0\n"
                        "open drain lets go 0\nopen source lets go 1\npush-pull 0\n"
                        "as it is 0\nGPIO20 'client' 0xb 0");
}

TEST(edges_wake_poll_select_and_epoll_and_the_oldest_are_dropped)
{
    assert_string_equal(calls(CHIP, "edges"),
                        "ready 0 0 0\nshort EINVAL\nready 1 1 1\n9:rise#1/1\nmonotonic 1\n"
                        "ready 1 1 1\n9:fall#2/2\nready 0 0 0\n"
                        "9:rise#5/5 9:fall#6/6 9:rise#7/7 9:fall#8/8\n20:rise#9/1\n"
                        "9:rise#10/9\nreal time 1\nEINTR\nEAGAIN");
}

TEST(a_debounced_line_hides_what_is_shorter_than_its_period)
{
    write_file("t.scn", "chip pca8561b\n button B GPIO6\n within 600s expect pin GPIO5 1\n"
                        "repeat 3\n pin GPIO6 0\n wait 19ms\n pin GPIO6 z\n wait 1ms\n end\n"
                        "pin GPIO6 0\n wait 21ms\n pin GPIO6 z\n wait 19ms\n"
                        "pin GPIO6 0\n wait 1ms\n pin GPIO6 z\n");
    assert_string_equal(calls("--scenario t.scn", "debounce"),
                        "unsteady 0 0\nGPIO9 'client' 0x35 4000000000\n"
                        "6:fall#1/1\n6:rise#2/2\nmore 0");
}

/* Changes of type 1 are requests, 2 releases, and 3 new settings. */
TEST(a_watch_reports_requests_settings_and_releases)
{
    assert_string_equal(calls(CHIP, "watches"),
                        "watch 0\nagain EBUSY\nother version EPERM\nready 0\nshort EINVAL\n"
                        "1 'client' 0x9\n3 'client' 0x5\n2 '' 0x4\nkept 32\n"
                        "unwatch 0\nagain EBUSY\nready 0");
}

TEST(the_first_version_has_its_own_rules)
{
    assert_string_equal(calls(CHIP, "v1"),
                        "both ways EINVAL\nunknown flag EINVAL\nevents of an output EINVAL\n"
                        "change 104\n1 GPIO10 0x21\nheld EBUSY\nset an input EPERM\n"
                        "read a handle EINVAL\nconfigure 0\nset events EINVAL\nkept 16\n"
                        "first rises 1\nin order 1");
}

RUN_TESTS(T(bad_requests_get_the_kernels_errors), T(attributes_drive_and_bias_decide_each_value),
          T(edges_wake_poll_select_and_epoll_and_the_oldest_are_dropped),
          T(a_debounced_line_hides_what_is_shorter_than_its_period),
          T(a_watch_reports_requests_settings_and_releases), T(the_first_version_has_its_own_rules))
