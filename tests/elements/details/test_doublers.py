"""Doubling plates, compared with hand calculations and equivalent sections."""

import pytest

import hullcollapse as hc
from tests.helpers import FAMILIES, assert_same, bars, box, moments, noted, refused, rows

TEES = bars(500, 1000, 1500, profile="T 150x8+60x10")


def hull(thickness=10, stiffeners=TEES, **strake):
    strakes = [{"thickness": thickness, **strake}]
    return box({"thickness": None, "strakes": strakes, "stiffeners": stiffeners})


def middle(section, **options):
    bottom = (row for row in rows(section, **options) if row["z"] < 100)
    return min(bottom, key=lambda row: abs(row["y"]))


@pytest.mark.parametrize("curve", FAMILIES)
def test_a_composite_doubler_is_a_thicker_plate(curve):
    doubled = hull(doubler=hc.Doubler(thickness=6, composite=True))
    assert moments(doubled, curve=curve) == pytest.approx(moments(hull(16), curve=curve))


@pytest.mark.parametrize("curve", FAMILIES)
@pytest.mark.parametrize("stiffeners", [TEES, []])
def test_a_doubler_gives_a_strength_between_no_doubler_and_a_thicker_plate(curve, stiffeners):
    hulls = hull(8, stiffeners), hull(8, stiffeners, doubler=6), hull(14, stiffeners)
    plain, doubled, thick = (moments(variant, curve=curve)[0] for variant in hulls)
    assert 1.05 * plain < doubled < thick / 1.05


def test_doubled_unstiffened_plating_keeps_its_curve_and_gains_area():
    plain, doubled = middle(hull(10, [])), middle(hull(10, [], doubler=5))
    assert doubled["area"] == pytest.approx(1.5 * plain["area"])
    assert (doubled["beta"], doubled["peak_stress"]) == (plain["beta"], plain["peak_stress"])


def test_a_doubler_adds_to_the_attached_plating_of_a_stiffener():
    found = middle(hull(doubler=5))
    # By hand: 7500, 1200 and 600 mm² at 5, 85 and 165 mm have an inertia of 21,393,629 mm⁴.
    assert found["area"] == pytest.approx(9300)
    assert found["lambda"] == pytest.approx(0.51904, rel=1e-4)
    assert found["beta"] == pytest.approx(50 * (315 / 206_000) ** 0.5)


def test_a_doubler_has_its_given_material_or_else_that_of_the_strake():
    # By hand: 5 mm of 470 MPa yields at the force of 10 mm of 235 MPa.
    strong, thick = (
        hc.properties(hull(10, [], doubler={"thickness": t, "material": steel}))
        for t, steel in ((5, 470), (10, 235))
    )
    assert strong.plastic_moment_kNm == pytest.approx(thick.plastic_moment_kNm, rel=2e-3)
    assert_same(
        hull(material=235, doubler=5), hull(material=235, doubler={"thickness": 5, "material": 235})
    )


def test_only_a_doubler_that_is_not_composite_is_noted():
    assert noted(hc.analyse(hull(doubler=5)), "doublers of 'bottom' add area but no stiffness")
    assert not noted(hc.analyse(hull(doubler={"thickness": 5, "composite": True})), "doublers")


def test_the_corrosion_addition_is_deducted_once():
    found = middle(hull(10, [], doubler=5, corrosion=2), scantlings="net")
    assert found["area"] / found["breadth"] == pytest.approx(13)


def test_a_sweep_of_yield_stress_changes_the_doubler():
    swept = hc.sweep(hull(doubler={"thickness": 5, "material": 235}), {"yield": [315]}, jobs=1)
    assert swept.hogging_kNm[0] == pytest.approx(moments(hull(doubler=5))[0], rel=1e-3)


@pytest.mark.parametrize(
    ("doubler", "words"),
    [
        (0, "thickness"),
        (True, "thickness: should be a number"),
        ({"material": 315}, "thickness: missing"),
        ({"thickness": 5, "material": "cheese"}, "material: .*cheese"),
    ],
)
def test_an_invalid_doubler_is_refused(doubler, words):
    with refused(f"'bottom'.*doubler.*{words}"):
        hull(doubler=doubler)


def test_a_doubler_requires_a_strake_that_carries_force():
    with refused("'bottom'.*doubler: belongs to a strake"):
        box({"doubler": 5})
    strakes = [{"thickness": 9, "doubler": 5}]
    with refused("'side'.*doubler: cannot apply to a corrugated"):
        box(side={"thickness": None, "strakes": strakes, "corrugated": True})
