/*
 * Reads a workbook. The input is its parts, each ended by a NUL, since a checksum guards a file's.
 * Few mutations leave XML well formed, so an input without a NUL is a list of cells instead.
 */
#include "frontends/xlsx/xlsx.h"
#include "support/text.h"
#include "tests/frontends/xlsx/archive.h"
#include "tests/fuzz/fuzz.h"

static void read_workbook(const char *const parts[PART_COUNT])
{
    remove("input.xlsx");
    if (!write_workbook("input.xlsx", parts))
        abort();
    segsim_board *board = segsim_new(0);
    segsim_add_chip(board, "pca8561a");
    segsim_set_converter(board, segsim_convert_xlsx, NULL);
    if (segsim_set_glass(board, "input.xlsx") != SEGSIM_OK)
        fuzz_require_message(segsim_error(board));
    segsim_free(board);
}

/* A line is "PLACE TYPE VALUE", or a merged range such as "A1:B2". */
static void read_cells(char *lines)
{
    struct text sheet = {0};
    struct text merged = {0};
    text_add(&sheet, "<w><sheetData><row>");
    for (char *line = NULL; (line = strsep(&lines, "\n"));) {
        const char *place = strsep(&line, " ");
        const char *type = strsep(&line, " ");
        if (line)
            text_add(&sheet, "<c r='%s' t='%s'><v>%s</v></c>", place, type, line);
        else
            text_add(&merged, "<mergeCell ref='%s'/>", place);
    }
    text_add(&sheet, "</row></sheetData><mergeCells>%s</mergeCells></w>", text_chars(&merged));
    read_workbook((const char *const[PART_COUNT]){
        "<w><sheets><sheet name='a' id='1'/></sheets></w>",
        ("<r><Relationship Id='1' Target='a.xml'/>"
         "<Relationship Type='/sharedStrings' Target='strings.xml'/></r>"),
        "<s><si><t>SEG0</t></si><si><t>COM0</t></si></s>", text_chars(&sheet), NULL});
    text_free(&sheet);
    text_free(&merged);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const bool has_parts = memchr(data, '\0', size) != NULL;
    char *parts[PART_COUNT];
    for (size_t i = 0; i < PART_COUNT; i++)
        parts[i] = fuzz_take_text(&data, &size);
    if (has_parts)
        read_workbook((const char *const *)parts);
    else
        read_cells(parts[0]);
    for (size_t i = 0; i < PART_COUNT; i++)
        free(parts[i]);
    return 0;
}
