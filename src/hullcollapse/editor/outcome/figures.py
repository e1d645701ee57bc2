"""The strength and the rule check for the page, in the same words as the commands use."""

from collections.abc import Iterable

from hullcollapse.best_estimate import NO_BEST
from hullcollapse.editor.outcome.evaluation import Evaluation
from hullcollapse.editor.outcome.messages import Messages
from hullcollapse.editor.sheets.keys import Keys
from hullcollapse.errors import InputError
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import WARNING
from hullcollapse.report.results import summaries, verdicts
from hullcollapse.report.results.moment_unit import MomentUnit
from hullcollapse.report.results.table import Fixed, shown
from hullcollapse.report.tables import casualty_tables, check_tables
from hullcollapse.result import Result
from hullcollapse.rules.assessment import Assessment
from hullcollapse.rules.checks import Check
from hullcollapse.utilities.units import METRE

_MAX_POINTS = 150
# A relative change smaller than this comes from rounding the numbers in a file.
_UNCHANGED = 1e-7


def strength(result: Result, saved: Result | None) -> Keys:
    """The moments, curves and section properties. `saved` is the result of the saved file."""
    unit = MomentUnit.of(result)
    properties = unit.table(summaries.properties_table(result.section, result.method.scantlings))
    return {
        "unit": unit.name,
        "method": summaries.method_line(result.method, result.findings),
        "plastic": result.section.plastic_moment_kNm / unit.kNm,
        "bendings": [_bending(result, saved, direction, unit) for direction in result.bendings],
        "properties": [list(map(shown, row)) for row in properties.rows],
        "elements": properties.note,
    }


def _bending(result: Result, saved: Result | None, direction: str, unit: MomentUnit) -> Keys:
    bending = result.bendings[direction]
    moment, residual = bending.ultimate_moment_kNm, result.residual_strength
    change = moment / saved.bendings[direction].ultimate_moment_kNm - 1 if saved else None
    share = residual[direction] if residual else moment / result.section.plastic_moment_kNm
    return {
        "name": direction,
        "kNm": moment,
        "shown": unit.shown(moment),
        "about": f"{100 * share:.0f} % of {'intact' if residual else 'fully plastic'}"
        + ("" if bending.peak_passed else "; no clear peak"),
        "change": None if change is None else _change(change),
        "peak": [bending.ultimate_curvature_per_m * METRE, moment / unit.kNm],
        "curve": _curve(result, direction, unit),
        "saved": _curve(saved, direction, unit) if saved and abs(change or 0) > _UNCHANGED else [],
    }


def _change(share: float) -> str:
    if abs(share) <= _UNCHANGED:
        return "as saved"
    return f"{100 * share:+.{2 if abs(share) < 0.1 else 1}f} % since saved".replace("-", "−")


def _curve(result: Result, direction: str, unit: MomentUnit) -> list[tuple[float, float]]:
    bending = result.bendings[direction]
    last = len(bending.moment_kNm) - 1
    steps = sorted({*range(0, last, last // _MAX_POINTS + 1), bending.peak_step, last})
    curvatures, moments = (
        bending.curvature_per_m[steps] * METRE,
        bending.moment_kNm[steps] / unit.kNm,
    )
    return list(zip(curvatures.tolist(), moments.tolist(), strict=True))


def verdict(evaluation: Evaluation) -> Keys:
    """The best estimate and the rule check, which need further analyses and are sent later."""
    if not (result := evaluation.with_best_estimate):
        return {"best": None, "check": None, "messages": []}
    messages = Messages(evaluation.keys)
    check, check_messages = _check(evaluation, messages)
    # The reason for a missing best estimate is shown in its place, so it is not listed again.
    added = Findings(finding for finding in result.findings if finding.finding_type is not NO_BEST)
    listed = messages.findings(added.without(evaluation.findings))
    return {"best": _best(result), "check": check, "messages": listed + check_messages}


def _best(result: Result) -> str:
    if not (best := result.best_estimate):
        return summaries.best_estimate_note(result)
    unit = MomentUnit.of(result)
    return (
        f"Best estimate, with {best.method} curves: {unit.shown(best.hogging_kNm)} {unit.name} in "
        f"hogging and {unit.shown(best.sagging_kNm)} in sagging."
    )


def _check(evaluation: Evaluation, messages: Messages) -> tuple[Keys | None, list[Keys]]:
    assessment = evaluation.assessment
    if assessment is None:
        return None, []
    if isinstance(assessment, InputError):
        # The section is valid and has a result, so these errors are shown as warnings.
        listed = [
            message | {"level": WARNING, "text": f"No rule check was made: {message['text']}."}
            for message in messages.errors(assessment.problems)
        ]
        check = {"passed": None, "tone": "open", "verdict": "Not checked"}
        empty: Keys = {key: [] for key in ("qualifications", "kinds", "rows", "permissible")}
        empty |= {"governing": "", "basis": "", "aboutPermissible": ""}
        return {**check, "rule": str(assessment.problems[0]), **empty}, listed
    verdict, governing = assessment.verdict, assessment.governing
    findings = Findings(assessment.findings).without(evaluation.findings)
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
        "kinds": [
            _row(check, check_tables.kind_name(check.kind)) for check in verdict.governing_by_kind
        ],
        "rows": [_row(check, check.name) for check in _worst_first(assessment.checks)],
        "basis": basis,
        **_permissible(assessment),
    }, messages.findings(findings, "Rule check: ")


def _worst_first(checks: Iterable[Check]) -> list[Check]:
    """Put the checks that were not made first, and then the others by falling utilisation."""
    return sorted(checks, key=lambda check: (not check.reason, -(check.utilisation or 0.0)))


def _row(check: Check, label: str) -> Keys:
    """A row of a table of checks. `about` has what the `label` does not say."""
    outcome = shown(Fixed(check.utilisation)) if check.passed is not None else ""
    if not (check.passed and check.required):
        outcome = f"{outcome} {verdicts.outcome(check)}".strip()
    about = [check.name if label != check.name else None, check.reason, check.member]
    return {
        "label": f"{label} †" if check.unconfirmed else label,
        "about": "; ".join(filter(None, about)),
        "outcome": outcome,
        "fails": check.required and check.passed is False,
    }


def _permissible(assessment: Assessment) -> Keys:
    if not (table := check_tables.permissible_table(assessment)):
        return {"permissible": [], "aboutPermissible": ""}
    rows = [
        {
            "label": f"{condition}, {direction}",
            "about": criterion,
            "outcome": "none" if limit is None else f"{shown(limit)} {unit}",
            "fails": limit is None,
        }
        for condition, direction, limit, unit, criterion in (
            MomentUnit.of(assessment.intact).table(table).rows
        )
    ]
    return {"permissible": rows, "aboutPermissible": table.note}
