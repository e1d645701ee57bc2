"""Report where the switch from a formula to its fallback makes a thinner panel stronger."""

import numpy as np

from hullcollapse.elements.elements import Elements
from hullcollapse.elements.row_findings import RowFindings
from hullcollapse.errors import InputError
from hullcollapse.findings.finding import BY_SHARE, FindingType
from hullcollapse.lsc.curve_table import CurveTable
from hullcollapse.lsc.formulas.choice import Choice
from hullcollapse.lsc.formulas.formula import Formula
from hullcollapse.lsc.formulas.panel_strength import panel_strength
from hullcollapse.lsc.formulas.quantities import PanelQuantities
from hullcollapse.utilities.arrays import Floats, Mask

# The groups of thicknesses that are varied together, and the factors on them (up to about 1.5).
_VARIED = (("thickness",), ("web_thickness",), ("thickness", "web_thickness", "flange_thickness"))
_FACTORS = 1.02 ** np.arange(1, 21)

_FALLBACK_STRONGER = FindingType(
    "fallback-stronger",
    BY_SHARE,
    "the fallback gives a panel more strength than the formula `name` gives a thicker panel",
    "The fallback {other} gives {elements} more strength than {name} gives a thicker panel.",
    "The result may be too high: use whichever of the two formulas gives the lower result.",
)
_FALLBACK_WEAKER = FindingType(
    "fallback-weaker",
    BY_SHARE,
    "the fallback gives a panel less strength than the formula `name` gives a thinner panel",
    "The fallback {other} gives {elements} less strength than {name} gives a thinner panel.",
    "The result may be too low: use one formula for all the panels.",
)


def report_inversions(table: CurveTable, elements: Elements, choice: Choice) -> None:
    """Compare each panel that uses the fallback with thicker and thinner panels that do not."""
    rows = table.fell_back()
    if not rows.any():
        return
    name, other = choice.formula.name, choice.fallback.name
    for thicker, finding_type in ((True, _FALLBACK_STRONGER), (False, _FALLBACK_WEAKER)):
        try:
            found = _inverted(elements[rows], choice, thicker)
        except InputError:
            # A user-defined formula may fail on a trial panel, which is not part of the section.
            continue
        table.row_findings.within(rows).add(finding_type(name=name, other=other), found)


def _inverted(elements: Elements, choice: Choice, thicker: bool) -> Mask:
    """Return whether each panel is stronger than a thicker panel, or weaker than a thinner.

    The comparison is with the nearest trial to which the formula applies, with a margin of 1 %.
    """
    peak = _strength(choice.fallback, elements, choice)
    factors, found = _FACTORS if thicker else 1 / _FACTORS, np.zeros(len(elements), bool)
    trials = elements[np.repeat(np.arange(len(elements)), len(factors))]
    for names in _VARIED:
        sizes = {name: getattr(trials, name) * np.tile(factors, len(elements)) for name in names}
        strength = _strength(choice.formula, trials.changed(**sizes), choice)
        gain = strength.reshape(len(elements), -1) / peak[:, None] - 1
        nearest = gain[np.arange(len(elements)), np.argmax(~np.isnan(gain), axis=1)]
        found |= nearest < -0.01 if thicker else nearest > 0.01
    return found


def _strength(formula: Formula, elements: Elements, choice: Choice) -> Floats:
    return panel_strength(
        formula, PanelQuantities(elements, choice.method), RowFindings(np.arange(len(elements)))
    )[0]
