cmake_minimum_required(VERSION 3.21)
project(lcd-driver LANGUAGES C)

if(NOT TARGET segsim::segsim)
    find_package(segsim 1.0 REQUIRED)
endif()
find_package(PkgConfig REQUIRED)
pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

add_executable(test-lcd test_lcd.c lcd.c hal_on_segsim.c)
target_link_libraries(test-lcd PRIVATE segsim::segsim PkgConfig::CMOCKA)

enable_testing()
add_test(NAME examples/hal COMMAND test-lcd)
