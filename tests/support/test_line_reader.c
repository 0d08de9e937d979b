#include "support/line_reader.h"
#include "tests/kit/kit.h"

/* The lines of what a command prints, joined by '|'; or the error. */
static const char *lines_of(const char *command)
{
    struct error error;
    struct text joined = {0};
    char *line = NULL;
    run("(%s) >input", command);
    FILE *file = file_open("input", &error);
    struct line_reader *reader = line_reader_new(source_of_file(file), "input", 1 << 22, &error);
    bool good = true;
    while ((good = line_reader_next(reader, &line, &error)) && line)
        text_add(&joined, "%s|", line);
    const char *result = text_of("%s", good ? text_chars(&joined) : error.text);
    line_reader_free(reader);
    file_close(file);
    text_free(&joined);
    return result;
}

TEST(any_line_ending_ends_a_line)
{
    assert_string_equal(lines_of("printf 'a\\nb\\r\\nc\\r\\rd'"), "a|b|c||d|");
    assert_string_equal(lines_of("true"), "");
}

TEST(a_character_or_a_crlf_may_straddle_two_chunks)
{
    for (unsigned pad = 32764; pad < 32770; pad++) {
        const char *expected = text_of("%s😀|b|", repeated("a", pad));
        assert_string_equal(lines_of(text_of("printf '%%s😀\\r\\nb' %s | iconv -f UTF-8 -t UTF-16",
                                             repeated("a", pad))),
                            expected);
    }
}

TEST(what_only_looks_like_ascii_becomes_it)
{
    assert_string_equal(lines_of("printf '\\xEF\\xBB\\xBF“a”\\xC2\\xA0−1\\x1A'"), "\"a\" -1 |");
    assert_string_equal(lines_of("printf '25\\xB0C \\x93x\\x94'"), "25°C \"x\"|");
}

TEST(what_is_not_text_is_refused_with_its_line)
{
    assert_contains(lines_of("printf 'one\\ntwo\\0'"),
                    "input:2: this is not a text file: it holds the byte 00h");
    assert_contains(lines_of("printf 'PK\\3\\4abc'"), "save a workbook as CSV");
    assert_contains(lines_of("printf 'a\\x81'"),
                    "input:1: this is not text in UTF-8, UTF-16 or Windows-1252");
    assert_contains(lines_of("printf '\\xFF\\xFEa\\0b'"), "not valid UTF-16LE");
    assert_contains(lines_of("head -c 5000000 <(yes)"), "larger than the limit of 4 MiB");
}

RUN_TESTS(T(any_line_ending_ends_a_line), T(a_character_or_a_crlf_may_straddle_two_chunks),
          T(what_only_looks_like_ascii_becomes_it), T(what_is_not_text_is_refused_with_its_line))
