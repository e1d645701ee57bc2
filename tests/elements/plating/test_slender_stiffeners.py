"""Very small and very slender stiffeners, compared with hand calculations and other sections."""

import numpy as np
import pytest

import hullcollapse as hc
from tests.helpers import FAMILIES, bars, box, breadth, moments, noted, rows, tube, warned


def with_deck_stiffeners(profile, *at, thickness=10, **more):
    deck = {"stiffeners": bars(*at, profile=profile), "thickness": thickness}
    return box(deck=deck, **more)


def test_a_tiny_stiffener_gives_no_support():
    hull = with_deck_stiffeners("FB 12x3", 500, 1000, 1500)
    assert breadth(rows(hull), "deck", "hard_corner") == pytest.approx(400)
    np.testing.assert_allclose(moments(hull), moments(box()), rtol=0.003)
    assert noted(hc.analyse(hull), "too slender to support")


def test_partial_support_shares_the_steel_between_two_divisions():
    result = hc.analyse(with_deck_stiffeners("FB 56x8", 500, 1000, 1500))
    table = hc.element_table(result)
    assert len([row for row in table if row["kind"] == "stiffened"]) == 6
    assert sum(row["area"] for row in table) == pytest.approx(60_000 + 3 * 56 * 8)
    shown = result.solution.division.parts[result.solution.division.parts.shown]
    assert np.abs(shown.end - shown.start).sum() == pytest.approx(6000 + 3 * 56)


@pytest.mark.parametrize("curve", FAMILIES)
@pytest.mark.parametrize("thickness", [6, 14, 30, 50])
def test_no_stiffener_makes_a_deck_weaker(curve, thickness):
    unstiffened = moments(box(deck={"thickness": thickness}), curve=curve)[1]
    for height in (15, 40, 60, 80, 110, 150):
        hull = with_deck_stiffeners(f"FB {height}x8", 150, 700, 1300, 1850, thickness=thickness)
        assert moments(hull, curve=curve)[1] > 0.99 * unstiffened


def test_the_lower_bound_is_the_unstiffened_strength_times_the_platings_share_of_the_force():
    result = hc.analyse(with_deck_stiffeners("FB 200x12", 1000, thickness=30, span=3000))
    (element,) = [row for row in hc.element_table(result) if row["kind"] == "stiffened"]
    beta = 2000 / 30 * (315 / 206_000) ** 0.5
    unstiffened = 800 * (2.25 / beta - 1.25 / beta**2) + 200
    assert element["peak_stress"] == pytest.approx(unstiffened * 30 / (30_000 + 2400), rel=0.002)
    assert noted(result, "stronger with no stiffeners")


def test_small_stiffeners_do_not_weaken_a_tube():
    unstiffened = tube(72, 1000, 12)
    stiffened = unstiffened.changed(
        panels=[
            unstiffened.panels[0].changed(
                stiffeners=bars(*range(300, 6000, 500), profile="FB 70x8")
            )
        ]
    )
    assert np.all(moments(stiffened) > moments(unstiffened))


@pytest.mark.parametrize("curve", ["csr", "s11a", "effective-width", "calibrated"])
@pytest.mark.parametrize(
    "given", [{"peak_stress": 0.5}, {"panels": {"deck": {"peak_stress": 0.5}}}]
)
def test_a_peak_stress_that_the_curves_ignore_keeps_the_lower_bound(curve, given):
    hull = with_deck_stiffeners("FB 150x12", 1000, thickness=30, span=3000)
    result = hc.analyse(hull, curve=curve, **given)
    assert noted(result, "stronger with no stiffeners") and warned(result, "no effect")
    np.testing.assert_array_equal(moments(hull, curve=curve, **given), moments(hull, curve=curve))


def test_a_peak_stress_that_the_curves_use_is_not_raised_to_the_lower_bound():
    assert (
        peak(with_deck_stiffeners("FB 200x12", 1000, thickness=30, span=3000), peak_stress=0.3)
        == 0.3
    )


def test_an_exported_table_keeps_the_lower_bound(run):
    hull = with_deck_stiffeners("FB 110x8", 150, 700, 1300, 1850, thickness=30)
    hc.write(hull, "hull.toml")
    run("section hull.toml --csv elements.csv")
    np.testing.assert_allclose(moments(hc.read("elements.csv")), moments(hull), rtol=1e-6)


def peak(hull, **options):
    return min(row["peak_stress"] for row in rows(hull, **options) if row["kind"] == "stiffened")


@pytest.mark.parametrize(
    ("profile", "thickness"), [("FB 190x4", 12), ("T 120x8+60x10", 3), ("T 150x8+400x3", 12)]
)
def test_outside_the_fitted_range_the_peak_is_at_most_that_of_the_csr(profile, thickness):
    hull = with_deck_stiffeners(profile, 500, 1000, 1500, thickness=thickness, span=1000)
    assert peak(hull, formula="euler") == pytest.approx(peak(hull, curve="csr"))
    assert peak(hull) <= peak(hull, curve="csr") + 1e-9
    assert noted(hc.analyse(hull), "capped at that of the CSR")
    sizes = {"span": 1000, "spacing": 500, "thickness": thickness, "yield_stress": 315}
    assert hc.panel(**sizes, profile=profile).strength["euler"] == 1


def test_the_web_buckling_of_a_flat_bar_depends_only_on_the_yield_strain():
    sizes = {"span": 600, "spacing": 300, "thickness": 10, "profile": "FB 200x5", "curve": "csr"}
    steel = hc.panel(**sizes, yield_stress=315)
    light = hc.panel(**sizes, yield_stress=105, modulus=206_000 / 3)
    assert light.strength["csr"] == pytest.approx(steel.strength["csr"])
    assert steel.failure_mode == "web buckling"
