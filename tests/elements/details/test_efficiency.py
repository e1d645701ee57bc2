"""Efficiency and corrugation, compared with hand calculations and equivalent sections."""

import numpy as np
import pytest

import hullcollapse as hc
from tests.helpers import assert_same, bars, box, moments, noted, plate, refused, rows, warned

TEES = bars(500, 1000, 1500, profile="T 150x8+60x10")
BULKHEAD = plate("bulkhead", (0, 0), (0, 1000))


def with_panel(hull, *panels):
    return hull.changed(panels=[*hull.panels, *panels])


def test_half_an_efficiency_is_half_the_thickness_where_nothing_buckles():
    half, thin = box(deck={"efficiency": 0.5}), box(deck={"thickness": 5})
    assert_same(thin, half, rel=1e-3, curve="elastic-plastic")
    # By hand: 60,000 mm² less half of the deck's 20,000; the sides' middle is at 500.
    found = hc.properties(half)
    assert (found.area_m2, found.neutral_axis_m) == pytest.approx((0.05, 0.4))


def test_efficiency_scales_the_area_of_an_element_and_leaves_its_curve():
    whole, part = (
        rows(box(deck={"stiffeners": TEES, "efficiency": efficiency})) for efficiency in (1, 0.3)
    )
    for full, reduced in zip(whole, part, strict=True):
        share = 0.3 if full["panel"] == "deck" else 1
        assert reduced["area"] == pytest.approx(share * full["area"])
        for name in ("z", "beta", "lambda", "peak_stress"):
            assert reduced[name] == pytest.approx(full[name])


def test_the_same_efficiency_everywhere_scales_the_moments():
    keys = {"stiffeners": TEES, "efficiency": 0.4}
    whole = box({"stiffeners": TEES}, None, {"stiffeners": TEES})
    part = box(keys, {"efficiency": 0.4}, keys)
    np.testing.assert_allclose(moments(part), 0.4 * np.array(moments(whole)), rtol=1e-6)
    assert noted(hc.analyse(part), "are not fully effective in bending")


def test_a_group_with_zero_efficiency_equals_a_sniped_group():
    idle, sniped = (
        box(deck={"stiffeners": [TEES[0] | keys]})
        for keys in ({"efficiency": 0}, {"continuous": False})
    )
    assert_same(sniped, idle)


def test_the_efficiency_of_a_member_overrides_that_of_its_panel():
    strakes = [{"thickness": 10, "width": 800, "efficiency": 1}, {"thickness": 10}]
    deck = {"thickness": None, "strakes": strakes, "efficiency": 0.5}
    groups = [*bars(400), *bars(1400, efficiency=0.8)]
    # By hand: the other panels, two strakes and two stiffeners.
    area = 40_000 + 8000 + 0.5 * 12_000 + 0.5 * 1000 + 0.8 * 1000
    found = hc.properties(box(deck=deck | {"stiffeners": groups}))
    assert found.area_m2 == pytest.approx(area / 1e6)


@pytest.mark.parametrize(("keys", "reported"), [({}, True), ({"efficiency": 1}, False)])
def test_stiffeners_more_efficient_than_their_strake_are_reported(keys, reported):
    strakes = [{"thickness": 10, "width": 1000, "efficiency": 0.2}, {"thickness": 10}]
    hull = box(deck={"thickness": None, "strakes": strakes, "stiffeners": [TEES[0] | keys]})
    # The second stiffener is on the seam.
    assert bool(warned(hc.analyse(hull), "0.2 does not apply to 1 stiffener")) == reported


def test_a_deckhouse_with_zero_efficiency_is_no_opening_and_leaves_the_deck_modulus():
    points = (500, 1000), (500, 1600), (-500, 1600), (-500, 1000)
    hull = with_panel(box(), plate("house", *points, efficiency=0, stiffeners=bars(1100)))
    result = hc.analyse(hull)
    assert result.section.deck_modulus_m3 == pytest.approx(hc.properties(box()).deck_modulus_m3)
    assert not warned(result, "opening")


@pytest.mark.parametrize(("efficiency", "z"), [(0.001, 1.0), (0.8, 3.0)])
def test_a_members_elastic_stress_is_its_efficiency_times_the_beams(efficiency, z):
    points = (500, 1000), (500, 3000), (-500, 3000), (-500, 1000)
    found = hc.properties(with_panel(box(), plate("house", *points, efficiency=efficiency)))
    # By hand, at the deck and at the top of the house.
    axis = found.neutral_axis_m
    lever = max(1 - axis, efficiency * (3 - axis))
    assert found.deck_modulus_z_m == z
    assert found.deck_modulus_m3 == pytest.approx(found.inertia_m4 / lever)
    assert found.first_yield_moment_kNm == pytest.approx(
        315e3 * found.inertia_m4 / max(lever, axis)
    )


def test_a_drawn_girder_has_its_efficiency():
    girder = plate("girder", (0, 1000), (0, 800), efficiency=0.25)
    assert hc.properties(with_panel(box(), girder)).area_m2 == pytest.approx(0.0605)


def test_a_corrugated_bulkhead_supports_the_deck_and_carries_nothing():
    corrugated = with_panel(box(), BULKHEAD | {"corrugated": True})
    plain = [row for row in rows(with_panel(box(), BULKHEAD)) if row["panel"] != "bulkhead"]
    assert rows(corrugated) == plain
    assert_same(with_panel(box(), BULKHEAD | {"efficiency": 0}), corrugated)
    assert hc.properties(corrugated).inertia_m4 == pytest.approx(hc.properties(box()).inertia_m4)
    assert min(moments(corrugated)) > 1.1 * max(moments(box()))
    assert not warned(hc.analyse(corrugated), "corrugated")


def test_a_corrugated_stub_is_never_taken_for_a_stiffener():
    stub = plate("stub", (0, 1000), (0, 800), corrugated=True)
    assert hc.properties(with_panel(box(), stub)).elements["stiffened"] == 0


def test_a_corrugated_deck_gives_a_warning():
    assert warned(hc.analyse(box(deck={"corrugated": True})), "'deck' is not a vertical bulkhead")


@pytest.mark.parametrize(
    ("deck", "words"),
    [
        ({"efficiency": 70}, "efficiency: should be less than or equal to 1"),
        ({"efficiency": -0.1}, "efficiency: should be greater than or equal to 0"),
        ({"stiffeners": bars(500, efficiency=0.5, continuous=False)}, "efficiency: .* sniped"),
        ({"corrugated": True, "efficiency": 0.5}, "efficiency: cannot apply to a corrugated"),
        ({"corrugated": True, "stiffeners": TEES}, "stiffeners: cannot apply to a corrugated"),
    ],
)
def test_an_invalid_efficiency_or_corrugation_is_refused(deck, words):
    with refused(f"'deck'.*{words}"):
        box(deck=deck)


def test_a_sweep_sets_the_efficiency_of_every_member_of_the_panel():
    def hull(share, group_efficiency):
        groups = [*bars(500, efficiency=group_efficiency), *bars(1500, continuous=False)]
        deck = {"efficiency": share, "stiffeners": groups}
        return with_panel(box(deck=deck), BULKHEAD | {"corrugated": True})

    found = hc.sweep(hull(0.9, 0.1), {"efficiency@deck": [0.2, 1], "efficiency": [1]}, jobs=1)
    assert found.sagging_kNm == pytest.approx(
        [moments(hull(efficiency, None))[1] for efficiency in (0.2, 1)]
    )
    with refused("from 0 to 1 .found 50"):
        hc.sweep(hull(1, 1), {"efficiency": [50]})
    with refused("efficiency@bulkhead: a corrugated panel"):
        hc.sweep(hull(1, 1), {"efficiency@bulkhead": [0.5]})
