/* Other readings of a glass's table, where segsim had to guess. */
#include "tests/kit/kit.h"

#define DIGIT(n) #n "A " #n "B " #n "C " #n "D " #n "E " #n "F " #n "G "
#define FOUR DIGIT(1) DIGIT(2) DIGIT(3) DIGIT(4)
#define OUTER "1A 1B 1C 1D 1E 1F "

/* A static glass with the labels on SEG0 and up, and those in `lit` switched on. */
static const char *failure_with(const char *setting, const char *labels, const char *lit,
                                const char *text)
{
    struct text header = {0};
    uint8_t bytes[5] = {0};
    unsigned seg = 0;
    for (const char *at = labels; *at; at += strspn(at, " "), seg++) {
        char word[16];
        snprintf(word, sizeof word, " %.*s ", (int)strcspn(at, " "), at);
        at += strcspn(at, " ");
        text_add(&header, " SEG%u", seg);
        bytes[seg / 8] |= (uint8_t)(strstr(lit, word) ? 0x80 >> seg % 8 : 0);
    }
    write_file("t.glass", text_of("%s\n%s\nCOM0 %s\n", setting, text_chars(&header), labels));
    text_free(&header);
    return failures_of(
        text_of("chip pcf8576d\n glass t.glass\n wait 2ms\n i2c write 38 C9 E0 00 %02X %02X "
                "%02X %02X %02X\n wait 200ms\n expect text \"%s\"\n",
                bytes[0], bytes[1], bytes[2], bytes[3], bytes[4], text));
}

#define ONES " 1B 1C 2B 2C 3B 3C 4B 4C "

TEST(the_line_that_settles_a_guess_is_given_and_does)
{
    static const struct {
        const char *labels, *lit, *text, *line;
    } cases[] = {
        {FOUR "COL1", ONES "COL1 ", "11:11", "marks = COL1 as 2COL"},
        {FOUR "COL", ONES "COL ", "11:11", "marks = COL as 2COL"},
        {FOUR "COLON3", ONES "COLON3 ", "11:11", "marks = COLON3 as 2COL"},
        {FOUR DIGIT(5) "COL1 COL2", ONES "5B 5C COL1 COL2 ", "11:11:1",
         "marks = COL1 as 2COL, COL2 as 4COL"},
        {FOUR "P1 P2 P3", ONES "P1 ", "11.11", "marks = P1 as 2DP, P2 as 3DP, P3 as 4DP"},
        {FOUR "DP2 DP3 DP4", ONES "DP4 ", "111.1", "marks = DP2 as 1DP, DP3 as 2DP, DP4 as 3DP"},
        /* An N, which has the diagonal from the upper left to the lower right. */
        {OUTER "1G 1H 1I 1J 1K 1L 1M 1N", " 1B 1C 1E 1F 1H 1N ", "N",
         "strokes = A B C D E F H I J G K L M N"},
        {OUTER "1G1 1G2 1H 1J 1K 1L 1M 1N", " 1B 1C 1E 1F 1H 1L ", "N",
         "strokes = A B C D E F H J K G1 G2 N M L"},
        {OUTER "1G 1H 1J 1K 1L 1M 1N 1P", " 1B 1C 1E 1F 1G 1L ", "N", "strokes = A B C D E F "},
        {"1A1 1A2 1B 1C 1D1 1D2 1E 1F 1G1 1G2 1H 1I 1J 1K 1L 1M", " 1B 1C 1E 1F 1H 1M ", "N",
         "strokes = A1 A2 B C D2 D1 E F H I J G1 G2 K L M"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *failure = failure_with("", cases[i].labels, cases[i].lit, cases[i].text);
        assert_contains(failure, "the firmware may be right");
        assert_contains(failure, text_of("the line '%s", cases[i].line));
        assert_lacks(failure, "segsim encode");
        const char *line = strchr(failure, '\'') + 1;
        line = text_of("%.*s", (int)strcspn(line, "'"), line);
        assert_string_equal(failure_with(line, cases[i].labels, cases[i].lit, cases[i].text), "");
    }
}

TEST(what_the_file_states_or_no_reading_mends_is_not_doubted)
{
    static const char *const cases[][4] = {
        {"", FOUR "1COL", ONES "1COL ", "11:11"},
        {"marks = COL1 as 1COL", FOUR "COL1", ONES "COL1 ", "11:11"},
        {"icons = COL", FOUR "COL", ONES "COL ", "11:11"},
        {"", FOUR "COL1", ONES, "11:11"},
        {"", FOUR "COL1", ONES "COL1 ", "11:17"},
        {"strokes = A B C D E F H I J G K N M L", OUTER "1G 1H 1I 1J 1K 1L 1M 1N",
         " 1B 1C 1E 1F 1H 1N ", "N"},
        {"", OUTER "1G 1H 1I 1J 1K 1L 1M 1N", " 1B 1C 1E 1F 1H ", "N"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *failure = failure_with(cases[i][0], cases[i][1], cases[i][2], cases[i][3]);
        assert_contains(failure, "expected text");
        assert_lacks(failure, "may be right");
    }
}

TEST(a_bad_marks_line_is_refused_with_its_place)
{
    static const char *const cases[][2] = {
        {"COL1", "as in COL1 as 2COL"},
        {"COL1 as 2A", "as in COL1 as 2COL"},
        {"COL9 as 2COL", "'COL9' is not a label"},
        {"COL1 as 2COL, COL1 as 3COL", "listed twice"},
        {"COL1 as 12345678COL", "past the limit"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_file("t.glass", text_of("marks = %s\nS0 S1 S2\nCOM0 1B 1C COL1\n", cases[i][0]));
        const char *error = error_of("chip pcf8576d\n glass t.glass\n");
        assert_contains(error, "t.glass:1: ");
        assert_contains(error, cases[i][1]);
    }
}

RUN_TESTS(T(the_line_that_settles_a_guess_is_given_and_does),
          T(what_the_file_states_or_no_reading_mends_is_not_doubted),
          T(a_bad_marks_line_is_refused_with_its_place))
