/* libgpiod, in either of its versions, which differ in their tools and in their Python names. */
#ifndef TESTS_FRONTENDS_LINUX_GPIOD_H
#define TESTS_FRONTENDS_LINUX_GPIOD_H

#include "tests/kit/kit.h"

/* As in GPIO "set 0 17=1", GPIO "get 0 --bias=pull-up 5 6", GPIO "mon 0 5" and GPIO "info 0". */
#define GPIO "$SOURCE/tests/programs/gpio.sh "
/* A Python that can import tests/programs/gpio_lines.py. */
#define GPIO_PYTHON "env PYTHONPATH=$SOURCE/tests/programs /usr/bin/python3 -B "

#endif
