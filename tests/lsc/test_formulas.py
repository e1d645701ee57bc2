"""Formulas and curves. Single values are hand-derived from the published equations."""

import numpy as np
import pytest

import hullcollapse as hc
from hullcollapse.lsc.curve_table import Choice, CurveTable
from hullcollapse.lsc.settings import RESIDUAL_MODELS, Settings
from hullcollapse.studies.specimens.single import Strengths
from hullcollapse.studies.specimens.specimen import PanelSpecimen, PlateSpecimen, as_elements
from tests.helpers import FAMILIES, PANEL, bars, box, moments, noted, refused, stiffened_box, warned
from validation.cases import plate_strengths

PLATE_FORMULAS = [formula.name for formula in hc.formulas("plate") if formula.built_in]


def spread(random, low, high):
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def random_panels(count=400):
    """Half are like a ship's, and half far outside any formula's data."""
    random, found = np.random.default_rng(7), []
    for reach in (1, 4) * (count // 2):

        def size(low, high, reach=reach):
            return round(spread(random, low / reach, high * reach), 2)

        web, flange = (
            f"{size(200, 600) + 100}x{size(9, 20)}",
            f"{size(90, 200) + 100}x{size(12, 25)}",
        )
        profile = random.choice(
            [f"FB {web}", f"T {web}+{flange}", f"L {web}+{flange}", "HP 200x10"]
        )
        steels = {
            "yield_stress": spread(random, 200, 700),
            "stiffener_yield": spread(random, 200, 700),
        }
        found.append(
            PanelSpecimen(
                span=size(2000, 5500),
                spacing=size(600, 900),
                thickness=size(9, 35),
                profile=str(profile),
                **steels,
            )
        )
    return as_elements(found, ["panel"] * count)


def random_plates(count=200):
    random = np.random.default_rng(8)
    sizes = [
        [spread(random, *limits) for limits in ((400, 8000), (100, 9000), (2, 80), (200, 700))]
        for _ in range(count)
    ]
    plates = [
        PlateSpecimen(length=a, breadth=b, thickness=t, yield_stress=s) for a, b, t, s in sizes
    ]
    return as_elements(plates, ["plate"] * count).changed(outstand=random.random(count) < 0.2)


def table(elements, **options):
    method = hc.Method(**options)
    return CurveTable(elements, Settings.of(elements, method), Choice.of(method))


def assert_sound(curves):
    strain, stress = curves.strain, curves.stress
    assert np.all(np.diff(strain) >= -1e-12) and np.all(stress >= 0)
    assert np.all(stress <= np.minimum(strain, 1) + 1e-9)
    # Continuous: no rise or fall is much steeper than the elastic line, but for the
    # published steps of up to 2 %.
    assert np.all(np.diff(stress) <= 2 * np.diff(strain) + 1e-9)
    assert np.all(-np.diff(stress) <= 1.5 * np.diff(strain) + 0.02)


def test_every_strength_is_a_ratio_or_does_not_apply():
    found = [Strengths(random_panels(), {}).of_panels()]
    found += [
        Strengths(random_plates(), {"initial_deflection": c}).of_plates()
        for c in (0.025, 0.07, 0.3)
    ]
    for strengths in found:
        for name, values in strengths.values.items():
            applies = ~np.isnan(values)
            assert applies.any() and np.all((values[applies] > 0) & (values[applies] <= 1)), name
            assert applies.all() or strengths.remarks[name]


@pytest.mark.parametrize(
    "formula", [f.name for f in hc.formulas("panel") if f.built_in and f.name != "chart"]
)
def test_adaptable_curves_are_sound(formula):
    assert_sound(table(random_panels(), formula=formula))


@pytest.mark.parametrize("formula", PLATE_FORMULAS)
@pytest.mark.parametrize("deflection", ["slight", "severe"])
def test_curves_from_plate_formulas_are_sound(formula, deflection):
    options = {"plate_formula": formula, "initial_deflection": deflection}
    for elements, curve in (
        (random_panels(), "effective-width"),
        (random_plates(), "effective-width"),
        (random_plates(), "adaptable"),
    ):
        assert_sound(table(elements, curve=curve, **options))


@pytest.mark.parametrize("curve", [*FAMILIES, "elastic-plastic"])
@pytest.mark.parametrize("model", RESIDUAL_MODELS)
def test_curves_with_residual_stress_are_sound(curve, model):
    for elements in (random_panels(), random_plates()):
        assert_sound(table(elements, curve=curve, residual_stress="severe", residual_model=model))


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
def test_plate_formulas(beta, expected):
    found = plate_strengths(beta)
    assert {name: found[name] for name in expected} == pytest.approx(expected, abs=2e-5)


def test_xu():
    # The bracket at β = 2 and λ = 0.5, term by term.
    bracket = (
        1.127 - 2.4575 + 0.98 + 0.773 + 2.51875 - 0.436 - 0.14 - 0.886125 + 0.32 + 0.01 + 0.09775
    )
    (xu,) = [formula for formula in hc.formulas() if formula.name == "xu-2018"]
    assert xu(beta=2.0, lam=0.5) == pytest.approx(bracket**-0.5)


def test_kims_fits_interpolate_the_strength_and_continue_like_frankland():
    low, middle, high = (plate_strengths(2.5, initial_deflection=c) for c in (0.1, 0.125, 0.15))
    for name in ("kim-2018", "kim-2025"):
        assert middle[name] == pytest.approx((low[name] + high[name]) / 2)
    slender = hc.plate(length=4000, breadth=800, thickness=6, yield_stress=315, pressure=0.01)
    assert noted(slender, "kim-2025 needs 0.67") and noted(slender, "only membrane-stress")
    edge, beyond = plate_strengths(3.5), plate_strengths(5)
    assert beyond["kim-2018"] / edge["kim-2018"] == pytest.approx(beyond["csr"] / edge["csr"])
    assert plate_strengths(0.3)["kim-2025"] == pytest.approx(plate_strengths(0.67)["kim-2025"])
    assert plate_strengths(2, initial_deflection=0.5)["kim-2025"] is None


def test_wide_plates_and_outstands():
    thickness = 400 * (315 / 206_000) ** 0.5
    wide = hc.plate(length=800, breadth=3200, thickness=thickness, yield_stress=315)
    assert wide.strength["csr"] == pytest.approx(0.25 * 0.8125 + 0.075 * 1.25**2)
    plate = PlateSpecimen(length=4000, breadth=800, thickness=thickness, yield_stress=315)
    outstand = as_elements([plate], ["plate"]).changed(outstand=np.array([True]))
    beta = 2 * (4 / 0.425) ** 0.5
    assert table(outstand).stress.max() == pytest.approx(2.25 / beta - 1.25 / beta**2)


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


def test_the_four_features():
    curve = hc.panel(**PANEL, stiffness=0.9, peak_stress=0.7, peak_strain=1.1, decay=0.5).curve
    expected = [0.09, 0.7, 0.7 * (0.5 + 0.5 / np.e)]
    assert np.interp([0.1, 1.1, 2.1], curve.strain, curve.stress) == pytest.approx(
        expected, abs=1e-4
    )
    assert warned(hc.panel(**PANEL, peak_strain=0.1), "was moved to the nearest")


def test_a_panels_own_options_reach_only_that_panel():
    result = hc.analyse(stiffened_box(), peak_stress=0.9, panels={"Deck": {"peak_stress": 0.5}})
    peaks = {
        row["panel"]: row["peak_stress"]
        for row in hc.element_table(result)
        if row["kind"] == "stiffened"
    }
    assert peaks == pytest.approx({"bottom": 0.9, "side": 0.9, "deck": 0.5})
    with refused("did you mean 'deck'"):
        hc.analyse(stiffened_box(), panels={"dek": {"decay": 1}})


def test_the_fallback_is_counted_by_cause_and_strict_refuses():
    hull = box(
        {"stiffeners": bars(500, 1000, 1500, profile="T 150x8+60x10")},
        deck={"stiffeners": bars(1000, profile="FB 40x8")},
    )
    result = hc.analyse(hull, formula="xu-2018", fallback="lin-1985")
    assert warned(result, "flat-bar stiffeners only, so the fallback lin-1985 serves 3 elements")
    assert noted(result, "needs 0.72 ≤ β ≤ 3.42, so the fallback lin-1985 serves 1 element ")
    assert moments(hull, formula="lin-1985")[0] == result.hogging.ultimate_moment_kNm
    with refused("stiffened element of 'bottom'"):
        hc.analyse(hull, formula="xu-2018", strict=True)
    with refused("another --fallback"):
        hc.analyse(hull, formula="xu-2018", fallback="zhang-khan-2009")


def test_kims_refined_fit_keeps_to_its_data():
    # Each variable alone lies within the paper's panels, but no panel of it is like this one.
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


def test_a_tabulated_curve():
    own = {"deck": {"curve_table": [(0.5, 0.5), (0.6, 0.55)]}}
    result = hc.analyse(stiffened_box(), curve="csr", panels=own)
    assert {
        row["peak_stress"] for row in hc.element_table(result) if row["formula"] == "curve table"
    } == {0.55}
    assert warned(result, "strain of 3 elements is past the end")
    with refused("ratios to yield"):
        hc.Method(panels={"deck": {"curve_table": [(0.001, 200), (0.002, 250)]}})


def test_a_fallback_that_makes_a_thinner_panel_stronger_is_told():
    # β passes 3.42, the end of kim-refined, at a thickness of 9.15.
    sizes = {"span": 6000, "spacing": 800, "profile": "T 200x10+90x14", "yield_stress": 315}
    thin, thick = (hc.panel(**sizes, thickness=t, formula="kim-refined") for t in (9.1, 9.2))
    assert thin.curve.stress.max() > 1.1 * thick.curve.stress.max()
    assert warned(thin, "stronger than a thicker panel is by kim-refined")
    assert not warned(thick, "thicker")
    tee = hc.panel(**sizes, thickness=12, formula="xu-2018")
    assert warned(tee, "fallback") and not warned(tee, "thicker")
