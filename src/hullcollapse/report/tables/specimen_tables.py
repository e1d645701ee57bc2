"""The tables of single panels and plates, and of the formulas."""

from collections.abc import Iterable, Iterator
from typing import Any

from hullcollapse.lsc.family import Family
from hullcollapse.lsc.formulas.formula import PANEL, Formula
from hullcollapse.lsc.registry import find_family
from hullcollapse.model.profile import SHAPES
from hullcollapse.report.results.table import Fixed, Table
from hullcollapse.studies.specimens.panel_table import PanelTable
from hullcollapse.studies.specimens.single import ElementResult


def element_blocks(result: ElementResult) -> Iterator[Table | str]:
    slenderness = f"β = {result.beta:.4f}" + (f", λ = {result.lam:.4f}" if result.lam else "")
    yield f"{slenderness}, yield stress {result.yield_stress_MPa:.1f} MPa"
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
        f"The {family} curve peaks at {result.curve.stress[peak]:.4f} of yield and "
        f"{result.curve.strain[peak]:.4f} of yield strain, by {result.failure_mode}."
    )
    yield Table("Ultimate strength", ["Formula", "÷ yield", "MPa", "Remark"], rows, note)
    if design := result.design:
        least = "none" if design.least_thickness_mm is None else f"{design.least_thickness_mm:g} mm"
        yield (
            f"At {design.stress_MPa:g} MPa, by {design.formula}: safety factor "
            f"{design.safety_factor:.3f}, {'passes' if design.safety_factor >= 1 else 'fails'}. "
            f"Least thickness that passes: {least}."
        )


def element_curves(result: ElementResult) -> Table:
    rows = [
        [family, *point]
        for family, curve in result.curves.items()
        for point in zip(curve.strain.tolist(), curve.stress.tolist(), strict=True)
    ]
    return Table("", ["curve", "strain", "stress"], rows)


def panel_rows(table: PanelTable) -> Table:
    columns = {"beta": table.beta, "lambda": table.lam}
    columns |= ({"measured": table.measured} if table.statistics else {}) | table.strength
    rows = zip(table.name, *(column.tolist() for column in columns.values()), strict=True)
    return Table(
        "Ultimate stress ÷ yield", ["panel", *columns], [[n, *map(Fixed, r)] for n, *r in rows]
    )


def record_table(table: PanelTable) -> Table:
    rows = [[name, r.panels, Fixed(r.mean), Fixed(r.cov)] for name, r in table.statistics.items()]
    headings = ["Formula", "Panels", "Mean", "Coefficient of variation"]
    return Table("Predicted ÷ measured strength", headings, rows, "Above 1 is on the unsafe side.")


def formula_table(kind: str, formulas: list[Formula]) -> Table:
    rows = [
        [
            f.name,
            "; ".join(filter(None, (f.source, findings(f)))),
            "all" if f.profiles == SHAPES else ", ".join(f.profiles),
            f.range or "any",
        ]
        for f in formulas
    ]
    table = Table(
        "Stiffened panels (--formula)" if kind == PANEL else "Plates (--plate-formula)",
        ["Name", "Source", "Profiles", "Range"],
        rows,
    )
    return table if kind == PANEL else table.only("Name", "Source", "Range")


def findings(formula: Formula) -> str:
    tests = "fitted to tests, so residual stress is in it" * formula.fitted_to_tests
    return "; ".join(filter(None, (formula.note, formula.caution, tests)))


def family_facts(family: Family) -> dict[str, Any]:
    stiffened, plates = (r.about if r else "no buckling" for r in (family.stiffened, family.plates))
    facts = {"name": family.name, "source": family.source, "stiffened": stiffened, "plates": plates}
    recipes = {"panels": family.stiffened, "plates": family.plates}
    limits = (
        f"{kind}: {', '.join(map(r.limit, r.ranges))}"
        for kind, r in recipes.items()
        if r and r.ranges
    )
    return {**facts, "options": family.options, "range": "; ".join(limits)}


def family_table(families: Iterable[Family]) -> Table:
    about = "{source}. Stiffened elements: {stiffened}. Plates: {plates}."
    rows = [
        [
            f["name"],
            (about + " Range of {range}." * bool(f["range"])).format(**f),
            ", ".join(f["options"]),
        ]
        for f in map(family_facts, families)
    ]
    return Table("Families of curves (--curve)", ["Name", "Source and curves", "Options"], rows)
