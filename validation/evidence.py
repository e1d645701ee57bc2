"""The tables of the validation page, computed with the current code."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any

import numpy as np

import hullcollapse as hc
from hullcollapse.elements.elements import STIFFENED
from hullcollapse.lsc.formulas import kim_refined, panel_formulas, plate_formulas
from hullcollapse.lsc.formulas.quantities import PanelQuantities
from hullcollapse.lsc.settings import RESIDUAL_MODELS
from hullcollapse.report.results.table import Fixed, Table
from hullcollapse.rules.closed_forms import closed_forms
from hullcollapse.studies.specimens.panel_table import tabulate
from validation import cases, imports, shell_tables, shells
from validation import references as ref
from validation.aluminium import record as aluminium
from validation.awkward import AWKWARD
from validation.calibration.record import HULL_METHODS, method_table, record_table
from validation.grillages import tables as grillage_tables
from validation.shear import tables as shear_tables
from validation.shell_tables import spread

MET, MISSED = "yes", "**no**"
STUDY_FORMULAS = ("paik-thayamballi-1997", "zhang-khan-2009", "kim-2017")


def case_table(chosen: Sequence[cases.Case] = (*cases.CASES, *cases.OPENSEES)) -> Table:
    """List each case with its tolerance and its largest difference."""
    rows = []
    for case in chosen:
        found, places = case.difference(), 2 if case.unit else 4
        amounts = (f"{case.tolerance:g} {case.unit}", f"{found:.{places}f} {case.unit}")
        met = MET if found <= case.tolerance else MISSED
        rows.append([case.name, case.source, case.kind, *(a.strip() for a in amounts), met])
    return Table("", ["Case", "Source", "Kind", "Tolerance", "Largest difference", "Met"], rows)


def _variables(panels: PanelQuantities) -> Any:
    names = (
        "spacing",
        "thickness",
        "web_height",
        "web_thickness",
        "flange_width",
        "flange_thickness",
    )
    return kim_refined.variables(panels.beta, panels.lam, *(panels[name] for name in names))


def _misprints() -> Iterator[list[str]]:
    def with_c13(coefficients: tuple[float, ...], c13: float) -> tuple[float, ...]:
        return (*coefficients[:13], c13, coefficients[14])

    flat_bars = _variables(cases.flat_bars())
    inverse = np.vstack([flat_bars[:3], 1 / flat_bars[3]])
    as_printed = kim_refined.polynomial(inverse, with_c13(kim_refined.FLAT_BAR, -1.8752e-4))
    only_q = kim_refined.polynomial(flat_bars, with_c13(kim_refined.FLAT_BAR, -1.8752e-4))
    corrected = kim_refined.polynomial(flat_bars, kim_refined.FLAT_BAR)
    yield [
        "Kim 2020: q defined as stiffener ÷ plate",
        "the inverse",
        f"As printed, the formula gives {spread(as_printed / corrected)} times the values that "
        "match the paper's Table 5, for its 420 panels.",
    ]
    yield [
        "Kim 2020: flat-bar c13 = −1.8752e−4",
        "−1.8752e−2",
        f"With only q corrected, {np.sum(only_q >= 1)} of the 420 panels reach yield or more. "
        f"With both corrections, {np.sum(corrected >= 1)} do.",
    ]
    tees = [panel for panel in ref.FE_PANELS if panel.profile and panel.profile[0] == "T"]
    x, measured = (
        _variables(PanelQuantities(cases.elements_of(tees), hc.Method())),
        np.array([p.strength_ratio for p in tees]),
    )
    printed = kim_refined.polynomial(x, with_c13(kim_refined.TEE, 1.3267e-2))
    yield [
        "Kim 2020: tee c13 = +1.3267e−2",
        "negative (inferred)",
        f"As printed, the formula gives {spread(printed)} times yield for the seven reference "
        "models with tees. Corrected, it gives "
        f"{spread(kim_refined.polynomial(x, kim_refined.TEE) / measured)} times their strength.",
    ]
    yield [
        "Kim 2025: 0.095 in Paik and Thayamballi's formula; Li 2021a: 0.176 β²",
        "0.995; 0.170 β²",
        "Each number is correct in the other paper. With 0.095, a stocky panel would carry "
        f"{0.095**-0.5:.1f} times yield. Our values match Table 5 of Kim 2020.",
    ]
    with np.errstate(all="ignore"):
        low = plate_formulas.kim_2025(np.array(0.067), 0.025)
    yield [
        "Kim 2025: valid from β = 0.067",
        "0.67",
        f"At β = 0.067 with slight deflection, the fit gives {low:.0f} times yield.",
    ]
    xu = cases.means_over_refined(cases.unlimited(panel_formulas.xu_2018, cases.flat_bars()))
    yield [
        "Kim 2020: Table 5's row for Xu's formula",
        "the formula, unchanged",
        f"The formula gives {spread(xu / ref.KIM_2020_XU * ref.KIM_2020_PRESENT)} times that row.",
    ]
    first = hc.plate(
        length=5000, breadth=1000, thickness=20, yield_stress=235, modulus=205_800, pressure=0.15
    )
    yield [
        "Kim 2022: first example, 0.5066",
        "not used",
        "The method to which the formula was fitted gives "
        f"{first.strength['membrane-stress']:.3f}, and does match the second example.",
    ]


def misprint_table() -> Table:
    """List the misprints in the source papers, with the evidence for each correction."""
    return Table("", ["As printed", "We use", "Evidence"], list(_misprints()))


def panel_table() -> Table:
    """Compare each formula with the panel experiments and the reference models."""
    records = [
        tabulate(panels, hc.Method()).statistics for panels in (ref.PANEL_TESTS, ref.FE_PANELS)
    ]
    rows = [
        [
            f"`{name}`",
            *(
                c
                for r in records
                for c in (r[name].panels, Fixed(r[name].mean, 2), Fixed(r[name].cov, 2))
            ),
        ]
        for name in records[0]
    ]
    return Table(
        "", ["Formula", "Experiments", "Mean", "COV", "Reference models", "Mean", "COV"], rows
    )


def plate_table() -> Table:
    """Compare each plate formula with the reference model of one plate."""
    strength = hc.plate(**ref.FE_PLATE).strength
    rows = [
        [f"`{name}`", Fixed(value and value / ref.FE_PLATE_STRENGTH, 2)]
        for name, value in strength.items()
    ]
    return Table("", ["Formula", "Predicted ÷ reference model"], rows)


def box_table() -> Table:
    """Compare several methods with the reference models of the two box girders."""
    methods: list[dict[str, Any]] = [{"curve": name} for name in ("calibrated", "csr", "s11a")]
    methods += [{"formula": name} for name in (*STUDY_FORMULAS, "kim-refined")]
    methods += [{"curve": "effective-width", "plate_formula": "kim-2025"}]
    methods += [
        {**method, "hard_corners": "buckling"}
        for method in ({"curve": "csr"}, {"formula": "kim-2017"})
    ]
    rows = []
    for method in methods:
        small, large = (
            cases.moments(ref.BOXES[box], **method) / fe for box, fe in ref.FE_BOXES.items()
        )
        name = " ".join(f"--{key.replace('_', '-')} {value}" for key, value in method.items())
        rows.append([f"`{name}`", *(Fixed(ratio, 2) for ratio in (small[0], *large))])
    return Table("", ["Method", "Small box", "Large box, hogging", "Large box, sagging"], rows)


def awkward_table() -> Table:
    """Compare our shell models and Smith's method with the small hulls' reference models."""
    ours = shells.strengths(shells.AWKWARD_HULLS)
    rows = [
        [
            case.about,
            case.direction,
            Fixed(case.finite_elements_kNm, 0),
            Fixed(ours[name] / case.finite_elements_kNm, 2),
            *(Fixed(case.ratio(**method), 2) for method in HULL_METHODS.values()),
        ]
        for name, case in AWKWARD.items()
    ]
    return Table(
        "", ["Section", "Direction", "Reference, kNm", "Finite strips", *HULL_METHODS], rows
    )


def study_ratios() -> dict[str, Any]:
    """Return each ship's adaptable moments ÷ the CSR and modified Paik-Mansour moments.

    Each array is indexed by formula, reference method and direction.
    """
    ratios = {}
    for name, section in cases.ships().items():
        csr = hc.analyse(section, curve="csr")
        paik = next(form for form in closed_forms(csr) if form.name == "paik-mansour")
        against = [
            [b.ultimate_moment_kNm for b in csr.bendings.values()],
            [paik.hogging_kNm, paik.sagging_kNm],
        ]
        ratios[name] = np.array(
            [cases.moments(section, formula=f) / np.array(against) for f in STUDY_FORMULAS]
        )
    return ratios


def study_table() -> Table:
    """Compare our results with the hull study of Li et al. 2021a."""
    ratios = np.array(list(study_ratios().values()))

    def row(name: str, chosen: Any) -> list[Any]:
        both = (chosen[:, :, reference] for reference in (0, 1))
        return [name, *(Fixed(v, 2) for r in both for v in (r.mean(), r.std(ddof=1) / r.mean()))]

    rows = [
        [
            "**Li et al. 2021a**: five ships, four formulas",
            *(Fixed(v, 2) for v in (0.96, 0.06, 0.99, 0.11)),
        ]
    ]
    rows.append(row("**Ours**: six ships, three formulas", ratios))
    rows += [row(direction, ratios[..., [i]]) for i, direction in enumerate(("hogging", "sagging"))]
    rows += [row(f"`{formula}`", ratios[:, [i]]) for i, formula in enumerate(STUDY_FORMULAS)]
    return Table(
        "", ["Adaptable curves", "÷ CSR, mean", "COV", "÷ Paik-Mansour, mean", "COV"], rows
    )


def residual_table() -> Table:
    """List the strength that panels and hulls lose with each model of residual stress."""

    def strengths(section: hc.Section, **options: Any) -> Any:
        result = hc.analyse(section, **options)
        curves = result.solution.curves
        panels = curves.elements.kind == STIFFENED
        mean = np.average(curves.peak_stress[panels], weights=curves.elements.area[panels])
        return np.array([mean, *(b.ultimate_moment_kNm for b in result.bendings.values())])

    rows, sections = (
        [["Gannon et al. 2012", "", Fixed(11, 0), "3.3, one hull", ""]],
        cases.ships().values(),
    )
    for curve, model in product(("csr", "adaptable"), RESIDUAL_MODELS):
        welded = {"curve": curve, "residual_stress": "average", "residual_model": model}
        loss = np.array(
            [100 * (1 - strengths(s, **welded) / strengths(s, curve=curve)) for s in sections]
        ).T
        hull = (
            f"{losses.mean():.1f} ({losses.min():.1f} to {losses.max():.1f})" for losses in loss[1:]
        )
        rows.append([f"`{curve}`", f"`{model}`", Fixed(loss[0].mean(), 1), *hull])
    return Table(
        "", ["Curves", "Model", "Panel loss, %", "Hogging loss, %", "Sagging loss, %"], rows
    )


TABLES = {
    "cases": case_table,
    "misprints": misprint_table,
    "panels": panel_table,
    "plate": plate_table,
    "boxes": box_table,
    "awkward": awkward_table,
    "ships": shell_tables.ship_table,
    "shells": shell_tables.reference_table,
    "solvers": shell_tables.solver_table,
    "welded": shell_tables.welded_table,
    "experiments": shell_tables.experiment_table,
    "shear-model": shear_tables.model_table,
    "shear-mesh": shear_tables.mesh_table,
    "shear-reduction": shear_tables.reduction_table,
    "shear-agreement": shear_tables.agreement_table,
    "calibration": record_table,
    "hulls": method_table,
    "aluminium-held-out": aluminium.held_out_table,
    "aluminium-fit": aluminium.fitted_table,
    "aluminium-methods": aluminium.method_table,
    "aluminium-formulas": aluminium.formula_table,
    "grillage-agreement": grillage_tables.agreement_table,
    "grillage-cases": grillage_tables.cases_table,
    "grillage-bow": grillage_tables.bow_table,
    "imports": imports.table,
    "study": study_table,
    "residual": residual_table,
}
NEED_VLCC = ("ships", "imports", "study", "residual")
