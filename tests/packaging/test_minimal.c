/* clang builds a clone inside a user's project: the library alone, and then the command too. */
#include "tests/packaging/clone.h"

#define CONFIGURE "cmake -S . -B user -G Ninja -DCMAKE_C_COMPILER=clang "
#define AND_BUILD " >&2 && cmake --build user --parallel $(nproc) >&2"

static void make_project(void)
{
    make_clone();
    write_file("CMakeLists.txt",
               "cmake_minimum_required(VERSION 3.21)\nproject(user C)\nadd_subdirectory(clone)\n"
               "add_executable(host clone/tests/programs/host.c)\n"
               "target_link_libraries(host segsim::static)\n");
}

TEST(add_subdirectory_needs_none_of_the_front_ends_packages)
{
    make_project();
    run("PKG_CONFIG_LIBDIR=/nowhere " CONFIGURE AND_BUILD);
    assert_string_equal(run("user/host"), "TEST 1.905");
}

/* It goes on in the folder of the test above, so that the library is compiled only once. */
TEST(the_command_works_without_pictures_and_cpus)
{
    /* tests/CMakeLists.txt builds these first. */
    static const char *const tests[] = {"frontends-cli-absent", "frontends-cli-commands",
                                        "frontends-cli-list", "released-released"};
    run(CONFIGURE "-DSEGSIM_COMMAND=ON -DSEGSIM_INSTALL=ON -DSEGSIM_PICTURES=OFF -DSEGSIM_AVR=OFF "
                  "-DSEGSIM_STM32=OFF" AND_BUILD);
    for (size_t i = 0; i < COUNT_OF(tests); i++)
        run("test=$BUILD/tests/test-%s; BUILD=$PWD/user/clone INSTRUMENT= $test", tests[i]);
    run("cmake --install user --prefix prefix && prefix/bin/segsim run --chip pca8561a");
    assert_lacks(run("cat prefix/share/doc/*/copyright"), "General Public License");
}

RUN_TESTS(T(add_subdirectory_needs_none_of_the_front_ends_packages),
          T(the_command_works_without_pictures_and_cpus))
