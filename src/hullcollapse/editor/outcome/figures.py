"""The strength and the check, worded as the commands word them."""

from hullcollapse.analysis import Result
from hullcollapse.editor.outcome.evaluation import Evaluation
from hullcollapse.editor.outcome.messages import Messages
from hullcollapse.editor.sheets.keys import Keys
from hullcollapse.errors import InputError
from hullcollapse.remarks.gathering import Remarks
from hullcollapse.remarks.remark import WARNING
from hullcollapse.report.results import check_tables, summaries
from hullcollapse.report.results.moment_unit import MomentUnit
from hullcollapse.report.results.table import Fixed, shown
from hullcollapse.rules.assessment import TITLES
from hullcollapse.units import METRE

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
    assessment, messages = evaluation.assessment, Messages(evaluation.keys)
    if assessment is None:
        return {"check": None, "messages": []}
    if isinstance(assessment, InputError):
        # The section is sound and has its strength, so these are no errors of it.
        told = [
            one | {"level": WARNING, "text": f"No rule check was made: {one['text']}."}
            for one in messages.errors(assessment.problems)
        ]
        check = {"passed": None, "verdict": "Not checked", "rule": str(assessment.problems[0])}
        return {"check": {**check, "governing": "", "basis": "", "rows": []}, "messages": told}
    governing, passed = assessment.governing, assessment.passed
    partly = " where checked" * any(one.passed is None for one in assessment.checks)
    remarks = Remarks(assessment.findings).without(evaluation.remarks)
    return {
        "check": {
            "passed": passed,
            "verdict": {True: f"Passes{partly}", False: "Fails", None: "Not checked"}[passed],
            "rule": f"{TITLES[assessment.rule]}: {check_tables.count_line(assessment)}",
            "governing": f"{governing.name}, utilisation {shown(Fixed(governing.utilisation))}"
            if governing
            else "",
            "rows": [
                [
                    one.name + " †" * bool(one.unconfirmed),
                    one.reason or shown(Fixed(one.utilisation)),
                ]
                for one in assessment.checks
            ],
            "basis": check_tables.basis_line(assessment)
            + " † rests on unconfirmed values." * any(c.unconfirmed for c in assessment.checks),
        },
        "messages": messages.remarks(remarks, "Rule check: "),
    }
