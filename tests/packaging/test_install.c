/* segsim as users get it: the release build, installed and packaged outside the checkout. */
#include "tests/packaging/clone.h"

#include <stdlib.h>

#define STRICT "-Wall -Wextra -Wpedantic -Wconversion -Werror "
#define HOST " clone/tests/programs/host.c "

/*
 * Each test may be the first. Naming the component leaves install_manifest.txt alone, which lists
 * the user's own installation.
 */
static void install(void)
{
    static bool done;
    if (done)
        return;
    setenv("PATH", "/usr/bin:/bin:/usr/sbin", 1);
    make_clone();
    run("cd $SOURCE && SEGSIM_PAGE=$PWD/build-web/segsim.html cmake --preset release && "
        "cmake --build build --parallel $(nproc)");
    run("set -e; cmake --install $SOURCE/build --component Unspecified --prefix \"$PWD/prefix\"; "
        "cpack --config $SOURCE/build/CPackConfig.cmake -B \"$PWD/package\"; "
        "dpkg-deb -x package/*.deb root; mv prefix 'moved prefix'; cp -a 'moved prefix' prefix");
    done = true;
}

static const char *const prefixes[] = {"$PWD/'moved prefix'", "$PWD/root/usr"};

TEST(run_avr_and_exec_work_from_the_prefix_and_from_the_package)
{
    install();
    for (size_t i = 0; i < COUNT_OF(prefixes); i++) {
        run("set -e; PATH=%s/bin:$PATH; examples=%s/share/doc/segsim/examples; "
            "segsim run \"$examples\"/climate/climate.scn --png p.png;avr-gcc -mmcu=atmega328p "
            "-DF_CPU=16000000UL -Os \"$examples\"/firmware/clock.c -o clock.elf;segsim avr "
            "clock.elf --chip pca8561a --glass lcd-s401m16kr --for 1.3s --expect 'text "
            "12:01';segsim exec --chip pca8561a --expect 'lit COM0/SEG0' -- i2ctransfer -y 1 "
            "w4@0x38 2 1 0 1",
            prefixes[i], prefixes[i]);
    }
}

TEST(a_sketch_builds_with_the_core_of_the_package)
{
    install();
    run("printf w | XDG_CACHE_HOME=$PWD/cache root/usr/bin/segsim sketch "
        "clone/tests/firmware/sketches/cases.ino --chip pca8561a --strict --expect 'lit "
        "COM0/SEG0'");
    run("grep -qF \"$PWD/root/usr/lib\" cache/segsim/*.record && ! grep -qF \"$SOURCE/\" "
        "cache/segsim/*.record");
    assert_contains(run("dpkg-deb -f package/*.deb Recommends"), "g++");
}

TEST(pkg_config_links_c99_and_cxx_shared_and_static)
{
    static const char *const builds[] = {
        "cc -std=c99 " STRICT HOST "$(pkg-config --cflags --libs segsim)",
        "c++ -std=c++11 " STRICT "-xc++" HOST "$(pkg-config --cflags --libs segsim)",
        "cc -static" HOST "$(pkg-config --static --cflags --libs segsim)",
    };
    install();
    for (size_t i = 0; i < 2 * COUNT_OF(builds); i++)
        assert_string_equal(
            run("lib=$PWD/%s/lib; export PKG_CONFIG_PATH=$lib/pkgconfig; %s -o host && "
                "LD_LIBRARY_PATH=$lib ./host",
                i % 2 ? "root/usr" : "prefix", builds[i / 2]),
            "TEST 1.905");
}

TEST(a_host_program_shows_the_window)
{
    install();
    run("set -e; export PKG_CONFIG_PATH=prefix/lib/pkgconfig LD_LIBRARY_PATH=prefix/lib; "
        "cc -DWINDOW" HOST
        "$(pkg-config --cflags --libs segsim-window) -o host;. clone/tests/kit/screen.sh; "
        "./host & await_title '^segsim: TEST$'; xdotool key q; wait $!");
    assert_string_equal(run("identify -format %%m host.png"), "PNG");
    assert_contains(shell("LD_LIBRARY_PATH=prefix/lib ./host").out, "there is no display");
}

TEST(find_package_builds_the_hal_example)
{
    install();
    assert_contains(run("cmake -S clone/examples/hal -B hal -DCMAKE_PREFIX_PATH=%s && "
                        "cmake --build hal && hal/test-lcd 2>&1",
                        prefixes[0]),
                    "[  PASSED  ] 2 test(s)");
}

TEST(a_clone_has_every_file_of_the_build)
{
    install();
    run("for name in CMakeLists.txt CMakePresets.json LICENSE README.md cmake core frontends "
        "packaging sim support waveforms; do "
        "diff -r -x python $SOURCE/$name clone/$name >&2 || exit; done");
}

TEST(nothing_installed_refers_to_the_checkout_or_its_build)
{
    install();
    assert_string_equal(run("grep -rlF \"$SOURCE/\" prefix root; test $? = 1"), "");
}

TEST(the_libraries_export_only_what_the_headers_declare)
{
    static const char declared[] =
        "shopt -s extglob\n grep -o -h '^SEGSIM_API[^(]*' prefix/include/segsim/%s | grep "
        "-o 'segsim_[a-z0-9_]*$' | sort";
    static const char library[] = "!(picture|window).h";
    static const char exported[] = "nm --defined-only %s | awk 'NF == 3 {print $3}' | sort";
    install();
    assert_string_equal(run(exported, "-D prefix/lib/libsegsim.so"), run(declared, library));
    assert_string_equal(run(exported, "-g prefix/lib/libsegsim.a"), run(declared, library));
    assert_string_equal(run(exported, "-D prefix/lib/libsegsim-window.so"),
                        run(declared, "{picture,window}.h"));
    assert_string_equal(
        run("objdump -p prefix/lib/libsegsim.so | awk '/NEEDED/ {print $2}' | sort | xargs"),
        "libc.so.6 libm.so.6");
    assert_lacks(run("ldd prefix/bin/segsim"), "simavr");
    assert_lacks(run("ldd prefix/bin/segsim"), "cairo");
    assert_lacks(run("ldd prefix/bin/segsim prefix/lib/segsim/segsim-*"), "libxml2");
    assert_contains(run("objdump -p prefix/lib/libsegsim-window.so"), "libsegsim.so.1");
}

TEST(the_package_has_dependencies_a_man_page_and_completion)
{
    static const char complete[] =
        "PATH=$PWD/root/usr/bin:$PATH; "
        ". root/usr/share/bash-completion/completions/segsim; COMP_WORDS=(segsim %s); "
        "COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _segsim; echo \"${COMPREPLY[*]}\"";
    install();
    assert_string_equal(run("dpkg-deb -f package/*.deb Depends | "
                            "grep -oE 'libsimavr|libsdl2|librsvg|fonts-dejavu' | sort | xargs"),
                        "fonts-dejavu librsvg libsdl2 libsimavr");
    const char *manual =
        run("MANWIDTH=200 man --warnings -l root/usr/share/man/man1/segsim.1.gz 2>warnings && "
            "test ! -s warnings");
    assert_contains(manual, "--to-scenario FILE");
    assert_contains(manual, "segsim encode --header");
    assert_contains(manual, "--glass NAME|FILE[,voltage=3V]\n");
    assert_string_equal(run(complete, "re"), "replay");
    assert_string_equal(run(complete, "avr --wi"), "--wire --window");
    assert_string_equal(run(complete, "run --chip pca856"), "pca8561a pca8561b");
}

TEST(the_programs_that_link_gpl_libraries_come_with_their_licences_and_sources)
{
    static const char *const programs[][3] = {{"segsim-avr", "simavr", "3"},
                                              {"segsim-stm32", "unicorn", "2"}};
    static const char source[] =
        "dpkg-query -Wf '${source:Package}%s${source:Version}%s' lib%s-dev";
    install();
    for (size_t i = 0; i < 2 * COUNT_OF(prefixes); i++) {
        const char *const *program = programs[i % 2];
        const char *library = program[1];
        const char *version = program[2];
        const char *in_doc = text_of("cd %s/share/doc/segsim &&", prefixes[i / 2]);
        const char *terms =
            run("%s awk '/^[^ ]/ {is_it = $0 == \"%s\"} is_it' copyright", in_doc, program[0]);
        assert_contains(terms, text_of("/usr/share/common-licenses/GPL-%s", version));
        assert_contains(terms, text_of("apt-get source %s", run(source, "=", "", library)));
        assert_contains(run("%s cat copyright", in_doc), run("cat $SOURCE/LICENSE"));
        assert_contains(run("%s head -n 2 licences/GPL-%s | xargs", in_doc, version),
                        text_of("GNU GENERAL PUBLIC LICENSE Version %s,", version));
        run("%s cmp licences/%s /usr/share/doc/lib%s-dev/copyright", in_doc, library, library);
    }
    assert_string_equal(
        run("dpkg-deb -f package/*.deb Built-Using"),
        text_of("%s, %s", run(source, " (= ", ")", "unicorn"), run(source, " (= ", ")", "simavr")));
    run("cmp root/usr/share/segsim/segsim.html $SOURCE/build-web/segsim.html");
    run("grep -x segsim.html root/usr/share/doc/segsim/copyright");
}

/* ASan needs terabytes of address space, so this is tried on the installed build. */
TEST(the_limits_hold_within_1_gb_of_address_space)
{
    static const char *const cases[][2] = {
        {"yes 'i2c write 38 04 00 11 22 33 44 55 66 77' | segsim run - --chip pca8561a", "limit"},
        {"yes 'expect on COM0/SEG0' | segsim run - --chip pca8561a", "limit"},
        {"yes 'repeat 1' | segsim run - --chip pca8561a", "<stdin>:101: "},
        {"yes $'SEG0\\nCOM0 -' | segsim run --chip pca8561a --glass /dev/stdin", "limit"},
        {"yes '$var wire 1 ! a $end' | segsim replay - --chip pca8561a", "limit"},
        {"segsim avr /dev/zero --chip pca8561a", "/dev/zero"},
    };
    install();
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        refused(cases[i][1], "PATH=$PWD/prefix/bin:$PATH; ulimit -v 1000000; %s", cases[i][0]);
    refused("1.2 GB of address space",
            "printf '\\0\\4\\0\\40\\11\\0\\0\\10\\376\\347' >loop.bin; ulimit -v 1000000; "
            "prefix/bin/segsim stm32 loop.bin --mcu stm32f0 --chip pca8561a");
    run("ulimit -v 1000000; head -n 500000 <(yes 'i2c write 38 04 01') | "
        "prefix/bin/segsim run - --chip pca8561a --png p.png");
}

RUN_TESTS(T(run_avr_and_exec_work_from_the_prefix_and_from_the_package),
          T(a_sketch_builds_with_the_core_of_the_package),
          T(pkg_config_links_c99_and_cxx_shared_and_static), T(a_host_program_shows_the_window),
          T(find_package_builds_the_hal_example), T(a_clone_has_every_file_of_the_build),
          T(nothing_installed_refers_to_the_checkout_or_its_build),
          T(the_libraries_export_only_what_the_headers_declare),
          T(the_package_has_dependencies_a_man_page_and_completion),
          T(the_programs_that_link_gpl_libraries_come_with_their_licences_and_sources),
          T(the_limits_hold_within_1_gb_of_address_space))
