"""The strength for the page, in the same words as the commands use."""

from hullcollapse.editor.sheets.keys import Keys
from hullcollapse.errors import counted
from hullcollapse.report.results import summaries
from hullcollapse.report.results.moment_unit import MomentUnit
from hullcollapse.report.results.table import shown
from hullcollapse.report.tables.grillage_tables import grillage_tables
from hullcollapse.result import Result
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
        "frames": _frames(result),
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


def best_estimate(result: Result) -> Keys:
    """The best estimate in each direction, and a sentence on its basis or on why there is none."""
    unit, best = MomentUnit.of(result), result.best_estimate
    moments = {"hogging": best.hogging_kNm, "sagging": best.sagging_kNm} if best else {}
    return {
        "shown": {direction: unit.shown(moment) for direction, moment in moments.items()},
        "about": summaries.best_estimate_note(result),
    }


def _frames(result: Result) -> Keys | None:
    """The check of the frames, as rows of a table of checks. None if the frames are rigid."""
    if not (tables := grillage_tables(result.solution.division)):
        return None
    rows = []
    for panels, start, end, inertia, required, stiff_enough, stress in tables[0].rows:
        needs = "more support" if required.value is None else f"{shown(required)} mm⁴"
        rows.append(
            {
                "label": panels,
                "about": f"has {shown(inertia)} mm⁴, requires {needs}; σE {shown(stress)} MPa; "
                f"from y, z = {start} to {end}",
                "outcome": "stiff enough" if stiff_enough else "TOO WEAK",
                "fails": not stiff_enough,
            }
        )
    rows.sort(key=lambda row: not row["fails"])
    weak = sum(row["fails"] for row in rows)
    summary = f"too weak in {weak} of {counted(len(rows), 'grillage')}" if weak else "stiff enough"
    return {"summary": summary, "fails": bool(weak), "rows": rows, "about": tables[0].note}
