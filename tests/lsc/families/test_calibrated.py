"""The calibrated curves: their limits, and their accuracy on cases outside the fitted data."""

import math
from pathlib import Path

import numpy as np
import pytest

import hullcollapse as hc
from hullcollapse.lsc.calibration import fitted, panels
from hullcollapse.lsc.recipes.features import Features
from hullcollapse.studies.specimens.panel_table import tabulate
from tests.helpers import (
    BOX_FILE,
    PANEL,
    SHIPS,
    box,
    moments,
    noted,
    plate,
    refused,
    rows,
    section,
    stiffened_box,
    warned,
)
from validation import references, shells
from validation.awkward import AWKWARD
from validation.calibration.table import Runs

CALIBRATED = {"curve": "calibrated"}


def force(elements):
    properties = panels.Panels(elements)
    return panels.strength(fitted.PANELS, properties)[0] * properties.force


def test_panels_match_an_independent_finite_element_model():
    # From another program: solid elements, two through each plate. None was used in the fit.
    record = tabulate(references.FE_PANELS, hc.Method()).statistics["calibrated"]
    assert record.panels == 10 and abs(record.mean - 1) < 0.03 and record.cov < 0.03


@pytest.mark.parametrize("name", references.FE_BOXES)
def test_boxes_match_an_independent_finite_element_model(name):
    # From another program.
    np.testing.assert_allclose(
        moments(references.BOXES[name], **CALIBRATED), references.FE_BOXES[name], rtol=0.05
    )


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_sections_match_an_independent_finite_element_model(name):
    # From another program. At a chine or a round corner, that model deflects adjacent fields in a
    # stronger shape than ours does, so the expected value is from our finite strips.
    case = AWKWARD[name]
    ratio = case.ratio(**CALIBRATED)
    if "chine" in name or "round" in name:
        ratio *= case.finite_elements_kNm / shells.strengths(shells.AWKWARD_HULLS)[name]
    assert abs(ratio - 1) < (0.15 if "girders" in name else 0.12)


# The ro-ro ship has no stored shell model.
@pytest.mark.parametrize("name", [name for name in SHIPS if name != "ro-ro"])
def test_the_example_ships_match_the_finite_strips(name):
    # From our shell models. None of these ships was used in the fit.
    stored = shells.strengths(shells.SHIPS) | shells.strengths(shells.ALUMINIUM)
    expected = [stored[f"{name}, {direction}"] for direction in ("hogging", "sagging")]
    np.testing.assert_allclose(moments(hc.example(name), **CALIBRATED), expected, rtol=0.04)


def test_a_deep_web_with_a_narrow_flange_matches_the_finite_strips():
    # From our shell model, which was not used in the fit.
    sizes = {"span": 4750, "spacing": 950, "thickness": 11, "profile": "T 465x9+90x12"}
    strength = hc.panel(**sizes, yield_stress=315, fe=True, solver="finite-strip").strength
    assert strength["calibrated"] == pytest.approx(strength["fe"], rel=0.03)


def folded_deck(degrees=0.0, radius=0):
    """A transversely framed pontoon, whose deck has a fold on each side or a round gunwale."""
    edge = 1500 - 1000 * math.tan(math.radians(degrees))
    deck = [(2000, edge, radius), (0, 1500)] if radius else [(2000, edge), (1000, 1500), (0, 1500)]
    return section(plate("shell", (0, 0), (2000, 0), *deck, thickness=8), symmetric=True, span=600)


@pytest.mark.parametrize(
    "shape", [{"degrees": 4}, {"degrees": 6}, {"degrees": 11}, {"radius": 400}], ids=str
)
def test_shallow_folds_and_round_gunwales_match_the_finite_strips(shape):
    # From our shell model. The tolerance is the cross-validated COV of the folded hulls.
    shell_model = {"direction": "sagging", "solver": "finite-strip"}
    found = hc.verify(folded_deck(**shape), **shell_model, **CALIBRATED)
    assert found.sagging.ratio == pytest.approx(1, abs=0.085)


def test_the_support_of_a_fold_grows_with_its_angle_without_a_jump():
    sagging = [
        moments(folded_deck(degrees), **CALIBRATED)[1] for degrees in np.arange(2, 14.1, 0.5)
    ]
    assert sagging[12] > 1.2 * sagging[0]
    assert np.all(abs(np.diff(np.log(sagging))) < 0.06)


@pytest.mark.parametrize(
    "name", ["thickness", "web_thickness", "flange_thickness", "plate_yield", "stiffener_yield"]
)
@pytest.mark.parametrize("factor", [1.01, 1.3])
def test_more_or_stronger_steel_never_weakens_a_panel(name, factor):
    elements = Runs("panel").panels()
    stronger = elements.changed(**{name: getattr(elements, name) * factor})
    assert np.all(force(stronger) >= force(elements) * (1 - 1e-9))


def test_a_shorter_span_never_weakens_a_panel():
    # Allow 0.5 %: a stiffener trips in whole half-waves, which may fit the shorter span.
    elements = Runs("panel").panels()
    assert np.all(force(elements.changed(span=elements.span * 0.95)) >= force(elements) * 0.995)


def test_a_stocky_panel_yields_and_a_slender_one_stays_below_euler():
    # Hand-derived: 1, and 1/λ².
    stocky = hc.panel(
        span=300, spacing=300, thickness=40, profile="T 300x40+150x40", yield_stress=235
    )
    assert 0.99 < stocky.strength["calibrated"] <= 1
    long = hc.panel(**PANEL | {"span": 40_000, "thickness": 30})
    assert 0.7 < long.strength["calibrated"] * long.lam**2 < 1


@pytest.mark.parametrize("breadth", [100, 800, 3000, 20_000])
def test_a_plate_curve_stays_below_the_elastic_plastic_curve(breadth):
    for thickness in (3, 10, 60):
        curve = hc.plate(
            length=2400, breadth=breadth, thickness=thickness, yield_stress=315, **CALIBRATED
        ).curve
        assert np.all((curve.stress >= 0) & (curve.stress <= np.minimum(curve.strain, 1) + 1e-9))


def test_the_evaluated_curve_equals_the_tabulated_curve():
    features = Features.rounded(*np.array([[1, 0.6], [0.8, 0.4], [0.3, 1], [0.5, 0.9]]))
    for row, (strain, stress) in enumerate(zip(*features.table(), strict=True)):
        np.testing.assert_allclose(features.at(strain)[row], stress, atol=1e-9)


def test_a_corner_is_stronger_than_its_plating_and_both_add_up_to_the_whole_field():
    wide = box(span=500)
    deck = [row for row in rows(wide, **CALIBRATED) if row["panel"] == "deck"]
    corner, flat = (
        {row["peak_stress"] for row in deck if row["kind"] == kind}
        for kind in ("hard_corner", "plate")
    )
    assert max(flat) < 0.6 * min(corner) and max(corner) < 0.95
    # Edge restraint has little effect on a wide field, so its strength is near a single plate's.
    alone = hc.plate(length=500, breadth=2000, thickness=10, yield_stress=315).strength[
        "calibrated"
    ]
    mean = np.average([row["peak_stress"] for row in deck], weights=[row["area"] for row in deck])
    assert mean == pytest.approx(alone, rel=0.08)


def test_a_side_is_stronger_across_the_axis_than_along_it():
    def side(angle):
        table = hc.element_table(hc.analyse(box(), angle=angle, **CALIBRATED))
        return min(row["peak_stress"] for row in table if row["panel"] == "side")

    assert side(0) > 1.2 * side(90)


def test_an_envelope_has_the_moments_of_single_angles():
    envelope = hc.interaction(box(), points=8, **CALIBRATED)
    for angle, moment in zip(envelope.angle_deg[:3], envelope.moment_kNm, strict=False):
        single = hc.analyse(box(), angle=angle, **CALIBRATED).sagging
        assert moment == pytest.approx(single.ultimate_moment_kNm)


def test_a_panel_outside_the_fitted_range_is_reported_or_refused():
    thin = PANEL | {"thickness": 5}
    found = hc.panel(**thin, **CALIBRATED)
    assert warned(found, "were fitted for β ≤ 4.5") and "β ≤ 4.5" in found.remarks["calibrated"]
    assert not hc.panel(**PANEL, **CALIBRATED).warnings
    with refused("calibrated needs β ≤ 4.5"):
        hc.panel(**thin, **CALIBRATED, strict=True)


def test_the_fitted_range_is_listed(run):
    families = {family["name"]: family for family in run("formulas --json").json["families"]}
    assert "λ ≤ 1.5" in families["calibrated"]["range"] and not families["csr"]["range"]


@pytest.mark.parametrize(
    "option",
    [{"initial_deflection": "severe"}, {"decay": 0.5}, {"formula": "lin-1985"}, {"draught_m": 0.8}],
)
def test_ignored_options_are_reported(option):
    assert warned(hc.analyse(stiffened_box(), **CALIBRATED, **option), "has no effect")


def test_corners_in_an_element_table_stay_hard_and_are_reported(run):
    run(f"section {BOX_FILE} --csv elements.csv")
    assert "so they stay hard" in run("analyse elements.csv --curve calibrated").err


def test_samples_scatter_about_the_nominal_moment():
    found = hc.sample(stiffened_box(), samples=100, **CALIBRATED)
    assert found.sagging.nominal_kNm == moments(stiffened_box(), **CALIBRATED)[1]
    assert 0.95 < found.sagging.mean_kNm / found.sagging.nominal_kNm < 1.2


def test_calibrated_is_the_best_estimate_only_where_it_applies(run):
    assert hc.compare(stiffened_box()).best_estimate == "calibrated"
    welded = hc.compare(stiffened_box(), residual_stress="slight")
    assert welded.best_estimate == "calibrated + residual stress"
    assert hc.compare(stiffened_box(), only=["s11a"]).best_estimate is None
    for comparison in (
        hc.compare(AWKWARD["coaming"].section),
        hc.compare(stiffened_box(), draught_m=1),
    ):
        assert comparison.best_estimate is None and noted(comparison, "There is no best estimate")
    assert "Best estimate" in run(f"compare {BOX_FILE}").out
    run(f"report {BOX_FILE} -o box.html")
    assert "Best estimate" in Path("box.html").read_text("utf-8")


@pytest.mark.parametrize("name", ["calibrated", "fe"])
def test_a_user_defined_formula_may_be_named_calibrated_or_fe(name):
    hc.panel_formula(name=name)(lambda beta: 0.5)
    assert hc.panel(**PANEL).strength[name] == 0.5


def test_a_file_that_selects_calibrated_states_format_2(tmp_path):
    hc.write(box(method=CALIBRATED), tmp_path / "box.toml")
    assert "format = 2" in (tmp_path / "box.toml").read_text()
