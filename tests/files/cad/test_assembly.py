"""From lines to panels. Expected values are hand-derived from each tracing."""

from itertools import pairwise

import numpy as np
import pytest

import hullcollapse as hc
from hullcollapse.files.cad.assembly import assemble
from hullcollapse.files.cad.supplied import Supplied
from hullcollapse.files.cad.tracing import Strip, TracedStiffener, Tracing
from hullcollapse.model.section import Origin
from tests.imports import AREA, CORNERS, SIDES, area, logged, named


def strip(name, *points, thickness=10.0, material="A"):
    return Strip(np.array(points, complex), thickness, material, name)


def built(*more, stiffeners=(), without=(), half=None, **supplied):
    sides = zip(SIDES, pairwise([*CORNERS, CORNERS[0]]), strict=True)
    strips = [strip(name, *ends) for name, ends in sides if name not in without]
    tracing = Tracing([*strips, *more], list(stiffeners), half=half)
    section, log = assemble(tracing, Supplied(**{"span": 2000} | supplied))
    return section.read_from(Origin(notes=tuple(log)))


def stiffener(y, profile="FB 100x10", web=1j, **more):
    return TracedStiffener(complex(y), web, profile, "A", **more)


def test_strips_of_one_name_become_strakes():
    pieces = [(-2000, -500, 10), (500, -500, 14), (2000, 1200, 10), (500, 1200, 10)]
    section = built(*(strip("bottom", a, b, thickness=t) for a, b, t in pieces), without=["bottom"])
    assert section.symmetric and section.material == "A" and section.span == 2000
    bottom = named(section, "bottom")
    assert bottom.points == ((0, 0), (2000, 0))
    assert [(strake.width, strake.thickness) for strake in bottom.strakes] == [
        (500, 14),
        (None, 10),
    ]


def test_stiffeners_are_grouped_by_spacing():
    section = built(
        stiffeners=[stiffener(side * y) for y in (300, 600, 900, 1200, 1750) for side in (1, -1)]
    )
    assert [group.given() for group in named(section, "bottom").stiffeners] == [
        {"profile": "FB 100x10", "side": "up", "first": 300, "spacing": 300, "count": 4},
        {"profile": "FB 100x10", "side": "up", "at": (1750,)},
    ]


@pytest.mark.parametrize(
    ("more", "stiffeners", "words"),
    [
        ([], [stiffener(500)], "the FB 100x10 at y = 500"),
        ([], [stiffener(500), stiffener(-500, "FB 100x12")], "the FB 100x10 at y = 500"),
        ([strip("girder", -900, -900 + 400j)], [], "'girder' at y = -900"),
        ([strip("g", 900, 900 + 400j), strip("g", -900, -900 + 400j, material="AH36")], [], "'g'"),
    ],
)
def test_sides_that_differ_are_both_written(more, stiffeners, words):
    section = built(*more, stiffeners=stiffeners)
    assert not section.symmetric and words in logged(section, "taken-whole").text


def test_members_on_the_centreline_count_once():
    section = built(
        strip("girder", -5, -5 + 2000j),
        stiffeners=[TracedStiffener(-5 + 1000j, 1, "FB 100x10", "A")],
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
    assert bool(logged(section, "taken-free-edges")) == (ends[1][1] == 1900)
    assert not [finding for finding in hc.analyse(section).findings if finding.code == "gap-open"]


def test_a_corner_and_a_butt_are_closed():
    deck = strip("deck", 1980 + 2000j, 3 + 2000j), strip("deck 2", 25 + 2000j, -2000 + 2000j)
    section = built(*deck, strip("port", 2000, 2000 + 1970j), without=["deck", "port"])
    assert area(section) == pytest.approx(AREA, rel=1e-4)
    assert logged(section, "assumed-joined").value == pytest.approx(30)


def test_a_joined_end_is_not_moved_to_a_flange_beside_it():
    coaming = strip("coaming", 500 + 2000j, 500 + 2040j, 550 + 2040j, thickness=20)
    section = built(strip("deck", 2000 + 2000j, 500 + 2000j), coaming, without=["deck"])
    assert named(section, "deck").points == ((500, 2000), (2000, 2000))


@pytest.mark.parametrize(("thickness", "level"), [(10, "note"), (12, "warning")])
def test_plating_that_is_given_twice_counts_once(thickness, level):
    section = built(strip("again", -1000 + 2j, 1000 + 2j, thickness=thickness))
    assert area(section) == pytest.approx(AREA)
    assert logged(section, "left-out-plating-twice").level == level


def test_unattached_and_duplicate_stiffeners_are_reported():
    section = built(
        stiffeners=[stiffener(0), stiffener(2), TracedStiffener(500 + 900j, 1j, "HP 200x10", "A")]
    )
    assert area(section) == pytest.approx(AREA + 0.001)
    assert "HP 200x10, y = 500, z = 900" in logged(section, "left-out-stiffeners-adrift").text
    assert logged(section, "left-out-stiffeners-twice").count == 1


def test_webs_keep_their_angle_and_flanges_their_side():
    stiffeners = [
        stiffener(500, web=np.exp(1j * np.radians(110))),
        stiffener(900, "L 90x8+50x8", flange=-1),
    ]
    first, second = named(built(stiffeners=stiffeners), "bottom").stiffeners
    assert (first.angle, second.flange) == (20, "starboard")


def test_a_half_that_has_both_sides_reports_what_is_left_out():
    assert logged(built(half=True), "left-out-other-half").value == pytest.approx(6000)


def test_a_span_by_name_replaces_the_default_span():
    section = built(spans={"DECK": 900, "keel": 500})
    assert (section.span, named(section, "deck").span) == (2000, 900)
    assert "no panel is named 'keel'" in logged(section, "no-effect").text


def test_a_gap_at_a_seam_is_closed_and_reported():
    pieces = (
        strip("deck", 2000j - 2000, 2000j + 700),
        strip("deck", 2000j + 730, 2000j + 2000, thickness=12),
    )
    section = built(*pieces, without=["deck"])
    assert [strake.thickness for strake in named(section, "deck").strakes] == [10, 12]
    assert logged(section, "assumed-joined").value == 30


def test_plating_that_overlaps_at_a_slight_knuckle_counts_once():
    pieces = strip("a", 2000j - 2000, 2000j + 25), strip("b", 2000j, 1940j + 2000, thickness=12)
    section = built(*pieces, without=["deck"])
    assert area(section) == pytest.approx(AREA + 0.004, rel=1e-3)
    assert logged(section, "left-out-plating-twice").level == "note"
