"""The formulas for welded aluminium. The expected values are hand-derived."""

import math

import pytest

import hullcollapse as hc
from tests.helpers import box, refused, stiffened_box, warned

FORMULAS = {formula.name: formula for formula in hc.formulas()}
SIZES = {"span": 1000, "spacing": 300, "thickness": 6, "profile": "FB 80x6"}
PLATE = {"length": 900, "breadth": 300, "thickness": 6}
# The β of b/t = 50 at a proof stress of 260 MPa, for which x = 50.99.
BETA = 50 * math.sqrt(260 / 70_000)


def test_paik_and_duran():
    assert FORMULAS["paik-duran-2004"](beta=2, lam=0.5) == pytest.approx(0.758, abs=5e-4)


@pytest.mark.parametrize(
    ("heat_treated", "welded", "expected"),
    [(True, True, 0.4926), (True, False, 0.5430), (False, False, 0.4926), (False, True, 0.4326)],
)
def test_eurocode_9_for_a_plate_with_both_edges_held(heat_treated, welded, expected):
    assert FORMULAS["eurocode-9"](BETA, heat_treated, welded) == pytest.approx(expected, abs=5e-5)
    assert FORMULAS["eurocode-9"](BETA / 4, heat_treated, welded) == 1


def test_eurocode_9_for_an_outstand():
    # A plate formula is given an outstand's β × √(4/0.425). Here x = 10.2: 9/x − 20/x².
    found = FORMULAS["eurocode-9"](BETA / 5 * math.sqrt(4 / 0.425), outstand=True)
    assert found == pytest.approx(0.6902, abs=5e-5)


@pytest.mark.parametrize(
    ("thickness", "expected"),
    # With 10 mm, ρ = 0.7364, and the zones of 2 × 30 mm carry only their welded strength.
    [(6, 0.4926 * 260), (10, 0.8 * 0.7364 * 260 + 0.2 * 140)],
)
def test_eurocode_9_is_not_reduced_a_second_time(thickness, expected):
    alloy = hc.Material(yield_stress=260, welded_yield=140, exponent=25)
    result = hc.plate(
        **PLATE | {"thickness": thickness}, material=alloy, plate_formula="eurocode-9"
    )
    for ratio in (result.strength["eurocode-9"], result.curve.stress.max()):
        assert ratio * result.yield_stress_MPa == pytest.approx(expected, rel=2e-4)
    assert warned(result, "unconfirmed")


def test_paik_and_duran_takes_the_mean_proof_stresses_and_is_not_reduced_a_second_time():
    result = hc.panel(**SIZES, material="5383-H116", formula="paik-duran-2004")
    plating, whole = 220 - 75 * 40 / 300, 220 - 75 * (40 + 20) / (300 + 80)
    beta, lam = 50 * math.sqrt(plating / 70_000), result.lam * math.sqrt(whole / 220)
    expected = FORMULAS["paik-duran-2004"](beta, lam)
    assert result.strength["paik-duran-2004"] == pytest.approx(expected)
    assert result.curve.stress.max() == pytest.approx(expected)
    assert warned(result, "its coefficients are unconfirmed")


def test_the_formulas_are_not_used_for_steel():
    result = hc.analyse(stiffened_box(), formula="paik-duran-2004")
    assert warned(result, "is for welded aluminium only, so the fallback")
    with refused("eurocode-9 is for welded aluminium only"):
        hc.analyse(box(span=500), plate_formula="eurocode-9")
    assert "paik-duran-2004" not in hc.panel(**SIZES, material="A").strength
    assert "eurocode-9" not in hc.plate(**PLATE, material="A").strength
