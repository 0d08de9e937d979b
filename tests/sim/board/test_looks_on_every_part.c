/*
 * No look sees a stale picture, on any family or cascade, after any command, reset, supply or
 * clock. A look straight after a change is checked against what the glass shows in the seconds
 * after it.
 */
#include "tests/kit/random_traffic.h"

#define SEEDS 150

/* "lit COM0/SEG1 COM2/SEG3", as a caller is told now. */
static void read_picture(struct text *picture)
{
    text_clear(picture);
    text_add(picture, "lit");
    for (size_t i = 0; i < segsim_element_count(board); i++) {
        const int element = segsim_element(board, i);
        if (segsim_element_uint(board, element, SEGSIM_ELEMENT_IS_ON_GLASS) &&
            segsim_element_uint(board, element, SEGSIM_ELEMENT_IS_LIT))
            text_add(picture, " %s", segsim_element_string(board, element, SEGSIM_ELEMENT_PINS));
    }
    text_add(picture, "%s", picture->length > strlen("lit") ? "" : " none");
}

static void assert_history_ends_with_the_picture(void)
{
    const size_t count = segsim_history_count(board);
    for (size_t i = 0; i < segsim_element_count(board); i++) {
        const int element = segsim_element(board, i);
        if (segsim_element_uint(board, element, SEGSIM_ELEMENT_IS_ON_GLASS))
            assert_int_equal(count && segsim_history_is_lit(board, count - 1, element),
                             segsim_element_uint(board, element, SEGSIM_ELEMENT_IS_LIT));
    }
}

/* Reads the picture that the glass comes to. False if it goes on changing, as in a blink. */
static bool read_lasting_picture(struct text *picture)
{
    segsim_settle(board);
    segsim_keep_history(board, 100, NULL, NULL);
    segsim_advance(board, SECONDS(5));
    read_picture(picture);
    assert_history_ends_with_the_picture();
    return segsim_history_count(board) <= 1;
}

static bool is_accepted(const struct text *start, const char *span, const struct text *picture)
{
    struct text scenario = {0};
    text_add(&scenario, "%s%s expect %s\n", start->chars, span, picture->chars);
    const bool accepted = !*failures_of(scenario.chars) && !strstr(findings(), "warning too-early");
    text_free(&scenario);
    return accepted;
}

static void make_start(unsigned seed, struct text *start, struct text *old)
{
    const struct rig *rig = rig_for(seed);
    text_clear(start);
    text_add(start, "%s\n", rig->board);
    for (unsigned left = 2 + random_below(12); left > 0; left--)
        text_add(start, "%s\n", random_action(rig));
    text_add(start, "%s %s\n wait %uus\n", rig->write, rig->on, 200000 + random_below(50000));
    play("%s", start->chars);
    read_picture(old);
    /* Nobody can tell from single edges of a clock whether they will go on. */
    const char *action = random_action(rig);
    text_add(start, "%s\n", strstr(action, "pin clk") ? "" : action);
}

TEST(a_look_after_a_change_gives_the_picture_that_the_glass_comes_to)
{
    static const char *const spans[] = {"", "for 2ms", "within 2ms", "within 1s"};
    struct text start = {0};
    struct text old = {0};
    struct text first = {0};
    struct text last = {0};
    unsigned changes = 0;
    for (unsigned seed = 0; seed < SEEDS; seed++) {
        make_start(seed, &start, &old);
        play("%s", start.chars);
        board->has_waited = false; /* the waits in an action are the delays of a driver */
        read_picture(&first);
        if (!read_lasting_picture(&last))
            continue;
        const bool stays = strcmp(old.chars, last.chars) == 0;
        changes += !stays;
        if (strcmp(first.chars, last.chars) != 0)
            fail_msg("seed %u gave a stale picture:\n%s", seed, start.chars);
        if (!stays && is_accepted(&start, spans[random_below(COUNT_OF(spans))], &old))
            fail_msg("seed %u accepted the old picture:\n%s", seed, start.chars);
        if (!is_accepted(&start, "within 5s", &last))
            fail_msg("seed %u refused the new picture:\n%s", seed, start.chars);
    }
    assert_true(changes > SEEDS / 10);
    text_free(&start);
    text_free(&old);
    text_free(&first);
    text_free(&last);
}

RUN_TESTS(T(a_look_after_a_change_gives_the_picture_that_the_glass_comes_to))
