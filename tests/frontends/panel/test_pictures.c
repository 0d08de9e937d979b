/* Pictures, as ImageMagick measures them. */
#include "tests/kit/kit.h"

#define SVG                                                                                        \
    "<svg xmlns='http://www.w3.org/2000/svg' xmlns:xlink='http://www.w3.org/1999/xlink' "          \
    "viewBox='0 0 80 10'><rect width='80' height='10' fill='white'/>"
#define CELL(x) " x='" #x "0' width='10' height='10'"
#define TABLE "SEG0 SEG1 SEG2 SEG3\nCOM0 1A BAT BELL KEY\n"
#define STATIC_ON "chip pca8561a\n glass g.glass\n i2c write 38 02 0D 00 %02X\n wait 1s\n"

static void draw(const char *scenario, const char *file)
{
    write_file("t.scn", scenario);
    run("segsim run t.scn --png %s", file);
}

/* A channel of the pixel at a place given in fractions of the picture. */
static double pixel(const char *file, char channel, double x, double y)
{
    return number_from(
        run("convert %s -format '%%[fx:p{w * %f, h * %f}.%c]' info:", file, x, y, channel));
}

/* The artwork's eight cells, as # for dark and . for light. */
static const char *cells_with(unsigned ram)
{
    draw(text_of(STATIC_ON, ram), "p.png");
    return run("convert p.png -sample 8x1! -colorspace gray -threshold 50%% -compress none pbm:- | "
               "tail -n 1 | tr -d ' ' | tr 10 '#.'");
}

static const char *patches_darker_than_blank(void)
{
    return run("convert p.png blank.png -compose difference -composite -colorspace gray -threshold "
               "35%% -morphology Erode Diamond -define connected-components:verbose=true "
               "-connected-components 4 null: | grep -c 'gray(255)'");
}

static void write_art(const char *shapes)
{
    write_file("g.glass", "art = a.svg\n" TABLE);
    write_file("a.svg", text_of(SVG "\n%s</svg>", shapes));
}

TEST(the_png_shows_the_strokes_of_test)
{
    draw(TEST_SCENARIO, "p.png");
    draw("chip pca8561a\n glass pca8561-ard\n i2c write 38 02 01\n wait 300ms\n", "blank.png");
    /* The patches that darken are the strokes of the four letters: 3 + 6 + 6 + 3. */
    assert_string_equal(patches_darker_than_blank(), "18");
}

TEST(the_same_glass_is_faint_right_and_ghosted_at_three_voltages)
{
    static const double volts[] = {2.2, 3.3, 5};
    double on[3];
    double off[3];
    write_art("<rect id='1A'" CELL(0) "/><rect id='BAT'" CELL(1) "/>");
    write_file("g.glass", "art = a.svg\nvth_off = 1.15\nvth_on = 1.7\nSEG0 SEG1\nCOM0 1A BAT\n");
    for (size_t i = 0; i < COUNT_OF(volts); i++) {
        draw(text_of("chip pca8561a vlcd=%f\n glass g.glass\n i2c write 38 02 01 00 01\n wait 1s\n",
                     volts[i]),
             "p.png");
        on[i] = 1 - pixel("p.png", 'g', 0.06, 0.5);
        off[i] = 1 - pixel("p.png", 'g', 0.18, 0.5);
    }
    assert_true(on[0] < 0.4 && off[0] < 0.12);
    assert_true(on[1] > 0.9 && off[1] < 0.15);
    assert_true(on[2] > 0.9 && off[2] > 0.7);
}

TEST(a_screenshot_passes_expect_image_and_a_change_leaves_a_difference_picture)
{
    draw(TEST_SCENARIO "screenshot ref.png\n expect image ref.png\n", "p.png");
    run("cmp ref.png p.png");
    write_file("t.scn", TEST_SCENARIO "i2c write 38 04 47\n wait 300ms\n expect image ref.png\n"
                                      "expect image ref.png within 5%\n");
    const struct outcome outcome = shell("segsim run t.scn");
    assert_int_equal(outcome.status, 1);
    assert_contains(outcome.err, "t.scn:8: failed: expected the picture in ref.png, but ");
    assert_contains(outcome.err, "t.scn:9: failed: expected the picture in ref.png, where ");
    assert_true(
        number_from(run("convert ref.diff.png -format '%%[fx:maxima.r - minima.g]' info:")) > 0.8);
    run("test -s ref.actual.png");
    assert_contains(shell("convert ref.png -resize 50%% ref.png; segsim run t.scn").err,
                    "expected a picture of ");
    refused("t.scn:8: ref.png is not a PNG", "echo text >ref.png; segsim run t.scn");
}

TEST(shapes_bind_by_id_title_or_outputs_and_may_share_an_element)
{
    write_art("<rect id='1a'" CELL(0) "/><rect" CELL(
        1) "><title> BAT </title></rect><rect data-com='0' "
           "data-seg='2'" CELL(2) "/><g "
                                  "id='COM0_SEG3'><"
                                  "rect" CELL(3) "/></"
                                                 "g><"
                                                 "rect" CELL(5) "><"
                                                                "tit"
                                                                "le>"
                                                                "COM"
                                                                "0/"
                                                                "SEG"
                                                                "0</"
                                                                "tit"
                                                                "le>"
                                                                "</"
                                                                "rec"
                                                                "t><"
                                                                "rec"
                                                                "t "
                                                                "id="
                                                                "'fr"
                                                                "ame"
                                                                "'" CELL(7) "/>");
    assert_string_equal(cells_with(0x00), ".......#");
    assert_string_equal(cells_with(0x01), "#....#.#");
    assert_string_equal(cells_with(0x06), ".##....#");
    assert_string_equal(cells_with(0x08), "...#...#");
}

TEST(artwork_binds_as_editors_save_it)
{
    write_art("<switch><foreignObject requiredExtensions='x'/><g><rect id='_x31_A_1_'" CELL(
        0) "/></g></switch><g xmlns:i='i' i:label='Backlight' style='display:none' "
           "transform='translate(20)'><rect i:label='BAT'" CELL(0) "/></g><defs><rect "
                                                                   "id='r'" CELL(4) "/></"
                                                                                    "defs><use "
                                                                                    "data-name="
                                                                                    "'BELL' "
                                                                                    "xlink:"
                                                                                    "href='#r'/"
                                                                                    ">");
    assert_string_equal(cells_with(0x07), "#.#.#...");
    assert_string_equal(cells_with(0x00), "........");
}

TEST(a_label_with_no_shape_is_named)
{
    write_art("<rect id='1A'" CELL(0) "/><rect id='BAT'" CELL(1) "/><g id='KEY'/>");
    assert_contains(shell("segsim run --chip pca8561a --glass g.glass").err,
                    "g.glass:1: warning: a.svg has no visible shape for BELL, KEY");
    assert_int_equal(
        shell("segsim run --chip pca8561a --glass g.glass --strict --junit j.xml").status, 1);
    assert_contains(run("cat j.xml"), "BELL, KEY\"");
}

TEST(bad_artwork_is_refused_with_line_and_cause)
{
    static const char *const cases[][2] = {
        {"<rect", "a.svg:2: not an SVG drawing"},
        {"<rect id='COM0_SEG30'/>", "a.svg:2: the id COM0_SEG30 names an element"},
        {"<rect data-com='0'/>", "a.svg:2: a shape needs both"},
        {"<rect data-com='9' data-seg='0'/>", "a.svg:2: "}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_art(cases[i][0]);
        refused(cases[i][1], "segsim run --chip pca8561a --glass g.glass");
    }
    refused("g.glass:1: cannot read the artwork",
            "rm a.svg; segsim run --chip pca8561a --glass g.glass");
}

TEST(artwork_loads_nothing_from_outside_its_folder)
{
    write_file("g.glass", "art = art/a.svg\n" TABLE);
    run("mkdir art; convert -size 4x4 xc:black outside.png; "
        "cp outside.png art/inside.png; ln -s ../outside.png art/link.png; echo \"<rect" CELL(
            4) "/>\" >outside.xml");
    write_file(
        "art/a.svg",
        text_of(
            "<!DOCTYPE svg [<!ENTITY e SYSTEM '../outside.xml'>]>" SVG
            "<image xlink:href='inside.png'" CELL(0) "/><image xlink:href='../outside.png'" CELL(
                1) "/><image xlink:href='link.png'" CELL(2) "/><image "
                                                            "xlink:href='file://%s/"
                                                            "outside.png'" CELL(3) "/></svg>",
            run("pwd")));
    assert_string_equal(cells_with(0), "#.......");
    run("sed -i 's/<.svg>/\\&e;&/' art/a.svg");
    const struct outcome outcome = shell("segsim run t.scn --png p.png");
    assert_true(outcome.status == 2 ? strstr(outcome.err, "art/a.svg") != NULL
                                    : pixel("p.png", 'g', 0.56, 0.5) > 0.9);
}

TEST(the_exported_drawing_works_as_artwork)
{
    write_file("g.glass", "SEG0 SEG1 SEG2 SEG3\nCOM0 1A 1B <&> 1DP\n");
    draw(text_of(STATIC_ON, 0x05), "drawn.png");
    run("segsim run t.scn --svg a.svg && xmllint --noout a.svg && echo 'art = a.svg' >>g.glass");
    assert_string_equal(run("segsim run t.scn --quiet --png art.png 2>&1"), "");
    assert_true(
        number_from(shell("compare -metric RMSE \\( art.png -resize 64x64! \\) \\( drawn.png "
                          "-resize 64x64! \\) -format '%%[distortion]' info: 2>/dev/null")
                        .out) < 0.04);
}

TEST(pwm_channels_light_leds_and_a_backlight)
{
    static const char scenario[] =
        "chip pca8536at\n glass g.glass\n i2c write 38 00 16\n wait 1ms\n"
        "i2c write 38 00 F0 CF DF\n"
        "i2c write 38 80 70 40 %s\n i2c write 38 00 51\n wait 100ms\n";
    write_file("g.glass",
               "backlight = GP0 GP1 GP2\nled = GP3 green ALARM\nart = a.svg\nS9\nBP0 BAT\n");
    write_file(
        "a.svg",
        SVG "<rect width='80' height='10' fill='black'/><rect id='backlight' fill='white'" CELL(
            0) "/><rect id='ALARM' fill='lime'" CELL(4) "/><rect id='BAT'" CELL(7) "/></svg>");
    draw(text_of(scenario, "7F 00 00 00"), "red.png");
    draw(text_of(scenario, "00 00 7F 7F"), "blue.png");
    assert_true(pixel("red.png", 'r', 0.06, 0.5) > pixel("red.png", 'b', 0.06, 0.5) + 0.3);
    assert_true(pixel("blue.png", 'b', 0.06, 0.5) > pixel("blue.png", 'r', 0.06, 0.5) + 0.3);
    assert_true(pixel("blue.png", 'g', 0.56, 0.5) > pixel("red.png", 'g', 0.56, 0.5) + 0.4);
}

TEST(a_dot_matrix_has_each_dot_in_its_place)
{
    static const char centre[] = "convert %s blank.png -compose difference -composite -threshold "
                                 "35%% -trim -format '%%[fx:page.%c]' info:";
    write_file("g.glass", "SEG0 SEG1 SEG2 SEG3\nCOM0 R1C1 R1C2 R2C1 R2C2\n");
    draw(text_of(STATIC_ON, 0), "blank.png");
    draw(text_of(STATIC_ON, 2), "right.png");
    draw(text_of(STATIC_ON, 4), "below.png");
    assert_true(number_from(run(centre, "right.png", 'x')) >
                number_from(run(centre, "below.png", 'x')));
    assert_true(number_from(run(centre, "right.png", 'y')) <
                number_from(run(centre, "below.png", 'y')));
}

TEST(the_grid_has_a_place_for_each_element_of_each_chip)
{
    static const char scenario[] =
        "chip pca8561a\n chip pca8553 name=b a0=1\n i2c write 38 02 01 00 "
        "%s\n i2c write 39 02 01 00 %s\n wait 300ms\n";
    draw(text_of(scenario, "00", "00"), "blank.png");
    draw(text_of(scenario, "05", "51"), "p.png");
    assert_string_equal(patches_darker_than_blank(), "5");
}

TEST(the_automatic_drawing_has_the_leds)
{
    static const char red_pixels[] = "convert p.png -fx 'r > 0.8 && g < 0.4' -format "
                                     "'%[fx:round(mean * w * h) > 100]' info: | tail -n 1";
    static const char scenario[] =
        "chip pca8536at\n glass g.glass\n i2c write 38 00 16\n wait 1ms\n i2c write 38 00 C2 %s\n";
    write_file("g.glass", "led = GP0 red ALARM\nS9\nBP0 BAT\n");
    draw(text_of(scenario, "60"), "p.png");
    assert_string_equal(run("%s", red_pixels), "0");
    draw(text_of(scenario, "61"), "p.png");
    assert_string_equal(run("%s", red_pixels), "1");
}

TEST(the_plot_is_png_or_svg_and_follows_the_liquid)
{
    run("segsim rms --chip pca8561a --mux 4 --plot a.png && "
        "segsim rms --chip pca8561a --mux 4 --vth-off 1V --vth-on 2V --plot b.png");
    assert_string_equal(run("identify -format %%m a.png"), "PNG");
    assert_int_equal(shell("cmp a.png b.png").status, 1);
    /* The second chart is the V_LCD that suits, which is shaded. */
    run("segsim rms --chip pca8561a --mux 4 --glass grid,voltage=3V --temperature 20:30:10 --plot "
        "c.png");
    assert_string_equal(run("convert c.png -format '%%[fx:p{855,205}.g-p{855,205}.r>0.05]' info:"),
                        "1");
    /* All that suits this glass is below the 3 V that a PCF8562 needs for 1/3 bias. */
    run("segsim rms --chip pcf8562,vlcd=2.4V --mux 4 --bias 1/3 --glass grid,voltage=2.4V "
        "--temperature 20:30:10 --plot d.png");
    assert_string_equal(run("convert d.png -format '%%[fx:p{855,195}.g-p{855,195}.r>0.05]' info:"),
                        "0");
    assert_string_equal(
        run("segsim rms --quiet --vlcd 2:5:0.5 --plot a.svg && xmllint --xpath 'name(/*)' a.svg"),
        "svg");
}

RUN_TESTS(T(the_png_shows_the_strokes_of_test),
          T(the_same_glass_is_faint_right_and_ghosted_at_three_voltages),
          T(a_screenshot_passes_expect_image_and_a_change_leaves_a_difference_picture),
          T(shapes_bind_by_id_title_or_outputs_and_may_share_an_element),
          T(artwork_binds_as_editors_save_it), T(a_label_with_no_shape_is_named),
          T(bad_artwork_is_refused_with_line_and_cause),
          T(artwork_loads_nothing_from_outside_its_folder),
          T(the_exported_drawing_works_as_artwork), T(pwm_channels_light_leds_and_a_backlight),
          T(a_dot_matrix_has_each_dot_in_its_place),
          T(the_grid_has_a_place_for_each_element_of_each_chip),
          T(the_automatic_drawing_has_the_leds), T(the_plot_is_png_or_svg_and_follows_the_liquid))
