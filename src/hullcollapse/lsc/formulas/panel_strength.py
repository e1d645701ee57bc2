"""Apply a panel formula to stiffened elements, with its range, its caps and the fallback."""

import numpy as np

from hullcollapse.elements.row_findings import Measure, RowFindings
from hullcollapse.findings.finding import BY_SHARE, EITHER_WAY, FindingType
from hullcollapse.lsc.formulas.formula import ALLOYS_ONLY, RESERVATION, Formula, OutOfRange
from hullcollapse.lsc.formulas.quantities import PanelQuantities
from hullcollapse.model.profile import SHAPES
from hullcollapse.utilities.arrays import Floats, Mask

# Why a formula does not apply. Each cause, in words, maps to the elements that it excludes and to
# the quantities that are out of range.
Causes = dict[str, tuple[Mask, tuple[Measure, ...]]]
_COMPARE = f"{EITHER_WAY}: run `compare`, or choose a formula that covers these elements."

_OVER_EULER = FindingType(
    "over-euler-stress",
    BY_SHARE,
    "the formula `name` gives more than the Euler stress",
    "{name} exceeds the Euler stress 1/λ² for {elements}, so the Euler stress was used.",
    "The result may be too high: check the formula.",
    brief="exceeds the Euler stress 1/λ² for {elements}, so the Euler stress was used",
)
_UNFITTED_PROFILE = FindingType(
    "formula-borrowed",
    BY_SHARE,
    "the formula `name` is used for profiles that it was not fitted to",
    "{name} was not fitted to angles or bulbs; its fit for tees was used for {elements}.",
    _COMPARE,
    brief="was not fitted to angles or bulbs; its fit for tees was used for {elements}",
)
_FALLBACK = FindingType(
    "fallback",
    BY_SHARE,
    "the formula `name` does not apply, so the fallback formula is used",
    "{name} {cause}, so the fallback {fallback} was used for {elements}.",
    _COMPARE,
)


def panel_strength(
    formula: Formula,
    panels: PanelQuantities,
    row_findings: RowFindings,
    selected: Mask | None = None,
) -> tuple[Floats, Causes]:
    """Return ultimate stress ÷ yield, capped at 1 and at 1/λ², and the causes of any exclusions.

    The strength is NaN where the formula does not apply. If `selected` is given, only those
    elements are evaluated, and the others are NaN.
    """
    applies = np.ones(len(panels.beta), bool) if selected is None else selected.copy()
    causes: Causes = {}

    def exclude(cause: str, where: Mask, *measures: Measure) -> None:
        if np.any(where & applies):
            causes[cause] = where & applies, measures
            applies[where] = False

    if formula.for_alloys:
        exclude(ALLOYS_ONLY, panels.elements.exponent == 0)
        panels = panels.welded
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
        f"needs {formula.condition}" if formula.condition else "does not apply everywhere",
        np.isnan(strength),
    )

    euler = 1 / panels.lam**2
    if not formula.built_in or "chart" in formula.parameters:
        measure = Measure("strength", strength, 0, euler)
        row_findings.add(_OVER_EULER(name=formula.name), strength > euler, measure)
    if formula.caution:
        row_findings.add(RESERVATION(name=formula.name, caution=formula.caution), applies)
    if formula.unfitted_profiles:
        row_findings.add(
            _UNFITTED_PROFILE(name=formula.name),
            applies & np.isin(panels.profile, formula.unfitted_profiles),
        )
    return np.minimum(strength, np.minimum(euler, 1)), causes


def strength_or_fallback(
    formula: Formula,
    fallback: Formula | None,
    panels: PanelQuantities,
    row_findings: RowFindings,
    selected: Mask,
) -> tuple[Floats, Mask]:
    """Return the strengths of the selected elements, and a mask of those that used the fallback.

    Raises `OutOfRange` if an element needs the fallback, and `fallback` is None or does not apply
    either.
    """
    strength, causes = panel_strength(formula, panels, row_findings, selected)
    fell_back = selected & np.isnan(strength)
    if not causes:
        return strength, fell_back
    if fallback is None:
        raise _refusal(formula, causes, panels, "choose another formula, or turn off `strict`")
    for cause, (where, measures) in causes.items():
        finding = _FALLBACK(name=formula.name, cause=cause, fallback=fallback.name)
        row_findings.add(finding, where, *measures)
    fallback_strength, causes = panel_strength(fallback, panels, row_findings, fell_back)
    if causes:
        raise _refusal(fallback, causes, panels, "choose another `fallback`")
    return np.where(fell_back, fallback_strength, strength), fell_back


def _refusal(formula: Formula, causes: Causes, panels: PanelQuantities, advice: str) -> OutOfRange:
    def first(where: Mask) -> str:
        i = int(where.argmax())
        return f"{panels.elements.describe(i)} (β {panels.beta[i]:.3g}, λ {panels.lam[i]:.3g})"

    return OutOfRange(
        *(
            f"{formula.name} {cause}, which rules out {first(where)}; {advice}"
            for cause, (where, _) in causes.items()
        )
    )
