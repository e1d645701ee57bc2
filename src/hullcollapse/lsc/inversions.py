"""Where the change from a formula to its fallback makes a thinner panel the stronger one."""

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

_THINNED = (("thickness",), ("web_thickness",), ("thickness", "web_thickness", "flange_thickness"))
_FACTORS = 1.02 ** np.arange(1, 21)

_THINNER_WINS = FindingType(
    "fallback-stronger",
    BY_SHARE,
    "the fallback makes a panel stronger than a thicker one is by `name`",
    "The fallback {other} makes {elements} stronger than a thicker panel is by {name}.",
    "The result may be too high: take the lower of the two formulas.",
)
_THICKER_LOSES = FindingType(
    "fallback-weaker",
    BY_SHARE,
    "the fallback makes a panel weaker than a thinner one is by `name`",
    "The fallback {other} makes {elements} weaker than a thinner panel is by {name}.",
    "The result may be too low: use one formula for all the panels.",
)


def flag_inversions(table: CurveTable, elements: Elements, choice: Choice) -> None:
    """Try each panel that fell back at other thicknesses, until the formula takes it."""
    rows = table.fell_back()
    if not rows.any():
        return
    name, other = choice.formula.name, choice.fallback.name
    for thicker, finding_type in ((True, _THINNER_WINS), (False, _THICKER_LOSES)):
        try:
            found = _inverted(elements[rows], choice, thicker)
        except InputError:
            # A user's formula may fail on a panel that the section does not have.
            continue
        table.row_findings.within(rows).add(finding_type(name=name, other=other), found)


def _inverted(e: Elements, choice: Choice, thicker: bool) -> Mask:
    peak = _strength(choice.fallback, e, choice)
    factors, found = _FACTORS if thicker else 1 / _FACTORS, np.zeros(len(e), bool)
    trials = e[np.repeat(np.arange(len(e)), len(factors))]
    for names in _THINNED:
        sizes = {name: getattr(trials, name) * np.tile(factors, len(e)) for name in names}
        strength = _strength(choice.formula, trials.changed(**sizes), choice)
        gain = strength.reshape(len(e), -1) / peak[:, None] - 1
        nearest = gain[np.arange(len(e)), np.argmax(~np.isnan(gain), axis=1)]
        found |= nearest < -0.01 if thicker else nearest > 0.01
    return found


def _strength(formula: Formula, e: Elements, choice: Choice) -> Floats:
    return panel_strength(
        formula, PanelQuantities(e, choice.method), RowFindings(np.arange(len(e)))
    )[0]
