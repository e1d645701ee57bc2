"""Each curve family in welded aluminium, and the calibrated curves against the finite strips."""

import numpy as np
import pytest

import hullcollapse as hc
from hullcollapse.lsc.calibration import alloys, fitted, fitted_alloys
from hullcollapse.lsc.families.calibrated import alloy_plate_curves
from hullcollapse.lsc.formulas.quantities import with_mean_proof_stresses
from tests.helpers import bars, box, noted, plate, refused, section, stiffened_box, tube, warned
from validation.aluminium import record, runs
from validation.aluminium.craft import BOXES, CRAFT
from validation.calibration import hull_table

CALIBRATED = {"curve": "calibrated"}
SIZES = {"span": 1000, "spacing": 300, "thickness": 6, "profile": "T 80x4+40x6"}
PANEL = SIZES | {"material": "5083-H116"}


def codes(result):
    return [finding.code for finding in result.findings]


def test_hulls_that_were_not_fitted_match_the_finite_strips():
    # From our shell models. The two light craft that miss the target are in the manual.
    ratios = record.held_out_ratios()
    craft, boxes = (np.concatenate([ratios[kind] for kind in kinds]) for kinds in (CRAFT, BOXES))
    assert len(craft) == 40 and np.sum(abs(craft - 1) > record.TARGET) <= 2
    assert abs(craft.mean() - 1) < 0.02 and abs(craft - 1).max() < 0.12
    assert abs(boxes - 1).max() < 0.2


def test_a_stored_run_is_that_of_its_hull():
    # From our shell model. If this fails, run `python -m validation.aluminium --run`.
    hull, moment = next(run for run in runs.held_out_runs() if run[0].kind == "bare sides")
    found = hc.verify(hull.section, direction="sagging", solver="finite-strip", **CALIBRATED)
    assert found.sagging.ratio == pytest.approx(hull_table.ratio(hull, moment, **CALIBRATED), 2e-3)


@pytest.mark.parametrize(
    "metals",
    [
        {"stiffener_material": "6082-T6"},
        {"material": "6082-T6", "extruded": True},
        {"material": "5083-O"},
    ],
    ids=str,
)
def test_a_panel_that_was_not_fitted_matches_the_finite_strips(metals):
    # From our shell model. The tolerance is the cross-validated COV of the tees.
    strength = hc.panel(**PANEL | metals, fe=True, solver="finite-strip").strength
    assert strength["calibrated"] == pytest.approx(strength["fe"], rel=0.05)


def panel_force(elements):
    mean = with_mean_proof_stresses(elements).equivalent_yield
    table = alloys.panel_curves(
        fitted_alloys.PANELS, fitted.PANELS, elements.changed(yield_stress=mean)
    )
    return table[1].max(axis=1) * mean * (elements.plate_area + elements.stiffener_area)


@pytest.mark.parametrize(
    ("name", "factor"),
    [
        *((name, 1.05) for name in ("thickness", "web_thickness", "flange_thickness")),
        *((f"{member}_exponent", 1.2) for member in ("plate", "stiffener")),
        *(
            (f"{member}_{name}", 0.8)
            for member in ("plate", "stiffener")
            for name in ("softening", "haz_width")
        ),
    ],
)
def test_more_metal_or_less_softening_does_not_weaken_a_panel(name, factor):
    elements = runs.panel_runs()[1]
    stronger = elements.changed(**{name: getattr(elements, name) * factor})
    assert (panel_force(stronger) / panel_force(elements)).min() > 0.999


def test_the_fitted_curves_rise_in_strain_and_stay_below_the_elastic_plastic_curve():
    for strain, stress in (
        alloys.panel_curves(fitted_alloys.PANELS, fitted.PANELS, runs.panel_runs()[1]),
        alloy_plate_curves(fitted_alloys.PLATING, runs.plating_runs()[1]),
    ):
        assert np.diff(strain).min() > -1e-9
        assert np.all((stress >= 0) & (stress <= np.minimum(strain, 1) + 1e-9))


def test_a_stocky_plate_follows_the_curve_of_its_metal():
    # Hand-derived from Ramberg and Osgood: at 0.9 of the proof stress of 215 MPa, with n = 14.
    sizes = {"length": 600, "breadth": 200, "thickness": 40, "haz_width": 0}
    curve = hc.plate(**sizes, material="5083-H116", **CALIBRATED).curve
    strain = 0.9 + 0.002 * 70_000 / 215 * 0.9**14
    assert np.interp(strain, curve.strain, curve.stress) == pytest.approx(0.9, abs=0.005)
    assert curve.stress.max() == pytest.approx(1, abs=0.005)


@pytest.mark.parametrize(
    ("changes", "limit"),
    [
        ({"haz_width": 60}, "zone's width in mm ≤ 50"),
        ({"welded_yield": 60}, "lost at a weld ≤ 0.6"),
        ({"stiffener_material": hc.Material(alloy="6082-T6", exponent=4)}, "exponent n ≤ 40"),
        ({"stiffener_material": hc.Material(alloy="6082-T6", exponent=50)}, "exponent n ≤ 40"),
        ({"thickness": 3}, "β ≤ 4.5"),
    ],
)
def test_an_alloy_outside_the_fitted_range_is_reported_or_refused(changes, limit):
    assert warned(hc.panel(**PANEL | changes, **CALIBRATED), f"{limit} in aluminium")
    with refused(f"{limit} in aluminium"):
        hc.panel(**PANEL | changes, **CALIBRATED, strict=True)


@pytest.mark.parametrize("alloy", ["5754-O", "5086-H116", "6005A-T6", "6082-T6"])
def test_the_built_in_alloys_have_a_best_estimate(alloy):
    result = hc.analyse(stiffened_box(material=alloy), **CALIBRATED)
    assert result.best_estimate and "steel-curves-on-alloy" not in codes(result)


def test_there_is_no_best_estimate_outside_the_fitted_alloys():
    bottom, *others = (hull := stiffened_box(material="5083-H116")).panels
    steel_bars = bottom.changed(stiffeners=[bottom.stiffeners[0].changed(material="A")])
    for changes in ({"haz_width": 80}, {"panels": [steel_bars, *others]}):
        result = hc.analyse(hull.changed(**changes))
        assert result.best_estimate is None and noted(result, "in aluminium")


def test_the_calibrated_curves_of_a_steel_hull_do_not_change_with_an_aluminium_deck():
    def bottom(hull):
        table = hc.element_table(hc.analyse(hull, **CALIBRATED))
        return [row["peak_stress"] for row in table if row["panel"] == "bottom"]

    assert bottom(box(deck={"material": "5083-H116"})) == bottom(box())


@pytest.mark.parametrize("curve", ["adaptable", "csr", "s11a", "effective-width", "user"])
def test_curves_for_steel_are_scaled_to_the_mean_0_1_percent_proof_stress(curve):
    # Hand-derived: the plastic strain halves at 0.5^(1/n) of the proof stress.
    if curve == "user":
        curve = hc.curve_family(name="plateau")(lambda beta: [(1 / beta, 1 / beta), (9, 1 / beta)])
    of_alloy = hc.panel(**PANEL, curve=curve)
    sharp = hc.panel(**SIZES, yield_stress=215, modulus=70_000, curve=curve)
    assert of_alloy.curve.stress.max() / sharp.curve.stress.max() == pytest.approx(0.5 ** (1 / 14))
    assert codes(of_alloy).count("steel-curves-on-alloy") == 1


def test_a_curve_table_is_used_as_given():
    table = {"deck": {"curve_table": [(0.6, 0.6), (3, 0.4)]}}
    curves = hc.analyse(stiffened_box(material="6082-T6"), panels=table).solution.curves
    in_deck = curves.elements.on_panels("deck") & (curves.elements.web_height > 0)
    assert curves.peak_stress[in_deck] == pytest.approx(0.6)
    assert curves.peak_strain[in_deck] == pytest.approx(0.6)


@pytest.mark.parametrize("curve", ["adaptable", "calibrated"])
def test_a_lower_bound_does_not_rise_above_the_curve_of_the_metal(curve):
    # Hand-derived: with n = 6, the metal reaches 0.769 of its proof stress at the yield strain.
    deck = plate("deck", (0, 900), (150, 900), thickness=12, stiffeners=bars(60, profile="FB 25x4"))
    shell = plate("shell", (0, 0), (150, 0), (150, 900), thickness=12)
    hull = section(shell, deck, symmetric=True, span=900, material="5083-O")
    result = hc.analyse(hull, curve=curve)
    assert "bare-plating-governs" in codes(result)
    table = result.solution.curves.table
    assert max(np.interp(1, *row) for row in zip(table.strain, table.stress, strict=True)) < 0.78


def test_curved_plating_in_fe_curves_keeps_the_knee():
    # Hand-derived: with n = 6, the metal reaches 0.769 of its proof stress at the yield strain.
    # The tolerance allows for the flat model's own share in the curve.
    def at_yield_strain(metal):
        hull = tube(72, radius=500, material="metal", materials={"metal": metal}, span=400)
        table = hc.analyse(hull, curve="fe", solver="finite-strip").solution.curves.table
        return np.interp(1, table.strain[0], table.stress[0])

    metals = hc.Material(alloy="5083-O"), hc.Material(yield_stress=125, modulus=70_000)
    of_alloy, of_sharp = map(at_yield_strain, metals)
    assert of_alloy / of_sharp == pytest.approx(0.769, abs=0.02)


@pytest.mark.parametrize("curve", ["adaptable", "calibrated", "csr"])
def test_residual_stress_lowers_the_strength_and_a_weld_formula_is_reported(curve):
    def peak(**options):
        return hc.panel(**PANEL, curve=curve, **options).curve.stress.max()

    assert 0.85 < peak(residual_stress="average") / peak() < 0.98
    assert "weld-formula-for-steel" in codes(hc.panel(**PANEL, curve=curve, heat_input=600))
    assert "weld-formula-for-steel" not in codes(hc.panel(**SIZES, material="A", heat_input=600))


def test_a_failed_run_falls_back_on_the_calibrated_curve_of_the_alloy(monkeypatch):
    from hullcollapse.fe import runs as shell_runs
    from hullcollapse.fe.history import History

    def fail(models, *_):
        return [
            History(np.array([0, m.steps[0]]), np.array([[0.0], [1.0]]), False, None)
            for m in models
        ]

    monkeypatch.setattr(shell_runs, "run_models", fail)
    result = hc.panel(**PANEL, curve="fe", solver="finite-strip")
    assert "fe-no-curve" in codes(result)
    np.testing.assert_array_equal(result.curve.stress, result.curves["calibrated"].stress)


def test_a_sampled_yield_stress_gives_the_curves_of_that_alloy():
    def hull(factor, **keys):
        metal = hc.Material(yield_stress=215 * factor, welded_yield=125 * factor)
        return box(material="metal", materials={"metal": metal}, span=500, **keys)

    stronger = [{"quantity": "yield", "mean": 1.2, "cov": 0}]
    found = hc.sample(hull(1, sampling=stronger), samples=2, **CALIBRATED).sagging.mean_kNm
    expected = hc.analyse(hull(1.2), **CALIBRATED).sagging.ultimate_moment_kNm
    assert found == pytest.approx(expected, rel=1e-3)
