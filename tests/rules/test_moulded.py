"""Rule damage goes by the moulded hull. Each case is set against a twin, or a box by hand."""

import numpy as np
import pytest

import hullcollapse as hc
from tests.helpers import moments, warned
from tests.rules.ships import assessed, by_name, codes, with_plate, with_ship

RULES_METHOD = {"curve": "csr", "scantlings": "net50", "fixed_axis": True}
ASTRAY = {"particulars-differ", "hull-off-axes"}


@pytest.mark.parametrize(
    ("name", "points", "check"),
    [
        ("bulk-carrier", [(0, 0), (0, -2000)], "grounding, hogging"),
        ("double-hull-tanker", [(21_000, 15_900), (21_500, 15_900)], "collision, sagging"),
    ],
)
def test_an_appendage_does_not_shield_the_hull(name, points, check):
    found = hc.check(with_plate(hc.example(name), points, corrosion=2))
    bare = by_name(assessed(name))[check]
    assert by_name(found)[check].utilisation == pytest.approx(bare.utilisation, rel=0.02)
    assert not codes(found) & ASTRAY


def test_a_coaming_does_not_raise_the_collision_damage():
    hull = with_plate(hc.example("bulk-carrier"), [(7400, 20_200), (7400, 22_200)], corrosion=2)
    # B/16 = 2016.25 mm in from the side, and 0.75 D = 14,700 mm down from 19,600.
    damage = hc.Damage(name="by hand", box=((16_130 - 2016.25, 4900), (20_000, 30_000)))
    expected = moments(hull, damage=damage, **RULES_METHOD)[1] / 1.1
    found = by_name(hc.check(hull))["collision, sagging"]
    assert found.capacity == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("key", "distance", "check"),
    [
        ("grounding_height_m", 2.3, "grounding, hogging"),
        ("collision_depth_m", 2.2, "collision, sagging"),
    ],
)
def test_an_inner_hull_survives_an_extent_that_equals_its_distance(key, distance, check):
    less, equal, more = (
        by_name(hc.check(with_ship("double-hull-tanker", overrides={key: extent})))[check].capacity
        for extent in (distance - 0.001, distance, distance + 0.001)
    )
    assert equal == pytest.approx(less, rel=1e-3) and more < 0.95 * equal


def test_no_position_of_a_grounding_is_worse_than_the_one_found():
    hull, found = hc.example("single-hull-tanker"), by_name(assessed("single-hull-tanker"))
    boxes = [((y, -99), (y + 19_200, 2000)) for y in np.linspace(-16_000, -3200, 47)]
    trials = [moments(hull, damage=hc.Damage(name="trial", box=b), **RULES_METHOD) for b in boxes]
    worst = np.array(
        [found[f"grounding, {direction}"].capacity for direction in ("hogging", "sagging")]
    )
    assert np.all(worst <= 1.0001 * np.min(trials, axis=0))
    assert np.all(worst > 0.97 * np.min(trials, axis=0))


def moved(hull, across, up):
    panels = [
        panel.changed(points=[(y + across, z + up) for y, z in panel.points])
        for panel in hull.panels
    ]
    return hull.changed(panels=panels)


@pytest.mark.parametrize(
    ("across", "up", "particulars", "words"),
    [
        (0, 0, {"breadth_m": 2.1}, "breadth_m is 2.1, but the section measures 2 m"),
        (0, 0, {"depth_m": 1.1}, "depth_m is 1.1, but the section measures 1 m"),
        (0, 200, {}, "baseline is drawn at z = 0.2 m"),
        (0, -200, {}, "baseline is drawn at z = -0.2 m"),
        (1000, 0, {}, "centreline is drawn at y = 1 m"),
    ],
)
def test_a_drawing_that_disagrees_with_the_particulars_is_reported(across, up, particulars, words):
    corners = [(-1000, 0), (1000, 0), (1000, 1000), (-1000, 1000), (-1000, 0)]
    ship = hc.example("frigate").ship.changed(breadth_m=2, depth_m=1, draught_m=0.5)
    panel = hc.Panel(name="shell", points=corners, thickness=10)
    hull = hc.Section(panels=[panel], span=1000, material=315, ship=ship)
    assert not codes(hc.check(hull)) & ASTRAY
    astray = moved(hull, across, up).changed(ship=ship.changed(**particulars))
    assert warned(hc.check(astray), words)


def test_a_damage_that_misses_the_drawing_gives_no_verdict():
    found = by_name(hc.check(with_ship("frigate", breadth_m=40)))["collision, sagging"]
    assert found.passed is None and "misses the section" in found.reason
