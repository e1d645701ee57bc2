"""The tables of single panels and plates, and of the formulas."""

from collections.abc import Iterable, Iterator
from typing import Any

from hullcollapse.fe.solvers import SOLVERS
from hullcollapse.lsc.family import CurveFamily
from hullcollapse.lsc.formulas.formula import PANEL, Formula
from hullcollapse.lsc.knee import STEEL_CURVES
from hullcollapse.lsc.registry import find_family
from hullcollapse.model.profile import SHAPES
from hullcollapse.report.results.table import Fixed, Table
from hullcollapse.studies.specimens.panel_table import PanelTable
from hullcollapse.studies.specimens.single import ElementResult


def element_blocks(result: ElementResult) -> Iterator[Table | str]:
    """Yield the terminal's paragraphs and table for one panel or plate."""
    slenderness = f"β = {result.beta:.4f}" + (f", λ = {result.lam:.4f}" if result.lam else "")
    heading = f"{slenderness}, yield stress {result.yield_stress_MPa:.1f} MPa"
    if any(finding.finding_type is STEEL_CURVES for finding in result.findings):
        heading += (
            ", which is the mean proof stress of the heat-affected zones and the parent metal. The "
            "formulas for steel are reduced for this alloy."
        )
    yield heading
    rows = [
        [
            name,
            Fixed(ratio, 4),
            Fixed(ratio and ratio * result.yield_stress_MPa, 1),
            result.remarks.get(name, ""),
        ]
        for name, ratio in result.strength.items()
    ]
    peak, family = result.curve.stress.argmax(), find_family(result.method.curve).name
    note = (
        f"The {family} curve peaks at {result.curve.stress[peak]:.4f} of the yield stress and "
        f"{result.curve.strain[peak]:.4f} of the yield strain. Failure mode: {result.failure_mode}."
    )
    yield Table("Ultimate strength", ["Formula", "÷ yield", "MPa", "Note"], rows, note)
    if design := result.design:
        minimum = (
            "none" if design.least_thickness_mm is None else f"{design.least_thickness_mm:g} mm"
        )
        yield (
            f"At {design.stress_MPa:g} MPa, by {design.formula}: safety factor "
            f"{design.safety_factor:.3f}, {'passes' if design.safety_factor >= 1 else 'fails'}. "
            f"Minimum thickness that passes: {minimum}."
        )


def element_curves(result: ElementResult) -> Table:
    """Tabulate the load-shortening curve of each family, for a CSV file."""
    rows = [
        [family, *point]
        for family, curve in result.curves.items()
        for point in zip(curve.strain.tolist(), curve.stress.tolist(), strict=True)
    ]
    return Table("", ["curve", "strain", "stress"], rows)


def panel_rows(table: PanelTable) -> Table:
    """Tabulate the slenderness of each panel, and its strength by each formula."""
    columns = {"beta": table.beta, "lambda": table.lam}
    columns |= ({"measured": table.measured} if table.statistics else {}) | table.strength
    rows = zip(table.name, *(column.tolist() for column in columns.values()), strict=True)
    return Table(
        "Ultimate stress ÷ yield",
        ["panel", *columns],
        [[name, *map(Fixed, values)] for name, *values in rows],
    )


def solver_line(solver: str) -> str:
    """Name the solver that gave the finite element strengths of a table."""
    return f"The fe strengths were computed by {SOLVERS[solver].title}."


def accuracy_table(table: PanelTable) -> Table:
    """Tabulate how well each formula predicts the measured strengths."""
    rows = [
        [name, ratio.panels, Fixed(ratio.mean), Fixed(ratio.cov)]
        for name, ratio in table.statistics.items()
    ]
    headings = ["Formula", "Panels", "Mean", "Coefficient of variation"]
    return Table(
        "Predicted ÷ measured strength", headings, rows, "A ratio above 1 is unconservative."
    )


def formula_table(kind: str, formulas: list[Formula]) -> Table:
    rows = [
        [
            formula.name,
            "; ".join(filter(None, (formula.source, formula_notes(formula)))),
            "all" if formula.profiles == SHAPES else ", ".join(formula.profiles),
            formula.range or "any",
        ]
        for formula in formulas
    ]
    table = Table(
        "Formulas for stiffened panels" if kind == PANEL else "Formulas for plates",
        ["Name", "Source", "Profiles", "Range"],
        rows,
    )
    return table if kind == PANEL else table.only("Name", "Source", "Range")


def formula_notes(formula: Formula) -> str:
    """Join the notes and cautions on a formula."""
    tests = "fitted to tests, so it includes residual stress" if formula.fitted_to_tests else ""
    return "; ".join(filter(None, (formula.note, formula.caution, tests)))


def family_facts(family: CurveFamily) -> dict[str, Any]:
    """Describe a curve family: its source, curves, options and valid range."""
    stiffened, plates = (
        recipe.about if recipe else "no buckling" for recipe in (family.stiffened, family.plates)
    )
    facts = {"name": family.name, "source": family.source, "stiffened": stiffened, "plates": plates}
    recipes = {"panels": family.stiffened, "plates": family.plates}
    limits = (
        f"{metal}{kind}: {', '.join(texts)}"
        for metal, alloy in (("", False), ("aluminium ", True))
        for kind, recipe in recipes.items()
        if recipe and (texts := recipe.limits(alloy))
    )
    return {**facts, "options": family.options, "range": "; ".join(limits)}


def family_table(families: Iterable[CurveFamily]) -> Table:
    rows = []
    for facts in map(family_facts, families):
        about = "{source}. Stiffened elements: {stiffened}. Plates: {plates}.".format(**facts)
        if facts["range"]:
            about += f" Range of {facts['range']}."
        rows.append([facts["name"], about, ", ".join(facts["options"])])
    return Table("Curve families", ["Name", "Source and curves", "Options"], rows)
