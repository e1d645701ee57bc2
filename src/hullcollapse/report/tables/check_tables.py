"""The tables of a check: its loads, results and calculation."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from hullcollapse.loads.load_cases import SEA, SIGNS
from hullcollapse.model.ship import OWN
from hullcollapse.report.results.permissible import (
    criterion_of,
    fails_at_both_limits,
    minimum_remarks,
    shown_limit,
    unit_of_limit,
)
from hullcollapse.report.results.summaries import method_line
from hullcollapse.report.results.table import Fixed, Table, shown
from hullcollapse.report.results.verdicts import outcome
from hullcollapse.rules.assessment import CASUALTY_TITLE, Assessment
from hullcollapse.rules.checks import (
    MODULUS,
    NOTICE,
    ULTIMATE,
    CalculationStep,
    Check,
)
from hullcollapse.rules.class_rules.s11 import ADDED_CHECK
from hullcollapse.rules.own_loads import DEFAULT_FACTORS
from hullcollapse.rules.registry import RULES

SIGN_CONVENTION = (
    "A hogging moment is positive. A shear force is positive if the net load aft of the section "
    "acts downwards."
)


def basis_line(assessment: Assessment) -> str:
    """State the method and factors on which the capacities are based."""
    if assessment.verdict.title == CASUALTY_TITLE:
        factors = {symbol: value for c in assessment.checks for symbol, value in c.factors.items()}
        listed = ", ".join(f"{symbol} = {value:g}" for symbol, value in factors.items())
        return (
            f"The demands and capacities include the factors {listed}. This is not class approval."
        )
    method = (
        f"Method of the ultimate moment: {method_line(assessment.method, assessment.findings)}."
    )
    if assessment.rule != OWN:
        rule = RULES[assessment.rule]
        if rule.uses_gross_scantlings and assessment.method.scantlings == rule.method.scantlings:
            method += " The other checks use gross scantlings."
        return f"{method} {NOTICE}"
    defaults = (
        finding.text for finding in assessment.findings if finding.finding_type is DEFAULT_FACTORS
    )
    return " ".join(["γS Msw + γW Mwv ≤ MU/γR.", *defaults, method, "This is not class approval."])


def _notes(check: Check) -> list[str]:
    if check.reason:
        return [check.reason]
    added = [ADDED_CHECK] if check.clause == ADDED_CHECK else []
    height = [] if check.z_m is None else [f"taken at z = {check.z_m:.3f} m"]
    unconfirmed = [f"unconfirmed: {', '.join(check.unconfirmed)}"] if check.unconfirmed else []
    return [*added, *filter(None, [check.why_not_required]), *height, *unconfirmed]


def kind_name(kind: str) -> str:
    """Return a kind of check in words."""
    return {ULTIMATE: "ultimate moment", MODULUS: "section modulus"}.get(
        kind, kind.replace("-", " ")
    )


def loads_table(assessment: Assessment) -> Table:
    loads = assessment.loads
    rows: list[list[Any]] = [
        ["Still water", loads.still_water_hogging_kNm, loads.still_water_sagging_kNm],
        ["Wave", loads.wave_hogging_kNm, loads.wave_sagging_kNm],
    ]
    headings = ["Load", "Hogging, kNm", "Sagging, kNm"]
    if loads.wave_positive_shear_kN is not None:
        cases = assessment.intact.solution.structure.section.load_cases
        at_sea = [case for case in cases if case.condition == SEA]
        forces = [case.shear_kN for case in at_sea if case.shear_kN is not None]
        rows[0] += [max(forces), 0.0 - min(forces)] if forces else [None, None]
        rows[1] += [loads.wave_positive_shear_kN, loads.wave_negative_shear_kN]
        headings += ["Positive shear, kN", "Negative shear, kN"]
    note = ""
    if any(load is not None and load < 0 for load in rows[0][1:]):
        note = "A negative value means that no load case acts in that direction."
    return Table("Design loads at sea", headings, rows, note)


def load_cases_table(assessment: Assessment) -> Table | None:
    """Tabulate the named load cases, each with its worst check. None if there are none."""
    if not (cases := assessment.intact.solution.structure.section.load_cases):
        return None
    worst = assessment.verdict.worst_by("load_case")
    rows = []
    for case in cases:
        row: list[Any] = [case.name, case.condition, case.moment_kNm, case.shear_kN]
        if check := worst.get(case.name):
            rows.append([*row, kind_name(check.kind), Fixed(check.utilisation), outcome(check)])
        else:
            rows.append([*row, None, None, "not checked"])
    headings = ["Load case", "Condition", "Moment, kNm", "Shear, kN", "Governed by", "Utilisation"]
    return Table("Load cases in still water", [*headings, "Verdict"], rows, SIGN_CONVENTION)


def permissible_table(assessment: Assessment) -> Table | None:
    """Tabulate the permissible still-water loads, rounded down. None if there are none."""
    rows, notes = list[list[Any]](), []
    for condition, limits in assessment.permissible.items():
        for direction in SIGNS:
            if criterion_of(limits, direction):
                load, criterion = shown_limit(limits, direction)
                unit = unit_of_limit(direction)
                rows.append([condition, direction.replace("_", " "), load, unit, criterion])
        if fails_at_both_limits(limits):
            notes.append(
                f"In the {condition} condition, each limit holds while the other load stays within "
                "the load cases. With moment and shear both at their limits, buckling fails at a "
                f"utilisation of {limits.combined_utilisation:.3f}."
            )
    if any(row[2] is not None and row[2] < 0 for row in rows):
        notes.append("A negative limit means that the wave load alone exceeds the capacity.")
    if assessment.not_checked:
        notes.append("The limits take no account of what was not checked.")
    notes += minimum_remarks(assessment.verdict)
    headings = ["Condition", "Direction", "Limit", "Unit", "Set by"]
    return Table("Permissible still-water loads", headings, rows, " ".join(notes)) if rows else None


def checks_table(assessment: Assessment, checks: Sequence[Check] | None = None) -> Table:
    """Tabulate these checks, or by default all."""
    headings = ["Check", "Kind", "Clause", "Demand", "Capacity", "Unit", "Partial factors"]
    rows = [
        [
            check.name,
            kind_name(check.kind),
            check.clause,
            check.demand,
            check.capacity,
            check.unit,
            ", ".join(f"{symbol} {value:.4g}" for symbol, value in check.factors.items()),
            Fixed(check.utilisation),
            outcome(check),
            check.member or "",
            "; ".join(_notes(check)),
        ]
        for check in (assessment.checks if checks is None else checks)
    ]
    title, note = assessment.verdict.title, basis_line(assessment)
    return Table(title, [*headings, "Utilisation", "Verdict", "Member", "Note"], rows, note)


def governing_table(assessment: Assessment) -> Table:
    """Tabulate the governing check of each kind."""
    table = checks_table(assessment, assessment.verdict.governing_by_kind)
    return replace(table, title=f"{table.title}: the governing check of each kind")


def narrow_tables(assessment: Assessment, every_check: bool, basis: bool) -> Iterator[Table]:
    """Split the checks into tables that fit a terminal: results, members, notes and any `basis`.

    Unless `every_check` is set, only the governing checks and those not made are shown.
    """
    verdict = assessment.verdict
    checks = list(assessment.checks) if every_check else verdict.governing_by_kind
    whole = checks_table(assessment) if every_check else governing_table(assessment)
    if checks:
        yield whole.only("Check", "Demand", "Capacity", "Unit", "Utilisation", "Verdict")
    noted = checks if every_check else [*checks, *verdict.not_made] or assessment.checks
    checks_by_note: dict[str, list[str]] = {}
    for check in noted:
        for text in _notes(check):
            checks_by_note.setdefault(text, []).append(check.name)
    rows = [
        [text, "all" if len(names) == len(noted) else "; ".join(names)]
        for text, names in checks_by_note.items()
    ]
    if members := [[check.name, check.member] for check in checks if check.member]:
        yield Table("Governing members", ["Check", "Strake or stiffener"], members)
    if rows:
        yield Table("Notes on the checks", ["Note", "Checks"], rows)
    if checks and basis:
        yield replace(whole, title="Basis", note="").only("Check", "Clause", "Partial factors")


def calculations(
    assessment: Assessment, checks: Sequence[Check] | None = None
) -> dict[str, tuple[CalculationStep, ...]]:
    """Return the calculation steps of the design loads and of these checks, or of all, by name."""
    parts = {"design loads": assessment.loads.working}
    if assessment.verdict.title == CASUALTY_TITLE and all(
        limits.sea_state.hs_m for limits in assessment.wave_limits
    ):
        parts = {}
    parts |= {
        f"{limits.load_case}, wave loads": limits.working for limits in assessment.wave_limits
    }
    parts |= {
        check.name: check.working for check in (assessment.checks if checks is None else checks)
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


def narrow_calculation_tables(assessment: Assessment, every_check: bool) -> Iterator[Table]:
    """Yield a table of steps for each check, for a terminal, in the units of the equations."""

    def line(step: CalculationStep) -> str:
        value = f"{shown(float(step.value))} {step.unit}".strip()
        return " = ".join(filter(None, (_equation(step), step.numbers, value)))

    checks = None if every_check else assessment.verdict.governing_by_kind
    for part, steps in calculations(assessment, checks).items():
        # The parts of one annex or article are named once.
        clauses = "; ".join(dict.fromkeys(step.clause.partition(",")[0] for step in steps))
        rows = [[step.symbol, line(step)] for step in steps]
        yield Table(
            f"Calculation: {part} ({clauses})", ["Symbol", "Equation, numbers and value"], rows
        )
