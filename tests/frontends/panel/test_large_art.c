/* Artwork of many shapes, and at its limits. */
#include "tests/kit/kit.h"

#include "support/text.h"

#define LOAD "segsim run --chip pca8561a --glass g.glass"
#define ONE_SHAPE "<rect id='COM0_SEG0' width='1' height='1'/>"

static struct text shapes;

static void add(const char *piece, unsigned count)
{
    for (unsigned i = 0; i < count; i++)
        text_add(&shapes, "%s", piece);
}

/* With what has been added since the last. */
static void write_art(const char *prologue)
{
    struct text whole = {0};
    text_add(&whole, "%s<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 64 64'>%s</svg>",
             prologue, text_chars(&shapes));
    write_file("a.svg", text_chars(&whole));
    write_file("g.glass", "art = a.svg\n");
    text_free(&whole);
    text_free(&shapes);
}

/* In static drive, with only SEG0 on. */
static void draw(const char *file)
{
    write_file("t.scn", "chip pca8561a\n glass g.glass\n i2c write 38 02 0D 00 01\n wait 1s\n");
    run("segsim run t.scn --png %s", file);
}

/* In Debian 13, -fx prints a line of its own first. */
static double red_cells(const char *file)
{
    return number_from(run("convert %s -sample 64x64! -fx 'r > 0.8 && g < 0.2' -format "
                           "'%%[fx:round(mean * w * h)]' info: | tail -n 1",
                           file));
}

/* Every third cell is on SEG0. Each is in a group of its own, and inherits its colour. */
static void write_cells(const char *style)
{
    text_add(&shapes, "<style>%s</style><g id='layer' fill='red'>", style);
    for (unsigned i = 0; i < 4096; i++)
        text_add(&shapes,
                 "<g transform='translate(%u %u)'><rect data-com='0' data-seg='%u' width='1' "
                 "height='1'/></g>\n",
                 i % 64, i / 64, i % 3);
    add("</g>", 1);
    write_art("");
}

TEST(each_of_thousands_of_shapes_is_drawn_with_its_element)
{
    write_cells("g { stroke: none }");
    draw("p.png");
    assert_near(red_cells("p.png"), 1366, 0);
}

TEST(styles_that_depend_on_the_structure_hold_in_a_long_layer)
{
    static const char *const styles[] = {"#layer { fill: blue } #layer > g { fill: red }",
                                         "a { fill: blue }"};
    for (size_t i = 0; i < COUNT_OF(styles); i++) {
        text_add(&shapes, "<style>%s</style><g id='layer' fill='red'>", styles[i]);
        add("<g>" ONE_SHAPE "</g>", 200);
        add("</g>", 1);
        write_art("");
        draw("p.png");
        assert_near(red_cells("p.png"), 1, 0);
    }
}

/* Each is 640 pixels square, so the last ones are past what is kept of the sprites. */
TEST(shapes_that_cover_the_page_many_times_over_are_all_drawn)
{
    add("<rect data-com='0' data-seg='1' width='64' height='64' fill='blue'/>", 85);
    add("<path id='COM0_SEG0' d='M0 0h1v1H0zM63 63h1v1h-1z' fill='red'/>", 1);
    write_art("");
    draw("p.png");
    assert_near(red_cells("p.png"), 2, 0);
}

static void write_elements(unsigned count)
{
    add(ONE_SHAPE, 1);
    add("<g/>", count - 2);
    write_art("");
}

TEST(elements_have_a_limit_that_entities_do_not_evade)
{
    write_elements(100001);
    refused("a.svg: the artwork has more than the limit of 100000 elements", LOAD);
    write_elements(100000);
    run(LOAD);
    add("&many;", 1000);
    write_art(text_of("<!DOCTYPE svg [<!ENTITY many '%s'>]>", repeated("<g/>", 100)));
    refused("the limit of 100000 elements", LOAD);
}

static void write_copies(unsigned levels, unsigned copies)
{
    add(ONE_SHAPE "<defs><g id='u0'/>", 1);
    for (unsigned level = 1; level <= levels; level++) {
        text_add(&shapes, "<g id='u%u'>", level);
        for (unsigned i = 0; i < copies; i++)
            text_add(&shapes, "<use href='#u%u'/>", level - 1);
        add("</g>", 1);
    }
    text_add(&shapes, "</defs><use href='#u%u'/>", levels);
    write_art("");
}

TEST(copies_of_copies_have_a_limit)
{
    write_copies(30, 10);
    refused("the limit of 500000 elements with each <use> expanded", LOAD);
    write_copies(4, 10);
    run(LOAD);
}

TEST(chains_of_references_have_a_limit)
{
    write_copies(20000, 1);
    refused("nest deeper than the limit of 256", LOAD);
    write_copies(20, 1);
    run(LOAD);
    /* Newer versions of librsvg have a lower limit of their own. */
    write_copies(120, 1);
    if (shell(LOAD).status != 0)
        refused("a.svg: cannot draw the artwork: maximum depth of 50 nested layers", LOAD);
    add(ONE_SHAPE "<g clip-path='url(#c0)'/>", 1);
    for (unsigned i = 0; i < 300; i++)
        text_add(&shapes, "<clipPath id='c%u' style='clip-path: url(\"#c%u\")'/>", i, i + 1);
    write_art("");
    refused("nest deeper than the limit of 256", LOAD);
    add("<g>", 300);
    add("</g>", 300);
    write_art("");
    refused("nest deeper than the limit of 256", LOAD);
}

TEST(text_has_a_limit_and_descriptions_do_not_count)
{
    for (int is_drawn = 0; is_drawn < 2; is_drawn++) {
        add(is_drawn ? "<text>" : "<desc>", 1);
        add("sixteen letters ", 65537);
        add(is_drawn ? "</text>" : "</desc>", 1);
        write_art("");
        if (is_drawn)
            refused("the limit of 1 MiB of lettering", LOAD);
        else
            run(LOAD);
    }
}

/* Sanitizers need more address space than any limit leaves, so this stands in for the allocator. */
TEST(an_abort_while_the_artwork_loads_exits_2)
{
    static const char load[] =
        "rm a.svg; mkfifo a.svg; " LOAD " & exec 3>a.svg; %s exec 3>&-; wait $!";
    write_art("");
    refused("a.svg: drawing the artwork takes more memory than the limit", load, "kill -ABRT $!;");
    refused("not an SVG drawing", load, "");
    run("rm a.svg");
}

RUN_TESTS(T(each_of_thousands_of_shapes_is_drawn_with_its_element),
          T(styles_that_depend_on_the_structure_hold_in_a_long_layer),
          T(shapes_that_cover_the_page_many_times_over_are_all_drawn),
          T(elements_have_a_limit_that_entities_do_not_evade), T(copies_of_copies_have_a_limit),
          T(chains_of_references_have_a_limit), T(text_has_a_limit_and_descriptions_do_not_count),
          T(an_abort_while_the_artwork_loads_exits_2))
