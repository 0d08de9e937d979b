/* Workbooks as a glass. The markup is that of ECMA-376, part 1, section 18. */
#include "frontends/xlsx/xlsx.h"
#include "tests/frontends/xlsx/archive.h"
#include "tests/kit/kit.h"

#include <stdlib.h>

#define TEXT(place, text) "<c r='" place "' t='inlineStr'><is><t>" text "</t></is></c>"
#define NEXT(text) "<c t='inlineStr'><is><t>" text "</t></is></c>"
#define ROW(cells) "<row>" cells "</row>"
#define SHEET(rows, merged)                                                                        \
    "<worksheet><sheetData>" rows "</sheetData><mergeCells>" merged "</mergeCells></worksheet>"
#define MERGE(range) "<mergeCell ref='" range "'/>"
#define HEADER ROW(TEXT("B1", "SEG0") NEXT("SEG1"))
#define TABLE SHEET(HEADER ROW(NEXT("COM0") NEXT("1A") NEXT("1B")), "")
#define WIRING "COM0/SEG0 1A, COM0/SEG1 1B, "
#define EMPTY SHEET("", "")

static void write_book(const char *first, const char *second, const char *second_state)
{
    const char *const contents[PART_COUNT] = {
        text_of("<workbook xmlns:r='urn:r'><sheets><sheet name='One' r:id='a'/>"
                "<sheet name='Two' r:id='b' state='%s'/></sheets></workbook>",
                second_state),
        ("<Relationships><Relationship Id='b' Target='/xl/b.xml'/>"
         "<Relationship Id='a' Target='a.xml'/>"
         "<Relationship Id='s' Type='urn:x/sharedStrings' Target='strings.xml'/></Relationships>"),
        ("<sst><si><t>COM0</t><rPh><t>aid</t></rPh></si>"
         "<si><r><t>1</t></r><r><rPr><b/></rPr><t>A</t></r></si></sst>"),
        first, second};
    assert_true(write_workbook("g.xlsx", contents));
}

/* The elements, or the error. */
static const char *reading_of(const char *path)
{
    const char *all = "";
    segsim_free(board);
    board = segsim_new(0);
    segsim_add_chip(board, "pca8561a");
    segsim_set_converter(board, segsim_convert_xlsx, NULL);
    if (segsim_set_glass(board, path) != SEGSIM_OK)
        return segsim_error(board);
    for (size_t i = 0; i < segsim_element_count(board); i++) {
        const int element = segsim_element(board, i);
        all = text_of("%s%s", all, segsim_element_string(board, element, SEGSIM_ELEMENT_PINS));
        all = text_of("%s %s, ", all, segsim_element_name(board, element));
    }
    return all;
}

static const char *read_sheet(const char *sheet)
{
    write_book(sheet, EMPTY, "visible");
    return reading_of("g.xlsx");
}

TEST(every_kind_of_cell_is_read)
{
    assert_string_equal(
        read_sheet(SHEET(ROW(TEXT("C2", "SEG0") TEXT("E2", "SEG1") NEXT("SEG2") NEXT("SEG3"))
                             ROW("<c r='A7' t='s'><v>0</v></c><c r='C7' t='s'><v>1</v></c>"
                                 "<c r='E7'><v>1.1499999999999999</v></c>"
                                 "<c t='str'><f>A1</f><v>\"a&amp;b</v></c>" NEXT(
                                     "low\nbattery") "<c r='XFD1048576' s='1'/>"),
                         "")),
        "COM0/SEG0 1A, COM0/SEG1 1.15, COM0/SEG2 \"a&b, COM0/SEG3 low battery, ");
}

TEST(merged_cells_may_give_room_but_not_join_elements)
{
    assert_string_equal(
        read_sheet(SHEET(ROW(TEXT("A1", "Title")) ROW(TEXT("B2", "SEG0") TEXT("D2", "SEG1"))
                             ROW(TEXT("A3", "COM0") NEXT("1A") TEXT("D3", "1B")),
                         MERGE("A1:E1") MERGE("B2:C2") MERGE("B3:C4") MERGE("A3:A4"))),
        WIRING);
    assert_contains(read_sheet(SHEET(HEADER ROW(NEXT("COM0") NEXT("1A")), MERGE("B2:C2"))),
                    "g.xlsx:2: the label '1A' is used twice");
}

TEST(all_sheets_are_read_unless_they_are_hidden)
{
    write_book(SHEET(ROW(NEXT("Revision") NEXT("B")), ""), TABLE, "visible");
    assert_string_equal(reading_of("g.xlsx"), WIRING);
    write_book(TABLE, TABLE, "veryHidden");
    assert_string_equal(reading_of("g.xlsx"), WIRING);
    write_book(TABLE, TABLE, "visible");
    assert_contains(reading_of("g.xlsx"), "g.xlsx:2: the label '1A' is used twice");
    assert_contains(segsim_error(board), "in the sheet 'Two'");
}

TEST(what_is_wrong_is_named)
{
    static const char *const cases[][2] = {
        {SHEET(HEADER ROW(TEXT("A9", "COM7") NEXT("1A")), ""),
         "g.xlsx:9: the pca8561a has no COM7"},
        {SHEET(ROW("<c r='B3' t='e'><v>#NAME?</v></c>"), ""),
         "row 3, column 2 of the sheet 'One' shows an error"},
        {SHEET(ROW("<c><f>A1</f><v/></c>"), ""), "has a formula but not its result"},
        {SHEET(ROW("<c t='s'><v>2</v></c>"), ""), "refers to a text that the workbook lacks"},
        {SHEET(ROW(TEXT("A5001", "x")), ""), "past the limit of 5000 rows"},
        {SHEET(ROW(TEXT("SS1", "x")), ""), "and 512 columns"},
        {"<!DOCTYPE a [<!ENTITY b 'c'>]><a>&b;</a>", "has a DOCTYPE"},
        {"<worksheet>", "g.xlsx: the workbook is damaged: xl/a.xml is not XML"},
        {NULL, "it has no xl/a.xml"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(read_sheet(cases[i][0]), cases[i][1]);
}

TEST(a_part_that_unpacks_to_too_much_is_refused)
{
    const size_t size = (4 << 20) + 1;
    char *large = calloc(size + 1, 1);
    memset(large, ' ', size);
    assert_contains(read_sheet(large), "xl/a.xml unpacks past the limit of 4 MiB");
    free(large);
}

TEST(other_workbooks_get_advice)
{
    run("printf '\\320\\317\\21\\340' >old.xls && : >content.xml && "
        "python3 -m zipfile -c open.ods content.xml");
    assert_contains(reading_of("old.xls"), "old.xls: this is an .xls");
    assert_contains(reading_of("open.ods"), "OpenDocument file; save it as .xlsx or CSV");
    assert_contains(error_of("chip pca8561a\n glass open.ods\n"),
                    "reads no workbooks; save it as CSV");
}

TEST(every_command_takes_a_workbook)
{
    write_book(SHEET(HEADER ROW(NEXT("COM0") NEXT("1B") NEXT("1C")), ""), EMPTY, "visible");
    assert_contains(run("segsim list g.xlsx"), "7 segments: 1B 1C");
    assert_contains(run("segsim rms --chip pca8561a --glass g.xlsx"), "static");
    run("segsim encode --chip pca8561a --glass g.xlsx 1 >one.scn && grep -q g.xlsx one.scn");
    assert_contains(run("segsim run one.scn"), "text: \"1\"");
    write_file("wait.scn", "wait 1ms\n");
    assert_contains(run("segsim run wait.scn --chip pca8561a --glass g.xlsx"), "text: \"\"");
}

TEST(sheets_and_attributes_are_limited)
{
    assert_contains(read_sheet(text_of("<a%s/>", repeated(" b=''", 1001))),
                    "past the limit of 1000 attributes");
    const char *const contents[PART_COUNT] = {
        text_of("<a><sheets>%s</sheets></a>", repeated("<sheet id='a'/>", 65)),
        "<a><Relationship Id='a' Target='a.xml'/></a>", NULL, EMPTY, NULL};
    assert_true(write_workbook("g.xlsx", contents));
    assert_contains(reading_of("g.xlsx"), "g.xlsx: it has more than the limit of 64 sheets");
}

RUN_TESTS(T(every_kind_of_cell_is_read), T(merged_cells_may_give_room_but_not_join_elements),
          T(all_sheets_are_read_unless_they_are_hidden), T(what_is_wrong_is_named),
          T(a_part_that_unpacks_to_too_much_is_refused), T(other_workbooks_get_advice),
          T(every_command_takes_a_workbook), T(sheets_and_attributes_are_limited))
