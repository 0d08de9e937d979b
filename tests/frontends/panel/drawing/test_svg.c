/* The automatic drawing and its SVG, in a program that links no graphics library. */
#include "frontends/panel/drawing/drawing.h"
#include "frontends/panel/drawing/layout.h"
#include "tests/kit/kit.h"

/* Each label is a triangle, 10 wide for each byte. */
static double label_width(void *context, struct font font, const char *text)
{
    (void)context, (void)font;
    return 10 * (double)strlen(text);
}

static void add_label(void *context, struct font font, const char *text, struct point start,
                      struct path *path)
{
    const struct point corners[] = {start,
                                    {start.x + label_width(context, font, text), start.y},
                                    {start.x, start.y - font.size}};
    path_add_polygon(path, corners, COUNT_OF(corners));
}

static const struct typeface triangles = {NULL, label_width, add_label};

static const char *svg_of(const char *chip, const char *glass)
{
    struct drawing drawing = {0};
    write_file("t.glass", glass);
    play("chip %s\n glass t.glass\n", chip);
    assert_true(layout_drawing(&drawing, board, &triangles));
    FILE *stream = fopen("t.svg", "w");
    assert_non_null(stream);
    svg_write_drawing(&drawing, board, stream);
    fclose(stream);
    drawing_free(&drawing);
    return run("cat t.svg");
}

/* The expected text is what release 1.1.0 wrote, whose paths were cairo's. */
TEST(strokes_points_and_dots_have_the_outlines_of_earlier_releases)
{
    const char *svg = svg_of("pca8561a", "     SEG0 SEG1 SEG2\n"
                                         "COM0 1A   1E   2R1C1\n"
                                         "COM1 1B   1F   2R1C2\n"
                                         "COM2 1C   1G   2R2C1\n"
                                         "COM3 1D   1DP  2R2C2\n");
    assert_contains(svg, "<path fill=\"url(#shade-2)\" d=\"M442,22 C446.418,22 450,25.582 450,30 "
                         "L450,222 C450,226.418 446.418,230 442,230 L30,230 C25.582,230 "
                         "22,226.418 22,222 L22,30 C22,25.582 25.582,22 30,22 Z\" "
                         "id=\"backlight\"/>");
    assert_contains(svg, "<path fill=\"#161B18\" d=\"M224.863,66.398 L232.598,74.898 "
                         "L228.938,115.602 L219.672,124.102 L211.938,115.602 L215.598,74.898 "
                         "Z\" data-com=\"1\" data-seg=\"0\" id=\"1B\"><title>1B</title></path>");
    assert_contains(svg, "<path fill=\"#161B18\" d=\"M247.594,187.84 C247.188,192.348 243.207,196"
                         " 238.699,196 C234.191,196 230.867,192.348 231.273,187.84 "
                         "C231.68,183.332 235.664,179.68 240.168,179.68 C244.676,179.68 "
                         "248,183.332 247.594,187.84 Z\" data-com=\"3\" data-seg=\"1\" "
                         "id=\"1DP\"><title>1DP</title></path>");
    assert_contains(svg, "<path fill=\"#161B18\" d=\"M316.398,84 C317.637,84 318.641,85.004 "
                         "318.641,86.238 L318.641,106.398 C318.641,107.637 317.637,108.641 "
                         "316.398,108.641 L296.238,108.641 C295.004,108.641 294,107.637 "
                         "294,106.398 L294,86.238 C294,85.004 295.004,84 296.238,84 Z\" "
                         "data-com=\"3\" data-seg=\"2\" id=\"2R2C2\"><title>2R2C2</title></path>");
}

TEST(an_icon_is_its_label_cut_out_of_a_rounded_rectangle)
{
    const char *svg = svg_of("pca8561a", "     SEG0\nCOM0 BAT\n");
    /* From (56, 56), 30 + 18 wide. 21.3 below that is 77.30078 in 256ths of a pixel. */
    assert_contains(svg, "fill-rule=\"evenodd\"");
    assert_contains(svg, "d=\"M99,56 C101.762,56 104,58.238 104,61 L104,81 ");
    assert_contains(svg, "ZM65,77.301 L95,77.301 L65,60.301 Z\" data-com=\"0\" data-seg=\"0\" "
                         "id=\"BAT\"><title>BAT</title></path>");
}

TEST(a_label_with_markup_stays_text_and_gets_no_id)
{
    assert_contains(svg_of("pca8561a", "     SEG0\nCOM0 <a&b>\n"),
                    "data-seg=\"0\"><title>&lt;a&amp;b&gt;</title>");
}

TEST(tiled_grids_stay_on_the_glass_and_do_not_overlap)
{
    struct drawing drawing = {0};
    play("chip pca8561a,name=a\n chip pca8561b,name=b\n chip pca8561b,name=c\n"
         "chip pca8561b,name=d\n");
    assert_true(layout_drawing(&drawing, board, &triangles));
    const double one_column = drawing.width;
    tiles_arrange(&drawing);
    assert_true(drawing.width > one_column);
    assert_int_equal(drawing.shapes[2].kind, SHAPE_BACKLIT);
    const struct box glass = drawing.shapes[2].box;
    for (size_t i = 3; i < drawing.count; i++) {
        const struct box a = drawing.shapes[i].box;
        assert_true(a.left > glass.left && a.right < glass.right && a.top > glass.top &&
                    a.bottom < glass.bottom);
        for (size_t n = 3; n < i; n++) {
            const struct box b = drawing.shapes[n].box;
            if (drawing.shapes[i].kind == SHAPE_ELEMENT && drawing.shapes[n].kind == SHAPE_ELEMENT)
                assert_true(a.right < b.left || b.right < a.left || a.bottom < b.top ||
                            b.bottom < a.top);
        }
    }
    drawing_free(&drawing);
}

RUN_TESTS(T(strokes_points_and_dots_have_the_outlines_of_earlier_releases),
          T(an_icon_is_its_label_cut_out_of_a_rounded_rectangle),
          T(a_label_with_markup_stays_text_and_gets_no_id),
          T(tiled_grids_stay_on_the_glass_and_do_not_overlap))
