"""The tables of a check: its loads, results and calculation."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from hullcollapse.model.ship import OWN
from hullcollapse.report.results.summaries import method_line
from hullcollapse.report.results.table import Fixed, Table, shown
from hullcollapse.report.results.verdicts import outcome
from hullcollapse.rules.assessment import Assessment
from hullcollapse.rules.checks import NOTICE, CalculationStep, Check
from hullcollapse.rules.own_loads import DEFAULT_FACTORS


def basis_line(assessment: Assessment) -> str:
    """State the method and factors on which the capacities are based."""
    method = f"Method: {method_line(assessment.method)}."
    if assessment.rule != OWN:
        return f"{method} {NOTICE}"
    defaults = (
        finding.text for finding in assessment.findings if finding.finding_type is DEFAULT_FACTORS
    )
    return " ".join(["γS Msw + γW Mwv ≤ MU/γR.", *defaults, method, "This is not class approval."])


def _notes(check: Check) -> list[str]:
    if check.reason:
        return [check.reason]
    height = [] if check.z_m is None else [f"taken at z = {check.z_m:.3f} m"]
    unconfirmed = [f"unconfirmed: {', '.join(check.unconfirmed)}"] if check.unconfirmed else []
    return [*filter(None, [check.why_not_required]), *height, *unconfirmed]


def loads_table(assessment: Assessment) -> Table:
    loads = assessment.loads
    rows: list[list[Any]] = [
        ["Still water", loads.still_water_hogging_kNm, loads.still_water_sagging_kNm],
        ["Wave", loads.wave_hogging_kNm, loads.wave_sagging_kNm],
    ]
    return Table("Design moments at sea", ["Moment", "Hogging, kNm", "Sagging, kNm"], rows)


def checks_table(assessment: Assessment) -> Table:
    headings = ["Check", "Clause", "Demand", "Capacity", "Unit", "Partial factors", "Utilisation"]
    rows = [
        [
            check.name,
            check.clause,
            check.demand,
            check.capacity,
            check.unit,
            ", ".join(f"{symbol} {value:g}" for symbol, value in check.factors.items()),
            Fixed(check.utilisation),
            outcome(check),
            "; ".join(_notes(check)),
        ]
        for check in assessment.checks
    ]
    title, note = assessment.verdict.title, basis_line(assessment)
    return Table(title, [*headings, "Verdict", "Note"], rows, note)


def narrow_tables(assessment: Assessment) -> Iterator[Table]:
    """Split the table of checks into three that fit a terminal: results, notes and basis."""
    whole = checks_table(assessment)
    yield whole.only("Check", "Demand", "Capacity", "Unit", "Utilisation", "Verdict")
    checks_by_note: dict[str, list[str]] = {}
    for check in assessment.checks:
        for text in _notes(check):
            checks_by_note.setdefault(text, []).append(check.name)
    rows = [
        [text, "all" if len(names) == len(assessment.checks) else "; ".join(names)]
        for text, names in checks_by_note.items()
    ]
    if rows:
        yield Table("Notes on the checks", ["Note", "Checks"], rows)
    yield replace(whole, title="Basis", note="").only("Check", "Clause", "Partial factors")


def calculations(assessment: Assessment) -> dict[str, tuple[CalculationStep, ...]]:
    """Return the calculation steps of the design moments and of each check, by name."""
    parts = {"design moments": assessment.loads.working} | {
        check.name: check.working for check in assessment.checks
    }
    return {name: steps for name, steps in parts.items() if steps}


def _equation(step: CalculationStep) -> str:
    return f"{step.equation} (unconfirmed)" if step.unconfirmed else step.equation


def calculation_table(assessment: Assessment) -> Table:
    """Tabulate every calculation step, for the workbook."""
    rows = [
        [part, step.clause, step.symbol, _equation(step), step.numbers, step.value, step.unit]
        for part, steps in calculations(assessment).items()
        for step in steps
    ]
    return Table(
        "Calculation", ["For", "Clause", "Symbol", "Equation", "Numbers", "Value", "Unit"], rows
    )


def narrow_calculation_tables(assessment: Assessment) -> Iterator[Table]:
    """Yield a table of steps for each check, for a terminal, in the units of the equations."""

    def line(step: CalculationStep) -> str:
        value = f"{shown(float(step.value))} {step.unit}".strip()
        return " = ".join(filter(None, (_equation(step), step.numbers, value)))

    for part, steps in calculations(assessment).items():
        clauses = "; ".join(dict.fromkeys(step.clause for step in steps))
        rows = [[step.symbol, line(step)] for step in steps]
        yield Table(
            f"Calculation: {part} ({clauses})", ["Symbol", "Equation, numbers and value"], rows
        )
