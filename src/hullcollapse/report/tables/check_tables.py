"""A check's verdict, tables and working."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from hullcollapse.model.ship import OWN
from hullcollapse.report.results.summaries import method_line
from hullcollapse.report.results.table import Fixed, Table, shown
from hullcollapse.report.results.verdicts import outcome
from hullcollapse.rules.assessment import Assessment
from hullcollapse.rules.checks import NOTICE, Check, Step
from hullcollapse.rules.own_loads import DEFAULT_FACTORS


def basis_line(assessment: Assessment) -> str:
    """What the capacities and factors rest on."""
    method = f"Method: {method_line(assessment.method)}."
    if assessment.rule != OWN:
        return f"{method} {NOTICE}"
    defaults = (one.text for one in assessment.findings if one.finding_type is DEFAULT_FACTORS)
    return " ".join(["γS Msw + γW Mwv ≤ MU/γR.", *defaults, method, "This is not class approval."])


def _findings(check: Check) -> list[str]:
    if check.reason:
        return [check.reason]
    height = [] if check.z_m is None else [f"taken at z = {check.z_m:.3f} m"]
    doubts = [f"unconfirmed: {', '.join(check.unconfirmed)}"] if check.unconfirmed else []
    return [*filter(None, [check.why_not_required]), *height, *doubts]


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
            c.name,
            c.clause,
            c.demand,
            c.capacity,
            c.unit,
            ", ".join(f"{symbol} {value:g}" for symbol, value in c.factors.items()),
            Fixed(c.utilisation),
            outcome(c),
            "; ".join(_findings(c)),
        ]
        for c in assessment.checks
    ]
    title, note = assessment.verdict.title, basis_line(assessment)
    return Table(title, [*headings, "Verdict", "Remark"], rows, note)


def narrow_tables(assessment: Assessment) -> Iterator[Table]:
    """The same in parts, for a terminal."""
    whole = checks_table(assessment)
    yield whole.only("Check", "Demand", "Capacity", "Unit", "Utilisation", "Verdict")
    findings: dict[str, list[str]] = {}
    for check in assessment.checks:
        for text in _findings(check):
            findings.setdefault(text, []).append(check.name)
    every = len(assessment.checks)
    rows = [
        [text, "all" if len(own) == every else "; ".join(own)] for text, own in findings.items()
    ]
    yield from [Table("Remarks", ["Remark", "Checks"], rows)] * bool(rows)
    yield replace(whole, title="Basis", note="").only("Check", "Clause", "Partial factors")


def working(assessment: Assessment) -> dict[str, tuple[Step, ...]]:
    parts = {"design moments": assessment.loads.working} | {
        c.name: c.working for c in assessment.checks
    }
    return {name: steps for name, steps in parts.items() if steps}


def _equation(step: Step) -> str:
    return step.equation + " (unconfirmed)" * step.unconfirmed


def working_table(assessment: Assessment) -> Table:
    rows = [
        [part, step.clause, step.symbol, _equation(step), step.numbers, step.value, step.unit]
        for part, steps in working(assessment).items()
        for step in steps
    ]
    return Table(
        "Working", ["For", "Clause", "Symbol", "Equation", "Numbers", "Value", "Unit"], rows
    )


def narrow_working(assessment: Assessment) -> Iterator[Table]:
    """The same for a terminal. Its values stay in the equations' own units."""

    def line(step: Step) -> str:
        value = f"{shown(float(step.value))} {step.unit}".strip()
        return " = ".join(filter(None, (_equation(step), step.numbers, value)))

    for part, steps in working(assessment).items():
        clauses = "; ".join(dict.fromkeys(step.clause for step in steps))
        rows = [[step.symbol, line(step)] for step in steps]
        yield Table(f"Working: {part} ({clauses})", ["Symbol", "Equation, numbers and value"], rows)
