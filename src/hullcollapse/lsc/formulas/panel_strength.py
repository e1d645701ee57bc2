"""A panel formula applied to stiffened elements: its range, its caps and the fallback."""

import numpy as np

from hullcollapse.elements.row_findings import Measure, RowFindings
from hullcollapse.findings.finding import BY_SHARE, EITHER_WAY, FindingType
from hullcollapse.lsc.formulas.formula import Formula, OutOfRange
from hullcollapse.lsc.formulas.quantities import PanelQuantities
from hullcollapse.model.profile import SHAPES
from hullcollapse.utilities.arrays import Floats, Mask

# For each cause, in words: where it rules a formula out, and what measures that.
Causes = dict[str, tuple[Mask, tuple[Measure, ...]]]
_COMPARE = f"{EITHER_WAY}: run `compare`, or choose a formula that covers them."

_OVER_EULER = FindingType(
    "over-euler-stress",
    BY_SHARE,
    "the formula `name` gives more than the Euler stress",
    "{name} exceeds the Euler stress 1/λ² for {elements}; that was used.",
    "The result may be too high: check the formula.",
    brief="exceeds the Euler stress 1/λ² for {elements}; that was used",
)
_BORROWED = FindingType(
    "formula-borrowed",
    BY_SHARE,
    "the formula `name` serves profiles that it was not fitted to",
    "{name} was not fitted to angles or bulbs; its tee fit serves {elements}.",
    _COMPARE,
    brief="was not fitted to angles or bulbs; its tee fit serves {elements}",
)
_FALLBACK = FindingType(
    "fallback",
    BY_SHARE,
    "the formula `name` does not apply, so the fallback serves",
    "{name} {cause}, so the fallback {fallback} serves {elements}.",
    _COMPARE,
)


def panel_strength(
    formula: Formula, panels: PanelQuantities, row_findings: RowFindings, wanted: Mask | None = None
) -> tuple[Floats, Causes]:
    """Ultimate stress ÷ yield, NaN where the formula does not apply; and where, by cause."""
    applies = np.ones(len(panels.beta), bool) if wanted is None else wanted.copy()
    causes: Causes = {}

    def exclude(cause: str, where: Mask, *measures: Measure) -> None:
        if np.any(where & applies):
            causes[cause] = where & applies, measures
            applies[where] = False

    if formula.profiles != SHAPES:
        only = " and ".join(formula.profiles)
        exclude(f"is for {only} stiffeners only", ~np.isin(panels.profile, formula.profiles))
    for name, (low, high) in formula.ranges.items():
        outside = (panels[name] < low) | (panels[name] > high)
        exclude(f"needs {formula.limit(name)}", outside, Measure(name, panels[name], low, high))
    rows = np.flatnonzero(applies)
    names = {"beta", *formula.parameters}
    values = {name: panels[name] if name == "chart" else panels[name][rows] for name in names}
    strength = np.full(len(applies), np.nan)
    strength[rows] = formula.evaluate(values, lambda i: panels.elements.describe(rows[i]))
    exclude(
        f"needs {formula.needs}" if formula.needs else "does not apply everywhere",
        np.isnan(strength),
    )

    euler = 1 / panels.lam**2
    if not formula.built_in or "chart" in formula.parameters:
        measure = Measure("strength", strength, 0, euler)
        row_findings.add(_OVER_EULER(name=formula.name), strength > euler, measure)
    if formula.borrowed:
        row_findings.add(
            _BORROWED(name=formula.name), applies & np.isin(panels.profile, formula.borrowed)
        )
    return np.minimum(strength, np.minimum(euler, 1)), causes


def strength_or_fallback(
    formula: Formula,
    fallback: Formula | None,
    panels: PanelQuantities,
    row_findings: RowFindings,
    wanted: Mask,
) -> tuple[Floats, Mask]:
    """The strengths, and which came from the fallback. With none, an element outside is refused."""
    strength, causes = panel_strength(formula, panels, row_findings, wanted)
    fallen = wanted & np.isnan(strength)
    if not causes:
        return strength, fallen
    if fallback is None:
        raise _refusal(formula, causes, panels, "choose another formula, or drop --strict")
    for cause, (where, measures) in causes.items():
        finding = _FALLBACK(name=formula.name, cause=cause, fallback=fallback.name)
        row_findings.add(finding, where, *measures)
    second, causes = panel_strength(fallback, panels, row_findings, fallen)
    if causes:
        raise _refusal(fallback, causes, panels, "choose another --fallback")
    return np.where(fallen, second, strength), fallen


def _refusal(formula: Formula, causes: Causes, panels: PanelQuantities, advice: str) -> OutOfRange:
    def first(where: Mask) -> str:
        i = int(where.argmax())
        return f"{panels.elements.describe(i)} (β {panels.beta[i]:.3g}, λ {panels.lam[i]:.3g})"

    return OutOfRange(
        *(
            f"{formula.name} {cause}, which rules out {first(w)}; {advice}"
            for cause, (w, _) in causes.items()
        )
    )
