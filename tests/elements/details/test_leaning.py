"""Leaning webs and one-sided flanges, against hand calculation and twins."""

import math

import numpy as np
import pytest

import hullcollapse as hc
from tests.helpers import assert_same, bars, box, moments, plate, refused, rows, section

ANGLE = "L 150x8+68x10"


def on_bottom(profile="FB 100x10", **own):
    return box({"stiffeners": bars(500, 1000, 1500, profile=profile, **own)})


def middle(hull, **options):
    return sorted((row for row in rows(hull, **options) if row["profile"]), key=lambda r: r["y"])[1]


def slenderness(*parts):
    """Of 500 × 10 of plating with parts of (area, height over its outer face, own inertia)."""
    area, height, own = np.array([(5000, 5, 500 * 10**3 / 12), *parts]).T
    inertia = own.sum() + area @ (height - area @ height / area.sum()) ** 2
    return 2000 / math.pi * math.sqrt(315 / 206_000 * area.sum() / inertia)


def vee(**own):
    """Its bottom rises at 30° from the keel."""
    rise = 1000 * math.tan(math.pi / 6)
    bottom = plate("bottom", (0, 0), (1000, rise), stiffeners=bars(400, 800, profile=ANGLE, **own))
    return section(bottom, plate("shell", (1000, rise), (1000, 1500), (0, 1500)), symmetric=True)


def test_a_leaning_bar_keeps_its_area_and_loses_stiffness():
    found = middle(on_bottom("FB 200x10", angle=60))
    # By hand: its middle is 50 over the plate's face, and 86.6 to the left.
    assert found["area"] == pytest.approx(7000)
    assert (found["y"], found["z"]) == pytest.approx((-86.6025 * 2 / 7, 55 * 2 / 7))
    assert found["lambda"] == pytest.approx(slenderness((2000, 60, 2000 * (10_000 + 75) / 12)))


@pytest.mark.parametrize("curve", ["adaptable", "csr"])
def test_strength_falls_as_it_leans(curve):
    hogging = [moments(on_bottom(angle=a), curve=curve)[0] for a in (None, 0, 20, 40, 60, 80)]
    assert hogging[0] == hogging[1]
    assert np.all(np.diff(hogging[1:]) < 0)


def test_its_steel_lies_as_that_of_a_leaning_web_that_is_drawn():
    tip = 150 * complex(math.sin(0.5), math.cos(0.5))
    webs = [plate("web", (y, 0), (y + tip.real, tip.imag)) for y in (-500, 0, 500)]
    given = on_bottom("FB 145x10", angle=-math.degrees(0.5))
    drawn = section(*box().panels, *webs)
    plastic = [moments(hull, curve="elastic-plastic") for hull in (given, drawn)]
    assert plastic[0] == pytest.approx(plastic[1], rel=0.003)
    # A drawn web buckles as a lower and thinner upright one, which is on the safe side.
    assert moments(drawn)[0] < moments(given)[0] < moments(on_bottom("FB 145x10"))[0]


@pytest.mark.parametrize(("word", "degrees"), [("Vertical", -30), ("horizontal", 60)])
def test_a_web_stated_by_its_direction(word, degrees):
    assert_same(vee(angle=degrees), vee(angle=word))
    assert not [one for one in hc.analyse(vee(angle=word)).findings if "overlap" in one.code]


@pytest.mark.parametrize("own", [{"angle": 25}, {"flange": "outboard"}])
def test_a_mirror_image_turns_the_other_way(own):
    found = hc.properties(vee(**own))
    assert (found.centroid_y_m, found.product_of_inertia_m4) == pytest.approx((0, 0), abs=1e-12)


@pytest.mark.parametrize(("way", "shift"), [("port", 30), ("starboard", -30), ("left", -30)])
def test_a_flange_moves_to_the_side_named(way, shift):
    centred, moved = middle(on_bottom(ANGLE)), middle(on_bottom(ANGLE, flange=way))
    # By hand: 680 of the element's 6880 mm² move by (68 − 8)/2.
    assert moved["y"] == pytest.approx(680 * shift / 6880)
    assert (moved["z"], moved["lambda"]) == pytest.approx((centred["z"], centred["lambda"]))


def test_on_a_side_it_moves_the_neutral_axis():
    up, down = (
        hc.properties(box(side={"stiffeners": bars(500, profile=ANGLE, flange=way)}))
        for way in ("up", "down")
    )
    # By hand: two flanges of 680 mm² move by 60, in 63,760 mm².
    assert up.neutral_axis_m - down.neutral_axis_m == pytest.approx(2 * 680 * 0.06 / 63_760)


@pytest.mark.parametrize(("way", "rise"), [("port", 15), ("starboard", -15)])
def test_a_leaning_webs_flange_may_hang_low_or_high(way, rise):
    cos = math.cos(math.pi / 6)
    web = (1200, 10 + 75 * cos, 1200 * (0.75 * 150**2 + 0.25 * 8**2) / 12)
    flange = (680, 10 + 155 * cos + rise, 680 * (0.75 * 10**2 + 0.25 * 68**2) / 12)
    found = middle(on_bottom(ANGLE, angle=30, flange=way))
    assert found["lambda"] == pytest.approx(slenderness(web, flange))
    assert found["z"] == pytest.approx((1200 * (web[1] - 5) + 680 * (flange[1] - 5)) / 6880)


@pytest.mark.parametrize(
    ("own", "words"),
    [
        ({"angle": 90}, "angle: should be vertical, horizontal, or from -80 to 80"),
        ({"angle": True}, "angle: should be"),
        ({"angle": math.nan}, "angle: should be"),
        ({"angle": "horizontal"}, "angle: a horizontal web would lean 90° .* y = -500"),
        ({"flange": "port"}, "flange: cannot apply to FB 100x10"),
        ({"flange": "port", "profile": "T 150x8+60x10"}, "flange: cannot apply to T 150"),
        ({"flange": "up", "profile": ANGLE}, "flange: 'up' names neither side of the web"),
        ({"flange": "outboard", "profile": "HP 120x8"}, "flange: 'outboard' .* at y = 0"),
    ],
)
def test_what_cannot_stand_is_refused(own, words):
    with refused(f"'bottom'.*{words}"):
        hc.properties(on_bottom(**own))
