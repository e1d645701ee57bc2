"""The strength and the check, worded as the commands word them."""

from hullcollapse.analysis import Result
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
from hullcollapse.report.tables import check_tables
from hullcollapse.rules.checks import Check
from hullcollapse.utilities.units import METRE

_MOST_POINTS = 150
# A smaller share is the rounding of a file's numbers.
_SAME = 1e-7


def strength(result: Result, saved: Result | None) -> Keys:
    """`saved` is the result of the file as it was last saved."""
    unit = MomentUnit.of(result)
    properties = unit.table(summaries.properties_table(result.section, result.method.scantlings))
    return {
        "unit": unit.name,
        "method": summaries.method_line(result.method),
        "plastic": result.section.plastic_moment_kNm / unit.kNm,
        "ways": [_way(result, saved, way, unit) for way in result.bendings],
        "properties": [list(map(shown, row)) for row in properties.rows],
        "elements": properties.note,
    }


def _way(result: Result, saved: Result | None, way: str, unit: MomentUnit) -> Keys:
    bending = result.bendings[way]
    moment, residual = bending.ultimate_moment_kNm, result.residual_strength
    change = moment / saved.bendings[way].ultimate_moment_kNm - 1 if saved else None
    share = residual[way] if residual else moment / result.section.plastic_moment_kNm
    return {
        "name": way,
        "kNm": moment,
        "shown": unit.shown(moment),
        "about": f"{100 * share:.0f} % of {'intact' if residual else 'fully plastic'}"
        + ("" if bending.peak_passed else "; no clear peak"),
        "change": None if change is None else _change(change),
        "peak": [bending.ultimate_curvature_per_m * METRE, moment / unit.kNm],
        "curve": _curve(result, way, unit),
        "saved": _curve(saved, way, unit) if saved and abs(change or 0) > _SAME else [],
    }


def _change(share: float) -> str:
    if abs(share) <= _SAME:
        return "as saved"
    return f"{100 * share:+.{2 if abs(share) < 0.1 else 1}f} % since saved".replace("-", "−")


def _curve(result: Result, way: str, unit: MomentUnit) -> list[tuple[float, float]]:
    own = result.bendings[way]
    last = len(own.moment_kNm) - 1
    steps = sorted({*range(0, last, last // _MOST_POINTS + 1), own.peak_step, last})
    across, up = own.curvature_per_m[steps] * METRE, own.moment_kNm[steps] / unit.kNm
    return list(zip(across.tolist(), up.tolist(), strict=True))


def verdict(evaluation: Evaluation) -> Keys:
    """What takes further analyses, and so follows the strength: the best estimate and the check."""
    if not (result := evaluation.with_best_estimate):
        return {"best": None, "check": None, "messages": []}
    messages = Messages(evaluation.keys)
    check, of_check = _check(evaluation, messages)
    # Why there is no best estimate stands in its place, and need not be listed too.
    added = Findings(one for one in result.findings if one.finding_type is not NO_BEST)
    told = messages.findings(added.without(evaluation.findings))
    return {"best": _best(result), "check": check, "messages": told + of_check}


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
        # The section is sound and has its strength, so these are no errors of it.
        told = [
            one | {"level": WARNING, "text": f"No rule check was made: {one['text']}."}
            for one in messages.errors(assessment.problems)
        ]
        check = {"passed": None, "tone": "open", "verdict": "Not checked"}
        empty = {"governing": "", "qualifications": [], "basis": "", "rows": []}
        return {**check, "rule": str(assessment.problems[0]), **empty}, told
    verdict, governing = assessment.verdict, assessment.governing
    findings = Findings(assessment.findings).without(evaluation.findings)
    return {
        "passed": verdict.passed,
        "tone": verdicts.tone(verdict),
        "verdict": " ".join(verdicts.card_heading(verdict)).strip(),
        "rule": f"{verdict.title}: {verdicts.count_line(verdict)}. "
        f"With {summaries.basis(assessment.method)}.",
        "governing": f"{governing.name}, utilisation {shown(Fixed(governing.utilisation))}"
        if governing
        else "",
        "qualifications": verdicts.qualifications(verdict),
        "rows": [_row(check) for check in assessment.checks],
        "basis": check_tables.basis_line(assessment)
        + " † rests on unconfirmed values." * any(c.unconfirmed for c in assessment.checks),
    }, messages.findings(findings, "Rule check: ")


def _row(check: Check) -> list[str]:
    outcome = check.reason or shown(Fixed(check.utilisation))
    if not (check.required or check.reason):
        outcome += f", {verdicts.NOT_REQUIRED}"
    return [check.name + " †" * bool(check.unconfirmed), outcome]
