"""Strength formulas. Single values are hand-derived from the published equations."""

import numpy as np
import pytest

import hullcollapse as hc
from hullcollapse.studies.specimens.specimen import PlateSpecimen, as_elements
from hullcollapse.studies.specimens.strengths import Strengths
from tests.helpers import PANEL, bars, box, moments, noted, refused, warned
from tests.lsc.families.test_families import table
from tests.lsc.specimens import random_panels, random_plates
from validation.cases import plate_strengths


def test_every_strength_is_a_ratio_or_does_not_apply():
    found = [Strengths(random_panels(), hc.Method()).of_panels()]
    found += [
        Strengths(random_plates(), hc.Method(initial_deflection=c)).of_plates()
        for c in (0.025, 0.07, 0.3)
    ]
    for strengths in found:
        for name, values in strengths.values.items():
            applies = ~np.isnan(values)
            assert applies.any() and np.all((values[applies] > 0) & (values[applies] <= 1)), name
            assert applies.all() or strengths.comments[name]


@pytest.mark.parametrize(
    ("beta", "expected"),
    [
        (
            2.0,
            {
                "elastic": 0.90381,
                "johnson-ostenfeld": 0.72339,
                "frankland-1940": 0.8125,
                "faulkner-1975": 0.75,
                "cui-mansour-1998": 0.94,
                "paik-2004": 0.637,
                "kim-2018": 0.71748,
                "csr": 0.8125,
            },
        ),
        (
            1.2,
            {
                "elastic": 1,
                "frankland-1940": 1,
                "faulkner-1975": 0.97222,
                "faulkner-1975-clamped": 1,
                "paik-2004": 0.93652,
            },
        ),
        (3.2, {"johnson-ostenfeld": 0.35305, "paik-2004": 0.40488}),
    ],
)
def test_plate_formulas_match_hand_calculations(beta, expected):
    found = plate_strengths(beta)
    assert {name: found[name] for name in expected} == pytest.approx(expected, abs=2e-5)


def test_xu_2018_matches_a_hand_calculation():
    # The bracket at β = 2 and λ = 0.5, term by term.
    bracket = (
        1.127 - 2.4575 + 0.98 + 0.773 + 2.51875 - 0.436 - 0.14 - 0.886125 + 0.32 + 0.01 + 0.09775
    )
    (xu,) = [formula for formula in hc.formulas() if formula.name == "xu-2018"]
    assert xu(beta=2.0, lam=0.5) == pytest.approx(bracket**-0.5)


def test_kims_plate_formulas_interpolate_the_strength_and_extrapolate_like_frankland():
    low, middle, high = (plate_strengths(2.5, initial_deflection=c) for c in (0.1, 0.125, 0.15))
    for name in ("kim-2018", "kim-2025"):
        assert middle[name] == pytest.approx((low[name] + high[name]) / 2)
    slender = hc.plate(length=4000, breadth=800, thickness=6, yield_stress=315, pressure=0.01)
    assert noted(slender, "kim-2025 needs 0.67") and noted(slender, "only membrane-stress")
    edge, beyond = plate_strengths(3.5), plate_strengths(5)
    assert beyond["kim-2018"] / edge["kim-2018"] == pytest.approx(beyond["csr"] / edge["csr"])
    assert plate_strengths(0.3)["kim-2025"] == pytest.approx(plate_strengths(0.67)["kim-2025"])
    assert plate_strengths(2, initial_deflection=0.5)["kim-2025"] is None


def test_wide_plates_and_outstands_match_hand_calculations():
    thickness = 400 * (315 / 206_000) ** 0.5
    wide = hc.plate(length=800, breadth=3200, thickness=thickness, yield_stress=315)
    assert wide.strength["csr"] == pytest.approx(0.25 * 0.8125 + 0.075 * 1.25**2)
    plate = PlateSpecimen(length=4000, breadth=800, thickness=thickness, yield_stress=315)
    outstand = as_elements([plate], ["plate"]).changed(outstand=np.array([True]))
    beta = 2 * (4 / 0.425) ** 0.5
    assert table(outstand).stress.max() == pytest.approx(2.25 / beta - 1.25 / beta**2)


def test_the_fallback_is_counted_by_cause_and_strict_refuses():
    hull = box(
        {"stiffeners": bars(500, 1000, 1500, profile="T 150x8+60x10")},
        deck={"stiffeners": bars(1000, profile="FB 40x8")},
    )
    result = hc.analyse(hull, formula="xu-2018", fallback="lin-1985")
    assert warned(
        result, "flat-bar stiffeners only, so the fallback lin-1985 was used for 3 elements"
    )
    assert noted(result, "needs 0.72 ≤ β ≤ 3.42, so the fallback lin-1985 was used for 1 element ")
    assert moments(hull, formula="lin-1985")[0] == result.hogging.ultimate_moment_kNm
    with refused("stiffened element of 'bottom'"):
        hc.analyse(hull, formula="xu-2018", strict=True)
    with refused("another `fallback`"):
        hc.analyse(hull, formula="xu-2018", fallback="zhang-khan-2009")


def test_kim_refined_applies_only_within_its_data():
    # Each variable is within the range of the paper's panels, but their combination is not.
    sizes = {"span": 4150, "spacing": 830, "yield_stress": 315, "thickness": 44}
    assert (
        hc.panel(**sizes | {"span": 20_000, "profile": "FB 900x10"}).strength["kim-refined"] is None
    )
    assert hc.panel(**sizes, profile="FB 400x20").strength["kim-refined"] > 0.8
    assert (
        "not fitted to angles"
        in hc.panel(**PANEL | {"profile": "HP 300x12"}).remarks["kim-refined"]
    )


@pytest.mark.parametrize("extra", [[], [(2, 0.5, 0.65)]], ids=["grid", "scattered"])
def test_a_chart_is_interpolated_linearly(extra):
    chart = [(beta, lam, 1 - 0.1 * beta - 0.3 * lam) for beta in (1, 3) for lam in (0.1, 1)] + extra
    result = hc.panel(**PANEL, chart=chart)
    assert [result.curve.stress.max(), result.strength["chart"]] == pytest.approx(
        [1 - 0.1 * result.beta - 0.3 * result.lam] * 2
    )
    assert warned(hc.panel(**PANEL | {"thickness": 8}, chart=chart), "within the chart")


def test_a_fallback_that_makes_a_thinner_panel_stronger_is_reported():
    # β passes 3.42, the limit of kim-refined, at a thickness of 9.15.
    sizes = {"span": 6000, "spacing": 800, "profile": "T 200x10+90x14", "yield_stress": 315}
    thin, thick = (hc.panel(**sizes, thickness=t, formula="kim-refined") for t in (9.1, 9.2))
    assert thin.curve.stress.max() > 1.1 * thick.curve.stress.max()
    assert warned(thin, "more strength than kim-refined gives a thicker panel")
    assert not warned(thick, "thicker")
    tee = hc.panel(**sizes, thickness=12, formula="xu-2018")
    assert warned(tee, "fallback") and not warned(tee, "thicker")
