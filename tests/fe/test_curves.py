"""The `fe` curves of panels, plates and hulls, by the finite strips."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import hullcollapse as hc
from hullcollapse.fe import runs
from hullcollapse.fe.strips.mesh import outline
from hullcollapse.fe.strips.solver import solve
from tests.fe.test_preloads import built
from tests.helpers import PANEL, bars, box, codes, plate, refused, section, warned

STRIPS = {"solver": "finite-strip"}
PLATE = {"length": 2400, "breadth": 800, "thickness": 12, "yield_stress": 315}
BAR = {"span": 3000, "spacing": 700, "thickness": 12, "profile": "FB 150x12", "yield_stress": 315}


def fe_panel(sizes=PANEL, **options):
    return hc.panel(**sizes, fe=True, **STRIPS, **options)


def unused(result):
    return {finding.name for finding in result.findings if finding.code == "no-effect"}


def altered(monkeypatch, change):
    """Pass every history through `change`."""
    run_models = runs.run_models
    monkeypatch.setattr(runs, "run_models", lambda *given: list(map(change, run_models(*given))))


def cut_short(history):
    return replace(history, steps=history.steps[:3], loads=history.loads[:3], finished=False)


def test_a_stocky_plate_yields_first_between_its_tension_blocks():
    # Hand-derived: the compressed share 1/(1 + r) yields at 1 − r, and the blocks at 2.
    sizes = PLATE | {"thickness": 60, "initial_deflection": 0.001}
    curve = hc.plate(**sizes, residual_stress=0.3, curve="fe", **STRIPS).curve
    found = np.interp([0.6, 1.2, 1.6, 2.5], curve.strain, curve.stress)
    assert found == pytest.approx([0.6, 1.06 / 1.3, 1.18 / 1.3, 1], rel=0.01)


def test_plating_between_frames_deflects_with_the_pressure_as_a_clamped_strip():
    # Hand-derived: w = p a⁴/(384 D), far from the sides.
    hull = box(deck={"pressure": 0.02}, span=400)
    model = replace(built(hull, initial_deflection=0.001).model, steps=(1e-15,))
    (_, places, _), moved = outline(model), solve(model).moved
    middle = abs(places[:, 0] - 1000j).argmin()
    rigidity = 206_000 * 10**3 / (12 * 0.91)
    sag = moved[middle, 0] - moved[middle, moved.shape[1] // 2]
    assert sag.imag == pytest.approx(-0.02 * 400**4 / (384 * rigidity), rel=0.03)


def test_a_panel_has_no_strength_above_the_collapse_pressure_of_a_clamped_beam():
    # Hand-derived: p b = 16 Mp/a², with the plastic neutral axis in the plating.
    modulus = 1800 * 81 + 700 * 12**2 / 4 - 1800**2 / (4 * 700)
    limit = 16 * 315 * modulus / (700 * 3000**2)
    assert 0 < fe_panel(BAR, pressure=0.9 * limit).strength["fe"] < 0.2
    collapsed = fe_panel(BAR, pressure=1.4 * limit)
    assert collapsed.strength["fe"] is None and warned(collapsed, "under the pressure alone")


def test_an_element_that_the_pressure_collapses_carries_nothing():
    hull = box(deck={"stiffeners": bars(500, 1000, 1500), "pressure": 2})
    result = hc.analyse(hull, curve="fe", **STRIPS)
    peaks = [row["peak_stress"] for row in hc.element_table(result) if row["kind"] == "stiffened"]
    assert max(peaks) < 0.01 and "fe-pressure-collapses" in codes(result)
    with refused("the pressure alone collapses the stiffened element of 'deck'"):
        hc.analyse(hull, curve="fe", strict=True, **STRIPS)


def test_residual_stress_and_pressure_weaken_a_panel_and_the_realistic_shape_strengthens_it():
    options = [
        {"residual_stress": "average", "residual_model": "fe-plate-and-web"},
        {"residual_stress": "average"},
        {"pressure": 0.1},
        {},
        {"deflection_shape": "realistic"},
    ]
    results = [fe_panel(**given) for given in options]
    assert np.all(np.diff([result.strength["fe"] for result in results]) > 0.01)
    assert [
        result.warnings for result in results if not codes(result) & {"pressure-in-fe-only"}
    ] == [()] * 4


def test_the_strips_curves_are_not_corrected_a_second_time():
    options = {"residual_stress": "severe", **STRIPS}
    alone = hc.plate(length=600, breadth=1000, thickness=10, yield_stress=315, fe=True, **options)
    table = hc.element_table(hc.analyse(box(span=600), curve="fe", **options))
    side = {row["peak_stress"] for row in table if (row["panel"], row["kind"]) == ("side", "plate")}
    assert side == {alone.strength["fe"]}
    assert {row["peak_stress"] for row in table if row["kind"] == "hard_corner"} == {1}


def test_a_lower_bound_has_the_residual_stress_of_its_element():
    deck = {"stiffeners": bars(500, 1000, 1500, profile="FB 80x10"), "thickness": 30}
    options = {"residual_stress": 0.3, **STRIPS}
    result = hc.analyse(box(deck=deck, span=3000), curve="fe", **options)
    bare = hc.plate(length=3000, breadth=2000, thickness=30, yield_stress=315, fe=True, **options)
    # Hand-derived: the middle element's plating has the strength of the deck without stiffeners.
    curves = result.solution.curves
    middle = curves.elements.bare_plate.argmax()
    bound = curves.elements.bare_plate[middle] * bare.strength["fe"]
    assert curves.peak_stress[middle] == pytest.approx(bound, rel=0.02)
    assert "bare-plating-governs" in codes(result)


def test_a_fallback_curve_is_corrected_and_says_that_it_ignores_the_pressure(monkeypatch):
    altered(monkeypatch, cut_short)
    plain, welded = (
        hc.panel(**PANEL, curve="fe", pressure=0.1, residual_stress=level, **STRIPS)
        for level in (0, 0.3)
    )
    assert welded.strength["fe"] is None and {"fe-no-curve", "pressure-ignored"} <= codes(welded)
    assert welded.curve.stress.max() < plain.curve.stress.max()


def test_curved_plating_is_corrected_and_says_that_it_ignores_the_pressure():
    shell = plate("shell", (0, 0), (2000, 0, 1500), (2000, 2000), (0, 2000), thickness=4)
    hull = section(shell | {"pressure": 0.001}, symmetric=True, span=600)
    result = hc.analyse(hull, curve="fe", residual_stress=0.2, strips=4, **STRIPS)
    curves = result.solution.curves
    curved = (curves.elements.shell_radius > 0) & curves.elements.buckles_as_plate
    assert curved.any() and not curves.table.preloaded[curves.row][curved].any()
    assert "pressure-ignored" in codes(result)


def test_a_rotation_beyond_the_theory_is_reported_once(monkeypatch):
    altered(monkeypatch, lambda history: replace(history, rotation=0.4))
    for result in (fe_panel(), fe_panel(curve="fe"), hc.analyse(box(), curve="fe", **STRIPS)):
        assert len(warned(result, "rotated by 0.40 rad")) == 1
    assert "rotations too large" in fe_panel().remarks["fe"]


def test_options_that_no_model_uses_are_reported():
    shell = {"deflection_shape": "realistic", **STRIPS}
    assert unused(hc.panel(**PANEL, **shell)) == unused(hc.analyse(box(), **shell)) == set(shell)
    assert not unused(hc.plate(**PLATE, fe=True, **shell))
    assert not unused(hc.plate(**PLATE, curve="fe", pressure=0.1, **shell))
    assert not unused(hc.analyse(box(), solver=None))
    loaded = box(deck={"pressure": 0.001})
    assert not {"no-effect", "pressure-ignored"} & codes(hc.analyse(loaded, curve="fe", **shell))
    edge = {"residual_model": "edge-function", "compressive_yield_strain": 1.5}
    assert unused(hc.analyse(box(), curve="fe", residual_stress=0.1, **edge, **STRIPS)) == set(edge)


def test_the_options_of_the_shell_models_do_not_withhold_the_best_estimate():
    hull = hc.example("box-girder")
    assert hc.analyse(hull, **STRIPS).best_estimate == hc.analyse(hull).best_estimate is not None


def test_every_result_names_the_solver_that_was_chosen_by_default(run, monkeypatch):
    monkeypatch.setattr("hullcollapse.fe.calculix.program.is_set_up", lambda: False)
    hc.write(box(span=600), "box.toml")
    for line in ("analyse", "interaction --points 8", "sweep --vary span=600,700"):
        assert "solver finite-strip" in " ".join(run(f"{line} box.toml --curve fe").out.split())
    assert run("section box.toml --curve fe --json").json["method"]["solver"] == "finite-strip"
    line = "plate --length 2400 --breadth 800 --thickness 12 --yield 315 --fe"
    assert "by the finite strip solver" in run(line).out
    assert run(f"{line} --json").json["method"]["solver"] == "finite-strip"
    Path("panels.csv").write_text(
        "span,spacing,thickness,yield,profile\n3000,700,12,315,FB 150x12\n"
    )
    assert "by the finite strip solver" in run("panel --table panels.csv --fe").out
    assert run("panel --table panels.csv --fe --json").json["solver"] == "finite-strip"


@pytest.mark.usefixtures("ccx")
def test_both_solvers_agree_on_the_realistic_shape():
    # From another program: CalculiX, on the same model.
    strips, bricks = (
        hc.plate(**PLATE, fe=True, deflection_shape="realistic", solver=name).strength["fe"]
        for name in ("finite-strip", "calculix")
    )
    assert strips == pytest.approx(bricks, rel=0.03)


@pytest.mark.usefixtures("ccx")
def test_the_curves_of_calculix_are_corrected_and_ignore_the_pressure():
    sizes = PLATE | {"length": 800, "curve": "fe", "solver": "calculix"}
    plain, loaded = hc.plate(**sizes), hc.plate(**sizes, residual_stress=0.3, pressure=0.05)
    assert loaded.strength["fe"] == plain.strength["fe"]
    corrected, computed = (np.interp(1, r.curve.strain, r.curve.stress) for r in (loaded, plain))
    assert corrected < 0.95 * computed
    assert "pressure" in unused(loaded) and warned(loaded, "CalculiX has no residual stress")
