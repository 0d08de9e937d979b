/* Makers' spellings and letterings, and what the user is told of them. */
#include "tests/sim/glass/lighting.h"

#define TURNED "A1 B1 C1 D1 E1 F1 G1 A2 B2 C2 D2 E2 F2 G2 "
#define A_TO_N "1A 1B 1C 1D 1E 1F 1G 1H 1I 1J 1K 1L 1M 1N "
#define A_TO_P "1A 1B 1C 1D 1E 1F 1G 1H 1J 1K 1L 1M 1N 1P "
#define A_TO_U "1A 1B 1C 1D 1E 1F 1G 1H 1K 1M 1N 1P 1R 1S 1T 1U "

/* The labels, those lit, the text, and a part of the notes; NULL if there must be none. */
static void check(const char *const cases[][4], size_t count)
{
    for (size_t i = 0; i < count; i++) {
        assert_string_equal(text_with("", cases[i][0], cases[i][1]), cases[i][2]);
        assert_true(segsim_shows_exactly(board, cases[i][2]) || !*cases[i][2] ||
                    *cases[i][2] == '?');
        if (cases[i][3])
            assert_contains(glass_notes(), cases[i][3]);
        else
            assert_string_equal(glass_notes(), "");
    }
}

TEST(other_spellings_are_strokes_and_the_guess_gets_a_note)
{
    static const char *const cases[][4] = {
        {DIGIT_1 DIGIT_2 "DP1 COL1", "1B 1C DP1 2A 2B 2C", "1.7",
         "made.glass:17: DP1 is read as the point"},
        {DIGIT_1 DIGIT_2 "DP1 COL1", "1B 1C COL1 2A 2B 2C", "1:7", "COL1 is read as the colon"},
        {TURNED "P1 T1", "B1 C1 P1 T1 A2 B2 C2", "1.7", "A1, B1, C1"},
        {TURNED "L1 L2 M1", "B1 C1 L1 M1 L2", "1", "L1, L2, M1 are read as icons"},
        {"1-a 1-b 1-c 1-d 1-e 1-f 1-g 1-dp", "1-b 1-c 1-dp", "1.", "strokes of characters"},
        {"D1_A D1_B D1_C D1_D D1_E D1_F D1_G", "D1_A D1_B D1_C", "7", "strokes of characters"},
        {"A B C D E F G DP", "A B C DP", "7.", "DP is read as the point"},
        {DIGIT_1 DIGIT_2 "1H 2H", "1B 1C 1H 2B 2C", "1.1", "1H, 2H are read as the point"},
        {DIGIT_1 "1P", "1B 1C 1P", "1.", "1P is read as the point"},
        {DIGIT_2 "1BC", "1BC 2A 2B 2C", "17", "1BC is read as several strokes"},
        {DIGIT_2 "1B/1C DP1", "1B/1C DP1 2A 2B 2C", "1.7", "1B/1C is read as several"},
        {DIGIT_2 "1ADEG 1B 1C", "1ADEG 1B 2A 2B 2C", "27", "1ADEG is read as several"},
    };
    check(cases, COUNT_OF(cases));
    text_with("", TURNED "P1", "A1 P1");
    play_on("expect lit A1 P1\n");
}

TEST(a_label_that_makes_no_character_stays_an_icon)
{
    static const char *const cases[][4] = {
        {"A1 B1 C1 P1", "A1 B1 C1 P1", "", "A1, B1, C1, P1 are read as icons"},
        {DIGIT_1 "A1 G1", "1B 1C A1 G1", "1", "A1, G1 are read as icons"},
        {DIGIT_1 "1DP P1", "1B 1C P1", "1", "P1 is read as an icon"},
        {DIGIT_1 "P1 P2 P3", "1B 1C P1", "1", "P1, P2, P3 are read as icons"},
        {DIGIT_1 "T1", "1B 1C T1", "1", "T1 is read as an icon"},
        {DIGIT_2 "2DEG 2B/BAT DP", "2B 2C 2DEG DP", "1", "2DEG, 2B/BAT, DP are read as icons"},
        {DIGIT_1 "1DP BAT S1 S2 T1 X1 CO2 5V", "1B 1C S1 T1", "1", NULL},
    };
    check(cases, COUNT_OF(cases));
    assert_string_equal(text_with("icons = P1", DIGIT_1 "P1", "1B 1C P1"), "1");
    assert_string_equal(glass_notes(), "");
    assert_string_equal(text_with("lines = 2", DIGIT_2 "1BC", "1BC 2A 2B 2C"), "7");
}

TEST(letterings_are_told_apart_by_their_letters)
{
    static const char *const cases[][4] = {
        {A_TO_N, "1A 1B 1G 1K 1E 1D", "2", "'strokes = A B C D E F H I J G K N M L'"},
        {A_TO_N, "1E 1F 1J 1N", "V", "lettering"},
        {A_TO_N, "1A 1I 1M", "T", "lettering"},
        {"1A 1B 1C 1D 1E 1F 1G 1H 1J 1K 1M 1N 1P 1Q", "1E 1F 1G 1K 1N", "K", "G M Q P N"},
        {A_TO_U, "1A 1B 1N 1T 1E 1F", "Z", "U P T S R"},
        {A_TO_P, "1A 1J 1M 1P", "T", "1P is read as an icon"},
        {SIXTEEN, "1A1 1A2 1B 1C 1D1 1D2 1E 1F", "0", NULL},
        {SIXTEEN, "1A2 1D2 1J 1M", "[", NULL},
        {SIXTEEN, "1A1 1B 1C 1D1 1D2 1E 1F", "?", NULL},
    };
    check(cases, COUNT_OF(cases));
    assert_false(segsim_shows(board, "0") || segsim_shows(board, "U"));
    assert_string_equal(text_with("strokes = A B C D E F G H J P K N M L", A_TO_P DIGIT_2,
                                  "1H 1M 1P 1K 2B 2C 2F 2G"),
                        "+4");
    assert_string_equal(glass_notes(), "");
}

RUN_TESTS(T(other_spellings_are_strokes_and_the_guess_gets_a_note),
          T(a_label_that_makes_no_character_stays_an_icon),
          T(letterings_are_told_apart_by_their_letters))
