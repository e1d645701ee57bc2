"""`Section.resized`. Every expected position is hand-derived."""

from itertools import pairwise

import pytest

import hullcollapse as hc
from hullcollapse.files.plain import plain
from hullcollapse.sections.reshaping.dimensions import main_dimensions
from hullcollapse.sections.reshaping.wireframe import Wireframe
from tests.helpers import SHIPS, bars, box, moments, plate, refused, section
from tests.sections.reshaping.shapes import assert_sound, panel, roots

TANKER = hc.example("double-hull-tanker")


def size(hull):
    measured = main_dimensions(Wireframe(plain(hull)))
    return measured.breadth, measured.depth


@pytest.mark.parametrize("name", SHIPS)
def test_the_measured_dimensions_are_the_particulars(name):
    hull = hc.example(name)
    expected = pytest.approx((1000 * hull.ship.breadth_m, 1000 * hull.ship.depth_m))
    assert size(hull) == expected
    assert size(hull.changed(ship=None)) == expected


def test_appendages_and_a_trunk_are_not_part_of_the_dimensions():
    shell = plate("shell", (0, 0), (5000, 0), (5000, 3000), (4000, 3000), (4000, 3800), (0, 3800))
    skeg, fender = plate("skeg", (0, 0), (0, -400)), plate("fender", (5000, 2500), (5300, 2500))
    bulwark = plate("bulwark", (5000, 3000), (5000, 3900))
    hull = section(shell, skeg, fender, bulwark, symmetric=True)
    assert size(hull) == (10000, 3000)
    resized = hull.resized(breadth=12000, depth=4000)
    assert [p.points for p in resized.panels[1:]] == [
        ((0, 0), (0, -400)),
        ((6000, 3333), (6300, 3333)),
        ((6000, 4000), (6000, 4900)),
    ]


def test_the_depth_of_an_open_hull_is_the_top_of_its_side():
    side = plate("shell", (0, 0), (5000, 0), (5000, 2400), (5000, 2700), (5000, 3000))
    assert section(side, symmetric=True).resized(depth=4000).panels[0].points[-1] == (5000, 4000)


def test_a_small_change_leaves_the_girders_stringers_and_stiffeners_in_place():
    resized = TANKER.resized(breadth=42500, depth=21500)
    assert_sound(TANKER, resized)
    assert roots(resized, "inner bottom") == roots(TANKER, "inner bottom")
    assert [p for p in resized.panels if p.name == "girders"] == list(TANKER.panels[6:8])
    assert [p.points[0] for p in resized.panels[8:]] == [(19050, z) for z in (6300, 11100, 15900)]
    assert [z for _, z in roots(resized, "side")] == [z for _, z in roots(TANKER, "side")] + [21000]
    assert (resized.ship.breadth_m, resized.ship.depth_m) == (42.5, 21.5)
    # A deeper and wider hull with the same scantlings and spacing cannot be weaker.
    assert all(moments(resized) > moments(TANKER))


@pytest.mark.parametrize(("breadth", "depth"), [(32200, 16000), (60000, 30000)])
def test_the_double_hull_keeps_its_widths_and_its_spacing(breadth, depth):
    resized, side = TANKER.resized(breadth=breadth, depth=depth), breadth / 2
    assert_sound(TANKER, resized)
    assert panel(resized, "bottom").points == ((0, 0), (side, 0, 1800), (side, 2300))
    assert {z for _, z in panel(resized, "inner bottom").points} == {2300}
    assert [y for y, _ in panel(resized, "inner side").points[1:]] == [side - 2200] * 2
    girders = [p.points[0][0] for p in resized.panels if p.name == "girders"]
    supports = sorted([0, *girders, *(y for y, _ in roots(resized, "inner bottom"))])
    assert {after - before for before, after in pairwise(supports)} == {820}
    assert panel(resized, "deck").points[0] == (0, depth + 800)


def test_a_girder_in_a_row_is_not_repeated():
    wider = hc.example("frigate").resized(breadth=24000)
    assert [g.at for g in panel(wider, "shell").stiffeners if "450" in g.profile] == [(2400, 4800)]


def test_a_row_keeps_its_spacing_across_a_butt_between_panels():
    lower = plate("side", (3000, 0), (3000, 2700), stiffeners=bars(600, 1200, 1800, 2400))
    upper = plate("side", (3000, 2700), (3000, 6000), stiffeners=bars(300, 900, 1500, 2100, 2700))
    flanges = plate("bottom", (0, 0), (3000, 0)), plate("deck", (0, 6000), (3000, 6000))
    hull = section(lower, upper, *flanges, symmetric=True)
    for depth in (3600, 9000):
        found = [z for _, z in roots(hull.resized(depth=depth), "side")]
        assert found == list(range(600, depth, 600))


def test_a_whole_section_grows_about_its_centre():
    resized = box().resized(breadth=3000)
    assert resized.panels[2].points == ((1500, 1000), (-1500, 1000))


def test_what_changed_is_among_the_findings_of_a_result():
    resized = TANKER.resized(depth=21500)
    codes = {finding.code: finding.level for finding in hc.analyse(resized).findings}
    assert (codes["stiffeners-added"], codes["loads-not-resized"]) == ("note", "warning")
    assert (resized.origin.name, resized.origin.checksum) == (
        "double-hull-tanker.toml, resized",
        "",
    )
    assert TANKER.resized() == TANKER


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"breadth": 45}, "a breadth of 45 mm is out of range.* double side and bilge keep"),
        ({"depth": 2300}, "a depth of 2,300 mm is out of range.* double bottom and bilge keep"),
        ({"depth": float("nan")}, "a depth of nan mm is out of range"),
        ({"depth": "deep"}, "depth: should be a number, in mm"),
    ],
)
def test_an_impossible_size_is_refused(given, words):
    with pytest.raises(hc.InputError, match=words):
        TANKER.resized(**given)


def test_an_element_table_is_refused():
    rows = [
        {"y": 0, "z": z, "breadth": 600, "thickness": 10, "kind": "hard_corner"} for z in (0, 900)
    ]
    with refused("an element table has no plating to resize"):
        hc.Section(elements=rows, span=2000, material="A").resized(depth=1000)
