/* Random changes to one digit, with the test's own record of the RAM and the supply. */
#ifndef TESTS_SIM_BOARD_RANDOM_DIGIT_H
#define TESTS_SIM_BOARD_RANDOM_DIGIT_H

#include "tests/kit/kit.h"

#define BOARD "chip pca8561a\n glass digit.glass voltage=3.3V\n i2c speed 400kHz\n"
#define ENABLE "i2c write 38 02 01\n"

/* A picture has a bit for each of the strokes A to G. Each COM carries two. */
static const unsigned digits[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F};

struct truth {
    unsigned ram;
    bool is_enabled;
    double vlcd;
};

static inline void write_glass(void)
{
    write_file("digit.glass", "SEG0 SEG1\nCOM0 1A 1B\nCOM1 1C 1D\nCOM2 1E 1F\nCOM3 1G BAT\n");
}

/* 2 V gives an element that is on 1.15 V, which is far below this glass's threshold. */
static inline unsigned picture_of(const struct truth *truth)
{
    return truth->is_enabled && truth->vlcd > 3 ? truth->ram : 0;
}

static inline const char *write_of(unsigned ram)
{
    return text_of("i2c write 38 04 %02X 00 00 %02X 00 00 %02X 00 00 %02X\n", ram & 3, ram >> 2 & 3,
                   ram >> 4 & 3, ram >> 6);
}

static inline const char *random_change(struct truth *truth)
{
    switch (random_below(10)) {
    case 0:
        truth->is_enabled = !truth->is_enabled;
        return text_of("i2c write 38 02 %02X\n", truth->is_enabled);
    case 1:
    case 2:
        truth->vlcd = truth->vlcd > 3 ? 2 : 3.3;
        return text_of("supply vlcd %gV\n", truth->vlcd);
    case 3:
        truth->ram = 0;
        truth->is_enabled = true;
        return "pin rst 0\n wait 20us\n pin rst 1\n wait 1ms\n" ENABLE;
    case 4:
        return text_of("temperature %uC\n", 10 + random_below(30));
    case 5:
        return random_below(2)
                   ? text_of("clock %uHz\n i2c write 38 01 06\n", 1024U << random_below(3))
                   : text_of("i2c write 38 03 %02X\n", random_below(2));
    default:
        truth->ram = digits[random_below(COUNT_OF(digits))];
        return write_of(truth->ram);
    }
}

/* A digit, a wait, and then some changes, at random phases. `before` is a state on the way. */
static inline void make_scenario(struct text *scenario, struct truth *truth, struct truth *before,
                                 unsigned settling_ms)
{
    *truth = (struct truth){digits[random_below(COUNT_OF(digits))], true, 3.3};
    *before = *truth;
    text_clear(scenario);
    text_add(scenario, BOARD "%s" ENABLE "wait %ums\n", write_of(truth->ram), settling_ms);
    for (unsigned left = 1 + random_below(3); left > 0; left--) {
        if (random_below(2))
            *before = *truth;
        text_add(scenario, "wait %uus\n", random_below(20000));
        text_add(scenario, "%s", random_change(truth));
    }
}

#endif
