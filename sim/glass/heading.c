#include "sim/glass/heading.h"

#include "sim/glass/glass.h"

#include <string.h>

bool cell_is_output(const char *cell, struct output *output)
{
    /* As in "SEG0 (pin 5)". */
    return output_take(&cell, output) &&
           (!*cell || (cell[strspn(cell, " ")] == '(' && text_ends_with(cell, ")")));
}

bool cell_is_number(const char *cell, unsigned *number)
{
    return text_take_number(&cell, number) && !*cell;
}

bool cell_is_unconnected(const char *cell)
{
    static const char *const words[] = {"NC", "N/C", "N.C.", "N.C", "N/A", "/", "—", "——", NULL};
    return cell[strspn(cell, "-")] == '\0' || text_find(cell, words) >= 0;
}

bool cell_is_sole_com(const char *cell)
{
    static const char *const words[] = {"COM", "BP", "COMMON", "BACKPLANE", "SEGMENT", NULL};
    return text_find(cell, words) >= 0;
}

bool heading_split(struct cells *cells, const char *line, char separator, struct error *error)
{
    if (!cells_split(cells, line, separator, error))
        return false;
    for (size_t i = 0; i < cells->count; i++)
        cells->text[i] = markup_strip(cells->text[i]);
    return true;
}

size_t heading_join_outputs(char *line, size_t limit)
{
    size_t count = 0;
    for (char *at = line + strspn(line, " \t"); *at && limit > 0;
         at += strspn(at, " \t"), limit--) {
        const char *end = at;
        struct output output;
        char *gap = at + strcspn(at, " \t");
        if (*gap == ' ' && is_digit(gap[1]) && output_take(&end, &output) && end > gap &&
            (!*end || is_blank(*end))) {
            *gap = '_';
            count++;
        }
        at += strcspn(at, " \t");
    }
    return count;
}

static bool begins_with_any(const char *cell, const char *const *words)
{
    while (*words && !text_after(cell, *words))
        words++;
    return *words != NULL;
}

static bool heads_remarks(const char *cell)
{
    return begins_with_any(cell, (const char *const[]){"note", "remark", "comment", "addr", "descr",
                                                       "register", NULL});
}

static bool heads_pins(const char *cell)
{
    for (const char *word = cell; *word; word += strspn(word, " _")) {
        if (text_after(word, "pin") || text_after(word, "pad"))
            return true;
        word += strcspn(word, " _");
    }
    return text_equal(cell, "No") || text_equal(cell, "No.");
}

static bool any_heads_pins(const struct cells *cells, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (heads_pins(cells->text[i]))
            return true;
    return false;
}

/* A title may mention an output; a header has hardly anything else. */
static bool find_outputs(const struct cells *cells, size_t *first)
{
    struct output output;
    size_t outputs = 0;
    size_t others = 0;
    for (*first = 0; *first < cells->count && !cell_is_output(cells->text[*first], &output);)
        others += *cells->text[(*first)++] != '\0';
    const bool is_com = *first < cells->count && output.is_com;
    others -= others > 0;
    for (size_t i = *first; i < cells->count; i++) {
        if (cell_is_output(cells->text[i], &output) && output.is_com == is_com)
            outputs++;
        else
            others += *cells->text[i] && !heads_remarks(cells->text[i]);
    }
    return outputs > others;
}

static bool names_segs(const char *corner)
{
    return text_equal(corner, "SEG") || text_after(corner, "SEG/") || text_after(corner, "SEG\\") ||
           text_ends_with(corner, "/SEG") || text_ends_with(corner, "\\SEG");
}

static bool find_numbers(const struct cells *cells, size_t *first)
{
    unsigned number = 0;
    for (*first = 0; *first < cells->count && !cell_is_number(cells->text[*first], &number);)
        ++*first;
    for (size_t i = *first; i < cells->count; i++)
        if (*cells->text[i] && !cell_is_number(cells->text[i], &number) &&
            !heads_remarks(cells->text[i]))
            return false;
    return *first > 0 && *first < cells->count &&
           (any_heads_pins(cells, *first) || names_segs(cells->text[*first - 1]));
}

static bool find_sole_com(const struct cells *cells, size_t *first)
{
    size_t end = cells->count;
    while (end > 0 && heads_remarks(cells->text[end - 1]))
        end--;
    if (end == 0 || !cell_is_sole_com(cells->text[end - 1]))
        return false;
    /* Two such tables may stand side by side. */
    for (*first = 0; !cell_is_sole_com(cells->text[*first]);)
        ++*first;
    return *first <= 3;
}

enum header_form header_find(const struct cells *cells, size_t *first)
{
    if (find_outputs(cells, first))
        return HEADER_OUTPUTS;
    if (find_numbers(cells, first))
        return HEADER_NUMBERS;
    return find_sole_com(cells, first) ? HEADER_STATIC : HEADER_NONE;
}

static bool read_heading(const struct header *header, const char *cell, struct heading *heading)
{
    if (header->form == HEADER_NUMBERS) {
        heading->is_pin = header->has_pin_column;
        return cell_is_number(cell, &heading->output.number);
    }
    if (header->form == HEADER_STATIC)
        return heading->output.is_com = cell_is_sole_com(cell);
    return cell_is_output(cell, &heading->output);
}

/* Such a column must be refused and not ignored, or its elements would be lost. */
static bool is_mistyped_output(const char *cell)
{
    return strpbrk(cell, "0123456789") ||
           begins_with_any(cell, (const char *const[]){"SEG", "COM", "BP", NULL});
}

bool header_take(struct header *header, const struct cells *cells, struct error *error)
{
    const size_t first = header->first_column;
    header->column_count = cells->count - first;
    header->has_pin_column = any_heads_pins(cells, first);
    for (size_t i = 0; i < header->column_count; i++) {
        struct column *column = &header->columns[i];
        const char *cell = cells->text[first + i];
        *column = (struct column){.left = cells->left[first + i], .right = cells->right[first + i]};
        const bool named = read_heading(header, cell, &column->heading);
        if (i == 0)
            header->columns_are_coms = column->heading.output.is_com;
        if (named && column->heading.output.is_com == header->columns_are_coms)
            column->kind = COLUMN_ELEMENTS;
        else if (heads_remarks(cell))
            column->kind = COLUMN_REMARKS;
        else if (is_mistyped_output(cell))
            return FAIL(error, "'%.40s' heads a column, but is not an output such as %s", cell,
                        header->columns_are_coms ? "COM1" : "SEG1");
        else if (*cell)
            column->kind = heads_pins(cell) ? COLUMN_PINS : COLUMN_UNKNOWN;
    }
    return true;
}
