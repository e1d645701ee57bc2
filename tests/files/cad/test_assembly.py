"""From lines to panels. Expected values are hand-derived from each tracing."""

from itertools import pairwise

import numpy as np
import pytest

import hullcollapse as hc
from hullcollapse.files.cad.assembly import assemble
from hullcollapse.files.cad.supplied import Supplied
from hullcollapse.files.cad.tracing import Strip, TracedStiffener, Tracing
from hullcollapse.model.section import Origin
from tests.imports import AREA, CORNERS, SIDES, area, named, told


def strip(name, *points, thickness=10.0, material="A"):
    return Strip(np.array(points, complex), thickness, material, name)


def built(*more, bars=(), without=(), half=None, **supplied):
    sides = zip(SIDES, pairwise([*CORNERS, CORNERS[0]]), strict=True)
    strips = [strip(name, *ends) for name, ends in sides if name not in without]
    tracing = Tracing([*strips, *more], list(bars), half=half)
    section, account = assemble(tracing, Supplied(**{"span": 2000} | supplied))
    return section.read_from(Origin(notes=tuple(account)))


def bar(y, profile="FB 100x10", web=1j, **more):
    return TracedStiffener(complex(y), web, profile, "A", **more)


def test_strips_of_one_name_become_strakes():
    pieces = [(-2000, -500, 10), (500, -500, 14), (2000, 1200, 10), (500, 1200, 10)]
    section = built(*(strip("bottom", a, b, thickness=t) for a, b, t in pieces), without=["bottom"])
    assert section.symmetric and section.material == "A" and section.span == 2000
    bottom = named(section, "bottom")
    assert bottom.points == ((0, 0), (2000, 0))
    assert [(one.width, one.thickness) for one in bottom.strakes] == [(500, 14), (None, 10)]


def test_longitudinals_are_grouped_by_spacing():
    section = built(bars=[bar(side * y) for y in (300, 600, 900, 1200, 1750) for side in (1, -1)])
    assert [group.given() for group in named(section, "bottom").stiffeners] == [
        {"profile": "FB 100x10", "side": "up", "first": 300, "spacing": 300, "count": 4},
        {"profile": "FB 100x10", "side": "up", "at": (1750,)},
    ]


@pytest.mark.parametrize(
    ("more", "bars", "words"),
    [
        ([], [bar(500)], "the FB 100x10 at y = 500"),
        ([], [bar(500), bar(-500, "FB 100x12")], "the FB 100x10 at y = 500"),
        ([strip("girder", -900, -900 + 400j)], [], "'girder' at y = -900"),
        ([strip("g", 900, 900 + 400j), strip("g", -900, -900 + 400j, material="AH36")], [], "'g'"),
    ],
)
def test_sides_that_differ_are_both_written(more, bars, words):
    section = built(*more, bars=bars)
    assert not section.symmetric and words in told(section, "taken-whole").text


def test_what_stands_on_the_centreline_counts_once():
    section = built(
        strip("girder", -5, -5 + 2000j), bars=[TracedStiffener(-5 + 1000j, 1, "FB 100x10", "A")]
    )
    assert section.symmetric and area(section) == pytest.approx(AREA + 0.02 + 0.001)


@pytest.mark.parametrize(
    ("points", "ends"),
    [
        ((900 + 30j, 900 + 1960j), ((900, 0), (900, 2000))),
        ((900 - 6j, 900 + 2050j), ((900, 0), (900, 2050))),
        ((900 + 0j, 900 + 1900j), ((900, 0), (900, 1900))),
    ],
    ids=["short", "proud", "free"],
)
def test_only_small_gaps_are_closed(points, ends):
    section = built(strip("girder", *points))
    assert named(section, "girder").points == ends
    assert bool(told(section, "taken-free-edges")) == (ends[1][1] == 1900)
    assert not [one for one in hc.analyse(section).findings if one.code == "gap-open"]


def test_a_corner_and_a_butt_are_closed():
    deck = strip("deck", 1980 + 2000j, 3 + 2000j), strip("deck 2", 25 + 2000j, -2000 + 2000j)
    section = built(*deck, strip("port", 2000, 2000 + 1970j), without=["deck", "port"])
    assert area(section) == pytest.approx(AREA, rel=1e-4)
    assert told(section, "assumed-joined").value == pytest.approx(30)


def test_a_joined_end_is_not_drawn_to_a_flange_beside_it():
    coaming = strip("coaming", 500 + 2000j, 500 + 2040j, 550 + 2040j, thickness=20)
    section = built(strip("deck", 2000 + 2000j, 500 + 2000j), coaming, without=["deck"])
    assert named(section, "deck").points == ((500, 2000), (2000, 2000))


@pytest.mark.parametrize(("thickness", "level"), [(10, "note"), (12, "warning")])
def test_plating_that_is_given_twice_counts_once(thickness, level):
    section = built(strip("again", -1000 + 2j, 1000 + 2j, thickness=thickness))
    assert area(section) == pytest.approx(AREA)
    assert told(section, "left-out-plating-twice").level == level


def test_longitudinals_that_cannot_stand_are_told_of():
    section = built(bars=[bar(0), bar(2), TracedStiffener(500 + 900j, 1j, "HP 200x10", "A")])
    assert area(section) == pytest.approx(AREA + 0.001)
    assert "HP 200x10, y = 500, z = 900" in told(section, "left-out-stiffeners-adrift").text
    assert told(section, "left-out-stiffeners-twice").count == 1


def test_webs_keep_their_lean_and_flanges_their_side():
    bars = [bar(500, web=np.exp(1j * np.radians(110))), bar(900, "L 90x8+50x8", flange=-1)]
    first, second = named(built(bars=bars), "bottom").stiffeners
    assert (first.angle, second.flange) == (20, "starboard")


def test_a_half_that_has_both_sides_says_what_is_lost():
    assert told(built(half=True), "left-out-other-half").value == pytest.approx(6000)


def test_a_span_by_name_replaces_the_usual_one():
    section = built(spans={"DECK": 900, "keel": 500})
    assert (section.span, named(section, "deck").span) == (2000, 900)
    assert "no panel is named 'keel'" in told(section, "no-effect").text


def test_a_careless_seam_is_one_panel_and_is_told_of():
    pieces = (
        strip("deck", 2000j - 2000, 2000j + 700),
        strip("deck", 2000j + 730, 2000j + 2000, thickness=12),
    )
    section = built(*pieces, without=["deck"])
    assert [one.thickness for one in named(section, "deck").strakes] == [10, 12]
    assert told(section, "assumed-joined").value == 30


def test_a_flat_that_laps_a_slight_knuckle_counts_once():
    pieces = strip("a", 2000j - 2000, 2000j + 25), strip("b", 2000j, 1940j + 2000, thickness=12)
    section = built(*pieces, without=["deck"])
    assert area(section) == pytest.approx(AREA + 0.004, rel=1e-3)
    assert told(section, "left-out-plating-twice").level == "note"
