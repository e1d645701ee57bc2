"""The background process's work: `verify` with the finite strips, and its result for the page."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import numpy as np

from hullcollapse.editor.outcome.evaluation import section_of
from hullcollapse.editor.outcome.sketch import flat
from hullcollapse.editor.sheets.keys import Keys
from hullcollapse.elements.division import Structure
from hullcollapse.fe.hull.shape import CollapsedShape
from hullcollapse.fe.runs import all_cached
from hullcollapse.fe.solvers import FINITE_STRIPS
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import Finding
from hullcollapse.lsc.family import CurveFamily
from hullcollapse.lsc.formulas.formula import Formula
from hullcollapse.lsc.registry import register_family, register_formula
from hullcollapse.model.method import Method
from hullcollapse.report.results.moment_unit import MomentUnit
from hullcollapse.report.results.table import shown
from hullcollapse.report.tables.verification_tables import verification_tables
from hullcollapse.result import Result
from hullcollapse.running.runner import Runner
from hullcollapse.studies.verification import forecast
from hullcollapse.studies.verification.plan import plan, smith_findings
from hullcollapse.studies.verification.result import ShellBending, Verification, run
from hullcollapse.utilities.units import METRE

# The displacements are magnified until the largest is about this share of the section's size.
_SHARE_OF_SIZE = 0.025
_MAX_MAGNIFICATION = 100
# A strip that moves by less than this share of the largest displacement is left out of the shape,
# because it would only hide the colours of the drawing.
_LEAST_MOVE = 0.08
_FORECAST = (
    "Forecast for two runs: some seconds to start, then {needs}. It can take twice as long, or "
    "more."
)


def verify(
    keys: Keys,
    folder: Path,
    damage: str | None,
    plugins: Sequence[Formula | CurveFamily],
    tell: Callable[[Keys], None],
) -> None:
    """Run both directions, and `tell` the "messages", "forecast", "progress" and "result".

    `plugins` are the user-defined formulas and curve families that the editor has loaded.
    """
    for plugin in plugins:
        register_formula(plugin) if isinstance(plugin, Formula) else register_family(plugin)
    told = 0.0

    def progress(done: int, total: int) -> None:
        nonlocal told
        if done / total != told:
            tell({"progress": (told := done / total)})

    runner, structure = Runner(progress=progress), Structure(section_of(keys, folder))
    planned = plan(structure, Method(solver=FINITE_STRIPS.name), None, damage, 0.0, False, runner)
    forecast.check_memory(planned, runner)
    # A warning on the models may be a reason not to wait for them.
    tell({"messages": _messages(planned.findings, planned.smith)})
    if not all_cached(planned.shell_models, planned.solver):
        needs = forecast.needs(planned, runner)
        tell({"forecast": _FORECAST.format(needs=needs)})
    verification = run(planned, runner)
    messages = _messages(verification.findings, planned.smith)
    tell({"result": _result(verification), "messages": messages})


def _messages(findings: Iterable[Finding], smith: Result) -> list[Keys]:
    """The findings, without those of Smith's method, which are on the page already."""
    of_strips = Findings(findings).without(smith_findings(smith))
    return [{"level": finding.level, "text": finding.text} for finding in of_strips]


def _result(verification: Verification) -> Keys:
    unit = MomentUnit.of(verification.smith)
    table = unit.table(next(verification_tables(verification)))
    return {
        "unit": unit.name,
        "bendings": [
            _bending(direction, bending, unit)
            for direction, bending in verification.bendings.items()
        ],
        "rows": [list(map(shown, row)) for row in table.rows],
        "about": table.note,
    }


def _bending(direction: str, bending: ShellBending, unit: MomentUnit) -> Keys:
    moment, curvature = bending.ultimate_moment_kNm, bending.ultimate_curvature_per_m
    curve = np.column_stack([bending.curvature_per_m * METRE, bending.moment_kNm / unit.kNm])
    return {
        "name": direction,
        "kNm": moment,
        "shown": unit.shown(moment) if moment else None,
        "ratio": bending.ratio,
        "peak": [curvature * METRE, moment / unit.kNm] if moment and curvature else None,
        "curve": curve.tolist(),
        **_cut(bending.shape),
    }


def _cut(shape: CollapsedShape) -> Keys:
    """The cross-section of the collapsed model at the place along it that has deformed most."""
    station = int((np.abs(shape.moved) ** 2).sum(axis=0).argmax())
    places, moved = shape.places[:, station], shape.moved[:, station]
    largest = np.abs(moved).max()
    visible = _SHARE_OF_SIZE * max(np.ptp(places.real), np.ptp(places.imag))
    magnification = float(f"{np.clip(visible / (largest or visible), 1, _MAX_MAGNIFICATION):.1g}")
    strips = shape.strips[np.abs(moved)[shape.strips].max(axis=1) >= _LEAST_MOVE * largest]
    return {"shape": flat((places + magnification * moved)[strips]), "magnification": magnification}
