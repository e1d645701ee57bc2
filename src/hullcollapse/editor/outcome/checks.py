"""The rule check for the page, in the same words as `check` uses."""

from collections.abc import Iterable
from dataclasses import replace

from hullcollapse.editor.outcome.load_cases import is_in, load_case_names, load_case_of
from hullcollapse.editor.outcome.members import CheckedMembers
from hullcollapse.editor.outcome.sketch import flat
from hullcollapse.editor.sheets.keys import Keys
from hullcollapse.errors import InputError
from hullcollapse.loads.load_cases import BENDING, CONDITIONS, DAMAGED
from hullcollapse.model.section import Section
from hullcollapse.report.results import summaries, verdicts
from hullcollapse.report.results.moment_unit import MomentUnit
from hullcollapse.report.results.table import Fixed, shown
from hullcollapse.report.tables import casualty_tables, check_tables
from hullcollapse.rules.assessment import Assessment
from hullcollapse.rules.checks import ULTIMATE, Check


def refused_card(error: InputError) -> Keys:
    """The card of a section for which no check could be made."""
    lists: Keys = {key: [] for key in ("qualifications", "kinds", "rows", "loadCases")}
    return lists | {
        "passed": None,
        "tone": "open",
        "verdict": "Not checked",
        "rule": str(error.problems[0]),
        "governing": "",
        "basis": "",
        "loadCase": None,
        "permissible": None,
    }


def card(assessment: Assessment, section: Section, load_case: str | None) -> Keys:
    """The verdict and its checks. Only the governing check of each kind follows the `load_case`.

    If there is no such load case, all are shown, and "loadCase" is None.
    """
    verdict, governing, rows = assessment.verdict, assessment.governing, _Rows(assessment, section)
    names = load_case_names(assessment, [case.name for case in section.load_cases])
    load_case = load_case if load_case in names else None
    of_case = tuple(check for check in verdict.checks if is_in(check, load_case))
    basis = check_tables.basis_line(assessment)
    if any(check.unconfirmed for check in assessment.checks):
        basis += " A check marked † uses unconfirmed values."
    return {
        "passed": verdict.passed,
        "tone": verdicts.tone(verdict),
        "verdict": " ".join(verdicts.card_heading(verdict)).strip(),
        "rule": f"{verdict.title}: {verdicts.count_line(verdict)}. "
        f"The ultimate moment is checked with {summaries.basis(assessment.method)}.",
        "governing": f"{governing.name}, utilisation {shown(Fixed(governing.utilisation))}"
        if governing
        else "",
        "qualifications": [
            *casualty_tables.limit_lines(assessment),
            *verdicts.qualifications(verdict),
        ],
        "loadCases": names,
        "loadCase": load_case,
        "kinds": [
            rows.of_kind(check, load_case)
            for check in replace(verdict, checks=of_case).governing_by_kind
        ],
        "rows": [rows.of_check(check) for check in _worst_first(assessment.checks)],
        "basis": basis,
        "permissible": _permissible(assessment),
    }


def _worst_first(checks: Iterable[Check]) -> list[Check]:
    """Put the checks that were not made first, and then the others by falling utilisation."""
    return sorted(checks, key=lambda check: (not check.reason, -(check.utilisation or 0.0)))


class _Rows:
    """Makes the rows of the tables of checks. A row's "about" has what its label does not say."""

    def __init__(self, assessment: Assessment, section: Section) -> None:
        self._members = CheckedMembers(section)
        self._governing = {
            members.check.name: members.governing
            for of_kind in assessment.member_utilisations.values()
            for members in of_kind
        }

    def of_check(self, check: Check) -> Keys:
        return self._row(check, check.name, [check.reason, check.member])

    def of_kind(self, check: Check, load_case: str | None) -> Keys:
        """A short row for the governing check of a kind. It leaves out a chosen `load_case`."""
        kind, member = check_tables.kind_name(check.kind), check.member
        if lines := self._governing.get(check.name):
            member = self._members.name(lines.source[0])
        name = check.name.removesuffix(f", {kind}").removeprefix(load_case or "")
        return self._row(check, kind, [name.removeprefix(", "), member])

    def _row(self, check: Check, label: str, about: list[str | None]) -> Keys:
        outcome = shown(Fixed(check.utilisation)) if check.passed is not None else ""
        if not (check.passed and check.required):
            outcome = f"{outcome} {verdicts.outcome(check)}".strip()
        return {
            "label": f"{label} †" if check.unconfirmed else label,
            "about": "; ".join(filter(None, about)),
            "outcome": outcome,
            "fails": check.required and check.passed is False,
            "target": self._target(check),
        }

    def _target(self, check: Check) -> Keys | None:
        """What a click on the check shows: its member, or else where the intact section fails."""
        if lines := self._governing.get(check.name):
            middle = (lines.start + lines.end).mean() / 2
            member = {"path": self._members.path(lines.source[0]), "at": flat(middle)}
            return {"colouring": check.kind, "loadCase": load_case_of(check), "member": member}
        is_intact = check.condition in CONDITIONS and check.condition != DAMAGED
        if check.kind == ULTIMATE and is_intact and not check.reason:
            return {"colouring": check.direction, "loadCase": load_case_of(check), "member": None}
        return None


def _permissible(assessment: Assessment) -> Keys | None:
    """The permissible still-water loads, with the moments of the first condition as a summary."""
    if not (table := check_tables.permissible_table(assessment)):
        return None
    rows, first, summary = [], table.rows[0][0], []
    moment_unit = MomentUnit.of(assessment.intact)
    for condition, direction, limit, unit, criterion in moment_unit.table(table).rows:
        load = "none" if limit is None else f"{shown(limit)} {unit}"
        label = f"{condition}, {direction}"
        rows.append({"label": label, "about": criterion, "outcome": load, "fails": limit is None})
        if condition == first and direction in BENDING:
            summary.append(f"{direction} {'none' if limit is None else shown(limit)}")
    moments = f"{first}, {moment_unit.name}: {', '.join(summary)}" if summary else ""
    return {"summary": moments, "rows": rows, "about": table.note}
