/* The random changes of tests/sim/board/test_looks.c, with `expect image` as the look. */
#include "tests/sim/board/random_digit.h"

#define SEEDS 32

static void make_references(void)
{
    struct text scenario = {0};
    write_glass();
    text_add(&scenario, BOARD ENABLE "wait end\n screenshot 0.png\n");
    for (size_t i = 0; i < COUNT_OF(digits); i++)
        text_add(&scenario, "%s wait end\n screenshot %u.png\n", write_of(digits[i]), digits[i]);
    write_file("t.scn", text_chars(&scenario));
    run("segsim run t.scn --quiet");
    text_free(&scenario);
}

static bool is_accepted(const char *scenario)
{
    write_file("t.scn", scenario);
    const struct outcome outcome = shell("segsim run t.scn");
    assert_in_range(outcome.status, 0, 1);
    return outcome.status == 0 && !strstr(outcome.err, "[too-early]");
}

/* At this tolerance only the states of the elements decide, whatever the temperature. */
TEST(an_image_is_accepted_only_of_the_last_change)
{
    static const char *const spans[] = {"", "for 4ms", "within 4ms", "within 30ms"};
    struct text scenario = {0};
    unsigned verdicts[2] = {0};
    make_references();
    for (unsigned seed = 0; seed < SEEDS; seed++) {
        struct truth truth;
        struct truth before;
        random_seed(seed);
        make_scenario(&scenario, &truth, &before, 70 + 150 * random_below(4));
        const unsigned span = random_below(COUNT_OF(spans));
        const bool has_time = random_below(4) == 0;
        const unsigned claim = picture_of(has_time && random_below(3) ? &truth : &before);
        text_add(&scenario, "wait %uus\n %s expect image %u.png within 50%%\n",
                 has_time ? 2000000 : random_below(40000), spans[span], claim);
        const bool is_true = claim == picture_of(&truth);
        const bool accepted = is_accepted(text_chars(&scenario));
        if (accepted ? !is_true : is_true && has_time)
            fail_msg("seed %u was %s:\n%s", seed, accepted ? "accepted" : "refused",
                     text_chars(&scenario));
        verdicts[accepted]++;
    }
    assert_true(verdicts[0] > SEEDS / 8 && verdicts[1] > SEEDS / 8);
    text_free(&scenario);
}

RUN_TESTS(T(an_image_is_accepted_only_of_the_last_change))
