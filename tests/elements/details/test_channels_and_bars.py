"""Channels and solid bars, compared with hand calculations and equivalent sections."""

import math

import pytest

import hullcollapse as hc
from hullcollapse.model.spellings.profiles import understand
from tests.helpers import FAMILIES, PANEL, bars, box, moments, noted, plate, refused, rows, section

CHANNEL, ANGLE = "C 160x68x8x10", "L 150x8+68x10"
TEES = bars(500, 1000, 1500, profile="T 150x8+60x10")


def on_bottom(profile, *more, at=(500, 1000, 1500), **keys):
    return box({"stiffeners": [*bars(*at, profile=profile, **keys), *more]})


def middle(hull, **options):
    bottom = (row for row in rows(hull, **options) if row["z"] < 100)
    return min(bottom, key=lambda row: abs(row["y"]))


@pytest.mark.parametrize(
    ("text", "plain", "area"),
    [
        # By hand: 177 × 8.5 + 2 × 75 × 11.5. With its fillets, DIN 1026 gives the UPN 200 3220 mm².
        ("UPN 200x75x8.5x11.5", "C 200x75x8.5x11.5", 3229.5),
        ("[200×75×8.5/11.5", "C 200x75x8.5x11.5", 3229.5),
        ("100x50x6 channel", "C 100x50x6x6", 1128),
        ("RB50", "RB 50", 625 * math.pi),
        ("ø 50", "RB 50", 625 * math.pi),
        ("Round bar Ø50 mm", "RB 50", 625 * math.pi),
        ("40 SQ", "SB 40", 1600),
        ("square bar 40x40", "SB 40", 1600),
    ],
)
def test_each_spelling_gives_the_profile_and_its_area(text, plain, area):
    assert (understand(text).plain, understand(text).profile.area) == (plain, pytest.approx(area))


@pytest.mark.parametrize(
    "text",
    ["UPN 200", "C 200x75", "C 200x8+75x11", "C 200x8x75x11", "C 75x200x8x11", "C 8x3x0.25x0.4"],
)
def test_a_channel_needs_its_sizes_in_order(text):
    with refused("give a channel's depth"):
        understand(text)


@pytest.mark.parametrize("text", ["RB 50x5", "Ø 50x50", "SB 40x30", "RB 0", "50", "FB 50"])
def test_a_solid_bar_without_exactly_one_size_is_refused(text):
    with refused("one size|no size|cannot read"):
        understand(text)


@pytest.mark.parametrize("curve", FAMILIES)
def test_a_channel_is_an_angle_with_its_other_flange_as_a_doubler(curve):
    # By hand: that flange has (68 − 8) × 10 mm², which is 1.2 mm over 500.
    strakes = [{"thickness": 10, "doubler": 1.2}]
    equivalent = box(
        {"thickness": None, "strakes": strakes, "stiffeners": bars(500, 1000, 1500, profile=ANGLE)}
    )
    found, expected = middle(on_bottom(CHANNEL), curve=curve), middle(equivalent, curve=curve)
    for name in ("area", "beta", "lambda", "peak_stress"):
        assert found[name] == pytest.approx(expected[name])
    assert found["z"] == pytest.approx((1200 * 80 + 680 * 160 + 600 * 10) / 7480)


def test_both_flanges_of_a_channel_point_to_the_given_side():
    found = middle(on_bottom(CHANNEL, flange="port"))
    assert found["y"] == pytest.approx((680 * 30 + 600 * 34) / 7480)


def test_a_single_panel_accepts_a_channel_but_no_solid_bar():
    sizes = PANEL | {"span": 2000, "spacing": 500, "thickness": 10}
    found = hc.panel(**sizes | {"profile": CHANNEL})
    assert found.lam == pytest.approx(middle(on_bottom(CHANNEL))["lambda"])
    with refused("profile: 'RB 50' is a solid bar"):
        hc.panel(**sizes | {"profile": "RB 50"})


@pytest.mark.parametrize("curve", FAMILIES)
def test_a_solid_bar_adds_area_and_changes_no_curve(curve):
    without_bar = middle(box({"stiffeners": TEES}), curve=curve)
    found = middle(on_bottom("RB 40", *TEES, at=[1100]), curve=curve)
    area = 400 * math.pi
    assert found["area"] == pytest.approx(without_bar["area"] + area)
    assert found["z"] * found["area"] == pytest.approx(
        without_bar["z"] * without_bar["area"] + area * 25
    )
    assert found["peak_stress"] == pytest.approx(without_bar["peak_stress"])


@pytest.mark.parametrize("at", [0, 1000, 1010, 2000])
def test_a_solid_bar_counts_once_wherever_it_is_placed(at):
    hull = on_bottom("SB 40", at=[at], side="down", corrosion=2)
    assert sum(row["area"] for row in rows(hull)) == pytest.approx(61_600)
    assert hc.properties(hull, scantlings="net").area_m2 == pytest.approx(0.06 + 0.038**2)
    assert hc.properties(hull).elements == hc.properties(box()).elements


@pytest.mark.parametrize("depth", [200, 500, 900])
def test_a_solid_bar_counts_once_on_a_drawn_girder(depth):
    girder = plate("girder", (0, 0), (0, depth), stiffeners=bars(depth, profile="SB 40"))
    hull = section(*box().panels, girder)
    assert sum(row["area"] for row in rows(hull)) == pytest.approx(61_600 + 10 * depth)


def test_a_solid_bar_gives_the_plastic_moment_of_an_equal_flat_bar():
    solid, flat = (
        moments(on_bottom(profile), curve="elastic-plastic") for profile in ("SB 40", "FB 40x40")
    )
    assert solid == pytest.approx(flat, rel=1e-3)


def test_channels_and_solid_bars_are_noted_and_require_format_2(tmp_path):
    for profile, words in ((CHANNEL, "buckles as an angle"), ("RB 40", "adds area only")):
        assert noted(hc.analyse(on_bottom(profile)), words)
        hc.write(on_bottom(profile), tmp_path / "ship.toml")
        assert hc.read(tmp_path / "ship.toml").format == 2


@pytest.mark.parametrize(
    ("profile", "keys"),
    [
        (CHANNEL, {"angle": 10}),
        ("RB 40", {"angle": 10}),
        ("RB 40", {"span": 900}),
        ("SB 40", {"flange": "port"}),
    ],
)
def test_keys_that_cannot_apply_to_the_profile_are_refused(profile, keys):
    with refused(f"'bottom'.*{next(iter(keys))}: cannot apply"):
        on_bottom(profile, **keys)
