/* `expect image` takes neither the picture from before a change nor a wrong element. */
#include "tests/sim/diagnosis/boards.h"

#include <segsim/picture.h>

#define WRITE_1234 "i2c write 38 04 " QUAD_1234 "\n"
#define WRITE_1284 "i2c write 38 04 14 00 00 B6 00 00 FE 00 00 78\n"
/* One segment more than 1234, and one fewer. */
#define WRITE_1294 "i2c write 38 04 14 00 00 A6 00 00 FE 00 00 78\n"
#define WRITE_NO_2D "i2c write 38 04 10 00 00 A6 00 00 FE 00 00 68\n"
#define SHOWN QUAD SHOW_1234 "wait end\n"

/* What goes wrong in a scenario under --strict; "" if it passes. */
static const char *trouble_in(const char *scenario)
{
    write_file("t.scn", scenario);
    const struct outcome outcome = shell("segsim run t.scn --strict --quiet");
    assert_int_equal(outcome.status, *outcome.err != '\0');
    return outcome.err;
}

TEST(the_liquids_lag_does_not_pass_for_the_old_picture)
{
    static const char *const changes[] = {WRITE_1284, WRITE_NO_2D, "supply vlcd 2.7V\n",
                                          "i2c write 38 02 00\n", "temperature -40C\n"};
    assert_string_equal(trouble_in(SHOWN "screenshot old.png\n" WRITE_1234
                                         "within 1s expect image old.png\n expect image old.png\n"),
                        "");
    random_seed(1);
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        assert_contains(
            trouble_in(text_of(SHOWN "wait %uus\n%s within 60ms expect image old.png within %s\n",
                               random_below(16000), changes[i], i < 2 ? "5%" : "0%")),
            "failed");
        assert_contains(trouble_in(text_of(SHOWN "wait %uus\n%s wait 1ms\n expect image old.png\n",
                                           random_below(16000), changes[i])),
                        "[too-early]");
    }
}

/* The elements that are still fading say nothing about the last write. */
TEST(a_fade_from_an_earlier_write_does_not_hide_the_last)
{
    const char *scenario =
        QUAD SHOW_1234 "wait 80ms\n %s wait 2ms\n expect image p.png within 50%%\n";
    assert_string_equal(trouble_in(SHOWN "screenshot p.png\n"), "");
    assert_string_equal(trouble_in(text_of(scenario, WRITE_1234)), "");
    assert_contains(trouble_in(text_of(scenario, WRITE_1294)), "[too-early]");
}

/* A hot liquid follows the one drive period that has lines of both pictures. */
TEST(within_takes_no_image_of_a_mixture)
{
    const char *start = "chip pca8561a\n temperature 50C\n i2c speed 400kHz\n i2c write 38 02 01\n";
    const char *show = "i2c write 38 04 %02u 00 00 00 00 00 00 00 00 %02u\n";
    for (unsigned top = 0; top < 2; top++) {
        write_file("t.scn",
                   text_of("%s%s wait end\n screenshot p.png\n", start, text_of(show, top, 1)));
        run("segsim run t.scn");
        for (unsigned ms = 102; ms < 118; ms += 8) {
            write_file("t.scn",
                       text_of("%s%s wait %ums\n%s within 80ms expect image p.png within 50%%\n",
                               start, text_of(show, 1, 0), ms, text_of(show, 0, 1)));
            assert_int_equal(shell("segsim run t.scn").status, top);
        }
    }
}

TEST(an_element_in_the_other_state_fails_at_any_tolerance)
{
    const char *compare = SHOWN "%s wait end\n expect image %s within 100%%\n";
    assert_string_equal(trouble_in(SHOWN "screenshot p.png\n"), "");
    assert_contains(trouble_in(text_of(compare, WRITE_1294, "p.png")), "where 3F is off, but");
    assert_contains(trouble_in(text_of(compare, WRITE_NO_2D, "p.png")), "where 2D is lit, but");
    /* Another contrast, blurred edges and a shift are all what a tolerance is for. */
    assert_string_equal(trouble_in(text_of(compare, "supply vlcd 3.15V\n", "p.png")), "");
    run("convert p.png -blur 0x1 -roll +1+1 soft.png");
    assert_string_equal(trouble_in(text_of(compare, "", "soft.png")), "");
    assert_contains(trouble_in(text_of(compare, WRITE_1294, "soft.png")), "3F is off");
}

TEST(light_shapes_on_dark_artwork_are_judged_alike)
{
    const char *scenario =
        "chip pca8561a\n glass g.glass\n i2c write 38 02 01 00 %02X\n wait end\n %s\n";
    write_file("g.glass", "art = a.svg\nSEG0 SEG1\nCOM0 BIG DOT\nCOM1 C D\nCOM2 E F\nCOM3 G H\n");
    write_file("a.svg", "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 100 50'>"
                        "<rect width='100' height='50' fill='navy'/>"
                        "<rect id='BIG' x='5' y='5' width='60' height='40' fill='white'/>"
                        "<circle id='DOT' cx='80' cy='25' r='1' fill='yellow'/></svg>");
    write_file("t.scn", text_of(scenario, 3, "screenshot p.png\n expect image p.png within 1%"));
    run("segsim run t.scn");
    write_file("t.scn", text_of(scenario, 1, "expect image p.png within 1%"));
    assert_contains(shell("segsim run t.scn").err, "where DOT is lit, but");
}

TEST(a_reference_of_a_liquid_on_its_way_still_passes)
{
    for (unsigned ms = 40; ms < 120; ms += 30) {
        const char *start = text_of(SHOWN "i2c write 38 04 " QUAD_ZEROS "\n wait %ums\n", ms);
        assert_string_equal(trouble_in(text_of("%s screenshot mid.png\n expect image mid.png\n"
                                               "wait 8ms\n expect image mid.png within 20%%\n",
                                               start)),
                            "");
    }
}

TEST(the_library_compares_the_picture_after_a_write)
{
    for (unsigned changes = 0; changes < 2; changes++) {
        play(SHOWN);
        segsim_panel *panel = segsim_panel_open(board);
        assert_int_equal(segsim_panel_save(panel, "c.png"), SEGSIM_OK);
        play_on(changes ? WRITE_1284 : WRITE_1234);
        assert_int_equal(segsim_panel_compare(panel, "c.png", 0.5, NULL, NULL),
                         changes ? SEGSIM_DIFFERENT : SEGSIM_OK);
        segsim_panel_close(panel);
    }
}

RUN_TESTS(T(the_liquids_lag_does_not_pass_for_the_old_picture),
          T(a_fade_from_an_earlier_write_does_not_hide_the_last),
          T(within_takes_no_image_of_a_mixture),
          T(an_element_in_the_other_state_fails_at_any_tolerance),
          T(light_shapes_on_dark_artwork_are_judged_alike),
          T(a_reference_of_a_liquid_on_its_way_still_passes),
          T(the_library_compares_the_picture_after_a_write))
