#include "frontends/report/console.h"

#include <stdlib.h>
#include <string.h>

enum {
    CHARACTER_ROWS = 5,
    CHARACTER_COLUMNS = 9,
    MAX_DOTS_ACROSS = 256,
};

/* Which stroke each place of a character shows; 1 and 2 are G1 and G2, and a to d A1 to D2. */
static const char *const pattern[CHARACTER_ROWS] = {
    " aa^bb ' ", "FH J KB: ", " 11+22   ", "EL M NC: ", " cc_dd . ",
};

static bool speaks_utf8(void)
{
    static const char *const variables[] = {"LC_ALL", "LC_CTYPE", "LANG"};
    for (size_t i = 0; i < COUNT_OF(variables); i++) {
        const char *locale = getenv(variables[i]);
        if (locale && *locale)
            return text_ends_with(locale, "UTF-8") || text_ends_with(locale, "utf8");
    }
    return false;
}

static const char *stroke_sign(char place, unsigned lit, bool utf8)
{
    enum {
        TOP = 1U << SEGSIM_STROKE_A1 | 1U << SEGSIM_STROKE_A2,
        BOTTOM = 1U << SEGSIM_STROKE_D1 | 1U << SEGSIM_STROKE_D2,
    };
    static const char order[] = "ABCDEF12HJKLMN.:'abcd";
    static const char *const signs[2][SEGSIM_STROKE_D2 + 1] = {
        {"-", "|", "|",  "-", "|", "|", "-", "-", "\\", "|", "/",
         "/", "|", "\\", "o", "o", "'", "-", "-", "-",  "-"},
        {"━", "┃", "┃", "━", "┃", "┃", "━", "━", "╲", "┃", "╱",
         "╱", "┃", "╲", "▪", "▪", "'", "━", "━", "━", "━"},
    };
    lit |= (bit(lit, SEGSIM_STROKE_A) ? TOP : 0U) | (bit(lit, SEGSIM_STROKE_D) ? BOTTOM : 0U);
    /* The middle of a bar needs both its halves. */
    const unsigned halves = place == '^'   ? TOP
                            : place == '_' ? BOTTOM
                            : place == '+' ? SEGSIM_STROKES_G
                                           : 0;
    if (halves)
        return (lit & halves) == halves ? signs[utf8][SEGSIM_STROKE_G1] : " ";
    const char *found = strchr(order, place);
    return found && bit(lit, (unsigned)(found - order)) ? signs[utf8][found - order] : " ";
}

static const char *dot_sign(bool lit)
{
    return speaks_utf8() ? (lit ? "■ " : "· ") : lit ? "# " : ". ";
}

static bool is_lit(segsim_board *board, int element)
{
    return segsim_element_uint(board, element, SEGSIM_ELEMENT_IS_LIT);
}

static void add_character_row(struct text *text, segsim_board *board, size_t character,
                              unsigned row)
{
    const unsigned columns = segsim_character_uint(board, character, SEGSIM_CHARACTER_COLUMNS);
    const char *dots[MAX_DOTS_ACROSS + 1] = {0};
    unsigned lit = 0;
    for (size_t i = 0; i < segsim_element_count(board); i++) {
        const int element = segsim_element(board, i);
        if (segsim_element_character(board, element) != (int)character)
            continue;
        if (segsim_element_number(board, element, SEGSIM_ELEMENT_ROW) == row)
            dots[segsim_element_uint(board, element, SEGSIM_ELEMENT_COLUMN) % MAX_DOTS_ACROSS] =
                dot_sign(is_lit(board, element));
        else if (is_lit(board, element))
            lit |= segsim_element_uint(board, element, SEGSIM_ELEMENT_STROKES);
    }
    for (unsigned column = 0; columns && column <= columns && column <= MAX_DOTS_ACROSS; column++)
        text_add(text, "%s", dots[column] ? dots[column] : "  ");
    for (unsigned column = 0; !columns && column < CHARACTER_COLUMNS; column++)
        text_add(text, "%s",
                 row < CHARACTER_ROWS ? stroke_sign(pattern[row][column], lit, speaks_utf8())
                                      : " ");
}

static void print_row(FILE *stream, struct text *text)
{
    while (text->length > 0 && text->chars[text->length - 1] == ' ')
        text->chars[--text->length] = '\0';
    fprintf(stream, "%s%s\n", text->length ? "  " : "", text_chars(text));
    text_clear(text);
}

static void print_line(FILE *stream, segsim_board *board, unsigned line)
{
    struct text text = {0};
    for (unsigned row = 0, rows = 1; row < rows; row++) {
        for (size_t i = 0; i < segsim_character_count(board); i++) {
            const unsigned dots = segsim_character_uint(board, i, SEGSIM_CHARACTER_ROWS);
            const unsigned height = dots ? dots : CHARACTER_ROWS;
            if (segsim_character_uint(board, i, SEGSIM_CHARACTER_LINE) != line)
                continue;
            rows = height > rows ? height : rows;
            add_character_row(&text, board, i, row);
        }
        print_row(stream, &text);
    }
    fputc('\n', stream);
    text_free(&text);
}

static void print_grid(FILE *stream, segsim_board *board, size_t chip)
{
    const unsigned columns = segsim_chip_uint(board, chip, SEGSIM_CHIP_RAM_COLUMNS);
    struct text text = {0};
    text_add(&text, "%-4s ", "SEG");
    for (unsigned seg = 0; seg < columns; seg += 4)
        text_add(&text, "%-8u", seg);
    if (segsim_chip_count(board) > 1)
        fprintf(stream, "  %s\n", segsim_chip_string(board, chip, SEGSIM_CHIP_NAME));
    print_row(stream, &text);
    for (unsigned com = 0; com < segsim_chip_uint(board, chip, SEGSIM_CHIP_MUX); com++) {
        text_add(&text, "COM%u ", com);
        for (unsigned seg = 0; seg < columns; seg++) {
            const int element = segsim_element_at(board, chip, com, seg);
            text_add(&text, "%s",
                     segsim_element_uint(board, element, SEGSIM_ELEMENT_IS_DRIVEN)
                         ? dot_sign(is_lit(board, element))
                         : "  ");
        }
        print_row(stream, &text);
    }
    fputc('\n', stream);
    text_free(&text);
}

static void print_words(FILE *stream, segsim_board *board)
{
    struct text text = {0};
    if (segsim_glass_uint(board, SEGSIM_GLASS_HAS_TEXT)) {
        text_add_quoted(&text, segsim_text(board));
        fprintf(stream, "text: %s\n", text_chars(&text));
    }
    text_clear(&text);
    for (size_t i = 0; i < segsim_element_count(board); i++) {
        const int element = segsim_element(board, i);
        if (segsim_element_character(board, element) < 0 && is_lit(board, element))
            text_add(&text, " %s", segsim_element_name(board, element));
    }
    if (text.length)
        fprintf(stream, "icons:%s\n", text.chars);
    text_free(&text);
}

void terminal_panel_print(FILE *stream, segsim_board *board)
{
    const bool is_grid = segsim_glass_uint(board, SEGSIM_GLASS_IS_GRID);
    fputc('\n', stream);
    for (size_t i = 0; is_grid && i < segsim_chip_count(board); i++)
        print_grid(stream, board, i);
    for (unsigned line = 0; line < segsim_glass_uint(board, SEGSIM_GLASS_LINE_COUNT); line++)
        print_line(stream, board, line);
    if (!is_grid)
        print_words(stream, board);
}
