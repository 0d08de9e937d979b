"""segsim.sweep(): worst cases, designs and the check."""

import pytest

import segsim
from segsim import pictures

QUARTER = {"mux": 4, "bias": "1/3", "inversion": "line"}
LIQUID = {"vth_off": 1.1, "vth_on": 1.7}


def test_the_worst_case_goes_by_the_data_sheet_or_the_given_error():
    rows = segsim.sweep("pca8561a", vlcd=5, worst_case=True, **QUARTER)
    assert (rows[0].von_min, rows[0].voff_max) == pytest.approx((2.804, 1.796), abs=1e-3)
    assert "±2 % of V_LCD" in rows.notes[0]
    for error in ({"level_error": 0.1}, {"level_error_share": 0.02}):
        assert segsim.sweep("ht1621", vlcd=5, **error, **QUARTER)[0].dc_max == pytest.approx(0.075)
    assert segsim.sweep("pca8561a", **QUARTER)[0].von_min is None


def test_a_row_has_the_current_from_vdd():
    assert segsim.sweep("pcf8562", **QUARTER)[0].idd_amperes == pytest.approx(3.5e-6)


def test_a_design_has_a_range_or_a_slope():
    design, = segsim.sweep("pca8561a", celsius=(0, 50, 25), tempco=0, **QUARTER, **LIQUID).designs
    assert (design.part, design.mux, design.slope) == ("pca8561a", 4, 0)
    assert (design.vlcd_min, design.vlcd_max) == pytest.approx((1.7 * 3 ** 0.5, 3.3), abs=1e-4)
    assert (design.part_vlcd_min, design.part_vlcd_max) == (1.8, 5.5)
    design, = segsim.sweep("pca8561a", celsius=(0, 50, 25), tempco=-0.005, **QUARTER,
                           **LIQUID).designs
    assert design.vlcd_min is None
    assert design.slope == pytest.approx(-0.005 * (1.7 * 3 ** 0.5 + 3.3) / 2, abs=1e-4)


def test_a_check_names_the_rows_that_fail():
    assert segsim.sweep("pca8561a", vlcd=3, frame_hz=32, check=True, **QUARTER, **LIQUID).passed
    rows = segsim.sweep("pca8561a", vlcd=(2.9, 3, 0.1), check=True, **QUARTER, **LIQUID)
    assert not rows.passed
    assert "below vth_on" in rows[0].failure and rows[1].failure is None
    with pytest.raises(segsim.Error, match="check=True"):
        segsim.sweep("pca8561a", **QUARTER, **LIQUID).passed


@pytest.mark.parametrize("settings, message", [
    ({"check": True}, "thresholds"), ({"check": True, "mux": 8, **LIQUID}, "nothing to check"),
    ({"worst_case": True}, "no tolerance"), ({"frame_hz": 32}, "cannot make"),
    ({"bias": "1/5"}, "not one of"), ({"level_error": 0, "level_error_share": 0}, "not both"),
])
def test_what_is_missing_is_an_error(settings, message):
    with pytest.raises(segsim.Error, match=message):
        segsim.sweep("ht1621", **settings)


def test_the_plot_is_written_or_says_what_it_needs(tmp_path):
    path = tmp_path / "window.svg"
    if pictures.are_available():
        segsim.sweep("pca8561a", celsius=(0, 50, 25), plot=path, **QUARTER, **LIQUID)
        assert "<svg" in path.read_text()
    else:
        with pytest.raises(segsim.Error, match="libsegsim-window"):
            segsim.sweep("pca8561a", plot=path, **QUARTER)
