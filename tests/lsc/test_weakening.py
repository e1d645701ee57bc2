"""The effects of residual stress, pressure and corrosion, and ineffective options."""

import numpy as np
import pytest

import hullcollapse as hc
from hullcollapse.lsc.settings import RESIDUAL_MODELS
from tests.helpers import (
    EXAMPLES,
    FAMILIES,
    PANEL,
    STEEL_SHIPS,
    box,
    moments,
    refused,
    rows,
    stiffened_box,
    warned,
)

MEMBRANE = {"curve": "effective-width", "plate_formula": "membrane-stress"}


def assert_falling(series):
    assert np.all(np.diff(series, axis=0) <= 1e-6 * np.max(series)) and np.any(
        series[-1] < series[0]
    )


@pytest.mark.parametrize("name", EXAMPLES)
@pytest.mark.parametrize("curve", ["adaptable", "csr"])
@pytest.mark.parametrize("model", RESIDUAL_MODELS)
def test_more_residual_stress_never_strengthens(name, curve, model):
    hull, options = hc.example(name), {"curve": curve, "residual_model": model}
    assert_falling([moments(hull, residual_stress=r, **options) for r in (0, 0.05, 0.15, 0.3)])


# The aluminium vessel has no corrosion additions.
@pytest.mark.parametrize("name", STEEL_SHIPS)
def test_more_pressure_or_corrosion_never_strengthens(name):
    hull = hc.example(name)
    assert_falling([moments(hull, draught_m=d, **MEMBRANE) for d in (0, 3, 7, 12)])
    for curve in FAMILIES:
        assert_falling(
            [moments(hull, curve=curve, scantlings=s) for s in ("gross", "net50", "net")]
        )


def test_a_switch_to_the_fallback_can_strengthen_a_thinner_panel():
    # The manual's example: at its limit of β = 3.42, kim-refined gives less than the fallback.
    sizes = PANEL | {"profile": "T 200x10+90x14", "span": 6000, "formula": "kim-refined"}
    inside, outside = (hc.panel(**sizes | {"thickness": t}) for t in (9.2, 9.1))
    assert outside.curve.stress.max() > inside.curve.stress.max() and warned(outside, "fallback")


def test_sea_pressure_matches_a_hand_calculation():
    table = rows(stiffened_box(), draught_m=10, **MEMBRANE)
    pressures = {row["panel"]: row["pressure"] for row in table if row["kind"] == "stiffened"}
    assert pressures == {
        "bottom": pytest.approx(0.10055, rel=1e-4),
        "deck": pytest.approx(0.0905, rel=1e-4),
        "side": None,
    }


def test_membrane_stress_matches_a_separate_program():
    # From another program: the method as given by Paik, for the two examples of Kim et al. 2022.
    sizes = {
        "length": 4000,
        "breadth": 800,
        "yield_stress": 330,
        "modulus": 205_800,
        "pressure": 0.181,
    }
    found = [
        hc.plate(**sizes, thickness=t, initial_deflection=0.2, stress=213.3)
        for t in (20, 21, 20.3, 20.4)
    ]
    assert [p.strength["membrane-stress"] for p in found[:2]] == pytest.approx(
        [0.6338, 0.6700], abs=1e-4
    )
    assert found[2].design.safety_factor < 1 < found[3].design.safety_factor
    assert {p.design.least_thickness_mm for p in found} == {20.4}
    assert hc.plate(**sizes, thickness=20, stress=400).design.least_thickness_mm is None


def test_a_plate_that_pressure_alone_collapses_is_refused_by_name():
    with refused("alone collapses the plating of the stiffened element of 'bottom' at y"):
        hc.analyse(
            stiffened_box().changed(panels=[p.changed(pressure=2) for p in stiffened_box().panels]),
            **MEMBRANE,
        )


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"curve": "csr", "draught_m": 5}, "pressure has no effect"),
        ({"curve": "effective-width", "draught_m": 5}, "frankland-1940 ignores it"),
        (
            {"plate_formula": "membrane-stress", "draught_m": 5},
            "pressure has no effect on stiffened",
        ),
        ({**MEMBRANE, "draught_m": 0}, "draught has no effect"),
        ({"curve": "csr", "formula": "lin-1985"}, "formula lin-1985 has no effect"),
        ({"curve": "s11a", "plate_formula": "paik-2004"}, "plate_formula paik-2004 has no effect"),
        ({"initial_deflection": "severe"}, "initial_deflection has no effect"),
        ({"curve": "csr", "decay": 0.5}, "decay has no effect"),
        ({"curve": "csr", "panels": {"deck": {"stiffness": 0.5}}}, "on panel 'deck' has no effect"),
        ({"residual_model": "fe-plate"}, "no residual stress is given"),
        ({"curve": "elastic-plastic", "residual_stress": "severe"}, "does not reduce the strength"),
        ({"formula": "lin-1985", "residual_stress": "slight"}, "counted twice"),
        ({"curve": "effective-width", "plate_formula": "kim-2018"}, "unconfirmed"),
    ],
)
def test_options_that_a_method_cannot_use_are_reported(options, words):
    assert warned(hc.analyse(stiffened_box(), **options), words)


def test_options_that_are_used_raise_no_warning():
    assert not hc.analyse(
        stiffened_box(), draught_m=5, initial_deflection="slight", **MEMBRANE
    ).warnings
    stocky = box(*[{"thickness": 60}] * 3)
    assert warned(hc.analyse(stocky, residual_stress="severe"), "only hard corners")
