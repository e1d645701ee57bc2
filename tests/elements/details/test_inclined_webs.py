"""Inclined webs and offset flanges, compared with hand calculations and equivalent sections."""

import math

import numpy as np
import pytest

import hullcollapse as hc
from tests.helpers import assert_same, bars, box, moments, plate, refused, rows, section

ANGLE = "L 150x8+68x10"


def on_bottom(profile="FB 100x10", **keys):
    return box({"stiffeners": bars(500, 1000, 1500, profile=profile, **keys)})


def middle(hull, **options):
    return sorted((row for row in rows(hull, **options) if row["profile"]), key=lambda r: r["y"])[1]


def slenderness(*parts):
    """λ of 500 × 10 plating with parts given as (area, height over its outer face, inertia)."""
    area, height, local_inertia = np.array([(5000, 5, 500 * 10**3 / 12), *parts]).T
    inertia = local_inertia.sum() + area @ (height - area @ height / area.sum()) ** 2
    return 2000 / math.pi * math.sqrt(315 / 206_000 * area.sum() / inertia)


def vee(**keys):
    """A hull whose bottom rises at 30° from the keel."""
    rise = 1000 * math.tan(math.pi / 6)
    bottom = plate("bottom", (0, 0), (1000, rise), stiffeners=bars(400, 800, profile=ANGLE, **keys))
    return section(bottom, plate("shell", (1000, rise), (1000, 1500), (0, 1500)), symmetric=True)


def test_an_inclined_stiffener_keeps_its_area_and_loses_stiffness():
    found = middle(on_bottom("FB 200x10", angle=60))
    # By hand: its middle is 50 over the plate's face, and 86.6 to the left.
    assert found["area"] == pytest.approx(7000)
    assert (found["y"], found["z"]) == pytest.approx((-86.6025 * 2 / 7, 55 * 2 / 7))
    assert found["lambda"] == pytest.approx(slenderness((2000, 60, 2000 * (10_000 + 75) / 12)))


@pytest.mark.parametrize("curve", ["adaptable", "csr"])
def test_strength_falls_as_the_inclination_rises(curve):
    hogging = [moments(on_bottom(angle=a), curve=curve)[0] for a in (None, 0, 20, 40, 60, 80)]
    assert hogging[0] == hogging[1]
    assert np.all(np.diff(hogging[1:]) < 0)


def test_an_inclined_stiffener_has_the_plastic_moment_of_an_inclined_drawn_web():
    tip = 150 * complex(math.sin(0.5), math.cos(0.5))
    webs = [plate("web", (y, 0), (y + tip.real, tip.imag)) for y in (-500, 0, 500)]
    given = on_bottom("FB 145x10", angle=-math.degrees(0.5))
    drawn = section(*box().panels, *webs)
    plastic = [moments(hull, curve="elastic-plastic") for hull in (given, drawn)]
    assert plastic[0] == pytest.approx(plastic[1], rel=0.003)
    # A drawn web buckles as a lower and thinner upright web, which is conservative.
    assert moments(drawn)[0] < moments(given)[0] < moments(on_bottom("FB 145x10"))[0]


@pytest.mark.parametrize(("word", "degrees"), [("Vertical", -30), ("horizontal", 60)])
def test_a_vertical_or_horizontal_web_equals_its_angle_in_degrees(word, degrees):
    assert_same(vee(angle=degrees), vee(angle=word))
    assert not [
        finding for finding in hc.analyse(vee(angle=word)).findings if "overlap" in finding.code
    ]


@pytest.mark.parametrize("keys", [{"angle": 25}, {"flange": "outboard"}])
def test_a_mirrored_stiffener_is_inclined_in_the_opposite_direction(keys):
    found = hc.properties(vee(**keys))
    assert (found.centroid_y_m, found.product_of_inertia_m4) == pytest.approx((0, 0), abs=1e-12)


@pytest.mark.parametrize(("side", "shift"), [("port", 30), ("starboard", -30), ("left", -30)])
def test_a_flange_moves_to_the_side_named(side, shift):
    centred, moved = middle(on_bottom(ANGLE)), middle(on_bottom(ANGLE, flange=side))
    # By hand: 680 of the element's 6880 mm² move by (68 − 8)/2.
    assert moved["y"] == pytest.approx(680 * shift / 6880)
    assert (moved["z"], moved["lambda"]) == pytest.approx((centred["z"], centred["lambda"]))


def test_an_offset_flange_on_the_side_shell_moves_the_neutral_axis():
    up, down = (
        hc.properties(box(side={"stiffeners": bars(500, profile=ANGLE, flange=side)}))
        for side in ("up", "down")
    )
    # By hand: two flanges of 680 mm² move by 60, in 63,760 mm².
    assert up.neutral_axis_m - down.neutral_axis_m == pytest.approx(2 * 680 * 0.06 / 63_760)


@pytest.mark.parametrize(("side", "rise"), [("port", 15), ("starboard", -15)])
def test_the_offset_flange_of_an_inclined_web_lies_lower_or_higher(side, rise):
    cos = math.cos(math.pi / 6)
    web = (1200, 10 + 75 * cos, 1200 * (0.75 * 150**2 + 0.25 * 8**2) / 12)
    flange = (680, 10 + 155 * cos + rise, 680 * (0.75 * 10**2 + 0.25 * 68**2) / 12)
    found = middle(on_bottom(ANGLE, angle=30, flange=side))
    assert found["lambda"] == pytest.approx(slenderness(web, flange))
    assert found["z"] == pytest.approx((1200 * (web[1] - 5) + 680 * (flange[1] - 5)) / 6880)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"angle": 90}, "angle: should be vertical, horizontal, or from -80 to 80"),
        ({"angle": True}, "angle: should be"),
        ({"angle": math.nan}, "angle: should be"),
        ({"angle": "horizontal"}, "angle: a horizontal web would lean 90° .* y = -500"),
        ({"flange": "port"}, "flange: cannot apply to FB 100x10"),
        ({"flange": "port", "profile": "T 150x8+60x10"}, "flange: cannot apply to T 150"),
        ({"flange": "up", "profile": ANGLE}, "flange: 'up' describes neither side of the web"),
        ({"flange": "outboard", "profile": "HP 120x8"}, "flange: 'outboard' .* at y = 0"),
    ],
)
def test_an_impossible_angle_or_flange_is_refused(keys, words):
    with refused(f"'bottom'.*{words}"):
        hc.properties(on_bottom(**keys))
