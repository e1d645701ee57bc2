"""A recipe: how a curve family computes the curves of stiffened elements or of plate elements."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from hullcollapse.elements.elements import Elements
from hullcollapse.elements.row_findings import RowFindings
from hullcollapse.lsc.formulas.choice import Choice
from hullcollapse.lsc.formulas.formula import Formula
from hullcollapse.lsc.formulas.plate_strength import Plates, PlateStrength
from hullcollapse.lsc.formulas.quantities import PanelQuantities, worded_limit
from hullcollapse.lsc.points import Table
from hullcollapse.lsc.settings import Settings
from hullcollapse.running.runner import THIS_MACHINE, Runner
from hullcollapse.utilities.arrays import Floats

PANEL_BUCKLING, PLATE_BUCKLING = "panel buckling", "plate buckling"
# The attributes of a `Batch` in which a recipe describes each curve.
CURVE_DETAILS = (
    "formula",
    "mode",
    "in_range",
    "extrapolated",
    "flat_topped",
    "last_strain",
    "preloaded",
)


def labels(count: int, text: str) -> NDArray[np.object_]:
    """Return an array that repeats one text."""
    # np.full would create a new string for each element, which slows down sampling.
    return np.array([text], object).repeat(count)


class Batch:
    """Elements of one kind, and the details that a recipe records of each curve."""

    def __init__(
        self,
        elements: Elements,
        settings: Settings,
        choice: Choice,
        row_findings: RowFindings,
        mode: str,
        runner: Runner = THIS_MACHINE,
    ) -> None:
        # Where to run finite elements, for a recipe that needs them.
        self.runner = runner
        self.elements = elements
        self.settings = settings
        self.choice = choice
        self.row_findings = row_findings
        count = len(elements)
        # The residual stress ÷ yield stress, for a recipe that models it.
        self.residual_stress = np.zeros(count)
        # The formula that gives each curve its strength, and the element's failure mode.
        self.formula, self.mode = labels(count, ""), labels(count, mode)
        # Whether the strength is within the formula's range, and whether the curve's shape is
        # extrapolated.
        self.in_range, self.extrapolated = np.ones(count, bool), np.zeros(count, bool)
        self.flat_topped = np.zeros(count, bool)
        # The strain ÷ yield strain at which a curve's data ends. Beyond it, the stress is constant.
        self.last_strain = np.full(count, np.inf)
        # Whether a curve already includes the element's residual stress and lateral pressure.
        self.preloaded = np.zeros(count, bool)

    @cached_property
    def panels(self) -> PanelQuantities:
        return PanelQuantities(self.elements, self.choice.method)

    def plate_strength(self, formula: Formula) -> PlateStrength:
        """Apply a plate formula to the elements, and record its name, range and findings."""
        method = self.choice.method
        strength = PlateStrength(formula, Plates(self.elements), method.initial_deflection)
        strength.report(self.row_findings, method.strict)
        self.formula[:], self.in_range[:] = formula.name, ~strength.extrapolated
        return strength


@dataclass(frozen=True, eq=False)
class Recipe:
    """A function that computes the curves of a `Batch`, and a description of those curves."""

    # The description in the listings.
    about: str
    make: Callable[[Batch], Table]
    # The method options that shape the curves. Any other that is set is reported as ineffective.
    options: tuple[str, ...] = ()
    # True if the curves may level off before yield strain. The edge function for residual stress is
    # then scaled to their peak.
    flat_topped: bool = False
    # True if the recipe itself allows for a welded alloy's rounded knee and heat-affected zones.
    models_alloys: bool = False
    # Returns the options that give a curve the shape at the nearest β and λ in the fitted range.
    nearest_fit: Callable[[Floats, Floats], dict[str, Floats]] | None = None
    # The minimum and maximum of each quantity in the data that the curves were fitted to.
    ranges: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    # The same for the elements that are of a welded alloy.
    alloy_ranges: Mapping[str, tuple[float, float]] = field(default_factory=dict)

    def limits(self, alloy: bool) -> list[str]:
        """Return the fitted ranges in words, for steel or for a welded alloy."""
        ranges = self.alloy_ranges if alloy else self.ranges
        return [worded_limit(name, *bounds) for name, bounds in ranges.items()]
