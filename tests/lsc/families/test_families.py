"""Curves of each family. Single values are hand-derived from the published equations."""

import numpy as np
import pytest

import hullcollapse as hc
from hullcollapse.lsc.curve_table import CurveTable
from hullcollapse.lsc.settings import RESIDUAL_MODELS, Settings
from tests.helpers import FAMILIES, PANEL, refused, stiffened_box, warned
from tests.lsc.specimens import PLATE_FORMULAS, random_panels, random_plates


def table(elements, **options):
    method = hc.Method(**options)
    return CurveTable(elements, Settings.of(elements, method), method)


def assert_valid(curves):
    strain, stress = curves.strain, curves.stress
    assert np.all(np.diff(strain) >= -1e-12) and np.all(stress >= 0)
    assert np.all(stress <= np.minimum(strain, 1) + 1e-9)
    # Continuous: no rise or fall is much steeper than the elastic line, except for the
    # published steps of up to 2 %.
    assert np.all(np.diff(stress) <= 2 * np.diff(strain) + 1e-9)
    assert np.all(-np.diff(stress) <= 1.5 * np.diff(strain) + 0.02)


@pytest.mark.parametrize(
    "formula", [f.name for f in hc.formulas("panel") if f.built_in and f.name != "chart"]
)
def test_adaptable_curves_are_continuous_and_bounded(formula):
    assert_valid(table(random_panels(), formula=formula))


@pytest.mark.parametrize("formula", PLATE_FORMULAS)
@pytest.mark.parametrize("deflection", ["slight", "severe"])
def test_curves_from_plate_formulas_are_continuous_and_bounded(formula, deflection):
    options = {"plate_formula": formula, "initial_deflection": deflection}
    for elements, curve in (
        (random_panels(), "effective-width"),
        (random_plates(), "effective-width"),
        (random_plates(), "adaptable"),
    ):
        assert_valid(table(elements, curve=curve, **options))


@pytest.mark.parametrize("curve", [*FAMILIES, "elastic-plastic"])
@pytest.mark.parametrize("model", RESIDUAL_MODELS)
def test_curves_with_residual_stress_are_continuous_and_bounded(curve, model):
    for elements in (random_panels(), random_plates()):
        assert_valid(table(elements, curve=curve, residual_stress="severe", residual_model=model))


def test_an_adaptable_plate_meets_its_effective_width_at_twice_yield_strain():
    curve = hc.plate(
        length=4000, breadth=800, thickness=400 * (315 / 206_000) ** 0.5, yield_stress=315
    ).curve
    assert np.interp([1, 2], curve.strain, curve.stress) == pytest.approx(
        [0.8125, 2.25 / 8**0.5 - 1.25 / 8], abs=1e-4
    )


@pytest.mark.parametrize(
    ("sizes", "mode"),
    [
        ({"span": 9000, "profile": "T 200x10+90x14"}, "beam-column"),
        ({"profile": "T 600x12+80x12"}, "torsional"),
        ({"span": 1500, "profile": "T 900x8+400x30"}, "web"),
    ],
)
def test_the_lowest_rule_curve_names_the_mode(sizes, mode):
    assert hc.panel(**PANEL | sizes, curve="csr").failure_mode == f"{mode} buckling"


def test_effective_width_with_frankland_is_csr():
    curves = hc.panel(**PANEL).curves
    assert curves["effective-width"].stress.tolist() == curves["csr"].stress.tolist()


def test_the_four_features_can_be_set():
    curve = hc.panel(**PANEL, stiffness=0.9, peak_stress=0.7, peak_strain=1.1, decay=0.5).curve
    expected = [0.09, 0.7, 0.7 * (0.5 + 0.5 / np.e)]
    assert np.interp([0.1, 1.1, 2.1], curve.strain, curve.stress) == pytest.approx(
        expected, abs=1e-4
    )
    assert warned(hc.panel(**PANEL, peak_strain=0.1), "was moved to the nearest")


def test_options_for_a_panel_affect_only_that_panel():
    result = hc.analyse(stiffened_box(), peak_stress=0.9, panels={"Deck": {"peak_stress": 0.5}})
    peaks = {
        row["panel"]: row["peak_stress"]
        for row in hc.element_table(result)
        if row["kind"] == "stiffened"
    }
    assert peaks == pytest.approx({"bottom": 0.9, "side": 0.9, "deck": 0.5})
    with refused("did you mean 'deck'"):
        hc.analyse(stiffened_box(), panels={"dek": {"decay": 1}})


def test_a_curve_table_replaces_the_curves_of_its_panel():
    options = {"deck": {"curve_table": [(0.5, 0.5), (0.6, 0.55)]}}
    result = hc.analyse(stiffened_box(), curve="csr", panels=options)
    assert {
        row["peak_stress"] for row in hc.element_table(result) if row["formula"] == "curve table"
    } == {0.55}
    assert warned(result, "strain of 3 elements is past the end")
    with refused("ratios to yield"):
        hc.Method(panels={"deck": {"curve_table": [(0.001, 200), (0.002, 250)]}})
