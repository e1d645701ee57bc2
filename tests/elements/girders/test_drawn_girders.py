"""Girders and coamings drawn as panels, compared with hand calculations and equal profiles."""

import numpy as np
import pytest

import hullcollapse as hc
from tests.helpers import FAMILIES, bars, box, moments, noted, plate, rows, section, warned


def hull(*more, deck=None, hatch=0):
    shell = plate("shell", (0, 0), (2000, 0), (2000, 3000), thickness=22)
    top = plate("deck", (2000, 3000), (hatch, 3000), thickness=14) | (deck or {})
    return section(shell, top, *more, symmetric=True, span=3600)


def profiles(subject):
    return sorted({row["profile"] for row in rows(subject) if row["profile"]})


WEB = plate("girder", (700, 3000), (700, 2785), thickness=10)
DRAWN_PROFILES = {
    "FB 208x10": [WEB],
    "T 200x10+100x16": [WEB, plate("face", (650, 2785), (750, 2785), thickness=16)],
    "L 200x10+100x16": [WEB, plate("face", (700, 2785), (800, 2785), thickness=16)],
}


@pytest.mark.parametrize("curve", FAMILIES)
@pytest.mark.parametrize("profile", DRAWN_PROFILES)
@pytest.mark.parametrize("hatch", [0, 600, 700], ids=["on plating", "near an edge", "on an edge"])
def test_a_drawn_girder_gives_the_moments_of_the_same_profile(profile, hatch, curve):
    drawn = hull(*DRAWN_PROFILES[profile], hatch=hatch)
    given = hull(deck={"stiffeners": bars(1300, profile=profile)}, hatch=hatch)
    assert profiles(drawn) == [profile]
    np.testing.assert_allclose(moments(drawn, curve=curve), moments(given, curve=curve), rtol=0.01)


def test_a_drawn_girder_keeps_its_area_and_is_noted():
    result = hc.analyse(hull(*DRAWN_PROFILES["T 200x10+100x16"]))
    area = 5000 * 22 + 2000 * 14 + 215 * 10 + 100 * 16
    assert result.section.area_m2 == pytest.approx(2 * area / 1e6)
    assert noted(result, "(of 'girder'), a web that is drawn as a panel")


def test_a_coaming_may_be_bent_from_the_deck():
    def bent(*radius):
        points = [(2000, 3000), (900, 3000, *radius), (900, 3400, *radius), (1020, 3400)]
        return hull(deck={"points": points})

    assert [profile[0] for profile in profiles(bent(30))] == ["L"]
    np.testing.assert_allclose(moments(bent(30)), moments(bent()), rtol=0.015)


def test_a_rail_on_the_edge_of_a_side_is_no_hard_corner():
    shell = plate("shell", (0, 0), (1000, 0), (1000, 1500))
    rail = plate("rail", (900, 1500), (1100, 1500), thickness=12)
    result = hc.analyse(section(shell, rail, symmetric=True))
    table = hc.element_table(result)
    assert warned(result, "(of 'rail'), a stiffener is at a free edge")
    assert noted(result, "on both faces")
    assert {row["profile"] for row in table if row["z"] > 800} == {"FB 95x12"}


def test_a_lip_that_adds_a_tenth_to_an_open_hull_gives_a_warning():
    def bent(*lip):
        shell = plate("shell", (0, 0), (1000, 0), (1000, 1500), *lip)
        return hc.analyse(section(shell, symmetric=True, span=800))

    # There is no reference value. A gain of a tenth matters, so it must be reported.
    without_lip = bent().sagging.ultimate_moment_kNm
    results = [bent((1000 - width, 1500)) for width in np.arange(15, 30, 0.5)]
    stronger = [
        result for result in results if result.sagging.ultimate_moment_kNm > 1.1 * without_lip
    ]
    assert 0 < len(stronger) < len(results)
    assert all(warned(result, "a free edge") for result in stronger)


@pytest.mark.parametrize(
    "girder",
    [
        plate("too deep", (700, 3000), (700, 200), thickness=25),
        plate("a stringer", (2000, 1500), (1810, 1500), thickness=1.2),
        plate("on a corner", (2000, 3000), (2000, 3300)),
        plate("a box", (500, 3000), (500, 2800), (700, 2800), (700, 3000)),
    ],
    ids=lambda girder: girder["name"],
)
def test_a_web_that_cannot_be_a_stiffener_stays_plating(girder):
    assert profiles(hull(girder)) == []


def test_a_stiffened_web_stays_plating():
    assert profiles(hull(WEB | {"stiffeners": bars(100, profile="FB 60x8")})) == ["FB 60x8"]


def test_a_deep_stiffener_is_cut_into_strips_with_a_warning():
    deep = box(deck={"stiffeners": bars(1000, profile="FB 400x25")})
    heights = [row["z"] for row in rows(deep) if row["kind"] == "stiffened"]
    assert (min(heights), max(heights)) == pytest.approx((595 + 400 / 48, 1000))
    assert warned(hc.analyse(deep), "over a fifth of the hull's depth")


def test_a_girder_that_a_damage_cuts_loose_does_not_turn_hard():
    cut = hc.Damage(name="cut", box=[[1500, 2900], [1600, 3100]])
    table = rows(hull(WEB, hatch=100), damage=cut)
    assert {row["kind"] for row in table if row["panel"] == "girder"} == {"stiffened"}
