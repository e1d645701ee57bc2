"""A symmetric section that is written out on both sides must give what the mirrored half gives."""

import pytest

import hullcollapse as hc
from hullcollapse.elements.division import Structure
from hullcollapse.sections.unfolding import unfolded
from tests.helpers import EXAMPLES, SHIPS, assert_same, plate, section


def members(subject):
    """The place, direction and corrosion addition of every piece of plating and every stiffener."""

    def rounded(*points):
        return tuple((round(point.real, 3) + 0.0, round(point.imag, 3) + 0.0) for point in points)

    structure = Structure(subject)
    plating = [
        (rounded(e.start, e.end), p.panel.name, p.thickness, p.corrosion or 0, p.efficiency)
        for e in structure.edges
        for p in [e.plating]
    ]
    stiffeners = [
        (rounded(s.root, s.web), s.panel.name, s.spelling, s.corrosion or 0, s.flange)
        for s in structure.stiffeners
    ]
    return sorted(plating), sorted(stiffeners)


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example_keeps_its_members_additions_and_moments(name):
    half = hc.example(name)
    whole = unfolded(half)
    assert half.symmetric and not whole.symmetric
    assert members(whole) == members(half)
    assert_same(half, whole, scantlings="net50")


@pytest.mark.parametrize("name", SHIPS)
def test_every_ship_keeps_its_checks(name):
    half = hc.example(name)
    expected, found = hc.check(half), hc.check(unfolded(half))
    utilisations = {check.name: check.utilisation for check in found.checks}
    # The whole section is also damaged to starboard, so it may have more checks.
    for check in expected.checks:
        # A check that could not be made has no utilisation.
        wanted = check.utilisation and pytest.approx(check.utilisation, rel=1e-6)
        assert utilisations[check.name] == wanted, check.name
    assert found.governing.utilisation == pytest.approx(expected.governing.utilisation, rel=1e-6)
    assert {f.code for f in found.findings} == {f.code for f in expected.findings}


def awkward(**more):
    """A hull with every key that has a hand, and a trunk that leaves the centreline on an arc."""
    angle = {"profile": "L 150x90x9x12"}
    return section(
        plate(
            "shell",
            *((0, 0), (4000, 200, 600), (4000, 3000)),
            openings=[(1000, 1300)],
            stiffeners=[
                {
                    "profile": "T 200x10+100x12",
                    "side": "up",
                    "first": 0,
                    "spacing": 750,
                    "count": 4,
                },
                angle | {"side": "left", "at_z": [1200], "flange": "left", "angle": 20},
                angle | {"side": "starboard", "at_z": [1900], "flange": "down"},
                angle | {"side": "inboard", "at_z": [2500], "angle": "horizontal"},
            ],
        ),
        plate(
            "deck",
            *((4000, 3000), (0, 3100)),
            stiffeners=[
                angle | {"side": "down", "at_y": [0, 1000, 2000], "flange": "port"},
                angle | {"side": "down", "at_y": [3000], "flange": "outboard"},
            ],
        ),
        {
            "name": "trunk",
            "points": [(0, 0), (0, 1600, 300), (4000, 1600)],
            "strakes": [
                {"thickness": 14, "width": 600},
                {"thickness": 9, "width": 1800},
                {"thickness": 8},
            ],
            "openings": [(200, 400), (3000, 3300)],
            "stiffeners": [{"profile": "FB 100x10", "side": "right", "at": [800, 2600, 4000]}],
        },
        symmetric=True,
        compartments=[{"kind": "ballast", "at": (2000, 800)}, {"kind": "fuel", "at": (0, 2400)}],
        **more,
    )


def test_sides_flanges_angles_openings_and_a_panel_partly_on_the_centreline():
    half = awkward()
    assert members(unfolded(half)) == members(half)
    assert_same(half, unfolded(half), scantlings="net")


def test_options_and_random_variables_of_a_panel_apply_to_both_sides():
    variable = {"quantity": "yield", "mean": 1, "cov": 0.1, "per": "panel", "panels": ["deck"]}
    half = awkward(method={"panels": {"deck": {"peak_stress": 0.5}}}, sampling=[variable])
    assert_same(half, unfolded(half))
    expected, found = (hc.sample(s, samples=20, jobs=1).sagging for s in (half, unfolded(half)))
    assert found.mean_kNm == pytest.approx(expected.mean_kNm, rel=1e-5)
