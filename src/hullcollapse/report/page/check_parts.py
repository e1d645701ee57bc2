"""The parts of the report's page that show the rule checks."""

from functools import partial
from typing import Any

from hullcollapse.report.drawing.utilisation import BANDS, utilisation_drawings
from hullcollapse.report.page.markup import Canvas
from hullcollapse.report.plots import style
from hullcollapse.report.plots.wave_plot import plot_wave_limits
from hullcollapse.report.results.moment_unit import MomentUnit
from hullcollapse.report.results.table import Table
from hullcollapse.report.tables import casualty_tables, check_tables
from hullcollapse.rules.assessment import Assessment
from hullcollapse.rules.checks import BENDING_STRESS, BUCKLING, SHEAR_STRESS

_RESULTS = ("Check", "Verdict", "Utilisation", "Demand", "Capacity", "Unit", "Member")
_BASIS = ("Clause", "Partial factors", "Note")
_SEE_BASIS = "The last column refers to the table below, which also says why a check was not made."


def check_parts(assessment: Assessment, unit: MomentUnit) -> dict[str, Any]:
    """Return the tables, drawings and calculations, with moments in `unit`."""

    def in_unit(table: Table | None) -> Table | None:
        return table and unit.table(table)

    governing = assessment.verdict.governing_by_kind
    first = check_tables.calculations(assessment, governing)
    calculations = check_tables.calculations(assessment)
    checks, bases = _with_numbered_bases(unit.table(check_tables.checks_table(assessment)))
    drawings = [(drawing, Canvas(drawing.division)) for drawing in utilisation_drawings(assessment)]
    return {
        "governing": governing,
        "load_cases": in_unit(check_tables.load_cases_table(assessment)),
        "loads": in_unit(check_tables.loads_table(assessment)),
        "permissible": in_unit(check_tables.permissible_table(assessment)),
        "casualties": casualty_tables.casualties_table(assessment),
        "casualty_loads": [
            unit.table(casualty_tables.casualty_table(casualty))
            for casualty in assessment.casualties
        ],
        "wave_limits": casualty_tables.wave_limits_table(assessment),
        "wave_limit_lines": list(casualty_tables.limit_lines(assessment)),
        "wave_plot": style.embedded(partial(plot_wave_limits, assessment), (8, 4.2))
        if assessment.wave_limits
        else None,
        "checks": checks,
        "bases": bases,
        "bands": BANDS,
        "of_members": [pair for pair in drawings if pair[0].governing is not None],
        "of_section": [pair for pair in drawings if pair[0].governing is None],
        "not_drawn": [
            check_tables.kind_name(kind)
            for kind in (BENDING_STRESS, SHEAR_STRESS, BUCKLING)
            if kind not in assessment.member_utilisations
        ],
        "governing_calculations": first,
        "other_calculations": {
            name: steps for name, steps in calculations.items() if name not in first
        },
        "members": {check.name: check.member for check in assessment.checks},
        "anchors": {name: f"calculation-{number}" for number, name in enumerate(calculations)},
    }


def _with_numbered_bases(checks: Table) -> tuple[Table, Table]:
    """Move the clauses, factors and notes, which many checks share, to a table of their own."""
    numbers: dict[tuple[str, ...], int] = {}
    rows = [
        [*results, numbers.setdefault(tuple(basis), len(numbers) + 1)]
        for results, basis in zip(
            checks.only(*_RESULTS).rows, checks.only(*_BASIS).rows, strict=True
        )
    ]
    bases = [[number, *basis] for basis, number in numbers.items()]
    return (
        Table(checks.title, [*_RESULTS, "Basis"], rows, _SEE_BASIS),
        Table("Basis of the checks", ["Basis", *_BASIS], bases, checks.note),
    )
